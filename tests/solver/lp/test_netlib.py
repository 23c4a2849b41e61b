"""A sample of Netlib, from the folder that AETCHECK_DATA names. benchmarks/netlib.py runs all of it."""

import csv
import os
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

from aetsolver import LinearProgram, read_lp, solve_lp


def data(folder, name):
    path = Path(os.environ.get("AETCHECK_DATA", ""), folder, name)
    if "AETCHECK_DATA" not in os.environ or not path.exists():
        pytest.skip(f"AETCHECK_DATA does not hold {folder}/{name}")
    return path


def assert_solved(name, function, presolve, step="greedy", form=lambda problem: problem):
    rows = csv.DictReader(data("netlib", "optima.csv").read_text().splitlines())
    optimum = next(float(row["objective"]) for row in rows if row["name"] == name)
    result = solve_lp(form(read_lp(data("netlib", f"{name}.mps.gz"))), function, presolve=presolve, step=step)
    assert result.status == "optimal" and result.objective == pytest.approx(optimum, rel=1e-6)


# An objective constant, names with spaces, ranges, free variables, dense columns and degeneracy are all here.
@pytest.mark.parametrize("name", ["afiro", "e226", "forplan", "boeing1", "pilot4", "tuff", "fit1p", "degen2"])
@pytest.mark.parametrize("step", ["greedy", "corrected"])
def test_optimum(name, step, function):
    assert_solved(name, function, presolve=True, step=step)


@pytest.mark.parametrize("name", ["bore3d", "brandy", "forplan", "modszk1", "perold", "scorpion"])
def test_optimum_without_presolve(name, root):
    assert_solved(name, root, presolve=False)


@pytest.mark.parametrize("name", ["bgprtr", "galenet", "itest6", "klein1", "forest6", "refinery"])
def test_infeasible(name, root):
    result = solve_lp(read_lp(data("netlib-infeasible", f"{name}.mps.gz")), root)
    assert result.status == "infeasible" and result.ray is not None


def dual(problem):
    """The dual of a minimisation: a free multiplier for each equation, and a nonnegative one for each other bound."""
    columns = sparse.hstack((problem.A.T, sparse.eye_array(len(problem.c))), format="csc")
    lower, upper = np.append(problem.row_lower, problem.lower), np.append(problem.row_upper, problem.upper)
    low, high = np.isfinite(lower), np.isfinite(upper) & (lower < upper)
    A, c = sparse.hstack((columns[:, low], -columns[:, high])), np.append(lower[low], -upper[high])
    least = np.append(np.where(lower == upper, -np.inf, 0)[low], np.zeros(high.sum()))
    return LinearProgram(c, A, problem.c, problem.c, least, np.full(len(c), np.inf), maximise=True)


def test_a_dual_that_the_normal_equations_cannot_solve(root):
    assert_solved("greenbeb", root, presolve=False, step="corrected", form=dual)


def test_a_dual_with_a_thin_ray(root):
    result = solve_lp(dual(read_lp(data("netlib-infeasible", "cplex2.mps.gz"))), root, step="corrected")
    assert result.status == "unbounded" and result.ray is not None
