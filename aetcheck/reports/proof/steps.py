"""The steps by which a class establishes or refutes one condition, from the calls that it made."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from types import MappingProxyType

from aetcheck.checker.algebra.calculus import derivative
from aetcheck.checker.algebra.expr import ONE, ZERO, Expr
from aetcheck.checker.algebra.normal import simplified
from aetcheck.checker.function.display import tidy
from aetcheck.reports.document import Math
from aetcheck.reports.proof.notation import digits_apart, is_short, plainest
from aetcheck.reports.proof.places import Places, difference
from aetcheck.reports.proof.record import Call
from aetcheck.reports.proof.sentences import OPENING, Part, maths, say, width

_UNSAID = ("require_analytic", "includes", "domain", "value", "input_near", "join", "sharp", "bridge")
Terms = Sequence[Math]


def _terms(statement: str) -> list[Math]:
    """The terms of a chain of inequalities, in rising order."""
    terms = [maths(term) for term in re.split(r" [<>≤≥] ", statement)]
    return terms[::-1] if re.search(r" [>≥] ", statement) else terms


class Steps(Places):
    """Words all calls of one function or cell. `constants` are the letters in the condition at hand, with values."""

    constants: Mapping[str, Expr | None] = MappingProxyType({})

    def of(self, calls: Sequence[Call], terms: Terms = ()) -> Iterator[Part]:
        """`terms` are the names that the class gave to the values that it compares."""
        for call in calls:
            if call.returned and call.name not in _UNSAID:
                yield from self._of(call, terms)
            elif call.name == "join" and not call.returned and self.refuting:
                yield from self._break(call)

    def _of(self, call: Call, terms: Terms) -> Iterator[Part]:
        match call.name:
            case "note":
                yield say(call["sentence"], *map(self._noted, call["values"]))
            case "showing":
                yield from self.of(call.inner, _terms(call["statement"]))
            case "at_least" | "at_most":
                pair = [self.show.exactly(call["bound"]), maths("g" if call["side"] > 0 else "q")]
                own = pair[:: 1 if call.name == "at_least" else -1]
                is_new = self._is_new(call.name, *call.args.values())
                yield from self.of(call.named("compare"), own) if is_new else ["That is shown above."]
            case "compare":
                yield from self._comparison(call, terms)
            case "require":
                label = difference(*terms) if len(terms) == 2 else self.letters.get(call["f"])
                for asked in call.named("sign"):
                    yield from self._sign(asked, label)
            case "sign":
                yield from self._sign(call, self.letters.get(call["f"]))
            case "ordered":
                yield from self._chain(call, terms if len(terms) == len(call["values"]) else ())
            case "is_below":
                yield from self.of(call.inner, terms) if call.result and terms else ()
            case "extend":
                yield from self.of(call.named("piece"))
            case "piece":
                yield from self._piece(call)
            case "near":
                yield from self._near(call)
            case "local sign" | "local limit" | "local leading":
                parts = tuple(self._local(call, difference(*terms) if len(terms) == 2 else None))
                yield from parts if self._is_new(repr(parts)) else ()
            case "refute":
                self.refuting = True
                yield from self.of(call.inner)
            case _:
                yield from self.of(call.inner)

    def _noted(self, value: Expr) -> Math:
        self.signs.enclosed |= not value.symbols and value.op != "num"
        return self.show(plainest(value)) if value.symbols else self.show.number(value, 6 * (value.op != "num"))

    def _comparison(self, call: Call, terms: Terms) -> Iterator[Part]:
        names = list(terms) if len(terms) == 2 else [self._name(call[key]) for key in ("smaller", "larger")]
        required = call.named("require")
        if len(required) == 2:
            yield say("We put $B$ between ${}$ and ${}$, where", *names)
            between = self.show.display(maths("B"), tidy(required[0]["f"] + call["smaller"]))
            yield between if width(between.math) > 30 else between.math
            names.insert(1, maths("B"))
        for each, pair in zip(required, pairwise(names), strict=False):
            yield from self._of(each, pair)

    def _chain(self, call: Call, terms: Terms) -> Iterator[Part]:
        values, sign = call["values"], "<" if call["strict"] else "≤"
        hard = {x for a, b in pairwise(values) for x in (a, b) if a is not b and not _are_plain(a, b)}
        symbolic = any(value.symbols for value in values)
        if terms or (hard and not symbolic and not self.refuting and not any(value.is_integer for value in values)):
            digits, shown = digits_apart(values), []
            for i, value in enumerate(values):
                letter = next((maths(x) for x, known in self.constants.items() if known is value), None)
                term = terms[i] if terms else letter
                number = self.show.number(simplified(value), digits * (value in hard))
                self.signs.enclosed |= "…" in number.text and value.op != "num"
                same = term is None or term.text.replace("−", "-") == number.text
                shown.append(number if same or term is None else maths("{} = {}", term, number))
            whole = maths(f" {sign} ".join(["{}"] * len(shown)) + ".", *shown)
            if self._is_new(whole):
                yield OPENING
                yield whole
        for i, each in enumerate(call.named("require")):
            for asked in each.named("sign"):
                if asked["f"].symbols and not self.signs.is_routine(asked):
                    yield from self._sign(asked, *((difference(*terms[i : i + 2]), "Indeed,") if terms else (None,)))

    def _piece(self, call: Call) -> Iterator[Part]:
        """The signs that make the formula analytic on a piece, and a phi monotone."""
        slope = derivative(call.result.formula.f) if self.context.question.source.kind == "phi" else None
        for asked in call.named("sign"):
            if not self.signs.is_routine(asked):
                yield from self._sign(asked, maths("2tφ′(t²)") if asked["f"] is slope else None)


def _are_plain(a: Expr, b: Expr) -> bool:
    """Whether one sees at once which of two constants is larger."""
    if a.op == b.op == "num":
        return bool({ZERO, ONE} & {a, b}) or (is_short(a, 3) and is_short(b, 3))
    return ZERO in (a, b) and (a.positive or b.positive)
