"""Pydantic's validation errors, in a designer's words."""

import re
from collections.abc import Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from optsel.inputs.errors import nearest
from optsel.inputs.yaml_text import KeyPath

_MAPPING = "must be a mapping of keys to values."
_YES_OR_NO = "must be true or false."
_MESSAGES = {
    "missing": "is missing. Add it.",
    "model_type": _MAPPING,
    "dict_type": _MAPPING,
    "tuple_type": "must be a list.",
    "bool_type": _YES_OR_NO,
    "bool_parsing": _YES_OR_NO,
    "too_short": "needs at least {min_length} entries.",
    "too_long": "takes at most {max_length} entries.",
}


def explain(error: ValidationError, root: type[BaseModel]) -> list[tuple[KeyPath, str, Any]]:
    """Return the key, the message and the offending value of each error."""
    found: dict[KeyPath, tuple[KeyPath, str, Any]] = {}
    for detail in error.errors(include_url=False):
        path = tuple(part for part in detail["loc"] if part != "[key]")
        kind = detail["type"]
        context = detail.get("ctx", {})
        value = detail["input"]
        if kind == "too_short" and any(other[: len(path)] == path for other in found):
            continue  # short only because its entries were refused
        if kind == "extra_forbidden":
            message = _unknown(path, root)
            value = None
        elif kind == "value_error":
            message = str(context["error"])
        else:
            message = _MESSAGES.get(kind, detail["msg"].lower() + ".").format(**context)
        message = message.replace("1 entries", "1 entry")
        found.setdefault(path, (path, message, None if isinstance(value, dict) else value))
    return list(found.values())


def _unknown(path: KeyPath, root: type[BaseModel]) -> str:
    if re.match(r"\d", str(path[-1])):
        return 'unknown key. Inside { } a comma ends a value: write "7,5 kN" in quotes, or 7.5 kN.'
    known = list(dict.fromkeys(keys_beside(path, root)))
    if path[0] == "meshes" and path[-1] in known:
        return "unknown key for a mesh of this type. Check its type."
    return f"unknown key. {nearest(path[-1], known)}"


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def keys_beside(path: KeyPath, root: type[BaseModel]) -> list[str]:
    """Return the keys that may stand where the last part of `path` does."""
    models = [root]
    is_name = False
    for part in path[:-1]:
        fields = [m.model_fields[part] for m in models if part in m.model_fields]
        if fields and not is_name:
            models = [model for field in fields for model in _models_in(field.annotation)]
        is_name = not is_name and part in ("positions", "shafts")
    return [own.alias or key for model in models for key, own in model.model_fields.items()]
