"""The rule `splice`: p_1 up to t = `at`, and p_2 beyond.

The conditions are pointwise, so each constant comes only from the pieces on its side of 1, and an input needs only
the conditions of the sides on which it is used. Here 1 - t^2 has no c, but it is used left of 1 alone:

>>> import aetcheck
>>> result = aetcheck.construct("splice", "p = 1 - t^2", "sqrt(t)", values={"at": 1}, confirm=False)
>>> result.verdict, result.p
('certified', 'Piecewise((1 - t^2, t <= 1), (2 - 2*t, True))')
"""

from collections.abc import Mapping
from typing import ClassVar

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.enclosures.constants import sign
from aetcheck.checker.function.source import Source
from aetcheck.checker.rules.constants import Left, Right, below, either_right, largest, smallest
from aetcheck.checker.rules.formulas import joined
from aetcheck.checker.rules.operand import BOTH, LEFT, RIGHT
from aetcheck.checker.rules.rule import Evidence, Inputs, Rule


class Splice(Rule):
    name, arity = "splice", 2
    defaults: ClassVar[Mapping[str, str | None]] = {"at": "1"}

    def check_numbers(self) -> None:
        self.require("at > 0", sign(self.point) > 0)

    @property
    def point(self) -> Expr:
        """The t at which the second input takes over."""
        return self.numbers["at"]

    @property
    def needs(self) -> tuple[tuple[str, ...], ...]:
        side = sign(self.point - 1)
        return (BOTH if side > 0 else LEFT), (BOTH if side < 0 else RIGHT)

    def function(self, inputs: Inputs) -> Source:
        return Source("p", joined(inputs[0].p, self.point, inputs[1].p))

    def constants(self, inputs: Inputs, evidence: Evidence) -> tuple[Left, Right]:
        (first, second), side = inputs, sign(self.point - 1)
        if side >= 0:
            return first.left, either_right(first.right, second.right) if side else second.right
        xi = smallest(first.left.xi, self.point) if below(second.left.xi, self.point) else second.left.xi
        return Left(xi, second.left.rho, largest(second.left.eta, self.point)), second.right
