"""The convergence theorems for LP: their steps, and the lemmas that every theory step must satisfy.

"general" is the theorem of the transformation's class: the thesis's, for any p with (P1)-(P4) and (C1)-(C3), or the
extended one. "algorithm-1" is the sharper one for phi = t - sqrt(t): it holds for every tau <= 1/2 and beta <= 1/4,
and keeps x(alpha)s(alpha) >= (1 - beta/2) tau mu.
"""

from dataclasses import replace
from math import ceil, isfinite, log, sqrt

import numpy as np

from aetsolver.errors import ProblemError
from aetsolver.extended import Claim, claims
from aetsolver.neighbourhood import Neighbourhood, Point
from aetsolver.steps import Step, greedy_step, longest_step, move, theory_length
from aetsolver.transformation import THESIS, Transformation, Vector

STEPS = ("greedy", "theory", "corrected")
THEOREMS = ("general", "algorithm-1")
_ROUNDING = 1e-9
# A greedy run ends after this many steps in a row that are shorter than this share of the theory step.
_PATIENCE, _JAMMED = 20, 0.1


def algorithm_1(*, beta: float = 0.25, tau: float = 0.125) -> Transformation:
    """The transformation phi = t - sqrt(t), for use with `theorem="algorithm-1"`."""
    if not (0 < beta <= 0.25 and 0 < tau <= 0.5):
        raise ProblemError(
            f"Algorithm 1's theorem needs 0 < beta <= 1/4 and 0 < tau <= 1/2, not beta = {beta:g} and tau = {tau:g}"
        )
    return Transformation(lambda t: 2 * t * (1 - t) / (2 * t - 1), 0.5, 1.0, 8 / 9, beta, tau)


def checked(transformation: Transformation, step: str, theorem: str) -> Transformation:
    """The transformation with the theorem's constants. Raises `ProblemError` for options that no run can use."""
    t = transformation
    if step not in STEPS:
        raise ProblemError(f"the step must be 'greedy' or 'theory', or 'corrected', not {step!r}")
    if theorem not in THEOREMS:
        raise ProblemError(f"the theorem must be 'general' or 'algorithm-1', not {theorem!r}")
    if not (0 < t.tau < 1 and t.beta > 0 and isfinite(t.beta) and 0 <= t.xi < 1 and t.c > 0):
        raise ProblemError(
            "a run needs 0 < tau < 1, beta > 0, 0 <= xi < 1 and c > 0, "
            f"not tau = {t.tau:g}, beta = {t.beta:g}, xi = {t.xi:g} and c = {t.c:g}"
        )
    if theorem == "general":
        return t
    if step == "corrected":
        raise ProblemError("the corrected step belongs to ai-zhang, not to algorithm-1")
    own = algorithm_1(beta=t.beta, tau=t.tau)
    v = np.geomspace(max(t.xi, 0.5) / 2 + 0.5, 1e3, 40)
    if not np.allclose(t.p(v), own.p(v), rtol=1e-9, atol=1e-12):
        raise ProblemError("Algorithm 1's theorem is about phi = t - sqrt(t) only, and this p is another function's")
    return replace(own, p=t.p)


def iteration_bound(transformation: Transformation, n: int, reduction: float, kappa: float = 0.0) -> int | None:
    """The number of steps that is sure to multiply x's by `reduction` or less; None if delta guarantees nothing."""
    rate = transformation.rate
    bound = (1 + 4 * kappa) * sqrt(n) / rate * -log(reduction) if rate > 0 else float("inf")
    return ceil(bound) if isfinite(bound) else None


class StepRule:
    """Takes the steps of one run. A theory run checks every lemma at every step, and collects what fails.

    `kappa` is for the confirmation runs of the extended theorem on P*(kappa) LCPs.
    """

    def __init__(self, transformation: Transformation, n: int, step: str, theorem: str, kappa: float = 0.0) -> None:
        self._K = 1 + 4 * kappa
        self.region = Neighbourhood(transformation, transformation.beta / self._K)
        self.exact, self.corrected = step == "theory", step == "corrected"
        self._kind, self._theorem = step, theorem
        self._alpha1 = theory_length(transformation, n) / self._K
        self._taken = self._jammed = 0
        self._failures: dict[str, list[tuple[int, str]]] = {}

    @property
    def violations(self) -> tuple[str, ...]:
        """One line for each lemma that failed, with its first failure."""
        return tuple(
            f"{lemma} fails at step {cases[0][0]}: {cases[0][1]}"
            + (f" (and at {len(cases) - 1} later steps)" if len(cases) > 1 else "")
            for lemma, cases in self._failures.items()
        )

    def step(self, point: Point, x: Vector, s: Vector) -> Step | None:
        """The next step, or None if there is none that stays in the neighbourhood. `x` and `s` are as in `steps`."""
        self._taken += 1
        if self._kind == "theory":
            return self._theory_step(point, *move(x, s, self._alpha1, 1.0))
        search = longest_step if self._theorem == "algorithm-1" else greedy_step
        step = search(self.region, x, s, self._alpha1)
        self._jammed = self._jammed + 1 if step is not None and step.alpha1 < _JAMMED * self._alpha1 else 0
        return step if self._jammed < _PATIENCE else None

    def _theory_step(self, point: Point, x: Vector, s: Vector) -> Step | None:
        t = self.region.transformation
        reached = self.region.measure(x, s)
        if reached is None:
            if x.min() > 0 and s.min() > 0:
                self._fail("v > xi", sqrt((x * s).min() / (t.tau * (x * s).mean())), t.xi)
            else:
                self._fail("x, s > 0", min(x.min(), s.min()), 0.0)
            return None
        for lemma, small, large in self._lemmas(point, reached):
            if not small <= large + _ROUNDING * max(1.0, abs(large)):
                self._fail(lemma, small, large)
        return Step(self._alpha1, 1.0, reached) if reached.norm <= self.region.radius + _ROUNDING else None

    def _lemmas(self, old: Point, new: Point) -> tuple[Claim, ...]:
        t, n = self.region.transformation, len(new.x)
        if t.function_class != THESIS:
            return claims(t, self._K, old, new)
        ratio, least, most = new.mu / old.mu, float(new.v.min()) ** 2, float(new.v.max()) ** 2
        loss, share = ("beta/2", 0.5) if self._theorem == "algorithm-1" else ("3 beta/2", 1.5)
        return (
            ("||p(v)+|| <= beta", new.norm, t.beta),
            ("1 - beta <= v^2", 1 - t.beta, least),
            ("v^2 <= n/tau", most, n / t.tau),
            ("1 - alpha1 c <= mu(alpha)/mu", 1 - self._alpha1 * t.c, ratio),
            ("mu(alpha)/mu <= 1 - delta/sqrt(n)", ratio, 1 - t.rate / sqrt(n)),
            (f"1 - {loss} <= x(alpha)s(alpha)/(tau mu)", 1 - share * t.beta, least * ratio),
        )

    def _fail(self, lemma: str, left: float, right: float) -> None:
        self._failures.setdefault(lemma, []).append((self._taken, f"the two sides are {left:.10g} and {right:.10g}"))
