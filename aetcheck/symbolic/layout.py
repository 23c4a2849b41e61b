"""A formula as smooth SymPy expressions between its breakpoints. It runs in the worker."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

import mpmath
import sympy

from aetcheck.formulas.syntax import Node
from aetcheck.symbolic.to_sympy import Branch, Expression, NoValue, Point

MAX_SWITCHES = 60
_GRID = [mpmath.mpf(2) ** (i / 64 + 0.003) for i in range(-1920, 1920)]


@dataclass(frozen=True)
class Part:
    """`f` holds from the end of the part before up to `end`, and at `end` if `closed`. It is nan in a gap."""

    f: Expression
    end: Expression
    closed: bool = True


def parts(tree: Node, x: Expression, names: Mapping[str, Expression], member: Point) -> list[Part]:
    """The parts on (0, oo) in the variable `x`, in the order that they have for one `member` of a family."""
    seen: dict[Expression, list[Expression]] = {}
    asked: list[Expression] = []

    def branch(*points: Expression) -> Expression:
        for point in points:
            chosen = Branch({**names, "t": x}, {**member, x: point.xreplace(member)})
            try:
                with suppress(NoValue):
                    return chosen.value(tree)
            finally:
                asked.extend(chosen.switches)
        return sympy.nan

    while True:
        zeros = {sympy.N(zero.xreplace(member), 22): zero for found in seen.values() for zero in found}
        if len(zeros) > MAX_SWITCHES:
            raise ValueError(f"the formula may change at more than {MAX_SWITCHES} points")
        ends = [sympy.S.Zero, *(zeros[value] for value in sorted(zeros)), sympy.oo]
        cut = [Part(branch(*_between(a, b)), b) for a, b in pairwise(ends)]
        if not (new := [e for e in dict.fromkeys(asked) if e not in seen]):
            break
        seen |= {e: list(_zeros(e, x, member)) for e in new}
    kept = [(a, b) for a, b in pairwise(cut) if a.f != b.f]
    return [replace(a, closed=not _belongs_right(a, b, branch(a.end), x, member)) for a, b in kept] + cut[-1:]


def _between(a: Expression, b: Expression) -> list[Expression]:
    """Several, as a formula may have a value on only some of the interval."""
    shares = [sympy.Rational(n, 1021) for n in (487, 1020, 1)]
    return [a + (share / (1 - share) if b == sympy.oo else share * (b - a)) for share in shares]


def _belongs_right(left: Part, right: Part, chosen: Expression, x: Expression, member: Point) -> bool:
    jump = (left.f - right.f).subs(x, left.end).xreplace(member).evalf(30, chop=1e-20)
    return bool(chosen != left.f and not jump.is_zero)


def _zeros(e: Expression, x: Expression, member: Point) -> Iterator[Expression]:
    """The positive points at which `e` may change its sign: in closed form, or else to 30 digits."""
    exact, one = [], e.xreplace(member)
    for side in (side for side in sympy.fraction(sympy.together(e)) if side.has(x)):
        with suppress(NotImplementedError):
            if side.is_polynomial(x) and sympy.Poly(side, x).domain in (sympy.ZZ, sympy.QQ):
                exact += [z.evalf(30) if z.has(sympy.CRootOf) else z for z in sympy.real_roots(side, x)]
            elif not any(f.has(x) for f in side.atoms(sympy.sin, sympy.cos, sympy.tan)):
                exact += sympy.solve(side, x, simplify=False, cubics=False, quartics=False)
    values = {zero: value for zero in exact if (value := sympy.N(zero.xreplace(member), 30)).is_positive}
    yield from values
    for zero in () if not e.has(x) or (e.is_rational_function(x) and values) else _sign_changes(one):
        if not any(abs(zero / value - 1) < 1e-12 for value in values.values()):
            if e != one:
                raise ValueError("a breakpoint depends on a parameter and has no closed form")
            guesses = (sympy.Rational((zero / unit).n(30)).limit_denominator(1000) * unit for unit in (1, sympy.pi))
            yield next((z for z in guesses if abs(z / zero - 1).n() < 1e-20 and e.subs(x, z) == 0), zero)


def _sign_changes(e: Expression) -> Iterator[Expression]:
    """Between 2^-30 and 2^30."""

    def sign(point: mpmath.mpf) -> int:
        with suppress(ArithmeticError, TypeError, ValueError):
            value = _value(e, point)
            return int(value > 0) - int(value < 0)
        return 0

    signs = [(point, sign(point)) for point in _GRID]
    changes = [(a, b, left) for (a, left), (b, right) in pairwise(signs) if left * right < 0]
    if len(changes) > MAX_SWITCHES:
        raise ValueError(f"the formula may change at more than {MAX_SWITCHES} points")
    for a, b, left in changes:
        with mpmath.workdps(40):
            for _ in range(120):
                a, b = ((a + b) / 2, b) if sign((a + b) / 2) == left else (a, (a + b) / 2)
        yield sympy.Float(a, 30)


def _value(e: Expression, point: mpmath.mpf) -> mpmath.mpf:
    """Far quicker than `evalf`, and unlike `lambdify` it runs no generated code."""
    if not e.args:
        return point if e.is_Symbol else mpmath.mpf(e.p) / e.q if e.is_Rational else mpmath.mpf(e.evalf(40))
    values = [_value(argument, point) for argument in e.args]
    if e.is_Add or e.is_Mul:
        return mpmath.fsum(values) if e.is_Add else mpmath.fprod(values)
    if max(map(abs, values)) > 1e100:
        raise OverflowError
    return mpmath.power(*values) if e.is_Pow else getattr(mpmath, type(e).__name__)(*values)
