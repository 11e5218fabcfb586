"""A table of sweep points, whose headings are dotted keys."""

import re
from typing import Any

from optsel.analyses.sweep.varied import key_faults
from optsel.inputs import cells, headers
from optsel.inputs.errors import Fault, InputError, nearest, refuse
from optsel.inputs.formats.aligned import RAGGED
from optsel.inputs.formats.grids import Grid, Row, read_grids
from optsel.inputs.layout import text_of
from optsel.inputs.numbers import Reading
from optsel.study import overrides
from optsel.study.parameters.arithmetic import is_expression
from optsel.study.schema import Study

_WITH_UNIT = re.compile(r"(.*?)(?:\s*[\[(](.*)[\])])?")


def _is_key(cell: Any) -> bool:
    """Letter case is no matter here, so that a key in capitals is refused by its name."""
    return (
        bool(re.fullmatch(r"[^,;\t|]+", str(cell)))
        and text_of(cell).split(".")[0].lower() in Study.model_fields
    )


def _from_heading(grid: Grid) -> list[Row]:
    """Drop empty rows, and any title above the row that holds the most dotted keys."""
    rows = [row for row in grid.rows() if any(str(cell).strip() for cell in row[1])]
    start = max(range(len(rows[:60])), key=lambda i: _keys_in(rows[i : i + 1]), default=0)
    return rows[start:]


def _keys_in(rows: list[Row]) -> tuple[bool, int]:
    keys = [str(cell) for cell in rows[0][1] if _is_key(cell)] if rows else []
    dotted = any("." in key for key in keys)
    return dotted, len(keys)


def read_points(data: bytes, name: str, study: Study) -> list[dict[str, Any]]:
    """Return a row's values by key. A unit may follow its key in brackets, or stand below it."""
    tables = ((grid, _from_heading(grid)) for grid in read_grids(data, name))
    grid, table = max(tables, key=lambda one: _keys_in(one[1]), default=(None, []))
    parts = [_WITH_UNIT.fullmatch(text_of(cell)) for cell in (table[0][1] if table else ())]
    keys = [part[1] for part in parts if part]
    units = [part[2] or "" for part in parts if part]
    rows = table[1:]
    if rows and all(cells.is_blank(c) or headers.is_unit(str(c)) for c in rows[0][1]):
        below = [str(cell).strip("-()[] ") for cell in rows.pop(0)[1]] + [""] * len(keys)
        units = [under or beside for under, beside in zip(below, units, strict=False)]
    named = list(filter(None, keys))
    if grid is None or not rows or len(set(named)) < len(named):
        raise InputError(Fault("needs a heading of different dotted keys, and rows.", file=name))
    wrong = ((key, _why_no_key(key, study)) for key in named)
    refuse([Fault(why, f'column "{key}"', None, name, table[0][0]) for key, why in wrong if why])
    return _points(rows, keys, units, name, grid)


def _why_no_key(key: str, study: Study) -> str:
    """Return what is wrong with a heading whatever its values, or else nothing."""
    if not (why := _unknown(key, study)):
        return ""
    if not _unknown(key.lower(), study):
        return f"keys are written in small letters. Head it {key.lower()}."
    if "." not in key:
        why = nearest(key, Study.model_fields)
        why = why if why.startswith("Did") else "A key is like require.life."
    return f"is no key of a study. {why} Mend the heading, or delete a column of remarks."


def _unknown(key: str, study: Study) -> str:
    faults = key_faults(study, key, 1)
    return faults[0].message.removeprefix("unknown key.").strip() if faults else ""


def _points(
    rows: list[Row], keys: list[str], units: list[str], name: str, grid: Grid
) -> list[dict[str, Any]]:
    found = cells.readings(cell for _, row in rows for cell in row)
    marks = cells.proven_marks(found.values())
    mark = next(iter(marks)) if len(marks) == 1 else None
    points = []
    faults = []
    for line, row in rows:
        if grid.separator == " " and len(row) != len(keys):
            faults.append(Fault(RAGGED, file=name, line=line))
        elif any(str(cell).strip() for i, cell in enumerate(row) if i >= len(keys) or not keys[i]):
            faults.append(
                Fault("has a value under no heading. Quote decimal commas.", file=name, line=line)
            )
        point = {}
        for column, (key, cell, unit) in enumerate(zip(keys, row, units, strict=False)):
            if why := _why_unreadable(cell, found.get(cell), mark, grid):
                where = f" (cell {cells.address(line, column)})" if grid.sheet else ""
                faults.append(Fault(why, key + where, cell, name, line))
            elif str(cell).strip() not in ("", "-"):
                point[key] = _value(cell, found.get(cell), mark, unit)
        points.append(point)
    refuse(faults)
    return points


def _why_unreadable(cell: Any, reading: Reading | None, mark: str | None, grid: Grid) -> str:
    if cells.is_broken(cell) and not cell.startswith("="):  # a study's values may start so
        return cells.why_broken(cell)
    if mark or not reading or reading.point is None or reading.comma in (None, reading.point):
        return ""
    if "," not in cell and grid.separator != ";":
        return ""
    small, large = sorted((reading.point, reading.comma or 0.0), key=abs)
    return f"is ambiguous. Write {large:.15g} or {small:.4f}."


def _value(cell: Any, reading: Reading | None, mark: str | None, unit: str) -> Any:
    """Where the table shows its decimal mark, that holds; elsewhere a cell is read as if typed."""
    text = text_of(cell)
    if is_expression(text):
        return f"({text}) {unit}" if unit else text
    if reading and mark and reading.point != reading.comma:
        number = reading.point if mark == "." else reading.comma
        text = text if number is None else f"{number:.15g} {reading.unit}".strip()
    if unit and not (reading and reading.unit):
        return f"{text} {unit}"
    try:
        return overrides.value_of(text)
    except InputError:
        return text
