"""The rating factors, and a bearing's inside as estimated from its catalogue row."""

import math

import pytest
from pytest import approx

from optsel.catalogue.assembly import assemble
from optsel.physics.elastic import Geometry, Stated, covered, estimate, matched_set, static_rating_n
from optsel.physics.elastic.geometry import dynamic_factor, static_factor
from optsel.physics.families import FAMILIES


def row(family, d, D, B, C, C0, **more):
    sizes = {"bore_mm": d, "outside_mm": D, "width_mm": B}
    return {"family": family, **sizes, "rating_n": C, "static_rating_n": C0, **more}


BALL_6205 = row("deep_groove_ball", 25, 52, 15, 14800, 7800)
ROLLER_2205 = row("cylindrical_roller", 25, 52, 18, 39000, 34000)
TAPERED_30306 = row("tapered_roller", 30, 72, 20.75, 59500, 60000, e=0.315)


@pytest.mark.parametrize(
    ("gamma", "fc", "f0"),
    [(0.05, 46.7, 15.7), (0.1, 55.5, 16.4), (0.2, 59.9, 14.0), (0.3, 56.0, 11.6), (0.4, 48.4, 9.4)],
)
def test_ball_factors(gamma, fc, f0):
    """ISO 281 table 2 and ISO 76 table 1, read in GOST 18855-2013 and 18854-2013."""
    g = Geometry("deep_groove_ball", 9, 100 * gamma, 100, 1, grooves=(0.52, 0.52))
    assert dynamic_factor(g) == approx(fc, rel=0.002)
    assert static_factor(g.family, gamma) == approx(f0, rel=0.012)


@pytest.mark.parametrize(("gamma", "fc"), [(0.05, 74.1), (0.1, 84.2), (0.2, 88.7)])
def test_roller_factors(gamma, fc):
    """ISO 281 table 7, read in GOST 18855-2013."""
    g = Geometry("cylindrical_roller", 9, 100 * gamma, 100, 1)
    assert dynamic_factor(g) == approx(fc, rel=0.002)


def test_6205():
    """SKF 6205 of the Case Western Reserve rig, as the package bearing-datasets 0.3.0 quotes it."""
    g = estimate(BALL_6205)
    assert g.elements == 9
    assert (g.element_mm, g.pitch_mm) == approx((7.94, 39.04), rel=0.02)
    assert g.estimated == ("elements", "element_mm", "pitch_mm")


def test_nu2205():
    """FAG NU2205-E, as bearing-datasets 0.3.0 quotes it, with SKF's ratings."""
    g = estimate(ROLLER_2205)
    assert g.elements == 13
    assert g.element_mm == approx(7.5, rel=0.04)
    assert g.pitch_mm == approx(39, rel=0.02)


def test_30306():
    """NSK HR30306J, in the open program sckim-ai/TRB."""
    g = estimate(TAPERED_30306)
    assert g.elements == approx(14, rel=0.08)
    assert g.element_mm == approx(10.53, rel=0.03)
    assert g.length_mm == approx(11.65, rel=0.11)


def assert_sane(listed):
    g, section_mm = estimate(listed), (listed["outside_mm"] - listed["bore_mm"]) / 2
    assert static_rating_n(g) == approx(listed["static_rating_n"], rel=0.001)
    assert g.element_mm <= g.pitch_mm * math.sin(math.pi / g.elements) * (1 + 1e-9)
    assert g.elements >= 5 and 0.15 <= g.element_mm / section_mm <= 1
    assert g.rows * g.length_mm < g.width_mm and abs(g.row_at_mm) <= g.width_mm / 4
    return g


def test_every_radial_row_has_elements_that_fit_and_meet_its_static_rating():
    catalogue = assemble()
    rows = [{k: v[i] for k, v in catalogue.columns.items()} for i in range(len(catalogue))]
    found = {assert_sane(one).family for one in rows if covered(one["family"], one["design"])}
    radial = {name for name, family in FAMILIES.items() if not family.thrust_bearing}
    assert found == radial - {"toroidal_roller"}


def test_special_builds():
    """Rows of SKF's Rolling bearings (2018): NCF 3013, K 20x28x25, HK 2526 and 240/630."""
    full = assert_sane(row("cylindrical_roller", 65, 100, 26, 112e3, 163e3, design="NCF"))
    assert (full.elements + 1) * full.element_mm > math.pi * full.pitch_mm
    cage = assert_sane(row("needle_roller", 20, 28, 25, 29.2e3, 39e3, series="K"))
    assert cage.raceways_mm == approx((20, 28)) and not cage.inner_ring
    cup = assert_sane(row("needle_roller", 25, 32, 26, 24.2e3, 45e3, series="HK"))
    assert cup.raceways_mm[0] == approx(25) and cup.raceways_mm[1] < 31
    assert_sane(row("spherical_roller", 630, 920, 290, 9150e3, 18000e3, e=0.28))


@pytest.mark.parametrize("listed", [BALL_6205, ROLLER_2205])
@pytest.mark.parametrize(
    "stated",
    [Stated(elements=11), Stated(element_mm=7.5), Stated(pitch_mm=39), Stated(10, math.nan, 39.0)],
)
def test_stated_sizes_stand_and_the_rest_still_meets_the_static_rating(listed, stated):
    g = estimate(listed, stated)
    for name, value in stated._asdict().items():
        if value is not None and not math.isnan(value):
            assert getattr(g, name) == value and name not in g.estimated
    assert static_rating_n(g) == approx(listed["static_rating_n"], rel=0.05)


def test_a_stated_length_sets_the_number_of_rollers():
    """34000 / (44 (1 - 7.5 / 39) 7.5 * 10) = 12.8."""
    assert estimate(ROLLER_2205, Stated(None, 7.5, 39, 10)).elements == 13


def test_a_rating_beyond_the_envelope_is_not_met():
    for listed in (BALL_6205, ROLLER_2205):
        assert static_rating_n(estimate(listed | {"static_rating_n": 1e6})) < 1e5


@pytest.mark.parametrize(
    ("stated", "message"),
    [
        (Stated(30, 7.5), "do not fit in one row"),
        (Stated(element_mm=15), "between d and D"),
        (Stated(pitch_mm=390), "between d and D"),
        (Stated(length_mm=19), "width"),
        (Stated(9.5), "whole number"),
        (Stated(element_mm=0), "above zero"),
    ],
)
def test_impossible_sizes_are_refused(stated, message):
    with pytest.raises(ValueError, match=message):
        estimate(ROLLER_2205, stated)


def test_what_is_not_covered():
    assert not covered("toroidal_roller") and not covered("cylindrical_roller", "NNU")
    with pytest.raises(ValueError, match="does not cover"):
        estimate(BALL_6205 | {"family": "thrust_ball"})
    with pytest.raises(ValueError, match="can be matched"):
        matched_set(estimate(BALL_6205))


def test_ribs_follow_the_design():
    assert [estimate(ROLLER_2205 | {"design": d}).ribs for d in ("NU", "NJ", "NUP")] == [0, 1, 2]
