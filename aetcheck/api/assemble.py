"""A result from the checker's replay."""

from collections.abc import Mapping
from contextlib import suppress

from aetcheck.api.result import CheckResult
from aetcheck.checker.algebra.expr import ZERO
from aetcheck.checker.budget import OutOfTime, Unproved
from aetcheck.checker.certificates.document import complete
from aetcheck.checker.function.derivation import Piece
from aetcheck.checker.function.reach import never_switches
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.function.source import Question
from aetcheck.checker.replay import Replay
from aetcheck.checker.signs.germs import JUST_RIGHT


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
