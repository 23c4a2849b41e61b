"""What a method is given, what it yields, and how it describes itself."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from aetsolver.lcp.newton import NewtonSystem
from aetsolver.lcp.options import Option
from aetsolver.lcp.result import Coverage
from aetsolver.transformation import Transformation, Vector

SLACK = 1e-9  # the relative rounding error that a lemma is forgiven


@dataclass(frozen=True)
class Step:
    """The point after one iteration. `v` is measured against the method's own target."""

    x: Vector
    s: Vector
    v: Vector
    kind: str
    alpha1: float
    alpha2: float | None = None
    p_norm: float | None = None
    solves: int | None = None


@dataclass(frozen=True)
class Function:
    """The function p of a search direction, called only with v > xi."""

    p: Callable[[Vector], Vector]
    xi: float = 0.0
    transformation: Transformation | None = None


@dataclass
class Run:
    """One run of a method from one start. The method adds the defaults that it works out to `options`."""

    system: NewtonSystem
    theory: bool
    function: Function
    options: dict[str, float]
    start: tuple[Vector, Vector]
    careful: bool = False  # an earlier start failed, so the method is to keep near its path
    solved: bool = False
    pace: float = 0.1  # the share of the gap that an iteration should remove; it scales the limits on iterations
    iteration: int = 0  # the number of the last finished iteration
    notes: list[str] = field(default_factory=list)
    failed: dict[str, list[int]] = field(default_factory=dict)  # lemma -> iterations
    unmet: list[str] = field(default_factory=list)  # hypotheses of the theorem that the run does not meet
    corrected: bool = False  # whether practical steps are followed by corrections

    @property
    def augmented(self) -> bool:
        return len(self.system.w) > self.system.problem.n

    def check(self, lemma: str, smaller: float, larger: float) -> None:
        """Record a violation unless smaller <= larger."""
        if not smaller <= larger + SLACK * abs(larger):
            self.failed.setdefault(lemma, []).append(self.iteration + 1)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


@dataclass(frozen=True)
class Method:
    """A method's public description (`name` to `takes_function`) and its code."""

    name: str
    help: str
    options: tuple[Option, ...]
    weighted: bool  # whether it solves weighted LCPs
    takes_function: bool  # whether it takes a transformation or a p
    iterate: Callable[[Run, Vector, Vector], Iterator[Step]] = field(repr=False)
    coverage: Callable[[Run, Vector, Vector], Coverage] = field(repr=False)  # of a finished run, given its last point
    default_function: Function = field(default=Function(lambda v: 1 / v - v), repr=False)
    infeasible_start: bool = field(default=False, repr=False)
    validate: Callable[[Mapping[str, float]], None] = field(default=lambda given: None, repr=False)
    corrects: bool = field(default=False, repr=False)  # whether it has the corrected step
