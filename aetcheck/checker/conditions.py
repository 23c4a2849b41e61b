"""The conditions of the theorem, as sign questions.

With q = p/(1 - t^2) left of 1 and g = -p/(t - 1/t) right of it:

    (P1) q >= 1 on (xi, 1)            (C1) 0 < beta < 2(1 - xi^2)/3 and 0 < tau < 1
    (P2) g <= c on (1, t*]            (C2) sqrt(beta tau) < (r/c)(1 - tau)
    (P3) g >= r > 0 on (1, t*]        (C3) q <= 1/L(beta, tau) on [sqrt(1 - 3 beta/2), 1)
    (P4) q <= rho < 2 on (eta, 1)

t* is sqrt(n/tau), or infinity if no n is stated. Each piece is continuous up to its ends, so a bound on an open piece
holds for its one-sided limits too.
"""

from collections.abc import Iterator
from itertools import pairwise

from aetcheck.checker.algebra.expr import ONE, ZERO, Expr, num, sqrt
from aetcheck.checker.budget import Unproved
from aetcheck.checker.function.derivation import Derivation, Formula, Piece
from aetcheck.checker.function.resolve import Resolver
from aetcheck.checker.function.source import Question
from aetcheck.checker.signs.oracle import Oracle
from aetcheck.checker.signs.region import Region


def level(beta: Expr, tau: Expr) -> Expr:
    """L, the left side of (C3)."""
    return 1 - sqrt(1 - beta) + 1 / (2 * (1 - sqrt(beta * tau)))


def rate(c: Expr, r: Expr, beta: Expr, tau: Expr) -> Expr:
    """The guaranteed rate delta."""
    return sqrt(beta * tau) * (r / c * (1 - tau) - sqrt(beta * tau))


def slack_of_c2(c: Expr, r: Expr, beta: Expr, tau: Expr) -> Expr:
    """For positive arguments and tau < 1, this has the sign of delta."""
    return (r * (1 - tau)) ** 2 - c**2 * beta * tau


class Conditions:
    """Each method establishes its statement for all parameters of the question, or raises `Unproved`."""

    def __init__(self, question: Question, oracle: Oracle) -> None:
        self.question, self.oracle = question, oracle
        self.derivation = Derivation(question.source, question.ranges, oracle)
        self.parameters = Region(ranges=question.ranges)
        self.claims = {name: Resolver(ONE, self.derivation.sign).value(tree) for name, tree in question.claims.items()}
        self.left: list[Piece] = []
        self.right: list[Piece] = []

    def constant(self, value: Expr) -> Expr:
        """`value`, once it is known to be a well-defined function of the parameters."""
        if not value.symbols <= {name for name, _, _ in self.question.ranges}:
            raise Unproved("a constant holds an unknown symbol")
        self.oracle.require_analytic(value, self.parameters)
        return value

    def ordered(self, *values: Expr, strict: bool = False) -> None:
        for a, b in pairwise(values):
            self.oracle.require(b - a, self.parameters, strict)

    def is_below(self, a: Expr, b: Expr, strict: bool = False) -> bool:
        return self.oracle.holds(b - a, self.parameters, strict)

    def extend(self, side: int, end: Expr | None) -> None:
        """Add the next smooth piece, out to `end`, on the right of 1 (`side` 1) or on its left (-1)."""
        pieces = self.right if side > 0 else self.left
        inner = ONE if not pieces else pieces[-1].high if side > 0 else pieces[-1].low
        low, high = (inner, end) if side > 0 else (end, inner)
        if inner is None or low is None:
            raise Unproved("a piece lies beyond infinity")
        self.ordered(ZERO, self.constant(low))
        if high is not None:
            self.ordered(low, self.constant(high), strict=True)
        piece = self.derivation.piece(low, high)
        if pieces:
            self.ordered(ZERO, inner, strict=True)
            self.derivation.join(inner, *(p.formula.f for p in (pieces[-1], piece)[::side]))
        pieces.append(piece)

    def parts(self, low: Expr, high: Expr | None) -> Iterator[tuple[Formula, Region]]:
        """The pieces between `low` and `high`, one of which is 1, going outwards. Fails if they do not reach."""
        for piece in self.left if high is ONE else self.right:
            if high is ONE:
                last = self.is_below(piece.low, low)
                region = Region(low if last else piece.low, piece.high, self.question.ranges)
            else:
                last = piece.high is None or (high is not None and self.is_below(high, piece.high))
                region = Region(piece.low, high if last else piece.high, self.question.ranges)
            if region.high is not None:
                self.ordered(region.low, region.high, strict=True)
            yield piece.formula, region
            if last:
                return
        raise Unproved("the pieces do not cover the range")

    def at_least(self, bound: Expr, low: Expr, high: Expr | None) -> None:
        """q >= bound on (low, 1), or g >= bound on (1, high)."""
        for formula, region in self.parts(low, high):
            self.oracle.compare(bound, formula.q if high is ONE else formula.g, region)

    def at_most(self, bound: Expr, low: Expr, high: Expr | None) -> None:
        for formula, region in self.parts(low, high):
            self.oracle.compare(formula.q if high is ONE else formula.g, bound, region)

    def includes(self, end: Expr, reached: Expr) -> None:
        """A bound that holds up to `reached` holds at `end` as well, from both sides."""
        for cut in [piece.low for piece in self.left[:-1]] + [piece.high for piece in self.right]:
            if cut is not None and not self._differ(cut, end) and not self._differ(end, reached):
                raise Unproved("the range ends at a breakpoint")

    def _differ(self, a: Expr, b: Expr) -> bool:
        return self.is_below(a, b, strict=True) or self.is_below(b, a, strict=True)

    def reach(self, tau: Expr) -> Expr:
        """t* for the stated n."""
        assert self.question.n is not None
        self.ordered(ZERO, tau, ONE, strict=True)
        return sqrt(num(self.question.n) / tau)

    def upper(self, upper: Expr | None, tau: Expr | None) -> None:
        """(1, upper) and its end stand for the whole range of (P2) and (P3)."""
        if upper is not None:
            if self.question.n is None or tau is None:
                raise Unproved("the proof stops short of infinity")
            self.ordered(self.reach(tau), upper)
            self.includes(self.reach(tau), upper)

    def domain(self, upper: Expr | None) -> None:
        if not self.left:
            raise Unproved("there is no piece left of 1")
        list(self.parts(ONE, upper))
        self.derivation.join(ONE, self.left[0].formula.f, self.right[0].formula.f)

    def p4(self, rho: Expr, eta: Expr) -> None:
        self.ordered(ONE, rho)
        self.ordered(rho, num(2), strict=True)
        self.at_most(rho, eta, ONE)

    def c1(self, xi: Expr, beta: Expr, tau: Expr) -> None:
        self.ordered(ZERO, beta, 2 * (1 - xi**2) / 3, strict=True)
        self.ordered(ZERO, tau, ONE, strict=True)

    def c2(self, c: Expr, r: Expr, beta: Expr, tau: Expr) -> None:
        self.ordered(ZERO, tau, ONE, strict=True)
        for value in (c, r, beta, slack_of_c2(c, r, beta, tau)):
            self.ordered(ZERO, value, strict=True)

    def c3(self, beta: Expr, tau: Expr, start: Expr, q: Expr) -> None:
        """From q <= `q` on (start, 1). Assumes (C1), and (P1), which makes p positive there."""
        self.ordered(ZERO, start, strict=True)
        self.ordered(start**2, 1 - 3 * beta / 2)
        self.includes(sqrt(1 - 3 * beta / 2), start)
        self.ordered(q * level(beta, tau), ONE)
        self.at_most(q, start, ONE)
