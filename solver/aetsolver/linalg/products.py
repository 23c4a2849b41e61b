"""Products with a sparse matrix."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array, csr_array

from aetsolver.transformation import Vector


def multiplier(matrix: csc_array | csr_array) -> Callable[[Vector], Vector]:
    """`matrix @ vector` as a function. On small problems the checks in `@` cost more than the product does."""
    return getattr(matrix, "_matmul_vector", matrix.__matmul__)


class SparseProducts:
    """SciPy multiplies one long vector twice as fast as three short ones, so three meet a block-diagonal matrix."""

    def __init__(self, matrix: csc_array) -> None:
        rows, columns = matrix.tocsr(), matrix.T
        self._rows, self._columns = multiplier(rows), multiplier(columns)
        self._three_rows, self._three_columns = multiplier(_tripled(rows)), multiplier(_tripled(columns))

    def times(self, x: Vector) -> Vector:
        return self._rows(x) if x.ndim == 1 else self._three_rows(x.ravel()).reshape(3, -1)

    def transposed_times(self, y: Vector) -> Vector:
        return self._columns(y) if y.ndim == 1 else self._three_columns(y.ravel()).reshape(3, -1)


def _tripled(matrix: csr_array) -> csr_array:
    (m, n), count = matrix.shape, matrix.nnz
    index = np.int32 if 3 * max(count, m, n) < 2**31 else np.int64
    columns, starts = matrix.indices.astype(index), matrix.indptr.astype(index)
    columns = np.concatenate((columns, columns + n, columns + 2 * n))
    starts = np.concatenate((starts, starts[1:] + count, starts[1:] + 2 * count))
    return csr_array((np.concatenate([matrix.data] * 3), columns, starts), shape=(3 * m, 3 * n))
