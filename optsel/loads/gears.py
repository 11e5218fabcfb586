"""The geometry of each kind of mesh, and the forces that it puts on its two shafts.

Magnitudes follow NTN's Ball and Roller Bearings, section 4.1, and Timken's Engineering Manual
for worms. Side 0 is the driver and side 1 the driven gear.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from optsel.inputs.units import INCH_MM
from optsel.loads.statics import PointForce
from optsel.loads.teeth import Circles, GearPair, Toothing
from optsel.physics.arrays import Array, Num, floats
from optsel.study import guides
from optsel.study.gearing import Gear, Mesh

WORM_FRICTION = 0.05


@dataclass(frozen=True)
class Wheel:
    """One side of a mesh, reduced to what its force needs."""

    diameter_mm: float
    at_mm: float
    mesh_rad: float  # from +x to the point of mesh
    separating: float = 0.0  # over |Ft|; negative for an internal gear
    twist: float = 0.0  # tan(helix angle), positive for a right hand
    cone_rad: float = 0.0  # positive where the apex lies towards +z

    def tangential_n(self, torque_nmm: Num) -> Array:
        """Return the force along the rotation that puts that torque on the shaft."""
        return floats(2 * torque_nmm / self.diameter_mm)

    def force(self, torque_nmm: Num) -> PointForce:
        """Return the tooth force that puts that torque on the shaft."""
        ft = self.tangential_n(torque_nmm)
        apart = np.abs(ft) * self.separating
        along = -ft * self.twist
        cos, sin = math.cos(self.cone_rad), math.sin(self.cone_rad)
        return self.placed(ft, -apart * cos - along * sin, along * cos - apart * sin)

    def placed(self, tangential_n: Num, outward_n: Num, axial_n: Num) -> PointForce:
        """Return a force at the point of mesh, in the shaft's axes."""
        cos = math.cos(self.mesh_rad)
        sin = math.sin(self.mesh_rad)
        radius = self.diameter_mm / 2
        x_n, y_n = outward_n * cos - tangential_n * sin, outward_n * sin + tangential_n * cos
        return PointForce(x_n, y_n, axial_n, (radius * cos, radius * sin, self.at_mm))


@dataclass(frozen=True)
class Stage:
    """A mesh of toothed gears."""

    wheels: tuple[Wheel, Wheel]
    ratio: float  # driven speed over driver speed, signed
    efficiency: tuple[float, float]  # with side 0 driving, and with side 1 driving
    distance_mm: float | None = None  # between parallel axes
    notes: tuple[str, ...] = ()
    circles: tuple[Circles, Circles] | None = field(default=None, kw_only=True)  # if shifted

    def forces(self, torques_nmm: tuple[Array, Array]) -> list[PointForce]:
        """Return the force on each shaft, from the torque that the mesh puts on it."""
        return [wheel.force(t) for wheel, t in zip(self.wheels, torques_nmm, strict=True)]


@dataclass(frozen=True)
class Belt(Stage):
    """A belt or chain, which pulls the shafts together. A coupling has a factor of 0."""

    factor: float = 0.0

    def forces(self, torques_nmm: tuple[Array, Array]) -> list[PointForce]:
        sides = zip(self.wheels, torques_nmm, strict=True)
        return [w.placed(0.0, self.factor * np.abs(w.tangential_n(t)), 0.0) for w, t in sides]


@dataclass(frozen=True)
class Worm(Stage):
    """A worm and its wheel. Each one's tangential force is the other's axial force."""

    lead_rad: float = 0.0

    def forces(self, torques_nmm: tuple[Array, Array]) -> list[PointForce]:
        worm, wheel = self.wheels
        on_worm, on_wheel = worm.tangential_n(torques_nmm[0]), wheel.tangential_n(torques_nmm[1])
        flank = np.abs(on_worm) * math.sin(self.lead_rad) + np.abs(on_wheel) * math.cos(
            self.lead_rad
        )
        apart = worm.separating * flank
        return [worm.placed(on_worm, -apart, -on_wheel), wheel.placed(on_wheel, -apart, -on_worm)]


def stage_of(mesh: Mesh) -> Stage:
    """Work out a mesh's geometry; ValueError says what is missing or at odds."""
    builders = {"cylindrical": _cylindrical, "bevel": _bevel, "worm": _worm, "belt": _belt}
    if mesh.kind != "cylindrical" and (mesh.driver.internal or mesh.driven.internal):
        raise ValueError("only spur and helical gears can be internal.")
    if mesh.kind != "bevel" and (mesh.driver.apex or mesh.driven.apex):
        raise ValueError("only bevel gears have an apex. Add type: bevel.")
    return builders.get(mesh.kind, _coupling)(mesh)


def _module_mm(mesh: Mesh) -> float | None:
    if sum(x is not None for x in (mesh.module, mesh.diametral_pitch, mesh.outer_module)) > 1:
        raise ValueError("states its tooth size twice. Keep one module or pitch.")
    return INCH_MM / mesh.diametral_pitch if mesh.diametral_pitch else mesh.module


def _diameter_mm(gear: Gear, per_tooth_mm: float | None) -> float:
    by_teeth = gear.teeth * per_tooth_mm if gear.teeth and per_tooth_mm else None
    if by_teeth and gear.pitch_diameter and abs(gear.pitch_diameter / by_teeth - 1) > 0.05:
        raise ValueError(f"pitch_diameter is at odds with teeth and module ({by_teeth:.1f} mm).")
    if (diameter_mm := gear.pitch_diameter or by_teeth) is None:
        raise ValueError("needs teeth and a module, or a pitch_diameter, for each side.")
    return diameter_mm


def _tooth_ratio(mesh: Mesh, diameters_mm: list[float]) -> float:
    """Return driver over driven, by teeth where both are stated."""
    by_size = diameters_mm[0] / diameters_mm[1]
    if not (mesh.driver.teeth and mesh.driven.teeth):
        return by_size
    if abs(by_size * mesh.driven.teeth / mesh.driver.teeth - 1) > 0.02:
        raise ValueError("the pitch diameters are not in the ratio of the teeth.")
    return mesh.driver.teeth / mesh.driven.teeth


def _hands(mesh: Mesh, *, alike: bool) -> tuple[int, int]:
    """Return +1 or -1 for each side; one stated hand gives the other."""
    signs = [{"right": 1, "left": -1, None: 0}[gear.hand] for gear in (mesh.driver, mesh.driven)]
    mate = 1 if alike else -1
    if mesh.type == "double_helical":
        return 0, 0
    if mesh.kind != "worm" and not mesh.helix_angle:
        if any(signs):
            raise ValueError("states a hand but no helix_angle. Add the angle.")
        return 0, 0
    if not any(signs):
        raise ValueError("needs hand: right or left on one gear, which sets the way of the thrust.")
    if signs[0] * signs[1] == -mate:
        raise ValueError(f"its gears must have {'the same hand' if alike else 'opposite hands'}.")
    first = signs[0] or mate * signs[1]
    return first, mate * first


def _wheels(
    mesh: Mesh, diameters_mm: list[float], turns_deg: tuple[int, int], *shapes: tuple[float, ...]
) -> tuple[Wheel, Wheel]:
    """Return both wheels; each one's point of mesh lies `turns_deg` from the mesh's direction."""
    wheels = []
    for side, gear in enumerate((mesh.driver, mesh.driven)):
        if gear.direction is not None and mesh.kind not in ("bevel", "worm"):
            raise ValueError("parallel shafts share their axes. State direction on the mesh.")
        angle_deg = mesh.direction + turns_deg[side] if gear.direction is None else gear.direction
        shape = shapes[side] if shapes else ()
        wheels.append(Wheel(diameters_mm[side], gear.at or 0.0, math.radians(angle_deg), *shape))
    return wheels[0], wheels[1]


def _either_way(mesh: Mesh) -> tuple[float, float]:
    return mesh.efficiency or 1.0, mesh.efficiency or 1.0


def _cylindrical(mesh: Mesh) -> Stage:
    gears = (mesh.driver, mesh.driven)
    helix = math.radians(mesh.helix_angle)
    module_mm = _module_mm(mesh)
    sizes = [_diameter_mm(gear, module_mm and module_mm / math.cos(helix)) for gear in gears]
    inner = [-1 if gear.internal else 1 for gear in gears]
    internal = min(inner) < 0
    if internal and not inner[0] * sizes[0] + inner[1] * sizes[1] < 0 == sum(inner):
        raise ValueError("only one gear can be internal, and it must be the larger.")
    pair = _pair(mesh, [way * size for way, size in zip(inner, sizes, strict=True)])
    distance_mm = mesh.centre_distance or pair.shifted_distance_mm()
    spread = distance_mm / abs(pair.standard_mm)
    separating = math.tan(pair.working_rad(distance_mm))
    hands = _hands(mesh, alike=internal)
    shapes = [(inner[i] * separating, hands[i] * math.tan(helix) * spread) for i in (0, 1)]
    if mesh.driver.internal:
        turns = (0, 0)
    elif internal:
        turns = (180, 180)
    else:
        turns = (0, 180)
    wheels = _wheels(mesh, [size * spread for size in sizes], turns, *shapes)
    ratio = _tooth_ratio(mesh, sizes) * (1 if internal else -1)
    shifted = any(gear.profile_shift is not None for gear in gears)
    circles = pair.circles(distance_mm) if shifted else None
    return Stage(wheels, ratio, _either_way(mesh), distance_mm, circles=circles)


def _pair(mesh: Mesh, references_mm: list[float]) -> GearPair:
    helix, sides = math.radians(mesh.helix_angle), list(zip(mesh.ends, references_mm, strict=True))
    by_teeth = (abs(size) / gear.teeth * math.cos(helix) for gear, size in sides if gear.teeth)
    module_mm = _module_mm(mesh) or next(by_teeth, 0.0)
    if not module_mm and any(gear.profile_shift is not None for gear in mesh.ends):
        raise ValueError("profile_shift needs a module, or teeth.")
    first, second = (Toothing(size, gear.profile_shift, gear.root_diameter) for gear, size in sides)
    return GearPair((first, second), module_mm, math.radians(mesh.pressure_angle), helix)


def _bevel(mesh: Mesh) -> Stage:
    gears = (mesh.driver, mesh.driven)
    helix = math.radians(mesh.helix_angle)
    if not (mesh.driver.apex and mesh.driven.apex):
        raise ValueError("needs apex: +z or -z on each gear, the side on which the two axes cross.")
    module_mm = _module_mm(mesh)
    per_tooth_mm = mesh.outer_module or (module_mm and module_mm / math.cos(helix))
    sizes = [_diameter_mm(gear, per_tooth_mm) for gear in gears]
    ratio = _tooth_ratio(mesh, sizes)
    between = math.radians(mesh.shaft_angle)
    first = math.atan2(math.sin(between), 1 / ratio + math.cos(between))
    cones = (first, between - first)
    if mesh.outer_module:
        face_mm = mesh.face_width or 0.0
        sizes = [size - face_mm * math.sin(cone) for size, cone in zip(sizes, cones, strict=True)]
        if not face_mm or min(sizes) <= 0:
            raise ValueError("outer_module needs the mesh's face_width, shorter than the cone.")
    apex = [1 if gear.apex == "+z" else -1 for gear in gears]
    hands = _hands(mesh, alike=False)
    separating = math.tan(math.radians(mesh.pressure_angle)) / math.cos(helix)
    shapes = [(separating, hands[i] * math.tan(helix), apex[i] * cones[i]) for i in (0, 1)]
    notes = ("its module is taken as the mean normal module",) if module_mm else ()
    wheels = _wheels(mesh, sizes, (0, 180), *shapes)
    return Stage(wheels, -apex[0] * apex[1] * ratio, _either_way(mesh), None, notes)


def _worm(mesh: Mesh) -> Stage:
    worm = mesh.driver
    wheel = mesh.driven
    module_mm = _module_mm(mesh)
    if not (worm.teeth and wheel.teeth and worm.pitch_diameter):
        raise ValueError("needs teeth on both sides, and the worm (the driver) a pitch_diameter.")
    sizes = [worm.pitch_diameter, _diameter_mm(wheel, module_mm)]
    lead = worm.teeth * sizes[1] / wheel.teeth / sizes[0]  # tan(lead angle)
    pressure = math.radians(mesh.pressure_angle)
    cos = math.cos(pressure)
    mu = mesh.friction
    notes = []
    if mesh.efficiency and mu is not None:
        raise ValueError("states both friction and efficiency; each follows from the other.")
    if mesh.efficiency:
        mu = cos * (1 - mesh.efficiency) / (mesh.efficiency / lead + lead)
    elif mu is None:
        mu = WORM_FRICTION
        notes.append(f"its tooth friction is {mu} (default)")
    efficiency = (cos - mu * lead) / (cos + mu / lead), (cos - mu / lead) / (cos + mu * lead)
    notes.append(f"its efficiency is {efficiency[0]:.3f}, and its module the worm's axial module")
    wheels = _wheels(mesh, sizes, (0, 180), (math.tan(pressure),), ())
    ratio = -_hands(mesh, alike=True)[0] * worm.teeth / wheel.teeth
    return Worm(wheels, ratio, efficiency, None, tuple(notes), math.atan(lead))


def _belt(mesh: Mesh) -> Stage:
    sizes = [gear.pitch_diameter or 0.0 for gear in (mesh.driver, mesh.driven)]
    if not all(sizes):
        raise ValueError("needs a pitch_diameter on each side.")
    stated = mesh.belt_factor or ("chain" if mesh.type == "chain" else "v_belt")
    factor = guides.BELT_FACTORS[stated] if isinstance(stated, str) else stated
    notes = (f"its belt_factor is {factor:g}, the top of the range for {stated}",)
    wheels = _wheels(mesh, sizes, (0, 180))
    ratio = _tooth_ratio(mesh, sizes)
    named = isinstance(stated, str)
    return Belt(wheels, ratio, _either_way(mesh), mesh.centre_distance, notes * named, factor)


def _coupling(mesh: Mesh) -> Stage:
    aligned = mesh.driver.at is not None and mesh.driven.at is not None
    return Belt(
        _wheels(mesh, [1.0, 1.0], (0, 180)), 1.0, _either_way(mesh), 0.0 if aligned else None
    )
