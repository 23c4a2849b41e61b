"""Why an expression has its sign: its factors, and a lemma for each one whose sign is not evident."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from aetcheck.checker.algebra.calculus import walk
from aetcheck.checker.algebra.expr import Expr, mul, num, symbol
from aetcheck.checker.algebra.normal import factor
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.intervals import interval
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.checker.signs.region import Region
from aetcheck.reports.document import Display, Math, Text
from aetcheck.reports.proof import polynomials
from aetcheck.reports.proof.notation import Notation, bound, is_short
from aetcheck.reports.proof.record import Call, Recorder
from aetcheck.reports.proof.sentences import OPENING, Part, listed, maths, say

_NAMED_BEYOND, _INLINE = 32, 70


@dataclass(frozen=True)
class Lemma:
    """`f` is positive on the region, or not negative. `proof` is the replay for `sign` times f."""

    number: int
    f: Expr
    region: Region
    strict: bool
    sign: int
    proof: Call


def relation(sign: int, strict: bool) -> str:
    return "=" if sign == 0 else ("><" if strict else "≥≤")[sign < 0]


def _uses(e: Expr) -> Counter[str]:
    return Counter(e.symbols) if e.op == "sym" or not e.symbols else sum(map(_uses, e.args), Counter())


def is_evident(f: Expr, region: Region) -> bool:
    """Of a positive `f`: it is short and has each variable once, so that the ends decide; or so is each term."""

    def plain(e: Expr) -> bool:
        waves = any(part.op in ("sin", "cos") and part.symbols for part in walk(e))
        return e.positive or (is_short(e, 28) and not waves and max(_uses(e).values(), default=1) == 1)

    if plain(f):
        return True
    parts = [term for term in f.terms if not term.positive]
    return all(all(plain(b) for b, _ in x.powers) and interval(x, region.box()).lo >= 0 for x in parts)


def _inside(inner: Region, outer: Region) -> bool:
    def below(a: Expr | None, b: Expr | None) -> bool:
        with suppress(Unproved):
            return a is b or b is None or (a is not None and not (b - a).symbols and constants.sign(b - a) >= 0)
        return False

    return inner.ranges == outer.ranges and below(outer.low, inner.low) and below(inner.high, outer.high)


class Signs:
    """Words the signs of one document. It shares its names of factors and its `lemmas` among all claims.

    `enclosed` is set whenever a step that it words rests on interval arithmetic.
    """

    def __init__(self, show: Notation) -> None:
        self.show, self.enclosed = show, False
        self.lemmas: list[Lemma] = []
        self.names: dict[Expr, Expr] = {}
        self._polynomials: list[tuple[Expr, Region]] = []

    def is_routine(self, call: Call) -> bool:
        """Whether every factor in a call of `sign` has an evident sign."""
        return all(is_evident(x.result * x["g"], x["region"]) or not x["g"].symbols for x in call.named("factor_sign"))

    def claim(self, call: Call, label: Math | None, known: Ranges, flip: int = 1) -> Iterator[Part]:
        """A call of `sign`, for `flip` times its expression. That is called `label`, if it has a name."""
        f, region = flip * call["f"], call["region"]
        place = self.show.where(f, region, known)
        sign = relation(flip * call.result, call["strict"] or f.positive or not f.symbols)
        opening: Text = (str(place[0]).capitalize(), place[1:], ",") if place else OPENING
        if not f.symbols or not call.result:
            self.enclosed |= bool(call.result) and f.op != "num"
            value = maths("{} " + sign + " 0", self.show.number(f)) if call.result else maths("0")
            yield from [opening, maths("{} = {}.", label, value)] if label else []
            return
        factors = {x["g"]: x for x in call.named("factor_sign")}
        form, powers, fresh = factor(call["f"]), [], []
        for g, n in form.factors:
            turn = factors[g].result if g in factors else 1
            g = turn * g
            if g.op == "add" and g not in self.names and not is_short(g, _NAMED_BEYOND):
                self.names[g] = symbol(f"F_{len(self.names) + 1}")
                fresh.append(g)
            powers += [self.names.get(g, g) ** n, num(turn) ** n]
        product = self.show(mul([num(flip * form.coefficient), *powers]))
        shown = maths("{} = {}", label, product) if label and label.text != product.text else product
        shown = maths("{} " + sign + " 0" + ("," if fresh else "."), shown)
        yield opening
        yield (
            Display(shown) if len(shown.text) > _INLINE or (r"\frac" in shown.latex and len(shown.text) > 32) else shown
        )
        for g in fresh:
            ending = "." if g is fresh[-1] else ","
            yield from ["where"] * (g is fresh[0])
            definition = self.show.display(self.show(self.names[g]), g, ending)
            yield definition if len(definition.math.text) > _INLINE else definition.math
        yield from self._reasons(list(factors.values()))

    def _reasons(self, factors: list[Call]) -> Iterator[Part]:
        cited = []
        for call in factors:
            f, region = call.result * call["g"], call["region"].relevant_to(call["g"])
            name, sign = self.show(self.names.get(f, f)), relation(1, call["strict"])
            self.enclosed |= not f.symbols and not is_evident(f, region)
            if is_evident(f, region):
                continue
            if not f.symbols:
                yield say("Here ${} = {}$.", name, self.show.number(f, 4))
            elif any(f is g and _inside(region, other) for g, other in self._polynomials):
                cited.append(say("${} > 0$ as above", name))
            elif reason := polynomials.positive(self.show, name, f, region):
                self._polynomials.append((f, region))
                yield reason
            elif call.named("lemma"):
                cited.append(say("${} " + sign + " 0$ by Lemma {}", name, str(self._cite(f, call, _proof(call)))))
            else:
                self.enclosed = True
                least = bound(interval(f, region.box()).lo, -1)
                yield say("Interval evaluation on the whole range gives ${} ≥ {}$.", name, least)
        yield from [say("Here {}.", listed(cited))] * bool(cited)

    def _cite(self, f: Expr, call: Call, proof: Call) -> int:
        """A lemma on a larger range serves only if its proof is a cover, which cites no other."""
        goal = proof["goal"]
        for lemma in self.lemmas:
            wider = lemma.proof["lemma"]["by"] == "cover" and _inside(goal.region, lemma.region)
            if lemma.f is f and (wider or goal.region == lemma.region) and (lemma.strict or not call["strict"]):
                return lemma.number
        self.lemmas.append(Lemma(len(self.lemmas) + 1, f, goal.region, goal.strict, call.result, proof))
        return len(self.lemmas)


def _proof(factor_sign: Call) -> Call:
    assert isinstance(factor_sign.owner, Recorder)
    return factor_sign.owner.proof_of(factor_sign.named("lemma")[0])
