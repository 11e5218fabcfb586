"""Gears, pulleys and sprockets as bodies that take up room."""

import math
from typing import NamedTuple

from optsel.inputs.units import INCH_MM
from optsel.loads.gears import Stage
from optsel.study.gearing import Mesh
from optsel.study.schema import Study

_ADDENDUM, _DEDENDUM = 1.0, 1.25  # in modules: the basic rack of ISO 53
_USUAL_FACE = 10.0  # in modules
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

    @property
    def name(self) -> str:
        noun = "gear" if self.toothed else "pulley"
        return f"the {noun} on shaft {self.shaft} (meshes.{self.mesh}.{_SIDES[self.side]})"

    @property
    def likely_length_mm(self) -> float:
        """The stated length, or a usual one."""
        return self.length_mm or _USUAL_FACE * (self.module_mm or self.root_mm / 30)

    def same_as(self, other: "GearBody") -> bool:
        """Tell whether two meshes name one gear, as they do an idler."""
        alike = math.isclose(self.tip_mm, other.tip_mm, rel_tol=0.05)
        return self.shaft == other.shaft and abs(self.at_mm - other.at_mm) < 1 and alike


def bodies_of(study: Study, stages: list[Stage]) -> list[GearBody]:
    """Return every gear whose place on its shaft is known."""
    return [
        _body(number, mesh, stage, side)
        for number, (mesh, stage) in enumerate(zip(study.meshes, stages, strict=True))
        for side, gear in enumerate((mesh.driver, mesh.driven))
        if mesh.kind != "coupling" and gear.at is not None
    ]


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
    return GearBody(
        number,
        side,
        gear.shaft,
        wheel.at_mm,
        face_mm and face_mm * along,
        tip_mm=wheel.diameter_mm + _ADDENDUM * depth_mm + (face_mm or 0.0) * across,
        root_mm=max(wheel.diameter_mm - _DEDENDUM * depth_mm, wheel.diameter_mm / 4),
        module_mm=module_mm,
        toothed=mesh.kind != "belt",
        internal=gear.internal,
    )
