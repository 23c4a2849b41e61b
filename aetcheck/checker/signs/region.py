"""Where a statement holds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from aetcheck.checker.algebra import calculus
from aetcheck.checker.algebra.expr import ZERO, Expr, symbol
from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.intervals import INF, Interval, interval
from aetcheck.checker.enclosures.monomials import Ranges, box_of

Range = tuple[str, Expr, Expr | None]
CLOSED = (False, False)


class _OpenRange(tuple[str, Expr, Expr | None]):
    """A range that leaves out an end. It unpacks as its closure, which is all that an enclosure needs to know."""

    open: tuple[bool, bool]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _OpenRange) and (*self, self.open) == (*other, other.open)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((*self, self.open))


def make_range(name: str, lo: Expr, hi: Expr | None, left_out: Sequence[bool] = CLOSED) -> Range:
    """`left_out` says of the lower and of the upper end whether it is open. Infinity does not count as an end."""
    ends = (left_out[0], left_out[1] and hi is not None)
    if ends == CLOSED:
        return name, lo, hi
    if hi is not None and constants.sign(hi - lo) <= 0:
        raise Unproved(f"the range of {name} is empty")
    entry = _OpenRange((name, lo, hi))
    entry.open = ends
    return entry


def open_ends(entry: Range) -> tuple[bool, bool]:
    return entry.open if isinstance(entry, _OpenRange) else CLOSED


def closed_ends(entry: Range) -> list[Expr]:
    return [end for end, is_open in zip(entry[1:], open_ends(entry), strict=True) if end is not None and not is_open]


def member(entry: Range) -> Expr:
    """The lower end if it belongs to the range, and else a value between the ends."""
    return inner(entry) if open_ends(entry)[0] else entry[1]


def inner(entry: Range) -> Expr:
    _, lo, hi = entry
    return lo + 1 if hi is None else (lo + hi) / 2


@dataclass(frozen=True)
class Region:
    """low < t < high (None is infinity), for all parameters in their ranges. The ends may hold parameters."""

    low: Expr = ZERO
    high: Expr | None = None
    ranges: Ranges = ()

    @property
    def parameters(self) -> Region:
        """The parameter ranges alone, for statements without t."""
        return Region(ranges=self.ranges)

    @property
    def end_symbols(self) -> frozenset[str]:
        return self.low.symbols if self.high is None else self.low.symbols | self.high.symbols

    def relevant_to(self, f: Expr) -> Region:
        region = self if "t" in f.symbols else self.parameters
        used = f.symbols | region.end_symbols
        return replace(region, ranges=tuple(entry for entry in self.ranges if entry[0] in used))

    def range_of(self, name: str) -> Range:
        return {entry[0]: entry for entry in self.ranges}[name]

    def with_range(self, new: Range) -> Region:
        return replace(self, ranges=tuple(new if entry[0] == new[0] else entry for entry in self.ranges))

    def fixed(self, name: str, value: Expr) -> Region:
        """The region with `value` put for one parameter."""
        change = {symbol(name): value}
        high = None if self.high is None else calculus.replace(self.high, change)
        return Region(calculus.replace(self.low, change), high, tuple(e for e in self.ranges if e[0] != name))

    def box(self) -> dict[str, Interval]:
        box = box_of(self.ranges)
        lowest = max(interval(self.low, box).lo, interval(ZERO, box).lo)
        return {**box, "t": Interval(lowest, INF if self.high is None else interval(self.high, box).hi)}

    def label(self) -> str:
        ranges = ""
        for entry in self.ranges:
            first, second = ("<" if is_open else "<=" for is_open in open_ends(entry))
            ranges += f", {text(entry[1])} {first} {entry[0]} {second} {end_text(entry[2])}"
        return f"{text(self.low)} < t < {end_text(self.high)}{ranges}"


def end_text(end: Expr | None) -> str:
    return "oo" if end is None else text(end)
