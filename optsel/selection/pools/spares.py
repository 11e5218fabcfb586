"""The pools of a sweep's earlier points, for a later one in which a group is asked the same.

A change to one gear leaves most shafts as they were. A pool that was formed further than a point
needs does no harm.
"""

from collections.abc import Hashable
from functools import lru_cache

from optsel.memo import Recent, keyed
from optsel.selection.job import Job
from optsel.selection.options import Scope
from optsel.selection.pools.pool import Pool
from optsel.selection.practice.shafts import room_in, shafts_of
from optsel.selection.practice.waivers import rules_on
from optsel.selection.rated.slot_loads import loads_keys
from optsel.selection.slots import Group

SPARE: Recent[list[Pool]] = Recent(most=24 * 2**20)  # bytes


@lru_cache(maxsize=64)
def key_of(job: Job, group: Group, scope: Scope) -> Hashable:
    """Return all on which a group's pools depend, in a scope that sets no filter aside."""
    assert not scope.ignored
    study, positions = job.study, group.positions
    asked = job.catalogue, group, scope, study.practice, study.minimise[0]
    parts: list[Hashable] = [job.cost_matters, job.loss_matters]
    for case in job.cases:
        parts += [case.seats[position] for position in positions]
        parts.append(loads_keys(case.gearbox)[positions[0]])
    if group.shaft and rules_on(study):
        parts += [job.gear_kinds[group.shaft], _around(job, group)]
    return keyed(*asked, *parts)


def _around(job: Job, group: Group) -> Hashable:
    """Return what the rules look at: the shaft, and the other shafts' gears that come near."""
    sizes, cut, largest_mm = job.catalogue.columns, [], 0.0
    for position in group.positions:
        rows = job.cases[0].seats[position].rows
        largest_mm = max(largest_mm, sizes["bore_mm"][rows].max(initial=0.0))
        beside = [one for case in job.cases for one in room_in(case).beside.get(position, [])]
        outside_mm, width_mm = sizes["outside_mm"][rows], sizes["width_mm"][rows]
        cut += [one.cuts(outside_mm, width_mm).tobytes() for one in beside]
        cut.append(b"")
    shaft = shafts_of(job).get(group.shaft)
    return shaft and shaft.key_up_to(largest_mm), *cut


def lent(job: Job, key: Hashable) -> list[Pool]:
    """Return a group's pools, if there are any. No one else gets them until they are returned."""
    pools = SPARE.pop(key) or []
    for pool in pools:
        pool.job = job
    return pools


def returned(key: Hashable, pools: list[Pool]) -> None:
    """Keep the pools of a point that is solved. One that was cut short may have gaps in them."""
    job = pools[0].job
    options = sum(len(pool.survivors.rows) for pool in pools)
    SPARE.put(key, pools, (10_000 + 150 * job.steps) * len(job.index) + 100 * options)
