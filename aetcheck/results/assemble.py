"""A result from the checker's replay."""

from collections.abc import Mapping
from contextlib import suppress

from aetcheck.algebra.expr import ZERO
from aetcheck.budget import OutOfTime, Unproved
from aetcheck.checker.replay import Replay
from aetcheck.function.derivation import Piece
from aetcheck.function.reach import never_switches
from aetcheck.function.resolve import Undefined
from aetcheck.function.source import Question
from aetcheck.proofs.germs import JUST_RIGHT
from aetcheck.results.document import complete
from aetcheck.results.result import CheckResult


def assemble(question: Question, replayed: Replay | None, reasons: Mapping[str, str]) -> CheckResult:
    document = complete(question, replayed, reasons)
    if replayed is None:
        return CheckResult(document)
    context = replayed.findings[0].context
    pieces = () if question.ranges else (*reversed(context.left), *context.right)
    with suppress(Unproved, Undefined, OutOfTime):
        if not pieces and not question.ranges and never_switches(question.source):
            pieces = (Piece(ZERO, None, context.derivation.near(JUST_RIGHT)),)
    return CheckResult(document, replayed.proof, pieces)
