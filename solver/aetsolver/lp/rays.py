"""From the iterates of a problem without an optimum to a ray that the verifier accepts."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array, diags_array

from aetsolver.extremes import largest_size
from aetsolver.linalg.pivoted import LARGEST_ORDER, pivoted_solver
from aetsolver.lp.standard import StandardForm
from aetsolver.lp.verification import Verifier
from aetsolver.transformation import Vector

Mask = NDArray[np.bool_]

_NEGLIGIBLE = (1e-6, 1e-9, 1e-12, 0.0)  # Of the largest entry, in the scaled variables.
_NEARLY_ZERO = 1e-7  # Of the absolute terms of a sum.
_CORRECTION_STEPS = 200
_CORRECTIONS = 3


def infeasibility_ray(form: StandardForm, verifier: Verifier, y: Vector, strict: bool) -> Vector | None:
    """A checked ray near the standard form's y."""
    model, n = verifier.model, len(verifier.model.c)
    barred = np.isinf(model.upper[:n]), np.isinf(model.lower[:n])
    return _search(y, form.row_unit, verifier.infeasibility_ray, model.A.T, barred, strict)


def improving_ray(form: StandardForm, verifier: Verifier, x: Vector, strict: bool) -> Vector | None:
    """A checked ray near the standard form's x."""
    model, n = verifier.model, len(verifier.model.c)
    barred = np.isfinite(model.upper[n:]), np.isfinite(model.lower[n:])
    scaled = form.direction(x) / form.column_scale
    return _search(scaled, form.column_scale, verifier.improving_ray, model.A, barred, strict)


def _search(
    scaled: Vector,
    unit: Vector,
    check: Callable[[Vector], Vector | None],
    matrix: csc_array | csr_array,
    barred: tuple[Mask, Mask],
    strict: bool,
) -> Vector | None:
    """Set the vanishing entries to 0, and correct the first ray that nearly holds.

    `barred` marks the entries of `matrix @ ray` that may not be positive, and those that may not be negative.
    """
    sizes, absolute, corrected = np.abs(scaled), abs(matrix), False
    for share in _NEGLIGIBLE:
        ray = np.where(sizes > share * largest_size(scaled), scaled * unit, 0.0)
        if (checked := check(ray)) is not None:
            return checked
        sums, terms = matrix @ ray, absolute @ np.abs(ray)
        wrong, small = np.where(sums > 0, *barred) & (sums != 0), np.abs(sums) < _NEARLY_ZERO * terms
        if not corrected and wrong.any() and small[wrong].all():
            corrected, rows = True, small & (barred[0] | barred[1])
            for _ in range(_CORRECTIONS):
                shares = diags_array(1 / terms[rows]) @ matrix.tocsr()[rows] @ diags_array(ray)
                ray = ray + ray * _correction(shares, strict)
                if (checked := check(ray)) is not None:
                    return checked
    return None


def _correction(shares: csr_array, strict: bool) -> Vector:
    """The smallest relative change of a ray's entries that makes each row of `shares` sum to 0.

    LSQR stalls where those rows are nearly dependent, so a `strict` run pays for a factorisation.
    """
    from scipy.sparse.linalg import lsqr

    n = shares.shape[1]
    if strict and sum(shares.shape) <= LARGEST_ORDER and (solve := pivoted_solver(shares.tocsc(), np.ones(n))):
        return solve(np.zeros(n), -shares.sum(axis=1))[0]
    return lsqr(shares, -shares.sum(axis=1), atol=1e-12, btol=1e-9, conlim=0, iter_lim=_CORRECTION_STEPS)[0]
