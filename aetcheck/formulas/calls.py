"""From a function's name and arguments to the few functions of the syntax tree."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from aetcheck.formulas.syntax import (
    ALWAYS,
    UNARY_FUNCTIONS,
    Binary,
    Call,
    Compare,
    Name,
    Negate,
    Node,
    Number,
    Piecewise,
)
from aetcheck.formulas.tree import ONE, ZERO, number

_TWO = number(2)


def logarithm(argument: Node, base: Node) -> Node:
    return Binary("/", Call("log", (argument,)), Call("log", (base,)))


def _root(x: Node, n: Node) -> Node:
    return Binary("^", x, Binary("/", ONE, n))


def _real_root(x: Node, n: Node) -> Node:
    """MATLAB's nthroot and the surd of Maple and Mathematica: an odd root of a negative number is negative."""
    if not isinstance(n, Number) or n.value % 2 != 1 or isinstance(x, Name | Number):
        return _root(x, n)
    if n.value == 3:
        return Call("cbrt", (x,))
    return Piecewise(((_root(x, n), Compare(">=", x, ZERO)), (Negate(_root(Negate(x), n)), ALWAYS)))


_ONE_ARGUMENT: dict[str, Callable[[Node], Node]] = {
    "log2": lambda x: logarithm(x, _TWO),
    "log10": lambda x: logarithm(x, number(10)),
    "log1p": lambda x: Call("log", (Binary("+", ONE, x),)),
    "expm1": lambda x: Binary("-", Call("exp", (x,)), ONE),
    "exp2": lambda x: Binary("^", _TWO, x),
    "square": lambda x: Binary("^", x, _TWO),
    "integer": lambda x: x,
    "rational": lambda x: x,
}
_TWO_ARGUMENTS: dict[str, Callable[[Node, Node], Node]] = {
    "log": logarithm,
    "pow": lambda x, y: Binary("^", x, y),
    "root": _root,
    "surd": _real_root,
    "rational": lambda x, y: Binary("/", x, y),
    "hypot": lambda x, y: Call("sqrt", (Binary("+", Binary("^", x, _TWO), Binary("^", y, _TWO)),)),
}


def takes_one_argument(function: str) -> bool:
    return function in UNARY_FUNCTIONS or function in _ONE_ARGUMENT


def apply(function: str, arguments: Sequence[Node]) -> Node | None:
    """The call as a tree, or None if the function does not take that many arguments."""
    if function in ("min", "max"):
        return Call(function, tuple(arguments)) if len(arguments) >= 2 else None
    if len(arguments) == 1 and function in UNARY_FUNCTIONS:
        return Call(function, tuple(arguments))
    if len(arguments) == 1 and function in _ONE_ARGUMENT:
        return _ONE_ARGUMENT[function](*arguments)
    if len(arguments) == 2 and function in _TWO_ARGUMENTS:
        return _TWO_ARGUMENTS[function](*arguments)
    return None


def arity(function: str) -> str:
    """How many arguments the function takes, in words."""
    if function in ("min", "max"):
        return "two or more arguments"
    if function in _TWO_ARGUMENTS:
        return "one or two arguments" if takes_one_argument(function) else "two arguments"
    return "one argument"
