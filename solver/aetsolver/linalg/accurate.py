"""Sums of products in twice the working precision, so that large terms that cancel cannot hide a small result."""

from typing import NamedTuple

import numpy as np

from aetsolver.linalg.columns import Indices
from aetsolver.transformation import Vector

_SPLITTER = 2.0**27 + 1


class Sums(NamedTuple):
    """Each sum is `high + low`, to about 1e-30 of `terms`, which is the sum of its absolute terms."""

    high: Vector
    low: Vector
    terms: Vector

    def minus(self, values: Vector | float) -> Vector:
        """The sums less `values`, rounded after the subtraction."""
        return (self.high - values) + self.low


def sums_of_products(places: Indices, a: Vector, b: Vector, length: int) -> Sums:
    """The sum of a * b for each place, by Dekker's product and the extraction of Rump, Ogita and Oishi."""
    products = a * b
    (a1, a2), (b1, b2) = _halves(a), _halves(b)
    errors = a2 * b2 - (((products - a1 * b1) - a2 * b1) - a1 * b2)
    terms = np.bincount(places, np.abs(products), length).astype(float)
    grid = np.ldexp(2.0, np.frexp(terms)[1])[places]
    coarse = (grid + products) - grid  # These are multiples of one power of 2, so they add up without rounding.
    high, low = (np.bincount(places, part, length).astype(float) for part in (coarse, (products - coarse) + errors))
    return Sums(high, low, terms)


def dot(a: Vector, b: Vector, constant: float = 0.0) -> float:
    """a'b + constant."""
    return float(sums_of_products(np.zeros(len(a), dtype=np.intp), a, b, 1).minus(-constant)[0])


def _halves(values: Vector) -> tuple[Vector, Vector]:
    stretched = _SPLITTER * values
    high = stretched - (stretched - values)
    return high, values - high
