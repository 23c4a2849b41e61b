"""`ai-zhang` under the extended theorem, for a transformation of the class "extended-lcp".

A theory run keeps to the radius beta / (1 + 4 kappa), and so does any other run that is given kappa. A step that is
not the theory step is covered if it meets the theorem's conclusions, which is tested at each step.
"""

from collections.abc import Iterator
from dataclasses import replace

from aetsolver.extended import claims, conclusions
from aetsolver.lcp.hypotheses import known_handicap, matrix_coverage
from aetsolver.lcp.methods import ai_zhang
from aetsolver.lcp.options import VARIANTS
from aetsolver.lcp.result import Coverage
from aetsolver.lcp.run import SLACK, Run, Step
from aetsolver.neighbourhood import Neighbourhood, Point
from aetsolver.steps import theory_length
from aetsolver.transformation import Vector

_LARGEST_KAPPA = 1e300


def iterate(run: Run, x: Vector, s: Vector) -> Iterator[Step]:
    t, kappa = ai_zhang.transformation_of(run), _kappa(run)
    K = 1 + 4 * kappa
    if run.theory:
        run.options["kappa"], run.pace = kappa, t.rate / (K * len(x) ** 0.5)
    region = Neighbourhood(t, t.beta / K if "kappa" in run.options else t.beta)
    advice = "" if region.radius == t.beta / K else f"; with kappa = {kappa:.17g} the steps keep to it"

    def check(point: Point, reached: Point) -> None:
        if run.theory:
            for claim in claims(t, K, point, reached):
                run.check(*claim)
        elif not run.unmet and any(left > right * (1 + SLACK) for _, left, right in conclusions(t, K, point, reached)):
            run.unmet.append(f"steps that do as well as the theory step, inside its neighbourhood{advice}")

    return ai_zhang.steps(run, x, s, region, theory_length(t, len(x)) / K, check, as_theory=True)


def _kappa(run: Run) -> float:
    """The given bound on the handicap, or else the known handicap, or else 0."""
    if "kappa" in run.options:
        return run.options["kappa"]
    return float(min(known_handicap(run.system.problem) or 0, _LARGEST_KAPPA))


def coverage(run: Run, x: Vector, s: Vector) -> Coverage:
    t, kappa, n = ai_zhang.transformation_of(run), _kappa(run), len(run.system.w)
    if t != run.function.transformation:
        run.unmet.insert(0, "the beta and tau of the certificate")
    elif t.max_size == 0 or not t.rate > 0:
        run.unmet.insert(0, "a certified function with its parameters")
    elif t.max_size is not None and n > t.max_size:
        run.unmet.insert(0, f"a certificate for n = {n}, and this one holds only up to n = {t.max_size}")
    elif Neighbourhood(t, t.beta / (1 + 4 * kappa)).locate(*run.start) is None:
        run.unmet.insert(0, "a start in its neighbourhood")
    return matrix_coverage(run, "The extended theorem", kappa, known_handicap(run.system.problem))


_HELP = "an upper bound on the handicap of M (default: the known handicap, or 0)"
METHOD = replace(
    ai_zhang.METHOD,
    options=tuple(
        replace(option, default=None, help=_HELP, variants=VARIANTS) if option.name == "kappa" else option
        for option in ai_zhang.METHOD.options
    ),
    iterate=iterate,
    coverage=coverage,
)
