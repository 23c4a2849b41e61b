from fractions import Fraction

import pytest

from aetcheck.errors import InputError
from aetcheck.formulas.names import free_names, substitute
from aetcheck.formulas.parser import parse, parse_definition, parse_name
from aetcheck.formulas.printing import to_text
from aetcheck.formulas.syntax import Binary, Name, Negate, Number

KINK = "Piecewise((t, t <= 2), (2*t - 2, True))"

READINGS = {
    # plain text
    "2t": "2*t",
    "k t": "k*t",
    "2(t+1)": "2*(t + 1)",
    "t(1-t)": "t*(1 - t)",
    "(t+1)(t-1)": "(t + 1)*(t - 1)",
    "t ln t": "t*log(t)",
    "t arctan t": "t*atan(t)",
    "sin 2t": "sin(2*t)",
    "sin t cos t": "sin(t)*cos(t)",
    "ln t^2": "log(t^2)",
    "ln ln t": "log(log(t))",
    "ln t / t": "log(t)/t",
    "ln|t|": "log(abs(t))",
    "sin^2(t)": "sin(t)^2",
    "sin^2 2t": "sin(2*t)^2",
    "sinh^-1 t": "asinh(t)",
    "arsinh t + tg t + SQRT(t)": "asinh(t) + tan(t) + sqrt(t)",
    "1/2 t": "1/2*t",
    "t^2/2": "t^2/2",
    "t^2^3": "t^(2^3)",
    "t^-2": "t^(-2)",
    "te^t": "t*e^t",
    "t^2e^t": "t^2*e^t",
    "t^2ln(t)": "t^2*log(t)",
    "E^-t^2": "e^(-t^2)",
    "1e-3t + .5 + 2.": "1/1000*t + 1/2 + 2",
    "2|t-1| + ||t|-1|": "2*abs(t - 1) + abs(abs(t) - 1)",
    "log(t, 2) + log10(t)": "log(t)/log(2) + log(t)/log(10)",
    "log2(t) + log_2 t + log_b(t)": "log(t)/log(2) + log(t)/log(2) + log(t)/log(b)",
    "pow(t, 2) + root(t, 3)": "t^2 + t^(1/3)",
    "speed^alpha + k_1": "speed^alpha + k_1",
    "'sqrt(t)'": "sqrt(t)",
    # Unicode
    "t² − t + √t": "t^2 - t + sqrt(t)",
    "√t/(2(1 + √t))": "sqrt(t)/(2*(1 + sqrt(t)))",
    "∛t + √8 − ⁴√8": "cbrt(t) + sqrt(8) - 8^(1/4)",
    "t²√t": "t^2*sqrt(t)",
    "t⁻¹ + t¹ᐟ² + t^½ + ½t": "t^(-1) + t^(1/2) + t^(1/2) + 1/2*t",
    "(1 − t²ᵏ)/(k t²ᵏ⁻¹)": "(1 - t^(2*k))/(k*t^(2*k - 1))",
    "−2t ln t/(2k ln t + 1)": "-2*t*log(t)/(2*k*log(t) + 1)",
    "k(cos t − cos 1) − t + 1": "k*(cos(t) - cos(1)) - t + 1",
    "−cos t·ln(t/2) + cos 1·ln(1/2)": "-cos(t)*log(t/2) + cos(1)*log(1/2)",
    "π/4 − t²·arctan t²": "pi/4 - t^2*atan(t^2)",
    "sin²t + log₁₀t": "sin(t)^2 + log(t)/log(10)",
    "αt + λ₁ × 𝑡\u00a0÷ 2": "alpha*t + lambda_1*t/2",
    # Python
    "np.sqrt(t) + math.log1p(t)": "sqrt(t) + log(1 + t)",
    "t**Rational(1,2) + t**(S(1)/3)": "t^(1/2) + t^(1/3)",
    "Abs(t) + Min(t,1) + max([t, 1, 2])": "abs(t) + min(t, 1) + max(t, 1, 2)",
    "t if t <= 2 else 2*t - 2": KINK,
    "t if not t > 2 else 2*t - 2": KINK,
    "np.where(t <= 2, t, 2*t - 2)": KINK,
    "1 if t < 1 else 2 if 1 <= t < 2 else 3": "Piecewise((1, t < 1), (2, (1 <= t) & (t < 2)), (3, True))",
    "Piecewise((t, (t>1)&(t<2)|(t>5)),)": "Piecewise((t, ((t > 1) & (t < 2)) | (t > 5)))",
    "Piecewise((t, t < 1 | |t - 3| < 1))": "Piecewise((t, (t < 1) | (abs(t - 3) < 1)))",
    "Piecewise((1, Eq(t, 1)), (t, Or(t < 1, t > 1)))": "Piecewise((1, (t <= 1) & (t >= 1)), (t, (t < 1) | (t > 1)))",
    # MATLAB
    "@(t) t.^2 - 1./t + 2.*t;": "t^2 - 1/t + 2*t",
    "(t<=2).*t": "Piecewise((1, t <= 2), (0, True))*t",
    "piecewise(t <= 2, t, 2*t - 2)": KINK,
    "nthroot(t, 3) + nthroot(t - 2, 3)": "t^(1/3) + cbrt(t - 2)",
    "nthroot(t - 2, 5)": "Piecewise(((t - 2)^(1/5), t - 2 >= 0), (-(-(t - 2))^(1/5), True))",
    # Maple
    "log[2](t) + log[b](1 + t) + log[t]:": "log(t)/log(2) + log(1 + t)/log(b) + log(t)",
    "root[3](t) + sqrt[4]{t};": "t^(1/3) + t^(1/4)",
    "arccot(t) + acot(t) + ArcCot[t]": "pi/2 - atan(t) + acot(t) + acot(t)",
    # Mathematica
    "Which[t <= 2, t, True, 2 t - 2]": KINK,
    "Log[2] t + Log[2,1+t] + Sqrt[t]/2 (1 + t)": "log(2)*t + log(1 + t)/log(2) + sqrt(t)/2*(1 + t)",
    "Sqrt[t] ArcTan[t]/Log[t] t": "sqrt(t)*atan(t)/log(t)*t",
    "Log[2, t] + 1.5*^-1 Pi": "log(t)/log(2) + 3/20*pi",
    "Piecewise[{{t, t <= 2}}, 2 t - 2]": KINK,
    "If[t <= 2, t, 2 t - 2]": KINK,
    "Piecewise[{{t, t < 1 || t > 2 && t < 3}}]": "Piecewise((t, (t < 1) | ((t > 2) & (t < 3))), (0, True))",
    # commas that are no decimal commas
    "log(1+t,2) + log(t+1,10)": "log(1 + t)/log(2) + log(t + 1)/log(10)",
    "max(t^2,2*t) + pow(t+1,2)": "max(t^2, 2*t) + (t + 1)^2",
    # what follows the formula
    r"\begin{align} &\varphi(t) = t^2, \quad t > 0 \tag{3} \\ \end{align}": "t^2",
    r"t^2 \quad \text{for all } t \in (0, \infty).": "t^2",
    r"t^2 \quad (t \ge 0)": "t^2",
    r"t^2 \quad \text{if } t > 0": "t^2",
    r"t^k, \quad \forall t \in \mathbb{R}_+,\ k \ge 1": "t^k",
    "t - sqrt(t), t > 1/4": "Piecewise((t - sqrt(t), t > 1/4))",
    "t - sqrt(t), (12)": "t - sqrt(t)",
    # LaTeX
    r"{\rm e}^t + {\rm ln}(t) + {t \over 1 + t}": "e^t + log(t) + t/(1 + t)",
    r"\begin{cases} t & {\rm if}\ t \le 2 \\ 2t-2 & \text{elsewhere} \end{cases}": KINK,
    r"$\frac{\sqrt{t}}{2\left(1+\sqrt t\right)}$": "sqrt(t)/(2*(1 + sqrt(t)))",
    r"\(t\cdot\operatorname{arctan} t\)": "t*atan(t)",
    r"\mathrm{e}^{-t} + \sqrt[3]{t} + \sqrt[4]{8}": "e^(-t) + cbrt(t) + 8^(1/4)",
    r"\frac12 t + \dfrac{mt^k}{mt^k-1}(1-t)": "1/2*t + m*t^k/(m*t^k - 1)*(1 - t)",
    r"t^\alpha \ln t + \sin\pi t + \ln\frac{t}{2}": "t^alpha*log(t) + sin(pi*t) + log(t/2)",
    r"\log{\left(t \right)}^{2} + \left|{t - 1}\right|": "log(t)^2 + abs(t - 1)",
    r"\begin{cases} t & \text{if $t < \sqrt{8}$} \end{cases}": "Piecewise((t, t < sqrt(8)))",
    r"\max\{t, 0{,}5\} + \log_{2} t": "max(t, 1/2) + log(t)/log(2)",
    r"\begin{cases} t & \text{if } t \le 2, \\ 2t-2 & \text{otherwise}. \end{cases}": KINK,
    r"\left\{\begin{array}{ll} t, & \mbox{for $t\leq 2$} \\ 2t-2, & \mbox{else} \\ \end{array}\right.": KINK,
    r"\begin{cases} t & t \in (0,2] \\ 1 & 2<t<\infty \end{cases}": "Piecewise((t, (0 < t) & (t <= 2)), (1, 2 < t))",
}

# "¦" marks where the caret must point.
REFUSALS = {
    "t +¦": "the formula ends",
    "t + ¦* 2": "found '*'",
    "2*¦(t": "never closed",
    "(t¦]": "expected ')'",
    "t¦)": "closes no bracket",
    "¦foo(t)": "unknown function 'foo'",
    "t - ¦sqr(t)": "did you mean 'sqrt'",
    "e^¦sqr(t)": "did you mean 'sqrt'",
    "¦sqr t": "did you mean 'sqrt'",
    "¦tlog(t)": "t*log(",
    "¦lnt": "did you mean ln(t)",
    "¦f(t)": "unknown function 'f'",
    "¦gamma(t + 1)": "not supported",
    "¦floor(t)": "not supported",
    "¦lg(t)": "log10 or log2",
    "¦sqrt": "needs an argument",
    "¦sqrt(t, 2)": "one argument",
    "¦max(t)": "two or more",
    "¦log^-1(t)": "inverse or a reciprocal",
    "¦Log(2, t)": "which is the base",
    "1/2¦t": "ambiguous",
    "√t/2¦(1 + √t)": "ambiguous",
    "e^2¦t": "where the exponent ends",
    "√t/2 ¦(1 + √t)": "ambiguous",
    "t/2/3 ¦t": "ambiguous",
    "$e^-2¦t$": "where the exponent ends",
    "$e^2¦t$": "where the exponent ends",
    "e^-2¦(t - 1)": "where the exponent ends",
    "e^-2¦*t": "where the exponent ends",
    "e^-(1/2)¦t": "where the exponent ends",
    "1 − e¦−t": "lowered",
    "e ¦t": "lowered",
    "log 2 ¦(t)": "where the argument",
    "log¦[t](1 + t)": "an index or the argument",
    "log¦[z](1 + z)": "an index or the argument",
    "¦Log[2](t)": "a base or a factor",
    "¦log(2, t)": "which is the base",
    "¦root(3, t)": "which is the index",
    "log(t+0¦,5)": "0.5",
    "max(t,0¦,5)": "0.5",
    "t^2, t > 0¦,5": "0.5",
    "z^2¦, x > 0": "not about a name",
    "t - √t ¦(12)": "number of an equation",
    r"\varphi¦^{-1}(t) = t": "the left side",
    r"\psi_1¦'(t) = t": "the left side",
    "¦dpsi(t) = t": "derivatives",
    "t^1¦/2": "where the exponent ends",
    "t.^2¦.^3": "ambiguous",
    "sin t¦/2": "where the argument",
    "sin 2¦*t": "where the argument",
    "ln 1¦/t": "where the argument",
    "ln t¦(t + 1)": "where the argument",
    "√2¦t": "where the root ends",
    "2¦³√t": "exponent or the index",
    r"\ln{t}¦^2": "belongs to ln",
    r"2¦\frac{1}{2}t": "mixed number",
    r"\frac{t}{¦2e-1}": "in LaTeX",
    "(t + 1)¦2": "operator is missing",
    "2¦½": "operator is missing",
    "t\n¦t": "between these two lines",
    "0¦,5*t": "0.5",
    "sqrt(0¦,5*t)": "0.5",
    "max(t, 0¦,5)": "0.5",
    "¦t < 2": "this is a condition",
    "t if ¦t else 2": "expected a condition",
    "t if t < 2¦": "expected 'else'",
    "t + ¦oo": "not a real number",
    "t¦!": "factorial",
    "φ¦(t²) = t": "the left side",
    "φ¦'(t) = t": "the left side",
    "f(¦x) = t^2": "the variable is 'x'",
    "¦t = t^2": "equation",
    r"¦\frca{1}{t}": r"did you mean \frac",
    "t + ¦\frac{1}{t}": "raw string",
    'open(¦"x")': "unexpected character",
    "t¦.real": "found '.'",
    "¦__import__": "found '_'",
}


@pytest.mark.parametrize(("typed", "understood"), READINGS.items())
def test_reads(typed, understood):
    assert to_text(parse(typed)) == understood


@pytest.mark.parametrize(("marked", "cause"), REFUSALS.items())
def test_refuses_and_points_at_the_place(marked, cause):
    with pytest.raises(InputError) as caught:
        parse(marked.replace("¦", ""))
    message, _, caret = str(caught.value).split("\n")
    assert cause in message
    assert caret == "  " + " " * marked.index("¦") + "^"


@pytest.mark.parametrize("text", ["", "  ", "$$"])
def test_empty(text):
    with pytest.raises(InputError, match="empty"):
        parse(text)


def test_precedence_and_exact_decimals():
    t, two = Name("t"), Number(Fraction(2))
    assert parse("-t^2") == Negate(Binary("^", t, two))
    assert parse("t - 2 - t") == Binary("-", Binary("-", t, two), t)
    assert parse("t/2/t") == Binary("/", Binary("/", t, two), t)
    assert parse("0.1000000000000000000001") == Number(Fraction(10**21 + 1, 10**22))


@pytest.mark.parametrize(
    ("heading", "label", "variable"),
    [
        ("", None, None),
        ("y = ", "y", None),
        ("p(x) = ", "p", "x"),
        ("φ(x) := ", "phi", "x"),
        (r"\varphi\left(x\right)=", "phi", "x"),
        ("ψ: x ↦ ", "psi", "x"),
        ("x -> ", None, "x"),
        ("lambda x: ", None, "x"),
        ("f = lambda x, k: ", "f", "x"),
        ("f = @(x) ", "f", "x"),
        ("f[x_] := ", "f", "x"),
        ("p_1(x) = ", "p", "x"),
        ("p₁(x) = ", "p", "x"),
        ("pk(x) = ", "p", "x"),
        ("p_v = ", "p", None),
        ("p[1] := x -> ", "p", "x"),
        ("psi1 = @(x) ", "psi", "x"),
        ("ψp,q(x) = ", "psi", "x"),
        ("Ψ(x) = ", "psi", "x"),
        ("φ̄(x) = ", "phi", "x"),
        (r"\psi_{p,q}(x) = ", "psi", "x"),
        (r"\tilde{\psi}_{\text{new}}^*(x) &= ", "psi", "x"),
        (r"\bar\varphi(x)=", "phi", "x"),
        (r"\varphi_2\left(x\right) := ", "phi", "x"),
        ("def phi(x):\n    return ", "phi", "x"),
    ],
)
def test_headings(heading, label, variable):
    definition = parse_definition(heading + "x^2")
    assert (to_text(definition.node), definition.label, definition.variable) == ("x^2", label, variable)


def test_names():
    node = parse("Piecewise((α*t, t < b), (pi + e, True))")
    assert free_names(node) == {"alpha", "t", "b"}
    swapped = substitute(node, {"t": parse("b"), "b": parse("t"), "alpha": parse("1 + k")})
    assert to_text(swapped) == "Piecewise(((1 + k)*b, b < t), (pi + e, True))"
    assert {parse_name(spelling) for spelling in ("λ", "lambda", r"\lambda")} == {"lambda"}
    with pytest.raises(InputError, match="cannot be the name"):
        parse_name("pi")
