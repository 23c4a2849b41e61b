"""The words, numbers and operators of an LP file, line by line."""

import re

from aetsolver.lp.reading.draft import Fault
from aetsolver.lp.reading.text import numbered_lines

_LETTER = r"[^\s+\-*^<>=:;\[\]()]"
_INDEX = r"\[[^\s\[\]]*\]"
_TOKEN = re.compile(
    r"->|[-+]|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[<>=]+"
    rf"|(?:{_LETTER}|\()(?:{_LETTER}+|{_INDEX}|\((?:{_LETTER}|-)*+\)|[()]|;(?={_LETTER}))*+|\S"
)
_LABEL = re.compile(rf"\s*((?:[^\s:<>=+\[\]]|{_INDEX})++)\s*:")  # It may start with a digit, or hold a hyphen.
_COMMENT = re.compile(r"\\.*|/\*(?s:.*?)(\*/|\Z)")


class Tokens:
    """A cursor. `rest` holds what is left of its line, last token first, and is empty only at the end of the text."""

    def __init__(self, text: str) -> None:
        self._lines = numbered_lines(_COMMENT.sub(_without_block, text) if "/*" in text else text)
        self.rest: list[str] = []
        self.line = self.taken_line = 0  # The lines of the next token and of the last one taken.
        self.indented = False
        self._next_line()

    def peek(self, ahead: int = 0) -> str:
        """The next token, or a later one of the same line; "" if there is none."""
        return self.rest[-1 - ahead] if ahead < len(self.rest) else ""

    def take(self) -> str:
        if not self.rest:
            raise Fault("the file is cut off: it has no End line")
        token, self.taken_line = self.rest.pop(), self.line
        if not self.rest:
            self._next_line()
        return token

    def accept(self, token: str) -> bool:
        """Takes the next token if it is the given one, in any case."""
        return self.peek().lower() == token and bool(self.take())

    @property
    def starts_line(self) -> bool:
        return self.line != self.taken_line or not self.rest

    def _next_line(self) -> None:
        for count, line in self._lines:
            if "\\" in line:
                line, _, comment = line.partition("\\")
                if comment.startswith("*") and comment.partition("*\\")[2].partition("\\")[0].strip():
                    raise Fault("programs differ on whether a comment ends at *\\; start a new line after it", count)
            label = _LABEL.match(line) if ":" in line else None
            self.rest = [label[1], ":", *_TOKEN.findall(line, label.end())] if label else _TOKEN.findall(line)
            if self.rest:
                self.rest.reverse()
                self.line, self.indented = count, line[0].isspace()
                return


def _without_block(comment: re.Match[str]) -> str:
    """Blanks in place of a closed /* comment */."""
    return " " + "\n" * comment[0].count("\n") if comment[1] else comment[0]
