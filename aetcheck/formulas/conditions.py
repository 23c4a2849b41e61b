"""The grammar of conditions: comparisons, intervals, "and", "or" and "not"."""

from __future__ import annotations

from aetcheck.formulas.reader import Reader, Term
from aetcheck.formulas.syntax import ALWAYS, Condition, Logic, Node
from aetcheck.formulas.tree import ZERO, combine, compare, opposite

_RELATIONS = ("<", "<=", ">", ">=", "==", "!=", "=")
_NAMED_RELATIONS = {"Eq": "==", "Ne": "!=", "Lt": "<", "Le": "<=", "Gt": ">", "Ge": ">="}


def disjunction(reader: Reader) -> Term:
    start = reader.peek()
    first = _conjunction(reader)
    operands = []
    while _accept_or(reader):
        place = reader.peek()
        operands.append(reader.as_condition(_conjunction(reader), place))
    return Logic("or", (reader.as_condition(first, start), *operands)) if operands else first


def _accept_or(reader: Reader) -> bool:
    if reader.in_bars or not reader.accept("|"):
        return reader.accept("or")
    if not reader.peek().spaced:
        reader.accept("|")
    return True


def _conjunction(reader: Reader) -> Term:
    start = reader.peek()
    first = _comparison(reader)
    operands = []
    while reader.accept("and", "&"):
        place = reader.peek()
        operands.append(reader.as_condition(_comparison(reader), place))
    return Logic("and", (reader.as_condition(first, start), *operands)) if operands else first


def _comparison(reader: Reader) -> Term:
    if reader.accept("not", "~", "!"):
        start = reader.peek()
        with reader.nested():
            return opposite(reader.as_condition(_comparison(reader), start))
    start = reader.peek()
    unbounded_below = reader.at("-") and reader.at("infinity", offset=1) and reader.at("<", "<=", offset=2)
    reader.index += 3 * unbounded_below
    term = reader.sum()
    if reader.accept("in"):
        return _interval(reader, reader.as_value(term, start))
    if not reader.at(*_RELATIONS):
        return ALWAYS if unbounded_below else term
    return _chain_of_relations(reader, reader.as_value(term, start))


def _chain_of_relations(reader: Reader, left: Node) -> Condition:
    links = []
    outside, reader.in_comparison = reader.in_comparison, True
    while reader.at(*_RELATIONS):
        relation = reader.take().text
        if relation in ("<", "<=") and _accept_infinity(reader, "+"):
            break
        start = reader.peek()
        right = reader.as_value(reader.sum(), start)
        links.append(compare("==" if relation == "=" else relation, left, right))
        left = right
    reader.in_comparison = outside
    return combine("and", links)


def _accept_infinity(reader: Reader, sign: str) -> bool:
    if reader.at(sign) and reader.at("infinity", offset=1):
        reader.index += 2
        return True
    return sign == "+" and reader.accept("infinity")


def _interval(reader: Reader, member: Node) -> Condition:
    if reader.accept("positives"):
        return compare(">", member, ZERO)
    if not reader.at("(", "[", "]"):
        raise reader.unexpected("an interval such as (0, 2]")
    links = []
    with reader.nested():
        relation = "<=" if reader.take().text == "[" else "<"
        if not _accept_infinity(reader, "-"):
            links.append(compare(relation, reader.value(), member))
        reader.expect(",", "between the ends of the interval")
        upper = None if _accept_infinity(reader, "+") else reader.value()
    if not reader.at(")", "]", "["):
        raise reader.unexpected("the end of the interval")
    relation = "<=" if reader.take().text == "]" else "<"
    return combine("and", links if upper is None else [*links, compare(relation, member, upper)])


def named_condition(reader: Reader) -> Condition:
    """SymPy's And(...), Or(...), Not(...), Eq(...) and their like."""
    name = reader.take().text
    with reader.bracket("(", "["):
        if name in _NAMED_RELATIONS:
            left = reader.value()
            reader.expect(",")
            return compare(_NAMED_RELATIONS[name], left, reader.value())
        operands = [reader.condition()]
        while name != "Not" and reader.accept(","):
            operands.append(reader.condition())
    return opposite(operands[0]) if name == "Not" else combine("and" if name == "And" else "or", operands)
