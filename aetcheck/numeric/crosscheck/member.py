"""One function of a result, evaluated at one precision."""

from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from typing import Any

from aetcheck.formulas.parser import parse
from aetcheck.formulas.syntax import Node
from aetcheck.numeric.crosscheck.evaluate import Evaluator
from aetcheck.numeric.crosscheck.intervals import Real, is_negative, is_positive

Document = Mapping[str, Any]

parsed: Callable[[str], Node] = lru_cache(maxsize=256)(parse)
_evaluator = lru_cache(Evaluator)


def exceeds(a: Real, b: Real, margin: float = 1e-25) -> bool:
    """Whether surely a > b, by more than a relative margin."""
    gap = a - b
    return is_positive(gap) and is_positive(gap - margin * (abs(a) + abs(b)))


def is_narrow(x: Real) -> bool:
    return is_negative(x.delta - 1e-20 * abs(x).a) or not is_positive(x.delta)


def shown(x: Real) -> str:
    return f"{float(x.mid):.15g}"


class Member:
    """`stated` has the constants of a certified function, and `values` the parameters of a family's member."""

    def __init__(self, document: Document, stated: Mapping[str, str], values: Mapping[str, str], bits: int) -> None:
        self.document, self.evaluator = document, _evaluator(bits)
        self.iv, self.kind = self.evaluator.iv, document["function"]["kind"]
        self.tree = parsed(document["function"]["text"])
        self.values: dict[str, Real] = {}
        self.values = {name: self.number(value) for name, value in values.items()}
        self.stated = {name: self.number(value) for name, value in stated.items()}

    def number(self, written: str, t: Real | None = None) -> Real:
        return self.evaluator.number(parsed(written), self.values if t is None else {**self.values, "t": t})

    def claim(self, name: str) -> Real | None:
        return self.number(self.document["claims"][name]) if name in self.document["claims"] else None

    @cached_property
    def _at_one(self) -> Real:
        return self.evaluator.number(self.tree, {**self.values, "t": self.evaluator.one})

    def with_slope(self, t: Real) -> tuple[Real, Real]:
        """phi and phi' at t^2, or the kernel and its derivative at t."""
        value, slope = self.evaluator.dual(self.tree, self.values, t**2 if self.kind == "phi" else t)
        return value, self.iv.mpf(0) if slope is None else slope

    def p(self, t: Real) -> Real:
        if self.kind == "p":
            return self.evaluator.number(self.tree, {**self.values, "t": t})
        value, slope = self.with_slope(t)
        return -slope if self.kind == "kernel" else self.evaluator.divide(self._at_one - value, t * slope)

    def ratio(self, t: Real, p: Real | None = None) -> Real:
        """q left of 1, and g right of it."""
        p = self.p(t) if p is None else p
        return self.evaluator.divide(p * t if is_positive(t - 1) else p, (1 - t) * (1 + t))

    def level(self, beta: Real, tau: Real) -> Real:
        """The left side of (C3)."""
        root = self.evaluator.value
        return 1 - root("sqrt", 1 - beta) + self.evaluator.divide(self.evaluator.one, 2 - 2 * root("sqrt", beta * tau))
