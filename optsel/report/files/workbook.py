"""Excel files that read and print well, in which no text of a user's becomes a formula."""

import math
import re
import textwrap
from collections.abc import Iterable
from itertools import chain, islice
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from optsel.report.files.overview_sheet import Block
from optsel.report.files.sheets import Sheet
from optsel.report.summary import NO_BREAK, Grid
from optsel.result.answers import spelt_out

OVERVIEW = "Overview"
_EXCEL_ROWS = 1_048_575
_MEASURED_ROWS = 200
_WIDEST, _WIDEST_TEXT, _LEAST_PAGE = 40, 100, 95  # in characters
_LINE_POINTS = 15
_UPRIGHT_COLUMNS = 8
_ROOM = 1.2  # capitals and bold letters are wider than the digit that measures a column
_NUMBER = re.compile(r"-?[\d,]+(?:\.(\d+))?")
_HEADING = {"bold": True, "text_wrap": True, "bottom": 1, "bg_color": "#eef1f5"}


def number_format(value: float) -> str:
    """Return the format that shows four digits, and no zeros at the end. The cell keeps them all.

    >>> [number_format(value) for value in (60612.7, 5.2913, 0.177, 30.0, 3e-9)]
    ['#,##0', '#,##0.000', '#,##0.000', '#,##0', '0.00E+00']
    """
    if value and not 1e-5 <= abs(value) < 1e11:
        return "0.00E+00"
    places = max(3 - math.floor(math.log10(abs(value))), 0) if value else 0
    return _with_places(len(f"{value:.{places}f}".partition(".")[2].rstrip("0")))


def _with_places(places: int) -> str:
    return f"#,##0.{'0' * places}" if places else "#,##0"


class _Book:
    """A workbook that makes each cell format once."""

    def __init__(self, path: Path) -> None:
        plain = {"strings_to_formulas": False, "strings_to_urls": False}
        self.book = Workbook(path, {"constant_memory": True} | plain)
        self._styles: dict[tuple[Any, ...], Any] = {}

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self.book.add_format({"valign": "top"} | properties)
        return self._styles[key]

    def page(self, name: str, widths: Iterable[float]) -> Any:
        """Add a sheet that prints one page wide."""
        page = self.book.add_worksheet(name)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        page.set_margins(0.5, 0.5, 0.6, 0.7)
        page.set_footer("&L&A&R&P / &N")
        for column, width in enumerate(widths):
            page.set_column(column, column, _ROOM * width)
        return page


def _fit_row(page: Any, line: int, cells: Iterable[Any], widths: Iterable[int]) -> None:
    """Make a row high enough for its texts: no program fits a merged one, and some fit none."""
    lines = [
        sum(len(textwrap.wrap(part, width)) for part in cell.split("\n"))
        for cell, width in zip(cells, widths, strict=False)
        if isinstance(cell, str) and (len(cell) > width or "\n" in cell)
    ]
    if lines:
        page.set_row(line, _LINE_POINTS * max(lines))


def write_xlsx(sheets: dict[str, Sheet], blocks: list[Block], path: Path, subject: str) -> None:
    """Write a workbook. It opens on the overview, which stands last, as scripts count sheets."""
    book = _Book(path)
    book.book.set_properties({"subject": subject})
    for name, sheet in sheets.items():
        _write_sheet(book, name, sheet)
    _write_overview(book, blocks)
    try:
        book.book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def _write_sheet(book: _Book, name: str, sheet: Sheet) -> None:
    """A sheet that is too long for Excel goes on in another."""
    rows = iter(sheet.rows)
    first = list(islice(rows, _MEASURED_ROWS))
    widths = [_width(*column) for column in zip(sheet.headings, *first, strict=True)]
    text = book.style(text_wrap=True)
    for i, row in enumerate(chain(first, rows)):
        part, line = divmod(i, _EXCEL_ROWS)
        if line == 0:
            page = book.page(f"{name} {part + 1}" if part else name, widths)
            page.freeze_panes(1, 0)
            page.repeat_rows(0)
            _fit_row(page, 0, sheet.headings, widths)
            for column, heading in enumerate(sheet.headings):
                side = "left" if any(isinstance(own[column], str) for own in first) else "right"
                page.write_string(0, column, heading, book.style(**_HEADING, align=side))
        _fit_row(page, line + 1, row, widths)
        for column, cell in enumerate(map(spelt_out, row)):
            if isinstance(cell, str):
                page.write_string(line + 1, column, cell, text)
            elif isinstance(cell, float):
                page.write(line + 1, column, cell, book.style(num_format=number_format(cell)))
            elif cell is not None:
                page.write(line + 1, column, cell, book.style())


def _width(heading: str, *cells: Any) -> int:
    if heading == "Text":
        return _WIDEST_TEXT
    texts = [*heading.split(), *(cell for cell in cells if isinstance(cell, str))]
    large = any(isinstance(cell, float) and abs(cell) >= 1e6 for cell in cells)
    return min(max([11 if large else 7, *map(len, texts)]) + 1, _WIDEST)


def _overview_widths(grids: list[Grid]) -> list[int]:
    widths = [9] * max([_UPRIGHT_COLUMNS, *(len(grid.headings) for grid in grids)])
    for grid in grids:
        for i, (heading, *cells) in enumerate(zip(grid.headings, *grid.rows, strict=True)):
            lines = [*heading.split(), *(line for cell in cells for line in cell.split("\n"))]
            widths[i] = min(max([widths[i], *(len(line) + 1 for line in lines)]), _WIDEST)
    widths[-1] += max(_LEAST_PAGE - sum(widths), 0)
    return widths


def _write_overview(book: _Book, blocks: list[Block]) -> None:
    widths = _overview_widths([body for _, body in blocks if isinstance(body, Grid)])
    page = book.page(OVERVIEW, widths)
    page.hide_gridlines(2)
    page.set_row(0, 24)
    if len(widths) <= _UPRIGHT_COLUMNS:
        page.set_portrait()
    page.activate()
    line = 0
    for heading, body in blocks:
        if heading:
            page.write_string(line, 0, heading, book.style(bold=True, font_size=12 if line else 16))
            line += 1
        if isinstance(body, Grid):
            _write_grid(book, page, line, body, widths)
            line += len(body.rows) + 2
            continue
        for text in body:
            _fit_row(page, line, [text], [sum(widths)])
            page.merge_range(line, 0, line, len(widths) - 1, "", book.style(text_wrap=True))
            page.write_string(line, 0, text, book.style(text_wrap=True))
            line += 1
        line += 1


def _write_grid(book: _Book, page: Any, line: int, grid: Grid, widths: list[int]) -> None:
    sides = ["right" if side == "r" else "left" for side in grid.align]
    _fit_row(page, line, grid.headings, widths)
    for column, heading in enumerate(grid.headings):
        page.write_string(line, column, heading, book.style(**_HEADING, align=sides[column]))
    for i, row in enumerate(grid.rows):
        _fit_row(page, line + 1 + i, row, widths)
        for column, text in enumerate(row):
            look = {"align": sides[column], "bold": i in grid.marked, "bottom": 4}
            if sides[column] == "right" and (number := _NUMBER.fullmatch(text)):
                style = book.style(**look, num_format=_with_places(len(number[1] or "")))
                page.write_number(line + 1 + i, column, float(text.replace(",", "")), style)
            else:
                style = book.style(**look, text_wrap=True)
                page.write_string(line + 1 + i, column, text.replace(NO_BREAK, " "), style)
