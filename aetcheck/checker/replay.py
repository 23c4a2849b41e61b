"""The checker's entry point: a question and a proof go in, and what is established comes out."""

from dataclasses import dataclass
from typing import Any

from aetcheck.checker.algebra.expr import ONE
from aetcheck.checker.budget import Unproved
from aetcheck.checker.cell import Cell
from aetcheck.checker.document import Document, established, read_question, write_question
from aetcheck.checker.findings import Findings, Guarantee
from aetcheck.checker.function.source import Question
from aetcheck.checker.ledger import Ledger
from aetcheck.checker.rules.agreement import require_agreement
from aetcheck.checker.rules.operand import Operand
from aetcheck.checker.rules.rule import Evidence
from aetcheck.checker.rules.step import RULES, apply, constants_used, written
from aetcheck.formulas.printing import to_text
from aetcheck.formulas.tree import has_branches

PROOF_VERSION = 1
MAX_RULE_DEPTH = 24
Proof = dict[str, Any]


@dataclass(frozen=True)
class Replay:
    """`proof` is the proof without the lemmas that were not needed."""

    question: Question
    document: Document
    findings: list[Findings]
    proof: Proof

    def operand(self) -> Operand:
        """The function as the input of a rule."""
        if self.question.ranges or self.question.n is not None or len(self.findings) != 1:
            raise Unproved("the input of a rule must be one function, decided for all n")
        return Operand(Cell.from_json(self.proof["cells"][0]), self.findings[0])


def replay(question: Question, proof: Proof, depth: int = 0) -> Replay:
    """Raises `Unproved` or `Undefined` if the proof does not hold. Call it inside `precision`.

    `depth` counts the rule steps that have this function among their inputs, directly or not.
    """
    ledger, cells = Ledger(proof["lemmas"]), [Cell.from_json(cell) for cell in proof["cells"]]
    if "rule" not in proof:
        document, findings = established(question, cells, ledger)
        return Replay(question, document, findings, {**proof, "lemmas": ledger.used})
    if question.ranges or question.n is not None or not question.claims.keys() <= {"xi"} or len(cells) != 1:
        raise Unproved("a rule gives one function, for all n, with no claim but xi")
    guarantee, construction, step = _replay_step(question, proof["rule"], depth)
    document, findings = established(question, cells, ledger, guarantee)
    require_agreement(guarantee, cells[0], findings[0])
    _require_pieces(cells[0], findings[0])
    kept = {**proof, "lemmas": ledger.used, "rule": step}
    return Replay(question, {**document, "construction": construction}, findings, kept)


def _replay_step(question: Question, step: Proof, depth: int) -> tuple[Guarantee, Document, Proof]:
    """The guarantee for the question's function, the record of where it came from, and the step as it was used."""
    if depth >= MAX_RULE_DEPTH:
        raise Unproved(f"more than {MAX_RULE_DEPTH} rules are nested")
    rule = RULES[step["name"]](step["values"])
    if len(step["inputs"]) != rule.arity or any(x["proof"]["version"] != PROOF_VERSION for x in step["inputs"]):
        raise Unproved(f"these are not the inputs of the rule '{rule.name}'")
    inputs = [replay(read_question(entry), entry["proof"], depth + 1) for entry in step["inputs"]]
    operands, ledger = [entry.operand() for entry in inputs], Ledger(step["lemmas"])
    outcome = apply(rule, operands, Evidence(step["hints"], ledger))
    if (outcome.source.kind, to_text(outcome.source.tree)) != (question.source.kind, to_text(question.source.tree)):
        raise Unproved(f"the rule '{rule.name}' gives another function")
    construction = {
        "rule": rule.name,
        "values": rule.settings,
        "inputs": [
            {**origin(entry.question, entry.document), "constants": constants_used(operand, needs)}
            for entry, operand, needs in zip(inputs, operands, rule.needs, strict=True)
        ],
        "premises": rule.premises,
        "guarantee": written(outcome.guarantee.bounds),
    }
    used = [{**write_question(entry.question), "proof": entry.proof} for entry in inputs]
    return outcome.guarantee, construction, {**step, "inputs": used, "lemmas": ledger.used}


def origin(question: Question, document: Document) -> Document:
    """An input in the record of a construction."""
    stated = write_question(question)
    return {"function": stated["function"], "claims": stated["claims"], "construction": document.get("construction")}


def _require_pieces(cell: Cell, findings: Findings) -> None:
    """p is reported from the pieces, so they must reach as far as a rule is relied on, unless one formula serves."""
    context = findings.context
    if "P1" in cell.by_rule:
        list(context.parts(cell.bounds["xi"], ONE))
    if cell.by_rule and not context.left:
        raise Unproved("there is no piece left of 1")
    if "domain" in cell.by_rule and has_branches(context.question.source.tree):
        list(context.parts(ONE, None))
