"""Keeps users' text as text in a terminal, Markdown, LaTeX, HTML, CSV and plots."""

import csv
import html
import io
import re
import unicodedata
from collections.abc import Iterable

_ALPHABET = "αβγδεϵζηθϑικλµμνξπϖρϱσςτυφϕχψωΓΔΘΛΞΠΣΥΦΨΩ"
_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon epsilon zeta eta theta vartheta iota kappa lambda mu mu nu xi pi varpi rho "
    "varrho sigma varsigma tau upsilon varphi phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi "
    "Omega"
)
GREEK_LETTERS = dict(zip(_GREEK_NAMES.split(), _ALPHABET, strict=True))
"""The letters by their names in LaTeX."""

_MATH = {
    **{letter: f"\\{name}" for letter, name in zip(_ALPHABET, _GREEK_NAMES.split(), strict=True)},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **{mark: f"{{}}^{{{sign}}}" for mark, sign in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵏᵗᵃᵐᵀ", "0123456789+-nktamT", strict=True)},
    **{mark: f"{{}}_{{{sign}}}" for mark, sign in zip("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙ", "0123456789+-ijkn", strict=True)},
    **{"≤": r"\leq", "≥": r"\geq", "≠": r"\ne", "≈": r"\approx", "≡": r"\equiv", "∞": r"\infty", "√": r"\surd"},
    **{"−": "-", "±": r"\pm", "×": r"\times", "·": r"\cdot", "⋅": r"\cdot", "÷": r"\div", "∈": r"\in", "‖": r"\|"},
    **{"→": r"\to", "←": r"\leftarrow", "′": "{}'", "″": "{}''", "°": r"{}^\circ", "∑": r"\sum", "∫": r"\int"},
    **{"<": "<", ">": ">", "|": "|", "∂": r"\partial", "‴": "{}'''", "∼": r"\sim", "…": r"\ldots"},
    **{"⌈": r"\lceil", "⌉": r"\rceil", "↑": r"\uparrow", "↓": r"\downarrow"},
}
SIGNS = {command: sign for sign, command in _MATH.items() if command[0] == "\\" and not sign.isalpha()}
_LATEX = {
    **{sign: f"\\ensuremath{{{command}}}" for sign, command in _MATH.items()},
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # after \\ they would be read as its options
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{'"': r"\texttt{\char34}", "`": r"\`{}", "–": "{--}", "—": "{---}", "…": r"\dots{}"},
    **{"‘": "{`}", "’": "{'}", "“": "{``}", "”": "{''}", "„": "{,,}", "§": r"\S{}"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}"},
    **{"æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}"},
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_DIRECTION_MARKS = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def one_line(text: str) -> str:
    """`text` without line breaks, terminal escapes or marks that reverse the direction of what follows."""
    return "".join(
        "\ufffd" if unicodedata.category(sign) in ("Cc", "Cs") or sign in _DIRECTION_MARKS else sign
        for sign in " ".join(text.split())
    )


def shortened(text: str, most: int = 32) -> str:
    return text if len(text) <= most else f"{text[: most - 8]}…{text[-7:]}"


def markdown_text(text: str) -> str:
    """Safe in a paragraph, a heading, a list item or a table cell."""
    escaped = re.sub(r"[\\`*_\[\]<>|$&~#@]|:(?=//)|(?<=www)\.", r"\\\g<0>", one_line(text))
    return re.sub(r"^(\d*)((?<=\d)[.)](?= |$)|(?<!\d)[-+=])", r"\1\\\2", escaped)


def _latex_sign(sign: str) -> str:
    if sign in _LATEX:
        return _LATEX[sign]
    if sign.isascii():
        return sign
    letter, *marks = list(unicodedata.normalize("NFD", sign))
    if letter.isascii() and letter.isalpha() and marks and all(mark in _ACCENTS for mark in marks):
        for mark in marks:
            letter = f"\\{_ACCENTS[mark]}{{{letter}}}"
        return letter
    return f"{{[U+{ord(sign):04X}]}}"


def latex_text(text: str) -> str:
    """ASCII that pdflatex sets without any package. A character that its fonts lack is shown as [U+0627]."""
    escaped = "".join(map(_latex_sign, unicodedata.normalize("NFC", one_line(text))))
    return re.sub(r"(?<!\{)(?<!\{-)([-',])(?=\1)", r"\1{}", escaped)


def latex_signs(text: str) -> str:
    """Letters and signs as LaTeX's mathematics. It escapes nothing, so `text` must be our own."""
    return re.sub(r"(\\[A-Za-z]+)\0(?=[A-Za-z])", r"\1 ", "\0".join(_MATH.get(x, x) for x in text)).replace("\0", "")


def html_text(text: str) -> str:
    """Safe in an element and in a quoted attribute."""
    return html.escape(one_line(text))


def plot_text(text: str) -> str:
    """A label that matplotlib does not read as mathematics."""
    return one_line(text).replace("$", r"\$")


def csv_cell(value: object) -> str:
    """None is empty. Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers do not."""
    if value is None:
        return ""
    if isinstance(value, int | float):
        return str(value)
    text = one_line(str(value))
    return f"'{text}" if text.startswith(tuple("=+-@＝＋－＠")) and not _NUMBER.fullmatch(text) else text


def csv_document(rows: Iterable[Iterable[object]]) -> str:
    """The rows as CSV, each cell passed through `csv_cell`."""
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([csv_cell(value) for value in row] for row in rows)
    return stream.getvalue()
