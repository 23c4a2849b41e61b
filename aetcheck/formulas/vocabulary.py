"""The words of a formula: functions under their many spellings, constants, keywords and Greek letters."""

from __future__ import annotations

import difflib
import re

from aetcheck.formulas.syntax import UNARY_FUNCTIONS

CIRCULAR = frozenset(name for name in UNARY_FUNCTIONS if "a" + name in UNARY_FUNCTIONS)
"""The trigonometric and hyperbolic functions: each has an inverse whose name starts with "a"."""

# Keys are in lower case: function names are read in any letter case.
FUNCTIONS = (
    {name: name for name in UNARY_FUNCTIONS}
    | {"arc" + name: "a" + name for name in CIRCULAR}
    | {"ar" + name: "a" + name for name in CIRCULAR if name.endswith("h")}
    | {name: name for name in ("min", "max", "log2", "log10", "log1p", "expm1", "exp2", "square", "hypot")}
    | {name: name for name in ("pow", "root", "rational", "integer", "piecewise", "where")}
    | {"ln": "log", "tg": "tan", "ctg": "cot", "cotan": "cot", "cosec": "csc", "arctg": "atan", "arcctg": "acot"}
    | {"fabs": "abs", "absolute": "abs", "realabs": "abs", "cuberoot": "cbrt", "power": "pow"}
    | {"minimum": "min", "maximum": "max", "fmin": "min", "fmax": "max", "fraction": "rational"}
    | {"nthroot": "surd", "surd": "surd", "ifelse": "where", "which": "which"}
)
CONDITION_FUNCTIONS = frozenset({"And", "Or", "Not", "Eq", "Ne", "Lt", "Le", "Gt", "Ge"})
CONSTANTS = {"pi": "pi", "Pi": "pi", "PI": "pi", "e": "e", "E": "e"}
KEYWORDS = (
    {word: word for word in ("if", "else", "and", "or", "not", "in", "otherwise", "return", "def")}
    | {"for": "if", "when": "if", "True": "true", "true": "true", "False": "false", "false": "false"}
    | {"whenever": "if", "elsewhere": "otherwise", "Otherwise": "otherwise"}
    | dict.fromkeys(("oo", "inf", "Inf", "infty", "infinity", "Infinity"), "infinity")
)
USUAL_VARIABLES = ("t", "u", "x", "v")
NOT_NUMBERS = frozenset({"nan", "NaN", "zoo", "None", "I"})
UNSUPPORTED = frozenset(
    {"floor", "ceil", "ceiling", "round", "sign", "sgn", "mod", "heaviside", "factorial", "lambertw", "atan2"}
    | {"arctan2", "erfi", "erfinv", "sinc", "gamma", "lgamma", "loggamma", "digamma", "zeta", "diff", "integrate"}
)

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi "
    "chi psi omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _GREEK_NAMES.split(), strict=True))
GREEK |= {letter.upper(): name.capitalize() for letter, name in GREEK.items() if letter in "γδθλξσφψω"}
GREEK_NAMES = frozenset(GREEK.values())

_SUGGESTED = sorted(name for name in FUNCTIONS if name not in ("integer", "fraction", "rational", "surd", "which"))
_OFTEN_BARE = [name for name, meaning in FUNCTIONS.items() if meaning in UNARY_FUNCTIONS and len(name) > 2]
_ANY_FUNCTION = "|".join(sorted(["ln", "log2", "log10", *_OFTEN_BARE], key=len, reverse=True))
_RUN_TOGETHER = re.compile(rf"([a-z]??)({_ANY_FUNCTION})(\d*[a-z]?)", re.IGNORECASE)


def is_reserved(word: str) -> bool:
    """Whether the word has a meaning of its own, and so cannot name a variable."""
    return (
        word.lower() in FUNCTIONS
        or word in CONSTANTS
        or word in KEYWORDS
        or word in CONDITION_FUNCTIONS
        or word in NOT_NUMBERS
    )


def is_letter(name: str) -> bool:
    """Whether the name is one Latin or Greek letter, perhaps with an index."""
    stem = name.partition("_")[0].rstrip("0123456789")
    return len(stem) == 1 or stem in GREEK_NAMES


def separated(word: str) -> str | None:
    """What a word such as "lnt" or "tsin" would be with its missing signs; None if it hides no function."""
    match = _RUN_TOGETHER.fullmatch(word)
    if not match:
        return None
    factor, function, argument = match.groups()
    return (f"{factor}*" if factor else "") + f"{function}({argument or '...'})"


def unknown_function(word: str) -> str:
    """The message for a word that is applied like a function and is none."""
    if word.lower() in UNSUPPORTED:
        return f"the function '{word}' is not supported"
    if word.lower() == "lg":
        return "'lg' has two meanings; write log10 or log2"
    close = difflib.get_close_matches(word.lower(), _SUGGESTED, n=1, cutoff=0.65)
    apart = separated(word)
    if apart and apart.endswith("(...)") and word[0] in "tux":
        return f"unknown function '{word}'; did you mean {apart}?"
    if close:
        return f"unknown function '{word}'; did you mean '{close[0]}'?"
    return (
        f"unknown function '{word}'; use sqrt, exp, log, abs, min, max, erf, or a trigonometric or hyperbolic "
        f"function, and write {word}*(...) for a product"
    )


def resembles_function(word: str) -> bool:
    return bool(difflib.get_close_matches(word.lower(), _SUGGESTED, n=1, cutoff=0.8))
