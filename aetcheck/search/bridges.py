"""Simpler expressions that lie between a ratio and its bound, for a family that the power rule generates.

If phi(u) = Phi(u^k), each of q and g is the ratio of Phi at s = t^k, times a factor that does not depend on Phi.
For k >= 1 the factor lies in [1/k, 1] right of 1, and in [1, (s - 1/s)/(2 log s)] left of it. These are only
suggestions: the prover has to show both inequalities.
"""

from collections.abc import Iterator
from contextlib import suppress

from aetcheck.checker.algebra.calculus import at
from aetcheck.checker.algebra.expr import ONE, Expr, T, log, symbol
from aetcheck.checker.algebra.normal import factor
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures.constants import sign
from aetcheck.checker.signs.region import Region


def bridges(smaller: Expr, larger: Expr, region: Region) -> Iterator[Expr]:
    """One of `smaller` and `larger` is q or g on the region, and the other is free of t."""
    from_above, left = "t" in smaller.symbols, bool(region.box()["t"].hi <= 1)
    ratio = smaller if from_above else larger
    for k in [symbol(name) for name, lo, _ in region.ranges if name in ratio.symbols and sign(lo - 1) >= 0]:
        s = T**k
        with suppress(Unproved):
            weight = (s - 1 / s) / (k * (T - 1 / T)) * (ONE if left else T / s)
            base = factor(ratio / weight).expr()
            if k.value not in factor(at(base, T ** (1 / k))).expr().symbols:
                extremes = (ONE, (s - 1 / s) / (2 * k * log(T))) if left else (1 / k, ONE)
                yield base * extremes[from_above]
