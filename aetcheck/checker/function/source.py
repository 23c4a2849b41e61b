"""What the user asks about: a formula, the ranges of its parameters, and the claims to decide."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from aetcheck.checker.algebra.render import tree
from aetcheck.checker.enclosures.monomials import Ranges
from aetcheck.formulas.integrals import Parts, split
from aetcheck.formulas.names import substitute
from aetcheck.formulas.syntax import Node

Kind = Literal["phi", "p", "kernel"]
KINDS: tuple[Kind, ...] = ("phi", "p", "kernel")
THESIS = "thesis"


@dataclass(frozen=True)
class Source:
    """A formula in the variable t for phi, for p or for a kernel function. Only a kernel may hold integrals."""

    kind: Kind
    tree: Node
    parts: Parts = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "parts", split(self.tree, self.kind == "kernel"))


@dataclass(frozen=True)
class Question:
    """Is every member in the class, for problems up to size `n` (None: of any size), with the claimed constants?"""

    source: Source
    ranges: Ranges = ()
    claims: Mapping[str, Node] = field(default_factory=dict)
    n: int | None = None
    function_class: str = THESIS

    def restricted(self, ranges: Ranges) -> Question:
        """The same question on smaller ranges. A parameter whose range is one point is replaced by its value."""
        values = {name: tree(lo) for name, lo, hi in ranges if lo is hi}
        return Question(
            Source(self.source.kind, substitute(self.source.tree, values)),
            tuple(entry for entry in ranges if entry[0] not in values),
            {name: substitute(claim, values) for name, claim in self.claims.items()},
            self.n,
            self.function_class,
        )
