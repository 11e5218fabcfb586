"""A log's samples with their durations. Pauses and dropped samples may make up 1 % of it."""

import numpy as np

from optsel.inputs.errors import refuse
from optsel.inputs.tables import Table
from optsel.physics.arrays import Array, floats
from optsel.study import duty, series

_PAUSE = (
    "is followed by a pause in the log, through which its load would last. Add a row at "
    "speed 0 after it, close the gap, or give a `duration` column in place of the time."
)
_TOO_MANY = (
    "has no value, and such samples make up over 1 % of the log. Fill it, or delete the row."
)


def checked(table: Table, clock_h: Array, columns: dict[str, Array]) -> dict[str, Array]:
    """Return the columns with no gaps, and with each sample's duration as its share."""
    table.require(("speed",), "a time series needs it")
    clock = "timestamp" if "timestamp" in table else "time"
    empty = {name: np.isnan(column) for name, column in (columns | {clock: clock_h}).items()}
    rows = np.arange(len(table))
    if unplaced := [row for row in (0, len(table) - 1) if empty[clock][row]]:
        refuse([table.fault("is empty. Fill it, or delete the row.", clock, r) for r in unplaced])
    clock_h = floats(np.interp(rows, rows[~empty[clock]], clock_h[~empty[clock]]))
    columns = {name: _held(column) for name, column in columns.items()}
    columns["share"] = series.durations(clock_h)
    refuse([table.fault(_PAUSE, clock, r) for r in series.pauses(clock_h, columns["speed"])[:100]])
    if paused := series.long_gaps(clock_h, columns["speed"]):
        lines = table.listed(paused)
        table.note(f"the load lasts through the pause after line {lines}, under 1 % of the log")
    _check_dropped(table, empty, columns)
    blank = np.full(len(table), np.nan)
    standard = {name: columns.get(name, blank) for name in duty.DIMENSIONS}
    refuse(duty.problems(standard, table.fault))
    return duty.with_torque(columns)


def _held(column: Array) -> Array:
    """Fill each gap with the value before it, and a gap at the start with the first value."""
    known = ~np.isnan(column)
    latest = np.maximum.accumulate(np.where(known, np.arange(len(column)), known.argmax()))
    return floats(column[latest])


def _check_dropped(table: Table, empty: dict[str, Array], columns: dict[str, Array]) -> None:
    dropped = np.logical_or.reduce(list(empty.values()))
    if not dropped.any():
        return
    running = columns["share"] * ((columns["speed"] != 0) | dropped)
    share = running[dropped].sum() / running.sum()
    if share > series.PAUSE_SHARE * (1 + 1e-9) or any(own.all() for own in empty.values()):
        rows = {name: np.flatnonzero(own)[:100].tolist() for name, own in empty.items()}
        refuse([table.fault(_TOO_MANY, name, row) for name in rows for row in rows[name]])
    table.note(
        f"a value is missing on line {table.listed(np.flatnonzero(dropped).tolist())}, for "
        f"{100 * share:.2g} % of the running time; the one before it is held through the gap"
    )
