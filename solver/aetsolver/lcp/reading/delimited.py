"""Tables of numbers as people and spreadsheets save them. What could be read in two ways is refused."""

import csv
import re
from itertools import accumulate, pairwise

from aetsolver.errors import ProblemError
from aetsolver.lcp.reading.cells import MISSING, REMARK_HEADING, Line, is_value, without_remarks
from aetsolver.lcp.reading.numerals import NUMERAL, TextMatrix

_PLAIN = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\xa0": " ", "\u202f": " ", "\ufeff": "", "\u200b": "", "\x1a": ""}
)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}[{mark}]\d{{3}}") for mark in ".,"}
_INDEX_NAMES = {"", "#", "i", "id", "index", "no", "no.", "nr", "row", "unnamed: 0"}
_QUOTED = re.compile(r'"(?<![^,;\t\n]")(?:[^"]|"")*+"(?![^,;\t\n])')
_INLINE_COMMENT = re.compile(r"(?<=\d)\s+# .*")
_REMARKED = re.compile(
    r"""((?:(?:"[^"]*"|[^,;\t|]*)[,;\t|])??  # a row label
    [ ,;\t|"+.-]*\d(?:[\d ,;\t|"+./-]|[eE][+-]?\d)*?(?<=[\d".]))  # numbers
    (?:[ ]*([,;\t|])|[ ])[ ,;\t|]*(?:"(?![^"]*\d")|[(\[<=*]*[^\W\d])  # the start of a remark""",
    re.VERBOSE,
)
_BREAK = "\x1e"  # stands for a line break inside a quoted cell


def read_table(text: str, *, vector: bool = False) -> tuple[TextMatrix, list[str]]:
    """The numbers of the table, and notes on how it was read. A column headed q comes last."""
    lines, delimiter = _split(text.translate(_PLAIN))
    header, lines = _without_heading(lines, delimiter)
    header, lines, notes = without_remarks(header, lines)
    if vector and delimiter == "," and len(header) < 2 and not notes:
        lines = _with_decimal_commas(lines)
        delimiter = ";" if any("," in line.cells[0] for line in lines) else delimiter
    header, lines = _without_row_labels(header, lines)
    _require_rectangle(lines)
    cells = _numerals(lines, delimiter)
    width = len(cells[0])
    if not header and width > 1 and _counts(cells[0]):
        if len(cells) == width + 1:
            cells = cells[1:]
            notes.append("The first row only numbers the columns, so it was read as a header.")
        elif len(cells) == width > 2 + int(cells[0][0]):
            notes.append("The first row counts upwards, and was read as data. If it numbers the columns, delete it.")
    if width > len(cells) > 2 and _counts([row[0] for row in cells]):
        notes.append("The first column counts upwards, and was read as data. If it numbers the rows, delete it.")
    names = [name.lower() for name in header]
    _require_order(names)
    if len(names) == width and names.count("q") == 1:
        at = names.index("q")
        if width == len(cells) > 1:
            notes.append("A column is headed q, but the table is square, so it was read as a column of M.")
        elif at < width - 1:
            cells = [row[:at] + row[at + 1 :] + [row[at]] for row in cells]
            notes.append(f"Column {at + 1} is headed q, so it was read as q.")
    return TextMatrix.from_rows(cells), notes


def _split(text: str) -> tuple[list[Line], str]:
    rows = _QUOTED.sub(lambda cell: cell[0].replace("\n", _BREAK), text).split("\n")
    starts = accumulate((1 + row.count(_BREAK) for row in rows), initial=1)
    numbered = [
        (k, _INLINE_COMMENT.sub("", row) if "#" in row else row)
        for k, row in zip(starts, rows, strict=False)
        if row.strip(' \t,;|"') and not _comment(row)
    ]
    if not numbered:
        raise ProblemError("the file holds no numbers")
    declared = re.fullmatch(r'"?sep=(.)"?[ ,;]*', numbered[0][1], re.I)
    bare = (_without_remark(line) for _, line in reversed(numbered))
    data = (line for line in bare if line.rstrip(' \t,;|"')[-1:].isdigit())
    delimiter = declared[1] if declared else _delimiter(next(data, numbered[-1][1]))
    lines = [Line(number, _cells(number, line, delimiter)) for number, line in numbered[bool(declared) :]]
    lines = [line for line in lines if line.cells]
    margin = min((next(k for k, cell in enumerate(line.cells) if cell) for line in lines), default=0)
    return [Line(line.number, line.cells[margin:]) for line in lines], delimiter


def _without_remark(line: str) -> str:
    """The line with a 0 in place of a closing remark, whose punctuation says nothing about the delimiter."""
    found = _REMARKED.match(line)
    return line if found is None else found[1] + (f"{found[2]}0" if found[2] else "")


def _comment(line: str) -> bool:
    start = line.lstrip()
    return start.startswith(("#", "%", "```")) and not MISSING.match(start)


def _delimiter(line: str) -> str:
    """The delimiter of a line of data; a space stands for any run of white space."""
    bare = re.sub(r'"[^"]*"', "0", line).strip(" ")
    for mark in ";\t|":
        if mark in bare.rstrip(";") and not (mark == "\t" and re.search(r",\s", bare)):
            return mark
    if "," in bare and not re.search(r"\d +[+-]?\d", bare):
        return ";" if bare.endswith(";") and bare.count(",") == 1 else ","
    return " " if " " in bare else ","


def _cells(number: int, line: str, delimiter: str) -> list[str]:
    line = " ".join(line.split()) if delimiter == " " else line
    try:
        cells = next(csv.reader([line.rstrip("; ")], delimiter=delimiter, skipinitialspace=True))
    except (csv.Error, ValueError):
        raise ProblemError(f"line {number} is not a row of a table") from None
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_heading(cells: list[str], delimiter: str) -> bool:
    """Whether this is a title or a header. A row of data with a slip of the pen in it is neither."""
    if len(cells) > 2 and REMARK_HEADING.fullmatch(cells[-1]):
        cells = cells[:-1]
    words = sum(bool(re.match(r"\W*[^\W\d]", cell)) and not is_value(cell) for cell in cells)
    if not any(map(is_value, cells)):
        return words > 0 or len(cells) == 1
    if len(cells) > 2 and cells[-1].lower() == "q" and _counts(cells[not cells[0] : -1]):
        return True
    if delimiter == " ":
        return not is_value(cells[0]) and words >= 2
    return not cells[0] and _counts(cells[1:])


def _without_heading(lines: list[Line], delimiter: str) -> tuple[list[str], list[Line]]:
    header: list[str] = []
    for k, line in enumerate(lines):
        short_title = (
            len(line.cells) < len(lines[-1].cells) and line.cells[0][:1].isalpha() and not is_value(line.cells[0])
        )
        labelled = not is_value(lines[-1].cells[0])
        if not _is_heading(line.cells, delimiter) and (labelled or not short_title):
            return header, lines[k:]
        header = line.cells
    raise ProblemError("the file holds no table of numbers")


def _with_decimal_commas(lines: list[Line]) -> list[Line]:
    """A single column has no semicolon to show that its commas are decimal marks."""
    joined = [Line(line.number, [",".join(line.cells)]) for line in lines]
    if len(lines) == 1 or not all(re.fullmatch(r"[+-]?\d+(,\d+([eE][+-]?\d+)?)?", line.cells[0]) for line in joined):
        return lines
    if all(len(line.cells) == 2 for line in lines) and _counts([line.cells[0] for line in lines]):
        raise ProblemError("the lines could be numbered values or numbers with decimal commas; use decimal points")
    return joined


def _counts(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(cells == [str(k + first) for k in range(len(cells))] for first in (0, 1))


def _without_row_labels(header: list[str], lines: list[Line]) -> tuple[list[str], list[Line]]:
    first = [line.cells[0] for line in lines]
    width = len(lines[0].cells)
    named = all(cell[:1].isalpha() and not is_value(cell) for cell in first)
    indexed = len(header) == width and header[0].lower() in _INDEX_NAMES and _counts(first)
    if width > 1 and (named or indexed or not any(first)):
        return header[len(header) == width :], [Line(line.number, line.cells[1:]) for line in lines]
    if width > 2 and len(header) == width - 1 and _counts(first):
        raise ProblemError(
            f"the header names {len(header)} of {width} columns, so the first column could be row numbers or data; "
            "name every column, or delete the row numbers"
        )
    return header, lines


def _require_order(names: list[str]) -> None:
    """Columns such as x3, x2, x1 could be meant by name or by position."""
    numbered = [match for name in names if (match := re.fullmatch(r"(\D*)(\d{1,9})", name, re.A))]
    for before, after in pairwise(numbered):
        if before[1] == after[1] and int(before[2]) > int(after[2]):
            raise ProblemError(f"the header has {before[0]} before {after[0]}; put the columns of M in order")


def _require_rectangle(lines: list[Line]) -> None:
    first = lines[0]
    for line in lines:
        if len(line.cells) != len(first.cells):
            raise ProblemError(
                f"line {line.number} has {len(line.cells)} values, but line {first.number} has {len(first.cells)}"
            )


def _numerals(lines: list[Line], delimiter: str) -> list[list[str]]:
    _require_one_decimal_mark(lines, delimiter)
    rows = [[cell.replace(",", ".") for cell in line.cells] for line in lines]
    for line, row in zip(lines, rows, strict=True):
        if not all(map(NUMERAL.fullmatch, row)):
            column = next(k for k, cell in enumerate(row) if not NUMERAL.fullmatch(cell))
            fault = f"{line.cells[column][:40]!r} is not a plain finite number" if row[column] else "the cell is empty"
            raise ProblemError(f"line {line.number}, column {column + 1}: {fault}")
    return rows


def _require_one_decimal_mark(lines: list[Line], delimiter: str) -> None:
    """Refuse tables in which a point or a comma could be a thousands separator."""
    marked = {mark: [(line.number, cell) for line in lines for cell in line.cells if mark in cell] for mark in ".,"}
    if marked["."] and marked[","]:
        (point_line, point), (comma_line, comma) = marked["."][0], marked[","][0]
        other = "" if comma == point else f" and line {comma_line} has {comma[:40]!r}"
        raise ProblemError(
            f"line {point_line} has {point[:40]!r}{other}; use one decimal mark and no thousands separators"
        )
    unusual = "." if delimiter == ";" else ","
    if marked[unusual] and all(_GROUPED[unusual].fullmatch(cell) for _, cell in marked[unusual]):
        number, cell = marked[unusual][0]
        raise ProblemError(
            f"line {number}: the {unusual!r} in {cell} could be a decimal mark or a thousands separator; "
            f"write {cell}0 or {cell.replace(unusual, '')}"
        )
