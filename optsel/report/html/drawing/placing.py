"""Where the shafts lie: truly, in space, and unrolled into one plane."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from optsel.physics.arrays import Array
from optsel.result.answers import Result
from optsel.result.keys import MeshRecord

_SAME_SIDE_DEG = 20
_Place = TypeVar("_Place")


class End(NamedTuple):
    """Where a link meets a shaft."""

    shaft: str
    z_mm: float
    direction_deg: float = 0.0
    radius_mm: float = 0.0
    cone_deg: float = 0.0


class Link(NamedTuple):
    """What places one shaft from another. It is `parallel`, `internal`, `bevel` or `worm`."""

    kind: str
    near: End
    far: End
    distance_mm: float = 0.0

    @property
    def reach_mm(self) -> float:
        """How far the other axis lies, towards the point of mesh."""
        inside = self.near.radius_mm - self.far.radius_mm
        return inside if self.kind == "internal" else self.distance_mm


class Pose(NamedTuple):
    """A shaft's origin and axes in space."""

    origin: Array
    x: Array
    y: Array
    z: Array

    def towards(self, direction_deg: float) -> Array:
        angle = math.radians(direction_deg)
        return math.cos(angle) * self.x + math.sin(angle) * self.y


class Flat(NamedTuple):
    """A shaft in the unrolled view. `sides` has the direction that each side stands for."""

    origin: complex
    axis: complex
    sides: dict[int, float]


def known_z(result: Result, shaft: str | None, z_mm: float | None) -> float | None:
    """Return a z on a shaft. One with no bearings is drawn only at its gears, so any z serves."""
    if z_mm is None and shaft is not None and shaft not in result.shafts:
        return 0.0
    return z_mm


def _of_mesh(result: Result, mesh: MeshRecord) -> Iterator[Link]:
    ends = []
    for own in mesh["ends"]:
        if (z_mm := known_z(result, own["shaft"], own["z_mm"])) is None:
            return
        radius_mm = (own["pitch_diameter_mm"] or 0.0) / 2
        ends.append(End(own["shaft"], z_mm, own["direction_deg"], radius_mm, own["cone_deg"]))
    kind = mesh["type"] if mesh["type"] in ("bevel", "worm") else "parallel"
    if any(own["internal"] for own in mesh["ends"]):
        kind = "internal"
    if kind == "bevel" or mesh["centre_distance_mm"] is not None:
        yield Link(kind, ends[0], ends[1], mesh["centre_distance_mm"] or 0.0)


def links_of(result: Result) -> list[Link]:
    """Return all that ties two shafts together; those that keep them in line come first."""
    links = []
    for own in result.positions.values():
        host, at_mm = own.get("seated_in"), own.get("seated_at_mm")
        if host and own["shaft"] and at_mm is not None and own["z_mm"] is not None:
            links.append(Link("parallel", End(host, at_mm), End(own["shaft"], own["z_mm"])))
    for stage in result.planetary_stages:
        ends = [
            End(own["shaft"], z_mm - own["offset_mm"])
            for own in stage["members"].values()
            if own["shaft"] and (z_mm := known_z(result, own["shaft"], own["z_mm"])) is not None
        ]
        if len(ends) == 2:
            links.append(Link("parallel", ends[0], ends[1]))
    return links + [link for mesh in result.meshes for link in _of_mesh(result, mesh)]


def _spread(
    first: str, place: _Place, links: list[Link], step: Callable[[_Place, Link], _Place | None]
) -> dict[str, _Place]:
    """Place one shaft after another, each by the earliest link that reaches it."""
    placed = {first: place}
    left = [own for link in links for own in (link, link._replace(near=link.far, far=link.near))]
    while ready := [
        one for one in left if one.near.shaft in placed and one.far.shaft not in placed
    ]:
        link = ready[0]
        left.remove(link)
        if (found := step(placed[link.near.shaft], link)) is not None:
            placed[link.far.shaft] = found
    return placed


def _turned(link: Link) -> tuple[float, float, float, float]:
    """Return a bevel mate's axis and its way to the mesh, each along this axis and towards it."""
    between = math.radians(abs(link.near.cone_deg) + abs(link.far.cone_deg))
    cos, sin = math.cos(between), math.sin(between)
    near, far = (math.copysign(1, end.cone_deg) for end in (link.near, link.far))
    return far * near * cos, -far * sin, -near * sin, -cos


def _in_space(pose: Pose, link: Link) -> Pose:
    centre = pose.origin + link.near.z_mm * pose.z
    out = pose.towards(link.near.direction_deg)
    if link.kind == "bevel":
        a, b, c, d = _turned(link)
        axis, back = a * pose.z + b * out, c * pose.z + d * out
        centre = centre + link.near.radius_mm * out - link.far.radius_mm * back
    elif link.kind == "worm":
        axis, back, centre = np.cross(pose.z, out), -out, centre + link.reach_mm * out
    else:
        return pose._replace(origin=centre + link.reach_mm * out - link.far.z_mm * pose.z)
    angle = math.radians(link.far.direction_deg)
    x = math.cos(angle) * back - math.sin(angle) * np.cross(axis, back)
    return Pose(centre - link.far.z_mm * axis, x, np.cross(axis, x), axis)


def in_space(first: str, links: list[Link]) -> dict[str, Pose]:
    """Return the shafts that are tied to one, in that one's axes."""
    return _spread(first, Pose(np.zeros(3), *np.eye(3)), links, _in_space)


def _side(flat: Flat, direction_deg: float) -> int | None:
    """Return the side on which a mesh is drawn; None if others have taken both."""
    for side, taken_deg in flat.sides.items():
        if abs((direction_deg - taken_deg + 180) % 360 - 180) < _SAME_SIDE_DEG:
            return side
    for side in (-1, 1):
        if side not in flat.sides:
            flat.sides[side] = direction_deg
            return side
    return None


def _unrolled(flat: Flat, link: Link) -> Flat | None:
    """A worm wheel is swung into the plane, so that its shaft lies beside the worm's."""
    centre = flat.origin + link.near.z_mm * flat.axis
    if link.kind == "parallel" and not link.distance_mm:
        return flat._replace(origin=centre - link.far.z_mm * flat.axis)
    if (side := _side(flat, link.near.direction_deg)) is None:
        return None
    out = side * 1j * flat.axis
    if link.kind == "bevel":
        a, b, c, d = _turned(link)
        axis, back = a * flat.axis + b * out, c * flat.axis + d * out
        centre += link.near.radius_mm * out - link.far.radius_mm * back
    else:
        axis, back = flat.axis, out if link.kind == "internal" else -out
        centre += link.reach_mm * out
    far_side = round((back / axis).imag)
    return Flat(centre - link.far.z_mm * axis, axis, {far_side: link.far.direction_deg})


def unrolled(first: str, links: list[Link]) -> dict[str, Flat]:
    """Return the shafts that can lie in one plane with one, at their true distances."""
    return _spread(first, Flat(0j, 1 + 0j, {}), links, _unrolled)
