"""Keys of the result that a sweep adds to its rows, such as `positions.in_A.life_h`.

They are checked against the result's types, so that the columns are known before any point is
solved, and are the same whichever points have a set.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from types import NoneType, UnionType
from typing import Any, NamedTuple, Union, get_args, get_origin, get_type_hints, is_typeddict

from optsel.inputs import limits
from optsel.inputs.errors import Fault, InputError, nearest
from optsel.inputs.words import counted
from optsel.result.answers import Result, plain
from optsel.selection.job import Job
from optsel.study.planetary import MEMBERS

# With no set, or among several, a sweep's row has none of these.
_NEVER = ("conflicts", "remedies", "rejections", "errors", "rank", "knee", "exchange_rate")
_NAMED_BY = ("requirement", "mesh", "code", "rule")  # what picks an entry of a list of records
_MOST_COLUMNS = 10_000
Path = tuple[str | int, ...]


class Recorded(NamedTuple):
    """Where a column's value stands in the result, and its type. A list is written as JSON."""

    path: Path
    kind: type

    def value(self, result: Result) -> Any:
        """Return the cell for a result; None where it has no such entry."""
        value: Any = getattr(result, str(self.path[0]))
        for part in self.path[1:]:
            if value is None:
                break
            value = _entry(value, part)
        if value is None or value == "":
            return None
        if isinstance(value, Sequence | Mapping) and not isinstance(value, str):
            return json.dumps(plain(value), ensure_ascii=False)
        return self.kind(value)


def _entry(value: Any, part: str | int) -> Any:
    if isinstance(value, Mapping):
        return value.get(part)
    if isinstance(part, int):
        return value[part] if part < len(value) else None
    if hasattr(value, "names"):  # the steps, which may be many
        return value[value.names.index(part)] if part in value.names else None
    return next((own for own in value if part in map(own.get, _NAMED_BY)), None)


def _required(kind: Any) -> Any:
    """Return a type without its `| None`."""
    if get_origin(kind) in (Union, UnionType):
        return next(own for own in get_args(kind) if own is not NoneType)
    return kind


def _result_keys() -> dict[str, Any]:
    public = (own for own in fields(Result) if own.name[0] != "_" and own.name not in _NEVER)
    return {own.name: own.type for own in public}


def _mesh(job: Job, number: int) -> str:
    return job.study.meshes[number].name or str(number)


def _names(job: Job, path: Path) -> list[str] | None:
    """Return the names of the entries at a path, if they are known before a point is solved."""
    case = job.cases[0]
    if path[-1] == "steps":
        return list(case.duty.step_names)
    if path[0] == "shafts" and path[-1] == "gears":
        if (number := case.gearbox.shafts[str(path[1])].stage) is not None:
            return None if case.gearbox.planetary[number].geometry.stepped else [_mesh(job, number)]
        return [_mesh(job, gear.mesh) for gear in case.gearbox.gears if gear.shaft == path[1]]
    if path == ("planetary_stages",):
        return [_mesh(job, number) for number in case.gearbox.planetary]
    if path[0] == "planetary_stages" and path[-1] == "members":
        return list(MEMBERS)
    known: dict[Path, list[str]] = {
        ("positions",): list(job.index),
        ("shafts",): list(case.gearbox.shafts),
        ("scenarios",): [own.name for own in job.cases] if job.study.scenarios else [],
        ("headroom",): ["load", "speed"],
    }
    return known.get(path)


def _entries(job: Job, kind: Any, path: Path) -> dict[str, Any] | None:
    """Return the type of each named entry at a path; None for a list that only a result fills."""
    if not path:
        return _result_keys()
    if is_typeddict(kind):
        return get_type_hints(kind)
    if not get_args(kind):
        raise ValueError(f"{_dotted(path)} is one value, with no keys of its own.")
    names = _names(job, path)
    return None if names is None else dict.fromkeys(names, get_args(kind)[-1])


def _dotted(path: Path) -> str:
    return ".".join(map(str, path))


def _steps_down(
    job: Job, kind: Any, path: Path, parts: list[str]
) -> Iterator[tuple[str | int, Any, list[str]]]:
    """Yield each entry that the next parts of a key name, its type, and the parts left."""
    entries = _entries(job, kind, path)
    first, rest = parts[0], parts[1:]
    if entries is None:
        yield _in_open_list(job, kind, path, first), get_args(kind)[-1], rest
        return
    is_list = get_origin(kind) in (list, Sequence)
    if first == "*" and entries:
        for i, (name, own) in enumerate(entries.items()):
            yield (i if is_list and name.isdecimal() else name), own, rest
    elif is_list and first.isdecimal() and int(first) < len(entries):
        yield int(first), get_args(kind)[-1], rest
    elif is_list and first.isdecimal():
        size = counted(len(entries), "entry", "entries")
        raise ValueError(f"{_dotted(path)} has {size}, counted from 0.")
    else:
        taken = next((n for n in range(len(parts), 0, -1) if ".".join(parts[:n]) in entries), 0)
        if not taken:
            raise ValueError(
                f"{_dotted(path) or 'a result'} has no {first}. {nearest(first, entries)}"
            )
        yield ".".join(parts[:taken]), entries[".".join(parts[:taken])], parts[taken:]


def _in_open_list(job: Job, kind: Any, path: Path, part: str) -> str | int:
    if part.isdecimal():
        return int(part)
    if path[0] == "positions" and path[-1] == "checks":
        known = {check.name for case in job.cases for check in case.seats[str(path[1])].checks}
        if part in known:
            return part
        raise ValueError(f"{_dotted(path)} has no {part}. {nearest(part, sorted(known))}")
    raise ValueError(
        f"the entries of {_dotted(path)} differ by point. Name one by its number, from 0."
    )


def _walk(job: Job, kind: Any, path: Path, parts: list[str], wild: bool) -> Iterator[Recorded]:
    """A closing `*` takes the single values of a record, and leaves out its lists and records."""
    kind = _required(kind)
    if parts:
        for part, own, rest in _steps_down(job, kind, path, parts):
            yield from _walk(job, own, (*path, part), rest, parts == ["*"])
    elif kind in (float, int, bool, str):
        yield Recorded(path, kind)
    elif wild:
        return
    elif is_typeddict(kind) or get_origin(kind) is dict or path[-1] == "steps":
        example = _dotted((*path, "*"))
        raise ValueError(f"holds many values. Name one of its keys, or all as {example}.")
    else:
        yield Recorded(path, str)


def recorded_of(job: Job, keys: Iterable[str]) -> dict[str, Recorded]:
    """Return the columns that dotted keys of the result stand for, by their headings."""
    columns: dict[str, Recorded] = {}
    for key in keys:
        try:
            found = list(_walk(job, None, (), str(key).strip().split("."), False))
            if not found:
                raise ValueError("holds many values. Name one of their keys.")
        except ValueError as error:
            raise InputError(Fault(str(error), "record", key)) from None
        columns |= {_dotted(own.path): own for own in found}
        limits.enforce(len(columns), _MOST_COLUMNS, "recorded columns", "Name fewer keys.")
    return columns
