"""Products with a sparse matrix."""

from collections.abc import Callable

import numpy as np
import scipy.sparse
from scipy.sparse import csc_array, csr_array

from aetsolver.transformation import Vector


def multiplier(matrix: csc_array | csr_array, copies: int = 1) -> Callable[[Vector], Vector]:
    """`matrix @ vector` as a function, with that many copies of the matrix along the diagonal.

    On small problems the checks in `@` cost more than the product does, so it calls SciPy's kernel where it finds it.
    """
    (m, n), kind = matrix.shape, type(matrix)
    values, places, starts = matrix.data, matrix.indices, matrix.indptr
    if copies > 1:
        index = np.int32 if copies * max(len(values), m, n) < 2**31 else np.int64
        shifts = np.arange(copies, dtype=index)[:, None]
        places = (places.astype(index) + shifts * (n if kind is csr_array else m)).ravel()
        starts = np.concatenate((np.zeros(1, index), (starts[1:].astype(index) + shifts * len(values)).ravel()))
        values, m, n = np.concatenate([values] * copies), copies * m, copies * n
    kernel = getattr(getattr(scipy.sparse, "_sparsetools", None), f"{matrix.format}_matvec", None)
    if kernel is None:
        return kind((values, places, starts), shape=(m, n)).__matmul__

    def multiply(vector: Vector) -> Vector:
        assert len(vector) == n  # The kernel would read past its end.
        product = np.zeros(m)
        kernel(m, n, starts, places, values, vector, product)
        return product

    return multiply


class SparseProducts:
    """One long product takes less time than three short ones, so three vectors meet a block-diagonal matrix."""

    def __init__(self, matrix: csc_array) -> None:
        rows, columns = matrix.tocsr(), matrix.T
        self._rows, self._columns = multiplier(rows), multiplier(columns)
        self._three_rows, self._three_columns = multiplier(rows, 3), multiplier(columns, 3)

    def times(self, x: Vector) -> Vector:
        return self._rows(x) if x.ndim == 1 else self._three_rows(x.ravel()).reshape(3, -1)

    def transposed_times(self, y: Vector) -> Vector:
        return self._columns(y) if y.ndim == 1 else self._three_columns(y.ravel()).reshape(3, -1)
