"""Guesses at a constant that serves all members of a box: a number, or a number times powers of the parameters."""

from collections.abc import Callable, Sequence
from itertools import product
from math import ceil, log
from math import exp as float_exp

from aetcheck.checker.algebra.expr import ONE, Expr, exp, mul, num, symbol
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.search.families.members import Member
from aetcheck.search.fractions import simplest, stable
from aetcheck.search.sampling import is_wide

Measure = Callable[[Member], float]
Margin = tuple[float, float]
"""The least and the most by which a guess clears the members' values, as the logarithm of a factor."""


class Laws:
    """`box` holds the parameters that vary, and `members` some of their values."""

    def __init__(self, box: Ranges, members: Sequence[Member]) -> None:
        self.box, self.members = box, members
        self.sizes = {name: symbol(name) if constants.sign(lo) > 0 else symbol(name) - lo + 1 for name, lo, _ in box}

    def exact(self, value: Callable[[Member], Expr]) -> Expr | None:
        """A law that gives the exact value for each member, such as 1 or 1/k."""
        values = [value(member) for member in self.members]
        if not any(constants.has_root(x) or x.size > 12 for x in values):
            for exponents in product((0, -1, 1), repeat=len(self.box)):
                shape = mul([size**j for size, j in zip(self.sizes.values(), exponents, strict=True)])
                if len(found := {x / m.put(shape) for x, m in zip(values, self.members, strict=True)}) == 1:
                    return stable(found.pop() * shape)
        return None

    def bound(self, measure: Measure, side: int, margin: Margin) -> Expr:
        """A law above (`side` 1) or below a positive measure."""
        shape = self._shape(measure, side)
        edge = (max if side > 0 else min)(measure(m) / m.number(shape) for m in self.members)
        return stable(num(simplest(*(edge * float_exp(side * m) for m in margin))) * shape)

    def below_one(self, depth: Measure, side: int, margin: Margin) -> Expr:
        """A law above or below a number in (0, 1), whose `depth` is minus its logarithm."""
        if self._shape(depth, -side) is not ONE:
            return stable(exp(-self.bound(depth, -side, margin)))
        edge = (min if side > 0 else max)(map(depth, self.members))
        return num(simplest(*(float_exp(-edge * float_exp(-side * m)) for m in margin)))

    def _shape(self, measure: Measure, side: int) -> Expr:
        """How the measure grows in each parameter with a wide range, judged from the two furthest members."""
        if not all(0 < measure(member) < 1e250 for member in self.members):
            raise Unproved("a constant is too large or too small to work with")
        factors = []
        for name, lo, hi in self.box:
            if is_wide(lo, hi):
                slopes = [side * slope for slope in self._slopes(name, measure)]
                factors.append(self.sizes[name] ** (side * ceil(max(slopes, default=0) - 0.3)))
        return mul(factors)

    def _slopes(self, name: str, measure: Measure) -> list[float]:
        lines: dict[tuple[Expr, ...], list[tuple[float, float]]] = {}
        for member in self.members:
            others = tuple(value for key, value in member.values.items() if key != name)
            lines.setdefault(others, []).append((log(member.number(self.sizes[name])), log(measure(member))))
        return [(b[1] - a[1]) / (b[0] - a[0]) for a, b in (sorted(ps)[-2:] for ps in lines.values() if len(ps) > 1)]
