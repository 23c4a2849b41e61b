"""Index arithmetic on the columns of a sparse matrix."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

from aetsolver.transformation import Vector

Indices = NDArray[np.intp]


def ranges(starts: Indices, lengths: Indices) -> Indices:
    """The ranges start, ..., start + length - 1, one after another."""
    ends = np.cumsum(lengths)
    return np.arange(ends[-1] if len(ends) else 0) + np.repeat(starts - ends + lengths, lengths)


def outer_products(matrix: csc_array, chosen: NDArray[np.bool_]) -> tuple[Indices, Indices, Vector, Indices]:
    """The upper triangles of a a' for the chosen columns a, whose row indices must be sorted.

    Returns the row, the column and the value of every term, and where each column's terms start. Since
    A D A' = sum d_j a_j a_j', these terms turn its assembly into one sparse product with d.
    """
    counts = np.where(chosen, np.diff(matrix.indptr), 0).astype(np.intp)
    entries = ranges(matrix.indptr[:-1], counts)
    first = np.repeat(matrix.indptr[:-1], counts)
    partners = entries - first + 1
    upper = ranges(first, partners)
    rows = matrix.indices.astype(np.intp)
    values = matrix.data[upper] * np.repeat(matrix.data[entries], partners)
    starts = np.concatenate(([0], np.cumsum(counts * (counts + 1) // 2)))
    return rows[upper], np.repeat(rows[entries], partners), values, starts


class Entries:
    """A matrix as a list of entries, for a few products: SciPy takes longer to transpose a small one than they do."""

    def __init__(self, matrix: csc_array) -> None:
        self._shape, self.values, self.rows = matrix.shape, matrix.data, matrix.indices.astype(np.intp)
        self.columns = np.repeat(np.arange(matrix.shape[1]), np.diff(matrix.indptr))

    def times(self, x: Vector) -> tuple[Vector, Vector]:
        """A x and |A| |x|."""
        return _sums(self.rows, self.values * x[self.columns], self._shape[0])

    def transposed_times(self, y: Vector) -> tuple[Vector, Vector]:
        """A' y and |A'| |y|."""
        return _sums(self.columns, self.values * y[self.rows], self._shape[1])


def _sums(places: Indices, terms: Vector, length: int) -> tuple[Vector, Vector]:
    return np.bincount(places, terms, length).astype(float), np.bincount(places, abs(terms), length).astype(float)
