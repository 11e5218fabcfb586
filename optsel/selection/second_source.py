"""Whether another maker's bearing of the same size and type could take a bearing's place.

A stand-in is rated in the option itself, beside the same partner, so the answer for one option
never depends on which others have been rated.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.physics.arrays import Array
from optsel.selection.job import Job
from optsel.selection.position_checks import Check
from optsel.selection.rated.slot_rating import checks_in, rate
from optsel.selection.slots import Slot

NAME = "second_source"


def keys_of(job: Job, position: str) -> list[str]:
    """Return the keys that ask for a second source at a position."""
    demands = ((case, case.seats[position].demands.get(NAME)) for case in job.cases)
    return list(dict.fromkeys(case.key(demand.key) for case, demand in demands if demand))


@lru_cache(maxsize=32_768)
def _of_other_makers(catalogue: Catalogue, row: int) -> list[int]:
    makers = catalogue["manufacturer"]
    own = ("", makers[row].lower())
    return [other for other in catalogue.equivalents(row) if makers[other].lower() not in own]


def stand_ins(
    job: Job, position: str, row: int, ignored: frozenset[str] = frozenset()
) -> list[int]:
    """Return the other makers' equivalents of a bearing that a position does not exclude."""
    allowed = [
        one.kept
        for case in job.cases
        for one in case.seats[position].filters
        if one.key.endswith(".exclude") and case.key(one.key) not in ignored
    ]
    others = _of_other_makers(job.catalogue, row)
    return [other for other in others if all(kept[other] for kept in allowed)]


def backed(
    job: Job, slot: Slot, position: str, rows: Array, ignored: frozenset[str] = frozenset()
) -> Array:
    """Tell in which options some stand-in passes all of a position's checks, in every case."""
    place = slot.positions.index(position)
    own = rows[:, place].tolist()
    others = {row: stand_ins(job, position, row, ignored) for row in set(own)}
    option = np.repeat(np.arange(len(rows)), [len(others[row]) for row in own])
    found = np.zeros(len(rows), dtype=bool)
    if not len(option):
        return found
    swapped = rows[option]
    swapped[:, place] = [other for row in own for other in others[row]]
    passing = np.ones(len(swapped), dtype=bool)
    for case in job.cases:
        figures = rate(job.catalogue, case, [(slot, swapped)], ())[0][place]
        for check in checks_in(case, slot, position):
            if case.key(check.key) not in ignored:
                passing &= check.passes(figures[check.figure])
    found[option[passing]] = True
    return found


def checked(
    job: Job, slot: Slot, rows: Array, passing: Array, ignored: frozenset[str] = frozenset()
) -> Iterator[tuple[str, Check, Array]]:
    """Yield each key that binds, its check, and each option's number of sources, up to two.

    Options that are not `passing` have failed already, so their stand-ins go unrated.
    """
    for position in slot.positions:
        if keys := [key for key in keys_of(job, position) if key not in ignored]:
            sources = np.full(len(rows), 2.0)
            sources[passing] = np.where(backed(job, slot, position, rows[passing], ignored), 2, 1)
            yield from ((key, Check(NAME, key, "sources", 2.0), sources) for key in keys)


def holds(job: Job, slot: Slot, rows: list[int]) -> bool:
    """Tell whether an option has a second source wherever one is asked for."""
    if not job.second_sourced:
        return True
    asked = (position for position in slot.positions if keys_of(job, position))
    return all(backed(job, slot, position, np.array([rows]))[0] for position in asked)


def unsafe_swaps(job: Job, options: list[tuple[Slot, list[int]]]) -> list[tuple[Slot, str]]:
    """Return the positions of some options at which a stand-in would fail."""
    trials, placed = [], []
    for slot, rows in options:
        for place, position in enumerate(slot.positions):
            if others := stand_ins(job, position, rows[place]):
                swapped = np.array([rows] * len(others))
                swapped[:, place] = others
                trials.append((slot, swapped))
                placed.append((slot, place))
    failed = set()
    for case in job.cases:
        for (slot, place), figures in zip(
            placed, rate(job.catalogue, case, trials, ()), strict=True
        ):
            checks = checks_in(case, slot, slot.positions[place])
            if not all(check.passes(figures[place][check.figure]).all() for check in checks):
                failed.add((slot, place))
    return [(slot, slot.positions[place]) for slot, place in placed if (slot, place) in failed]
