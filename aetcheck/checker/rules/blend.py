"""The rule `blend`: lambda p_1 + (1 - lambda) p_2, for 0 <= lambda <= 1.

q and g are linear in p, so c, r and rho blend in the same way, beyond the larger xi and the larger eta.

>>> import aetcheck
>>> result = aetcheck.construct("blend", "t", "sqrt(t)", values={"lambda": "1/4"}, confirm=False)
>>> result.construction["guarantee"]["c"], result.c_sharp.exact
('7/4', '7/4')
"""

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.enclosures.constants import sign
from aetcheck.checker.function.source import Source
from aetcheck.checker.rules.constants import Left, Right, largest
from aetcheck.checker.rules.formulas import times
from aetcheck.checker.rules.rule import Evidence, Inputs, Rule
from aetcheck.formulas.syntax import Binary


class Blend(Rule):
    name, arity, defaults = "blend", 2, {"lambda": "1/2"}

    def check_numbers(self) -> None:
        share = self.numbers["lambda"]
        self.require("0 ≤ lambda ≤ 1", sign(share) >= 0 and sign(1 - share) >= 0)

    def function(self, inputs: Inputs) -> Source:
        share = self.numbers["lambda"]
        return Source("p", Binary("+", times(share, inputs[0].p), times(1 - share, inputs[1].p)))

    def constants(self, inputs: Inputs, evidence: Evidence) -> tuple[Left, Right]:
        def mean(x: Expr, y: Expr) -> Expr:
            return self.numbers["lambda"] * x + (1 - self.numbers["lambda"]) * y

        a, b = inputs
        left = Left(largest(a.left.xi, b.left.xi), mean(a.left.rho, b.left.rho), largest(a.left.eta, b.left.eta))
        return left, Right(mean(a.right.c, b.right.c), mean(a.right.r, b.right.r))
