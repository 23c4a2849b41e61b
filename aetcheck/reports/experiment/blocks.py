"""A report as a list of blocks, which each format sets in its own way. All text in them is plain text."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, slots=True)
class Cell:
    """`mathematics` is LaTeX that our own printer made from a parsed formula; it stands for `text` in LaTeX."""

    text: str
    mathematics: str | None = None
    best: bool = False
    bad: bool = False


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Table:
    """`columns` has a letter for each: l for text, r for numbers, p for text that may wrap.

    The first `fixed` columns are repeated when a format has to cut a wide table into parts; 0 forbids that.
    """

    caption: str
    columns: str
    header: Sequence[str]
    body: Sequence[Sequence[Cell]]
    footer: Sequence[Sequence[Cell]] = ()
    fixed: int = 0

    def parts(self, most: int) -> list[Table]:
        """Tables of about equal width, with at most `most` columns beside the fixed ones."""
        free = len(self.columns) - self.fixed
        if not self.fixed or free <= most:
            return [self]
        count = -(-free // most)
        cuts = [self.fixed + free * part // count for part in range(count + 1)]
        return [self._part(cuts[i], cuts[i + 1], f"Part {i + 1} of {count}.") for i in range(count)]

    def _part(self, start: int, stop: int, remark: str) -> Table:
        kept = [*range(self.fixed), *range(start, stop)]
        return Table(
            f"{self.caption} {remark}",
            "".join(self.columns[i] for i in kept),
            [self.header[i] for i in kept],
            [[line[i] for i in kept] for line in self.body],
            [[line[i] for i in kept] for line in self.footer],
        )


@dataclass(frozen=True)
class Picture:
    """`name` is the stem of its files in the folder `figures`."""

    name: str
    caption: str
    figure: Figure


Block = Heading | Paragraph | Table | Picture
