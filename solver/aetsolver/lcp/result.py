"""What a run of an LCP method returns."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

import numpy as np

from aetsolver.trace import Iteration, finite_or_none
from aetsolver.transformation import Vector

Status = Literal["optimal", "infeasible", "iteration-limit", "numerical-trouble"]


class Breakdown(Exception):
    """A method cannot take another step. The message becomes a note of the result."""


@dataclass(frozen=True, slots=True)
class LCPIteration(Iteration):
    """One line of the trace, about the problem that was iterated on, which may be the augmented one.

    `alpha1` is the step length, and `gap` is x's or the norm of xs - w, in absolute terms.
    """

    kind: str = ""  # "theory", "greedy", "corrected", "fast", "safe", "full", "damped", "shortened" or "centring"
    attempt: int = 1  # counts the starts


@dataclass(frozen=True)
class LemmaViolation:
    """A lemma that failed: first at `iteration`, and `count` times in all."""

    lemma: str
    iteration: int
    count: int


@dataclass(frozen=True)
class Coverage:
    """Whether a convergence theorem covers the run; None if it does provided that an unproved assumption holds."""

    covered: bool | None
    reason: str


@dataclass(frozen=True, eq=False)
class LCPResult:
    """`x` and `s` are the last iterate; they solve the problem only if `status` is "optimal"."""

    problem: str
    method: str
    variant: str
    options: Mapping[str, float]  # the values that were used
    status: Status
    iterations: int
    seconds: float
    x: Vector
    s: Vector
    gap: float  # x's, or the norm of xs - w, on the original data
    residual: float  # the norm of s - Mx - q, on the original data
    start: str  # "given", "interior", "augmented" or "infeasible"
    shortened_steps: int
    theorem: Coverage
    violations: tuple[LemmaViolation, ...]
    certificate: Vector | None  # for "infeasible": u >= 0 with M'u <= 0 and q'u <= 0
    notes: tuple[str, ...]
    trace: tuple[LCPIteration, ...]

    def to_dict(self, *, trace: bool = False) -> dict[str, Any]:
        """Strict JSON data: a number that is not finite becomes None. The trace is included on request."""
        fields = {name: value for name, value in vars(self).items() if trace or name != "trace"}
        return {"schema": 1, "kind": "lcp"} | _plain(fields)


def _plain(value: Any) -> Any:
    if isinstance(value, LCPIteration | LemmaViolation | Coverage):
        return _plain(asdict(value))
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, np.ndarray | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return finite_or_none(float(value))
    return value
