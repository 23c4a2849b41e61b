from dataclasses import replace

import pytest

import aetcheck
from aetsolver import builtin_lp, solve_lp


@pytest.mark.parametrize("p", ["2*(cos(t) - cos(1)) - t + 1", "2*(1 - t) + 2*sin(t - 1)*(t - 1)^2/(t^2 + 1)"])
def test_tau_avoids_a_stretch_where_large_products_would_fall_slowly(p):
    chosen = aetcheck.check(p=p, goal="practical", confirm=False).transformation()
    v = chosen.tau**-0.5
    assert chosen.p(1.3 * v) / (1.3 * v) <= 0.95 * chosen.p(v / 1.3) / (v / 1.3)
    problem = builtin_lp("sparse-lp:600")
    ours, plain = (solve_lp(problem, each).iterations for each in (chosen, replace(chosen, beta=1 / 8, tau=1 / 8)))
    assert ours <= 1.1 * plain


@pytest.mark.parametrize(("phi", "beta", "tau"), [("t", "3/11", "1/10"), ("sqrt(t)", "2/5", "1/19")])
def test_a_monotone_p_keeps_a_small_tau(phi, beta, tau):
    chosen = aetcheck.check(phi, goal="practical", confirm=False).parameters
    assert (chosen["beta"], chosen["tau"]) == (beta, tau)
