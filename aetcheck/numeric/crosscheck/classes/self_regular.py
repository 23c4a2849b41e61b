"""The conditions of a self-regular kernel at sample points, and the witnesses against them."""

from aetcheck.checker.results import Witness
from aetcheck.numeric.crosscheck.classes.common import kernel
from aetcheck.numeric.crosscheck.intervals import Real, is_negative, is_positive
from aetcheck.numeric.crosscheck.member import Member, exceeds, shown

_DIFFERENCES = {"kernel": kernel.CONVEX, "SR2": kernel.Difference(kernel.t_p_falls)}


def _curvature(t: Real, member: Member) -> Real:
    """psi'' at some point within a step of t."""
    return kernel.CONVEX.at(t, member) / (2 * kernel.step(t, member))


def at_point(point: float, member: Member) -> str | None:
    t, stated, power = member.iv.mpf(point), member.stated, member.evaluator.power
    if stated:
        around = t + kernel.step(t, member) * member.iv.mpf([-1, 1])
        ratio = _curvature(t, member) / (power(around, stated["p"] - 1) + power(around, -1 - stated["q"]))
        if exceeds(stated["nu1"], ratio) or exceeds(ratio, stated["nu2"]):
            return f"the ratio of (SR1) is {shown(ratio)} at t = {point}, which is not between ν₁ and ν₂"
    return kernel.scan(_DIFFERENCES, point, member)


def parameters(member: Member) -> str | None:
    p, q, nu1, nu2 = (member.stated[name] for name in ("p", "q", "nu1", "nu2"))
    if any(map(is_negative, (p - 1, q - 1, nu1, nu2 - nu1))):
        return "the parameters break (SR1)"
    return kernel.at_one(member)


def witness(name: str, witness: Witness, member: Member) -> str | None:
    if witness.growth is None:
        return kernel.refutation(name, _DIFFERENCES.get(name, kernel.CONVEX), witness, member)
    far = [] if "sequence" in witness.reason else kernel.far(member, 1 if witness.t == "oo" else -1)
    ratios = [_curvature(t, member) / member.number(witness.growth, t) for t in far]
    if ratios and all(is_positive(x - 1e100) or is_negative(x - 1e-100) for x in ratios):
        return f"ψ″ does not behave like {witness.growth}"
    return None
