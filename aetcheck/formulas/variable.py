"""Which name of a typed formula is its variable, and the names that only look like one."""

from __future__ import annotations

import re

from aetcheck.errors import InputError
from aetcheck.formulas import vocabulary
from aetcheck.formulas.names import free_names
from aetcheck.formulas.parser import Definition
from aetcheck.formulas.syntax import Binary, Call, Name, Node
from aetcheck.formulas.tokens import error_at
from aetcheck.formulas.tree import children, walk

_VECTORS = ("v", "V", "nu")


def require_scalar(definition: Definition, text: str) -> None:
    """Refuse the papers' vector notation, in which e beside v is the vector of ones."""
    names = free_names(definition.node)
    if definition.variable:
        names = frozenset({definition.variable})
    in_v = any(name.partition("_")[0] in _VECTORS for name in names) and not names & {"t", "u", "x"}
    if definition.bare_e is not None and in_v:
        message = "beside v, e may be the vector of ones or Euler's number; write 1 or exp(1)"
        raise error_at(text, definition.bare_e, message)


def require_variable(name: str, node: Node) -> None:
    """Refuse a name that no heading declares, unless it is a letter, or a word that is plainly used as a variable."""
    stem = name.partition("_")[0]
    if len(stem) == 1 or stem in vocabulary.GREEK_NAMES:
        return
    parts = [part for part, _ in walk(node)]
    applied = any(
        Name(name) in children(part)
        for part in parts
        if isinstance(part, Call) or (isinstance(part, Binary) and part.operator == "^")
    )
    if hint(name) or not (applied or parts.count(Name(name)) > 1):
        raise InputError(
            f"'{name}' is not taken as the variable{hint(name)}. If it is the variable, start with f({name}) ="
        )


def hint(name: str) -> str:
    """What a name may have been before it lost a sign, as text pasted from a PDF does; empty if nothing suggests it."""
    stem = name.partition("_")[0]
    if len(stem) == 1 or stem in vocabulary.GREEK_NAMES:
        return ""
    if match := re.fullmatch(r"e([0-9]*[a-z]?[tuxvz][0-9]*|[a-z])", stem):
        return f"; it may be exp({match[1]}) with its exponent lowered"
    if match := re.fullmatch(r"([A-Za-z]+)[0-9]\w*", stem):
        return f"; it may be a power of {match[1]} with its exponent lowered"
    if vocabulary.resembles_function(stem) or re.search("sqr|root|exp|log|^ln|^arc", stem.lower()):
        return "; it looks like a misspelt function"
    factor = stem[:-1].removeprefix("e")
    if len(stem) == 2 or (stem[-1] in "tuxv" and (len(factor) <= 2 or factor in vocabulary.GREEK_NAMES)):
        return "; it may be a product or a power that has lost its sign"
    return ""
