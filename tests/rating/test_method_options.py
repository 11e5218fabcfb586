"""Life options, lubricants, contact, fits and the design review."""

import math

import numpy as np
import pytest
from pytest import approx
from support import bearing, failed, figures, own_figures, picks, rated, write_table

import optsel
from optsel.physics import contact, contamination, fits

LOADS = {"radial": 2000, "speed": 1000}
L10H = (20.3 / 2) ** 3 * 1e6 / 60_000  # of SKF 6206
RATED_MM2S = 4500 / math.sqrt(1000 * 46)


def at_kappa(kappa, **more):
    return {"lubricant": {"viscosity": kappa * RATED_MM2S}, "contamination": 0.5} | more


def solved(position, **keys):
    return optsel.solve(optsel.Study(positions={"p": position}, **keys))


@pytest.mark.parametrize(
    ("conditions", "factor"),
    [
        ({"a2": 1.5, "a3": 0.8}, 1.2),
        ({"rotating_ring": "outer"}, 1.2**-3),
        ({"rotating_ring": "outer", "rotation_factor": 1}, 1),
        ({"load_factor": "commercial gearing"}, 1.3**-3),
        ({"load_factor": "v_belt", "shock_factor": "light_impact"}, 3.0**-3),
        ({"lubricant": "VG 68", "life_model": "basic"}, 1),
    ],
)
def test_factors_on_the_basic_life(conditions, factor):
    assert figures("SKF 6206", conditions, **LOADS)["life_h"] == approx(factor * L10H)


def test_reliability_scales_the_life_and_a_system_of_one_lives_it():
    result = rated("SKF 6206", require={"reliability": "99 %"}, **LOADS)
    assert result.positions["p"]["life_h"] == approx(0.25 * L10H, rel=0.01)
    assert result.totals["system_life_h"] == approx(result.positions["p"]["life_h"])


@pytest.mark.parametrize(
    ("weibull", "share"), [("classic", 3**-0.9), ("iso", 0.05 + 0.95 * 3 ** (-2 / 3))]
)
def test_system_life_includes_count(weibull, share):
    totals = rated("SKF 6206", {"weibull": weibull}, count=3, **LOADS).totals
    assert totals["system_life_h"] == approx(share * L10H)
    assert (totals["mass_kg"], totals["part_numbers"]) == (0.6, 1)


@pytest.mark.parametrize(
    ("life", "limit"),
    [("conveyor", 60_000), ("electric motor", 20_000), ("car_wheel", 50), ("75 Mrev", 75)],
)
def test_named_life_targets(life, limit):
    checks = figures("SKF 6206", require={"life": life}, **LOADS)["checks"]
    (own,) = (check for check in checks if check["requirement"] == "life")
    assert (own["limit"], own["value"]) == approx((limit, L10H if limit > 1000 else 1045.678))


def test_ep_additives_rate_at_kappa_1_up_to_a_factor_of_3():
    def factor(conditions, radial=2000):
        return figures("SKF 6206", conditions, radial=radial, speed=1000)["a_iso"]

    assert factor(at_kappa(0.5, ep_additives=True), 4800) == approx(1.144, rel=0.001)  # x = 0.05
    assert factor(at_kappa(0.5, ep_additives=True), 1200) == 3  # x = 0.2 gives 6.9 at kappa 1
    assert factor(at_kappa(0.5, ep_additives=True), 240) == approx(5.777, rel=0.001)
    for spoiler in ({"contamination": 0.19}, {"temperature": 80}):
        assert factor(at_kappa(0.5, ep_additives=True, **spoiler)) == factor(
            at_kappa(0.5, **spoiler)
        )


def test_the_explorer_shift_is_for_skf_only():
    shifted = at_kappa(1, skf_explorer=True)
    assert figures("SKF 6206", shifted, radial=1500, speed=1000)["a_iso"] == approx(
        6.918, rel=0.001
    )
    assert (
        figures("NTN 6206", shifted, **LOADS)["a_iso"]
        == figures("NTN 6206", at_kappa(1), **LOADS)["a_iso"]
    )


def test_contamination_from_a_code_or_a_level():
    """SKF, Rolling bearings: kappa 2.45 and dm 72.5 at -/17/14."""
    oil = {"lubricant": {"viscosity": 2.45 * 9.649}, "contamination": "-/17/14"}
    for extra, e_c in (
        ({"inline_filter": True}, 0.340),
        ({}, 0.155),
        ({"contamination": "18/16/13"}, 0.155),
    ):
        assert figures("SKF 6309", oil | extra, radial=5000, speed=3000)["e_c"] == approx(
            e_c, abs=0.001
        )
    assert list(contamination.from_level("slight", mean_diameter_mm=np.array([99, 100]))) == [
        0.3,
        0.4,
    ]


def test_the_textbook_method_takes_only_c90_ratings(tmp_path):
    rows = [
        bearing(6206, 30, 62, 16, 5.0, 11.2, rating_basis="C90"),
        bearing(6006, 30, 55, 13, 99, 8.3),
    ]
    catalogue = write_table(tmp_path / "c.csv", rows)
    conditions = {"life_model": "textbook", "shock_factor": 1.5, "reliability_factor": 0.6}
    for axial, load_n in ((300, 1000), (1000, 1000 * (1 + 1.115 * 0.65))):
        result = solved(
            {"radial": 1000, "axial": axial, "speed": 1000},
            catalogue=catalogue,
            conditions=conditions,
        )
        assert picks(result) == {"p": "6206"}
        assert result.positions["p"]["life_h"] == approx(
            0.6 * 90e6 * (5000 / (1.5 * load_n)) ** 3.33 / 60_000
        )
    assert solved(LOADS, conditions=conditions).status == "infeasible"


@pytest.mark.parametrize(
    ("radial", "axial", "load_n"), [(1000, 600, 1000), (1000, 1680, 1870), (100, 2000, 1822)]
)
def test_textbook_loads_at_25_degrees(tmp_path, radial, axial, load_n):
    row = bearing("7206 AC", 30, 62, 16, 5, 14, rating_basis="C90")
    own = own_figures(
        tmp_path, row, {"life_model": "textbook"}, radial=radial, axial=axial, speed=1000
    )
    assert own["equivalent_load_n"] == approx(load_n)


def test_the_grades_for_kappa_1_and_2_are_the_thinnest_that_reach_them():
    grades = [10, 15, 22, 32, 46, 68, 100, 150, 220, 320]
    kappa = {g: figures("SKF 6206", {"lubricant": f"VG {g}"}, **LOADS)["kappa"] for g in grades}
    own = figures("SKF 6206", {"lubricant": "VG 46"}, **LOADS)
    assert [own[f"vg_for_kappa_{k}"] for k in (1, 2)] == [
        min(g for g in grades if kappa[g] >= k) for k in (1, 2)
    ]


def test_which_temperature_holds():
    duty = [{}, {"temperature": 50}, {"temperature": 90}]

    def temperatures(own):
        position = {"bearing": "SKF 6206", "conditions": own, **LOADS}
        result = solved(position, duty=duty, conditions={"lubricant": "VG 68", "temperature": 60})
        return [step["temperature_c"] for step in result.positions["p"]["steps"]]

    assert temperatures(None) == [60, 50, 90]
    assert temperatures({"temperature": 55}) == [55, 55, 90]


@pytest.mark.parametrize(
    ("name", "conditions", "key", "passes", "fails"),
    [
        ("SKF 6206", at_kappa(1.5), "kappa", 1.49, 1.51),
        ("SKF 6206", {}, "power_loss", 4.72, 4.70),  # 0.0015 * 2000 * 15 N mm
        ("SKF 6206", {}, "static_safety", 5.6, 5.61),
        ("SKF 6206", {}, "contact_pressure", 2366, 2364),  # 4200 / 5.6^(1/3)
        ("SKF NU 208 ECP", {}, "contact_pressure", 778, 776),  # 4000 / 26.5^(1/2)
        ("SKF 1200 ETN9", {}, "contact_pressure", 5485, 5484),  # 4600 / 0.59^(1/3)
        ("SKF 6206-2Z", {"temperature": 50}, "grease_life", 30_900, 31_100),
    ],
)
def test_requirements_bind_at_their_figure(name, conditions, key, passes, fails):
    for limit, expected in ((passes, set()), (fails, {key})):
        assert (
            failed(rated(name, conditions, {"static_safety": 0, key: limit}, **LOADS)) == expected
        )


def test_the_reference_speed_binds_only_when_asked():
    loads = {"radial": 3000, "speed": 10_000}  # between 9500 and 11,000
    assert failed(rated("SKF NU 208 ECP", **loads)) == set()
    assert failed(rated("SKF NU 208 ECP", require={"reference_speed": True}, **loads)) == {
        "reference_speed"
    }


def test_stiffness_is_a_marked_estimate_and_can_be_required():
    """Nine balls of 9.525 mm give 6206 a slope of 143 N/um at 2 kN by Palmgren's formula."""
    result = rated("SKF 6206", **LOADS)
    assert result.positions["p"]["stiffness_n_per_um"] == approx(
        1.5 * 2 / (4.36e-4 * (1111**2 / 9.525) ** (1 / 3)), rel=0.1
    )
    assert any("Stiffness" in text and "estimates" in text for text in result.assumptions)
    stiff = solved({"bore": 30, **LOADS}, require={"life": 1000, "stiffness": "400 N/µm"})
    assert "roller" in stiff.positions["p"]["family"]


@pytest.mark.parametrize(
    ("misalignment", "families"),
    [
        (
            "3.5 arcmin",
            {"cylindrical_roller", "self_aligning_ball", "spherical_roller", "toroidal_roller"},
        ),
        (1, {"self_aligning_ball", "spherical_roller"}),
        (4, set()),
    ],
)
def test_misalignment_removes_families(misalignment, families):
    study = optsel.Study(
        positions={"p": {"bore": 40, **LOADS}}, conditions={"misalignment": misalignment}
    )
    assert {own.positions["p"]["family"] for own in optsel.top(study, 500, fold=True)} == families


def test_hertz_contact_agrees_with_the_form_in_radii():
    """Khoshaba: p0 = 0.578 (F / (R Delta)^2)^(1/3) for spheres, 0.564 (F / (R L Delta))^0.5."""
    delta, radius = 2 * 0.91 / 207_000, 1 / (1 / 5 + 1 / 20)
    point = contact.point_contact(load_n=800, diameters_mm=(10, 40))
    assert point.pressure_mpa == approx(0.578 * (800 / (radius * delta) ** 2) ** (1 / 3), rel=0.001)
    assert point.pressure_mpa * 2 / 3 * math.pi * point.half_width_mm**2 == approx(800)
    line = contact.line_contact(load_n=800, length_mm=12, diameters_mm=(10, 40))
    assert line.pressure_mpa == approx(0.564 * (800 / (radius * 12 * delta)) ** 0.5, rel=0.001)
    assert line.pressure_mpa * math.pi / 2 * line.half_width_mm * 12 == approx(800)


def test_stribecks_sum():
    """Kakoty, ME 322. Its 3.47 for 15 balls is a misprint: the z/M beside it gives 3.43."""
    assert [contact.stribeck_sum(z) for z in (8, 10, 12, 15)] == approx(
        [1.84, 2.28, 2.75, 3.434], rel=0.005
    )


@pytest.mark.parametrize(
    ("name", "size", "limits"),
    [
        ("j6", 18, (-3, 8)), ("js5", 10, (-3, 3)), ("k5", 30, (2, 11)), ("k6", 35, (2, 18)),
        ("m6", 60, (11, 30)), ("n6", 100, (23, 45)), ("p6", 150, (43, 68)), ("r6", 210, (80, 109)),
        ("g6", 25, (-20, -7)), ("h6", 40, (-16, 0)), ("H7", 62, (0, 30)), ("H8", 90, (0, 54)),
        ("M7", 47, (-25, 0)), ("N7", 72, (-39, -9)), ("H7", 1601, None),
    ],
)  # fmt: skip
def test_iso_286_limits(name, size, limits):
    assert fits.limits_um(name, size) == limits


@pytest.mark.parametrize(
    ("name", "conditions", "radial", "expected"),
    [
        ("SKF 6206", {}, 500, ("j6", "H7", "CN")),
        ("SKF 6206", {}, 2000, ("k5", "H7", "C3")),
        ("SKF NU 212 ECP", {}, 20e3, ("n5", "H7", "C3")),
        ("SKF NU 214 ECP", {}, 20e3, ("n6", "H7", "C3")),
        ("SKF NU 218 ECP", {"shock_factor": 1.5}, 30e3, ("p6", "H7", "C3")),
        ("SKF 30208 J2/Q", {}, 9000, ("k6", "H7", "set on assembly")),
        ("SKF 6206", {"rotating_ring": "outer"}, 2000, ("h6", "N7", "C3")),
    ],
)
def test_fits_follow_skfs_table(name, conditions, radial, expected):
    own = figures(name, conditions, radial=radial, speed=500)["mounting"]
    assert (own["shaft_class"], own["housing_class"], own["clearance"]) == expected


def test_run_out_and_shoulders():
    own = figures("SKF 6206", **LOADS)["mounting"]
    assert (own["shaft_radial_runout_um"], own["housing_shoulder_runout_um"]) == (4.5, 13)
    assert (own["shaft_shoulder_min_mm"], own["housing_shoulder_max_mm"], own["fillet_max_mm"]) == (
        35.6,
        56.4,
        1,
    )
    assert figures("NTN 6206", **LOADS)["mounting"]["shaft_shoulder_min_mm"] is None


@pytest.mark.parametrize(
    ("risks", "name", "conditions", "keys"),
    [
        (set(), "SKF 6206", at_kappa(2), LOADS),
        ({"skidding"}, "SKF NU 208 ECP", {}, {"radial": 100, "speed": 1000}),
        ({"brinelling", "false brinelling"}, "SKF 6206", {}, {"radial": 12e3, "speed": 0}),
        ({"thin film"}, "SKF 6206", at_kappa(0.6), LOADS),
        ({"overheating"}, "SKF 6206", at_kappa(2, temperature=110), LOADS),
        (
            {"overheating", "grease failure", "too fast for grease"},
            "SKF 6206",
            {"lubricant": "LGEP 2", "temperature": 115},
            {"radial": 2000, "speed": 9000},
        ),
        ({"overheating"}, "SKF 22208 E", {"lubricant": "VG 220"}, {"radial": 9000, "speed": 7000}),
        (
            {"misalignment out of range"},
            "SKF 22208 E",
            {"misalignment": 1.9},
            {"radial": 40e3, "speed": 100},
        ),
        ({"lost clearance"}, "SKF NU 214 ECP", {}, {"radial": 20e3, "speed": 500}),
        ({"overloaded ribs"}, "SKF NJ 208 ECP", {}, {"radial": 3000, "axial": 1400, "speed": 500}),
        ({"heavy contamination"}, "SKF 6206", at_kappa(2, contamination="typical"), LOADS),
        ({"four-point contact"}, "SKF QJ 208 MA", {}, LOADS | {"axial": 500}),
        ({"life formula out of range"}, "SKF 6206", {}, {"radial": 10_500, "speed": 10}),
        ({"seal friction left out"}, "SKF 6206-2RS1", {}, LOADS),
    ],
)
def test_the_review_warns_only_where_the_figures_call_for_it(risks, name, conditions, keys):
    warnings = rated(name, conditions, {"life": 1}, **keys).warnings
    assert {text.split(": ")[1] for text in warnings} == risks


def test_defaults_and_estimates_are_listed():
    text = " ".join(rated("NTN 6206", {"lubricant": "VG 68"}, axial=500, **LOADS).assumptions)
    for part in (
        "70 °C",
        "slight",
        "oil_bath",
        "index is 95",
        "reliability",
        "CN",
        "Pu_kN is estimated",
        "f0 is estimated",
        "relative",
    ):
        assert part in text
    assert "f0" not in " ".join(rated("NTN 6206", **LOADS).assumptions)


def test_a_condition_without_effect_is_pointed_out():
    warnings = rated("SKF 6206", {"contamination": "severe"}, {"life": 1}, **LOADS).warnings
    assert warnings == [
        "conditions.contamination has no effect: it acts only with life_model modified."
    ]


def test_high_is_a_level_of_cleanliness_and_says_so():
    def at(level):
        return rated("SKF 6206", {"lubricant": "VG 68", "contamination": level}, **LOADS)

    assert "high CLEANLINESS" in " ".join(at("high").warnings)
    assert "CLEANLINESS" not in " ".join(at("high cleanliness").warnings)
    assert at("high cleanliness").positions["p"]["steps"][0]["e_c"] == 0.6
    assert at("slight contamination").positions["p"]["steps"][0]["e_c"] == 0.3
    with pytest.raises(optsel.InputError, match="write severe"):
        at("high contamination")
    with pytest.raises(optsel.InputError):
        at("slight cleanliness")
