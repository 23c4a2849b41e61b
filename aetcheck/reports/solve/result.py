"""What `solve` hands back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from aetsolver import Iteration, LCPResult, LPResult
from aetsolver.transformation import THESIS, Vector


@dataclass(frozen=True, eq=False, kw_only=True)
class SolveResult:
    """A run, and what is proved about the function behind it.

    `details` is the solver's whole answer, an `aetsolver.LPResult` or `LCPResult`. `certified` says whether the
    theorem of `function_class` covers the run, for the `reason` given. On an LCP only the class "extended-lcp" can, and
    `details.theorem` speaks for the methods' own theorems too.
    `parameters` holds the certified constants as exact text. `function` and `p` are None for a method's own function.
    """

    problem: str
    method: str
    step: str
    status: str
    message: str
    objective: float | None
    iterations: int
    seconds: float
    x: Vector | None = field(repr=False)
    s: Vector | None = field(repr=False)
    duals: Vector | None = field(repr=False)
    trace: tuple[Iteration, ...] = field(repr=False)
    function: str | None
    p: str | None = field(repr=False)
    beta: float | None
    tau: float | None
    parameters: Mapping[str, str] | None = field(repr=False)
    certified: bool
    reason: str = field(repr=False)
    details: LPResult | LCPResult = field(repr=False)
    function_class: str = field(default=THESIS, repr=False)

    @property
    def kind(self) -> str:
        """Which kind of problem this was: "lp" or "lcp"."""
        return "lcp" if isinstance(self.details, LCPResult) else "lp"

    def to_dict(self) -> dict[str, Any]:
        """The document that `aetcheck solve --json` prints."""
        names = ("problem", "method", "step", "message", "function", "p", "beta", "tau", "certified", "reason")
        own = {name: getattr(self, name) for name in names} | {"parameters": self.parameters and dict(self.parameters)}
        trace = [iteration.to_dict() for iteration in self.trace]
        return (
            {"schema": 1, "kind": self.kind, "class": self.function_class}
            | own
            | self.details.to_dict()
            | {"trace": trace}
        )
