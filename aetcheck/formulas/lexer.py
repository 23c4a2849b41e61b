"""From text to tokens. Unicode, LaTeX and programming-language spellings of one thing give the same token."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from aetcheck.formulas import latex_words, vocabulary
from aetcheck.formulas.heading import undecorated
from aetcheck.formulas.limits import MAX_DIGITS, MAX_NAME
from aetcheck.formulas.tokens import Kind, Token, error_at

_LOOKALIKES = {
    character: plain
    for plain, characters in {
        "-": "−–—‐‑‒",
        "*": "·⋅∙•×∗",
        "/": "÷∕⁄",
        "^": "ˆ",
        "|": "∣",
        "'": "′’‘`",
        '"': "“”„",
        " ": "\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\ufeff",
    }.items()
    for character in characters
}
_SPELLINGS = (
    {"**": "^", "./": "/", ".*": "*", ".^": ".^", ".**": "^", "&&": "and", "∧": "and", "∨": "or", "¬": "not"}
    | {"≤": "<=", "⩽": "<=", "≦": "<=", "≥": ">=", "⩾": ">=", "≧": ">=", "≠": "!=", "~=": "!=", "∈": "in"}
    | {":=": "=", "≔": "=", "↦": "->", "→": "->", "⟼": "->", "|->": "->", "=>": "->", "∞": "infinity"}
    | {"∀": "forall", "∫": "Integral", "∑": "Sum", "..": ".."}
    | {symbol: symbol for symbol in ("<=", ">=", "==", "!=", "->", *"+-*/^()[]{}<>=,;:|&~!@_.'√∛∜")}
)
_SYMBOL = re.compile("|".join(map(re.escape, sorted(_SPELLINGS, key=len, reverse=True))))
_NUMBER = re.compile(r"([0-9]+(?:\{,\}[0-9]+|\.(?![*/^.])[0-9]*)?|\.[0-9]+)(?:(?:[eE]|\*\^)([+-]?[0-9]+))?")
_MODULE = re.compile(r"(?:(?:numpy|np|jnp|[mM]ath|mpmath|mp|sympy|sym|sp|scipy|special|torch)\.)+(?=[A-Za-z])")
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_INDEX = re.compile(r"(?:_[A-Za-z0-9]+)+|_\{ *[A-Za-z0-9]+ *\}|[₀-₉]+")
_LATEX_INDEX = re.compile(r"_[A-Za-z0-9]|_\{ *[A-Za-z0-9]+ *\}|[₀-₉]+")
_ROMAN_WORD = re.compile(r"\{\s*\\rm(?![A-Za-z])(?=(?:[\s~]|\\[ ,;])*[A-Za-z]+(?:[\s~]|\\[ ,;])*(\}))")
_FOR_ALL = re.compile(r"for\s+(?:all|any|each|every)\b")
_SIGMA_AS_SUM = re.compile(r"Σ_[{(]\s*\w+\s*=")
_DIGITS = re.compile(r"[0-9]+")
_LOWERED = re.compile(r"[₀-₉]+")
_BRACKET = re.compile(r"\s*[(\[]")
_QUOTED = re.compile(r"""\s*(["'])[^"']*(\1)\s*""")
_LOST_BACKSLASH = re.compile(r"[\a\b\f\v]|\t(?:imes|an|ext|au|heta|frac)|\r(?:ight|ho)")
_CLOSING_SPACE = re.compile(r" (?!\\cdot|\\times)")  # as in "\pi t", where it only ends the command
_HINTS = {
    "%": "write a percentage as a fraction",
    "#": "write the function with a named variable",
    "?": "write a choice as 'a if t <= 2 else b'",
    "°": "angles are in radians",
    "\ufffd": "the text was damaged by a wrong encoding",
}


def tokenize(text: str) -> list[Token]:
    """The tokens of `text`, closed by one of the kind "end"."""
    return _Lexer(text).run()


def is_latex(text: str) -> bool:
    return "\\" in text or "$" in text


def _plain(character: str) -> str:
    """The usual form of a character. One character stays one, so that places in the text keep their meaning."""
    if not unicodedata.decomposition(character).startswith(("<super>", "<sub>")):
        usual = unicodedata.normalize("NFKC", character)
        character = usual if len(usual) == 1 else character
    return _LOOKALIKES.get(character, character)


def _raised(character: str) -> str | None:
    """The character that a superscript shows."""
    if character == "ᐟ":
        return "/"
    if unicodedata.decomposition(character).startswith("<super>") and character not in "ºª":
        usual = unicodedata.normalize("NFKC", character)
        return _plain(usual) if len(usual) == 1 else None
    return None


class _Lexer:
    def __init__(self, text: str) -> None:
        self.original = text
        self.text = undecorated("".join(map(_plain, text)))
        self.latex = is_latex(text)
        self.position = 0
        self.spaced = False
        self.upright_until = 0
        self.tokens: list[Token] = []

    def run(self) -> list[Token]:
        if lost := _LOST_BACKSLASH.search(self.text):
            message = 'a backslash has become a control character; in Python, write a raw string, r"..."'
            raise error_at(self.original, lost.start(), message)
        if quoted := _QUOTED.fullmatch(self.text):
            self._overwrite(quoted.start(1), " ")
            self._overwrite(quoted.start(2), " ")
        while self.position < len(self.text):
            self._next()
        end = len(self.original.rstrip())
        return [*self.tokens, Token("end", "", end, end)]

    def _overwrite(self, start: int, characters: str) -> None:
        self.text = self.text[:start] + characters + self.text[start + len(characters) :]

    def _emit(self, kind: Kind, text: str, end: int, value: Fraction = Fraction(0)) -> None:
        self.tokens.append(Token(kind, text, self.position, end, self.spaced, value))
        self.position, self.spaced = end, False

    def _next(self) -> None:
        text, start = self.text, self.position
        character = text[start]
        if character.isspace() or character == "$" or (self.latex and character == "~"):
            self.position, self.spaced = start + 1, True
        elif character == "\\":
            self._command()
        elif match := _ROMAN_WORD.match(text, start):
            self._upright(match.end(), match.start(1))
        elif match := _FOR_ALL.match(text, start):
            self._emit("symbol", "forall", match.end())
        elif match := _NUMBER.match(text, start):
            self._number(match.end(), match[1].replace("{,}", "."), match[2] or "0")
        elif match := _MODULE.match(text, start):
            self.position = match.end()
        elif match := _WORD.match(text, start):
            self._letters(match[0])
        elif _SIGMA_AS_SUM.match(text, start):
            self._emit("symbol", "Sum", start + 1)
        elif character in vocabulary.GREEK:
            digits = _DIGITS.match(text, start + 1) if character != "π" else None
            index = digits[0] if digits else ""
            self._word(vocabulary.GREEK[character] + index, start + 1 + len(index))
        elif match := _SYMBOL.match(text, start):
            self._emit("symbol", _SPELLINGS[match[0]], match.end())
        elif _raised(character):
            self._superscript()
        elif match := _LOWERED.match(text, start):
            self._emit("symbol", "_", start)
            self._number(match.end(), unicodedata.normalize("NFKC", match[0]))
        elif unicodedata.decomposition(character).startswith("<fraction>") and character != "⅟":
            value = Fraction(unicodedata.normalize("NFKC", character).replace("⁄", "/"))
            self._emit("number", character, start + 1, value)
        else:
            shown = f"'{self.original[start]}'" if character.isprintable() else f"U+{ord(character):04X}"
            hint = _HINTS.get(character) or ("" if character.isascii() else unicodedata.name(character, "").lower())
            raise error_at(self.original, start, f"unexpected character {shown}" + (f" ({hint})" if hint else ""))

    def _number(self, end: int, mantissa: str, exponent: str = "0") -> None:
        if self.latex and exponent[0] in "+-":
            raise error_at(self.original, self.position, "in LaTeX, write 2 \\cdot 10^{-3} or 2e - 3 for 2e-3")
        if len(exponent) > 8 or len(mantissa) + abs(int(exponent)) > MAX_DIGITS:
            raise error_at(self.original, self.position, f"this number has more than {MAX_DIGITS} digits")
        self._emit("number", self.text[self.position : end], end, Fraction(mantissa) * Fraction(10) ** int(exponent))

    def _letters(self, word: str) -> None:
        """A run of letters is one word, except that LaTeX sets letters side by side to multiply them."""
        end = self.position + len(word)
        if self.latex and end > self.upright_until:
            known = vocabulary.is_reserved(word) or word in vocabulary.GREEK_NAMES or vocabulary.separated(word)
            if not known and not (len(word) > 2 and _BRACKET.match(self.text, end)):
                word = word[0]
        elif self._is_letter_times_e(word):
            word = word[0]
        self._word(word, self.position + len(word))

    def _is_letter_times_e(self, word: str) -> bool:
        """Whether the word is the "te" of "te^t"."""
        after = self.text[self.position + 2 : self.position + 3]
        if word[1:] != "e" or not after or not (after == "^" or _raised(after)):
            return False
        return word[0] in self._words

    @cached_property
    def _words(self) -> set[str]:
        return set(_WORD.findall("".join(f" {raised} " if (raised := _raised(c)) else c for c in self.text)))

    def _word(self, word: str, end: int) -> None:
        index = (_LATEX_INDEX if self.latex else _INDEX).match(self.text, end)
        if index and word.lower() != "log":
            word += "_" + unicodedata.normalize("NFKC", index[0]).strip("_{ }")
            end = index.end()
        if len(word) > MAX_NAME:
            raise error_at(self.original, self.position, f"this name has more than {MAX_NAME} characters")
        if word.lower() in vocabulary.FUNCTIONS or word in vocabulary.CONDITION_FUNCTIONS:
            self._emit("function", word, end)
        elif word in ("If", "S") and re.match(r"\[" if word == "If" else r"\([0-9]+\)", self.text[end:]):
            self._emit("function", "where" if word == "If" else "integer", end)
        elif word in vocabulary.CONSTANTS:
            self._emit("constant", vocabulary.CONSTANTS[word], end)
        elif word in vocabulary.KEYWORDS:
            self._emit("symbol", vocabulary.KEYWORDS[word], end)
        else:
            self._emit("name", word, end)

    def _superscript(self) -> None:
        """Raised characters become ^{...}, or the index of a root sign if nothing stands directly before them."""
        start = end = self.position
        while end < len(self.text) and (_raised(self.text[end]) or self._is_raised_slash(end)):
            end += 1
        last = self.tokens[-1] if self.tokens else None
        attached = last and not self.spaced and (last.kind != "symbol" or last.text in (")", "]", "}", "|"))
        is_index = not attached and self.text.startswith("√", end)
        if last and attached and last.kind == "number" and self.text.startswith("√", end):
            raise error_at(self.original, start, "this may be an exponent or the index of the root; add a *")
        self._emit("symbol", "index" if is_index else "^", start)
        self.tokens[-1] = replace(self.tokens[-1], end=end)
        self._emit("symbol", "{", start)
        self._overwrite(start, "".join(_raised(character) or "/" for character in self.text[start:end]))
        while self.position < end:
            character = self.text[self.position]
            if digits := _DIGITS.match(self.text, self.position, end):
                self._number(digits.end(), digits[0])
            elif character in "+-/()":
                self._emit("symbol", character, self.position + 1)
            elif character.isascii() and character.isalpha() or character in vocabulary.GREEK:
                word = vocabulary.GREEK.get(character, character)
                self._emit("constant" if word in ("e", "E") else "name", word, self.position + 1)
            else:
                raise error_at(self.original, self.position, "this superscript cannot be read; write ^(...)")
        self._emit("symbol", "}", end)

    def _is_raised_slash(self, position: int) -> bool:
        following = self.text[position + 1 : position + 2]
        return self.original[position] == "⁄" and bool(following and _raised(following))

    def _upright(self, start: int, brace: int) -> None:
        """Read on from `start`, where letters side by side are words up to the closing brace."""
        self._overwrite(brace, " ")
        self.upright_until = max(self.upright_until, brace)
        self.position = start

    def _command(self) -> None:
        command = latex_words.read(self.text, self.position)
        if command.role == "unknown":
            raise error_at(self.original, self.position, command.text)
        if command.role == "word":
            self._word(command.text, command.end)
            if _CLOSING_SPACE.match(self.text, self.position):
                self.position += 1
        elif command.role == "symbol":
            self._emit("symbol", command.text, command.end)
        elif command.role == "upright":
            brace = latex_words.closing_brace(self.text, command.end)
            if brace is None:
                raise error_at(self.original, command.end - 1, "this '{' is never closed")
            self._upright(command.end, brace)
        else:
            self.position, self.spaced = command.end, self.spaced or command.role == "space"
