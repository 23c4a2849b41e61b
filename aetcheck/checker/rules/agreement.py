"""A rule and the direct proof must never conflict. If they do, one of them is wrong, and there is no verdict."""

from collections.abc import Iterator
from contextlib import suppress

from aetcheck.checker.algebra.expr import ZERO
from aetcheck.checker.budget import Unproved
from aetcheck.checker.cell import Cell
from aetcheck.checker.findings import Findings, Guarantee
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.refutations import Refuter, shown
from aetcheck.checker.rules.constants import below
from aetcheck.errors import CrossCheckError


def require_agreement(guarantee: Guarantee, cell: Cell, findings: Findings) -> None:
    """Raises `CrossCheckError` if the replayed `cell` shows the function to break the guarantee."""
    for conflict in _conflicts(guarantee, cell, findings):
        raise CrossCheckError(
            f"the rule '{guarantee.rule}' and the direct proof disagree, so there is no verdict: {conflict}"
        )


def _conflicts(guarantee: Guarantee, cell: Cell, findings: Findings) -> Iterator[str]:
    bounds, refuter = guarantee.bounds, Refuter(findings.context, cell.attained)
    for refutation in cell.refutations:
        point = refutation.germ.point if refutation.germ else None
        if refutation.condition not in ("domain", "P1") or point is None or below(bounds["xi"], point):
            yield f"{refutation.condition} is refuted: {findings.conditions[refutation.condition]['witness']['reason']}"
    with suppress(KeyError, Unproved, Undefined):
        refuter.below_xi(cell.attained["xi"])
        if below(bounds["xi"], point := cell.attained["xi"].point or ZERO):
            yield f"ξ is at least {shown(point)}, and not {shown(bounds['xi'])}"
    for name, order in (("c", 1), ("r", -1)):
        with suppress(KeyError, Unproved, Undefined):
            value = refuter.attained_value(name, None)
            if below(*(bounds[name], value)[::order]):
                yield f"g reaches {shown(value, bounds[name])}, which is beyond {name} = {shown(bounds[name])}"
