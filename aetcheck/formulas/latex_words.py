"""What each LaTeX command means in a formula."""

from __future__ import annotations

import difflib
import re
from dataclasses import dataclass
from typing import Literal

from aetcheck.formulas import vocabulary

Role = Literal["symbol", "word", "upright", "space", "nothing", "unknown"]


@dataclass(frozen=True)
class Command:
    """A command that stops at `end`. An "upright" one opens a group of words; an "unknown" one has a message."""

    role: Role
    text: str
    end: int


_SYMBOLS = {
    name: symbol
    for symbol, names in {
        "*": "cdot times ast",
        "/": "div",
        "<": "lt",
        ">": "gt",
        "<=": "le leq leqslant leqq",
        ">=": "ge geq geqslant geqq",
        "!=": "ne neq",
        "=": "coloneqq coloneq equiv triangleq",
        "->": "mapsto longmapsto to rightarrow",
        ":": "colon",
        "and": "land wedge",
        "or": "lor vee",
        "not": "lnot neg",
        "in": "in",
        "forall": "forall",
        "over": "over",
        "infinity": "infty",
        "frac": "frac dfrac tfrac cfrac nicefrac sfrac",
        "radical": "sqrt",
        "Integral": "int intop",
        "Sum": "sum",
        "|": "vert |",
        "(|": "lvert",
        "|)": "rvert",
        "{": "{ lbrace",
        "}": "} rbrace",
        "[": "lbrack",
        "]": "rbrack",
    }.items()
    for name in names.split()
}
_SPACES = frozenset({*",;:> ()[]\n", "quad", "qquad", "enspace", "thinspace"})
_STYLES = frozenset({"!", "displaystyle", "textstyle", "limits", "nolimits", "nonumber", "notag", "rm", "it", "bf"})
_SIZE = r"\\(?:left|right|mleft|mright|[bB]igg?[lr]?)(?![A-Za-z])\s*"
FRAME = (
    r"\\(?:begin|end)\{(?:equation|displaymath|math|align|aligned|eqnarray|gather|multline|split)\*?\}"
    r"|\\(?:label|tag|hspace)\*?\{[^{}]*\}"
)
"""What stands around a displayed formula and is no part of it."""
_PHRASES: tuple[tuple[str, Role, str], ...] = (
    (r"\\begin\{d?cases\*?\}", "symbol", "cases"),
    (r"\\left\s*\\\{\s*\\begin\{(?:array\}\s*\{[lcr ]*|matrix|aligned)\}", "symbol", "cases"),
    (r"\\end\{d?cases\*?\}|\\end\{(?:array|matrix|aligned)\}\s*\\right\s*\.", "symbol", "end cases"),
    (FRAME, "space", ""),
    (r"\\mathbb\s*(?:R|\{R\})\s*[_^](?:\+|\{\s*(?:\+\+?|>\s*0)\s*\})", "symbol", "positives"),
    (r"\\\\(?:\[[0-9.]+ ?[a-z]{2}\])?", "symbol", "row"),
    (r"\\(?:left|[bB]igg?l)\s*(?:\||\\vert(?![A-Za-z]))", "symbol", "(|"),
    (r"\\(?:right|[bB]igg?r)\s*(?:\||\\vert(?![A-Za-z]))", "symbol", "|)"),
    (_SIZE, "nothing", ""),
    (r"\\(?:dd?|dif|diff|ud|rmd)(?![A-Za-z])", "word", "d"),
    (r"\\(?:operatorname\*?|mathrm|mathit|text|textrm|textit|textnormal|mbox)\s*\{", "upright", ""),
    (r"\\(?:mathbf|boldsymbol|bm)\s*\{(?=\s*\\?[A-Za-z]+\s*\})", "upright", ""),
)
_NAME = re.compile(r"\\([A-Za-z]+|.?)", re.DOTALL)


def read(text: str, start: int) -> Command:
    """The command whose backslash is at `start`."""
    for pattern, role, meaning in _PHRASES:
        if match := re.compile(pattern).match(text, start):
            return Command(role, meaning, match.end())
    match = _NAME.match(text, start)
    assert match is not None
    name, end = match[1], match.end()
    if name in _SYMBOLS:
        return Command("symbol", _SYMBOLS[name], end)
    if name in _SPACES or name in _STYLES:
        return Command("space" if name in _SPACES else "nothing", "", end)
    if name.removeprefix("var") in vocabulary.GREEK_NAMES or name in vocabulary.FUNCTIONS:
        return Command("word", name.removeprefix("var"), end)
    return Command("unknown", _unknown(name), end)


def closing_brace(text: str, start: int) -> int | None:
    """Where the group closes whose contents begin at `start`."""
    depth = 1
    for position in range(start, len(text)):
        depth += (text[position] == "{") - (text[position] == "}")
        if depth == 0:
            return position
    return None


def _unknown(name: str) -> str:
    if name in ("begin", "end"):
        return "the only LaTeX environment that a formula can hold is cases"
    if not name.isalpha():
        return "unexpected backslash; division is written with /"
    close = difflib.get_close_matches(name, [*_SYMBOLS, *vocabulary.FUNCTIONS, *vocabulary.GREEK_NAMES], 1, 0.7)
    return f"unknown LaTeX command \\{name[:40]}" + (f"; did you mean \\{close[0]}?" if close else "")
