"""Small LPs with huge and tiny numbers, judged in rational arithmetic. Giving up is allowed; a wrong answer is not."""

from fractions import Fraction
from math import inf

import numpy as np
import pytest

from aetsolver import LinearProgram, solve_lp

KINDS = ("bounds", "ranges", "sides", "shifted", "costs", "small costs", "offset", "rows", "parallel")


def generated(kind, seed):
    """Integer data around a feasible point, often with a tie or a clash, and then made extreme in one way."""
    random = np.random.default_rng([KINDS.index(kind), seed])
    m, n = random.integers(1, 5), random.integers(2, 5)
    A, c = random.integers(-7, 8, (m, n)).astype(float), random.integers(-5, 6, n).astype(float)
    x, big = random.integers(0, 5, n), 10.0 ** random.choice([9, 10, 11, 12, 13, 14, 15, 18])
    row_lower = A @ x - random.choice([0, 0, 2], m)
    row_upper = A @ x + random.choice([0, 3, inf, inf], m)
    lower, upper = random.choice([0, -inf], n), random.choice([6, inf, inf], n)
    if random.random() < 0.5:
        c = random.integers(0, 3, m) @ A
    if random.random() < 0.35 or kind == "parallel":
        A = np.vstack((A, A[0] * (factor := random.choice([1, 3]))))
        margin = random.choice([1, 1 / 128, -1 / 128])
        row_lower, row_upper = np.append(row_lower, -inf), np.append(row_upper, factor * (row_lower[0] - margin))
    if kind == "bounds" or random.random() < 0.3:
        lower, upper = np.maximum(lower, -big), np.minimum(upper, big)
    offset, j, moderate = 0.0, random.integers(n), min(big, 1e12)
    if kind == "ranges":
        row_lower, row_upper = np.maximum(row_lower, -big), np.minimum(row_upper, big)
    elif kind == "sides":
        A = np.vstack((A, random.integers(0, 3, n)))
        row_lower, row_upper = np.append(row_lower, random.choice([-inf, -inf, big])), np.append(row_upper, big)
    elif kind == "shifted":
        shift = np.eye(n)[j] * moderate / 10
        lower, upper, row_lower, row_upper = lower + shift, upper + shift, row_lower + A @ shift, row_upper + A @ shift
    elif kind == "costs":
        c = c * big if random.random() < 0.3 else np.where(np.arange(n) == j, big, c)
    elif kind == "small costs":
        c[j] += 2.0 ** -random.integers(14, 28) * random.choice([-1, 1])
        lower, upper = np.maximum(lower, -big), np.minimum(upper, big)
    elif kind == "offset":
        offset = big * random.choice([-1, 1])
    elif kind == "rows":
        units = 2.0 ** random.integers(-36, 37, len(A))
        A, row_lower, row_upper = A * units[:, None], row_lower * units, row_upper * units
    elif kind == "parallel":
        A[-1, j] *= 1 + 2.0 ** -random.integers(30, 40) * random.choice([-1, 1])
    return LinearProgram(c, A, row_lower, row_upper, lower, upper, offset=offset)


def exact_answer(problem):
    """The status and the optimum, by Fourier-Motzkin elimination from rows a'(x, t) <= b, where t >= c'x."""
    n = len(problem.c)
    rows = [[*problem.c, -1, 0]]
    lower, upper = np.append(problem.lower, problem.row_lower), np.append(problem.upper, problem.row_upper)
    for a, low, high in zip(np.vstack((np.eye(n), problem.A.toarray())), lower, upper, strict=True):
        rows += [[*(sign * a), 0, sign * side] for sign, side in ((-1, low), (1, high)) if abs(side) < inf]
    rows = [([Fraction(value) for value in row], {number}) for number, row in enumerate(rows)]
    for j in range(n):
        rows = [(row, used) for row, used in rows if row[j] == 0] + [
            ([u / p[j] - v / q[j] for u, v in zip(p, q, strict=True)], first | second)
            for p, first in rows
            if p[j] > 0
            for q, second in rows
            if q[j] < 0 and len(first | second) <= j + 2  # Chernikov's rule
        ]
    if any(row[n] == 0 and row[-1] < 0 for row, _ in rows):
        return "infeasible", None
    limits = [row[-1] / row[n] for row, _ in rows if row[n]]
    return ("optimal", max(limits) + Fraction(problem.offset)) if limits else ("unbounded", None)


def grade(problem, result, answer):
    status, optimum = answer
    if result.status in ("numerical-trouble", "iteration-limit"):
        return "open"
    if result.status != status:
        return "wrong"
    if status != "optimal":
        return "right"
    allowed = 2e-6 * (1 + abs(optimum - Fraction(problem.offset))) + 1e-15 * abs(optimum)
    return "right" if abs(Fraction(result.objective) - optimum) <= allowed else "wrong"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("step", ["greedy", "corrected"])
def test_no_answer_is_wrong_and_most_are_found(kind, step, root):
    grades = {}
    for seed in [*range(8), 176, 182]:  # The last two clash by 1e-14 of their right sides when shifted.
        problem = generated(kind, seed)
        answer = exact_answer(problem)
        for presolve in (True, False):
            grades[seed, presolve] = grade(problem, solve_lp(problem, root, presolve=presolve, step=step), answer)
    assert [case for case, found in grades.items() if found == "wrong"] == []
    assert list(grades.values()).count("right") > len(grades) / 2


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("big", [1e9, 1e12, 1e15, 1e19])
def test_huge_bounds_that_do_not_matter_do_no_harm(big, presolve, root):
    clash = LinearProgram.from_arrays([2, -2], [[-3, 5], [3, -5]], [-2, 1.99], bounds=(-big, big))
    result = solve_lp(clash, root, presolve=presolve)
    assert result.status == "infeasible" and result.ray is not None
    tie = LinearProgram.from_arrays([5, -5, -7], [[-5, 5, 7]], [-7], bounds=(-big, big))
    result = solve_lp(tie, root, presolve=presolve)
    assert result.status == "optimal" and result.objective == pytest.approx(7, rel=1e-6)
