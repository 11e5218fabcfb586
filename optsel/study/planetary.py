"""A planetary stage, as an entry of `meshes`."""

from functools import cached_property
from typing import Annotated, Any, TypeAlias

from pydantic import (
    Field,
    GetJsonSchemaHandler,
    TypeAdapter,
    ValidationInfo,
    model_validator,
)

from optsel.inputs import units
from optsel.study.gearing import (
    Arrangements,
    Efficiency,
    EndPlay,
    Gear,
    Hand,
    HelixAngle,
    Mesh,
    Pitch,
    Preload,
    PressureAngle,
    Shaft,
    Share,
    Shift,
)
from optsel.study.values import (
    Count,
    Length,
    OneOf,
    PositionName,
    PositiveLength,
    Quantity,
    Reader,
    Section,
    ShaftName,
    Text,
    word,
)

MEMBERS = ("sun", "ring", "carrier")
_OF_A_STEP = {"sun_at", "ring_at", "ring_module", "ring_helix_angle", "ring_profile_shift"}


class Carrier(Section):
    """A member of a stage. With no shaft, the housing holds it."""

    shaft: ShaftName | None = None
    at: Length | None = None


class CentralGear(Carrier):
    """The sun or the ring."""

    teeth: Count
    hand: Hand | None = None
    face_width: PositiveLength | None = None
    profile_shift: Shift | None = None
    root_diameter: PositiveLength | None = None


class Planet(Section):
    """One of `count` alike. Its z runs from its middle; the `ring_` keys are a second step's."""

    teeth: Count
    count: Count
    bearings: dict[PositionName, Length] = Field(default_factory=dict, max_length=2)
    arrangements: Arrangements | None = None
    end_play: EndPlay | None = None
    preload: Preload | None = None
    mass: Annotated[float, Quantity(units.MASS, least=0, most=1e6)] | None = None
    hand: Hand | None = None
    face_width: PositiveLength | None = None
    profile_shift: Shift | None = None
    root_diameter: PositiveLength | None = None
    rim: Annotated[float, Quantity(units.NUMBER, least=0.5, most=10)] = 1.2
    ring_teeth: Count | None = None
    ring_module: PositiveLength | None = None
    ring_helix_angle: HelixAngle | None = None
    ring_profile_shift: Shift | None = None
    sun_at: Length | None = None
    ring_at: Length | None = None

    @model_validator(mode="after")
    def _possible(self) -> "Planet":
        if self.count < 2:
            raise ValueError("needs a count of 2 or more: one planet's forces do not cancel.")
        if not self.ring_teeth and (keys := sorted(self.model_fields_set & _OF_A_STEP)):
            raise ValueError(f"{keys[0]} is for a stepped planet. Add ring_teeth, or remove it.")
        if (self.sun_at is None) != (self.ring_at is None):
            raise ValueError("needs both sun_at and ring_at, or neither.")
        if self.end_play is not None and self.preload is not None:
            raise ValueError("states both end_play and preload. Keep one.")
        places = list(self.bearings.values())
        if len(places) == 2 and abs(places[0] - places[1]) < 0.01:
            raise ValueError("has both bearings at the same z. Move them apart.")
        return self


class Planetary(Section):
    """A sun, planets, a ring and a carrier. One of the three members is held."""

    name: Text | None = None
    type: Annotated[str, OneOf(("planetary",))]
    sun: CentralGear
    planet: Planet
    ring: CentralGear
    carrier: Carrier = Field(default_factory=Carrier)
    module: PositiveLength | None = None
    diametral_pitch: Pitch | None = None
    pressure_angle: PressureAngle = 20.0
    helix_angle: HelixAngle = 0.0
    double_helical: bool = False
    centre_distance: PositiveLength | None = None
    face_width: PositiveLength | None = None
    load_sharing: Annotated[float, Quantity(units.NUMBER, least=1, most=10)] | None = None
    efficiency: Efficiency | None = None
    power_share: Share | None = None

    @model_validator(mode="after")
    def _one_held(self) -> "Planetary":
        shafts = [getattr(self, side).shaft for side in self.sides]
        if len(shafts) == 3:
            raise ValueError(
                "holds no member, so its speeds need a second known speed, and the duty gives "
                "one. Leave out the shaft of the member that the housing holds."
            )
        if len(shafts) < 2:
            raise ValueError("cannot turn. Give two of sun, ring and carrier a shaft.")
        if shafts[0] == shafts[1]:
            raise ValueError("joins a shaft to itself. Name two shafts.")
        if (self.module is None) == (self.diametral_pitch is None):
            raise ValueError("needs just one of module and diametral_pitch.")
        return self

    @property
    def kind(self) -> str:
        return "planetary"

    @cached_property
    def sides(self) -> tuple[str, ...]:
        """The keys of the two members that turn."""
        return tuple(name for name in MEMBERS if getattr(self, name).shaft is not None)

    @property
    def held(self) -> str:
        return next(name for name in MEMBERS if name not in self.sides)

    @cached_property
    def ends(self) -> tuple[Gear, Gear]:
        """The two members that turn, as the gears of any other mesh."""
        first, second = (Gear.model_construct(**dict(getattr(self, side))) for side in self.sides)
        return first, second

    @cached_property
    def pin(self) -> Shaft:
        """A planet's bearings, as the supports of a shaft."""
        keys = self.planet.model_fields_set & {"arrangements", "end_play", "preload"}
        stated = {key: getattr(self.planet, key) for key in keys}
        return Shaft.model_construct(supports={**self.planet.bearings}, **stated)


class _EitherMesh(Reader):
    def read(self, value: Any, info: ValidationInfo) -> Mesh | Planetary:
        if isinstance(value, Mesh | Planetary):
            return value
        stated = value if isinstance(value, dict) else {}
        planetary = word(stated.get("type", "")) == "planetary" or "planet" in stated
        return (Planetary if planetary else Mesh).model_validate(value, context=info.context)

    def json_schema(self, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return handler(TypeAdapter(Mesh | Planetary).core_schema)


AnyMesh: TypeAlias = Annotated[Mesh | Planetary, _EitherMesh()]


def pin_name(number: int, mesh: Planetary) -> str:
    """Return the name under which a stage's planets stand among the shafts."""
    return f"{mesh.name}_planets" if mesh.name else f"planets_{number}"
