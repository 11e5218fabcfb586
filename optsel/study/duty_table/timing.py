"""How long each row lasts: by a share, a count of revolutions, or the clock of a log."""

from typing import Any

import numpy as np

from optsel.inputs import cells, clocks, units
from optsel.inputs.errors import InputError
from optsel.inputs.tables import Table
from optsel.physics.arrays import Array, floats
from optsel.study import series
from optsel.study.duty_table import columns, headings

_SERIES_ROWS = 20  # a rising time column of this many rows is a clock, not durations
_BASES = ("share", "revolutions", "timestamp", "time")
_METERS = "hours stunden heures horas ore часы operatinghours runninghours betriebsstunden "
_METERS += "operatingtime laufzeit"


def settle(table: Table) -> list[str]:
    """Leave one column to time the rows, or refuse. Return any warnings."""
    if "date" in table:
        _settle_date(table)
    if "timestamp" in table and "time" in table and _has_no_times(table.cells("timestamp")):
        table.take("date", table.places["timestamp"])
    found = [name for name in _BASES if name in table]
    chosen = [name for name in found if name in table.layout.mapped] or found
    warnings = _compare(table, chosen) if chosen and chosen[0] not in table.layout.mapped else []
    for name in found:
        if name != chosen[0]:
            heading = table.places[chosen[0]].heading
            table.note(f'the rows are timed by "{heading}", not "{table.places[name].heading}"')
            table.release(name)
    if "time" not in table or not clocks.is_clock(table.cells("time")):
        table.release("date")
    return warnings


def _has_no_times(column: tuple[Any, ...]) -> bool:
    return clocks.is_clock(column) and not any(":" in str(cell) for cell in column[:200])


def _settle_date(table: Table) -> None:
    """A date goes with a time of day beside it, or else is the timestamp itself."""
    if not clocks.is_clock(table.cells("date")):
        table.release("date")
    elif not any(name in table for name in _BASES):
        table.take("timestamp", table.places["date"])
    elif not _has_no_times(table.cells("date")):
        table.release("date")


def _compare(table: Table, found: list[str]) -> list[str]:
    """Hold the column that would time the rows against the others that could."""
    name = found[0]
    place = table.places[found[0]]
    if name not in ("share", "revolutions"):
        return []
    own = table.peek(place, table.fields[name].dimension or units.NUMBER)
    clock = next((other for other in found if other in ("timestamp", "time")), None)
    counts_up = len(own) > 2 and bool((np.diff(own) >= 0).all()) and own[-1] > own[0]
    meter = counts_up and (name == "revolutions" or headings.is_among(place, _METERS))
    if clock is None and meter and name == "share" and _runs_on(own):
        why = f'"{place.heading}" only rises, so it may be durations or a clock'
        raise columns.in_doubt(table, why, ("share", place), ("timestamp", place))
    speed = table.peek(table.places["speed"], units.SPEED) if "speed" in table else own * np.nan
    turning = np.abs(speed) > 0
    if clock is not None:
        _compare_with_time(table, name, clock, own, speed, meter)
    if "revolutions" in found[1:] and turning.any():
        turns = table.peek(table.places["revolutions"], units.REVOLUTIONS)
        if not columns.agree((own * np.abs(speed))[turning], turns[turning], in_proportion=True):
            counted = table.places["revolutions"]
            return [
                f'{table.source.name}: "{counted.heading}" disagrees with "{place.heading}" times '
                f"the speed, and is not used. {columns.mapping('revolutions', counted, table)} "
                "would use it."
            ]
    return []


def _runs_on(times: Array) -> bool:
    """Tell whether figures rise as a clock's do: from zero, or for many rows."""
    long = len(times) >= _SERIES_ROWS
    return len(times) > 1 and bool((np.diff(times) > 0).all()) and (long or times[0] == 0)


def _compare_with_time(
    table: Table, name: str, clock: str, own: Array, speed: Array, meter: bool
) -> None:
    """Refuse a counter, a controller's duty or the like that would override the table's times."""
    place = table.places[name]
    other = table.places[clock]
    if name == "share" and not meter and not headings.is_among(place, headings.VAGUE_SHARES):
        return
    try:
        written = clocks.is_clock(table.cells(clock))
        times = clocks.read(table.cells(clock)).hours if written else table.peek(other, units.SHARE)
    except clocks.ClockError:
        return
    if np.isnan(times).all() or (name == "share" and columns.is_whole(np.nansum(own))):
        return
    rate = np.abs(speed) if name == "revolutions" else np.ones(len(own))
    gaps = np.diff(times)
    lengths = [] if _runs_on(times) or clock == "timestamp" else [times]
    if len(gaps) > 1 and (gaps > 0).all() and not meter:
        lengths += [np.append(gaps, np.nan), np.append(np.nan, gaps)]
    if not any(columns.agree(own, length * rate, in_proportion=True) for length in lengths):
        why = f'"{place.heading}" and "{other.heading}" disagree on how long the rows last'
        raise columns.in_doubt(table, why, (name, place), (clock, other))


def shares(table: Table, name: str) -> Array:
    """Return a column of shares or durations, which may be written like 03:15:00."""
    if not clocks.is_clock(table.cells(name)):
        return table.numbers(name)
    try:
        return clocks.durations(table.cells(name))
    except clocks.ClockError as error:
        raise InputError(table.fault(str(error), name, error.row)) from None


def clock_h(table: Table) -> Array | None:
    """Return the sample times of a series. A `time` column of durations becomes the share."""
    name = "timestamp" if "timestamp" in table else "time"
    if name not in table:
        return None
    written = clocks.is_clock(table.cells(name))
    faults = len(table.faults)
    clock = _written(table, name) if written else clocks.Clock(table.numbers(name, True), False)
    times = clock.hours
    if written and not clock.dated and (name == "timestamp" or len(times) >= _SERIES_ROWS):
        times = _past_midnight(table, times)
    if name == "time" and not clock.dated and not _is_clock(table, times[~np.isnan(times)]):
        del table.faults[faults:]  # the column is read again, as shares
        table.take("share", table.places["time"])
        table.note("time is read as each step's duration")
        return None
    if written and not clock.dated and str(table.cells(name)[0]).count(":") == 1:
        table.note(f"{table.cells(name)[0]} is read as hours and minutes")
    known = np.flatnonzero(~np.isnan(times))
    late = known[1:][np.diff(times[known]) <= 0].tolist() if len(known) > 1 else [0]
    message = "must be a time later than the one above it."
    if len(times) == 1:
        message = "is the only time, and a series needs two. Add samples, or remove the column."
    table.faults += [table.fault(message, name, row) for row in late[:100]]
    return times


def _written(table: Table, name: str) -> clocks.Clock:
    column = table.cells(name)
    if "date" in table:
        days = table.cells("date")
        column = tuple(
            "" if cells.is_missing(day) or cells.is_missing(time) else f"{day} {time}"
            for day, time in zip(days, column, strict=True)
        )
    try:
        clock = clocks.read([clocks.as_duration(cell) for cell in column])
    except clocks.ClockError as error:
        raise InputError(table.fault(str(error), name, error.row)) from None
    if clock.note:
        table.note(clock.note)
    return clock


def _past_midnight(table: Table, times: Array) -> Array:
    """Let times of day run on into the next day, where they do so at the log's usual pace."""
    known = ~np.isnan(times)
    gaps = np.diff(times[known])
    if not (gaps > 0).any() or np.nanmax(times) >= 24:
        return times
    wraps = (gaps < -12) & (gaps + 24 <= series.PAUSE_RATIO * np.median(gaps[gaps > 0]))
    if wraps.any():
        times = times.copy()
        times[known] += 24 * np.append(0, np.cumsum(wraps))
        table.note("the times are read as running past midnight")
    return floats(times)


def _is_clock(table: Table, times: Array) -> bool:
    if len(times) < 2 or "%" in {table.places["time"].unit, *table.cell_units("time")}:
        return False
    rising = np.diff(times) > 0
    if (len(times) >= _SERIES_ROWS and rising.mean() > 0.9) or (rising.all() and times[0] == 0):
        return True
    falling = (np.diff(times) < 0).all() and (len(times) >= _SERIES_ROWS or times[-1] == 0)
    coarse = len(times) >= _SERIES_ROWS and rising.any() and (np.diff(times) < 0).mean() < 0.02
    never_falls = rising.any() and (np.diff(times) >= 0).all()
    if (never_falls or falling or coarse or rising.mean() > 0.7) and not table.faults:
        message = "may be durations or a clock. Head it `duration` or `timestamp` to say which."
        raise InputError(table.fault(message, "time"))
    return False
