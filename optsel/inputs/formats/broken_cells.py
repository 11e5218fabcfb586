"""Finding a workbook's error cells and uncalculated formulas, which calamine reads as empty."""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from typing import TypeAlias
from xml.etree import ElementTree
from xml.parsers import expat

from optsel.inputs import cells, limits

Broken: TypeAlias = dict[tuple[int, int], str]  # the text to show, by row and column from 0

_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_SUSPECT = re.compile(rb"""\bt\s*=\s*["']e["']|<(?:\w+:)?f[\s/>]""")
_XLS_SHEET = 0x85
_XLS_END = 0x0A
_XLS_FORMULA = 0x06
_XLS_ERROR = 0x205
_XLS_CALCULATED = 0x1C1
_XLSB_ROW = 0
_XLSB_ERRORS = (3, 11)
_XLSB_SHEET = 156


def in_zipped(data: bytes) -> list[Broken]:
    """Return the broken cells of each sheet of an XLSX, XLSM, XLSB or ODS file, in order."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if "content.xml" in names:
            return _OdsScan().run(archive.read(names["content.xml"]))
        book = next(name for name in names if re.search(r"(^|/)workbook\.(xml|bin)$", name))
        folder, _, file = book.rpartition("/")
        links = archive.read(names[f"{folder}/_rels/{file}.rels".lstrip("/")])
        parts = {
            link.get("Id"): names.get(_resolved(folder, link.get("Target", "")))
            for link in ElementTree.fromstring(links)
        }
        index = archive.read(names[book])
        ids = _xlsb_sheets(index) if file.endswith(".bin") else _xlsx_sheets(index)
        sheets = (archive.read(part) if (part := parts.get(one)) else b"" for one in ids)
        if file.endswith(".bin"):
            return list(map(_in_xlsb, sheets))
        stale = bool(re.search(rb"""fullCalcOnLoad=["'](1|true)""", index))
        return [_XlsxScan().run(xml, stale) if _SUSPECT.search(xml) else {} for xml in sheets]


def _resolved(folder: str, target: str) -> str:
    whole = target.startswith(("/", f"{folder}/"))
    return (target if whole else f"{folder}/{target}").lstrip("/").lower()


def _xlsx_sheets(index: bytes) -> list[str]:
    sheets = ElementTree.fromstring(index).iterfind("{*}sheets/{*}sheet")
    return [next((v for k, v in one.items() if k.endswith("}id")), "") for one in sheets]


class _XlsxScan:
    """Walks a sheet's cells, whose addresses are optional."""

    def __init__(self) -> None:
        self.found: Broken = {}
        self.zeros: list[tuple[int, int]] = []
        self.row = self.column = -1
        self.kind = ""
        self.formula = False
        self.in_value = False
        self.calculated = False
        self.value: str | None = None

    def run(self, xml: bytes, stale: bool) -> Broken:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)
        if stale and not self.calculated:  # libraries store 0, and ask for a calculation on loading
            self.found |= dict.fromkeys(self.zeros, cells.UNCALCULATED)
        return self.found

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self.column += 1
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self.row = int(address[len(letters) :]) - 1
                self.column = -1
                self.column += sum((ord(c) & 31) * 26**i for i, c in enumerate(letters[::-1]))
            self.kind = attributes.get("t", "")
            self.formula = False
            self.value = None
        elif tag in ("v", "is"):
            self.in_value = True
            self.value = ""
        elif tag == "f":
            self.formula = True
        elif tag == "row":
            self.row = int(attributes.get("r", self.row + 2)) - 1
            self.column = -1

    def _text(self, text: str) -> None:
        if self.in_value:
            self.value = (self.value or "") + text

    def _end(self, tag: str) -> None:
        self.in_value = False
        if tag.rpartition(":")[2] != "c":
            return
        at = self.row, self.column
        if self.kind == "e":
            self.found[at] = _error_text(self.value or "")
        elif self.formula and (self.value is None or (not self.value and self.kind != "str")):
            self.found[at] = cells.UNCALCULATED
        elif self.formula and self.value == "0":
            self.zeros.append(at)
        elif self.formula:
            self.calculated = True


def _error_text(shown: str) -> str:
    return shown if cells.is_broken(shown) else "#N/A"


class _OdsScan:
    """Walks the sheets' cells, one element of which may stand for many."""

    def __init__(self) -> None:
        self.sheets: list[Broken] = []
        self.row = self.column = self.count = 0
        self.rows = 1
        self.cell: dict[str, str] = {}
        self.text = ""
        self.paragraph = False

    def run(self, xml: bytes) -> list[Broken]:
        if b"formula" not in xml and b"error" not in xml:
            return []
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)
        return self.sheets

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.sheets.append({})
            self.row = 0
        elif tag == "table:table-row":
            self.column = 0
            self.rows = int(attributes.get("table:number-rows-repeated", 1))
        elif tag.endswith("table-cell"):
            self.cell = attributes
            self.text = ""
            self.paragraph = False
        elif tag == "text:p":
            self.paragraph = True

    def _text(self, text: str) -> None:
        self.text = (self.text + text)[-100:]

    def _end(self, tag: str) -> None:
        if tag == "table:table-row":
            self.row += self.rows
        elif tag.endswith("table-cell"):
            columns = int(self.cell.get("table:number-columns-repeated", 1))
            if shown := self._shown():
                self.count += self.rows * columns
                limits.enforce(self.count, limits.CELLS, "cells", "Mend the workbook's errors.")
                for row in range(self.row, self.row + self.rows):
                    self.sheets[-1] |= {(row, self.column + i): shown for i in range(columns)}
            self.column += columns

    def _shown(self) -> str:
        kind = self.cell.get("office:value-type")
        text = self.text.strip()
        if "error" in (kind, self.cell.get("calcext:value-type")):
            return _error_text(text)
        if "table:formula" not in self.cell:
            return ""
        if cells.is_broken(text) and text.strip("#"):
            return text
        stored = any(key.startswith("office:") and key.endswith("value") for key in self.cell)
        # LibreOffice writes a result of "" as a cell with no type and an empty paragraph.
        empty_text = kind == "string" or (kind is None and self.paragraph)
        return "" if stored or empty_text else cells.UNCALCULATED


def _xlsb_records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield each record's type and body. Type and size are written seven bits to the byte."""
    at = 0
    while at < len(data):
        head = [0, 0]
        for i in range(2):
            for shift in range(0, 28, 7):
                head[i] |= (data[at] & 127) << shift
                at += 1
                if data[at - 1] < 128:
                    break
        yield head[0], data[at : at + head[1]]
        at += head[1]


def _xlsb_sheets(index: bytes) -> list[str]:
    bodies = (body for kind, body in _xlsb_records(index) if kind == _XLSB_SHEET)
    return [
        body[12 : 12 + 2 * int.from_bytes(body[8:12], "little", signed=True)].decode("utf-16-le")
        for body in bodies
    ]


def _in_xlsb(sheet: bytes) -> Broken:
    found = {}
    row = 0
    for kind, body in _xlsb_records(sheet):
        if kind == _XLSB_ROW:
            row = int.from_bytes(body[:4], "little")
        elif kind in _XLSB_ERRORS:
            found[row, int.from_bytes(body[:4], "little")] = _CODES.get(body[8], "#N/A")
    return found


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yield the records of one part, with any charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == 0x809) - (kind == _XLS_END)
        if depth <= 0:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def in_xls(data: bytes) -> list[Broken]:
    """Return the broken cells of each sheet of an XLS file, in order."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as file:
        stream = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    index = list(_xls_records(stream, 0))
    calculated = any(kind == _XLS_CALCULATED for kind, _ in index)
    starts = [int.from_bytes(body[:4], "little") for kind, body in index if kind == _XLS_SHEET]
    return [_in_xls_sheet(stream, start, calculated) for start in starts]


def _in_xls_sheet(stream: bytes, start: int, calculated: bool) -> Broken:
    """The format has no "no value": libraries store empty text or 0 for every formula."""
    found: Broken = {}
    blanks = []
    for kind, body in _xls_records(stream, start):
        if kind not in (_XLS_ERROR, _XLS_FORMULA):
            continue
        at = struct.unpack_from("<HH", body)
        special = body[6] if kind == _XLS_FORMULA and body[12:14] == b"\xff\xff" else None
        if kind == _XLS_ERROR:
            found |= {at: _CODES.get(body[6], "#N/A")} if body[7] else {}
        elif special == 2:
            found[at] = _CODES.get(body[8], "#N/A")
        elif special == 3 or not any(body[6:14]):
            blanks.append(at)
        else:
            calculated = True
    return found if calculated else found | dict.fromkeys(blanks, cells.UNCALCULATED)
