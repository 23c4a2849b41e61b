"""The table for programs: JSON and CSV."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from aetcheck.api.rows.lines import box_of, lines
from aetcheck.api.rows.notes import differs
from aetcheck.api.rows.row import Row
from aetcheck.checker.certificates.document import write_document
from aetcheck.checker.ranges import member_of, write_ranges
from aetcheck.reports.document import plain
from aetcheck.reports.escaping import csv_document
from aetcheck.reports.table.records import Content, Line, ranges

SCHEMA = 1

_FROM_CHECK = ("summary", "function", "p", "n", "conditions", "xi", "c_sharp", "r_sharp", "parameters", "rate")
_OF_FAMILIES = ("cells", "thresholds")


def document(table: Content, rows: Sequence[Row]) -> dict[str, Any]:
    notes = [{"row": entry.label, "text": plain(entry.findings)} for entry in table.entries if entry.findings]
    results = [_described(row) | _results(row) for row in rows]
    return {"schema": SCHEMA, "title": table.title, "rows": results, "notes": notes, "legend": list(table.legend)}


def _described(row: Row) -> dict[str, Any]:
    file = row.file
    texts = {"name": file.name, "title": file.title, "description": file.description, "source": file.source}
    return {"row": row.label, **{key: text or None for key, text in texts.items()}, "input": file.expression}


def _results(row: Row) -> dict[str, Any]:
    found = write_document(row.document) if row.document else {}
    claims = {**row.claims, **({"p": row.printed_p} if row.printed_p else {})}
    return {
        "verdict": row.verdict,
        "error": row.error,
        **write_ranges(box_of(row)),
        **{key: found.get(key) for key in _FROM_CHECK},
        **{key: found[key] for key in _OF_FAMILIES if key in found},
        "published": {name: asdict(claim) | {"replaced": list(claim.replaced)} for name, claim in claims.items()},
        "published_verdict": row.published_verdict,
        "differs": differs(row),
        "printed": [{"source": line.source, **write_ranges(line.box), **line.values} for line in lines(row)],
        "edge": row.edge and asdict(row.edge),
        "parts": [_results(part) for part in row.parts],
    }


def csv(table: Content, rows: Sequence[Row]) -> str:
    """One record for each line of our constants, with the published ones beside them."""
    claims = [name for name in table.columns if name != "delta"]
    head = ["row", "name", "phi", "kernel", "p", "range", "n", *table.columns, "verdict", "delta_at"]
    head += [f"published_{name}{ending}" for name in (*claims, "p") for ending in ("", "_status")]
    records: list[list[object]] = [[*head, "published_delta", "published_verdict", "notes", "schema"]]
    for entry, whole in zip(table.entries, rows, strict=True):
        given = [_safe(plain(entry.given)) if entry.kind == kind else "" for kind in ("phi", "kernel")]
        start = [entry.label, whole.file.name, *given]
        for row in (whole, *whole.parts):
            shown = lines(row)
            published = shown[0] if shown[0].source == "published" else Line("published", {}, "")
            for line in (line for line in shown if line.source == "ours"):
                ours = [*(line.values.get(name) for name in table.columns), line.verdict, _lowest(line)]
                scope = [_safe(plain(entry.p)), plain(ranges(line.box)), row.document and row.document.n]
                notes = plain(entry.findings) if row is whole else ""
                records.append([*start, *scope, *ours, *_published(row, published, claims), notes, SCHEMA])
    return csv_document(records)


def _safe(formula: str) -> str:
    """In brackets, a leading minus needs no apostrophe, and the formula still reads back."""
    return f"({formula})" if formula.startswith("-") else formula


def _lowest(line: Line) -> str:
    return ", ".join(f"{name} = {value}" for name, value in member_of(line.box).items()) if line.at_lowest else ""


def _published(row: Row, line: Line, claims: list[str]) -> list[object]:
    cells: list[object] = []
    for claim in (*map(row.claims.get, claims), row.printed_p):
        cells += [_safe(claim.value), claim.status] if claim else [None, None]
    return [*cells, line.values.get("delta"), line.verdict]
