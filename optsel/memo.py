"""Working a thing out once: for one object, or for all that ask with an equal key.

A sweep's points share most of their parts. Whatever is kept here is found again only by the
values that it follows from, so forgetting it changes no answer.
"""

from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class lazy(Generic[T]):
    """Like `functools.cached_property`, whose lock in Python 3.11 makes threads take turns."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute, self.name = compute, compute.__name__
        self.__doc__ = compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self.name] = self.compute(instance)
        return value


def keyed(*parts: Hashable) -> Hashable:
    """Return a key that is hashed just once, unlike a tuple, which is hashed at every use."""
    return frozenset([parts])


class Recent(Generic[T]):
    """The values that were used last, up to a total weight. Threads may share it.

    >>> squares = Recent(most=4)
    >>> for n in (1, 2, 3, 4, 5):
    ...     _ = squares.put(n, n * n)
    >>> squares.get(1), squares.get(4)
    (None, 16)
    """

    def __init__(self, most: float) -> None:
        self._half = most / 2
        self.clear()

    def clear(self) -> None:
        self._newer: dict[Hashable, tuple[T, float]] = {}
        self._older: dict[Hashable, tuple[T, float]] = {}
        self._weight = 0.0  # of the newer ones

    def get(self, key: Hashable) -> T | None:
        if found := self._newer.get(key):
            return found[0]
        return self.put(key, *found) if (found := self._older.pop(key, None)) else None

    def pop(self, key: Hashable) -> T | None:
        found = self._newer.pop(key, None)
        self._weight -= found[1] if found else 0.0
        found = found or self._older.pop(key, None)
        return found[0] if found else None

    def put(self, key: Hashable, value: T, weight: float = 1.0) -> T:
        """Keep a value unless it is too heavy, and return it."""
        if weight <= self._half:
            if self._weight + weight > self._half:
                self._older, self._newer, self._weight = self._newer, {}, 0.0
            self._newer[key] = value, weight
            self._weight += weight
        return value
