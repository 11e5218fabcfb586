"""A bounded memory of ratings, so that a sweep rates once what it does not vary."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import TypeAlias

from optsel.physics.arrays import Array

Figures: TypeAlias = dict[str, Array]  # by name, with a value for each option


class Memory:
    """The latest ratings, up to a count and a size."""

    def __init__(self, most: int, most_bytes: int) -> None:
        self.most, self.most_bytes, self.bytes = most, most_bytes, 0
        self.entries: OrderedDict[Hashable, tuple[list[Figures], int]] = OrderedDict()
        self.lock = threading.Lock()

    def get(self, key: Hashable) -> list[Figures] | None:
        with self.lock:
            if key not in self.entries:
                return None
            self.entries.move_to_end(key)
            return self.entries[key][0]

    def put(self, key: Hashable, rated: list[Figures]) -> None:
        size = sum(values.nbytes for figures in rated for values in figures.values())
        with self.lock:
            if self.entries.setdefault(key, (rated, size))[0] is rated:
                self.bytes += size
            while len(self.entries) > self.most or self.bytes > self.most_bytes:
                self.bytes -= self.entries.popitem(last=False)[1][1]

    def clear(self) -> None:
        with self.lock:
            self.entries.clear()
            self.bytes = 0


MEMORY = Memory(most=1024, most_bytes=96 * 2**20)
