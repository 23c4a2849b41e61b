"""Tokens, a cursor over them, and errors that point at a place in the text."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from aetcheck.errors import InputError

Kind = Literal["number", "name", "constant", "function", "symbol", "end"]

_SHOWN = 48


@dataclass(frozen=True)
class Token:
    """`text` is the usual spelling of what stands at `start:end`. Keywords are symbols."""

    kind: Kind
    text: str
    start: int
    end: int
    spaced: bool = False
    value: Fraction = Fraction(0)


def error_at(text: str, position: int, message: str) -> InputError:
    """An error that shows the text around `position`, with a caret under it."""
    start = max(0, position - _SHOWN)
    before = ("..." if start else "") + text[start:position]
    after = text[position : position + _SHOWN] + ("..." if len(text) > position + _SHOWN else "")
    line = "".join(character if character.isprintable() else " " for character in before + after)
    return InputError(f"{message}\n  {line.rstrip()}\n  {' ' * len(before)}^")


class Cursor:
    """A position in a list of tokens whose last is of the kind "end"."""

    def __init__(self, text: str, tokens: Sequence[Token]) -> None:
        self.text = text
        self.tokens = list(tokens)
        self.index = 0

    def peek(self, offset: int = 0) -> Token:
        return self.tokens[max(0, min(self.index + offset, len(self.tokens) - 1))]

    def take(self) -> Token:
        token = self.peek()
        self.index += token.kind != "end"
        return token

    def at(self, *symbols: str, offset: int = 0) -> bool:
        token = self.peek(offset)
        return token.kind == "symbol" and token.text in symbols

    def accept(self, *symbols: str) -> bool:
        found = self.at(*symbols)
        self.index += found
        return found

    def expect(self, symbol: str, purpose: str = "") -> None:
        if not self.accept(symbol):
            raise self.error(f"expected '{symbol}'{purpose and ' ' + purpose}, but {self.found()}")

    def closer(self, offset: int = 0) -> int:
        """The index of the token that closes the bracket at `offset`, or that of the end."""
        depth = 0
        for index in range(self.index + offset, len(self.tokens)):
            depth += (self.tokens[index].text in ("(", "[", "{")) - (self.tokens[index].text in (")", "]", "}"))
            if depth == 0:
                return index
        return len(self.tokens) - 1

    def typed(self, token: Token) -> str:
        return self.text[token.start : token.end]

    def found(self) -> str:
        token = self.peek()
        return "the formula ends" if token.kind == "end" else f"found '{self.typed(token)[:40]}'"

    def error(self, message: str, token: Token | None = None) -> InputError:
        return error_at(self.text, (token or self.peek()).start, message)
