"""The last resort for a Newton system that the normal equations cannot solve accurately: sparse LU with pivoting."""

import numpy as np
from scipy.sparse import block_array, csc_array, diags_array

from aetsolver.linalg.interface import Solver
from aetsolver.transformation import Vector

LARGEST_ORDER = 25_000  # Rows and columns together: beyond this, the fill could run away.
_SHIFT = 1e-14  # Keeps dependent rows from making the matrix singular.
_REFINEMENTS = 3


def pivoted_solver(A: csc_array, d: Vector) -> Solver | None:
    """Solves [[-1/D, A'], [A, 0]] (dx, dy) = (f, g); None if that is singular.

    Pivoting avoids forming A D A', which squares the condition number, at several times the cost.
    """
    from scipy.sparse.linalg import splu

    m, n = A.shape
    matrix = block_array([[diags_array(-1 / d), A.T], [A, diags_array(np.full(m, _SHIFT))]], format="csc")
    try:
        factor = splu(matrix, diag_pivot_thresh=0.1)
    except RuntimeError:
        return None

    def solve(f: Vector, g: Vector) -> tuple[Vector, Vector]:
        right = np.concatenate((f, g), axis=-1).T
        solution = factor.solve(right)
        for _ in range(_REFINEMENTS):
            error = right - matrix @ solution
            error[n:] += _SHIFT * solution[n:]
            solution += factor.solve(error)
        return solution[:n].T, solution[n:].T

    return solve
