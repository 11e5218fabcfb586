"""Clearance by class and in operation, and the end play of adjusted pairs."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from optsel.physics.beam import Shapes
from optsel.physics.elastic import (
    HOUSINGS,
    Fit,
    Gaps,
    Geometry,
    Metal,
    Seats,
    Shaft,
    Support,
    alone,
    as_gaps,
    classes_um,
    end_play_change_mm,
    end_play_for_preload_mm,
    fit_of,
    matched_set,
    operating_clearance_mm,
)
from optsel.physics.elastic.geometry import ROWS

SIZE = {"bore_mm": 40, "outside_mm": 80, "width_mm": 20}
BALL = Geometry("deep_groove_ball", 9, 12.3, 60, 32500, **SIZE)
TAPERED = Geometry("tapered_roller", 16, 10, 60, 61600, 12, angle_deg=14, **SIZE)
ANGULAR = Geometry("angular_contact_ball", 12, 12.3, 60, 36500, angle_deg=40, **SIZE)
FOUR_POINT = replace(ANGULAR, family="four_point_contact_ball", angle_deg=35)
HOT = {"shaft_c": 80, "housing_c": 70}


@pytest.mark.parametrize(
    ("family", "bore_mm", "name", "range_um"),
    [
        ("deep_groove_ball", 40, "CN", (6, 20)),
        ("deep_groove_ball", 45, "C3", (18, 36)),
        ("deep_groove_ball", 710, "C3", (240, 400)),
        ("cylindrical_roller", 65, "CN", (40, 70)),
        ("spherical_roller", 100, "C4", (135, 180)),
        ("spherical_roller", 750, "CN", (390, 580)),
        ("self_aligning_ball", 40, "C3", (23, 40)),
        ("double_row_angular_contact_ball", 40, "CN", (9, 29)),
        ("four_point_contact_ball", 45, "C3", (110, 165)),
    ],
)
def test_classes(family, bore_mm, name, range_um):
    """SKF, Rolling bearings (2018), after ISO 5753."""
    assert classes_um(replace(BALL, family=family, bore_mm=bore_mm))[name] == range_um


def test_classes_rise_with_their_names_and_some_bearings_have_none():
    for family in ROWS:
        for bore_mm in range(3, 801, 3):
            ranges = np.reshape(
                list(classes_um(replace(BALL, family=family, bore_mm=bore_mm)).values()), (-1, 2)
            )
            assert (np.diff(ranges, axis=0) > 0).all() and (np.diff(ranges, axis=1) > 0).all()
    assert classes_um(ANGULAR) == classes_um(matched_set(TAPERED)) == {}
    assert classes_um(replace(BALL, bore_mm=850)) == {}
    assert classes_um(matched_set(ANGULAR))["CB"] == (22, 30)


@pytest.mark.parametrize(
    ("housing_fit_mm", "housing", "expected_mm"),
    [
        (-0.02, HOUSINGS["cast_iron"], 0.0036417),
        (0.06, Metal(23.7e-6, 207000 / 2.9, 0.33), -0.0032117),
    ],
)
def test_operating_clearance_against_a_second_implementation(housing_fit_mm, housing, expected_mm):
    seats = Seats(Fit(0.0135), Fit(housing_fit_mm), housing)
    found = operating_clearance_mm(BALL, (0.024, 0.024), seats, inner_c=80, outer_c=70)
    assert found == approx([expected_mm] * 3, abs=2e-5)


def test_ranges_add_as_a_root_sum_of_squares():
    """k5 is +2 to +13 um and the bore -12 to 0; 40 / 47.7 of their fit reaches the raceway."""
    seats = Seats(fit_of("k5", 40), fit_of("G7", 80))
    assert seats.shaft_fit == approx((0.0135, np.hypot(0.0055, 0.006)))
    assert seats.housing_fit.mean_mm == approx(-0.0315)  # +10 to +40 um, and -13 to 0
    inner_c = np.array([70, 80])
    found = operating_clearance_mm(BALL, (0.015, 0.033), seats, inner_c=inner_c, outer_c=70)
    mean_mm = 0.024 - 40 / 47.7 * 0.0135 - np.array([0, 12.5e-6 * 10 * 72.3])
    spread_mm = np.hypot(0.009, 40 / 47.7 * np.hypot(0.0055, 0.006))
    assert found == approx(mean_mm + np.array([[-spread_mm], [0], [spread_mm]]))


def test_a_hollow_shaft_yields_to_the_fit():
    """Lame, one steel: the share is k (1 - k0^2) / (1 - k^2 k0^2)."""
    seats, k = Seats(Fit(0.02), hole_mm=30), 40 / 47.7
    found = operating_clearance_mm(BALL, (0, 0), seats, inner_c=20, outer_c=20)
    assert found == approx(-0.02 * k * (1 - 0.75**2) / (1 - (0.75 * k) ** 2))


def test_fits_beyond_the_table_are_near_iso_286():
    """At 750 mm p6 is +88 to +138 um, and the bore -75 to 0."""
    assert fit_of("p6", 750).mean_mm == approx(0.1505, rel=0.05)


def test_an_axial_class_is_the_play_that_the_model_shows():
    radial_mm = operating_clearance_mm(FOUR_POINT, (0.065, 0.11), Seats(), inner_c=20, outer_c=20)
    support = Support(FOUR_POINT, gaps=as_gaps(FOUR_POINT, radial_mm))
    one_way_mm = alone(support, radial_n=0, axial_n=0.01).motion[:, 2]
    assert 2 * one_way_mm == approx([0.065, 0.0875, 0.11], abs=1e-4)


@pytest.mark.parametrize(
    ("left", "housing", "expected_mm"), [(-1, "steel", -0.05994), (1, "aluminium", -0.12194)]
)
def test_end_play_when_hot(left, housing, expected_mm):
    """The formula of the Timken Engineering Manual by hand, face to face and back to back."""
    pair = [Support(TAPERED, 0, sense=left), Support(TAPERED, 200, sense=-left)]
    seats = [Seats(housing=HOUSINGS[housing])] * 2
    assert end_play_change_mm(pair, seats, **HOT) == approx(expected_mm, rel=0.002)
    assert end_play_change_mm(pair[::-1], seats, **HOT) == approx(expected_mm, rel=0.002)


def test_a_cup_that_comes_loose_when_hot_adds_end_play():
    """20 um of fit is lost in each of two cups, of which Lame's share had reached the raceway."""
    pair = [Support(TAPERED, 0, sense=1), Support(TAPERED, 200, sense=-1)]
    tight = [Seats(housing_fit=Fit(0.02), housing=HOUSINGS["aluminium"])] * 2
    k, seat = 69.703 / 80, (1.69 + 1) / (1.69 - 1) + 0.33
    share = 2 * k / (1 - k**2) / ((1 + k**2) / (1 - k**2) - 0.3 + 207 / 70.6 * seat)
    expected_mm = -0.12194 + share * 0.02 / np.tan(np.radians(14))
    assert end_play_change_mm(pair, tight, **HOT) == approx(expected_mm, rel=0.002)


def test_a_pair_needs_opposite_senses():
    with pytest.raises(ValueError, match="opposite sense"):
        end_play_change_mm([Support(TAPERED), Support(TAPERED, 200)], [Seats()] * 2, **HOT)


@pytest.mark.parametrize("pair", [(TAPERED, TAPERED), (ANGULAR, TAPERED), (ANGULAR, ANGULAR)])
@pytest.mark.parametrize("left", [1, -1])
def test_the_end_play_for_a_preload_gives_that_preload(pair, left):
    shaft, preload_n = Shaft(Shapes([-10, 210], [40], [25]), [0, 200], []), np.array([0, 300, 5000])
    stretch = shaft.stretch_mm_per_n(0, 200)
    assert stretch == approx(200 / (210000 * np.pi / 4 * (40**2 - 25**2)))
    gaps = Gaps(0, end_play_for_preload_mm(pair, preload_n, stretch) / 2)
    supports = [Support(pair[0], 0, gaps, left), Support(pair[1], 200, gaps, -left)]
    found = shaft.on_bearings(supports, np.zeros((1, 0, 5)))
    assert left * found.bearings[0].axial_n == approx(preload_n, abs=0.05)
