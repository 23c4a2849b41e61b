"""The self-dual embedding of min c'x, Ax = b, x >= 0, x_U <= u, where U is the first len(u) variables.

Its complementary pairs are X = (x, w, h) and S = (s, z, k), where w and z belong to the upper bounds, h is the
homogenising variable and k its partner. The solution of the LP is (x, y, s, z) / h. The start has XS = e; rescaling
each pair, which the method does not notice, makes that X = S = e. The residuals

    r_p = b h - A x,    r_d = c h - A'y - s + z,    r_g = k + c'x - b'y + u'z

are the embedding's artificial column times its variable, which equals mu. So a direction whose complementarity
equations have the right side r removes the share eta = -sum(r) / (n mu) of each, and then dX.dS = 0. Computing them
afresh keeps rounding errors from adding up. x_U + w = u h holds from the start, and needs no rows.

To keep large numbers from cancelling, we write a direction as t (X, y, S) + a remainder with dh = 0. The remainder
solves the LP's own Newton system with eta + t in place of eta and r - 2t XS in place of r, and the equation for r_g
becomes t n mu = r_d'dx - r_p'dy. That takes three solves with one factor: for -t, for p- and for p+.
"""

from typing import Any, NamedTuple

import numpy as np

from aetsolver.corrections import Solve, affordable
from aetsolver.extremes import largest_size
from aetsolver.linalg.newton import NewtonSystem
from aetsolver.neighbourhood import Point
from aetsolver.transformation import Vector

_EXACT, _ENOUGH = 1e-7, 1e-2  # The error that A dx may have, as a share of r_p.
_RESOLUTION = 1e-15
_NEGLIGIBLE, _MOST_DAMPING = 1e-11, 1e-4
_DUAL_SHARE = 0.1


class Iterate(NamedTuple):
    """A point of the embedding, its residuals, and the step lengths and solves that led to it."""

    point: Point
    y: Vector
    h: float
    k: float
    primal: Vector
    dual: Vector
    alpha1: float
    alpha2: float
    solves: int


class Directions(NamedTuple):
    """`x` and `s` have three rows: the point, the direction of p- and the direction of p+."""

    x: Vector
    s: Vector
    y: Vector
    t: list[float]  # of each direction, with the corrections after those two
    remainders: list[Vector]  # dy of the solve for -t, and of each direction
    correction: Solve

    def y_at(self, *lengths: float) -> Vector:
        """y after a step with these lengths along the directions."""
        t = sum(length * share for length, share in zip(lengths, self.t, strict=True))
        return np.array((-t, *lengths)).dot(np.array(self.remainders)) + (1 + t) * self.y


class Embedding:
    """The embedding of one LP, whose matrix is in `system`. `n` is the number of complementary pairs.

    `harmless` is a violation of Ax = b that is too small to matter in the solution.
    """

    def __init__(self, system: NewtonSystem, b: Vector, c: Vector, u: Vector, harmless: float = 0.0) -> None:
        self.system, self._harmless = system, harmless
        self.b, self.c, self.u = b, c, u
        self.n = len(c) + len(u) + 1
        self._movement = 1.0  # The largest entry of the last remainder, once damping matters.
        # Work space. The rows of `_sides` are those of the three solves over X, and then r_d.
        self._sides, self._spanning = np.zeros((4, self.n)), np.zeros((4, self.n))
        self._to_f = np.column_stack((-np.eye(3), (-1.0, 0.0, 0.0)))
        self._to_x = np.diag((0.0, 1.0, 1.0, 0.0))[:3]
        self._to_x[0, 3] = 1.0

    @property
    def corrections(self) -> int:
        """The most that a corrected step makes. Each takes a solve, and some 40 passes over a vector."""
        factor = self.system.factor
        return affordable(factor.cost, factor.size + 30 * self.n + 30_000)

    def start(self) -> tuple[Vector, Vector, Vector]:
        """X, y and S with XS = e: x = e, except that x stays in the lower half of a box."""
        x = np.ones(len(self.c))
        boxed = x[: len(self.u)]
        np.minimum(boxed, self.u / 2, out=boxed)
        pairs = np.concatenate((x, self.u - boxed, [1.0]))
        return pairs, np.zeros(len(self.b)), 1 / pairs

    def iterate(self, point: Point, y: Vector, *step: Any) -> Iterate:
        """The point with its residuals."""
        A, columns, h = self.system.products, len(self.c), point.x.item(-1)
        primal = self.b * h - A.times(point.x[:columns])
        dual = self.c * h - A.transposed_times(y) - point.s[:columns]
        if len(self.u):
            dual[: len(self.u)] += point.s[columns:-1]
        return Iterate(point, y, h, point.s.item(-1), primal, dual, *step)

    def scaled_iterate(self, last: Iterate, point: Point, y: Vector, *step: Any) -> Iterate:
        """The point with the residuals that it has in exact arithmetic, which costs no product with A."""
        h, k, ratio = point.x.item(-1), point.s.item(-1), point.mu / last.point.mu
        return Iterate(point, y, h, k, last.primal * ratio, last.dual * ratio, *step)

    def directions(self, at: Iterate, sides: Vector, exact: bool) -> Directions:
        """The directions for both rows of `sides`. Unless `exact`, they are only as accurate as progress needs."""
        point, columns, boxed = at.point, len(self.c), len(self.u)
        total = self.n * point.mu
        weights = point.s / point.x
        scaled, to_f = self._sides, self._to_f
        np.add(point.s, point.s, scaled[0])
        np.divide(sides, point.x, scaled[1:3])
        scaled[3, :columns] = at.dual
        to_f[1:, 3] = scaled[1:3].dot(point.x) / -total

        f = to_f.dot(scaled)
        damping = 0.0 if exact else self._damping(at)
        inverse = weights[:columns] + damping
        if boxed:
            inverse[:boxed] += weights[columns:-1]
            f[:, :boxed] -= f[:, columns:-1]
        g = to_f[:, 3:].dot(at.primal[None])
        allowed = (_EXACT if exact else _ENOUGH) * max(largest_size(at.primal), 1e-4 * point.mu)
        dx, dy = self.system.solve(1 / inverse, f[:, :columns], g, allowed, self._harmless * at.h)
        if damping:
            self._movement = largest_size(dx) or 1.0

        own, minus, plus = (dx.dot(at.dual) - dy.dot(at.primal)).tolist()
        pivot = max(total + own, at.h * at.k)  # In exact arithmetic the first is never the smaller.
        t, remainders = [minus / pivot, plus / pivot], list(dy)
        spanning, to_x = self._spanning, self._to_x
        spanning[:3, :columns], spanning[3] = dx, point.x
        if boxed:
            spanning[:3, columns:-1] = -dx[:, :boxed]
        to_x[1, 0], to_x[2, 0], to_x[1, 3], to_x[2, 3] = -t[0], -t[1], t[0], t[1]
        x = to_x.dot(spanning)
        s = scaled[:3] - weights * x
        s[0] = point.s
        along_t = point.x - spanning[0]

        def correction(right: Vector) -> tuple[Vector, Vector] | None:
            """One more direction, by the same steps for a single right side."""
            scaled = right / point.x
            eta = float(scaled.dot(point.x)) / -total
            f = eta * at.dual - scaled[:columns]
            if boxed:
                f[:boxed] += scaled[columns:-1]
            if (found := self.system.solve_again(f, eta * at.primal)) is None:
                return None
            dx, dy = found
            t.append(float(dx.dot(at.dual) - dy.dot(at.primal)) / pivot)
            remainders.append(dy)
            x = t[-1] * along_t
            x[:columns] += dx
            if boxed:
                x[columns:-1] -= dx[:boxed]
            return x, scaled - weights * x

        return Directions(x, s, at.y, t, remainders, correction)

    def _damping(self, at: Iterate) -> float:
        """The primal regularisation rho, which is added to 1/D near the end of a run.

        D spreads from about mu to 1/mu, and rho keeps that range within what double precision resolves. It leaves the
        error rho dx in the dual equation, so it is held where that error is a small share of r_d.
        """
        rho = _RESOLUTION / at.point.mu
        if rho < _NEGLIGIBLE:
            return 0.0
        error = _DUAL_SHARE * max(largest_size(at.dual), 1e-4 * at.point.mu)
        return min(rho, _MOST_DAMPING, error / self._movement)
