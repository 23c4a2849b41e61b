"""Confirmation runs: the theorem's claims, tested on small LPs or LCPs. Only NumPy is imported."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np

from aetsolver.linalg.newton import NewtonSystem
from aetsolver.linalg.small import DenseProducts, InverseFactor
from aetsolver.lp.embedding import Embedding, Iterate
from aetsolver.lp.examples import EXAMPLES, Example
from aetsolver.lp.iteration import iterates
from aetsolver.lp.theorems import StepRule, checked, iteration_bound
from aetsolver.neighbourhood import Point
from aetsolver.transformation import EXTENDED_LCP, Transformation, Vector

_REDUCTION = 1e-6  # A run ends when x's has fallen by this factor.
_OBJECTIVE_TOLERANCE = 1e-4
_THEORY_STEPS = 1500  # For all problems together.
_GREEDY_STEPS = 60
_SAMPLE = 100  # Steps that are checked of a theory run that cannot finish.
_LCPS = (  # The name, M and its handicap. q = e - Me, so that x = s = e is a start.
    ("monotone", np.array(((2.0, 1.0, 0.0), (-1.0, 1.0, 2.0), (0.0, -2.0, 1.0))), 0.0),
    ("csizmadia:4", np.eye(4) - np.tri(4, k=-1), 0.75),
)

Visit = tuple[Point, Callable[[], str]]  # An iterate, and what tells why it is no solution: "" if it is one.


@dataclass(frozen=True)
class ConfirmationRun:
    """One run on the self-dual embedding of a built-in LP, or on an LCP, from x = s = e until mu is 1e-6.

    `status` is "optimal" if it got there and found the known optimum, "iteration-limit" if only the first `iterations`
    steps were taken, and "numerical-trouble" if no step could be taken or the optimum was missed. `bound` is the
    theorem's iteration bound (None if delta <= 0), `n` the size of the embedding, and `mu` includes the start.
    `kappa` is the handicap of an LCP.
    """

    problem: str
    step: str
    status: str
    iterations: int
    bound: int | None
    violations: tuple[str, ...]
    note: str
    n: int
    mu: tuple[float, ...]
    kappa: float = 0.0


@dataclass(frozen=True)
class _Problem:
    name: str
    n: int
    kappa: float
    visits: Callable[[StepRule], Iterator[Visit]]


def confirm(
    transformation: Transformation, *, max_size: int | None = None, theorem: str = "general"
) -> tuple[ConfirmationRun, ...]:
    """A theory run and a greedy run on each built-in LP, with every lemma checked at every theory step.

    The class "extended-lcp" runs on a monotone LCP and on Csizmadia's instead.
    `max_size` leaves out the problems whose embedding has a larger n; the smallest has n = 3.
    `theorem="algorithm-1"` uses the steps and sharper lemmas of the theorem for phi = t - sqrt(t).
    """
    transformation = checked(transformation, "theory", theorem)
    runs = []
    budget = _THEORY_STEPS
    if transformation.function_class == EXTENDED_LCP:
        problems = [_Problem(name, len(M), kappa, partial(_lcp_visits, M)) for name, M, kappa in _LCPS]
    else:
        problems = [_Problem(each.name, _embed(each).n, 0.0, partial(_lp_visits, each)) for each in EXAMPLES]
    with np.errstate(all="ignore"):
        for problem in problems:
            if max_size is None or problem.n <= max_size:
                runs.append(_run(problem, transformation, "theory", theorem, max(budget, _SAMPLE)))
                budget -= runs[-1].iterations
                runs.append(_run(problem, transformation, "greedy", theorem, _GREEDY_STEPS))
    return tuple(runs)


def _run(problem: _Problem, transformation: Transformation, step: str, theorem: str, limit: int) -> ConfirmationRun:
    name, n, kappa = problem.name, problem.n, problem.kappa
    rule = StepRule(transformation, n, step, theorem, kappa)
    bound = iteration_bound(transformation, n, _REDUCTION, kappa)
    mu = []
    status, note = "numerical-trouble", "no further step stays in the neighbourhood"
    for number, (point, fault) in enumerate(islice(problem.visits(rule), limit + 1)):
        mu.append(point.mu)
        if mu[-1] <= _REDUCTION:
            note = fault()
            status = "numerical-trouble" if note else "optimal"
            break
        if number == limit or (number == _SAMPLE and mu[-1] > _REDUCTION ** (number / limit)):
            status = "iteration-limit"
            note = f"only the first {number} steps were {'checked' if step == 'theory' else 'taken'}"
            break
    iterations = max(len(mu) - 1, 0)
    violations = rule.violations
    if bound is not None and iterations > bound:
        violations += (f"the run took {iterations} iterations, more than the bound of {bound}",)
    return ConfirmationRun(name, step, status, iterations, bound, violations, note, n, tuple(mu), kappa)


def _embed(example: Example) -> Embedding:
    A, b, c, u = (np.array(data, dtype=float) for data in (example.A, example.b, example.c, example.u))
    return Embedding(NewtonSystem(DenseProducts(A), InverseFactor(A)), b, c, u)


def _lp_visits(example: Example, rule: StepRule) -> Iterator[Visit]:
    embedding = _embed(example)
    return ((current.point, partial(_lp_fault, example, embedding, current)) for current in iterates(embedding, rule))


def _lp_fault(example: Example, embedding: Embedding, last: Iterate) -> str:
    objective = float(embedding.c.dot(last.point.x[: len(example.c)])) / last.h
    infeasibility = float(np.abs(last.primal).max()) / last.h
    if max(abs(objective - example.optimum), infeasibility) <= _OBJECTIVE_TOLERANCE * (1 + abs(example.optimum)):
        return ""
    return f"the run ended at the objective {objective:.8g}, not {example.optimum:.8g}"


def _lcp_visits(M: Vector, rule: StepRule) -> Iterator[Visit]:
    """The iteration with ds = M dx, in dense arithmetic: `aetsolver.lcp` would import SciPy."""
    point = rule.region.measure(np.ones(len(M)), np.ones(len(M)))
    while point is not None:
        yield point, partial(_lcp_fault, M, point)
        dx = np.linalg.solve(np.diag(point.s) + point.x[:, None] * M, rule.region.right_sides(point).T).T
        step = rule.step(point, np.vstack((point.x, dx)), np.vstack((point.s, dx.dot(M.T))))
        point = None if step is None else step.point


def _lcp_fault(M: Vector, last: Point) -> str:
    residual = float(np.abs(last.s - 1 - M.dot(last.x - 1)).max())
    return "" if residual <= _REDUCTION else f"the run ended with s - Mx - q of size {residual:.1e}"
