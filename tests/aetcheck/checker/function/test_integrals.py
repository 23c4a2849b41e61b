"""Kernels that are defined by an integral or a sum."""

import pytest
import sympy as sp

import aetcheck
from aetcheck.errors import InputError
from aetcheck.numeric.crosscheck.member import Member, is_narrow, is_tame

LOG = "(t^2 - 1)/2 - log(t)"
EXPONENTIAL = r"\frac{t^2-1}{2} - \int_1^t e^{1/x-1} dx"


def integral(f):
    return f"Integral({f}, (x, 1, t))"


def check(kernel, **settings):
    return aetcheck.check(kernel=kernel, confirm=False, symbolic=False, advise=False, **settings)


@pytest.mark.parametrize(
    ("name", "verdict"),
    [("thesis", "certified"), ("extended", "certified"), ("eligible", "certified"), ("self-regular", "rejected")],
)
def test_each_class(name, verdict):
    result = check(EXPONENTIAL, function_class=name)
    assert (result.verdict, result.p) == (verdict, "exp(1/t - 1) - t")


def test_a_parameter_in_the_integrand():
    assert check("kernel-exp-integral-family", function_class="eligible").verdict == "certified"


@pytest.mark.parametrize(
    ("kernel", "values"),
    [
        (integral("x - 1/x"), {}),
        ("Integral(1/t - t, (t, t, 1))", {}),
        (f"-(2*{integral('1/x')} - t^2)/2", {}),
        (r"\psi(x) = x^2/2 - \int_1^x \frac{dt}{t}", {}),
        (r"\psi(v) = v^2/2 - \int_1^v x^{-t} dx", {"t": 1}),
        (r"t^2/2 - k \int_1^t \frac{dk}{2k}", {"k": 2}),
        (integral("(x^2 - 1)*(x - 1)*(x - 2)/(x*(x - 1)*(x - 2))"), {}),
        (r"t^2/2 - \sum_{j=1}^m \int_1^t \frac{j}{6x} dx", {"m": 3}),
    ],
)
def test_spellings_of_the_logarithmic_kernel(kernel, values):
    result = check(kernel, values=values)
    assert (result.verdict, result.p) == ("certified", check(LOG).p)


@pytest.mark.parametrize("name", ["thesis", "eligible"])
@pytest.mark.parametrize(
    ("term", "verdict"),
    [
        (integral("(x - 1)/(x - 3)^2/10^9"), "rejected"),
        ("0*" + integral("sqrt(3 - x)"), "rejected"),
        (integral("Piecewise((0, x < 2), (0, x > 3))"), "rejected"),
        ("0*" + integral("1/(x - 2)"), "undecided"),
        ("0*" + integral("1/(x - 1)"), "undecided"),
        (integral("1/(x - 2)") + "-" + integral("1/(x - 2)"), "undecided"),
    ],
)
def test_an_integral_that_does_not_exist(term, verdict, name):
    assert check(f"{LOG} + {term}", function_class=name).verdict == verdict


def test_a_pole_left_of_one_bounds_xi():
    result = check(f"{LOG} + 0*{integral('1/(x - 1/2)')}")
    assert result.verdict == "certified" and sp.Rational(result.parameters["xi"]) >= sp.Rational(1, 2)


def test_a_case_in_the_integrand_is_a_breakpoint():
    kernel = integral("Piecewise((x - 1/x, x < 2), (x, True))")
    assert [point["t"] for point in check(kernel).to_dict()["breakpoints"]] == ["2"]
    assert "ψ′ jumps from 3/2 to 2" in check(kernel, function_class="eligible").summary


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"function": integral("x")}, "only in a kernel"),
        ({"p": integral("x")}, "only in a kernel"),
        ({"kernel": "t*" + integral("x")}, "may only be added"),
        ({"kernel": integral("x") + "*" + integral("x")}, "may only be added"),
        ({"kernel": "1/" + integral("x")}, "may only be added"),
        ({"kernel": integral("x") + " if t < 2 else t"}, "may only be added"),
        ({"kernel": integral("x*t")}, "must not hold the kernel's variable"),
        ({"kernel": integral("Integral(z, (z, 1, x))")}, "inside an integral"),
        ({"kernel": "Integral(x, (x, 1/t, t))"}, "limits of an integral"),
        ({"kernel": integral("x"), "values": {"x": 2}}, "no parameter 'x'"),
        ({"function": "Sum(t^j, (j, 1, m))", "ranges": {"m": "1..3"}}, "m varies"),
        ({"function": "t", "c": "Integral(x, (x, 1, 2))"}, "not a usable real number"),
    ],
)
def test_refusals(given, cause):
    with pytest.raises(InputError, match=cause):
        aetcheck.check(**given)


@pytest.mark.parametrize(
    "edit",
    [
        {"text": integral("x - 2/x")},
        {"text": integral("x - 1/x") + " + 0*" + integral("1/(x - 2)")},
        {"text": integral("x - 1/x") + " + 0*" + integral("1/(x - 1)")},
        {"text": "Integral(x - 1/x, (x, 0, t))"},
        {"text": "Integral(x - 1/x, (x, t, 1))"},
        {"text": "Integral(t - 1/t, (x, 1, t))"},
        {"text": "Sum(x - 1/x, (x, 1, t))"},
        {"kind": "p"},
    ],
)
def test_edited_certificates(edit):
    document = check(integral("x - 1/x")).certificate()
    assert aetcheck.verify(document).valid
    document["function"] |= edit
    try:
        assert aetcheck.verify(document).valid is False
    except InputError as error:
        assert "integral" in str(error) or "sum" in str(error)


def test_sympy_derives_the_same_p():
    x, t = sp.symbols("x t", positive=True)
    found = aetcheck.derive(kernel=t**2 / 2 - sp.Integral(1 / x**2, (x, 1, t)))
    assert sp.simplify(found.p - (1 / found.t**2 - found.t)) == 0


@pytest.mark.parametrize(
    "kernel", [f"t^2/2 - 2*{integral('3/x')}/6", "t^2/2 + Integral(1/t, (t, t, 1)) + 0*" + integral("x")]
)
def test_the_scan_differentiates_an_integral(kernel):
    member = Member(check(kernel)._found, {}, {}, 128)
    p = member.p(member.iv.mpf(4))
    assert -3.75 in p and is_narrow(p) and is_tame(member)
