"""One catalogue, saved in every way that people save tables, reads the same."""

import csv
import io
import zipfile

import pytest
import xlsxwriter
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from odf import opendocument, table, text
from pytest import approx

import optsel
from optsel.catalogue.assembly import assemble
from optsel.catalogue.reading import CatalogueFile
from optsel.inputs import limits
from optsel.inputs.tables import Source

HEAD = ["designation", "d_mm", "D_mm", "B_mm", "C_kN", "C0_kN", "n_lim_rpm", "mass_kg"]
ROWS = [
    ["6206", 30, 62, 16, 20.3, 11.2, 15_000, 0.2],
    ["6306", 30, 72, 19, 29.6, 16, 13_000, 0.35],
    ["6312", 60, 130, 31, 85.2, 52, 7000, 1.725],
    ["6412", 60, 150, 35, 108, 69.5, 6300, 2.85],
]


def read(data, **options):
    catalogue = assemble((CatalogueFile(Source("t", data, **options)),))
    records = sorted(
        map(catalogue.record, range(len(catalogue))), key=lambda r: r["designation"] or ""
    )
    return [[record[key] for key in HEAD] for record in records], catalogue


def as_text(rows, separator=",", decimal=".", thousands="", encoding="utf-8", ending="\n"):
    def cell(value):
        marks = {ord(","): thousands, ord("."): decimal}
        return value if isinstance(value, str) else f"{value:,.10g}".translate(marks)

    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator=ending).writerows(
        [map(cell, r) for r in rows]
    )
    return stream.getvalue().encode(encoding)


def as_xlsx(*sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for i, row in enumerate(rows):
                sheet.write_row(i, 0, row)
    return stream.getvalue()


def as_xls(rows):
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("one")
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            sheet.write(i, j, value)
    book.save(stream)
    return stream.getvalue()


def as_ods(rows, repeat=1):
    document, sheet, stream = (
        opendocument.OpenDocumentSpreadsheet(),
        table.Table(name="one"),
        io.BytesIO(),
    )
    for row in rows:
        sheet.addElement(line := table.TableRow(numberrowsrepeated=repeat))
        for value in row:
            kind = (
                {"valuetype": "string"}
                if isinstance(value, str)
                else {"valuetype": "float", "value": value}
            )
            line.addElement(cell := table.TableCell(**kind))
            cell.addElement(text.P(text=str(value)))
    document.spreadsheet.addElement(sheet)
    document.save(stream)
    return stream.getvalue()


def scaled(*factors):
    return [
        [row[0], *(value * f for value, f in zip(row[1:], factors, strict=True))] for row in ROWS
    ]


GERMAN = [
    "Kurzzeichen",
    "Bohrung",
    "Außendurchmesser",
    "Breite",
    "Dynamische Tragzahl [kN]",
    "Statische Tragzahl [kN]",
    "Grenzdrehzahl (min-1)",
    "Gewicht in kg",
]
PRINTED = [
    ["Deep groove ball bearings, d 30 to 60 mm"],
    [],
    ["Designation", "Principal dimensions", "", "", "Basic load ratings", "", "Limiting", "Mass"],
    ["", "", "", "", "dynamic", "static", "speed", ""],
    ["", "d", "D", "B", "C", "C0", "", ""],
    ["-", "mm", "", "", "kN", "", "r/min", "kg"],
    ["* 6206", *ROWS[0][1:]],
    ["► 6306", "", *ROWS[1][2:]],
    [],
    ["6312*", *ROWS[2][1:]],
    ["6412", "", *ROWS[3][2:]],
    ["* SKF Explorer bearing"],
]
NUMERIC = [[int(row[0]), *row[1:]] for row in ROWS]
LBF, IN = 1000 / 4.4482216152605, 1 / 25.4
FORMS = {
    "clean": as_text([HEAD, *ROWS]),
    "bom, crlf": as_text([HEAD, *ROWS], encoding="utf-8-sig", ending="\r\n"),
    "old mac": as_text([HEAD, *ROWS], ending="\r"),
    "utf-16 tabs": as_text([HEAD, *ROWS], "\t", encoding="utf-16"),
    "utf-16 without a mark": as_text([HEAD, *ROWS], encoding="utf-16-le"),
    "german excel": as_text([GERMAN, *ROWS], ";", ",", ".", "cp1252"),
    "cyrillic title": as_text(
        [["Подшипники шариковые радиальные"], HEAD, *ROWS], ";", ",", " ", "cp1251"
    ),
    "quoted decimal commas": as_text([HEAD, *ROWS], ",", ","),
    "quoted thousands": as_text([HEAD, *ROWS], thousands=","),
    "sep line": b"sep=;\n" + as_text([HEAD, *ROWS], ";"),
    "spacers and trailing separators": as_text(
        [["", *r[:4], "", *r[4:], "", ""] for r in [HEAD, *ROWS]]
    ),
    "dashes": as_text(
        [[*HEAD, "Pu_kN"], *([*r, dash] for r, dash in zip(ROWS, "-–— ", strict=True))]
    ),
    "total row": as_text([HEAD, *ROWS, ["Total", 180, 414, 101, 243.1, 148.7, 41_300, 5.125]]),
    "one letter case": as_text(
        [
            [row[i].upper() if row is HEAD else row[i] for i in (0, 2, 1, 3, 4, 5, 6, 7)]
            for row in [HEAD, *ROWS]
        ]
    ),
    "designations formatted as numbers": as_text([HEAD, *NUMERIC], thousands=",").replace(
        b'"6,312"', b"6312.0"
    ),
    "full-width digits": as_text([HEAD, *ROWS]).replace(b"16", "１６".encode()),
    "heading repeated": as_text([HEAD, *ROWS[:2], HEAD, *ROWS[2:]]),
    "columns reversed": as_text([row[::-1] for row in [HEAD, *ROWS]]),
    "as printed": as_text(PRINTED, ";", ",", " "),
    "as printed, workbook": as_xlsx(PRINTED),
    "upper case words": as_text(
        [
            [
                "BEARING NO.",
                "BORE",
                "OD",
                "WIDTH",
                "CR (KN)",
                "C0R (KN)",
                "LIMITING SPEED",
                "WEIGHT",
            ],
            *ROWS,
        ]
    ),
    "name and symbol": as_text(
        [
            ["Type", "Bore d (mm)", "Outside diameter (D)", "Width B", "C dyn", "C₀", "n max", "m"],
            *ROWS,
        ]
    ),
    "newtons and grams, unstated": as_text(
        [
            ["Bezeichnung", "d", "D", "B", "C", "C0", "nG", "Masse"],
            *scaled(1, 1, 1, 1e3, 1e3, 1, 1e3),
        ]
    ),
    "inch units": as_text(
        [
            [
                "Part number",
                "d [in]",
                "D [in]",
                "B [in]",
                "C [lbf]",
                "C0 [lbf]",
                "n_lim",
                "Weight [lb]",
            ],
            *scaled(IN, IN, IN, LBF, LBF, 1, 1 / 0.45359237),
        ]
    ),
    "units in cells": as_text(
        [
            ["Model", "d", "D", "B", "C", "C0", "n_lim", "mass"],
            *([*r[:4], f"{r[4]} kN", f"{r[5] * 1000} N", *r[6:]] for r in ROWS),
        ]
    ),
    "xlsx, later sheet": as_xlsx([["Notes"], ["Issued", 2024]], [["Title"], [], HEAD, *NUMERIC]),
    "xls": as_xls([HEAD, *NUMERIC]),
    "ods": as_ods([HEAD, *NUMERIC]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_rows(form):
    found, catalogue = read(FORMS[form])
    assert found == [approx(row) for row in ROWS]
    assert catalogue.usable.all()


def test_an_inferred_unit_is_reported():
    assert (
        "t: C has no unit, and is read as N." in read(FORMS["newtons and grams, unstated"])[1].notes
    )


WHOLE = [[*HEAD[:4], "C_N", "C0_N"], ["6206", 30, 62, 16, 20_300, 11_200]]
BARE = ["designation", "d", "D", "B", "C", "C0", "n_lim", "mass"]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (
            as_text(WHOLE, ";", ",", "."),
            r'line 2, C_N = "20.300": is ambiguous: 20.3 or 20300\?.*decimal',
        ),
        (as_text(WHOLE, "\t", ".", ","), "ambiguous"),
        (as_text([HEAD, *ROWS]).replace(b"20.3", b"20,3"), "line 2: has more cells"),
        (
            as_text([HEAD, *ROWS]).replace(b"20.3", b"2O.3").replace(b"52", b"NaN"),
            r"(?s)2 problems.*line 2, C_kN.*line 4, C0_kN",
        ),
        (as_text([HEAD, *ROWS]).replace(b"C_kN", b"C [kg]"), "no unit of force"),
        (as_text([BARE, *scaled(1, 1, 1, LBF, LBF, 1, 1)]), "fits neither kN nor N"),
        (as_text([BARE, *scaled(IN, IN, IN, 1, 1, 1, 1)]), "look like inches"),
        (
            as_text([[*HEAD, "family"], [*ROWS[0], "dep_groove_ball"]]),
            'Did you mean "deep_groove_ball"',
        ),
        (as_xlsx([HEAD, *ROWS], [HEAD, *ROWS]), "Sheet1, Sheet2. Name one"),
        (as_xlsx([HEAD, *ROWS])[:900], "damaged"),
        (as_text([HEAD]), "no rows"),
        (b"", "is empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "not a text file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_ambiguous_or_broken_table_says_why(data, words):
    with pytest.raises(optsel.InputError, match=words):
        read(data)


def test_a_stated_mark_or_sheet_settles_it():
    assert read(as_text(WHOLE, ";", ",", "."), decimal=",")[0][0][4] == 20.3
    assert len(read(as_xlsx([HEAD, *ROWS], [HEAD, ROWS[0]]), sheet="Sheet2")[0]) == 1


def test_an_unknown_layout_prints_a_mapping_that_works():
    data = as_text(
        [
            ["Réf", "d", "Dbuiten", "B", "Cdraag", "C0", "n_lim", "mass"],
            *scaled(1, 1, 1, LBF, 1, 1, 1),
        ]
    )
    with pytest.raises(
        optsel.InputError, match=r'(?s)not recognised: Dbuiten, Cdraag.*columns:.*D_mm: "\?"'
    ):
        read(data)
    mapping = (("designation", "Réf"), ("Dbuiten", "D_mm"), ("C_lbf", 5))
    assert read(data, columns=mapping)[0] == [approx(row) for row in ROWS]


@given(
    st.lists(st.tuples(st.integers(1, 99_999), st.integers(0, 3)), min_size=1, max_size=3),
    st.sampled_from([",", ";", "\t"]),
    st.sampled_from([(".", ""), (".", ","), (".", " "), (",", ""), (",", " "), (",", ".")]),
)
def test_any_column_gives_its_values(numbers, separator, marks):
    """A width with a fraction shows the table's decimal mark, so nothing is left to convention."""
    values = [digits / 10**places for digits, places in numbers]
    rows = [[f"620{i}", 30, 62, 16.25, 20, 11, 9000, value] for i, value in enumerate(values)]
    assert [row[7] for row in read(as_text([HEAD, *rows], separator, *marks))[0]] == approx(values)


@settings(max_examples=300)
@given(
    st.sampled_from(["clean", "german excel", "as printed", "xlsx, later sheet", "ods"]), st.data()
)
def test_a_damaged_file_never_crashes(form, data):
    damaged = bytearray(FORMS[form])
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(damaged) - 1))
        damaged[at : at + data.draw(st.integers(0, 3))] = data.draw(
            st.sampled_from([b"", b",", b'"', b"\n", b"-", b"0", b"\xff", b";"])
        )
    try:
        assert 0 < len(read(bytes(damaged))[0]) < 12
    except optsel.InputError as error:
        assert str(error).startswith("t")


class TestLimits:
    def test_a_cell_far_out_in_a_small_workbook(self):
        stream = io.BytesIO()
        with xlsxwriter.Workbook(stream) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, HEAD)
            sheet.write(1_000_000, 16_000, 1)
        with pytest.raises(optsel.InputError, match="limit of 20,000,000 cells"):
            read(stream.getvalue())

    def test_repeated_rows_in_an_ods_file(self):
        with pytest.raises(optsel.InputError, match="cells"):
            read(as_ods([HEAD], repeat=10**9))

    def test_a_workbook_that_unpacks_too_far(self, monkeypatch):
        stream = io.BytesIO(FORMS["xlsx, later sheet"])
        with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/padding.xml", bytes(2**21))
        monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
        with pytest.raises(optsel.InputError, match="bytes unpacked"):
            read(stream.getvalue())

    def test_too_many_rows(self):
        with pytest.raises(optsel.InputError, match="2,000,000 rows"):
            read(b"1,2\n" * (limits.ROWS + 1))

    def test_a_file_that_is_too_large(self, tmp_path):
        with open(tmp_path / "huge.csv", "wb") as stream:
            stream.truncate(limits.TABLE_BYTES + 1)
        study = optsel.Study(
            catalogue=tmp_path / "huge.csv", positions={"p": {"radial": 1, "speed": 1}}
        )
        with pytest.raises(optsel.InputError, match="bytes"):
            optsel.solve(study)


@pytest.mark.parametrize("blank", ["", " ", "-"])
def test_a_row_without_a_designation_is_reported_and_never_chosen(tmp_path, blank):
    """The 6206 is the lighter of the two, so it wins as long as it has its name."""

    def solved(name):
        path = tmp_path / "own.csv"
        path.write_text(
            "designation,family,d_mm,D_mm,B_mm,C_kN,C0_kN,mass_kg\n"
            "6306,deep_groove_ball,30,72,19,29.6,16,0.35\n"
            f"{name},deep_groove_ball,30,62,16,20.3,11.2,0.2\n"
        )
        positions = {"p": {"radial": 1000, "speed": 1000}}
        return optsel.solve(optsel.Study(catalogue=path, minimise="mass", positions=positions))

    assert solved("6206").positions["p"]["designation"] == "6206"
    result = solved(blank)
    assert result.positions["p"]["designation"] == "6306"
    (warning,) = (text for text in result.warnings if "cannot be rated" in text)
    assert "line 3" in warning and "no designation" in warning
