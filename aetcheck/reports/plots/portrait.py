"""What the plots of one function need, in a form that can be sent to another process."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from aetcheck.checker.results import Conclusion
from aetsolver.confirmation import ConfirmationRun


@dataclass(frozen=True)
class Portrait:
    """One function, or the `member` that stands for the `family`. `p` is None if it could not be derived.

    `published` is a pair (beta, tau) to mark, and `extremes` are the finite t at which g reaches c* or r*.
    `floats` has the value of each finite constant, breakpoint and witness in `document`, by its exact text.
    """

    document: Conclusion
    p: Callable[[Any], Any] | None = None
    runs: tuple[ConfirmationRun, ...] = ()
    member: dict[str, str] = field(default_factory=dict)
    published: tuple[float, float] | None = None
    extremes: tuple[float, ...] = ()
    family: Conclusion | None = None
    floats: Mapping[str, float] = field(default_factory=dict)
