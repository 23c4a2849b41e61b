"""From a SymPy expression to a syntax tree, by walking it. The limits are those of typed formulas."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from typing import Any, Literal

from aetcheck.errors import InputError
from aetcheck.formulas import vocabulary
from aetcheck.formulas.limits import MAX_DEPTH, MAX_DIGITS, MAX_NODES, TOO_DEEP, check_limits
from aetcheck.formulas.names import written_out
from aetcheck.formulas.parser import parse_name
from aetcheck.formulas.syntax import (
    ALWAYS,
    UNARY_FUNCTIONS,
    BigOperator,
    Binary,
    Call,
    Condition,
    Constant,
    Logic,
    Name,
    Negate,
    Node,
    Piecewise,
)
from aetcheck.formulas.tree import ONE, Operator, chain, combine, compare, number, opposite

__all__ = ["from_sympy"]


def from_sympy(expression: Any) -> Node:
    """The tree of a SymPy expression, `Lambda` or `Poly`. A `Float` counts as its shortest decimal."""
    import sympy

    if isinstance(expression, sympy.Lambda):
        expression = expression.expr
    if isinstance(expression, sympy.Poly):
        expression = expression.as_expr()
    if not isinstance(expression, sympy.Expr):
        raise InputError(f"expected a formula as text or as a SymPy expression, not {type(expression).__name__}")
    _check_size(expression)
    _check_symbols(expression)
    node = _value(expression)
    check_limits(node)
    return node


def _check_size(expression: Any) -> None:
    stack, count = [(expression, 1)], 0
    while stack:
        part, depth = stack.pop()
        count += 1
        if depth > MAX_DEPTH:
            raise InputError(TOO_DEEP)
        if count > MAX_NODES:
            raise InputError(f"the formula has more than {MAX_NODES} parts")
        stack.extend((argument, depth + 1) for argument in part.args)


def _check_symbols(expression: Any) -> None:
    import sympy

    names = [_name(symbol) for symbol in expression.atoms(sympy.Symbol)]
    for name in sorted(names):
        if names.count(name) > 1:
            raise InputError(f"the expression has two different SymPy symbols named '{name}'")


def _name(symbol: Any) -> str:
    plain = re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", symbol.name)
    if plain and (vocabulary.is_reserved(symbol.name) or vocabulary.separated(symbol.name)):
        raise InputError(f"the SymPy symbol '{symbol.name}' looks like a constant or a function; rename it")
    return parse_name(symbol.name)


def _value(expression: Any) -> Node:
    import sympy

    if expression.is_Symbol:
        return Name(_name(expression))
    if expression.is_Rational:
        return number(Fraction(int(expression.p), int(expression.q)))
    if expression.is_Float:
        return number(_shortest_decimal(expression))
    if expression is sympy.pi or expression is sympy.E:
        return Constant("pi" if expression is sympy.pi else "e")
    if expression is sympy.GoldenRatio:
        return _value((1 + sympy.sqrt(5)) / 2)
    if expression.is_Add:
        return _sum(expression)
    if expression.is_Mul or expression.is_Pow:
        return _product(expression.args if expression.is_Mul else (expression,))
    if isinstance(expression, sympy.UnevaluatedExpr):
        return _value(expression.args[0])
    if isinstance(expression, sympy.Piecewise):
        return Piecewise(tuple((_value(value), _condition(condition)) for value, condition in expression.args))
    if isinstance(expression, sympy.Integral | sympy.Sum):
        return _big_operator("Sum" if isinstance(expression, sympy.Sum) else "Integral", expression)
    return _call(expression)


def _big_operator(kind: Literal["Integral", "Sum"], expression: Any) -> Node:
    node = _value(expression.function)
    for symbol, *limits in expression.limits:
        if len(limits) != 2:
            raise InputError(
                f"SymPy's {kind} needs two limits, as in {kind}(f, (x, 1, {'3' if kind == 'Sum' else 't'}))"
            )
        node = written_out(BigOperator(kind, node, _name(symbol), *map(_value, limits)))
    return node


def _call(expression: Any) -> Node:
    import sympy

    name = type(expression).__name__
    if type(expression) is getattr(sympy, name, None):  # not a user's own Function("sin")
        if name in ("Min", "Max") or (name.lower() in UNARY_FUNCTIONS and len(expression.args) == 1):
            return Call(name.lower(), tuple(map(_value, expression.args)))
        if name == "log":
            return Binary("/", *(Call("log", (_value(argument),)) for argument in expression.args))
    what = name if expression.args else str(expression)
    raise InputError(f"SymPy's {what} is not supported in a formula")


def _shortest_decimal(value: Any) -> Fraction:
    """The decimal with the fewest digits that rounds to the `Float` at its own precision."""
    from mpmath import libmp

    _, mantissa, exponent, bits = value._mpf_
    if max(abs(exponent + bits), value._prec) * math.log10(2) > MAX_DIGITS:
        raise InputError(f"a number in the expression has more than {MAX_DIGITS} digits")
    for digits in range(1, libmp.repr_dps(value._prec) + 2):
        decimal = Fraction(libmp.to_str(value._mpf_, digits))
        if libmp.from_rational(decimal.numerator, decimal.denominator, value._prec, "n") == value._mpf_:
            break
    return decimal


def _sum(expression: Any) -> Node:
    terms = [_value(term) for term in sorted(expression.args, key=lambda term: bool(term.is_number))]
    lead = next((i for i, term in enumerate(terms) if not isinstance(term, Negate)), 0)
    first = terms.pop(lead)
    return chain(first, [("-", term.operand) if isinstance(term, Negate) else ("+", term) for term in terms])


def _product(factors: tuple[Any, ...]) -> Node:
    """The factors as one fraction, with its sign in front."""
    negative = False
    above: list[Node] = []
    below: list[Node] = []
    for factor in factors:
        if factor.is_Rational:
            negative ^= factor.p < 0
            above += [number(abs(int(factor.p)))] * (abs(factor.p) != 1)
            below += [number(int(factor.q))] * (factor.q != 1)
        elif factor.is_Float:
            negative ^= bool(factor.is_negative)
            above.append(number(abs(_shortest_decimal(factor))))
        elif factor.is_Pow and factor.exp.is_Rational and factor.exp.p < 0:
            below.append(_power(factor.base, -factor.exp))
        else:
            above.append(_power(factor.base, factor.exp) if factor.is_Pow else _value(factor))
    node = Binary("/", _multiplied(above), _multiplied(below)) if below else _multiplied(above)
    return Negate(node) if negative else node


def _multiplied(factors: list[Node]) -> Node:
    rest: list[tuple[Operator, Node]] = [("*", factor) for factor in factors[1:]]
    return chain(factors[0], rest) if factors else ONE


def _power(base: Any, exponent: Any) -> Node:
    if exponent.is_Rational and exponent.p == 1 and exponent.q <= 2:
        return _value(base) if exponent.q == 1 else Call("sqrt", (_value(base),))
    return Binary("^", _value(base), _value(exponent))


def _condition(condition: Any) -> Condition:
    import sympy

    if condition is sympy.true or condition is sympy.false:
        return ALWAYS if condition is sympy.true else Logic("or", ())
    if isinstance(condition, sympy.And | sympy.Or):
        operands = [_condition(operand) for operand in condition.args]
        return combine("and" if isinstance(condition, sympy.And) else "or", operands)
    if isinstance(condition, sympy.Not):
        return opposite(_condition(condition.args[0]))
    if isinstance(condition, sympy.ITE):
        test, yes, no = map(_condition, condition.args)
        return Logic("or", (Logic("and", (test, yes)), Logic("and", (opposite(test), no))))
    if not condition.is_Relational:
        raise InputError(f"SymPy's {type(condition).__name__} is not supported as a condition; use <, <=, > or >=")
    if condition.rel_op in ("<", "<=", ">", ">=") and (condition.gts is sympy.oo or condition.lts is -sympy.oo):
        return ALWAYS
    return compare(condition.rel_op, _value(condition.lhs), _value(condition.rhs))
