"""Shafts and planets on elastic bearings."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from optsel.catalogue.assembly import assemble
from optsel.physics.beam import Shapes
from optsel.physics.elastic import (
    Gaps,
    Geometry,
    Shaft,
    Support,
    as_gaps,
    covered,
    estimate,
    load_vectors,
    matched_set,
    on_rigid_body,
    reference_life,
)
from optsel.physics.elastic.geometry import ROWS

BALL = Geometry("deep_groove_ball", 9, 12.3, 60, 32500)
ROLLER = Geometry("cylindrical_roller", 14, 11, 60.5, 62000, 10.5)
TAPERED = Geometry("tapered_roller", 16, 10, 60, 61600, 12, angle_deg=14)
SPHERICAL = Geometry("spherical_roller", 15, 10.4, 60, 96500, 9, angle_deg=10.5)
STEPPED = Shapes([-10, 10, 190, 210], [40, 47, 40], [0, 0, 0])
SHAFT = Shaft(STEPPED, [0, 200], [60, 140])
GEARS = load_vectors([[[-750, -2000, 540], [1900, -5000, -1300]]], x_mm=np.array([100, -40]))


@pytest.mark.parametrize(
    ("supports", "e_c_cu_n", "expected"),
    [
        (
            [Support(BALL, 0, Gaps(0.01)), Support(ROLLER, 200, Gaps(0.02), slides=True)],
            (320, 2700),
            [(3039.8, -760.0, 17578, 0.27298, 1256.0, 4593.8, 2147.4),
             (4056.9, 0.0, 914.86, 0.28608, 21819, 45928, 1322.3)],
        ),
        (
            [Support(TAPERED, 0, Gaps(0, -0.01), 1), Support(TAPERED, 200, Gaps(0, -0.01), -1)],
            (3000, 3000),
            [(2994.3, 909.64, 21287, 0.31822, 65405, 231040, 1057.7),
             (4101.9, -1669.6, 28903, 0.38917, 23467, 55999, 1143.8)],
        ),
    ],
    ids=["ball and roller", "tapered, back to back"],
)  # fmt: skip
def test_against_a_second_implementation(supports, e_c_cu_n, expected):
    """Fr, Fz, moment, tilt in mrad, L10r, L10mr at kappa 1.5, and pressure."""
    bearings = SHAFT.on_bearings(supports, GEARS).bearings
    for one, limit_n, figures in zip(bearings, e_c_cu_n, expected, strict=True):
        rated = reference_life(one)
        lives = rated.basic_mrev, rated.modified_mrev(kappa=1.5, e_c=1, fatigue_limit_n=limit_n)
        loads = one.radial_n, one.axial_n, one.moment_nmm
        found = np.ravel([*loads, 1000 * one.tilt_rad, *lives, one.pressure_mpa])
        assert found == approx(figures, rel=0.005, abs=1e-6)


def test_the_line_on_self_aligning_bearings_is_the_textbooks():
    """F z (3 L^2 - 4 z^2) / (48 E I) + F z / (2 k G A), on top of the bearings' own motion."""
    shaft, loads = Shaft(Shapes([-50, 400], [40], [0]), [300, 0], [150]), [[[0, 6000, 0, 0, 0]]]
    found = shaft.on_bearings([Support(SPHERICAL, 300), Support(SPHERICAL, slides=True)], loads)
    at_mm, bending = np.array([0, 40, 150]), 210000 * np.pi * 40**4 / 64
    shear = 7.8 / 8.8 * 210000 / 2.6 * np.pi * 400
    sag_mm = 6000 * at_mm * ((3 * 300**2 - 4 * at_mm**2) / (48 * bending) + 1 / (2 * shear))
    line = shaft.line(found, loads, at_mm)[0]
    assert line[:, 1] - found.motion[0, 0, 1] == approx(sag_mm, abs=1e-6)
    assert found.bearings[0].tilt_rad == approx([6000 * 300**2 / (16 * bending)], rel=1e-4)


def test_three_stiff_supports_share_the_load_as_pins_do():
    """Reactions by ROSS 3.1.0; a shaft 10000 times softer than steel makes the bearings pins."""
    shape = Shapes([0, 40, 150, 260, 330], [35, 48, 42, 35], [15] * 4)
    shaft = Shaft(shape, [15, 170, 275], [90, 330], modulus_mpa=21)
    supports = [Support(SPHERICAL, at_mm, slides=at_mm > 15) for at_mm in (15, 170, 275)]
    found = shaft.on_bearings(supports, load_vectors([[[4000, -9000, 0], [-2500, 1500, 0]]]))
    expected = [[1605.795, -3863.873], [4380.889, -7075.171], [-4486.684, 3439.044]]
    assert found.converged.all()
    assert np.array([one.load[0, :2] for one in found.bearings]) == approx(
        np.array(expected), rel=1e-3
    )


def test_a_sliding_ring_takes_no_thrust_and_a_relieved_one_no_radial_load():
    four_point = Geometry("four_point_contact_ball", 12, 12.3, 60, 56000, angle_deg=35)
    supports = [
        Support(ROLLER),
        Support(four_point, 0, Gaps(0, 0.08), relieved=True),
        Support(BALL, 200, Gaps(0.01), slides=True),
    ]
    _, thrust, floating = SHAFT.on_bearings(supports, GEARS).bearings
    found = thrust.radial_n[0], thrust.axial_n[0], floating.axial_n[0]
    assert found == approx((0, -760, 0), abs=0.02)


def test_a_tilted_seat_tilts_the_bearing():
    supports = [Support(SPHERICAL, offset=np.array([0, 0, 0, 1e-3, 0])), Support(SPHERICAL, 200)]
    found = SHAFT.on_bearings(supports, GEARS)
    assert found.motion[0, 0] - found.bearings[0].motion[0] == approx([0, 0, 0, 1e-3, 0])


def test_a_planets_bearings_share_its_load_and_moment():
    """Each takes Fy / 2, and Mx / l either way."""
    supports = [Support(SPHERICAL, at_mm, Gaps(0.03)) for at_mm in (-20, 20)]
    left, right = on_rigid_body(supports, [0, 20000, 0, 120000, 0]).bearings
    assert left.load[0] == approx([-3000, 10000, 0, 0, 0], abs=0.1)
    assert right.load[0] == approx([3000, 10000, 0, 0, 0], abs=0.1)


def test_thrust_on_bearings_that_take_none_is_flagged():
    loads = np.concatenate([GEARS, GEARS * [1, 1, 0, 1, 1], GEARS * np.nan])
    found = SHAFT.on_bearings([Support(ROLLER), Support(ROLLER, 200)], loads)
    assert found.converged.tolist() == [False, True, False]


def test_a_bearing_must_sit_at_a_support():
    with pytest.raises(ValueError, match="no support at 150"):
        SHAFT.on_bearings([Support(BALL), Support(BALL, 150)], GEARS)


def test_a_case_does_not_depend_on_its_batch():
    scale, clearance_mm = np.linspace(-2, 2, 300), np.linspace(0.05, -0.01, 300)

    def solved(cases):
        supports = [Support(BALL, at_mm, Gaps(clearance_mm[cases])) for at_mm in (0, 200)]
        return SHAFT.on_bearings(supports, GEARS * scale[cases, None, None]).bearings[0].load

    assert solved(slice(None))[[3, 299]] == approx(solved([3, 299]), rel=1e-4)


@cache
def rows_of(family):
    catalogue = assemble()
    rows = np.flatnonzero(catalogue["family"] == family)
    return np.array([row for row in rows if covered(family, catalogue["design"][row])])


def random_geometry(rng, family, bore_mm):
    catalogue, rows = assemble(), rows_of(family)
    distance = np.abs(np.log(catalogue["bore_mm"][rows] / bore_mm))
    row = rng.choice(rows[distance <= distance.min() + 0.1])
    return estimate({name: column[row] for name, column in catalogue.columns.items()})


def random_support(rng, family, bore_mm, at_mm, cases):
    """Return a bearing that holds both ways, with gaps from preload to slack."""
    g = random_geometry(rng, family, bore_mm)
    if g.one_way:
        g = matched_set(g, back_to_back=rng.random() < 0.5)
    if family in ("cylindrical_roller", "needle_roller"):
        g = replace(g, ribs=2 * (family == "cylindrical_roller"))
    gaps = as_gaps(g, g.bore_mm * rng.uniform(-4e-4, 2e-3, cases), rng.uniform(0, 0.5))
    return Support(g, at_mm, gaps, offset=rng.normal(size=5) * [0.01, 0.01, 0, 1e-4, 1e-4])


def random_supports(rng, family, bore_mm, span_mm, cases):
    first = random_support(rng, family, bore_mm, 0, cases)
    second = random_support(rng, str(rng.choice(list(ROWS))), bore_mm, span_mm, cases)
    if family == "needle_roller":  # it takes no thrust
        supports = [first, random_support(rng, "deep_groove_ball", bore_mm, span_mm, cases)]
    elif (first.geometry.matched or first.geometry.ribs) and rng.random() < 0.6:
        g, sense = random_geometry(rng, family, bore_mm), int(rng.choice([1, -1]))
        g = replace(g, ribs=1) if first.geometry.ribs else g
        gaps = Gaps(
            0 if g.one_way else first.gaps.radial_mm, bore_mm * rng.uniform(-5e-4, 3e-3, cases)
        )
        supports = [Support(g, 0, gaps, sense), Support(g, span_mm, gaps, -sense)]
    else:
        supports = [first, replace(second, slides=rng.random() < 0.7)]
    if rng.random() < 0.4:
        third = random_support(rng, str(rng.choice(list(ROWS))), bore_mm, 0.6 * span_mm, cases)
        supports.append(replace(third, slides=True))
    return supports


def resultant(loads, at_mm):
    total = loads.sum(axis=1)
    total[:, 3:] += (loads[:, :, :2] * at_mm[:, None]).sum(axis=1)
    return total


def check_random_shaft(rng, family, cases=10):
    bore_mm = assemble()["bore_mm"][rng.choice(rows_of(family))]
    span_mm = bore_mm * rng.uniform(2, 10)
    supports = random_supports(rng, family, bore_mm, span_mm, cases)
    supports_mm, gears_mm = (
        np.array([one.at_mm for one in supports]),
        span_mm * rng.uniform(-0.2, 1.2, 2),
    )
    shape = Shapes(
        span_mm * np.array([-0.2, 0.1, 0.9, 1.2]), bore_mm * np.array([1, 1.2, 1]), [0] * 3
    )
    size_n = min(one.geometry.rating_n for one in supports) * 10 ** rng.uniform(-4, -0.7, cases)
    size_n[0] = 0
    force_n = size_n[:, None, None] * rng.normal(size=(cases, 2, 3)) * [1, 1, rng.choice([0, 0.3])]
    loads = load_vectors(force_n, x_mm=bore_mm * rng.uniform(-2, 2, 2), y_mm=bore_mm)
    shaft = Shaft(shape, supports_mm, gears_mm)
    found = shaft.on_bearings(supports, loads)
    assert found.converged.all()
    carried = np.stack([one.load for one in found.bearings], axis=1)
    left = (resultant(loads, gears_mm) - resultant(carried, supports_mm)) / [
        1,
        1,
        1,
        span_mm,
        span_mm,
    ]
    assert (np.abs(left).max(axis=1) < 1e-4 * np.maximum(size_n, 100)).all()
    assert shaft.line(found, loads, supports_mm) == approx(found.motion, abs=1e-4)
    for one in found.bearings:
        assert (reference_life(one).modified_mrev(kappa=1, e_c=0.5, fatigue_limit_n=1e3) > 0).all()


@pytest.mark.parametrize("seed, family", list(enumerate(ROWS)))
def test_random_shafts_converge_and_balance(seed, family):
    rng = np.random.default_rng(seed)
    for _ in range(15):
        check_random_shaft(rng, family)
