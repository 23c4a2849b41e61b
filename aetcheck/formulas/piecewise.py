"""The grammar of piecewise definitions in SymPy, Mathematica, MATLAB, NumPy and LaTeX."""

from __future__ import annotations

from aetcheck.formulas.reader import Reader
from aetcheck.formulas.syntax import ALWAYS, Compare, Condition, Logic, Node, Piecewise
from aetcheck.formulas.tree import ZERO

Branch = tuple[Node, Condition]


def piecewise(reader: Reader) -> Node:
    """The bracket after the word "Piecewise"."""
    with reader.bracket("(", "[") as opener:
        if opener.text == "[":
            return _mathematica(reader)
        if _at_pair(reader):
            return Piecewise(_pairs(reader, "("))
        return _alternating(reader)


def which(reader: Reader) -> Node:
    """The bracket after Mathematica's "Which"."""
    with reader.bracket("(", "["):
        return _alternating(reader)


def where(reader: Reader) -> Node:
    """The bracket after NumPy's "where" or Mathematica's "If"."""
    with reader.bracket("(", "["):
        condition = reader.condition()
        reader.expect(",", "and the value where the condition holds")
        value = reader.value()
        reader.expect(",", "and the value elsewhere")
        return Piecewise(((value, condition), (reader.value(), ALWAYS)))


def _at_pair(reader: Reader) -> bool:
    """Whether a round bracket opens here that holds a comma of its own."""
    if not reader.at("("):
        return False
    depth = 0
    for token in reader.tokens[reader.index :]:
        depth += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
        if depth == 0 or (depth == 1 and token.text == ","):
            break
    return depth == 1


def _pairs(reader: Reader, opener: str) -> tuple[Branch, ...]:
    branches: list[Branch] = []
    while not branches or (reader.accept(",") and reader.at(opener)):
        with reader.bracket(opener):
            value = reader.value()
            reader.expect(",", "and the condition of this piece")
            branches.append((value, reader.condition()))
    return tuple(branches)


def _mathematica(reader: Reader) -> Node:
    with reader.bracket("{"):
        branches = _pairs(reader, "{")
    default = reader.value() if reader.accept(",") else ZERO
    return Piecewise(branches if branches[-1][1] == ALWAYS else (*branches, (default, ALWAYS)))


def _alternating(reader: Reader) -> Node:
    """MATLAB's and Maple's piecewise(condition, value, ..., otherwise), and the pairs of Which."""
    branches: list[Branch] = []
    while not branches or reader.accept(","):
        start = reader.peek()
        term = reader.expression()
        if not isinstance(term, Compare | Logic):
            if not branches:
                raise reader.error("write the pieces as Piecewise((value, condition), ..., (value, True))", start)
            return Piecewise((*branches, (term, ALWAYS)))
        reader.expect(",", "and the value of this piece")
        branches.append((reader.value(), term))
    return Piecewise(tuple(branches))


def cases(reader: Reader) -> Node:
    """LaTeX's cases environment."""
    opener = reader.take()
    branches: list[Branch] = []
    with reader.nested():
        while not branches or (reader.accept("row") and not reader.at("end cases")):
            branches.append(_row(reader))
    if reader.peek().kind == "end":
        raise reader.error("this \\begin{cases} is never closed", opener)
    if not reader.accept("end cases"):
        raise reader.unexpected("\\\\ or \\end{cases}")
    return Piecewise(tuple(branches))


def _row(reader: Reader) -> Branch:
    start = reader.peek()
    value = reader.as_value(reader.sum(), start)
    if not reader.at(",", ";", ":", "&", "if", "forall", "otherwise", "else"):
        raise reader.unexpected("'&' and the condition of this piece")
    while reader.accept(",", ";", ":", "&", "if", "forall"):
        pass
    condition = ALWAYS if reader.accept("otherwise", "else") else reader.condition()
    if reader.at_decimal_comma():
        raise reader.unexpected("the end of the row")
    reader.accept(",", ";", ".")
    return value, condition
