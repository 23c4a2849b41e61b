"""Replaying a refutation. Each needs only the behaviour of the function at one place."""

from contextlib import suppress
from typing import Any

from flint import arb

from aetcheck.checker.algebra.calculus import at
from aetcheck.checker.algebra.expr import ONE, ZERO, Expr, T, num, sqrt
from aetcheck.checker.algebra.normal import simplified
from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import Unproved
from aetcheck.checker.cell import Refutation
from aetcheck.checker.conditions import Conditions, level, slack_of_c2
from aetcheck.checker.enclosures.balls import ball, precision
from aetcheck.checker.enclosures.constants import has_root
from aetcheck.checker.function.derivation import Derivation, Jump
from aetcheck.checker.function.display import tidy_constant
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.signs.germs import JUST_LEFT, Germ

Witness = dict[str, Any]


def shown(e: Expr, beside: Expr | None = None) -> str:
    """A short exact text, or else enough digits to tell `e` from `beside`."""
    if e.symbols:
        return text(e)
    if not has_root(e) and e.size < 40 and len(short := text(tidy_constant(e))) <= (24 if e.op == "num" else 16):
        return short
    for count in (10, 16, 30, 60):
        if beside is None or beside.symbols or _digits(e, count) != _digits(beside, count):
            return _digits(e, count)
    return f"{shown(beside)} + ({_digits(e - beside, 4)})" if beside else _digits(e, 10)


def _digits(e: Expr, count: int) -> str:
    with precision(1024):
        value = ball(e)
        written = value.str(count, radius=False) if not value.contains(arb(0)) else "0"
    return written.rstrip("0").rstrip(".") if "." in written and "e" not in written else written


def place(germ: Germ) -> str:
    along = " along a sequence" if germ.angle else ""
    if germ.point is None:
        return f"as t → ∞{along}"
    return f"just {'right' if germ.side > 0 else 'left'} of t = {shown(germ.point)}{along}"


def _manner(growth: str, germ: Germ) -> str:
    """The growth along a sequence says nothing of the other t, so it is not put as the growth of g."""
    return f"{place(germ)}, on which its order is {growth}" if germ.angle else f"like {growth} {place(germ)}"


class Refuter:
    """`attained` bounds the sharp constants, for a claim about beta and tau that no choice of them can save."""

    def __init__(self, conditions: Conditions, attained: dict[str, Germ]) -> None:
        self.conditions, self.attained = conditions, attained
        self.derivation, self.local, self.claims = conditions.derivation, conditions.derivation.local, conditions.claims

    def replay(self, refutation: Refutation) -> Witness:
        """The witness, if the refutation holds; otherwise `Unproved`."""
        name, germ = refutation.condition, refutation.germ
        if name in ("C1", "C2"):
            return {"t": None, "reason": self._c1() if name == "C1" else self._c2()}
        if germ is None:
            raise Unproved("a refutation names no place")
        test = {"domain": self._domain, "P1": self._p1, "P2": self._p2, "P3": self._p3, "P4": self._p4, "C3": self._c3}
        witness = test[name](self._checked(germ))
        if refutation.example is not None:
            example = self._checked(Germ(refutation.example, germ.side))
            seen = self._p1(example, nearby=True) if name == "P1" else test[name](example)
            witness, germ = {**seen, "reason": f"{witness['reason']}; for example, {seen['reason']}"}, example
        point = "oo" if germ.point is None else _digits(germ.point, 30) if has_root(germ.point) else text(germ.point)
        return {"t": point, "side": "right" if germ.side > 0 else "left", **witness}

    def _checked(self, germ: Germ) -> Germ:
        if germ.point is not None:
            self.conditions.ordered(ZERO, self.conditions.constant(germ.point), strict=True)
        return germ

    def in_right_range(self, germ: Germ, tau: Expr | None) -> None:
        """The germ lies in [1, t*]: for this tau, or for every tau if it is None."""
        n = self.conditions.question.n
        if germ.point is not None:
            self.conditions.ordered(ONE, self._checked(germ).point or ONE, strict=germ.side < 0)
        if n is not None:
            if germ.point is None:
                raise Unproved("infinity lies beyond the stated n")
            reach = sqrt(num(n)) if tau is None else self.conditions.reach(tau)
            self.conditions.ordered(germ.point, reach, strict=tau is not None and germ.side > 0)

    def _breaks(
        self, germ: Germ, symbol: str, relation: str, bound: Expr, name: str, derivation: Derivation | None = None
    ) -> Witness:
        """The ratio `symbol` stands in the strict `relation` to `bound` at the germ."""
        derivation = derivation or self.derivation
        formula = derivation.near(germ)
        ratio, direction = formula.q if symbol == "q" else formula.g, 1 if relation == ">" else -1
        if self.local.sign(ratio - bound, germ) != direction:
            raise Unproved("the inequality does not fail at the witness")
        target = f"{name} = {shown(bound)}" if name else shown(bound)
        if germ.point is not None and germ.point is not ONE and not self.conditions.question.ranges:
            with suppress(Unproved, Undefined):
                ball(ratio, {"t": ball(germ.point)})
                value, smooth = at(ratio, germ.point), derivation.near(Germ(germ.point, -germ.side)) == formula
                if smooth and self.derivation.sign(value - bound) == direction:
                    reason = f"{symbol}({shown(germ.point, ONE)}) = {shown(value, bound)} {relation} {target}"
                    return {"p": _digits(at(formula.p, germ.point), 20), "ratio": _digits(value, 20), "reason": reason}
        return {"reason": f"{symbol} {relation} {target} {place(germ)}"}

    def _undefined(self, germ: Germ, derivation: Derivation, both_sides: bool = True) -> Witness | None:
        """Why the function is unusable there. "stage" says whether at the point, beside it, or where the sides join."""
        stage = "point"
        try:
            if germ.point is not None:
                if both_sides or derivation.source.kind == "phi":  # every value of p needs phi(1)
                    derivation.value(germ.point if both_sides else ONE)
                stage = "beside"
                derivation.input_near(germ)
                if both_sides:
                    stage = "join"
                    derivation.join_near(germ.point)
            stage = "beside"
            derivation.near(germ)
        except Undefined as reason:
            where = place(germ) if germ.point is None or stage == "beside" else f"at t = {shown(germ.point)}"
            if germ.point is not None and self.conditions.question.source.kind == "phi":
                where += f" (u = t² = {shown(simplified(germ.point**2))})"
            return {"reason": f"{reason} {where}", "stage": "jump" if isinstance(reason, Jump) else stage}
        return None

    def _domain(self, germ: Germ) -> Witness:
        witness = self._undefined(germ, self.derivation)
        if witness is None:
            raise Unproved("the function is defined at the witness")
        stage = witness.pop("stage")
        if stage == "jump" and germ.point is not None and self.conditions.is_below(germ.point, ONE, strict=True):
            if "xi" in self.claims:
                self.conditions.ordered(self.claims["xi"], germ.point, strict=True)
            else:
                self.conditions.at_least(ONE, germ.point, ONE)
            return {"reason": f"{witness['reason']}; a claimed ξ of at least that t leaves the jump out"}
        looks_right = germ.point is ONE or stage in ("join", "jump")
        self.in_right_range(Germ(germ.point, 1) if looks_right else germ, self.claims.get("tau"))
        return witness

    def below_xi(self, germ: Germ) -> Witness:
        """Every valid xi is at least the germ's point."""
        if germ.point is None or germ.side > 0:
            raise Unproved("a witness against (P1) lies left of a point")
        self.conditions.ordered(self._checked(germ).point or ONE, ONE)
        left = Derivation(self.derivation.source, self.derivation.ranges, self.derivation.oracle, JUST_LEFT)
        try:
            return self._breaks(germ, "q", "<", ONE, "", left)
        except (Unproved, Undefined):
            # What happens right of 1, or where the two sides join, is no failure on the left.
            if witness := self._undefined(germ, left, self.conditions.is_below(germ.point, ONE, strict=True)):
                return {"reason": witness["reason"]}
            raise

    def _p1(self, germ: Germ, nearby: bool = False) -> Witness:
        witness = self.below_xi(germ)
        if "xi" in self.claims:
            self.conditions.ordered(self.claims["xi"], germ.point or ONE, strict=True)
        elif germ.point is not ONE and not nearby:
            raise Unproved("a larger xi avoids this witness")
        return witness

    def _growth(self, germ: Germ) -> str:
        lead = self.local.leading(self.derivation.near(germ).g, germ)
        if lead.monomial is None:
            raise Unproved("the rate of growth oscillates")
        x = T if germ.point is None else germ.side / (T - germ.point)
        return text(at(lead.monomial.expr(), x) * (lead.coefficient or ONE))

    def _p2(self, germ: Germ) -> Witness:
        self.in_right_range(germ, self.claims.get("tau"))
        if "c" in self.claims:
            return self._breaks(germ, "g", ">", self.claims["c"], "c")
        if self.local.limit(self.derivation.near(germ).g, germ).sign != 1:
            raise Unproved("g is not shown to be unbounded")
        growth, ending = self._growth(germ), "no c serves all n" if germ.point is None else "there is no c"
        return {"growth": growth, "reason": f"g grows {_manner(growth, germ)}, so {ending}"}

    def _p3(self, germ: Germ) -> Witness:
        self.in_right_range(germ, self.claims.get("tau"))
        if "r" in self.claims:
            return self._breaks(germ, "g", "<", self.claims["r"], "r")
        g = self.derivation.near(germ).g
        if self.local.sign(g, germ) < 0:
            return self._breaks(germ, "g", "<", ZERO, "")
        limit = self.local.limit(g, germ).value
        if limit is None or self.derivation.sign(limit):
            raise Unproved("g does not come down to zero")
        growth, ending = self._growth(germ), "no r serves all n" if germ.point is None else "there is no r > 0"
        how = f"is 0 {place(germ)}" if growth == "0" else f"falls to 0 {_manner(growth, germ)}"
        return {"growth": growth, "reason": f"g {how}, so {ending}"}

    def _p4(self, germ: Germ) -> Witness:
        limit = self.local.limit(self.derivation.near(JUST_LEFT).q, JUST_LEFT)
        if germ != JUST_LEFT or (limit.value is None and limit.sign < 0):
            raise Unproved("(P4) fails only at 1")
        if limit.value is not None:
            self.conditions.ordered(num(2), limit.value)
        value = "oo" if limit.value is None else shown(limit.value)
        return {"limit": value, "reason": f"q(1⁻) = {value}, which is not below 2"}

    def _c1(self) -> str:
        below, beta, tau = self.conditions.is_below, self.claims.get("beta"), self.claims.get("tau")
        if tau is not None and (below(tau, ZERO) or below(ONE, tau)):
            return f"τ = {shown(tau)} is not in (0, 1)"
        if beta is None:
            raise Unproved("(C1) holds for a small enough beta")
        if below(beta, ZERO):
            return f"β = {shown(beta)} is not positive"
        xi = self.claims.get("xi", ZERO)
        if "xi" not in self.claims and "xi" in self.attained:
            self.below_xi(self.attained["xi"])
            xi = self.attained["xi"].point or ZERO
        self.conditions.ordered(2 * (1 - xi**2) / 3, beta)
        return f"β = {shown(beta)} is not below 2(1 − ξ²)/3 = {shown(2 * (1 - xi**2) / 3)}, with ξ = {shown(xi)}"

    def attained_value(self, name: str, tau: Expr | None) -> Expr:
        """A value of g, or a limit of values, in [1, t*]: a lower bound of c and an upper bound of r."""
        germ = self.attained[name]
        self.in_right_range(germ, tau)
        value = self.local.limit(self.derivation.near(germ).g, germ).value
        if value is None:
            raise Unproved("g has no finite value there")
        return value

    def _c2(self) -> str:
        beta, tau = self.claims["beta"], self.claims["tau"]
        c, r = (self.claims.get(name) or self.attained_value(name, tau) for name in ("c", "r"))
        self.conditions.ordered(ZERO, tau, ONE, strict=True)
        for value in (c, r, beta):
            self.conditions.ordered(ZERO, value, strict=True)
        found = self.derivation.sign(slack_of_c2(c, r, beta, tau), strict=False)
        if found > 0:
            raise Unproved("(C2) holds")
        left, right = shown(sqrt(beta * tau)), shown(r / c * (1 - tau))
        if found == 0:
            return f"√(βτ) = (r/c)(1 − τ) = {left}: (C2) is met with equality, so δ = 0 and nothing is guaranteed"
        return f"√(βτ) = {left} exceeds (r/c)(1 − τ) = {right}, with c = {shown(c)} and r = {shown(r)}"

    def _c3(self, germ: Germ) -> Witness:
        beta, tau = self.claims["beta"], self.claims.get("tau")
        self.conditions.c1(ZERO, beta, tau or ONE / 2)
        if germ.point is None:
            raise Unproved("(C3) is about t < 1")
        self.conditions.ordered(1 - 3 * beta / 2, germ.point**2)
        self.conditions.ordered(germ.point, ONE, strict=germ.side > 0)
        bound = 1 / level(beta, tau or ZERO)  # with no tau claimed, the most that any tau allows
        if germ.side < 0 and not self.conditions.is_below(1 - 3 * beta / 2, germ.point**2, strict=True):
            self.conditions.ordered(
                bound, self.local.limit(self.derivation.near(germ).q, germ).value or ZERO, strict=True
            )
        return self._breaks(germ, "q", ">", bound, "1/(1 − √(1 − β) + 1/(2(1 − √(βτ))))")
