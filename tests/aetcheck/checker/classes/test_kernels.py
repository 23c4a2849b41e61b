"""The classes of kernel functions: their verdicts, and that a witness must show a real failure."""

import pytest

import aetcheck

LOG = "(t^2-1)/2 - log(t)"
TANGENT = "(t^2-1)/2 + 6/pi*tan(pi*(1-t)/(4*t+2))"
EXPONENTIAL = "(t^2-1)/2 + exp(1/t-1) - 1"


def check(function_class, formula, **settings):
    """A formula is a kernel, unless it has a heading."""
    given = {"function" if " = " in formula else "kernel": formula}
    return aetcheck.check(**given, function_class=function_class, **settings)


def refuted(result):
    return [name for name, entry in result.to_dict()["conditions"].items() if entry["status"] == "refuted"]


@pytest.mark.parametrize(
    ("formula", "failing"),
    [
        (LOG, []),
        (TANGENT, []),
        (EXPONENTIAL, []),
        ("(t^2-1)/2 + (e-1)^2/(e*(exp(t)-1)) - (e-1)/e", []),
        ("t - 2 + 1/t", []),
        ("p(t) = exp(1/t-1) - t", []),
        ("phi(t) = t", []),
        ("phi(t) = sqrt(t)", ["barrier", "K1", "K2"]),
        ("(t^3-1)/3 - log(t)", ["K2"]),
        ("(t^2-1)/2 + 2*(1-sqrt(t))", ["barrier", "K1", "K3"]),
        (f"{LOG} + log(t)^2/4", ["K2", "K4"]),
    ],
)
def test_eligible(formula, failing):
    result = check("eligible", formula)
    assert (result.verdict, refuted(result)) == ("rejected" if failing else "certified", failing)
    assert aetcheck.verify(result.certificate()).valid


@pytest.mark.parametrize(
    ("formula", "degrees"), [(LOG, ("1", "1")), ("(t^4-1)/4 + (t^(-4)-1)/4", ("3", "5")), (TANGENT, ("1", "2"))]
)
def test_degrees(formula, degrees):
    result = check("self-regular", formula)
    assert (result.verdict, result.parameters["p"], result.parameters["q"]) == ("certified", *degrees)
    assert aetcheck.verify(result.certificate()).valid


@pytest.mark.parametrize(
    ("formula", "failing"),
    [
        (EXPONENTIAL, ["SR1"]),
        ("t - 2 + 1/t", ["SR1"]),
        (f"{LOG} + log(t)^2/4", ["SR1"]),
        (f"{LOG} + 3*(t-1)^2/(1+t^2)", ["SR2"]),
        ("phi(t) = sqrt(t)", ["SR1", "SR2"]),
    ],
)
def test_not_self_regular(formula, failing):
    assert refuted(check("self-regular", formula)) == failing
