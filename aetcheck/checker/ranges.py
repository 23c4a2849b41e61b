"""Boxes of parameter values: which lie in which, and their written form."""

from itertools import pairwise, product
from typing import Any

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.algebra.render import text
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.checker.function.numbers import read, read_end
from aetcheck.checker.results import Box, Span
from aetcheck.checker.signs.region import end_text
from aetcheck.formulas.parser import parse
from aetcheck.formulas.syntax import Name


def _at_most(a: Expr | None, b: Expr | None) -> bool:
    return b is None or (a is not None and constants.sign(b - a) >= 0)


def within(inner: Ranges, outer: Ranges) -> bool:
    return [entry[0] for entry in inner] == [entry[0] for entry in outer] and all(
        _at_most(low, lo) and _at_most(lo, hi) and _at_most(hi, high)
        for (_, lo, hi), (_, low, high) in zip(inner, outer, strict=True)
    )


def covers(cells: list[Ranges], whole: Ranges) -> bool:
    """Whether boxes inside `whole` leave nothing of it out."""
    axes = []
    for i, (name, lo, hi) in enumerate(whole):
        marks: list[Expr | None] = []
        for mark in [lo, hi, *(end for cell in cells for end in cell[i][1:])]:
            if mark not in marks:
                marks.insert(sum(_at_most(other, mark) for other in marks), mark)
        spans = list(pairwise(marks)) or [(lo, hi)]
        axes.append([(name, a, b) for a, b in spans if a is not None])
    return all(any(within(part, cell) for cell in cells) for part in product(*axes))


def as_box(ranges: Ranges) -> Box:
    return {name: Span(text(lo), end_text(hi)) for name, lo, hi in ranges}


def write_box(box: Box) -> dict[str, list[str]]:
    return {name: [span.lo, span.hi] for name, span in box.items()}


def read_ranges(data: dict[str, Any]) -> Ranges:
    ranges = tuple((name, read(lo), read_end(hi)) for name, (lo, hi) in sorted(data.items()))
    for name, *ends in ranges:
        if name == "t" or parse(name) != Name(name) or any(x and (x.symbols or constants.has_root(x)) for x in ends):
            raise ValueError("a range needs a parameter's name, and constant ends in closed form")
    return ranges
