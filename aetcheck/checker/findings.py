"""What the proof of one cell establishes."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from aetcheck.checker.algebra.expr import ONE, ZERO, Expr
from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import Unproved
from aetcheck.checker.cell import CONDITIONS, PARAMETERS, Cell
from aetcheck.checker.conditions import Conditions
from aetcheck.checker.enclosures import constants
from aetcheck.checker.function.display import tidy_constant
from aetcheck.checker.function.numbers import rounded
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.function.source import Question
from aetcheck.checker.ledger import Ledger
from aetcheck.checker.refutations import Refuter
from aetcheck.checker.signs.germs import Germ

_RESTS_ON = {"C1": {"P1"}, "C2": {"P2", "P3"}, "C3": {"P1", "C1"}}
_TACTIC_WORDS = {
    "roots": "exact root isolation",
    "zero": "exact Taylor terms at a tight point",
    "tail": "a bound on a whole tail",
    "affine": "affine in a parameter",
    "monotone": "monotone in a parameter",
    "through": "the power rule",
}


@dataclass(frozen=True)
class Guarantee:
    """What a construction rule has established: the domain, and (P1)-(P4) with the `bounds` xi, c, r, rho and eta."""

    rule: str
    bounds: dict[str, Expr]


@dataclass
class Findings:
    """`conditions` holds those that are proved or refuted; `sharp` the enclosures of the sharp constants."""

    context: Conditions
    conditions: dict[str, dict[str, Any]] = field(default_factory=dict)
    sharp: dict[str, dict[str, Any]] = field(default_factory=dict)
    values: dict[str, Expr] = field(default_factory=dict)
    xi_reason: str | None = None

    @property
    def verdict(self) -> str:
        statuses = [entry["status"] for entry in self.conditions.values()]
        return "rejected" if "refuted" in statuses else "certified" if len(statuses) == len(CONDITIONS) else "undecided"


def describe(methods: Counter[str]) -> str:
    boxes = methods["range"] + methods["taylor"]
    words = [f"Arb enclosures on {boxes} box{'es' if boxes > 1 else ''}"] if boxes else []
    words += [phrase for name, phrase in _TACTIC_WORDS.items() if methods[name]]
    return ", ".join(words) or "exact algebra"


def conclude(question: Question, cell: Cell, ledger: Ledger, guarantee: Guarantee | None = None) -> Findings:
    """Replay one cell. Raises `Unproved` if anything that it states cannot be established."""
    methods: dict[str, Counter[str]] = {name: Counter() for name in CONDITIONS}
    ledger.methods = methods["domain"]
    context = Conditions(question.restricted(cell.ranges), ledger)
    for side, ends in ((-1, cell.left), (1, cell.right)):
        for end in ends:
            context.extend(side, end)
    bounds = {name: context.constant(value) for name, value in cell.bounds.items()}
    chosen = {name: context.constant(value) for name, value in cell.parameters.items() if name not in ("rho", "eta")}
    values = {name: value for name, value in (bounds | chosen | context.claims).items() if name in PARAMETERS}
    findings, upper = Findings(context, values=values), bounds.get("upper")
    context.upper(upper, values.get("tau"))

    shown: dict[str, tuple[str, Callable[[], None]]] = {
        "xi": ("P1", lambda: context.at_least(ONE, bounds["xi"], ONE)),
        "c": ("P2", lambda: context.at_most(bounds["c"], ONE, upper)),
        "r": ("P3", lambda: context.at_least(bounds["r"], ONE, upper)),
    }
    by_rule = {}
    if guarantee is not None:
        by_rule = dict.fromkeys({"domain", "P1", "P2", "P3"} & set(cell.by_rule), f"the rule '{guarantee.rule}'")
    for name, (condition, establish) in shown.items():
        if guarantee is not None and condition in by_rule:
            context.ordered(*(guarantee.bounds[name], bounds[name])[:: -1 if name == "r" else 1])
        elif name in bounds:
            ledger.methods = methods[condition]
            establish()
    for name in cell.proved:
        ledger.methods = methods[name]
        if name != "domain" or name not in by_rule:
            _establish(name, context, bounds, values, cell.proved)
        method = by_rule.get(name) or describe(ledger.methods)
        findings.conditions[name] = {"status": "proved", "method": method, "witness": None}

    refuter = Refuter(context, cell.attained)
    for refutation in cell.refutations:
        if refutation.condition in findings.conditions:
            raise Unproved(f"{refutation.condition} is decided twice")
        witness = refuter.replay(refutation)
        method = "asymptotic expansion" if "growth" in witness else "exact algebra and Arb at the witness"
        findings.conditions[refutation.condition] = {"status": "refuted", "method": method, "witness": witness}
    if not context.question.ranges:
        findings.sharp = _sharp(refuter, bounds, values.get("tau"))
        findings.xi_reason = _xi_reason(refuter, bounds.get("xi"))
    return findings


def _establish(name: str, context: Conditions, bounds: dict[str, Expr], v: dict[str, Expr], proved: list[str]) -> None:
    if not _RESTS_ON.get(name, set()) <= set(proved):
        raise Unproved(f"({name}) rests on conditions that are not proved")
    match name:
        case "domain":
            context.domain(bounds.get("upper"))
        case "P1":
            context.ordered(ZERO, bounds["xi"], v["xi"])
            context.ordered(v["xi"], ONE, strict=True)
        case "P2":
            context.ordered(bounds["c"], v["c"])
            context.ordered(ZERO, v["c"], strict=True)
        case "P3":
            context.ordered(v["r"], bounds["r"])
            context.ordered(ZERO, v["r"], strict=True)
        case "P4":
            context.ordered(v["xi"] if "P1" in proved else ZERO, v["eta"], ONE, strict=True)
            context.p4(v["rho"], v["eta"])
        case "C1":
            context.c1(v["xi"], v["beta"], v["tau"])
        case "C2":
            context.c2(v["c"], v["r"], v["beta"], v["tau"])
        case "C3":
            context.c3(v["beta"], v["tau"], bounds["start"], bounds["q"])


def _sharp(refuter: Refuter, bounds: dict[str, Expr], tau: Expr | None) -> dict[str, dict[str, Any]]:
    ends: dict[str, tuple[Expr, ...]] = {}
    if "xi" in bounds:
        germ = refuter.attained.get("xi")
        if germ is not None:
            refuter.below_xi(germ)
        ends["xi"] = ((germ and germ.point) or ZERO, bounds["xi"])
    for name, order in (("c", -1), ("r", 1)):
        if name in bounds and name in refuter.attained:
            ends[f"{name}_sharp"] = (bounds[name], refuter.attained_value(name, tau))[::order]
    ends = {name: pair for name, pair in ends.items() if all(abs(rounded(end, 0)) < 1e308 for end in pair)}
    return {name: _enclosure(lo, hi, hi if name != "r_sharp" else lo) for name, (lo, hi) in ends.items()}


def _xi_reason(refuter: Refuter, xi: Expr | None) -> str | None:
    """Why xi cannot be smaller."""
    germ = refuter.attained.get("xi")
    if xi is None:
        return None
    if germ is None:
        return "q ≥ 1 on all of (0, 1)" if xi is ZERO else "q ≥ 1 was not decided below it"
    with suppress(Unproved, Undefined):
        derivation = refuter.derivation
        if derivation.local.limit(derivation.near(Germ(xi, 1)).p, Germ(xi, 1)).value is None:
            return "a pole of p"
    reason = refuter.below_xi(germ)["reason"]
    return "(P1) fails below it" if reason.startswith("q") else f"the domain ends: {reason}"


def _enclosure(lo: Expr, hi: Expr, bound: Expr) -> dict[str, Any]:
    exact = not constants.has_root(bound) and constants.is_zero(hi - lo)
    lo, hi = (bound, bound) if exact else (lo, hi)
    return {"lo": rounded(lo, -1), "hi": rounded(hi, 1), "exact": text(tidy_constant(bound)) if exact else None}
