"""Random chains of rules. Each link is compared with a model that applies the rule's definition in mpmath.

AETCHECK_CHAINS sets the number of chains.
"""

import os
import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

import pytest
from mpmath import MPContext

import aetcheck
from aetcheck.checker.rules.step import RULES
from aetcheck.formulas.parser import parse
from aetcheck.numeric.crosscheck.evaluate import Evaluator

mp = MPContext()
mp.prec = 1200
EVALUATOR = Evaluator(300)
STEP, SLACK = mp.mpf(2) ** -200, 1e-20
NAMES = sorted(RULES)
CHAINS = int(os.environ.get("AETCHECK_CHAINS", len(NAMES)))


@dataclass(frozen=True)
class Link:
    """A result, with its phi (if it has one) and its p as the definitions give them."""

    result: Any
    phi: Any
    p: Any


def from_phi(phi):
    return phi, lambda t: (phi(mp.one) - phi(t * t)) * t * STEP / (phi(t * t * (1 + STEP)) - phi(t * t))


SEEDS = {
    "t": from_phi(lambda u: u),
    "sqrt(t)": from_phi(mp.sqrt),
    "2 - 3*t^2": from_phi(lambda u: 2 - 3 * u**2),
    "t - sqrt(t)": from_phi(lambda u: u - mp.sqrt(u)),
    "t*log(t)": from_phi(lambda u: u * mp.log(u)),
    "t^2 - t + sqrt(t)": from_phi(lambda u: u**2 - u + mp.sqrt(u)),
    "p = 5*(1 - t)/2": (None, lambda t: 5 * (1 - t) / 2),
    "p = Piecewise((1 - t^2, t < 2), (2 - 2*t, True))": (None, lambda t: 1 - t**2 if t < 2 else 2 - 2 * t),
    "psi = t^2/2 - log(t)": (None, lambda t: 1 / t - t),
}
SETTINGS = {
    "affine": {"a": ("-2", "1/3"), "b": ("0", "5")},
    "sum": {"a": ("1", "1/4", "7"), "b": ("1", "2/3")},
    "blend": {"lambda": ("0", "1/5", "1/2", "9/10")},
    "max": {},
    "min": {},
    "splice": {"at": ("2/5", "9/10", "1", "3/2", "5")},
    "glue": {"b": ("19/20", "9/4", "7")},
    "scale": {"lambda": ("1", "11/10", "3/2"), "lambda2": ("1/3", "1", "2")},
    "power": {"k": ("1", "3/2", "2", "3")},
    "weight": {"a": ("0", "1/2", "2")},
}


@cache
def seed_link(formula):
    return Link(aetcheck.check(formula, confirm=False), *SEEDS[formula])


def rising(phi):
    return lambda u: mp.sign(phi(mp.mpf(2)) - phi(mp.one)) * (phi(u) - phi(mp.one))


def model(rule, inputs, values):
    v = {name: mp.mpf(Fraction(x).numerator) / Fraction(x).denominator for name, x in values.items()}
    first, second = inputs[0], inputs[-1]
    pick = {"max": max, "min": min}.get(rule)
    if first.phi and second.phi and rule not in ("blend", "splice", "scale"):
        f, g = rising(first.phi), rising(second.phi)

        def glued(u):
            ratio = f(v["b"]) / g(v["b"])
            return (f(u) if u <= v["b"] else ratio * g(u)) / (ratio if v["b"] < 1 else 1)

        return from_phi(
            {
                "affine": lambda u: v["a"] * first.phi(u) + v["b"],
                "sum": lambda u: v["a"] * f(u) + v["b"] * g(u),
                "glue": glued,
                "power": lambda u: f(u ** v["k"]),
                "weight": lambda u: u ** v["a"] * f(u),
            }.get(rule, lambda u: pick(f(u), g(u)))
        )
    f, g = first.p, second.p

    def h(u):
        return -mp.sqrt(u) * f(mp.sqrt(u))

    return None, {
        "affine": f,
        "blend": lambda t: v["lambda"] * f(t) + (1 - v["lambda"]) * g(t),
        "splice": lambda t: f(t) if t <= v["at"] else g(t),
        "glue": lambda t: f(t) if t * t <= v["b"] else g(t),
        "scale": lambda t: v["lambda" if t < 1 else "lambda2"] * f(t),
        "power": lambda t: -h(t ** (2 * v["k"])) / (v["k"] * t ** (2 * v["k"] - 1)),
        "weight": lambda t: -1 / (1 / h(t * t) + v["a"] / t**2) / t,
    }.get(rule, lambda t: pick(f(t), g(t)))


def next_link(rule, link, rng):
    """The rule applied to the link, and to a seed if it takes two. None if it does not apply to them."""
    others = [formula for formula, (phi, _) in SEEDS.items() if phi or rule != "sum"]
    inputs = [link, seed_link(rng.choice(others))][: RULES[rule].arity]
    rng.shuffle(inputs)
    values = {name: rng.choice(options) for name, options in SETTINGS[rule].items()}
    if rule == "sum" and link.phi is None:
        return None
    try:
        result = aetcheck.construct(rule, *(x.result for x in inputs), values=values, confirm=False)
    except aetcheck.InputError as error:
        assert "lambda·q(1⁻) < 2" in str(error) or "b > ξ²" in str(error)
        return None
    return Link(result, *model(rule, inputs, values))


def value_of(tree, t=1):
    return mp.mpf(EVALUATOR.number(tree, {"t": EVALUATOR.iv.mpf(t)}).mid._mpi_[0])


def assert_survives_sampling(link, rng):
    stated = link.result.construction["guarantee"]
    xi, c, r, rho, eta = (value_of(parse(stated[name])) for name in ("xi", "c", "r", "rho", "eta"))
    assert 0 <= xi < eta < 1 <= rho < 2 and 0 < r <= c
    shares = [rng.random() for _ in range(60)] + [10 ** -rng.uniform(1, 5) for _ in range(10)]
    left = [low + (1 - low) * s for low in (xi, eta) for s in shares] + [1 - (1 - eta) * s for s in shares[-10:]]
    right = [1 + 10 ** rng.uniform(-1, 1) for _ in range(100)] + [1 + 10 ** rng.uniform(-8, 8) for _ in range(50)]
    points, reported = [mp.mpf(t) for t in left + right], parse(link.result.p)
    for i, t in enumerate(points):
        p = link.p(t)
        ratio = p * max(t, 1) / (1 - t * t)
        lowest, highest = (r, c) if t > 1 else (1, rho if t > eta else mp.inf)
        assert lowest - SLACK <= ratio <= highest + SLACK, f"at t = {t}"
        if i % 5 == 0:
            assert abs(value_of(reported, t) / p - 1) < 1e-15, f"p differs at t = {t}"


def assert_survives_the_direct_prover(result):
    stated = result.construction["guarantee"]
    function = {"function" if result.kind == "phi" else "p": result.function}
    direct = aetcheck.check(**function, xi=stated["xi"], c=stated["c"], r=stated["r"], confirm=False)
    assert direct.verdict == "certified", direct.summary


@pytest.mark.parametrize("seed", range(CHAINS))
def test_guaranteed_constants_survive(seed):
    rng = random.Random(seed)
    rule = NAMES[seed % len(NAMES)]
    link, length = seed_link(rng.choice([f for f, (phi, _) in SEEDS.items() if phi or rule != "sum"])), 0
    while length < 3:
        if made := next_link(rule, link, rng):
            link, length = made, length + 1
            assert link.result.verdict == "certified", link.result.summary
            assert_survives_sampling(link, rng)
        rule = rng.choice(NAMES)
    assert_survives_the_direct_prover(link.result)
    verification = aetcheck.verify(link.result.certificate())
    assert verification.valid, verification.reason
    assert verification.result.construction == link.result.construction
