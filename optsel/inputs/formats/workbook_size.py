"""Measuring a zipped workbook before it is opened: a small file can unpack to a huge grid."""

import io
import re
import zipfile
from typing import IO
from xml.parsers import expat

from optsel.inputs import limits

_CELL = re.compile(rb'\br=["\']([A-Z]{1,3})(\d{1,9})["\'][^<>]*(?<!/)>')
_FIX = "Copy the table alone to a new workbook."


def check(data: bytes, name: str) -> None:
    """Refuse an XLSX or ODS file that unpacks past the limits."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.enforce(size, limits.UNPACKED_BYTES, "bytes unpacked", _FIX, name)
        cells = 0
        for member in archive.namelist():
            with archive.open(member) as stream:
                if member == "content.xml":
                    _OdsExtent(name).measure(stream)
                elif "worksheets/" in member and member.endswith(".xml"):
                    cells += _xlsx_extent(stream)
                    limits.enforce(cells, limits.CELLS, "cells", _FIX, name)
                while stream.read(2**20):  # fails if the member outgrows its declared size
                    pass


def _xlsx_extent(stream: IO[bytes]) -> int:
    """Return the area from A1 to the furthest cell that holds something."""
    rows = 0
    columns = 0
    tail = b""
    while block := stream.read(2**20):
        found = _CELL.findall(tail + block)
        rows = max(rows, max((int(row) for _, row in found), default=0))
        for letters in {letters for letters, _ in found}:
            columns = max(columns, sum((c - 64) * 26**i for i, c in enumerate(letters[::-1])))
        tail = block[-200:]
    return rows * columns


class _OdsExtent:
    """Follows ODS's repeat counts, by which one element stands for many cells."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.rows = self.column = self.widest = self.filled_rows = self.earlier = 0

    def measure(self, stream: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        try:
            parser.ParseFile(stream)
        except expat.ExpatError as error:
            raise zipfile.BadZipFile(error) from None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.earlier += self.filled_rows * self.widest
            self.rows = self.widest = self.filled_rows = 0
        elif tag == "table:table-row":
            self.rows = self.rows + _repeats(attributes, "rows")
            self.column = 0
        elif tag.endswith("table-cell"):
            self.column += _repeats(attributes, "columns")
            if "office:value-type" in attributes:
                self.widest = max(self.widest, self.column)
                self.filled_rows = self.rows
                cells = self.earlier + self.filled_rows * self.widest
                limits.enforce(cells, limits.CELLS, "cells", _FIX, self.name)


def _repeats(attributes: dict[str, str], along: str) -> int:
    text = attributes.get(f"table:number-{along}-repeated", "1")
    return int(text[:18]) if text.isdecimal() else 1
