import numpy as np
import pytest

from aetsolver import LinearProgram
from aetsolver.lp.model import Model
from aetsolver.lp.verification import Verifier


def verifier(*arrays, **options):
    return Verifier(Model.of(LinearProgram.from_arrays(*arrays, **options)))


@pytest.mark.parametrize(
    ("x", "y", "failing"),
    [
        ([1, 0], [1], set()),
        ([0.999, 0], [1], {"primal", "gap"}),
        ([0, 1], [1], {"gap"}),
        ([0, 1], [2], {"dual", "gap"}),
        ([1, 0], [0], {"gap"}),
    ],
)
def test_each_fault_shows_in_its_residual(x, y, failing):
    residuals = verifier([1, 2], A_eq=[[1, 1]], b_eq=[1]).residuals(np.array(x, float), np.array(y, float))
    assert {name for name, value in vars(residuals).items() if value > 1e-6} == failing


def test_nan_is_never_optimal():
    residuals = verifier([1, 2], A_eq=[[1, 1]], b_eq=[1]).residuals(np.array([np.nan, 0]), np.ones(1))
    assert residuals.worst == np.inf


def test_a_large_constant_does_not_hide_a_gap():
    checker = verifier([1, 2], A_eq=[[1, 1]], b_eq=[1], offset=1e12)
    assert checker.residuals(np.array([0.0, 1.0]), np.ones(1)).gap > 0.1


def test_a_large_row_does_not_hide_a_small_one():
    checker = verifier([0, 0], A_eq=np.eye(2), b_eq=[1e9, 1])
    assert checker.residuals(np.array([1e9, 1.01]), np.zeros(2)).primal == pytest.approx(0.005)


def test_huge_multipliers_do_not_hide_in_rounding():
    unbounded = verifier([-1, 0], A_eq=[[1, -1], [1, -1]], b_eq=[0, 0])
    assert unbounded.residuals(np.zeros(2), np.array([1e16, -1e16])).dual == pytest.approx(0.5, abs=1e-3)


def test_huge_values_do_not_hide_in_rounding():
    infeasible = verifier([0, 0], A_eq=[[1, -1], [1, -1]], b_eq=[0, 1])
    assert infeasible.residuals(np.full(2, 1e16), np.zeros(2)).primal == pytest.approx(0.5)


def test_infeasibility_rays():
    clash, touch = (verifier([0, 0], [[1, 1], [-1, -1]], [1, -least], bounds=(None, None)) for least in (2, 1))
    assert clash.infeasibility_ray(np.array([-3.0, -3.0])).tolist() == [-1, -1]
    for wrong in ([1, 1], [-1, -1.001], [0, 0], [np.nan, -1]):
        assert clash.infeasibility_ray(np.array(wrong, float)) is None
    for near in (-1.0, -1 - 1e-10):  # The second has a positive margin, but owes it to its own error.
        assert touch.infeasibility_ray(np.array([-1.0, near])) is None


def test_improving_rays():
    checker = verifier([-1, 0], [[1, -1]], [1])
    assert checker.improving_ray(np.array([2.0, 2.0])).tolist() == [1, 1]
    for wrong in ([1, 0.999], [0, 1], [-1, -1], [0, 0], [np.nan, 1]):
        assert checker.improving_ray(np.array(wrong, float)) is None


def test_a_huge_bound_forgives_no_row():
    checker = verifier([0, 0], [[-3, 5], [3, -5]], [-2, 1.99], bounds=(-1e12, 1e12))
    assert checker.residuals(np.array([5e11 + 2 / 3, 3e11]), np.zeros(2)).primal > 1e-3


def test_a_huge_right_side_forgives_only_its_own_rounding():
    checker = verifier([0], [[1]], [1e12])
    assert checker.residuals(np.array([1e12 + 0.01]), np.zeros(1)).primal > 1e-4
    assert checker.residuals(np.nextafter([1e12], np.inf), np.zeros(1)).primal == 0


def test_a_small_cost_counts_up_to_its_far_bound():
    checker = verifier([1, -1e-9], bounds=(0, 1e12))
    assert checker.residuals(np.zeros(2), np.zeros(0)).gap > 1


def test_exact_feasibility_sees_the_last_bit():
    checker = verifier([0, 0], [[1, 1]], [1])
    assert checker.is_exactly_feasible(np.array([1.0, 0.0]))
    assert not checker.is_exactly_feasible(np.array([1.0, 1e-30]))
