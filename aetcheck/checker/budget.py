"""The time budget of a proof. Every loop of the algebra and of the provers calls `tick`."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf

_deadline: ContextVar[float] = ContextVar("deadline", default=inf)


class OutOfTime(Exception):
    """The budget is spent."""


class Unproved(Exception):
    """A statement could not be established. It may still be true."""


def tick() -> None:
    if time.monotonic() > _deadline.get():
        raise OutOfTime("the time budget ran out")


def remaining() -> float:
    return _deadline.get() - time.monotonic()


@contextmanager
def limited(seconds: float) -> Iterator[None]:
    """Allow `seconds` for the block, or what is left of an enclosing budget if that is less."""
    token = _deadline.set(min(_deadline.get(), time.monotonic() + seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def share(fraction: float) -> Iterator[None]:
    """Allow a part of the remaining time; running out of that part alone raises `Unproved`."""
    try:
        with limited(remaining() * fraction):
            yield
    except OutOfTime:
        tick()
        raise Unproved("its share of the time budget ran out") from None
