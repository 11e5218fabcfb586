"""Minimum loads, the limits of grease, SKF's drag chart and the thrust bearing's fit."""

import pytest
from pytest import approx
from support import bearing, failed, figures, own_figures, rated

import optsel

OIL, GREASE = {"lubricant": "VG 68"}, {"lubricant": "LGMT 2", "temperature": 70}
LEAST = {"minimum_load": True}


def margin(own):
    return next(c["margin"] for c in own["checks"] if c["requirement"] == "minimum_load")


def warning(result, risk):
    return next((text for text in result.warnings if f": {risk}: " in text), "")


@pytest.mark.parametrize(
    ("name", "axial", "speed", "least_n"),
    [("SKF 51120", 1000, 2400, 440 * 2.4**2), ("SKF QJ 210 MA", 700, 10_000, 61 * 7**2)],
)
def test_skfs_minimum_thrust(name, axial, speed, least_n):
    """SKF prints A = 0.44 for 51120, and ka = 1 for QJ 2."""
    result = rated(name, OIL, LEAST, radial=0, axial=axial, speed=speed)
    assert failed(result) == {"minimum_load"}
    assert margin(result.positions["p"]) == approx(axial / least_n, rel=0.02)
    assert warning(result, "skidding")


@pytest.mark.parametrize(
    ("name", "radial", "least_n", "estimate"),
    [
        ("7210 BEP", 0, 1.4 * 100 * 1.4**2, False),
        ("7210 BCBM", 0, 1.2 * 100 * 1.4**2, False),
        ("7310 BECBP", 0, 1.6 * 100 * 1.4**2, False),
        ("7310 B", 0, 1.4 * 100 * 1.4**2, False),
        ("7010 AC", 0, 0.54 * 100 * 1.4**2, True),
        ("QJ 310", 0, 1.1 * 100 * 1.4**2, False),
        ("51210", 0, 51.6 * 2**2, True),
        ("81210", 0, 50 + 0.8 * 2**2, True),
        ("29310 E", 0, 50 + 1 * 2**2, True),
        ("29310 E", 400, 2 * 400 + 1 * 2**2, True),
    ],
)
def test_minimum_thrust_of_each_family_by_hand(tmp_path, name, radial, least_n, estimate):
    """C0 is 100 kN and n dm 140,000."""
    row, loads = bearing(name, 50, 90, 20, 60, 100), {"radial": radial, "axial": 1000}
    assert margin(own_figures(tmp_path, row, OIL, LEAST, **loads, speed=2000)) == approx(
        1000 / least_n
    )
    result = rated(name, OIL, catalogue=str(tmp_path / "own.csv"), **loads, speed=2000)
    assert any("minimum axial load" in text for text in result.assumptions) == estimate


@pytest.mark.parametrize(
    ("conditions", "step_factor", "sure_n"),
    [
        ({}, 0.05, 250),
        ({"load_factor": 3}, 0.05, 250),
        ({"load_factor": 0.05}, 3, 250),
        ({"load_factor": 0.5, "shock_factor": 2}, 0.1, 250),
        ({"load_factor": 2}, 3, 5000),
    ],
)
def test_only_load_factors_below_one_count_in_the_minimum_load(conditions, step_factor, sure_n):
    duty = [{"share": 20, "speed": 2950}, {"share": 80, "speed": 2950, "load_factor": step_factor}]
    own = figures("SKF NU 210 ECP", OIL | conditions, LEAST, duty, radial=5000)
    assert margin(own) == approx(sure_n / (150 * (6 + 4 * 2950 / 8500) * 0.7**2))


def test_a_ring_centred_cage_limits_the_speed_in_grease():
    loads = {"axial": 2000, "speed": 4500}
    result = rated("SKF QJ 210 MA", GREASE, **loads)
    assert failed(result) == {"limiting_speed"}
    assert result.positions["p"]["speed_limit_rpm"] == approx(250_000 / 70)
    assert any("centred on a ring" in text for text in result.assumptions)
    assert failed(rated("SKF QJ 210 MA", OIL, **loads)) == set()


@pytest.mark.parametrize(
    ("suffix", "limit"),
    [("ECML", 250_000 / 70), ("MB/C3", 250_000 / 70), ("ECMP", 250_000 / 70), ("ECM", 9000)],
)
def test_the_suffix_tells_the_cage(tmp_path, suffix, limit):
    row = bearing(f"NU 210 {suffix}", 50, 90, 20, 73.5, 69.5, n_lim_rpm=9000)
    own = own_figures(tmp_path, row, GREASE, radial=5000, speed=1000)
    assert own["speed_limit_rpm"] == approx(limit)


def test_a_warning_above_the_speed_recommended_for_grease():
    position = {"bore": 60, "radial": 4000, "speed": 6000, "manufacturers": ["SKF"]}
    conditions = GREASE | {"temperature": 80, "contamination": "normal"}
    study = optsel.Study(
        catalogue="builtin-1",
        conditions=conditions,
        require={"life": 10_000},
        positions={"p": position},
    )
    text = warning(optsel.solve(study), "too fast for grease")
    assert "465,000" in text
    assert "400,000" in text
    for change in ({"conditions.lubricant": "VG 68"}, {"positions.p.speed": 5000}):
        assert not warning(optsel.solve(study.with_values(change)), "too fast for grease")


@pytest.mark.parametrize(
    ("radial", "speed", "temperature", "cause"),
    [
        (11e3, 300, 50, "P/C is 0.296, above 0.2"),
        (2000, 6000, 70, "n dm is 420,000, above 300,000"),
        (2000, 300, 101, "temperature is 101 °C, above 100 °C"),
    ],
)
def test_no_grease_life_beyond_the_formulas_range(radial, speed, temperature, cause):
    conditions, loads = GREASE | {"temperature": temperature}, {"radial": radial, "speed": speed}
    result = rated("SKF 6210-2Z", conditions, {"grease_life": 1}, **loads)
    assert failed(result) == {"grease_life"}
    assert result.positions["p"]["grease_life_h"] is None
    assert cause in warning(rated("SKF 6210-2Z", conditions, **loads), "grease life out of range")


def test_a_step_with_no_time_does_not_age_the_grease():
    own = figures(
        "SKF 6210-2Z", GREASE, duty=[{"share": 1}, {"share": 0}], radial=[1000, 11e3], speed=300
    )
    assert own["grease_life_h"] == approx(10 ** (6.1 - 0.55 - (0.021 - 0.00225) * 70))


def test_an_unknown_grease_life_can_only_be_given_up():
    position = {"bearing": "SKF 6210-2Z", "radial": 2000, "speed": 6000}
    study = optsel.Study(conditions=GREASE, require={"grease_life": 900}, positions={"p": position})
    assert {"require.grease_life": None} in [one["set"] for one in optsel.solve(study).remedies]


@pytest.mark.parametrize(
    ("name", "depth", "v_m"),
    [("SKF NU 212 ECP", 0.2, 3.25e-4), ("SKF 6212", 0.05, 1.86e-5), ("SKF 6212", 2, 12.4e-4)],
)
def test_drag_follows_skfs_chart(name, depth, v_m):
    own, charted = (
        figures(name, OIL | {"oil_level": 85 * depth, "drag_factor": v}, radial=5000, speed=5000)
        for v in (None, v_m)
    )
    assert own["drag_loss_w"] == approx(charted["drag_loss_w"])


@pytest.mark.parametrize(
    ("bore", "radial", "ring", "fits"),
    [
        (100, 20e3, "inner", ("k6", "H7")),
        (220, 20e3, "inner", ("m6", "H7")),
        (420, 20e3, "inner", ("n6", "H7")),
        (100, 0, "inner", ("j6", "H7")),
        (100, 20e3, "outer", ("j6", "N7")),
        (260, 0, "outer", ("js6", "H7")),
    ],
)
def test_the_fit_of_a_spherical_thrust_bearing(tmp_path, bore, radial, ring, fits):
    row = bearing(f"294{bore // 5} E", bore, 2 * bore, 0.6 * bore, 9.8 * bore, 25 * bore)
    loads = {"radial": radial, "axial": 80e3, "speed": 300}
    own = own_figures(tmp_path, row, {"rotating_ring": ring}, **loads)["mounting"]
    assert (own["shaft_class"], own["housing_class"]) == fits


def test_confirmed_factors_are_not_called_estimates(tmp_path):
    own_figures(tmp_path, bearing("7206 C", 30, 62, 16, 23, 14.7), axial=600, speed=3000)
    flat = rated("7206 C", catalogue=str(tmp_path / "own.csv"), axial=600, speed=3000)
    thrust = rated("SKF 51120", OIL | {"oil_level": 10}, axial=9000, speed=500)
    named = [t for t in flat.assumptions + thrust.assumptions if "15°" in t or "V_M" in t]
    assert len(named) == 2
    assert not any("estimate" in text for text in named)
    assert not any("a_ISO" in text for text in thrust.assumptions)
