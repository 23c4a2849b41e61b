"""The Python twin of `aetcheck check`."""

import os
import time
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from aetcheck.api.advice import advice
from aetcheck.api.arguments.formulas import Formula
from aetcheck.api.arguments.question import Request, make_request
from aetcheck.api.confirmation import confirmed
from aetcheck.api.result import CheckResult, assemble, restated
from aetcheck.checker.budget import OutOfTime, Unproved, limited
from aetcheck.checker.enclosures.balls import PRECISION, precision
from aetcheck.checker.findings import Guarantee
from aetcheck.checker.function.source import Question
from aetcheck.errors import InputError
from aetcheck.numeric.crosscheck.scan import cross_check
from aetcheck.search.decide import Progress, decide
from aetcheck.search.parameters.choice import GOALS
from aetcheck.symbolic.restate import sympy_forms
from aetcheck.symbolic.worker import warm_up

TIMEOUT = 60.0
_SYMPY_SHARE, _SYMPY_SECONDS = 1 / 15, (4.0, 10.0)  # The least and the most, as far as the timeout allows.


def check(
    function: Formula | os.PathLike[str] = None,
    *,
    p: Formula = None,
    kernel: Formula = None,
    xi: Formula = None,
    n: int | str | None = None,
    c: Formula = None,
    r: Formula = None,
    beta: Formula = None,
    tau: Formula = None,
    a: Formula = None,
    D: Formula = None,
    function_class: str | None = None,
    goal: str = "rate",
    values: Mapping[Any, Formula] | None = None,
    ranges: Mapping[Any, Any] | list[str] | str | None = None,
    confirm: bool = True,
    symbolic: bool = True,
    advise: bool = True,
    timeout: float = TIMEOUT,
    progress: Progress | None = None,
) -> CheckResult:
    """Prove or refute that a function is in a class: by default the thesis's, which has the O(sqrt(n) L) bound.

    Give one of `function` (phi, a catalog name or a TOML file), `p` and `kernel`, as text or as a SymPy expression.
    `function_class` names another class, in place of the one that a file may name. `xi`, `c`, `r`, `beta`, `tau`, `a`
    and `D` are claims, which are decided as given; the missing ones are searched, for the `goal` "rate" or
    "practical". `n` limits the verdict to problems of at most that size. `values` fixes parameters; `ranges`, such as
    {"k": "1..oo"} or {"q": "q>1"}, asks about every member of a family, and `progress` is then called with the part
    that is done. `confirm` runs a certified function on small problems. `symbolic` has SymPy derive p too, and
    prints its form. `advise` adds to a rejection for (P1) or (P4) what the extended class says, and which multiples
    could qualify. What is not decided within `timeout` seconds stays undecided.

    Raises `InputError` for bad input, and `CrossCheckError` if the mpmath scan or SymPy contradicts the checker.

    >>> check("t - sqrt(t)", confirm=False).r_sharp.exact
    '8/9'
    """
    require_settings(goal, timeout)
    end = time.monotonic() + timeout
    claims = {"xi": xi, "c": c, "r": r, "beta": beta, "tau": tau, "a": a, "D": D}
    settings = {"claims": claims, "n": n, "values": values, "ranges": ranges, "function_class": function_class}
    asked = request(function, max(timeout, 2.0), p=p, kernel=kernel, **settings)
    result = answer(asked.question, goal=goal, confirm=confirm, symbolic=symbolic, timeout=timeout, progress=progress)
    plainly = partial(answer, goal="rate", confirm=False)
    lines = advice(asked.question, result._found, end - time.monotonic(), plainly) if advise else ()
    return replace(result, _found=replace(result._found, notes=asked.notes, advice=lines))


def request(function: Any, seconds: float = TIMEOUT, **settings: Any) -> Request:
    """`make_request` with the precision and the time budget that it needs."""
    try:
        with precision(PRECISION), limited(seconds):
            return make_request(function, **settings)
    except (OutOfTime, Unproved, RecursionError) as error:
        raise InputError(f"the numbers in the input could not be worked out: {error}") from None


def require_settings(goal: str, timeout: float) -> None:
    if goal not in GOALS:
        raise InputError(f"the goal must be 'rate' or 'practical', not {goal!r}")
    if not isinstance(timeout, int | float) or not timeout > 0:
        raise InputError(f"the timeout must be a positive number of seconds, not {timeout!r}")


def answer(
    question: Question,
    *,
    goal: str,
    confirm: bool,
    timeout: float,
    symbolic: bool = False,
    progress: Progress | None = None,
    rule: tuple[Guarantee, dict[str, Any]] | None = None,
) -> CheckResult:
    """Search, replay, cross-check and confirm. With `symbolic`, p and h are put in SymPy's form."""
    end, symbolic = time.monotonic() + timeout, symbolic and question.source.kind != "p"
    if symbolic:
        warm_up()
    with precision(PRECISION):
        decision = decide(question, goal, timeout, progress, rule)
        result = assemble(question, decision.replayed, decision.open)
    with limited(max(timeout / 4, 2.0)):
        cross_check(result._found)
    if confirm and result.verdict == "certified" and result._found.terms.rate:
        result = confirmed(result, partial(check, confirm=False, symbolic=False, timeout=timeout))
    if symbolic and decision.replayed is not None:  # last, so that SymPy has had time to load
        least, most = _SYMPY_SECONDS
        with limited(min(end - time.monotonic(), max(timeout * _SYMPY_SHARE, least), most)):
            forms = sympy_forms(decision.replayed)
        with precision(PRECISION):
            result = restated(result, question, forms)
    return result
