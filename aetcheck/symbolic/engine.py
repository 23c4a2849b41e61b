"""The whole derivation, piece by piece. It runs in the worker.

SymPy's `limit` takes the wrong side of a `Piecewise`, so nothing here differentiates one or takes its limit.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import sympy

from aetcheck.formulas.syntax import Node
from aetcheck.symbolic.derivation import Breakpoint, Derivation
from aetcheck.symbolic.forms import T, U, forms, p_and_h, parameter
from aetcheck.symbolic.from_sympy import from_sympy
from aetcheck.symbolic.layout import Part, parts
from aetcheck.symbolic.to_sympy import Branch, Expression, Point, constant

Ends = Mapping[str, tuple[Node, Node | None]]


def derivation(kind: str, tree: Node, ranges: Ends, recovered: Node | None, own: Sequence[Expression]) -> Derivation:
    """`recovered` is a closed form of phi, for an input that is a p or a kernel. `own` are the caller's symbols."""
    names = {name: parameter(name, bool(constant(lo).is_positive)) for name, (lo, _) in ranges.items()}
    x = U if kind == "phi" else T
    member = next(_members(names, ranges))
    given, at_one = _given(tree, x, names, ranges)
    in_t, in_u = ([part.end**power for part in given] for power in ((sympy.S.Half, 1) if x == U else (1, 2)))
    closed = [part.closed or kind != "p" for part in given]  # a derived p is continuous from the left

    def whole(values: Sequence[Expression], variable: Expression) -> Expression:
        ends = in_t if variable == T else in_u
        return _piecewise(list(map(Part, values, ends, closed)), variable)

    derived = [(part.f, part.f) if part.f is sympy.nan else p_and_h(kind, part.f, at_one) for part in given]
    ps = [p if kind == "p" else _short(p) for p, _ in derived]
    hs, qs = [_short(h) for _, h in derived], [_short(p / (1 - T**2)) for p in ps]
    h, h_parts = whole(hs, U), list(map(Part, hs, in_u))
    if kind == "phi":
        phi, smooth = _piecewise(given, U), given
    elif recovered is not None:
        phi = _piecewise(smooth := parts(recovered, U, {}, {}), U)
    else:
        phi = _piecewise(smooth, U) if (smooth := _integrated(h_parts, member)) else None
    shown = {symbol: next((s for s in own if s.name == k), sympy.Symbol(k)) for k, symbol in names.items()}
    shown[U] = sympy.Symbol(next(letter for letter in "uvw" if letter not in names), positive=True)

    def renamed(e: Expression) -> Expression:
        return None if e is None else e.xreplace(shown)

    def slope(u: Expression, side: int) -> Expression:
        if not smooth:
            return None
        f = _beside(smooth, u, side, member)
        if kind == "phi":
            return _limit(f if f is sympy.nan else f.diff(U), u, side)
        there = {x: sympy.S.Zero if x.limits[0][1:] == (u, U) else x.subs(U, u) for x in f.atoms(sympy.Integral)}
        return _limit(f.xreplace(there) / _beside(h_parts, u, side, member), u, side)

    points = tuple(Breakpoint(renamed(u), renamed(slope(u, -1)), renamed(slope(u, 1))) for u in in_u[:-1])
    p, q, g = (renamed(whole(values, T)) for values in (ps, qs, [_short(T * q) for q in qs]))
    symbols = {name: shown[symbol] for name, symbol in names.items()}
    return Derivation(T, shown[U], renamed(phi), p, renamed(h), q, g, points, symbols)


def antiderivatives(integrands: Sequence[Node]) -> list[Node]:
    return [from_sympy(sympy.integrate(Branch({"t": T}, {}).value(f), T)) for f in integrands]


def _members(names: Mapping[str, Expression], ranges: Ends) -> Iterator[Point]:
    """One in the middle of the ranges, and then those near their ends."""
    shares, axes = [sympy.Rational(n, 1_000_003) for n in (417_323, 1, 1_000_002)], []
    for lo, hi in ranges.values():
        start = constant(lo)
        axes.append([start + (x / (1 - x) if hi is None else x * (constant(hi) - start)) for x in shares])
    return (dict(zip(names.values(), values, strict=True)) for values in product(*axes))


def _given(tree: Node, x: Expression, names: Mapping[str, Expression], ranges: Ends) -> tuple[list[Part], Expression]:
    """The parts of the input and its value at 1, which must be the same formulas for all members."""
    found = [
        (parts(tree, x, names, member), Branch({**names, "t": sympy.S.One}, member).value(tree) if x == U else None)
        for member in _members(names, ranges)
    ]
    if any(other != found[0] for other in found):
        raise ValueError("the members of the family differ in their pieces, or in the piece at 1; narrow the ranges")
    return found[0]


def _short(e: Expression) -> Expression:
    return e if e is sympy.nan else forms(e)[0]


def _piecewise(pieces: Sequence[Part], x: Expression) -> Expression:
    inner = ((part.f, x <= part.end if part.closed else x < part.end) for part in pieces[:-1])
    return sympy.Piecewise(*inner, (pieces[-1].f, True))


def _integrated(hs: Sequence[Part], member: Point) -> list[Part]:
    """phi = ±|u - 1|^e exp(integral of 1/h - e/(s - 1) from 1 to u), where e = 1/h'(1) on that side of 1."""
    s, one, found = sympy.Dummy("s", positive=True), sympy.S.One, list[Part]()
    spans = list(zip([sympy.S.Zero, *(part.end for part in hs)], hs, strict=False))
    for side in (-1, 1):
        near = _beside(hs, one, side, member)
        value, slope = (_limit(f, one, side) for f in (near, near.diff(U)))
        if sympy.simplify(value) != 0 or slope.is_infinite or slope is sympy.nan or slope.is_nonpositive:
            return []
        e, start, total, outwards = sympy.simplify(1 / slope), one, sympy.S.Zero, []
        for low, part in spans[::side]:
            if (side * ((end := part.end if side > 0 else low) - 1)).xreplace(member) > 0:
                integrand = 1 / part.f.subs(U, s) - e / (s - 1)
                rest = sympy.exp(total + sympy.Integral(integrand, (s, start, U)))
                outwards.append(Part(side * (side * (U - 1)) ** e * rest, end if side > 0 else start))
                start, total = end, total + sympy.Integral(integrand, (s, start, end))
        found += outwards[::side]
    return found


def _beside(pieces: Sequence[Part], u: Expression, side: int, member: Point) -> Expression:
    """The formula just left (`side` -1) or right (1) of `u`."""
    near = (u * (1 + side * sympy.Rational(1, 10**20))).xreplace(member).evalf(30)
    return next(part.f for part in pieces if (part.end.xreplace(member) - near).evalf(30).is_extended_positive)


def _limit(f: Expression, u: Expression, side: int) -> Expression:
    if f is sympy.nan:
        return f
    value = f.subs(U, u)
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        step = sympy.Dummy(positive=True)
        return sympy.limit(f.subs(U, u + side * step), step, 0)
    return value.evalf(30) if u.is_Float else value
