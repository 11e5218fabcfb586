"""A REXS model in memory. Values are checked when they are asked for, as most never are."""

import base64
import math
import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from optsel.inputs.errors import Fault, InputError, shown

# Files mix the names of several versions, so every name counts in every version.
_OTHER_NAMES = {
    "catalogue_designation": ("name",),
    "radial_dynamic_load_rating": ("dynamic_capacity",),
    "radial_static_load_rating": ("static_capacity",),
    "operating_time_fraction": ("load_duration_fraction",),
    "operating_time": ("load_duration",),
    "radial_clearance_class": ("clearance_class",),
    "survival_probability": ("survival_probablity",),
    "generated_pressure_angle_on_drive_side": ("generated_pressure_angle_drive",),
    "reference_diameter_worm_gear": ("reference_diameter_din_3975_2017",),
    "pressure_angle_worm_gear": ("pressure_angle_din_3975_2017",),
    "lead_angle_worm_gear": ("reference_lead_angle_din_3975_2017",),
    "axial_module": ("axial_module_din_3975_2017",),
    "preload_force": ("initial_load",),
    "preload_distance": ("initial_load_shift",),
    "contamination_factor_iso_281_2007": (
        "contamination_factor_according_to_iso_281_2007",
        "contamination_factor_according_to_din_26281",
    ),
}
# For each unit that is asked for, the others that a file may state and their factors.
_FACTORS = {
    "mm": {"m": 1e3, "mum": 1e-3},
    "deg": {"°": 1.0, "Â°": 1.0, "rad": 180 / math.pi},
    "N": {"kN": 1e3},
    "kN": {"N": 1e-3},
    "N m": {"Nmm": 1e-3, "kNm": 1e3},
    "kW": {"W": 1e-3},
    "C": {"°C": 1.0},
    "MPa": {"N/mm^2": 1.0},
    "N / m": {"N/mm": 1e3, "N/mum": 1e6},
    "N mm / rad": {"Nm/rad": 1e3},
}
_CODES = {"float64": "<f8", "float32": "<f4", "int32": "<i4"}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_HUGE = 1e100


class Coded(NamedTuple):
    """An array in base64."""

    code: str
    text: str


class Attribute(NamedTuple):
    """A value as the file has it."""

    value: Any
    unit: str
    line: int | None = None


@dataclass(frozen=True)
class Component:
    """A part of the model. Its id alone tells it from the others, as names repeat."""

    id: int
    type: str = field(compare=False)
    name: str = field(compare=False)
    attributes: dict[str, Attribute] = field(compare=False, repr=False)
    line: int | None = field(default=None, compare=False)

    def __str__(self) -> str:
        kind = re.sub(r"_with_\w+", "", self.type).replace("_", " ")
        return f"{kind} {self.id} ({shown(self.name)})" if self.name else f"{kind} {self.id}"

    def error(self, message: str) -> InputError:
        """Return an error that names this component."""
        return InputError(Fault(message, str(self), line=self.line))

    def _found(self, key: str) -> Attribute | None:
        names = (key, *_OTHER_NAMES.get(key, ()))
        stated = (self.attributes[name] for name in names if name in self.attributes)
        return next((one for one in stated if one.value not in (None, "", [])), None)

    def has(self, key: str) -> bool:
        """Tell whether an attribute has a value."""
        return self._found(key) is not None

    def _bad(self, key: str, message: str) -> InputError:
        found = self._found(key)
        assert found is not None
        return InputError(Fault(message, f"{self}, {key}", found.value, line=found.line))

    def _values(self, key: str) -> list[Any]:
        if (found := self._found(key)) is None:
            return []
        if not isinstance(found.value, Coded):
            return found.value if isinstance(found.value, list) else [found.value]
        try:
            data = base64.b64decode("".join(found.value.text.split()), validate=True)
            return list(np.frombuffer(data, _CODES[found.value.code]).tolist())
        except (KeyError, ValueError):
            raise self._bad(key, "is no array in base64.") from None

    def _factor(self, key: str, unit: str) -> float:
        found = self._found(key)
        stated = found.unit.replace(" ", "") if found else ""
        if not unit or stated in ("", "none", unit.replace(" ", "")):
            return 1.0
        if stated not in _FACTORS.get(unit, ()):
            raise self._bad(key, f"has the unit {shown(stated)}, where REXS has {unit}.")
        return _FACTORS[unit][stated]

    def numbers(self, key: str, unit: str = "") -> list[float]:
        """Return an array in `unit`; it is empty if the attribute is absent."""
        texts = [str(value).strip() for value in self._values(key)]
        if not all(_NUMBER.fullmatch(text) and abs(float(text)) < _HUGE for text in texts):
            raise self._bad(key, "must be a finite number, with a point as its decimal mark.")
        return [float(text) * self._factor(key, unit) for text in texts]

    def number(self, key: str, unit: str = "") -> float | None:
        """Return a number in `unit`, if it is stated."""
        values = self.numbers(key, unit)
        if len(values) > 1:
            raise self._bad(key, "must be one number.")
        return values[0] if values else None

    def needed(self, key: str, unit: str = "") -> float:
        """Return a number that must be stated."""
        if (value := self.number(key, unit)) is None:
            raise self.error(f"has no {key}. Complete the model, and export it again.")
        return value

    def size(self, key: str, unit: str = "mm") -> float:
        """Return a number that must be stated, and above 0."""
        if (value := self.needed(key, unit)) <= 0:
            raise self._bad(key, "must be above 0.")
        return value

    def whole(self, key: str) -> int | None:
        """Return a whole number, if it is stated."""
        value = self.number(key)
        if value is not None and not value.is_integer():
            raise self._bad(key, "must be a whole number.")
        return None if value is None else int(value)

    def text(self, key: str) -> str:
        """Return a text, or an empty one. Some JSON files have `false` in place of every word."""
        words = (str(value) for value in self._values(key) if not isinstance(value, bool))
        return " ".join(" ".join(words).split())

    def choice(self, key: str, known: tuple[str, ...]) -> str:
        """Return one of the known words, or an empty text."""
        if (word := self.text(key).lower()) and word not in known:
            raise self._bad(key, f"must be one of {', '.join(known)}.")
        return word

    def flags(self, key: str) -> list[bool]:
        """Return an array of truth values."""
        words = [str(value).strip().lower() for value in self._values(key)]
        if not set(words) <= {"true", "false", "1", "0"}:
            raise self._bad(key, "must be true or false.")
        return [word in ("true", "1") for word in words]

    def flag(self, key: str) -> bool | None:
        """Return a truth value, if it is stated."""
        return next(iter(self.flags(key)), None)


class Relation(NamedTuple):
    """The id of the component in each role."""

    type: str
    roles: dict[str, int]
    line: int | None = None


class LoadCase(NamedTuple):
    """The attributes that differ from the base model's, by component."""

    name: str
    changes: dict[int, Component]

    def of(self, base: Component) -> Component:
        """Return a component as it is in this case."""
        if base.id not in self.changes:
            return base
        own = self.changes[base.id].attributes
        renamed = [{new, *old} for new, old in _OTHER_NAMES.items()]
        hidden = {name for names in renamed if names & own.keys() for name in names}
        kept = {key: value for key, value in base.attributes.items() if key not in hidden}
        return replace(base, attributes=kept | own)


@dataclass(frozen=True, eq=False)
class Model:
    """Components in the order of their ids. A model with no load spectrum has one empty case."""

    version: str
    program: str
    components: dict[int, Component]
    relations: list[Relation]
    cases: list[LoadCase]

    def of_type(self, *types: str) -> list[Component]:
        """Return the components of some types."""
        return [one for one in self.components.values() if one.type in types]

    def tuples(self, relation: str, *roles: str) -> list[tuple[Component, ...]]:
        """Return the components in those roles, for each relation of a type."""
        found = []
        for one in self.relations:
            if one.type == relation:
                if lacking := [role for role in roles if role not in one.roles]:
                    message = f"a relation of type {relation} has no {lacking[0]}."
                    raise InputError(Fault(message, line=one.line))
                found.append(tuple(self.components[one.roles[role]] for role in roles))
        return sorted(dict.fromkeys(found), key=lambda parts: [part.id for part in parts])

    @cached_property
    def _by_member(self) -> dict[tuple[str, str, int], list[Relation]]:
        index = defaultdict(list)
        for relation in self.relations:
            for role, member in relation.roles.items():
                index[relation.type, role, member].append(relation)
        return dict(index)

    def related(self, part: Component, relation: str, role: str, other: str) -> list[Component]:
        """Return the components in the role `other`, where `part` has `role`."""
        relations = self._by_member.get((relation, role, part.id), [])
        ids = {one.roles[other] for one in relations if other in one.roles}
        return [self.components[number] for number in sorted(ids)]

    def parts(self, whole: Component, *types: str) -> list[Component]:
        """Return a component's parts of some types."""
        kinds = ("assembly", "ordered_assembly")
        found = (part for kind in kinds for part in self.related(whole, kind, "assembly", "part"))
        return [part for part in found if part.type in types]

    def referenced(self, origin: Component, kind: str) -> Component | None:
        """Return the material or lubricant that a component uses."""
        found = self.related(origin, "reference", "origin", "referenced")
        return next((one for one in found if one.type == kind), None)
