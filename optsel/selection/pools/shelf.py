"""A slot's candidates in the order of their worth, and the options that they form.

An option's worth is what it adds to the first objective by its mass and cost, which are known
before it is rated. Power loss can only add to that. No load has a part in any of this, so a
sweep's points share their shelves.
"""

import math
from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.inputs import pace
from optsel.memo import Recent
from optsel.physics.arrays import Array
from optsel.selection.job import Job
from optsel.selection.set_limits import TOTAL_COLUMNS
from optsel.selection.slots import Slot
from optsel.study.sections import Weights

MANY_OPTIONS = 50_000


def worths_at(job: Job, position: str) -> Array:
    """Return the least that each catalogue row adds to the first objective at a position."""
    return _worths(job.catalogue, job.study.minimise[0], job.study.positions[position].count)


@lru_cache(maxsize=32)
def _worths(catalogue: Catalogue, weights: Weights, count: int) -> Array:
    known = (w * catalogue[TOTAL_COLUMNS[name]] for name, w in weights if name != "power_loss")
    return np.nan_to_num(sum(known, np.zeros(len(catalogue)))) * count


class Mark(NamedTuple):
    """How far a shelf is formed: each bearing of the first position with so many partners."""

    partners: Array
    formed: int
    unformed: int
    next_worth: float  # the least of an option that is not formed


class Shelf:
    """A slot of one position has a single partner, of no worth."""

    def __init__(self, worths: list[Array], offered: list[Array]) -> None:
        self.worths, self.firsts = worths, offered[0]
        self.first_worth = worths[0][self.firsts]
        self.partners, self.partner_worth = np.zeros(1, dtype=int), np.zeros(1)
        if len(offered) > 1:
            self.partners = offered[1][worths[1][offered[1]].argsort(kind="stable")]
            self.partner_worth = worths[1][self.partners]
        self._or_none = np.append(self.partner_worth, math.inf)
        self.start = self._mark(np.zeros(len(self.firsts), dtype=int))

    def _mark(self, partners: Array) -> Mark:
        formed = int(partners.sum())
        unformed = len(self.partners) * len(self.firsts) - formed
        next_worth = (self.first_worth + self._or_none[partners]).min() if unformed else math.inf
        return Mark(partners, formed, unformed, float(next_worth))

    def end(self) -> Mark:
        return self._mark(np.full(len(self.firsts), len(self.partners)))

    def _within(self, mark: Mark, worth: float) -> Array:
        room = worth * (1 + 1e-12) - self.first_worth
        return np.maximum(self.partner_worth.searchsorted(room, side="right"), mark.partners)

    def worth_of_next(self, mark: Mark, count: int) -> float:
        """Return a worth up to which about `count` more options lie."""
        if mark.unformed <= count:
            return math.inf
        low, high = mark.next_worth, self.first_worth.max() + self.partner_worth[-1]
        for _ in range(12):
            middle = (low + high) / 2
            enough = self._within(mark, middle).sum() - mark.formed >= count
            low, high = (low, middle) if enough else (middle, high)
        return float(high)

    def form(self, mark: Mark, worth: float) -> tuple[Mark, Array]:
        """Go on up to a worth; return the mark there, and the rows of the options on the way."""
        moved = self._mark(self._within(mark, worth))
        counts = moved.partners - mark.partners
        if len(self.worths) == 1:
            return moved, self.firsts[counts > 0, None]
        if (count := moved.formed - mark.formed) > MANY_OPTIONS:
            pace.current().look(f"forming {count:,} pairs")
        first = np.arange(len(counts)).repeat(counts)
        partner = np.arange(count) + (moved.partners - counts.cumsum())[first]
        return moved, np.column_stack([self.firsts[first], self.partners[partner]])

    def least_worth(self, rows: Array) -> float:
        """Return the least worth of some options."""
        if not len(rows):
            return math.inf
        worth = self.worths[0][rows[:, 0]]
        if len(self.worths) > 1:
            worth += self.worths[1][rows[:, 1]]
        return float(worth[worth.argmin()])


_SHELVES: Recent[Shelf] = Recent(most=16 * 2**20)  # bytes


def shelf_of(job: Job, slot: Slot, offered: list[Array]) -> Shelf:
    """Return the shelf of the rows that are offered at each of a slot's positions."""
    counts = [job.study.positions[position].count for position in slot.positions]
    rows: list[Hashable] = [own.tobytes() for own in offered]
    key = job.catalogue, job.study.minimise[0], *counts, *rows
    if (shelf := _SHELVES.get(key)) is None:
        shelf = Shelf([worths_at(job, position) for position in slot.positions], offered)
        _SHELVES.put(key, shelf, 2000 + 40 * sum(map(len, offered)))
    return shelf
