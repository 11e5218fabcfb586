"""Where the shafts lie in the housing, and so which bearings and gears are neighbours."""

import math
from itertools import combinations
from typing import NamedTuple, TypeAlias

from optsel.loads.gears import Stage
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


def _frames(study: Study, stages: list[Stage]) -> tuple[Frames, list[str]]:
    """Return for each shaft the shaft that it is placed from, and its origin in that one's axes."""
    frames: Frames = {name: (name, (0.0, 0.0, 0.0)) for name in study.shafts}
    warnings = []
    for i, (mesh, stage) in enumerate(zip(study.meshes, stages, strict=True)):
        if stage.distance_mm is None or mesh.driver.at is None or mesh.driven.at is None:
            continue
        angle = math.radians(mesh.direction)
        along_mm = mesh.driver.at - mesh.driven.at
        step = (stage.distance_mm * math.cos(angle), stage.distance_mm * math.sin(angle), along_mm)
        root, origin = frames[mesh.driver.shaft]
        other, present = frames[mesh.driven.shaft]
        shift = _moved(_moved(origin, step), present, -1)
        if root != other:
            frames |= {s: (root, _moved(p, shift)) for s, (r, p) in frames.items() if r == other}
        elif (off_mm := math.hypot(*shift)) > _AGREES_MM:
            warnings.append(
                f"meshes.{i} puts shaft {mesh.driven.shaft} {off_mm:.3g} mm from where earlier "
                "meshes put it; walls follow the earlier ones. "
                "Check centre_distance, direction and at."
            )
    return frames, warnings


def _gear_room(study: Study, stages: list[Stage]) -> dict[str, list[GearRoom]]:
    room: dict[str, list[GearRoom]] = {}
    for i, (mesh, stage) in enumerate(zip(study.meshes, stages, strict=True)):
        for side, wheel in zip(("driver", "driven"), stage.wheels, strict=True):
            gear = getattr(mesh, side)
            if not (face_mm := gear.face_width or mesh.face_width):
                continue
            key = f"meshes.{i}.{side}.face_width" if gear.face_width else f"meshes.{i}.face_width"
            length_mm = face_mm * abs(math.cos(wheel.cone_rad))
            for name, z in (study.shafts[gear.shaft].supports or {}).items():
                if z is not None:
                    clear_mm = 2 * abs(z - wheel.at_mm) - length_mm
                    room.setdefault(name, []).append(GearRoom(key, clear_mm))
    return room
