"""Life against published examples, through a whole study wherever one can state the case.

A tolerance is that of the source's rounding. Where a source read a chart or misprinted, the
expected figure was worked out separately from ISO 281's formulas, and the test says so.
"""

import numpy as np
import pytest
from pytest import approx
from support import bearing, figures, model, own_figures, picks, rated, write_table

import optsel
from optsel.physics import life, reliability, viscosity

SKF_6214 = bearing(6214, 70, 125, 24, 63.7, 45, Pu_kN=1.9, f0=15, manufacturer="SKF")
SKF_6309 = bearing(6309, 45, 100, 25, 55.3, 31.5, Pu_kN=1.34, manufacturer="SKF")
SKF_24026 = bearing(24026, 130, 200, 69, 540, 815, Pu_kN=81.5, e=0.31, manufacturer="SKF")
C_17_8 = bearing(6206, 30, 62, 16, 17.8, 11.2)


def test_required_rating_and_permissible_load():
    """IIT Bombay ME423: 14.15 kN for 1762 N. Its 1792 N and its follow-up are recomputed."""
    case = {"speed_rpm": 1725, "life_h": 5000, "exponent": 3}
    assert life.required_rating_n(load_n=1762, **case) == approx(14_150, rel=0.002)
    assert life.required_rating_n(load_n=1792, **case) == approx(14_387, rel=0.002)
    load_n = life.permissible_load_n(rating_n=14_150, speed_rpm=1500, life_h=500, exponent=3)
    assert load_n == approx(3978.2, rel=0.002)


def test_variable_load_with_load_factors():
    """IIT Bombay ME423: a mean load of 3924.9 N at a mean speed of 2600 r/min."""
    share, speed = np.array([0.1, 0.1, 0.3, 0.5]), np.array([2000, 3000, 3000, 2400])
    radial, factor = np.array([3531.71, 2784.45, 3905.34, 2971.26]), np.array([1.1, 1.25] * 2)
    mean_n = life.mean_load_n(load_n=radial * factor, speed_rpm=speed, share=share, exponent=3)
    assert mean_n == approx(3924.9, rel=0.001)
    keys = ("share", "speed", "radial", "load_factor")
    duty = [
        dict(zip(keys, row, strict=True)) for row in zip(share, speed, radial, factor, strict=True)
    ]
    expected_h = (20_300 / 3924.9) ** 3 * 1e6 / (60 * 2600)
    assert figures("SKF 6206", duty=duty)["basic_life_h"] == approx(expected_h, rel=0.001)


def test_6210_with_no_f0(tmp_path):
    """IIT Bombay ME423, combined load; it enters the table with Fa/C0."""
    from optsel.physics.families.deep_groove import load_factors

    row = bearing(6210, 50, 90, 20, 35.139, 19.793)
    own = own_figures(tmp_path, row, radial=2224, axial=1779, speed=720)
    assert own["equivalent_load_n"] == approx(3962.66, rel=0.003)
    assert own["basic_life_h"] == approx(16_140.8, rel=0.01)
    assert own["basic_life_h"] * 60 * 720 / 1e6 == approx(697.28, rel=0.01)
    assert "f0" in own["estimated"]
    e, _, y = load_factors(12.3 * 1779 / 19_793, "CN")
    assert (e, y) == approx((0.2845, 1.5274), rel=0.005)


@pytest.mark.parametrize(
    ("e_c", "explorer", "factor", "life_h", "tolerance"),
    [
        (0.8, False, 36.095, 309_940, 0.03),  # plain ISO, recomputed
        (0.2, False, 2.5991, 22_318, 0.02),
        (0.8, True, 50, 435_752, 0.02),  # read from SKF's chart
        (0.2, True, 3, 26_145, 0.2),
    ],
)
def test_6214_modified_life(tmp_path, e_c, explorer, factor, life_h, tolerance):
    """Khoshaba, Linnaeus University. Its viscosities are chart readings, and are recomputed."""
    conditions = {
        "lubricant": "LGMT 2",
        "temperature": 55,
        "contamination": e_c,
        "skf_explorer": explorer,
    }
    own = own_figures(tmp_path, SKF_6214, conditions, radial=7000, axial=2000, speed=1250)
    assert own["equivalent_load_n"] == approx(7340, rel=0.01)
    assert own["basic_life_h"] == approx(8715, rel=0.02)
    assert (own["viscosity_mm2s"], own["rated_viscosity_mm2s"]) == approx((51.662, 12.89), rel=0.01)
    assert own["kappa"] == approx(4.0079, rel=0.02)
    assert (own["a_iso"], own["life_h"]) == approx((factor, life_h), rel=tolerance)


def test_selection_for_a_75_mm_shaft(tmp_path):
    """Kakoty, ME 322: 75 million revolutions need 88,560 N, so 6315."""
    needed_n = life.required_rating_n(load_n=21e3, speed_rpm=125, life_h=1e4, exponent=3)
    assert needed_n == approx(88_560.43, rel=0.001)
    assert needed_n == approx(21e3 * 75 ** (1 / 3))
    rows = [
        (6015, 115, 20, 39.7, 26),
        (6215, 130, 25, 66.3, 40.5),
        (6315, 160, 37, 112, 72),
        (6415, 190, 45, 153, 114),
    ]
    own = write_table(tmp_path / "c.csv", [bearing(name, 75, *rest) for name, *rest in rows])
    assert picks(optsel.solve(model("shortest", catalogue=own))) == {"main": "6315"}
    assert picks(optsel.solve(model("shortest"))) == {"main": "SKF 6315"}


@pytest.mark.parametrize(("e_c", "factor"), [(0.6, 7.8905), (0.7, 10.637), (0.8, 14.076)])
def test_6206_exercise(e_c, factor):
    """Fernandes, Rolling Bearings (2023). It prints no answers, so these are recomputed."""
    from optsel.physics.families.deep_groove import load_factors

    conditions = {"lubricant": {"viscosity": 20}, "contamination": e_c}
    own = figures("Schaeffler 6206-C", conditions, radial=2000, axial=1000, speed=3000)
    assert (own["static_load_n"], own["static_safety"]) == approx((2000, 5.65), rel=0.001)
    assert own["equivalent_load_n"] == approx(2615.4, rel=0.003)
    assert own["basic_life_h"] == approx(2794.6, rel=0.01)
    assert own["basic_life_h"] * 0.18 == approx(503.03, rel=0.01)
    assert own["kappa"] == approx(1.651, rel=0.005)
    assert (own["a_iso"], own["life_h"]) == approx((factor, factor * 2794.6), rel=0.02)
    e, _, y = load_factors(13.8 / 11.3, "CN")
    assert (e, y) == approx((0.29093, 1.4954), rel=0.005)


def test_skf_6309(tmp_path):
    """SKF General Catalogue, examples 1, 3 and 4. Plain ISO is recomputed."""
    loads = {"radial": 10_000, "speed": 3000}
    own = own_figures(
        tmp_path, SKF_6309, {"lubricant": {"viscosity": 20}, "contamination": 0.8}, **loads
    )
    assert own["basic_life_h"] == approx(940, rel=0.005)
    assert own["basic_life_h"] * 0.18 == approx(169, rel=0.005)
    assert (own["rated_viscosity_mm2s"], own["kappa"]) == approx((9.649, 2.0728), rel=0.005)
    assert (own["a_iso"], own["life_h"]) == approx((4.8208, 4529.2), rel=0.01)
    for e_c, charted in ((0.8, 8), (0.5, 3.5), (0.2, 1.2)):
        at_2_45 = {
            "lubricant": {"viscosity": 2.45 * 9.649},
            "contamination": e_c,
            "skf_explorer": True,
        }
        own = own_figures(tmp_path, SKF_6309, at_2_45, **loads)
        assert (own["a_iso"], own["life_h"]) == approx((charted, charted * 939), rel=0.1)


def test_skf_24026_duty_cycle(tmp_path):
    """SKF General Catalogue, example 5. Its kappas are chart readings, and are recomputed."""
    rows = [
        (5, 200e3, 50, 50),
        (40, 125e3, 300, 65),
        (45, 75e3, 400, 65),
        (10, 50e3, 200, 60),
        (0, 500e3, 0, 50),
    ]
    duty = [
        dict(zip(("share", "radial", "speed", "temperature"), row, strict=True)) for row in rows
    ]
    own = own_figures(tmp_path, SKF_24026, {"lubricant": "LGEP 2", "contamination": 0.8}, duty=duty)
    basic_h = np.array([step["basic_life_h"] for step in own["steps"][:4]])
    assert basic_h == approx([9136, 7295, 30_030, 232_040], rel=0.005)
    assert [s["kappa"] for s in own["steps"][:4]] == approx(
        [0.82887, 1.7821, 2.2627, 1.5933], rel=0.02
    )
    assert own["life_h"] == approx(36_790, rel=0.03)
    assert own["static_safety"] == approx(1.63, rel=0.002)
    share, load_n = np.array(rows)[:4, 0] / 100, np.array(rows)[:4, 1]
    shifted = life.a_iso(
        kappa=np.array([1, 2.3, 3, 2]), load_ratio=0.8 * 81_500 / load_n, ball=False, scale=1.39
    )
    charted = np.array([1.2, 7.8, 43, 50])
    assert (abs(shifted / charted - 1) < [0.3, 0.12, 0.12, 0.01]).all()
    assert life.combined_life_h(life_h=basic_h * charted, share=share) == approx(84_300, rel=0.01)
    assert life.combined_life_h(life_h=basic_h * shifted, share=share) == approx(84_300, rel=0.1)


def test_skf_6207_sheave(tmp_path):
    """SKF, Rolling bearings (2018), example C.2: 210 mm2/s when cold, and 12 when running."""
    row = bearing("6207-2RSH", 35, 72, 17, 27, 15.3, Pu_kN=0.655, kr=0.025, manufacturer="SKF")
    conditions = {
        "lubricant": {"v40": 210, "v100": 12},
        "temperature": 100,
        "start_temperature": 40,
    }
    conditions |= {"contamination": 0.6, "skf_explorer": True}
    own = own_figures(tmp_path, row, conditions, {"minimum_load": True}, radial=550, speed=2450)
    (minimum,) = (check for check in own["checks"] if check["requirement"] == "minimum_load")
    assert own["basic_life_h"] == approx(804_800, rel=0.005)
    assert 550 / minimum["margin"] == approx(440, rel=0.05)
    assert own["rated_viscosity_mm2s"] == approx(12, rel=0.05)
    assert own["a_iso"] == approx(50, rel=0.01)


def test_nsk_6208(tmp_path):
    """NSK, Rolling Bearings, section 5.7, examples 1 and 3."""
    row = bearing(6208, 40, 80, 18, 29.1, 17.9, f0=14)
    assert own_figures(tmp_path, row, radial=2500, speed=900)["life_h"] == approx(29_000, rel=0.015)
    own = own_figures(tmp_path, row, radial=2500, axial=1000, speed=900)
    assert own["equivalent_load_n"] == approx(3070, rel=0.005)
    assert (own["equivalent_load_n"] - 0.56 * 2500) / 1000 == approx(1.67, rel=0.005)
    assert own["life_h"] == approx(15_800, rel=0.015)


def test_ntn_23932_mean_load(tmp_path):
    """NTN, Ball and Roller Bearings, section 4.5, example 5."""
    rows = [
        (5, 1200, 10e3, 2e3),
        (10, 1000, 12e3, 4e3),
        (60, 800, 20e3, 6e3),
        (15, 600, 25e3, 7e3),
        (10, 400, 30e3, 10e3),
    ]
    duty = [dict(zip(("share", "speed", "radial", "axial"), row, strict=True)) for row in rows]
    own = own_figures(tmp_path, bearing(23932, 160, 220, 45, 455, 683, e=0.17, Y2=5.81), duty=duty)
    loads_n = [step["equivalent_load_n"] for step in own["steps"]]
    assert loads_n == approx([18_300, 31_300, 48_300, 57_400, 78_200], rel=0.003)
    mean_n = 455e3 / (own["basic_life_h"] * 60 * 770 / 1e6) ** 0.3
    assert mean_n == approx(50_000, rel=0.005)


def test_krw_23220(tmp_path):
    """KRW's catalogue, pages 112 and 113."""
    row = bearing(23220, 100, 180, 60.3, 466, 654, Pu_kN=57.1, e=0.35, Y2=2.9)
    conditions = {
        "lubricant": "ISO VG 100",
        "temperature": 70,
        "contamination": 0.7,
        "load_factor": 1.2,
    }
    own = own_figures(tmp_path, row, conditions, radial=30e3, axial=19e3, speed=500)
    assert own["equivalent_load_n"] == approx(90_200, rel=0.002)
    assert own["basic_life_h"] == approx(7945, rel=0.005)
    assert (own["viscosity_mm2s"], own["rated_viscosity_mm2s"], own["kappa"]) == approx(
        (27, 22, 1.23), rel=0.01
    )
    assert (own["a_iso"], own["life_h"]) == approx((1.7, 13_507), rel=0.03)


def test_fyh_grease_life(tmp_path):
    """FYH, ball bearing units, chapter 5, examples 8 and 9; both floors of the formula apply."""
    row = bearing("UC204", 20, 47, 31, 12.8, 6.65, family="deep_groove_ball", seal="contact")
    own = own_figures(tmp_path, row, {"temperature": 40}, radial=1000, speed=800)
    assert own["grease_life_h"] == approx(34_800, rel=0.005)
    assert own["basic_life_h"] == approx(43_700, rel=0.003)


@pytest.mark.parametrize(
    ("percent", "factor"),
    [(90, 1), (95, 0.64), (98, 0.37), (99, 0.25), (99.9, 0.093), (99.95, 0.077)],
)
def test_a1_matches_the_table_of_iso_281(percent, factor):
    assert reliability.a1(percent) == approx(factor, abs=0.005)


@pytest.mark.parametrize(
    ("ball", "kappa", "expected"),
    [
        (True, 0.2, [0.165, 0.224, 0.415]),
        (True, 0.5, [0.366, 0.862, 5.777]),
        (True, 1, [1.144, 6.918, 50]),
        (True, 4, [2.501, 33.29, 50]),
        (False, 0.2, [0.118, 0.133, 0.174]),
        (False, 0.5, [0.165, 0.244, 0.595]),
        (False, 1, [0.280, 0.651, 5.311]),
        (False, 4, [0.405, 1.335, 32.92]),
    ],
)
def test_a_iso_in_each_band(ball, kappa, expected):
    """Worked out separately from equations 31 to 36, to three digits."""
    found = life.a_iso(kappa=kappa, load_ratio=np.array([0.05, 0.2, 1]), ball=ball)
    assert found == approx(expected, rel=0.004)


@pytest.mark.parametrize(
    ("grade", "index", "v100"),
    [(32, 95, 5.29), (220, 95, 18.75), (1000, 100, 52.77), (68, 150, 10.85), (460, 200, 59.21)],
)
def test_viscosity_index(grade, index, v100):
    """From the full table of ASTM D2270, which the few nodes here follow within 0.3 %."""
    assert viscosity.v100_from_index_mm2s(grade, index) == approx(v100, rel=0.004)


class TestCasesThatToolsGetWrong:
    def test_a_ball_bearing_has_exponent_3(self):
        assert figures("SKF 6206", radial=2000, speed=1e6 / 60)["life_h"] == approx(
            1045.7, rel=1e-4
        )

    def test_pure_thrust(self):
        # f0 Fa/C0 = 1.25, so Y = 1.55 - 0.10 * 0.22 / 0.35.
        own = figures("SKF 6206", radial=0, axial=1000, speed=1000)
        assert own["equivalent_load_n"] == approx(1487.14, rel=1e-5)

    def test_the_sign_of_the_thrust_changes_nothing(self):
        plus, minus = (figures("SKF 6206", radial=1000, axial=a, speed=900) for a in (2000, -2000))
        assert plus == minus
        assert plus["equivalent_load_n"] > 3000

    @pytest.mark.parametrize(
        ("steps", "mrev"),
        [([(90, 5000, 1000), (10, 8000, -1000)], 34.45), ([(50, 5000, 1000), (50, 0, 1000)], 90.2)],
    )
    def test_reversal_and_idling(self, tmp_path, steps, mrev):
        duty = [dict(zip(("revolutions", "radial", "speed"), row, strict=True)) for row in steps]
        assert own_figures(tmp_path, C_17_8, duty=duty)["life_h"] * 0.06 == approx(mrev, rel=5e-4)

    def test_standstill_counts_for_static_safety_only(self):
        own = figures("SKF 6206", {"lubricant": "VG 68"}, {"life": 1e9}, radial=5000, speed=0)
        assert (own["life_h"], own["kappa"], own["power_loss_w"]) == (None, None, 0)
        assert own["static_safety"] == approx(11.2 / 5)

    @pytest.mark.parametrize("edge", [0.4, 1])
    @pytest.mark.parametrize("ball", [True, False])
    def test_a_iso_is_continuous(self, edge, ball):
        below, above = life.a_iso(kappa=np.array([edge - 1e-6, edge]), load_ratio=0.3, ball=ball)
        assert below == approx(above, rel=0.002)

    def test_a_timken_c90_rating_is_converted(self, tmp_path):
        row = {
            "designation": "LM67043",
            "d_mm": 28.575,
            "D_mm": 59.131,
            "B_mm": 15.875,
            "C90_N": 9460,
            "C0_kN": 44.6,
            "e": 0.41,
        }
        own = own_figures(tmp_path, row, radial=9460, speed=1e6 / 60)
        assert own["rating_n"] == approx(36_500, rel=0.001)
        assert own["life_h"] == approx(90)

    def test_below_kappa_0_1_the_factor_is_0_1_with_a_warning(self):
        result = rated("SKF 6206", {"lubricant": "VG 32"}, radial=500, speed=5)
        assert result.positions["p"]["steps"][0]["a_iso"] == 0.1
        assert any("below ISO 281's 0.1" in text for text in result.warnings)
