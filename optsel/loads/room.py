"""How much room each gear leaves to the parts of the other parallel shafts.

A gear is a cylinder of its tip diameter. One with no stated face width counts as a thin disc.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from optsel.loads.gear_bodies import GearBody
from optsel.loads.housing import Frames
from optsel.physics.arrays import Array
from optsel.study.schema import Study

_THIN_MM = 1.0
_COAXIAL_MM = 0.1
TOUCHING_MM = 0.02  # an overlap below this is round-off


class Clash(NamedTuple):
    """Two gears that cut each other."""

    first: GearBody
    second: GearBody
    overlap_mm: float


class Beside(NamedTuple):
    """A bearing clears a gear if it keeps within either size."""

    gear: GearBody
    outside_mm: float
    width_mm: float

    def cuts(self, outside_mm: Array, width_mm: Array) -> Array:
        """Mark the bearings that keep within neither."""
        across = outside_mm > self.outside_mm + 2 * TOUCHING_MM
        return np.asarray(across & (width_mm > self.width_mm + 2 * TOUCHING_MM))


class Passing(NamedTuple):
    """A gear passes a stretch of another shaft, which may be no thicker than `diameter_mm`."""

    gear: GearBody
    from_mm: float
    to_mm: float
    diameter_mm: float
    of_mate: bool  # the shaft carries the gear's mate


class Room(NamedTuple):
    """`beside` is by position, and `passing` by shaft."""

    clashes: list[Clash]
    beside: dict[str, list[Beside]]
    passing: dict[str, list[Passing]]


def room_of(study: Study, gears: list[GearBody], orbits: list[GearBody], frames: Frames) -> Room:
    """Hold each external gear against every other shaft that is placed in the same axes.

    A planetary stage counts by its `orbits`, the cylinders that it fills.
    """
    outer = [gear for gear in gears if not gear.internal and not gear.member] + orbits
    room = Room(list(_clashes(outer, gears, frames)), defaultdict(list), defaultdict(list))
    for gear in outer:
        for name, shaft in study.shafts.items():
            distance_mm, at_mm = _seen_from(name, gear, frames)
            # What is coaxial with a gear may lie in its bore.
            if not _COAXIAL_MM < distance_mm < math.inf or not shaft.supports:
                continue
            free_mm = 2 * distance_mm - gear.tip_mm
            for position, z_mm in shaft.supports.items():
                if z_mm is not None:
                    width_mm = 2 * abs(z_mm - at_mm) - _length_mm(gear)
                    room.beside[position].append(Beside(gear, free_mm, width_mm))
            mates = [other for other in gears if other.shaft == name and _mesh(gear, other, gears)]
            room.passing[name] += _passing(gear, at_mm, free_mm, mates)
    return Room(room.clashes, dict(room.beside), dict(room.passing))


def _length_mm(gear: GearBody) -> float:
    return gear.length_mm or _THIN_MM


def _seen_from(shaft: str, gear: GearBody, frames: Frames) -> tuple[float, float]:
    """Return a gear's distance from a shaft's axis, and its z there; unbounded if unknown."""
    root, origin = frames[shaft]
    own_root, own_origin = frames[gear.shaft]
    if root != own_root:
        return math.inf, math.inf
    return math.dist(origin[:2], own_origin[:2]), gear.at_mm + own_origin[2] - origin[2]


def _mesh(one: GearBody, other: GearBody, gears: list[GearBody]) -> bool:
    if one.member or other.member:
        return False
    own, others = ({g.mesh for g in gears if g.same_as(gear)} for gear in (one, other))
    return bool(own & others)


def _clashes(outer: list[GearBody], gears: list[GearBody], frames: Frames) -> Iterator[Clash]:
    for one, other in combinations(outer, 2):
        distance_mm, at_mm = _seen_from(one.shaft, other, frames)
        across_mm = (one.tip_mm + other.tip_mm) / 2 - distance_mm
        along_mm = (_length_mm(one) + _length_mm(other)) / 2 - abs(at_mm - one.at_mm)
        cut = one.shaft != other.shaft and min(across_mm, along_mm) > TOUCHING_MM
        nested = distance_mm <= _COAXIAL_MM and (one.member or other.member)
        if cut and not nested and not _mesh(one, other, gears):
            yield Clash(one, other, across_mm)


def _passing(gear: GearBody, at_mm: float, free_mm: float, mates: list[GearBody]) -> list[Passing]:
    """Leave out the face of a mate, whose teeth may be cut into its shaft."""
    stretches = [(at_mm - _length_mm(gear) / 2, at_mm + _length_mm(gear) / 2)]
    for mate in mates:
        half_mm = math.inf if mate.length_mm is None else mate.length_mm / 2
        stretches = [
            part
            for low, high in stretches
            for part in (
                (low, min(high, mate.at_mm - half_mm)),
                (max(low, mate.at_mm + half_mm), high),
            )
            if part[1] - part[0] > TOUCHING_MM
        ]
    return [Passing(gear, low, high, free_mm, bool(mates)) for low, high in stretches]
