"""A slot's options that stand, of those that are formed from the least worth upwards."""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from optsel.memo import Recent, lazy
from optsel.physics.arrays import Array
from optsel.selection.job import Job
from optsel.selection.options import Options, Scope, candidates, rated
from optsel.selection.pools.shelf import MANY_OPTIONS, Mark, shelf_of
from optsel.selection.practice import waivers
from optsel.selection.practice.placed import Placed
from optsel.selection.practice.rules import Rule
from optsel.selection.practice.shafts import shafts_of
from optsel.selection.rated.hopeful import hopeful
from optsel.selection.slots import Slot

_MOST_AT_ONCE = 500_000  # options; it bounds the memory that their figures take
_PAIRS_PER_BEARING = 8  # from so many, rating bearings alone first repays
_DEAR_CELLS = 50_000  # pairs x steps, from which pairs are sifted before they are rated
_FORMED: Recent[tuple[Mark, Array]] = Recent(most=8 * 2**20)  # bytes


class Survivors(NamedTuple):
    """The options that have not failed, in the order of their rows."""

    rows: Array  # options x positions
    figures: Array  # options x cases x summed figures x positions
    level: Array  # options: the number of the screen that each has passed
    waivers: Array  # options: how many default rules each breaks

    def take(self, kept: Array) -> "Survivors":
        return Survivors(*[part[kept] for part in self])


@lru_cache(maxsize=16)
def _nobody(cases: int, summed: int, width: int) -> Survivors:
    none = np.zeros(0, dtype=int)
    return Survivors(none.reshape(0, width), np.zeros((0, cases, summed, width)), none, none)


def _row_waivers(job: Job, slot: Slot, position: str, scope: Scope) -> Array:
    """Return what each row needs waived by itself. Its role counts only beside a bevel gear."""
    if slot.shaft and slot.role != "thrust" and "bevel" not in job.gear_kinds[slot.shaft]:
        slot = Slot((position,), "non_locating", slot.shaft)
    return _in_any_role(job, slot, position, scope)


@lru_cache(maxsize=64)
def _in_any_role(job: Job, slot: Slot, position: str, scope: Scope) -> Array:
    needed = np.zeros(len(job.catalogue), dtype=np.int32)
    rows = candidates(job, slot, position, scope, in_role=False)
    needed[rows] = waivers.count(Placed(job, slot, position, rows), "row", scope)
    return needed


class Pool:
    """`mark` says how far its shelf is formed, and `best_worth` is the least of a survivor."""

    def __init__(self, job: Job, slot: Slot, scope: Scope) -> None:
        self.job, self.slot, self.scope, self.summed = job, slot, scope, scope.summed(job)
        self.rules, self.most_waivers = waivers.binding(job, scope), scope.most_waivers or 0
        offered = [candidates(job, slot, position, scope) for position in slot.positions]
        self.row_waivers = []
        for place, position in enumerate(slot.positions if self.rules["row"] else ()):
            self.row_waivers.append(needed := _row_waivers(job, slot, position, scope))
            offered[place] = offered[place][needed[offered[place]] <= self.most_waivers]
        self.shelf = shelf_of(job, slot, offered)
        self.mark, self.best_worth = self.shelf.start, math.inf
        self.survivors = _nobody(len(job.cases), len(self.summed), len(offered))

    @property
    def unformed(self) -> int:
        return self.mark.unformed

    def close(self) -> None:
        """Leave nothing to form."""
        self.mark = self.shelf.end()

    def keep(self, survivors: Survivors) -> None:
        """Replace the options that stand."""
        self.survivors, self.best_worth = survivors, self.shelf.least_worth(survivors.rows)

    def worth_of_next(self, count: int) -> float:
        """Return a worth up to which about `count` more options lie."""
        return self.shelf.worth_of_next(self.mark, count)

    def form(self, worth: float) -> Array:
        """Return the rows of the options up to a worth that are new, and worth rating."""
        self.mark, rows = self._of_fitting_types(worth)
        if rows.shape[1] == 1 or self.mark.formed * self.job.steps <= _DEAR_CELLS:
            return rows
        shelf = self.shelf
        if self.mark.formed > _PAIRS_PER_BEARING * (len(shelf.firsts) + len(shelf.partners)):
            rows = rows[self._hopeful[0][rows[:, 0]] & self._hopeful[1][rows[:, 1]]]
        return np.asarray(rows[self._waivers_unrated(rows) <= self.most_waivers])

    def _of_fitting_types(self, worth: float) -> tuple[Mark, Array]:
        """Form options, but no pair that its types rule out. That holds under any load."""
        job, slot = self.job, self.slot
        rules = [r for r in self.rules["partner"] if r.of_type] if slot.role == "adjusted" else []
        key: tuple[object, ...] = self.shelf, self.mark.formed, worth
        if rules:
            specs = [job.study.positions[position] for position in slot.positions]
            key += job.study.practice, self.scope, job.gear_kinds[slot.shaft], *specs
        if found := _FORMED.get(key):
            return found
        mark, rows = self.shelf.form(self.mark, worth)
        if rules:
            rows = rows[self._with_partner_rules(rules, rows) <= self.most_waivers]
        return _FORMED.put(key, (mark, rows), 1000 + mark.partners.nbytes + rows.nbytes)

    @lazy
    def _hopeful(self) -> Array:
        """Which rows might pass at each place of a pair. Most pairs need then no rating."""
        sift, shelf = partial(hopeful, self.job, self.slot, self.scope), self.shelf
        marked = np.zeros((2, len(self.job.catalogue)), dtype=bool)
        firsts = shelf.firsts[sift(0, shelf.firsts, shelf.partners)]
        if len(firsts):
            marked[0, firsts], marked[1, shelf.partners] = True, sift(1, shelf.partners, firsts)
        return marked

    def _placed(self, rows: Array) -> list[Placed]:
        if rows.shape[1] == 1:
            return [Placed(self.job, self.slot, self.slot.positions[0], rows[:, 0])]
        placed = enumerate(self.slot.positions)
        return [Placed(self.job, self.slot, p, rows[:, i], rows[:, 1 - i]) for i, p in placed]

    def _with_partner_rules(self, rules: list[Rule], rows: Array) -> Array:
        needed = np.zeros(len(rows), dtype=int)
        left, placed = np.arange(len(rows)), self._placed(rows)
        for rule in rules:
            if len(left) > MANY_OPTIONS // 10:  # pass over those that are out already
                left = (needed <= self.most_waivers).nonzero()[0]
                placed = self._placed(rows[left])
            for at in placed:
                if (more := waivers.under(rule, at, "partner")) is not None:
                    needed[left] += more
        return needed

    def _waivers_unrated(self, rows: Array) -> Array:
        """Count the waivers that options need whatever their rated figures."""
        if rows.shape[1] == 2 and self.rules["partner"]:
            needed = self._with_partner_rules(self.rules["partner"], rows)
        else:
            needed = np.zeros(len(rows), dtype=int)
        for place, by_row in enumerate(self.row_waivers):
            needed += by_row[rows[:, place]]
        return needed

    def _waivers(self, options: Options, kept: Array) -> Array:
        rows = options.rows[kept]
        needed = self._waivers_unrated(rows)
        for place, at in enumerate(self._placed(rows) if self.rules["rated"] else ()):
            by_case = [{n: own[kept] for n, own in c[place].items()} for c in options.figures]
            needed += waivers.count(at._replace(figures=by_case), "rated", self.scope)
        return needed

    def code(self, rows: Array) -> Array:
        """Return a number for each option that rises with its rows."""
        return np.asarray(rows[:, 0] * len(self.job.catalogue) + rows[:, -1])

    def add(self, options: Options, level: int) -> None:
        """Keep those of some rated options that pass."""
        kept = options.passing.nonzero()[0]
        needed = np.zeros(len(kept), dtype=int)
        if len(kept) and any(self.rules.values()):
            within = (needed := self._waivers(options, kept)) <= self.most_waivers
            kept, needed = kept[within], needed[within]
        if not len(kept):
            return
        by_case = [[[own[n] for own in case] for n in self.summed] for case in options.figures]
        figures: Array = np.array(by_case).transpose(3, 0, 1, 2)[kept]
        joined = Survivors(options.rows[kept], figures, 0 * kept + level, needed)
        if len(self.survivors.rows):
            joined = Survivors(*map(np.concatenate, zip(self.survivors, joined, strict=True)))
        if len(joined.rows) > len(kept) or len(self.slot.positions) > 1:
            joined = joined.take(self.code(joined.rows).argsort(kind="stable"))
        self.keep(joined)


def fill(screen: Job, level: int, scope: Scope, wanted: Iterable[tuple[Pool, Array]]) -> None:
    """Rate some rows for each pool on a screen, and add those that pass."""
    rounds: dict[object, list[tuple[Pool, Array]]] = defaultdict(list)
    for pool, rows in wanted:
        if len(rows) > MANY_OPTIONS:
            for start in range(0, len(rows), _MOST_AT_ONCE):
                rounds[pool, start].append((pool, rows[start:][:_MOST_AT_ONCE]))
        elif len(rows):
            rounds[None].append((pool, rows))
    for own in rounds.values():
        found = rated(screen, [(pool.slot, rows) for pool, rows in own], scope)
        add_all([pool for pool, _ in own], found, level)


def add_all(pools: list[Pool], found: list[Options], level: int) -> None:
    """Add rated options to each of some pools of one job."""
    if pools and pools[0].rules["partner"]:
        _announce(pools[0].job, found)
    for pool, options in zip(pools, found, strict=True):
        pool.add(options, level)


def _announce(job: Job, found: list[Options]) -> None:
    """Tell each shaft the bores that pass, so that it is bent for all of them at once."""
    rows = defaultdict(list)
    for options in found:
        for position, own in zip(
            options.slot.positions, options.rows[options.passing].T, strict=True
        ):
            rows[position].append(own)
    for shaft in shafts_of(job).values():
        for place, position in enumerate(shaft.paired):
            if position in rows:
                shaft.expect(place, job.catalogue["bore_mm"][np.concatenate(rows[position])])
