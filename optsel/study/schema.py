"""The study: one gearbox, or any set of bearing positions, and what is asked of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import (
    Field,
    PlainValidator,
    PrivateAttr,
    TypeAdapter,
    ValidationError,
    WithJsonSchema,
)

from optsel.inputs import units, yaml_text
from optsel.inputs.errors import Fault, InputError, nearest, refuse
from optsel.inputs.files import Folder, decode
from optsel.inputs.yaml_text import KeyPath
from optsel.study import overrides
from optsel.study.conditions import Conditions, Require
from optsel.study.gearing import Shaft
from optsel.study.messages import explain
from optsel.study.parameters.binding import Binding, bind, unused
from optsel.study.parameters.formula import outcome
from optsel.study.planetary import AnyMesh, Planetary, pin_name
from optsel.study.python_data import as_written, plain_data, texts_in
from optsel.study.sections import (
    CatalogueEntry,
    CatalogueTable,
    Columns,
    DutyScale,
    Housing,
    Limits,
    Link,
    Objectives,
    Offer,
    Position,
    Practice,
    Step,
    Table,
    TableFile,
    TitleBlock,
    as_practice,
    as_table,
)
from optsel.study.values import (
    NUMBER_OR_TEXT,
    Quantity,
    Section,
    ShaftName,
    Text,
    as_list,
    shorthand,
)

FORMAT = 1
_STEPS = TypeAdapter(Annotated[tuple[Step, ...], Field(min_length=1)], config={"defer_build": True})
Parameters: TypeAlias = Annotated[
    dict[str, float | str],
    WithJsonSchema({"type": "object", "additionalProperties": NUMBER_OR_TEXT}),
]
Scenarios: TypeAlias = dict[str, dict[str, Any]]


def _format(value: Any) -> int:
    if value != FORMAT or isinstance(value, bool):
        raise ValueError(f"this optsel reads format {FORMAT}. A later format needs a later optsel.")
    return FORMAT


def _duty(value: Any) -> tuple[Step, ...] | TableFile:
    if isinstance(value, str) or (isinstance(value, dict) and "path" in value):
        return TableFile.model_validate(as_table(value))
    return _STEPS.validate_python(as_list(value))


def _wall(value: Any) -> float | None:
    return None if value is False or value == "off" else Quantity(units.LENGTH, least=0)(value)


def _scenarios(value: Any) -> Any:
    """Take a list of `{name, set}` as well as a mapping from names to overrides."""
    if not isinstance(value, list):
        return value
    named = {}
    for entry in value:
        if not isinstance(entry, dict) or "name" not in entry or str(entry["name"]) in named:
            raise ValueError("each needs its own name, as in {name: hot, set: {KEY: VALUE}}.")
        rest = {key: item for key, item in entry.items() if key != "name"}
        named[str(entry["name"])] = rest["set"] if list(rest) == ["set"] else rest
    return named


@dataclass(frozen=True)
class Origin:
    """Where a study came from: its data as written, its file, and the files beside it."""

    data: dict[str, Any]
    file: str = ""
    lines: Mapping[KeyPath, int] = field(default_factory=dict)
    folder: Folder = field(default_factory=Folder)
    code_page: str | None = None  # where the file was not valid UTF-8
    changed: tuple[KeyPath, ...] = ()
    binding: Binding = field(default_factory=Binding, compare=False, repr=False)

    def fault(self, path: KeyPath, message: str, value: Any = None) -> Fault:
        """Return a fault at a key, on the line of the nearest key that the file has."""
        known = (path[:n] for n in range(len(path), 0, -1) if path[:n] in self.lines)
        overridden = any(path[: len(key)] == key for key in self.changed)
        line = None if overridden else self.lines.get(next(known, ()))
        return Fault(message + outcome(value), ".".join(map(str, path)), value, self.file, line)


class Study(Section):
    """A bearing selection problem. Build it from keys, or with `optsel.load`."""

    format: Annotated[int, PlainValidator(_format), WithJsonSchema({"const": FORMAT})] = FORMAT
    name: Text | None = None
    title_block: TitleBlock = Field(default_factory=TitleBlock.blank)
    quantity: Annotated[float, Quantity(units.NUMBER, above=0, most=1e9)] = 1.0
    parameters: Parameters = Field(default_factory=dict)
    catalogue: Annotated[
        Annotated[tuple[CatalogueTable, ...], Field(min_length=1)],
        shorthand(as_list, list[CatalogueTable], CatalogueEntry | str),
    ] = Field(default_factory=cache(lambda: (CatalogueEntry(path="builtin"),)))
    offer: Offer = Field(default_factory=Offer.blank)
    practice: Annotated[Practice, shorthand(as_practice, Practice, Literal["none"])] = Field(
        default_factory=Practice.blank
    )
    prices: Table | None = None
    columns: Columns = Field(default_factory=dict)
    duty: Annotated[
        tuple[Step, ...] | TableFile,
        PlainValidator(_duty, json_schema_input_type=list[Step] | TableFile | Step | str),
    ] = Field(default_factory=lambda: (Step(),))
    duty_scale: DutyScale = Field(default_factory=DutyScale.blank)
    conditions: Conditions = Field(default_factory=Conditions)
    require: Require = Field(default_factory=Require)
    positions: dict[Text, Position] = Field(min_length=1)
    shafts: dict[Text, Shaft] = Field(default_factory=dict)
    drive: ShaftName | None = None
    meshes: tuple[AnyMesh, ...] = ()
    housing: Housing = Field(default_factory=Housing.blank)
    wall: Annotated[
        float | None,
        PlainValidator(_wall),
        WithJsonSchema({"anyOf": [NUMBER_OR_TEXT, {"const": False}]}),
    ] = 0.0
    limits: Limits = Field(default_factory=Limits.blank)
    links: tuple[Link, ...] = ()
    minimise: Objectives = Field(default_factory=lambda: ((("mass", 1.0),),))
    scenarios: Annotated[Scenarios, shorthand(_scenarios, Scenarios, list[dict[str, Any]])] = Field(
        default_factory=dict
    )

    _origin: Origin = PrivateAttr()

    def __init__(self, /, **keys: Any) -> None:
        self._read(Origin(plain_data(keys)))

    # Tells pydantic to validate into the instance directly, not by calling __init__ again.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    def _read(self, origin: Origin, parent: "Study | None" = None) -> None:
        origin = _bound(origin)
        context = _context(origin.data)
        data = origin.data
        if parent is not None and context == _context(parent._origin.data):
            data = data | _untouched(data, parent)
        if data.get("parameters"):
            amounts = origin.binding.amounts.items()
            data = data | {"parameters": {name: own.value for name, own in amounts}}
        try:
            self.__pydantic_validator__.validate_python(data, self_instance=self, context=context)
        except ValidationError as error:
            faults = [origin.fault(*found) for found in explain(error, Study)]
            raise InputError(sorted(faults, key=lambda fault: fault.line or 0)) from None
        self._origin = origin
        _count_planets(self)

    def with_values(self, values: Mapping[str, Any]) -> "Study":
        """Return a copy with dotted keys set, as `--set` does. None removes a key.

        A table that `values` names is read afresh; the copy keeps the others as they were read.
        """
        folder = self._origin.folder.without(set(texts_in(plain_data(values))))
        return from_origin(replace(overridden(self._origin, values), folder=folder), self)

    # Pydantic's own ways to make a model would leave a study without its origin.

    @classmethod
    def model_validate(cls, obj: Any, **_: Any) -> "Study":
        """Return the study of a mapping of keys."""
        if isinstance(obj, Study):
            return obj
        if not isinstance(obj, Mapping):
            raise InputError(f"a study is a mapping of keys, and not a {type(obj).__name__}.")
        return cls(**plain_data(obj))

    @classmethod
    def model_validate_json(cls, json_data: str | bytes | bytearray, **_: Any) -> "Study":
        """Return the study of a JSON text."""
        text = json_data if isinstance(json_data, str) else decode(bytes(json_data), "")[0]
        document = yaml_text.parse(text)
        refuse(document.faults)
        return cls.model_validate(document.data)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> "Study":
        """Return a copy with whole keys replaced, and validated."""
        return self.with_values({k: as_written(k, v) for k, v in (update or {}).items()})

    def to_dict(self) -> dict[str, Any]:
        """Return the study as it was written, with any values set since."""
        data: dict[str, Any] = plain_data(self._origin.data)
        return data


def from_origin(origin: Origin, parent: Study | None = None) -> Study:
    """Validate data that knows its file. What it shares with `parent` is valid already."""
    study = Study.__new__(Study)
    study._read(origin, parent)
    return study


def variant(study: Study, values: Mapping[str, Any]) -> Study:
    """Return a scenario, a sweep's point or a trial of a study. It shares the study's files."""
    return from_origin(overridden(origin_of(study), values), study)


def keys_changed(study: Study, parent: Study) -> tuple[str, ...]:
    """Return the keys that a variant sets, and those whose arithmetic then comes out otherwise."""
    origin, before = origin_of(study), origin_of(parent)
    formulas = before.binding.formulas()
    moved = [path for path, own in origin.binding.formulas().items() if own != formulas.get(path)]
    paths = [*origin.changed[len(before.changed) :], *moved]
    return tuple(dict.fromkeys(".".join(map(str, path)) for path in paths))


def _bound(origin: Origin) -> Origin:
    """Return an origin whose expressions know their values."""
    binding = bind(origin.data, origin.binding)
    refuse([origin.fault(*fault) for fault in binding.faults])
    return replace(origin, data=binding.data, binding=binding)


def _untouched(data: dict[str, Any], parent: Study) -> dict[str, Any]:
    """Return the parent's validated form of the sections that an override did not copy."""
    old = parent._origin.data
    keys = ["shafts", "meshes", "links", "conditions", "require", "limits", "offer"]
    if isinstance(parent.duty, tuple):
        keys.append("duty")
    found = {key: getattr(parent, key) for key in keys if data.get(key) is old.get(key) is not None}
    if isinstance(positions := data.get("positions"), dict):
        counted = _planet_counts(parent)
        same = (
            n for n, own in positions.items() if own is old["positions"].get(n) and n not in counted
        )
        found["positions"] = positions | {
            name: parent.positions.get(name, positions[name]) for name in same
        }
    return found


def _planet_counts(study: Study) -> dict[str, int]:
    planets = (mesh.planet for mesh in study.meshes if isinstance(mesh, Planetary))
    return {name: planet.count for planet in planets for name in planet.bearings}


def _count_planets(study: Study) -> None:
    """Give each planet bearing the count of its planets."""
    for name, count in _planet_counts(study).items():
        spec = study.positions[name]
        if "count" in spec.model_fields_set and spec.count != count:
            message = f"follows from its {count} planets. Remove it."
            raise InputError(origin_of(study).fault(("positions", name, "count"), message))
        study.positions[name] = spec.model_copy(update={"count": count})


def supported(study: Study) -> list[tuple[str, KeyPath, Shaft]]:
    """Return the name, key and supports of each shaft that has any, and of each stage's planets."""
    found: list[tuple[str, KeyPath, Shaft]] = [
        (name, ("shafts", name), shaft) for name, shaft in study.shafts.items() if shaft.supports
    ]
    return found + [
        (pin_name(i, mesh), ("meshes", i, "planet"), mesh.pin)
        for i, mesh in enumerate(study.meshes)
        if isinstance(mesh, Planetary) and mesh.planet.bearings
    ]


def expect_study(study: object) -> None:
    """Refuse a path or a mapping, which callers of the public functions often pass."""
    fix = "Make one with optsel.load(path) or optsel.Study(**keys)."
    if not isinstance(study, Study):
        raise InputError(f"a {type(study).__name__} is no Study. {fix}")
    if "_origin" not in (study.__pydantic_private__ or {}):
        raise InputError(f"this Study was made without its checks. {fix}")


def origin_of(study: Study) -> Origin:
    """Return where a study came from."""
    origin: Origin = (study.__pydantic_private__ or {})["_origin"]  # far quicker than the attribute
    return origin


def overridden(origin: Origin, values: Mapping[str, Any]) -> Origin:
    """Return an origin with dotted keys set."""
    data = origin.data
    if data.get("practice") in ("none", False) and any(k.startswith("practice.") for k in values):
        data = data | {"practice": as_practice("none")}  # so that the other rules stay off
    data, paths = overrides.apply(data, plain_data(values))
    stated = origin.data.get("parameters")
    known = list(stated) if isinstance(stated, dict) else []
    added = [p[1] for p in paths if p[0] == "parameters" and len(p) > 1 and p[1] not in known]
    if added and (idle := [name for name in unused(data) if name in added]):
        message = f"unknown key. No key of the study uses this parameter. {nearest(idle[0], known)}"
        raise InputError(Fault(message, f"parameters.{idle[0]}", file=origin.file))
    return replace(origin, data=data, changed=(*origin.changed, *paths))


def _context(data: dict[str, Any]) -> dict[str, Any]:
    """Return what keys may refer to, so that bad references are found with all other faults."""
    context: dict[str, Any] = {}
    for section in ("positions", "shafts"):
        if isinstance(names := data.get(section) or {}, dict):
            context[section] = [name.strip() for name in names]
    if isinstance(duty := data.get("duty") or [{}], list):
        context["steps"] = len(duty)
    return context
