"""Each family's loads, limits and friction, by hand from its catalogue row."""

import math

import pytest
from pytest import approx
from support import bearing, failed, figures, own_figures, rated

import optsel
from optsel.catalogue.assembly import assemble
from optsel.physics.families import FAMILIES


def row(name):
    return assemble().record(assemble().find_one(name))


# Bearing, Fr, Fa, then P and P0 from the row r.
LOADS = [
    ("SKF 7208 BECBP", 3000, 3000, lambda r: (3000, 3000)),
    ("SKF 7208 BECBP", 1000, 4000, lambda r: (350 + 0.57 * 4000, 500 + 0.26 * 4000)),
    ("SKF 3208 A", 3000, 1000, lambda r: (3780, 3660)),
    ("SKF 3208 A", 1000, 3000, lambda r: (630 + 1.24 * 3000, 1000 + 0.66 * 3000)),
    ("SKF QJ 208 MA", 3000, 1000, lambda r: (3660, 3580)),
    ("SKF QJ 208 MA", 1000, 3000, lambda r: (600 + 1.07 * 3000, 1000 + 0.58 * 3000)),
    ("SKF 1208 ETN9", 3000, 100, lambda r: (3000 + 100 * r["Y1"], 3000 + 100 * r["Y0"])),
    ("SKF 1208 ETN9", 1000, 500, lambda r: (650 + 500 * r["Y2"], 1000 + 500 * r["Y0"])),
    ("SKF NU 208 ECP", 3000, 0, lambda r: (3000, 3000)),
    ("SKF NJ 208 ECP", 3000, 500, lambda r: (3000, 3000)),
    ("NTN NJ208", 3000, 1200, lambda r: (2760 + 0.6 * 1200, 3000)),
    ("NTN NUP2208U", 3000, 1200, lambda r: (2760 + 0.4 * 1200, 3000)),
    ("SKF NA 4908", 3000, 0, lambda r: (3000, 3000)),
    ("SKF 30208 J2/Q", 3000, 500, lambda r: (3000, 3000)),
    ("SKF 30208 J2/Q", 1000, 3000, lambda r: (400 + 3000 * r["Y"], 500 + 3000 * r["Y0"])),
    ("SKF 22208 E", 3000, 500, lambda r: (3000 + 500 * 2.4, 3000 + 500 * 2.5)),
    ("SKF 22208 E", 0, 3000, lambda r: (3000 * 3.6, 3000 * 2.5)),
    ("SKF 51108", 0, 3000, lambda r: (3000, 3000)),
    ("SKF 81108 TN", 0, 3000, lambda r: (3000, 3000)),
    ("SKF 29317 E", 1000, 9000, lambda r: (10_200, 11_700)),
    ("SKF 29424 E", 1000, 9000, lambda r: (10_300, 11_900)),
]


@pytest.mark.parametrize(("name", "fr", "fa", "expected"), LOADS)
def test_equivalent_loads_and_life(name, fr, fa, expected):
    own, r = figures(name, radial=fr, axial=fa, speed=500), row(name)
    load_n, static_n = expected(r)
    assert (own["equivalent_load_n"], own["static_load_n"]) == approx((load_n, static_n))
    exponent = 3 if r["family"].endswith("ball") else 10 / 3
    assert own["life_h"] == approx((1000 * r["C_kN"] / load_n) ** exponent * 1e6 / 30_000)
    assert own["static_safety"] == approx(1000 * r["C0_kN"] / static_n)


@pytest.mark.parametrize(
    ("clearance", "x", "y"),
    [
        ("C2", 0.56, 1.45),
        ("CN", 0.56, 1.45),
        ("C3", 0.46, 1.34),
        ("C4", 0.44, 1.19),
        ("C5", 0.44, 1.19),
    ],
)
def test_clearance_classes(clearance, x, y):
    thrust_n = 1.38 * 11_200 / 14
    own = figures("SKF 6206", {"clearance": clearance}, radial=1000, axial=thrust_n, speed=500)
    assert own["equivalent_load_n"] == approx(1000 * x + y * thrust_n)


def test_15_degrees_takes_its_factors_from_the_thrust(tmp_path):
    own = own_figures(
        tmp_path, bearing("7208 CD", 40, 80, 18, 36, 26, f0=13), radial=1000, axial=2860, speed=500
    )
    assert own["equivalent_load_n"] == approx(440 + 1.19 * 2860)  # f0 Fa/C0 = 1.43


@pytest.mark.parametrize(
    ("name", "fr", "fa", "fails"),
    [
        ("SKF NU 208 ECP", 3000, 1, True),
        ("SKF NA 4908", 3000, 1, True),
        ("SKF 6206", 0, 5600, False),
        ("SKF 6206", 0, 5601, True),
        ("SKF 6006", 0, 2075, False),  # a quarter of C0 = 8.3 kN
        ("SKF 6006", 0, 2076, True),
        ("SKF NJ 208 ECP", 3000, 1500, False),
        ("SKF NJ 208 ECP", 3000, 1501, True),
        ("SKF NJ 208 ECP", 20_000, 3219, False),  # 4.5 * 80^1.5
        ("SKF NJ 208 ECP", 20_000, 3221, True),
        ("SKF 51108", 1, 3000, True),
        ("SKF 29317 E", 5500, 10_000, False),
        ("SKF 29317 E", 5501, 10_000, True),
    ],
)
def test_limits_on_thrust_and_radial_load(name, fr, fa, fails):
    assert rated(name, radial=fr, axial=fa, speed=100).status == ("fail" if fails else "pass")


def test_heat_at_the_ribs_limits_thrust_at_speed():
    result = rated(
        "SKF NJ 208 ECP", {"lubrication": "oil_bath"}, radial=4000, axial=1000, speed=5000
    )
    (thrust,) = (c for c in result.positions["p"]["checks"] if c["requirement"] == "thrust")
    assert thrust["limit"] == approx(1000 * (1.5 * 53 * 1e4 / (5000 * 120) - 0.15 * 4))
    assert not thrust["passed"]


@pytest.mark.parametrize(
    ("name", "status"),
    [("SKF NJ 208 ECP", "fail"), ("SKF NUP 208 ECP", "pass"), ("SKF 30208 J2/Q", "fail")],
)
def test_a_one_way_bearing_cannot_take_a_thrust_that_reverses(name, status):
    assert rated(name, duty=[{}, {}], radial=5000, axial=[500, -500], speed=100).status == status


# G_rr and G_sl at Fr, Fa and 1000 r/min, from SKF's formulas with dm and the row r.
SKF_TERMS = {
    ("SKF 6208", 3000, 0): lambda dm, r: (
        3.9e-7 * dm**1.96 * 3000**0.54,
        3.23e-3 * dm**-0.26 * 3000 ** (5 / 3),
    ),
    ("SKF 7208 BECBP", 1000, 2000): lambda dm, r: (
        5.03e-7 * dm**1.97 * (1000 + 1.9e-6 * dm**4 + 3940) ** 0.54,
        0.013 * dm**0.26 * ((1000 + 1.91e-6 * dm**4) ** (4 / 3) + 0.68 * 2000 ** (4 / 3)),
    ),
    ("SKF 3208 A", 1000, 2000): lambda dm, r: (
        6.34e-7 * dm**1.97 * (1000 + 7.83e-7 * dm**4 + 2820) ** 0.54,
        7.56e-3 * dm**0.26 * ((1000 + 7.83e-7 * dm**4) ** (4 / 3) + 1.21 * 2000 ** (4 / 3)),
    ),
    ("SKF QJ 208 MA", 1000, 2000): lambda dm, r: (
        4.78e-7 * dm**1.97 * (1000 + 1.4e-6 * dm**4 + 4840) ** 0.54,
        0.012 * dm**0.26 * ((1000 + 1.4e-6 * dm**4) ** (4 / 3) + 0.9 * 2000 ** (4 / 3)),
    ),
    ("SKF 1208 ETN9", 1000, 200): lambda dm, r: (
        3.25e-7 * dm**2 * (1000 + 2.43e-6 * dm**3.5 + 1302) ** 0.54,
        4.36e-3 * dm**-0.12 * ((1000 + 2.43e-6 * dm**3.5) ** (4 / 3) + 9.33 * 200 ** (4 / 3)),
    ),
    ("SKF NJ 208 ECP", 3000, 500): lambda dm, r: (
        1.09e-6 * dm**2.41 * 3000**0.31,
        80 * dm**0.9 + 4.5 * dm,
    ),
    ("SKF 30208 J2/Q", 3000, 1000): lambda dm, r: (
        1.76e-6 * dm**2.38 * (3000 + 10_900 * r["Y"]) ** 0.31,
        0.017 * dm**0.82 * (3000 + 2000 * r["Y"]),
    ),
    ("SKF 51108", 0, 3000): lambda dm, r: (
        1.03e-6 * dm**1.83 * 3000**0.54,
        0.016 * dm**0.05 * 3000 ** (4 / 3),
    ),
    ("SKF 81108 TN", 0, 3000): lambda dm, r: (2.25e-6 * dm**2.38 * 3000**0.31, 462 * dm**0.62),
    ("SKF 29317 E", 0, 9000): lambda dm, r: (
        min(1.16e-6 * dm**1.96 * 14_760**0.54, 2e-6 * dm**2.39 * 27_360**0.31),
        min(4.26e-3 * dm**-0.35 * 0.23 * 9000 ** (5 / 3), 225 * dm**0.89)
        + 783 * dm**0.76 * math.exp(-1e-6 * 5000**1.4 * dm),
    ),
}
K_Z = {
    "6208": 3.1,
    "7208": 4.4,
    "3208": 3.1,
    "QJ": 3.1,
    "1208": 4.8,
    "NJ": 5.1,
    "30208": 6,
    "51108": 3.8,
    "81108": 4.4,
    "29317": 5.6,
}


@pytest.mark.parametrize(("name", "fr", "fa"), SKF_TERMS)
def test_skf_friction(name, fr, fa):
    r, code = row(name), name.split()[1]
    d, D = r["d_mm"], r["D_mm"]
    dm, film = (d + D) / 2, 5 * 1000
    g_rr, g_sl = SKF_TERMS[name, fr, fa](dm, r)
    shear = 1 / (1 + 1.84e-9 * (1000 * dm) ** 1.28 * 5**0.64)
    starved = math.exp(-3e-8 * film * (d + D) * math.sqrt(K_Z[code] / (2 * (D - d))))
    boundary = math.exp(-2.6e-8 * film**1.4 * dm)
    mu = boundary * 0.12 + (1 - boundary) * {"NJ": 0.02, "30208": 0.002}.get(code, 0.05)
    own = figures(name, {"lubricant": {"viscosity": 5}}, radial=fr, axial=fa, speed=1000)
    assert own["rolling_torque_nmm"] == approx(shear * starved * g_rr * film**0.6)
    assert own["sliding_torque_nmm"] == approx(g_sl * mu)


@pytest.mark.parametrize(
    ("name", "fr", "fa", "f0", "m1_per_dm"),
    [
        ("SKF NA 4908", 3000, 0, 5.5, 1.5),
        ("SKF NJ 208 ECP", 3000, 500, 2, 0.9 + 1.0),
        ("SKF 22208 E", 1000, 1000, 4, 0.0005 * (3.5 / 90) ** 0.33 * 1600 / 0.28),
        ("SKF 81108 TN", 0, 3000, 3, 4.5),
        ("SKF 29317 E", 0, 9000, 3, 2.7),
    ],
)
def test_palmgren_friction(name, fr, fa, f0, m1_per_dm):
    dm = (row(name)["d_mm"] + row(name)["D_mm"]) / 2
    conditions = {"lubricant": {"viscosity": 27}, "friction_model": "palmgren"}
    own = figures(name, conditions, radial=fr, axial=fa, speed=1000)
    assert own["friction_torque_nmm"] == approx(1e-7 * f0 * 900 * dm**3 + m1_per_dm * dm)


@pytest.mark.parametrize("friction_model", ["skf", "palmgren", "coulomb"])
@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_can_be_chosen_under_every_friction_model(family, friction_model):
    loads = {"axial": [4000, 0, 5000]} if "thrust" in family else {"radial": [3000, 0, 4000]}
    study = optsel.Study(
        duty=[{"speed": 800}, {"speed": -300}, {"speed": 0}],
        conditions={
            "lubricant": "VG 150",
            "friction_model": friction_model,
            "oil_level": 10,
            "sump_temperature": 50,
        },
        require={"life": 10_000},
        positions={"p": {"families": [family], **loads}},
    )
    own = optsel.solve(study).positions["p"]
    assert own["family"] == family
    assert own["life_h"] >= 10_000
    assert 0 < own["power_loss_w"] < 1000


@pytest.mark.parametrize(
    ("name", "lubrication", "limit"),
    [
        ("NTN 6206", "grease", 11_000),
        ("NTN 6206", "oil_jet", 13_000),
        ("NTN 6206ZZ", "oil_bath", 11_000),
        ("SKF 6206", "grease", 15_000),
        ("SNR NJ208EG15", "oil_bath", 8800),
    ],
)
def test_the_speed_limit_fits_the_lubrication(name, lubrication, limit):
    conditions = {"lubrication": lubrication}
    assert failed(rated(name, conditions, radial=900, speed=-limit)) == set()
    assert failed(rated(name, conditions, radial=900, speed=limit + 1)) == {"limiting_speed"}


@pytest.mark.parametrize(
    ("name", "conditions", "least_n"),
    [
        ("SKF 6206", {}, 203),
        ("SKF 6206", {"lubricant": {"viscosity": 27}}, 25 * 9 * 0.46**2),
        ("SKF NU 208 ECP", {}, 150 * (6 + 4 * 1000 / 9500) * 0.36),
        ("SKF NA 4908", {}, 20 * row("SKF NA 4908")["C_kN"]),
        ("SKF 22208 E", {}, 900),
        ("SKF 22208 E", {"lubrication": "oil_bath"}, 270),
    ],
)
def test_minimum_load_ignores_the_load_factor(name, conditions, least_n):
    arguments = name, conditions | {"load_factor": 2}, {"minimum_load": True}
    assert failed(rated(*arguments, radial=1.001 * least_n, speed=1000)) == set()
    assert failed(rated(*arguments, radial=0.999 * least_n, speed=1000)) == {"minimum_load"}


def test_matched_sets():
    """Two 7208 B: C times 2^0.7, Y1 0.55. Two 31308 of e = 0.83: Y2 = 0.67 * 1.5 / e."""
    single = row("SKF 7208 BECBP")
    own = figures(
        "SKF 7208 BECBP",
        matched_set=True,
        duty=[{}, {}],
        radial=4000,
        axial=[2000, -2000],
        speed=1000,
    )
    assert own["rating_n"] == approx(1000 * single["C_kN"] * 1.62, rel=0.003)
    assert (own["width_mm"], own["mass_kg"]) == (2 * single["B_mm"], 2 * single["mass_kg"])
    assert own["cost"] == approx(2 * 4.0 * single["mass_kg"] ** 0.73)
    assert (own["equivalent_load_n"], own["static_load_n"]) == approx((5100, 5040))
    assert own["speed_limit_rpm"] == 0.8 * single["n_lim_rpm"]
    single = row("SKF 31308 J2/QCL7C")
    own = figures("SKF 31308 J2/QCL7C", matched_set=True, radial=1000, axial=5000, speed=1000)
    assert own["rating_n"] == approx(1000 * single["C_kN"] * 1.71, rel=0.003)
    assert own["equivalent_load_n"] == approx(670 + 5000 * 0.67 * 1.5 / 0.83)


def test_an_angular_bearing_is_not_rated_beyond_the_tables_angles(tmp_path):
    steep = bearing(
        "BSA 206", 30, 62, 16, 28.5, 71, family="angular_contact_ball", contact_angle_deg=60
    )
    with pytest.raises(optsel.InputError, match="above 45 degrees"):
        own_figures(tmp_path, steep, axial=5000, speed=1000)
    flat = [bearing("7206 C", 30, 62, 16, 23, 14.7, **given) for given in ({"e": 0.46}, {})]
    by_e, by_name = (own_figures(tmp_path, own, radial=500, axial=600, speed=3000) for own in flat)
    assert by_e["equivalent_load_n"] == by_name["equivalent_load_n"] == approx(1036, rel=0.001)


def test_grease_never_allows_more_speed_than_oil(tmp_path):
    own = bearing(6206, 30, 62, 16, 20.3, 11.2, n_lim_rpm=15_000, n_oil_rpm=9000)
    assert own_figures(tmp_path, own, radial=900, speed=100)["speed_limit_rpm"] == 0.78 * 9000


def test_a_spherical_thrust_bearing_needs_thrust_for_its_radial_load():
    checks = figures("SKF 29417 E", {}, {"minimum_load": True}, radial=27e3, axial=50e3, speed=100)[
        "checks"
    ]
    assert (checks[0]["requirement"], checks[0]["margin"]) == (
        "minimum_load",
        approx(50 / (2.2 * 27), rel=1e-3),
    )
