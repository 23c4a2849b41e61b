"""The function of a proof: its derivation, piece by piece, and why it is usable."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from aetcheck.checker.algebra.calculus import at, derivative
from aetcheck.checker.algebra.expr import Expr, T, sqrt
from aetcheck.checker.algebra.render import text
from aetcheck.checker.description import breakpoints
from aetcheck.checker.function.derivation import Piece
from aetcheck.checker.function.display import tidy
from aetcheck.checker.function.pieces import Pieces
from aetcheck.formulas.names import substitute
from aetcheck.formulas.syntax import Binary, Name, Node
from aetcheck.reports.document import Display, Math
from aetcheck.reports.proof.notation import Notation, is_short
from aetcheck.reports.proof.sentences import Part, listed, maths, say

_ONE_LINE = 110


def _row(show: Notation, equations: Sequence[tuple[str, Expr | Node]]) -> Iterator[Display]:
    """Side by side, as many as fit."""
    line: list[Math] = []
    for i, (left, right) in enumerate(equations, 1):
        shown = show.display(maths(left), right, "." if i == len(equations) else ",").math
        if line and sum(len(x.text) for x in (*line, shown)) > _ONE_LINE:
            yield _spaced(line)
            line = []
        line.append(shown)
    yield _spaced(line)


def _shorter(e: Expr) -> Expr:
    """`e` as it comes, unless another form is much shorter."""
    return tidy(e) if len(text(tidy(e))) < 0.75 * len(text(e)) else e


def _spaced(line: Sequence[Math]) -> Display:
    return Display(Math("  ".join(x.text for x in line), r" \qquad ".join(x.latex for x in line)))


def derivation(show: Notation, context: Pieces, ratios: bool) -> Iterator[Part]:
    """p with q and g, or without `ratios` the derivatives of psi, on each stretch that has one formula."""
    kind = context.question.source.kind
    for f, group in groupby(context.rising, lambda piece: piece.formula.f):
        pieces = list(group)
        formula, span = pieces[0].formula, show.span(pieces[0].low, pieces[-1].high)
        equations: list[tuple[str, Expr | Node]] = []
        if kind == "phi":
            one, slope = context.derivation.at_one, _shorter(derivative(at(f, sqrt(T))))
            in_u = substitute(show.node(slope), {"t": Name("u")})
            yield say("With $φ(1) = {}$, for $t = √u$ in {},", show.exactly(one), span)
            equations.append(("φ′(u)", in_u))
            plain = Binary("/", show.node(one - f), Binary("*", Name("t"), show.node(at(slope, T**2))))
            shorter = len(show(tidy(formula.p)).text) < len(show(plain).text)
            equations.append(("p(t)", tidy(formula.p) if shorter else plain))
        else:
            yield say("On {},", span)
            equations += [("p(t)", tidy(formula.p))] * ratios
        if not ratios:
            equations += [
                ("ψ′(t)", _shorter(derivative(f)) if kind == "kernel" else tidy(-formula.p)),
                ("ψ″(t)", _shorter(derivative(derivative(f))) if kind == "kernel" else tidy(-derivative(formula.p))),
            ]
        for letter, side, ratio in (("q(t)", context.left, formula.q), ("g(t)", context.right, formula.g)):
            if ratios and any(piece in side for piece in pieces) and is_short(ratio, 60):
                equations.append((letter, _shorter(ratio)))
        yield from _row(show, equations)


def smoothness(show: Notation, context: Pieces) -> Iterator[Part]:
    """What the signs on the pieces and the checker's joins amount to."""
    pieces: list[Piece] = context.rising
    kind, spans = context.question.source.kind, listed(show.span(piece.low, piece.high) for piece in pieces)
    if kind == "phi":
        sign = "positive" if context.derivation.orientation > 0 else "negative"
        yield say("For $t$ in {}, $φ(t²)$ is analytic and $φ′(t²)$ is {}, so $p$ is analytic.", spans, sign)
        yield say("Where these ranges meet, $φ$ is continuous, and its one-sided derivatives are finite and not 0.")
    elif kind == "kernel":
        yield say("On {}, $ψ$ is analytic.", spans)
        yield say("Where these ranges meet, it is continuous, with finite one-sided derivatives.")
    else:
        yield say("On {}, $p$ is analytic. Where these ranges meet, it has finite one-sided limits.", spans)
    points = () if context.question.ranges else breakpoints(context)
    for point in points:
        letter, values = ("φ′", point.derivative) if point.derivative else ("p", point.p)
        if None not in values:
            sentence = (
                f"At $t = {point.t}$, ${letter}$ is ${values[0]}$ from the left and ${values[1]}$ from the right."
            )
            yield say(re.sub(r"(\d\.\d{5,})", r"≈ \1", sentence).replace("= ≈", "≈"))
    yield from ["The inequalities below carry over to these one-sided values by continuity."] * bool(points)
