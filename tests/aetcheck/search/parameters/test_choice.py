from fractions import Fraction

import numpy as np
import pytest

import aetcheck


def best_rate_on_a_grid(result):
    """The largest delta under (C1)-(C3), by brute force."""
    betas = np.linspace(0, 2 * (1 - result.xi.hi**2) / 3, 1500)[1:-1, None]
    taus = np.geomspace(1e-3, 1, 900)[None, :-1]
    t = np.sqrt(1 - 1.5 * betas)
    q = np.maximum.accumulate(result.numpy_p()(t) / (1 - t * t))
    root = np.sqrt(betas * taus)
    allowed = q * (1 - np.sqrt(1 - betas) + 1 / (2 * (1 - root))) <= 1
    return np.max(allowed * root * (result.r_sharp.lo / result.c_sharp.hi * (1 - taus) - root))


@pytest.mark.parametrize("function", ["t", "sqrt(t)", "t - sqrt(t)", "t*log(t)", "t^5", "t^(1/4)", "t + sin(t)/2"])
def test_the_rate_is_within_two_percent_of_the_best(function):
    result = aetcheck.check(function, confirm=False)
    assert result.rate >= 0.98 * best_rate_on_a_grid(result)
    assert all(Fraction(value).denominator < 1000 for value in result.parameters.values())


@pytest.mark.parametrize("function", ["t", "sqrt(t)", "t - sqrt(t)"])
def test_the_practical_goal_widens_the_neighbourhood(function):
    rate, practical = (aetcheck.check(function, goal=goal, confirm=False) for goal in ("rate", "practical"))
    assert practical.verdict == "certified"
    assert Fraction(practical.parameters["beta"]) > Fraction(rate.parameters["beta"])


@pytest.mark.parametrize("claims", [{"beta": "1/8"}, {"tau": "1/8"}, {"c": "3", "r": "1/2", "xi": "3/5"}])
def test_claims_are_kept_and_the_rest_is_searched(claims):
    assert aetcheck.check("t - sqrt(t)", confirm=False, **claims).parameters.items() >= claims.items()


def test_the_rate_of_published_parameters():
    result = aetcheck.check("t", beta="1/8", tau="1/8", confirm=False)
    assert result.rate == pytest.approx(3 / 32, abs=1e-15)
    assert result.rate <= 3 / 32
