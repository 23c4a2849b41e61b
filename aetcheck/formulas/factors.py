"""The grammar of one factor: numbers, names, brackets, roots, fractions and function calls."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from aetcheck.formulas import big_operators, calls, conditions, piecewise, vocabulary
from aetcheck.formulas.names import free_names
from aetcheck.formulas.reader import Reader, Term
from aetcheck.formulas.syntax import ALWAYS, Binary, Call, Constant, Logic, Name, Negate, Node, Number
from aetcheck.formulas.tokens import Token
from aetcheck.formulas.tree import ONE, Operator, chain, number, root

_ROOT_SIGNS = {"√": 2, "∛": 3, "∜": 4}
_OPENERS = ("(", "[", "{")
_STARTERS = (*_OPENERS, "(|", *_ROOT_SIGNS, "index", "radical", "frac", "cases", "Integral", "Sum")
_PIECEWISE = {"piecewise": piecewise.piecewise, "where": piecewise.where, "which": piecewise.which}
_NAMES_OF_FUNCTIONS = frozenset({"gamma", "zeta", "phi", "psi"})


def starts_factor(reader: Reader) -> bool:
    """Whether a factor follows the one just read, with no sign between them."""
    if reader.at("|"):
        doubled = reader.at("|", offset=1) and not reader.peek(1).spaced
        means_or = reader.in_comparison and (doubled or reader.peek(1).spaced)
        return not reader.in_bars and not means_or
    if reader.at("[") and reader.at("row", "end cases", "else", ",", ")", ".", offset=1):
        return False  # the open end of an interval
    return reader.peek().kind not in ("symbol", "end") or reader.at(*_STARTERS)


def at_numeric_fraction(reader: Reader) -> bool:
    """Whether a LaTeX fraction of two plain numbers starts here."""
    shape = ["n" if reader.peek(i).kind == "number" else reader.peek(i).text for i in range(1, 7)]
    two_digits = shape[0] == "n" and len(reader.peek(1).text) > 1
    return reader.at("frac") and (two_digits or shape == ["{", "n", "}", "{", "n", "}"])


def primary(reader: Reader) -> Term:
    token = reader.peek()
    if token.kind == "function":
        return conditions.named_condition(reader) if token.text in vocabulary.CONDITION_FUNCTIONS else _call(reader)
    if big_operators.starts(reader):
        return big_operators.read(reader, atom)
    if token.kind == "name":
        _check_not_applied(reader)
    if reader.at("|", "(|"):
        with reader.bracket("|", "(|"):
            return Call("abs", (reader.value(),))
    if reader.at("index", *_ROOT_SIGNS):
        return _root_sign(reader)
    if reader.accept("radical"):
        index = _enclosed(reader, "[") if reader.at("[") else number(2)
        return root(_latex_argument(reader), index)
    if reader.accept("frac"):
        return Binary("/", _latex_argument(reader), _latex_argument(reader))
    if reader.at("cases"):
        return piecewise.cases(reader)
    if reader.at("true", "false"):
        return ALWAYS if reader.take().text == "true" else Logic("or", ())
    if reader.at(*_OPENERS):
        with reader.bracket(*_OPENERS):
            return reader.expression()
    return atom(reader)


def atom(reader: Reader) -> Node:
    """A number, a constant, a name or a bracket, whatever follows it."""
    token = reader.peek()
    if reader.at(*_OPENERS):
        return _enclosed(reader, *_OPENERS)
    if reader.at("infinity") or token.text in vocabulary.NOT_NUMBERS:
        raise reader.error(f"'{reader.typed(token)}' is not a real number")
    if token.kind not in ("number", "constant", "name"):
        raise reader.unexpected("a number, a name or a bracket")
    if token.kind == "name" and token.text.lower() in vocabulary.UNSUPPORTED - _NAMES_OF_FUNCTIONS:
        raise reader.error(vocabulary.unknown_function(token.text))
    if token.kind == "name" and (apart := vocabulary.separated(token.text)):
        raise reader.error(f"'{token.text}' cannot be a name; did you mean {apart}?")
    reader.take()
    if token.kind == "number":
        return Number(token.value)
    return Name(token.text) if token.kind == "name" else Constant("pi" if token.text == "pi" else "e")


def _enclosed(reader: Reader, *openers: str) -> Node:
    with reader.bracket(*openers):
        return reader.value()


def _check_not_applied(reader: Reader) -> None:
    """Refuse a name that is applied like a function."""
    name = reader.peek().text
    if reader.at(*_OPENERS, offset=1) and (not vocabulary.is_letter(name) or name.lower() in _NAMES_OF_FUNCTIONS):
        raise reader.error(vocabulary.unknown_function(name))
    one_token_inside = reader.peek(2).kind in ("name", "number") and reader.at(")", "]", offset=3)
    if reader.at("(", "[", offset=1) and one_token_inside and not reader.peek(1).spaced:
        raise reader.error(f"unknown function '{name}'; write {name}*{reader.peek(2).text[:20]} for a product")
    if not vocabulary.is_letter(name) and reader.peek(1).kind == "name" and vocabulary.resembles_function(name):
        raise reader.error(vocabulary.unknown_function(name))


def _root_sign(reader: Reader) -> Node:
    index = _enclosed(reader, "{") if reader.accept("index") else None
    sign, start = reader.take(), reader.peek()
    with reader.nested():
        # A bracket ends the radicand, so the exponent of √(a)^b belongs to the root.
        radicand = reader.as_value(reader.primary() if reader.at(*_OPENERS) else reader.power(), start)
    following = reader.peek()
    if following.kind in ("name", "constant") and not following.spaced and reader.peek(-1).kind != "symbol":
        raise reader.error("it is not clear where the root ends; write √(a*b) or √(a)*b")
    return root(radicand, index or number(_ROOT_SIGNS[sign.text]))


def _latex_argument(reader: Reader) -> Node:
    """A group in braces or, as in \\frac12, a single character."""
    token = reader.peek()
    if token.kind == "number" and len(token.text) > 1:
        if not token.text.isdigit() or (len(token.text) > 2 or not reader.at("frac", offset=-1)):
            raise reader.error("put this number in braces")
        rest = replace(token, text=token.text[1], start=token.start + 1, value=Fraction(token.text[1]), spaced=False)
        reader.tokens[reader.index] = rest
        return Number(Fraction(token.text[0]))
    if reader.at("frac", "radical"):
        with reader.nested():
            return reader.as_value(primary(reader), token)
    return atom(reader)


def _call(reader: Reader) -> Node:
    token = reader.take()
    function = vocabulary.FUNCTIONS[token.text.lower()]
    if function in _PIECEWISE:
        return _PIECEWISE[function](reader)
    base = atom(reader) if token.text.lower() == "log" and reader.accept("_") else _index(reader, token)
    if base is not None and function == "sqrt":
        function = "root"
    exponent = reader.exponent() if reader.accept("^") else None
    if exponent == Negate(ONE):
        if function not in vocabulary.CIRCULAR:
            raise reader.error(f"{token.text}^-1 may be an inverse or a reciprocal; write the one you mean", token)
        function, exponent = "a" + function, None
    unseen_bracket = reader.latex and reader.typed(reader.peek()) == "{" and not reader.at("(", offset=1)
    arguments = _arguments(reader, token, function) if reader.at(*_OPENERS) else [_bare_argument(reader, token)]
    if unseen_bracket and reader.at("^"):
        raise reader.error(f"it is not clear whether this exponent belongs to {token.text} or to its argument")
    node = calls.apply(function, arguments if base is None else [*arguments, base])
    if node is None:
        raise reader.error(f"{token.text} takes {'one argument' if base else calls.arity(function)}", token)
    if function == "acot":
        node = _inverse_cotangent(reader, token, arguments[0])
    return reader.placed(node if exponent is None else Binary("^", node, exponent), token)


def _index(reader: Reader, name: Token) -> Node | None:
    """The 2 of Maple's log[2](t). Square brackets that no second factor follows hold the argument itself."""
    if not reader.at("["):
        return None
    start = reader.index
    closer = reader.closer()
    reader.index = closer + 1
    applied = reader.at(*_OPENERS) and not reader.peek().spaced
    followed = starts_factor(reader)
    reader.index = start
    inside = reader.tokens[start + 1 : closer]
    takes_index = name.text.lower() in ("log", "root", "sqrt")
    if name.text[0].isupper():  # Mathematica, where a second bracket is a factor
        if name.text == "Log" and applied and [token.kind for token in inside] == ["number"]:
            raise reader.error("this may be a base or a factor; write Log[b, x] or Log[b]*x", name)
        return None
    varies = any(token.kind == "name" for token in inside)
    variables = {token.text for token in reader.tokens}.intersection(vocabulary.USUAL_VARIABLES)
    is_parameter = len(inside) == 1 and bool(variables) and inside[0].text not in variables
    if takes_index and followed and (is_parameter or not varies):
        return _enclosed(reader, "[")
    if applied and (takes_index or not varies):
        raise reader.error(f"it is not clear whether [...] is an index or the argument of {name.text}; use ( ) and *")
    return None


def _inverse_cotangent(reader: Reader, name: Token, x: Node) -> Node:
    """Each spelling has the convention of those who use it. The two differ by pi where x < 0."""
    if name.text.lower() == "acot" or name.text == "ArcCot":
        reader.notes.append(
            f"{name.text}(x) is read as atan(1/x), which jumps at 0, as in SymPy, MATLAB and Mathematica. "
            "For the continuous branch, with values in (0, pi), write arccot(x)."
        )
        return Call("acot", (x,))
    reader.notes.append(
        "arccot(x) is read as pi/2 - atan(x), which is continuous, with values in (0, pi). "
        "For atan(1/x), which jumps at 0, write acot(x)."
    )
    return Binary("-", Binary("/", Constant("pi"), number(2)), Call("atan", (x,)))


def _arguments(reader: Reader, name: Token, function: str) -> list[Node]:
    if function in ("min", "max") and reader.at(*_OPENERS, offset=1) and _is_wrapped_list(reader):
        with reader.bracket(*_OPENERS):
            return _arguments(reader, name, function)
    with reader.bracket(*_OPENERS) as opener:
        arguments = [reader.value()]
        decimal = None
        while reader.at(","):
            is_base_ten = function == "log" and reader.peek(1).text == "10"
            if decimal is None and reader.at_decimal_comma() and not is_base_ten:
                decimal = reader.index
            reader.take()
            arguments.append(reader.value())
    base_first = (name.text, opener.text) == ("Log", "[")
    if decimal is not None and not base_first and function != "rational" and calls.apply(function, arguments[1:]):
        reader.index = decimal
        cause = str(reader.unexpected("an argument")).partition("\n")[0]
        separates = calls.apply(function, arguments) is not None
        raise reader.error(cause + "; between two arguments, put a space after the comma" * separates)
    if len(arguments) != 2 or function not in ("log", "root"):
        return arguments
    reversed_order = not free_names(arguments[0]) and free_names(arguments[1])
    if function == "root":
        if reversed_order:
            raise reader.error("it is not clear which is the index; write root(t, n) or a^(1/t)", name)
        return arguments
    if base_first:
        reader.notes.append("In Log[b, x] the base is the first argument, as in Mathematica.")
        return arguments[::-1]
    if reversed_order or (name.text, opener.text) != ("log", "("):
        raise reader.error("it is not clear which is the base; write log(t, base) or log(a)/log(b)", name)
    reader.notes.append("In log(x, b) the base is the second argument, as in Python and SymPy.")
    return arguments


def _is_wrapped_list(reader: Reader) -> bool:
    """Whether the bracket that opens here holds just one more bracket, as in max([a, b]) or \\max{\\{a, b\\}}."""
    return reader.at(")", "]", "}", offset=reader.closer(1) + 1 - reader.index)


def _bare_argument(reader: Reader, name: Token) -> Node:
    """The argument in "ln t" or "sin 2t": one factor, and the letters that follow it without a space."""
    start = reader.peek()
    if not (starts_factor(reader) or reader.at("|")):
        raise reader.error(f"{name.text} needs an argument, as in {name.text}(t)", name)
    with reader.nested():
        first = reader.as_value(reader.power(), start)
        rest: list[tuple[Operator, Node]] = []
        while reader.peek().kind in ("name", "constant") and not reader.peek().spaced:
            rest.append(("*", reader.as_value(reader.power(), start)))
    if _argument_may_go_on(reader):
        raise reader.error(f"it is not clear where the argument of {name.text} ends; put it in brackets")
    return chain(first, rest)


def _argument_may_go_on(reader: Reader) -> bool:
    """Whether a writer could have meant the next factor as part of a bare argument, as in sin t/2 or sin 2*t."""
    following, after = reader.peek(), reader.peek(1)
    if following.kind in ("name", "constant"):
        return True
    is_coefficient = reader.peek(-1).kind in ("number", "constant") and not reader.at("^", offset=-2)
    if following.spaced:
        return is_coefficient and reader.at("(", "[")  # log 2 (t) and sin 2 (t) have lost an index or an exponent
    if reader.at("/") and after.kind in ("number", "constant"):
        return True
    if reader.at("/", "*"):
        return is_coefficient and after.kind != "function"
    return reader.at("(", "[") or (is_coefficient and reader.at(*_STARTERS))
