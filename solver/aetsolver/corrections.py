"""The corrected step: further solves with the iteration's factor, each of which may lengthen the greedy step.

A round aims somewhat beyond the best step d so far, and solves for the correction c that would bring the products of
that aim back to where they belong. The first round removes the second-order term dx ds, as Mehrotra's corrector does.
The later ones lift the small products and lower the large ones, as Gondzio's centrality correctors do. The candidates
are the points x + a (d + w c) for a few weights w, each with the length a at which it reaches the edge of W.

A candidate replaces the best step only if `Neighbourhood.locate` accepts it and its mu is smaller. So the result lies
in W and has no larger a mu than the greedy step, and every theorem that covers that step covers this one.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from aetsolver.neighbourhood import Neighbourhood, Point
from aetsolver.steps import Step
from aetsolver.transformation import Vector

Solve = Callable[[Vector], tuple[Vector, Vector]]

_LOW, _HIGH = 0.1, 10.0
_WEIGHTS = np.array((0.1, 0.2, 0.35, 0.5, 0.7, 0.85, 1.0, 1.2, 1.5))
_LONGEST = 0.9999
_ROUNDS = 3


def _collector() -> Vector:
    collector = np.zeros((3, 3, 3, len(_WEIGHTS)))
    for i, j in np.ndindex(3, 3):
        collector[i, j, 2 - (i, j).count(0)] = _WEIGHTS ** (i, j).count(2)
    return collector.reshape(9, -1).T.copy()


_IN_LENGTH = _collector()


class Corrected(NamedTuple):
    """A step, and the weight in it of each correction that was solved for, in their order."""

    step: Step
    weights: list[float]


def corrected_step(region: Neighbourhood, x: Vector, s: Vector, greedy: Step, solve: Solve, most: int) -> Corrected:
    """The best step that at most `most` calls of `solve` find. It is `greedy` if they find no better one.

    `x` and `s` are as in `steps`. `solve(r)` returns the direction (dx, ds) with s dx + x ds = r.
    """
    best, lengths = greedy.point, [greedy.alpha1, greedy.alpha2]
    x, s = x.copy(), s.copy()
    mu = float(x[0].dot(s[0])) / x.shape[1]
    for number in range(most):
        gain = 1 - best.mu / mu
        aim = min(1.5 * gain + 0.1, 0.8 + 0.2 * gain) if number else 1.0
        stretch = aim / gain
        np.multiply(best.x - x[0], stretch, out=x[1])
        np.multiply(best.s - s[0], stretch, out=s[1])
        if number == 0:
            right = -x[1] * s[1]
        else:
            products = (x[0] + x[1]) * (s[0] + s[1])
            target = (1 - aim) * mu
            right = np.minimum(np.maximum(products, _LOW * target), _HIGH * target) - products
            np.maximum(right, -_HIGH * target, out=right)
        x[2], s[2] = solve(right)
        found = _search(region, x, s, best.mu)
        if found is None:
            lengths.append(0.0)
            if number:
                break
            continue
        length, weight, best = found
        lengths = [each * stretch * length for each in lengths] + [weight]
    return Corrected(Step(lengths[0], lengths[1], best), lengths[2:])


def _search(region: Neighbourhood, x: Vector, s: Vector, to_beat: float) -> tuple[float, float, Point] | None:
    n = x.shape[1]
    sums = x.dot(s.T).ravel() / n
    mu, slope, bend = _IN_LENGTH.dot(sums).reshape(3, -1)
    level, tau = region.edge, region.transformation.tau
    products = (x[:, None] * s).reshape(9, -1)
    least = np.maximum(-slope / (_LONGEST * mu), 0.1)
    for _ in range(_ROUNDS):
        c, b, a = _IN_LENGTH.dot(products - (sums * (level * tau))[:, None]).reshape(3, len(_WEIGHTS), -1)
        c = np.maximum(c + c, 1e-300)
        lengths = 1 / np.maximum(np.fmax.reduce((np.sqrt(b * b - (a + a) * c) - b) / c, axis=1, initial=0), least)
        mus = mu + lengths * (slope + lengths * bend)
        best = mus.argmin()
        if not mus[best] < to_beat:
            return None
        step = np.array((1.0, lengths[best], lengths[best] * _WEIGHTS[best]))
        reached = region.locate(step.dot(x), step.dot(s))
        if reached is not None:
            return (step.item(1), step.item(2), reached) if reached.mu < to_beat else None
        level = (1 + level) / 2
    return None
