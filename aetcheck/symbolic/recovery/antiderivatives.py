"""Guesses at antiderivatives, from SymPy. It cannot be interrupted, so it runs in a process that can be ended."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.algebra.render import text
from aetcheck.checker.function.numbers import read
from aetcheck.errors import InputError
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_text
from aetcheck.formulas.syntax import Node

_ENTRY = "from aetcheck.symbolic.recovery.antiderivatives import serve; serve()"


def guesses(integrands: Sequence[Expr], seconds: float) -> list[Node] | None:
    """An unchecked antiderivative of each; None if one is not found in time."""
    if not integrands:
        return []
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    with suppress(subprocess.SubprocessError, OSError, ValueError):
        done = subprocess.run(
            [sys.executable, "-P", "-c", _ENTRY], input=json.dumps([text(f) for f in integrands]), env=environment,
            capture_output=True, text=True, timeout=max(seconds, 0.01), check=True,
        )  # fmt: skip
        found = json.loads(done.stdout)
        return found and [parse(written) for written in found]
    return None


def serve() -> None:
    """The other process: integrands come on standard input, and the guesses, or null, go to standard output."""
    import sympy

    from aetcheck.symbolic.from_sympy import from_sympy

    t, found = sympy.Symbol("t", positive=True), []
    try:
        for written in json.load(sys.stdin):
            found.append(to_text(from_sympy(sympy.integrate(_to_sympy(read(written), t), t))))
    except InputError:  # an integral that was left as it is, or a special function
        found = []
    json.dump(found or None, sys.stdout)


def _to_sympy(e: Expr, t: Any) -> Any:
    import sympy

    if e.op in ("num", "mul"):
        powers = [_to_sympy(base, t) ** _to_sympy(exponent, t) for base, exponent in e.powers]
        return sympy.Mul(sympy.Rational(int(e.coefficient.p), int(e.coefficient.q)), *powers)
    if e.op in ("sym", "pi", "e"):
        return {"sym": t, "pi": sympy.pi, "e": sympy.E}[e.op]
    return getattr(sympy, "Add" if e.op == "add" else e.op)(*(_to_sympy(argument, t) for argument in e.args))
