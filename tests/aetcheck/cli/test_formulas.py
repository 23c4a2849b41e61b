"""A pasted formula gets the verdict of the function that its author meant, or is refused with the cause."""

import pytest
import sympy

import aetcheck


@pytest.mark.parametrize(
    ("typed", "status", "kind", "text"),
    [
        ("log[2](t)", 1, "phi", "log(t)/log(2)"),
        ("p_1(t) = 1-t^2", 1, "p", "1 - t^2"),
        (r"\psi_1(t) = \frac{t^2-1}{2} - \ln t", 0, "kernel", "(t^2 - 1)/2 - log(t)"),
        ("t - arccot(t-4)/100", 0, "phi", "t - (pi/2 - atan(t - 4))/100"),
        (r"\varphi(t) &= t^2, \quad t > 0", 0, "phi", "t^2"),
        ("tau^2", 0, "phi", "t^2"),
        ("z", 0, "phi", "t"),
        ("speed^2", 0, "phi", "t^2"),
        ("f(t2) = t2", 0, "phi", "t"),
        ("e^v", 1, "phi", "e^t"),
    ],
)
def test_read_as_meant(command, typed, status, kind, text):
    outcome = command("check", "--no-confirm", typed, "--json")
    assert (outcome.status, outcome.json["function"]) == (status, {"kind": kind, "text": text})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["et"], "exp(t)"),
        (["log(1 + e2t)"], "exp(2t)"),
        (["t1/2"], "a power of t"),
        (["t2 + sqrt(t2)"], "a power of t"),
        (["t2 - t"], "a power of t"),
        (["sqroot"], "misspelt function"),
        (["banana"], "f(banana) ="),
        (["--p", "2(v-v^2)/(2v-e)"], "vector of ones"),
        (["--p", "2e-2v"], "vector of ones"),
        ([r"p_v = 2(\mathbf{e} - \mathbf{v})"], "vector of ones"),
        (["t + log(t+0,5)"], "0.5"),
        (["√t/2 (1+√t)"], "ambiguous"),
        (["P(t) = 1 - t^2"], "p or φ"),
        (["--p", r"\psi_1(t) = t^2"], "defines ψ"),
    ],
)
def test_refused_with_the_cause(command, arguments, cause):
    outcome = command("check", "--no-confirm", *arguments)
    assert outcome.status == 2
    assert cause in outcome.err


@pytest.mark.parametrize(
    ("typed", "note"),
    [
        ("t - arccot(t)", "continuous"),
        ("t - acot(t)", "jumps at 0"),
        ("log(1 + t, 2)", "second argument"),
        ("Log[2, 1 + t]", "first argument"),
        ("1/2 (1 + t)", "coefficient"),
        ("t^3/2", "(a^3)/2"),
        ("log(t + e)", "Euler"),
    ],
)
def test_a_convention_is_named(typed, note):
    result = aetcheck.check(typed, confirm=False)
    (found,) = result.to_dict()["notes"]
    assert note in found and note in " ".join(str(result).split())
    assert aetcheck.verify(result.certificate()).valid


def test_a_sympy_symbol_may_have_any_name():
    assert aetcheck.check(sympy.Symbol("t2"), confirm=False).function == "t"
