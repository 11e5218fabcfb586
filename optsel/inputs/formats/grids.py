"""A file's cells, before any meaning is given to them: one grid per sheet or separator."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from optsel.inputs import limits
from optsel.inputs.errors import Fault, InputError
from optsel.inputs.files import decode
from optsel.inputs.formats import aligned, broken_cells, workbook_size

Row: TypeAlias = tuple[int, list[Any]]  # line or row number, and cells
Merge: TypeAlias = tuple[tuple[int, int], tuple[int, int]]  # first and last cell, counted from 0

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_SEPARATORS = ",;\t|"


@dataclass(frozen=True)
class Grid:
    """One way to see a file as rows of cells."""

    rows: Callable[[], Iterable[Row]]
    sheet: str | None = None
    separator: str | None = None
    code_page: str | None = None
    merged: Sequence[Merge] = ()


def read_grids(data: bytes, name: str) -> list[Grid]:
    """Return a workbook's sheets, or a text file split in each likely way. Content decides."""
    if data.startswith((b"PK\x03\x04", _OLD_EXCEL)):
        return _sheets(data, name)
    fix = "Split the table."
    limits.enforce(max(data.count(b"\n"), data.count(b"\r")), limits.ROWS, "rows", fix, name)
    text, code_page = decode(data, name)
    separators = [s for s in _SEPARATORS if s in text[:100_000]] or [","]
    limits.enforce(max(map(text.count, separators)), limits.CELLS, "cells", fix, name)
    if declared := re.match(r'"?sep=(.)"?\n', text):
        separators = [declared[1]]
        text = text[declared.end() - 1 :]
    grids = [Grid(partial(_split, text, s, name), None, s, code_page) for s in separators]
    if not declared and aligned.is_likely(text):
        words = sum(1 for _ in re.finditer(r"\S+", text)) if len(text) > limits.CELLS else 0
        limits.enforce(words, limits.CELLS, "cells", fix, name)
        splits = (partial(aligned.split, text, cell) for cell in (aligned.WIDE, aligned.NARROW))
        grids += [Grid(rows, None, " ", code_page) for rows in splits]
    return grids


def _split(text: str, separator: str, name: str) -> Iterable[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        message = f"cannot be split into cells ({error}). Look for a quote that is not closed."
        raise InputError(Fault(message, file=name, line=line)) from None


def _sheets(data: bytes, name: str) -> list[Grid]:
    from python_calamine import CalamineWorkbook

    try:
        if not data.startswith(_OLD_EXCEL):
            workbook_size.check(data, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets, merged = {}, {}
        for sheet in map(book.get_sheet_by_name, book.sheet_names):
            sheets[sheet.name] = sheet.to_python(skip_empty_area=False)
            merged[sheet.name] = sheet.merged_cell_ranges or []
        scan = broken_cells.in_xls if data.startswith(_OLD_EXCEL) else broken_cells.in_zipped
        for rows, broken in zip(sheets.values(), scan(data), strict=False):
            _write_in(rows, broken, name)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # damage shows as many kinds of error, Rust's panics included
        message = f"is a damaged or locked workbook ({error}). Save it again, with no password."
        raise InputError(Fault(message, file=name)) from None
    return [Grid(partial(enumerate, rows, 1), s, merged=merged[s]) for s, rows in sheets.items()]


def _write_in(rows: list[list[Any]], broken: broken_cells.Broken, name: str) -> None:
    """Put the broken cells' texts in their places, which may lie outside the filled area."""
    if not broken:
        return
    height = max(len(rows), 1 + max(row for row, _ in broken))
    width = max(len(rows[0]) if rows else 0, 1 + max(column for _, column in broken))
    limits.enforce(height * width, limits.CELLS, "cells", "Delete the stray cells.", name)
    rows += [[] for _ in range(height - len(rows))]
    for cells in rows:
        cells += [""] * (width - len(cells))
    for (row, column), text in broken.items():
        rows[row][column] = text
