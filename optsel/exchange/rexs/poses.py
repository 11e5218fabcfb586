"""Where each component lies, in the axes of the gear unit."""

import math
from typing import NamedTuple

import numpy as np

from optsel.exchange.rexs.model import Component, Model
from optsel.inputs import limits
from optsel.physics.arrays import Array

ON_AXIS_MM = 0.1
_PARALLEL_RAD = 2e-3
_REFERENCE = "reference_component_for_position"


class Pose(NamedTuple):
    """An origin and right-handed axes. x, y and z are REXS's v, w and u."""

    origin: Array
    x: Array
    y: Array
    z: Array

    def outward(self, x: float, y: float, z: float) -> Array:
        """Return a vector that is given in these axes."""
        return np.asarray(x * self.x + y * self.y + z * self.z)

    def z_of(self, point: Array) -> float:
        """Return how far along the axis a point lies."""
        return float((point - self.origin) @ self.z)

    def across(self, vector: Array) -> Array:
        """Return the part of a vector that is square to the axis."""
        return np.asarray(vector - (vector @ self.z) * self.z)

    def distance_mm(self, point: Array) -> float:
        """Return a point's distance from the axis."""
        return float(np.linalg.norm(self.across(point - self.origin)))

    def direction_deg(self, vector: Array) -> float:
        """Return a vector's angle from +x towards +y."""
        return round(math.degrees(math.atan2(vector @ self.y, vector @ self.x)), 4) % 360

    def parallel(self, other: "Pose") -> bool:
        """Tell whether two axes are parallel, whichever way they point."""
        return bool(np.linalg.norm(self.across(other.z)) < _PARALLEL_RAD)

    def coaxial(self, other: "Pose") -> bool:
        """Tell whether two axes are one line."""
        return self.parallel(other) and self.distance_mm(other.origin) < ON_AXIS_MM

    def sense(self, other: "Pose") -> int:
        """Return 1 if a parallel axis points the same way, and else -1."""
        return 1 if self.z @ other.z > 0 else -1

    def turned_over(self) -> "Pose":
        """Return these axes after half a turn about x."""
        return Pose(self.origin, self.x, -self.y, -self.z)


class Poses:
    """Follows each component's chain of references."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.known: dict[int, Pose] = {}
        placed = [one for one in model.components.values() if one.has("support_vector")]
        # Where all poses are in the same axes, it does not matter whose those are.
        self.chained = len({one.whole(_REFERENCE) for one in placed} - {None}) > 1

    def of(self, part: Component, depth: int = 0) -> Pose | None:
        """Return a component's pose, if it states a whole one."""
        origin = self.point(part, depth)
        if origin is None or not part.has("u_axis_vector"):
            return None
        u = _unit(part, "u_axis_vector", _vector(part, "u_axis_vector"))
        w = _vector(part, "w_axis_vector")
        w = _unit(part, "w_axis_vector", w - (w @ u) * u)
        axes = [np.cross(w, u), w, u]
        if outer := self._outer(part, depth):
            axes = [outer.outward(one[1], one[2], one[0]) for one in axes]
        return Pose(origin, *axes)

    def needed(self, part: Component) -> Pose:
        """Return the pose of a component that must have one."""
        if (pose := self.of(part)) is None:
            raise part.error("has no pose (support_vector and axes). Export it with positions.")
        return pose

    def point(self, part: Component, depth: int = 0) -> Array | None:
        """Return a component's origin, if it states one."""
        if not part.has("support_vector"):
            return None
        own = _vector(part, "support_vector", "mm")
        outer = self._outer(part, depth)
        return own if outer is None else outer.origin + outer.outward(own[1], own[2], own[0])

    def _outer(self, part: Component, depth: int) -> Pose | None:
        """Return the axes in which a pose is stated; None for the gear unit's."""
        number = part.whole(_REFERENCE)
        if not self.chained or number is None or number == part.id:
            return None
        other = self.model.components.get(number)
        if other and other.type == "gear_unit":
            return None
        if depth > limits.NESTING:
            raise part.error("is placed by components that are placed by each other.")
        if number not in self.known:
            if other is None or (pose := self.of(other, depth + 1)) is None:
                raise part.error(f"is placed in the axes of component {number}, which has none.")
            self.known[number] = pose
        return self.known[number]


def _vector(part: Component, key: str, unit: str = "") -> Array:
    values = part.numbers(key, unit)
    if len(values) != 3:
        raise part.error(f"needs three numbers as its {key}.")
    return np.array(values)


def _unit(part: Component, key: str, vector: Array) -> Array:
    if (length := np.linalg.norm(vector)) < 1e-6:
        raise part.error(f"has no axes, as its {key} gives no direction of its own.")
    return np.asarray(vector / length)
