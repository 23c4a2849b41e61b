"""Where a family turns from failing to qualifying."""

from itertools import permutations

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.document import Document
from aetcheck.checker.enclosures import constants
from aetcheck.checker.function.numbers import read, rounded

_NEAR = 1e-3


def thresholds(cells: list[Document], every: bool = False) -> list[Document]:
    """For each refuted cell that lies next to a certified one along one parameter, the gap between the two.

    A gap speaks of those two cells alone, so it carries their ranges as `refuted` and `proved`. Of the gaps at one
    edge of a certified cell, only the narrowest is kept, unless `every` one is asked for.
    """
    found = []
    for bad, good in permutations(cells, 2):
        if (bad["verdict"], good["verdict"]) == ("rejected", "certified"):
            for name in bad["ranges"]:
                if all(bad["ranges"][other] == good["ranges"][other] for other in bad["ranges"] if other != name):
                    found += _gaps(name, bad, good)
    if every:
        return found
    best: dict[tuple[str, ...], Document] = {}
    for gap in sorted(found, key=lambda gap: (gap["hi"] - gap["lo"], _points(gap))):
        others = [str(ends) for name, ends in gap["proved"].items() if name != gap["parameter"]]
        best.setdefault((gap["parameter"], gap["qualifies"], gap["edge"], *others), gap)
    return sorted(best.values(), key=lambda gap: (gap["parameter"], gap["lo"]))


def _gaps(name: str, bad: Document, good: Document) -> list[Document]:
    gaps = []
    for side, first, second in (("above", bad, good), ("below", good, bad)):
        ends = first["ranges"][name][1], second["ranges"][name][0]
        if "oo" not in ends:
            low, high = map(read, ends)
            if constants.sign(high - low) >= 0 and _close(low, high):
                gaps.append({
                    "parameter": name, "lo": rounded(low, -1), "hi": rounded(high, 1), "qualifies": side,
                    "edge": ends[side == "above"], "between": list(ends), "fails": sorted(bad["refuted"]),
                    "refuted": bad["ranges"], "proved": good["ranges"],
                })  # fmt: skip
    return gaps


def _close(low: Expr, high: Expr) -> bool:
    return rounded(high - low, 1) <= _NEAR * max(1.0, abs(rounded(high, 0)))


def _points(gap: Document) -> int:
    """How many of the two cells' ranges are single values."""
    return sum(lo == hi for side in ("refuted", "proved") for lo, hi in gap[side].values())
