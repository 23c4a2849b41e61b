"""The grammar of integrals and sums: with their signs, and as the calls of SymPy, Maple, Mathematica and MATLAB."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from aetcheck.errors import InputError
from aetcheck.formulas.names import free_names, written_out
from aetcheck.formulas.reader import Reader
from aetcheck.formulas.syntax import BigOperator, Binary, Node
from aetcheck.formulas.tokens import Token
from aetcheck.formulas.tree import ONE
from aetcheck.formulas.vocabulary import is_letter

Atom = Callable[[Reader], Node]

_CALLS: dict[str, Literal["Integral", "Sum"]] = {
    **dict.fromkeys(("integral", "integrate", "nintegrate", "int"), "Integral"),
    **dict.fromkeys(("sum", "summation", "symsum", "add"), "Sum"),
}
_EXAMPLES = {"Integral": r"\int_1^t f dx or Integral(f, (x, 1, t))", "Sum": r"\sum_{j=1}^{3} f or Sum(f, (j, 1, 3))"}


def starts(reader: Reader) -> bool:
    is_call = reader.peek().kind == "name" and reader.peek().text.lower() in _CALLS and reader.at("(", "[", offset=1)
    return is_call or reader.at("Integral", "Sum")


def read(reader: Reader, atom: Atom) -> Node:
    """`atom` reads a limit that stands on a sign."""
    token = reader.take()
    kind = _CALLS[token.text.lower()]
    with reader.nested():
        node = _call(reader, kind) if token.kind == "name" else _sign(reader, kind, atom)
    for name in sorted(free_names(node.body)):
        if name.partition("_")[2] == node.name:
            raise reader.error(
                f"'{name}' is one name, which does not vary with {node.name}; write the terms out", token
            )
    try:
        return written_out(node)
    except InputError as error:
        raise reader.error(str(error), token) from None


def _needs(reader: Reader, kind: str, what: str) -> InputError:
    return reader.error(f"this {kind.lower()} needs {what}, as in {_EXAMPLES[kind]}")


def _name(reader: Reader, kind: str) -> str:
    if reader.peek().kind != "name":
        raise _needs(reader, kind, "a variable of its own")
    return reader.take().text


def _limit(reader: Reader, read: Callable[[], Node]) -> Node:
    if any(reader.at("infinity", offset=offset) for offset in range(1 + reader.at("{", "+", "-"))):
        raise reader.error("the limits of an integral or a sum must be finite")
    return read()


def _call(reader: Reader, kind: Literal["Integral", "Sum"]) -> BigOperator:
    def after(*separators: str) -> Node:
        if not reader.accept(*separators):
            raise _needs(reader, kind, "two limits")
        return _limit(reader, reader.value)

    def span() -> tuple[str, Node, Node]:
        return _name(reader, kind), after(",", "="), after(",", "..")

    with reader.bracket("(", "["):
        body = reader.value()
        if not reader.accept(","):
            raise _needs(reader, kind, "a variable and two limits")
        if not reader.at("(", "{"):
            return BigOperator(kind, body, *span())
        with reader.bracket("(", "{"):
            return BigOperator(kind, body, *span())


def _sign(reader: Reader, kind: Literal["Integral", "Sum"], atom: Atom) -> BigOperator:
    limits, name = dict[str, Node](), ""
    while reader.at(*({"_", "^"} - limits.keys())):
        place = reader.take().text
        if kind == "Sum" and place == "_":
            with reader.bracket("{", "("):
                name = _name(reader, kind)
                reader.expect("=", "and the first index")
                limits[place] = _limit(reader, reader.value)
        else:
            limits[place] = _limit(reader, lambda: atom(reader))
    if len(limits) < 2:
        raise _needs(reader, kind, "two limits")
    start = reader.peek()
    if kind == "Integral":
        body, name = _integrand(reader)
    else:
        body = reader.as_value(reader.product(), start)
        reader.notes += ["A sum sign reaches as far as the next + or − outside brackets."] * reader.at("+", "-")
    return BigOperator(kind, body, name, limits["_"], limits["^"])


def _integrand(reader: Reader) -> tuple[Node, str]:
    """It ends with its differential, or with the fraction that has the differential on top."""
    start, tokens = reader.peek(), reader.tokens
    first, after, name = _differential(reader)
    mark = Token("symbol", "differential", tokens[first].start, tokens[after - 1].end)
    if first == reader.index:
        reader.index = after
        return Binary("/", ONE, reader.as_value(reader.power(), start)) if reader.accept("/") else ONE, name
    if (tokens[after].text, tokens[min(after + 1, len(tokens) - 1)].text) == ("}", "{"):
        tokens.insert(min(reader.closer(after + 1 - reader.index) + 1, len(tokens) - 1), mark)
        tokens[first:after] = [replace(mark, kind="number", text="1", value=ONE.value)] * (
            tokens[first - 1].text == "{"
        )
    else:
        tokens[first - (tokens[first - 1].text == "*") : after] = [mark]
    body = reader.as_value(reader.sum(), start)
    if not reader.accept("differential"):
        raise reader.unexpected(f"d{name}")
    return body, name


def _differential(reader: Reader) -> tuple[int, int, str]:
    """Where the tokens of "dx" begin and end, and the x. Those of the integrals inside are passed over."""
    inner, tokens = 0, reader.tokens
    for index, token in enumerate(tokens[reader.index : -1], reader.index):
        inner += token.kind == "symbol" and token.text == "Integral"
        apart = token.text == "d" and tokens[index + 1].kind == "name"
        name, after = (tokens[index + 1].text, index + 2) if apart else (token.text[1:], index + 1)
        if token.kind == "name" and token.text[0] == "d" and is_letter(name) and tokens[after].text != "^":
            if not inner:
                return index, after, name
            inner -= 1
    raise _needs(reader, "Integral", "a differential")
