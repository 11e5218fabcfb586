"""What a sweep's points share changes no row: each is that of a point worked out from nothing."""

import random
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest
from exhaustive import Search, free_study
from support import model

import optsel
from optsel.analyses.sweep import evaluate
from optsel.memo import Recent
from optsel.milp.effort import Reach
from optsel.physics.families import Loads
from optsel.rating import running
from optsel.rating.blocks import blocks_of
from optsel.rating.unloaded import unloaded
from optsel.selection.job import prepare
from optsel.selection.pools import ahead

RECORDED = [f"positions.*.{key}" for key in ("life_h", "slope_mrad", "least_bore_mm", "kappa")]
GEARS = [
    {"meshes.0.helix_angle": 22},
    {"meshes.0.driver.hand": "left"},
    {"meshes.0.driver.teeth": 23},
    {"meshes.0.efficiency": 0.8},
    {"meshes.0.pressure_angle": 25},
    {"meshes.1.direction": 60},
    {"meshes.1.direction": 135},
    {"meshes.1.face_width": 40},
    {"meshes.1.module": 3},
    {"meshes.1.driver.at": 150, "meshes.1.driven.at": 150},
    {"meshes.0.driver.teeth": 2.5},
]
SHAFTS = [
    {"shafts.middle.supports.mid_B": 260},
    {"shafts.middle.material.modulus": 110_000},
    {"shafts.middle.material.strength": 450},
    {"shafts.middle.sections": [{"from": 15, "to": 185, "diameter": 42}]},
    {"shafts.middle.axial": 3000},
    {"shafts.input.coupling_at": 260},
    {"shafts.output.forces.0.y": -12_000},
    {"shafts.output.arrangements": ["back_to_back"]},
    {"practice.slope": False},
    {"practice.partners": False},
    {"practice": "none"},
    {"wall": 40},
    {"scenarios": {"shock": {"duty_scale.torque": 1.3}}},
]
SEATS = [
    {"duty_scale.torque": 0.6},
    {"duty_scale.speed": 2},
    {"duty.1.share": 40},
    {"duty.1.temperature": 100},
    {"conditions.load_factor": 1.6},
    {"conditions.lubricant": "VG 68"},
    {"conditions.contamination": "severe"},
    {"conditions.misalignment": "2 arcmin"},
    {"conditions.induced_thrust_factor": 0.8},
    {"conditions.friction_model": "palmgren"},
    {"conditions.sump_temperature": 70},
    {"positions.mid_A.conditions.temperature": 95},
    {"positions.mid_B.count": 4},
    {"positions.mid_A.families": ["cylindrical_roller"]},
    {"minimise": "cost"},
]
PLANETS = [
    {"duty_scale.torque": 0.7},
    {"duty_scale.speed": 0.5},
    {"meshes.0.efficiency": 0.9},
    {"meshes.0.face_width": 50},
    {"conditions.temperature": 85},
]


def conveyor():
    bores = {"in": [30], "mid": [40, 45], "out": [65]}
    sizes = {f"positions.{s}_{end}.bore": own for s, own in bores.items() for end in "AB"}
    return model("conveyor_reducer").with_values(sizes)


@pytest.fixture(autouse=True)
def abreast_however_slow(monkeypatch):
    monkeypatch.setattr(evaluate, "_QUICK_S", 1e9)
    monkeypatch.setattr(evaluate, "_PATIENCE_S", 1e9)


@contextmanager
def forgetful():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(evaluate, "MOST_ABREAST", 1)
        patch.setattr(evaluate, "prepare", lambda study, _: prepare(study))
        patch.setattr(Reach, "note", lambda *_: None)
        patch.setattr(Recent, "get", lambda *_: None)
        patch.setattr(Recent, "pop", lambda *_: None)
        patch.setattr(running, "kept_with", lambda *_: {})
        yield


def assert_same(table, other):
    pd.testing.assert_frame_equal(table, other, rtol=1e-9, atol=0)


@pytest.mark.parametrize(
    ("seed", "study", "changes"),
    [
        (0, conveyor, GEARS),
        (1, conveyor, SHAFTS),
        (2, conveyor, SEATS),
        (3, lambda: model("planetary_stage"), PLANETS),
    ],
)
def test_a_change_of_any_kind_is_seen_through_all_that_is_kept(seed, study, changes):
    points = [{}, *random.Random(seed).sample(changes, len(changes)), {}]
    table = optsel.sweep(study(), points=points, record=RECORDED, workers=1)
    with forgetful():
        assert_same(table, optsel.sweep(study(), points=points, record=RECORDED, workers=1))
    assert table.filter(like=".life_h").drop_duplicates().shape[0] > len(changes) / 2


def test_seats_that_are_lent_take_each_points_own_requirements():
    study = conveyor().with_values(
        {
            "positions.in_A.require.life": 90_000,
            "positions.mid_B.conditions.misalignment": "3 arcmin",
            "positions.out_A.require.static_safety": 9,
        }
    )
    changes = [{"life": 60_000}, {"static_safety": 6}, {"reliability": 99}, {"temperature": 90}]
    changes += [{"minimum_load": True}, {"kappa": 50}, {"life": 900}]
    points = [{f"require.{key}": value for key, value in one.items()} for one in changes]
    table = optsel.sweep(study, points=points, record=RECORDED, workers=1)
    with forgetful():
        assert_same(table, optsel.sweep(study, points=points, record=RECORDED, workers=1))
    assert set(table["status"]) == {"optimal", "infeasible", "error"}
    assert table["mass_kg"].nunique() > 2


def moved_gears(seed, count):
    rng = random.Random(seed)
    places = [round(rng.uniform(115, 145), 1) for _ in range(count)]
    return [
        {
            "meshes.1.driver.at": z,
            "meshes.1.driven.at": z,
            "duty_scale.torque": rng.uniform(0.4, 1.2),
        }
        for z in places
    ]


@pytest.fixture
def rated_at_once(monkeypatch):
    """The numbers of points that were rated in the same arrays."""
    counts, fill = [], ahead._fill
    monkeypatch.setattr(ahead, "_fill", lambda points: (counts.append(len(points)), fill(points)))
    return counts


@pytest.mark.parametrize(
    ("seed", "values"),
    [(0, {}), (1, {"practice": "none", "scenarios": {"hot": {"conditions.temperature": 75}}})],
)
def test_points_that_are_rated_at_once_get_their_own_rows(rated_at_once, seed, values):
    study, points = conveyor().with_values(values), moved_gears(seed, 15)
    points[9]["duty_scale.torque"], points[11]["duty_scale.torque"] = 30, "much"
    table = optsel.sweep(study, points=points, record=RECORDED, workers=1)
    assert max(rated_at_once) > 2
    assert list(table["status"][9:12]) == ["infeasible", "optimal", "error"]
    assert table["mass_kg"].nunique() > 3
    with forgetful():
        assert_same(table, optsel.sweep(study, points=points, record=RECORDED, workers=1))


@pytest.mark.parametrize("seed", [0, 1, 3, 5])
def test_points_that_are_rated_at_once_keep_the_winner_of_a_tie(tmp_path, rated_at_once, seed):
    keys = free_study(seed, tmp_path, shafts=1)
    places = random.Random(seed).sample(range(10, 180), 7)
    table = optsel.sweep(optsel.Study(**keys), {"shafts.s0.forces.0.at": places}, workers=1)
    assert max(rated_at_once) == 4
    for row in table.to_dict("records")[-2:]:
        keys["shafts"]["s0"]["forces"][0]["at"] = row["shafts.s0.forces.0.at"]
        search = Search(keys)
        bearings, arrangements = search.labels(search.ranked(keys)[0])
        assert row["s0.arrangement"] == arrangements["s0"]
        assert bearings == {
            name: (
                f"{row[f'{name}.manufacturer']} {row[name]}",
                row.get(f"{name}.matched_set", False),
            )
            for name in bearings
        }


def test_points_that_turn_out_slow_finish_one_by_one(monkeypatch):
    grid = {"positions.main.radial": list(range(9000, 21_000, 1000))}
    abreast = optsel.sweep(model("shortest"), grid, workers=1)
    looks = iter(range(10**6))
    monkeypatch.setattr(evaluate, "_PATIENCE_S", 5)
    monkeypatch.setattr(evaluate, "time", type("Clock", (), {"monotonic": looks.__next__}))
    assert_same(abreast, optsel.sweep(model("shortest"), grid, workers=1))


def test_a_short_sweep_goes_abreast_without_being_told_its_workers(rated_at_once):
    optsel.sweep(conveyor(), points=moved_gears(2, 12))
    assert max(rated_at_once) > 1


@pytest.mark.parametrize(
    "conditions",
    [
        {"contamination": "-/17/14", "skf_explorer": True, "start_temperature": 0, "oil_level": 9},
        {"lubricant": "LGMT 2", "friction_model": "palmgren", "ep_additives": True},
    ],
)
def test_no_load_changes_a_figure_that_is_kept_between_ratings(conditions):
    job = prepare(conveyor().with_values({f"conditions.{k}": v for k, v in conditions.items()}))
    service, rng = job.cases[0].seats["mid_A"].service, np.random.default_rng(0)
    names = [name for name, own in vars(running.Running).items() if isinstance(own, unloaded)]
    rows, speed_rpm = np.arange(0, len(job.catalogue), 11)[:, None], np.array([900.0, 0, 40])
    assert names
    with forgetful():
        for _, ((family, bearings),) in blocks_of(job.catalogue, rows, 3):
            one, other = (
                running.Running(family, bearings, Loads(*forces_n, speed_rpm), service)
                for forces_n in rng.uniform(0, 9000, (2, 3, 3))
            )
            for name in names:
                np.testing.assert_equal(getattr(one, name), getattr(other, name), name)


def test_a_memo_keeps_what_is_used_and_gives_up_what_is_taken():
    kept = Recent(most=4)
    for key in "abc":
        kept.put(key, key.upper())
    assert (kept.get("a"), kept.put("heavy", "H", weight=3), kept.get("heavy")) == ("A", "H", None)
    kept.put("d", "D")
    assert [kept.get("b"), kept.pop("a"), kept.pop("a"), kept.pop("d")] == [None, "A", None, "D"]
