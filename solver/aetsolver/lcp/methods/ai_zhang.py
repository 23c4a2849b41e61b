"""The long-step Ai-Zhang method for P*(kappa) LCPs.

With v = sqrt(xs / (tau mu)), solve ds = M dx, s dx + x ds = tau mu v p(v) for the negative and the positive part of p,
and step alpha1 along the first and alpha2 along the second. The theory step stays in ||p(v)+|| <= beta / (1 + 4 kappa)
with alpha1 = sqrt(beta tau / n) / (c (1 + 4 kappa)) and alpha2 = 1. The greedy step uses the radius beta,
and the corrected step improves on it with further solves.
The thesis proves the method for phi(t) = t - sqrt(t) with beta = tau = 1/4. For other functions, see `extended`.

>>> from aetsolver.lcp import read_lcp, solve_lcp
>>> solve_lcp(read_lcp("csizmadia:10"), "ai-zhang").status
'optimal'
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import sqrt

import numpy as np

from aetsolver.corrections import Corrected, affordable, corrected_step
from aetsolver.lcp.centring import centre
from aetsolver.lcp.hypotheses import matrix_coverage
from aetsolver.lcp.lengths import longest, move, to_boundary
from aetsolver.lcp.newton import Direction, Solver
from aetsolver.lcp.options import Option
from aetsolver.lcp.result import Breakdown, Coverage
from aetsolver.lcp.run import SLACK, Function, Method, Run, Step
from aetsolver.neighbourhood import Neighbourhood, Point
from aetsolver.steps import Step as Lengths
from aetsolver.steps import theory_length
from aetsolver.transformation import THESIS, Transformation, Vector

_RATE = 8 / 9 * (1 - 1 / 4) - 1 / 4 - (1 + 1 / 4) / 4  # (8/9)(1 - tau) - sqrt(beta tau) - (1 + beta)/4
_PROVED = (1 / 4, 1 / 4, 1, THESIS)  # beta, tau, c and the class
_OTHERS = "a certificate is about LP only, unless its class is extended-lcp"
_ALPHA2_HALVINGS = 30


def _proved_p(v: Vector) -> Vector:
    """The p of phi(t) = t - sqrt(t)."""
    return 2 * v * (1 - v) / (2 * v - 1)


def iterate(run: Run, x: Vector, s: Vector) -> Iterator[Step]:
    transformation = transformation_of(run)
    if (transformation.beta, transformation.tau, transformation.c, transformation.function_class) != _PROVED:
        run.unmet.append(f"phi(t) = t - sqrt(t) with beta = tau = 1/4; {_OTHERS}")
    kappa = run.options.get("kappa", 0.0)
    region = Neighbourhood(transformation, transformation.beta / (1 + 4 * kappa))
    theory_alpha1 = theory_length(transformation, len(x)) / (1 + 4 * kappa)
    if run.theory:
        run.pace = theory_alpha1 * _RATE
    return steps(run, x, s, region, theory_alpha1, lambda old, new: _check_theorem(run, old, new, theory_alpha1, kappa))


def steps(
    run: Run,
    x: Vector,
    s: Vector,
    region: Neighbourhood,
    theory_alpha1: float,
    check: Callable[[Point, Point], None],
    as_theory: bool = False,
) -> Iterator[Step]:
    """The iteration. `check` sees both ends of each step. With `as_theory`, the theory step is a greedy candidate."""
    x, s = yield from centre(run, x, s, lambda x, s: region.locate(x, s) is not None)
    point = region.measure(x, s)
    assert point is not None
    most = affordable(run.system.factoriser.cost, 1.0)

    while True:
        solve = run.system.factorise(point.x, point.s)
        negative, positive = region.right_sides(point)
        minus = solve(negative, np.zeros_like(x))
        plus = solve(positive, run.system.residual(point.x, point.s))
        if run.theory:
            step = _theory_step(run, region, point, minus, plus, theory_alpha1)
        else:
            step = _greedy_step(region, point, minus, plus)
            theory = region.locate(*move(point.x, point.s, 1.0, plus.plus(theory_alpha1, minus))) if as_theory else None
            if theory is not None and theory.mu < step.point.mu:
                step = Lengths(theory_alpha1, 1.0, theory)
        kind, solves = "theory" if run.theory else "greedy", 2
        if run.corrected and step.point.mu < point.mu:
            better, weights = _corrected_step(region, point, minus, plus, step, solve, most)
            kind, step, solves = "corrected" if any(weights) else kind, better, solves + len(weights)
        check(point, step.point)
        point = step.point
        yield Step(point.x, point.s, point.v, kind, step.alpha1, step.alpha2, point.norm, solves)


def transformation_of(run: Run) -> Transformation:
    """The run's function, with the beta and tau of its options."""
    function = run.function
    given = function.transformation or Transformation(function.p, function.xi, c=1, r=8 / 9, beta=1 / 4, tau=1 / 4)
    beta, tau = run.options.setdefault("beta", given.beta), run.options.setdefault("tau", given.tau)
    return replace(given, beta=beta, tau=tau)


def _theory_step(
    run: Run, region: Neighbourhood, point: Point, minus: Direction, plus: Direction, alpha1: float
) -> Lengths:
    direction = plus.plus(alpha1, minus)
    reached = region.measure(*move(point.x, point.s, 1.0, direction))
    if reached is None:
        run.check("x, s > 0 and v > xi", 1, 0)
        raise Breakdown("The theory step breaks x, s > 0 or v > xi: kappa may be below the handicap of M.")
    kappa, dx = run.options["kappa"], direction.dx
    if not run.augmented:
        products = dx * (run.system.problem.M @ dx)
        noise = SLACK * abs(dx) @ (run.system.units.magnitudes @ abs(dx))
        run.check("M is P*(kappa) along dx", -products.sum(), 4 * kappa * products.clip(min=0).sum() + noise)
    return Lengths(alpha1, 1.0, reached)


def _greedy_step(region: Neighbourhood, point: Point, minus: Direction, plus: Direction) -> Lengths:
    """The longest alpha1 <= 1 with alpha2 = 1; alpha2 is halved while no alpha1 stays in the neighbourhood."""
    alpha2 = min(1.0, 0.99 * to_boundary(point.x, point.s, plus))
    for _ in range(_ALPHA2_HALVINGS):
        found = _along_minus(region, *move(point.x, point.s, alpha2, plus), minus)
        if found is not None:
            return Lengths(found[0], alpha2, found[1])
        alpha2 /= 2
    raise Breakdown("No step stays in the neighbourhood.")


def _corrected_step(
    region: Neighbourhood, point: Point, minus: Direction, plus: Direction, greedy: Lengths, solve: Solver, most: int
) -> Corrected:
    zero = np.zeros_like(point.x)

    def correction(right: Vector) -> Direction:
        try:
            return solve(right, zero)
        except Breakdown:  # It overflowed, and the greedy step still stands.
            return Direction(zero, zero)

    x, s = np.array((point.x, minus.dx, plus.dx)), np.array((point.s, minus.ds, plus.ds))
    return corrected_step(region, x, s, greedy, correction, most)


def _along_minus(region: Neighbourhood, x: Vector, s: Vector, minus: Direction) -> tuple[float, Point] | None:
    def reach(alpha1: float) -> Point | None:
        return region.locate(*move(x, s, alpha1, minus))

    alpha1 = longest(lambda alpha1: reach(alpha1) is not None, min(1.0, to_boundary(x, s, minus)))
    reached = None if alpha1 is None else reach(alpha1)
    return None if alpha1 is None or reached is None else (alpha1, reached)


def _check_theorem(run: Run, point: Point, reached: Point, alpha1: float, kappa: float) -> None:
    """The thesis's lemmas. They are proved for one function, and cover a step if it is that function's step."""
    if run.theory:
        run.check("||p(v)+|| <= beta / (1 + 4 kappa)", reached.norm, run.options["beta"] / (1 + 4 * kappa))
    if not run.unmet and not np.allclose(point.p, _proved_p(point.v), rtol=SLACK, atol=SLACK):
        run.unmet.append(f"phi(t) = t - sqrt(t); {_OTHERS}")
    if run.unmet:
        return
    bound = (1 - alpha1 * _RATE) * point.mu
    if run.theory:
        floor = (1 - (1 / 4 + 1 / 16) / (4 * (1 + 4 * kappa))) * point.mu / 4
        run.check(
            "x(alpha) s(alpha) >= (1 - (beta + beta^2) / (4 (1 + 4 kappa))) tau mu", floor, reached.products.min()
        )
        run.check("v >= 1 - beta / (2 (1 + 4 kappa))", 1 - 1 / (8 * (1 + 4 * kappa)), reached.v.min())
        run.check("v <= sqrt(n / tau)", reached.v.max(), sqrt(4 * len(point.x)))
        run.check("mu falls at the proved rate", reached.mu, bound)
        spread = kappa * (alpha1**2 + 1 / (64 * len(point.x) * (1 + 4 * kappa) ** 2))
        run.check("mu falls no faster than the proved limit", (1 - alpha1 - spread) * point.mu, reached.mu)
    elif reached.mu > bound:
        run.unmet.append("greedy steps that do as well as the theory step for a monotone M")


def coverage(run: Run, x: Vector, s: Vector) -> Coverage:
    return matrix_coverage(run, "The O((1 + 4 kappa) sqrt(n) log) theorem", run.options.get("kappa", 0.0))


METHOD = Method(
    name="ai-zhang",
    help="long steps in a wide neighbourhood, for sufficient M; the default function is t - sqrt(t)",
    options=(
        Option("beta", None, "(0, 1)", "radius of the neighbourhood (default: the transformation's, or 1/4)"),
        Option("tau", None, "(0, 1)", "target as a share of mu (default: the transformation's, or 1/4)"),
        Option("kappa", 0.0, "[0, inf)", "an upper bound on the handicap of M", ("theory",)),
    ),
    weighted=False,
    takes_function=True,
    iterate=iterate,
    coverage=coverage,
    default_function=Function(_proved_p, xi=1 / 2),
    corrects=True,
)
