"""The conditions of an eligible kernel at sample points, and the witnesses against them."""

from aetcheck.checker.results import Witness
from aetcheck.numeric.crosscheck.classes.common import kernel
from aetcheck.numeric.crosscheck.classes.common.kernel import Difference
from aetcheck.numeric.crosscheck.intervals import is_negative, is_positive
from aetcheck.numeric.crosscheck.member import Member

_DIFFERENCES = {
    "kernel": kernel.CONVEX,
    "K1": Difference(kernel.t_p_falls, -1),
    "K2": Difference(lambda p, t, h: p(t - h) - 2 * p(t) + p(t + h)),  # p is convex
    "K3": Difference(lambda p, t, h: p(t) / p(t - h) - 2 + p(t) / p(t + h), -1),  # 1/|p| is convex
    "K4": Difference(lambda p, t, h: p(t) ** 2 - p(t * t / (t + h)) * p(t + h), 1),  # log(-p) is concave in log t
}


def at_point(point: float, member: Member) -> str | None:
    return kernel.scan(_DIFFERENCES, point, member)


def parameters(member: Member) -> str | None:
    """There are none, so this tests what no sample point shows."""
    if complaint := kernel.at_one(member):
        return complaint
    far = kernel.far(member, -1)
    if far and all(is_negative(t * member.p(t) * member.iv.ln(t) ** 2 - 1e-9) for t in far):
        return "ψ′ is too small near 0 for a barrier"
    return None


def witness(name: str, witness: Witness, member: Member) -> str | None:
    if name != "barrier":
        return kernel.refutation(name, _DIFFERENCES[name], witness, member)
    far = kernel.far(member, -1)
    if far and all(is_positive(t * member.p(t) - 1e-9) for t in far):
        return "ψ grows at least like log(1/t) as t → 0"
    return None
