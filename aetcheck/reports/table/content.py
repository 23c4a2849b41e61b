"""What every format shows, worked out once."""

from collections.abc import Sequence
from dataclasses import dataclass

from aetcheck.api.rows.row import Row
from aetcheck.reports.table.lines import Line, box_of, lines
from aetcheck.reports.table.notes import findings
from aetcheck.reports.table.spans import SYMBOLS, Span, Spans, formula, ranges

MARKS = {"confirmed": "✓", "refuted": "✗", "undecided": "?", "skipped": ""}
LOWEST = "†"


@dataclass(frozen=True)
class Entry:
    """One row. `function` is its phi or its kernel, and is empty if it was given as p. `lines` include its parts'."""

    row: Row
    function: Spans
    p: Spans
    range: Spans
    lines: tuple[Line, ...]
    findings: Spans

    @property
    def label(self) -> str:
        return self.row.label

    @property
    def p_status(self) -> str:
        """Confirmed if the p that is shown is the published one. Any other published p is in the findings."""
        return "confirmed" if self.row.printed_p and self.row.printed_p.status == "confirmed" else "skipped"


@dataclass(frozen=True)
class Content:
    title: str
    entries: tuple[Entry, ...]
    legend: tuple[str, ...]

    @property
    def has_published(self) -> bool:
        return any(line.source == "published" for entry in self.entries for line in entry.lines)

    @property
    def has_ranges(self) -> bool:
        return any(entry.range for entry in self.entries)

    @property
    def sections(self) -> list[tuple[str, list[tuple[str, Spans]]]]:
        """The headed lists under the table. Each item has the labels of the rows that it is about."""
        sources: dict[str, list[str]] = {}
        for entry in self.entries:
            if entry.row.file.source:
                sources.setdefault(entry.row.file.source, []).append(entry.label)
        described = [entry for entry in self.entries if entry.row.file.description]
        sections: list[tuple[str, list[tuple[str, Spans]]]] = [
            ("Findings", [(entry.label, entry.findings) for entry in self.entries if entry.findings]),
            ("Descriptions", [(entry.label, (entry.row.file.description,)) for entry in described]),
            ("Sources", [(self._some(labels), (source,)) for source, labels in sources.items()]),
        ]
        return [section for section in sections if section[1]]

    def _some(self, labels: list[str]) -> str:
        return "All rows" if len(labels) == len(self.entries) > 1 else ", ".join(labels)


def content(title: str, rows: Sequence[Row]) -> Content:
    entries = tuple(map(_entry, rows))
    return Content(title, entries, _legend(entries))


def _entry(row: Row) -> Entry:
    document, kind = row.document, row.file.kind
    given: Span = formula(document.function) if document else row.file.expression
    p = (given,) if kind == "p" else (formula(document.p),) if document and document.p else ()
    if row.printed_p and row.printed_p.status == "confirmed":
        p = (formula(row.printed_p.value),)
    function: Spans = () if kind == "p" else (given,) if kind == "phi" else (f"{SYMBOLS[kind]} = ", given)
    shown = tuple(line for part in (row, *row.parts) for line in lines(part))
    return Entry(row, function, p, ranges(box_of(row)), shown, findings(row))


def _legend(entries: Sequence[Entry]) -> tuple[str, ...]:
    documents = [entry.row.document for entry in entries if entry.row.document]
    shown = [line for entry in entries for line in entry.lines]
    n = documents[0].n if documents else None
    sentences = [
        "A certified function meets (P1)–(P4) and (C1)–(C3) "
        + (f"for problems of size n ≤ {n}." if n else "with constants that do not depend on n."),
        "Our ξ is the smallest, c and r are the sharp c* and r*, and β and τ are short fractions with nearly the best "
        "guaranteed rate δ. Decimals round ξ and c up, and r and δ down.",
    ]
    if any(document.ranges for document in documents):
        sentences.append("For a family, our constants are proved for every member, and need not be sharp.")
    if any(line.at_lowest for line in shown):
        sentences.append(f"A δ with {LOWEST} is that of the member at the lower end of the range.")
    if any(line.statuses for line in shown) or any(entry.row.printed_p for entry in entries):
        sentences.append(
            "A published value is confirmed (✓), refuted (✗) or undecided (?); it has no mark where the function "
            "fails before it is reached. A p with ✓ is the published one, proved to be the p of φ."
        )
    if any(line.verdict == "incomplete" for line in shown):
        sentences.append("Published values are incomplete if none is refuted but the function does not qualify.")
    return tuple(sentences)
