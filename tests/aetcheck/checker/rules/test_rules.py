"""Each rule on inputs whose constants are known, and each premise on inputs that break it."""

import re
from functools import cache

import pytest
import sympy

import aetcheck
from aetcheck.checker.rules.constants import Right
from aetcheck.checker.rules.sum import Sum

ROW3, ROW4 = "t - sqrt(t)", "p = 1 - t^2"


@cache
def checked(formula):
    return aetcheck.check(formula, confirm=False)


def build(rule, *formulas, **values):
    values = {name.rstrip("_"): value for name, value in values.items()}
    return aetcheck.construct(rule, *map(checked, formulas), values=values, confirm=False)


@pytest.mark.parametrize(
    ("rule", "inputs", "values", "function", "xi_c_r"),
    [
        ("affine", [ROW3], {"a": -2, "b": 1}, None, ("1/2", "1", "8/9")),
        ("affine", ["psi = t^2/2 - log(t)"], {"a": 3}, "(1 - t^2)/t", ("0", "1", "1")),
        ("sum", ["-t^2", "sqrt(t)"], {"a": 3}, "3*t^2 + sqrt(t)", ("0", "2", "1/2")),
        ("sum", ["p = 2*(1 - t)", "t"], {}, "t + 2*sqrt(t) - 2", ("0", "2", "1")),
        ("blend", [ROW3, "sqrt(t)"], {"lambda": "1/4"}, None, ("1/2", "7/4", "35/36")),
        ("max", ["t", "t^2"], {}, "max(t - 1, t^2 - 1)", ("0", "1", "1/2")),
        ("min", ["p = 2*(1 - t)", ROW3], {}, None, ("1/2", "2", "8/9")),
        ("splice", [ROW4, "sqrt(t)"], {}, None, ("0", "2", "1")),
        ("splice", ["sqrt(t)", "t^2"], {"at": 3}, None, ("0", "2", "1/2")),
        ("splice", ["sqrt(t)", ROW3], {"at": "3/5"}, None, ("0", "1", "8/9")),
        ("splice", ["sqrt(t)", ROW3], {"at": "1/2"}, None, ("1/2", "1", "8/9")),
        ("splice", [ROW3, "sqrt(t)"], {"at": "1/4"}, None, ("1/4", "2", "1")),
        ("glue", ["sqrt(t)", "t"], {"b": "1/4"}, None, ("0", "1", "1")),
        (
            "glue",
            ["t", "p = 2*(1 - t)"],
            {"b": 9},
            "Piecewise(((1 - t^2)/t, t <= 3), (2 - 2*t, True))",
            ("0", "2", "1"),
        ),
        ("scale", [ROW3], {"lambda": "19/10", "lambda2": 3}, None, ("1/2", "3", "8/3")),
        ("power", [ROW3], {"k": 2}, "t^2 - t", ("sqrt(2)/2", "1", "4/9")),
        ("power", ["p = 2*(1 - t)"], {"k": 2}, None, ("0", "2", "1/2")),
        ("weight", [ROW3], {"a": "1/2"}, "t*(sqrt(t) - 1)", ("2/3", "1", "8/13")),
        ("weight", ["p = 2*(1 - t)"], {"a": 1}, None, ("2/3", "2", "1/2")),
    ],
)
def test_guarantee(rule, inputs, values, function, xi_c_r):
    result = build(rule, *inputs, **values)
    guarantee = result.construction["guarantee"]
    assert (result.verdict, tuple(guarantee[name] for name in ("xi", "c", "r"))) == ("certified", xi_c_r)
    assert function in (None, result.function)
    xi, c, r = (float(sympy.S(value)) for value in xi_c_r)
    assert result.xi.lo <= xi + 1e-15 and result.c_sharp.lo <= c + 1e-15 and result.r_sharp.hi >= r - 1e-15


def test_the_sharper_constants_are_reported():
    result = build("weight", ROW3, a="1/2")
    assert (result.construction["guarantee"]["r"], result.to_dict()["parameters"]["r"]) == ("8/13", "16/25")


def test_a_scale_that_would_lift_rho_to_2_gets_a_new_rho():
    guarantee = build("scale", "t", lambda_="19/10").construction["guarantee"]
    rho, eta = sympy.S(guarantee["rho"]), sympy.S(guarantee["eta"])
    assert sympy.S("19/10") / eta <= rho < 2  # q = 1/t


@pytest.mark.parametrize(
    "formula",
    [
        "p = Piecewise((1/t - t, t < 2), (2 - 2*t, True))",
        "p = (1/t - t)*(8 + acot(t - 2))/5",
        "Piecewise((t - (4 - t)^2*log(4 - t)/100, t < 4), (t, True))",
    ],
    ids=["the value from the right", "acot", "no formula at the breakpoint"],
)
def test_two_breakpoints_at_one_place(formula):
    assert build("blend", formula, "p = Piecewise((1/t - t, t <= 2), (3 - 3*t, True))").verdict == "certified"


@pytest.mark.parametrize(
    ("rule", "inputs", "values", "message"),
    [
        ("affine", ["t"], {"a": 0}, "needs a ≠ 0"),
        ("affine", ["log(t)"], {}, "(P1) fails for it"),
        ("sum", ["t", "t"], {"b": -1}, "needs a > 0 and b > 0"),
        ("sum", ["t", "exp(t)"], {}, "of input 2, but (P3) fails"),
        ("sum", ["p = 3*(1 - t)", "t"], {}, "needs φ itself"),
        ("blend", ["t", "t"], {"lambda": "3/2"}, "needs 0 ≤ lambda ≤ 1"),
        ("blend", ["t", "t"], {"lambda": "-1/2"}, "needs 0 ≤ lambda ≤ 1"),
        ("max", ["t", "t"], {"of": "q"}, "of must be phi or p"),
        ("splice", [ROW4, "t"], {"at": 2}, "of input 1, but (P2) fails"),
        ("splice", ["t", "p = 1 - t"], {"at": "1/2"}, "of input 2, but (P1) fails"),
        ("splice", ["t", "t"], {"at": 0}, "needs at > 0"),
        ("glue", ["t", "t"], {"b": 1}, "b ≠ 1"),
        ("glue", ["t", ROW3], {"b": "1/4"}, "needs b > ξ² for both inputs"),
        ("scale", ["t"], {"lambda": 2}, "q(1⁻) = 1, which gives 2"),
        ("scale", ["t"], {"lambda": "9/10"}, "needs lambda ≥ 1"),
        ("scale", ["t"], {"lambda2": 0}, "needs lambda2 > 0"),
        ("power", ["t"], {"k": "1/2"}, "needs k ≥ 1"),
        ("power", ["t"], {}, "needs a value for k"),
        ("power", ["t"], {"k": "t"}, "must be a number"),
        ("power", ["t"], {"j": 2}, "takes k, not 'j'"),
        ("weight", ["t"], {"a": -1}, "needs a ≥ 0"),
        ("summ", ["t", "t"], {}, "did you mean 'sum'"),
        ("sum", ["t"], {}, "takes two functions, not 1"),
    ],
)
def test_a_premise_that_fails_is_named(rule, inputs, values, message):
    with pytest.raises(aetcheck.InputError, match=re.escape(message)):
        build(rule, *inputs, **values)


def test_infinitely_many_crossings_stay_undecided():
    result = build("max", "p = (1/t - t)*(3 + sin(t - 1)^2)/3", "p = 7*(1/t - t)/6")
    assert (result.verdict, result.construction["guarantee"]) == ("undecided", None)
    assert "cross finitely often" in result.summary


def test_an_input_must_be_one_function_for_all_n():
    with pytest.raises(aetcheck.InputError, match="only up to a stated n"):
        aetcheck.construct("affine", aetcheck.check(ROW4, n=100, confirm=False))
    with pytest.raises(aetcheck.InputError, match="--set 1.k=2"):
        aetcheck.construct("power", "t^k", values={"k": 2})


def test_sympy_inputs_and_parameters_of_inputs():
    t, k = sympy.symbols("t k")
    result = aetcheck.construct("sum", t**k, "t^k", values={"k": 2, "2.k": 3}, confirm=False)
    assert result.function == "t^3 + t^2"


def test_a_rule_that_promises_too_much_gives_no_verdict(monkeypatch):
    constants = Sum.constants

    def wrong(self, inputs, evidence):
        left, right = constants(self, inputs, evidence)
        return left, Right(right.c, 2 * right.r)

    monkeypatch.setattr(Sum, "constants", wrong)
    with pytest.raises(aetcheck.CrossCheckError, match="disagree"):
        build("sum", "t", "t^2")
