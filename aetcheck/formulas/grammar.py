"""The operators of a formula, from the loosest to the tightest.

expression  = disjunction ["over" disjunction] ["if" disjunction "else" expression]
disjunction = comparisons joined by "or", "and" and "not"
comparison  = sum {relation sum} | sum "in" interval
sum         = product {("+" | "-") product}
product     = signed {["*" | "/"] signed}
signed      = {"+" | "-"} power
power       = primary ["^" signed]
"""

from __future__ import annotations

from aetcheck.formulas import conditions, factors, vocabulary
from aetcheck.formulas.ending import at_equation_number
from aetcheck.formulas.reader import Reader, Term
from aetcheck.formulas.syntax import (
    ALWAYS,
    Binary,
    Compare,
    Condition,
    Constant,
    Logic,
    Negate,
    Node,
    Number,
    Piecewise,
)
from aetcheck.formulas.tokens import Token
from aetcheck.formulas.tree import ONE, ZERO, Operator, chain


class Grammar(Reader):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        pairs = list(zip(self.tokens, self.tokens[1:], strict=False))
        self.matlab = any(token.text in (".^", "@") for token in self.tokens)
        self.mathematica = any(a.kind == "function" and a.text[0].isupper() and b.text == "[" for a, b in pairs)

    def expression(self) -> Term:
        branches: list[tuple[Node, Condition]] = []
        while True:
            start = self.peek()
            term = conditions.disjunction(self)
            if self.accept("over"):
                place = self.peek()
                term = Binary("/", self.as_value(term, start), self.as_value(conditions.disjunction(self), place))
            if not self.accept("if"):
                return Piecewise((*branches, (self.as_value(term, start), ALWAYS))) if branches else term
            branches.append((self.as_value(term, start), self.condition()))
            self.accept(",")
            self.expect("else", "and the value elsewhere")

    def disjunction(self) -> Term:
        return conditions.disjunction(self)

    def sum(self) -> Term:
        start = self.peek()
        first = self.product()
        rest: list[tuple[Operator, Node]] = []
        while self.at("+", "-"):
            operator: Operator = "+" if self.take().text == "+" else "-"
            place = self.peek()
            rest.append((operator, self.as_value(self.product(), place)))
        return chain(self.as_value(first, start), rest) if rest else first

    def product(self) -> Term:
        start = self.peek()
        first = self._signed()
        rest: list[tuple[Operator, Node]] = []
        slash: Token | None = None
        while True:
            if self.accept("*"):
                slash = None
                rest.append(("*", _indicator(self._signed())))
            elif self.at("/"):
                slash = self.take()
                rest.append(("/", self.as_value(self._signed(), slash)))
            elif factors.starts_factor(self) and not isinstance(rest[-1][1] if rest else first, Compare | Logic):
                self._check_juxtaposition(slash, [("*", first), *rest[-2:]][-2:])
                slash, place = None, self.peek()
                rest.append(("*", self.as_value(self.power(), place)))
            else:
                return self.placed(chain(_indicator(first), rest), start) if rest else first

    def _check_juxtaposition(self, slash: Token | None, previous: list[tuple[Operator, Term]]) -> None:
        """Refuse a product without a sign where readers would disagree about it."""
        last, token = self.peek(-1), self.peek()
        if token.kind == "number" and not (self.at("^", offset=1) and token.spaced):
            raise self.error("an operator is missing before this number; write * for a product or ^ for a power")
        if "\n" in self.text[last.end : token.start] and not self.latex:
            raise self.error("an operator is missing between these two lines")
        if last.kind == "number" and factors.at_numeric_fraction(self) and not self.at("^", "_", offset=-2):
            raise self.error("this may be a mixed number or a product; write + or \\cdot before the fraction")
        if token.spaced and at_equation_number(self):
            raise self.error("this may be the number of an equation; leave it out, or write * for a product")
        if slash and not self.mathematica:
            is_coefficient = previous[0][0] == "*" and all(isinstance(factor, Number) for _, factor in previous)
            if not (is_coefficient and token.spaced and not slash.spaced):
                raise self.error("a/b c is ambiguous; write a/(b*c) or (a/b)*c")
            self.notes.append("A fraction of two numbers before a space is a coefficient: 1/2 t is t/2.")

    def _signed(self) -> Term:
        start = self.peek()
        negative = self._signs()
        term = self.power()
        return Negate(self.as_value(term, start)) if negative else term

    def _signs(self) -> bool:
        negative = False
        while self.at("+", "-"):
            negative ^= self.take().text == "-"
        return negative

    def power(self) -> Term:
        start = self.peek()
        base = factors.primary(self)
        if not self.at("^", ".^"):
            if self.typed(start) == "e" and not self.latex and self._at_lowered_exponent():
                raise self.error("this may be an exponent that was lowered; write e^(...), or e*t or e - t")
            return base
        sign, signed = self.take(), self.at("+", "-")
        node = Binary("^", self.as_value(base, start), self._tower())
        self._check_end_of_exponent(signed)
        if base == Constant("e") and not self.mathematica and self._exponential_may_go_on(signed):
            raise self.error("it is not clear where the exponent ends; write e^(b*c) or e^b*c")
        return self.placed(node, sign)

    def _at_lowered_exponent(self) -> bool:
        """Text from a PDF has "e t" for e^t, and e^(-t) with a typeset minus and no spaces."""
        token = self.peek()
        return token.kind == "name" or (self.typed(token) == "−" and not token.spaced and not self.peek(1).spaced)

    def _exponential_may_go_on(self, signed: bool) -> bool:
        """Whether the writer may have meant a longer exponent, as in e^-t/2, e^-2 t and e^k(t - 1)."""
        last, following = self.peek(-1), self.peek()
        tight = signed and not following.spaced
        if tight and (following.kind == "name" or (self.at("/") and self.peek(1).kind == "number")):
            return True
        is_coefficient = last.kind != "symbol" and last.text not in (*vocabulary.USUAL_VARIABLES, "z", "y", "s")
        if not is_coefficient or not self.at("^", "+", "-", offset=-2) or following.text == "e":
            return False
        is_new_factor = following.kind == "function" and following.spaced
        return (tight and self.at("*")) or (factors.starts_factor(self) and not is_new_factor)

    def _check_end_of_exponent(self, signed: bool) -> None:
        """Refuse e^2t and t^1/2, whose writers mean a longer exponent than the rules of precedence give."""
        last, following = self.peek(-1), self.peek()
        if last.kind == "symbol" or following.spaced:
            return
        if last.text == "1" and self.at("/") and self.peek(1).kind != "function":
            raise self.error("it is not clear where the exponent ends; write a^(1/b) or (a^1)/b")
        if last.value % 2 == 1 and self.at("/") and self.peek(1).kind == "number" and self.at("^", offset=-2):
            power, below = last.text[:20], self.peek(1).text[:20]
            self.notes.append(f"a^{power}/{below} is read as (a^{power})/{below}, not as a^({power}/{below}).")
        starts_exponential = following.text == "e" and self.at("^", offset=1)
        if following.kind in ("name", "constant") and (signed or not self.latex) and not starts_exponential:
            raise self.error("it is not clear where the exponent ends; write a^(b*c) or a^b*c")

    def _tower(self) -> Node:
        """An exponent, with any further exponents on it."""
        negative, start = self._signs(), self.peek()
        with self.nested():
            node = self.as_value(factors.primary(self), start)
            if self.at("^", ".^"):
                if self.matlab or (start.kind == "symbol" and start.text == "{"):
                    raise self.error("a^b^c is ambiguous here; write (a^b)^c or a^(b^c)")
                sign = self.take()
                node = self.placed(Binary("^", node, self._tower()), sign)
        return Negate(node) if negative else node

    def exponent(self) -> Node:
        negative, start = self._signs(), self.peek()
        node = self.as_value(factors.atom(self), start)
        return Negate(node) if negative else node

    def primary(self) -> Term:
        return factors.primary(self)


def _indicator(term: Term) -> Node:
    """A condition used as a factor is 1 where it holds and 0 elsewhere, as in MATLAB and NumPy."""
    return Piecewise(((ONE, term), (ZERO, ALWAYS))) if isinstance(term, Compare | Logic) else term
