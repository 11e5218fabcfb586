"""Turning columns of cells into numbers. The decimal mark is inferred, never guessed."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optsel.inputs import numbers, pace, units
from optsel.inputs.numbers import Reading
from optsel.inputs.units import Dimension

_NO_VALUE = {"", "-", "--", "---", "n/a", "na", "n.a.", "k.a.", "none", "null"}
_DROPPED = _NO_VALUE | {"nan", "-nan", "+nan", "<na>", "nat", "?"}
_UNMISTAKABLE = re.compile(r"-?\d{1,15}(\.(?:\d{1,2}|\d{4,30}))?", re.ASCII)  # the usual cell
_CURRENCY = re.compile(r"^(?:[€$£¥]|EUR|USD|GBP|CHF)\s*")
UNCALCULATED = "#UNCALCULATED!"  # stands for a formula with no stored value
_BROKEN = re.compile(  # spreadsheets translate their errors when they save text
    r"#[¡¿]?[^\W\d][\w/ .]{1,20}[!?]|#(?:N/[AD]|NV|N/B|Н/Д|GETTING_DATA)|#{3,}"
    r"|(?:Err|Fehler|Ошибка) ?:\d{3}|=[-+(]*[$A-Za-z].*[\d)]"
)


def is_broken(cell: Any) -> bool:
    """Tell whether a cell is a spreadsheet's error, or a formula with no value."""
    return isinstance(cell, str) and bool(_BROKEN.fullmatch(cell.strip()))


def why_broken(cell: str) -> str:
    """Return what is wrong with a broken cell, and how to mend it."""
    if cell == UNCALCULATED or cell.lstrip().startswith("="):
        return (
            "is a formula with no stored value. Open the file in a spreadsheet program, "
            "recalculate it, and save it from there."
        )
    return "is a spreadsheet error. Mend the formula, or type the value."


def address(line: int, column: int) -> str:
    """Return a spreadsheet's name for a cell; columns count from 0.

    >>> address(2, 3), address(7, 26)
    ('D2', 'AA7')
    """
    letters = ""
    while column >= 0:
        letters, column = chr(65 + column % 26) + letters, column // 26 - 1
    return f"{letters}{line}"


def is_blank(cell: Any) -> bool:
    """Tell whether a cell stands for no value."""
    return isinstance(cell, str) and numbers.tidy(cell).lower() in _NO_VALUE


def is_missing(cell: Any) -> bool:
    """Tell whether a cell is blank, or a logger's mark for a dropped sample."""
    return isinstance(cell, str) and len(cell) < 12 and numbers.tidy(cell).lower() in _DROPPED


def readings(cells: Iterable[Any]) -> dict[str, Reading]:
    """Read each distinct text of a column under both decimal marks."""
    found = {}
    for cell in pace.reading(set(cells)):
        if not isinstance(cell, str):
            continue
        if plain := _UNMISTAKABLE.fullmatch(cell):
            found[cell] = Reading(float(cell), None if plain[1] else float(cell), "")
        elif not is_blank(cell):
            found[cell] = numbers.read(_CURRENCY.sub("", cell.strip().lstrip("'≈~")))
    return found


def proven_marks(found: Iterable[Reading]) -> set[str]:
    """Return the decimal marks that some cell cannot be read without."""
    one_way = {(r.point is None, r.comma is None) for r in found}
    return {mark for mark, only in ((".", (False, True)), (",", (True, False))) if only in one_way}


def _number(reading: Reading, mark: str | None, advice: str) -> float:
    point, comma, _ = reading
    if point is not None and comma is not None and point != comma:
        if mark is None:
            raise ValueError(f"is ambiguous: {point:.15g} or {comma:.15g}? {advice}")
        return point if mark == "." else comma
    if (value := comma if point is None else point) is None:
        raise ValueError("is not a number. Mend it, or leave the cell empty.")
    return value


def convert(
    cells: Sequence[Any],
    found: dict[str, Reading],
    mark: str | None,
    dimension: Dimension,
    unit: str | None,
    advice: str = "",
) -> tuple[NDArray[np.float64], dict[Any, str]]:
    """Return a column's values, NaN where blank, and the complaint about each bad cell.

    `advice` says how to state the decimal mark.
    """
    values: dict[Any, float] = {}
    complaints: dict[Any, str] = {}
    for cell in pace.reading(set(cells)):
        try:
            if cell in found:
                if found[cell].point is None and is_broken(cell):
                    raise ValueError(why_broken(cell))
                number = _number(found[cell], mark, advice)
                own_unit = found[cell].unit
            elif isinstance(cell, int | float) and not isinstance(cell, bool):
                number = float(cell)
                own_unit = ""
            elif is_blank(cell):
                continue
            else:
                raise ValueError("is not a number. A spreadsheet may have turned it into a date.")
            factor, offset = units.conversion(own_unit or unit or "", dimension)
            if not abs(number) < units.LARGEST:
                raise ValueError("must be a finite number, below 1e15.")
            values[cell] = number * factor + offset
        except ValueError as error:
            complaints[cell] = str(error)
    return np.fromiter(map(values.get, cells, repeat(math.nan)), float, len(cells)), complaints
