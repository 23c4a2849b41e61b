"""Text with formulas in it, which each format sets in its own way."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from aetcheck.checker.results import Box
from aetcheck.errors import InputError
from aetcheck.formulas.latex import to_latex
from aetcheck.formulas.parser import parse

SYMBOLS = {"xi": "ξ", "c": "c", "r": "r", "beta": "β", "tau": "τ", "delta": "δ", "phi": "φ", "p": "p", "kernel": "ψ"}

_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+|/\d+)?")
_SCIENTIFIC = re.compile(r"(-?[\d.]+)e\+?(-?\d+)")


@dataclass(frozen=True)
class Math:
    """A formula as text and as LaTeX. The LaTeX comes from our printer, never from a user."""

    text: str
    latex: str


Span = str | Math
Spans = tuple[Span, ...]


def formula(text: str) -> Span:
    """A number stays as it is written. What the parser cannot read stays text."""
    if _PLAIN_NUMBER.fullmatch(text):
        return Math(text, text)
    if number := _SCIENTIFIC.fullmatch(text):
        return Math(text, rf"{number[1]} \cdot 10^{{{number[2]}}}")
    try:
        return Math(text, to_latex(parse(text)))
    except (InputError, RecursionError):
        return text


def relation(*terms: str) -> Span:
    """Formulas with signs between them, as in relation("1", "≤", "k")."""
    signs = {"≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "=": "=", "<": "<", ">": ">"}
    parts = [Math(term, signs[term]) if i % 2 else formula(term) for i, term in enumerate(terms)]
    if all(isinstance(part, Math) for part in parts):
        return Math(" ".join(terms), " ".join(part.latex for part in parts if isinstance(part, Math)))
    return " ".join(terms)


def joined(items: Iterable[Spans], separator: str = ", ") -> Spans:
    return tuple(span for i, item in enumerate(items) for span in ((separator, *item) if i else item))


def ranges(box: Box) -> Spans:
    return joined((relation(*span.terms(name)),) for name, span in box.items())


def members(values: Mapping[str, str]) -> Spans:
    return joined((relation(name, "=", value),) for name, value in values.items())


def written(spans: Spans, words: Callable[[str], str], math: Callable[[Math], str]) -> str:
    """`words` and `math` turn the two kinds of span into a format. The spaces between spans are kept."""
    return "".join(
        math(span) if isinstance(span, Math) else re.sub(r"(?s)\S(.*\S)?", lambda found: words(found[0]), span)
        for span in spans
    )


def plain(spans: Spans) -> str:
    return "".join(span.text if isinstance(span, Math) else span for span in spans)
