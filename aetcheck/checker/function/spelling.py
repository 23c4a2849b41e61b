"""Whether another spelling of a derived formula may stand for it.

It must have the same conditions. In each branch it must have a value wherever the derived formula has one, and the
same value. Both are shown by exact algebra alone, so a certificate needs no lemma for them.
"""

from collections.abc import Sequence
from contextlib import suppress

from aetcheck.checker.algebra.expr import Expr, T
from aetcheck.checker.algebra.normal import factor
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures import constants
from aetcheck.checker.function.resolve import Undefined, WhereDefined
from aetcheck.formulas.names import free_names
from aetcheck.formulas.syntax import Node, Piecewise
from aetcheck.formulas.tree import has_branches


class Needs(WhereDefined):
    """A formula with no branches. It has the value `result` where all of `nonzero` and `nonnegative` are so."""

    def __init__(self, tree: Node, variable: Expr = T) -> None:
        super().__init__(variable)
        self.nonzero: list[Expr] = []
        self.nonnegative: list[Expr] = []
        self.names, self.result = free_names(tree), self.value(tree)

    def _inverse(self, x: Expr) -> Expr:
        self.nonzero.append(x)
        return super()._inverse(x)

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        if not exponent.is_integer:
            self.nonnegative.append(base)
            self.nonzero += [] if exponent.positive else [base]
        return super()._power(base, exponent)

    def _log(self, x: Expr) -> Expr:
        self.nonzero.append(x)
        self.nonnegative.append(x)
        return super()._log(x)

    def _inverse_function(self, name: str, x: Expr) -> Expr:
        self.nonzero += [x] if name == "acot" else []
        self.nonnegative += [1 - x**2] if name == "asin" else [x - 1] if name == "acosh" else []
        return super()._inverse_function(name, x)


def spells(stated: Node, derived: Node, given: Sequence[Needs] = ()) -> bool:
    """False means "not shown". `given` are formulas without whose value the derived one has no meaning."""
    if stated == derived:
        return True
    if isinstance(stated, Piecewise) and isinstance(derived, Piecewise):
        pairs = zip(stated.branches, derived.branches, strict=True)
        alike = len(stated.branches) == len(derived.branches)
        return alike and all(a[1] == b[1] and spells(a[0], b[0], given) for a, b in pairs)
    if has_branches(stated) or has_branches(derived):
        return False
    with suppress(Unproved, Undefined):
        new, old = Needs(stated), Needs(derived)
        nonzero = [x for known in (old, *given) for x in known.nonzero]
        nonnegative = [x for known in (old, *given) for x in known.nonnegative]
        return (
            new.names <= old.names.union("t", *(known.names for known in given))
            and all(_never_zero(x, nonzero) for x in new.nonzero)
            and all(_positive(x) or any(x is y or _positive(x / y) for y in nonnegative) for x in new.nonnegative)
            and constants.is_zero(new.result - old.result)
        )
    return False


def _positive(e: Expr) -> bool:
    return (e.positive or factor(e).expr().positive) if e.symbols else constants.sign(e) > 0


def _never_zero(e: Expr, nonzero: Sequence[Expr]) -> bool:
    """Whether each factor of `e` has a fixed sign or divides one of `nonzero`."""

    def signed(f: Expr) -> bool:
        return _positive(f) or _positive(-f)

    if e in nonzero or signed(e):
        return True
    form = factor(e)
    factors = (f for f, n in form.factors if n > 0 and not signed(f))
    return form.coefficient != 0 and all(
        any(signed(factor(factor(x).part(1) / f).part(-1)) for x in nonzero) for f in factors
    )
