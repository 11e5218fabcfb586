"""A table of sweep points, whose headings are dotted keys."""

import re
from typing import Any

from optsel.inputs import cells, headers
from optsel.inputs.errors import Fault, InputError, refuse
from optsel.inputs.formats.grids import Row, read_grids
from optsel.inputs.layout import text_of
from optsel.inputs.numbers import Reading
from optsel.study import overrides
from optsel.study.schema import Study

_WITH_UNIT = re.compile(r"(.*?)(?:\s*[\[(](.*)[\])])?")


def _is_key(cell: Any) -> bool:
    return (
        bool(re.fullmatch(r"[^,;\t|]+", str(cell)))
        and text_of(cell).split(".")[0] in Study.model_fields
    )


def _from_heading(rows: list[Row]) -> list[Row]:
    """Drop any title above the first row that holds a key."""
    start = next((i for i, (_, row) in enumerate(rows[:60]) if any(map(_is_key, row))), len(rows))
    return rows[start:]


def read_points(data: bytes, name: str) -> list[dict[str, Any]]:
    """Return a row's values by key. A unit may follow its key in brackets, or stand below it."""
    filled = (
        [row for row in grid.rows() if any(c != "" for c in row[1])]
        for grid in read_grids(data, name)
    )
    table = max(
        map(_from_heading, filled),
        key=lambda rows: sum(map(_is_key, rows[0][1])) if rows else 0,
        default=[],
    )
    parts = [_WITH_UNIT.fullmatch(text_of(cell)) for cell in (table[0][1] if table else ())]
    keys, units = [part[1] for part in parts if part], [part[2] or "" for part in parts if part]
    rows = table[1:]
    if rows and all(cells.is_blank(c) or headers.is_unit(str(c)) for c in rows[0][1]):
        units = [str(cell).strip("-()[] ") for cell in rows.pop(0)[1]] + [""] * len(keys)
    named = list(filter(None, keys))
    if not rows or len(set(named)) < len(named):
        raise InputError(Fault("needs a heading of different dotted keys, and rows.", file=name))
    return _points(rows, keys, units, name)


def _points(rows: list[Row], keys: list[str], units: list[str], name: str) -> list[dict[str, Any]]:
    found = cells.readings(cell for _, row in rows for cell in row)
    marks = cells.proven_marks(found.values())
    mark = next(iter(marks)) if len(marks) == 1 else None
    points, faults = [], []
    for line, row in rows:
        if any(cell != "" for i, cell in enumerate(row) if i >= len(keys) or not keys[i]):
            faults.append(
                Fault("has a value under no heading. Quote decimal commas.", file=name, line=line)
            )
        own = (
            (key, cell, unit)
            for key, cell, unit in zip(keys, row, units, strict=False)
            if cell != ""
        )
        points.append({key: _value(cell, found.get(cell), mark, unit) for key, cell, unit in own})
    refuse(faults)
    return points


def _value(cell: Any, reading: Reading | None, mark: str | None, unit: str) -> Any:
    """Where the table shows its decimal mark, that holds; elsewhere a cell is read as if typed."""
    text = text_of(cell)
    if reading and mark and reading.point != reading.comma:
        number = reading.point if mark == "." else reading.comma
        text = text if number is None else f"{number:.15g} {reading.unit}".strip()
    if unit and not (reading and reading.unit):
        return f"{text} {unit}"
    try:
        return overrides.value_of(text)
    except InputError:
        return text
