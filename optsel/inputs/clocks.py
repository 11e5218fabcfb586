"""Columns of dates, times of day and durations, in hours.

Only a log's intervals matter, so the order of day and month is in doubt only if it changes them.
"""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optsel.inputs import cells, numbers

_FORMS = "Write 2025-02-01 08:00:01, 08:00:01, or seconds."
_TIME = re.compile(
    r"(?:(?P<before>上午|下午) ?|(?<=\d)[T_]|(?<![\d:]))(?P<h>\d{1,6}):(?P<m>[0-5]\d)"
    r"(?::(?P<s>[0-5]\d|60))?(?P<part>[.,]\d+|:\d{3})?(?![\d:])"
    r"(?: ?(?P<half>[AaPp])\.? ?[Mm]\b\.?)?"
    r" ?(?P<zone>[A-Z]{1,5}\b)? ?(?P<offset>[+-]\d\d?(?::?\d\d)?\b)?"
)
_DAYS = re.compile(r"(\d+) ?(?:days?|d),?")
_DIGITS = re.compile(r"(\d{1,4})([-/. 年]) ?(\d\d?)[-/. 月] ?(\d{1,4})[.日]?")
_COMPACT = re.compile(
    r"((?:19|20)\d\d)([01]\d)([0-3]\d)(?:[T_ -]?(\d\d)(\d\d)(\d\d)?(Z)?)?(?:\.0)?"
)
_ZONES_H = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2}
_ZONES_H |= {"MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5}
_ZONES_H |= {"MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_MONTHS = (
    "januar jän janv janvier ene enero gen gennaio янв января",
    "februar févr fév février febrero febbraio фев февр февраля",
    "mär mrz märz mars marzo мар марта",
    "avr avril abr abril aprile апр апреля",
    "mai mayo mag maggio май мая",
    "juni juin junio giu giugno июн июня",
    "juli juil juillet julio lug luglio июл июля",
    "août ago agosto авг августа",
    "septembre septiembre set settembre сен сент сентября",
    "okt oktober octobre octubre ott ottobre окт октября",
    "novembre noviembre ноя нояб ноября",
    "dez dezember déc décembre dic diciembre dicembre дек декабря",
)
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


class ClockError(ValueError):
    """What is wrong, and the row in which it shows."""

    def __init__(self, message: str, row: int) -> None:
        super().__init__(message)
        self.row = row


class Clock(NamedTuple):
    """A column's hours, NaN where a cell is empty. `dated` ones cannot be durations."""

    hours: NDArray[np.float64]
    dated: bool
    note: str = ""


class _Parts(NamedTuple):
    date: str
    hours: float  # of the day, less any offset from UTC
    zone: str  # "" for none, "UTC" once the offset is counted, or else a name of unknown offset
    fields: int  # 2 for 08:00, 3 for 08:00:01


def is_clock(column: Sequence[Any]) -> bool:
    """Tell whether a column is written as dates or times, and not as numbers."""
    texts = [str(cell).strip() for cell in column[:200] if not cells.is_missing(cell)]
    if texts and all(map(_COMPACT.fullmatch, texts)) and len(set(texts)) > 1:
        return all(_days(text[:8], "ymd") is not None for text in texts)
    dates = r"\d:\d|^\d{1,4}([-/])\w+\1\d|^\d\d?\.\d\d?\.(\d\d|\d{4})$|年|^\d\d? \w+\.? \d{4}$"
    return any(re.search(dates, text) for text in texts)


def _parts(text: str) -> _Parts:
    if compact := _COMPACT.fullmatch(text):
        h, m, s = (int(part or 0) for part in compact.groups()[3:6])
        return _Parts(text[:8], h + m / 60 + s / 3600, "UTC" if compact[7] else "", 3)
    if not (time := _TIME.search(text)):
        return _Parts(text, 0.0, "", 3)
    before, h_text, m_text, s_text, part, half, zone, offset = time.groups()
    h = int(h_text)
    fraction = float("0." + part[1:]) if part else 0.0
    if half or before:
        h %= 12
        if half in ("p", "P") or before == "下午":
            h += 12
    minutes = int(m_text) + ((int(s_text) + fraction) / 60 if s_text else fraction)
    if offset:
        digits = offset[1:].replace(":", "")
        whole, rest = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, "0")
        minutes -= (60 * int(whole) + int(rest)) * (-1 if offset[0] == "-" else 1)
    else:
        h -= _ZONES_H.get(zone, 0)
    date = f"{text[: time.start()]} {text[time.end() :]}".strip(" ,")
    known = offset or zone in _ZONES_H
    return _Parts(date, h + minutes / 60, "UTC" if known else zone or "", 3 if s_text else 2)


@cache
def _parser() -> Any:
    from dateutil import parser

    class Words(parser.parserinfo):
        MONTHS = [  # noqa: RUF012
            (*english, *others.split())  # type: ignore[misc]
            for english, others in zip(parser.parserinfo.MONTHS, _MONTHS, strict=True)
        ]
        JUMP = [*parser.parserinfo.JUMP, "de", "г"]  # noqa: RUF012

    return parser.parser(Words())


def _days(date: str, order: str) -> int | None:
    """Return a date's day number under one order, unless the date itself shows its order."""
    if count := _DAYS.fullmatch(date):
        return int(count[1])
    with suppress(ValueError, OverflowError):
        if found := _DIGITS.fullmatch(date):
            if len(found[1]) == 4 or found[2] == "年":
                order = "ymd"
            elif found[2] == "." and order != "dmy" and int(found[3]) <= 12:
                return None  # with points, the day comes first
            y, m, d = (int(found[(1, 3, 4)[order.index(letter)]]) for letter in "ymd")
            if y < 100:
                y += 2000
            return datetime.date(y, m, d).toordinal()
        if _COMPACT.fullmatch(date) or (re.search(r"[^\W\d]{3}", date) and len(date) < 60):
            # Two defaults that differ in day and month expose a date that lacks either.
            defaults = datetime.datetime(2000, 1, 1), datetime.datetime(2000, 3, 2)
            one, other = (
                _parser().parse(date, default, ignoretz=True, yearfirst=order == "ymd")
                for default in defaults
            )
            return int(one.toordinal()) if one == other else None
    return None


def read(column: Sequence[Any]) -> Clock:
    """Return the hours of a log's times, from any zero. Offsets from UTC are counted."""
    rows = [i for i, cell in enumerate(column) if not cells.is_missing(cell)]
    parts = [_parts(numbers.tidy(str(column[i]))) for i in rows]
    _check_alike(parts, rows, column)
    hours = np.full(len(column), np.nan)
    hours[rows] = [part.hours for part in parts]
    if not parts or not parts[0].date:
        return Clock(hours, False)
    dates = {part.date: row for part, row in zip(parts[::-1], rows[::-1], strict=True)}
    days = {order: {date: _days(date, order) for date in dates} for order in _ORDERS}
    readings = {}
    for order, own in days.items():
        if None not in own.values():
            day = np.array([own[part.date] for part in parts], dtype=float)
            readings[order] = 24 * (day - day[0]) + hours[rows]
    if not readings:
        bad = ([dates[d] for d, day in own.items() if day is None] for own in days.values())
        raise ClockError(f"is no known form of time. {_FORMS}", max(map(min, bad)))
    order, note = _order(readings, rows[0])
    hours[rows] = readings[order]
    return Clock(hours, not _DAYS.fullmatch(parts[0].date), note)


def _check_alike(parts: list[_Parts], rows: list[int], column: Sequence[Any]) -> None:
    """Refuse a cell that cannot be set beside the first one."""
    counts_days = any(_DAYS.fullmatch(date) for date in {part.date for part in parts})
    for i, (part, row) in enumerate(zip(parts, rows, strict=True)):
        if counts_days and not part.date:
            parts[i] = part = part._replace(date="0 days")
        if part.date.startswith(("#", "=")) and cells.is_broken(column[row]):
            raise ClockError(cells.why_broken(column[row]), row)
        if part.zone != parts[0].zone:
            message = "is in another time zone than the first row, or in none. Give every time "
            raise ClockError(message + "its offset, as in 2025-02-01 08:00:01+01:00.", row)
        if bool(part.date) != bool(parts[0].date):
            raise ClockError(f"is not in the form of the first row. {_FORMS}", row)
        if not part.date and part.fields != parts[0].fields:
            message = "is beside times of another length, so hours and minutes cannot be told "
            raise ClockError(message + "apart. Write each like 00:45:00.", row)


def _order(readings: dict[str, NDArray[np.float64]], row: int) -> tuple[str, str]:
    """Choose the order in which the log runs on, with no leap of a month between two days."""
    gaps = {order: np.diff(hours) for order, hours in readings.items()}
    rising = {order: own for order, own in gaps.items() if (own > 0).all()} or gaps
    best = min(rising, key=lambda order: np.abs(rising[order]).max(initial=0))
    if all(np.array_equal(own, gaps[best]) for own in gaps.values()):
        return best, ""
    for own in rising.values():
        leaps = np.abs(own).max() > 5 * np.abs(gaps[best]).max() and np.median(own) < 24
        if not leaps and not np.array_equal(own, gaps[best]):
            message = "has a day and a month that cannot be told apart. Write 2025-02-01 08:00:01."
            raise ClockError(message, row)
    return best, f"dates are read {_ORDERS[best]}, as only so does the log run on"


def durations(column: Sequence[Any]) -> NDArray[np.float64]:
    """Return durations such as 03:15:00 in hours."""
    clock = read([as_duration(cell) for cell in column])
    if clock.dated:
        raise ClockError("is a date, not a duration. Write it like 27:30:00, or in hours.", 0)
    first = next((_parts(str(as_duration(c))) for c in column if not cells.is_missing(c)), None)
    return clock.hours + 24 * ((first and _days(first.date, "")) or 0)


def as_duration(cell: Any) -> Any:
    """A workbook shows a duration of over a day as a date in January 1900."""
    if isinstance(cell, datetime.date) and (cell.year, cell.month) == (1900, 1):
        return (
            f"{cell.day} days, {cell.time() if isinstance(cell, datetime.datetime) else '0:00:00'}"
        )
    return cell
