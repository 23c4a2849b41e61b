import pickle

import pytest

from aetcheck.errors import InputError
from aetcheck.formulas.limits import MAX_LENGTH, MAX_NESTING, check_limits
from aetcheck.formulas.names import free_names, substitute
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_latex, to_text

NESTS = [
    ("(", ")"),
    ("sin(", ")"),
    ("max(1, 1 + 2*", ")"),
    ("√", ""),
    ("ln ", ""),
    ("t^", ""),
    (r"\frac{1}{", "}"),
    (r"\left|", r"\right|"),
    ("where(t < 1, 1, ", ")"),
    (r"\begin{cases}", r"& t < 1\end{cases}"),
]


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9*t",
        "9^9^(9 + 0*t)",
        "1e999999999",
        "1e-999999999",
        "1e" + "9" * 3000,
        "7" * 2500,
        "t^(10^9)",
        "t^pow(10, 9)",
        "((t^100)^100)^100",
        "(10^1000)^1000",
        "t" + "*10^1000" * 20,
        "2^(10^50 + 10^20 - 10^50)",
        "2^exp(100)",
        "exp(10^12*log(9))",
        "exp(exp(exp(exp(9))))",
        "sin(cosh(10^6))",
    ],
    ids=lambda text: text[:30],
)
def test_huge_numbers_are_refused(text):
    with pytest.raises(InputError, match="digits|too large"):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        "exp(-10^12*(t - 3.00123)^2)",
        "e^(-10^12*(t - 3)^2)",
        "exp(-10^12*log(t/3)^2)",
        "t*exp(-4004921512900)",
        "t/10^15 + t^100 + 10^-300 + 1e-300",
        "(1 + t/1000)^1000",
        "exp(1/(t - 1)) + 2^(1/log(t)) + 0^t + t/0",
    ],
)
def test_large_but_harmless_formulas_are_read(text):
    assert free_names(parse(text)) == {"t"}


def test_length():
    assert parse("t".ljust(MAX_LENGTH)) == parse("t")
    with pytest.raises(InputError, match="the limit is 4000") as caught:
        parse("t" * (MAX_LENGTH + 1))
    assert len(str(caught.value)) < 300


@pytest.mark.parametrize(("before", "after"), NESTS)
def test_nesting(before, after):
    deepest = parse(before * MAX_NESTING + "t" + after * MAX_NESTING)
    assert pickle.loads(pickle.dumps(deepest)) == deepest
    assert "t" in to_text(deepest) and "t" in to_latex(deepest)
    with pytest.raises(InputError, match="nested too deeply"):
        parse(before * (MAX_NESTING + 1) + "t" + after * (MAX_NESTING + 1))


@pytest.mark.parametrize("step", ["+t", "-t", "*t", "/t", " t", "--t", " if t<1 else t"])
def test_long_flat_formulas_stay_shallow(step):
    text = "t" + step * ((MAX_LENGTH - 1) // len(step))
    node = parse(text)
    assert hash(node) == hash(parse(text))
    assert free_names(substitute(node, {"t": parse("x")})) == {"x"}
    assert to_text(node).count("t") >= text.count("t") <= to_latex(node).count("t")


def test_chained_comparisons_cannot_multiply_the_tree():
    with pytest.raises(InputError, match="parts"):
        parse("where(0 < " * 30 + "t" + " < 1, 1, 2)" * 30)


def test_substituted_values_can_be_checked():
    with pytest.raises(InputError, match="too large"):
        check_limits(substitute(parse("t^k"), {"k": parse("10^9")}))
