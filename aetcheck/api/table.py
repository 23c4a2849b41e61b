"""The Python twin of `aetcheck table`, and what it hands back."""

import json
import os
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from aetcheck.api.arguments.formulas import Formula
from aetcheck.api.check import TIMEOUT
from aetcheck.api.rows.tasks import rows
from aetcheck.errors import InputError
from aetcheck.files import require_writable, write_atomic
from aetcheck.reports.table import data, latex, markdown, text
from aetcheck.reports.table.content import Content, content
from aetcheck.reports.table.formats import chosen_format
from aetcheck.reports.table.spans import plain
from aetcheck.search.decide import Progress


@dataclass(frozen=True, repr=False)
class Table:
    """The checked rows, ready to be printed in any format."""

    _content: Content = field(hash=False)
    _jobs: int | None = field(default=None, compare=False)

    @property
    def verdicts(self) -> dict[str, str]:
        """For each row's label: "certified", "rejected", "undecided", or "invalid" for bad input."""
        return {entry.label: entry.row.verdict for entry in self._content.entries}

    @property
    def notes(self) -> dict[str, str]:
        """The findings of the rows that have any, by label."""
        return {entry.label: plain(entry.findings) for entry in self._content.entries if entry.findings}

    @property
    def _disputes(self) -> list[str]:
        return [f"in row {entry.label!r}: {why}" for entry in self._content.entries for why in entry.row.disputes]

    def to_dict(self) -> dict[str, Any]:
        """The document of the format "json"."""
        return deepcopy(data.document(self._content))

    def render(self, format: str = "text", *, standalone: bool = False, progress: Progress | None = None) -> str:
        """The table as "text", "markdown", "latex", "csv", "json" or "html".

        `standalone` makes LaTeX a whole document. `progress` follows the drawing of the HTML page's plots.
        """
        match chosen_format(format, None, standalone):
            case "html":
                from aetcheck.reports.table.html import html

                return html(self._content, self._jobs, progress)
            case "json":
                return json.dumps(self.to_dict(), allow_nan=False, indent=1) + "\n"
            case "latex":
                return latex.latex(self._content, standalone)
            case name:
                return {"text": text.text, "markdown": markdown.markdown, "csv": data.csv}[name](self._content)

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
    return Table(content(title, found), jobs)
