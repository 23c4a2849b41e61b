"""Integrals and sums in the grammar, and the names that they bind."""

import pytest
import sympy as sp

from aetcheck.errors import InputError
from aetcheck.formulas.names import free_names, substitute
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_latex, to_text
from aetcheck.symbolic.from_sympy import from_sympy


@pytest.mark.parametrize(
    ("typed", "understood"),
    [
        (r"\psi(t) = \int_1^t e^{q/\xi}\,\mathrm{d}\xi, \quad t > 0, q \ge 1", "Integral(e^(q/xi), (xi, 1, t))"),
        (r"\int_1^t \frac{x\,{\rm d}x}{1+x} + t", "Integral(x/(1 + x), (x, 1, t)) + t"),
        (r"\int_1^t e^x \frac{\mathrm{dx}}{x} - 1", "Integral(e^x*1/x, (x, 1, t)) - 1"),
        (r"\int^{t}_{1} x - \frac1x \dd x", "Integral(x - 1/x, (x, 1, t))"),
        (r"\int_1^t d x^2 dx", "Integral(d*x^2, (x, 1, t))"),
        (r"2\int_1^t x dx + \int_1^t y dy", "2*Integral(x, (x, 1, t)) + Integral(y, (y, 1, t))"),
        (r"\int_1^t \int_1^x z dz dx", "Integral(Integral(z, (z, 1, x)), (x, 1, t))"),
        (r"\int_1^t x\,dx, t > 1/2", "Piecewise((Integral(x, (x, 1, t)), t > 1/2))"),
        ("∫_1^t dξ/ξ² + t", "Integral(1/xi^2, (xi, 1, t)) + t"),
        ("int(x, x, 1, t)", "Integral(x, (x, 1, t))"),
        ("Sum[j t, {j, 1, 2}]", "1*t + 2*t"),
        ("Σ_{j=2}^3 t^j", "t^2 + t^3"),
        (r"\sum_{j=2}^3 \sum_{i=2}^j t^i", "t^2 + t^2 + t^3"),
        ("t + sum(t, j = 1..0)", "t + 0"),
        ("sum + int", "sum + int"),
    ],
)
def test_spellings(typed, understood):
    node = parse(typed)
    assert to_text(node) == to_text(parse(understood)) == understood


@pytest.mark.parametrize("text", ["t - 2*Integral(1/xi - k, (xi, 1, t))", "Sum(t^j + 1, (j, 0, m - 1)) + t"])
def test_latex_is_read_back(text):
    assert to_text(parse(to_latex(parse(text)))) == text


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (r"\int x dx", "two limits"),
        ("Integral(x, x)", "two limits"),
        (r"\int_1^t x", "a differential"),
        (r"\int_t^\infty x dx", "finite"),
        (r"\sum_{j=1}^{\infty} t^j", "finite"),
        (r"\sum_{j=1}^{3/2} t^j", "whole numbers"),
        (r"\sum_{j=3}^{1} t^j", "below its lower limit"),
        (r"\sum_{j=1}^{3} a_j t^j", "does not vary"),
        ("Sum(t, (j, 1, 1e99))", "too long"),
        ("Sum(Sum(Sum(Sum(t, (a, 1, 99)), (b, 1, 99)), (c, 1, 99)), (d, 1, 99))", "too long"),
        ("Sum(Sum(Sum(Sum(t, (a, 1, b)), (b, 1, c)), (c, 1, d)), (d, 1, 99))", "too long"),
    ],
)
def test_refusals(typed, cause):
    with pytest.raises(InputError, match=cause):
        parse(typed)


def test_a_bound_name_is_neither_replaced_nor_captured():
    node = parse("k*Integral(t*k*a, (k, 1, v))")
    assert free_names(node) == {"k", "t", "a", "v"}
    values = {"k": parse("2"), "a": parse("k"), "t": parse("x"), "v": parse("t")}
    assert to_text(substitute(node, values)) == "2*Integral(x*s*k, (s, 1, t))"


def test_sympy_objects():
    x, j, t = sp.symbols("x j t")
    assert from_sympy(sp.Integral(1 / x, (x, 1, t))) == parse("Integral(1/x, (x, 1, t))")
    assert from_sympy(sp.Sum(t**j, (j, 2, 3))) == parse("t^2 + t^3")
    with pytest.raises(InputError, match="two limits"):
        from_sympy(sp.Integral(1 / t, t))
