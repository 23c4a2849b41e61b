"""Where a constructed function came from, as rows of the report."""

from collections.abc import Iterator, Mapping

from aetcheck.checker.results import (
    Construction,
    Origin,
)


def expression(record: Construction) -> str:
    """A construction in one line, such as power(sum(t, sqrt(t); a = 1, b = 1); k = 2)."""
    values = ", ".join(f"{name} = {value}" for name, value in record.values.items())
    return f"{record.rule}({', '.join(map(_input, record.inputs))}; {values})"


def _input(entry: Origin) -> str:
    if entry.construction:
        return expression(entry.construction)
    return {"phi": "", "p": "p = ", "kernel": "ψ = "}[entry.kind] + entry.function


def construction_rows(record: Construction | None, letters: dict[str, str]) -> Iterator[tuple[str, str]]:
    def listed(values: Mapping[str, str]) -> str:
        return ", ".join(f"{letters[name]} = {value}" for name, value in values.items())

    if record is None:
        return
    yield "built by", expression(record)
    if record.guarantee:
        for position, entry in enumerate(record.inputs, 1):
            yield f"input {position}", listed(entry.constants or {})
        yield "premises", "; ".join(record.premises)
        yield "guaranteed", listed(record.guarantee)
