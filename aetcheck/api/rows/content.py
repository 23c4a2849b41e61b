"""The rows as the records that the report of a table takes."""

from collections.abc import Sequence

from aetcheck.api.rows.lines import SHARP, box_of, columns, lines
from aetcheck.api.rows.notes import findings
from aetcheck.api.rows.row import Row
from aetcheck.checker.results import Terms
from aetcheck.reports.document import formula
from aetcheck.reports.table.records import LOWEST, Content, Entry


def content(title: str, rows: Sequence[Row]) -> Content:
    entries = tuple(map(_entry, rows))
    terms = next(row.document.terms for row in rows if row.document)
    return Content(title, columns(terms), entries, _legend(terms, rows, entries))


def _entry(row: Row) -> Entry:
    document, file, parts = row.document, row.file, (row, *row.parts)
    given = formula(document.function) if document else file.expression
    p, status = given if file.kind == "p" else formula(document.p) if document and document.p else "", ""
    if row.printed_p and row.printed_p.status == "confirmed":  # Any other published p is in the findings.
        p, status = formula(row.printed_p.value), "confirmed"
    shown = tuple(line for part in parts for line in lines(part))
    portraits = tuple((x.portrait, {**x.portrait.member, **x.values}) for x in parts if x.portrait)
    about = (row.label, file.title, file.description, file.source, file.kind)
    return Entry(*about, given, p, status, box_of(row), shown, findings(row), portraits)


def _legend(terms: Terms, rows: Sequence[Row], entries: Sequence[Entry]) -> tuple[str, ...]:
    documents = [row.document for row in rows if row.document]
    shown = [line for entry in entries for line in entry.lines]
    n = documents[0].n
    scope = f" for problems of size n ≤ {n}" if n else " with constants that do not depend on n" * bool(terms.rate)
    sentences = [f"A certified function meets {terms.holds}{scope}."]
    if columns(terms).keys() >= {*SHARP, "beta", "tau", "delta"}:
        sentences.append(
            "Our ξ is the smallest, c and r are the sharp c* and r*, and β and τ are short fractions with nearly the "
            "best guaranteed rate δ. Decimals round ξ and c up, and r and δ down."
        )
    if any(document.ranges for document in documents):
        sentences.append("For a family, our constants are proved for every member, and need not be sharp.")
    if any(line.at_lowest for line in shown):
        sentences.append(f"A δ with {LOWEST} is that of the member at the lower end of the range.")
        if any(span.open[0] for line in shown if line.at_lowest for span in line.box.values()):
            sentences.append("Where that end is left out, the middle of the range stands for it, or the end plus 1.")
    if any(line.statuses for line in shown) or any(row.printed_p for row in rows):
        sentences.append(
            "A published value is confirmed (✓), refuted (✗) or undecided (?); it has no mark where the function "
            "fails before it is reached. A p with ✓ is the published one, proved to be the p of φ."
        )
    if any(line.verdict == "incomplete" for line in shown):
        sentences.append("Published values are incomplete if none is refuted but the function does not qualify.")
    return tuple(sentences)
