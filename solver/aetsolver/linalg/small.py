"""The back end for tiny problems. It needs only NumPy, so a confirmation run does not pay for importing SciPy."""

import numpy as np

from aetsolver.linalg.interface import SMALLEST_PIVOT
from aetsolver.transformation import Vector


class DenseProducts:
    """Products with a matrix that is stored in full."""

    def __init__(self, matrix: Vector) -> None:
        self._matrix = matrix

    def times(self, x: Vector) -> Vector:
        return x.dot(self._matrix.T)

    def transposed_times(self, y: Vector) -> Vector:
        return y.dot(self._matrix)


class InverseFactor:
    """The explicit inverse of A D A'. Refinement makes up for what that loses in accuracy."""

    name = "inverse"

    def __init__(self, matrix: Vector) -> None:
        self._matrix = matrix
        self._inverse = np.eye(len(matrix))
        self.size, self.cost = self._inverse.size, float(len(matrix) ** 3)

    def update(self, d: Vector, regularisation: float) -> bool:
        normal = (self._matrix * d).dot(self._matrix.T)
        diagonal = normal.reshape(-1)[:: len(normal) + 1]
        diagonal += regularisation * diagonal + SMALLEST_PIVOT
        try:
            self._inverse = np.linalg.inv(normal)
        except np.linalg.LinAlgError:
            return False
        return bool(np.isfinite(normal.trace() + self._inverse.sum()))

    def solve(self, right: Vector) -> Vector:
        return right.dot(self._inverse.T)
