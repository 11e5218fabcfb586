"""One bearing: published figures, figures of a second implementation, and self-checks."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from optsel.physics import life
from optsel.physics.elastic import (
    Gaps,
    Geometry,
    Grid,
    State,
    Support,
    alone,
    estimate,
    matched_set,
    on_rigid_body,
    reference_life,
    static_rating_n,
    under_load,
)
from optsel.physics.elastic.equilibrium import PX, PY, UX, UZ
from optsel.physics.elastic.fatigue import element_ratings_n

BALL = Geometry("deep_groove_ball", 9, 12.3, 60, 32500)
ANGULAR = Geometry("angular_contact_ball", 16, 11.5, 70, 35000, angle_deg=40, width_mm=20)
ALIGNING = Geometry("self_aligning_ball", 17, 8, 60, 19900, angle_deg=8)
ROLLER = Geometry("cylindrical_roller", 14, 11, 60.5, 62000, 10.5)
TAPERED = Geometry("tapered_roller", 16, 10, 60, 61600, 12, angle_deg=14, width_mm=20)
SPHERICAL = Geometry("spherical_roller", 15, 10.4, 60, 96500, 9, angle_deg=10.5)
NEEDLE = Geometry("needle_roller", 34, 3.3, 51, 43000, 15)
SQUARE = {UZ: 0, PX: 0, PY: 0}
TRUE_Z = Grid(stations=None)
FLAT = Grid(72, crown_um=(0,), edge_stress=False)


def radially(g, radial_n, **placing):
    return under_load(Support(g, **placing), np.outer(radial_n, np.eye(5)[0]), SQUARE)


def l10r(state, **how):
    return reference_life(state, **how).basic_mrev


def l10mr(state, kappa, e_c_cu_n):
    return reference_life(state).modified_mrev(kappa=kappa, e_c=1, fatigue_limit_n=e_c_cu_n)


def test_6305_against_masta():
    """Cases 1, 3 and 5 in the tests of minzhun/ISO16281, which ascribes them to MASTA."""
    g = Geometry("deep_groove_ball", 7, 11.5, 43.5, 23400, modulus_mpa=210000)
    support = Support(g, gaps=Gaps(np.array([0, 0.01, 0.01])), grid=TRUE_Z)
    state = under_load(support, [[1000, 0, 0, 0, 0], [1000, 0, 0, 0, 0], [1000, 0, 1000, 0, 0]])
    assert state.motion[:, UX] == approx([0.0151101, 0.021223, 0.0195923], rel=0.002)
    assert (state.motion[2, UZ], state.tilt_rad[2]) == approx((0.1464603, 0.0026872), rel=0.002)
    assert l10r(state) == approx([13163.02, 10795.79, 1630.537], rel=0.002)


def test_30306_against_masta():
    """MASTA's results in the manual of sckim-ai/TRB, 10.13, with the measured profile.

    Its tilt and edge stress are not fully stated, and our lives come out 7 and 9 % longer.
    """
    g = Geometry("tapered_roller", 14, 10.53, 51.56, 59500, 11.65, angle_deg=11.859)
    grid = Grid(None, 40, crown_um=(0.016595, 0.001614, 0.51628, 0.34591, 0.44858))
    state = under_load(Support(g, grid=grid), [30000, 0, 9000, 0, 0], {PX: 0, PY: 0})
    assert element_ratings_n(g) == approx((14160, 24200), rel=0.002)
    assert state.element_loads_n[0, 0, :5] == approx([8487, 7757, 5773, 3175, 949], rel=0.003)
    assert l10r(state) == approx([19.43], rel=0.08)
    assert l10mr(state, 3.413, 5981) == approx([22.41], rel=0.1)


def test_209_against_harris():
    """Harris and Kotzalas, Rolling Bearing Analysis, 5th edition; recalled, not read."""
    g = Geometry("deep_groove_ball", 9, 12.7, 65, 30000, grooves=(0.52, 0.52))
    state = under_load(Support(g, gaps=Gaps(0.015), grid=TRUE_Z), [8900, 0, 0, 0, 0])
    assert state.element_loads_n.max() == approx(4536, rel=0.005)
    assert state.motion[0, UX] == approx(0.06041, rel=0.005)


def load_integrals(g, grid, axial_n, ratios):
    radial_n = np.array(ratios) * axial_n * g.cos / g.sin
    load = [[one, 0, axial_n, 0, 0] for one in radial_n]
    state = under_load(Support(g, grid=grid), load, {PX: 0, PY: 0})
    all_n = g.elements * state.element_loads_n.max(axis=(1, 2))
    return radial_n / (all_n * g.cos), axial_n / (all_n * g.sin)


def test_ball_load_integrals():
    """Harris and Kotzalas, table 7.4, from a copy. It holds the angle fixed: hence 1 N."""
    radial, axial = load_integrals(ANGULAR, Grid(360), 1, [0.8225, 0.6])
    assert radial == approx([0.2288, 0.2546], rel=0.005)
    assert axial == approx([0.2782, 0.4244], rel=0.005)


def test_roller_load_integral():
    """NSK Technical Report E728g, 5.1: Fa = 1.260 Fr tan(a) gives Qmax = 4.08 Fr / (Z cos(a))."""
    radial, _ = load_integrals(TAPERED, Grid(360, crown_um=(0,)), 2000, [0.793651])
    assert radial == approx([0.2451], rel=0.003)


@pytest.mark.parametrize(
    ("g", "grid", "power", "printed", "within"),
    [
        (BALL, Grid(360), 1, [0.546, 0.889, 1.098, 0.948, 0.159], 0.03),
        (ROLLER, Grid(360, 2, (0,), False), 5 / 6, [0.469, 0.87, 1.096, 0.805, 0.067], 0.05),
    ],
)
def test_life_against_the_load_zone(g, grid, power, printed, within):
    """NSK, Rolling Bearings, table 15.7. Its rollers' exponent is 10/3, and ours 4."""
    zone, radial_n = np.array([0.5, 0.2, 0.4, 0.7, 1.0, 2.0]), 0.1 * g.rating_n

    def moved(by_mm):
        support = Support(g, gaps=Gaps(2 * by_mm * (1 - 2 * zone)), grid=grid)
        return State(support, np.outer(by_mm, np.eye(5)[0]), np.full(6, True))

    trial_mm = np.full(6, 0.01)
    state = moved(trial_mm * (radial_n / moved(trial_mm).radial_n) ** (2 / 3 if g.ball else 0.9))
    assert state.radial_n == approx(radial_n)
    assert (l10r(state)[1:] / l10r(state)[0]) ** power == approx(printed, rel=within)


@pytest.mark.parametrize(
    ("g", "grid", "static_n", "life_mrev", "pressure_mpa"),
    [(BALL, Grid(72), 18903, 5.0823, 4016), (ROLLER, FLAT, 58212, 2.6681, 3613)],
)
def test_at_the_static_rating(g, grid, static_n, life_mrev, pressure_mpa):
    """Lives are (C / Fr)^3 and 0.984 (C / (0.83 Fr))^4. ISO 76 takes Qmax as 5 Fr / Z, so
    the pressures are 4200 (4.37 / 5)^(1/3) and 4000 (4.08 / 5)^(1/2)."""
    state = radially(g, [static_n], grid=grid)
    assert static_rating_n(g) == approx(static_n, rel=0.001)
    assert l10r(state) == approx([life_mrev], rel=0.003)
    assert state.pressure_mpa == approx([pressure_mpa], rel=0.005)


def test_a_self_aligning_ball_bearing_at_its_static_rating():
    """ISO 76 puts 4600 MPa on its outer raceway; our f0 is a fit within 3 %."""
    state = radially(ALIGNING, [static_rating_n(ALIGNING)])
    assert state.pressure_mpa == approx([4600 * (4.37 / 5) ** (1 / 3)], rel=0.015)


@pytest.mark.parametrize(
    ("listed", "ratios", "within"),
    [
        (("deep_groove_ball", 18, 32500, 19000, None), [0.999] * 5, 0.002),
        (("self_aligning_ball", 18, 19900, 6950, 0.22), [1.003] * 5, 0.004),
        (("angular_contact_ball", 18, 36500, 26000, None), [1.03, 1.05, 1.07, 1.11, 1.19], 0.02),
        (("cylindrical_roller", 18, 62000, 58212, None), [3.4, 3.8, 3.8, 3.4, 2.2], 0.06),
        (("tapered_roller", 19.75, 61600, 68000, 0.37), [2.4, 2.8, 2.9, 2.8, 2.2], 0.06),
    ],
)
def test_reference_life_over_the_basic_life(listed, ratios, within):
    """It is 1 for balls. The other figures are a second implementation's, for its own sizes."""
    keys = ("family", "width_mm", "rating_n", "static_rating_n", "e")
    size = {"bore_mm": 40, "outside_mm": 80, "contact_angle_deg": 40}
    g = estimate(size | dict(zip(keys, listed, strict=True)))
    shares = np.array([0.02, 0.05, 0.1, 0.2, 0.5])
    found = l10r(radially(g, shares * g.rating_n)) * shares ** (3 if g.ball else 10 / 3)
    assert found == approx(ratios, rel=within)


@pytest.mark.parametrize(
    ("g", "radial_n", "e_c_cu_n", "figures", "diagonal", "lives"),
    [
        (BALL, 3250, 320, (0.033232, -152.51, 4035.2, 209260, 2280.7),
         (174880, 98222, 6358.6, 4299100, 1423700), (913.2, 2869.9, 3349.9)),
        (ROLLER, 6200, 2700, (0.020772, 0, 4046.9, 174590, 1532.3),
         (575290, 293790, 0, 3956100, 1548900), (5997.6, 8303.0, 4560.3)),
    ],
)  # fmt: skip
def test_tilted_against_a_second_implementation(g, radial_n, e_c_cu_n, figures, diagonal, lives):
    state = under_load(Support(g, gaps=Gaps(0.01)), [radial_n, 0, 0, 0, 0], SQUARE | {PX: 0.001})
    stiffness, rated = state.stiffness[0], reference_life(state)
    found = state.motion[0, UX], *state.load[0, 2:4], stiffness[UX, PX], state.pressure_mpa[0]
    assert found == approx(figures, rel=0.003, abs=1e-6)
    assert np.diag(stiffness) == approx(diagonal, rel=0.003, abs=1e-6)
    found = rated.basic_mrev[0], l10mr(state, 1.5, e_c_cu_n)[0], rated.load_n[0]
    assert found == approx(lives, rel=0.003)


@pytest.mark.parametrize(
    "g",
    [
        BALL, ANGULAR, ALIGNING, ROLLER, TAPERED, SPHERICAL, NEEDLE, replace(ROLLER, ribs=2),
        matched_set(ANGULAR), matched_set(TAPERED, back_to_back=False),
        replace(ANGULAR, family="four_point_contact_ball"),
    ],
    ids=lambda g: g.family,
)  # fmt: skip
def test_load_and_stiffness_are_the_derivatives_of_the_energy(g):
    rng, size = np.random.default_rng(1), np.array([0.03, 0.03, 0.03, 1e-3, 1e-3])
    for sense in (1, -1):
        motion, step = rng.uniform(0.5, 1, 5) * size * [1, -1, sense, 1, -1], 1e-6 * size
        around = motion + np.vstack([np.zeros(5), np.diag(step), -np.diag(step)])
        support = Support(g, gaps=Gaps(0.005, 0.004), sense=sense)
        energy, load, stiffness = State(support, around, np.full(11, True)).response
        assert energy[0] > 1
        assert (energy[1:6] - energy[6:]) / 2e-6 == approx(load[0] * size, abs=1e-6 * energy[0])
        differences = (load[1:6] - load[6:]) / 2e-6 * size
        assert differences == approx(stiffness[0] * np.outer(size, size), abs=1e-4 * energy[0])


@pytest.mark.parametrize("g", [BALL, ROLLER, SPHERICAL])
def test_the_loads_direction_hardly_matters(g):
    angle = np.radians([0, 7.5, 100, 229])
    load = 0.1 * g.rating_n * np.column_stack([np.cos(angle), np.sin(angle), np.zeros((4, 3))])
    state = under_load(Support(g, gaps=Gaps(0.03)), load, SQUARE)
    assert l10r(state) == approx(l10r(state)[0], rel=0.015)
    heaviest = state.azimuth_rad[state.element_loads_n[:, 0].argmax(axis=1)]
    assert heaviest == approx(angle, abs=np.radians(7.6))


def test_a_turning_outer_ring_swaps_the_means():
    """By hand, over a half circle with Q = Qmax cos^1.5, the two means are 0.5625 and 0.5875."""
    state, (inner_n, outer_n) = radially(BALL, [3000, 3000]), element_ratings_n(BALL)
    most_n = 4.37 * 3000 / 9
    by_hand = [
        ((inner * most_n / inner_n) ** (10 / 3) + (outer * most_n / outer_n) ** (10 / 3)) ** -0.9
        for inner, outer in ((0.5625, 0.5875), (0.5875, 0.5625))
    ]
    assert l10r(state, outer_turns=np.array([False, True])) == approx(by_hand, rel=0.003)


def test_a_balls_modified_life_is_iso_281s():
    kappa, radial_n = np.array([0.5, 1, 3]), np.array([2000, 3000, 6000])
    factor = life.a_iso(kappa=kappa, load_ratio=400 / radial_n, ball=True)
    expected = factor * (32500 / radial_n) ** 3
    assert l10mr(radially(BALL, radial_n), kappa, 400) == approx(expected, rel=0.003)


@pytest.mark.parametrize("g", [BALL, ROLLER, TAPERED, SPHERICAL, replace(ROLLER, ribs=1)])
def test_no_load_gives_an_endless_life(g):
    state = alone(Support(g, gaps=Gaps(0.01)), radial_n=0)
    assert state.converged.all() and state.pressure_mpa == [0]
    assert l10r(state) == l10mr(state, 1, 0) == [np.inf]
    assert reference_life(state).load_n == [0]


@pytest.mark.parametrize("sense", [1, -1])
def test_a_lone_tapered_bearing_carries_at_least_its_induced_thrust(sense):
    """With half of its rollers loaded, Fa = 1.26 Fr tan(a) (NSK Technical Report E728g, 5.1)."""
    support = Support(TAPERED, sense=sense, grid=FLAT)
    state = alone(support, radial_n=5000, axial_n=np.array([0, 1000, 4000]))
    induced_n = 1.26 * 5000 * np.tan(np.radians(14))
    assert state.converged.all() and state.radial_n == approx(5000, abs=0.01)
    assert sense * state.axial_n == approx([induced_n, induced_n, 4000], rel=0.003)


def test_ribs_take_thrust_behind_their_play_and_shorten_the_life():
    """P = 0.92 Fr + 0.6 Fa = 1.16 Fr at Fa = 0.4 Fr; at 0.1 Fr it is Fr."""
    support = Support(replace(ROLLER, ribs=2), gaps=Gaps(0, 0.4))
    state = alone(support, radial_n=5000, axial_n=np.array([0, 500, -2000]), tilt_rad=2e-4)
    assert state.motion[1:, UZ] == approx([0.2005, -0.202])
    assert state.tilt_rad == approx(2e-4)
    assert l10r(state)[1:] / l10r(state)[0] == approx([1, 1.16 ** (-10 / 3)], rel=1e-4)


def test_a_load_that_nothing_resists_is_flagged():
    support = Support(replace(ROLLER, ribs=1))
    state = alone(support, radial_n=5000, axial_n=np.array([500, -500, np.nan]))
    assert state.converged.tolist() == [True, False, False]
    assert np.isnan(l10mr(state, 1, 1000)).tolist() == [False, True, True]
    assert not under_load(Support(SPHERICAL), [1000, 0, 0, 5000, 0]).converged.any()


@pytest.mark.parametrize("sense", [1, -1])
def test_the_pressure_centre_is_the_catalogues(sense):
    """SKF 30208: a = 16 mm from the cup's back, so 6.125 mm from mid-width."""
    size = {"bore_mm": 40, "outside_mm": 80, "width_mm": 19.75, "e": 0.37, "centre_mm": 16}
    g = estimate({"family": "tapered_roller", "rating_n": 61600, "static_rating_n": 68000, **size})
    state = alone(Support(g, sense=sense), radial_n=5000)
    assert state.load[0, PX] / 5000 == approx(-sense * 6.125, rel=1e-5)


@pytest.mark.parametrize("single", [ANGULAR, replace(TAPERED, row_at_mm=1.5)])
@pytest.mark.parametrize("left", [1, -1])
def test_a_matched_set_is_two_bearings_side_by_side(single, left):
    load = [4000, -1000, 1500, 30000, 10000]
    pair = [Support(single, 10 * side, Gaps(0, -0.005), -left * side) for side in (-1, 1)]
    apart = on_rigid_body(pair, load)
    whole = Support(matched_set(single, back_to_back=left == 1), gaps=Gaps(0, -0.01))
    together, slope = under_load(whole, load), 10 / 9 if single.ball else 9 / 8
    assert together.motion[0] == approx(apart.motion[0].mean(axis=0), rel=1e-4, abs=1e-8)
    both = sum(l10r(one) ** -slope for one in apart.bearings) ** (-1 / slope)
    assert l10r(together) == approx(both, rel=1e-4)
