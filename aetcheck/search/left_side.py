"""Left of t = 1: the smallest xi, (P1) and (P4)."""

from contextlib import suppress

from flint import fmpq

from aetcheck.checker.algebra.expr import ONE, ZERO, Expr, num
from aetcheck.checker.budget import Unproved, share
from aetcheck.checker.cell import Cell, Refutation
from aetcheck.checker.conditions import Conditions
from aetcheck.checker.enclosures import constants
from aetcheck.checker.function.derivation import Piece
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.refutations import Refuter
from aetcheck.checker.signs.germs import JUST_LEFT, Germ
from aetcheck.checker.signs.region import Region
from aetcheck.search.fractions import beside, simplest
from aetcheck.search.pieces import retreats
from aetcheck.search.witnesses import example
from aetcheck.search.zeros import Obstacle


def smallest_xi(context: Conditions) -> Expr:
    """The lowest point down to which (P1) is proved; 1 if there is none."""
    xi = ONE
    for piece in context.left:
        xi = _reach_of_p1(context, piece)
        if xi is not piece.low:
            break
    return xi


def _reach_of_p1(context: Conditions, piece: Piece) -> Expr:
    assert piece.high is not None
    slack, low = piece.formula.q - 1, piece.low
    with suppress(Unproved):
        if context.derivation.local.sign(slack, Germ(piece.high, -1)) < 0:
            return piece.high
    fallbacks = None
    for _ in range(40):
        try:
            with share(0.5):
                context.oracle.require(slack, Region(low, piece.high))
            return low
        except Unproved as error:
            if isinstance(error, Obstacle) and fallbacks is None:
                try:
                    low = error.zero(-1)
                    continue
                except Unproved:
                    low = num(error.brackets[-1][1])
            fallbacks = retreats(low, piece.high) if fallbacks is None else fallbacks
            if not fallbacks:
                break
            low = fallbacks.pop(0)
    return piece.high


def _fails(context: Conditions, point: Expr) -> bool:
    try:
        Refuter(context, {}).below_xi(Germ(point, -1))
    except (Unproved, Undefined):
        return False
    return True


def decide_p1(context: Conditions, cell: Cell) -> None:
    xi, claim = smallest_xi(context), context.claims.get("xi")
    below = [] if xi is ZERO else [xi, *(beside(xi, -1, gap, 0.5) for gap in (4e-10, 1e-6, 1e-3))]
    failing = next((point for point in below if constants.sign(point) > 0 and _fails(context, point)), None)
    if xi is not ONE:
        cell.bounds["xi"] = xi
        if failing is not None:
            cell.attained["xi"] = Germ(failing, -1)
    if failing is ONE or (claim is not None and failing is not None and constants.sign(failing - claim) > 0):
        germ = Germ(failing, -1)
        cell.refutations.append(Refutation("P1", germ, _example(context, germ, claim or ZERO)))
    elif xi is ONE or (claim is not None and constants.sign(claim - xi) < 0):
        raise Unproved("q >= 1 could be neither proved nor refuted " + ("close to 1" if xi is ONE else "down to ξ"))
    else:
        cell.proved.append("P1")


def _example(context: Conditions, germ: Germ, low: Expr) -> Expr | None:
    """A short fraction, left of the germ's point, at which q < 1 or p is undefined."""
    with suppress(Unproved, Undefined):
        piece = next((p for p in context.left if p.high is germ.point), None)
        inner = piece.low if piece and constants.sign(piece.low - low) > 0 else low
        point = example(1 - context.derivation.near(germ).q, germ, Region(inner, germ.point))
        if point is not None and _fails(context, point):
            return point
    return None


def decide_p4(context: Conditions, cell: Cell) -> None:
    local = context.derivation.local
    limit = local.limit(context.derivation.near(JUST_LEFT).q, JUST_LEFT)
    if limit.sign > 0 or (limit.value is not None and constants.sign(limit.value - 2) >= 0):
        cell.refutations.append(Refutation("P4", JUST_LEFT))
        return
    floor = limit.value if limit.value is not None and constants.sign(limit.value - 1) > 0 else ONE
    room = constants.bounds(2 - floor, 1024)[0]
    rho = beside(floor, 1, room * 3 / 4, 0.33)
    xi = cell.parameters.get("xi") or context.claims.get("xi") or ZERO
    edges = [xi] + [piece.low for piece in context.left[:1]]
    gap = 1 - max(constants.bounds(edge)[1] for edge in edges)
    failure = Unproved("there is no room for η")
    for halvings in (1, 2, 3, 4, 6, 9, 13, 18, 24, 32, 48, 64, 128):
        eta = num(simplest(1 - gap / 2**halvings, 1 - gap / 2**halvings * fmpq(3, 4)))
        try:
            context.p4(rho, eta)
        except Unproved as error:
            failure = error
        else:
            cell.bounds |= {"rho": rho, "eta": eta}
            cell.proved.append("P4")
            return
    raise failure
