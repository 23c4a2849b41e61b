"""The Ai-Zhang iteration on the self-dual embedding. The solver and the confirmation runs both use it."""

from collections.abc import Iterator

from aetsolver.corrections import corrected_step
from aetsolver.linalg.newton import Breakdown
from aetsolver.lp.embedding import Embedding, Iterate
from aetsolver.lp.theorems import StepRule

# While mu is above _EARLY, the residuals are computed afresh only when it has fallen by the factor _REFRESH.
_EARLY, _REFRESH = 1e-6, 0.03


def iterates(embedding: Embedding, rule: StepRule) -> Iterator[Iterate]:
    """The start and every point after it. The sequence ends only when no further step can be taken."""
    x, y, s = embedding.start()
    point = rule.region.measure(x, s)
    if point is None:
        return
    current, fresh = embedding.iterate(point, y, 0.0, 0.0, 0), point.mu
    most = embedding.corrections
    while True:
        yield current
        sides = rule.region.right_sides(current.point)
        try:
            directions = embedding.directions(current, sides, rule.exact)
        except Breakdown:
            return
        step = rule.step(current.point, directions.x, directions.s)
        if step is None:
            return
        weights: list[float] = []
        if rule.corrected:
            step, weights = corrected_step(rule.region, directions.x, directions.s, step, directions.correction, most)
        y = directions.y_at(step.alpha1, step.alpha2, *weights)
        taken = step.alpha1, step.alpha2, 2 + len(weights)
        if rule.exact or step.point.mu < max(_EARLY, _REFRESH * fresh):
            current, fresh = embedding.iterate(step.point, y, *taken), step.point.mu
        else:
            current = embedding.scaled_iterate(current, step.point, y, *taken)
