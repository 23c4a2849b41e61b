"""Cuts a family's ranges into boxes that are certified or refuted as a whole."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import OutOfTime, Unproved, limited, remaining, share
from aetcheck.checker.cell import Cell
from aetcheck.checker.classes import named
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.checker.function.numbers import rounded
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.ranges import covers, within
from aetcheck.checker.signs.region import end_text
from aetcheck.search.families.boxes import free, grid, halves, sides, with_range
from aetcheck.search.families.failures import refuted, threshold
from aetcheck.search.families.members import Member, Members

MAX_BOXES = 400
MAX_DEPTH = 24
_BOXES_ONCE_REJECTED = 24
_SHARE_ONCE_DECIDED = 0.4
_SHARPENINGS = 3
_TOLERATED_LOSS = 8


@dataclass(frozen=True)
class Task:
    """`weight` is the part of the progress bar that the box stands for."""

    box: Ranges
    depth: int = 0
    weight: float = 1.0


class Partition:
    """`open` says why conditions stayed undecided."""

    def __init__(self, members: Members, progress: Callable[[float], None] | None) -> None:
        self.members, self.question, self.progress = members, members.question, progress or (lambda _: None)
        self.open: dict[str, str] = {}
        self._cause: str | None = None  # The first says most: later ones tend to be a lack of time.
        self._tasks = deque([Task(self.question.ranges)])
        self._failing: dict[str, Cell] = {}
        self._settled: list[Cell] = []
        self._beside_thresholds: list[Cell] = []
        self._losses: dict[Ranges, float] = {}
        self._partial = Cell(self.question.ranges)

    def run(self) -> list[Cell]:
        """The cells: a failing member for each refuted condition comes first, since it has the plainest witness."""
        self.progress(0.0)
        try:
            self._work(MAX_BOXES, lambda: bool(self._failing))
            with limited(remaining() * _SHARE_ONCE_DECIDED):
                self._work(_BOXES_ONCE_REJECTED * bool(self._failing), lambda: False)
                self._sharpen()
        except OutOfTime as error:
            self._cause = self._cause or str(error)
        self.progress(1.0)
        self._settled.sort(key=lambda cell: [rounded(lo, 0) for _, lo, _ in cell.ranges])
        if not self._failing:
            if covers([cell.ranges for cell in self._settled], self.question.ranges):
                return self._settled
            names = named(self.question.function_class).terms.conditions
            self.open = dict.fromkeys(names, self._cause or "too many sub-ranges are needed")
            return [self._partial, *self._settled]
        cells = list({id(cell): cell for cell in [*self._failing.values(), *self._settled]}.values())
        return cells + [c for c in self._beside_thresholds if not any(within(c.ranges, d.ranges) for d in cells)]

    def _work(self, count: int, stop: Callable[[], bool]) -> None:
        for _ in range(count):
            if not self._tasks or stop():
                break
            task = self._tasks[0]
            members = [self._member(point) for point in grid(task.box)]
            if stop():
                break
            boxes = self._settle(task, members)
            self._tasks.popleft()
            self._tasks += [Task(box, task.depth + 1, task.weight / len(boxes)) for box in boxes] if boxes else []
            self.progress(1 - sum(task.weight for task in self._tasks))

    def _sharpen(self) -> None:
        """Halve the boxes whose common constants cost a member most of its rate."""
        for turn in range(_SHARPENINGS):
            box = max(self._losses, key=self._losses.__getitem__, default=None)
            if box is None or self._losses.pop(box) < _TOLERATED_LOSS:
                return
            tasks = [Task(half, 1) for half in halves(box, turn)]
            looked_at = [[self._member(point) for point in grid(task.box)] for task in tasks]
            cells = [self._certified(task, members) for task, members in zip(tasks, looked_at, strict=True)]
            if None in cells:
                return
            self._settled = [cell for cell in [*self._settled, *cells] if cell is not None and cell.ranges != box]

    def _member(self, point: Ranges) -> Member:
        member = self.members[point]
        for refutation in member.cell.refutations:
            self._failing.setdefault(refutation.condition, member.cell)
        return member

    def _settle(self, task: Task, members: list[Member]) -> list[Ranges] | None:
        """The smaller boxes that are left of this one; None if it stays undecided."""
        bad, good = ([m for m in members if m.verdict == verdict] for verdict in ("rejected", "certified"))
        if bad and good and (parts := self._at_threshold(task.box, members)):
            return parts
        cell = None
        if not free(task.box) and (bad or good):
            cell = members[0].cell
        elif bad and not good:
            cell = refuted(self.members, task.box, bad)
        elif not bad:
            cell = self._certified(task, members)
        if cell is not None:
            self._settled.append(cell)
            return []
        hopeless = not (bad or good) or not free(task.box) or task.depth >= MAX_DEPTH
        return None if hopeless else halves(task.box, task.depth)

    def _certified(self, task: Task, members: list[Member]) -> Cell | None:
        good = [member for member in members if member.verdict == "certified"]
        if len(good) <= len(members) // 2:
            member = next(m for m in members if m.verdict != "certified")
            self._leave_open(next(iter(member.open.values()), "undecided"), member.cell.ranges)
            return None
        uniform = self.members.search.for_box(self.question, task.box, good, self.members.prover, self.members.goal)
        try:
            with share(0.5 if task.depth == 0 else 0.3):
                uniform.run()
        except (Unproved, Undefined) as error:
            self._leave_open(str(error), task.box)
            self._partial = uniform.cell if task.depth == 0 else self._partial
            return None
        self._losses[task.box] = uniform.loss()
        return uniform.cell

    def _leave_open(self, reason: str, box: Ranges) -> None:
        where = ", ".join(f"{k} = {text(lo)}" + ("" if lo is hi else f"..{end_text(hi)}") for k, lo, hi in box)
        self._cause = self._cause or f"for {where}, {reason}"

    def _at_threshold(self, box: Ranges, members: list[Member]) -> list[Ranges] | None:
        """Both sides of a threshold in one parameter, if it seems not to move with the other."""
        for name, lo, _ in free(box):
            lines: dict[Ranges, list[Member]] = {}
            for member in members:
                lines.setdefault(with_range(member.cell.ranges, name, lo, lo), []).append(member)
            if len({tuple(m.verdict for m in line) for line in lines.values()}) > 1:
                continue
            first, *others = lines.values()
            for pair in pairwise(m for m in first if m.verdict != "undecided"):
                if pair[0].verdict != pair[1].verdict:
                    step = 1 if pair[0].verdict == "rejected" else -1
                    ends = threshold(self.members, name, *pair[::step])[::step]
                    if all(self._same_verdicts(line[0], name, ends) for line in others[-1:]):
                        self._beside_thresholds += [end.cell for end in ends]
                        below, above = (end.values[name] for end in ends)
                        return sides(box, name, below, above)
                    return None
        return None

    def _same_verdicts(self, other: Member, name: str, ends: tuple[Member, ...]) -> bool:
        points = [with_range(other.cell.ranges, name, end.values[name], end.values[name]) for end in ends]
        return all(self._member(point).verdict == end.verdict for point, end in zip(points, ends, strict=True))
