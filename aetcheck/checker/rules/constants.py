"""The constants that a function hands on, one side of t = 1 at a time."""

from dataclasses import dataclass
from functools import reduce

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.enclosures.constants import sign


@dataclass(frozen=True)
class Left:
    """The function is usable, and q >= 1, on (xi, 1); q <= rho < 2 on the part of it beyond eta < 1."""

    xi: Expr
    rho: Expr
    eta: Expr


@dataclass(frozen=True)
class Right:
    """The function is usable, and 0 < r <= g <= c, on (1, oo)."""

    c: Expr
    r: Expr


def below(a: Expr, b: Expr) -> bool:
    return sign(b - a) > 0


def largest(*values: Expr) -> Expr:
    return reduce(lambda a, b: b if below(a, b) else a, values)


def smallest(*values: Expr) -> Expr:
    return reduce(lambda a, b: b if below(b, a) else a, values)


def either_left(a: Left, b: Left) -> Left:
    """For a function whose q lies, at each point, between those of the two."""
    return Left(largest(a.xi, b.xi), largest(a.rho, b.rho), largest(a.eta, b.eta))


def either_right(a: Right, b: Right) -> Right:
    return Right(largest(a.c, b.c), smallest(a.r, b.r))
