"""The lemmas with their proofs. A tactic that has no words here is described by the signs that it asks for."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from aetcheck.checker.algebra.calculus import at, derivative, replace
from aetcheck.checker.algebra.expr import Expr, T, symbol
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures.constants import is_zero
from aetcheck.checker.function.numbers import read
from aetcheck.checker.signs.region import inner
from aetcheck.reports.document import Block, Math, Styled, Text
from aetcheck.reports.proof.covers import Cover
from aetcheck.reports.proof.notation import Notation, anywhere
from aetcheck.reports.proof.record import Call
from aetcheck.reports.proof.sentences import Part, maths, paragraphs, say
from aetcheck.reports.proof.signs import Lemma, Signs, relation

_TACTICS = {
    "cut": "We take $t = <value>$ and its two sides apart.",
    "unbound": "It holds even with no upper end for $<name>$.",
    "affine": "As $<F>$ is affine in $<name>$, the ends of that range decide; at infinity the slope does.",
    "monotone": "We start at $<name> = <value>$, and show that $<F>$ does not fall as $<name>$ moves away.",
    "slope": "We start at $t = <value>$<touch>, and show that $<scaled>$ does not fall as $t$ moves away.",
    "chord": "We show that $<F>$ has this sign at both ends, and is concave between them.",
    "split": "We write $<F>$ as a sum of terms that have its sign.",
    "widen": "It holds on a larger range.",
    "lengthen": "It holds on a larger range.",
    "close": "It holds even with the ends of the range of $<name>$.",
    "invert": "We put $1/<name>$, less a constant, in place of $<name>$, so that its range is bounded.",
    "divide": "We take the two sides of $<name> = <value>$ apart.",
    "squares": "We write $<F> = A + B$ with $A = <part>$. The two have opposite signs, so their squares decide.",
    "power": "We take $<power>$ as the variable, and call it $t$ again.",
    "rescale": "We change the variable linearly.",
    "swap": "We take $<name>$ as the variable $t$<shift><swap>. A closed end of its range is checked apart.",
}
_OTHER = "The checker’s tactic ‘<by>’ reduces it to signs that it establishes in turn."


def lemmas(signs: Signs) -> Iterator[tuple[Lemma, list[Block], bool]]:
    """Each lemma, its text, and whether that uses interval arithmetic. A proof may add further lemmas."""
    for lemma in signs.lemmas:
        show, signs.enclosed = signs.show, False
        name = show(signs.names[lemma.f]) if lemma.f in signs.names else maths("F")
        defined = name if lemma.f in signs.names else maths("{} = {}", name, show(lemma.f))
        place = show.where(lemma.f, lemma.region, anywhere())
        statement = say("${} " + relation(1, lemma.strict) + " 0$ {}.", defined, place)
        text = [*paragraphs([statement, *_proof(signs, lemma, name)], f"Lemma {lemma.number}.")]
        yield lemma, text, signs.enclosed


def _proof(signs: Signs, lemma: Lemma, name: Math) -> Iterator[Part]:
    written, show = lemma.proof["lemma"], signs.show
    yield Styled("Proof.", "emphasis")
    if written["by"] == "cover":
        signs.enclosed = True
        yield from Cover(show, name, lemma.f, lemma.region, lemma.strict).parts(lemma.proof.named("_cover")[0].result)
        return
    yield _idea(show, lemma, name)
    labels = _labels(show, lemma, name)
    known = lemma.region if "t" in lemma.f.symbols else anywhere(lemma.region.ranges)
    for call in lemma.proof.named("sign", "factor_sign"):
        if call.name == "factor_sign":
            call = Call("sign", {**call.args, "f": call["g"]}, call.owner, call.result, True, [call])
        label = labels.get(call["f"])
        is_even = label is not None and label.text == "A² − B²"
        yield from signs.claim(call, label, known, 1 if is_even else lemma.sign)


def _idea(show: Notation, lemma: Lemma, name: Math) -> Text:
    written = lemma.proof["lemma"]
    value, exponent = (read(written.get(key, "0")) for key in ("value", "exponent"))
    parts: dict[str, Text] = {"F": name, "name": show(symbol(written.get("name", "t"))), "by": str(written["by"])}
    parts |= {"value": show.exactly(value), "part": show(lemma.sign * value)}
    parts["power"] = show(T**value) if written["by"] == "power" else ""
    parts["scaled"] = show.times(name, T**-exponent)
    if written["by"] == "slope":
        parts["touch"] = say(", where ${}({}) = 0$", name, parts["value"]) if is_zero(at(lemma.f, value)) else ""
    if written["by"] == "swap":
        parts["shift"] = (
            "" if lemma.region.range_of(written["name"])[1].positive else ", shifted if need be to be positive"
        )
    parts["swap"] = (
        say(", and put the old $t$ at the share $σ_0$ of its range below its upper end")
        if "t" in lemma.f.symbols
        else ""
    )
    template = _TACTICS.get(written["by"], _OTHER)
    return say(re.sub(r"<\w+>", "{}", template), *(parts[key] for key in re.findall(r"<(\w+)>", template)))


def _labels(show: Notation, lemma: Lemma, name: Math) -> dict[Expr, Math]:
    """Names for the expressions that a tactic may ask about. Each is true of its expression, whichever tactic asks."""
    f, region, written = lemma.proof["goal"].f, lemma.region, lemma.proof["lemma"]
    value, exponent = (read(written.get(key, "0")) for key in ("value", "exponent"))
    found: dict[Expr, Math] = {}

    def offer(make: Callable[[], Expr], template: str, *parts: Expr) -> None:
        with suppress(Unproved):
            found.setdefault(make(), maths(template, name, *map(show.exactly, parts)))

    offer(lambda: f, "{}")
    for entry in (entry for entry in region.ranges if entry[0] == written.get("name")):
        parameter, k = entry[0], symbol(entry[0])
        for end in filter(None, (*entry[1:], inner(entry))):
            offer(partial(replace, f, {k: end}), "{}|_({} = {})", k, end)
        offer(partial(derivative, f, parameter), "∂{}/∂{}", k)
        if "t" not in f.symbols:
            offer(partial(replace, f, {k: T}), "{}|_({} = t)", k)
    if "t" in f.symbols:
        for point in filter(None, (value, region.low, region.high)):
            offer(partial(at, f, point), "{}({})", point)
        offer(lambda: derivative(f), "{}′")
        offer(lambda: derivative(derivative(f)), "{}″")
        offer(lambda: derivative(f / T**exponent), "({}/{})′", T**exponent)
    if written["by"] == "squares":
        found |= {value: maths("A"), f - value: maths("B"), value**2 - (f - value) ** 2: maths("A² − B²")}
    if written["by"] == "power":
        offer(lambda: at(f, T ** (1 / value)), "{}({})", T ** (1 / value))
    return found
