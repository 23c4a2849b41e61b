"""What the iteration asks of linear algebra. Every array of vectors holds one vector in each row."""

from collections.abc import Callable
from typing import Protocol

from aetsolver.transformation import Vector

Solver = Callable[[Vector, Vector], tuple[Vector, Vector]]  # dx and dy for f and g, as in `newton`


class Products(Protocol):
    """Products with a fixed matrix A."""

    def times(self, x: Vector) -> Vector:
        """A x for a vector x, or for each of the three rows of x."""

    def transposed_times(self, y: Vector) -> Vector:
        """A' y for a vector y, or for each of the three rows of y."""


class Factorisation(Protocol):
    """A factor of A D A'. Creating it does the symbolic work, once for each problem."""

    name: str
    size: int  # The number of entries in the factor.
    cost: float  # Of an iteration without corrections: its operations, each weighted by its rough nanoseconds.

    def update(self, d: Vector, regularisation: float) -> bool:
        """Factorise A diag(d) A' with its diagonal multiplied by 1 + regularisation. False if that broke down."""

    def solve(self, right: Vector) -> Vector:
        """The solution for a vector, or for each row of `right`."""


# Added to every diagonal entry, so that an empty row has a pivot.
SMALLEST_PIVOT = 1e-30
