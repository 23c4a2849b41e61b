"""Decides the constants that a function file publishes, one by one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from aetcheck.api.catalog import FunctionFile, lookup
from aetcheck.api.check import request
from aetcheck.api.result import CheckResult
from aetcheck.checker.results import (
    Conclusion,
)
from aetcheck.formulas.names import substitute
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_text

CONDITIONS_OF = {"xi": ("P1",), "c": ("P2",), "r": ("P3",), "beta": ("C1", "C2", "C3"), "tau": ("C1", "C2", "C3")}


@dataclass(frozen=True)
class Claim:
    """A published value. `status` is "confirmed", "refuted", "undecided", or "skipped" where the function fails.

    beta and tau are decided as a pair. `replaced` names the published constants that ours stood in for.
    """

    value: str
    status: str
    reason: str = ""
    member: Mapping[str, str] | None = None
    replaced: tuple[str, ...] = ()


def with_values(formula: str, values: Mapping[str, str]) -> str:
    return to_text(substitute(parse(formula), {name: parse(value) for name, value in values.items()}))


def published_values(function: Any, values: Mapping[str, Any], ranges: Mapping[str, Any]) -> dict[str, str]:
    """What a catalog name or a file publishes, with the fixed parameters put in. A formula publishes nothing."""
    file = function if isinstance(function, FunctionFile) else lookup(function)
    if file is None:
        return {}
    fixed = request(file, values=values, ranges=ranges).values
    return {name: with_values(formula, fixed) for name, formula in file.published.items()}


def judge(
    published: Mapping[str, str], decide: Callable[[Mapping[str, str]], CheckResult], qualifies: bool
) -> tuple[dict[str, Claim], CheckResult | None]:
    """Each claim's status, and the result of checking them all together.

    One refuted value keeps a check from reaching the others. If the function `qualifies`, they are then decided
    again without it, so that our constant takes its place.
    """
    claims: dict[str, Claim] = {}
    remaining, whole = dict(published), None
    while remaining:
        result = decide(remaining)
        whole, document = whole or result, result._found
        replaced = tuple(name for name in ("xi", "c", "r") if name in published and name not in remaining)
        for name, value in remaining.items():
            if name not in claims or claims[name].status != "confirmed":
                claims[name] = _claim(name, value, document, replaced if name in ("beta", "tau") else ())
        kept = {name: value for name, value in remaining.items() if claims[name].status != "refuted"}
        if not qualifies or kept == remaining or all(claims[name].status == "confirmed" for name in kept):
            break
        remaining = kept
    return claims, whole


def _claim(name: str, value: str, document: Conclusion, replaced: tuple[str, ...]) -> Claim:
    entries = [document.conditions[condition] for condition in CONDITIONS_OF[name]]
    for entry in entries:
        if entry.witness:
            return Claim(value, "refuted", entry.witness.reason, entry.witness.member, replaced)
    unproved = [entry for entry in entries if entry.status != "proved"]
    if not unproved:
        return Claim(value, "confirmed", replaced=replaced)
    return Claim(value, "skipped" if document.verdict == "rejected" else "undecided", unproved[0].method)
