"""The `conditions` and `require` sections, which a position may restate."""

import re
from typing import Annotated, Any, NamedTuple, TypeAlias

from pydantic import PlainValidator, WithJsonSchema, model_validator

from optsel.inputs import numbers, units
from optsel.inputs.errors import nearest
from optsel.physics import contamination, friction
from optsel.physics.grease import GREASES
from optsel.study import guides
from optsel.study.parameters.formula import worked_out
from optsel.study.values import (
    NUMBER_OR_TEXT,
    Factor,
    Gap,
    NamedOr,
    OneOf,
    Quantity,
    Section,
    Temperature,
    shorthand,
    word,
)

_GRADE = re.compile(r"(?:iso)?_?vg_?(\d+(?:\.\d+)?)(?:,?_(mineral|synthetic))?")
_ISO_4406 = re.compile(r"(?:iso_?(?:4406:?)?_?)?(?:(?:_|\d{1,2})?/)?(\d{1,2})/(\d{1,2})")


def _grade(value: Any) -> float:
    named = _GRADE.fullmatch(word(value))
    return Quantity(units.VISCOSITY, least=2, most=1e4)(named[1] if named else value)


Viscosity: TypeAlias = Annotated[float, Quantity(units.VISCOSITY, least=0.5, most=1e6)]
Grade: TypeAlias = Annotated[float, PlainValidator(_grade), WithJsonSchema(NUMBER_OR_TEXT)]
Power: TypeAlias = Annotated[float, Quantity(units.POWER, least=0)]
Hours: TypeAlias = Annotated[float, Quantity(units.TIME, least=0)]
LoadFactor: TypeAlias = Annotated[
    float | str, NamedOr(guides.LOAD_FACTORS, Quantity(units.FRACTION, least=1e-6, most=1e6))
]


class Lubricant(Section):
    """An ISO VG oil, a named grease, two points of a viscosity curve, or a fixed viscosity."""

    vg: Grade | None = None
    grease: Annotated[str, OneOf(tuple(GREASES))] | None = None
    v40: Grade | None = None
    v100: Viscosity | None = None
    viscosity: Viscosity | None = None
    viscosity_index: Annotated[float, Quantity(units.NUMBER, least=0, most=400)] | None = None
    base: Annotated[str, OneOf(tuple(friction.MU_FULL_FILM))] | None = None

    @model_validator(mode="after")
    def _one_form(self) -> "Lubricant":
        if sum(x is not None for x in (self.vg, self.grease, self.v40, self.viscosity)) != 1:
            raise ValueError("needs just one of vg, grease, v40 (with v100) and viscosity.")
        if self.v100 is not None and not self.v100 < (self.v40 or self.vg or 0):
            raise ValueError("v100 needs a v40 above it.")
        if self.viscosity_index is not None and (self.v100 or self.grease or self.viscosity):
            raise ValueError("viscosity_index goes with vg or v40 alone.")
        return self


def _lubricant(value: Any) -> Any:
    if isinstance(value, dict):
        return value
    if grade := _GRADE.fullmatch(word(value)):
        return {"vg": grade[1], "base": grade[2]}
    bare = word(value).replace("_", "").removeprefix("skf")
    for name in GREASES:
        if bare == word(name).replace("_", ""):
            return {"grease": name}
    forms = "Write VG 220, {v40: 110, v100: 11}, {viscosity: 20} or a grease."
    raise ValueError(f"is no known lubricant. {forms} {nearest(value, GREASES)}")


def _contamination(value: Any) -> float | str | tuple[int, int]:
    if code := _ISO_4406.fullmatch(word(value)):
        return int(code[1]), int(code[2])
    name, _, kind = word(value).rpartition("_")
    if name in contamination.CLEAN and kind == "cleanliness":
        return word(value)
    if name in contamination.CLEAN and kind == "contamination":
        raise ValueError("is no level of ISO 281. For much dirt, write severe or very_severe.")
    if (name, kind) == ("normal", "cleanliness") or kind == "contamination":
        value = name
    return NamedOr(contamination.LEVELS, Quantity(units.FRACTION, least=0, most=1))(value)


class Conditions(Section):
    """How the bearings run, and by which models they are rated."""

    lubricant: Annotated[Lubricant, shorthand(_lubricant, Lubricant, str)] | None = None
    lubrication: Annotated[str, OneOf(tuple(friction.K_RS))] | None = None
    temperature: Temperature | None = None
    start_temperature: Temperature | None = None
    contamination: (
        Annotated[
            float | str | tuple[int, int],
            PlainValidator(_contamination),
            WithJsonSchema(NUMBER_OR_TEXT),
        ]
        | None
    ) = None
    inline_filter: bool | None = None
    ep_additives: bool | None = None
    clearance: Annotated[str, OneOf(("C2", "CN", "C3", "C4", "C5"))] | None = None
    load_factor: LoadFactor | None = None
    shock_factor: LoadFactor | None = None
    rotating_ring: Annotated[str, OneOf(("inner", "outer"))] | None = None
    rotation_factor: Factor | None = None
    induced_thrust_factor: Annotated[float, Quantity(units.NUMBER, least=0, most=2)] | None = None
    misalignment: Annotated[float, Quantity(units.ANGLE, least=0, most=45)] | None = None
    life_model: Annotated[str, OneOf(("modified", "basic", "adjusted", "textbook"))] | None = None
    a2: Factor | None = None
    a3: Factor | None = None
    reliability_factor: Factor | None = None
    skf_explorer: bool | None = None
    weibull: Annotated[str, OneOf(("iso", "classic"))] | None = None
    friction_model: Annotated[str, OneOf(("skf", "palmgren", "coulomb"))] | None = None
    oil_level: Gap | None = None
    drag_factor: Annotated[float, Quantity(units.NUMBER, least=0, most=0.01)] | None = None
    ambient_temperature: (
        Annotated[float, Quantity(units.TEMPERATURE, least=-70, most=200)] | None
    ) = None
    sump_temperature: Annotated[float, Quantity(units.TEMPERATURE, least=-70, most=200)] | None = (
        None
    )
    cooling: Annotated[float, Quantity(units.CONDUCTANCE, above=0)] | None = None
    oil_cooling: Power | None = None
    heat_balance: Annotated[str, OneOf(("step", "cycle"))] | None = None
    analysis: Annotated[str, OneOf(("rigid", "elastic"))] | None = None
    operating_clearance: Annotated[float, Quantity(units.LENGTH, least=-0.5, most=2)] | None = None
    ring_temperature_difference: (
        Annotated[float, Quantity(units.TEMPERATURE_DIFFERENCE, least=-100, most=150)] | None
    ) = None


class Revolutions(NamedTuple):
    """A life in millions of revolutions."""

    mrev: float


def _life(value: Any) -> float | str | Revolutions:
    value = worked_out(value)
    if isinstance(value, str) and (unit := word(numbers.read(value).unit)):
        if unit in ("mrev", "million_revolutions", "million_rev"):
            return Revolutions(Quantity(units.NUMBER, least=0)(numbers.typed(value)[0]))
        if unit in ("rev", "revolutions"):
            return Revolutions(Quantity(units.NUMBER, least=0)(numbers.typed(value)[0]) / 1e6)
    return NamedOr([*guides.LIVES_H, *guides.LIVES_MREV], Quantity(units.TIME, least=0))(value)


class Require(Section):
    """What each bearing must achieve."""

    life: (
        Annotated[float | str | Revolutions, PlainValidator(_life), WithJsonSchema(NUMBER_OR_TEXT)]
        | None
    ) = None
    basic_life: Hours | None = None
    reliability: Annotated[float, Quantity(units.PERCENT, least=50, most=99.999)] | None = None
    static_safety: Annotated[float, Quantity(units.NUMBER, least=0)] | None = None
    kappa: Annotated[float, Quantity(units.NUMBER, least=0)] | None = None
    power_loss: Power | None = None
    minimum_load: bool | None = None
    reference_speed: bool | None = None
    temperature: Temperature | None = None
    grease_life: Hours | None = None
    contact_pressure: Annotated[float, Quantity(units.PRESSURE, above=0)] | None = None
    stiffness: Annotated[float, Quantity(units.STIFFNESS, least=0)] | None = None
    second_source: bool | None = None
