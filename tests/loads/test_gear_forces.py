"""Mesh forces, reactions and adjusted pairs against published examples and hand calculations."""

import math

import numpy as np
import pytest
from pytest import approx
from support import bearing, model, write_table

import optsel
from optsel.inputs.units import LBF_N
from optsel.loads import statics
from optsel.loads.gearbox import gearbox_of
from optsel.loads.gears import stage_of
from optsel.study.duty_table import duty_of
from optsel.study.gearing import Mesh

TAN_20 = math.tan(math.radians(20))


def one_shaft(driver, driven, duty, supports=(0, 200), mesh=None, **keys):
    """Return a study of a driving shaft on two bearings, and a driven one on none."""
    positions = keys.pop("positions", {"A": {}, "B": {}})
    shaft = {"supports": dict(zip("AB", supports, strict=True))} | keys.pop("shaft", {})
    meshes = [
        {"driver": {"shaft": "in", **driver}, "driven": {"shaft": "out", **driven}, **(mesh or {})}
    ]
    return optsel.Study(
        positions=positions,
        shafts={"in": shaft, "out": {}},
        drive="in",
        meshes=meshes,
        duty=duty,
        **keys,
    )


def loads_of(study):
    return gearbox_of(study, duty_of(study))


def tooth_forces(mesh, driver, driven, torque_nmm, backward=False):
    """Return (x, y, z) on both gears; the driver turns about +z, and meshes at +x."""
    stage = stage_of(
        Mesh.model_validate(
            {"driver": {"shaft": "a", **driver}, "driven": {"shaft": "b", **driven}, **mesh}
        )
    )
    gain = 1 / stage.efficiency[1] if backward else stage.efficiency[0]
    forces = stage.forces((np.array(-torque_nmm), np.array(torque_nmm / stage.ratio * gain)))
    return [np.array(force[:3], dtype=float) for force in forces]


def test_shigley_helical_gear():
    """Shigley, problem 13-35, converted from lbf."""
    gear = {"pitch_diameter": 131.98}
    force, _ = tooth_forces(
        {"helix_angle": 30}, gear | {"hand": "right"}, gear, 3558.6 * 131.98 / 2
    )
    assert (-force[0], force[2], np.linalg.norm(force)) == approx(
        (1494.6, 2055.1, 4372.6), rel=0.003
    )


def test_signs_of_a_right_hand_driver():
    """By statics: 100 N m on a 100 mm gear of 15 degrees, 60 mm into a span of 200."""
    study = one_shaft(
        {"at": 60, "pitch_diameter": 100, "hand": "right"},
        {"pitch_diameter": 200},
        {"speed": 1, "torque": 100},
        mesh={"helix_angle": 15},
    )
    load = loads_of(study).shafts["in"].load
    assert np.ravel(load[:3]) == approx([-753.6, -2000, 535.9], abs=0.1)
    assert np.ravel(statics.support_loads_n(load, 0, 200)) == approx(
        [-393.6, -1400, -360.1, -600], abs=0.1
    )


def test_fyh_overhung_load():
    """FYH, ball bearing units, chapter 5, example 1."""
    forces = [statics.PointForce(0, f, 0, (0, 0, z)) for z, f in ((300, 1500), (1200, 4500))]
    assert np.ravel(statics.support_loads_n(statics.resultant(forces, [], 1), 0, 900)) == approx(
        [0, -500, 0, 6500]
    )


def test_fyh_v_belt():
    """FYH, chapter 5, example 2: a pull of 4780 N."""
    pulley = {"at": 550, "pitch_diameter": 300}
    study = one_shaft(
        pulley,
        pulley,
        {"speed": 300, "power": "7.5 kW"},
        (0, 1000),
        {"type": "belt", "belt_factor": 2.5, "direction": 90},
        conditions={"load_factor": 1.2},
    )
    radial = [own["steps"][0]["radial_n"] for own in optsel.solve(study).positions.values()]
    assert [*radial, sum(radial)] == approx([2150, 2630, 4780], rel=0.003)
    assert loads_of(study).shafts["in"].load.y_n > 0


def test_shigley_countershaft():
    """Shigley, 10th edition, chapter 18."""
    study = model("shigley_reducer")
    result, box = optsel.solve(study), loads_of(study)
    reactions = [result.positions[f"counter_{end}"]["steps"][0]["radial_n"] / LBF_N for end in "AB"]
    assert reactions == approx([375, 1918], rel=0.003)
    tangential = [
        stage.wheels[0].tangential_n(t[0])
        for stage, t in zip(box.stages, box.flow.torques_nmm, strict=True)
    ]
    assert np.abs(np.ravel(tangential)) / LBF_N == approx([540, 2431], rel=0.003)
    assert [shaft["steps"][0]["speed_rpm"] for shaft in result.shafts.values()] == approx(
        [1750, -388.9, 86.42], rel=0.001
    )


def test_ntn_tapered_pair_under_a_spur_gear(tmp_path):
    """NTN, section 4.5, example 4. Its supports are the pressure centres: a is half the width."""
    rows = [
        bearing("32907XU", 35, 55, 14, 30.5, 37.5, e=0.29, Y=2.06, a_mm=7),
        bearing("32908XU", 40, 62, 15, 36, 48, e=0.29, Y=2.07, a_mm=7.5),
    ]
    gear = {"at": 70, "pitch_diameter": 150}
    study = one_shaft(
        gear, gear, {"speed": 2000, "power": "150 kW"}, (0, 170),
        positions={"A": {"bearing": "32907XU"}, "B": {"bearing": "32908XU"}},
        catalogue=write_table(tmp_path / "c.csv", rows), conditions={"weibull": "classic"},
    )  # fmt: skip
    result = optsel.check(study)
    a, b = (own["steps"][0] for own in result.positions.values())
    assert np.abs(np.ravel(loads_of(study).shafts["in"].load[:2])) == approx(
        [3480, 9550], rel=0.003
    )
    assert (a["radial_n"], b["radial_n"], b["axial_n"]) == approx((5980, 4180, 1450), rel=0.003)
    assert (a["equivalent_load_n"], b["equivalent_load_n"]) == approx((5980, 4670), rel=0.005)
    assert (a["life_h"], b["life_h"], result.totals["system_life_h"]) == approx(
        (1900, 7550, 1600), rel=0.015
    )


def tapered_pair(folder, arrangement, shaft, radial=(None, None), **keys):
    row = bearing("7210", 50, 90, 22, 52.9, 40.6, family="tapered_roller", e=0.37, Y=1.6, a_mm=19)
    study = optsel.Study(
        catalogue=write_table(folder / "c.csv", [row]),
        positions={
            name: {"bearing": "7210", "radial": load}
            for name, load in zip("AB", radial, strict=True)
        },
        shafts={"s": {"speed": 193, "arrangements": [arrangement], **shaft}},
        **keys,
    )
    return [own["steps"][0] for own in optsel.check(study).positions.values()]


def test_textbook_tapered_pair_with_thrust(tmp_path):
    """Chikhacheva, Lukyanov and Dmitrieva, example 1; its induced thrust is 2 % lower."""
    conditions = {"load_factor": 1.3, "a3": 0.6}
    a, b = tapered_pair(
        tmp_path,
        "face_to_face",
        {"supports": ["A", "B"], "axial": 430},
        (3949, 3197),
        conditions=conditions,
    )
    assert (a["axial_n"] / 1.3, b["axial_n"] / 1.3) == approx((1213, 1643), rel=0.02)
    assert (a["equivalent_load_n"], b["equivalent_load_n"]) == approx((5133, 5075), rel=0.015)
    assert a["life_h"] == approx(123_152, rel=0.01)


@pytest.mark.parametrize(
    ("arrangement", "first_mm", "span_mm"), [("back_to_back", -8, 116), ("face_to_face", 8, 84)]
)
@pytest.mark.parametrize("factor", [0.5, 0.6])
def test_pressure_centres_and_who_resists(tmp_path, arrangement, first_mm, span_mm, factor):
    shaft = {"supports": {"A": 0, "B": 100}, "forces": [{"at": 150, "y": 1000, "z": 3000}]}
    a, b = tapered_pair(tmp_path, arrangement, shaft, conditions={"induced_thrust_factor": factor})
    on_b = 1000 * (150 - first_mm) / span_mm
    assert (a["radial_n"], b["radial_n"]) == approx((on_b - 1000, on_b))
    resisting, other = (a, b) if arrangement == "back_to_back" else (b, a)
    assert other["axial_n"] == approx(factor * other["radial_n"] / 1.6)
    assert resisting["axial_n"] == approx(other["axial_n"] + 3000)


def test_skf_friction_of_a_pair_takes_only_the_outer_thrust(tmp_path):
    shaft = {"supports": ["A", "B"], "axial": 0}
    steps = tapered_pair(
        tmp_path, "face_to_face", shaft, (4000, 4000), conditions={"lubricant": {"viscosity": 1000}}
    )
    assert steps[0]["sliding_torque_nmm"] == approx(0.002 * 0.019 * 70**0.82 * 4000)


def test_working_centre_distance():
    mesh = {"module": 2, "centre_distance": 61.5}
    force, mate = tooth_forces(mesh, {"teeth": 20}, {"teeth": 40}, 20_500)
    working = math.acos(60 / 61.5 * math.cos(math.radians(20)))
    assert force == approx([-1000 * math.tan(working), -1000, 0])
    assert mate == approx(-force)


@pytest.mark.parametrize("ring_drives", [False, True])
def test_an_internal_gear_keeps_the_direction_and_is_pushed_outward(ring_drives):
    gears = [{"teeth": 20, "hand": "right"}, {"teeth": 80, "internal": True}][
        :: -1 if ring_drives else 1
    ]
    mesh = {"module": 2, "helix_angle": 10}
    on_driver, on_driven = tooth_forces(mesh, *gears, 10_000)
    assert on_driven == approx(-on_driver)
    assert on_driver[0] > 0  # the pinion sits at +x in a ring that drives, and at -x if it drives
    stage = stage_of(
        Mesh.model_validate(
            {"driver": {"shaft": "a", **gears[0]}, "driven": {"shaft": "b", **gears[1]}, **mesh}
        )
    )
    assert stage.ratio == (4 if ring_drives else 0.25)


@pytest.mark.parametrize(("hand", "sign"), [("right", 1), ("left", -1)])
@pytest.mark.parametrize("spiral", [0, 35])
def test_bevel_gears(hand, sign, spiral):
    """NTN's table; from the large end, at -z, a driver that turns about +z turns clockwise."""
    pinion = {"teeth": 15, "pitch_diameter": 60, "apex": "+z", "hand": hand if spiral else None}
    wheel = {"teeth": 45, "pitch_diameter": 180, "apex": "-z"}
    on_pinion, on_wheel = tooth_forces(
        {"type": "bevel", "helix_angle": spiral}, pinion, wheel, 30_000
    )
    cone, beta = math.atan(1 / 3), math.radians(spiral)
    apart = 1000 * (
        TAN_20 * math.cos(cone) / math.cos(beta) + sign * math.tan(beta) * math.sin(cone)
    )
    from_apex = 1000 * (
        TAN_20 * math.sin(cone) / math.cos(beta) - sign * math.tan(beta) * math.cos(cone)
    )
    assert on_pinion == approx([-apart, -1000, -from_apex])
    assert (on_wheel[0], abs(on_wheel[1]), on_wheel[2]) == approx((from_apex, 1000, apart))


def test_worm():
    """Timken's formulas, for a lead angle of atan(0.2) and a friction of 0.04."""
    worm, mesh = (
        {"teeth": 2, "pitch_diameter": 50, "hand": "right"},
        {"type": "worm", "module": 5, "friction": 0.04},
    )
    on_worm, on_wheel = tooth_forces(mesh, worm, {"teeth": 40}, 25_000)
    cos, lead = math.cos(math.radians(20)), math.atan(0.2)
    axial = 1000 * (cos - 0.04 * 0.2) / (cos + 0.04 / 0.2) / 0.2
    apart = 1000 * math.sin(math.radians(20)) / (cos * math.sin(lead) + 0.04 * math.cos(lead))
    assert on_worm == approx([-apart, -1000, axial])
    assert on_wheel == approx([apart, axial, 1000])


def test_a_self_locking_worm_cannot_be_overrun():
    worm = {"at": 100, "teeth": 1, "pitch_diameter": 80, "hand": "left"}
    study = one_shaft(
        worm, {"teeth": 40}, {"speed": 900, "torque": -5}, mesh={"type": "worm", "module": 2}
    )
    with pytest.raises(optsel.InputError, match="locks itself"):
        optsel.solve(study)


def test_free_moments_and_offsets_load_the_supports_alike():
    def loads(shaft):
        study = optsel.Study(
            positions={"A": {}, "B": {}},
            shafts={"s": {"supports": {"A": 0, "B": 100}, "speed": 1, **shaft}},
        )
        return np.ravel(statics.support_loads_n(loads_of(study).shafts["s"].load, 0, 100))

    assert loads({"moments": [{"x": 20, "y": -50}]}) == approx([500, 200, -500, -200])
    assert loads({"forces": [{"at": 30, "z": 1000, "offset": [50, 20]}]}) == approx(
        [500, 200, -500, -200]
    )
