"""An oracle that answers only by replaying the lemmas of a proof."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import Unproved, tick
from aetcheck.checker.function.numbers import read
from aetcheck.checker.signs.oracle import Oracle
from aetcheck.checker.signs.region import Region
from aetcheck.checker.signs.steps import replay_cover
from aetcheck.checker.signs.tactics import TACTICS, Goal

Lemma = dict[str, Any]
MAX_NESTING = 24


class Ledger(Oracle):
    """A lemma is looked up by the text of the expression and region that the checker has derived for itself.

    The lemma's own text is never parsed: it only says which steps or tactic to try.
    """

    _cover = staticmethod(replay_cover)

    def __init__(self, lemmas: Sequence[Lemma]) -> None:
        self._offered = {(x["f"], x["on"], x["strict"]): x for x in lemmas if x["by"] != "through"}
        self._bridges = {(x["f"], x["on"]): x for x in lemmas if x["by"] == "through"}
        self._replayed: dict[tuple[Expr, Region, bool], tuple[int, Counter[str]]] = {}
        self._nesting = 0
        self.used: list[Lemma] = []
        self.methods: Counter[str] = Counter()

    def lemma(self, f: Expr, region: Region, strict: bool) -> int:
        tick()
        for strictness in (True,) if strict else (True, False):
            key = (f, region, strictness)
            if key not in self._replayed and (found := self._offered.get((text(f), region.label(), strictness))):
                self._replayed[key] = self._replay(found, Goal(self, *key))
                self.used.append(found)
            if key in self._replayed:
                sign, methods = self._replayed[key]
                self.methods += methods
                return sign
        raise Unproved(f"no lemma gives the sign of {text(f)[:200]} on {region.label()[:200]}")

    def bridge(self, smaller: Expr, larger: Expr, region: Region) -> Expr | None:
        found = self._bridges.get((text(larger - smaller), region.label())) if self._bridges else None
        if found is None:
            return None
        if found not in self.used:
            self.used.append(found)
        self.methods["through"] += 1
        return read(found["value"])

    def _replay(self, lemma: Lemma, goal: Goal) -> tuple[int, Counter[str]]:
        if self._nesting >= MAX_NESTING:
            raise Unproved("the lemmas are circular, or nested too deeply")
        outer, self.methods = self.methods, Counter()
        self._nesting += 1
        try:
            if lemma["by"] == "cover":
                sign = 1 if lemma["sign"] == 1 else -1
                self._cover(sign * goal.f, goal.region, goal.strict, lemma["steps"])
                self.methods.update(step["by"] for step in lemma["steps"])
            else:
                arguments = {"name": lemma["name"]} if "name" in lemma else {}
                arguments |= {key: read(lemma[key]) for key in ("value", "exponent") if key in lemma}
                arguments |= {"terms": list(map(read, lemma["terms"]))} if "terms" in lemma else {}
                sign = TACTICS[lemma["by"]](goal, **arguments)
                self.methods[lemma["by"]] += 1
            if sign != lemma["sign"]:
                raise Unproved("a lemma states the wrong sign")
            return sign, self.methods
        finally:
            self.methods = outer
            self._nesting -= 1
