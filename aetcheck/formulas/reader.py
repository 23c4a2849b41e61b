"""What the parts of the grammar share: the cursor, the nesting count, brackets, and the rules they call back."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from aetcheck.errors import InputError
from aetcheck.formulas.lexer import is_latex, tokenize
from aetcheck.formulas.limits import MAX_NESTING, TOO_DEEP
from aetcheck.formulas.syntax import Compare, Condition, Logic, Node
from aetcheck.formulas.tokens import Cursor, Token

Term = Node | Condition

CLOSERS = {"(": ")", "[": "]", "{": "}", "(|": "|)"}


class Reader(Cursor, ABC):
    def __init__(self, text: str) -> None:
        super().__init__(text, tokenize(text))
        self.latex = is_latex(text)
        self.nesting = 0
        self.in_bars = False
        self.in_comparison = False
        self.notes: list[str] = []
        self.places: dict[int, tuple[Node, Token]] = {}

    @abstractmethod
    def expression(self) -> Term:
        """Anything that may stand between brackets."""

    @abstractmethod
    def disjunction(self) -> Term:
        """A formula or a condition, without "if"."""

    @abstractmethod
    def sum(self) -> Term:
        """A formula without comparisons."""

    @abstractmethod
    def product(self) -> Term:
        """One term of a sum."""

    @abstractmethod
    def power(self) -> Term:
        """One factor with its exponent."""

    @abstractmethod
    def primary(self) -> Term:
        """One factor without an exponent."""

    @abstractmethod
    def exponent(self) -> Node:
        """What follows "^"."""

    def value(self) -> Node:
        start = self.peek()
        return self.as_value(self.expression(), start)

    def condition(self) -> Condition:
        start = self.peek()
        return self.as_condition(self.disjunction(), start)

    def as_value(self, term: Term, start: Token) -> Node:
        if isinstance(term, Compare | Logic):
            raise self.error("expected a formula, but this is a condition", start)
        return term

    def as_condition(self, term: Term, start: Token) -> Condition:
        if not isinstance(term, Compare | Logic):
            raise self.error("expected a condition such as t <= 2", start)
        return term

    def placed(self, node: Node, token: Token) -> Node:
        """Remember where a node was typed, for a later message about its size."""
        self.places[id(node)] = (node, token)
        return node

    @contextmanager
    def nested(self) -> Iterator[None]:
        if self.nesting >= MAX_NESTING:
            raise self.error(TOO_DEEP)
        self.nesting += 1
        yield
        self.nesting -= 1

    @contextmanager
    def bracket(self, *openers: str) -> Iterator[Token]:
        """Read an opening bracket, the body of the `with`, and the closing bracket."""
        if not self.at(*openers):
            raise self.error(f"expected '{openers[0]}', but {self.found()}")
        outside = self.in_bars, self.in_comparison
        with self.nested():
            opener = self.take()
            self.in_bars, self.in_comparison = opener.text == "|", False
            yield opener
        self.in_bars, self.in_comparison = outside
        closer = CLOSERS.get(opener.text, "|")
        if self.peek().kind == "end":
            raise self.error(f"this '{self.typed(opener)}' is never closed", opener)
        if not self.accept(closer):
            raise self.unexpected(f"'{closer.replace('|)', '|')}'")

    def at_decimal_comma(self) -> bool:
        between_digits = self.peek(-1).kind == self.peek(1).kind == "number"
        return self.at(",") and between_digits and not self.peek().spaced and not self.peek(1).spaced

    def unexpected(self, wanted: str) -> InputError:
        """The error for a token that cannot stand here."""
        if self.at_decimal_comma():
            return self.error(f"write a decimal with a point: {self.peek(-1).text[:20]}.{self.peek(1).text[:20]}")
        if self.at("'"):
            return self.error("derivatives are not read; give the function itself")
        if self.at("!"):
            return self.error("the factorial is not supported")
        return self.error(f"expected {wanted}, but {self.found()}")
