"""The `shafts` and `meshes` sections."""

from functools import cached_property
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

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
LOCATING = tuple(f"locating_{ordinal}" for ordinal in _ORDINALS)
ADJUSTED = ("back_to_back", "face_to_face")
ARRANGEMENTS = (*LOCATING[:2], "cross_located", *ADJUSTED, "non_locating", *LOCATING[2:])
_CYLINDRICAL = ("cylindrical", "spur", "helical", "double_helical")
MESH_TYPES = (*_CYLINDRICAL, "bevel", "worm", "belt", "chain", "coupling")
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
ThrustBearings: TypeAlias = dict[PositionName, Annotated[str, OneOf(("+z", "-z", "both"))] | None]
Arrangements: TypeAlias = Annotated[tuple[Annotated[str, OneOf(ARRANGEMENTS)], ...], *ONE_OR_MORE]
Hand: TypeAlias = Annotated[str, OneOf(("right", "left"))]
Shift: TypeAlias = Annotated[float, Quantity(units.NUMBER, least=-3, most=3)]
Pitch: TypeAlias = Annotated[float, Quantity(units.NUMBER, least=1e-3, most=1e4)]
PressureAngle: TypeAlias = Annotated[float, Quantity(units.ANGLE, least=5, most=45)]
HelixAngle: TypeAlias = Annotated[float, Quantity(units.ANGLE, least=0, most=60)]
Efficiency: TypeAlias = Annotated[float, Quantity(units.FRACTION, least=0.01, most=1)]
EndPlay: TypeAlias = Annotated[float, Quantity(units.LENGTH, least=-1, most=2)]
Preload: TypeAlias = Annotated[float, Quantity(units.FORCE, least=0)]
Share: TypeAlias = Annotated[float, Quantity(units.FRACTION, least=0, most=1)]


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


class SeatedIn(Section):
    """The shaft that holds a bearing's outer ring, and the z there."""

    shaft: ShaftName
    at: Length


class Shaft(Section):
    """A shaft on two or more supports. One with no supports only passes power on."""

    supports: Annotated[Supports, shorthand(_keys_only, Supports, list[str])] | None = None
    thrust_bearings: Annotated[
        ThrustBearings, shorthand(_keys_only, ThrustBearings, list[str] | str)
    ] = Field(default_factory=dict, max_length=2)
    arrangements: Arrangements | None = None
    pair: tuple[PositionName, PositionName] | None = None
    forces: tuple[FreeForce, ...] = ()
    moments: tuple[FreeMoment, ...] = ()
    speed: Speed | None = None
    axial: Force | None = None
    sections: Annotated[tuple[ShaftSection, ...], BeforeValidator(as_list)] = Field(
        default=(), max_length=500
    )
    coupling_at: Length | None = None
    material: Material = Field(default_factory=Material)
    end_play: EndPlay | None = None
    preload: Preload | None = None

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
    def _supports_apart(self) -> "Shaft":
        if self.supports is None:
            return self
        places = [z for z in self.supports.values() if z is not None]
        if not 2 <= len(self.supports) <= len(LOCATING):
            raise ValueError(f"needs two different supports, or up to {len(LOCATING)}.")
        if 0 < len(places) < len(self.supports):
            raise ValueError("gives z for some supports only. Give it for all.")
        if any(high - low < 0.01 for low, high in pairwise(sorted(places))):
            raise ValueError("has two supports at the same z. Move them apart.")
        if self.pair and len(set(self.pair) & set(self.supports)) < 2:
            raise ValueError("its pair must name two of its supports.")
        return self

    @cached_property
    def positions(self) -> list[str]:
        """Its supports, and then its thrust bearings."""
        return [*self.ordered, *self.thrust_bearings]

    @cached_property
    def paired(self) -> tuple[str, str]:
        """The two supports that may hold it between them: by default the first and the last."""
        names = [name for name in self.ordered if not self.pair or name in self.pair]
        return names[0], names[-1]

    @cached_property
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
    hand: Hand | None = None
    profile_shift: Shift | None = None
    root_diameter: PositiveLength | None = None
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
    diametral_pitch: Pitch | None = None
    outer_module: PositiveLength | None = None
    pressure_angle: PressureAngle = 20.0
    helix_angle: HelixAngle = 0.0
    shaft_angle: Annotated[float, Quantity(units.ANGLE, least=1, most=179)] = 90.0
    centre_distance: PositiveLength | None = None
    face_width: PositiveLength | None = None
    direction: Angle = 0.0
    efficiency: Efficiency | None = None
    friction: Annotated[float, Quantity(units.NUMBER, least=0, most=0.5)] | None = None
    belt_factor: (
        Annotated[float | str, NamedOr(guides.BELT_FACTORS, Quantity(units.NUMBER, least=1))] | None
    ) = None
    power_share: Share | None = None

    @property
    def kind(self) -> str:
        """The type, with those that share their formulas under one name."""
        if self.type in _CYLINDRICAL:
            return "cylindrical"
        return "belt" if self.type == "chain" else self.type

    @property
    def sides(self) -> tuple[str, ...]:
        """The keys of its `ends`."""
        return "driver", "driven"

    @property
    def ends(self) -> tuple[Gear, Gear]:
        """The two gears that its shafts carry."""
        return self.driver, self.driven

    @model_validator(mode="after")
    def _fitting_keys(self) -> "Mesh":
        if self.driver.shaft == self.driven.shaft:
            raise ValueError("joins a shaft to itself. Name two shafts.")
        if foreign := sorted(self.model_fields_set - _ANY_MESH - _OWN_KEYS[self.kind]):
            raise ValueError(f"a {self.type} mesh takes no {', '.join(foreign)}. Check its type.")
        if self.type in _CYLINDRICAL[1:] and (self.type == "spur") != (self.helix_angle == 0):
            raise ValueError("helical gears need a helix_angle, and spur gears take none.")
        cut = any(end.profile_shift is not None or end.root_diameter for end in self.ends)
        if cut and self.kind in ("belt", "coupling"):
            raise ValueError(f"a {self.type} takes no profile_shift or root_diameter.")
        return self
