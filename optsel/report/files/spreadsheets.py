"""CSV and Excel files, in which no text of a user's becomes a formula."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from optsel.report.files.sheets import Sheet
from optsel.result.answers import spelt_out

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_EXCEL_ROWS = 1_048_575


def guarded(cell: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run."""
    risky = isinstance(cell, str) and cell.lstrip("'").startswith(_FORMULA_STARTS)
    return f"'{cell}" if risky else cell


def unguarded(text: str) -> str:
    """Undo `guarded`."""
    return (
        text[1:] if text.startswith("'") and text.lstrip("'").startswith(_FORMULA_STARTS) else text
    )


def csv_line(cells: Iterable[Any]) -> str:
    """Return cells as exactly one line."""
    stream = io.StringIO()
    flat = (" ".join(cell.splitlines()) if isinstance(cell, str) else cell for cell in cells)
    csv.writer(stream, lineterminator="\n").writerow(map(guarded, flat))
    return stream.getvalue()


def write_csv(sheet: Sheet, path: Path) -> None:
    """Write one sheet. Excel needs a byte-order mark to read anything beyond ASCII."""
    text = "".join(map(csv_line, [sheet.headings, *sheet.rows]))
    path.write_text(text, encoding="utf-8" if text.isascii() else "utf-8-sig", newline="")


def write_xlsx(sheets: dict[str, Sheet], path: Path, subject: str = "") -> None:
    """Write a workbook. A sheet that is too long for Excel goes on in another."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    book = Workbook(
        path, {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    )
    book.set_properties({"subject": subject})
    bold = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
    for name, sheet in sheets.items():
        for i, row in enumerate(sheet.rows):
            part, line = divmod(i, _EXCEL_ROWS)
            if line == 0:
                page = _page(
                    book, f"{name} {part + 1}" if part else name, sheet.headings, row, bold
                )
            for column, cell in enumerate(map(spelt_out, row)):
                if cell is not None:
                    (page.write_string if isinstance(cell, str) else page.write)(
                        line + 1, column, cell
                    )
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def _page(book: Any, name: str, headings: list[str], first_row: list[Any], bold: Any) -> Any:
    page = book.add_worksheet(name)
    page.freeze_panes(1, 0)
    for column, (heading, cell) in enumerate(zip(headings, first_row, strict=True)):
        widest = max(13, *map(len, heading.split()), len(cell) + 4 if isinstance(cell, str) else 0)
        page.set_column(column, column, 110 if heading == "Text" else min(widest + 1, 40))
        page.write_string(0, column, heading, bold)
    return page
