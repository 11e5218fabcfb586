"""The elastic analysis from a study's keys to its result."""

import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import MODELS, bearing, failed, figures, model, own_figures, rated, write_table

import optsel
from optsel.selection.elastic import condensing

ELASTIC = {"analysis": "elastic"}
SNUG = ELASTIC | {"operating_clearance": 0}
BALL = bearing("6208", 40, 80, 18, 32.5, 19, Z=9, Dw_mm=12.3, Dpw_mm=60)
ROLLER = bearing("NU 208", 40, 80, 18, 62, 53, Z=14, Dw_mm=11, Dpw_mm=60.5, Lwe_mm=10.5)
TAPERED = bearing("30208", 40, 80, 19.75, 61.6, 68, Z=16, Dw_mm=10, Dpw_mm=60, Lwe_mm=12)
TAPERED |= {"e": 0.37399, "a_mm": 17.355}  # 14 degrees, with its row at mid-width


@pytest.fixture
def shaft(tmp_path):
    """Check two bearings on the shaft that a second implementation has solved."""
    catalogue = write_table(tmp_path / "own.csv", [BALL, ROLLER, TAPERED])
    steps = [(-10, 10, 40), (10, 190, 47), (190, 210, 40)]
    keys = {
        "supports": {"a": 0, "b": 200},
        "sections": [{"from": a, "to": b, "diameter": d} for a, b, d in steps],
        "forces": [
            {"at": 60, "x": -750, "y": -2000, "z": 540, "offset": [100, 0]},
            {"at": 140, "x": 1900, "y": -5000, "z": -1300, "offset": [-40, 0]},
        ],
    }

    def checked(a, b, arrangement, values):
        study = optsel.Study(
            catalogue=catalogue,
            duty=[{"speed": 1000}],
            conditions=ELASTIC,
            positions={"a": {"bearing": a}, "b": {"bearing": b}},
            shafts={"s": keys | {"arrangements": arrangement}},
        )
        return optsel.check(study.with_values(values))

    return checked


def inner(result, *keys):
    each = result.positions.values()
    return np.array([[own["steps"][0]["elastic"][key] for key in keys] for own in each])


def mrev(result):
    return [own["basic_reference_life_h"] * 0.06 for own in result.positions.values()]


def codes(result):
    return {one["code"] for one in result.findings}


LOADS = ("radial_n", "axial_n", "moment_nm", "tilt_mrad", "pressure_mpa")
CLEARANCES = {f"positions.{p}.conditions.operating_clearance": s for p, s in ["a1", "b2"]}
CLEARANCES = {key: f"{tens}0 µm" for key, tens in CLEARANCES.items()}


def test_a_ball_and_a_roller_bearing_against_a_second_implementation(shaft):
    result = shaft("6208", "NU 208", "locating_first", CLEARANCES)
    expected = [[3039.8, 760, 17.578, 0.27298, 2147.4], [4056.9, 0, 0.91486, 0.28608, 1322.3]]
    assert inner(result, *LOADS) == approx(np.array(expected), rel=0.005, abs=1e-3)
    assert mrev(result) == approx([1256, 21819], rel=0.005)
    assert result.positions["b"]["geometry"]["estimated"] == []
    line = result.shafts["s"]["line"]
    assert min(line["y_mm"]) < line["y_mm"][line["z_mm"].index(200)] < -0.01


def test_a_preloaded_pair_against_a_second_implementation(shaft):
    cold = {"conditions.temperature": 20, "conditions.ring_temperature_difference": 0}
    result = shaft("30208", "30208", "back_to_back", cold | {"shafts.s.end_play": -0.02})
    expected = [
        [2994.3, 909.64, 21.287, 0.31822, 1057.7],
        [4101.9, 1669.6, 28.903, 0.38917, 1143.8],
    ]
    assert inner(result, *LOADS) == approx(np.array(expected), rel=0.01)
    assert mrev(result) == approx([65405, 23467], rel=0.01)


@pytest.mark.parametrize(
    ("arrangement", "material", "change_mm"),
    [("face_to_face", "steel", -0.060), ("back_to_back", "aluminium", -0.122)],
)
def test_end_play_when_hot_and_the_recommended_setting(shaft, arrangement, material, change_mm):
    values = {"housing.material": material, "shafts.s.end_play": 0.03}
    setting = shaft("30208", "30208", arrangement, values).shafts["s"]["setting"]
    assert setting["hot_end_play_mm"] == approx([0.03 + change_mm] * 2, abs=5e-4)
    assert setting["cold_end_play_mm"] == 0.03 and setting["hot_preload_n"] > 0
    assert setting["recommended_end_play_mm"] == approx(-change_mm + 0.0025, abs=0.003)
    lives = [point["life_h"]["b"] for point in setting["curve"]]
    assert lives[0] < max(lives) > lives[-1]  # life peaks at a slight preload


def test_a_cold_start_limits_the_recommended_preload_and_is_warned_of(shaft):
    """(23.7 - 12.5)e-6 * 200 mm * 50 K closes the end play by 0.112 mm."""
    values = {"housing.material": "aluminium", "conditions.start_temperature": -30}
    setting = shaft("30208", "30208", "face_to_face", values).shafts["s"]["setting"]
    assert setting["source"] == "recommended"
    assert setting["cold_end_play_mm"] - setting["end_play_mm"] < -0.11
    assert 0.04 * 68000 < setting["cold_preload_n"] <= 0.05 * 68000
    result = shaft("30208", "30208", "face_to_face", values | {"shafts.s.preload": "2 kN"})
    assert result.shafts["s"]["setting"]["preload_n"] == approx(2000, rel=1e-3)
    assert "cold_preload" in codes(result)


def test_cross_located_bearings_each_take_their_own_way(shaft):
    steps = {"duty": [{"speed": 1000}] * 2, "shafts.s.forces.1.z": [-1300, 400]}
    result = shaft("6208", "6208", "cross_located", steps)
    thrusts = [[s["elastic"]["axial_n"] for s in p["steps"]] for p in result.positions.values()]
    assert np.array(thrusts) == approx(np.array([[760, 0], [0, 940]]), abs=0.1)


def test_a_stated_misalignment_adds_to_the_slope(shaft):
    plain, tilted = (
        inner(shaft("6208", "NU 208", "locating_first", CLEARANCES | more), "tilt_mrad")
        for more in ({}, {"conditions.misalignment": "0.5 mrad"})
    )
    assert (tilted - plain).ravel() == approx([0.5, 0.5], abs=0.04)


def test_a_pair_with_stated_loads_shares_its_thrust():
    """With no play, a second implementation finds Fa = 0.303 Fr at 14 degrees, or e = 0.374."""
    result = optsel.check(
        optsel.Study(
            conditions=SNUG,
            positions={p: {"bearing": "SKF 30208", "radial": 6000} for p in "ab"},
            shafts={"s": {"supports": ["a", "b"], "speed": 900, "arrangements": "back_to_back"}},
        )
    )
    assert inner(result, "radial_n", "axial_n") == approx(
        np.array([[6000, 0.303 * 6000 * 0.37 / 0.374]] * 2), rel=0.01
    )


@pytest.mark.parametrize(
    "conditions",
    [{}, {"lubricant": "VG 68"}, {"lubricant": "VG 15", "ep_additives": True}, {"a2": 0.5}],
)
def test_with_no_clearance_a_ball_bearing_has_its_iso_281_life(conditions):
    duty = [{"share": 3, "speed": 900, "radial": 3000}, {"share": 1, "speed": 0, "radial": 6000}]
    require = {"life": "10 Mrev", "reliability": 99}
    own = figures("SKF 6208", SNUG | conditions | {"load_factor": 1.3}, require, duty)
    assert own["reference_life_h"] == approx(own["life_h"], rel=0.005)
    assert own["basic_reference_life_h"] == approx(own["basic_life_h"], rel=0.005)
    values = {check["requirement"]: check["value"] for check in own["checks"]}
    assert values["reference_life"] == approx(values["life"], rel=0.005)


def test_the_class_to_order_follows_from_the_clearance_in_operation(tmp_path):
    """k5 takes 0.839 * 13.5 um, and 10 K take 9.04 um: 13 in CN leave -7.4, and 24 in C3 3.6."""
    own = own_figures(tmp_path, BALL, ELASTIC, radial=3000, speed=1000)
    assert (own["mounting"]["shaft_class"], own["order_as"]) == ("k5", "6208/C3")
    spread = np.hypot(9, 0.839 * np.hypot(11, 12) / 2)
    assert own["operating_clearance_um"] == approx([3.6 - spread, 3.6, 3.6 + spread], abs=0.1)
    assert own["reference_life_h"] < own["elastic"]["life_h"]  # an end of the range is worse
    for more, order in [
        ({"ring_temperature_difference": 0}, "6208"),
        ({"ring_temperature_difference": "36 F"}, "6208/C4"),
        ({"clearance": "C3"}, "6208/C4"),
        ({"operating_clearance": 0.03}, "6208/C5"),
    ]:
        own = own_figures(tmp_path, BALL, ELASTIC | more, radial=3000, speed=1000)
        assert own["order_as"] == order


def test_a_named_class_is_rated_as_it_is(tmp_path):
    catalogue = write_table(tmp_path / "stock.csv", [BALL | {"designation": "6208 C2"}])
    result = rated("6208 C2", ELASTIC, catalogue=catalogue, radial=3000, speed=1000)
    assert result.positions["p"]["order_as"] == "6208 C2" and "lost_clearance" in codes(result)


def test_a_check_fails_on_tilt_that_iso_281_does_not_see():
    arguments = {"require": {"life": 9000}, "radial": 9000, "speed": 1000}
    conditions = {"misalignment": "1.1 mrad", "operating_clearance": 0.25}
    assert rated("SKF NU 208 ECP", conditions, **arguments).status == "pass"
    result = rated("SKF NU 208 ECP", conditions | ELASTIC, **arguments)
    assert failed(result) == {"reference_life"}
    assert inner(result, "tilt_mrad").item() == approx(1.1)


def test_headroom_ends_where_the_reference_life_does():
    def checked(load=1.0, speed=1.0):
        conditions = ELASTIC | {"operating_clearance": 0.04}
        return rated("SKF 6208", conditions, {"life": 9000}, radial=3000 * load, speed=1000 * speed)

    for what, own in checked().headroom.items():
        assert own["requirement"] == "reference_life"
        assert checked(**{what: own["factor"]}).status == "pass"
        assert failed(checked(**{what: own["factor"] * 1.001})) == {"reference_life"}


def test_a_type_that_is_not_covered_keeps_its_life():
    result = rated("SKF 51208", ELASTIC, {"life": 100}, axial=3000, speed=500)
    own = result.positions["p"]
    assert result.status == "pass" and "not_elastic" in codes(result)
    assert own["reference_life_h"] is None and own["steps"][0]["elastic"] is None


def test_a_long_cycle_is_binned_with_little_error(monkeypatch):
    rng = np.random.default_rng(1)
    duty = [
        {"speed": n, "radial": 2000 * fr, "axial": fa, "temperature": t}
        for n, fr, fa, t in zip(
            rng.uniform(0, 3000, 400),
            rng.lognormal(0, 0.5, 400),
            rng.normal(0, 500, 400),
            rng.uniform(40, 90, 400),
            strict=True,
        )
    ]
    binned = figures("SKF 6208", ELASTIC | {"lubricant": "VG 68"}, duty=duty)
    assert sum(step["elastic"] is not None for step in binned["steps"]) == condensing.MOST_STEPS
    monkeypatch.setattr(condensing, "MOST_STEPS", 400)
    whole = figures("SKF 6208", ELASTIC | {"lubricant": "VG 68"}, duty=duty)
    assert binned["reference_life_h"] == approx(whole["reference_life_h"], rel=0.05)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"shafts.output.preload": 500}, "both end_play and preload"),
        ({"shafts.output.end_play": 30}, "at most 2 mm"),
        ({"housing.material": "wood"}, "housing.material"),
        ({"positions.in_A.conditions.analysis": "rigid"}, "whole system"),
        ({"scenarios": {"x": {"conditions.analysis": "rigid"}}}, "all scenarios"),
    ],
)
def test_bad_keys_are_refused(values, message):
    with pytest.raises(optsel.InputError, match=message):
        optsel.solve(model("aluminium_gearbox").with_values(values))


def test_impossible_geometry_is_refused_at_its_line_and_a_shields_column_is_not_geometry(tmp_path):
    with pytest.raises(optsel.InputError, match=r"own\.csv.*2.*do not fit"):
        own_figures(tmp_path, BALL | {"Z": 30}, ELASTIC, radial=1000, speed=100)
    with pytest.raises(optsel.InputError, match="times its C0"):
        own_figures(tmp_path, BALL | {"Dw_mm": 0.484}, ELASTIC, radial=1000, speed=100)
    own = own_figures(tmp_path, BALL | {"Z": "6208Z"}, ELASTIC, radial=1000, speed=100)
    assert own["geometry"]["estimated"] == ["Z"]


def test_keys_that_do_not_act_are_named(shaft):
    keys = {"shafts.s.end_play": 0.03, "housing.material": "steel"} | CLEARANCES
    assert "unused_setting" in codes(shaft("6208", "NU 208", "locating_first", keys))
    result = shaft("6208", "NU 208", "locating_first", keys | {"conditions.analysis": "rigid"})
    assert sum("acts only with conditions.analysis" in text for text in result.warnings) == 3
    assert "reference_life_h" not in result.positions["a"]


def test_a_result_is_saved_whole(shaft):
    saved = shaft("30208", "30208", "back_to_back", {}).to_dict()
    assert (
        optsel.Result.from_dict(json.loads(json.dumps(saved, allow_nan=False))).to_dict() == saved
    )
    assert any("after ISO/TS 16281" in line for line in saved["assumptions"])


def test_a_rigid_study_imports_nothing_elastic():
    script = (
        "import optsel, sys; optsel.solve(optsel.load(sys.argv[1]));"
        "print([name for name in sys.modules if name.startswith('optsel') and 'elastic' in name])"
    )
    arguments = [sys.executable, "-c", script, MODELS / "shortest.yaml"]
    assert subprocess.run(arguments, capture_output=True, text=True, check=True).stdout == "[]\n"


def test_the_reports_show_it(shaft, tmp_path):
    result = shaft("30208", "30208", "back_to_back", {"shafts.s.end_play": 0.0254})
    for name in ("page.html", "book.xlsx"):
        optsel.save(result, tmp_path / name, units="inch")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    for name in ("shaft_lines", "element_loads", "end_play_0"):
        assert f'data-plot="{name}"' in page
    assert "Reference\nlife [h]" in page and ">0.001<" in page
    sheets = pd.read_excel(tmp_path / "book.xlsx", sheet_name=None, engine="calamine")
    assert sheets["End play"]["End play [in]"].tolist() == approx([0.001])
    assert sheets["Inside"]["Elements"].tolist() == [16, 16] and len(sheets["Elastic steps"]) == 2
