"""Reductions of one sign question to others. Each returns the sign, 1 or -1, or raises `Unproved`.

A tactic may assume that f is analytic on its region, and must leave the same true of each question that it asks.
`name` is a parameter; `value` and `exponent` are exact expressions.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from aetcheck.checker.algebra.calculus import at, derivative, replace
from aetcheck.checker.algebra.expr import ONE, ZERO, Expr, T, add, log, mul, num, symbol
from aetcheck.checker.algebra.functions import call
from aetcheck.checker.algebra.normal import factor
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures import constants
from aetcheck.checker.signs.oracle import Oracle
from aetcheck.checker.signs.polynomials import sign_by_roots
from aetcheck.checker.signs.region import Range, Region, closed_ends, inner, make_range, open_ends

SHARE = "share of t"
"""The parameter that `swap` brings in. No user can give a parameter this name."""
_TWO = num(2)


@dataclass(frozen=True)
class Goal:
    oracle: Oracle
    f: Expr
    region: Region
    strict: bool

    def ask(self, f: Expr, region: Region, strict: bool | None = None) -> int:
        strict = self.strict if strict is None else strict
        found = self.oracle.sign(f, region, strict)
        if found == 0 and strict:
            raise Unproved("the expression vanishes")
        return found

    def at_parameter(self, name: str, value: Expr) -> int:
        return self.ask(replace(self.f, {symbol(name): value}), self.region.fixed(name, value))

    def at_end(self, entry: Range, end: Expr) -> int:
        """At an open end f must still be analytic, and it may vanish: a strict sign has to come from elsewhere."""
        name, lo, hi = entry
        if end in closed_ends(entry):
            return self.at_parameter(name, end)
        left_out = [is_open and x is not end for x, is_open in zip((lo, hi), open_ends(entry), strict=True)]
        self.oracle.require_analytic(self.f, self.region.with_range(make_range(name, lo, hi, left_out)))
        return self.ask(replace(self.f, {symbol(name): end}), self.region.fixed(name, end), strict=False)

    def free_range(self, name: str) -> Range:
        if name in self.region.end_symbols:
            raise Unproved("the range of t depends on the parameter")
        return self.region.range_of(name)

    def constant(self, value: Expr) -> Expr:
        """`value`, once it is known to be a well-defined function of the parameters alone."""
        if not value.symbols <= {name for name, _, _ in self.region.ranges}:
            raise Unproved("a tactic's argument holds an unknown symbol")
        self.oracle.require_analytic(value, self.region.parameters)
        return value


def _agreed(*signs: int) -> int:
    found = set(signs) - {0}
    if len(found) > 1:
        raise Unproved("the sign changes")
    return found.pop() if found else 1


def roots(goal: Goal) -> int:
    """A polynomial with no root in the range."""
    return sign_by_roots(goal.f, goal.region)


def cut(goal: Goal, value: Expr) -> int:
    """Both sides of a point of the range of t, and the point."""
    region = goal.region
    goal.oracle.require(goal.constant(value) - region.low, region.parameters, strict=True)
    if region.high is not None:
        goal.oracle.require(region.high - value, region.parameters, strict=True)
    sides = (Region(region.low, value, region.ranges), Region(value, region.high, region.ranges))
    return _agreed(goal.ask(at(goal.f, value), region), *(goal.ask(goal.f, side) for side in sides))


def unbound(goal: Goal, name: str) -> int:
    """A larger range of a parameter, with no upper end."""
    entry = goal.region.range_of(name)
    larger = goal.region.with_range(make_range(name, entry[1], None, open_ends(entry)))
    for end in (larger.low, larger.high or ONE):
        goal.oracle.require_analytic(end, larger.parameters)
    goal.oracle.require(larger.low, larger.parameters)
    if larger.high is not None:
        goal.oracle.require(larger.high - larger.low, larger.parameters, strict=True)
    goal.oracle.require_analytic(goal.f, larger)
    return goal.ask(goal.f, larger)


def affine(goal: Goal, name: str) -> int:
    """f is affine in a parameter, so the ends of its range decide; at infinity the slope does."""
    _, lo, hi = entry = goal.free_range(name)
    slope = derivative(goal.f, name)
    if not constants.is_zero(derivative(slope, name)):
        raise Unproved("not affine")
    far = goal.ask(slope, goal.region, strict=False) if hi is None else goal.at_end(entry, hi)
    between = goal.at_parameter(name, inner(entry)) if goal.strict and any(open_ends(entry)) else 0
    return _agreed(goal.at_end(entry, lo), between, far)


def monotone(goal: Goal, name: str, value: Expr) -> int:
    """f moves away from zero as the parameter leaves the end `value` of its range."""
    _, lo, hi = entry = goal.free_range(name)
    if value is not lo and value is not hi:
        raise Unproved("not an end of the range")
    start = goal.at_end(entry, value)
    trend = goal.ask(derivative(goal.f, name), goal.region, strict=goal.strict and value not in closed_ends(entry))
    return _agreed(start, trend if value is lo else -trend)


def slope(goal: Goal, value: Expr, exponent: Expr = ZERO) -> int:
    """f/t^exponent moves away from zero as t leaves the end `value` of its range."""
    region, f = goal.region, goal.f / T ** goal.constant(exponent)
    if value is not region.low and value is not region.high:
        raise Unproved("not an end of the range")
    goal.oracle.require_analytic(goal.f, region, value)
    start = at(goal.f, value)
    touches = constants.is_zero(start)
    first = 0 if touches else goal.ask(start, region)
    trend = goal.ask(derivative(f), region, strict=goal.strict and touches)
    return _agreed(first, trend if value is region.low else -trend)


def split(goal: Goal, terms: list[Expr]) -> int:
    """f is a sum of terms of one sign. A strict sign comes from the first."""
    for term in terms:
        if not term.symbols <= goal.f.symbols:
            raise Unproved("a tactic's argument holds an unknown symbol")
        goal.oracle.require_analytic(term, goal.region)
    if not terms or not constants.is_zero(add(terms) - goal.f):
        raise Unproved("the terms do not add up")
    return _agreed(goal.ask(terms[0], goal.region), *(goal.ask(term, goal.region, strict=False) for term in terms[1:]))


def chord(goal: Goal) -> int:
    """f has one sign at both ends of a bounded range, and bends away from zero between them."""
    region = goal.region
    if region.high is None:
        raise Unproved("the range has no upper end")
    for end in (region.low, region.high):
        goal.oracle.require_analytic(goal.f, region, end)
    ends = goal.ask(at(goal.f, region.low), region), goal.ask(at(goal.f, region.high), region, strict=False)
    return _agreed(*ends, -goal.ask(derivative(derivative(goal.f)), region, strict=False))


def widen(goal: Goal, value: Expr) -> int:
    """A larger range of t, whose lower end is `value`."""
    region = goal.region
    wider = Region(goal.constant(value), region.high, region.ranges)
    goal.oracle.require(value, region.parameters)
    goal.oracle.require(region.low - value, region.parameters)
    goal.oracle.require_analytic(goal.f, wider)
    return goal.ask(goal.f, wider)


def lengthen(goal: Goal, value: Expr | None = None) -> int:
    """A larger range of t, whose upper end is `value`, or else infinity."""
    region = goal.region
    if region.high is None:
        raise Unproved("the range has no upper end")
    if value is not None:
        goal.oracle.require(goal.constant(value) - region.high, region.parameters)
    longer = Region(region.low, value, region.ranges)
    goal.oracle.require_analytic(goal.f, longer)
    return goal.ask(goal.f, longer)


def power(goal: Goal, value: Expr) -> int:
    """The new variable t^value, for a positive exponent."""
    region = goal.region
    goal.oracle.require(goal.constant(value), region.parameters, strict=True)
    low = ZERO if region.low is ZERO else region.low**value
    mapped = Region(low, None if region.high is None else region.high**value, region.ranges)
    goal.oracle.require_analytic(low, region.parameters)
    return goal.ask(at(goal.f, T ** (1 / value)), mapped)


def rescale(goal: Goal) -> int:
    """A new variable in which the range of t is (0, 1), (1, 2) or (1, infinity)."""
    low, high, ranges = goal.region.low, goal.region.high, goal.region.ranges
    if high is None:
        goal.oracle.require(low, goal.region.parameters, strict=True)
        return goal.ask(at(goal.f, low * T), Region(ONE, None, ranges))
    if low is ZERO:
        return goal.ask(at(goal.f, high * T), Region(ZERO, ONE, ranges))
    return goal.ask(at(goal.f, low + (high - low) * (T - 1)), Region(ONE, 2 * ONE, ranges))


def swap(goal: Goal, name: str) -> int:
    """A parameter becomes the variable, and the position of t in its bounded range becomes a parameter."""
    f, region = goal.f, goal.region
    _, lo, hi = own = region.range_of(name)
    ranges = tuple(entry for entry in region.ranges if entry[0] != name)
    if "t" in f.symbols:
        if region.high is None or any(entry[0] == SHARE for entry in region.ranges):
            raise Unproved("the range of t is unbounded")
        goal.oracle.require(region.low, region.parameters, strict=True)
        f, ranges = at(f, region.high - symbol(SHARE) * (region.high - region.low)), (*ranges, (SHARE, ZERO, ONE))
    shift = ZERO if constants.sign(lo) > 0 or (lo is ZERO and open_ends(own)[0]) else 1 - lo
    f = replace(f, {symbol(name): T - shift})
    swapped = Region(lo + shift, None if hi is None else hi + shift, ranges)
    goal.oracle.require_analytic(f, swapped)
    ends = [goal.at_parameter(name, end) for end in closed_ends(own)]
    if "t" not in goal.f.symbols:
        return _agreed(*ends, goal.ask(f, swapped))
    # Multiplied out, the substituted form would lose its enclosures to cancellation.
    return _agreed(*ends, goal.oracle.factor_sign(f, swapped, goal.strict))


def squares(goal: Goal, value: Expr, exponent: Expr = _TWO) -> int:
    """f is the sum of `value` and a rest of the opposite sign, so the larger square, or higher power, decides."""
    region, rest = goal.region, goal.f - value
    if not (exponent.is_integer and exponent.positive):
        raise Unproved("not a natural number")
    if not value.symbols <= goal.f.symbols:
        raise Unproved("a tactic's argument holds an unknown symbol")
    goal.oracle.require_analytic(value, region)
    sign = goal.ask(value, region, strict=False)
    if sign * goal.ask(rest, region, strict=False) != -1:
        raise Unproved("the two parts do not have opposite signs")
    return _agreed(sign * goal.ask((sign * value) ** exponent - (-sign * rest) ** exponent, region))


def divide(goal: Goal, name: str, value: Expr) -> int:
    """Both sides of a value inside the range of a parameter."""
    _, lo, hi = entry = goal.region.range_of(name)
    if goal.constant(value).symbols or constants.sign(value - lo) <= 0 or (hi and constants.sign(hi - value) <= 0):
        raise Unproved("not inside the range")
    without_lo, without_hi = open_ends(entry)
    parts = make_range(name, lo, value, (without_lo, False)), make_range(name, value, hi, (False, without_hi))
    return _agreed(*(goal.ask(goal.f, goal.region.with_range(part)) for part in parts))


def close(goal: Goal, name: str) -> int:
    """A larger range of a parameter, with its open ends."""
    _, lo, hi = goal.free_range(name)
    larger = goal.region.with_range((name, lo, hi))
    goal.oracle.require_analytic(goal.f, larger)
    return goal.ask(goal.f, larger)


def invert(goal: Goal, name: str) -> int:
    """A parameter with no upper end gives way to a reciprocal, which has the same name and a bounded range."""
    entry = goal.free_range(name)
    if entry[2] is not None:
        raise Unproved("the range has an upper end")
    f, bounded = inverted(goal.f, entry)
    goal.oracle.require_analytic(f, region := goal.region.with_range(bounded))
    return goal.ask(f, region)


def inverted(f: Expr, entry: Range) -> tuple[Expr, Range]:
    """f in s = 1/(parameter + shift), and the range of s. Since s > 0, its powers can leave roots and logarithms."""
    s, lo = symbol(entry[0]), entry[1]
    shift = ZERO if constants.sign(lo) > 0 else 1 - lo

    def order(e: Expr) -> tuple[int, Expr]:
        n = dict(factor(new(e)).factors).get(s, 0)
        return n, factor(new(e) / s**n).expr()

    @cache
    def new(e: Expr) -> Expr:
        if e is s or entry[0] not in e.symbols:
            return 1 / s - shift if e is s else e
        if e.op == "add":
            return add(map(new, e.args))
        if e.op == "mul":
            return mul([num(e.value), *(raised(base, new(exponent)) for base, exponent in e.powers)])
        if e.op == "log":
            n, rest = order(e.args[0])
            return n * log(s) + log(rest)
        return call(e.op, new(e.args[0]))

    def raised(base: Expr, exponent: Expr) -> Expr:
        n, rest = order(base) if entry[0] in base.symbols and not exponent.is_integer else (0, new(base))
        return s ** (n * exponent) * rest**exponent

    return new(f), make_range(entry[0], ZERO, 1 / (lo + shift), (True, open_ends(entry)[0]))


TACTICS: dict[str, Callable[..., int]] = {
    tactic.__name__: tactic
    for tactic in (
        *(roots, cut, slope, chord, widen, lengthen, power, rescale, squares, split),
        *(affine, monotone, unbound, close, divide, invert, swap),
    )
}
