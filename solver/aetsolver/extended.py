"""What the extended theorem claims about one step. The theorem is our own; LP is its case K = 1.

Let M be P*(kappa), K = 1 + 4 kappa and E = D + (a^2 + beta)/4. From a point with ||p(v)+|| <= beta/K and v > xi, the
step alpha1 = a sqrt(beta tau / n) / (c K), alpha2 = 1 reaches another such point, and multiplies mu by at most
1 - delta / (K sqrt(n)).
"""

from math import sqrt

import numpy as np

from aetsolver.neighbourhood import Point
from aetsolver.transformation import Transformation

Claim = tuple[str, float, float]  # its text and two numbers, of which the first must not be the larger


def conclusions(t: Transformation, K: float, old: Point, new: Point) -> tuple[Claim, ...]:
    """All that the bound on the iterations needs of a step. That `new` is a `Point` shows x, s > 0 and v > xi."""
    return (
        ("||p(v)+|| <= beta/K", new.norm, t.beta / K),
        ("mu(alpha)/mu <= 1 - delta/(K sqrt(n))", new.mu / old.mu, 1 - t.rate / (K * sqrt(len(new.x)))),
    )


def claims(t: Transformation, K: float, old: Point, new: Point) -> tuple[Claim, ...]:
    """The conclusions about the theory step, and the estimates of the proof that test c, r and D."""
    n, minus = len(old.x), np.minimum(old.p, 0.0)
    lack = np.maximum(1 - new.products / (t.tau * old.mu), 0.0)
    E = t.D + (t.a**2 + t.beta) / 4
    return (
        *conclusions(t, K, old, new),
        ("||p(v)-|| <= c ||v||", sqrt(minus.dot(minus)), t.c * sqrt(n / t.tau)),
        ("v'p(v)- <= -r (n/tau - n)", float(old.v.dot(minus)), -t.r * (n / t.tau - n)),
        ("||(1 - x(alpha)s(alpha)/(tau mu))+|| <= E beta/K", sqrt(lack.dot(lack)), E * t.beta / K),
    )
