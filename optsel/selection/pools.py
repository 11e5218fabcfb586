"""A slot's options, formed and rated from the least worth upwards, and only as far as needed.

An option's worth is what it adds to the first objective by its mass and cost, which are known
before it is rated. Power loss can only add to that.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.inputs import pace
from optsel.physics.arrays import Array
from optsel.selection.job import Job
from optsel.selection.options import Options, Scope, candidates, rated
from optsel.selection.practice import waivers
from optsel.selection.practice.placed import Placed
from optsel.selection.rated.hopeful import hopeful
from optsel.selection.set_limits import TOTAL_COLUMNS
from optsel.selection.slots import Slot
from optsel.study.sections import Weights

_MOST_AT_ONCE = 500_000  # options; it bounds the memory that their figures take
_PAIRS_PER_BEARING, _SIFTED_CELLS = 8, 50_000  # from both, rating bearings alone first repays


class Survivors(NamedTuple):
    """The options that have not failed, in the order of their rows."""

    rows: Array  # options x positions
    figures: Array  # options x cases x summed figures x positions
    level: Array  # options: the number of the screen that each has passed
    waivers: Array  # options: how many default rules each breaks

    def take(self, kept: Array) -> "Survivors":
        return Survivors(*(part[kept] for part in self))


def worth_of(job: Job, position: str, rows: Array) -> Array:
    """Return the least that each bearing adds to the first objective at a position."""
    return np.asarray(_worths_at(job, position)[rows])


def _worths_at(job: Job, position: str) -> Array:
    return _worths(job.catalogue, job.study.minimise[0], job.study.positions[position].count)


@lru_cache(maxsize=32)
def _worths(catalogue: Catalogue, weights: Weights, count: int) -> Array:
    known = (w * catalogue[TOTAL_COLUMNS[name]] for name, w in weights if name != "power_loss")
    return np.nan_to_num(sum(known, np.zeros(len(catalogue)))) * count


def _row_waivers(job: Job, slot: Slot, position: str, scope: Scope) -> Array:
    """Return what each row needs waived by itself. Its role counts only beside a bevel gear."""
    if (
        slot.shaft
        and slot.role != "thrust"
        and not Placed(job, slot, position, np.zeros(0)).carries("bevel")
    ):
        slot = Slot((position,), "non_locating", slot.shaft)
    return _in_any_role(job, slot, position, scope)


@lru_cache(maxsize=64)
def _in_any_role(job: Job, slot: Slot, position: str, scope: Scope) -> Array:
    needed = np.zeros(len(job.catalogue), dtype=np.int32)
    if waivers.rules_at(job.study, "row", scope):
        anyhow = scope._replace(ignored=scope.ignored | {f"the {slot.role} role"})
        rows = candidates(job, slot, position, anyhow)
        needed[rows] = waivers.count(Placed(job, slot, position, rows), "row", scope)
    return needed


class Pool:
    """Each bearing of the first position has been formed with its `formed` cheapest partners."""

    def __init__(self, job: Job, slot: Slot, scope: Scope) -> None:
        self.job, self.slot, self.scope, self.summed = job, slot, scope, scope.summed(job)
        self.most_waivers = scope.most_waivers or 0
        self.row_waivers = [_row_waivers(job, slot, position, scope) for position in slot.positions]
        offered = (candidates(job, slot, position, scope) for position in slot.positions)
        self.firsts, *partners = (
            rows[needed[rows] <= self.most_waivers]
            for rows, needed in zip(offered, self.row_waivers, strict=True)
        )
        self._worths = [_worths_at(job, position) for position in slot.positions]
        self.first_worth, self.best_worth = self._worths[0][self.firsts], math.inf
        self.partners, self.partner_worth = np.zeros(1, dtype=int), np.zeros(1)
        if partners:
            worth = self._worths[1][partners[0]]
            order = np.argsort(worth, kind="stable")
            self.partners, self.partner_worth = partners[0][order], worth[order]
        self.formed = np.zeros(len(self.firsts), dtype=int)
        width = len(slot.positions)
        shape = (0, len(job.cases), len(self.summed), width)
        none = np.zeros(0, dtype=int)
        self.survivors = Survivors(np.zeros((0, width), dtype=int), np.zeros(shape), none, none)
        self._latest = none, none  # the rows formed last, and their waivers
        self._moved()

    def _placed(self, rows: Array) -> list[Placed]:
        if rows.shape[1] == 1:
            return [Placed(self.job, self.slot, self.slot.positions[0], rows[:, 0])]
        placed = enumerate(self.slot.positions)
        return [Placed(self.job, self.slot, p, rows[:, i], rows[:, 1 - i]) for i, p in placed]

    def _waivers_before_rating(self, rows: Array) -> Array:
        if rows is self._latest[0]:
            return self._latest[1]
        needed = self.row_waivers[0][rows[:, 0]]
        if rows.shape[1] == 2:
            needed = needed + self.row_waivers[1][rows[:, 1]]
            for rule in waivers.rules_at(self.job.study, "partner", self.scope):
                left = (needed <= self.most_waivers).nonzero()[0]  # the others are out already
                for at in self._placed(rows[left]):
                    needed[left] += waivers.under(rule, at, "partner")
        return np.asarray(needed)

    def close(self) -> None:
        """Leave nothing to form."""
        self.formed[:] = len(self.partners)
        self._moved()

    def _moved(self) -> None:
        """Count the options that are not formed, and find the least worth of one."""
        self.unformed = len(self.partners) * len(self.firsts) - int(self.formed.sum())
        self.next_worth = math.inf
        if self.unformed:
            self.next_worth = float((self.first_worth + self._or_none[self.formed]).min())

    @cached_property
    def _or_none(self) -> Array:
        return np.append(self.partner_worth, math.inf)

    def keep(self, survivors: Survivors) -> None:
        """Replace the options that stand, and find the least worth of one."""
        self.survivors = survivors
        placed = zip(self._worths, survivors.rows.T, strict=True)
        self.best_worth = float(
            np.add.reduce([own[rows] for own, rows in placed]).min(initial=math.inf)
        )

    def _within(self, worth: float) -> Array:
        room = worth * (1 + 1e-12) - self.first_worth
        return np.maximum(np.searchsorted(self.partner_worth, room, side="right"), self.formed)

    def worth_of_next(self, count: int) -> float:
        """Return a worth up to which about `count` more options lie."""
        if self.unformed <= count:
            return math.inf
        low, high = self.next_worth, self.first_worth.max() + self.partner_worth[-1]
        for _ in range(12):
            middle = (low + high) / 2
            enough = (self._within(middle) - self.formed).sum() >= count
            low, high = (low, middle) if enough else (middle, high)
        return float(high)

    def form(self, worth: float) -> Array:
        """Return the rows of the options up to a worth that are new, and worth rating."""
        before, self.formed = self.formed, self._within(worth)
        self._moved()
        counts = self.formed - before
        if len(self.slot.positions) == 1:
            return np.asarray(self.firsts[counts > 0, None])
        if (count := counts.sum()) > _MOST_AT_ONCE // 10:
            pace.current().look(f"forming {count:,} pairs for {self.slot.shaft}")
        first = np.arange(len(counts)).repeat(counts)
        partner = np.arange(len(first)) + (self.formed - counts.cumsum())[first]
        rows = np.column_stack([self.firsts[first], self.partners[partner]])
        if self._worth_sifting():
            rows = rows[self._hopeful[0][first] & self._hopeful[1][partner]]
        needed = self._waivers_before_rating(rows)
        self._latest = rows[needed <= self.most_waivers], needed[needed <= self.most_waivers]
        return self._latest[0]

    def _worth_sifting(self) -> bool:
        formed = int(self.formed.sum())
        many = formed > _PAIRS_PER_BEARING * (len(self.firsts) + len(self.partners))
        return many and formed * sum(len(case.duty) for case in self.job.cases) > _SIFTED_CELLS

    @cached_property
    def _hopeful(self) -> tuple[Array, Array]:
        """Which first and second bearings of a pair might pass. Most pairs need then no rating."""
        sift = partial(hopeful, self.job, self.slot, self.scope)
        firsts = sift(0, self.firsts, self.partners)
        if not firsts.any():
            return firsts, np.zeros(len(self.partners), dtype=bool)
        return firsts, sift(1, self.partners, self.firsts[firsts])

    def code(self, rows: Array) -> Array:
        """Return a number for each option that rises with its rows."""
        return np.asarray(rows[:, 0] * len(self.job.catalogue) + rows[:, -1])

    def add(self, options: Options, level: int) -> None:
        """Keep those of some rated options that pass."""
        needed = self._waivers_before_rating(options.rows)
        if waivers.rules_at(self.job.study, "rated", self.scope):
            for place, at in enumerate(self._placed(options.rows)):
                rated_at = at._replace(figures=[case[place] for case in options.figures])
                needed = needed + waivers.count(rated_at, "rated", self.scope)
        kept = (options.passing & (needed <= self.most_waivers)).nonzero()[0]
        if not len(kept):
            return
        by_case = [[[own[n] for own in case] for n in self.summed] for case in options.figures]
        figures: Array = np.array(by_case).transpose(3, 0, 1, 2)[kept]
        joined = Survivors(options.rows[kept], figures, np.full(len(kept), level), needed[kept])
        if len(self.survivors.rows):
            joined = Survivors(*map(np.concatenate, zip(self.survivors, joined, strict=True)))
        if len(joined.rows) > len(kept) or len(self.slot.positions) > 1:
            joined = joined.take(self.code(joined.rows).argsort(kind="stable"))
        self.keep(joined)


def fill(screen: Job, level: int, scope: Scope, wanted: Iterable[tuple[Pool, Array]]) -> None:
    """Rate some rows for each pool on a screen, and add those that pass."""
    rounds = defaultdict(list)
    for pool, rows in wanted:
        for start in range(0, len(rows), _MOST_AT_ONCE):
            alone = len(rows) > _MOST_AT_ONCE // 10
            piece = rows[start:][:_MOST_AT_ONCE] if alone else rows
            rounds[pool if alone else None, start].append((pool, piece))
    for own in rounds.values():
        found = rated(screen, [(pool.slot, rows) for pool, rows in own], scope)
        for (pool, _), options in zip(own, found, strict=True):
            pool.add(options, level)
