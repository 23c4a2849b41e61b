"""The goal `rate`: the largest guaranteed rate delta."""

from collections.abc import Callable
from math import exp, log

from aetcheck.search.parameters.landscape import Landscape


def _maximise(f: Callable[[float], float], high: float) -> float:
    """The best x in (0, high]: a scan on a logarithmic scale, then finer scans around its best point."""
    points = [high * exp(-0.15 * i) for i in range(24)] + [high * 2.0**-i for i in range(6, 60, 2)]
    best, step = max(points, key=f), log(4)
    for _ in range(7):
        step /= 3
        best = max((min(high, best * exp(i * step)) for i in (0, -1, 1, -2, 2, -3, 3)), key=f)
    return best


def best_beta(landscape: Landscape, tau: float) -> float:
    """delta is largest at sqrt(beta tau) = (r/c)(1 - tau)/2, and rises with beta up to there."""
    ideal = (landscape.ratio(tau) * (1 - tau) / 2) ** 2 / tau
    return landscape.largest(lambda beta: landscape.rate(beta, tau) > 0, min(ideal, landscape.beta_limit))


def best_tau(landscape: Landscape, beta: float) -> float:
    high = min(1.0, landscape.root_limit(beta) ** 2 / beta) * (1 - 1e-9)
    positive = landscape.largest(lambda tau: landscape.rate(beta, tau) > 0, high) if high > 0 else 0.0
    return max((_maximise(lambda tau: landscape.rate(beta, tau), top) for top in {high, positive} if top > 0),
               key=lambda tau: landscape.rate(beta, tau), default=0.0)  # fmt: skip


def best(landscape: Landscape) -> tuple[float, float]:
    tau = _maximise(lambda tau: landscape.rate(best_beta(landscape, tau), tau), 0.999)
    return best_beta(landscape, tau), tau
