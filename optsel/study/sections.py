"""The other sections of a study: tables, duty steps, positions, limits, links and objectives."""

from typing import Annotated, Any, TypeAlias

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from optsel.catalogue.columns import SEALS
from optsel.inputs import numbers, units
from optsel.physics.families import FAMILIES
from optsel.study.conditions import Conditions, Hours, LoadFactor, Power, Require
from optsel.study.gearing import SeatedIn
from optsel.study.parameters.formula import Formula, worked_out
from optsel.study.values import (
    ONE_OR_MORE,
    Count,
    Factor,
    Force,
    Gap,
    OneOf,
    PositionName,
    PositiveLength,
    Quantity,
    Section,
    Size,
    Speed,
    Temperature,
    Text,
    as_list,
    shorthand,
    word,
)

TOTALS = ("mass", "cost", "power_loss")
SAME_KINDS = ("same_bore", "same_outside", "same_bearing", "same_manufacturer")

Family: TypeAlias = Annotated[str, OneOf(tuple(FAMILIES))]
Texts: TypeAlias = Annotated[tuple[Text, ...], BeforeValidator(as_list)]
Columns: TypeAlias = dict[str, int | str]
Group: TypeAlias = Annotated[tuple[PositionName, ...], Field(min_length=2)]


class TableFile(Section):
    """A table file, with whatever must be said about its layout."""

    path: Text
    columns: Columns = Field(default_factory=dict)
    sheet: Text | None = None
    decimal: Annotated[str, OneOf((".", ","))] | None = None


class CatalogueEntry(TableFile):
    """A catalogue file, with what holds for its rows unless they say otherwise."""

    manufacturer: Text | None = None
    family: Family | None = None
    rating_basis: Annotated[str, OneOf(("ISO", "C90"))] | None = None


def as_table(value: Any) -> Any:
    """Let a path stand for a table's mapping."""
    return {"path": value} if isinstance(value, str) else value


def _power(value: Any) -> float:
    has_unit = isinstance(value, Formula) and value.rests_on(units.POWER)
    value = worked_out(value)
    if value != 0 and not has_unit and not (isinstance(value, str) and numbers.typed(value)[1]):
        raise ValueError("needs a unit, as in 15 kW or 20 hp.")
    return units.quantity(value, units.POWER)


class Step(Section):
    """A duty step. Any further key is a column that a position or force may name."""

    model_config = ConfigDict(extra="allow")

    name: Text | None = None
    share: Annotated[float, Quantity(units.SHARE, least=0)] | None = None
    revolutions: Annotated[float, Quantity(units.REVOLUTIONS, least=0)] | None = None
    speed: Annotated[float, Quantity(units.SPEED)] | None = None
    torque: Annotated[float, Quantity(units.TORQUE)] | None = None
    power: Annotated[float, PlainValidator(_power), WithJsonSchema({"type": "string"})] | None = (
        None
    )
    temperature: Temperature | None = None
    load_factor: LoadFactor | None = None
    radial: Annotated[float, Quantity(units.FORCE)] | None = None
    axial: Annotated[float, Quantity(units.FORCE)] | None = None
    engaged: Texts | None = None


class Housing(Section):
    """What holds the outer rings."""

    material: Annotated[str, OneOf(("cast_iron", "steel", "aluminium"))] = "cast_iron"


class DutyScale(Section):
    """Multipliers on every speed, and on the duty's torque."""

    speed: Factor = 1.0
    torque: Annotated[float, Quantity(units.FRACTION, least=0, most=1e6)] = 1.0


def _matched(value: Any) -> str:
    named = {True: "always", False: "never"}[value] if isinstance(value, bool) else value
    return OneOf(("never", "allowed", "always"))(named)


class Offer(Section):
    """Which of the catalogue's bearings may be chosen."""

    families: Annotated[tuple[Family, ...], *ONE_OR_MORE] | None = None
    series: Annotated[tuple[Text, ...], *ONE_OR_MORE] | None = None
    designs: Annotated[tuple[Text, ...], *ONE_OR_MORE] | None = None
    seals: Annotated[tuple[Annotated[str, OneOf(SEALS)], ...], *ONE_OR_MORE] | None = None
    manufacturers: Annotated[tuple[Text, ...], *ONE_OR_MORE] | None = None
    exclude: Texts = ()


class Position(Offer):
    """A place for one bearing, or for `count` alike."""

    bearing: Text | None = None
    count: Count = 1
    bore: Size | None = None
    outside: Size | None = None
    width: Size | None = None
    matched_set: Annotated[
        str,
        PlainValidator(_matched),
        WithJsonSchema({"enum": [True, False, "never", "allowed", "always"]}),
    ] = "never"
    radial: Force | None = None
    axial: Force | None = None
    speed: Speed | None = None
    seated_in: SeatedIn | None = None
    conditions: Conditions | None = None
    require: Require | None = None


class Practice(Section):
    """The rules of practice. One that is left out holds, but gives way where nothing else fits."""

    four_point: bool | None = None
    ribs: bool | None = None
    gear_support: bool | None = None
    mesh_position: bool | None = None
    partners: bool | None = None
    slope: bool | None = None
    shaft_strength: bool | None = None
    room: bool | None = None


def as_practice(value: Any) -> Any:
    """Let `none` stand for every rule switched off."""
    if value is False or (isinstance(value, str) and word(value) == "none"):
        return dict.fromkeys(Practice.model_fields, False)
    if not isinstance(value, dict):
        raise ValueError("must be none, or name rules, as in {gear_support: false}.")
    return value


class TitleBlock(Section):
    """What a report says about itself."""

    project: Text | None = None
    author: Text | None = None
    revision: Text | None = None
    date: Text | None = None


class Limits(Section):
    """Bounds on all positions together."""

    mass: Annotated[float, Quantity(units.MASS, least=0)] | None = None
    cost: Annotated[float, Quantity(units.MONEY, least=0)] | None = None
    power_loss: Power | None = None
    system_life: Hours | None = None
    part_numbers: Count | None = None


class Link(Section):
    """A rule between positions."""

    same_bore: Group | None = None
    same_outside: Group | None = None
    same_bearing: Group | None = None
    same_manufacturer: Group | None = None
    total_width: PositiveLength | None = None
    of: Annotated[tuple[PositionName, ...], Field(min_length=1)] | None = None
    centre_distance: PositiveLength | None = None
    between: tuple[PositionName, PositionName] | None = None
    wall: Gap = 0.0

    @property
    def kind(self) -> str:
        """The key that says what sort of link this is."""
        kinds = (*SAME_KINDS, "total_width", "centre_distance")
        return next(kind for kind in kinds if getattr(self, kind) is not None)

    @property
    def members(self) -> tuple[str, ...]:
        """The positions that it ties."""
        return tuple(self.of or self.between or getattr(self, self.kind))

    @model_validator(mode="after")
    def _one_kind(self) -> "Link":
        forms = [{kind} for kind in SAME_KINDS] + [{"total_width", "of"}]
        forms += [{"centre_distance", "between"}, {"centre_distance", "between", "wall"}]
        if self.model_fields_set not in forms:
            listed = f"{', '.join(SAME_KINDS)}, total_width with of, centre_distance with between"
            raise ValueError(f"must be just one of: {listed}.")
        if len(set(self.members)) < len(self.members):
            raise ValueError("names a position twice.")
        return self


Weights: TypeAlias = tuple[tuple[str, float], ...]


def _objectives(value: Any) -> tuple[Weights, ...]:
    """Return the objectives in order, each as weights on the totals."""
    total = OneOf(TOTALS)
    if isinstance(value, dict):
        weights = [(total(k), Quantity(units.NUMBER, least=0)(v)) for k, v in value.items()]
        if not any(weight for _, weight in weights):
            raise ValueError("needs a weight above 0.")
        return (tuple(pair for pair in weights if pair[1]),)
    names = [total(name) for name in as_list(value)]
    if not names or len(set(names)) < len(names):
        raise ValueError(f"must list each of {', '.join(TOTALS)} at most once, and one at least.")
    return tuple(((name, 1.0),) for name in names)


Objectives: TypeAlias = Annotated[
    tuple[Weights, ...],
    PlainValidator(_objectives),
    WithJsonSchema(
        {
            "anyOf": [
                {"enum": list(TOTALS)},
                {"type": "array", "items": {"enum": list(TOTALS)}},
                {"type": "object", "propertyNames": {"enum": list(TOTALS)}},
            ]
        }
    ),
]
Table: TypeAlias = Annotated[TableFile, shorthand(as_table, TableFile, str)]
CatalogueTable: TypeAlias = Annotated[CatalogueEntry, shorthand(as_table, CatalogueEntry, str)]
