"""The goal `practical`: a wide neighbourhood for greedy steps, inside (C1)-(C3)."""

from aetcheck.search.parameters.best_rate import best
from aetcheck.search.parameters.landscape import Landscape

TAU = 0.1
MARGIN = 0.98
WIDER = 1.05  # Than the beta of the goal `rate`, by more than rounding to a short fraction takes away.


def practical(landscape: Landscape) -> tuple[float, float]:
    """Nearly the largest beta that a moderate tau allows. tau shrinks where that is needed to keep beta large."""

    def widest(tau: float) -> float:
        return MARGIN * landscape.largest(lambda beta: landscape.rate(beta, tau) > 0, landscape.beta_limit)

    taus = [TAU * 0.8**i for i in range(8)]
    fastest = best(landscape)
    enough = max(0.7 * widest(taus[-1]), min(WIDER * fastest[0], widest(taus[3])))
    tau = next((tau for tau in taus if widest(tau) >= enough), TAU)
    return (widest(tau), tau) if landscape.rate(widest(tau), tau) > 0 else fastest
