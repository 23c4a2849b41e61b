"""The Python twin of `aetcheck check`."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from aetcheck.api.arguments.formulas import Formula
from aetcheck.api.arguments.question import Request, make_request
from aetcheck.api.result import CheckResult, assemble
from aetcheck.checker.budget import OutOfTime, Unproved, limited
from aetcheck.checker.enclosures.balls import PRECISION, precision
from aetcheck.checker.findings import Guarantee
from aetcheck.checker.function.source import Question
from aetcheck.checker.results import Run
from aetcheck.errors import InputError
from aetcheck.numeric.crosscheck.scan import cross_check
from aetcheck.search.decide import Progress, decide
from aetcheck.search.parameters.choice import GOALS

TIMEOUT = 60.0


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
    goal: str = "rate",
    values: Mapping[Any, Formula] | None = None,
    ranges: Mapping[Any, Any] | None = None,
    confirm: bool = True,
    timeout: float = TIMEOUT,
    progress: Progress | None = None,
) -> CheckResult:
    """Prove or refute that a function gives a long-step Ai-Zhang algorithm with the O(sqrt(n) L) bound.

    Give one of `function` (phi, a catalog name or a TOML file), `p` and `kernel`, as text or as a SymPy expression.
    `xi`, `c`, `r`, `beta` and `tau` are claims, which are decided as given; the missing ones are searched, for the
    `goal` "rate" or "practical". `n` limits the verdict to problems of at most that size. `values` fixes parameters;
    `ranges`, such as {"k": "1..oo"} or {"k": (1, 2)}, asks about every member of a family, and `progress` is then
    called with the part that is done. `confirm` runs a certified function on small LPs. What is not decided within
    `timeout` seconds stays undecided.

    Raises `InputError` for bad input, and `CrossCheckError` if the independent scan contradicts the proof.

    >>> check("t - sqrt(t)", confirm=False).r_sharp.exact
    '8/9'
    """
    require_settings(goal, timeout)
    claims = {"xi": xi, "c": c, "r": r, "beta": beta, "tau": tau}
    asked = request(function, max(timeout, 2.0), p=p, kernel=kernel, claims=claims, n=n, values=values, ranges=ranges)
    result = answer(asked.question, goal=goal, confirm=confirm, timeout=timeout, progress=progress)
    return replace(result, _found=replace(result._found, notes=asked.notes))


def arguments_of(result: CheckResult) -> dict[str, Any]:
    """The arguments of `check` that ask about the function of a result again, with its n and its claimed xi."""
    keyword = "function" if result.kind == "phi" else result.kind
    return {keyword: result.function, "n": result.n, "xi": result._found.claims.get("xi")}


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
    progress: Progress | None = None,
    rule: tuple[Guarantee, dict[str, Any]] | None = None,
) -> CheckResult:
    """Search, replay, cross-check and confirm."""
    with precision(PRECISION):
        decision = decide(question, goal, timeout, progress, rule)
        result = assemble(question, decision.replayed, decision.open)
    with limited(max(timeout / 4, 2.0)):
        cross_check(result._found)
    return _confirmed(question, result, timeout) if confirm and result.verdict == "certified" else result


def _confirmed(question: Question, result: CheckResult, timeout: float) -> CheckResult:
    """The result with its confirmation runs. Of a family, the member at the lower end of the ranges is run."""
    from aetsolver import confirm

    found = result._found
    member = {name: span.lo for name, span in found.ranges.items()}
    subject = result
    if member:
        stated = {name: value for name, value in (found.parameters or {}).items() if name in found.terms.claims}
        arguments: dict[str, Any] = {"function" if result.kind == "phi" else result.kind: result.function, **stated}
        subject = check(**arguments, n=question.n, values=member, confirm=False, timeout=timeout)
        if subject.verdict != "certified":
            return result
    runs = confirm(subject.transformation(), max_size=question.n)
    records = tuple(
        Run(
            run.problem,
            run.step,
            run.status,
            run.iterations,
            run.bound,
            run.note,
            run.n,
            run.violations,
            member or None,
        )
        for run in runs
    )
    return replace(result, _found=replace(found, confirmation=records), confirmation=runs)
