"""The range of a parameter as users write it: 1..2, or with signs, as in q>1 and 0<k<=2."""

import re
from collections.abc import Iterable

from aetcheck.checker.results import Span
from aetcheck.errors import InputError
from aetcheck.formulas.parser import parse_name

_SPELLINGS = {"<=": r"[≤⩽≦]|\\le(?:q|qslant)?(?![a-z])", ">=": r"[≥⩾≧]|\\ge(?:q|qslant)?(?![a-z])"}
_SIGN = re.compile(r"([<>]=?)")


def _terms(text: str) -> list[str]:
    """The formulas, with the signs between them."""
    for sign, spellings in _SPELLINGS.items():
        text = re.sub(spellings, sign, text)
    return [term.strip() for term in _SIGN.split(text)]


def _name(term: str) -> str | None:
    try:
        return parse_name(term)
    except InputError:
        return None


def named_ranges(given: Iterable[str]) -> dict[str, str]:
    """Ranges that name their own parameter, such as "k=1..2" and "q>1", by that name."""
    ranges: dict[str, str] = {}
    for entry in given:
        terms = _terms(entry)
        if len(terms) == 1:
            name, _, text = (part.strip() for part in entry.partition("="))
        else:
            names = [term for term in (terms[::2] if len(terms) == 3 else terms[2:3]) if term != "oo" and _name(term)]
            name, text = names[0] if names else "", entry
        if not name or not text:
            raise InputError(f'--range takes a name and a value, as in --range k=1..2 or "q>1", not {entry[:60]!r}')
        if name in ranges:
            raise InputError(f"--range is given twice for '{name}'; one range has both ends, as in \"0<{name}<=2\"")
        ranges[name] = text
    return ranges


def read_span(name: str, text: str) -> Span:
    """The ends are not read yet. A single sign may stand without the name, as in ">1"."""
    terms = _terms(text)
    if len(terms) == 1:
        ends = [end.strip() for end in text.split("..")]
        if len(ends) == 2 and all(ends):
            if "..." in text:
                raise InputError(f"the range of '{name}' has three dots; write two, as in {name}=1..2 or {name}=0..0.5")
            return Span(ends[0], ends[1])
    elif len(terms) <= 5 and len({sign[0] for sign in terms[1::2]}) == 1:
        terms[0] = terms[0] or name
        rising = terms if terms[1][0] == "<" else terms[::-1]
        if len(rising) == 3:
            rising = ["-oo", "<", *rising] if _name(rising[0]) == name else [*rising, "<=", "oo"]
        lo, first, middle, second, hi = rising
        if _name(middle) == name and lo and hi:
            return Span(lo, hi, ("=" not in first, "=" not in second and hi != "oo"))
    raise InputError(
        f"write the range of '{name}' with its two ends, such as {name}=1..2 or {name}=0.5..oo, "
        f'or with signs, such as "{name}>1" or "0<{name}<=2"'
    )
