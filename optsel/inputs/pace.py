"""Keeping long work within a time limit, and telling how far it is.

Work looks at the clock only between large pieces, so small work always finishes.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain, islice
from typing import NamedTuple, TypeVar

T = TypeVar("T")
_PIECE = 10_000  # rows or cells of a table


class OutOfTime(Exception):
    """The time limit passed before the work was done."""


class Pace(NamedTuple):
    """A time on the monotonic clock, and who wants to hear what is being done."""

    deadline: float = math.inf
    listener: Callable[[str], None] | None = None

    def tell(self, doing: str) -> None:
        if self.listener:
            self.listener(doing)

    def look(self, doing: str) -> None:
        """Say what comes next, or raise `OutOfTime`."""
        if time.monotonic() >= self.deadline:
            raise OutOfTime
        self.tell(doing)


_UNHURRIED = Pace()
_PACE = ContextVar("pace", default=_UNHURRIED)
current = _PACE.get


@contextmanager
def _set(pace: Pace) -> Iterator[None]:
    token = _PACE.set(pace)
    try:
        yield
    finally:
        _PACE.reset(token)


@contextmanager
def until(deadline: float) -> Iterator[None]:
    """Let the work inside raise `OutOfTime` from a time on."""
    with _set(current()._replace(deadline=deadline)):
        yield


@contextmanager
def heard_by(listener: Callable[[str], None]) -> Iterator[None]:
    """Let the work inside say what it does."""
    with _set(current()._replace(listener=listener)):
        yield


def reading(items: Iterable[T]) -> Iterator[T]:
    """Yield a table's rows or cells, with a look at the clock between pieces."""
    return chain.from_iterable(_pieces(iter(items)))


def _pieces(items: Iterator[T]) -> Iterator[list[T]]:
    while piece := list(islice(items, _PIECE)):
        if len(piece) == _PIECE:
            current().look("reading")
        yield piece
