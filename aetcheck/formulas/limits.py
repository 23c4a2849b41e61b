"""The limits on a formula's size, checked without computing any large number.

The estimates here only decide whether to refuse input. No verdict rests on them.
"""

from __future__ import annotations

import decimal
import math
from dataclasses import dataclass, replace
from decimal import Decimal

from aetcheck.errors import InputError
from aetcheck.formulas.syntax import (
    UNARY_FUNCTIONS,
    Binary,
    Call,
    Condition,
    Constant,
    Name,
    Negate,
    Node,
    Number,
    Piecewise,
)
from aetcheck.formulas.tree import children, walk

MAX_LENGTH = 4000
MAX_NAME = 64
MAX_NESTING = 40
MAX_DEPTH = 150
MAX_NODES = 20_000
MAX_TERMS = 100
MAX_SUM_NODES = 2000
MAX_DIGITS = 2000
MAX_EXPONENT = 10_000
MAX_DIGITS_AT_ONE = 4000

TOO_DEEP = f"the formula is nested too deeply (the limits are {MAX_NESTING} brackets and {MAX_DEPTH} operations)"

_ROUGH = decimal.Context(prec=20, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN, traps=[])
_FINE = decimal.Context(prec=MAX_DIGITS + 20, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN, traps=[])
_ARITHMETIC = {"+": _FINE.add, "-": _FINE.subtract, "*": _FINE.multiply, "/": _FINE.divide}
_UNKNOWN = Decimal("NaN")
_HUGE = Decimal(f"1e{MAX_DIGITS}")
_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}
_IN_FLOATS = {name: getattr(math, name) for name in UNARY_FUNCTIONS if hasattr(math, name)}
_SENSITIVE = frozenset({"exp", "sinh", "cosh", "sin", "cos", "tan", "cot", "sec", "csc"})


class LimitError(InputError):
    """A part of a formula is too large."""

    def __init__(self, message: str, node: Node | None = None) -> None:
        super().__init__(message)
        self.node = node


@dataclass(frozen=True)
class _Size:
    """How large a formula is with every name set to 1.

    `digits` is the length of its exact value, and `exp_digits` that of its exponential, since exp(n log b) is b^n.
    `degree` multiplies up nested exponents, and is 0 for a constant.
    """

    value: Decimal
    digits: float = 0.0
    degree: float = 0.0
    exp_digits: float = 0.0

    @property
    def magnitude(self) -> float:
        return 1.0 if self.value.is_nan() else min(max(abs(float(self.value)), 1e-100), 1e100)


def check_limits(node: Node) -> None:
    """Raise `LimitError` if the tree is too deep or too large, or holds a number or power that is."""
    for count, (_, depth) in enumerate(walk(node)):
        if depth > MAX_DEPTH:
            raise LimitError(TOO_DEEP)
        if count >= MAX_NODES:
            raise LimitError(f"the formula has more than {MAX_NODES} parts")
    _size(node)


def _size(node: Node | Condition) -> _Size:
    match node:
        case Number(value):
            digits = math.log10(max(value.numerator, value.denominator))
            _require_digits(digits, 0, node)
            return _Size(_FINE.divide(value.numerator, value.denominator), digits)
        case Constant(name):
            return _Size(Decimal(math.pi if name == "pi" else math.e))
        case Name():
            return _Size(Decimal(1), degree=1)
        case Negate(operand):
            inner = _size(operand)
            return replace(inner, value=inner.value.copy_negate())
        case Binary("^", Constant("e"), argument):
            return _function("exp", _size(argument), node)
        case Binary("^", base, exponent):
            return _power(_size(base), _size(exponent), node)
        case Binary():
            return _arithmetic(_size(node.left), _size(node.right), node)
        case Call(function, (argument,)):
            return _function(function, _size(argument), node)
    parts = [_size(child) for child in children(node)]
    values = [part.value for part in parts if not part.value.is_nan()] if isinstance(node, Call | Piecewise) else []
    if isinstance(node, Call) and values:
        chosen = min(values) if node.function == "min" else max(values)
    else:
        chosen = max(values, key=Decimal.copy_abs, default=_UNKNOWN)
    return _Size(chosen, max((p.digits for p in parts), default=0), max((p.degree for p in parts), default=0))


def _require_digits(digits: float, degree: float, node: Node) -> None:
    if degree and digits > MAX_DIGITS_AT_ONE:
        raise LimitError(f"at 1 this makes a number of more than {MAX_DIGITS_AT_ONE} digits", node)
    if not degree and digits > MAX_DIGITS:
        raise LimitError(f"this makes a number of more than {MAX_DIGITS} digits", node)


def _arithmetic(left: _Size, right: _Size, node: Binary) -> _Size:
    degree = max(left.degree, right.degree)
    value = _ARITHMETIC[node.operator](left.value, right.value)
    if node.operator in "+-":
        return _Size(value, max(left.digits, right.digits), degree, max(left.exp_digits, right.exp_digits))
    if node.operator == "/":
        value = _UNKNOWN if right.value.is_zero() else value
        exp_digits = left.exp_digits / right.magnitude if not right.value.is_zero() else 0
    else:
        exp_digits = max(left.exp_digits * right.magnitude, right.exp_digits * left.magnitude)
    digits = left.digits + right.digits
    _require_digits(digits / 2, 0, node)  # the numerator and the denominator may each take their share
    return _Size(value, digits, degree, exp_digits)


def _power(base: _Size, exponent: _Size, node: Node) -> _Size:
    digits = base.digits * exponent.magnitude
    if exponent.degree:
        degree = max(base.degree, exponent.degree)
    else:
        degree = base.degree and max(1.0, base.degree * exponent.magnitude)
        if max(exponent.magnitude, degree) > MAX_EXPONENT:
            raise LimitError(f"the exponent is too large (the limit is {MAX_EXPONENT}, nested powers multiplied)", node)
    _require_digits(digits, degree, node)
    if base.value.is_zero():
        return _Size(base.value, digits, degree)
    return _Size(_ROUGH.power(_ROUGH.plus(base.value), _ROUGH.plus(exponent.value)), digits, degree)


def _function(function: str, argument: _Size, node: Node) -> _Size:
    x = _ROUGH.plus(argument.value)
    if function in _SENSITIVE and not x.is_nan() and x.copy_abs() > _HUGE:
        raise LimitError(f"the argument of {function} is a number of more than {MAX_DIGITS} digits", node)
    digits = argument.digits if function in ("abs", "sqrt", "cbrt") else 0.0
    if function == "exp":
        digits = argument.exp_digits
        _require_digits(digits, argument.degree, node)
    exp_digits = max(argument.digits, math.log10(2)) if function == "log" else 0.0
    return _Size(_rough_value(function, x), digits, argument.degree, exp_digits)


def _rough_value(function: str, x: Decimal) -> Decimal:
    if function == "abs":
        return x.copy_abs()
    if function in ("sqrt", "cbrt"):
        return _ROUGH.power(x, _ROUGH.divide(1, 2 if function == "sqrt" else 3))
    if function == "exp":
        return _ROUGH.exp(x)
    if function == "log":
        return _UNKNOWN if x.is_zero() else _ROUGH.ln(x)
    try:
        if function in _RECIPROCALS:
            return Decimal(1 / _IN_FLOATS[_RECIPROCALS[function]](float(x)))
        if function[1:] in _RECIPROCALS:
            return Decimal(_IN_FLOATS["a" + _RECIPROCALS[function[1:]]](1 / float(x)))
        return Decimal(_IN_FLOATS[function](float(x)))
    except OverflowError:
        return _ROUGH.exp(x.copy_abs()) if function in ("sinh", "cosh") else Decimal(0)
    except (ValueError, ZeroDivisionError):
        return _UNKNOWN
