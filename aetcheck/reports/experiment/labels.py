"""How a section's configurations are told apart in tables and legends."""

from collections.abc import Sequence

from aetcheck.reports.escaping import shortened
from aetcheck.reports.experiment.records import Setting
from aetcheck.reports.experiment.statistics import Comparison

MARK = "*"
MARK_NOTE = f"{MARK} Not certified: no theorem covers these runs."


def numbers(comparison: Comparison) -> list[str]:
    """Each configuration's number, with the mark if some run of it was not certified."""
    return [f"{place}{MARK * summary.uncertified}" for place, summary in enumerate(comparison.summaries, start=1)]


def descriptions(configurations: Sequence[Setting]) -> list[str]:
    """What each configuration does not share with all the others; of a single one, its function or method."""
    facets = [_facets(configuration) for configuration in configurations]
    varying = [len(set(values)) > 1 for values in zip(*facets, strict=True)]
    return [
        ", ".join(facet for facet, varies in zip(own, varying, strict=True) if varies and facet) or own[0] or own[1]
        for own in facets
    ]


def _facets(setting: Setting) -> tuple[str, ...]:
    parameters = "" if setting.parameters == "default" else setting.parameters
    if parameters == "given":
        parameters = ", ".join(f"{letter}={typed}" for letter, (typed, _) in setting.numbers.items())
    return (
        shortened(setting.function),
        setting.method,
        setting.step,
        parameters,
        setting.options,
    )
