"""Tables as aligned text."""

from collections.abc import Iterable, Sequence

from aetcheck.experiments.rows import ExperimentRow
from aetcheck.reports.escaping import one_line
from aetcheck.reports.experiment.labels import MARK_NOTE
from aetcheck.reports.experiment.outline import section_titles
from aetcheck.reports.experiment.statistics import Comparison
from aetcheck.reports.experiment.tables import remarks_table, summary_table

_MOST_SUMMARY_LINES = 60
_MOST_REMARKS = 12


def _aligned(columns: str, lines: Iterable[Sequence[str]]) -> list[str]:
    cleaned = [[one_line(text) for text in line] for line in lines]
    widths = [max(map(len, column)) for column in zip(*cleaned, strict=True)]
    return [
        "  ".join(
            text.rjust(width) if kind == "r" else text.ljust(width)
            for text, width, kind in zip(line, widths, columns, strict=True)
        ).rstrip()
        for line in cleaned
    ]


def summaries(comparisons: Sequence[Comparison]) -> str:
    parts = []
    for title, comparison in zip(section_titles(comparisons), comparisons, strict=True):
        parts.append(one_line(title))
        for table, most in (
            (summary_table(comparison), _MOST_SUMMARY_LINES),
            (remarks_table(comparison), _MOST_REMARKS),
        ):
            if table.body:
                lines = _aligned(table.columns, [table.header, *([c.text for c in line] for line in table.body[:most])])
                parts.append("\n".join(lines + [f"... and {len(table.body) - most:,} more"] * (len(table.body) > most)))
        if comparison.active and not comparison.common.all():
            parts.append(f"The means are over {comparison.common.sum()} of {len(comparison.common)} problems.")
        if any(summary.uncertified for summary in comparison.summaries):
            parts.append(MARK_NOTE)
    return "\n\n".join(parts)


def listing(rows: Sequence[ExperimentRow]) -> str:
    """A line for each run, as a dry run shows them. A column that is empty throughout is left out."""
    columns = {name: [getattr(row, name) for row in rows] for name in ("group", "problem", "function", "parameters")}
    columns |= {
        name: [f"{value:.4g}" if (value := getattr(row, name)) else "" for row in rows] for name in ("beta", "tau")
    }
    columns |= {name: [getattr(row, name) for row in rows] for name in ("method", "step", "options", "status")}
    columns["reason"] = [row.message if row.status == "skipped" or row.certified is False else "" for row in rows]
    kept = [[name, *values] for name, values in columns.items() if any(values)]
    return "\n".join(_aligned("l" * len(kept), zip(*kept, strict=True)))
