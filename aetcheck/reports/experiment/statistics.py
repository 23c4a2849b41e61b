"""Shifted geometric means and performance profiles."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from aetcheck.reports.experiment.records import SOLVED, ExperimentRow, Results

SHIFTS = {"iterations": 10.0, "seconds": 1.0}
_UNTRIED = ("skipped", "pending")
_FLOORS = {"iterations": 1.0, "seconds": 1e-3}


def shifted_geometric_mean(values: ArrayLike, shift: float) -> float | None:
    """exp(mean(ln(value + shift))) - shift; None if there are no values."""
    array = np.asarray(values, dtype=float)
    return float(shift * np.expm1(np.log1p(array / shift).mean())) if array.size else None


def with_failures_charged(spent: NDArray[np.float64], solved: NDArray[np.bool_]) -> NDArray[np.float64]:
    """A failure costs twice the most that any run spent on its problem. Lines with no figure (all nan) are dropped."""
    measured = ~np.isnan(spent).all(axis=1)
    spent, solved = spent[measured], solved[measured]
    return np.where(solved, spent, 2 * np.nanmax(spent, axis=1, keepdims=True))


def performance_ratios(costs: NDArray[np.float64], floor: float) -> NDArray[np.float64]:
    """Each cost over the least of its row, as Dolan and Moré define it. A failure's cost and ratio are infinite."""
    costs = np.maximum(costs, floor)
    best = costs.min(axis=1, keepdims=True, initial=np.inf)
    return costs / np.where(np.isfinite(best), best, 1.0)


@dataclass(frozen=True)
class Summary:
    """One configuration over all problems. `failed` counts by status.

    `iterations` and `seconds` are means over the common problems; `charged` has both over all, with failures charged.
    """

    solved: int
    failed: dict[str, int]
    skipped: int
    iterations: float | None
    seconds: float | None
    charged: dict[str, float | None]
    v_min: float | None
    v_max: float | None
    uncertified: bool


class Comparison:
    """A section as matrices, with a line for each problem and a column for each configuration.

    A configuration is `active` if it was tried on some problem, and a problem is `tried` likewise; one that cannot be
    read is not. The `common` problems are those solved by every configuration that solved anything.
    """

    def __init__(self, results: Results) -> None:
        shape = len(results.problems), len(results.settings)
        rows = results.rows
        self.results = results
        self.solved = np.array([row.status in SOLVED for row in rows]).reshape(shape)
        attempted = np.array([row.status not in (*_UNTRIED, "unreadable") for row in rows]).reshape(shape)
        self.active = [int(place) for place in np.flatnonzero(attempted.any(axis=0))]
        self.tried = attempted.any(axis=1)
        self.common = np.asarray(self.solved[:, self.solved.any(axis=0)].all(axis=1) & self.solved.any(axis=1))
        spent = {name: np.array([getattr(row, name) for row in rows], float).reshape(shape) for name in SHIFTS}
        self.costs = {name: np.where(self.solved, spent[name], np.inf) for name in SHIFTS}
        self._charged = {name: with_failures_charged(spent[name], self.solved) for name in SHIFTS}
        self.summaries = [self._summary(place, results.of_configuration(place)) for place in range(shape[1])]

    def ratios(self, measure: str) -> NDArray[np.float64]:
        """The performance ratios on the problems that were tried."""
        return performance_ratios(self.costs[measure][self.tried], _FLOORS[measure])

    def _summary(self, place: int, rows: Sequence[ExperimentRow]) -> Summary:
        statuses = Counter(row.status for row in rows)
        counted = self.common & self.solved[:, place]
        means = {name: shifted_geometric_mean(self.costs[name][counted, place], SHIFTS[name]) for name in SHIFTS}
        ran = any(status not in _UNTRIED for status in statuses)
        return Summary(
            charged={
                name: shifted_geometric_mean(self._charged[name][:, place], shift) if ran else None
                for name, shift in SHIFTS.items()
            },
            solved=sum(statuses[status] for status in SOLVED),
            failed={status: count for status, count in statuses.items() if status not in (*SOLVED, *_UNTRIED)},
            skipped=statuses["skipped"],
            v_min=min((row.v_min for row in rows if row.v_min is not None), default=None),
            v_max=max((row.v_max for row in rows if row.v_max is not None), default=None),
            uncertified=any(row.certified is False and row.status != "skipped" for row in rows),
            **means,
        )
