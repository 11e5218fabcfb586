"""The bearings that a pick was chosen from, for plotting."""

from typing import TypedDict

import numpy as np

from optsel.physics.arrays import Array
from optsel.result.answers import Result
from optsel.selection.job import Job, prepare
from optsel.selection.options import candidates, options_of
from optsel.selection.position_checks import reliability_factor
from optsel.selection.slots import Slot
from optsel.selection.verdict import Pick


class Candidates(TypedDict):
    """A position's candidates, as columns."""

    bearing: list[str]
    mass_kg: Array
    life_h: Array
    passes: Array


def candidates_of(result: Result) -> dict[str, Candidates]:
    """Return each position's candidates in its chosen role, beside its chosen partner if any."""
    if result._study is None or result._pick is None:
        return {}
    job = prepare(result._study)
    pick = result._pick
    found = {p: _of_position(job, pick, slot, p) for slot in pick.slots for p in slot.positions}
    return {name: found[name] for name in job.index}


def _of_position(job: Job, pick: Pick, slot: Slot, name: str) -> Candidates:
    each = [
        candidates(job, slot, p) if p == name else np.array([pick.rows[p]]) for p in slot.positions
    ]
    place = slot.positions.index(name)
    seat = job.cases[0].seats[name]
    options = options_of(job, slot, each=each)
    rows = options.rows[:, place]
    a1 = reliability_factor(seat.service.settings, seat.demands)
    return {
        "bearing": [job.catalogue.label(row) for row in rows.tolist()],
        "mass_kg": job.catalogue["mass_kg"][rows],
        "life_h": a1 * options.figures[0][place]["life_h"],
        "passes": options.passing,
    }
