"""What every rule has: its numbers, its premises, its function and its constants."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from aetcheck.checker.algebra.expr import ONE, ZERO, Expr, num
from aetcheck.checker.algebra.render import text
from aetcheck.checker.budget import Unproved
from aetcheck.checker.enclosures.constants import has_root, sign
from aetcheck.checker.function.numbers import read
from aetcheck.checker.function.resolve import Resolver
from aetcheck.checker.function.source import Source
from aetcheck.checker.rules.constants import Left, Right, below
from aetcheck.checker.rules.operand import BOTH, Operand
from aetcheck.checker.signs.oracle import Oracle
from aetcheck.formulas.names import free_names
from aetcheck.formulas.parser import parse

Inputs = Sequence[Operand]


class PremiseFails(Unproved):
    """A premise of a rule is shown to be false."""


@dataclass(frozen=True)
class Evidence:
    """For a premise that takes a proof: the points that the search found, and an oracle for the signs."""

    hints: Mapping[str, Any]
    oracle: Oracle

    def number(self, name: str, limit: int = 1) -> Expr:
        """A hint that has a closed form and lies in [0, limit)."""
        value = read(self.hints[name])
        if value.symbols or has_root(value) or below(value, ZERO) or not below(value, num(limit)):
            raise Unproved(f"the {name} of a rule's step does not lie in [0, {limit})")
        return value


class Rule(ABC):
    """A rule with its `settings`. `premises` lists those that have been checked so far.

    `defaults` has each setting's name, with None for one that must be given. A setting is an exact number, or one of
    the words in `choices`.
    """

    name: ClassVar[str]
    arity: ClassVar[int]
    defaults: ClassVar[Mapping[str, str | None]]
    choices: ClassVar[Mapping[str, tuple[str, ...]]] = {}

    def __init__(self, settings: Mapping[str, str]) -> None:
        if settings.keys() != self.defaults.keys() or any(settings[k] not in v for k, v in self.choices.items()):
            raise Unproved(f"these are not the settings of the rule '{self.name}'")
        self.settings = {name: settings[name] for name in self.defaults}
        self.numbers = {name: _number(value) for name, value in self.settings.items() if name not in self.choices}
        self.premises: list[str] = []
        self.check_numbers()

    def require(self, premise: str, holds: bool = True, found: str | None = None) -> None:
        """Record a premise, or raise `PremiseFails` with what was `found` in its place."""
        if not holds:
            found = found or ", ".join(f"{name} = {text(value)}" for name, value in self.numbers.items())
            raise PremiseFails(f"the rule '{self.name}' needs {premise}, but {found}")
        if premise not in self.premises:
            self.premises.append(premise)

    @abstractmethod
    def check_numbers(self) -> None:
        """The premises that are about the settings alone."""

    @property
    def needs(self) -> tuple[tuple[str, ...], ...]:
        """For each input, the conditions that must be proved of it."""
        return (BOTH,) * self.arity

    @property
    def needs_phi(self) -> bool:
        """Whether p alone does not determine the outcome, so that each input must be a phi."""
        return False

    @abstractmethod
    def function(self, inputs: Inputs) -> Source:
        """The new function."""

    @abstractmethod
    def constants(self, inputs: Inputs, evidence: Evidence) -> tuple[Left, Right]:
        """What holds of the new function. Checks the premises that remain."""


def _number(written: str) -> Expr:
    node = parse(written)
    if free_names(node):
        raise Unproved("a setting of a rule is not a number")
    return Resolver(ONE, sign).value(node)
