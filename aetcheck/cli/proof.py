"""The option --proof of `check`, `construct` and `verify`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from aetcheck.reports.formats.names import proof_format

if TYPE_CHECKING:
    from aetcheck.api.result import CheckResult

ProofFile = Annotated[
    str | None, typer.Option(metavar="OUT.tex", help="Write the proof out, as .tex, .md or .html.", show_default=False)
]


def require_proof_path(path: str | None) -> None:
    if path is not None:
        proof_format(path)


def write_proof(result: CheckResult | None, path: str) -> None:
    """Without a proof there is a note, and the command goes on to report why."""
    if result is None or result._proof is None:
        typer.echo(f"note: nothing was proved, so {path} was not written", err=True)
    else:
        result.write_proof(path)
