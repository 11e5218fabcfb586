"""Gears, pulleys and sprockets as bodies that take up room."""

import math
from typing import NamedTuple

from optsel.inputs.units import INCH_MM
from optsel.loads.gears import Stage
from optsel.loads.planets.geometry import USUAL_FACE
from optsel.loads.planets.stage import PlanetaryStage
from optsel.loads.teeth import ADDENDUM, DEDENDUM, Circles, with_root
from optsel.study.gearing import Mesh
from optsel.study.planetary import AnyMesh

_SIDES = ("driver", "driven")


class GearBody(NamedTuple):
    """Where its module is unknown, a gear's tip and root circles are its pitch circle."""

    mesh: int
    side: int
    shaft: str
    at_mm: float
    length_mm: float | None  # along the shaft; None where no face width is stated
    tip_mm: float
    root_mm: float
    module_mm: float | None
    toothed: bool
    internal: bool
    member: str = ""  # of a planetary stage: sun or ring, or planets for the space that they sweep

    @property
    def name(self) -> str:
        if self.member:
            return f"the {self.member} of meshes.{self.mesh}"
        noun = "gear" if self.toothed else "pulley"
        return f"the {noun} on shaft {self.shaft} (meshes.{self.mesh}.{_SIDES[self.side]})"

    @property
    def likely_length_mm(self) -> float:
        """The stated length, or a usual one."""
        return self.length_mm or USUAL_FACE * (self.module_mm or self.root_mm / 30)

    def same_as(self, other: "GearBody") -> bool:
        """Tell whether two meshes name one gear, as they do an idler."""
        alike = math.isclose(self.tip_mm, other.tip_mm, rel_tol=0.05)
        # Each mesh may use another part of its face.
        within_mm = max(((self.length_mm or 0.0) + (other.length_mm or 0.0)) / 2 - 1, 1)
        return self.shaft == other.shaft and abs(self.at_mm - other.at_mm) < within_mm and alike


def bodies_of(number: int, mesh: AnyMesh, stage: Stage) -> list[GearBody]:
    """Return a mesh's gears whose place on a shaft is known; ValueError says what is at odds."""
    placed = [side for side, gear in enumerate(mesh.ends) if gear.at is not None]
    if isinstance(mesh, Mesh):
        return [_body(number, mesh, stage, side) for side in placed if mesh.kind != "coupling"]
    assert isinstance(stage, PlanetaryStage)
    return [_central(number, stage, side) for side in placed if mesh.sides[side] != "carrier"]


def _central(number: int, stage: PlanetaryStage, side: int) -> GearBody:
    member, gear = stage.mesh.sides[side], stage.mesh.ends[side]
    own = stage.geometry.ring if member == "ring" else stage.geometry.sun
    face_mm = gear.face_width or stage.mesh.face_width
    place = (number, side, gear.shaft, stage.wheels[side].at_mm, face_mm)
    return GearBody(*place, *own.central, own.module_mm, True, member == "ring", member)


def orbits_of(number: int, stage: PlanetaryStage) -> list[GearBody]:
    """Return the cylinders that a stage fills: to its ring's root, and to a second step's tips."""
    mesh, geometry = stage.mesh, stage.geometry
    filled = [("ring", geometry.ring, geometry.ring.central.root_mm)]
    if geometry.stepped:
        filled.append(
            ("planets", geometry.sun, 2 * geometry.distance_mm + geometry.sun.planet.tip_mm)
        )
    for side, gear in enumerate(mesh.ends):
        if gear.at is not None:
            middle_mm = gear.at - stage.offset_mm(mesh.sides[side])
            return [
                GearBody(
                    number,
                    side,
                    gear.shaft,
                    middle_mm + own.at_mm,
                    own.face_mm,
                    tip_mm=size_mm,
                    root_mm=size_mm,
                    module_mm=own.module_mm,
                    toothed=True,
                    internal=False,
                    member=name,
                )
                for name, own, size_mm in filled
            ]
    return []


def _module_mm(mesh: Mesh, stage: Stage) -> float | None:
    if mesh.kind == "belt":
        return None
    if mesh.diametral_pitch:
        return INCH_MM / mesh.diametral_pitch
    if stated_mm := mesh.module or mesh.outer_module:
        return stated_mm
    for gear, wheel in ((mesh.driven, stage.wheels[1]), (mesh.driver, stage.wheels[0])):
        if gear.teeth:
            return wheel.diameter_mm / gear.teeth * math.cos(math.radians(mesh.helix_angle))
    return None


def _body(number: int, mesh: Mesh, stage: Stage, side: int) -> GearBody:
    gear, wheel = (mesh.driver, mesh.driven)[side], stage.wheels[side]
    module_mm = _module_mm(mesh, stage)
    face_mm = gear.face_width or mesh.face_width
    along, across = abs(math.cos(wheel.cone_rad)), abs(math.sin(wheel.cone_rad))
    depth_mm = 2 * (module_mm or 0.0) * (-along if gear.internal else along)
    middle_mm = wheel.diameter_mm + (gear.profile_shift or 0.0) * depth_mm
    circles = Circles(
        middle_mm + ADDENDUM * depth_mm + (face_mm or 0.0) * across,
        max(middle_mm - DEDENDUM * depth_mm, wheel.diameter_mm / 4),
    )
    if stage.circles:
        circles = stage.circles[side]
    else:
        circles = with_root(circles, gear.root_diameter, module_mm if not across else None)
    return GearBody(
        number,
        side,
        gear.shaft,
        wheel.at_mm,
        face_mm and face_mm * along,
        tip_mm=circles.tip_mm,
        root_mm=circles.root_mm,
        module_mm=module_mm,
        toothed=mesh.kind != "belt",
        internal=gear.internal,
    )
