"""Fixed bearings beside the best free set, on a catalogue small enough to work out by hand."""

import csv
import json

import pytest
from support import bearing, command, picks, write_table

import optsel

ROWS = [
    bearing("6005", 25, 47, 12, 30, 20, mass_kg=0.08, price=1),  # the best, but for another seat
    bearing("6008", 40, 68, 15, 15, 11, mass_kg=0.19, price=5),
    bearing("6208", 40, 80, 18, 30, 19, mass_kg=0.37, price=8),
    bearing("6308", 40, 90, 23, 45, 24, mass_kg=0.63, price=12),
]


def life_h(rating_kn):
    return (rating_kn / 3) ** 3 * 1e6 / (60 * 1000)


@pytest.fixture
def keys(tmp_path):
    return {
        "catalogue": write_table(tmp_path / "own.csv", ROWS),
        "require": {"life": 10_000},
        "positions": {"a.1": {"bearing": "6308", "radial": 3000, "speed": 1000, "count": 2}},
    }


def test_the_gain_is_that_of_the_best_bearing_on_the_same_seat(keys):
    result = optsel.solve(optsel.Study(**keys), compare=True)
    own = result.comparison
    assert (result.status, picks(result)) == ("optimal", {"a.1": "6208"})
    assert (own["fixed"]["status"], own["freed"]) == ("pass", ["a.1"])
    assert own["gained"]["mass_kg"] == pytest.approx(2 * (0.63 - 0.37))
    assert own["gained"]["cost"] == pytest.approx(2 * (12 - 8))
    assert own["gained_at"]["a.1"]["life_h"] == pytest.approx(life_h(30) - life_h(45))
    assert optsel.Result.from_dict(result.to_dict()).to_dict() == result.to_dict()


def test_a_stated_bore_rules_over_the_fixed_bearings(keys):
    keys["positions"]["a.1"]["bore"] = {"max": 40}
    assert picks(optsel.solve(optsel.Study(**keys), compare=True)) == {"a.1": "6005"}


def test_a_failing_bearing_is_rated_beside_a_position_that_was_free(keys):
    keys["positions"]["a.1"]["bearing"] = "6008"
    keys["positions"]["b"] = {"bore": 40, "radial": 3000, "speed": 1000}
    own = optsel.solve(optsel.Study(**keys), compare=True).comparison
    assert own["fixed"]["status"] == "fail"
    assert own["gained_at"]["a.1"]["life_h"] == pytest.approx(life_h(30) - life_h(15))
    assert own["gained_at"]["b"]["mass_kg"] == 0


@pytest.mark.parametrize("life", [10_000, 1e7])
def test_every_output_has_the_comparison_in_inch_units(keys, tmp_path, life):
    study = tmp_path / "s.json"
    study.write_text(json.dumps(keys | {"require": {"life": life}}))
    outs = [f"--out={tmp_path}/out.{kind}" for kind in ("json", "csv", "xlsx", "html")]
    ran = command("solve", study, "--compare", "--units", "inch", *outs)
    row, totals = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert float(row["Fixed mass [lb]"]) == pytest.approx(0.63 / 0.45359237)
    assert json.loads((tmp_path / "out.json").read_text())["comparison"]["freed"] == ["a.1"]
    assert "Beside the fixed bearings" in (tmp_path / "out.html").read_text("utf-8")
    if life == 10_000:
        assert float(totals["Gained mass [lb]"]) == pytest.approx(0.52 / 0.45359237)
        assert ran.code == 0 and "+1.146" in ran.out and "+41.3 %" in ran.out
    else:
        assert ran.code == 1 and "The fixed set fails at a.1" in ran.out


def test_there_must_be_something_to_compare(keys, tmp_path):
    study = tmp_path / "s.json"
    study.write_text(json.dumps(keys))
    assert "no --top" in command("solve", study, "--compare", "--top", 2).err
    del keys["positions"]["a.1"]["bearing"]
    with pytest.raises(optsel.InputError, match="fix no bearing"):
        optsel.solve(optsel.Study(**keys), compare=True)
