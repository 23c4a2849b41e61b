"""The table for programs: JSON and CSV."""

from dataclasses import asdict
from typing import Any

from aetcheck.api.rows.row import Row
from aetcheck.checker.certificates.document import write_document
from aetcheck.checker.ranges import write_box
from aetcheck.reports.escaping import csv_document
from aetcheck.reports.table.content import Content, Entry
from aetcheck.reports.table.lines import COLUMNS, Line, box_of, lines
from aetcheck.reports.table.notes import differs
from aetcheck.reports.table.spans import plain, ranges

SCHEMA = 1

_FROM_CHECK = ("summary", "function", "p", "n", "conditions", "xi", "c_sharp", "r_sharp", "parameters", "rate")
_OF_FAMILIES = ("cells", "thresholds")
_PUBLISHED = COLUMNS[:-1]


def document(table: Content) -> dict[str, Any]:
    notes = [{"row": entry.label, "text": plain(entry.findings)} for entry in table.entries if entry.findings]
    rows = [_described(entry) | _results(entry.row) for entry in table.entries]
    return {"schema": SCHEMA, "title": table.title, "rows": rows, "notes": notes, "legend": list(table.legend)}


def _described(entry: Entry) -> dict[str, Any]:
    file = entry.row.file
    texts = {"name": file.name, "title": file.title, "description": file.description, "source": file.source}
    return {"row": entry.label, **{key: text or None for key, text in texts.items()}, "input": file.expression}


def _results(row: Row) -> dict[str, Any]:
    found = write_document(row.document) if row.document else {}
    claims = {**row.claims, **({"p": row.printed_p} if row.printed_p else {})}
    return {
        "verdict": row.verdict,
        "error": row.error,
        "ranges": write_box(box_of(row)),
        **{key: found.get(key) for key in _FROM_CHECK},
        **{key: found[key] for key in _OF_FAMILIES if key in found},
        "published": {name: asdict(claim) | {"replaced": list(claim.replaced)} for name, claim in claims.items()},
        "published_verdict": row.published_verdict,
        "differs": differs(row),
        "printed": [{"source": line.source, "ranges": write_box(line.box), **line.values} for line in lines(row)],
        "edge": row.edge and asdict(row.edge),
        "parts": [_results(part) for part in row.parts],
    }


def csv(table: Content) -> str:
    """One record for each line of our constants, with the published ones beside them."""
    head = ["row", "name", "phi", "kernel", "p", "range", "n", *COLUMNS, "verdict", "delta_at"]
    head += [f"published_{name}{ending}" for name in (*_PUBLISHED, "p") for ending in ("", "_status")]
    records: list[list[object]] = [[*head, "published_delta", "published_verdict", "notes", "schema"]]
    for entry in table.entries:
        given = _safe(plain(entry.function[-1:]))
        start = [
            entry.label,
            entry.row.file.name,
            *(given if entry.row.file.kind == k else "" for k in ("phi", "kernel")),
        ]
        for row in (entry.row, *entry.row.parts):
            shown = lines(row)
            published = shown[0] if shown[0].source == "published" else Line("published", {}, "")
            for line in (line for line in shown if line.source == "ours"):
                ours = [*(line.values.get(name) for name in COLUMNS), line.verdict, _lowest(line)]
                scope = [_safe(plain(entry.p)), plain(ranges(line.box)), row.document and row.document.n]
                notes = plain(entry.findings) if row is entry.row else ""
                records.append([*start, *scope, *ours, *_published(row, published), notes, SCHEMA])
    return csv_document(records)


def _safe(formula: str) -> str:
    """In brackets, a leading minus needs no apostrophe, and the formula still reads back."""
    return f"({formula})" if formula.startswith("-") else formula


def _lowest(line: Line) -> str:
    return ", ".join(f"{name} = {span.lo}" for name, span in line.box.items()) if line.at_lowest else ""


def _published(row: Row, line: Line) -> list[object]:
    cells: list[object] = []
    for claim in (*map(row.claims.get, _PUBLISHED), row.printed_p):
        cells += [_safe(claim.value), claim.status] if claim else [None, None]
    return [*cells, line.values.get("delta"), line.verdict]
