"""One proof for all members of a box: the pieces, xi, c and r."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import log

from aetcheck.checker.algebra.expr import ONE, ZERO, Expr
from aetcheck.checker.budget import Unproved, share
from aetcheck.checker.cell import Cell
from aetcheck.checker.conditions import Conditions, rate
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.checker.function.numbers import rounded
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.function.source import Question
from aetcheck.search.families.laws import Laws, Margin
from aetcheck.search.families.members import Member
from aetcheck.search.families.neighbourhood import Neighbourhood
from aetcheck.search.families.places import common_place
from aetcheck.search.prover import Prover
from aetcheck.search.right_side import SIDES
from aetcheck.search.sampling import is_wide

Guess = tuple[Expr | None, bool]
"""A value to try, and whether it is worth the prover's full effort."""


class Uniform:
    """Fills `cell` from the guesses that the certified `members` suggest."""

    def __init__(self, question: Question, box: Ranges, members: Sequence[Member], prover: Prover, goal: str) -> None:
        self.question, self.members, self.prover, self.goal = question.restricted(box), members, prover, goal
        self.cell = Cell(box)
        self.laws = Laws(self.question.ranges, members)

    def run(self) -> None:
        """Raises `Unproved` or `Undefined` unless the whole box is certified."""
        self.context = context = Conditions(self.question, self.prover)
        cell, upper = self.cell, self._upper()
        for end in self._right_ends(upper):
            context.extend(1, end)
            cell.right.append(end)
        self._settle("P1", "xi", self._guesses_of_xi(), self._prove_p1)
        context.domain(upper)
        cell.proved.append("domain")
        for name, (condition, side) in SIDES.items():
            prove = partial(context.at_most if side > 0 else context.at_least, low=ONE, high=upper)
            self._settle(condition, name, self._guesses(name, side), prove)
        Neighbourhood(context, cell, self.laws, self.goal).choose()

    def loss(self) -> float:
        """The largest factor by which a member's own rate is better than the common one."""

        def rate_of(cell: Cell, context: Conditions | None) -> Expr:
            values = cell.bounds | cell.parameters | (context.claims if context else {})
            return rate(*(values[name] for name in ("c", "r", "beta", "tau")))

        common = rate_of(self.cell, self.context)
        return max(m.number(rate_of(m.cell, m.context) / common) for m in self.members)

    def _settle(self, condition: str, name: str, guesses: Iterable[Guess], prove: Callable[[Expr], None]) -> None:
        """Take the first guess that is proved and that the claim, if there is one, follows from."""
        claim = self.context.claims.get(name)
        failure = Unproved(f"no common value of {name} was found")
        for guess, thorough in [(claim, True), *guesses]:
            if guess is None:
                continue
            try:
                with share(0.5 if thorough else 0.15), self.prover.effort(thorough):
                    value = self.context.constant(claim or guess)
                    self.context.ordered(*((value, guess) if name == "r" else (guess, value)))
                    self.context.ordered(ZERO, value, strict=name != "xi")
                    if name == "xi":
                        self.context.ordered(ZERO, guess)
                        self.context.ordered(value, ONE, strict=True)
                    prove(self.context.constant(guess))
            except (Unproved, Undefined) as error:
                failure = Unproved(str(error))
            else:
                self.cell.bounds[name] = guess
                return self.cell.proved.append(condition)
        raise failure

    def _margins(self) -> list[Margin]:
        """A claimed beta leaves less room."""
        return [*([(0.001, 0.01)] if "beta" in self.context.claims else []), (0.02, 0.12), (0.15, 0.3), (0.4, 0.8)]

    def _guesses(self, name: str, side: int) -> Iterator[Guess]:
        yield self.laws.exact(lambda member: member.cell.bounds[name]), False
        for margin in self._margins():
            yield self.laws.bound(lambda member: rounded(member.cell.bounds[name], side), side, margin), True

    def _guesses_of_xi(self) -> Iterator[Guess]:
        sharp = [(member, member.cell.bounds["xi"]) for member in self.members]
        yield common_place(self.question, sharp), all(is_wide(lo, hi) for _, lo, hi in self.question.ranges)
        for margin in self._margins():
            yield self.laws.below_one(_depth_of_xi, 1, margin), True

    def _prove_p1(self, xi: Expr) -> None:
        self.context.left.clear()
        ends = [
            *self._common([[e for e in m.cell.left if rounded(e, 0) > m.number(xi) + 1e-9] for m in self.members]),
            xi,
        ]
        for end in ends:
            self.context.extend(-1, end)
        self.context.at_least(ONE, xi, ONE)
        self.cell.left = ends

    def _upper(self) -> Expr | None:
        """For a stated n, fix tau, and a point beyond sqrt(n/tau)."""
        if self.question.n is None:
            return None
        if "tau" not in self.context.claims:
            self.cell.parameters["tau"] = max((m.cell.parameters["tau"] for m in self.members), key=lambda x: x.value)
        tau = self.context.claims.get("tau") or self.cell.parameters["tau"]
        reach = self.context.reach(tau)
        upper = self.laws.bound(lambda member: member.number(reach), 1, (1e-9, 1e-4))
        self.context.ordered(reach, upper, strict=True)
        self.cell.bounds["upper"] = upper
        return upper

    def _right_ends(self, upper: Expr | None) -> list[Expr | None]:
        inner = [
            [end for end in m.cell.right if end is not None and (upper is None or rounded(end, 0) < m.number(upper))]
            for m in self.members
        ]
        return [*self._common(inner), upper]

    def _common(self, breakpoints: list[list[Expr]]) -> list[Expr]:
        """The members' breakpoints as formulas."""
        if len({len(ends) for ends in breakpoints}) > 1:
            raise Unproved("the number of breakpoints changes with the parameters")
        found = [
            common_place(self.question, list(zip(self.members, ends, strict=True)))
            for ends in zip(*breakpoints, strict=True)
        ]
        if None in found:
            raise Unproved("no formula was found for a breakpoint")
        return [end for end in found if end is not None]


def _depth_of_xi(member: Member) -> float:
    return -log(max(rounded(member.cell.bounds["xi"], 1), 0.15))
