"""The back end for a sparse factor: QDLDL's LDL' factorisation in the approximate minimum degree order."""

import numpy as np
import qdldl
from scipy.sparse import csc_matrix

from aetsolver.linalg.columns import Indices
from aetsolver.linalg.normal import NormalMatrix
from aetsolver.transformation import Vector


class SparseLDL:
    """Works entry by entry, which is fastest while the columns of the factor are short."""

    name = "sparse LDL"

    def __init__(self, normal: NormalMatrix) -> None:
        self._normal = normal
        self._solver = qdldl.Solver(normal.upper, upper=True)
        heights = np.diff(self.pattern()[0].indptr).astype(float)
        self.size = int(heights.sum()) + len(heights)
        self.cost = 0.5 * float(heights.dot(heights)) + 15 * self.size + 20_000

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
        pivots = self._solver.factors()[1]  # QDLDL stops at a zero pivot without a word, and keeps the old factor.
        return bool(pivots.all() and np.isfinite(pivots).all())

    def solve(self, right: Vector) -> Vector:
        solve, normal = self._solver.solve, self._normal
        if not normal.border:
            return np.array([solve(row) for row in right])
        right = np.concatenate((right, np.zeros((len(right), normal.border))), axis=1)
        return np.array([solve(row)[: normal.rows] for row in right])
