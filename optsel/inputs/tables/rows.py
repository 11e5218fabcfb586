"""Telling a table's data from blank rows, repeated headings, remarks and totals."""

import re
from typing import Any

from optsel.inputs import cells, pace
from optsel.inputs.errors import Fault
from optsel.inputs.formats.aligned import RAGGED
from optsel.inputs.formats.grids import Row
from optsel.inputs.layout import Layout, text_of

TOTALS = (
    "grand total|sub-?total|totals?|sum|summe|zwischensumme|gesamt|insgesamt|Σ|totale|totaux|somme|"
    "suma|somma|итого|всего|сумма|合计|总计|总和|小计"
)
_TOTAL = re.compile(rf"(?i)\s*({TOTALS})\s*[:：]?\s*")


def listed(lines: list[int]) -> str:
    """Return the first line numbers, for a message."""
    return ", ".join(map(str, lines[:10])) + (", ..." if len(lines) > 10 else "")


def data_rows(layout: Layout, name: str) -> tuple[list[Row], list[Fault], list[str]]:
    """Return the rows below the heading, with any faults, and notes on those left out."""
    kept, remarks, faults, notes = [], [], [], []
    valueless: list[int] = []
    width = len(layout.headings)
    last = max((i for i, heading in enumerate(layout.headings) if heading), default=0)
    for line, row in pace.reading(layout.grid.rows()):
        if line <= layout.last_heading_line:
            continue
        if all(map(cells.is_blank, row)):
            if any(map(str.isalpha, "".join(row))):
                valueless.append(line)
            continue
        if _is_remark(row, layout):
            remarks.append(line)
            continue
        if layout.grid.separator == " " and len(row) != width:
            faults.append(Fault(RAGGED, file=name, line=line))
        elif layout.grid.separator and len(row) > last + 1:
            overrun = _overrun(row, max(width, last + 1), last + 1)
            faults += [Fault(message, file=name, line=line) for message in overrun]
        kept.append((line, row if len(row) <= width else row[:width]))
    if remarks:
        notes.append(
            f"text on line {listed(remarks)} is taken as a remark, heading or total, not as data"
        )
    if valueless:
        notes.append(f"line {listed(valueless)} holds no values, and is skipped")
    return kept, faults, notes


def _is_remark(row: list[Any], layout: Layout) -> bool:
    first = next(cell for cell in row if cell != "")
    if not isinstance(first, str) or cells.is_broken(first):
        return False
    if _TOTAL.fullmatch(first):
        return True
    if row.count("") == len(row) - 1 and len(layout.headings) > 2:
        return len(first.split()) > 2 or not any(map(str.isdigit, first))
    if first.startswith("#"):
        return not any(map(str.isdigit, "".join(map(str, row[1:]))))
    for heading in layout.heading_rows:
        if first in heading and [text_of(cell) for cell in row[: len(heading)]] == heading:
            return True
    return False


def _overrun(row: list[Any], width: int, headed: int) -> list[str]:
    """A row that runs past the heading has a separator inside a cell, so it is shifted."""
    if any(cell.strip() for cell in row[width:]) or (len(row) > width and row[headed].strip()):
        message = (
            f"has more cells than the heading's {headed}. Put quotes round a value that "
            "holds the separator, such as a decimal comma, or add the missing heading."
        )
        return [message]
    return []
