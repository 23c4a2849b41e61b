"""The back end for a sparse factor: QDLDL's LDL' factorisation in the approximate minimum degree order."""

import numpy as np
import qdldl
from scipy.sparse import csc_matrix

from aetsolver.linalg.columns import Indices
from aetsolver.linalg.normal import NormalMatrix
from aetsolver.transformation import Vector


def sparse_cost(lower: csc_matrix) -> float:
    """The `cost` of a factor with this pattern below its diagonal."""
    heights = np.diff(lower.indptr).astype(float)
    return 0.5 * float(heights.dot(heights)) + 15 * (lower.nnz + len(heights)) + 20_000


class SparseLDL:
    """Works entry by entry, which is fastest while the columns of the factor are short."""

    name = "sparse LDL"

    def __init__(self, normal: NormalMatrix) -> None:
        self._normal = normal
        self._solver = qdldl.Solver(normal.upper, upper=True)
        lower, order = self.pattern()
        self._last, self._probe, self._inverse_pivot = order[-1], np.zeros(len(order)), 0.0
        self._probe[self._last] = 1.0
        self._finished()
        self.size, self.cost = lower.nnz + len(order), sparse_cost(lower)

    def pattern(self) -> tuple[csc_matrix, Indices]:
        """The factor below its diagonal, and the rows in the order of their elimination."""
        lower, _, order = self._solver.factors()
        return lower, order

    def update(self, d: Vector, regularisation: float) -> bool:
        self._normal.assemble(d, regularisation)
        try:
            self._solver.update(self._normal.upper, upper=True)
        except (RuntimeError, ValueError):
            return False
        if self._finished() and np.isfinite(self._normal.upper.data.sum()):
            return True
        pivots = self._solver.factors()[1]
        return bool(pivots.all() and np.isfinite(pivots).all())

    def solve(self, right: Vector) -> Vector:
        if right.ndim == 2:
            return np.array([self.solve(row) for row in right])
        if not self._normal.border:
            return self._solver.solve(right)
        return self._solver.solve(np.concatenate((right, np.zeros(self._normal.border))))[: len(right)]

    def _finished(self) -> bool:
        """Whether the last pivot is a new number. A solve shows that, and costs less than a copy of the factor.

        QDLDL stops at a zero pivot without a word, and keeps the rest of the old factor.
        """
        old, self._inverse_pivot = self._inverse_pivot, self._solver.solve(self._probe).item(self._last)
        return self._inverse_pivot != old and 0 < abs(self._inverse_pivot) < np.inf
