import functools
import random
from fractions import Fraction

import mpmath
import pytest

from aetcheck.errors import InputError
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_latex, to_text
from aetcheck.formulas.syntax import (
    ALWAYS,
    UNARY_FUNCTIONS,
    Binary,
    Call,
    Compare,
    Constant,
    Logic,
    Name,
    Negate,
    Number,
    Piecewise,
)

ROUNDS = 1200
POINT = {"t": "0.7310585", "k": "1.3862943", "alpha": "2.2360679", "x_1": "0.4342944", "rate": "1.7724538"}
LEAVES = [
    *map(Name, POINT),
    *[Name("t")] * 4,
    Constant("e"),
    Constant("pi"),
    *(Number(Fraction(n)) for n in ("1", "2", "3", "12", "1/2", "7/3", "1e-25")),
]


def random_node(rng, depth):
    roll = rng.random()
    if depth == 0 or roll < 0.1:
        return rng.choice(LEAVES)
    first, second = random_node(rng, depth - 1), random_node(rng, depth - 1)
    if roll < 0.68:
        return Binary(rng.choice("++--**//^"), first, second)
    if roll < 0.8:
        return Negate(first)
    if roll < 0.92:
        return Call(rng.choice(sorted(UNARY_FUNCTIONS) + ["log", "exp", "sqrt", "abs"] * 4), (first,))
    if roll < 0.95:
        return Call(rng.choice(["min", "max"]), (first, second))
    return Piecewise(((first, random_condition(rng, 2)), (second, ALWAYS)))


def random_condition(rng, depth):
    if depth == 0 or rng.random() < 0.5:
        return Compare(rng.choice(["<", "<=", ">", ">="]), random_node(rng, 1), random_node(rng, 1))
    return Logic(rng.choice(["and", "or"]), tuple(random_condition(rng, depth - 1) for _ in range(rng.randrange(4))))


def value(node, bound=1e6):
    """The value at POINT. Raises ArithmeticError where it is not a moderate real number."""
    result = unchecked_value(node, functools.partial(value, bound=bound))
    if not isinstance(result, mpmath.mpf) or not abs(result) < bound:
        raise ArithmeticError
    return result


def unchecked_value(node, value):
    match node:
        case Number(number):
            return mpmath.mpf(number.numerator) / number.denominator
        case Constant(name):
            return +getattr(mpmath, name)
        case Name(name):
            return mpmath.mpf(POINT[name])
        case Negate(operand):
            return -value(operand)
        case Binary(operator, left, right):
            method = {"+": "add", "-": "sub", "*": "mul", "/": "truediv", "^": "pow"}[operator]
            return getattr(value(left), f"__{method}__")(value(right))
        case Call(function, arguments):
            builtin = {"abs": abs, "min": min, "max": max}.get(function)
            return (builtin or getattr(mpmath, function))(*map(value, arguments))
    return next(value(branch) for branch, condition in node.branches if holds(condition, value))


def holds(condition, value):
    if isinstance(condition, Logic):
        return (all if condition.operator == "and" else any)(holds(c, value) for c in condition.operands)
    difference = value(condition.left) - value(condition.right)
    return "=" in condition.operator if difference == 0 else (difference < 0) == ("<" in condition.operator)


@pytest.mark.parametrize("printer", [to_text, to_latex])
def test_printed_formulas_read_back_with_the_same_value(printer):
    rng, compared = random.Random(1), 0
    with mpmath.workdps(120):
        for _ in range(ROUNDS):
            node = random_node(rng, rng.randint(1, 4))
            try:
                expected = value(node)
                again = parse(printer(node) + (r"\," if printer is to_latex else ""))
            except ArithmeticError:
                continue
            except InputError as error:
                assert "digits" in str(error) or "too large" in str(error), printer(node)
                continue
            assert abs(value(again, bound=mpmath.inf) - expected) < 1e-30, printer(node)
            compared += 1
    assert compared > ROUNDS / 2


def test_long_sums_and_products_keep_their_value():
    rng = random.Random(2)
    steps = [(rng.choice("+-"), rng.randint(1, 9)) for _ in range(300)]
    assert value(parse("0" + "".join(f"{sign}{n}" for sign, n in steps))) == sum(int(f"{s}{n}") for s, n in steps)
    steps = [rng.choice("*/") for _ in range(61)]
    product = parse("1" + "".join(f"{sign}2" for sign in steps))
    assert value(product) == 2.0 ** (steps.count("*") - steps.count("/"))


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("((t)) + (2*t)", "t + 2*t"),
        ("t + (-2*t + (1 - t))", "t - 2*t + 1 - t"),
        ("t - (1 - t)", "t - (1 - t)"),
        ("t/(2*t) * (t/2)", "t/(2*t)*t/2"),
        ("(-t)^2 - (t^2)^3", "(-t)^2 - (t^2)^3"),
        ("0.5^t/0.25", "(1/2)^t/(1/4)"),
        ("1e-300", "1/1e300"),
    ],
)
def test_text_has_few_brackets(typed, printed):
    assert to_text(parse(typed)) == printed


@pytest.mark.parametrize(
    ("typed", "latex"),
    [
        ("sqrt(t)/(2*(1 + t))", r"\frac{\sqrt{t}}{2 (1 + t)}"),
        ("-2*t*log(t)/(k + 1)", r"-\frac{2 t \ln t}{k + 1}"),
        ("log(t)*t*2", r"\ln t \cdot t \cdot 2"),
        ("t^(1/4) + exp(-t)", r"t^{1/4} + e^{-t}"),
        ("alpha_1*asinh(t^2)", r"\alpha_{1} \operatorname{arsinh}\left(t^{2}\right)"),
        (
            "t if 1 < t <= 2 else 0.5",
            r"\begin{cases} t & \text{if } 1 < t \leq 2 \\ \frac{1}{2} & \text{otherwise} \end{cases}",
        ),
    ],
)
def test_latex(typed, latex):
    assert to_latex(parse(typed)) == latex


def test_names_stay_text_in_latex():
    assert to_latex(Name("input")) == r"\mathit{input}"
    assert to_latex(Name("a_b_c")) == r"\mathit{a\_b\_c}"
    assert to_latex(Name(r"\input{x}%")) == r"\mathit{?input?x??}"
