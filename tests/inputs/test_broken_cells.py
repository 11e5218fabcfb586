"""A workbook's errors and uncalculated formulas are never read as empty cells."""

import io
import struct
import zipfile

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text
from support import figures

import optsel
from optsel.inputs import cells, units
from optsel.inputs.headers import Field
from optsel.inputs.tables import Source, read_table

HEAD = ["hours", "speed [rpm]", "radial [N]", "axial [N]"]
ROWS = [HEAD, [700, 1100, 2800], [300, 1100, 2800, 400]]  # each test fills D2


def rewritten(data, part, old, new):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w") as target:
        assert old in source.read(part)
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.replace(old, new) if name == part else content)
    return stream.getvalue()


def xlsx(cell=None, rows=ROWS):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        book.add_worksheet("cover").write(0, 0, "Duty")
        sheet = book.add_worksheet("duty")
        for i, row in enumerate(rows):
            sheet.write_row(i, 0, row)
        sheet.write_formula("D2", "=C2*0.9")
    written = b'<c r="D2"><f>C2*0.9</f><v>0</v></c>'
    return rewritten(stream.getvalue(), "xl/worksheets/sheet2.xml", written, cell or written)


def xls(error):
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("one")
    for i, row in enumerate(ROWS):
        for j, value in enumerate(row):
            sheet.write(i, j, value)
    if error:
        sheet.row(1).set_cell_error(3, error)
    else:
        sheet.write(1, 3, xlwt.Formula("C2*0.9"))
    book.save(stream)
    return stream.getvalue()


def ods(attributes, shown=b""):
    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="one")
    for values in (ROWS[0], [*ROWS[1], "X"], ROWS[2]):
        sheet.addElement(row := table.TableRow())
        for value in values:
            row.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=str(value)))
    document.spreadsheet.addElement(sheet)
    document.write(stream := io.BytesIO())
    new = b'table:formula="of:=[.C2]*0.9" ' + attributes + b">" + shown
    old = b'office:value-type="string"><text:p>X</text:p>'
    return rewritten(stream.getvalue(), "content.xml", old, new)


def xlsb():
    def record(kind, body=b""):
        head = [kind] if kind < 128 else [kind & 127 | 128, kind >> 7]
        return bytes([*head, len(body)]) + body

    def wide(word):
        return struct.pack("<I", len(word)) + word.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, 2, 0, 3)) + record(145)
    for i, row in enumerate(ROWS):
        sheet += record(0, struct.pack("<I", i) + bytes(13))
        for j, value in enumerate(row):
            kind, body = (6, wide(value)) if i == 0 else (5, struct.pack("<d", value))
            sheet += record(kind, struct.pack("<II", j, 0) + body)
        sheet += record(3, struct.pack("<IIB", 3, 0, 23)) * (i == 1)
    index = record(156, bytes(8) + wide("rId1") + wide("one"))
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = '<Relationships><Relationship Id="rId1" Type="%s/%s" Target="%s"/></Relationships>'
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("_rels/.rels", link % (kind, "officeDocument", "xl/workbook.bin"))
        archive.writestr("xl/workbook.bin", index + record(144) + record(157) + record(132))
        archive.writestr(
            "xl/_rels/workbook.bin.rels", link % (kind, "worksheet", "worksheets/sheet1.bin")
        )
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146))
    return stream.getvalue()


def first_step(folder, data):
    (folder / "duty").write_bytes(data)
    return figures("SKF 6309", duty=str(folder / "duty"))


ERROR, UNSTORED = '"#REF!": is a spreadsheet error', "no stored value.*save it from there"
BROKEN = {
    "xlsx error": (lambda: xlsx(b'<c r="D2" t="e"><v>#REF!</v></c>'), ERROR),
    "xlsx, no address": (lambda: xlsx(b'<c t="e"><f>X1</f><v>#REF!</v></c>'), ERROR),
    "xlsx, empty value": (lambda: xlsx(b'<c r="D2"><f>C2*0.9</f><v /></c>'), UNSTORED),
    "xlsx, no value": (lambda: xlsx(b'<c r="D2" t="str"><f>C2*0.9</f></c>'), UNSTORED),
    "xlsx, a library's 0": (xlsx, UNSTORED),
    "xls error": (lambda: xls("#REF!"), ERROR),
    "xls formula": (lambda: xls(None), UNSTORED),
    "xlsb error": (xlsb, ERROR),
    "ods error as 0": (
        lambda: ods(b'office:value-type="float" office:value="0"', b"<text:p>#REF!</text:p>"),
        ERROR,
    ),
    "ods error as text": (
        lambda: ods(
            b'office:value-type="string" office:string-value="" calcext:value-type="error"',
            b"<text:p>#REF!</text:p>",
        ),
        ERROR,
    ),
    "ods formula": (lambda: ods(b""), UNSTORED),
}


@pytest.mark.parametrize("case", BROKEN)
def test_a_broken_cell_is_refused_by_its_address(tmp_path, case):
    make, words = BROKEN[case]
    with pytest.raises(optsel.InputError, match=rf"axial \[N\] \(cell D2\).*{words}"):
        first_step(tmp_path, make())


@pytest.mark.parametrize(
    ("make", "axial_n"),
    [
        (lambda: xlsx(b'<c r="D2"><f>C2*0.9</f><v>2520</v></c>'), 2520),
        (lambda: xlsx(b'<c r="D2" t="str"><f>""</f><v></v></c>'), 0),
        (lambda: ods(b'office:value-type="float" office:value="2520"'), 2520),
        (lambda: ods(b"", b"<text:p/>"), 0),
    ],
)
def test_a_formula_with_a_stored_value_is_read(tmp_path, make, axial_n):
    assert first_step(tmp_path, make())["axial_n"] == axial_n


@pytest.mark.parametrize("line", [1, 2, 3])
@pytest.mark.parametrize("row", ["#REF!,#REF!,#REF!", "#BEZUG!,,", "#N/A,#N/A,#N/A"])
def test_a_row_of_errors_is_refused_wherever_it_stands(tmp_path, row, line):
    lines = ["hours,speed,radial", "1,900,2000", "2,900,3000"]
    lines.insert(line, row)
    with pytest.raises(optsel.InputError, match=f"line {line + 1}.*spreadsheet error"):
        first_step(tmp_path, "\n".join(lines).encode())


def test_errors_are_told_from_other_text():
    assert all(map(cells.is_broken, ["#DIV/0!", "#ЗНАЧ!", "#¿NOMBRE?", "Err:502", "####", "=A1*2"]))
    assert not any(map(cells.is_broken, ["#", "#3", "# a remark", "6205", 1.0, ""]))


FIELDS = (Field("bore", units.LENGTH, "=d bore"), Field("rating", units.FORCE, "=C"))


def test_commas_in_headings_do_not_split_a_semicolon_file():
    data = "Имя;x, мм;y, мм;z, кН\n6209;45;85;33\n6309;45;100;52\n".encode()
    found = read_table(Source("t", data), FIELDS)
    assert [(p.heading, p.unit) for p in found.others][-1] == ("z, кН", "кН")
    assert len(found) == 2


def test_a_reader_may_choose_among_columns():
    found = read_table(Source("t", b"bore,d,Load [kN]\n1,2,3\n"), FIELDS)
    (rival,), (other,) = found.rivals["bore"], found.others
    assert (found.cells_at(rival), found.cells("bore")) == (("1",), ("2",))
    found.take("rating", other)
    found.release("bore")
    assert list(found.numbers("rating")) == [3000]
    assert [place.heading for place in found.others] == ["d"]


@pytest.mark.parametrize(
    ("written", "dimension", "value"),
    [
        ("2 кН", units.FORCE, 2000),
        ("2 千牛", units.FORCE, 2000),
        ("45 мм", units.LENGTH, 45),
        ("90 Н·м", units.TORQUE, 90),
        ("30 мин", units.TIME, 0.5),
        *((f"900 {u}", units.SPEED, 900) for u in ("об/мин", "мин⁻¹", "giri/min", "转/分")),
    ],
)
def test_units_in_other_languages(written, dimension, value):
    assert units.quantity(written, dimension) == value
