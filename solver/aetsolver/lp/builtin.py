"""The LPs that can be asked for by name: the confirmation problems, and a seeded sparse family of any size."""

import re

import numpy as np
from scipy.sparse import csc_array

from aetsolver.errors import ProblemError
from aetsolver.lp.examples import EXAMPLES
from aetsolver.lp.problem import LinearProgram

_SPARSE = re.compile(r"sparse-lp:([0-9]+)(?::([0-9]{1,18}))?")
_SIZES = range(4, 5_000_001)
_LIMIT = f"sparse-lp takes from {_SIZES[0]} to a limit of {_SIZES[-1]:,} variables"
_BAND = 30
_ENTRIES = 4


def builtin_lp_names() -> tuple[str, ...]:
    """The names that `builtin_lp` takes, with N for the size of the sparse family."""
    return (*(example.name for example in EXAMPLES), "sparse-lp:N")


def is_builtin_lp(name: str) -> bool:
    """Whether `name` is meant for `builtin_lp`, even if its size is wrong."""
    return name.partition(":")[0] == "sparse-lp" or any(name == example.name for example in EXAMPLES)


def builtin_lp(name: str) -> LinearProgram:
    """A built-in LP: "tiny", "production", "transport", or "sparse-lp:N[:SEED]" with N variables."""
    for example in EXAMPLES:
        if name == example.name:
            upper = example.u + (None,) * (len(example.c) - len(example.u))
            bounds = [(0, bound) for bound in upper]
            return LinearProgram.from_arrays(example.c, A_eq=example.A, b_eq=example.b, bounds=bounds, name=name)
    match = _SPARSE.fullmatch(name)
    if match is None and is_builtin_lp(name):
        raise ProblemError(f"cannot read {name[:60]!r}: write sparse-lp:N[:SEED], with whole numbers; {_LIMIT}")
    if match is None:
        raise ProblemError(f"there is no built-in LP named {name!r}; the names are {', '.join(builtin_lp_names())}")
    if len(match[1]) > 18 or int(match[1]) not in _SIZES:
        raise ProblemError(f"{_LIMIT}, not {match[1][:40]}")
    return _sparse_lp(name, int(match[1]), int(match[2] or 0))


def _sparse_lp(name: str, n: int, seed: int) -> LinearProgram:
    """A staircase LP with n / 2 equations, built around a feasible pair so that it has an optimum.

    Each column has four entries within a band of rows, so the factor grows in proportion to n. Every third variable
    has an upper bound.
    """
    random = np.random.default_rng(seed)
    m = n // 2
    columns = np.repeat(np.arange(n), _ENTRIES)
    offsets = random.integers(0, _BAND, len(columns))
    offsets[::_ENTRIES] = 0
    values = random.uniform(0.5, 2.0, len(columns)) * random.choice((-1.0, 1.0), len(columns))
    A = csc_array((values, ((columns // 2 + offsets) % m, columns)), shape=(m, n))
    b = A @ random.uniform(0.1, 2.0, n)
    c = A.T @ random.normal(size=m) + random.uniform(0.1, 2.0, n)
    return LinearProgram(c, A, b, b, np.zeros(n), np.where(np.arange(n) % 3 == 0, 3.0, np.inf), name=name)
