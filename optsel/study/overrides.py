"""Setting dotted keys, such as `meshes.0.module`, in a study's data."""

import re
from collections.abc import Mapping
from functools import reduce
from operator import getitem
from typing import Any

from optsel.inputs import yaml_text
from optsel.inputs.errors import Fault, InputError, nearest, refuse
from optsel.inputs.words import counted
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


def expanded(data: Any, key: str) -> list[str]:
    """Return the keys that a key stands for: each `*` is every entry that is there.

    >>> expanded({"meshes": [{}, {}]}, "meshes.*.efficiency")
    ['meshes.0.efficiency', 'meshes.1.efficiency']
    """
    parts = key.split(".")
    if "*" not in parts[1:]:
        return [key]
    star = parts.index("*", 1)
    above, below = ".".join(parts[:star]), parts[star + 1 :]
    path = path_of(data, above)
    entries = value_at(data, path)
    if (path[0] == "scenarios" and len(path) > 1) or _has_a_star(entries):
        return [key]  # a scenario keeps its `*` until it is applied
    if not entries or not isinstance(entries, dict | list):
        raise InputError(Fault(f"{above} has no entries in this study for * to stand for.", key))
    names = entries if isinstance(entries, dict) else map(str, range(len(entries)))
    return [own for name in names for own in expanded(data, ".".join([above, name, *below]))]


def _has_a_star(entries: Any) -> bool:
    """Tell whether some entry has `*` for its name, or for a part of it."""
    return isinstance(entries, dict) and any("*" in name.split(".") for name in entries)


def value_at(data: Any, path: KeyPath) -> Any:
    """Return the value at a path, or None if there is none."""
    try:
        return reduce(getitem, path, data)
    except (LookupError, TypeError):
        return None


def _index(items: list[Any], part: str, key: str) -> int:
    """Return a list's index, by number or by an entry's name. One past the end appends."""
    named = [
        i for i, item in enumerate(items) if isinstance(item, dict) and item.get("name") == part
    ]
    if part.isdecimal() and len(part) < 10 and int(part) <= len(items):
        return int(part)
    if not named:
        size = counted(len(items), "entry", "entries")
        message = f"the list there has {size}, counted from 0, and none is {part}."
        raise InputError(Fault(message, key))
    return named[0]


def with_value(data: Any, path: KeyPath, value: Any) -> Any:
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
        copy[head] = with_value(copy[head], rest, value) if rest else value
    return copy


def apply(data: dict[str, Any], values: Mapping[str, Any]) -> tuple[dict[str, Any], list[KeyPath]]:
    """Return the data with the keys set, and their paths. List indices count before removals."""
    paths, removals = [], []
    for key, value in values.items():
        # What another key names outright is left to that key, whichever comes first.
        for own in (k for k in expanded(data, key) if k == key or k not in values):
            paths.append(path_of(data, own))
            if value is None:
                removals.append(paths[-1])
            else:
                data = with_value(data, paths[-1], value)
    for path in sorted(
        set(removals), key=lambda p: [str(part).zfill(9) for part in p], reverse=True
    ):
        data = with_value(data, path, None)
    return data, paths


def flattened(values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Turn nested overrides into dotted ones, so that they merge into the study."""
    flat: dict[str, Any] = {}
    for key, value in values.items():
        whole = not isinstance(value, dict) or not value or key.endswith("lubricant")
        flat |= {prefix + key: value} if whole else flattened(value, f"{prefix}{key}.")
    return flat
