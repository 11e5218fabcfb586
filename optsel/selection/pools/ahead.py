"""Filling the pools of a sweep's next points at once.

Where only a shaft's forces differ between points, its options are rated for all of them in the
same arrays. The pools are left as spares, where each point then finds its own.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array
from optsel.selection.job import Job
from optsel.selection.options import AS_STATED, Options
from optsel.selection.pools import spares
from optsel.selection.pools.pool import Pool, add_all
from optsel.selection.rated.shared_blocks import Order, together
from optsel.selection.rated.slot_rating import figures_wanted
from optsel.selection.slots import Group

MOST_STEPS = 20  # on a longer cycle, one point's arrays are long enough
_MOST_CELLS = 100_000  # points x options x steps at once


class _Begun(NamedTuple):
    """A group's pools at one point, and the rows that each has formed."""

    key: Hashable
    pools: list[Pool]
    rows: list[Array]


def fill_ahead(jobs: list[Job], worths: Mapping[Hashable, float]) -> None:
    """Rate the slots of the points' shafts up to some worths."""
    alike, seen = defaultdict(list), set()
    for job in jobs:
        for group in (own for own in job.groups if _suits(job, own, worths)):
            key = spares.key_of(job, group, AS_STATED)
            if key not in seen and not spares.SPARE.get(key):
                seen.add(key)
                begun = _begun(job, group, key, worths)
                alike[_likeness(job, group, begun.rows)].append(begun)
    for points in alike.values():
        cells = sum(map(len, points[0].rows)) * points[0].pools[0].job.steps
        count = _MOST_CELLS // (cells + 1)
        for start in range(0, len(points), count) if count else ():
            _fill(points[start : start + count])


def _suits(job: Job, group: Group, worths: Mapping[Hashable, float]) -> bool:
    if not group.shaft or job.steps > MOST_STEPS or job.second_sourced:
        return False
    shafts = [case.gearbox.shafts[group.shaft] for case in job.cases]
    known = all(slot in worths for one in group.layouts if one.allowed for slot in one.slots)
    return known and all(own.by_statics and not own.relative_rpm for own in shafts)


def _begun(job: Job, group: Group, key: Hashable, worths: Mapping[Hashable, float]) -> _Begun:
    slots = [slot for one in group.layouts if one.allowed for slot in one.slots]
    pools = [Pool(job, slot, AS_STATED) for slot in slots]
    return _Begun(key, pools, [pool.form(worths[pool.slot]) for pool in pools])


def _likeness(job: Job, group: Group, rows: list[Array]) -> Hashable:
    """Return all on which a group's ratings and checks depend, but for the shaft's forces."""
    parts: list[Hashable] = [job.catalogue, group, AS_STATED.unchecked(job)]
    for case in job.cases:
        shaft = case.gearbox.shafts[group.shaft]
        parts += [tuple(shaft.supports), shaft.supports_mm, shaft.speed_rpm.tobytes()]
        parts += [case.seats[p].stated or case.seats[p] for p in group.positions]
    return *parts, *[own.tobytes() for own in rows]


def _fill(points: list[_Begun]) -> None:
    formed = [i for i, rows in enumerate(points[0].rows) if len(rows)]
    found = _rated([own.pools[0].job for own in points], points[0], formed)
    for number, (key, pools, _) in enumerate(points):
        add_all([pools[i] for i in formed], [_of_point(own, number) for own in found], 0)
        spares.returned(key, pools)


def _rated(jobs: list[Job], first: _Begun, formed: list[int]) -> list[Options]:
    """Return the options of some pools, with a first axis for the points in every figure."""
    job, shaft, also = jobs[0], first.pools[0].slot.shaft, AS_STATED.unchecked(jobs[0])
    wanted, by_case = [(first.pools[i].slot, first.rows[i]) for i in formed], []
    for number, case in enumerate(job.cases):
        own, *others = (one.cases[number].gearbox.shafts[shaft] for one in jobs)
        loaded = replace(case, gearbox=replace(case.gearbox, shafts={shaft: own.beside(others)}))
        orders = [
            Order(s, rows, tuple(figures_wanted(s, case.seats[p], also) for p in s.positions), None)
            for s, rows in wanted
        ]
        by_case.append(together(job.catalogue, loaded, orders, (len(jobs),)))
    found = []
    for i, (slot, rows) in enumerate(wanted):
        passing = np.ones((len(jobs), len(rows)), dtype=bool)
        found.append(Options(slot, rows, [own[i] for own in by_case], passing))
        for _, check, figure in found[-1].checked(job, AS_STATED):
            passing &= check.passes(figure)
    return found


def _of_point(options: Options, number: int) -> Options:
    figures = [
        [{name: values[number] for name, values in own.items()} for own in case]
        for case in options.figures
    ]
    return Options(options.slot, options.rows, figures, options.passing[number])
