"""Why a polynomial is positive on a range, in a way that a reader can check by hand."""

from contextlib import suppress
from math import factorial

from flint import arb

from aetcheck.checker.algebra.calculus import at, derivative
from aetcheck.checker.algebra.expr import ONE, ZERO, Expr, T, num
from aetcheck.checker.algebra.render import tree
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.balls import ball, exact
from aetcheck.checker.signs.polynomials import inner_point, roots_inside
from aetcheck.checker.signs.region import Region
from aetcheck.formulas.syntax import Binary, Node
from aetcheck.formulas.tree import chain
from aetcheck.reports.document import Math, Text
from aetcheck.reports.proof.notation import Notation, bound, digits_apart, first_digits, is_short
from aetcheck.reports.proof.sentences import listed, say

_MOST_DEGREE = 5


def _shifted(f: Expr, end: Expr, side: int) -> Node | None:
    """`f` in powers of the distance from an end of its range, if no coefficient is negative."""
    terms: list[Node] = []
    for n in range(_MOST_DEGREE + 1):
        c, power = at(f, end) * side**n / factorial(n), tree((side * (T - end)) ** n)
        if c.op != "num" or c.value < 0:
            return None
        if c is not ZERO:
            terms.append(tree(c) if n == 0 else power if c is ONE and n > 1 else Binary("*", tree(c), power))
        f = derivative(f)
    return chain(terms[0], [("+", term) for term in terms[1:]]) if f is ZERO else None


def positive(show: Notation, name: Math, f: Expr, region: Region) -> Text | None:
    """By an identity where there is a simple one, and otherwise by its roots. None if `f` is no such polynomial."""
    with suppress(Unproved):
        if not roots_inside(f, region):
            return _reason(show, name, f, region)
    return None


def _place(root: arb, digits: int) -> Text:
    low, high = exact(root.lower()), exact(root.upper())
    return first_digits(low, high, digits) or ("about ", bound(high, -1, digits))


def _reason(show: Notation, name: Math, f: Expr, region: Region) -> Text:
    for end, side in ((region.low, 1), (region.high, -1)):
        is_simple = end is not None and end.op == "num" and end is not ZERO and is_short(end, 3)
        if end and is_simple and (shifted := _shifted(f, end, side)):
            return say("Here ${} = {} > 0$.", name, show(shifted))
    ends = [end for end in (region.low, region.high) if end is not None and end is not ZERO]
    roots = roots_inside(f, Region())
    at_ends = {i: end for i, root in enumerate(roots) for end in ends if root.overlaps(ball(end))}
    others = [num(exact(root.mid())) for i, root in enumerate(roots) if i not in at_ends]
    digits = digits_apart([*ends, *others])
    places = [show.exactly(at_ends[i]) if i in at_ends else _place(root, digits) for i, root in enumerate(roots)]
    point = next((x for x in (ONE, *ends) if x in ends and is_short(x, 3) and constants.sign(at(f, x))), None)
    point = point or inner_point(region)
    value = say("It is ${}$ at $t = {}$", show.number(at(f, point)), show.exactly(point))
    if not roots:
        return say("The factor ${}$ has no positive root. {}, so it is positive.", name, value)
    count = "one positive root, {}, which is not" if len(roots) == 1 else "the positive roots {}, none of them"
    close = [end for end in ends if not end.is_integer and any(abs(ball(end - x)) < 0.02 for x in others)]
    unclear = [show.number(end, digits) for end in close]
    span = (show.span(region.low, region.high), say(" (note that {})", listed(unclear)) if unclear else "")
    return say(
        "The factor ${}$ has " + count + " in {}. {}, so it is positive there.", name, listed(places), span, value
    )
