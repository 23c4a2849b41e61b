"""What follows a formula in a paper: ", t > 0", "for all t > 0", a closing sign and an equation's number."""

from __future__ import annotations

from collections.abc import Iterator

from aetcheck.formulas.names import free_names
from aetcheck.formulas.reader import Reader
from aetcheck.formulas.syntax import Compare, Condition, Logic, Name, Node, Piecewise
from aetcheck.formulas.tokens import Token
from aetcheck.formulas.tree import ZERO, combine
from aetcheck.formulas.vocabulary import USUAL_VARIABLES

_RELATIONS = ("<", "<=", ">", ">=", "in")
_CLOSING = (".", "..", ",", ";", ":", "row")


def read_body(reader: Reader, variable: str | None) -> Node:
    """The formula, restricted to the domain that is stated after it."""
    if (start := _start_of_domain(reader)) is None:
        node = reader.value()
        _finish(reader)
        return node
    place = reader.tokens[start].start
    reader.tokens.insert(start, Token("end", "", place, place))
    node = reader.value()
    _finish(reader)
    start = reader.index
    reader.index += 1
    names = free_names(node)
    variable = variable or next((name for name in USUAL_VARIABLES if name in names), None)
    variable = variable or (min(names) if len(names) == 1 else None)
    domain = []
    for condition in _conditions(reader):
        if variable is not None and variable not in free_names(condition):
            listed = ", ".join(sorted(free_names(condition)))
            if not free_names(condition) or not free_names(condition) <= names:
                raise reader.error("this condition is not about a name of the formula", reader.tokens[start + 1])
            reader.notes.append(f"The condition on {listed} after the formula is left out; its value or range counts.")
        elif not _says_positive(condition):
            domain.append(condition)
    _finish(reader)
    return Piecewise(((node, combine("and", domain)),)) if domain else node


def at_equation_number(reader: Reader) -> bool:
    """Whether the text ends here with something like (12) or (2.3)."""
    shape = reader.at("(") and reader.peek(1).kind == "number" and reader.at(")", offset=2)
    return shape and reader.peek(3 + reader.at(*_CLOSING, offset=3)).kind == "end"


def _finish(reader: Reader) -> None:
    start = reader.index
    while reader.accept(*_CLOSING):
        pass
    if reader.index > start and at_equation_number(reader):
        reader.index += 3
    if reader.peek().kind == "end":
        return
    reader.index = start
    if reader.at(")", "]", "}", "|)"):
        raise reader.error(f"this '{reader.typed(reader.peek())}' closes no bracket")
    raise reader.unexpected("an operator or the end of the formula")


def _start_of_domain(reader: Reader) -> int | None:
    """The index of the first separator outside all brackets that a comparison follows, and no "else"."""
    start, found, depth = reader.index, None, 0
    last = max((i for i, token in enumerate(reader.tokens) if token.text in _RELATIONS), default=0)
    for index in range(start, len(reader.tokens)):
        reader.index = index
        if depth == 0 and reader.at("else"):
            found = None
        elif depth == 0 and found is None and start < index < last and _at_separator(reader):
            found = index
        depth += reader.at("(", "[", "{", "cases") - reader.at(")", "]", "}", "end cases")
    reader.index = start
    return found


def _at_separator(reader: Reader) -> bool:
    last, token = reader.peek(-1), reader.peek()
    if reader.at(",", ";", "forall") or _at_word(reader):
        return not reader.at_decimal_comma()
    ends_factor = last.kind in ("name", "number", "constant") or reader.at(")", "]", "}", "|)", "end cases", offset=-1)
    if ends_factor and reader.at("(") and token.spaced:
        closer = reader.closer()
        is_last = all(after.kind == "end" or after.text in _CLOSING for after in reader.tokens[closer + 1 :])
        return is_last and any(reader.at(*_RELATIONS, offset=offset) for offset in (2, 3, 4))
    return ends_factor and (token.kind != "symbol" or reader.at("if")) and "quad" in reader.text[last.end : token.start]


def _at_word(reader: Reader) -> bool:
    return reader.typed(reader.peek()) == "for" or (reader.peek().text == "where" and not reader.at("(", "[", offset=1))


def _conditions(reader: Reader) -> Iterator[Condition]:
    while any(token.text in _RELATIONS for token in reader.tokens[reader.index :]):
        if reader.at_decimal_comma():
            raise reader.unexpected("a condition")
        while reader.at(",", ";", "&", "if", "forall") or _at_word(reader):
            reader.take()
        condition = reader.condition()
        yield from condition.operands if isinstance(condition, Logic) and condition.operator == "and" else [condition]


def _says_positive(condition: Condition) -> bool:
    """Every function is taken on t > 0 anyway."""
    match condition:
        case Compare(">" | ">=", Name(), bound) | Compare("<" | "<=", bound, Name()):
            return bound == ZERO
    return False
