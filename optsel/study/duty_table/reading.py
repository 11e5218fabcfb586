"""A duty cycle from a table file: a list of steps, or a measured time series."""

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from optsel.inputs import cells, headers, units
from optsel.inputs.errors import Fault, InputError, refuse
from optsel.inputs.headers import Field
from optsel.inputs.tables import Source, Table, read_table
from optsel.inputs.units import Dimension
from optsel.physics.arrays import Array, floats
from optsel.study import duty, series
from optsel.study.duty import DIMENSIONS, Duty
from optsel.study.loader import source
from optsel.study.schema import Study
from optsel.study.sections import TableFile

_SERIES_ROWS = 20  # a rising time column of this many rows is a clock, not durations
_SPELLINGS = {
    "share": "share timeshare shareoftime timefraction fraction percent percentage %time "
    "percenttime percentoftime % duty hours duration anteil zeitanteil dauer stunden laufzeit q",
    "revolutions": "revolutions revs cycles umdrehungen ueberrollungen lastspiele",
    "speed": "speed rotationalspeed inputspeed shaftspeed motorspeed drehzahl =n rpm",
    "torque": "torque inputtorque motortorque drehmoment moment md mt =M =T",
    "power": "power inputpower leistung =P",
    "temperature": "temperature temp oiltemperature oiltemp temperatur oeltemperatur",
    "load_factor": "loadfactor applicationfactor servicefactor lastfaktor betriebsfaktor",
    "radial": "radial radialload radialforce radiallast radialkraft fr",
    "axial": "axial axialload axialforce thrust axiallast axialkraft fa",
}
_FIELDS = (
    Field("name", None, "name step stepname loadcase case lastfall stufe bezeichnung", "name"),
    Field("engaged", None, "engaged", "engaged"),
    Field("time", units.SHARE, "time zeit =t", "time"),
    Field(
        "timestamp", units.TIME, "timestamp elapsed elapsedtime zeitstempel datetime", "timestamp"
    ),
    *(Field(name, DIMENSIONS[name], spellings, name) for name, spellings in _SPELLINGS.items()),
)


def duty_of(study: Study) -> Duty:
    """Return a study's duty cycle, wherever it is written."""
    if not isinstance(study.duty, TableFile):
        return duty.from_steps(study, study.duty)
    extra = tuple(duty.named_columns(study).items())
    return _read(source(study, study.duty, ("duty",)), extra)


@lru_cache(maxsize=4)
def _read(file: Source, extra: tuple[tuple[str, Dimension], ...]) -> Duty:
    own = tuple(Field(n, kind, headers.squash(n).lower(), n) for n, kind in extra)
    table = read_table(file, _FIELDS + own)
    if not any(name in table for name in ("time", "timestamp", "revolutions")) and len(table) > 1:
        table.require(("share",), "steps need a share, hours or revolutions")
    numeric = [name for name in (*DIMENSIONS, *dict(extra)) if name in table]
    columns = {name: table.numbers(name) for name in numeric}
    clock_h = _clock_h(table, columns)
    _check_units(table)
    refuse(table.faults)

    def locate(message: str, column: str, step: int | None) -> Fault:
        return table.fault(message, column, step)

    if "share" in table:
        refuse(duty.mixed_shares(table.cell_units("share"), locate))
    names, engaged = tuple(table.text("name")), _engaged(table)
    if clock_h is not None:
        columns = _checked_samples(table, columns | {"share": series.durations(clock_h)})
        columns, names, engaged, note = series.binned(columns, engaged, DIMENSIONS | dict(extra))
        table.note(note)
    notes = tuple(table.notes)
    cycle = duty.finished(columns, dict(extra), locate, names, engaged, notes, table.unused())
    if clock_h is None:
        return cycle
    return replace(cycle, measured=True, measured_h=float(columns["share"].sum()))


def _engaged(table: Table) -> tuple[tuple[str, ...] | None, ...]:
    texts = table.text("engaged")
    return tuple(tuple(re.split(r"\s*[+,;]\s*", text)) if text else None for text in texts)


def _check_units(table: Table) -> None:
    if "power" in table and not table.has_unit("power"):
        table.faults.append(table.fault("needs a unit, as in power [kW].", "power"))
    loads = [n for n in table.places if table.fields[n].dimension in (units.FORCE, units.TORQUE)]
    for name in loads:
        if not table.has_unit(name):
            unit = (table.fields[name].dimension or units.NUMBER).unit
            table.note(f"{table.places[name].heading} has no unit, and is read as {unit}")


def _clock_h(table: Table, columns: dict[str, Array]) -> Array | None:
    """Return the sample times of a series. A `time` column of durations becomes the share."""
    name = "timestamp" if "timestamp" in table else "time"
    if name not in table or "share" in table or "revolutions" in table:
        return None
    if cells.clock_hours(first := table.cells(name)[0]) is None:
        if ":" in str(first):
            message = "is no known form of time. Write 2025-02-01 08:00:01, 08:00:01, or seconds."
            raise InputError(table.fault(message, name, 0))
        times = table.numbers(name)
    else:
        times = floats([cells.clock_hours(cell) for cell in table.cells(name)])
    rising = np.diff(times) > 0
    if name == "time" and not _is_clock(table, times, rising):
        table.places["share"], columns["share"] = table.places.pop("time"), times
        table.note("time is read as each step's duration")
        return None
    late = (np.flatnonzero(~rising) + 1).tolist() if len(times) > 1 else [0]
    message = "must be a time later than the one above it."
    table.faults += [table.fault(message, name, row) for row in late[:100]]
    if not late and "speed" in columns:
        message = (
            "is followed by a pause in the log, through which its load would last. Add a row at "
            "speed 0 after it, close the gap, or give a `duration` column in place of the time."
        )
        paused = series.pauses(times, columns["speed"])
        table.faults += [table.fault(message, name, row) for row in paused[:100]]
    return times


def _is_clock(table: Table, times: Array, rising: Array) -> bool:
    if len(times) < 2 or "%" in {table.places["time"].unit, *table.cell_units("time")}:
        return False
    if (len(times) >= _SERIES_ROWS and rising.mean() > 0.9) or (rising.all() and times[0] == 0):
        return True
    never_falls = rising.any() and (np.diff(times) >= 0).all()
    if (never_falls or rising.mean() > 0.7) and not table.faults:
        message = "may be durations or a clock. Head it `duration` or `timestamp` to say which."
        raise InputError(table.fault(message, "time"))
    return False


def _checked_samples(table: Table, columns: dict[str, Array]) -> dict[str, Array]:
    """A series needs a speed, and a value in every cell."""
    table.require(("speed",), "a time series needs it")
    blank = np.full(len(table), np.nan)
    standard = {name: columns.get(name, blank) for name in DIMENSIONS}
    faults = duty.problems(standard, table.fault)
    for name, column in columns.items():
        empty = np.flatnonzero(np.isnan(column))[:100].tolist()
        faults += [table.fault("is empty. Fill it, or delete the row.", name, r) for r in empty]
    refuse(faults)
    return duty.with_torque(columns)
