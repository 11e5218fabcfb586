"""Which balance of heat is reported: from cold, in each step or over the cycle."""

import math

import numpy as np
import pytest
from pytest import approx
from support import failed, figures, rated, write_table

import optsel
from optsel.physics import heat
from optsel.physics.families import Loads
from optsel.rating.blocks import block
from optsel.rating.running import Running
from optsel.selection.job import prepare

NJ, NJ_LOADS = "NJ2312ET2", {"radial": 20e3, "speed": 1500}
NJ_W_PER_K = 0.016 * math.pi * 46 * 190 / 50
IN_AIR = {"lubricant": "VG 68", "ambient_temperature": 20}
# With no lubricant a 6206 loses 0.0015 * 15 mm * Fr * n * pi / 30,000.
DRY = {"ambient_temperature": 20, "cooling": 0.1}
W_PER_KN = 0.75 * math.pi


def temperatures(result):
    return [step["temperature_c"] for step in result.positions["p"]["steps"]]


def surplus_w(temperature, axial):
    """The loss at a stated temperature, which no search has a part in, less the cooling."""
    own = figures(NJ, {"lubricant": "VG 68", "temperature": temperature}, axial=axial, **NJ_LOADS)
    return own["power_loss_w"] - NJ_W_PER_K * (temperature - 20)


def test_the_root_from_cold_is_reported_and_the_hot_one_is_warned_of():
    assert [surplus_w(c, 8000) > 0 for c in (64, 66, 135, 155, 157)] == [1, 0, 1, 1, 0]
    result = rated(NJ, IN_AIR, {"life": 20_000}, axial=8000, **NJ_LOADS)
    assert result.status == "pass"
    assert surplus_w(temperatures(result)[0], 8000) == approx(0, abs=1e-3)
    (text,) = (text for text in result.warnings if "thermal runaway" in text)
    assert "settles at 65 °C" in text
    assert "settle at 156 °C" in text
    assert text.endswith("set conditions.temperature to 156.")
    assert "runaway" not in " ".join(rated(NJ, IN_AIR, axial=2000, **NJ_LOADS).warnings)


def test_a_floor_above_the_tipping_point_leads_to_the_hot_root():
    result = rated(NJ, IN_AIR | {"temperature": 135}, axial=8000, **NJ_LOADS)
    assert temperatures(result) == approx([156], abs=1)


@pytest.mark.parametrize("gap_k", [30, 1, 0.01])
def test_a_narrow_dip_is_found_wherever_it_lies(gap_k):
    first_c = np.linspace(21, 150, 400)
    found = heat.steady_temperature_c(
        lambda t: (first_c - t) * (first_c + gap_k - t) * (220 - t), 20.0
    )
    assert found == approx(first_c, abs=1e-3)


def test_a_narrow_hump_beyond_the_balance_is_found():
    at_c = np.linspace(40, 200, 300)
    tipping_c, hotter_c = heat.hotter_balance_c(
        lambda t: 2 * np.exp(-(((t - at_c) / 4) ** 2)) - 1, np.full(300, 20.0)
    )
    half_k = 4 * math.log(2) ** 0.5
    assert (tipping_c, hotter_c) == (approx(at_c - half_k), approx(at_c + half_k))


def test_a_dip_that_misses_zero_is_passed():
    first_c = np.linspace(21, 150, 400)
    found = heat.steady_temperature_c(lambda t: ((first_c - t) ** 2 + 1e-4) * (220 - t), 20.0)
    assert found == approx(np.full(400, 220))


@pytest.mark.parametrize(
    ("name", "lubricant"), [(NJ, "VG 68"), (NJ, "LGEP 2"), ("SKF 32212 J2/Q", "VG 680")]
)
def test_the_search_agrees_with_a_fine_scan(name, lubricant):
    def run(conditions, axial_n, steps):
        position = {"bearing": name, "radial": 1, "speed": 1}
        job = prepare(optsel.Study(conditions=conditions, duty=steps, positions={"p": position}))
        loads = Loads(np.array([20e3]), axial_n, axial_n, np.array([1500.0]))
        rows = np.array([job.catalogue.find_one(name)])
        return Running(*block(job.catalogue, rows), loads, job.cases[0].seats["p"].service)

    axial_n, scan_c = np.linspace(0, 20e3, 120)[:, None], np.arange(20, 250.01, 0.02)
    solved = run(IN_AIR | {"lubricant": lubricant}, axial_n, None)
    torque_nmm = solved.friction.at(solved.settings.oil.at(scan_c)).total
    cooled = torque_nmm * 1500 * math.pi / 30e3 <= solved.cooling_w_per_k * (scan_c - 20)
    first_c = np.where(cooled.any(axis=1), scan_c[cooled.argmax(axis=1)], 250)
    assert solved.temperature_c.ravel() == approx(first_c, abs=0.021)


def test_heat_over_the_cycle_by_hand():
    keys = {"duty": [{"share": 9}, {"share": 1}], "radial": [1000, 11e3], "speed": 1000}
    by_step = rated("SKF 6206", DRY, **keys)
    assert temperatures(by_step) == approx([20 + 10 * W_PER_KN, 250])
    assert failed(by_step) == {"heat_balance"}
    assert any("heat_balance: step" in text for text in by_step.assumptions)
    cycle = rated("SKF 6206", DRY | {"heat_balance": "cycle"}, **keys)
    assert temperatures(cycle) == approx([20 + 20 * W_PER_KN] * 2)
    assert cycle.status == "pass"
    # 100 °C is 8 W, and the mean loss rises in proportion to the load.
    bound = rated(
        "SKF 6206",
        DRY | {"heat_balance": "cycle"},
        {"temperature": 100, "static_safety": 0},
        **keys,
    )
    assert bound.headroom["load"]["factor"] == approx(8 / (2 * W_PER_KN), rel=3e-4)


def test_a_steps_stated_temperature_stays_its_floor_in_the_cycle():
    duty = [{"temperature": 90}, {}]
    result = rated("SKF 6206", DRY | {"heat_balance": "cycle"}, duty=duty, radial=1000, speed=1000)
    assert temperatures(result) == approx([90, 20 + 10 * W_PER_KN])


def log(folder, seconds, radial_n):
    rows = [
        {"time_s": seconds * i, "speed_rpm": 1000, "radial_N": load}
        for i, load in enumerate(radial_n)
    ]
    return write_table(folder / f"log_{seconds}.csv", rows)


def test_a_series_short_peak_runs_at_the_cycles_temperature(tmp_path):
    """The same samples an hour apart are steady, and must not be taken from memory."""
    radial_n = [1000] * 100 + [11e3] + [3000] * 99
    short = rated("SKF 6206", DRY, duty=log(tmp_path, 1, radial_n))
    cycle_c = 20 + 10 * W_PER_KN * (100 + 11 + 3 * 99) / 200
    steady_c = [20 + 10 * W_PER_KN, 20 + 30 * W_PER_KN]
    assert temperatures(short)[:2] == approx(steady_c)
    assert temperatures(short)[2:] == approx([cycle_c] * (len(temperatures(short)) - 2))
    assert short.status == "pass"
    assert any("series' peaks" in text for text in short.assumptions)
    assert failed(rated("SKF 6206", DRY, duty=log(tmp_path, 3600, radial_n))) == {"heat_balance"}


def test_steps_interact_only_where_heat_is_shared(tmp_path):
    def interact(conditions, duty):
        position = {"bore": 30, "radial": 1000, "speed": 1000}
        job = prepare(optsel.Study(conditions=conditions, duty=duty, positions={"p": position}))
        return job.cases[0].seats["p"].service.steps_interact

    steps, series = [{}, {}], log(tmp_path, 1, [1000, 2000, 3000])
    cycle = {"heat_balance": "cycle"}
    assert [interact(c, steps) for c in (DRY, DRY | cycle, cycle)] == [False, True, False]
    assert [interact(c, series) for c in (DRY, {})] == [True, False]


def test_scenarios_and_sweeps_tell_the_two_balances_apart():
    study = optsel.Study(
        conditions=DRY | {"heat_balance": "cycle"},
        duty=[{"share": 9}, {"share": 1}],
        positions={"p": {"bearing": "SKF 6206", "radial": [1000, 11e3], "speed": 1000}},
    )
    table = optsel.sweep(study, {"conditions.heat_balance": ["cycle", "step"]})
    assert list(table["status"]) == ["optimal", "infeasible"]
    lasting = study.with_values({"scenarios": {"lasting": {"conditions.heat_balance": "step"}}})
    assert optsel.check(lasting).status == "fail"
