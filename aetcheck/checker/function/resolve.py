"""A syntax tree as one smooth expression, at a place where every sign that matters is known.

Each division, logarithm, root and branch of the formula as typed is put to `sign`, before anything is simplified.
"""

from collections.abc import Callable
from functools import reduce

from aetcheck.checker.algebra.calculus import derivative
from aetcheck.checker.algebra.expr import HALF, ONE, PI, ZERO, E, Expr, exp, log, mul, num, sqrt, symbol
from aetcheck.checker.algebra.functions import call, cos, sin
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.balls import ball
from aetcheck.formulas import syntax

_RECIPROCALS = {"sec": "cos", "csc": "sin", "sech": "cosh", "csch": "sinh", "coth": "tanh"}
_OF_RECIPROCAL = {"asec": "acos", "acsc": "asin", "asech": "acosh", "acsch": "asinh", "acoth": "atanh"}


class Undefined(Exception):
    """It is proved that the function is not usable at a place. The message says why."""


class Resolver:
    """`variable` is what the name t stands for. `sign` gives the constant sign (-1, 0, 1) of an expression there."""

    def __init__(self, variable: Expr, sign: Callable[[Expr], int]) -> None:
        self.variable, self.sign = variable, sign

    def value(self, tree: syntax.Node) -> Expr:
        match tree:
            case syntax.Number(value):
                return num(value)
            case syntax.Constant(name):
                return PI if name == "pi" else E
            case syntax.Name(name):
                return self.variable if name == "t" else symbol(name)
            case syntax.Negate(operand):
                return -self.value(operand)
            case syntax.Binary(operator, left, right):
                return self._binary(operator, self.value(left), self.value(right))
            case syntax.Call("min" | "max" as name, arguments):
                side = 1 if name == "max" else -1
                return reduce(lambda a, b: a if side * self.sign(a - b) >= 0 else b, map(self.value, arguments))
            case syntax.Call(name, arguments):
                return self._call(name, self.value(arguments[0]))
            case syntax.BigOperator():
                raise Unproved("the value of an integral, or of a sum with open limits, is not known")
        for branch, condition in tree.branches:
            if self._holds(condition):
                return self.value(branch)
        raise Undefined("no branch applies")

    def _holds(self, condition: syntax.Condition) -> bool:
        if isinstance(condition, syntax.Logic):
            return (all if condition.operator == "and" else any)(map(self._holds, condition.operands))
        found = self.sign(self.value(condition.left) - self.value(condition.right))
        return found in {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}[condition.operator]

    def _binary(self, operator: str, a: Expr, b: Expr) -> Expr:
        match operator:
            case "+":
                return a + b
            case "-":
                return a - b
            case "*":
                return a * b
            case "/":
                return a * self._inverse(b)
        return self._power(a, b)

    def _inverse(self, x: Expr) -> Expr:
        if self.sign(x) == 0:
            raise Undefined("it divides by zero")
        return 1 / x

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        if exponent.is_integer:
            return base**exponent if exponent.value >= 0 else self._inverse(base) ** -exponent
        found = self.sign(base)
        if found > 0:
            return self._positive_power(base, exponent)
        if found == 0:
            direction = self.sign(exponent)
            return ZERO if direction > 0 else ONE if direction == 0 else self._inverse(ZERO)
        if "t" in exponent.symbols and self.sign(derivative(exponent)):  # it is an integer only at isolated points
            raise Undefined("it raises a negative number to a varying power")
        if exponent.op != "num" and (exponent.symbols or ball(exponent).contains_integer()):
            raise Unproved("a negative number is raised to a power that may be an integer")
        raise Undefined("it takes a root of a negative number")

    def _positive_power(self, base: Expr, exponent: Expr) -> Expr:
        """Takes the root of a parameter's square, which the algebra alone cannot: it does not know the sign."""
        powers = [(b, n) for b, n in base.powers if b.op == "sym" and not b.positive and n.is_integer]
        sizes = [(self.sign(b) * b, n) for b, n in powers if n.value.p % 2 == 0]
        return mul([(base / mul([b**n for b, n in sizes])) ** exponent, *(b ** (n * exponent) for b, n in sizes)])

    def _log(self, x: Expr) -> Expr:
        if self.sign(x) <= 0:
            raise Undefined("it takes the logarithm of a number that is not positive")
        return log(x)

    def _call(self, name: str, x: Expr) -> Expr:
        if name in _RECIPROCALS:
            return self._inverse(self._call(_RECIPROCALS[name], x))
        if name in _OF_RECIPROCAL:
            return self._call(_OF_RECIPROCAL[name], self._inverse(x))
        match name:
            case "sqrt":
                return self._power(x, HALF)
            case "cbrt":
                return (side := self.sign(x)) * (side * x) ** (ONE / 3)
            case "abs":
                return self.sign(x) * x
            case "exp":
                return exp(x)
            case "log":
                return self._log(x)
            case "tan":
                return sin(x) * self._inverse(cos(x))
            case "cot":
                return cos(x) * self._inverse(sin(x))
            case "sinh":
                return (exp(x) - exp(-x)) / 2
            case "cosh":
                return (exp(x) + exp(-x)) / 2
            case "tanh":
                return 1 - 2 / (exp(2 * x) + 1)
            case "erfc":
                return 1 - call("erf", x)
            case "sin" | "cos" | "atan" | "erf":
                return call(name, x)
        return self._inverse_function(name, x)

    def _inverse_function(self, name: str, x: Expr) -> Expr:
        match name:
            case "acot":
                return PI / 2 if self.sign(x) == 0 else call("atan", 1 / x)
            case "acos":
                return PI / 2 - self._inverse_function("asin", x)
            case "asinh":
                return log(x + sqrt(x**2 + 1))
            case "acosh":
                if self.sign(x - 1) < 0:
                    raise Undefined("it takes acosh of a number below 1")
                return log(x + self._power(x**2 - 1, HALF))
            case "atanh":
                return (self._log(1 + x) - self._log(1 - x)) / 2
        if name != "asin":
            raise Unproved(f"'{name}' is not a known function")
        inside = self.sign(1 - x**2)
        if inside < 0:
            raise Undefined("it takes asin or acos of a number outside [-1, 1]")
        return call("asin", x) if inside else self.sign(x) * PI / 2


class WhereDefined(Resolver):
    """A formula with no branches as one expression that equals it wherever it is defined.

    No place is given, so a sign that depends on a symbol is taken as positive, and nothing may be rewritten with it.
    """

    def __init__(self, variable: Expr) -> None:
        super().__init__(variable, lambda e: 1 if e.symbols else constants.sign(e))

    def _positive_power(self, base: Expr, exponent: Expr) -> Expr:
        return base**exponent
