"""The rule `scale`: lambda p left of 1 and lambda2 p right of 1, for lambda >= 1, lambda q(1-) < 2 and lambda2 > 0.

q is multiplied by lambda, and g by lambda2. The input's rho may be too large for lambda rho < 2, so the evidence gives
a rho and an eta anew, and q <= rho/lambda is proved on (eta, 1).

>>> import aetcheck
>>> result = aetcheck.construct("scale", "t", values={"lambda": "3/2", "lambda2": 2}, confirm=False)
>>> result.conditions["P4"].status, result.c_sharp.exact, result.r_sharp.exact
('proved', '2', '2')
"""

from aetcheck.checker.algebra.expr import ONE, Expr, num
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures.constants import sign
from aetcheck.checker.function.source import Source
from aetcheck.checker.function.wording import shown
from aetcheck.checker.rules.constants import Left, Right, below
from aetcheck.checker.rules.formulas import joined, times
from aetcheck.checker.rules.operand import Operand
from aetcheck.checker.rules.rule import Evidence, Inputs, Rule
from aetcheck.checker.signs.germs import JUST_LEFT


class Scale(Rule):
    name, arity, defaults = "scale", 1, {"lambda": "1", "lambda2": "1"}

    def check_numbers(self) -> None:
        self.require("lambda ≥ 1", sign(self.numbers["lambda"] - 1) >= 0)
        self.require("lambda2 > 0", sign(self.numbers["lambda2"]) > 0)

    def function(self, inputs: Inputs) -> Source:
        left, right = (times(factor, inputs[0].p) for factor in self.numbers.values())
        return Source("p", left if left == right else joined(left, ONE, right))

    def limit_at_one(self, only: Operand) -> Expr:
        """lambda q(1-), once it is known to be below 2."""
        limit = only.context.derivation.local.limit(only.context.left[0].formula.q, JUST_LEFT).value
        if limit is None:
            raise Unproved("q has no finite limit at 1")
        scaled = self.numbers["lambda"] * limit
        self.require("lambda·q(1⁻) < 2", below(scaled, num(2)), f"q(1⁻) = {shown(limit)}, which gives {shown(scaled)}")
        return scaled

    def constants(self, inputs: Inputs, evidence: Evidence) -> tuple[Left, Right]:
        (only,), (factor, factor2) = inputs, self.numbers.values()
        self.limit_at_one(only)
        rho, eta = factor * only.left.rho, only.left.eta
        if not below(rho, num(2)):
            rho, eta = evidence.number("rho", 2), evidence.number("eta")
            for formula, region in only.context.parts(-1, eta):
                evidence.oracle.require(rho - factor * formula.q, region)
        return Left(only.left.xi, rho, eta), Right(factor2 * only.right.c, factor2 * only.right.r)
