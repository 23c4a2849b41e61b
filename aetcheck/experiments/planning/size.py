"""The limit on a plan's size. Grids are counted by arithmetic, before anything is multiplied out."""

from math import prod
from typing import Any

from aetcheck.api.arguments.toml_file import Table
from aetcheck.errors import InputError

MOST_RUNS = 1_000_000


def require_few(count: int, what: str) -> None:
    if count > MOST_RUNS:
        shown = f"{count:,}" if count < 10**18 else "over 10^18"
        raise InputError(
            f"the plan has {shown} {what}, and so more than {MOST_RUNS:,} runs, which is the limit; split it"
        )


def require_few_entries(plan: Table) -> None:
    """Refuse a plan whose functions alone, or whose settings alone, are too many. No entry is parsed for this."""
    groups = plan.tables("groups") or (plan,)

    def holders(*keys: str) -> list[Table]:
        return [group if any(group.get(key) is not None for key in keys) else plan for group in groups]

    require_few(sum(map(_settings, holders("parameters", "beta", "tau"))), "settings of beta and tau")
    require_few(sum(map(_functions, holders("functions"))), "functions")


def _settings(table: Table) -> int:
    pairs = [table, *_inline_tables(table, "parameters")]
    return sum(_length(pair.get("beta")) * _length(pair.get("tau")) for pair in pairs if _has_grid(pair))


def _has_grid(table: Table) -> bool:
    return table.get("beta") is not None or table.get("tau") is not None


def _functions(table: Table) -> int:
    grids = [entry.table("values").items.values() for entry in _inline_tables(table, "functions")]
    return sum(prod(map(_length, grid)) for grid in grids)


def _inline_tables(table: Table, key: str) -> list[Table]:
    value = table.get(key)
    listed = value if isinstance(value, list) else [value]
    return [Table(item, f"{table.where}, in '{key}'") for item in listed if isinstance(item, dict)]


def _length(value: Any) -> int:
    return len(value) if isinstance(value, list) else 1
