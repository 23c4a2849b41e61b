"""How a section's configurations are told apart in tables and legends."""

from collections.abc import Sequence

from aetcheck.experiments.planning.configurations import Configuration
from aetcheck.reports.experiment.statistics import Comparison

MARK = "*"
MARK_NOTE = f"{MARK} Not certified: no theorem covers these runs."
_LONGEST_NAME = 32


def shortened(text: str, most: int = _LONGEST_NAME) -> str:
    return text if len(text) <= most else f"{text[: most - 8]}…{text[-7:]}"


def function_name(configuration: Configuration) -> str:
    return configuration.function or "the method's own"


def numbers(comparison: Comparison) -> list[str]:
    """Each configuration's number, with the mark if some run of it was not certified."""
    return [f"{place}{MARK * summary.uncertified}" for place, summary in enumerate(comparison.summaries, start=1)]


def descriptions(configurations: Sequence[Configuration]) -> list[str]:
    """What each configuration does not share with all the others; of a single one, its function or method."""
    facets = [_facets(configuration) for configuration in configurations]
    varying = [len(set(values)) > 1 for values in zip(*facets, strict=True)]
    return [
        ", ".join(facet for facet, varies in zip(own, varying, strict=True) if varies and facet) or own[0] or own[1]
        for own in facets
    ]


def _facets(configuration: Configuration) -> tuple[str, ...]:
    parameters = "" if configuration.parameters == "default" else configuration.parameters
    if parameters == "given":
        pairs = (("β", configuration.beta), ("τ", configuration.tau))
        parameters = ", ".join(f"{letter}={number.typed}" for letter, number in pairs if number)
    settings = configuration.settings
    return shortened(configuration.function), str(settings.method), settings.step, parameters, configuration.options
