"""Building and walking syntax trees."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import IntEnum
from fractions import Fraction
from typing import Literal

from aetcheck.formulas.syntax import (
    ALWAYS,
    BigOperator,
    Binary,
    Call,
    Compare,
    Condition,
    Logic,
    Negate,
    Node,
    Number,
    Piecewise,
)

Operator = Literal["+", "-", "*", "/", "^"]
Relation = Literal["<", "<=", ">", ">="]

ZERO = Number(Fraction(0))
ONE = Number(Fraction(1))

_LONGEST_CHAIN = 12
_OPPOSITE: dict[Relation, Relation] = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


def number(value: Fraction | int) -> Node:
    """The node of a rational of either sign."""
    return Negate(Number(Fraction(-value))) if value < 0 else Number(Fraction(value))


def chain(first: Node, rest: Sequence[tuple[Operator, Node]]) -> Node:
    """A sum or a product, read from the left. A long one is split in halves, which keeps the tree shallow."""
    if len(rest) <= _LONGEST_CHAIN:
        for operator, operand in rest:
            first = Binary(operator, first, operand)
        return first
    middle = len(rest) // 2
    operator, operand = rest[middle]
    if operator == "-":
        operand = Negate(operand)
    elif operator == "/":
        operand = Binary("/", ONE, operand)
    joint: Operator = "+" if operator in "+-" else "*"
    return Binary(joint, chain(first, rest[:middle]), chain(operand, rest[middle + 1 :]))


def root(radicand: Node, index: Node) -> Node:
    """The root sign with an index."""
    if isinstance(index, Number) and index.value in (2, 3):
        return Call("sqrt" if index.value == 2 else "cbrt", (radicand,))
    return Binary("^", radicand, Binary("/", ONE, index))


def combine(operator: Literal["and", "or"], operands: Sequence[Condition]) -> Condition:
    return operands[0] if len(operands) == 1 else Logic(operator, tuple(operands))


def compare(relation: str, left: Node, right: Node) -> Condition:
    """A comparison; "==" and "!=" become two inequalities."""
    if relation == "==":
        return Logic("and", (Compare("<=", left, right), Compare(">=", left, right)))
    if relation == "!=":
        return Logic("or", (Compare("<", left, right), Compare(">", left, right)))
    return Compare(next(known for known in _OPPOSITE if known == relation), left, right)


def opposite(condition: Condition) -> Condition:
    if isinstance(condition, Compare):
        return Compare(_OPPOSITE[condition.operator], condition.left, condition.right)
    return Logic("or" if condition.operator == "and" else "and", tuple(map(opposite, condition.operands)))


def children(node: Node | Condition) -> tuple[Node | Condition, ...]:
    match node:
        case Negate(operand):
            return (operand,)
        case Binary(_, left, right) | Compare(_, left, right):
            return (left, right)
        case Call(_, arguments):
            return arguments
        case Logic(_, operands):
            return operands
        case Piecewise(branches):
            return tuple(part for branch in branches for part in branch)
        case BigOperator(_, body, _, low, high):
            return (body, low, high)
    return ()


def walk(node: Node | Condition) -> Iterator[tuple[Node | Condition, int]]:
    """Every node with its depth, without recursion."""
    stack = [(node, 1)]
    while stack:
        current, depth = stack.pop()
        yield current, depth
        stack.extend((child, depth + 1) for child in children(current))


def has_branches(node: Node) -> bool:
    """Whether the formula may switch from one smooth expression to another."""
    return any(
        isinstance(part, Piecewise) or (isinstance(part, Call) and part.function in ("abs", "min", "max", "cbrt"))
        for part, _ in walk(node)
    )


def branches_of(node: Node) -> tuple[tuple[Node, Condition], ...]:
    """The branches of a piecewise formula; any other formula is its own only branch."""
    return node.branches if isinstance(node, Piecewise) else ((node, ALWAYS),)


class Level(IntEnum):
    """How tightly a printed formula holds together. SIGNED is a product that starts with a minus sign."""

    SUM = 0
    SIGNED = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


def level(node: Node) -> Level:
    match node:
        case Binary("+" | "-"):
            return Level.SUM
        case Negate():
            return Level.SIGNED
        case Binary("*" | "/", left):
            return Level.SIGNED if level(left) == Level.SIGNED else Level.PRODUCT
        case Binary():
            return Level.POWER
        case Number(value) if value.denominator != 1:
            return Level.PRODUCT
    return Level.ATOM


def signed_terms(node: Node) -> list[tuple[str, Node]]:
    """The terms of a sum with their signs, so that a + (-b*c + d) can print as a - b*c + d."""
    match node:
        case Binary("+", left, right):
            return signed_terms(left) + signed_terms(right)
        case Binary("-", left, right):
            return [*signed_terms(left), ("-", right)]
    return [("-", _without_sign(node))] if level(node) == Level.SIGNED else [("+", node)]


def _without_sign(node: Node) -> Node:
    if isinstance(node, Binary):
        return Binary(node.operator, _without_sign(node.left), node.right)
    assert isinstance(node, Negate)
    return node.operand
