"""The goal `practical`: a wide neighbourhood for greedy steps, inside (C1)-(C3)."""

from math import nan

from aetcheck.search.parameters.best_rate import best
from aetcheck.search.parameters.landscape import Landscape

TAU = 0.1
MARGIN = 0.98
WIDER = 1.05  # Than the beta of the goal `rate`, by more than rounding to a short fraction takes away.
SPREAD = 1.3  # Most v lie within this factor of 1/sqrt(tau).
UNEVEN = 0.95


def practical(landscape: Landscape) -> tuple[float, float]:
    """Nearly the largest beta that a moderate tau allows. tau shrinks where that is needed to keep beta large.

    If large products would then fall more slowly than small ones, and so drift apart, tau is the largest without that.
    """

    def widest(tau: float) -> float:
        return MARGIN * landscape.largest(lambda beta: landscape.rate(beta, tau) > 0, landscape.beta_limit)

    taus = [TAU * 0.8**i for i in range(8)]
    fastest = best(landscape)
    enough = max(0.7 * widest(taus[-1]), min(WIDER * fastest[0], widest(taus[3])))
    tau = next((tau for tau in taus if widest(tau) >= enough), TAU)
    if _evening(landscape, tau) < UNEVEN:
        ladder = (2 * TAU, 1.6 * TAU, 1.25 * TAU, *taus)
        tau = next((other for other in ladder if _evening(landscape, other) >= UNEVEN and widest(other) > 0), tau)
    return (widest(tau), tau) if landscape.rate(widest(tau), tau) > 0 else fastest


def _evening(landscape: Landscape, tau: float) -> float:
    """How many times faster a product above the mean falls than one below it. Each falls at the rate -p(v)/v."""
    above, below = (-landscape.p(v) / v for v in (tau**-0.5 * SPREAD, tau**-0.5 / SPREAD))
    return above / below if below > 0 else nan
