import numpy as np
import pytest

from aetcheck.reports.experiment.plots import profile_steps
from aetcheck.reports.experiment.statistics import performance_ratios, shifted_geometric_mean, with_failures_charged


def test_shifted_geometric_mean():
    assert shifted_geometric_mean([0, 30, 150], 10) == pytest.approx(30)  # 10 * 40 * 160 = 40^3
    assert shifted_geometric_mean([], 10) is None


def test_a_profile_worked_by_hand():
    costs = np.array([[10, 20], [30, 10], [np.inf, 5], [np.inf, np.inf], [0, 0]])
    first, second = (profile_steps(column, 4.0) for column in performance_ratios(costs, 1.0).T)
    assert [list(part) for part in first] == [[1, 3, 4], [0.4, 0.6, 0.6]]
    assert [list(part) for part in second] == [[1, 2, 4], [0.6, 0.8, 0.8]]


def test_failing_early_is_no_gain():
    spent = np.array([[10, 1], [10, 50], [10, np.nan], [np.nan, np.nan]])
    solved = np.array([[True, False]] * 3 + [[False, False]])
    assert with_failures_charged(spent, solved).tolist() == [[10, 20], [10, 100], [10, 20]]
