"""The steps by which a class establishes or refutes one condition, from the calls that it made."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from aetcheck.checker.algebra.calculus import at, derivative
from aetcheck.checker.algebra.expr import ONE, ZERO, Expr, T
from aetcheck.checker.algebra.normal import simplified
from aetcheck.checker.budget import Unproved
from aetcheck.checker.function.derivation import Formula
from aetcheck.checker.function.display import tidy
from aetcheck.checker.function.pieces import Pieces
from aetcheck.checker.signs.germs import Germ, Leading
from aetcheck.checker.signs.phases import phases
from aetcheck.reports.document import LETTERS, Math, Text
from aetcheck.reports.proof.function import row
from aetcheck.reports.proof.notation import anywhere, digits_apart, is_short, plainest
from aetcheck.reports.proof.record import Call
from aetcheck.reports.proof.sentences import OPENING, Part, maths, say, width
from aetcheck.reports.proof.signs import Signs, relation

_UNSAID = ("require_analytic", "includes", "domain", "value", "input_near", "join", "sharp", "bridge")
Terms = Sequence[Math]


def _terms(statement: str) -> list[Math]:
    """The terms of a chain of inequalities, in rising order."""
    terms = [maths(term) for term in re.split(r" [<>≤≥] ", statement)]
    return terms[::-1] if re.search(r" [>≥] ", statement) else terms


def _difference(smaller: Math, larger: Math) -> Math:
    if smaller.text == "0":
        return larger
    outside = smaller.text
    for _ in range(4):
        outside = re.sub(r"\([^()]*\)", "", outside)
    subtracted = maths("({})", smaller) if re.search("[-+−]", outside) else smaller
    return maths("−{}", subtracted) if larger.text == "0" else maths("{} − {}", larger, subtracted)


class Steps:
    """Words the calls of one function or cell. With `ratios` its class speaks of p, q and g, and otherwise of psi.

    `letters` has the expressions that a reader knows by a name, and `printed` each p that the reader has seen.
    `constants` are the letters in the statement of the condition at hand, with their values.
    """

    def __init__(self, signs: Signs, context: Pieces, ratios: bool) -> None:
        self.signs, self.show, self.context, self.ratios = signs, signs.show, context, ratios
        self.printed = {piece.formula.p for piece in context.rising} if ratios else set()
        self.refuting = False
        self.near: Formula | None = None
        self.known, self.letters = anywhere(context.question.ranges), dict[Expr, Math]()
        self.constants: dict[str, Expr | None] = {}
        self._said: set[object] = set()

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
                label = _difference(*terms) if len(terms) == 2 else self.letters.get(call["f"])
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
                parts = tuple(self._local(call, _difference(*terms) if len(terms) == 2 else None))
                yield from parts if self._is_new(repr(parts)) else ()
            case "refute":
                self.refuting = True
                yield from self.of(call.inner)
            case _:
                yield from self.of(call.inner)

    def _noted(self, value: Expr) -> Math:
        self.signs.enclosed |= not value.symbols and value.op != "num"
        return self.show(plainest(value)) if value.symbols else self.show.number(value, 6 * (value.op != "num"))

    def _is_new(self, *key: object) -> bool:
        new = key not in self._said
        self._said.add(key)
        return new

    def _sign(self, call: Call, label: Math | None, opening: str = OPENING) -> Iterator[Part]:
        """What has no name is left out if it is evident."""
        if (label or not self.signs.is_routine(call)) and self._is_new(call["f"], call["region"], label):
            yield from self.signs.claim(call, label, self.known, opening=opening)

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

    def _name(self, f: Expr) -> Math:
        """By a letter, if `f` differs from a known expression by a constant."""
        for known, letter in self.letters.items():
            if f is known:
                return letter
            if "t" in f.symbols and ("t" not in (known - f).symbols or known in f.terms):
                return _difference(self.show.number(known - f), letter)
        return self.show(tidy(f))

    def _chain(self, call: Call, terms: Terms) -> Iterator[Part]:
        values, sign = call["values"], "<" if call["strict"] else "≤"
        hard = {x for a, b in pairwise(values) for x in (a, b) if a is not b and not _are_plain(a, b)}
        symbolic = any(value.symbols for value in values)
        if terms or (hard and not symbolic and not self.refuting and not any(value.is_integer for value in values)):
            digits, shown = digits_apart(values), []
            for i, value in enumerate(values):
                term = (
                    terms[i]
                    if terms
                    else next((maths(x) for x, known in self.constants.items() if known is value), None)
                )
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
                    yield from self._sign(asked, *((_difference(*terms[i : i + 2]), "Indeed,") if terms else (None,)))

    def _piece(self, call: Call) -> Iterator[Part]:
        """The signs that make the formula analytic on a piece, and a phi monotone."""
        slope = derivative(call.result.formula.f) if self.context.question.source.kind == "phi" else None
        for asked in call.named("sign"):
            if not self.signs.is_routine(asked):
                yield from self._sign(asked, maths("2tφ′(t²)") if asked["f"] is slope else None)

    def _break(self, call: Call) -> Iterator[Part]:
        """The one-sided limits at a point where the pieces do not join."""
        kind, limits = self.context.question.source.kind, [x.result.value for x in call.named("local limit")[:2]]
        if len(limits) == 2 and all(limits):
            name = maths("φ(t²)" if kind == "phi" else LETTERS[kind])
            values = map(self.show.number, (call["point"], *limits))
            yield say("The limits of ${}$ at $t = {}$ are ${}$ from the left and ${}$ from the right.", name, *values)

    def _near(self, call: Call) -> Iterator[Part]:
        formula, germ = call.result, call["germ"]
        self.near = formula
        names = {formula.p: "p", formula.g: "g", formula.q: "q"}
        if not self.ratios:
            second = simplified(derivative(-formula.p))
            names = {-formula.p: "ψ′", second: "ψ″", simplified(derivative(second)): "ψ‴"}
        if formula.p not in self.printed:
            self.printed.add(formula.p)
            side = "right" if germ.side > 0 else "left"
            yield (
                say(f"Just {side} of $t = {{}}$,", self.show.exactly(germ.point))
                if germ.point
                else say("For large $t$,")
            )
            yield from row(self.show, [(letter, plainest(f)) for f, letter in names.items() if letter not in "qg"])
        self.letters |= {f: maths(letter) for f, letter in names.items() if "t" in f.symbols}

    def _local(self, call: Call, label: Math | None) -> Iterator[Part]:
        f, germ = call["f"], call["germ"]
        name, found = label or self._name(f), [call] if call.name == "local leading" else call.named("local leading")
        if not (self.refuting or label or call.name == "local leading"):
            return
        if "t" not in f.symbols:
            yield from [say("Here ${} = {}$ is constant.", name, self.show.number(f))] * (name != self.show(tidy(f)))
        elif found:
            yield from self._leading(name, f, germ, found[0].result)
            for asked in found[0].named("sign"):
                yield from self._sign(asked, None)
        else:
            value = at(f, germ.point)
            self.signs.enclosed |= call.name == "local sign" and value.op != "num"
            ending = f" {relation(call.result, True)} 0" if call.name == "local sign" else ""
            shown = self.show.number(value, 0 if is_short(value, 8) else 6)
            yield say("At $t = {}$ we have", self.show.exactly(germ.point))
            with suppress(Unproved):
                if (
                    self.near
                    and self.ratios
                    and not self.known.ranges
                    and (p := at(self.near.p, germ.point)) is not ZERO
                ):
                    yield say("$p = {}$, and so", self.show.number(p, 0 if is_short(p, 8) else 6))
            yield maths("{} = {}" + ending + ".", name, shown)

    def _leading(self, name: Math, f: Expr, germ: Germ, lead: Leading) -> Iterator[Part]:
        where: Text = say("As ${}$", self.show.approach(germ))
        if germ.angle is not None:
            phase, angle = self.show(phases(f)[germ.phase][0]), self.show.exactly(germ.angle)
            where = say("{} through the points with ${} ≡ {}$ modulo $2π$", where, phase, angle)
        if lead.monomial is None or not lead.sign:
            yield say("{}, we have ${} " + relation(lead.sign, True) + " 0$ in the end.", where, name)
            return
        order = at(lead.monomial.expr(), T if germ.point is None else 1 / (germ.side * (T - germ.point)))
        if lead.coefficient is None:
            self.signs.enclosed = True
            sign = "positive" if lead.sign > 0 else "negative"
            yield say(
                "{}, the expansion of ${}$ shows that it is {}, of the order ${}$.", where, name, sign, self.show(order)
            )
            return
        coefficient = simplified(lead.coefficient)
        shown = maths("{} ∼ {}", name, self.show.term(coefficient, order))
        sign = "" if coefficient.op == "num" else f", which is {'positive' if lead.sign > 0 else 'negative'}"
        self.signs.enclosed |= not coefficient.symbols and not (coefficient.op == "num" or coefficient.positive)
        yield say("{}, the leading terms give ${}$" + sign + ".", where, shown)


def _are_plain(a: Expr, b: Expr) -> bool:
    """Whether one sees at once which of two constants is larger."""
    rational = a.op == b.op == "num"
    return (
        ZERO in (a, b)
        and (a.positive or b.positive)
        or (rational and (ONE in (a, b) or (is_short(a, 3) and is_short(b, 3))))
    )
