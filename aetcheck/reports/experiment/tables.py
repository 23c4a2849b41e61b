"""The tables of one section."""

from collections import Counter
from collections.abc import Callable, Iterable

from aetcheck.errors import InputError
from aetcheck.experiments.planning.configurations import Configuration
from aetcheck.experiments.rows import ExperimentRow
from aetcheck.experiments.running.outcome import SOLVED
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_latex
from aetcheck.reports.experiment.blocks import Cell, Table
from aetcheck.reports.experiment.labels import MARK, MARK_NOTE, descriptions, function_name, numbers, shortened
from aetcheck.reports.experiment.statistics import SHIFTS, Comparison

NONE = "–"
_CODES = {
    "iteration-limit": "iter",
    "time-limit": "time",
    "numerical-trouble": "num",
    "unreadable": "read",
    "crashed": "crash",
    "skipped": "skip",
}
_CHARGE_NOTE = " In the mean of all, an unsolved run costs twice the most that any run spent on its problem."
_VERDICTS = {"infeasible": "i", "unbounded": "u"}
_LETTERS = {"phi": ("φ", r"\varphi"), "p": ("p", "p"), "kernel": ("ψ", r"\psi")}
_LONGEST_HEADING = 12
_LONGEST_NUMBER = 10
_LONGEST_MATHEMATICS = 110


def figure_text(value: float | None, style: str) -> str:
    return NONE if value is None else format(value, style)


def _mean_cells(comparison: Comparison, measure: str, *, charged: bool = False) -> list[Cell]:
    means = [summary.charged[measure] if charged else getattr(summary, measure) for summary in comparison.summaries]
    least = min((mean for mean in means if mean is not None), default=None)
    style = ".1f" if measure == "iterations" else ".3f"
    contest = len(comparison.active) > 1
    return [Cell(figure_text(mean, style), best=contest and mean is not None and mean == least) for mean in means]


def _mark_note(comparison: Comparison) -> str:
    return f" {MARK_NOTE}" if any(summary.uncertified for summary in comparison.summaries) else ""


def summary_table(comparison: Comparison) -> Table:
    """A line for each configuration. What all of them share goes into the caption."""
    configurations, summaries = comparison.results.section.configurations, comparison.summaries
    facets: dict[str, Callable[[Configuration], str]] = {
        "method": lambda c: str(c.settings.method),
        "step": lambda c: c.settings.step,
        "parameters": lambda c: c.parameters,
        "options": lambda c: c.options,
    }
    columns = [("no.", "r", list(map(Cell, numbers(comparison)))), ("function", "l", list(map(_name, configurations)))]
    shared = []
    for title, facet in facets.items():
        values = [facet(configuration) for configuration in configurations]
        if len(set(values)) > 1:
            columns.append((title, "l", [Cell(value or NONE) for value in values]))
        elif values[0] not in ("", "default", "given"):
            shared.append(f"{title.capitalize()}: {values[0]}. ")
    for title, name in (("β", "beta"), ("τ", "tau")):
        columns.append((title, "r", [Cell(_used(comparison, place, name)) for place in range(len(summaries))]))
    columns.append(("solved", "r", [Cell(str(summary.solved)) for summary in summaries]))
    columns.append(("failed", "r", [Cell(str(sum(s.failed.values())), bad=bool(s.failed)) for s in summaries]))
    if any(summary.skipped for summary in summaries):
        columns.append(("skipped", "r", [Cell(str(summary.skipped)) for summary in summaries]))
    columns += [(measure, "r", _mean_cells(comparison, measure)) for measure in SHIFTS]
    columns.append(("min v", "r", [Cell(figure_text(summary.v_min, ".3f")) for summary in summaries]))
    columns.append(("max v", "r", [Cell(figure_text(summary.v_max, ".2f")) for summary in summaries]))
    caption = (
        f"Summary. {''.join(shared)}Iterations and seconds are shifted geometric means (shifts "
        f"{SHIFTS['iterations']:g} and {SHIFTS['seconds']:g} s) over the problems solved by every configuration that "
        f"solved any: {comparison.common.sum()} of {len(comparison.common)}.{_mark_note(comparison)}"
    )
    header, kinds, cells = zip(*columns, strict=True)
    return Table(caption, "".join(kinds), header, list(zip(*cells, strict=True)))


def _used(comparison: Comparison, place: int, name: str) -> str:
    """beta or tau as the plan or the certificate has it, or else as the method chose it."""
    if number := getattr(comparison.results.section.configurations[place], name):
        return number.typed if len(number.typed) <= _LONGEST_NUMBER else f"{number.value:.4g}"
    values = {getattr(row, name) for row in comparison.results.of_configuration(place)} - {None}
    return f"{values.pop():.4g}" if len(values) == 1 else NONE


def _name(configuration: Configuration) -> Cell:
    name = function_name(configuration)
    is_formula = configuration.formula is not None and name == shortened(name) and _same(name, configuration.formula[1])
    return Cell(shortened(name), _mathematics(name) if is_formula else None)


def _same(name: str, formula: str) -> bool:
    try:
        return parse(name) == parse(formula)
    except InputError:
        return False


def _mathematics(formula: str) -> str | None:
    """None for a formula that could be too long for a line."""
    return to_latex(parse(formula)) if len(formula) <= _LONGEST_MATHEMATICS else None


def functions_table(configurations: list[Configuration]) -> Table:
    body = []
    for name, (kind, text) in dict.fromkeys((c.function, c.formula) for c in configurations if c.formula):
        letter, command = _LETTERS[kind]
        mathematics = _mathematics(text)
        body.append(
            [Cell(shortened(name)), Cell(f"{letter}(t) = {text}", mathematics and f"{command}(t) = {mathematics}")]
        )
    return Table("The functions.", "lp", ("name", "definition"), body)


def cost_table(comparison: Comparison, measure: str) -> Table:
    """A line for each problem and a column for each configuration that ran."""
    section, active = comparison.results.section, comparison.active
    width, summaries = len(section.configurations), comparison.summaries
    body = []
    for line, problem in enumerate(section.problems):
        rows, costs = comparison.results.rows[line * width : (line + 1) * width], comparison.costs[measure][line]
        least = costs.min() if len(active) > 1 else None
        size = max((row.n or 0 for row in rows), default=0)
        cells = [_cost(rows[place], measure, bool(costs[place] == least)) for place in active]
        body.append([Cell(shortened(problem.name)), Cell(str(size or NONE)), *cells])
    means = _mean_cells(comparison, measure)
    footer = [
        [Cell("mean"), Cell(""), *(means[place] for place in active)],
        [Cell("failed"), Cell(""), *(Cell(str(sum(summaries[place].failed.values()))) for place in active)],
    ]
    if failures := not comparison.solved[comparison.tried][:, active].all():
        charged = _mean_cells(comparison, measure, charged=True)
        footer.append([Cell("mean of all"), Cell(""), *(charged[place] for place in active)])
    headings, named = _headings(comparison)
    statuses = {row.status for place in active for row in comparison.results.of_configuration(place)}
    codes = ", ".join(f"{code}: {status}" for status, code in (_VERDICTS | _CODES).items() if status in statuses)
    caption = (
        f"{measure.capitalize()}{'' if named else ', by the numbers of the summary'}. "
        "The mean is the summary's shifted geometric mean, and n counts the complementary pairs."
        f"{_CHARGE_NOTE * failures}{f' Marks: {codes}.' if codes else ''}{_mark_note(comparison)}"
    )
    return Table(caption, "lr" + "r" * len(active), ("problem", "n", *headings), body, footer, fixed=2)


def _headings(comparison: Comparison) -> tuple[list[str], bool]:
    """The descriptions if they are few and short enough for a page, and whether they are."""
    names = descriptions(comparison.results.section.configurations)
    names = [names[place] + MARK * comparison.summaries[place].uncertified for place in comparison.active]
    if len(set(names)) == len(names) and sum(max(len(name), 6) for name in names) <= 5 * _LONGEST_HEADING:
        return names, True
    numbered = numbers(comparison)
    return [numbered[place] for place in comparison.active], False


def _cost(row: ExperimentRow, measure: str, best: bool) -> Cell:
    if row.status not in SOLVED:
        return Cell(_CODES.get(row.status, row.status), bad=row.status != "skipped")
    text = str(row.iterations) if measure == "iterations" else figure_text(row.seconds, ".3f")
    return Cell(text + _VERDICTS.get(row.status, "") + MARK * (row.certified is False), best=best)


def remarks_table(comparison: Comparison) -> Table:
    """Each skipped, uncertified or failed run, and each broken lemma. Runs that share a remark share a line."""
    section, numbered = comparison.results.section, numbers(comparison)
    body = []
    for place, configuration in enumerate(section.configurations):
        if configuration.reason:
            status = "skipped" if configuration.skipped else "uncertified"
            body.append((numbered[place], "all", status, configuration.reason))
    places: dict[tuple[str, str, str], list[str]] = {}
    for index, row in enumerate(comparison.results.rows):
        place = index % len(numbered)
        configuration = section.configurations[place]
        remark = row.message.removeprefix(configuration.reason).strip()
        if row.violations:
            remark += f" Lemmas that failed: {row.violations}."
        own_mark = row.certified is False and not configuration.reason
        if not configuration.skipped and (row.status not in SOLVED or row.violations or own_mark):
            places.setdefault((row.problem, row.status, remark), []).append(numbered[place])
    for (problem, status, remark), listed in places.items():
        which = "all" if len(listed) == len(comparison.active) > 1 else ", ".join(listed)
        body.append((shortened(which, 20), shortened(problem, 24), status, remark))
    cells = [[Cell(text) for text in line] for line in body]
    return Table(
        "Runs that were skipped, not certified or not solved.", "lllp", ("no.", "problem", "status", "reason"), cells
    )


def status_counts(rows: Iterable[ExperimentRow]) -> str:
    """Such as "10 optimal, 2 skipped"."""
    return ", ".join(f"{count:,} {status}" for status, count in Counter(row.status for row in rows).most_common())
