"""Boxes of parameter values: the members that are looked at, and where a box is cut."""

from itertools import product
from math import sqrt

from aetcheck.checker.algebra.expr import Expr, num
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.search.fractions import rational, simplest

_FAR = (3, 12, 48)


def middle(lo: Expr, hi: Expr | None) -> Expr:
    """A short fraction well inside a range. Special members, such as 0 or 1, are met soon."""
    a = constants.bounds(lo)[1]
    if hi is None:
        return num(0 if a < 0 else 1 if a < 1 else _FAR[0] * a.ceil())
    b = constants.bounds(hi)[0]
    if a > 0 and 16 * a < b < 10**100 * a and a.height_bits() < 900:
        centre = a * rational(sqrt(float(b / a)))
        return num(simplest(centre / 2, centre * 2))
    return num(simplest(a + (b - a) / 4, b - (b - a) / 4))


def marks(lo: Expr, hi: Expr | None) -> list[Expr]:
    """Rising values of one parameter: both ends and the middle, or the lower end and three far values."""
    if hi is None:
        unit = max(1, abs(constants.bounds(lo)[1]).ceil())
        return [lo, *(num(factor * unit) for factor in _FAR)]
    return [lo] if lo is hi else [lo, middle(lo, hi), hi]


def grid(box: Ranges) -> list[Ranges]:
    """Members, each as a box of one point."""
    return list(product(*([(name, x, x) for x in marks(lo, hi)] for name, lo, hi in box)))


def with_range(box: Ranges, name: str, lo: Expr, hi: Expr | None) -> Ranges:
    return tuple((name, lo, hi) if entry[0] == name else entry for entry in box)


def free(box: Ranges) -> Ranges:
    return tuple(entry for entry in box if entry[1] is not entry[2])


def halves(box: Ranges, depth: int) -> list[Ranges]:
    """The box cut in two, along one parameter after the other."""
    name, lo, hi = free(box)[depth % len(free(box))]
    cut = middle(lo, hi)
    return [with_range(box, name, lo, cut), with_range(box, name, cut, hi)]
