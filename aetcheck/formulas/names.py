"""The names in a formula: finding them and replacing them, which also writes out the sums whose limits are known."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from fractions import Fraction
from itertools import count

from aetcheck.errors import InputError
from aetcheck.formulas.limits import MAX_SUM_NODES, MAX_TERMS
from aetcheck.formulas.syntax import (
    BigOperator,
    Binary,
    Call,
    Compare,
    Condition,
    Logic,
    Name,
    Negate,
    Node,
    Number,
    Piecewise,
)
from aetcheck.formulas.tree import ZERO, chain, children, number, walk

__all__ = ["free_names", "substitute", "written_out"]

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def free_names(node: Node | Condition) -> frozenset[str]:
    """The variable and the parameters, including those that occur only in a condition."""
    names, pending = set[str](), [node]
    for part in pending:
        if isinstance(part, Name):
            names.add(part.name)
        elif isinstance(part, BigOperator):
            names |= free_names(part.body) - {part.name}
            pending += (part.low, part.high)
        else:
            pending += children(part)
    return frozenset(names)


def substitute(node: Node, values: Mapping[str, Node]) -> Node:
    """The formula with the names replaced, all at once. Pass the result to `check_limits` if users gave the values."""
    match node:
        case Name(name):
            return values.get(name, node)
        case Negate(operand):
            return Negate(substitute(operand, values))
        case Binary(sign, left, right):
            return Binary(sign, substitute(left, values), substitute(right, values))
        case Call(function, arguments):
            return Call(function, tuple(substitute(argument, values) for argument in arguments))
        case Piecewise(branches):
            return Piecewise(tuple((substitute(v, values), _in_condition(c, values)) for v, c in branches))
        case BigOperator(kind, body, name, low, high):
            low, high = substitute(low, values), substitute(high, values)
            inner = {other: values.get(other, Name(other)) for other in free_names(body) - {name}}
            taken = frozenset[str]().union(*map(free_names, (low, high, *inner.values())))
            own = next(x for i in count() for x in ([f"s_{i}"] if i else [name, "x", "s"]) if x not in taken)
            return written_out(BigOperator(kind, substitute(body, {**inner, name: Name(own)}), own, low, high))
    return node


def _in_condition(condition: Condition, values: Mapping[str, Node]) -> Condition:
    if isinstance(condition, Compare):
        return Compare(condition.operator, substitute(condition.left, values), substitute(condition.right, values))
    return Logic(condition.operator, tuple(_in_condition(operand, values) for operand in condition.operands))


def written_out(node: BigOperator) -> Node:
    """A sum term by term, if its limits hold no name. Anything else stays as it is."""
    if node.kind != "Sum" or free_names(node.low) or free_names(node.high):
        return node
    low, high = _rational(node.low), _rational(node.high)
    if low is None or high is None or low.denominator != 1 or high.denominator != 1:
        raise InputError("the limits of a sum must be whole numbers")
    if high < low - 1:
        raise InputError("the upper limit of a sum is below its lower limit")
    terms, size = list[Node](), 0
    for index in range(int(low), int(high) + 1):
        terms.append(substitute(node.body, {node.name: number(index)}))
        size += sum(1 for _ in walk(terms[-1]))
        if len(terms) > MAX_TERMS or size > MAX_SUM_NODES:
            raise InputError(f"a sum is too long (the limits are {MAX_TERMS} terms and {MAX_SUM_NODES} parts)")
    return chain(terms[0], [("+", term) for term in terms[1:]]) if terms else ZERO


def _rational(node: Node) -> Fraction | None:
    match node:
        case Number(value):
            return value
        case Negate(operand):
            return _rational(Binary("-", ZERO, operand))
        case Binary(sign, left, right) if sign in _ARITHMETIC:
            a, b = _rational(left), _rational(right)
            return None if a is None or b is None or (sign == "/" and not b) else _ARITHMETIC[sign](a, b)
    return None
