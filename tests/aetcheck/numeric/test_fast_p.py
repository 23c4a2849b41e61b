import pickle

import mpmath
import numpy as np
import pytest

import aetcheck

NEAR = [1 + side * 10.0**-e for e in range(1, 16) for side in (1, -1)]


@pytest.mark.parametrize(
    ("function", "phi", "slope"),
    [
        ("t*atan(t)", lambda u: u * mpmath.atan(u), lambda u: mpmath.atan(u) + u / (1 + u * u)),
        ("t^2 - t + sqrt(t)", lambda u: u * u - u + u**0.5, lambda u: 2 * u - 1 + u**-0.5 / 2),
        ("log(1 + exp(t))", lambda u: mpmath.log(1 + mpmath.exp(u)), lambda u: 1 / (1 + mpmath.exp(-u))),
        ("min(t, sqrt(t))", lambda u: min(u, u**0.5), lambda u: 1 if u < 1 else u**-0.5 / 2),
    ],
)
def test_full_relative_accuracy(function, phi, slope):
    p = pickle.loads(pickle.dumps(aetcheck.check(function, confirm=False).numpy_p()))
    points = np.array([*NEAR, 0.3, 2.0, 50.0, 1e4])
    with mpmath.workdps(60):
        wanted = [float((phi(mpmath.mpf(1)) - phi(t * t)) / (t * slope(t * t))) for t in map(mpmath.mpf, points)]
    np.testing.assert_allclose(p(points), wanted, rtol=1e-12)
    assert p(1.0) == 0
    assert p(np.ones((2, 3))).shape == (2, 3)


@pytest.mark.parametrize(
    ("function", "phi"),
    [
        ("sqrt(t + 10^12)", lambda u: mpmath.sqrt(u + 10**12)),
        ("sqrt(t + 10^100)", lambda u: mpmath.sqrt(u + 10**100)),
        ("sqrt(t + 10^5)", lambda u: mpmath.sqrt(u + 10**5)),
        ("log(t + 10^9)", lambda u: mpmath.log(u + 10**9)),
        ("atan(t + 10^6)", lambda u: mpmath.atan(u + 10**6)),
        ("sqrt(t^2 + 1) - t", lambda u: mpmath.sqrt(u * u + 1) - u),
    ],
)
def test_cancellation_away_from_one(function, phi):
    p = pickle.loads(pickle.dumps(aetcheck.check(function, confirm=False).numpy_p()))
    points = np.array([*NEAR, 1.2, *np.geomspace(1e-3, 1e5, 40)])
    with mpmath.workdps(200):
        one = phi(mpmath.mpf(1))
        wanted = [float((one - phi(t * t)) / (t * mpmath.diff(phi, t * t))) for t in map(mpmath.mpf, points)]
    np.testing.assert_allclose(p(points), wanted, rtol=5e-12)
    assert p(1.0) == 0


def test_a_breakpoint_takes_the_right_piece():
    p = aetcheck.check(p="1/t - t if t <= 2 else 2*(1 - t)", confirm=False).numpy_p()
    assert p(np.array([np.nextafter(2, 0), 2])) == pytest.approx([-1.5, -2])


@pytest.mark.parametrize("phi", ["t - acot(t - 4)/100", "t + 0*sqrt(9 - t)"])
def test_p_ends_where_the_function_does(phi):
    p = aetcheck.check(phi, confirm=False).numpy_p()
    assert np.isfinite(p(1.5)) and np.isnan(p(5.0))
