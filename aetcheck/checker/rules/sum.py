"""The rule `sum`: a phi_1 + b phi_2, for a, b > 0 and both phi taken increasing.

h = (a phi_1' h_1 + b phi_2' h_2)/(a phi_1' + b phi_2') is a mean of h_1 and h_2 with positive weights. So q and g lie
between those of the inputs, and the worse of each pair of constants serves.

>>> import aetcheck
>>> result = aetcheck.construct("sum", "t", "sqrt(t)", confirm=False)
>>> result.function, result.construction["guarantee"]["c"], result.r_sharp.exact
('t + sqrt(t)', '2', '1')
"""

from aetcheck.checker.enclosures.constants import sign
from aetcheck.checker.function.source import Source
from aetcheck.checker.rules.constants import Left, Right, either_left, either_right
from aetcheck.checker.rules.formulas import times
from aetcheck.checker.rules.rule import Evidence, Inputs, Rule
from aetcheck.formulas.syntax import Binary


class Sum(Rule):
    name, arity, defaults = "sum", 2, {"a": "1", "b": "1"}

    def check_numbers(self) -> None:
        self.require("a > 0 and b > 0", all(sign(value) > 0 for value in self.numbers.values()))

    @property
    def needs_phi(self) -> bool:
        return True

    def function(self, inputs: Inputs) -> Source:
        terms = [times(self.numbers[k] * f.orientation, f.source.tree) for k, f in zip("ab", inputs, strict=True)]
        return Source("phi", Binary("+", *terms))

    def constants(self, inputs: Inputs, evidence: Evidence) -> tuple[Left, Right]:
        first, second = inputs
        return either_left(first.left, second.left), either_right(first.right, second.right)
