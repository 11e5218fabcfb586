"""Splitting catalogue rows into blocks of one family that fit the processor's cache."""

from collections.abc import Iterator
from dataclasses import fields
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.memo import Recent
from optsel.physics.arrays import Array
from optsel.physics.families import KINDS, Bearings, Family

Blocks: TypeAlias = list[tuple[Family, Bearings]]  # one for each position of a slot
BLOCK_CELLS = 65_536  # bearings x steps
_COLUMNS = [field.name for field in fields(Bearings) if field.init]
_SPLIT: Recent[list[tuple[Array, Blocks]]] = Recent(most=32 * 2**20)  # bytes

# Once a large array has been freed, glibc keeps the memory of a block's many temporary arrays,
# and no longer hands it back and faults it in again for every block.
np.empty(4_000_000)


def block(catalogue: Catalogue, rows: Array) -> tuple[Family, Bearings]:
    """Return rows of one family as the formulas take them."""
    column, columns = rows[:, None], catalogue.columns
    return KINDS[columns["kind"][rows[0]]], Bearings(*[columns[n][column] for n in _COLUMNS])


def _split(catalogue: Catalogue, rows: Array, steps: int) -> Iterator[tuple[Array, Blocks]]:
    kinds = (catalogue["kind"][rows] * len(KINDS) ** np.arange(rows.shape[1])).sum(axis=1)
    size = max(BLOCK_CELLS // steps, 1)
    for kind in np.flatnonzero(np.bincount(kinds)):  # np.unique would import numpy.ma
        alike = np.flatnonzero(kinds == kind)
        for start in range(0, len(alike), size):
            index = alike[start : start + size]
            yield index, [block(catalogue, column) for column in rows[index].T]


def blocks_of(catalogue: Catalogue, rows: Array, steps: int) -> Iterator[tuple[Array, Blocks]]:
    """Split options into blocks of one family. Sweeps meet the same few rows again and again."""
    if rows.size > 20_000 or steps > 1000:
        return _split(catalogue, rows, steps)
    key = catalogue, rows.astype(np.intp, copy=False).tobytes(), rows.shape[1], steps
    if (blocks := _SPLIT.get(key)) is None:
        blocks = list(_split(catalogue, rows, steps))
        # Each bearing has its columns, and will keep some figures of each step.
        _SPLIT.put(key, blocks, rows.size * (300 + 80 * steps) + 10_000 * len(blocks))
    return iter(blocks)


@lru_cache(maxsize=256)
def one_bearing(catalogue: Catalogue, row: int) -> tuple[Family, Bearings]:
    """Return one row as a block."""
    return block(catalogue, np.array([row]))
