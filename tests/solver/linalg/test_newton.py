from functools import partial

import numpy as np
import pytest
from scipy.sparse import csc_array

from aetsolver.linalg.choice import newton_system
from aetsolver.linalg.newton import Breakdown, NewtonSystem
from aetsolver.linalg.pivoted import pivoted_solver
from aetsolver.linalg.small import DenseProducts, InverseFactor

RANDOM = np.random.default_rng(1)
A = RANDOM.normal(size=(6, 15))
D, F, X = 10 ** RANDOM.uniform(-2, 2, 15), RANDOM.normal(size=(3, 15)), RANDOM.normal(size=(3, 15))


class Blurred(InverseFactor):
    def update(self, d, regularisation):
        return super().update(d, 0.05)


class Useless(InverseFactor):
    def solve(self, right):
        return 0 * right


class Fragile(InverseFactor):
    least = 1e-13

    def update(self, d, regularisation):
        return regularisation >= self.least and super().update(d, regularisation)


def assert_solves(system, matrix=A):
    g = X @ matrix.T
    dx, dy = system.solve(D, F, g, 1e-9, 0.0)
    np.testing.assert_allclose(dx @ matrix.T, g, atol=1e-9)
    np.testing.assert_allclose(dx, D * (dy @ matrix - F), atol=1e-8)


def test_a_good_factor_is_used_once():
    assert_solves(system := newton_system(csc_array(A)))
    assert (system.factorisations, system.refinements) == (1, 0)


def test_dependent_and_empty_rows():
    matrix = np.vstack((A, A[0] + A[1], np.zeros(15)))
    assert_solves(newton_system(csc_array(matrix)), matrix)


def test_refinement_removes_the_error_of_regularisation():
    assert_solves(system := NewtonSystem(DenseProducts(A), Blurred(A)))
    assert system.factorisations == 1 and system.refinements > 1


def test_pivoting_is_the_last_resort():
    assert_solves(system := NewtonSystem(DenseProducts(A), Useless(A), partial(pivoted_solver, csc_array(A))))
    dx, _ = system.solve_again(F[0], A @ X[1])
    np.testing.assert_allclose(A @ dx, A @ X[1], atol=1e-9)


@pytest.mark.parametrize("strict", [False, True])
def test_only_a_strict_system_pivots_at_the_first_poor_solve(strict):
    system, g = NewtonSystem(DenseProducts(A), Useless(A), partial(pivoted_solver, csc_array(A)), strict), X @ A.T
    error = abs(g + (D * F) @ A.T).max()
    dx, _ = system.solve(D, F, g, error / 100, 0.0)
    assert np.allclose(dx @ A.T, g) == strict


@pytest.mark.parametrize("make", [InverseFactor, Blurred, Useless])
def test_a_further_solve_is_accurate_or_refused(make):
    system, g = NewtonSystem(DenseProducts(A), make(A)), X @ A.T
    system.solve(D, F, g, 1e-9, 0.0)
    found = system.solve_again(F[0], g[1])
    assert found is None if make is Useless else abs(A @ found[0] - g[1]).max() < 1e-9


def test_regularisation_rises_after_a_breakdown_and_stays():
    system = NewtonSystem(DenseProducts(A), Fragile(A))
    assert_solves(system)
    assert_solves(system)
    assert system.factorisations == 4
    system.factor.least = 1.0
    with pytest.raises(Breakdown):
        assert_solves(system)
