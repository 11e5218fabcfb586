"""The loads on a slot's bearings: its share of the shaft's, and in a pair each other's thrust."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from optsel.loads import statics
from optsel.loads.gearbox import Gearbox
from optsel.memo import keyed
from optsel.physics.arrays import Array, Num
from optsel.physics.families import Bearings, Loads
from optsel.rating.blocks import Blocks
from optsel.rating.running import Running
from optsel.rating.service import digest
from optsel.selection.job import Case
from optsel.selection.slots import Slot


def single_loads(gearbox: Gearbox, slot: Slot) -> Loads:
    """Return the loads on a slot of one position, which no choice of bearing changes."""
    (name,) = slot.positions
    if not slot.shaft:
        radial_n, axial_n, speed_rpm = gearbox.positions[name]
        return Loads(radial_n, np.abs(axial_n), np.abs(axial_n), np.abs(speed_rpm))
    shaft = gearbox.shafts[slot.shaft]
    radial_n = axial_n = np.zeros(len(shaft.speed_rpm))
    for way in slot.takes:
        axial_n = axial_n + shaft.thrust_towards_n[way]
    if slot.role != "thrust":
        radial_n = shaft.radial_n()[shaft.supports.index(name)]
    return Loads(radial_n, axial_n, axial_n, np.abs(shaft.speed_at(name)))


@lru_cache(maxsize=16)
def loads_keys(gearbox: Gearbox) -> dict[str, Hashable]:
    """Return a key for each position, which is equal where its shaft has the same loads."""
    keys: dict[str, Hashable] = {name: digest(*own) for name, own in gearbox.positions.items()}
    for shaft in gearbox.shafts.values():
        radial_n = () if shaft.by_statics else shaft.radial_n()
        arrays = digest(shaft.speed_rpm, *shaft.load, *radial_n, *shaft.relative_rpm.values())
        places = shaft.supports_mm, tuple(shaft.supports), shaft.paired, tuple(shaft.relative_rpm)
        keys |= dict.fromkeys(shaft.spec.positions, keyed(arrays, places))
    return keys


def loads_key(gearbox: Gearbox, slot: Slot) -> Hashable:
    """Return a key that is equal for slots under the same loads."""
    key = loads_keys(gearbox)[slot.positions[0]]
    if not slot.shaft:
        return key
    way = slot.arrangement if slot.role == "adjusted" else slot.takes
    return key, slot.positions, slot.role, way


def outward_mm(slot: Slot, bearings: list[Bearings]) -> tuple[Num, Num]:
    """Return how far outside its bearing's middle each support's reaction acts."""
    if slot.role != "adjusted":
        return 0.0, 0.0
    way = 1 if slot.arrangement == "back_to_back" else -1
    first_mm, second_mm = (way * (b.centre_mm - b.width_mm / 2) for b in bearings)
    return first_mm, second_mm


def scaled(case: Case, slot: Slot, runs: list[Running], load: Num, speed: Num) -> list[Running]:
    """Multiply a slot's loads and speeds. A planet's centrifugal force grows with the speed."""
    shaft = case.gearbox.shafts.get(slot.shaft)
    if shaft and shaft.centrifugal_n is not None and np.any(shaft.centrifugal_n * (speed - 1)):
        gearbox = replace(case.gearbox, shafts={slot.shaft: shaft.spun(speed)})
        runs = running(replace(case, gearbox=gearbox), slot, [(r.family, r.b) for r in runs])
    return [run.scaled(load, speed) for run in runs]


def running(case: Case, slot: Slot, blocks: Blocks) -> list[Running]:
    """Put a block of bearings in each position of a slot."""
    services = [case.seats[name].service for name in slot.positions]
    if slot.role != "adjusted":
        (family, b), loads = blocks[0], single_loads(case.gearbox, slot)
        if slot.lone:  # each half of it is rated as the one that carries more
            row_n = case.gearbox.shafts[slot.shaft].on_two_rows_n(b.width_mm / 2)
            loads = loads._replace(radial_n=2 * row_n)
        return [Running(family, b, loads, services[0])]
    sides = [
        Side(b.centre_mm - b.width_mm / 2, partial(family.induced_thrust_n, b))
        for family, b in blocks
    ]
    both, span_mm = pair_loads(case, slot, sides)
    return [Running(*blocks[i], both[i], services[i], span_mm) for i in (0, 1)]


class Side(NamedTuple):
    """The bearings at one position of adjusted pairs, as their partners feel them."""

    centre_mm: Array  # the pressure centre, from the bearing's middle
    induced_n: Callable[[Array, float], Array]  # from the radial load and the study's factor


def pair_loads(case: Case, slot: Slot, sides: list[Side]) -> tuple[list[Loads], Num]:
    """Return the loads on both bearings of adjusted pairs, and the span between their centres."""
    # Back-to-back, the pressure centres lie outside the bearings and the first one resists +z.
    shaft, way = case.gearbox.shafts[slot.shaft], 1 if slot.arrangement == "back_to_back" else -1
    outward = way * sides[0].centre_mm, way * sides[1].centre_mm
    by_support_n = shaft.radial_n(outward)
    radial_n = [by_support_n[shaft.supports.index(name)] for name in slot.positions]
    induced_n = [
        side.induced_n(load_n, case.seats[name].service.settings.induced_thrust_factor)
        for side, load_n, name in zip(sides, radial_n, slot.positions, strict=True)
    ]
    on_second_n = -way * shaft.load.thrust_n
    axial_n = statics.adjusted_thrusts_n(
        induced_a_n=induced_n[0], induced_b_n=induced_n[1], towards_b_n=on_second_n
    )
    outer_n = shaft.thrust_towards_n[way], shaft.thrust_towards_n[-way]
    speed_rpm = np.abs(shaft.speed_rpm)
    loads = [Loads(radial_n[i], axial_n[i], outer_n[i], speed_rpm) for i in (0, 1)]
    return loads, shaft.span_mm(outward)
