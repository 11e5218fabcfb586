"""Duty cycles from tables, and from measured series."""

import numpy as np
import pytest
from pytest import approx
from support import figures, model, picks, write_table

import optsel


def checked(duty, **position):
    conditions = {"lubricant": "VG 68", "temperature": 60}
    study = optsel.Study(
        duty=duty, conditions=conditions, positions={"p": {"bearing": "SKF 6308", **position}}
    )
    return optsel.check(study)


def from_text(folder, text, **position):
    (folder / "duty.csv").write_text(text, encoding="utf-8")
    return checked(folder / "duty.csv", **position)


@pytest.mark.parametrize(
    "text",
    [
        "share,speed,radial\n0.75,1000,2000\n0.25,-500,4500\n",
        "Time [%],Speed [rpm],Fr [kN]\n75,1000,2\n25,-500,4.5\n",
        "share,n,radial load\n75 %,1000,2 kN\n25%,-500,4500\n",
        "Lastfall;Zeitanteil [h];Drehzahl [1/min];Radialkraft [kN]\n"
        "A;1 500;1 000;2\nB;500;-500;4,5\n",
        "time,speed,radial\n3 h,1000,2000\n60 min,-500,4500\n",
        "name,share,speed,radial\na,75,1000,2000\nb,25,-500,4500\nTotal,100,500,6500\n",
        "revolutions,speed,radial\n6e6,1000,2000\n1e6,-500,4500\n",
        "time [s],speed,radial\n0,1000,2000\n1,1000,2000\n2,1000,2000\n3,-500,4500\n",
        "timestamp,speed,radial\n31.01.2025 23:59:40,1000,2000\n01.02.2025 00:00:00,1000,2000\n"
        "2025/02/01 00:00:10,-500,4500\n",
        "timestamp,speed,radial\n08:00:00,1000,2000\n08:00:20,1000,2000\n08:00:30,-500,4500\n",
    ],
)
def test_every_kind_of_share_gives_the_same_cycle(tmp_path, text):
    steps = [
        {"share": 3, "speed": 1000, "radial": 2000},
        {"share": 1, "speed": -500, "radial": 4500},
    ]
    found, expected = from_text(tmp_path, text).positions["p"], checked(steps).positions["p"]
    for key in ("life_h", "static_safety", "power_loss_w"):
        assert found[key] == approx(expected[key])


def test_a_position_may_name_a_column(tmp_path):
    result = from_text(
        tmp_path, "share,speed,Left side [kN],Remark\n1,900,3,new\n", radial="left_side"
    )
    assert result.positions["p"]["steps"][0]["radial_n"] == 3000
    assert "columns not used: Remark" in result.warnings[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("share,speed,radial\n-1,900,1\n2,900,1\n", 'line 2, share = "-1": must not be negative'),
        ("share,speed,radial\n1,900,1\n,900,1\n", "line 3.*missing"),
        ("share,speed,radial\n0.7,900,1\n30 %,900,1\n", "mixes per cent"),
        ("share,speed,radial\n1,900,1\n1,,1\n", "step 2 has no speed"),
        ("speed,radial\n900,1\n800,1\n", "no column for share"),
        ("time,speed,radial\n100,900,1\n200,900,1\n", "durations or a clock"),
        ("time [s],speed,radial\n0,9,1\n1,9,1\n1,9,1\n2,9,1\n", "durations or a clock"),
        ("timestamp,speed,radial\n2025-02-01 08:00:01,9,1\n", "a series needs two"),
        ("timestamp,speed,radial\n0,9,1\n1,9,1\n2,9,1\n900,9,1\n", "line 4.*a pause in the log"),
        (
            "timestamp,speed,radial\n1/2/2025 08:00,9,1\n2/2/2025 08:00,9,1\n",
            "Write 2025-02-01 08:00:01",
        ),
        ("timestamp,speed,radial\n1,900,1\n3,900,1\n2,900,1\n", "line 4.*later than"),
        ("share,speed,power,radial\n1,900,15,1\n", "needs a unit"),
        ("revolutions,speed,radial\n5,0,1\n", "speed other than 0"),
    ],
)
def test_bad_duty_tables(tmp_path, text, words):
    with pytest.raises(optsel.InputError, match=words):
        from_text(tmp_path, text)


def measured(seed, count):
    rng = np.random.default_rng(seed)
    speed = np.clip(
        1200 + 1300 * np.sin(np.arange(count) / 97) + rng.normal(0, 100, count), -300, None
    )
    return (
        np.arange(count) / 10,
        np.where(np.abs(speed) < 40, 0, speed).round(1),
        rng.normal(1, 0.6, count).round(4),
    )


@pytest.mark.parametrize("seed", range(3))
def test_binning_changes_a_life_by_under_half_a_per_cent_and_keeps_the_peak(tmp_path, seed):
    time_s, speed, load = measured(seed, 6000)
    axial = np.random.default_rng(seed + 9).normal(0, 1500, len(load)).round()
    results = []
    for heading, first in (("time [s]", time_s), ("share", np.ones(len(load)))):
        table = np.column_stack([first, speed, 3000 * np.abs(load), axial])
        np.savetxt(
            tmp_path / f"{len(results)}.csv",
            table,
            "%.1f",
            ",",
            header=f"{heading},speed,radial,axial",
            comments="",
        )
        results.append(checked(tmp_path / f"{len(results)}.csv"))
    binned, exact = (result.positions["p"] for result in results)
    assert binned["life_h"] == approx(exact["life_h"], rel=0.005)
    assert binned["static_safety"] == approx(exact["static_safety"], rel=0.002)
    assert any("6000 samples are binned" in text for text in results[0].assumptions)


def test_a_series_of_torque_drives_a_gearbox(tmp_path):
    time_s, speed, load = measured(0, 1500)
    results = []
    for heading, first in (("t", time_s), ("hours", np.ones(len(load)))):
        path = tmp_path / f"{heading}.csv"
        np.savetxt(
            path,
            np.column_stack([first, speed, 80 * load]),
            "%.2f",
            ",",
            header=f"{heading},speed,torque",
            comments="",
        )
        fixed = {f"positions.{n}.bearing": b for own in results for n, b in picks(own).items()}
        study = model("conveyor_reducer", duty=path, limits=None).with_values(
            fixed | {"require.life": 0 if results else 20_000}
        )
        arranged = {
            f"shafts.{n}.arrangements": s["arrangement"]
            for own in results
            for n, s in own.shafts.items()
        }
        results.append(optsel.solve(study.with_values(arranged)))
    binned, exact = (result.table for result in results)
    assert len(results[0].positions["in_A"]["steps"]) < 1000
    assert list(binned["life_h"]) == approx(list(exact["life_h"]), rel=0.005)
    assert list(binned["static_safety"]) == approx(list(exact["static_safety"]))


def test_a_pause_at_standstill_counts_as_standstill(tmp_path):
    rows = [(0, 900, 2000), (1, 900, 2000), (2, 0, 0), (99, 900, 2000)]
    table = write_table(
        tmp_path / "d.csv", [dict(zip(("t", "n", "Fr"), r, strict=True)) for r in rows]
    )
    turning_h = (20_300 / 2000) ** 3 * 1e6 / (60 * 900)
    assert figures("SKF 6206", duty=table)["life_h"] == approx(turning_h * 100 / 3)
