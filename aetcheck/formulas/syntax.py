"""The syntax tree of a formula: what was typed, with nothing simplified."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

UNARY_FUNCTIONS = frozenset(
    {"sqrt", "cbrt", "exp", "log", "abs", "erf", "erfc"}
    | {
        prefix + name + suffix
        for prefix in ("", "a")
        for name in ("sin", "cos", "tan", "cot", "sec", "csc")
        for suffix in ("", "h")
    }
)


@dataclass(frozen=True)
class Number:
    """An exact non-negative rational."""

    value: Fraction


@dataclass(frozen=True)
class Constant:
    name: Literal["pi", "e"]


@dataclass(frozen=True)
class Name:
    """The variable or a parameter."""

    name: str


@dataclass(frozen=True)
class Negate:
    operand: Node


@dataclass(frozen=True)
class Binary:
    operator: Literal["+", "-", "*", "/", "^"]
    left: Node
    right: Node


@dataclass(frozen=True)
class Call:
    """One of `UNARY_FUNCTIONS` with one argument, or "min" or "max" with two or more."""

    function: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Compare:
    operator: Literal["<", "<=", ">", ">="]
    left: Node
    right: Node


@dataclass(frozen=True)
class Logic:
    """A conjunction or disjunction. The empty "and" is true, the empty "or" false."""

    operator: Literal["and", "or"]
    operands: tuple[Condition, ...]


@dataclass(frozen=True)
class Piecewise:
    """The value of the first branch whose condition holds; undefined where none does."""

    branches: tuple[tuple[Node, Condition], ...]


@dataclass(frozen=True)
class BigOperator:
    """The integral or the sum of `body` as `name` runs from `low` to `high`. That name means nothing outside `body`."""

    kind: Literal["Integral", "Sum"]
    body: Node
    name: str
    low: Node
    high: Node


Node = Number | Constant | Name | Negate | Binary | Call | Piecewise | BigOperator
Condition = Compare | Logic

ALWAYS = Logic("and", ())
