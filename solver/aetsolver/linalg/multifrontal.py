"""The back end for a sparse factor with much fill: Cholesky factorisation on a tree of dense blocks, by LAPACK."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from aetsolver.linalg.columns import Indices
from aetsolver.linalg.dense import triangular_solve
from aetsolver.linalg.fronts import Front
from aetsolver.linalg.normal import NormalMatrix
from aetsolver.transformation import Vector

_STRIP = 64  # columns


@dataclass(frozen=True, slots=True)
class _Block:
    """A front in the final numbering. Its matrix has the rows `own` and then the rows `below`."""

    own: slice
    below: Indices
    entries: Indices  # of the normal matrix
    places: Indices  # of those entries in the front, by columns
    children: list[Indices]  # where the rows below each child lie in the front


class Multifrontal:
    """`fronts` refers to the rows of a normal matrix without a border by their place in `order`."""

    name = "multifrontal Cholesky"

    def __init__(self, normal: NormalMatrix, order: Indices, fronts: list[Front]) -> None:
        self._normal, self.cost = normal, sum(front.cost for front in fronts)
        sequence = np.concatenate([front.columns for front in fronts])
        self._order = order[sequence]
        self._rank, renumbered = np.argsort(self._order), np.argsort(sequence)
        upper = normal.upper
        ends = self._rank[upper.indices], np.repeat(self._rank, np.diff(upper.indptr))
        rows, columns = np.maximum(*ends), np.minimum(*ends)
        by_column = np.argsort(columns, kind="stable")
        starts = np.searchsorted(columns[by_column], np.arange(len(order) + 1))

        self._blocks: list[_Block] = []
        self._factors: list[tuple[Vector, Vector]] = []
        self.size = first = 0
        pending: list[Indices] = []
        for front in fronts:
            k, below = len(front.columns), np.sort(renumbered[front.below])
            members = np.concatenate((np.arange(first, first + k), below))
            entries = by_column[starts[first] : starts[first + k]]
            places = (columns[entries] - first) * len(members) + np.searchsorted(members, rows[entries])
            children = [np.searchsorted(members, pending.pop()) for _ in front.children]
            self._blocks.append(_Block(slice(first, first + k), below, entries, places, children))
            pending.append(below)
            self.size += k * (k + 1) // 2 + k * len(below)
            first += k

    def update(self, d: Vector, regularisation: float) -> bool:
        self._normal.assemble(d, regularisation)
        values = self._normal.upper.data
        self._factors = []
        updates: list[Vector] = []
        for block in self._blocks:
            k = block.own.stop - block.own.start
            size = k + len(block.below)
            flat = np.zeros(size * size)
            flat[block.places] = values[block.entries]
            for rows in block.children:
                _extend_add(flat, size, rows, updates.pop())
            front = flat.reshape(size, size).T
            corner, failure = dpotrf(front[:k, :k], lower=1, clean=0, overwrite_a=1)
            if failure or not np.isfinite(corner.trace()):
                return False
            panel, update = front[k:, :k], front[k:, k:]
            if size > k:
                panel = dtrsm(1.0, corner, panel, side=1, lower=1, trans_a=1)
                update = dsyrk(-1.0, panel, beta=1.0, c=update, lower=1)
            self._factors.append((corner, panel))
            updates.append(update)
        return True

    def solve(self, right: Vector) -> Vector:
        y = right.T[self._order]
        steps = list(zip(self._blocks, self._factors, strict=True))
        for block, (corner, panel) in steps:
            y[block.own] = part = triangular_solve(corner, y[block.own], 0)
            y[block.below] -= panel.dot(part)
        for block, (corner, panel) in reversed(steps):
            y[block.own] = triangular_solve(corner, y[block.own] - panel.T.dot(y.take(block.below, axis=0)), 1)
        return y[self._rank].T


def _extend_add(flat: Vector, size: int, rows: Indices, update: Vector) -> None:
    """Add the lower triangle of a child's update to a front. Strips skip most of the rest, and stay in the cache."""
    starts = rows * size
    for j in range(0, len(rows), _STRIP):
        np.add.at(flat, (starts[j : j + _STRIP, None] + rows[j:]).ravel(), update[j:, j : j + _STRIP].ravel("F"))
