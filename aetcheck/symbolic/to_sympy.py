"""From a syntax tree to a SymPy expression with no branches, by walking it. No text is evaluated."""

import operator
from collections.abc import Mapping
from functools import reduce
from typing import Any

import sympy

from aetcheck.formulas.names import substitute
from aetcheck.formulas.syntax import BigOperator, Binary, Call, Compare, Condition, Constant, Name, Negate, Node, Number

Expression = Any
Point = Mapping[Expression, Expression]

_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": operator.pow}
_INNER = sympy.Dummy("x", positive=True)
_SIGNS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}


class NoValue(Exception):
    """The formula has no real value at a point."""


def sign_at(e: Expression, point: Point) -> int:
    """In floating point, so it only ever proposes a branch."""
    try:
        value = e.xreplace(point).evalf(30, strict=True, maxn=1000)
    except sympy.PrecisionExhausted:
        return 0
    if not (value.is_Number and value.is_finite):
        raise NoValue("the formula has no real value there")
    return int(sympy.sign(value))


class Branch:
    """The branch that holds at `point`. `names` says what each name stands for; `switches` are the signs it took."""

    def __init__(self, names: Mapping[str, Expression], point: Point) -> None:
        self.names, self.point = names, point
        self.switches: list[Expression] = []

    def value(self, tree: Node) -> Expression:
        match tree:
            case Number(value):
                return sympy.Rational(value.numerator, value.denominator)
            case Constant(name):
                return sympy.pi if name == "pi" else sympy.E
            case Name(name):
                return self.names[name]
            case Negate(operand):
                return -self.value(operand)
            case Binary(sign, left, right):
                return _OPERATORS[sign](self.value(left), self.value(right))
            case Call("min" | "max" as name, arguments):
                side = 1 if name == "max" else -1
                return reduce(lambda a, b: a if side * self._sign(a - b) >= 0 else b, map(self.value, arguments))
            case Call("abs" | "cbrt" as name, arguments):
                side = self._sign(x := self.value(arguments[0])) or 1
                return side * (x if name == "abs" else sympy.cbrt(side * x))
            case Call(name, arguments):
                return getattr(sympy, name)(self.value(arguments[0]))
            case BigOperator(_, body, name, low, high):  # an integral between 1 and t, whose branch is that at t
                integrand = self.value(substitute(body, {name: Name("t")})).xreplace({self.names["t"]: _INNER})
                return sympy.Integral(integrand, (_INNER, self.value(low), self.value(high)))
        for branch, condition in tree.branches:
            if self._holds(condition):
                return self.value(branch)
        raise NoValue("no branch applies")

    def _holds(self, condition: Condition) -> bool:
        if isinstance(condition, Compare):
            return self._sign(self.value(condition.left) - self.value(condition.right)) in _SIGNS[condition.operator]
        return (all if condition.operator == "and" else any)(map(self._holds, condition.operands))

    def _sign(self, e: Expression) -> int:
        self.switches.append(e)
        return sign_at(e, self.point)


def constant(tree: Node) -> Expression:
    return Branch({}, {}).value(tree)
