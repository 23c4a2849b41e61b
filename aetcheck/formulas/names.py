"""The names in a formula: finding them and replacing them."""

from __future__ import annotations

from collections.abc import Mapping

from aetcheck.formulas.syntax import Binary, Call, Compare, Condition, Logic, Name, Negate, Node, Piecewise
from aetcheck.formulas.tree import walk

__all__ = ["free_names", "substitute"]


def free_names(node: Node | Condition) -> frozenset[str]:
    """The variable and the parameters, including those that occur only in a condition."""
    return frozenset(part.name for part, _ in walk(node) if isinstance(part, Name))


def substitute(node: Node, values: Mapping[str, Node]) -> Node:
    """The formula with the names replaced, all at once. Pass the result to `check_limits` if users gave the values."""
    match node:
        case Name(name):
            return values.get(name, node)
        case Negate(operand):
            return Negate(substitute(operand, values))
        case Binary(operator, left, right):
            return Binary(operator, substitute(left, values), substitute(right, values))
        case Call(function, arguments):
            return Call(function, tuple(substitute(argument, values) for argument in arguments))
        case Piecewise(branches):
            return Piecewise(tuple((substitute(v, values), _in_condition(c, values)) for v, c in branches))
    return node


def _in_condition(condition: Condition, values: Mapping[str, Node]) -> Condition:
    if isinstance(condition, Compare):
        return Compare(condition.operator, substitute(condition.left, values), substitute(condition.right, values))
    return Logic(condition.operator, tuple(_in_condition(operand, values) for operand in condition.operands))
