"""`aetcheck.derive`: the derivation as SymPy expressions."""

import os
import pickle
from collections.abc import Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from inspect import signature
from typing import Any

from aetcheck.api.arguments.formulas import Formula
from aetcheck.api.check import TIMEOUT, check, request, require_settings
from aetcheck.api.recover import recover_phi
from aetcheck.checker.algebra.render import tree
from aetcheck.checker.budget import OutOfTime, Unproved, limited, remaining
from aetcheck.checker.function.source import Question
from aetcheck.errors import InputError
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_text
from aetcheck.formulas.syntax import Node
from aetcheck.symbolic import worker
from aetcheck.symbolic.derivation import Derivation

_RECOVERY = 3.0


def derive(
    function: Formula | os.PathLike[str] = None,
    *,
    p: Formula = None,
    kernel: Formula = None,
    values: Mapping[Any, Formula] | None = None,
    ranges: Mapping[Any, Any] | None = None,
    timeout: float = TIMEOUT,
    **others: Any,
) -> Derivation:
    """phi, p, h, q and g as SymPy expressions, with the one-sided derivatives of phi at its breakpoints.

    The arguments are those of `check`; the `others` among them have no effect. Nothing is proved here, and the function
    need not be in any class. Raises `InputError` for bad input, and if SymPy fails or `timeout` seconds pass.

    >>> derive("t - sqrt(t)").g
    2*t**2/((t + 1)*(2*t - 1))
    """
    require_settings("rate", timeout)
    signature(check).bind(**others)
    asked = request(function, max(timeout, 2.0), p=p, kernel=kernel, values=values, ranges=ranges)
    symbols = [symbol for given in (function, p, kernel) for symbol in getattr(given, "free_symbols", ())]
    return derived(asked.question, timeout, symbols)


def derived(question: Question, timeout: float = TIMEOUT, symbols: Sequence[Any] = ()) -> Derivation:
    source, ranges = question.source, {name: (tree(lo), hi and tree(hi)) for name, lo, hi in question.ranges}
    worker.warm_up()
    import_module("sympy")  # here as well as there, at the same time
    try:
        with limited(timeout):
            job = (source.kind, source.tree, ranges, _closed_form(question), symbols)
            answer = worker.run("engine", "derivation", *job)
    except OutOfTime:
        raise InputError(f"SymPy did not finish the derivation within {timeout:g} seconds") from None
    except Unproved as error:
        raise InputError(f"SymPy could not derive this function: {error}") from None
    found: Derivation = pickle.loads(answer)
    return found


def _closed_form(question: Question) -> Node | None:
    """phi, for a single p or kernel."""
    given: dict[str, Any] = {question.source.kind: to_text(question.source.tree)}
    with suppress(InputError), limited(seconds := min(_RECOVERY, remaining() / 2)):
        if "phi" not in given and not question.ranges and (formula := recover_phi(**given, timeout=seconds).formula):
            return parse(formula)
    return None
