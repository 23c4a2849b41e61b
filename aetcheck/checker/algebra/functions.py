"""The transcendental functions besides exp and log, with their symmetries and exact special values."""

from flint import fmpq

from aetcheck.checker.algebra.expr import HALF, ONE, PI, ZERO, Expr, bare, log, node, num, sqrt

_SINES = {
    fmpq(0): ZERO,
    fmpq(1, 6): HALF,
    fmpq(1, 4): sqrt(num(2)) / 2,
    fmpq(1, 3): sqrt(num(3)) / 2,
    fmpq(1, 2): ONE,
}
_SPECIAL = {
    "asin": {value: num(turn) * PI for turn, value in _SINES.items()},
    "atan": {ZERO: ZERO, ONE: PI / 4, sqrt(num(3)): PI / 3, 1 / sqrt(num(3)): PI / 6},
    "erf": {ZERO: ZERO},
}


def _looks_negative(x: Expr) -> bool:
    """True for exactly one of x and -x, unless x is zero."""
    if x is ZERO:
        return False
    first = min(x.terms, key=lambda term: ("t" not in term.symbols, bare(term) is PI, bare(term).order))
    return bool(first.coefficient < 0)


def sin(x: Expr) -> Expr:
    return _wave(x, 0)


def cos(x: Expr) -> Expr:
    return _wave(x, 1)


def _wave(x: Expr, quarters: int) -> Expr:
    """sin(x + quarters * pi/2)."""
    if _looks_negative(x):
        return _wave(-x, 2 - quarters)
    turn = next((term.coefficient for term in x.terms if bare(term) is PI), fmpq(0))
    shift = int((2 * turn).floor())
    turn -= fmpq(shift, 2)
    x, quarters = x - shift * PI / 2, (quarters + shift) % 4
    if x is num(turn) * PI and turn in _SINES:
        value = _SINES[fmpq(1, 2) - turn if quarters % 2 else turn]
    else:
        value = node("cos" if quarters % 2 else "sin", None, (x,))
    return -value if quarters >= 2 else value


def call(name: str, x: Expr) -> Expr:
    """The function "log", "sin", "cos", "asin", "atan" or "erf" at x."""
    if name not in _SPECIAL:
        return log(x) if name == "log" else {"sin": sin, "cos": cos}[name](x)
    if _looks_negative(x):
        return -call(name, -x)
    return _SPECIAL[name].get(x) or node(name, None, (x,), x.positive)
