"""The Python twin of `aetcheck table`, and what it hands back."""

import json
import os
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

from aetcheck.api.arguments.formulas import Formula
from aetcheck.api.check import TIMEOUT
from aetcheck.api.rows import data
from aetcheck.api.rows.content import content
from aetcheck.api.rows.row import Row
from aetcheck.api.rows.tasks import rows, spread
from aetcheck.errors import InputError
from aetcheck.files import require_writable, write_atomic
from aetcheck.reports.document import plain
from aetcheck.reports.formats import html, latex, markdown, text
from aetcheck.reports.formats.names import chosen_format
from aetcheck.reports.table import layout
from aetcheck.reports.table.records import Content
from aetcheck.search.decide import Progress


@dataclass(frozen=True, repr=False)
class Table:
    """The checked rows, ready to be printed in any format."""

    _content: Content = field(hash=False)
    _rows: tuple[Row, ...] = field(hash=False)
    _jobs: int | None = field(default=None, compare=False)

    @property
    def verdicts(self) -> dict[str, str]:
        """For each row's label: "certified", "rejected", "undecided", or "invalid" for bad input."""
        return {row.label: row.verdict for row in self._rows}

    @property
    def notes(self) -> dict[str, str]:
        """The findings of the rows that have any, by label."""
        return {entry.label: plain(entry.findings) for entry in self._content.entries if entry.findings}

    @property
    def _disputes(self) -> list[str]:
        return [f"in row {row.label!r}: {why}" for row in self._rows for why in row.disputes]

    def to_dict(self) -> dict[str, Any]:
        """The document of the format "json"."""
        return deepcopy(data.document(self._content, self._rows))

    def render(self, format: str = "text", *, standalone: bool = False, progress: Progress | None = None) -> str:
        """The table as "text", "markdown", "latex", "csv", "json" or "html".

        `standalone` makes LaTeX a whole document. `progress` follows the drawing of the HTML page's plots.
        """
        table = self._content
        match chosen_format(format, None, standalone):
            case "html":
                from aetcheck.reports.table.gallery import drawing, gallery

                portraits = [portrait for entry in table.entries for portrait, _ in entry.portraits]
                drawings = iter(spread(drawing, list(enumerate(portraits, 1)), self._jobs, progress))
                page = layout.wide(table)
                return html.html(replace(page, blocks=[*page.blocks, *gallery(table.entries, drawings)]))
            case "json":
                return json.dumps(self.to_dict(), allow_nan=False, indent=1) + "\n"
            case "csv":
                return data.csv(table, self._rows)
            case "latex":
                page = layout.upright(table)
                return latex.latex(page) if standalone else latex.fragment(page.blocks)
            case "markdown":
                return markdown.markdown(layout.wide(table))
        return text.text(layout.stacked(table)) + "\n"

    def write(self, path: str | os.PathLike[str], format: str | None = None, *, standalone: bool = False) -> None:
        """Write the table to a file. By default, the ending of its name gives the format."""
        require_writable(path)
        write_atomic(path, self.render(chosen_format(format, path, standalone), standalone=standalone))

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        return f"<Table of {len(self.verdicts)} rows>"

    def _repr_markdown_(self) -> str:
        return self.render("markdown")


def table(
    *functions: Formula | os.PathLike[str],
    n: int | str | None = None,
    values: Mapping[Any, Formula] | None = None,
    ranges: Mapping[Any, Any] | None = None,
    timeout: float = TIMEOUT,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Table:
    """Check functions and what is published about them. With no functions, recompute Table 1 of the catalog.

    Each function is a formula for phi, a labelled one such as "p(t) = 1 - t^2", a catalog name or a TOML file; one
    list of them will do too. `n`, `values`, `ranges` and `timeout` are those of `check`; a parameter goes to the
    functions that have it. `jobs` is the number of processes, and `progress` is called with the part that is done.

    Raises `InputError` for a name, a file or a formula that cannot be read. A function that is rejected or undecided
    gets its row, and so does one that is read but is no valid input, unless all are like that.

    >>> table("row2", "log(t)").verdicts
    {'row2': 'certified', '2': 'rejected'}
    """
    if len(functions) == 1 and isinstance(functions[0], list | tuple):
        functions = tuple(functions[0])
        if not functions:
            raise InputError("the list of functions is empty; for Table 1, pass no list")
    found = rows(
        functions, n=n, values=values or {}, ranges=ranges or {}, timeout=timeout, jobs=jobs, progress=progress
    )
    title = "Transformation functions and their constants" if functions else "Table 1, recomputed"
    return Table(content(title, found), found, jobs)
