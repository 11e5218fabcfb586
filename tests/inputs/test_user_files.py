"""Real tables from other people's projects. They are not ours to ship, so these tests may skip."""

import pytest
from support import ROOT, command

FOLDER = ROOT.parent / "shared" / "user-files"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the users' files are not here")


@pytest.mark.parametrize(
    ("file", "rows", "name", "expected"),
    [
        ("deep_groove_ball.csv", 796, "6208", [40, 80, 18, 32.5, 19]),
        ("deep_groove_ball.csv", 796, "6310", [50, 110, 27, 65, 38]),
        ("Einreihige_Zylinderrollenlager.csv", 556, "NU 208 ECP", [40, 80, 18, 62, 53]),
        ("Einreihige_Zylinderrollenlager.csv", 556, "NJ 310 ECP", [50, 110, 27, 127, 112]),
        ("Book2.xlsx", 66, "6208", [40, 80, 18, 32.5, 19]),
        ("Book2.xlsx", 66, "6310", [50, 110, 27, 65, 38]),
        ("Bearings.xlsx", 2189, "22216 E", [80, 140, 33, 243, 270]),
        ("Bearings.xlsx", 2189, "32916", [80, 110, 20, 89.7, 125]),
    ],
)
def test_spot_checks_with_no_mapping(file, rows, name, expected):
    records = command("catalogue", "list", FOLDER / file, "--json").json()
    record = next(record for record in records if record["designation"] == name)
    assert len(records) == rows
    assert [record[key] for key in ("d_mm", "D_mm", "B_mm", "C_kN", "C0_kN")] == expected


def test_the_file_without_c0_says_so():
    ran = command("catalogue", "list", FOLDER / "SKF_CRB_Full.xlsx")
    assert ran.code == 2
    assert "no column for C0_kN" in ran.err


def test_rows_that_cannot_be_rated_are_all_listed():
    report = command("catalogue", "check", FOLDER / "Bearings.xlsx", "--json").json()
    unratable = [finding for finding in report["findings"] if finding["kind"] == "unratable"]
    assert len(unratable) == report["rows"] - report["candidates"] > 500
    assert any(finding["designation"] == "32916" for finding in unratable)


def test_a_private_type_code_is_named_in_a_warning():
    report = command("catalogue", "check", FOLDER / "deep_groove_ball.csv", "--json").json()
    assert ['not understood ("s_row")' in text for text in report["warnings"]] == [True]
