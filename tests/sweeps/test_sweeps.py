"""A sweep's points, and that each row is what `solve` gives."""

import numpy as np
import pandas as pd
import pytest
from exhaustive import free_study
from pytest import approx
from support import MODELS, command, model, write_table

import optsel
from optsel.milp.optimise import optimise
from optsel.milp.space import space_of
from optsel.selection.job import prepare
from optsel.selection.rated.slot_rating import MEMORY

SHORTEST = MODELS / "shortest.yaml"


@pytest.mark.parametrize("seed", range(6))
def test_each_row_is_the_answer_for_that_point_alone_ties_included(tmp_path, seed):
    keys = free_study(seed, tmp_path, seed % 2)
    study, last = optsel.Study(**keys), list(keys["positions"])[-1]
    totals = optsel.solve(study).totals
    grid = {
        "limits.power_loss": [f * totals["power_loss_w"] for f in (0.5, 1.1, 0.9)],
        "conditions.load_factor": [1, 1.3],
        "require.life": [300, 3000, 30_000],
        "limits.system_life": [100, 2 * totals["system_life_h"]],
        f"positions.{last}.outside.max": [100, 75],
    }
    table = optsel.sweep(study, grid, workers=1)
    assert set(table["status"]) == {"optimal", "infeasible"}
    for row in table.to_dict("records"):
        MEMORY.clear()
        fresh = optsel.Study(**study.with_values({key: row[key] for key in grid}).to_dict())
        if row["status"] == "infeasible":
            assert optimise(space_of(prepare(fresh)).program()).status == "infeasible"
            continue
        alone = optsel.solve(fresh)
        assert {key: row[key] for key in alone.totals} == approx(alone.totals, rel=1e-12)
        assert all(
            (row[n], row[f"{n}.manufacturer"]) == (p["designation"], p["manufacturer"])
            for n, p in alone.positions.items()
        )
        assert all(row[f"{n}.arrangement"] == s["arrangement"] for n, s in alone.shafts.items())


def test_infeasible_and_bad_points_are_rows():
    table = optsel.sweep(model("shortest"), {"require.life": [1e4, 1e9, -1, "7,500"]})
    assert list(table["status"]) == ["optimal", "infeasible", "error", "error"]
    assert (table["main"][0], table["mass_kg"][0]) == ("6315", 3)
    assert "at least 0" in table["message"][2]


def test_a_sweep_of_the_loads_and_of_files(tmp_path):
    files = [
        write_table(tmp_path / f"{n}.csv", [{"designation": 6315, "price": n}]) for n in (5, 7)
    ]
    table = optsel.sweep(
        model("shortest"), {"prices": files, "positions.main.radial": ["21 kN", "14 kN"]}
    )
    assert list(table["cost"].fillna(0)) == [5, 0, 7, 0]
    assert list(table["main"]) == ["6315", "6215"] * 2


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("require.life=5000:20000:4", [5000, 10_000, 15_000, 20_000]),
        ("conditions.load_factor=1,1.25", [1, 1.25]),
        ("positions.main.radial=5 kN:6 kN:3", ["5 kN", "5.5 kN", "6 kN"]),
        ("conditions.lubricant=VG 68,{viscosity: 20}", ["VG 68", '{"viscosity": 20}']),
    ],
)
def test_the_forms_of_vary(text, values):
    rows = command("sweep", SHORTEST, "--vary", text, "--json").json()["rows"]
    assert [row[text.split("=")[0]] for row in rows] == values


@pytest.mark.parametrize(
    "text",
    [
        "require.life,positions.main.radial\n10000,21 kN\n25000.5,\n",
        "Cases for the pump\n\nrequire.life;positions.main.radial [kN]\n10.000;21\n25.000,5;\n",
        "require.life\tpositions.main.radial\nh\tkN\n10000\t21\n25000,5\t\n",
    ],
)
def test_a_table_of_points(tmp_path, text):
    (tmp_path / "points.csv").write_text(text)
    rows = command("sweep", SHORTEST, "--points", tmp_path / "points.csv", "--json").json()["rows"]
    assert [(row["main"], round(row["system_life_h"])) for row in rows] == [
        ("6315", 24_262),
        ("6315", 28_800),
    ]


def test_a_latin_hypercube_fills_every_stratum_and_follows_its_seed():
    vary = {
        "require.life": (1000, 21_000),
        "conditions.load_factor": (1, 2),
        "conditions.clearance": ["CN", "C3"],
    }
    first, again, other = (
        optsel.sweep(model("shortest"), vary, samples=20, seed=seed) for seed in (1, 1, 2)
    )
    assert sorted(first["require.life"] // 1000) == list(range(1, 21))
    assert sorted(np.floor((first["conditions.load_factor"] - 1) * 20)) == list(range(20))
    assert list(first["conditions.clearance"].value_counts()) == [10, 10]
    assert first.equals(again)
    assert not first.equals(other)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--vary", "require.lfe=1,2"), 'Did you mean "life"'),
        (("--vary", "positions.mian.bore=1,2"), 'Did you mean "main"'),
        (("--vary", "require.life=1:2"), "needs values"),
        (
            ("--vary", "require.life=1:2:5000", "--vary", "limits.mass=1:2:5000"),
            "10,000,000 sweep points",
        ),
        (("--vary", "require.life=1,2", "--resume"), "needs --out"),
        (
            ("--vary", "require.life=1,2", "--set", "positions.status={radial: 1, speed: 1}"),
            "collide",
        ),
        ((), "nothing to vary"),
    ],
)
def test_what_is_refused_before_any_work(arguments, words):
    ran = command("sweep", SHORTEST, *arguments)
    assert ran.code == 2
    assert words in ran.err


@pytest.mark.parametrize("name", ["s.csv", "s.parquet", "s.xlsx", "s.json", "s.html"])
def test_each_format_is_kept_unless_forced_and_resumes_only_as_itself(tmp_path, name):
    line = "sweep", SHORTEST, "--out", tmp_path / name, "--vary", "require.life=5000:1e6:6"
    assert command(*line, "--resume").code == 0
    saved = (tmp_path / name).read_bytes()
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert "--force" in command(*line).err
    assert "another study" in command(*line, "--resume", "--set", "require.static_safety=2").err
    assert "another study" in command(*line[:-1], "require.life=5000:1e6:7", "--resume").err
    assert command(*line, "--resume").code == 0
    assert (tmp_path / name).read_bytes() == saved
    assert command(*line[:-1], "require.life=1,2", "--force").code == 0
    assert (tmp_path / name).read_bytes() != saved


def test_files_hold_what_python_returns(tmp_path):
    vary = {"require.life": [1e4, 1e9], "positions.main.radial": ["21 kN", "-9 kN", "x"]}
    table = optsel.sweep(model("shortest"), vary)
    for name, read in (("s.csv", pd.read_csv), ("s.parquet", pd.read_parquet)):
        assert optsel.sweep(model("shortest"), vary, out=tmp_path / name).equals(table)
        saved = read(tmp_path / name)
        assert list(saved["status"]) == list(table["status"])
        assert saved["system_life_h"].to_numpy() == approx(
            table["system_life_h"].to_numpy(), nan_ok=True
        )


def test_resume_refuses_a_changed_catalogue(tmp_path):
    rows = [{"designation": 6315, "price": 5}]
    line = (
        "sweep",
        SHORTEST,
        "--out",
        tmp_path / "s.csv",
        "--vary",
        "require.life=1,2",
        "--set",
        f"prices={tmp_path / 'p.csv'}",
    )
    for price, code in ((5, 0), (6, 2)):
        write_table(tmp_path / "p.csv", [rows[0] | {"price": price}])
        assert command(*line, "--resume").code == code


def test_a_file_cut_at_any_byte_resumes_to_the_same_file(tmp_path):
    study, path, vary = model("shortest"), tmp_path / "s.csv", {"require.life": [1e4, -1, 1e9, 3e4]}
    optsel.sweep(study, vary, out=path)
    whole = path.read_bytes()
    for length in range(0, len(whole), 17):
        path.write_bytes(whole[:length])
        optsel.sweep(study, vary, out=path, resume=True)
        assert path.read_bytes() == whole


def test_a_row_warns_of_another_maker_where_only_its_own_bound_fails_that_one():

    position = {"radial": 3000, "bore": 30, "families": "deep_groove_ball"}
    study = optsel.Study(duty=[{"speed": 1000}], positions={"p": position})
    lives_h = [3000, 5200, 5210]
    table = optsel.sweep(study, {"require.life": lives_h}, workers=1)
    alone = [optsel.solve(study.with_values({"require.life": life_h})) for life_h in lives_h]
    warned = [any(one["code"] == "other_makers" for one in own.findings) for own in alone]
    assert warned == [False, True, True] and table["p"].nunique() == 1
    assert ["other_makers" in str(codes) for codes in table["findings"]] == warned
