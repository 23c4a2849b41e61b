"""p and h of a result in SymPy's form, as far as the checker proves it equal to its own."""

import pickle
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from aetcheck.checker.algebra.calculus import replace
from aetcheck.checker.algebra.expr import ONE, Expr, num, symbol
from aetcheck.checker.algebra.render import fraction
from aetcheck.checker.budget import OutOfTime, Unproved
from aetcheck.checker.certificates.replay import Replay
from aetcheck.checker.description import as_formula, as_text, given_formulas
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.balls import PRECISION, ball, precision
from aetcheck.checker.function.resolve import Resolver, Undefined
from aetcheck.checker.function.source import Source
from aetcheck.checker.function.spelling import Needs, spells
from aetcheck.errors import CrossCheckError, InputError
from aetcheck.formulas.names import substitute
from aetcheck.formulas.printing import to_text
from aetcheck.formulas.syntax import Node, Piecewise
from aetcheck.formulas.tree import has_branches, number
from aetcheck.symbolic import worker
from aetcheck.symbolic.clutter import clutter

Point = dict[str, Fraction]


def sympy_forms(replayed: Replay) -> dict[str, str]:
    """The texts of "p" and "h", or as many as the time budget allows. Raises `CrossCheckError` if a p differs."""
    question, found, texts = replayed.question, replayed.conclusion, {}
    with suppress(OutOfTime, Unproved, Undefined, InputError, RecursionError):
        with precision(PRECISION):
            samples = dict(_samples(replayed))
            positive = {name: constants.sign(lo) > 0 for name, lo, _ in question.ranges}
        job = (question.source.kind, question.source.tree, positive, list(samples.values()))
        pieces = pickle.loads(worker.run("forms", "proposals", *job))
        with precision(PRECISION):
            for (p, point), (forms, _) in zip(samples.items(), pieces, strict=True):
                _require_equal(forms[0], p, question.source, point)
            for i, (name, own) in enumerate((("p", found.p), ("h", found.h))):
                if own is not None:
                    forms = sorted((form for piece in pieces for form in piece[i]), key=clutter)
                    texts[name] = as_text(name, _best(as_formula(name, own), forms, given_formulas(name, question)))
    return texts


def _samples(replayed: Replay) -> Iterator[tuple[Expr, Point]]:
    """The checker's p on each piece, with a point inside it."""
    question, p = replayed.question, replayed.conclusion.p
    cells = [each.context for each in replayed.findings if len(each.context.question.ranges) == len(question.ranges)]
    for cell in cells:
        member = {name: _inside(lo, hi, {}) for name, lo, hi in cell.question.ranges}
        yield from ((piece.formula.p, member | {"t": _inside(piece.low, piece.high, member)}) for piece in cell.rising)
    if p is not None and not any(cell.rising for cell in cells) and not has_branches(question.source.tree):
        member = {name: _inside(lo, hi, {}) for name, lo, hi in question.ranges}
        yield Needs(as_formula("p", p)).result, member | {"t": _inside(ONE, num(Fraction(9, 8)), {})}


def _inside(low: Expr, high: Expr | None, member: Mapping[str, Fraction]) -> Fraction:
    values = {symbol(name): num(value) for name, value in member.items()}
    (_, a), (b, _) = (constants.bounds(replace(end, values)) for end in (low, high or low + 1))
    if a > b:
        raise Unproved("a piece is too short to sample")
    return fraction(num(a + (b - a) * 53 / 127))


def _require_equal(form: Node, p: Expr, source: Source, point: Point) -> None:
    """Where the function has no value, the two formulas are free to differ."""
    with suppress(Unproved, Undefined):
        for part in (source.parts.plain, source.parts.slope):
            member = substitute(part, {name: number(value) for name, value in point.items() if name != "t"})
            Resolver(num(point["t"]) ** (2 if source.kind == "phi" else 1), constants.sign).value(member)
        gap = ball(Needs(form).result - p, {name: ball(num(value)) for name, value in point.items()})
        if gap > 0 or gap < 0:
            where = ", ".join(f"{name} = {float(value):.6g}" for name, value in point.items())
            cause = f"SymPy's p, {to_text(form)[:200]}, differs from the checker's at {where}"
            raise CrossCheckError(f"the two derivations disagree, so there is no verdict: {cause}")


def _best(own: Node, forms: Sequence[Node], given: Sequence[Needs]) -> Node:
    """`own` with each branch in the first of `forms` that is proved to spell it, and is as easy to read."""
    if isinstance(own, Piecewise):
        return Piecewise(tuple((_best(value, forms, given), condition) for value, condition in own.branches))
    return next((form for form in forms if clutter(form) <= clutter(own) and spells(form, own, given)), own)
