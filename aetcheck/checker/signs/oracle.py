"""The one question of every proof: which sign has this expression throughout this region?

The search answers it by finding lemmas, and the checker by replaying them. Everything else is shared.
"""

from abc import ABC, abstractmethod

from aetcheck.checker.algebra.calculus import at, guards
from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.algebra.normal import factor
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.intervals import interval
from aetcheck.checker.signs.region import Region


class Oracle(ABC):
    @abstractmethod
    def lemma(self, f: Expr, region: Region, strict: bool) -> int:
        """The sign, 1 or -1, of one factor. Raises `Unproved` if it is not established."""

    def sign(self, f: Expr, region: Region, strict: bool = True) -> int:
        """s in {1, -1} such that s*f > 0 on `region` (s*f >= 0 unless `strict`), or 0 if f vanishes identically.

        The caller must know that `f` is analytic on the region.
        """
        if f.positive or not f.symbols:
            return constants.sign(f)
        form = factor(f)
        if form.coefficient == 0 or any(n > 0 and not g.symbols and constants.is_zero(g) for g, n in form.factors):
            return 0
        total = 1 if form.coefficient > 0 else -1
        for g, n in form.factors:
            if strict or n < 0 or n % 2:
                found = self.factor_sign(g, region, strict or n < 0)
                if found == 0:
                    raise Unproved("division by zero")
                total *= found if n % 2 else 1
        return total

    def factor_sign(self, g: Expr, region: Region, strict: bool) -> int:
        if g.positive or not g.symbols:
            return constants.sign(g)
        region = region.relevant_to(g)
        (base, exponent), *others = g.powers
        if exponent.symbols and not others and g.coefficient == 1 and self.holds(base, region, strict=True):
            return 1
        return interval(g, region.box()).sign(strict) or self.lemma(g, region, strict)

    def require(self, f: Expr, region: Region, strict: bool = False) -> None:
        """Establish f >= 0, or f > 0 if `strict`."""
        if self.sign(f, region, strict) < (1 if strict else 0):
            raise Unproved("an inequality fails")

    def bridge(self, smaller: Expr, larger: Expr, region: Region) -> Expr | None:
        """An expression to put between two others, if there is a use for one."""
        return None

    def compare(self, smaller: Expr, larger: Expr, region: Region, through: Expr | None = None) -> None:
        """Establish smaller <= larger, for two expressions that are analytic on the region."""
        through = through or self.bridge(smaller, larger, region)
        if through is None:
            return self.require(larger - smaller, region)
        if not through.symbols <= {"t", *(name for name, _, _ in region.ranges)}:
            raise Unproved("a comparison holds an unknown symbol")
        self.require_analytic(through, region)
        self.require(through - smaller, region)
        return self.require(larger - through, region)

    def holds(self, f: Expr, region: Region, strict: bool = False) -> bool:
        """Whether `require` succeeds. False means "not shown"."""
        try:
            self.require(f, region, strict)
        except Unproved:
            return False
        return True

    def require_analytic(self, f: Expr, region: Region, point: Expr | None = None) -> None:
        """Establish that `f` is analytic on the region, or at the positive `point` for all parameters."""
        if point is not None:
            self.require(point, region.parameters, strict=True)
        for guard, positive in guards(f):
            found = self.sign(guard if point is None else at(guard, point), region)
            if found == 0 or (positive and found < 0):
                raise Unproved("an expression is singular")
