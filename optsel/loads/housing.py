"""Where the shafts lie in the housing, and so which bearings and gears are neighbours."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple, TypeAlias

from optsel.loads.gears import Stage
from optsel.loads.planets.stage import PlanetaryStage
from optsel.loads.structure import seats_of
from optsel.study.gearing import Mesh
from optsel.study.schema import Study

Point: TypeAlias = tuple[float, float, float]
Frames: TypeAlias = dict[str, tuple[str, Point]]  # by shaft: whose axes, and its origin in them
_AGREES_MM = 0.1


class Neighbours(NamedTuple):
    """Two bearings on parallel shafts, and the distances between their centres."""

    first: str
    second: str
    radial_mm: float
    axial_mm: float


class GearRoom(NamedTuple):
    """The greatest width of a bearing that clears a gear; `key` states the gear's face."""

    key: str
    width_mm: float


class Housing(NamedTuple):
    """What follows from the train's geometry."""

    neighbours: list[Neighbours]
    gear_room: dict[str, list[GearRoom]]
    warnings: list[str]
    frames: Frames


def housing_of(study: Study, stages: list[Stage]) -> Housing:
    """Place the parallel shafts by their meshes."""
    frames, warnings = _frames(study, stages)
    seats = [
        (name, shaft, frames[shaft][0], _moved(frames[shaft][1], (0.0, 0.0, z)))
        for shaft, spec in study.shafts.items()
        for name, z in (spec.supports or {}).items()
        if z is not None
    ]
    neighbours = [
        Neighbours(a, b, math.dist(at_a[:2], at_b[:2]), abs(at_a[2] - at_b[2]))
        for (a, shaft_a, root_a, at_a), (b, shaft_b, root_b, at_b) in combinations(seats, 2)
        if root_a == root_b and shaft_a != shaft_b
    ]
    return Housing(neighbours, _gear_room(study, stages), warnings, frames)


def _moved(point: Point, by: Point, sign: int = 1) -> Point:
    return point[0] + sign * by[0], point[1] + sign * by[1], point[2] + sign * by[2]


class _Link(NamedTuple):
    """What puts one shaft's origin a `step` from another's."""

    key: str
    first: str
    second: str
    step: Point


def _links(study: Study, stages: list[Stage]) -> Iterator[_Link]:
    for name, shaft in study.shafts.items():
        for position, seat in seats_of(study, shaft).items():
            if (z_mm := (shaft.supports or {}).get(position)) is not None:
                key = f"positions.{position}.seated_in"
                yield _Link(key, seat.shaft, name, (0.0, 0.0, seat.at - z_mm))
    for i, (mesh, stage) in enumerate(zip(study.meshes, stages, strict=True)):
        first, second = mesh.ends
        if stage.distance_mm is None or first.at is None or second.at is None:
            continue
        angle = math.radians(mesh.direction) if isinstance(mesh, Mesh) else 0.0
        along_mm = first.at - second.at
        if isinstance(stage, PlanetaryStage):
            along_mm += stage.offset_mm(mesh.sides[1]) - stage.offset_mm(mesh.sides[0])
        step = (stage.distance_mm * math.cos(angle), stage.distance_mm * math.sin(angle), along_mm)
        yield _Link(f"meshes.{i}", first.shaft, second.shaft, step)


def _frames(study: Study, stages: list[Stage]) -> tuple[Frames, list[str]]:
    """Return for each shaft the shaft that it is placed from, and its origin in that one's axes."""
    frames: Frames = {name: (name, (0.0, 0.0, 0.0)) for name in study.shafts}
    warnings = []
    for key, first, second, step in _links(study, stages):
        root, origin = frames[first]
        other, present = frames[second]
        shift = _moved(_moved(origin, step), present, -1)
        if root != other:
            frames |= {s: (root, _moved(p, shift)) for s, (r, p) in frames.items() if r == other}
        elif (off_mm := math.hypot(*shift)) > _AGREES_MM:
            warnings.append(
                f"{key} puts shaft {second} {off_mm:.3g} mm from where earlier "
                "meshes put it; walls follow the earlier ones. "
                "Check centre_distance, direction and at."
            )
    return frames, warnings


def _gear_room(study: Study, stages: list[Stage]) -> dict[str, list[GearRoom]]:
    room: dict[str, list[GearRoom]] = {}
    for i, (mesh, stage) in enumerate(zip(study.meshes, stages, strict=True)):
        for side, wheel in zip(mesh.sides, stage.wheels, strict=True):
            gear = mesh.ends[mesh.sides.index(side)]
            if not (face_mm := gear.face_width or mesh.face_width) or side == "ring":
                continue
            key = f"meshes.{i}.{side}.face_width" if gear.face_width else f"meshes.{i}.face_width"
            length_mm = face_mm * abs(math.cos(wheel.cone_rad))
            for name, z in (study.shafts[gear.shaft].supports or {}).items():
                if z is not None:
                    clear_mm = 2 * abs(z - wheel.at_mm) - length_mm
                    room.setdefault(name, []).append(GearRoom(key, clear_mm))
    return room
