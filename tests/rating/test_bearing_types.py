"""The types of the second edition, against hand calculations with the makers' figures."""

import math

import pytest
from pytest import approx
from support import bearing, command, failed, figures, own_figures, rated, write_table

import optsel
from optsel.catalogue.designation import decode
from optsel.physics import fits

OIL = {"lubricant": {"viscosity": 20}, "lubrication": "oil_bath"}
PALMGREN = OIL | {"friction_model": "palmgren"}


def check_of(position, requirement):
    return next(one for one in position["checks"] if one["requirement"] == requirement)


def skf_torque_nmm(g_rr, g_sl, *, d, D, n, k_z, mu):
    """SKF's model in a low bath of 20 mm²/s."""
    dm, nu = (d + D) / 2, 20
    shear = 1 / (1 + 1.84e-9 * (n * dm) ** 1.28 * nu**0.64)
    starved = math.exp(-3e-8 * nu * n * (d + D) * math.sqrt(k_z / (2 * (D - d))))
    boundary = math.exp(-2.6e-8 * (n * nu) ** 1.4 * dm)
    sliding = g_sl * (0.12 * boundary + mu * (1 - boundary))
    return shear * starved * g_rr * (nu * n) ** 0.6 + sliding


@pytest.mark.parametrize(
    ("radial_n", "g_rr", "g_sl"),
    [
        (3e3, 1.17e-6 * 60**1.97 * 3e3**0.54, 1.32e-3 * 60**-0.19 * 3e3 ** (5 / 3)),
        (35e3, 2.08e-6 * 60**2.37 * 35e3**0.31, 0.8e-2 * 60**1.05 * 35e3),
    ],
)
def test_toroidal_roller(radial_n, g_rr, g_sl):
    """C 2208 TN9: C 90 kN, C0 86.5 kN, reference speed 8000. Its forms change at 22 and 30 kN."""
    asked = {"minimum_load": True}
    own = figures("C 2208 TN9", OIL | {"misalignment": 0.25}, asked, radial=radial_n, speed=4400)
    assert own["basic_life_h"] == approx((90e3 / radial_n) ** (10 / 3) * 1e6 / 60 / 4400)
    assert own["static_safety"] == approx(86.5e3 / radial_n)
    assert own["friction_torque_nmm"] == approx(
        skf_torque_nmm(g_rr, g_sl, d=40, D=80, n=4400, k_z=5.3, mu=0.05)
    )
    least_n = 0.002 * 86.5e3 * (1 + 2 * math.sqrt(0.55 - 0.3))
    assert check_of(own, "minimum_load")["margin"] == approx(radial_n / least_n)
    assert check_of(own, "misalignment")["margin"] == approx(2)
    assert own["mounting"]["shaft_class"] == "m5"


def test_toroidal_roller_in_grease_and_under_thrust():
    own = figures("C 2208 TN9", None, {"minimum_load": True}, radial=3000, speed=100)
    assert check_of(own, "minimum_load")["margin"] == approx(3000 / (0.007 * 86.5e3))
    assert own["friction_torque_nmm"] == approx(0.5 * 0.0016 * 3000 * 40)
    assert own["cost"] == approx(5.1 * 0.51**0.73)
    assert "thrust" in failed(rated("C 2208 TN9", radial=3000, axial=10, speed=100))


def test_toroidal_roller_floats_within_itself():
    either = {"bore": 40, "families": ["toroidal_roller", "spherical_roller"]}
    result = optsel.solve(
        optsel.Study(
            shafts={"s": {"supports": {"A": 0, "B": 300}, "speed": 500, "forces": [
                {"at": 150, "x": 20000, "z": 2000}
            ]}},
            positions={"A": either, "B": either | {"families": ["toroidal_roller"]}},
            require={"life": 5000},
        )
    )  # fmt: skip
    assert result.positions["A"]["family"] == "spherical_roller"
    assert "B floats within itself: clamp both its rings" in result.shafts["s"]["mounting"][1]


def test_full_complement_roller(tmp_path):
    row = bearing("NCF 3010 CV", 50, 80, 23, 76.5, 98, kr=0.3, n_ref_rpm=4000, mass_kg=0.43)
    loads = {"radial": 10e3, "axial": 4e3, "speed": 1000}
    own = own_figures(tmp_path, row, OIL, {"minimum_load": True}, **loads)
    assert own["equivalent_load_n"] == approx(0.92 * 10e3 + 0.4 * 4e3)
    g_rr, g_sl = 2.13e-6 * 65**2.41 * 10e3**0.31, 0.16 * 65**0.9 * 4e3 + 0.0015 * 65 * 10e3
    assert own["friction_torque_nmm"] == approx(
        skf_torque_nmm(g_rr, g_sl, d=50, D=80, n=1000, k_z=6.2, mu=0.02)
    )
    assert check_of(own, "minimum_load")["margin"] == approx(10 / (0.3 * 7 * 0.65**2))
    assert own["cost"] == approx(5.1 * 0.43**0.73)
    own = own_figures(tmp_path, row, PALMGREN, radial=10e3, speed=1000)
    viscous_nmm = 1e-7 * 7 * 20_000 ** (2 / 3) * 65**3
    assert own["friction_torque_nmm"] == approx(viscous_nmm + 0.00055 * 10e3 * 65)


@pytest.mark.parametrize(("conditions", "k1", "k2"), [(OIL, 1, 0.3), (None, 0.5, 0.15)])
def test_full_complement_ribs_run_hotter(tmp_path, conditions, k1, k2):
    """SKF 2018, page 511, table 6."""
    row = bearing("NCF 3010 CV", 50, 80, 23, 76.5, 98)
    own = own_figures(tmp_path, row, conditions, radial=10e3, axial=500, speed=1500)
    assert check_of(own, "thrust")["limit"] == approx(1e3 * (k1 * 98e4 / (1500 * 130) - k2 * 10))


@pytest.mark.parametrize(
    ("row", "f0", "seats"),
    [
        (bearing("K 30x35x13", 30, 35, 13, 15.1, 25), 18 * 13 / 63, ["h5", [-9, 0], "G6", [9, 25]]),
        (bearing("HK 3020", 30, 37, 20, 20.9, 40), 36 * 20 / 63, ["h5", [-9, 0], "N6", [-28, -12]]),
        (bearing("NKI 30/20", 30, 45, 20, 24, 36), 18 * 20 / 63, ["k6", [2, 15], "H7", [0, 25]]),
    ],
)
def test_needle_rollers(tmp_path, row, f0, seats):
    own = own_figures(tmp_path, row, OIL, {"minimum_load": True}, radial=4000, speed=1000)
    dm = (row["d_mm"] + row["D_mm"]) / 2
    assert own["basic_life_h"] == approx((row["C_kN"] / 4) ** (10 / 3) * 1e6 / 60e3)
    viscous_nmm = 1e-7 * f0 * 20_000 ** (2 / 3) * dm**3
    assert own["friction_torque_nmm"] == approx(viscous_nmm + 0.0005 * 4000 * dm)
    assert check_of(own, "minimum_load")["margin"] == approx(4 / (0.02 * row["C_kN"]))
    keys = ("shaft_class", "shaft_limits_um", "housing_class", "housing_limits_um")
    assert [own["mounting"][key] for key in keys] == seats


def test_drawn_cup_keeps_a_static_safety_of_3():
    """HK 0408 has a C0 of 1.37 kN."""
    assert not failed(rated("HK 0408", radial=456, speed=10))
    assert failed(rated("HK 0408", radial=457, speed=10)) == {"radial_load"}


@pytest.mark.parametrize(("designs", "start"), [(None, "N"), (["K"], "K "), (["hk"], "HK ")])
def test_bearings_with_no_inner_ring_are_offered_on_request(designs, start):
    seat = {"bore": 30, "radial": 3000, "speed": 500, "families": ["needle_roller"]}
    result = optsel.solve(optsel.Study(positions={"p": seat | {"designs": designs}}))
    assert result.positions["p"]["designation"].startswith(start)
    assert any("hardened" in text for text in result.warnings) == bool(designs)


def test_why_says_how_to_be_offered_a_needle_cage():
    study = optsel.Study(positions={"p": {"bore": 30, "radial": 3000, "speed": 500}})
    assert "designs" in optsel.why(study, "p", "K 30×35×13").text


def test_inch_tapered_set(tmp_path):
    row = bearing("LM 48548/510", 34.925, 65.088, 18.034, 58, 57, e=0.37, Y=1.6, series="inch")
    own = own_figures(tmp_path, row, OIL, radial=6000, axial=3000, speed=1000)
    dm = (34.925 + 65.088) / 2
    assert own["equivalent_load_n"] == approx(0.4 * 6000 + 1.6 * 3000)
    g_rr = 2.25e-6 * dm**2.38 * (6000 + 10.9 * 1.6 * 3000) ** 0.31
    g_sl = 0.011 * dm**0.82 * (6000 + 2 * 1.6 * 3000)
    assert own["friction_torque_nmm"] == approx(
        skf_torque_nmm(g_rr, g_sl, d=34.925, D=65.088, n=1000, k_z=6, mu=0.002)
    )
    assert own["mounting"]["shaft_limits_um"] == [15, 30]  # SKF 2018, page 688, for k6
    assert own["mounting"]["housing_limits_um"] == [25, 43]  # page 689, for H7


@pytest.mark.parametrize(
    ("name", "size_mm", "limits"),
    [("j6", 17, (10, 16)), ("m6", 60, (24, 45)), ("n6", 110, (48, 65)), ("N7", 130, (-27, 6))],
)
def test_inch_fits_are_skfs(name, size_mm, limits):
    assert fits.inch_limits_um(name, size_mm) == limits


@pytest.mark.parametrize(
    ("name", "load_n", "static_n"),
    [
        ("7205 ACCBM", 0.41 * 1000 + 0.87 * 2000, 500 + 0.38 * 2000),
        ("Koyo 7005", 0.39 * 1000 + 0.76 * 2000, 500 + 0.33 * 2000),
    ],
)
def test_angular_contact_at_25_and_30_degrees(name, load_n, static_n):
    own = figures(name, radial=1000, axial=2000, speed=1000)
    assert (own["equivalent_load_n"], own["static_load_n"]) == approx((load_n, static_n))


def test_angular_contact_at_15_degrees():
    """Koyo 7316C has f0 13.5 and C0 117 kN. ISO 281 gives Y = 1.23 at f0 Fa / C0 = 1.07."""
    axial_n = 1.07 * 117e3 / 13.5
    own = figures("7316C", radial=10e3, axial=axial_n, speed=1000)
    assert own["equivalent_load_n"] == approx(0.44 * 10e3 + 1.23 * axial_n)


@pytest.mark.parametrize(("name", "a"), [("7203 ACCBM", 0.000254), ("7304 ACCBM", 0.000771)])
def test_minimum_thrust_at_25_degrees_is_near_skfs(name, a):
    own = figures(name, None, {"minimum_load": True}, axial=500, speed=10_000)
    least_n = 500 / check_of(own, "minimum_load")["margin"]
    assert 1 <= least_n / (1000 * a * 10**2) < 1.05


@pytest.mark.parametrize(
    ("low", "high"), [(500, 630), (630, 800), (800, 1000), (1000, 1250), (1250, 1600)]
)
def test_large_fits_follow_iso_286s_formulas(low, high):
    size = math.sqrt(low * high)
    unit = 0.004 * size + 2.1
    for grade, factor in ((5, 7), (6, 10), (7, 16), (8, 25)):
        assert fits.grade_um(grade, high) == approx(factor * unit, rel=0.06)
    assert fits.limits_um("p7", high)[0] == approx(0.072 * size + 37.8, rel=0.03)
    assert fits.limits_um("g6", high)[1] == approx(-2.5 * size**0.34, rel=0.04)
    assert fits.limits_um("M7", high)[1] == approx(-0.024 * size - 12.6, rel=0.06)
    assert fits.limits_um("N7", high)[1] == approx(-0.04 * size - 21, rel=0.04)


def test_the_largest_bearing_has_its_seats():
    seats = figures("232/710 CA/W33", radial=2e6, speed=20)["mounting"]
    assert (seats["shaft_class"], seats["shaft_limits_um"]) == ("r7", [175, 255])
    assert (seats["housing_class"], seats["housing_limits_um"]) == ("H7", [0, 125])


@pytest.mark.parametrize(
    ("text", "family", "series", "bore_mm"),
    [
        ("C 2208 TN9", "toroidal_roller", "C 22", 40),
        ("C 30/500 M", "toroidal_roller", "C 30", 500),
        ("NCF 18/560 V/HB1", "cylindrical_roller", "NCF 18", 560),
        ("K 30x35x13", "needle_roller", "K", 30),
        ("HK 0408", "needle_roller", "HK", 4),
        ("NKI 25/20 TN", "needle_roller", "NKI", 25),
        ("1380/1328", "tapered_roller", "inch", None),
        ("368 A/362 A", "tapered_roller", "inch", None),
        ("T7FC 045", "tapered_roller", "T7FC", 45),
        ("30308DJR", "tapered_roller", "313", 40),
        ("618/710 MA", "deep_groove_ball", "618", 710),
        ("22208RZ", "spherical_roller", "222", 40),
    ],
)
def test_designations(text, family, series, bore_mm):
    parts = decode(text)
    assert (parts.family, parts.series, parts.bore_mm) == (family, series, bore_mm)
    assert parts.seal[0] == "open"


def test_audit_of_the_new_types(tmp_path):
    rows = [
        bearing("K 30x35x13", 30, 35, 18, 15.1, 25),
        bearing("HK 2016", 22, 26, 16, 12.3, 20.4),
        bearing("C 2208", 40, 80, 23, 900, 86.5),
        bearing("K 30x40x30", 30, 40, 30, 46.8, 69.5),
    ]
    report = command("catalogue", "check", write_table(tmp_path / "own.csv", rows), "--json").json()
    assert {one["line"] for one in report["findings"]} == {2, 3, 4}
