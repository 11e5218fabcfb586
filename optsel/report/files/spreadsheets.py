"""CSV files, in which no text of a user's becomes a formula."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from optsel.report.files.sheets import Sheet

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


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
