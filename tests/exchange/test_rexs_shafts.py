"""Imported shafts, supports, load cases and poses against hand calculations."""

from math import cos, hypot, pi, radians, sin, tan

import numpy as np
import pytest
from pytest import approx
from rexs_models import (
    CASING,
    LOCATED,
    RIGID,
    SPUR,
    TOOTH_N,
    TORQUE_ONLY,
    X,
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


@pytest.mark.parametrize("kind", ["cylindrical_interference_fit", "feather_key_connection"])
def test_a_gear_that_only_a_connection_mounts(load, kind):
    box = spur()
    box.relations.remove(("assembly", {"assembly": 20, "part": 25}))
    with pytest.raises(optsel.InputError, match="cylindrical gear 25: is on no shaft"):
        load(box)
    box.join(27, kind, 20, 25)
    assert radial_n(load(box).study) == SPUR


def with_a_pilot():
    """The input's second bearing sits in a coaxial shaft, which a second stage drives."""
    box = spur()
    box.remove(13, 26)
    box.shaft(30, (200, 0, 0), bearings=(120, 220), size=(70, 240))
    box.bearing(13, 10, 220, "no_direction", outer=30)
    box.gear(27, 20, 370, 40)
    box.gear(35, 30, 170, 40)
    box.stage(4, 27, 35)
    box.load(36, 30)
    return box


def test_a_bearing_between_two_shafts_loads_both_and_turns_at_their_difference(load):
    study = load(with_a_pilot()).study
    # The pilot hangs one span before bearing 32. Both meshes push away from the layshaft,
    # and their tangential forces on the driving and the driven gear are opposed.
    expected = hypot(2 * 625 - 3750 / 2, (2 * 625 + 3750 / 2) * TAN_20)
    assert radial_n(study)[32] == approx(expected)
    pilot = optsel.solve(study.with_values({"practice": "none"})).positions["b13"]
    assert abs(pilot["steps"][0]["speed_rpm"]) == approx(1200 - 400)


def test_a_shaft_is_left_out_with_the_one_that_it_carries(load):
    box = with_a_pilot()
    box.types[12] = "hydrodynamic_radial_plain_bearing"
    imported = load(box)
    assert set(imported.study.positions) == {"b22", "b23"}
    assert "shaft 30, as it carries shaft 10" in said(imported, "Left out")


def test_three_bearings_share_a_load_as_a_continuous_beam(load):
    box = spur()
    box.remove(11, 13)
    box.section(11, 10, 0, 2100, 20)
    box.bearing(13, 10, 1020, "no_direction")
    box.bearing(14, 10, 2020, "no_direction")
    box.parts[16]["torque_around_u_axis"] = 0.0
    box.load(17, 10, 520.0, transmits_torque=False, force_v_direction=32.0)
    result = optsel.solve(load(box).study)
    loads = [result.positions[f"b{n}"]["steps"][0]["radial_n"] for n in (12, 13, 14)]
    assert loads == approx([13, 22, 3], rel=2e-3)


def coupled(**coupling):
    """The spur stage's output drives a further shaft, with a force of 1 kN at mid-span."""
    box = spur()
    box.remove(26)
    box.shaft(30, (240, 160, 0))
    box.join(4, "coupling", 20, 30, **coupling)
    box.load(36, 30, 120.0, force_w_direction=1000.0)
    return box


def test_a_coupling_that_passes_only_torque(load):
    loads = radial_n(load(coupled(**TORQUE_ONLY)).study)
    assert (loads[22], loads[32], loads[33]) == approx((0.75 * TOOTH_N, 500, 500))


def test_an_unknown_coupling_costs_both_shafts_their_bearings(load):
    imported = load(coupled())
    assert radial_n(imported.study) == approx({12: 0.75 * TOOTH_N, 13: 0.25 * TOOTH_N})
    assert "shaft 30, as the forces in coupling 4 are not known" in said(imported, "Left out")


def test_rigidly_joined_shafts_are_one(load):
    box = coupled(**RIGID)
    box.remove(23, 32)
    box.parts[36]["force_w_direction"] = 0.0
    study = load(box).study
    assert list(study.shafts) == ["s10", "s20"]
    assert study.shafts["s20"].supports == {"b22": 20, "b33": 460}
    assert radial_n(study)[33] == approx(TOOTH_N * 50 / 440)


@pytest.mark.parametrize(
    ("roles", "kind", "expected", "noted"),
    [
        (LOCATED[::-1], "", ("locating_second",), False),
        (LOCATED, "radial_roller_bearing", ("locating_first",), False),
        (("negative", "positive"), "radial_tapered_roller_bearing", ("face_to_face",), False),
        (("negative", "positive"), "radial_grooved_ball_bearing", ("cross_located",), False),
        (("negative", "positive"), "", ("cross_located", "face_to_face"), False),
        (("positive", "negative"), "angular_contact_ball_bearing", ("back_to_back",), False),
        (("positive", "negative"), "radial_grooved_ball_bearing", ("back_to_back",), True),
        (("both_directions",) * 2, "", ("locating_first", "locating_second"), True),
        (("negative", "both_directions"), "", ("locating_second",), True),
        (("no_direction",) * 2, "", None, True),
    ],
)
def test_thrust_roles(load, roles, kind, expected, noted):
    box = spur()
    for number, role in zip((12, 13), roles, strict=True):
        box.parts[number] |= {"axial_force_absorption": role, "bearing_type": kind}
    imported = load(box)
    assert imported.study.shafts["s10"].arrangements == expected
    assert any(word in said(imported, "Assumed") for word in ("b12", "shaft 10")) == noted


@pytest.mark.parametrize(("role", "side"), [("both_directions", "both"), ("positive", "+z")])
def test_a_bearing_that_takes_no_radial_force_is_a_thrust_bearing(load, role, side):
    box = spur(helix=15)
    box.parts[12]["axial_force_absorption"] = "no_direction"
    box.bearing(14, 10, 190, role, radial_force_absorption=False)
    step = optsel.solve(study := load(box).study).positions["b14"]["steps"][0]
    assert study.shafts["s10"].thrust_bearings == {"b14": side}
    assert (step["radial_n"], step["axial_n"]) == approx((0, 2500 * sin(radians(15))), rel=1e-5)


def test_speed_on_one_shaft_and_power_on_another_and_stored_results_are_ignored(load):
    box = spur()
    box.parts[16] |= {"defines_torque": False, "torque_around_u_axis": 999.0}
    box.parts[26] |= {"defines_torque": True, "power": -100 * 1200 * pi / 30_000}
    box.parts[20]["rotational_speed"] = 77.0
    box.parts[12] |= {"axial_force": 148.0, "radial_force_in_v": 148.0}
    study = load(box).study
    assert radial_n(study) == SPUR
    assert (speed_rpm(study, "s10"), thrust_n(study, "s10")) == approx((1200, 0))


def two_outputs():
    box = spur()
    box.shaft(30, (0, -160, 0))
    box.gear(35, 30, 70, 60)
    box.stage(4, 15, 35)
    box.load(36, 30, torque=75.0)
    return box


def test_torque_on_two_loads_splits_the_power(load):
    loads = radial_n(load(two_outputs()).study)
    assert (loads[22], loads[32]) == approx((0.75 * 0.75 * TOOTH_N, 0.25 * 0.75 * TOOTH_N))


def test_a_split_that_a_study_cannot_hold_is_refused(load):
    box = two_outputs()
    box.cases = [{}, {36: {"torque_around_u_axis": 30.0}}]
    with pytest.raises(optsel.InputError, match=r"cylindrical stage \d: takes a share"):
        load(box)
    box.cases, box.parts[36]["defines_torque"] = [], False
    with pytest.raises(optsel.InputError, match="load 26: and external load 36 both take the rest"):
        load(box)


def test_the_halves_of_a_double_helix_cancel(load):
    box = spur(helix=25)
    box.gear(17, 10, 170, 20, -25)
    box.gear(27, 20, 170, 60, 25)
    box.stage(4, 27, 17)
    study = load(box).study
    half_n = 1250 * hypot(cos(radians(25)), TAN_20)
    assert (thrust_n(study, "s10"), radial_n(study)[12]) == approx((0, half_n), abs=0.01)


def test_loose_gears_follow_their_clutches(load):
    box = spur()
    box.remove(25, 3)
    box.gear(17, 10, 170, 40)
    for n, u_mm, teeth, mate in ((30, 50, 60, 15), (40, 150, 40, 17)):
        box.shaft(n, (u_mm, 160, 0), bearings=(), size=(70, 40))
        box.gear(n + 2, n, 20, teeth)
        box.stage(n + 3, mate, n + 2)
        box.bearing(n + 4, 20, u_mm + 20, "both_directions", outer=n)
        box.join(n + 5, "switchable_coupling", 20, n, is_engaged=[n == 30, n == 40], **TORQUE_ONLY)
    box.cases = [{1: {"gear_shift_index": i}} for i in (1, 2)]
    study = load(box).study
    assert radial_n(study) == SPUR
    assert radial_n(study, 1)[23] == approx(0.75 * TOOTH_N / 2)
    assert speed_rpm(study, "s20", 1) == approx(-1200)
    box.cases, box.parts[1]["gear_shift_index"] = [], 1
    imported = load(box)
    assert radial_n(imported.study) == SPUR
    assert "stage 43, which no load case engages" in said(imported, "Left out")


@pytest.mark.parametrize("share", ["load_duration_fraction", "operating_time"])
def test_a_load_spectrum_with_any_versions_names(load, share):
    box = spur("1.4")
    del box.parts[10]["rotational_speed"]
    box.parts[1] |= {"EIGENGEWICHT": "x", "operating_time_fraction": 100.0}
    box.cases = [
        {1: {share: 75.0}, 10: {"rotational_speed": 1200.0}},
        {
            1: {share: 25.0},
            10: {"rotational_speed": -300.0},
            16: {"torque_around_u_axis": 0.0},
            26: {"force_u_direction": 50.0, "torque_around_v_axis": 30.0},
            CASING: {"temperature_lubricant": 90.0},
        },
    ]
    study = load(box).study
    assert [(step.share, step.temperature) for step in study.duty] == [(75, 60), (25, 90)]
    assert radial_n(study) == SPUR
    assert radial_n(study, 1) == approx({12: 0, 13: 0, 22: 150, 23: 150})
    assert (speed_rpm(study, "s20", 1), thrust_n(study, "s20", 1)) == approx((100, 50))


def test_poses_that_all_refer_to_a_shaft_are_the_gear_units(load):
    box = spur()
    for own in box.parts.values():
        if "support_vector" in own:
            own["reference_component_for_position"] = 20
    assert radial_n(load(box).study) == SPUR


def test_a_chain_of_poses(load):
    box = spur()
    box.parts[20]["w_axis_vector"] = np.array([0, 0.6, 0.8])
    box.parts[25] |= {"support_vector": 70 * X, "reference_component_for_position": 20}
    box.parts[23] |= {"support_vector": 150 * X, "reference_component_for_position": 25}
    assert radial_n(load(box).study) == SPUR
    box.parts[20]["reference_component_for_position"] = 23
    with pytest.raises(optsel.InputError, match="placed by each other"):
        load(box)


def test_a_gears_w_axis_and_a_helper_shaft_with_no_pose_change_nothing(load):
    box = spur()
    box.parts[15]["w_axis_vector"] = np.array([0, 0.6, 0.8])
    box.add(30, "shaft", 1)
    box.join(4, "coupling", 20, 30)
    assert radial_n(load(box).study) == SPUR


def test_a_shaft_whose_u_opposes_the_others(load):
    one, other = spur(helix=15), spur(helix=15)
    one.parts[22]["axial_force_absorption"] = "negative"
    one.parts[23]["axial_force_absorption"] = "positive"
    one.parts[26] |= {"force_u_direction": 300.0, "force_v_direction": 700.0}
    origin = other.at(20, 240)["support_vector"]
    other.remove(20, 21, 22, 23, 25, 26)
    other.shaft(20, origin, -X, ("positive", "negative"), (220, 20))
    other.gear(25, 20, 170, 60, -15)
    other.stage(3, 15, 25)
    other.load(26, 20, force_u_direction=-300.0, force_v_direction=-700.0)
    first, second = load(one).study, load(other).study
    assert radial_n(second) == approx(radial_n(first))
    assert thrust_n(second, "s20") == approx(thrust_n(first, "s20"))
    assert second.shafts["s20"].arrangements == first.shafts["s20"].arrangements


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "make",
    [lambda: bevel(spiral=30), worm, lambda: planetary(helix=10), with_a_pilot, two_outputs],
    ids=["bevel", "worm", "planetary", "pilot", "split"],
)
def test_a_model_turned_in_space_and_renumbered_gives_the_same_loads(load, make, seed):
    box, rng = make(), np.random.default_rng(seed)
    box.parts[16] |= {"force_v_direction": 400.0, "force_w_direction": -900.0}
    box.load(99, 20, 100.0, transmits_torque=False, force_v_direction=600.0, force_u_direction=80.0)
    before = load(box).study
    box.turn(rng)
    new = box.renumber(rng)
    after = load(box).study
    loads = radial_n(after)
    assert sorted(loads.values()) == approx(sorted(radial_n(before).values()), rel=1e-5)
    for number in (12, 13, 22, 23):
        assert loads[new[number]] == approx(radial_n(before)[number], rel=1e-5)
    for shaft in (10, 20):
        thrusts = thrust_n(after, f"s{new[shaft]}"), thrust_n(before, f"s{shaft}")
        assert abs(thrusts[0]) == approx(abs(thrusts[1]), rel=1e-5)
