"""From a syntax tree to text that the parser reads back, and to LaTeX."""

from __future__ import annotations

from aetcheck.formulas.latex import to_latex
from aetcheck.formulas.syntax import (
    BigOperator,
    Binary,
    Call,
    Compare,
    Condition,
    Constant,
    Name,
    Negate,
    Node,
    Number,
    Piecewise,
)
from aetcheck.formulas.tree import Level, level, signed_terms

__all__ = ["to_latex", "to_text"]


def to_text(node: Node) -> str:
    """The formula in ASCII, with only the brackets that its meaning needs."""
    match node:
        case Number(value):
            return _integer(value.numerator) + ("" if value.denominator == 1 else f"/{_integer(value.denominator)}")
        case Constant(name) | Name(name):
            return name
        case Negate(operand):
            return "-" + _operand(operand, Level.PRODUCT)
        case Binary("+" | "-"):
            (sign, first), *rest = signed_terms(node)
            opening = to_text(first if sign == "+" else Negate(first))
            return opening + "".join(f" {sign} {_operand(term, Level.PRODUCT)}" for sign, term in rest)
        case Binary("^", base, Number(1)):
            return f"{_operand(base, Level.ATOM)}^(1)"  # the parser takes t^1/2 for a slip
        case Binary("^", base, exponent):
            return f"{_operand(base, Level.ATOM)}^{_operand(exponent, Level.ATOM)}"
        case Binary(operator, left, right):
            needed = Level.PRODUCT if operator == "*" else Level.POWER
            return _operand(left, Level.SIGNED) + operator + _operand(right, needed)
        case Call(function, arguments):
            return f"{function}({', '.join(map(to_text, arguments))})"
        case Piecewise(branches):
            return f"Piecewise({', '.join(f'({to_text(v)}, {_condition(c)})' for v, c in branches)})"
        case BigOperator(kind, body, name, low, high):
            return f"{kind}({to_text(body)}, ({name}, {to_text(low)}, {to_text(high)}))"
    raise TypeError(f"not a formula: {node!r}")


def _integer(value: int) -> str:
    """The digits, with a long run of final zeros as a decimal exponent."""
    digits = str(value)
    zeros = len(digits) - len(digits.rstrip("0"))
    return f"{digits[:-zeros]}e{zeros}" if zeros > 20 else digits


def _operand(node: Node, needed: Level) -> str:
    return to_text(node) if level(node) >= needed else f"({to_text(node)})"


def _condition(condition: Condition) -> str:
    if isinstance(condition, Compare):
        return f"{to_text(condition.left)} {condition.operator} {to_text(condition.right)}"
    if not condition.operands:
        return "True" if condition.operator == "and" else "False"
    if len(condition.operands) == 1:
        return _condition(condition.operands[0])
    return (" & " if condition.operator == "and" else " | ").join(f"({_condition(c)})" for c in condition.operands)
