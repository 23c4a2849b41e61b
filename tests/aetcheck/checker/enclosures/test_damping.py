"""Damping keeps the sign and the zero test finds no false identity, by mpmath's values."""

import random
from fractions import Fraction

import mpmath
import pytest
from flint import arb, fmpq

from aetcheck.checker.algebra.calculus import at
from aetcheck.checker.algebra.expr import ONE, T, exp, log, num
from aetcheck.checker.algebra.functions import call
from aetcheck.checker.algebra.normal import vanishes
from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures.balls import ball, precision
from aetcheck.checker.enclosures.constants import is_zero
from aetcheck.checker.enclosures.damping import damped
from aetcheck.checker.function.numbers import read
from aetcheck.checker.signs.region import Region
from aetcheck.checker.signs.steps import replay_cover

pytestmark = pytest.mark.usefixtures("arb_precision")


def expression(rng, depth):
    """An expression full of exponentials that is analytic for t > 0, and the same as an mpmath function."""
    c = Fraction(rng.choice([-1, 1]) * rng.randint(1, 19), rng.choice([3, 7, 10]))
    k = mpmath.mpf(c.numerator) / c.denominator
    if depth == 0:
        return rng.choice([
            (exp(c * T), lambda x: mpmath.exp(k * x)),
            (exp(c / T), lambda x: mpmath.exp(k / x)),
            (c * T**40, lambda x: k * x**40),
            (T - c, lambda x: x - k),
        ])  # fmt: skip
    (u, f), (v, g) = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    return rng.choice([
        (u - v, lambda x: f(x) - g(x)),
        (u * v + c, lambda x: f(x) * g(x) + k),
        (u**3 / (1 + v**2), lambda x: f(x) ** 3 / (1 + g(x) ** 2)),
        ((u**2 + exp(T)) ** c, lambda x: (f(x) ** 2 + mpmath.exp(x)) ** k),
        ((u**2 + 2) ** (c + 1 / (T + 1)), lambda x: (f(x) ** 2 + 2) ** (k + 1 / (x + 1))),
        (log(u**2 + exp(c * T)), lambda x: mpmath.log(f(x) ** 2 + mpmath.exp(k * x))),
        (call("atan", u) * v, lambda x: mpmath.atan(f(x)) * g(x)),
    ])  # fmt: skip


def test_damping_keeps_the_sign_on_both_sides_of_any_level():
    changed = 0
    for seed in range(150):
        with mpmath.workdps(300), precision(2048):
            rng = random.Random(seed)
            (e, f), point = expression(rng, rng.randint(1, 3)), fmpq(rng.randint(16, 128), 64)
            value = f(mpmath.mpf(int(point.p)) / int(point.q))
            for side in (1, -1):
                level = value - side * (abs(value) + 1e-9) / 2**40
                excess = e - num(int(mpmath.sign(level)) * int(level.man) * Fraction(2) ** int(level.exp))
                for large in (True, False):
                    assert side * ball(damped(excess, large), {"t": arb(point)}) > 0, text(e)
                    changed += damped(excess, large) is not excess
    assert changed > 400


def test_no_value_is_taken_for_zero():
    for seed in range(80):
        rng = random.Random(seed)
        (u, f), (v, g) = expression(rng, 2), expression(rng, 2)
        if abs(f(mpmath.mpf(1)) - g(mpmath.mpf(1))) > 1e-6:
            assert not vanishes(at(u - v, ONE)), text(u - v)


@pytest.mark.parametrize(
    "zero",
    [
        "(exp(1/2) + exp(-361/100))^2 - exp(1) - 2*exp(-311/100) - exp(-361/50)",
        "exp((1 + 1/(e + 3))*log(2*e + 2)) - (2*e + 2)^(1 + 1/(e + 3))",
        "1/(exp(1/997) - 1) - 1/(exp(1/997) + 1) - 2/(exp(2/997) - 1) + (e^9 + 1)^2 - e^18 - 2*e^9 - 1",
    ],
)
def test_identities_among_powers(zero):
    assert is_zero(read(zero))
    for tiny in ("10^-900", "exp(-10^6)", "exp(-3000)*(exp(1/2) - exp(499/997))"):
        assert not is_zero(read(zero) + read(tiny))


def step(low, high, by, way, **extras):
    return [{"from": str(low), "to": str(high), "by": by, "damped": way, **extras}]


def test_one_damped_step_spans_what_plain_ones_cannot():
    f, region = read("log(1 + exp(t)) - t + tanh(t) - 1 + 10^-20"), Region(num(1000), num(2000))
    replay_cover(f, region, True, step(1000, 2000, "taylor", 1))
    for g, way in ((f, 0), (-f, 1), (f - read("2*10^-20"), 1)):
        with pytest.raises(Unproved):
            replay_cover(g, region, True, step(1000, 2000, "taylor", way))


@pytest.mark.parametrize("way", [1, -1, 7])
@pytest.mark.parametrize(
    "false",
    ["tanh(t) - 1", "t - log(1 + exp(t))", "exp(t/10^9) - t^100", "(2 - exp(t))^3", "1/(1 - exp(t))", "1 - t^99"],
)
def test_a_damped_step_proves_nothing_false(false, way):
    for high, by, extras in ((17, "range", {}), (17, "taylor", {}), ("oo", "tail", {"side": -1, "order": 5})):
        region = Region(num(16), None if high == "oo" else num(high))
        with pytest.raises(Unproved):
            replay_cover(read(false), region, False, step(16, high, by, way, **extras))
