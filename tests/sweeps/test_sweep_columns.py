"""Whole-number keys of a sweep, and the keys of the result that it records."""

import json
from collections import Counter

import pandas as pd
import pytest
from support import command, model

import optsel
from optsel import InputError, Study
from optsel.analyses.sweep.plan import Plan
from optsel.analyses.sweep.points import points_of
from optsel.report.files.sweep_file import run_to_file

STUDY = Study(
    parameters={"z": 21, "ratio": 3.5, "n": 2},
    duty=[{"name": "run", "speed": 1450, "torque": 100}, {"speed": 700, "torque": 150}],
    require={"life": 20000},
    positions={name: {"bore": 35, "families": ["deep_groove_ball"]} for name in "ab"},
    shafts={"input": {"supports": {"a": 0, "b": 120}}, "output": {}},
    drive="input",
    meshes=[
        {
            "driver": {"shaft": "input", "at": 40, "teeth": "42 - $z"},
            "driven": {"shaft": "output", "teeth": "round($ratio * $z)"},
            "module": 2.5,
        }
    ],
    scenarios={"few": {"limits.part_numbers": "$n"}},
)


def values(key, stated, samples=None):
    plan = Plan(STUDY, points_of({key: stated}, None, samples, 3))
    return [plan.points.at(i)[key] for i in range(plan.points.count)]


@pytest.mark.parametrize(
    "key", ["meshes.0.driver.teeth", "positions.*.count", "parameters.z", "parameters.n"]
)
def test_samples_of_a_count_are_whole_and_even(key):
    assert Counter(values(key, "18:22", 20)) == dict.fromkeys(range(18, 23), 4)
    assert sorted(values(key, "22.5:17.2", 5)) == [18, 19, 20, 21, 22]
    assert sorted((z - 10) // 5 for z in values(key, (10, 29), 4)) == [0, 1, 2, 3]


def test_other_keys_keep_their_fractions():
    assert all(value % 1 for value in values("parameters.ratio", "3:5", 8))


def test_a_grid_of_a_count_is_whole():
    assert values("parameters.z", "18:24:3") == [18, 21, 24]
    assert values("parameters.z", "18:25:4") == [18, 20, 23, 25]
    assert values("parameters.z", "20:18:9") == [20, 19, 18]
    plan = Plan(STUDY, points_of({"parameters.z": "18:25:4"}, None, None, 0))
    assert "parameters.z takes whole numbers" in plan.warnings[0]
    with pytest.raises(InputError, match="none is from"):
        values("parameters.z", "18.2:18.9:3")


def test_a_file_begun_with_fractions_resumes_with_them(tmp_path):
    out, vary = tmp_path / "s.csv", {"meshes.0.driver.teeth": "20:23:3"}
    older = Plan(STUDY, points_of(vary, None, None, 0)).in_format(1)
    run_to_file(older, out, False, False, 1, None)
    whole = out.read_text()
    out.write_text("".join(whole.splitlines(keepends=True)[:2]))
    with pytest.warns(UserWarning, match="as it was begun"):
        table = optsel.sweep(STUDY, vary, out=out, resume=True)
    assert table["meshes.0.driver.teeth"].tolist() == [20, 21.5, 23]
    assert out.read_text() == whole


def test_recorded_keys_are_those_of_each_points_own_result():
    """The lives are so close that most points take over the set of the one before."""
    keys = [
        "positions.*.checks.life.margin",
        "positions.a.steps.run.radial_n",
        "headroom.load.factor",
    ]
    keys += ["shafts.input.gears.*.teeth", "positions.b.steps.1.speed_rpm", "warnings"]
    table = optsel.sweep(STUDY, {"require.life": [20000, 20010, 20020, 1e12]}, record=keys)
    assert table["a"].nunique() == 1
    for row in table.to_dict("records")[:3]:
        result = optsel.solve(STUDY.with_values({"require.life": row["require.life"]}))
        for name, own in result.positions.items():
            margin = own["life_h"] / row["require.life"]
            assert row[f"positions.{name}.checks.life.margin"] == pytest.approx(margin, rel=1e-9)
        assert row["headroom.load.factor"] == result.headroom["load"]["factor"]
        assert json.loads(row["warnings"]) == result.warnings
        # 2 T / d / cos 20°, of which two thirds reach the nearer support
        assert row["positions.a.steps.run.radial_n"] == pytest.approx(2702.67, rel=1e-5)
        assert (row["shafts.input.gears.0.teeth"], row["positions.b.steps.1.speed_rpm"]) == (
            21,
            700,
        )
    assert table.iloc[3, -7:].isna().all()


KEYS = [f"positions.a.{key}" for key in ("life_h", "count", "matched_set", "designation")]


@pytest.mark.parametrize("extension", ["csv", "json", "parquet", "xlsx", "html"])
def test_recorded_columns_keep_their_types_in_every_format(tmp_path, extension):
    out, vary = tmp_path / f"s.{extension}", {"require.life": [10000, 20000]}
    direct = optsel.sweep(STUDY, vary, record=KEYS)[KEYS]
    assert [dtype.kind for dtype in direct.dtypes] == ["f", "i", "b", "O"]
    pd.testing.assert_frame_equal(optsel.sweep(STUDY, vary, record=KEYS, out=out)[KEYS], direct)
    if extension == "parquet":
        pd.testing.assert_frame_equal(pd.read_parquet(out)[KEYS], direct)
    elif extension == "xlsx":
        saved = pd.read_excel(out, engine="calamine")
        assert saved[KEYS[0]].tolist() == pytest.approx(direct[KEYS[0]].tolist())
    else:
        assert KEYS[0] in out.read_text(encoding="utf-8")


def test_recorded_columns_resume_and_are_part_of_the_identity(tmp_path):
    out, vary = tmp_path / "s.csv", {"require.life": [10000, 20000, 1e12]}
    first = optsel.sweep(STUDY, vary, record=KEYS, out=out)
    out.write_text("".join(out.read_text().splitlines(keepends=True)[:2]))
    with pytest.raises(InputError, match="another study"):
        optsel.sweep(STUDY, vary, record=KEYS[0], out=out, resume=True)
    pd.testing.assert_frame_equal(
        optsel.sweep(STUDY, vary, record=KEYS, out=out, resume=True), first
    )
    points = points_of(vary, None, None, 0)
    assert Plan(STUDY, points).identity != Plan(STUDY, points, record=KEYS).identity


def test_the_terminal_shows_recorded_keys_in_its_units(tmp_path):
    path = tmp_path / "s.json"
    path.write_text(json.dumps(STUDY.to_dict()))
    record = ["--record", "positions.a.bore_mm", "--units", "inch"]
    ran = command("sweep", path, "--vary", "require.life=1000", *record)
    assert "bore" in ran.out and "[in]" in ran.out and "1.378" in ran.out


@pytest.mark.parametrize(
    ("key", "said"),
    [
        ("positions.a.life", 'Did you mean "life_h"'),
        ("positions.c.life_h", "positions has no c"),
        ("position.a.life_h", 'Did you mean "positions"'),
        ("positions.a", "holds many values"),
        ("positions.*", "holds many values"),
        ("positions.a.life_h.x", "is one value"),
        ("positions.a.steps.2.kappa", "has 2 entries"),
        ("positions.a.checks.live.margin", 'Did you mean "life"'),
        ("positions.a.checks.*.margin", "has no"),
        ("status", "a column of this sweep already"),
    ],
)
def test_a_bad_key_is_refused_before_the_sweep_runs(tmp_path, key, said):
    with pytest.raises(InputError, match=said):
        optsel.sweep(STUDY, {"require.life": [1e12]}, record=key, out=tmp_path / "s.csv")
    assert not list(tmp_path.iterdir())


def test_an_infeasible_row_names_what_fails():
    bounds = {"require.life": [1000, 1e12], "limits.mass": [0.01, 100]}
    messages = optsel.sweep(model("shortest"), bounds)["message"].fillna("").tolist()
    assert messages[:2] == ["no set meets limits.mass", ""]
    assert messages[2] == messages[3]
    assert messages[2].startswith("main: no bearing is left by require.life; nearest ")
    both = {"limits.mass": [3.0], "limits.power_loss": [72]}
    (message,) = optsel.sweep(model("six_bearing_gearbox", practice={"four_point": True}), both)[
        "message"
    ]
    assert (
        "together with" in message and "limits.mass" in message and "limits.power_loss" in message
    )
    (message,) = optsel.sweep(model("conveyor_reducer"), {"meshes.1.direction": [150]})["message"]
    assert "cuts shaft input by" in message
