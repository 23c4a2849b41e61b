"""Where a constructed function came from, in one line."""

from aetcheck.checker.results import Construction, Origin


def expression(record: Construction) -> str:
    """A construction in one line, such as power(sum(t, sqrt(t); a = 1, b = 1); k = 2)."""
    values = ", ".join(f"{name} = {value}" for name, value in record.values.items())
    return f"{record.rule}({', '.join(map(_input, record.inputs))}; {values})"


def _input(entry: Origin) -> str:
    if entry.construction:
        return expression(entry.construction)
    return {"phi": "", "p": "p = ", "kernel": "ψ = "}[entry.kind] + entry.function
