"""Reading a duty table, from its file to its steps."""

import re
from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache

from optsel.inputs import cells, headers
from optsel.inputs.errors import InputError, refuse
from optsel.inputs.headers import Field
from optsel.inputs.tables import Source, Table, read_table
from optsel.inputs.units import Dimension
from optsel.study import duty, series
from optsel.study.duty import DIMENSIONS, Duty
from optsel.study.duty_table import columns, headings, samples, summaries, timing
from optsel.study.loader import source
from optsel.study.schema import Study
from optsel.study.sections import TableFile


def read_duty(study: Study, table: TableFile) -> Duty:
    """Return the duty cycle in a study's table."""
    extra = tuple(duty.named_columns(study).items())
    return _read(source(study, table, ("duty",)), extra, _needed(study))


def _needed(study: Study) -> tuple[str, ...]:
    """Return the columns for which nothing in the study could stand in."""
    speeds = [one.speed for one in study.positions.values()]
    speeds += [one.speed for one in study.shafts.values()]
    needed = []
    if all(one is None for one in speeds):
        needed.append("speed")
    if study.meshes:
        needed.append("torque")
    return tuple(needed)


@lru_cache(maxsize=4)
def _read(file: Source, extra: tuple[tuple[str, Dimension], ...], needed: tuple[str, ...]) -> Duty:
    own = tuple(Field(n, kind, headers.squash(n).lower(), n) for n, kind in extra)
    table = read_table(file, headings.FIELDS + own, columns.settle)
    refuse(table.faults)
    warnings = summaries.skip(table) + timing.settle(table)
    _require(table, needed)
    clock_h = timing.clock_h(table)
    measured = clock_h is not None
    numeric = [name for name in (*DIMENSIONS, *dict(extra)) if name in table]
    values = {
        name: timing.shares(table, name) if name == "share" else table.numbers(name, measured)
        for name in numeric
    }
    columns.check_units(table, values)
    _check_merged(table, numeric)
    names = tuple(table.text("name"))
    engaged = _engaged(table)
    refuse(table.faults)
    if "share" in table:
        refuse(duty.mixed_shares(table.cell_units("share"), table.fault))
    if clock_h is not None:
        values = samples.checked(table, clock_h, values)
        values, names, engaged, note = series.binned(values, engaged, DIMENSIONS | dict(extra))
        table.note(note)
    said = tuple(table.notes), (*columns.warnings(table), *warnings, *_short_rows(table, measured))
    cycle = duty.finished(values, dict(extra), table.fault, names, engaged, *said)
    if not measured:
        return cycle
    return replace(cycle, measured=True, measured_h=float(values["share"].sum()))


def _require(table: Table, needed: tuple[str, ...]) -> None:
    """Refuse a table that lacks a column, naming the heading that may be meant."""
    spare = columns.spare(table)
    for place in spare:
        if cells.is_broken(place.heading):
            message = f"the heading of column {place.column + 1} {cells.why_broken(place.heading)}"
            raise InputError(table.fault(message))
    if len(table) > 1 and not any(n in table for n in ("time", "timestamp", "revolutions")):
        table.require(("share",), "steps need a share, hours or revolutions, and a log a timestamp")
    for name in needed:
        alike = [place for place in spare if headings.looks_like(place) == name]
        if alike and name not in table and not (name == "torque" and "power" in table):
            if all(map(columns.is_travel, alike)):
                raise InputError(table.fault(columns.NO_ROTATION, alike[0].heading))
            listed = ", ".join(f'"{place.heading}"' for place in alike)
            why = f"no column for {name}; not recognised as it: {listed}"
            raise columns.in_doubt(table, why, *((name, place) for place in alike))


def _check_merged(table: Table, names: list[str]) -> None:
    """A value merged over several steps is stored in the first, and the others would have none."""
    message = "is merged with the cell above it. Unmerge them, and fill in each step."
    for (top, left), (bottom, right) in table.layout.grid.merged:
        rows = range(bisect_left(table.lines, top + 1), bisect_left(table.lines, bottom + 2))
        for name in (n for n in (*names, "engaged") if n in table and len(rows) > 1):
            if left <= table.places[name].column <= right and table.cells(name)[rows[0]] != "":
                table.faults.append(table.fault(message, name, rows[1]))


def _short_rows(table: Table, measured: bool) -> list[str]:
    if measured or not table.short_rows:
        return []
    return [
        f"{table.source.name}: line {table.listed(table.short_rows)} has fewer cells than the "
        "heading, and the last columns are taken as empty. Check that no separator is lost."
    ]


def _engaged(table: Table) -> tuple[tuple[str, ...] | None, ...]:
    texts = table.text("engaged")
    if broken := set(filter(cells.is_broken, set(texts))):
        rows = [row for row, text in enumerate(texts) if text in broken][:100]
        table.faults += [table.fault(cells.why_broken(texts[r]), "engaged", r) for r in rows]
    return tuple(tuple(re.split(r"\s*[+,;]\s*", text)) if text else None for text in texts)
