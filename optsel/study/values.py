"""The kinds of value that a study's keys take: quantities, sizes, choices and names."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Annotated, Any, Self, TypeAlias

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetJsonSchemaHandler,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import core_schema

from optsel.inputs import numbers, units
from optsel.inputs.errors import nearest, shown
from optsel.inputs.units import Dimension
from optsel.inputs.words import counted
from optsel.study.parameters.formula import Formula, worked_out

SIZE_TOLERANCE_MM = 0.01
NUMBER_OR_TEXT: dict[str, Any] = {"type": ["number", "string"]}
NOT_WHOLE = "must be a whole number."
_WHOLE = {"anyOf": [{"type": "integer", "minimum": 1}, {"type": "string", "pattern": r"\$"}]}

_BLANK: dict[type, Any] = {}


class Section(BaseModel):
    """A mapping of the study. It is frozen, refuses unknown keys, and takes null as absent."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def blank(cls) -> Self:
        """Return the section with nothing stated. It is frozen, so all studies share one."""
        if cls not in _BLANK:
            _BLANK[cls] = cls()
        found: Self = _BLANK[cls]
        return found

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, data: Any) -> Any:
        if data is None:
            return {}
        if isinstance(data, dict):
            return {k: v for k, v in data.items() if v is not None or k not in cls.model_fields}
        return data


class Reader(ABC):
    """Annotates a value that `read` alone validates.

    Pydantic's PlainValidator does the same, but takes longer at the start of every command.
    """

    @abstractmethod
    def read(self, value: Any, info: ValidationInfo) -> Any:
        """Return the value as a study holds it."""

    @abstractmethod
    def json_schema(self, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        """Describe the value as it is written."""

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return core_schema.with_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return self.json_schema(handler)


def _is_name(value: Any) -> bool:
    is_text = isinstance(value, str) and not isinstance(value, Formula)
    return is_text and re.match(r"\s*[^\W\d]", value) is not None


@dataclass(frozen=True, eq=False)
class Quantity(Reader):
    """Annotates a float that may be typed with a unit, and its bounds."""

    dimension: Dimension
    least: float | None = None
    above: float | None = None
    most: float | None = None

    def __call__(self, value: Any) -> float:
        number = units.quantity(worked_out(value), self.dimension)
        unit = "" if self.dimension is units.FRACTION else f" {self.dimension.unit}".rstrip()
        if self.least is not None and number < self.least:
            raise ValueError(f"must be at least {self.least:g}{unit}.")
        if self.above is not None and number <= self.above:
            raise ValueError(f"must be above {self.above:g}{unit}.")
        if self.most is not None and number > self.most:
            raise ValueError(f"must be at most {self.most:g}{unit}.")
        return number

    def read(self, value: Any, info: ValidationInfo) -> float:
        return self(value)

    def json_schema(self, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return dict(NUMBER_OR_TEXT)


@dataclass(frozen=True, eq=False)
class ByStep(Reader):
    """Annotates one value, a list with a value per step, or the name of a duty column."""

    dimension: Dimension

    def read(self, value: Any, info: ValidationInfo) -> float | tuple[float, ...] | str:
        if _is_name(value):
            return str(value).strip()
        if not isinstance(value, list):
            return units.quantity(worked_out(value), self.dimension)
        if (steps := (info.context or {}).get("steps")) is not None:
            check_length(len(value), steps)
        return tuple(self._item(item, i) for i, item in enumerate(value))

    def _item(self, item: Any, index: int) -> float:
        try:
            return units.quantity(worked_out(item), self.dimension)
        except ValueError as error:
            raise ValueError(f"entry {index + 1}, {shown(item)}, {error}") from None

    def json_schema(self, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"anyOf": [NUMBER_OR_TEXT, {"type": "array", "items": NUMBER_OR_TEXT}]}


def check_length(values: int, steps: int) -> None:
    """Refuse a list that has not one value for each duty step."""
    if values != steps:
        counts = f"{counted(values, 'value')} for {counted(steps, 'duty step')}"
        raise ValueError(f"has {counts}. Give one value, or one for each step.")


def word(text: Any) -> str:
    """Return a keyword in its plain form: "Oil bath" is oil_bath."""
    return re.sub(r"[\s-]+", "_", numbers.tidy(str(text)).lower())


@dataclass(frozen=True, eq=False)
class OneOf(Reader):
    """Annotates a keyword, in any letter case."""

    choices: tuple[str, ...]

    def __call__(self, value: Any) -> str:
        if isinstance(value, str) and value in self.choices:
            return value
        for choice in self.choices:
            if word(choice) == word(value):
                return choice
        raise ValueError(f"is not known. {nearest(value, self.choices)}")

    def read(self, value: Any, info: ValidationInfo) -> str:
        return self(value)

    def json_schema(self, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"enum": list(self.choices)}


@dataclass(frozen=True, eq=False)
class NamedOr(Reader):
    """Annotates a quantity that may be given by one of some names; the name is kept."""

    names: Collection[str]
    quantity: Quantity

    def __call__(self, value: Any) -> float | str:
        if _is_name(value):
            return OneOf(tuple(self.names))(value)
        return self.quantity(value)

    def read(self, value: Any, info: ValidationInfo) -> float | str:
        return self(value)

    def json_schema(self, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return NUMBER_OR_TEXT | {"examples": list(self.names)}


def _text(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float) or value == "":
        raise ValueError("must be text.")
    if not str(value).isprintable():
        return " ".join("".join(c if c.isprintable() else " " for c in str(value)).split())
    return str(value).strip()


def _known(section: str, noun: str) -> Any:
    def check(name: str, info: ValidationInfo) -> str:
        known = (info.context or {}).get(section)
        if known is not None and name not in known:
            raise ValueError(f"is no {noun} of this study. {nearest(name, known)}")
        return name

    return AfterValidator(check)


def as_list(value: Any) -> Any:
    """Let a single value stand for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def _whole(value: Any) -> int:
    number = Quantity(units.NUMBER, least=1, most=1e9)(value)
    if not number.is_integer():
        raise ValueError(NOT_WHOLE)
    return int(number)


Text: TypeAlias = Annotated[
    str, PlainValidator(_text), WithJsonSchema({"type": ["string", "number"]})
]
Count: TypeAlias = Annotated[int, PlainValidator(_whole), WithJsonSchema(_WHOLE)]
PositionName: TypeAlias = Annotated[Text, _known("positions", "position")]
ShaftName: TypeAlias = Annotated[Text, _known("shafts", "shaft")]
Length: TypeAlias = Annotated[float, Quantity(units.LENGTH, least=-1e7, most=1e7)]
PositiveLength: TypeAlias = Annotated[float, Quantity(units.LENGTH, least=1e-3, most=1e7)]
Gap: TypeAlias = Annotated[float, Quantity(units.LENGTH, least=0, most=1e7)]
Angle: TypeAlias = Annotated[float, Quantity(units.ANGLE)]
Temperature: TypeAlias = Annotated[float, Quantity(units.TEMPERATURE, least=-70, most=300)]
Factor: TypeAlias = Annotated[float, Quantity(units.FRACTION, least=1e-6, most=1e6)]
Stepwise: TypeAlias = float | tuple[float, ...] | str
Force: TypeAlias = Annotated[Stepwise, ByStep(units.FORCE)]
Speed: TypeAlias = Annotated[Stepwise, ByStep(units.SPEED)]
Moment: TypeAlias = Annotated[Stepwise, ByStep(units.TORQUE)]
ONE_OR_MORE = (BeforeValidator(as_list), Field(min_length=1))


class Range(Section):
    """The least and the greatest size."""

    min: Gap | None = None
    max: PositiveLength | None = None

    @model_validator(mode="after")
    def _ordered(self) -> "Range":
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError("min is above max. Swap them.")
        return self


def _size(value: Any) -> Range | tuple[float, ...]:
    if isinstance(value, dict):
        return Range.model_validate(value)
    if value == []:
        raise ValueError("must list at least one size.")
    return tuple(map(Quantity(units.LENGTH, above=0), as_list(value)))


_RANGE_SCHEMA = {
    "type": "object",
    "properties": {"min": NUMBER_OR_TEXT, "max": NUMBER_OR_TEXT},
    "additionalProperties": False,
}
Size: TypeAlias = Annotated[
    Range | tuple[float, ...],
    PlainValidator(_size),
    WithJsonSchema(
        {"anyOf": [NUMBER_OR_TEXT, {"type": "array", "items": NUMBER_OR_TEXT}, _RANGE_SCHEMA]}
    ),
]


def shorthand(expand: Callable[[Any], Any], full: Any, short: Any) -> BeforeValidator:
    """Return a validator that expands a short form, and shows both in the JSON Schema."""
    return BeforeValidator(expand, json_schema_input_type=full | short)
