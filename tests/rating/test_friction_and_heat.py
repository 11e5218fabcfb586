"""Friction, drag and the heat balance against published examples and hand calculations."""

import math

import numpy as np
import pytest
from pytest import approx
from support import bearing, failed, figures, own_figures, picks, rated

import optsel
from optsel.catalogue.assembly import assemble
from optsel.physics import friction, heat, viscosity
from optsel.physics.drag import Bath
from optsel.physics.families import Loads
from optsel.rating.blocks import block

LOADS_6206 = {"radial": 2000, "axial": 1000, "speed": 3000}
OIL_20 = {"lubricant": {"viscosity": 20}}


def block_of(name):
    return block(assemble(), np.array([assemble().find_one(name)]))


def loads(fr, fa, n):
    return Loads(*(np.array([float(value)]) for value in (fr, fa, fa, n)))


class TestFernandes6206:
    """Fernandes, Rolling Bearings (2023). It prints no answers, so these are recomputed."""

    def test_coulomb(self):
        own = figures("Schaeffler 6206-C", **LOADS_6206)
        assert own["friction_torque_nmm"] == approx(50.312, rel=0.001)

    def test_palmgren_with_the_factors_of_the_exercise(self):
        m0 = friction.palmgren_viscous_nmm(
            f0=1.75, viscosity_mm2s=20, speed_rpm=3000, mean_diameter_mm=46
        )
        load_n = math.hypot(2000, 1000)
        f1 = 0.002 * (load_n / 11_300) ** 0.5 * 1.45 / 2
        m1 = friction.palmgren_load_nmm(f1=f1, load_n=load_n, mean_diameter_mm=46)
        assert (m0, m1, m0 + m1) == approx((26.106, 66.346, 92.452), rel=0.01)

    def test_palmgren_with_schaefflers_factors(self):
        own = figures("Schaeffler 6206-C", OIL_20 | {"friction_model": "palmgren"}, **LOADS_6206)
        assert own["rolling_torque_nmm"] == approx(26.106 * 2 / 1.75, rel=1e-4)
        assert own["sliding_torque_nmm"] == approx(0.0009 * (2 / 11.3) ** 0.5 * 3100 * 46)

    def test_skf(self):
        own = figures("Schaeffler 6206-C", OIL_20, **LOADS_6206)
        parts = [own[f"{cause}_torque_nmm"] for cause in ("rolling", "sliding", "friction")]
        assert parts == approx([66.108, 40.091, 106.2], rel=0.002)
        assert own["power_loss_w"] == approx(33.363, rel=0.002)
        family, b = block_of("Schaeffler 6206-C")
        assert np.ravel(family.skf_terms(b, loads(2000, 1000, 3000))) == approx(
            [0.097575, 798.59], rel=0.002
        )
        film = {"viscosity_mm2s": 20, "speed_rpm": 3000}
        assert friction.inlet_shear_factor(**film, mean_diameter_mm=46) == approx(
            0.95467, rel=0.001
        )
        starved = friction.starvation_factor(k_rs=3e-8, k_z=3.1, **film, bore_mm=30, outside_mm=62)
        assert starved == approx(0.96421, rel=0.001)
        assert own["starting_torque_nmm"] == approx(0.15 * 798.59, rel=0.002)


def test_skf_22208_e():
    """SKF General Catalogue, pages 104 and 105. The 2017 drag formula is recomputed."""
    family, b = block_of("SKF 22208 E")
    branches = np.ravel(family.skf_branches(b, loads(2990, 100, 3500)))
    assert branches == approx([0.26, 0.436, 434, 1236.6], rel=0.01)
    film = {"viscosity_mm2s": 68, "speed_rpm": 3500}
    assert friction.rolling_nmm(g_rr=branches[0], **film) == approx(437, rel=0.01)
    assert friction.inlet_shear_factor(**film, mean_diameter_mm=60) == approx(0.85, rel=0.005)
    assert friction.starvation_factor(
        k_rs=3e-8, k_z=5.5, **film, bore_mm=40, outside_mm=80
    ) == approx(0.8, rel=0.005)
    older_nmm = Bath(40, 80, 23, 2.5, k_z=5.5, k_l=0.8, v_m=3e-5).older_drag_nmm(speed_rpm=3500)
    assert older_nmm == approx(14.5, rel=0.005)
    conditions = {"lubricant": {"viscosity": 68}, "oil_level": 2.5, "drag_factor": 3e-5}
    own = figures("SKF 22208 E", conditions, radial=2990, axial=100, speed=3500)
    assert own["sliding_torque_nmm"] == approx(21.7, rel=0.005)
    assert own["rolling_torque_nmm"] + own["sliding_torque_nmm"] + older_nmm == approx(
        334, rel=0.015
    )
    assert own["drag_torque_nmm"] == approx(8.485, rel=0.02)
    assert own["friction_torque_nmm"] == approx(325.1, rel=0.01)
    assert sum(own[f"{c}_loss_w"] for c in ("rolling", "sliding", "seal", "drag")) == approx(
        own["power_loss_w"]
    )


def test_krw_6220_heat_balance(tmp_path):
    """KRW's catalogue, pages 119 to 121. Its M0 at 30 degrees is a misprint, and is recomputed."""
    m1 = friction.palmgren_load_nmm(
        f1=0.00089 * (20 / 93) ** 0.5, load_n=20e3, mean_diameter_mm=140
    )
    oil = np.array([183, 100, 39])  # at 30, 40 and 60 degrees
    m0 = friction.palmgren_viscous_nmm(
        f0=2, viscosity_mm2s=oil, speed_rpm=2200, mean_diameter_mm=140
    )
    assert m1 == approx(1148, rel=0.01)
    assert m0 == approx([2992.2, 2000, 1062], rel=0.006)
    assert friction.power_w(torque_nmm=m0[1:] + m1, speed_rpm=2200) == approx([725, 509], rel=0.01)
    conditions = {
        "lubricant": "VG 100",
        "friction_model": "palmgren",
        "ambient_temperature": 20,
        "cooling": 11.27,
        "oil_cooling": 90,
    }
    own = own_figures(
        tmp_path,
        bearing(6220, 100, 180, 34, 122, 93),
        conditions,
        radial=20e3,
        axial=6e3,
        speed=2200,
    )
    assert own["temperature_c"] == approx(58.568, rel=0.02)
    assert own["power_loss_w"] == approx(11.27 * (own["temperature_c"] - 20) + 90, rel=1e-5)


def test_krw_nj220_thermal_speed():
    """KRW's catalogue, pages 125 and 126, with 840 W carried away."""
    m0 = friction.palmgren_viscous_nmm(
        f0=2, viscosity_mm2s=27, speed_rpm=3600, mean_diameter_mm=140
    )
    k_l, k_p = heat.speed_parameters(
        reference_rpm=3600, viscous_nmm=m0, load_nmm=0.0003 * 30e3 * 140, heat_w=840
    )
    assert (k_l, k_p) == approx((0.52, 0.565), rel=0.005)
    assert heat.permissible_speed_rpm(reference_rpm=3600, k_l=k_l, k_p=k_p) == approx(
        3377, rel=0.015
    )
    conditions = {"lubricant": {"viscosity": 27}, "ambient_temperature": 20, "cooling": 840 / 50}
    own = figures("SKF NJ 220 ECP", conditions, radial=30e3, speed=1000)
    assert own["thermal_speed_rpm"] == approx(3377, rel=0.015)


def test_reference_cooling_follows_the_seat_area():
    area_mm2 = math.pi * 16 * 92
    found = heat.seat_cooling_w_per_k(bore_mm=30, outside_mm=62, width_mm=16, thrust=False)
    assert found == approx(0.016 * area_mm2 / 50)


def test_a_contact_seal_adds_its_torque():
    """SKF's RS1 up to 62 mm: 0.023 ds^2.25 + 2, on the 40.4 mm shoulder."""
    conditions = {"lubricant": "LGMT 2"}
    sealed, shielded = (
        figures(f"SKF 6206-{cap}", conditions, **LOADS_6206) for cap in ("2RS1", "2Z")
    )
    assert sealed["friction_torque_nmm"] - shielded["friction_torque_nmm"] == approx(
        0.023 * 40.4**2.25 + 2
    )


def test_drag_is_said_to_be_left_out_without_an_oil_level():
    dry, wet = (
        rated("SKF 6206", OIL_20 | level, **LOADS_6206) for level in ({}, {"oil_level": 20})
    )
    assert any("drag is left out" in text for text in dry.assumptions)
    assert dry.positions["p"]["drag_loss_w"] == 0 < wet.positions["p"]["drag_loss_w"]
    assert any("V_M from SKF's chart" in text for text in wet.assumptions)


def test_the_sump_is_the_floor_of_the_temperature():
    conditions = {"lubricant": "VG 68", "ambient_temperature": 20, "sump_temperature": 75}
    assert figures("SKF 6206", conditions, radial=1000, speed=500)["temperature_c"] == 75
    del conditions["ambient_temperature"]
    own = figures("SKF 6206", conditions, radial=1000, speed=500)
    assert own["temperature_c"] == approx(
        75 + own["power_loss_w"] / (0.016 * math.pi * 16 * 92 / 50), rel=1e-5
    )
    v100 = viscosity.v100_from_index_mm2s(68, 95)
    assert own["viscosity_mm2s"] == approx(
        viscosity.at_temperature_mm2s(
            v40_mm2s=68, v100_mm2s=v100, temperature_c=own["temperature_c"]
        )
    )


def test_a_temperature_bound_changes_the_pick():
    study = optsel.Study(
        conditions={"lubricant": "VG 68", "ambient_temperature": 30},
        require={"life": 5000},
        positions={"p": {"bore": 40, "radial": 6000, "speed": 5000}},
    )
    free = optsel.solve(study)
    most_c = free.positions["p"]["temperature_c"] - 5
    bound = optsel.solve(study.with_values({"require.temperature": most_c}))
    assert picks(bound) != picks(free)
    assert bound.positions["p"]["temperature_c"] <= most_c


@pytest.mark.parametrize("lubricant", ["LGEP 2", "VG 68"])
def test_a_bearing_that_runs_away_or_leaves_its_grease_fails(lubricant):
    conditions = {"lubricant": lubricant, "ambient_temperature": 40, "cooling": 0.05}
    assert failed(rated("SKF 6206", conditions, **LOADS_6206)) == {"heat_balance"}
