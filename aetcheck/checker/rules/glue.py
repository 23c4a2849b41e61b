"""The rule `glue`: phi_1 up to u = b, and phi_2 beyond, with the piece away from 1 scaled to meet the other.

With both phi increasing and phi(1) = 0, the factor is positive and a scaled piece keeps its h. So the outcome is
continuous and increasing, and its p is the splice of the two at t = sqrt(b). For b < 1 both inputs must be usable
at b. If an input is a p or a kernel, the outcome is given as that splice.

>>> import aetcheck
>>> aetcheck.construct("glue", "t", "sqrt(t)", values={"b": 4}, confirm=False).function
'Piecewise((t - 1, t <= 4), (3*sqrt(t) - 3, True))'
"""

from aetcheck.checker.algebra.expr import Expr, sqrt
from aetcheck.checker.algebra.render import text
from aetcheck.checker.enclosures.constants import sign
from aetcheck.checker.function.source import Source
from aetcheck.checker.rules.constants import below, largest
from aetcheck.checker.rules.formulas import joined, times
from aetcheck.checker.rules.rule import Inputs
from aetcheck.checker.rules.splice import Splice


class Glue(Splice):
    name, defaults = "glue", {"b": None}

    def check_numbers(self) -> None:
        self.require("b > 0 and b ≠ 1", sign(self.numbers["b"]) > 0 and sign(self.numbers["b"] - 1) != 0)

    @property
    def point(self) -> Expr:
        return sqrt(self.numbers["b"])

    def function(self, inputs: Inputs) -> Source:
        (first, second), b = inputs, self.numbers["b"]
        if sign(b - 1) < 0:
            edge = largest(first.left.xi, second.left.xi) ** 2
            self.require("b > ξ² for both inputs", below(edge, b), f"b = {text(b)} and ξ² = {text(edge)}")
        if any(f.source.kind != "phi" for f in inputs):
            return super().function(inputs)
        ratio = first.phi_at(self.point) / second.phi_at(self.point)
        if sign(b - 1) < 0:
            return Source("phi", joined(times(1 / ratio, first.phi), b, second.phi))
        return Source("phi", joined(first.phi, b, times(ratio, second.phi)))
