"""The words before a formula: "φ(t) =", "lambda t:", "@(t)", "t ↦", "f[t_] :=" and "def f(t): return"."""

from __future__ import annotations

import re
from dataclasses import dataclass

from aetcheck.formulas.latex_words import FRAME
from aetcheck.formulas.tokens import Cursor, Token
from aetcheck.formulas.vocabulary import GREEK

# The patterns run over one letter per token: see `_letter`.
_LIST = r"n_?(?:[,;]n_?)*"
_LABEL = re.compile(rf"[nL](?:[(\[]({_LIST})[)\]])?&?:?=&?|dn\(({_LIST})\):r|n:(?=\(?n\)?>)")
_BINDER = re.compile(rf"L({_LIST}):|@\(({_LIST})\)|(n)>|\(({_LIST})\)>")
_MISPLACED = re.compile(r"n(?:'*|\^[^=(?]*|\^\{[^=?]*\})[(\[][^=<?]*[)\]]&?=|n'+&?=")

# These run over the text.
_ACCENT = r"\\(?:bar|overline|underline|hat|widehat|tilde|widetilde|check|breve|mathbf|boldsymbol|bm)(?![A-Za-z])"
_MARK = (
    r"[\u0302-\u0306\u030c*∗₀-₎ₐ-ₜᵢ-ᵪⱼ]|(?<=[₀-₎ₐ-ₜᵢ-ᵪⱼ]),|\^(?:\*|\\ast|\\star|\{\s*(?:\*|\\ast|\\star)\s*\})"
    r"|_(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+(?:\{[^{}]*\})?|[^\W_]+(?:,[^\W_]+)*)|\[[0-9]+\](?=\(|\s*:=)"
    r"|(?<=[φψΦΨ])[A-Za-z0-9]+(?:,[A-Za-z0-9]+)*"
)
_DECORATED = re.compile(
    rf"""(?:[\s$"']|\\[(\[]|\\displaystyle|{FRAME})*+(?P<before>(?:{_ACCENT}|[{{&\s])*+)"""
    rf"(?P<name>\\?[A-Za-z]++|[Α-ω])(?P<after>(?:{_MARK}|[}}\s])*+)"
    r"(?P<arguments>(?:\\left|\\bigl?)?[(\[][^=()\[\]]*[)\]])?(?:[\s&]|\\[,;: ])*+(?::?=(?![=>])|≔|\\coloneq|\\equiv)"
)
_MEANT = re.compile(
    r"(?:var)?([pP][hs]i|p|kernel)(?:bar|hat|tilde|star|new|(?<=i)[A-Za-z]{1,2}|[A-Za-z])?[0-9]*(?:_\w*)?"
)
_DERIVATIVE = re.compile(r"(?:d+|d2|D)_?(?:phi|psi|p)[0-9]*|(?:phi|psi|p)[0-9]*_?prime")


@dataclass(frozen=True)
class Heading:
    label: Token | None
    arguments: tuple[Token, ...]

    @property
    def name(self) -> str | None:
        """The label; any spelling of phi, p or psi gives that word, without its index."""
        if self.label is None:
            return None
        meant = _MEANT.fullmatch(self.label.text)
        return meant[1].lower().replace("kernel", "psi") if meant else self.label.text


def undecorated(text: str) -> str:
    """The text with spaces in place of the accents, indices and stars on the name in its heading."""
    match = _DECORATED.match(text)
    if match is None or not (match["arguments"] or _MEANT.fullmatch(GREEK.get(n := match["name"], n.lstrip("\\")))):
        return text
    marks = match["before"] + match["after"]
    if marks.count("{") != marks.count("}") or "prime" in marks:
        return text
    for group in ("before", "after"):
        text = text[: match.start(group)] + " " * len(match[group]) + text[match.end(group) :]
    return text


def read_heading(cursor: Cursor) -> Heading:
    """Move the cursor past a heading, if there is one."""
    shape = "".join(map(_letter, cursor.tokens))
    label: Token | None = None
    arguments: tuple[Token, ...] = ()
    for pattern in (_LABEL, _BINDER):
        if match := pattern.match(shape, cursor.index):
            if pattern is _LABEL:
                label = cursor.tokens[shape.startswith("d")]
            if match.lastindex:
                listed = cursor.tokens[slice(*match.span(match.lastindex))]
                arguments = tuple(token for token in listed if token.kind == "name")
            cursor.index = match.end()
    if cursor.index == 0 and _MISPLACED.match(shape):
        raise cursor.error("the left side must be a name with its variable, such as φ(t) =", cursor.peek(1))
    if label and _DERIVATIVE.fullmatch(label.text):
        raise cursor.error("derivatives are not read; give the function itself", label)
    return Heading(label, arguments)


def _letter(token: Token) -> str:
    if token.kind == "name":
        return "L" if token.text == "lambda" else "n"
    if token.kind != "symbol":
        return "x"
    if token.text in ("if", "<", "<=", ">", ">="):
        return "?"
    return {"def": "d", "return": "r", "->": ">"}.get(token.text, token.text if len(token.text) == 1 else "x")
