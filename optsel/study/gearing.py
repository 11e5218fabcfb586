"""The `shafts` and `meshes` sections."""

from itertools import pairwise
from typing import Annotated, Any, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from optsel.inputs import units
from optsel.physics.beam import STEEL_MPA
from optsel.study import guides
from optsel.study.values import (
    ONE_OR_MORE,
    Angle,
    Count,
    Force,
    Gap,
    Length,
    Moment,
    NamedOr,
    OneOf,
    PositionName,
    PositiveLength,
    Quantity,
    Section,
    ShaftName,
    Speed,
    Text,
    as_list,
    shorthand,
)

ARRANGEMENTS = (
    "locating_first",
    "locating_second",
    "cross_located",
    "back_to_back",
    "face_to_face",
    "non_locating",
)
ADJUSTED = ("back_to_back", "face_to_face")
MESH_TYPES = ("cylindrical", "spur", "helical", "bevel", "worm", "belt", "chain", "coupling")
_GEAR_KEYS = {"module", "diametral_pitch", "pressure_angle", "face_width"}
_OWN_KEYS = {
    "cylindrical": _GEAR_KEYS | {"helix_angle", "centre_distance"},
    "bevel": _GEAR_KEYS | {"helix_angle", "shaft_angle", "outer_module"},
    "worm": _GEAR_KEYS | {"friction"},
    "belt": {"belt_factor", "face_width", "centre_distance"},
    "coupling": set(),
}
_ANY_MESH = {"name", "type", "driver", "driven", "direction", "efficiency", "power_share"}

Side: TypeAlias = Annotated[str, OneOf(("+z", "-z"))]
Supports: TypeAlias = dict[PositionName, Length | None]
ThrustBearings: TypeAlias = dict[PositionName, Side | None]


def _keys_only(value: Any) -> Any:
    if isinstance(value, dict):
        return value
    return dict.fromkeys(map(str, value if isinstance(value, list) else [value]))


class FreeForce(Section):
    """A force on a shaft at `at`, acting `offset` from the axis."""

    at: Length
    x: Force = 0.0
    y: Force = 0.0
    z: Force = 0.0
    offset: tuple[Length, Length] = (0.0, 0.0)


class FreeMoment(Section):
    """A bending moment on a shaft, about x and y. Where it acts matters only to the bending."""

    at: Length | None = None
    x: Moment = 0.0
    y: Moment = 0.0


class ShaftSection(Section):
    """A stretch of a shaft with one diameter."""

    start: Length = Field(alias="from")
    to: Length
    diameter: PositiveLength
    hole: Gap = 0.0

    @model_validator(mode="after")
    def _possible(self) -> "ShaftSection":
        if self.to <= self.start:
            raise ValueError("must run from a lower z to a higher one. Swap from and to.")
        if self.hole >= self.diameter:
            raise ValueError("its hole must be smaller than its diameter.")
        return self


class Material(Section):
    """A shaft's material, and the notch and safety factors of its seats."""

    modulus: Annotated[float, Quantity(units.PRESSURE, least=1000, most=2e6)] = STEEL_MPA
    strength: Annotated[float, Quantity(units.PRESSURE, least=30, most=5000)] = 900.0
    kf: Annotated[float, Quantity(units.NUMBER, least=1, most=10)] = 2.2
    kfs: Annotated[float, Quantity(units.NUMBER, least=1, most=10)] = 1.8
    safety: Annotated[float, Quantity(units.NUMBER, least=1, most=100)] = 1.5


class Shaft(Section):
    """A shaft on two supports. One with no supports only passes power on."""

    supports: Annotated[Supports, shorthand(_keys_only, Supports, list[str])] | None = None
    thrust_bearings: Annotated[
        ThrustBearings, shorthand(_keys_only, ThrustBearings, list[str] | str)
    ] = Field(default_factory=dict, max_length=2)
    arrangements: (
        Annotated[tuple[Annotated[str, OneOf(ARRANGEMENTS)], ...], *ONE_OR_MORE] | None
    ) = None
    forces: tuple[FreeForce, ...] = ()
    moments: tuple[FreeMoment, ...] = ()
    speed: Speed | None = None
    axial: Force | None = None
    sections: Annotated[tuple[ShaftSection, ...], BeforeValidator(as_list)] = Field(
        default=(), max_length=500
    )
    coupling_at: Length | None = None
    material: Material = Field(default_factory=Material)
    end_play: Annotated[float, Quantity(units.LENGTH, least=-1, most=2)] | None = None
    preload: Annotated[float, Quantity(units.FORCE, least=0)] | None = None

    @model_validator(mode="after")
    def _one_setting(self) -> "Shaft":
        if self.end_play is not None and self.preload is not None:
            raise ValueError("states both end_play and preload. Keep one.")
        return self

    @model_validator(mode="after")
    def _sections_apart(self) -> "Shaft":
        for one, other in pairwise(sorted(self.sections, key=lambda section: section.start)):
            if other.start < one.to - 1e-6:
                raise ValueError(f"has two sections from z = {other.start:g} to {one.to:g} mm.")
        return self

    @model_validator(mode="after")
    def _two_supports(self) -> "Shaft":
        if self.supports is None:
            return self
        places = list(self.supports.values())
        if len(places) != 2:
            raise ValueError(
                "needs just two different supports; more are not statically determined."
            )
        if places.count(None) == 1:
            raise ValueError("gives z for one support only. Give it for both.")
        if places[0] is not None and places[1] is not None and abs(places[0] - places[1]) < 0.01:
            raise ValueError("has both supports at the same z. Move them apart.")
        return self

    @property
    def ordered(self) -> list[str]:
        """The supports' names, first (lower z) first."""
        supports = self.supports or {}
        return sorted(supports, key=lambda name: supports[name] or 0.0)


class Gear(Section):
    """A gear, pulley or sprocket."""

    shaft: ShaftName
    at: Length | None = None
    teeth: Count | None = None
    pitch_diameter: PositiveLength | None = None
    hand: Annotated[str, OneOf(("right", "left"))] | None = None
    internal: bool = False
    face_width: PositiveLength | None = None
    direction: Angle | None = None
    apex: Side | None = None


class Mesh(Section):
    """Two gears in mesh, or a belt, chain or coupling between two shafts."""

    name: Text | None = None
    type: Annotated[str, OneOf(MESH_TYPES)] = "cylindrical"
    driver: Gear
    driven: Gear
    module: PositiveLength | None = None
    diametral_pitch: Annotated[float, Quantity(units.NUMBER, least=1e-3, most=1e4)] | None = None
    outer_module: PositiveLength | None = None
    pressure_angle: Annotated[float, Quantity(units.ANGLE, least=5, most=45)] = 20.0
    helix_angle: Annotated[float, Quantity(units.ANGLE, least=0, most=60)] = 0.0
    shaft_angle: Annotated[float, Quantity(units.ANGLE, least=1, most=179)] = 90.0
    centre_distance: PositiveLength | None = None
    face_width: PositiveLength | None = None
    direction: Angle = 0.0
    efficiency: Annotated[float, Quantity(units.FRACTION, least=0.01, most=1)] | None = None
    friction: Annotated[float, Quantity(units.NUMBER, least=0, most=0.5)] | None = None
    belt_factor: (
        Annotated[float | str, NamedOr(guides.BELT_FACTORS, Quantity(units.NUMBER, least=1))] | None
    ) = None
    power_share: Annotated[float, Quantity(units.FRACTION, least=0, most=1)] | None = None

    @property
    def kind(self) -> str:
        """The type, with those that share their formulas under one name."""
        alike = {"spur": "cylindrical", "helical": "cylindrical", "chain": "belt"}
        return alike.get(self.type, self.type)

    @model_validator(mode="after")
    def _fitting_keys(self) -> "Mesh":
        if self.driver.shaft == self.driven.shaft:
            raise ValueError("joins a shaft to itself. Name two shafts.")
        if foreign := sorted(self.model_fields_set - _ANY_MESH - _OWN_KEYS[self.kind]):
            raise ValueError(f"a {self.type} mesh takes no {', '.join(foreign)}. Check its type.")
        if self.type in ("spur", "helical") and (self.type == "spur") != (self.helix_angle == 0):
            raise ValueError("helical gears need a helix_angle, and spur gears take none.")
        return self
