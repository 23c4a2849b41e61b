"""What the report says, and in which order."""

from collections.abc import Iterator, Sequence

from aetcheck.experiments.planning.problems import KINDS
from aetcheck.reports.experiment.blocks import Block, Heading, Paragraph
from aetcheck.reports.experiment.plots import profile, v_range
from aetcheck.reports.experiment.statistics import SHIFTS, Comparison
from aetcheck.reports.experiment.tables import cost_table, functions_table, remarks_table, status_counts, summary_table

_LCP_NOTE = "A certificate is about LP: it does not cover runs on complementarity problems."


def section_titles(comparisons: Sequence[Comparison]) -> list[str]:
    sections = [comparison.results.section for comparison in comparisons]
    mixed = len({section.kind for section in sections}) > 1
    titles = [
        f"{section.group}: {KINDS[section.kind]}" if section.group and mixed else section.group or KINDS[section.kind]
        for section in sections
    ]
    return [title[0].upper() + title[1:] for title in titles]


def outline(comparisons: Sequence[Comparison]) -> Iterator[Block]:
    rows = [row for comparison in comparisons for row in comparison.results.rows]
    yield Paragraph(f"Runs: {status_counts(rows)}.")
    environments = dict.fromkeys((row.versions, row.machine) for row in rows if row.versions)
    for versions, machine in environments:
        yield Paragraph(f"Run with {versions}, on {machine}, with one BLAS thread.")
    if len(environments) > 1:
        yield Paragraph("The runs come from different software or machines, so their times may not be comparable.")
    functions = functions_table([each for c in comparisons for each in c.results.section.configurations])
    if functions.body:
        yield functions
    for number, (title, comparison) in enumerate(zip(section_titles(comparisons), comparisons, strict=True), start=1):
        yield Heading(title)
        yield from _section(comparison, number)


def _section(comparison: Comparison, number: int) -> Iterator[Block]:
    if comparison.results.section.kind != "lp":
        yield Paragraph(_LCP_NOTE)
    yield summary_table(comparison)
    if (remarks := remarks_table(comparison)).body:
        yield remarks
    if len(comparison.active) > 1:
        yield from (profile(comparison, measure, f"{number}-profile-{measure}") for measure in SHIFTS)
    if comparison.active:
        if picture := v_range(comparison.results.rows, f"{number}-v-range"):
            yield picture
        yield from (cost_table(comparison, measure) for measure in SHIFTS)
