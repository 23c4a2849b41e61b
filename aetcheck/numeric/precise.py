"""p from Arb, for the places at which floating point overflows or cancels."""

from contextlib import suppress
from math import nan

import numpy as np
from flint import arb

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures.balls import PRECISION, ball, precision, taylor
from aetcheck.numeric.compiled import Vector

_BITS = (PRECISION, 1024, 8192)
_TERMS = 14
_CELLS_PER_OCTAVE = 16
_TOLERANCE = 2e-14


def exact(p: Expr, t: float) -> float:
    """p(t), correct to the last place; NaN where it has no value."""
    for bits in _BITS:
        with suppress(Unproved), precision(bits):
            value = ball(p, {"t": arb(t)})
            if value.rel_accuracy_bits() >= 53 or value.abs_upper() < 1e-300:
                return float(value.mid())
    return nan


def series(p: Expr, centre: float) -> Vector:
    """The first Taylor coefficients of p; none if it has no such expansion."""
    for bits in _BITS:
        with suppress(Unproved), precision(bits):
            terms = taylor(p, arb(centre), _TERMS, {})
            if max(float(a.rad()) for a in terms) <= 1e-25 * max(abs(float(a.mid())) for a in terms):
                return np.array([float(a.mid()) if not a.contains(0) else 0.0 for a in terms])
    return np.empty(0)


class Patches:
    """p by a Taylor polynomial on each short cell of t > 0, made when it is first needed.

    A polynomial that differs from Arb at an end of its cell is not used: there, each point goes to Arb.
    """

    def __init__(self, p: Expr) -> None:
        self._p = p
        self._polynomials: dict[float, Vector] = {}

    def __call__(self, t: Vector) -> Vector:
        values, cells = np.empty_like(t), np.rint(np.log2(t) * _CELLS_PER_OCTAVE)
        for cell in np.unique(cells):
            chosen, centre = cells == cell, np.exp2(cell / _CELLS_PER_OCTAVE)
            if cell not in self._polynomials:
                self._polynomials[cell] = self._polynomial(centre)
            if (polynomial := self._polynomials[cell]).size:
                values[chosen] = np.polyval(polynomial, t[chosen] - centre)
            else:
                values[chosen] = [exact(self._p, x) for x in t[chosen]]
        return values

    def _polynomial(self, centre: float) -> Vector:
        polynomial = series(self._p, centre)[::-1]
        ends = centre * np.exp2(np.array([-0.5, 0.5]) / _CELLS_PER_OCTAVE)
        wanted = np.array([exact(self._p, end) for end in ends])
        fits = np.abs(np.polyval(polynomial, ends - centre) - wanted) <= _TOLERANCE * np.abs(wanted)
        return polynomial if fits.all() else np.empty(0)
