"""What people see first in the terminal and in a workbook, and how figures are labelled."""

import json
import re
import zipfile

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook
from support import MODELS, ROOT, bearing, command, model, write_table

import optsel

METRIC = re.compile(r"\d (mm|µm|kg|k?N|N·m+|N m|MPa|GPa|°C|K)(?![\w²/])")


def flat(text):
    return " ".join(text.split())


@pytest.fixture
def study(tmp_path):
    """Two planets and a matched set, at known masses and prices."""
    rows = [
        bearing("6206", 30, 62, 16, 20, 11, mass_kg=0.2, cost=4.5, manufacturer="Acme"),
        bearing("7208 B", 40, 80, 18, 36, 26, mass_kg=0.4, cost=11, manufacturer="Acme"),
    ]
    loads = {"radial": 500, "speed": 900}
    return optsel.Study(
        name="Winch",
        title_block={"project": "Crane 7", "revision": "B"},
        catalogue=write_table(tmp_path / "own.csv", rows),
        positions={
            "a": {"bearing": "6206", "count": 2, **loads},
            "b": {"bearing": "7208 B", "matched_set": True, **loads},
        },
    )


def overview(answer, path):
    optsel.save(answer, path)
    rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Overview").to_python()
    return [[cell for cell in row if cell != ""] for row in rows]


def test_the_answer_comes_first_and_defaults_fold():
    short = command("solve", MODELS / "bevel_drive.yaml").out
    first_screen = "\n".join(short.splitlines()[:24])
    assert all(text in first_screen for text in ("pinion_A", "wheel_B", "Totals", "Binds"))
    assert "(default)" not in short and "Defaults: life model modified" in short
    assert "is assumed" in short  # an estimate is no default
    full = flat(command("solve", MODELS / "bevel_drive.yaml", "--verbose").out)
    assumptions = optsel.solve(model("bevel_drive")).assumptions
    assert [text for text in assumptions if text not in full] == []
    assert f"all {len(assumptions)} assumptions" in flat(short)


def test_a_failed_check_says_why_before_anything_else():
    ran = command("check", MODELS / "shortest.yaml", "--set", "positions.main.bearing=SKF 6015")
    assert ran.out.index("Fails") < ran.out.index("Position")


@pytest.mark.parametrize("name", ["electric_car_reducer", "worm_drive", "motor"])
def test_no_metric_amount_is_left_in_inch_sentences(name):
    ran = command("solve", MODELS / f"{name}.yaml", "--units", "inch", "--verbose")
    assert METRIC.findall(flat(ran.out + ran.err)) == []


def test_cost_and_efficiency_are_called_what_they_are(tmp_path, study):
    def totals(*settings):
        options = [word for text in settings for word in ("--set", text)]
        return flat(command("solve", MODELS / "bevel_drive.yaml", *options).out)

    assert re.search(r"relative cost [\d.]+,.* efficiency 9", totals())
    assert "efficiency (bearings only) 9" in totals("meshes.0.efficiency=null")
    assert ["Cost: 31"] in overview(optsel.check(study), tmp_path / "r.xlsx")


def test_a_front_shows_each_set_whole():
    out = command("pareto", MODELS / "trade_off.yaml", "--max-points", 4).out
    front = optsel.pareto(model("trade_off"), ["mass", "power_loss"], max_points=4)
    for number, result in enumerate(front, 1):
        names = (re.escape(own["designation"]) for own in result.positions.values())
        assert re.search(rf"(?m)^{number} .*" + ".*".join(names), out)


def test_the_overview_has_the_parts_to_order_and_their_total(tmp_path, study):
    rows = overview(optsel.check(study), tmp_path / "r.xlsx")
    assert rows[0] == ["Winch"] and ["Project: Crane 7"] in rows
    start = rows.index(["Parts to order"])
    first, second, total = rows[start + 2 : start + 5]
    assert (first[1], first[-3:]) == ("6206", [2, 0.4, 9])
    assert (second[1], second[-3:]) == ("7208 B/DB", [1, 0.8, 22])
    assert total == ["Total", 3, approx(1.2), 31]


def test_a_familys_overview_is_that_of_the_whole_fleet(tmp_path, study):
    family = optsel.joint({n: study.with_values({"quantity": q}) for n, q in (("x", 10), ("y", 1))})
    rows = overview(family, tmp_path / "r.xlsx")
    assert ["Totals of the whole fleet"] in rows
    assert ["Total", 33, approx(13.2), 341] in rows


def test_the_workbook_opens_on_the_overview_and_prints_one_page_wide(tmp_path, study):
    result = optsel.check(study)
    optsel.save(result, tmp_path / "r.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "r.xlsx")
    with zipfile.ZipFile(tmp_path / "r.xlsx") as archive:
        assert f'activeTab="{book.sheet_names.index("Overview")}"' in str(
            archive.read("xl/workbook.xml")
        )
        sheets = [archive.read(n) for n in archive.namelist() if "worksheets/sheet" in n]
    assert [b'fitToPage="1"' in own and b'fitToHeight="0"' in own for own in sheets] == [True] * 8
    headings, first, _ = book.get_sheet_by_name("Ratings").to_python()
    life_h = first[headings.index("Life [h]")]
    assert life_h == approx(result.positions["a"]["life_h"], rel=1e-14)  # no digit is lost


@pytest.mark.parametrize("units", ["metric", "inch"])
@pytest.mark.parametrize("extension", ["xlsx", "csv", "json", "html"])
def test_a_released_result_makes_every_output(tmp_path, extension, units):
    saved = json.loads((ROOT / "tests/saved/format_1/result.json").read_text(encoding="utf-8"))
    path = tmp_path / f"r.{extension}"
    optsel.save(optsel.Result.from_dict(saved), path, units=units)
    if extension == "xlsx":
        assert "6208" in str(
            CalamineWorkbook.from_path(path).get_sheet_by_name("Overview").to_python()
        )
    else:
        assert b"6208" in path.read_bytes()
