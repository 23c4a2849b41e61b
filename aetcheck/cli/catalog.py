"""`aetcheck catalog`."""

import textwrap
from typing import TYPE_CHECKING, Annotated

import typer

from aetcheck.cli.common import Json, print_json
from aetcheck.errors import InputError

if TYPE_CHECKING:
    from aetcheck.api.catalog import FunctionFile

SCHEMA = 1

_LETTERS = {"phi": "φ", "p": "p", "kernel": "ψ", "xi": "ξ", "beta": "β", "tau": "τ"}
_WIDTH = 118


def catalog(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="Catalog names or TOML files to show in full.", show_default=False),
    ] = None,
    as_toml: Annotated[bool, typer.Option("--toml", help="Print one entry's file, as a start for your own.")] = False,
    as_json: Json = False,
) -> None:
    """List the known functions, or show some with what is published about them. Nothing is checked."""
    from aetcheck.api.catalog import entries
    from aetcheck.api.catalog.index import file_text

    chosen = [_entry(name) for name in names] if names else list(entries())
    if as_toml:
        if len(chosen) != 1 or as_json:
            raise InputError("--toml takes one name and no --json, as in: aetcheck catalog row8 --toml")
        typer.echo(file_text(chosen[0]), nl=False)
    elif as_json:
        print_json({"schema": SCHEMA, "entries": [entry.to_dict() for entry in chosen]})
    elif names:
        typer.echo("\n\n".join(map(_details, chosen)))
    else:
        typer.echo(_aligned([(entry.name, _definition(entry)) for entry in chosen]))
        typer.echo("\nUse a name wherever a function is taken. For its source and constants: aetcheck catalog NAME")


def _entry(name: str) -> "FunctionFile":
    from aetcheck.api.catalog import lookup

    entry = lookup(name)
    if entry is None:
        raise InputError(f"{name[:60]!r} is not in the catalog; 'aetcheck catalog' lists the names")
    return entry


def _definition(entry: "FunctionFile") -> str:
    from aetcheck.api.arguments.ranges import read_span
    from aetcheck.checker.results import Span, box_text

    spans = {name: Span(value, value) for name, value in entry.values.items()}
    spans |= {name: read_span(name, span) for name, span in entry.ranges.items()}
    return f"{_LETTERS[entry.kind]} = {entry.expression}" + (f"  for {box_text(spans)}" if spans else "")


def _details(entry: "FunctionFile") -> str:
    published = ", ".join(f"{_LETTERS.get(name, name)} = {value}" for name, value in entry.published.items())
    return _aligned([
        ("name", entry.name), ("aliases", ", ".join(entry.aliases)), ("title", entry.title),
        ("function", _definition(entry)), ("published p", entry.printed_p or ""), ("published", published),
        ("description", entry.description), ("source", entry.source), ("table row", entry.table_row or ""),
    ])  # fmt: skip


def _aligned(rows: list[tuple[str, str]]) -> str:
    from aetcheck.reports.escaping import one_line

    width = max(len(head) for head, _ in rows) + 2
    return "\n".join(
        textwrap.fill(one_line(text), _WIDTH, initial_indent=head.ljust(width), subsequent_indent=" " * width)
        for head, text in rows
        if text
    )
