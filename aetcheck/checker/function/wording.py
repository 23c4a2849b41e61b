"""Constants and places as they stand in a sentence."""

from contextlib import suppress

from flint import arb

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures.balls import ball, precision
from aetcheck.checker.enclosures.constants import has_root
from aetcheck.checker.function.display import tidy_constant
from aetcheck.checker.signs.germs import Germ


def shown(e: Expr, beside: Expr | None = None) -> str:
    """A short exact text, or else enough digits to tell `e` from `beside`."""
    if e.symbols:
        return text(e)
    with suppress(Unproved):
        if not has_root(e) and e.size < 40 and len(short := text(tidy_constant(e))) <= (24 if e.op == "num" else 16):
            return short
    for count in (10, 16, 30, 60):
        if beside is None or beside.symbols or digits(e, count) != digits(beside, count):
            return digits(e, count)
    return f"{shown(beside)} + ({digits(e - beside, 4)})" if beside else digits(e, 10)


def digits(e: Expr, count: int) -> str:
    with precision(1024):
        value = ball(e)
        written = value.str(count, radius=False) if not value.contains(arb(0)) else "0"
    return written.rstrip("0").rstrip(".") if "." in written and "e" not in written else written


def place(germ: Germ) -> str:
    along = " along a sequence" if germ.angle else ""
    if germ.point is None:
        return f"as t → ∞{along}"
    return f"just {'right' if germ.side > 0 else 'left'} of t = {shown(germ.point)}{along}"
