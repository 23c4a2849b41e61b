"""The whole search for one function."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from aetcheck.checker.algebra.expr import HALF, ONE, Expr, num, sqrt
from aetcheck.checker.budget import OutOfTime, Unproved, share
from aetcheck.checker.cell import CONDITIONS, Cell, Refutation
from aetcheck.checker.conditions import Conditions
from aetcheck.checker.enclosures import constants
from aetcheck.checker.findings import Guarantee
from aetcheck.checker.function.derivation import Jump
from aetcheck.checker.function.numbers import rounded
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.function.source import Question
from aetcheck.checker.refutations import Refuter
from aetcheck.checker.signs.germs import JUST_RIGHT, Germ
from aetcheck.formulas.tree import has_branches
from aetcheck.search.chooser import Chooser
from aetcheck.search.fractions import beside, stable
from aetcheck.search.left_side import decide_p1, decide_p4
from aetcheck.search.pieces import Stop, frontier, walk, walk_left
from aetcheck.search.prover import Prover
from aetcheck.search.right_side import SIDES, decide_constant, ratio_by_tau

_C = ("C1", "C2", "C3")


def _is_worse(name: str, value: Expr, guarantee: Guarantee) -> bool:
    """Whether a xi, c or r is shown to be weaker than the rule's."""
    with suppress(Unproved):
        return constants.sign(value - guarantee.bounds[name]) == (-1 if name == "r" else 1)
    return False


class Search:
    """Fills `cell` with what can be proved or refuted. `open` says why each undecided condition stayed so."""

    def __init__(self, question: Question, prover: Prover, goal: str, guarantee: Guarantee | None = None) -> None:
        self.guarantee = guarantee
        self.context, self.cell, self.n = Conditions(question, prover), Cell(), question.n
        claims = self.context.claims
        self.chooser = Chooser(self.context, self.cell, goal, {k: claims[k] for k in ("beta", "tau") if k in claims})
        self.open: dict[str, str] = {}
        self.stops: dict[int, Stop | None] = {}

    def run(self) -> Cell:
        try:
            self._run()
            self._drop_what_does_not_replay()
        except OutOfTime as error:
            self.open = {name: self.open.get(name, str(error)) for name in CONDITIONS}
        self.cell.left = [piece.low for piece in self.context.left]
        self.cell.right = [piece.high for piece in self.context.right]
        return self.cell

    def _drop_what_does_not_replay(self) -> None:
        """The search knows the pieces, but a witness must stand alone. One that does not would void the whole proof."""
        cell, refuter = self.cell, Refuter(self.context, self.cell.attained)
        for name in {"c", "r"} & cell.attained.keys():
            try:
                refuter.attained_value(name, self.context.claims.get("tau") or cell.parameters.get("tau"))
            except (Unproved, Undefined):
                del cell.attained[name]
        for refutation in list(cell.refutations):
            try:
                refuter.replay(refutation)
            except (Unproved, Undefined, KeyError) as error:
                cell.refutations.remove(refutation)
                self.open[refutation.condition] = f"it seems to fail, but no witness could be checked: {error}"

    def _attempt(self, names: tuple[str, ...], work: Callable[[], object], part: float = 0.6) -> None:
        try:
            with share(part):
                work()
        except (Unproved, Undefined) as error:
            self.open |= dict.fromkeys(names, str(error))

    def _has(self, *names: str) -> bool:
        return set(names) <= set(self.cell.proved)

    def _run(self) -> None:
        context, cell = self.context, self.cell
        self._attempt(
            ("domain",), lambda: self.stops.update({1: walk(context, 1, None)}), 0.5 if self.n is None else 0.2
        )
        self._attempt(("domain",), lambda: self.stops.update({-1: walk_left(context)}), 0.4)
        if self._refute_domain(JUST_RIGHT):
            return
        if context.left:
            self._attempt(("P1",), partial(decide_p1, context, cell))
            self._fall_back("P1", "xi")
            self.chooser.shorten(1.5e-3)
            self._attempt(("P4",), partial(decide_p4, context, cell), 0.3)
        else:
            self.open |= dict.fromkeys(("P1", "P4"), "the function could not be followed left of 1")
        stop = self.stops.get(-1)
        if stop and isinstance(stop.cause, Jump) and self._refute_domain(Germ(stop.point, -1)):
            return
        if self.n is None:
            self._right_side(None)
        else:
            self._attempt(("domain", "P2", "P3"), self._up_to_n, 0.9)
        for condition, name in (("domain", None), ("P2", "c"), ("P3", "r")):
            self._fall_back(condition, name)
        if self._has("domain", "P1", "P2", "P3", "P4"):
            self._attempt(_C, self.chooser.choose, 0.95)
        elif not cell.refutations:
            self._attempt(_C, self.chooser.refute_early)
        self._keep_guarantee()
        self._keep_eta_inside()

    def _fall_back(self, condition: str, name: str | None) -> None:
        """Use a rule's guarantee where the direct proof found nothing, or a worse constant."""
        cell, guarantee = self.cell, self.guarantee
        if guarantee is None or any(r.condition == condition for r in cell.refutations):
            return
        if self._has(condition) and not (name and _is_worse(name, cell.bounds[name], guarantee)):
            return
        try:  # p is reported from the pieces, so they must reach as far, unless one formula serves
            if name == "xi":
                list(self.context.parts(guarantee.bounds[name], ONE))
            elif not self.context.left:
                return
            elif has_branches(self.context.question.source.tree):
                list(self.context.parts(ONE, None))
            if name is not None:
                cell.bounds[name] = stable(guarantee.bounds[name])
        except Unproved:
            return
        if not self._has(condition):
            cell.proved.append(condition)
        cell.by_rule.append(condition)

    def _keep_guarantee(self) -> None:
        """A shortened constant gives way to a better fraction from the rule, which only helps (C1) and (C2)."""
        for name in ("xi", "c", "r") if self.guarantee and self._has("C3") else ():
            assert self.guarantee is not None
            promised, chosen = self.guarantee.bounds[name], self.cell.parameters.get(name)
            is_proved = promised.op == "num" and not _is_worse(name, self.cell.bounds[name], self.guarantee)
            if is_proved and chosen is not None and _is_worse(name, chosen, self.guarantee):
                self.cell.parameters[name] = promised

    def _keep_eta_inside(self) -> None:
        """(P4) holds for any larger eta too."""
        if self._has("P1", "P4") and constants.sign(self.cell.bounds["eta"] - self.chooser.value("xi")) <= 0:
            self.cell.proved.remove("P4")
            self._attempt(("P4",), partial(decide_p4, self.context, self.cell))

    def _refute_domain(self, germ: Germ) -> bool:
        with suppress(Unproved):
            Refuter(self.context, {}).replay(Refutation("domain", germ))
            self.cell.refutations.append(Refutation("domain", germ))
            return True
        return False

    def _right_side(self, upper: Expr | None) -> None:
        context, stop = self.context, self.stops.get(1)
        if upper is not None and stop is not None and isinstance(stop.cause, Unproved):
            stop = walk(context, 1, beside(upper, 1, 1e-3, 0.5))
        end = frontier(context, 1)
        if end is not None and (upper is None or constants.sign(end - upper) <= 0):
            if not (stop and any(self._refute_domain(Germ(stop.point, side)) for side in (1, -1))):
                cause = str(stop.cause) if stop else self.open.get("domain", "")
                self.open |= dict.fromkeys(("domain", "P2", "P3"), cause)
            return
        if upper is not None:
            at_breakpoint = any(p.high is not None and constants.is_zero(p.high - upper) for p in context.right)
            self.cell.bounds["upper"] = beside(upper, 1, 1e-12, 0.5) if at_breakpoint else upper
        self._attempt(("domain",), self._prove_domain)
        for name, (condition, _) in SIDES.items():
            self._attempt((condition,), partial(decide_constant, context, self.cell, name))

    def _prove_domain(self) -> None:
        self.context.domain(self.cell.bounds.get("upper"))
        self.cell.proved.append("domain")

    def _up_to_n(self) -> None:
        """tau fixes the range of (P2) and (P3), so it is chosen first, from samples."""
        assert self.n is not None
        cell, claimed = self.cell, self.context.claims.get("tau")
        if claimed is not None:
            if not self.chooser.refute_early() or constants.sign(claimed * (1 - claimed)) > 0:
                self._right_side(stable(self.context.reach(claimed)))
            return
        before = list(cell.proved), list(cell.refutations)
        failing: list[float] = []
        for _ in range(8):
            tau = self._tau(failing)
            cell.proved, cell.refutations = list(before[0]), list(before[1])
            for name in ("c", "r", "upper"):
                cell.bounds.pop(name, None)
                cell.attained.pop(name, None)
            cell.parameters["tau"] = self.chooser.given["tau"] = tau
            self._right_side(stable(self.context.reach(tau)))
            places = [r.germ.point for r in cell.refutations[len(before[1]) :] if r.germ and r.germ.point]
            stop = self.stops.get(1)
            if "upper" not in cell.bounds and not places and stop:
                places = [stop.point]
            avoidable = [point for point in places if constants.sign(point - sqrt(num(self.n))) > 0]
            if not avoidable:
                return
            failing += [rounded(point, -1) for point in avoidable]
            cell.refutations = [r for r in cell.refutations if not (r.germ and r.germ.point in avoidable)]
            if len(cell.refutations) > len(before[1]):
                return
            del self.chooser.given["tau"]
        raise Unproved("no τ was found that keeps √(n/τ) short of a failure")

    def _tau(self, failing: list[float]) -> Expr:
        assert self.n is not None
        if self._has("P1", "P4") and self.context.right:
            with suppress(Unproved):
                return self.chooser.pair(ratio_by_tau(self.context, self.n, failing), 1e-3)["tau"]
        if not failing:
            return HALF
        # Close to 1, so that any failure that remains in range is one that no tau avoids.
        lowest = self.n / min(failing) ** 2
        return beside(ONE, -1, (1 - lowest) / (2 if len(failing) < 3 else 10**6), 0.5) if lowest < 1 else HALF
