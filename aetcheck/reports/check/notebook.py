"""A result as typeset mathematics, for Jupyter."""

from aetcheck.checker.results import Conclusion, Enclosure, Finding
from aetcheck.errors import InputError
from aetcheck.formulas.decimals import decimal
from aetcheck.formulas.latex import to_latex
from aetcheck.formulas.parser import parse

_LETTERS = {"phi": r"\varphi", "p": "p", "kernel": r"\psi"}
_SYMBOLS = {"xi": r"\xi", "rho": r"\varrho", "eta": r"\eta", "beta": r"\beta", "tau": r"\tau"}


def _typeset(text: str) -> str:
    try:
        return r"\infty" if text == "oo" else to_latex(parse(text))
    except InputError:
        return r"\cdots"


def _enclosure(symbol: str, found: Enclosure) -> str:
    if found.exact is not None and len(found.exact) <= 60:
        return f"{symbol} = {_typeset(found.exact)}"
    return rf"{symbol} \in [\text{{{decimal(found.lo, -1, 11)}, {decimal(found.hi, 1, 11)}}}]"


def latex(document: Conclusion) -> str:
    """One display formula. Users' text reaches it only through the parser."""
    kind = document.kind
    size = "" if document.n is None else rf"\quad n \le {document.n}"
    rows = [(rf"\textbf{{{document.verdict}}}", f"{_LETTERS[kind]}(t) = {_typeset(document.function)}{size}")]
    for name, span in document.ranges.items():
        lo, hi = span.lo, span.hi
        rows.append(("", rf"{_typeset(lo)} \le {_typeset(name)} {'<' if hi == 'oo' else _AT_MOST} {_typeset(hi)}"))
    if kind != "p" and document.p:
        rows.append(("", f"p(t) = {_typeset(document.p)}"))
    for status in ("proved", "refuted", "undecided"):
        entries = [(name, entry) for name, entry in document.conditions.items() if entry.status == status]
        if entries:
            rows.append((rf"\text{{{status}}}", r",\ ".join(_condition(*pair) for pair in entries)))
    sharp = [(r"\xi", document.xi), ("c^*", document.c_sharp), ("r^*", document.r_sharp)]
    if known := [_enclosure(symbol, found) for symbol, found in sharp if found]:
        rows.append((r"\text{sharp}", r",\quad ".join(known)))
    if document.parameters:
        values = [f"{_SYMBOLS.get(k, k)} = {_typeset(value)}" for k, value in document.parameters.items()]
        rows.append((r"\text{parameters}", r",\ ".join(values)))
    if document.rate:
        rows.append((r"\text{rate}", rf"\delta \ge \text{{{decimal(document.rate, -1, 4)}}}"))
    body = r" \\ ".join(rf"{head} & \displaystyle {text}" for head, text in rows)
    return rf"$$\begin{{array}}{{ll}} {body} \end{{array}}$$"


_AT_MOST = r"\le"


def _condition(name: str, entry: Finding) -> str:
    point = entry.witness and entry.witness.t
    return rf"\text{{{name}}}" + (rf"\ (t = {_typeset(point)})" if point else "")
