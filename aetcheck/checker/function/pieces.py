"""A function as smooth pieces that go out from t = 1, and inequalities on them.

Each piece is continuous up to its ends, so a bound on an open piece holds for its one-sided limits too.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import pairwise

from aetcheck.checker.algebra.expr import ONE, ZERO, Expr
from aetcheck.checker.budget import Unproved
from aetcheck.checker.function.derivation import Derivation, Formula, Piece
from aetcheck.checker.function.resolve import Resolver
from aetcheck.checker.function.source import Question
from aetcheck.checker.signs.oracle import Oracle
from aetcheck.checker.signs.region import Region


class Listener:
    """Hears what a class says about its steps. Only a written proof listens, and no verdict depends on it.

    Mathematics is written as in a class's `Terms`.
    """

    def watch(self, part: "Pieces | Derivation") -> None:
        """What is asked of `part` belongs to the proof."""

    def showing(self, statement: str) -> AbstractContextManager[None]:
        """The block establishes `statement`: one chain such as "0 < β < 1 − ξ²", with a term for each value compared.

        The range of t is left out of it. Comparisons of constants that are not named count as evident.
        """
        return nullcontext()

    def note(self, sentence: str, *values: Expr) -> None:
        """A step that needs no computing. Its mathematics stands between $ signs, with {} there for each value."""


class Pieces:
    """Each method establishes its statement for all parameters of the question, or raises `Unproved`."""

    def __init__(self, question: Question, oracle: Oracle) -> None:
        self.question, self.oracle = question, oracle
        self.listener = oracle if isinstance(oracle, Listener) else Listener()
        self.showing, self.note = self.listener.showing, self.listener.note
        self.derivation = Derivation(question.source, question.ranges, oracle)
        self.parameters = Region(ranges=question.ranges)
        self.claims = {name: Resolver(ONE, self.derivation.sign).value(tree) for name, tree in question.claims.items()}
        self.left: list[Piece] = []
        self.right: list[Piece] = []
        self.listener.watch(self)

    @property
    def rising(self) -> list[Piece]:
        """All pieces, from left to right."""
        return [*reversed(self.left), *self.right]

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

    def parts(self, side: int, end: Expr | None) -> Iterator[tuple[Formula, Region]]:
        """The pieces from 1 out to `end` on one side. Fails if they do not reach."""
        for piece in self.right if side > 0 else self.left:
            if side > 0:
                last = piece.high is None or (end is not None and self.is_below(end, piece.high))
                region = Region(piece.low, end if last else piece.high, self.question.ranges)
            else:
                last = end is not None and self.is_below(piece.low, end)
                region = Region(end if last and end else piece.low, piece.high, self.question.ranges)
            if region.high is not None:
                self.ordered(region.low, region.high, strict=True)
            yield piece.formula, region
            if last:
                return
        raise Unproved("the pieces do not cover the range")

    def at_least(self, bound: Expr, side: int, end: Expr | None) -> None:
        """q >= bound on (end, 1), for `side` -1; or g >= bound on (1, end)."""
        for formula, region in self.parts(side, end):
            self.oracle.compare(bound, formula.g if side > 0 else formula.q, region)

    def at_most(self, bound: Expr, side: int, end: Expr | None) -> None:
        for formula, region in self.parts(side, end):
            self.oracle.compare(formula.g if side > 0 else formula.q, bound, region)

    def includes(self, end: Expr, reached: Expr) -> None:
        """A bound that holds up to `reached` holds at `end` as well, from both sides."""
        for cut in [piece.low for piece in self.left[:-1]] + [piece.high for piece in self.right]:
            if cut is not None and not self._differ(cut, end) and not self._differ(end, reached):
                raise Unproved("the range ends at a breakpoint")

    def _differ(self, a: Expr, b: Expr) -> bool:
        return self.is_below(a, b, strict=True) or self.is_below(b, a, strict=True)

    def domain(self, upper: Expr | None) -> None:
        """The function is usable from a little left of 1 up to `upper`."""
        if not self.left:
            raise Unproved("there is no piece left of 1")
        list(self.parts(1, upper))
        self.derivation.join(ONE, self.left[0].formula.f, self.right[0].formula.f)
