"""What the plots of one function need, in a form that can be sent to another process."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from aetcheck.checker.results import Conclusion
from aetcheck.numeric.compiled import Vector
from aetsolver.confirmation import ConfirmationRun

Point = tuple[float, float]


@dataclass(frozen=True)
class Bound:
    """`q` bounds q on (start, 1). It is called `of_p` as a bound on p, and `of_q` or by its `parameter` as one on q."""

    of_p: str
    start: float
    q: Callable[[Vector], Vector]
    of_q: str | None = None
    parameter: str | None = None


@dataclass(frozen=True)
class Region:
    """`rate` and `inside` have a row for each `tau` and a column for each `beta`. Where `inside` is positive, the point
    is allowed. `top` is the best rate, and `edges` are curves under their names.
    """

    title: str
    beta: Vector
    tau: Vector
    rate: Vector
    inside: Vector
    top: float
    edges: Mapping[str, tuple[Vector, Vector]] = field(default_factory=dict)


@dataclass(frozen=True)
class Traits:
    """How a class that is about q and g shows: the `bounds` of a scene, and the `region` around some marked points."""

    bounds: Callable[..., list[Bound]]
    region: Callable[..., Region | None]


@dataclass(frozen=True)
class Portrait:
    """One function, or the `member` that stands for the `family`. `p` is None if it could not be derived.

    `published` is a pair (beta, tau) to mark, and `extremes` are the finite t at which g reaches c* or r*.
    `floats` has the value of each finite constant, breakpoint and witness in `document`, by its exact text.
    Without `traits`, p is drawn alone.
    """

    document: Conclusion
    p: Callable[[Any], Any] | None = None
    runs: tuple[ConfirmationRun, ...] = ()
    member: dict[str, str] = field(default_factory=dict)
    published: tuple[float, float] | None = None
    extremes: tuple[float, ...] = ()
    family: Conclusion | None = None
    floats: Mapping[str, float] = field(default_factory=dict)
    traits: Traits | None = None
