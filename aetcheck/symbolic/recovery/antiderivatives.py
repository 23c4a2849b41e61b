"""Guesses at antiderivatives, from SymPy's process."""

import pickle
from collections.abc import Sequence
from contextlib import suppress

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.algebra.render import tree
from aetcheck.checker.budget import OutOfTime, Unproved, limited
from aetcheck.formulas.syntax import Node
from aetcheck.symbolic import worker


def guesses(integrands: Sequence[Expr], seconds: float) -> list[Node] | None:
    """An unchecked antiderivative of each; None if one is not found in time, or is no formula of ours."""
    if not integrands:
        return []
    with suppress(OutOfTime, Unproved), limited(seconds):
        return list(pickle.loads(worker.run("engine", "antiderivatives", list(map(tree, integrands)))))
    return None
