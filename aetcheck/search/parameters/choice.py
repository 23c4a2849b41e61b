"""Short fractions for beta and tau."""

from math import inf

from flint import fmpq

from aetcheck.search.parameters.best_rate import best, best_beta, best_tau
from aetcheck.search.parameters.landscape import Landscape
from aetcheck.search.parameters.practical import practical

GOALS = ("rate", "practical")
_LOSS = 0.004


def ideal(landscape: Landscape, goal: str, beta: float | None, tau: float | None) -> tuple[float, float]:
    """The best (beta, tau) for the goal, keeping a value that is given."""
    if beta is not None:
        return beta, best_tau(landscape, beta) if tau is None else tau
    if tau is not None:
        widest = 0.95 * landscape.largest(lambda b: landscape.rate(b, tau) > 0, landscape.beta_limit)
        return best_beta(landscape, tau) if goal == "rate" else widest, tau
    return best(landscape) if goal == "rate" else practical(landscape)


def _neighbours(x: float, spread: float) -> list[fmpq]:
    """Short fractions within a factor 1 +- spread of x."""
    found = set()
    for top in range(1, 41):
        for bottom in {int(top / x * (1 + spread * i / 3)) + j for i in range(-3, 4) for j in (0, 1)} - {0}:
            if abs(top / bottom / x - 1) <= spread:
                found.add(fmpq(top, bottom))
    return sorted(found, key=lambda f: (f.p, f.q))[:70] or [fmpq(round(x * 10**6), 10**6)]


def short_pair(
    landscape: Landscape, goal: str, beta: float | None, tau: float | None, caution: float
) -> tuple[fmpq | None, fmpq | None] | None:
    """Fractions for those of beta and tau that are not given, or None if the samples allow no choice.

    They stay inside the allowed region by the relative distance `caution`.
    """
    b, t = ideal(landscape, goal, beta, tau)
    top = landscape.rate(b, t)
    if top <= 0:
        return None
    spread = max(0.1 if goal == "rate" else 0.04, 4 * caution)
    betas = [(None, b)] if beta is not None else [(f, float(f)) for f in _neighbours(b, spread)]
    taus = [(None, t)] if tau is not None else [(f, float(f)) for f in _neighbours(t, spread)]
    chosen, lowest = None, (inf, inf)
    for short_beta, x in betas:
        for short_tau, y in taus:
            found = landscape.rate(x, y)
            safe = landscape.rate(x * (1 + caution * (beta is None)), y * (1 + caution * (tau is None))) > 0
            loss = max(_LOSS, 1 - found / top) if goal == "rate" else 0.0
            score = (loss, float(sum(f.p * f.q for f in (short_beta, short_tau) if f is not None)))
            if found > 0 and safe and score < lowest:
                chosen, lowest = (short_beta, short_tau), score
    return chosen
