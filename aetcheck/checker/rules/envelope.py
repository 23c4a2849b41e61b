"""The rules `max` and `min`: of two phi (each increasing, with phi(1) = 0), or of two p, that cross finitely often.

Between two crossings the outcome is one of the inputs, so at each point h is h_1 or h_2, and the worse of each pair
of constants serves. The evidence lists the smooth pieces, which have to reach from xi to infinity.

>>> import aetcheck
>>> aetcheck.construct("max", "t", "sqrt(t)", confirm=False).function
'max(t - 1, sqrt(t) - 1)'
>>> aetcheck.construct("min", "t", "sqrt(t)", values={"of": "p"}, confirm=False).c_sharp.exact
'2'
"""

from dataclasses import replace

from aetcheck.checker.function.numbers import read_end
from aetcheck.checker.function.pieces import Pieces
from aetcheck.checker.function.source import Question, Source
from aetcheck.checker.rules.constants import Left, Right, either_left, either_right, largest
from aetcheck.checker.rules.formulas import finished
from aetcheck.checker.rules.rule import Evidence, Inputs, Rule
from aetcheck.formulas.syntax import Call


class Envelope(Rule):
    arity, defaults, choices = 2, {"of": "phi"}, {"of": ("phi", "p")}

    def check_numbers(self) -> None:
        """There are none."""

    @property
    def needs_phi(self) -> bool:
        return self.settings["of"] == "phi"

    def function(self, inputs: Inputs) -> Source:
        if self.needs_phi:
            return Source("phi", Call(self.name, tuple(f.phi for f in inputs)))
        return Source("p", Call(self.name, tuple(f.p for f in inputs)))

    def question(self, inputs: Inputs) -> Question:
        source = self.function(inputs)
        return Question(Source(source.kind, finished(source.tree)))

    def constants(self, inputs: Inputs, evidence: Evidence) -> tuple[Left, Right]:
        first, second = inputs
        left = either_left(first.left, second.left)
        xi = largest(left.xi, evidence.number("xi"))
        context = Pieces(self.question(inputs), evidence.oracle)
        for side, name in ((-1, "left"), (1, "right")):
            for end in evidence.hints[name]:
                context.extend(side, read_end(end))
        context.domain(None)
        list(context.parts(-1, xi))
        self.require("inputs that cross finitely often")
        return replace(left, xi=xi), either_right(first.right, second.right)


class Max(Envelope):
    name = "max"


class Min(Envelope):
    name = "min"
