"""From a question to a replayed proof, within a time budget."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from aetcheck.checker.budget import OutOfTime, Unproved, limited, remaining
from aetcheck.checker.cell import Cell
from aetcheck.checker.certificates.replay import PROOF_VERSION, Replay, replay
from aetcheck.checker.classes import named
from aetcheck.checker.findings import Guarantee
from aetcheck.checker.function.derivation import IsolatedValue
from aetcheck.checker.function.resolve import Undefined
from aetcheck.checker.function.source import Question
from aetcheck.errors import InputError
from aetcheck.search.classes import search_for
from aetcheck.search.prover import Prover

Progress = Callable[[float], None]
"""Told the part of a family's parameter range that is dealt with, from 0 to 1."""

_SEARCH_SHARE = 0.8
_FAILURES = (Unproved, Undefined, OutOfTime, RecursionError)


@dataclass(frozen=True)
class Decision:
    """`replayed` is None if nothing at all was established. `open` says why conditions stayed undecided."""

    replayed: Replay | None
    open: dict[str, str]


def decide(
    question: Question,
    goal: str,
    seconds: float,
    progress: Progress | None = None,
    rule: tuple[Guarantee, dict[str, Any]] | None = None,
) -> Decision:
    """`rule` is what a construction rule guarantees, with its step for the proof. Call this inside `precision`."""
    prover, names = Prover(), named(question.function_class).terms.conditions
    try:
        with limited(seconds * _SEARCH_SHARE):
            cells, reasons = _search(question, prover, goal, progress, rule[0] if rule else None)
            unspent = max(0.0, remaining())
        with limited(unspent + max(0.5, seconds * (1 - _SEARCH_SHARE))):
            proof = {"version": PROOF_VERSION, "cells": [cell.to_json() for cell in cells], "lemmas": prover.lemmas()}
            return Decision(replay(question, proof | ({"rule": rule[1]} if rule else {})), reasons)
    except IsolatedValue:
        raise InputError("at a breakpoint, p has a value that belongs to neither of the pieces beside it") from None
    except (*_FAILURES, InputError) as error:
        reason = "the formula is nested too deeply" if isinstance(error, RecursionError) else str(error)
    with suppress(*_FAILURES), limited(0.5):  # an empty proof still gives p
        empty = {"version": PROOF_VERSION, "cells": [Cell(question.ranges).to_json()], "lemmas": []}
        return Decision(replay(question, empty), dict.fromkeys(names, reason))
    return Decision(None, dict.fromkeys(names, reason))


def _search(
    question: Question, prover: Prover, goal: str, progress: Progress | None, guarantee: Guarantee | None
) -> tuple[list[Cell], dict[str, str]]:
    kind = search_for(question.function_class)
    if question.ranges:
        from aetcheck.search.families.members import Members
        from aetcheck.search.families.partition import Partition

        partition = Partition(Members(question, prover, goal, kind), progress)
        return partition.run(), partition.open
    search = kind(question, prover, goal, guarantee)
    return [search.run()], search.open
