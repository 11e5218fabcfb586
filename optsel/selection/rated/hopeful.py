"""The bearings of an adjusted slot that some partner might suit. Pairs with the rest all fail.

A partner changes a bearing's loads only by its pressure centre and its induced thrust. So each
bearing is rated alone, under loads that no partner can undercut. Life and S0 fall as loads rise.
"""

import numpy as np

from optsel.inputs import pace
from optsel.loads import statics
from optsel.loads.gearbox import ShaftLoads
from optsel.physics.arrays import Array, floats, ratio
from optsel.physics.families import Bearings, Loads
from optsel.rating.blocks import BLOCK_CELLS, blocks_of
from optsel.rating.figures import over_cycle
from optsel.rating.running import Running
from optsel.selection.job import Case, Job
from optsel.selection.options import Scope
from optsel.selection.slots import Slot

_LIVES = ("life_h", "life_mrev", "basic_life_h")
_SAFE = 1 - 1e-6  # round-off must not lift a bound above the true load


def hopeful(job: Job, slot: Slot, scope: Scope, place: int, rows: Array, partners: Array) -> Array:
    """Tell which rows, at a slot's first or second place, might pass with one of some partners."""
    offsets_mm = job.catalogue["centre_mm"][partners] - job.catalogue["width_mm"][partners] / 2
    reach_mm = float(offsets_mm.min()), float(offsets_mm.max())
    kept = np.ones(len(rows), dtype=bool)
    for case in job.cases:
        seat = case.seats[slot.positions[place]]
        settings = seat.service.settings
        judged = ["static_safety", "speed"]
        if settings.surroundings_c is None and settings.life_model != "textbook":
            judged += _LIVES  # a solved temperature need not rise with the load
        checks = [
            c for c in seat.checks if c.figure in judged and case.key(c.key) not in scope.ignored
        ]
        for index, ((family, b),) in blocks_of(job.catalogue, rows[:, None], len(case.duty)):
            if len(rows) > len(index) and len(index) * len(case.duty) > BLOCK_CELLS / 2:
                pace.current().look(f"sifting bearings for {slot.positions[place]}")
            static, dynamic = _least_loads(case, slot, place, b, reach_mm)
            for check in checks:
                run = Running(
                    family, b, dynamic if check.figure in _LIVES else static, seat.service
                )
                kept[index] &= check.passes(over_cycle(run, check.figure))
    return kept


def _least_loads(
    case: Case, slot: Slot, place: int, b: Bearings, reach_mm: tuple[float, float]
) -> tuple[Loads, Loads]:
    """Return two purely radial loads: one that gives at most the true P0, and one for P."""
    shaft = case.gearbox.shafts[slot.shaft]
    way = 1 if slot.arrangement == "back_to_back" else -1
    own_mm = way * (b.centre_mm - b.width_mm / 2)
    if shaft.by_statics:
        partner_mm = way * reach_mm[0], way * reach_mm[1]
        radial_n = _SAFE * _least_radial_n(shaft, place, own_mm, partner_mm)
    else:
        radial_n = _SAFE * shaft.radial_n()[shaft.supports.index(slot.positions[place])]
    thrust_n = np.maximum((-way if place else way) * shaft.load.thrust_n, 0)
    # P is Fr up to Fa = e Fr, and X Fr + Y Fa beyond, where X is at least 0.33. At 15 degrees
    # e and Y vary with the thrust, but P stays above 0.99 of both Fr and Fa.
    per_radial = np.minimum(0.99, 0.33 + b.y * b.e)
    per_thrust = np.minimum(b.y, 1 / b.e)
    per_thrust = np.where(b.contact_angle_deg < 20, np.minimum(per_thrust, 0.99), per_thrust)
    rotation = case.seats[slot.positions[place]].service.settings.rotation_factor
    load_n = np.maximum(per_radial * radial_n, _SAFE * per_thrust * thrust_n / rotation)
    none_n, speed_rpm = np.zeros(len(thrust_n)), np.abs(shaft.speed_rpm)
    return Loads(radial_n, none_n, none_n, speed_rpm), Loads(load_n, none_n, none_n, speed_rpm)


def _least_radial_n(
    shaft: ShaftLoads, place: int, own_mm: Array, partner_mm: tuple[float, float]
) -> Array:
    """As the partner's reaction moves, a bearing's load vector moves along a straight line."""
    assert shaft.supports_mm is not None
    ends = []
    for other_mm in partner_mm:
        span_mm = np.maximum(shaft.span_mm((own_mm, other_mm)), 1e-3)
        first_mm = (
            shaft.supports_mm[1] + own_mm - span_mm if place else shaft.supports_mm[0] - own_mm
        )
        x_n, y_n = statics.support_loads_n(shaft.load, first_mm, first_mm + span_mm)[place]
        ends.append(x_n + 1j * y_n)
    start, along = ends[0], ends[1] - ends[0]
    share = np.clip(ratio(-(start * along.conj()).real, np.abs(along) ** 2), 0, 1)
    return floats(np.abs(start + share * along))
