"""Which members of a rejected or undecided family qualify, and where exactly (P1) stops holding."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from aetcheck.checker import ranges
from aetcheck.checker.algebra.calculus import derivative, replace
from aetcheck.checker.algebra.expr import ZERO, Expr, num, symbol
from aetcheck.checker.algebra.normal import factor, simplified
from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import OutOfTime, Unproved, limited
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.balls import PRECISION, precision
from aetcheck.checker.function.display import tidy, tidy_constant
from aetcheck.checker.function.numbers import read, rounded
from aetcheck.checker.function.pieces import Pieces
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.function.source import Question
from aetcheck.checker.ledger import Ledger
from aetcheck.checker.results import (
    Box,
    Conclusion,
    Span,
)
from aetcheck.checker.signs.germs import JUST_LEFT
from aetcheck.checker.signs.oracle import Oracle
from aetcheck.formulas.decimals import decimal
from aetcheck.search.prover import Prover

_DIGITS = 5


@dataclass(frozen=True)
class Edge:
    """q(1-) is the formula `limit`. It is below 1, so (P1) fails, for all members with `name` `relation` `value`."""

    name: str
    relation: str
    value: str
    limit: str


def merged(boxes: Iterable[Box]) -> list[Box]:
    """The same members in as few boxes as joining neighbours gives, in rising order."""
    with precision(PRECISION):
        return [ranges.as_box(box) for box in ranges.merged(map(ranges.as_ranges, boxes))]


def _at_most(a: str, b: str) -> bool:
    return b == "oo" or (a != "oo" and constants.sign(read(b) - read(a)) >= 0)


def shortened(box: Box, whole: Box, digits: int = _DIGITS) -> Box:
    """A box inside `box`, with short decimals for the long ends that the search made."""
    short = {}
    with precision(PRECISION):
        for name, span in box.items():
            given = (whole[name].lo, whole[name].hi) if name in whole else ()
            lo, hi = (end if end in given else _inwards(end, way, digits) for end, way in ((span.lo, 1), (span.hi, -1)))
            short[name] = span if _at_most(hi, lo) else Span(lo, hi, span.open)
    return short


def _inwards(end: str, direction: int, digits: int) -> str:
    if len(end) <= digits + 1 or not end.lstrip("-").replace("/", "").isdigit():
        return end
    exact, near = read(end), decimal(rounded(read(end), 0), 0, digits)
    return near if num(Fraction(near)) is exact else decimal(rounded(exact, direction), direction, digits)


def qualifying(document: Conclusion) -> list[Box]:
    boxes = merged(cell.ranges for cell in document.cells if cell.verdict == "certified")
    return [shortened(box, document.ranges) for box in boxes]


def edge(question: Question, seconds: float) -> Edge | None:
    """The exact threshold of (P1) at t = 1, if q(1-) - 1 is a linear factor times something of one sign.

    The search for a family leaves a narrow gap around a threshold; this closes it from the failing side.
    """
    with suppress(Unproved, Undefined, OutOfTime, RecursionError), precision(PRECISION), limited(seconds):
        prover = Prover()
        return _edge(question, prover) and _edge(question, Ledger(prover.lemmas()))
    return None


def _edge(question: Question, oracle: Oracle) -> Edge | None:
    context = Pieces(question, oracle)
    derivation = context.derivation
    limit = derivation.local.limit(derivation.near(JUST_LEFT).q, JUST_LEFT).value
    if limit is None:
        return None
    for part, _ in factor(context.constant(limit) - 1).factors:
        for name in part.symbols if len(part.symbols) == 1 else ():
            if not (slope := derivative(part, name)).symbols and constants.sign(slope):
                root = -replace(part, {symbol(name): ZERO}) / slope
                if _cuts(question, name, root):
                    rest = context.constant(factor((limit - 1) / (symbol(name) - root)).expr())
                    relation = {1: "<", -1: ">"}.get(derivation.sign(rest))
                    formula = text(tidy(simplified(limit)))
                    return Edge(name, relation, text(tidy_constant(root)), formula) if relation else None
    return None


def _cuts(question: Question, name: str, root: Expr) -> bool:
    lo, hi = next((lo, hi) for key, lo, hi in question.ranges if key == name)
    return constants.sign(root - lo) >= 0 and (hi is None or constants.sign(hi - root) >= 0)
