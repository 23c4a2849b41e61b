"""Every enclosure of a random expression holds mpmath's value. The expression is built twice, side by side."""

import random
from collections import Counter
from contextlib import suppress
from fractions import Fraction

import mpmath
import pytest
from flint import arb, fmpq

from aetcheck.checker.algebra.calculus import derivative
from aetcheck.checker.algebra.expr import T, exp, log, num
from aetcheck.checker.algebra.functions import call
from aetcheck.checker.algebra.normal import factor
from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures.balls import ball, exact, taylor
from aetcheck.checker.enclosures.expansions import Tail
from aetcheck.checker.enclosures.intervals import Interval, centred, interval
from aetcheck.checker.function.numbers import read, rounded

pytestmark = pytest.mark.usefixtures("arb_precision")


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(150):
        yield


def real(x):
    return mpmath.mpf(x.numerator) / x.denominator


def expression(rng, depth):
    """An expression that is analytic for t > 0, and the same as an mpmath function."""
    c = Fraction(rng.randint(1, 9), rng.randint(1, 4))
    if depth == 0:
        a = Fraction(rng.randint(-5, 5), rng.randint(1, 3))
        return rng.choice([(c * T**a, lambda x: real(c) * x ** real(a)), (T - c, lambda x: x - real(c))])
    (u, f), (v, g) = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    name = rng.choice(["sin", "cos", "atan", "erf"])
    return rng.choice([
        (u + v, lambda x: f(x) + g(x)),
        (u - v, lambda x: f(x) - g(x)),
        (u * v, lambda x: f(x) * g(x)),
        (u / (c + v**2), lambda x: f(x) / (real(c) + g(x) ** 2)),
        ((c + u**2) ** (c / 3), lambda x: (real(c) + f(x) ** 2) ** real(c / 3)),
        (log(c + u**2), lambda x: mpmath.log(real(c) + f(x) ** 2)),
        (u * exp(-c * T), lambda x: f(x) * mpmath.exp(-real(c) * x)),
        (u * log(T), lambda x: f(x) * mpmath.log(x)),
        (call(name, u), lambda x: getattr(mpmath, name)(f(x))),
        (call("asin", u / (1 + u**2)), lambda x: mpmath.asin(f(x) / (1 + f(x) ** 2))),
    ])  # fmt: skip


def samples(count):
    for seed in range(count):
        rng = random.Random(seed)
        low = Fraction(rng.randint(1, 400), 64)
        high = low + Fraction(1, 2 ** rng.randint(0, 12))
        yield *expression(rng, rng.randint(1, 3)), low, high, low + (high - low) * Fraction(rng.randint(0, 4), 4)


def as_ball(x):
    return arb(fmpq(x.numerator, x.denominator))


def holds(enclosure, value):
    """Up to mpmath's own error, which is far below Arb's."""
    lo, hi = enclosure if isinstance(enclosure, Interval) else Interval.of(enclosure)
    lo, hi = (mpmath.ldexp(*map(int, x.man_exp())) if x.is_finite() else float(x) for x in (lo, hi))
    slack = mpmath.mpf(10) ** -90 * (1 + abs(value))
    return lo - slack <= value <= hi + slack


def test_balls_intervals_and_taylor_coefficients():
    checked = Counter()
    for e, f, low, high, point in samples(200):
        span, value = as_ball(low).union(as_ball(high)), f(real(point))
        box = {"t": Interval(as_ball(low), as_ball(high))}
        assert holds(interval(e, box), value), text(e)
        assert holds(centred(e, box), value), text(e)
        assert holds(interval(e, {"t": Interval(arb(0), arb.pos_inf())}), value), text(e)
        with suppress(Unproved):
            assert holds(ball(e, {"t": span}), value), text(e)
            assert all(map(holds, taylor(e, span, 4, {}), mpmath.taylor(f, real(point), 3))), text(e)
            checked["taylor"] += 1
    assert checked["taylor"] > 150


def test_rewritings_keep_the_value():
    for e, f, _, _, point in samples(200):
        at = {"t": as_ball(point)}
        assert holds(ball(factor(e).expr(), at), f(real(point))), text(e)
        assert holds(ball(read(text(e)), at), f(real(point))), text(e)
        assert holds(ball(derivative(e), at), mpmath.diff(f, real(point))), text(e)


@pytest.mark.parametrize("end", [None, 0, 1])
def test_tail_expansions_hold_on_the_whole_tail(end):
    checked = 0
    for e, f, *_ in samples(120):
        try:
            tail = Tail(None if end is None else num(end), 1, arb(64), (), 3)
            terms = tail.expand(e).items()
        except Unproved:
            continue
        for x in (64, 65, 1000, 10**9):
            total = sum((tail.range(c).ball() * ball(m.expr(), {"t": arb(x)}) for m, c in terms), arb(0))
            assert holds(total, f(mpmath.mpf(x) if end is None else end + 1 / mpmath.mpf(x))), text(e)
        checked += 1
    assert checked > 90


def test_floats_round_outwards():
    for written in ("1/3", "pi", "sqrt(2)", "-exp(-1/2)", "10^-30/7"):
        value = read(written)
        assert arb(rounded(value, -1)) < ball(value) < arb(rounded(value, 1))
    assert rounded(read("3/8"), -1) == rounded(read("3/8"), 1) == 0.375


def test_a_long_series_is_not_cut():
    coefficients = taylor(exp(T), arb(0), 20, {})
    assert abs(exact(coefficients[19].mid()) * 121645100408832000 - 1) < fmpq(1, 10**30)
    with pytest.raises(Unproved):
        taylor(exp(T), arb(0), 200, {})
