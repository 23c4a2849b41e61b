import pytest
import sympy as sp

from aetcheck.errors import InputError
from aetcheck.formulas.printing import to_text
from aetcheck.formulas.syntax import UNARY_FUNCTIONS, Call, Name
from aetcheck.symbolic.from_sympy import from_sympy

t, k = sp.symbols("t k")


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (t - sp.sqrt(t), "t - sqrt(t)"),
        (1 - t**2, "1 - t^2"),
        (-2 * t / (3 * sp.sqrt(k) * (t + 1) ** 2), "-2*t/(3*sqrt(k)*(t + 1)^2)"),
        (t ** sp.Rational(1, 3) * sp.pi, "pi*t^(1/3)"),
        (sp.E * t**-k, "e*t^(-k)"),
        (t**0.1, "t^(1/10)"),
        (-0.3 * t, "-3/10*t"),
        (sp.Float(0.1 + 0.2), "7500000000000001/25000000000000000"),
        (sp.Float("0.1", 50), "1/10"),
        (sp.log(t, 2, evaluate=False), "log(t)/log(2)"),
        (sp.Max(1, t), "max(1, t)"),
        (sp.Symbol("α") + 1, "alpha + 1"),
        (sp.Lambda(t, t**2), "t^2"),
        (sp.Poly(t**2 + 1), "t^2 + 1"),
        (sp.Piecewise((t, (t < 1) | (t > 2)), (1, True)), "Piecewise((t, (t > 2) | (t < 1)), (1, True))"),
        (sp.Piecewise((1, sp.Eq(t, 2)), (t, t < sp.oo)), "Piecewise((1, (t <= 2) & (t >= 2)), (t, True))"),
    ],
    ids=str,
)
def test_converts(expression, text):
    assert to_text(from_sympy(expression)) == text


@pytest.mark.parametrize("name", sorted(UNARY_FUNCTIONS - {"cbrt"}))
def test_every_function(name):
    function = sp.Abs if name == "abs" else getattr(sp, name)
    assert from_sympy(function(t)) == Call(name, (Name("t"),))


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        (sp.gamma(t), "gamma is not supported"),
        (sp.Function("sin")(t), "not supported"),
        (sp.Integral(t, t), "Integral"),
        (sp.I * t, "I is not supported"),
        (t + sp.oo, "oo is not supported"),
        (t > 1, "expected a formula"),
        (lambda x: x, "not function"),
        (t + sp.Symbol("t", positive=True), "two different"),
        (t + sp.Symbol("e"), "rename it"),
        (sp.Symbol("a+b"), "cannot be the name"),
        (t ** (10**9), "too large"),
        (sp.Float("1e5000") * t, "digits"),
    ],
)
def test_refuses(expression, cause):
    with pytest.raises(InputError, match=cause):
        from_sympy(expression)


def test_depth_limit():
    expression = t
    for _ in range(200):
        expression = sp.sin(expression, evaluate=False)
    with pytest.raises(InputError, match="nested too deeply"):
        from_sympy(expression)
