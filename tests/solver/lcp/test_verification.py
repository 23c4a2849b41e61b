import numpy as np
import pytest

from aetsolver import LCP, solve_lcp


@pytest.mark.parametrize("big", [1e9, -1e12, 1e15])
def test_a_huge_entry_of_q_excuses_no_other_row(big):
    clash = LCP([[9, -15, 0], [-15, 25, 0], [0, 0, 1]], [-6, 9.95, big])  # 5 s1 + 3 s2 = -0.15
    assert solve_lcp(clash, max_iterations=200).status != "optimal"


@pytest.mark.parametrize("big", [1e9, -1e12, 1e15])
def test_a_huge_entry_of_q_does_not_spoil_the_rest(big):
    result = solve_lcp(LCP([[2, 1, 0], [1, 2, 0], [0, 0, 1]], [-4, -5, big]))
    assert result.status == "optimal"
    np.testing.assert_allclose(result.x[:2], [1, 2], atol=1e-6)


def test_a_definite_problem_may_have_a_huge_solution():
    M = np.array([[2.3, -1.1], [-1.1, 1.7]])
    result = solve_lcp(LCP(M, [-1e13, 0.3]))
    assert result.status == "optimal"
    np.testing.assert_allclose(result.x, np.linalg.solve(M, [1e13, -0.3]), rtol=1e-12)
