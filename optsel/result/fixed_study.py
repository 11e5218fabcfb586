"""A study with the picks and arrangements of its result written into it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from optsel.catalogue.editions.files import BUILTIN, NEWEST
from optsel.inputs.errors import Fault, InputError
from optsel.inputs.yaml_text import KeyPath
from optsel.result.keys import Position, Shaft
from optsel.study.loader import catalogue_of
from optsel.study.overrides import with_value
from optsel.study.planetary import Planetary, pin_name
from optsel.study.schema import Study, from_origin, origin_of


def fixed(study: Study, positions: Mapping[str, Position], shafts: Mapping[str, Shaft]) -> Study:
    """Return the study with nothing left to choose, and the built-in catalogue's edition pinned."""
    data = study.to_dict()
    values: dict[KeyPath, Any] = {}
    for written in data["positions"]:
        name = written.strip()
        values["positions", written, "bearing"] = _label(study, name, positions[name])
        if positions[name]["matched_set"]:
            values["positions", written, "matched_set"] = "always"
        else:
            values["positions", written, "matched_set"] = None
    for written in data.get("shafts") or ():
        if shaft := shafts.get(written.strip()):
            values["shafts", written, "arrangements"] = [shaft["arrangement"]]
    for number, mesh in enumerate(study.meshes):
        if isinstance(mesh, Planetary) and (pin := shafts.get(pin_name(number, mesh))):
            values["meshes", number, "planet", "arrangements"] = [pin["arrangement"]]
    for path, value in values.items():
        data = with_value(data, path, value)
    data["catalogue"] = renamed(data.get("catalogue") or BUILTIN, {BUILTIN: NEWEST})
    origin = origin_of(study)
    return from_origin(replace(origin, data=data, changed=(*origin.changed, *values)))


def _label(study: Study, name: str, own: Position) -> str:
    label = f"{own['manufacturer']} {own['designation']}".strip()
    try:
        catalogue_of(study).find_one(label)
    except ValueError as error:
        message = f"cannot be fixed by its name, which {error}"
        raise InputError(Fault(message, f"positions.{name}.bearing", label)) from None
    return label


def renamed(data: Any, names: Mapping[str, str]) -> Any:
    """Return plain data with some texts replaced, wherever they stand as values."""
    if isinstance(data, dict):
        return {key: renamed(item, names) for key, item in data.items()}
    if isinstance(data, list):
        return [renamed(item, names) for item in data]
    return names.get(data.strip(), data) if isinstance(data, str) else data
