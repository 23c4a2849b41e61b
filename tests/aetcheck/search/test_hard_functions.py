"""One function for each way in which a proof is hard to find. Sharp constants are checked with mpmath."""

import copy

import mpmath
import pytest
import sympy

import aetcheck

t = sympy.Symbol("t", positive=True)


def g_of(phi):
    f = sympy.sympify(phi, {"t": t}).subs(t, t**2)
    return sympy.lambdify(t, 2 * (f - f.subs(t, 1)) / f.diff(t) / (t - 1 / t), "mpmath")


@pytest.mark.parametrize(
    "phi",
    [
        "t^10000",  # a power as steep as an exponential
        "(tanh(3*t) + t)/log(tanh(3*t) + t + 3)",  # exponentials on wide boxes
        "log(cosh(t/2)) + 2*erf(19*t/10)/3",  # far-apart powers of e cancel at 1
        "(tanh(t) + t)^(1 + 1/(tanh(t) + t + 3))",  # a variable exponent cancels at 1
        "t*log(t + 9/5)*(2*t + sin(t))",  # the lowest trough is far out
        "3*t + sin(t) + cos(t)",  # the highest crest is at no simple angle
        "t + tanh(10^9*(t - 2))/10^9",  # an exponential that is tiny at first
        "tanh(2*t)*sqrt(t)/(1 - exp(-13*t/5))",  # too large to factor, so q stays 0/0 at 1
    ],
)
def test_certified_with_sharp_constants(phi):
    result, g = aetcheck.check(phi, confirm=False, symbolic=False), g_of(phi)
    assert result.verdict == "certified"
    c, r = result.c_sharp, result.r_sharp
    assert max(c.hi - c.lo, r.hi - r.lo) < 1e-9
    with mpmath.workdps(40):
        assert all(r.lo - 1e-20 <= g(mpmath.mpf(1.01) ** i) <= c.hi + 1e-20 for i in range(1, 400))


@pytest.mark.parametrize(
    ("phi", "refuted"),
    [
        ("log(1 + exp(3*exp(5*t/4)/2))", "P3"),
        ("log(cosh(t/5))*exp(7*t/5)/log(cosh(t/4))", "P3"),  # many Taylor terms cancel at 0
        ("(t*log(t))^(1 + 1/(t*log(t) + 2))", "domain"),  # a negative base left of 1
        ("t + 1/(1 + 10^18*(t - 3)^2)", "domain"),
        ("t*log(t + 2) + 1/(1 + 10^18*(t - sqrt(7))^2)", "domain"),
        ("t + exp(-10^18*(t - 3)^2)", "domain"),
    ],
)
def test_rejected(phi, refuted):
    assert aetcheck.check(phi, confirm=False, symbolic=False).conditions[refuted].status == "refuted"


@pytest.mark.parametrize("spike", ["1/(1 + 10^18*(t - 7/3)^2)", "exp(-10^18*(t - 7/3)^2)", "sech(10^9*(t - e))"])
def test_the_top_of_a_narrow_spike_is_found(spike):
    p = f"(1/t - t)*(1 + 4*{spike})"
    result = aetcheck.check(p=p, confirm=False, symbolic=False)
    assert result.verdict == "certified"
    assert 5 - 1e-9 < result.c_sharp.lo <= 5 <= result.c_sharp.hi < 5 + 1e-9
    assert aetcheck.check(p=p, c="4.999", confirm=False, symbolic=False).conditions["P2"].status == "refuted"


def test_constants_of_any_size_are_enclosed():
    result = aetcheck.check(
        p="1/t - t if t < 1 else (1/t - t)*(1 + 10^300*(t - 1)^2/t^2)", confirm=False, symbolic=False
    )
    assert result.c_sharp.lo <= 1e300 <= result.c_sharp.hi < 1.001e300
    assert result.verdict == "undecided"
    assert "too small for a floating-point number" in result.conditions["C2"].method


def test_a_witness_whose_exact_value_is_too_long_to_print():
    result = aetcheck.check("t^10000", r="0.00011", confirm=False, symbolic=False)
    assert 1e-4 <= float(result.conditions["P3"].witness["ratio"]) < 1.1e-4


def test_an_exponent_that_only_seems_to_vary_refutes_nothing():
    result = aetcheck.check("t - (-1)^(sin(t)^2 + cos(t)^2)", confirm=False, symbolic=False)
    assert result.verdict != "rejected"


def test_edited_damped_steps_are_refused():
    honest = aetcheck.check("log(t + 2) + tanh(7*t/5) + t", confirm=False, symbolic=False).certificate()
    assert aetcheck.verify(honest).valid
    lemmas = honest["proof"]["lemmas"]
    places = [i for i, lemma in enumerate(lemmas) if any("damped" in step for step in lemma.get("steps", ()))]
    assert places
    for i in places:
        edited = copy.deepcopy(honest)
        edited["proof"]["lemmas"][i]["sign"] *= -1
        assert aetcheck.verify(edited).valid is False
    edited = copy.deepcopy(honest)
    for step in edited["proof"]["lemmas"][places[-1]]["steps"]:
        step.pop("damped", None)
    assert aetcheck.verify(edited).valid is False
