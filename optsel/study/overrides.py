"""Setting dotted keys, such as `meshes.0.module`, in a study's data."""

import re
from collections.abc import Mapping
from typing import Any

from optsel.inputs import yaml_text
from optsel.inputs.errors import Fault, InputError, nearest, refuse
from optsel.inputs.yaml_text import KeyPath

_NAMED_SECTIONS = (("positions",), ("shafts",))


def assignment(text: str, flag: str) -> tuple[str, str]:
    """Split KEY=VALUE."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(Fault("must have the form KEY=VALUE.", flag, text))
    return key.strip(), value.strip()


def value_of(text: str) -> Any:
    """Read a value as YAML. Text that YAML would take for something else stays text."""
    if re.match(r"[-+]z$|-/|[=@*&!%#`]", text):
        return text
    document = yaml_text.parse(text)
    refuse(document.faults)
    return document.data


def path_of(data: Any, key: str) -> KeyPath:
    """Split a dotted key. A name that holds dots itself is matched whole."""
    path: list[str | int] = []
    parts = key.split(".")
    while parts:
        part: str | int = parts[0]
        taken = 1
        if isinstance(data, list) and not (path == ["duty"] and parts[0] == "path"):
            part = _index(data, parts[0], key)
            data = data[part] if part < len(data) else None
        elif isinstance(data, dict):
            if path[:-1] == ["scenarios"] and "set" in data and parts[0] not in ("set", "name"):
                parts.insert(0, "set")
            whole = (n for n in range(len(parts), 0, -1) if ".".join(parts[:n]) in data)
            taken = next(whole, 1)
            part = ".".join(parts[:taken])
            if tuple(path) in _NAMED_SECTIONS and part not in data and len(parts) > 1:
                raise InputError(Fault(f"{path[0]} has no {part}. {nearest(part, data)}", key))
            data = data.get(part)
        elif parts[0].isdecimal():
            part = _index([], parts[0], key)
            data = None
        else:
            data = None
        path.append(part)
        parts = parts[taken:]
    return tuple(path)


def _index(items: list[Any], part: str, key: str) -> int:
    """Return a list's index, by number or by an entry's name. One past the end appends."""
    named = [
        i for i, item in enumerate(items) if isinstance(item, dict) and item.get("name") == part
    ]
    if part.isdecimal() and len(part) < 10 and int(part) <= len(items):
        return int(part)
    if not named:
        message = f"the list there has {len(items)} entries, counted from 0, and none is {part}."
        raise InputError(Fault(message, key))
    return named[0]


def _with(data: Any, path: KeyPath, value: Any) -> Any:
    """Return `data` with one value set or removed, copying only what lies on the path."""
    head, rest = path[0], path[1:]
    copy: Any
    if isinstance(head, int):
        copy = list(data) if isinstance(data, list) else []
        if head == len(copy):
            copy.append(None)
    else:
        copy = dict(data) if isinstance(data, dict) else {}
        copy.setdefault(head, None)
    if value is None and (not rest or copy[head] is None):
        del copy[head]
    else:
        copy[head] = _with(copy[head], rest, value) if rest else value
    return copy


def apply(data: dict[str, Any], values: Mapping[str, Any]) -> tuple[dict[str, Any], list[KeyPath]]:
    """Return the data with the keys set, and their paths. List indices count before removals."""
    paths, removals = [], []
    for key, value in values.items():
        paths.append(path_of(data, key))
        if value is None:
            removals.append(paths[-1])
        else:
            data = _with(data, paths[-1], value)
    for path in sorted(removals, key=lambda p: [str(part).zfill(9) for part in p], reverse=True):
        data = _with(data, path, None)
    return data, paths


def flattened(values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Turn nested overrides into dotted ones, so that they merge into the study."""
    flat: dict[str, Any] = {}
    for key, value in values.items():
        whole = not isinstance(value, dict) or not value or key.endswith("lubricant")
        flat |= {prefix + key: value} if whole else flattened(value, f"{prefix}{key}.")
    return flat
