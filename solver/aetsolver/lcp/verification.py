"""The one test that makes a result "optimal". It looks only at the original data."""

import numpy as np
from scipy import sparse

from aetsolver.lcp.problem import LCP
from aetsolver.lcp.units import Units
from aetsolver.linalg.accurate import sums_of_products
from aetsolver.transformation import Vector

_EPS = np.finfo(float).eps


def gap(x: Vector, s: Vector, w: Vector) -> float:
    """The papers' measures: x's for an ordinary LCP, and the norm of xs - w for a weighted one."""
    return float(np.linalg.norm(x * s - w) if w.any() else x @ s)


def residual(problem: LCP, x: Vector, s: Vector) -> Vector:
    return s - problem.M @ x - problem.q


def is_solution(problem: LCP, units: Units, x: Vector, s: Vector, tolerance: float) -> bool:
    """Whether x, s >= 0, and the gap and the norm of the residual are at most `tolerance`.

    For data smaller than 0.1 the tolerance shrinks with the data, or any small point would pass. Each entry is
    forgiven the rounding error of its own terms, but never more than 1e-4 of the natural size of s, or a huge x would.
    Unless M is definite, so that a solution exists, that error must also be small beside every entry of q, or one
    large entry would excuse rows that contradict each other.
    """
    small = min(1.0, 10 * units.size)
    excess = np.maximum(abs(x * s - problem.w) - 16 * _EPS * problem.w, 0)
    if not (np.linalg.norm(excess) if problem.weighted else excess.sum()) <= tolerance * small**2:
        return False
    noise, scale = _EPS * (units.magnitudes @ x + abs(problem.q)), np.minimum(1.0, 10 * units.s)

    def within(errors: Vector, rounding: Vector) -> bool:
        return bool(np.linalg.norm(np.maximum(abs(errors) - rounding, 0) / scale) <= tolerance)

    errors, lenient = residual(problem, x, s), np.minimum(64 * noise, 1e-4 * units.s)
    if not (within(errors, lenient) and x.min() >= 0 and s.min() >= 0):
        return False
    strict = np.minimum(lenient, 4 * _EPS * (abs(problem.q) + s) + 1e-6 * _least_s(problem, units))
    if (noise > strict + 0.1 * tolerance * scale).any():  # Rounding may have hidden a residual.
        errors = _accurate_residual(problem, x, s)
    if within(errors, strict):
        return True
    from aetsolver.sufficiency.monotone import clearly_definite

    return clearly_definite(problem.M)


def leans_on_rounding(problem: LCP, units: Units, x: Vector, s: Vector, tolerance: float) -> bool:
    """Whether a solution passed only as x is huge beside the data. Its rounding errors can hide that there is none."""
    sizes = np.maximum(_least_s(problem, units), np.minimum(units.s, 1.0))
    return bool((abs(residual(problem, x, s)) > tolerance * sizes).any())


def _least_s(problem: LCP, units: Units) -> Vector:
    """The natural size of s, if it were set by the smallest entry of q that is not 0."""
    sizes = abs(units.d * problem.q)
    return sizes[sizes > 0].min(initial=units.size) / units.d


def _accurate_residual(problem: LCP, x: Vector, s: Vector) -> Vector:
    M = sparse.coo_array(problem.M)
    rows = np.concatenate((M.row, np.arange(problem.n)))
    entries, factors = np.concatenate((M.data, problem.q)), np.concatenate((x[M.col], np.ones(problem.n)))
    return -sums_of_products(rows, entries, factors, problem.n).minus(s)
