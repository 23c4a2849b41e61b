"""The part of a result that a proof establishes, as JSON."""

from functools import partial
from itertools import pairwise, product
from typing import Any

from aetcheck.checker.algebra.expr import Expr
from aetcheck.checker.algebra.normal import simplified
from aetcheck.checker.algebra.render import text, tree
from aetcheck.checker.budget import Unproved
from aetcheck.checker.cell import CONDITIONS, PARAMETERS, Cell, read_ranges, write_ranges
from aetcheck.checker.conditions import rate
from aetcheck.checker.description import breakpoints, h_text, p_text
from aetcheck.checker.enclosures import constants
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.checker.findings import Findings, Guarantee, conclude
from aetcheck.checker.function.numbers import rounded
from aetcheck.checker.function.source import CLAIMS, KINDS, Question, Source
from aetcheck.checker.ledger import Ledger
from aetcheck.formulas.names import free_names
from aetcheck.formulas.parser import parse_definition
from aetcheck.formulas.printing import to_text
from aetcheck.formulas.syntax import ALWAYS, Compare, Logic, Name, Node, Piecewise

Document = dict[str, Any]


def write_question(question: Question) -> Document:
    return {
        "function": {"kind": question.source.kind, "text": to_text(question.source.tree)},
        "ranges": write_ranges(question.ranges),
        "claims": {name: to_text(claim) for name, claim in question.claims.items()},
        "n": question.n,
    }


def _bare(written: str) -> Node:
    """A heading such as "p =" could make a formula read as something else than it is taken for."""
    definition = parse_definition(written)
    if definition.label or definition.variable:
        raise Unproved("a formula of the question has a heading")
    return definition.node


def read_question(document: Document) -> Question:
    source = Source(document["function"]["kind"], _bare(document["function"]["text"]))
    ranges, n = read_ranges(document["ranges"]), document["n"]
    claims = {name: _bare(claim) for name, claim in document["claims"].items()}
    names = {name for name, _, _ in ranges}
    if source.kind not in KINDS or not claims.keys() <= set(CLAIMS) or not (n is None or (type(n) is int and n >= 1)):
        raise ValueError("an unknown kind of function or claim, or a bad n")
    if not free_names(source.tree) <= {"t", *names} or any(not free_names(c) <= names for c in claims.values()):
        raise ValueError("a formula holds a name that has no range")
    return Question(source, ranges, claims, n)


def _at_most(a: Expr | None, b: Expr | None) -> bool:
    return b is None or (a is not None and constants.sign(b - a) >= 0)


def within(inner: Ranges, outer: Ranges) -> bool:
    return [entry[0] for entry in inner] == [entry[0] for entry in outer] and all(
        _at_most(low, lo) and _at_most(lo, hi) and _at_most(hi, high)
        for (_, lo, hi), (_, low, high) in zip(inner, outer, strict=True)
    )


def covers(cells: list[Ranges], whole: Ranges) -> bool:
    """Whether boxes inside `whole` leave nothing of it out."""
    axes = []
    for i, (name, lo, hi) in enumerate(whole):
        marks: list[Expr | None] = []
        for mark in [lo, hi, *(end for cell in cells for end in cell[i][1:])]:
            if mark not in marks:
                marks.insert(sum(_at_most(other, mark) for other in marks), mark)
        spans = list(pairwise(marks)) or [(lo, hi)]
        axes.append([(name, a, b) for a, b in spans if a is not None])
    return all(any(within(part, cell) for cell in cells) for part in product(*axes))


def established(
    question: Question, cells: list[Cell], ledger: Ledger, guarantee: Guarantee | None = None
) -> tuple[Document, list[Findings]]:
    """Replay all cells. `conditions` lists only what is proved for every member or refuted for some."""
    if not cells or not all(within(cell.ranges, question.ranges) for cell in cells):
        raise Unproved("a cell lies outside the ranges of the parameters")
    if len(cells) > 1 and not question.ranges:
        raise Unproved("one function has one cell")
    findings = [conclude(question, cell, ledger, guarantee) for cell in cells]
    pairs = list(zip(cells, findings, strict=True))
    conditions = {name: entry for name in CONDITIONS if (entry := _condition(name, question, pairs))}
    certified = [(cell, found) for cell, found in pairs if found.verdict == "certified"]
    verdict = (
        "certified" if certified and covers([cell.ranges for cell, _ in certified], question.ranges) else "undecided"
    )
    if any(entry["status"] == "refuted" for entry in conditions.values()):
        verdict = "rejected"
    sharp = {} if question.ranges else findings[0].sharp
    cover = partial(covers, whole=question.ranges)
    document = {
        "verdict": verdict,
        "p": p_text(question, [found.context for found in findings], cover),
        "h": h_text(findings[0].context) if len(cells) == 1 and cover([cells[0].ranges]) else None,
        "breakpoints": [] if question.ranges else breakpoints(findings[0].context),
        "xi_reason": None if question.ranges else findings[0].xi_reason,
        "conditions": conditions | (_primed(conditions) if question.source.kind == "phi" else {}),
        **{name: sharp.get(name) for name in ("xi", "c_sharp", "r_sharp")},
        "parameters": _parameters(certified) if verdict == "certified" else None,
        "rate": _rate([found for _, found in certified]) if verdict == "certified" else None,
    }
    if question.ranges:
        document["cells"] = [_cell_summary(cell, found) for cell, found in pairs]
    return document, findings


def _condition(name: str, question: Question, pairs: list[tuple[Cell, Findings]]) -> Document | None:
    entries = [(cell.ranges, found.conditions[name]) for cell, found in pairs if name in found.conditions]
    for ranges, entry in entries:
        if entry["status"] == "refuted":
            member = {"member": {key: text(lo) for key, lo, _ in ranges}} if ranges else {}
            return {**entry, "witness": entry["witness"] | member}
    if not entries or not covers([ranges for ranges, _ in entries], question.ranges):
        return None
    return max((entry for _, entry in entries), key=lambda entry: len(entry["method"]))


def _primed(conditions: Document) -> Document:
    """(P'1)-(P'4) are (P1)-(P4) written in u = t^2, because h(u) = -sqrt(u) p(sqrt(u))."""
    primed = {}
    for i in "1234":
        if entry := conditions.get(f"P{i}"):
            witness = entry["witness"]
            if witness is not None:
                witness = witness | {"u": witness["t"] if witness["t"] in ("oo", "1") else f"({witness['t']})^2"}
            primed[f"P'{i}"] = {**entry, "method": f"equivalent to (P{i}) by h(u) = −√u·p(√u)", "witness": witness}
    return primed


def _inside(ranges: Ranges) -> Logic:
    tests = []
    for name, lo, hi in ranges:
        tests.append(Compare(">=", Name(name), tree(lo)))
        if hi is not None:
            tests.append(Compare("<=", Name(name), tree(hi)))
    return Logic("and", tuple(tests))


def _parameters(certified: list[tuple[Cell, Findings]]) -> dict[str, str]:
    """Each parameter as one formula, with a branch for each cell where the cells differ."""
    written, tests = {}, [_inside(cell.ranges) for cell, _ in certified[:-1]]
    for name in PARAMETERS:
        values = [found.values[name] for _, found in certified]
        branches = tuple(zip(map(tree, values), [*tests, ALWAYS], strict=True))
        written[name] = text(values[0]) if len(set(values)) == 1 else to_text(Piecewise(branches))
    return written


def _rate_of(found: Findings) -> Expr:
    return rate(*(found.values[name] for name in ("c", "r", "beta", "tau")))


def _rate(findings: list[Findings]) -> float | None:
    """The smallest rate of the cells, rounded down; None if it depends on a parameter."""
    rates = [_rate_of(found) for found in findings]
    return None if any(value.symbols for value in rates) else min(rounded(value, -1) for value in rates)


def _cell_summary(cell: Cell, found: Findings) -> Document:
    certified = found.verdict == "certified"
    return {
        "ranges": write_ranges(cell.ranges),
        "verdict": found.verdict,
        "refuted": {name: entry["witness"] for name, entry in found.conditions.items() if entry["witness"]},
        "parameters": {name: text(found.values[name]) for name in PARAMETERS} if certified else None,
        "rate": text(simplified(_rate_of(found))) if certified else None,
    }
