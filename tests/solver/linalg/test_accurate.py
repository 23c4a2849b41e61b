from fractions import Fraction

import numpy as np

from aetsolver.linalg.accurate import dot


def test_terms_that_cancel_leave_the_exact_rest():
    random = np.random.default_rng(0)
    for _ in range(50):
        a, b = random.normal(size=20), random.normal(size=20) * 10 ** random.uniform(0, 18, 20)
        rounded = float(a.dot(b))
        rest = sum(Fraction(u) * Fraction(v) for u, v in zip(a, b, strict=True)) - Fraction(rounded)
        assert abs(dot(a, b, -rounded) - rest) <= 1e-29 * abs(a).dot(abs(b))
