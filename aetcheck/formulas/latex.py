"""From a syntax tree to LaTeX mathematics (amsmath)."""

from __future__ import annotations

import re
from fractions import Fraction

from aetcheck.formulas.syntax import (
    ALWAYS,
    BigOperator,
    Binary,
    Call,
    Compare,
    Condition,
    Constant,
    Logic,
    Name,
    Negate,
    Node,
    Number,
    Piecewise,
)
from aetcheck.formulas.tree import Level, level, signed_terms
from aetcheck.formulas.vocabulary import CIRCULAR, GREEK_NAMES

_BUILT_IN = {name: "\\" + name for name in ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth")}
_BUILT_IN |= {"log": r"\ln", "asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan"}
_BUILT_IN |= {"exp": r"\exp", "min": r"\min", "max": r"\max"}
_RELATIONS = {"<": "<", "<=": r"\leq", ">": ">", ">=": r"\geq"}
_MIRRORED = {">": "<", ">=": r"\leq"}
_TALL = re.compile(r"\\frac|\\begin|\^|\\sqrt")
_LONGEST_EXPONENT = 24


def to_latex(node: Node) -> str:
    """The formula for math mode, without dollar signs."""
    match node:
        case Number(value):
            return _number(value)
        case Constant(name):
            return r"\pi" if name == "pi" else "e"
        case Name(name):
            return _name(name)
        case Negate(operand):
            return "-" + _operand(operand, Level.PRODUCT)
        case Binary("+" | "-"):
            (sign, first), *rest = signed_terms(node)
            opening = _operand(first if sign == "+" else Negate(first), Level.SIGNED)
            return opening + "".join(f" {sign} {_operand(term, Level.PRODUCT)}" for sign, term in rest)
        case Binary("*", left, right):
            return _product(left, right)
        case Binary("/", left, right):
            if level(left) == Level.SIGNED:
                return "-" + _operand(Binary("/", signed_terms(left)[0][1], right), Level.PRODUCT)
            return rf"\frac{{{to_latex(left)}}}{{{to_latex(right)}}}"
        case Binary("^", base, exponent):
            return _power(base, exponent)
        case Call(function, arguments):
            return _call(function, arguments)
        case Piecewise(branches):
            rows = r" \\ ".join(f"{to_latex(value)} & {_case(condition)}" for value, condition in branches)
            return rf"\begin{{cases}} {rows} \end{{cases}}"
        case BigOperator("Sum", body, name, low, high):
            return rf"\sum_{{{_name(name)} = {to_latex(low)}}}^{{{to_latex(high)}}} {_operand(body, Level.PRODUCT)}"
        case BigOperator(_, body, name, low, high):
            return rf"\int_{{{to_latex(low)}}}^{{{to_latex(high)}}} {_operand(body, Level.PRODUCT)} \, d{_name(name)}"
    raise TypeError(f"not a formula: {node!r}")


def _number(value: Fraction) -> str:
    if value.denominator == 1:
        return _integer(value.numerator)
    return rf"\frac{{{_integer(value.numerator)}}}{{{_integer(value.denominator)}}}"


def _integer(value: int) -> str:
    digits = str(value)
    lead = digits.rstrip("0")
    zeros = len(digits) - len(lead)
    if zeros < 7:
        return digits
    return f"10^{{{zeros}}}" if lead == "1" else rf"{lead} \cdot 10^{{{zeros}}}"


def _name(name: str) -> str:
    match = re.fullmatch(r"([A-Za-z]+)(?:_([A-Za-z0-9]+)|([0-9]+))?", name)
    if not match:
        safe = re.sub(r"[^A-Za-z0-9_]", "?", name).replace("_", r"\_")
        return rf"\mathit{{{safe}}}"
    stem, index = match[1], match[2] or match[3]
    if stem in GREEK_NAMES - {"omicron"}:
        stem = r"\varphi" if stem == "phi" else "\\" + stem
    elif len(stem) > 1:
        stem = rf"\mathit{{{stem}}}"
    return f"{stem}_{{{index}}}" if index else stem


def _bracketed(latex: str) -> str:
    return rf"\left({latex}\right)" if _TALL.search(latex) else f"({latex})"


def _operand(node: Node, needed: Level) -> str:
    latex = to_latex(node)
    return _bracketed(latex) if level(node) < needed or isinstance(node, Piecewise) else latex


def _product(left: Node, right: Node) -> str:
    first, second = _operand(left, Level.SIGNED), _operand(right, Level.PRODUCT)
    needs_dot = (
        second[0].isdigit()
        or second.startswith(r"\frac")
        or first.endswith("}")
        and r"\mathit" in first[first.rfind("\\") :]
        or second.startswith(r"\mathit")
        or (_ends_in_bare_call(left) and not re.match(r"\\(operatorname|ln|arc|sin|cos|tan)", second))
    )
    return rf"{first} \cdot {second}" if needs_dot else f"{first} {second}"


def _ends_in_bare_call(node: Node) -> bool:
    """Whether the formula ends like "ln t", so that a further factor would look like part of the argument."""
    match node:
        case Negate(last) | Binary("*", _, last):
            return _ends_in_bare_call(last)
        case Call(function, (argument,)):
            return function not in ("sqrt", "cbrt", "abs", "exp") and _is_symbol(argument)
    return False


def _is_symbol(node: Node) -> bool:
    if isinstance(node, Number):
        return node.value.denominator == 1 and node.value < 10**7
    return isinstance(node, Name | Constant)


def _power(base: Node, exponent: Node) -> str:
    closed = _is_symbol(base) or (isinstance(base, Call) and base.function == "abs")
    return f"{to_latex(base) if closed else _bracketed(to_latex(base))}^{{{_exponent(exponent)}}}"


def _exponent(node: Node) -> str:
    """Small fractions lie flat in an exponent."""
    match node:
        case Negate(operand) if level(operand) >= Level.PRODUCT and not isinstance(operand, Piecewise):
            return "-" + _exponent(operand)
        case Number(value) if value.denominator != 1 and max(value.numerator, value.denominator) < 10**7:
            return f"{value.numerator}/{value.denominator}"
        case Binary("/", left, right) if _is_symbol(right):
            if _is_symbol(left.operand if isinstance(left, Negate) else left):
                return f"{to_latex(left)}/{to_latex(right)}"
    return to_latex(node)


def _call(function: str, arguments: tuple[Node, ...]) -> str:
    if function == "exp":
        inner = _exponent(arguments[0])
        if len(inner) <= _LONGEST_EXPONENT and r"\frac" not in inner:
            return f"e^{{{inner}}}"
    else:
        inner = ", ".join(map(to_latex, arguments))
    if function in ("sqrt", "cbrt"):
        return rf"\sqrt{'[3]' if function == 'cbrt' else ''}{{{inner}}}"
    if function == "abs":
        return rf"\left|{inner}\right|"
    spelt = ("ar" if function.endswith("h") else "arc") + function[1:] if function[1:] in CIRCULAR else function
    spelt = "acot" if function == "acot" else spelt  # a paper's arccot is the continuous branch
    operator = _BUILT_IN.get(function, rf"\operatorname{{{spelt}}}")
    bare = len(arguments) == 1 and _is_symbol(arguments[0]) and function != "exp"
    return f"{operator} {inner}" if bare else operator + _bracketed(inner)


def _case(condition: Condition) -> str:
    return r"\text{otherwise}" if condition == ALWAYS else r"\text{if } " + _condition(condition)


def _condition(condition: Condition) -> str:
    match condition:
        case Compare(operator, left, right):
            return f"{to_latex(left)} {_RELATIONS[operator]} {to_latex(right)}"
        case Logic(operator, ()):
            return r"\text{true}" if operator == "and" else r"\text{false}"
        case Logic("and", (Compare() as low, Compare("<" | "<=") as high)):
            upper = f"{_RELATIONS[high.operator]} {to_latex(high.right)}"
            if low.operator in _MIRRORED and low.left == high.left:
                return f"{to_latex(low.right)} {_MIRRORED[low.operator]} {to_latex(low.left)} {upper}"
            if low.operator not in _MIRRORED and low.right == high.left:
                return f"{_condition(low)} {upper}"
    assert isinstance(condition, Logic)
    parts = [_condition(c) if isinstance(c, Compare) else _bracketed(_condition(c)) for c in condition.operands]
    return rf" \text{{ {condition.operator} }} ".join(parts)
