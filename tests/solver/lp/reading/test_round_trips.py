"""Files that other programs write have the optimum of the model that they were given."""

import highspy
import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from aetsolver import LinearProgram, read_lp

NAMES = ("name", "RHS", "e1", "flow[1,2]", "bin", "gen", "end", "x")


def random_problem(seed):
    """Feasible, and bounded by its ranged rows. It has every kind of row and bound."""
    generator, n = np.random.default_rng(seed), len(NAMES)
    A = np.vstack((generator.integers(-9, 10, (4, n)) / 4, np.eye(n)))
    x = generator.integers(-9, 10, n).astype(float)
    below, above = np.array([np.inf, 1, 0, 2] + [5] * n), np.array([1, np.inf, 0, 3] + [6] * n)
    lower, upper = x - np.resize([np.inf, np.inf, 1, 0, 2], n), x + np.resize([np.inf, 1, np.inf, 0, 3], n)
    c = generator.integers(1, 10, n) * generator.choice([-1, 1], n)
    return LinearProgram(c, A, A @ x - below, A @ x + above, lower, upper, offset=2.5, maximise=seed % 2 == 1)


def optimum(problem):
    sign = -1 if problem.maximise else 1
    rows = LinearConstraint(problem.A, problem.row_lower, problem.row_upper)
    return (
        sign * milp(sign * problem.c, constraints=rows, bounds=Bounds(problem.lower, problem.upper)).fun
        + problem.offset
    )


def finite(*values):
    return tuple(float(value) if np.isfinite(value) else None for value in values)


def dot(coefficients, variables):
    return sum(float(a) * variable for a, variable in zip(coefficients, variables, strict=True) if a)


def write_pulp(problem, path):
    pulp = pytest.importorskip("pulp")
    model = pulp.LpProblem("trip", pulp.LpMaximize if problem.maximise else pulp.LpMinimize)
    x = [pulp.LpVariable(name, *finite(problem.lower[j], problem.upper[j])) for j, name in enumerate(NAMES)]
    model += dot(problem.c, x) + problem.offset * pulp.LpVariable("one", 1, 1)  # PuLP writes no constant.
    for row, lower, upper in zip(problem.A.toarray(), problem.row_lower, problem.row_upper, strict=True):
        if lower > -np.inf:
            model += dot(row, x) == lower if lower == upper else dot(row, x) >= lower
        if lower < upper < np.inf:
            model += dot(row, x) <= upper
    (model.writeLP if path.suffix == ".lp" else model.writeMPS)(str(path))


def write_pyomo(problem, path):
    pyomo = pytest.importorskip("pyomo.environ")
    model, bounds = pyomo.ConcreteModel(), dict(zip(NAMES, map(finite, problem.lower, problem.upper), strict=True))
    model.x, model.rows = pyomo.Var(NAMES, bounds=bounds), pyomo.ConstraintList()
    x = [model.x[name] for name in NAMES]
    model.cost = pyomo.Objective(expr=dot(problem.c, x) + problem.offset, sense=-1 if problem.maximise else 1)
    for row, (lower, upper) in zip(problem.A.toarray(), map(finite, problem.row_lower, problem.row_upper), strict=True):
        model.rows.add((lower, dot(row, x), upper))
    model.write(str(path), io_options={"symbolic_solver_labels": True})


def write_highs(problem, path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    for j, name in enumerate(NAMES):
        highs.addCol(problem.c[j], problem.lower[j], problem.upper[j], 0, [], [])
        highs.passColName(j, name.replace("[", "(").replace("]", ")"))
    for row, lower, upper in zip(problem.A.toarray(), problem.row_lower, problem.row_upper, strict=True):
        highs.addRow(lower, upper, len(row), np.arange(len(row)), row)
    highs.changeObjectiveOffset(problem.offset)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize if problem.maximise else highspy.ObjSense.kMinimize)
    highs.writeModel(str(path))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("write", [write_pulp, write_pyomo, write_highs])
def test_the_optimum_survives(write, suffix, tmp_path):
    for seed in range(6):
        problem, path = random_problem(seed), tmp_path / f"{seed}.{suffix}"
        write(problem, path)
        assert optimum(read_lp(path)) == pytest.approx(optimum(problem), abs=1e-8)
