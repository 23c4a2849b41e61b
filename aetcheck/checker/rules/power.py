"""The rule `power`: phi(u^k), for k >= 1. Its p is p(t^k)/(k t^(k - 1)).

Right of 1, g becomes g(t^k) (u^k - 1)/(k u^(k - 1) (u - 1)), and the last factor lies in [1/k, 1]: so c and r/k.
Left of 1, with x = -ln t, q becomes q(t^k) sinh(k x)/(k sinh x), and the last factor lies in [1, t^-k]: so (P1) holds
beyond xi^(1/k), and (P4) with rho' = 1 + rho/2 where t^k exceeds both eta and rho/rho'.

>>> import aetcheck
>>> result = aetcheck.construct("power", "t*log(t)", values={"k": 2}, confirm=False)
>>> result.construction["guarantee"]["xi"], result.xi.exact, result.function
('exp(-1/4)', 'exp(-1/4)', '2*t^2*log(t)')
"""

from aetcheck.checker.algebra.expr import T
from aetcheck.checker.algebra.render import tree
from aetcheck.checker.enclosures.constants import sign
from aetcheck.checker.function.source import Source
from aetcheck.checker.rules.constants import Left, Right, largest
from aetcheck.checker.rules.formulas import on_branches
from aetcheck.checker.rules.rule import Evidence, Inputs, Rule
from aetcheck.formulas.names import substitute
from aetcheck.formulas.syntax import Binary


class Power(Rule):
    name, arity, defaults = "power", 1, {"k": None}

    def check_numbers(self) -> None:
        self.require("k ≥ 1", sign(self.numbers["k"] - 1) >= 0)

    def function(self, inputs: Inputs) -> Source:
        (only,), k = inputs, self.numbers["k"]
        if only.source.kind == "phi":
            return Source("phi", substitute(only.source.tree, {"t": tree(T**k)}))
        inner = substitute(only.p, {"t": tree(T**k)})
        return Source("p", on_branches(inner, lambda p: Binary("/", p, tree(k * T ** (k - 1)))))

    def constants(self, inputs: Inputs, evidence: Evidence) -> tuple[Left, Right]:
        left, right, k = inputs[0].left, inputs[0].right, self.numbers["k"]
        rho = 1 + left.rho / 2
        xi = left.xi ** (1 / k) if sign(left.xi) else left.xi
        return Left(xi, rho, largest(left.eta, left.rho / rho) ** (1 / k)), Right(right.c, right.r / k)
