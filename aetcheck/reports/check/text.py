"""The report of a check, as plain text."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence

from aetcheck.checker.results import (
    Conclusion,
    Enclosure,
    Run,
    box_text,
    label,
)
from aetcheck.formulas.decimals import decimal, readable, terminating
from aetcheck.reports.check.construction import construction_rows

LETTERS = {"phi": "φ", "p": "p", "kernel": "ψ"}
GREEK = {"xi": "ξ", "c": "c", "r": "r", "rho": "ϱ", "eta": "η", "beta": "β", "tau": "τ"}
_WIDTH = 118
_MAX_CELLS = 12


def report(document: Conclusion) -> str:
    sections = [
        _wrapped(f"{document.verdict.upper()}  ", document.summary),
        _rows(_function(document)),
        _rows(construction_rows(document.construction, GREEK)),
        _rows(_conditions(document)),
        _rows(_constants(document)),
        _rows(_cells(document)),
        _runs(document.confirmation),
    ]
    return "\n\n".join(filter(None, sections))


def _wrapped(head: str, text: str) -> str:
    indent = " " * len(head)
    return textwrap.fill(text, _WIDTH, initial_indent=head, subsequent_indent=indent, break_long_words=False)


def _rows(rows: Iterator[tuple[str, str]]) -> str:
    listed = list(rows)
    width = max((len(head) for head, _ in listed), default=0)
    return "\n".join(_wrapped(f"  {head:<{width}}  ", text) for head, text in listed)


def _function(document: Conclusion) -> Iterator[tuple[str, str]]:
    kind = document.kind
    yield f"{LETTERS[kind]}(t)", f"= {document.function}"
    if document.ranges:
        yield "", f"for {box_text(document.ranges)}"
    for note in document.notes:
        yield "note", note
    if kind != "p" and document.p:
        yield "p(t)", f"= {document.p}"
    if document.h:
        yield "h(u)", f"= {document.h}"
    for point in document.breakpoints:
        text = f"t = {point.t} (u = {point.u}): p is {point.p[0]} on the left and {point.p[1]} on the right"
        yield "break", text + ("; φ′ is {} and {}".format(*point.derivative) if point.derivative else "")
    if document.claims:
        yield "claims", ", ".join(f"{GREEK[name]} = {value}" for name, value in document.claims.items())


def _conditions(document: Conclusion) -> Iterator[tuple[str, str]]:
    for name, entry in document.conditions.items():
        if "'" not in name:
            primed = name.replace("P", "P'")
            head = label(name) + (f" {label(primed)}" if primed != name and primed in document.conditions else "")
            detail = f"{entry.witness.reason} [{entry.method}]" if entry.witness else entry.method
            yield f"{head.removeprefix('the '):<11} {entry.status}", detail


def enclosure_text(enclosure: Enclosure) -> str:
    exact = enclosure.exact
    if exact is None or len(exact) > 60:
        return f"in [{decimal(enclosure.lo, -1, 12)}, {decimal(enclosure.hi, 1, 12)}]"
    if exact.isdigit():
        return f"= {exact}"
    return f"= {exact} " + (f"= {ending}" if (ending := terminating(exact)) else f"≈ {decimal(enclosure.lo, 0, 10)}")


def bound_text(rate: float) -> str:
    return f"⌈{decimal(1.0000001 / rate, 1, 4)}·√n·ln(x₀ᵀs₀/ε)⌉"


def _parameters(values: Mapping[str, str]) -> str:
    return ", ".join(f"{GREEK[name]} = {value}" for name, value in values.items())


def _constants(document: Conclusion) -> Iterator[tuple[str, str]]:
    if document.xi:
        yield "smallest ξ", f"{enclosure_text(document.xi)}; {document.xi_reason}"
    for name, meaning in (("c", "sup g"), ("r", "inf g")):
        if enclosure := getattr(document, f"{name}_sharp"):
            yield f"{name}* = {meaning}", enclosure_text(enclosure)
    if document.parameters and len(document.cells) <= 1:
        yield "parameters", _parameters(document.parameters)
    if document.rate:
        yield "rate", f"δ ≥ {decimal(document.rate, -1, 4)}: each step multiplies μ by at most 1 − δ/√n"
        yield "iterations", f"at most {bound_text(document.rate)}"
    elif document.parameters:
        yield "rate", "δ = √(βτ)·((r/c)(1 − τ) − √(βτ)) > 0; at most ⌈(√n/δ)·ln(x₀ᵀs₀/ε)⌉ iterations"


def _cells(document: Conclusion) -> Iterator[tuple[str, str]]:
    cells = [cell for cell in document.cells if cell.verdict != "undecided"]
    if len(cells) == 1 and document.verdict == "certified":
        return
    for verdict, head in (("certified", "proved"), ("rejected", "refuted")):
        chosen = [cell for cell in cells if cell.verdict == verdict]
        chosen = [cell for cell in chosen if any(span.lo != span.hi for span in cell.ranges.values())] or chosen
        for cell in chosen[:_MAX_CELLS]:
            detail = _parameters(cell.parameters) if cell.parameters else ", ".join(map(label, cell.refuted))
            yield head, f"{box_text(cell.ranges)}:  {detail}"
        if len(chosen) > _MAX_CELLS:
            yield head, f"and {len(chosen) - _MAX_CELLS} more sub-ranges, which --json lists"
    for gap in document.thresholds:
        place = f"{gap.parameter} in [{', '.join(map(readable, gap.between))}]"
        sides = f"members qualify for {box_text(gap.proved)}, and fail for {box_text(gap.refuted)}"
        yield "threshold", f"{place}; {sides}"


def _runs(runs: Sequence[Run]) -> str:
    if not runs:
        return ""
    lines = [f"  {'confirmation':<18}{'step':<8}{'status':<19}{'iterations':>10}{'bound':>10}  violations"]
    for run in runs:
        name = run.problem + "".join(f" {key}={value}" for key, value in (run.member or {}).items())
        line = f"  {name:<17} {run.step:<8}{run.status:<19}{run.iterations:>10} {run.bound or '':>9}"
        lines.append(f"{line}  {len(run.violations) or 'none'}" + (f"  ({run.note})" if run.note else ""))
        lines += [f"    {violation}" for violation in run.violations[:3]]
    return "\n".join(lines)
