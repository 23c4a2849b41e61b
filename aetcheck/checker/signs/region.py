"""Where a statement holds."""

from __future__ import annotations

from dataclasses import dataclass, replace

from aetcheck.checker.algebra import calculus
from aetcheck.checker.algebra.expr import ZERO, Expr, symbol
from aetcheck.checker.algebra.render import text
from aetcheck.checker.enclosures.intervals import INF, Interval, interval
from aetcheck.checker.enclosures.monomials import Ranges, box_of


@dataclass(frozen=True)
class Region:
    """low < t < high (None is infinity), for all parameters in their closed ranges. The ends may hold parameters."""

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

    def range_of(self, name: str) -> tuple[Expr, Expr | None]:
        return {n: (lo, hi) for n, lo, hi in self.ranges}[name]

    def with_range(self, name: str, lo: Expr, hi: Expr | None) -> Region:
        return replace(self, ranges=tuple((name, lo, hi) if entry[0] == name else entry for entry in self.ranges))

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
        ranges = "".join(f", {text(lo)} <= {name} <= {end_text(hi)}" for name, lo, hi in self.ranges)
        return f"{text(self.low)} < t < {end_text(self.high)}{ranges}"


def end_text(end: Expr | None) -> str:
    return "oo" if end is None else text(end)
