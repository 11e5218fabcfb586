"""Imported gear stages against hand calculations, with each pitfall of real exports."""

from math import acos, cos, hypot, radians, sin, sqrt, tan

import pytest
from pytest import approx
from rexs_models import (
    CASING,
    RIGID,
    SPUR,
    TOOTH_N,
    bevel,
    planetary,
    radial_n,
    said,
    speed_rpm,
    spur,
    thrust_n,
    worm,
)

import optsel

TAN_20 = tan(radians(20))


def test_a_spur_stage(load):
    study = load(spur()).study
    assert radial_n(study) == SPUR
    assert speed_rpm(study, "s20") == approx(-400)
    assert optsel.solve(study).positions["b12"]["bore_mm"] == 40


def test_a_right_hand_driver_is_pushed_along_its_u(load):
    study = load(spur(helix=15)).study
    assert thrust_n(study, "s10") == approx(2500 * sin(radians(15)), rel=1e-5)
    assert thrust_n(study, "s20") == approx(-2500 * sin(radians(15)), rel=1e-5)


def test_the_centre_distance_is_measured_and_not_read(load):
    box = spur()
    box.parts[3]["center_distance"] = 160.0
    for number in (20, 22, 23, 25):
        box.parts[number]["support_vector"][1] = 163
    tooth_n = 100_000 / (40 * 163 / 160) / (cos(radians(20)) * 160 / 163)
    study = load(box).study
    assert study.meshes[0].centre_distance == 163
    own = optsel.solve(study).shafts["s10"]["gears"][0]["steps"][0]
    working = acos(cos(radians(20)) * 160 / 163)
    assert abs(own["radial_n"]) == approx(tooth_n * sin(working))


@pytest.mark.parametrize(("version", "stated"), [("1.0", 50.0), ("1.1", 70.0)])
def test_version_1_0_gives_a_gears_left_face(load, version, stated):
    box = spur(version)
    for gear in (15, 25):
        del box.parts[gear]["support_vector"]
        box.parts[gear]["u_coordinate_on_shaft"] = stated
    assert radial_n(load(box).study) == SPUR


def test_the_force_acts_in_the_shared_width_and_a_wide_gear_stays_clear_of_its_bearing(load):
    box = spur()
    box.parts[15] |= box.at(10, 100) | {"face_width": 100.0}
    mesh = load(box).study.meshes[0]
    assert (mesh.driver.at, mesh.driver.face_width) == (70, 40)


def test_a_gear_that_reaches_over_its_bearing_is_no_collision(load):
    box = spur()
    box.parts[22] |= box.at(20, 45) | {"width": 18.0}
    imported = load(box)
    assert imported.study.meshes[0].driven.face_width == 32
    assert "b22 reaches 4 mm into its face" in said(imported, "Assumed")


def test_a_wide_idler_between_two_staggered_gears_is_no_collision(load):
    box = spur()
    box.remove(26)
    box.parts[25] |= box.at(20, 75) | {"face_width": 50.0}
    box.shaft(30, (0, 360, 0))
    box.gear(35, 30, 80, 40)
    box.stage(4, 25, 35)
    box.load(36, 30)
    result = optsel.solve(load(box).study)
    assert result.positions["b32"]["steps"][0]["radial_n"] == approx(0.7 * TOOTH_N)


@pytest.mark.parametrize(
    ("version", "word", "agrees"),
    [("1.0", -1, True), ("1.0", 1, False), ("1.4", "positive", True), ("1.4", "negative", False)],
)
def test_a_bevel_stage_and_its_cones_orientation(load, version, word, agrees):
    box = bevel(version)
    box.parts[15]["bevel_cone_orientation"] = word
    imported = load(box)
    apart_n, thrust = 2500 * TAN_20 * 2 / sqrt(5), 2500 * TAN_20 / sqrt(5)
    near_n = hypot(2500 * 1.5, apart_n * 1.5 - thrust * 40 / 100)
    assert radial_n(imported.study)[13] == approx(near_n)
    assert thrust_n(imported.study, "s10") == approx(-thrust)
    assert thrust_n(imported.study, "s20") == approx(-apart_n)
    assert speed_rpm(imported.study, "s20") == approx(-600)
    assert ("bevel_cone_orientation" not in said(imported, "Assumed")) == agrees


def test_a_right_hand_spiral_pushes_the_pinion_as_a_right_hand_helix_does(load):
    along, apart = tan(radians(35)), TAN_20 / cos(radians(35))
    expected = 2500 * (along * 2 - apart) / sqrt(5)
    assert thrust_n(load(bevel(spiral=35)).study, "s10") == approx(expected, rel=1e-5)


def test_a_hypoid_stage_passes_power_but_loses_its_bearings(load):
    box = bevel()
    box.parts[3]["hypoid_offset"] = 20.0
    box.remove(26)
    box.shaft(30, (410, -110, 0), box.parts[20]["u_axis_vector"])
    box.gear(27, 20, 170, 20)
    box.gear(35, 30, 170, 60)
    box.stage(4, 27, 35)
    box.load(36, 30)
    imported = load(box)
    assert radial_n(imported.study) == approx({32: 0.5 * TOOTH_N, 33: 1.5 * TOOTH_N})
    assert "shaft 20, as bevel stage 3 is hypoid" in said(imported, "Left out")


@pytest.mark.parametrize("up", [1, -1])
@pytest.mark.parametrize("version", ["1.2", "1.3"])
def test_a_worm_stage_takes_the_worms_module_and_either_axis_of_the_wheel(load, up, version):
    box = worm(version, up)
    if version == "1.2":
        own = box.parts[15]
        own["reference_diameter_din_3975_2017"] = own.pop("reference_diameter_worm_gear")
        own["reference_lead_angle_din_3975_2017"] = own.pop("lead_angle_worm_gear")
    imported = load(box)
    assert thrust_n(imported.study, "s10") == approx(200_000 / 80)
    assert speed_rpm(imported.study, "s20") == approx(-60)  # about the model's +z
    assert ("z runs against its u" in imported.text) == (up < 0)
    apart_n = TAN_20 * hypot(500, 2500)
    expected = [hypot(250, apart_n / 2 + way * 2500 * 20 / 200) for way in (-1, 1)]
    assert sorted(radial_n(imported.study)[n] for n in (12, 13)) == approx(expected)


@pytest.mark.parametrize("version", ["1.0", "1.4"])
def test_a_planetary_stage(load, version):
    study = load(planetary(version)).study
    result = optsel.solve(study)
    assert speed_rpm(study, "s20") == approx(1200 * 24 / (24 + 96))
    planet = result.positions["b104"]
    assert (planet["count"], planet["bore_mm"]) == (3, 30)
    assert planet["steps"][0]["radial_n"] == approx(288_000 / 48 / 3)
    assert abs(planet["steps"][0]["speed_rpm"]) == approx((1200 - 240) * 24 / 36)


def test_an_odd_pin_takes_either_usual_bore_and_a_stepped_planet_has_its_own_ratio(load):
    box = planetary()
    box.parts[35] |= box.at(30, 60) | {"number_of_teeth": 84}
    for n in (100, 110, 120):
        box.parts[n + 1] |= {"outer_diameter_begin": 22.7, "outer_diameter_end": 22.7}
        box.remove(n + 7)
        box.gear(n + 9, n + 2, 60, 24)
        box.stage(n + 7, n + 9, 35, on=3)
    study = load(box).study
    assert study.positions["b104"].bore == (20, 25)
    assert speed_rpm(study, "s20") == approx(1200 / (1 + 36 * 84 / (24 * 24)))
    # 2 kN from the sun at 20 mm and 3 kN from the ring at 60, on bearings at 5 and 35 mm
    expected = hypot(2000 * 15 + 3000 * 55, TAN_20 * (2000 * 15 - 3000 * 55)) / 30
    assert radial_n(study)[105] == approx(expected)


def test_a_fixed_carrier_and_a_ring_in_the_casing(load):
    box = planetary()
    box.remove(30, 31, 32)
    box.relate("assembly", assembly=CASING, part=35)
    assert speed_rpm(load(box).study, "s20") == approx(240)
    box.relations.pop()
    box.relate("assembly", assembly=20, part=35)
    for n in (100, 110, 120):
        box.remove(n + 8)
        box.join(n + 8, "coupling", n, CASING, **RIGID)
    study = load(box).study
    assert (speed_rpm(study, "s20"), radial_n(study)[104]) == approx((-300, 2000))


def test_a_helical_sun_and_a_ring_that_a_speed_of_0_holds(load):
    box = planetary(helix=10)
    box.remove(32)
    with pytest.raises(optsel.InputError, match=r"planetary stage 3: needs just one"):
        load(box)
    box.parts[30] |= {"defines_speed": True, "rotational_speed": 0.0}
    assert thrust_n(load(box).study, "s10") == approx(6000 * sin(radians(10)), rel=1e-5)
