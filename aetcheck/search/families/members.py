"""Single members of a family, each decided once."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from aetcheck.checker.algebra.calculus import replace
from aetcheck.checker.algebra.expr import Expr, symbol
from aetcheck.checker.budget import Unproved, share
from aetcheck.checker.cell import CONDITIONS, Cell
from aetcheck.checker.conditions import Conditions
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.checker.function.numbers import rounded
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.function.source import Question
from aetcheck.search.chooser import q_samples
from aetcheck.search.prover import Prover
from aetcheck.search.single import Search


@dataclass
class Member:
    """`cell` is its proof. `context` is None if not even its claims have values."""

    cell: Cell
    context: Conditions | None = None
    open: dict[str, str] = field(default_factory=dict)

    @property
    def verdict(self) -> str:
        if self.cell.refutations:
            return "rejected"
        return "certified" if len(self.cell.proved) == len(CONDITIONS) else "undecided"

    @cached_property
    def values(self) -> dict[str, Expr]:
        return {name: value for name, value, _ in self.cell.ranges}

    @cached_property
    def q_samples(self) -> list[tuple[float, float]]:
        assert self.context is not None
        return q_samples(self.context, self.cell.bounds["xi"])

    def put(self, formula: Expr) -> Expr:
        """A formula in the parameters, for this member."""
        return replace(formula, {symbol(name): value for name, value in self.values.items()})

    def number(self, formula: Expr) -> float:
        return rounded(self.put(formula), 0)


class Members:
    def __init__(self, question: Question, prover: Prover, goal: str) -> None:
        self.question, self.prover, self.goal = question, prover, goal
        self._known: dict[Ranges, Member] = {}

    def __getitem__(self, point: Ranges) -> Member:
        if point not in self._known:
            member = Member(Cell(), open={"domain": "a claim has no value"})
            with suppress(Unproved, Undefined), share(0.15):
                search = Search(self.question.restricted(point), self.prover, self.goal)
                member = Member(search.run(), search.context, search.open)
            member.cell.ranges = point
            self._known[point] = member
        return self._known[point]
