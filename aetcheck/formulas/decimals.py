"""Decimals for print, rounded so that a bound stays a bound."""

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal, Inexact

_MODES = {1: ROUND_CEILING, -1: ROUND_FLOOR, 0: ROUND_HALF_EVEN}


def decimal(x: float, direction: int, digits: int) -> str:
    """`x` to so many significant digits: up for `direction` 1, down for -1, to the nearest for 0."""
    value = Context(prec=digits, rounding=_MODES[direction]).normalize(Decimal(x))
    return f"{value:f}" if -6 <= value.adjusted() < 12 else f"{value:e}"


def terminating(exact: str) -> str | None:
    """A fraction as a decimal, if at most 20 digits give it exactly."""
    if not re.fullmatch(r"-?[0-9]{1,20}/[1-9][0-9]{0,20}", exact):
        return None
    context = Context(prec=20)
    value = context.divide(*map(Decimal, exact.split("/")))
    return None if context.flags[Inexact] else f"{value:f}"


def readable(exact: str) -> str:
    """An exact number, as a decimal if that is exact and the fraction is long."""
    return (len(exact) > 5 and terminating(exact)) or exact
