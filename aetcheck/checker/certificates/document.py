"""The `check` document: what the checker established, with the open conditions filled in."""

from collections.abc import Mapping

from aetcheck.checker.cell import CONDITIONS
from aetcheck.checker.document import Document, write_question
from aetcheck.checker.function.source import Question
from aetcheck.checker.replay import Replay
from aetcheck.checker.summary import summary
from aetcheck.checker.thresholds import thresholds

SCHEMA = 1

_EMPTY = dict.fromkeys(("p", "h", "xi_reason", "xi", "c_sharp", "r_sharp", "parameters", "rate"))


def complete(question: Question, replayed: Replay | None, reasons: Mapping[str, str]) -> Document:
    """`reasons` says why conditions stayed undecided; the others that are missing were not tried."""
    found = replayed.document if replayed else {"verdict": "undecided", "conditions": {}, "breakpoints": [], **_EMPTY}
    names = [*CONDITIONS, *(f"P'{i}" for i in "1234" if question.source.kind == "phi")]
    conditions = {name: found["conditions"].get(name) or _open(name, found["verdict"], reasons) for name in names}
    document = {"schema": SCHEMA, "verdict": None, "summary": None, **write_question(question), **found}
    document |= {"conditions": conditions, "confirmation": []}
    if question.ranges:
        document["thresholds"] = thresholds(document.setdefault("cells", []))
    return document | {"summary": summary(document)}


def _open(name: str, verdict: str, reasons: Mapping[str, str]) -> Document:
    if reason := reasons.get(name.replace("'", "")):
        return {"status": "undecided", "method": reason, "witness": None}
    why = "another condition is refuted" if verdict == "rejected" else "it rests on conditions that are undecided"
    return {"status": "skipped", "method": why, "witness": None}
