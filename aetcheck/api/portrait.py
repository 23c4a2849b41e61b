"""What the plots of one function need, in a form that can be sent to another process."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from aetcheck.api.arguments.formulas import Formula, as_number, constant
from aetcheck.api.check import TIMEOUT, check
from aetcheck.api.result import CheckResult
from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import OutOfTime, Unproved, limited
from aetcheck.checker.cell import Cell
from aetcheck.checker.enclosures.balls import PRECISION, precision
from aetcheck.checker.function.numbers import read, rounded
from aetcheck.checker.results import (
    Conclusion,
)
from aetcheck.errors import CrossCheckError, InputError
from aetcheck.formulas.parser import parse
from aetcheck.search.families.boxes import middle
from aetsolver.confirmation import ConfirmationRun


@dataclass(frozen=True)
class Portrait:
    """One function, or the `member` that stands for the `family`. `p` is None if it could not be derived.

    `published` is a pair (beta, tau) to mark, and `extremes` are the finite t at which g reaches c* or r*.
    """

    document: Conclusion
    p: Callable[[Any], Any] | None = None
    runs: tuple[ConfirmationRun, ...] = ()
    member: dict[str, str] = field(default_factory=dict)
    published: tuple[float, float] | None = None
    extremes: tuple[float, ...] = ()
    family: Conclusion | None = None


def approximately(formula: Formula, values: Mapping[str, str] | None = None) -> float | None:
    """The float nearest to a formula, with `values` put in; None if it is no finite number."""
    with suppress(InputError, Unproved, OutOfTime), precision(PRECISION), limited(TIMEOUT):
        if formula is not None and formula not in ("oo", "-oo"):
            nodes = {name: parse(value) for name, value in (values or {}).items()}
            return rounded(constant(as_number(formula, "a value", nodes), "a value"), 0)
    return None


def portrait(result: CheckResult, published: Mapping[str, Formula], timeout: float = TIMEOUT) -> Portrait:
    """A family is shown by the member of its witness, or else by one from inside its ranges."""
    document = result._found
    member = _member(document)
    if member:
        function: dict[str, Any] = {"function" if result.kind == "phi" else result.kind: result.function}
        function |= document.claims
        try:
            result = check(**function, n=result.n, values=member, timeout=timeout)
        except (InputError, CrossCheckError):
            return Portrait(document)
    p = None
    with suppress(InputError):
        p = result.numpy_p()
    beta, tau = (approximately(published.get(name), member) for name in ("beta", "tau"))
    pair = None if beta is None or tau is None else (beta, tau)
    family = document if member else None
    return Portrait(result._found, p, result.confirmation, member, pair, _extremes(result), family)


def _member(document: Conclusion) -> dict[str, str]:
    for entry in document.conditions.values():
        if entry.witness and entry.witness.member:
            return dict(entry.witness.member)
    with precision(PRECISION):
        return {
            name: text(read(span.lo) + 1 if span.hi == "oo" else middle(read(span.lo), read(span.hi)))
            for name, span in document.ranges.items()
        }


def _extremes(result: CheckResult) -> tuple[float, ...]:
    with suppress(InputError, Unproved), precision(PRECISION):
        attained = Cell.from_json(result.certificate()["proof"]["cells"][0]).attained
        return tuple(rounded(germ.point, 0) for name, germ in attained.items() if name != "xi" and germ.point)
    return ()
