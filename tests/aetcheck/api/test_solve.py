import numpy as np
import pytest
import sympy
from scipy.optimize import linprog
from scipy.sparse import csr_array

import aetcheck

ARRAYS = {
    "c": [-1, 4, 1],
    "A_ub": csr_array([[-3, 1, 0], [1, 2, 1]]),
    "b_ub": [6, 4],
    "A_eq": [[1, 0, -1]],
    "b_eq": [2],
    "bounds": [(None, None), (-3, None), (0, 5)],
}


def test_linprog_arguments_give_linprog_answers():
    seen = []
    result = aetcheck.solve(ARRAYS, phi=sympy.Symbol("t") ** 2, presolve=False, callback=seen.append)
    peer = linprog(**ARRAYS)
    assert result.certified and result.objective == pytest.approx(peer.fun)
    np.testing.assert_allclose(result.duals, np.append(peer.ineqlin.marginals, peer.eqlin.marginals), atol=1e-5)
    assert len(seen) == result.iterations + 1


def test_greedy_runs_get_a_wider_neighbourhood_than_theory_runs():
    greedy, theory = (aetcheck.solve("tiny", phi="t", step=step) for step in ("greedy", "theory"))
    assert greedy.beta > theory.beta and 0.05 <= greedy.tau <= 0.2


@pytest.mark.parametrize(
    ("problem", "cause"),
    [({"c": [1], "A": [[1]]}, "do not make an LP"), ({"c": [np.nan]}, "NaN"), ([1, 2], "not this list")],
)
def test_bad_problems_raise_input_errors(problem, cause):
    with pytest.raises(aetcheck.InputError, match=cause):
        aetcheck.solve(problem)


def test_a_run_without_iterations_can_be_plotted(tmp_path):
    aetcheck.plot_trace(aetcheck.solve("tiny"), tmp_path / "trace.svg")
    assert "no iteration was taken" in (tmp_path / "trace.svg").read_text()
