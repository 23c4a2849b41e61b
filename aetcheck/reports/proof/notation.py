"""Expressions, numbers and ranges as a proof prints them."""

import re
from collections.abc import Collection, Sequence
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, Context, Decimal
from functools import partial, reduce

from flint import arb, fmpq

from aetcheck.checker.algebra.calculus import walk
from aetcheck.checker.algebra.expr import Expr, add, num
from aetcheck.checker.algebra.render import text, tree
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.balls import exact
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.checker.function.display import tidy_constant
from aetcheck.checker.ranges import as_box
from aetcheck.checker.results import Box
from aetcheck.checker.signs.germs import Germ
from aetcheck.checker.signs.region import Region
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_latex, to_text
from aetcheck.formulas.syntax import Binary, Call, Constant, Name, Negate, Node, Piecewise
from aetcheck.formulas.tree import ONE, Level, level, signed_terms
from aetcheck.reports.document import Display, Math, Text
from aetcheck.reports.proof.sentences import listed, maths

_SHORT = 24
_LINE = 105
"""About so many characters of a formula's text fit on a line."""


def _decimal(value: fmpq, rounding: str, digits: int) -> Decimal:
    return Context(prec=digits, rounding=rounding).divide(Decimal(int(value.p)), Decimal(int(value.q)))


def _printed(value: Decimal, dots: str = "") -> Math:
    if value and not -5 < value.adjusted() < max(6 * (not dots), len(value.as_tuple().digits) - 1):
        return maths(f"{value.scaleb(-value.adjusted()):f}{dots}·10^({value.adjusted()})")
    return maths(f"{value:f}{dots}")


def rounded(value: fmpq, direction: int, digits: int = 3) -> Decimal:
    """Up for `direction` 1, and down for -1."""
    return _decimal(value, ROUND_CEILING if direction > 0 else ROUND_FLOOR, digits).normalize()


def bound(value: fmpq | arb | None, direction: int, digits: int = 3) -> Math:
    """A decimal above (`direction` 1) or below (-1) a number. None is infinite."""
    if value is None or (isinstance(value, arb) and not value.is_finite()):
        return maths("∞" if direction > 0 else "−∞")
    if isinstance(value, arb):
        value = exact(value.upper() if direction > 0 else value.lower())
    return _printed(rounded(value, direction, digits))


def first_digits(low: fmpq, high: fmpq, digits: int = 4) -> Math | None:
    """The digits with which all numbers between two begin, and dots if more may follow. None if they differ."""
    digits = max(digits, len(str(abs(low).floor())) + 1) if abs(low) < 10**7 else digits
    a, b = (_decimal(end, ROUND_DOWN, digits) for end in (low, high))
    if a != b:
        return None
    ends = low == high == fmpq(*a.as_integer_ratio())
    return _printed(a.normalize()) if ends else _printed(a, "…")


def digits_apart(values: Sequence[Expr]) -> int:
    """How many digits tell unequal constants from one another."""
    middles = {constants.bounds(value, 512)[0] for value in values if not value.symbols}
    return next((n for n in range(4, 40) if len({_decimal(x, ROUND_DOWN, n) for x in middles}) == len(middles)), 8)


class Notation:
    """A parameter whose name is `reserved` gets the index 0. `roots` are the constants with no closed form so far."""

    def __init__(self, reserved: Collection[str]) -> None:
        self.reserved = reserved
        self.roots: dict[Node, Expr] = {}

    def __call__(self, e: Expr | Node) -> Math:
        """Of an expression, or of a tree that `node` has made."""
        node = self.node(e) if isinstance(e, Expr) else e
        return Math(to_text(node), to_latex(node))

    def node(self, e: Expr | Node) -> Node:
        if isinstance(e, Expr):
            self.roots |= {tree(part): part for part in walk(e) if part.op == "root"}
        return self._polished(tree(_signs_out(e)) if isinstance(e, Expr) else e)

    def _polished(self, node: Node) -> Node:
        match node:
            case Name(name) if name in self.reserved:
                return Name(f"{name}_0")
            case Name(name) if " " in name:  # the checker's own, such as "share of t"
                return Name("sigma_0")
            case Call("root") if node in self.roots:
                return Name(f"z_{list(self.roots).index(node) + 1}")
            case Call("exp", (argument,)) if argument == ONE:
                return Constant("e")
            case Call(function, arguments):
                return Call(function, tuple(map(self._polished, arguments)))
            case Negate(operand):
                return Negate(self._polished(operand))
            case Binary("*"):
                first, *rest = map(self._polished, _factors(node))
                factors = sorted([first.operand if isinstance(first, Negate) else first, *rest], key=_rank)
                product = reduce(partial(Binary, "*"), factors)
                return Negate(product) if isinstance(first, Negate) else product
            case Binary(operator, left, right):
                return Binary(operator, self._polished(left), self._polished(right))
            case Piecewise(branches):
                return Piecewise(tuple((self._polished(value), test) for value, test in branches))
        return node

    def exactly(self, e: Expr) -> Math:
        """In a line, with its simple fractions flat."""
        found = self(tidy_constant(e) if e.size < 200 and not e.symbols else e)
        return Math(found.text, re.sub(r"^(-?)\\frac\{(\w+)\}\{(\d+)\}$", r"\1\2/\3", found.latex))

    def number(self, e: Expr, digits: int = 0) -> Math:
        """Exactly if that is short, and otherwise by its first digits. With `digits`, by both."""
        found = self.exactly(e)
        if e.symbols or e.is_integer or (not digits and len(found.text) <= _SHORT):
            return found
        decimal = first_digits(*constants.bounds(e, 512), digits or 6)
        if decimal is None or decimal.text == found.text:
            return found
        return maths("{} = {}", found, decimal) if len(found.text) <= _SHORT else decimal

    def term(self, coefficient: Expr, unit: Expr) -> Math:
        """A term of an expansion, with its coefficient apart."""
        if unit.op == "num":
            return self.number(coefficient * unit)
        if unit.op == "add" and coefficient is not num(1) and (coefficient.symbols or is_short(coefficient)):
            return self(Binary("*", self.node(coefficient), self.node(unit)) if coefficient is not num(-1) else -unit)
        if coefficient.symbols or is_short(coefficient):
            return self(coefficient * unit)
        return self.times(self.number(coefficient), unit)

    def times(self, left: Math, unit: Expr) -> Math:
        bracketed = unit.op == "add" or unit.coefficient < 0
        return left if unit is num(1) else maths("{}·({})" if bracketed else "{}·{}", left, self(unit))

    def span(self, low: Expr, high: Expr | None, brackets: str = "()") -> Math:
        upper = maths("∞)") if high is None else maths("{}" + brackets[1], self.exactly(high))
        return maths(brackets[0] + "{}, {}", self.exactly(low), upper)

    def box(self, box: Box) -> Text:
        def chain(terms: Sequence[str]) -> Math:
            template = " ".join(term if i % 2 else "{}" for i, term in enumerate(terms))
            return maths(
                template, *(maths(x) if re.fullmatch(r"[-\d./]+", x) else self(self.node(_read(x))) for x in terms[::2])
            )

        return listed(chain(span.terms(name)) for name, span in box.items())

    def where(self, f: Expr, region: Region, known: Ranges = ()) -> tuple[Text, ...]:
        """As in "on (0, 1) for k ≥ 1", without the ranges that are `known`. It is empty if nothing is left."""
        region = region.relevant_to(f)
        fresh = tuple(entry for entry in region.ranges if entry not in known)
        on = ("on ", self.span(region.low, region.high)) if "t" in f.symbols else ()
        return (*on, *((" for " if on else "for ", self.box(as_box(fresh))) if fresh else ()))

    def approach(self, germ: Germ) -> Math:
        if germ.point is None:
            return maths("t → ∞")
        return maths("t ↓ {}" if germ.side > 0 else "t ↑ {}", self.exactly(germ.point))

    def display(self, left: Math, e: Expr | Node, ending: str = ".") -> Display:
        """An equation, whose right side is broken into lines between its terms."""
        whole = maths("{} = {}" + ending, left, self(e))
        if len(whole.text) <= _LINE:
            return Display(whole)
        lines, used = [""], 0
        for i, (sign, term) in enumerate(signed_terms(self.node(e) if isinstance(e, Expr) else e)):
            length = len(to_text(term))
            if used and used + length > _LINE:
                lines, used = [*lines, ""], 0
            latex = to_latex(term) if level(term) > Level.SUM else rf"\left({to_latex(term)}\right)"
            lines[-1] += f" {sign} {latex}" if i or sign == "-" else latex
            used += length + 3
        body = r" \\ &\quad ".join(lines) + maths(ending).latex
        return Display(Math(whole.text, rf"\begin{{aligned}} {left.latex} &= {body} \end{{aligned}}"))


def _signs_out(e: Expr) -> Expr:
    """With -x*(a + b) for x*(-a - b)."""
    if e.op == "add":
        return add(map(_signs_out, e.terms))
    for base, n in e.powers:
        if base.op == "add" and n is num(1) and all(term.coefficient < 0 for term in base.terms):
            return _signs_out(-(e / base) * -base)
    return e


def _factors(node: Node) -> list[Node]:
    return [*_factors(node.left), node.right] if isinstance(node, Binary) and node.operator == "*" else [node]


def _rank(factor: Node) -> tuple[int, int]:
    """Letters first, then sums by their length, and last the functions whose argument could seem to go on."""
    base = factor.left if isinstance(factor, Binary) and factor.operator == "^" else factor
    if isinstance(base, Call) and base.function not in ("sqrt", "exp"):
        return 2, 0
    return (1, len(to_text(base))) if level(base) == Level.SUM else (0, 0)


def _read(written: str) -> Node:
    return Name(written) if re.fullmatch(r"[a-z]+ [ a-z\d]+", written) else parse(written)


def is_short(e: Expr, most: int = _SHORT) -> bool:
    return e.size <= 4 * most and len(text(e)) <= most
