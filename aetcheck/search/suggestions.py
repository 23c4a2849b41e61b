"""The tactics that are worth trying on a statement with parameters, the most promising first."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from flint import fmpq

from aetcheck.checker.algebra.calculus import replace, walk
from aetcheck.checker.algebra.expr import ONE, ZERO, Expr, T, add, bare, num, symbol
from aetcheck.checker.algebra.normal import factor
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.balls import ball, exact
from aetcheck.checker.signs.region import Region, open_ends
from aetcheck.checker.signs.tactics import SHARE, Goal
from aetcheck.search.fractions import simplest
from aetcheck.search.sampling import balls, inside, is_wide, members


def preparations(goal: Goal) -> Iterator[tuple[str, dict[str, Any]]]:
    """Tactics that only remove a degenerate end of a parameter's range, and so do not count towards the depth."""
    f = goal.f
    for entry in goal.region.ranges if "t" in f.symbols else ():
        name, lo, hi = entry
        if name in goal.region.end_symbols:
            continue
        if hi is None and _has_limit(f, name):
            yield "invert", {"name": name}
        for end, is_open in zip((lo, hi), open_ends(entry), strict=True):
            with suppress(Unproved):
                if is_open and end is not None and constants.is_zero(replace(f, {symbol(name): end})):
                    yield "monotone", {"name": name, "value": end}


def _has_limit(f: Expr, name: str) -> bool:
    """Whether a parameter stands inside a function of t, and there only in formulas that stay finite as it grows."""
    insides = [e.args[0] for e in walk(f) if e.args and e.op not in ("add", "mul")]
    insides += [x for e in walk(f) for b, a in e.powers if not a.is_integer for x in (b, a)]
    insides = [x for x in insides if name in x.symbols]
    try:
        for x in insides:
            replace(factor(replace(x, {symbol(name): 1 / symbol(name)})).expr(), {symbol(name): ZERO})
    except Unproved:
        return False
    return bool(insides)


def suggestions(goal: Goal, bounded: bool) -> Iterator[tuple[str, dict[str, Any]]]:
    f, region = goal.f, goal.region
    free = [entry for entry in region.ranges if entry[0] not in region.end_symbols]
    for name, lo, hi in region.ranges:
        if hi is not None and is_wide(lo, hi):
            yield "unbound", {"name": name}
    for entry in free:
        yield "affine", {"name": entry[0]}
        if goal.strict and any(open_ends(entry)):
            yield "close", {"name": entry[0]}
    if "t" in f.symbols:
        if not bounded and region.low.symbols and region.high is ONE:  # the range shrinks to a point
            yield "chord", {}
        for k in exponents(f):
            yield "power", {"value": k}
        yield from _larger_ranges(region)
        if bounded and region.end_symbols:
            yield "rescale", {}
    for name, lo, hi in free:
        for end in (lo, hi):
            if end is not None:
                yield "monotone", {"name": name, "value": end}
    if "t" in f.symbols:
        for end in (region.high, region.low):
            if end is not None and end is not ZERO:
                yield "slope", {"value": end}
                if end is ONE and exponents(f):
                    yield "slope", {"value": end, "exponent": _middle_degree(f, region)}
    for name, _, hi in sorted(region.ranges, key=lambda entry: entry[2] is not None):
        if name != SHARE and (hi is None or "t" not in f.symbols):
            yield "swap", {"name": name}
    for name, _, hi in free:
        if hi is None and "t" in f.symbols:
            yield "invert", {"name": name}


def _larger_ranges(region: Region) -> Iterator[tuple[str, dict[str, Any]]]:
    """Constant ends in place of those that move with a parameter."""
    span = region.box()["t"]
    if region.low.symbols:
        lowest = fixed_low(region)
        for end in dict.fromkeys([ONE if lowest.value >= 1 else ZERO, lowest]):
            yield "widen", {"value": end}
    if region.high is not None and region.high.symbols:
        if span.hi.is_finite():
            yield "lengthen", {"value": num(simplest(exact(span.hi), exact(span.hi) * fmpq(101, 100)))}
        else:
            yield "lengthen", {}


def fixed_low(region: Region) -> Expr:
    """A short fraction that seems to lie below the range of t for all members."""
    lowest = min(inside(region, balls(member))[0] for member in members(region.ranges))
    return (
        ONE
        if lowest >= 1 and region.box()["t"].lo >= 1
        else num(simplest(lowest * fmpq(98, 100), lowest * fmpq(995, 1000)))
    )


def exponents(f: Expr) -> list[Expr]:
    """The parameters that stand in an exponent of t."""
    found = [a for e in walk(f) for base, a in e.powers if base is T and a.symbols]
    return [k for k in dict.fromkeys(bare(term) for a in found for term in a.terms) if k.op == "sym"]


def _middle_degree(f: Expr, region: Region) -> Expr:
    """Halfway between the lowest and the highest power of t in `f`. Dividing by it shows a symmetry in t and 1/t."""
    member = balls(list(members(region.ranges))[-1])

    def degree(e: Expr, side: int) -> Expr:
        if e.op == "add":
            return max((degree(term, side) for term in e.args), key=lambda a: side * ball(a, member).mid())
        return add(
            [a if base is T else a * degree(base, side) for base, a in e.powers if base is T or base.op == "add"]
        )

    return (degree(f, -1) + degree(f, 1)) / 2
