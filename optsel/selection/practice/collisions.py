"""Parts that cut each other whichever bearings are chosen, found before any is rated."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from optsel.inputs.words import rounded
from optsel.loads.room import Clash
from optsel.physics.arrays import Array, distinct
from optsel.selection.job import Job
from optsel.selection.options import Scope, candidates
from optsel.selection.practice.placed import Placed
from optsel.selection.practice.rules import ROOM
from optsel.selection.practice.shafts import room_in, shafts_of
from optsel.selection.slots import Group


def clashes(job: Job) -> list[str]:
    """Return the gears that cut each other."""
    found: list[Clash] = [clash for case in job.cases for clash in room_in(case).clashes]
    texts = (f"{c.first.name} cuts {c.second.name} by {rounded(c.overlap_mm)} mm" for c in found)
    return list(dict.fromkeys(texts))


@lru_cache(maxsize=4)
def collisions(job: Job, scope: Scope) -> list[str]:
    """Return what no choice avoids, each with the two parts and their least overlap."""
    if ROOM.key in scope.ignored:
        return []
    near = {name for case in job.cases for name in room_in(case).passing}
    groups = (
        group for group in job.groups if group.shaft in near and group.shaft in shafts_of(job)
    )
    return clashes(job) + [text for group in groups for text in _on_shaft(job, group, scope)]


def _on_shaft(job: Job, group: Group, scope: Scope) -> Iterator[str]:
    slots = [slot for one in group.layouts if scope.allows(group, one) for slot in one.slots]
    offered = []
    for position in shafts_of(job)[group.shaft].supports:
        own = [slot for slot in slots if position in slot.positions]
        roles = {(slot.role, len(slot.takes)): slot for slot in own}.values()
        rows = distinct(*(candidates(job, slot, position, scope) for slot in roles))
        if not len(rows):
            return
        offered.append(Placed(job, own[0], position, rows))
    for at in offered:
        reading = ROOM.tests["row"](at)
        if reading and reading.broken.all():
            smallest = ROOM.tests["row"](at._replace(rows=_least(at, "outside_mm")))
            assert smallest is not None
            yield f"{smallest.text()}, and nothing on offer there clears it"
    first = next(at for at in offered if at.leads)
    second = next(at for at in offered if at.position == first.partner_position)
    thinnest = first._replace(rows=_least(first, "bore_mm"), partner_rows=_least(second, "bore_mm"))
    if (reading := ROOM.tests["partner"](thinnest)) and reading.broken.item():
        yield reading.text()


def _least(at: Placed, column: str) -> Array:
    return np.asarray(at.rows[[at(column).argmin()]])
