"""What a cell of a text table holds, and which of its columns are remarks."""

import re
from dataclasses import dataclass

MISSING = re.compile(r"[+-]?(?:nan|inf|infinity)|n/?a|null|none|#(?:n/a|[a-z/0]+[!?])|-+|\?", re.I)
REMARK_HEADING = re.compile(r"(?:note|remark|comment|description)s?\W*\d*", re.I)
_NUMBER_LIKE = re.compile(r"[+-]?[.,]?\d[\d.,/' ]*(?:[eE][+-]?\d+)?%?", re.A)
_TEXT = re.compile(r"^\W*[^\W\d]|[^\W\d]{3}")
_PROSE = re.compile(r"[^\W\d]{2,}\W* [^\W\d]{2,}")


@dataclass(frozen=True)
class Line:
    number: int
    cells: list[str]


def is_value(cell: str) -> bool:
    """Whether the cell stands for a number, though perhaps for one that cannot be read."""
    return bool(_NUMBER_LIKE.fullmatch(cell) or MISSING.fullmatch(cell))


def is_text(cell: str) -> bool:
    return bool(_TEXT.search(cell)) and not is_value(cell)


def without_remarks(header: list[str], lines: list[Line]) -> tuple[list[str], list[Line], list[str]]:
    """The header and the lines without their columns of remarks, and a note for each such column."""
    width = max(len(line.cells) for line in lines)
    columns = list(zip(*(line.cells + [""] * (width - len(line.cells)) for line in lines), strict=True))
    labelled = len(header) == width - 1 and (all(map(is_text, columns[0])) or _is_shifted(header, columns))
    names = [""] * labelled + header + [""] * width
    remarks = _remarks(names[:width], columns, fits=labelled + len(header) >= width)
    if not remarks and len(header) <= width:
        return header, lines, []

    def kept(cells: list[str]) -> list[str]:
        return [cell for k, cell in enumerate(cells) if k not in remarks]

    header = kept([""] * labelled + header)[labelled:]
    while len(header) > width - len(remarks) and REMARK_HEADING.fullmatch(header[-1]):  # with nothing under it
        header.pop()
    lines = [Line(line.number, cells) for line in lines if any(cells := kept(line.cells))]
    notes = [f"Column {k + 1} holds remarks, so it was left out." for k in sorted(remarks) if any(columns[k])]
    return header, lines, notes


def _is_shifted(header: list[str], columns: list[tuple[str, ...]]) -> bool:
    """Whether the last heading belongs to the last column, as when row numbers have no heading."""
    return (
        len(header) > 1 and bool(REMARK_HEADING.fullmatch(header[-1])) and all(map(_NUMBER_LIKE.fullmatch, columns[-2]))
    )


def _remarks(names: list[str], columns: list[tuple[str, ...]], *, fits: bool) -> set[int]:
    """A column with a number in it is data, so that one bad cell cannot hide it.

    Only a header that `fits` the columns can say otherwise: a shorter one may be a title.
    """
    headed = {k for k, name in enumerate(names) if fits and REMARK_HEADING.fullmatch(name)}
    numeric = [k for k, cells in enumerate(columns) if k not in headed and any(map(_NUMBER_LIKE.fullmatch, cells))]
    if not numeric:
        return set()
    found = set(headed)
    for k, cells in enumerate(columns):
        if k in numeric or names[k].lower() == "q" or not (k in headed or any(map(is_text, cells))):
            continue
        if k > numeric[0] and _runs_on(k, names, columns):
            return found | set(range(k, len(columns)))
        is_labels = k == 0 and all(cell[:1].isalpha() and is_text(cell) for cell in cells)
        if k > numeric[-1] or (not is_labels and (k < numeric[0] or any(map(_PROSE.search, cells)))):
            found.add(k)
    return found


def _runs_on(k: int, names: list[str], columns: list[tuple[str, ...]]) -> bool:
    """Whether all that follows column k is the rest of its remarks, which had the delimiter in them."""
    return not any(
        names[later] or all(map(is_value, cells)) or any(b and not a for a, b in zip(columns[k], cells, strict=True))
        for later, cells in enumerate(columns[k + 1 :], k + 1)
    )
