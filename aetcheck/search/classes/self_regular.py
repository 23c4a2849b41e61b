"""The search in the class of self-regular kernel functions: the degrees p and q, and the constants nu1 and nu2."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from flint import arb, fmpq

from aetcheck.checker.algebra.calculus import at
from aetcheck.checker.algebra.expr import ONE, ZERO, Expr, add, num
from aetcheck.checker.algebra.normal import simplified
from aetcheck.checker.budget import Unproved, share
from aetcheck.checker.cell import Cell
from aetcheck.checker.classes.common.kernel import AT_INFINITY, AT_ZERO, CONVEX, psi
from aetcheck.checker.classes.self_regular import Conditions, weight
from aetcheck.checker.enclosures.balls import exact
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.checker.function.source import Question
from aetcheck.search.classes.common.kernel import KernelSearch, KernelUniform, prove
from aetcheck.search.families.members import Member
from aetcheck.search.families.uniform import Uniform
from aetcheck.search.fractions import simplest, stable
from aetcheck.search.prover import Prover
from aetcheck.search.sampling import grid, value

_SIDES = {"nu1": -1, "nu2": 1}


class _Ratio:
    """psi''/(t^(p - 1) + t^(-1 - q)), with the degrees that the expansions of psi'' give."""

    def __init__(self, context: Conditions, cell: Cell) -> None:
        self.context, self.cell = context, cell
        leads = [context.order(2, germ) for germ in (AT_INFINITY, AT_ZERO)]
        orders = [dict(lead.monomial.powers) for lead in leads if lead.monomial is not None]
        if len(orders) < 2 or any(order.keys() - {0} for order in orders):
            raise Unproved("ψ″ is not shown to behave like a power of t at 0 and at ∞")
        self.p, self.q = (stable(order.get(0, ZERO) + shift) for order, shift in zip(orders, (1, -1), strict=True))
        self.weight = weight(self.p, self.q)
        self.ratio = psi(context.right[0].formula, 2) / self.weight
        self.known = [lead.coefficient for lead in leads if lead.coefficient is not None]
        with suppress(Unproved):
            self.known.append(at(self.ratio, ONE))
        self.known = list(dict.fromkeys(map(simplified, self.known)))

    def settle(self, guesses: dict[str, Iterable[Expr]]) -> None:
        found = {name: self._first(name, guesses[name]) for name in _SIDES}
        self.cell.parameters |= {"p": self.p, "q": self.q, **found}
        prove(self.context, self.cell, "SR1")

    def _first(self, name: str, guesses: Iterable[Expr]) -> Expr:
        failure = Unproved("no ν₁ and ν₂ were found")
        for guess in guesses:
            try:
                with share(0.25):
                    self.context.bounds(nu := self.context.constant(stable(guess)), _SIDES[name], self.weight)
                return nu
            except Unproved as error:
                failure = error
        raise failure

    def guesses(self, side: int) -> Iterator[Expr]:
        """For one function: a limit or the value at 1 if that seems extreme, and then ever safer fractions."""
        seen = [value(self.ratio, t) for t in grid(fmpq(0), None, 200)]
        heights = {x: side * value(x, fmpq(1)) for x in self.known}
        peaks = [side * x for x in seen if x > 0 and x.rad() < x / 1000] + list(heights.values())
        top = max(peaks, key=lambda x: x.lower(), default=arb(side))
        yield from (x for x, height in heights.items() if not height < top and x.size < 40)
        edge = abs(exact(top.mid()))
        for margin in (fmpq(1, 50), fmpq(1, 4), *(2**2**e for e in range(7))):
            yield num(simplest(*(edge * (1 + margin * k / fmpq(4)) ** side for k in (1, 4))))


class Search(KernelSearch):
    context: Conditions
    order = ("kernel", "SR2", "SR1")

    @staticmethod
    def for_box(question: Question, box: Ranges, members: Sequence[Member], prover: Prover, goal: str) -> Uniform:
        return _ForBox(question, box, members, prover, goal)

    def settle(self, condition: str) -> None:
        if condition != "SR1":
            return super().settle(condition)
        places = [AT_ZERO, AT_INFINITY, *(r.germ for r in self.cell.refutations if r.condition == "kernel" and r.germ)]
        if any(self.witness(condition, germ) for germ in places) or not self.has("kernel"):
            return None
        try:
            ratio = _Ratio(self.context, self.cell)
            return ratio.settle({name: ratio.guesses(side) for name, side in _SIDES.items()})
        except Unproved:
            if self.refute_at_ends(condition, CONVEX):
                return None
            raise


class _ForBox(KernelUniform):
    context: Conditions

    def prove(self, condition: str) -> None:
        if condition != "SR1":
            return super().prove(condition)
        ratio = _Ratio(self.context, self.cell)
        return ratio.settle({name: self._guesses(ratio.known, name, side) for name, side in _SIDES.items()})

    def _guesses(self, known: list[Expr], name: str, side: int) -> Iterator[Expr]:
        """A limit of the ratio if it serves each member, then multiples of a mean of the limits, and then powers."""

        def shortfall(guess: Expr, member: Member) -> float:
            return (member.number(member.cell.parameters[name]) / member.number(guess)) ** side

        def worst(guess: Expr) -> float:
            return max(map(partial(shortfall, guess), self.members))

        yield from (x for x in known if worst(x) < 1 + 1e-9)
        mean = simplified(add([x**side for x in known[:2]]) ** side) if known else ONE
        if worst(mean) < 1 + 1e-9:
            yield mean
        yield mean * num(simplest(*(worst(mean) * k for k in (1.2, 2)))) ** side
        for margin in self.margins():
            yield self.laws.bound(lambda member: member.number(member.cell.parameters[name]), side, margin)
