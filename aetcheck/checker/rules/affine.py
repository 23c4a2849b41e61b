"""The rule `affine`: a phi + b, for a != 0.

p = (phi(1) - phi(t^2))/(t phi'(t^2)) loses b in its numerator and a in the quotient, so p and every constant stay.
An input that is a p or a kernel therefore gives its own p.

>>> import aetcheck
>>> result = aetcheck.construct("affine", "sqrt(t)", values={"a": -3, "b": 5}, confirm=False)
>>> result.function, result.p
('5 - 3*sqrt(t)', '2 - 2*t')
"""

from aetcheck.checker.enclosures.constants import sign
from aetcheck.checker.function.source import Source
from aetcheck.checker.rules.constants import Left, Right
from aetcheck.checker.rules.formulas import plus, times
from aetcheck.checker.rules.rule import Evidence, Inputs, Rule


class Affine(Rule):
    name, arity, defaults = "affine", 1, {"a": "1", "b": "0"}

    def check_numbers(self) -> None:
        self.require("a ≠ 0", sign(self.numbers["a"]) != 0)

    def function(self, inputs: Inputs) -> Source:
        (only,) = inputs
        if only.source.kind != "phi":
            return Source("p", only.p)
        return Source("phi", plus(times(self.numbers["a"], only.source.tree), self.numbers["b"]))

    def constants(self, inputs: Inputs, evidence: Evidence) -> tuple[Left, Right]:
        return inputs[0].left, inputs[0].right
