"""Planetary stages: published figures, hand calculations, and balances on random trains."""

import math
import random
from itertools import permutations

import numpy as np
import pytest
from pytest import approx
from support import failed

import optsel
from optsel.loads.gearbox import gearbox_of
from optsel.loads.planets.geometry import rim_factor
from optsel.selection.envelopes import rim_room_mm
from optsel.study.duty_table import duty_of

MEMBERS = ("sun", "ring", "carrier")


def stage(teeth=(24, 36, 96), driver="sun", driven="carrier", shafts="ab", planet=(), **keys):
    mesh = {"type": "planetary", "module": 2, "load_sharing": 1, "carrier": {}}
    mesh |= {"sun": {"teeth": teeth[0]}, "ring": {"teeth": teeth[2]}}
    mesh["planet"] = {"teeth": teeth[1], "count": 3, "bearings": {"P1": -10, "P2": 10}}
    mesh["planet"] |= dict(planet)
    for member, shaft in zip((driver, driven), shafts, strict=True):
        mesh[member] |= {"shaft": shaft, "at": 0}
    return mesh | {key: mesh.get(key, {}) | v if key in MEMBERS else v for key, v in keys.items()}


def study_of(*meshes, duty=({"speed": 1500, "torque": 150},), **values):
    parts = [own for mesh in meshes for own in mesh.values() if isinstance(own, dict)]
    study = optsel.Study(
        duty=list(duty),
        positions={name: {} for own in parts for name in own.get("bearings", ())},
        shafts={own["shaft"]: {} for own in parts if "shaft" in own},
        drive="a",
        meshes=list(meshes),
    )
    return study.with_values({key.replace("__", "."): v for key, v in values.items()})


def loads_of(study):
    return gearbox_of(study, duty_of(study))


def on_planet(gearbox, name="planets_0"):
    """Return Fx, Fy, Fz, and the moments in the planes of x and y."""
    x, y, z, about_x, about_y = gearbox.shafts[name].load
    return -np.array([x, y, z, about_y, -about_x])


def nrel_stage():
    """Stage 1 of the NREL 5 MW reference gearbox (Nejad et al. 2016), by its KISSsoft report."""
    mesh = stage((19, 17, 56), "carrier", "sun", module=45, centre_distance=863)
    mesh["planet"]["profile_shift"] = 0.8021
    return loads_of(study_of(mesh, duty=[{"speed": 12.1, "torque": 3945990.316}]))


def test_the_nrel_5_mw_stage():
    gearbox = nrel_stage()
    own, torques = gearbox.stages[0], gearbox.flow.torques_nmm[0]
    assert gearbox.flow.speeds_rpm["b"] == approx(47.8, rel=2e-3)
    assert abs(gearbox.shafts["planets_0"].speed_rpm) == approx(39.9, rel=2e-3)
    assert torques[0] == approx(999650900, rel=1e-5)
    assert abs(own.shares["ring"] * torques[0]) == approx(2946339400, rel=1e-5)
    forces = [own.tooth_force(mesh, torques) for mesh in (own.geometry.sun, own.geometry.ring)]
    assert [abs(f.y_n[0]) for f in forces] == approx([731585.69, 792551.164], rel=1e-5)
    assert [f.x_n[0] for f in forces] == approx([390918.311, -244739.454], rel=1e-5)
    assert abs(on_planet(gearbox)[:2, 0]) == approx([146179, 1524137], rel=1e-5)


def test_the_rim_of_its_planet():
    own = nrel_stage().stages[0]
    teeth = own.geometry.sun
    assert (teeth.planet.root_mm, teeth.depth_mm) == approx((724.692, 90.389), abs=0.01)
    assert rim_room_mm(own, "P1") == approx(724.692 - 2.4 * 90.389, abs=0.03)
    assert rim_factor((teeth.planet.root_mm - 600) / 2, teeth.depth_mm) == approx(1.886, rel=2e-3)


def test_a_stepped_helical_planet():
    """The figures are those of a separate implementation of the same statics."""
    planet = {"ring_teeth": 24, "sun_at": -15, "ring_at": 15, "mass": 1.2, "hand": "right"}
    keys = {"centre_distance": 74.54, "helix_angle": 15, "load_sharing": 1.1}
    mesh = stage((21, 51, 96), "carrier", "sun", planet=planet, **keys)
    gearbox = loads_of(study_of(mesh, duty=[{"speed": 1000, "torque": -2000}]))
    assert gearbox.flow.speeds_rpm["b"] == approx(10714, rel=1e-4)
    assert on_planet(gearbox)[:, 0] == approx([-353.67, 9838.1, -949.0, 33471, 53126], rel=1e-3)


@pytest.mark.parametrize(("driver", "driven"), list(permutations(MEMBERS, 2)))
def test_a_planet_is_an_idler_seen_from_its_carrier(driver, driven):
    gearbox = loads_of(study_of(stage(driver=driver, driven=driven)))
    rpm = dict.fromkeys(MEMBERS, 0) | {driver: 1500, driven: gearbox.flow.speeds_rpm["b"][0]}
    planet_rpm = gearbox.shafts["planets_0"].speed_rpm[0]
    assert planet_rpm * 36 == approx(-(rpm["sun"] - rpm["carrier"]) * 24)
    assert planet_rpm * 36 == approx((rpm["ring"] - rpm["carrier"]) * 96)


def random_stage(rng, shafts, lossy):
    sun, planet = rng.randint(20, 40), rng.randint(20, 40)
    step = rng.choice([planet, planet - 4])
    own = {"bearings": {shafts + "1": -12, shafts + "2": 17}, "hand": rng.choice(["left", "right"])}
    if step != planet:
        own |= {"ring_teeth": step, "sun_at": -9, "ring_at": 14}
    teeth = sun, planet, sun + planet + step + rng.randint(-1, 1)
    keys = {"helix_angle": rng.uniform(5, 25), "efficiency": rng.uniform(0.9, 1) if lossy else 1}
    return stage(teeth, *rng.sample(MEMBERS, 2), shafts, own, name=shafts, **keys)


@pytest.mark.parametrize("seed", range(30))
def test_power_forces_and_moments_balance_in_random_trains(seed):
    rng, lossy = random.Random(seed), seed % 2
    gears = {"driver": {"shaft": "b", "teeth": 20}, "driven": {"shaft": "c", "teeth": 47}}
    meshes = [random_stage(rng, "cd", lossy), gears | {"module": 3}, random_stage(rng, "ab", lossy)]
    duty = [{"speed": way * 900, "torque": t} for way in (1, -1) for t in (70, -40)]
    gearbox = loads_of(study_of(*meshes, duty=duty))
    flow, (first, last) = gearbox.flow, (gearbox.stages[2], gearbox.stages[0])
    given_nmm = flow.torques_nmm[0][[end.shaft for end in last.mesh.ends].index("d")]
    out_w = given_nmm * flow.speeds_rpm["d"] * math.pi / 30_000
    in_w = np.array([step["speed"] * step["torque"] * math.pi / 30 for step in duty])
    assert in_w - out_w == approx(flow.mesh_loss_w, abs=1e-6)
    assert (flow.mesh_loss_w > 1).all() == bool(lossy)
    for own, torques in ((first, flow.torques_nmm[2]), (last, flow.torques_nmm[0])):
        pin, teeth = gearbox.shafts[f"{own.mesh.name}_planets"], own.on_planet(torques)
        assert sum(f.y_n * f.point_mm[0] for f in teeth) == approx(0, abs=1e-4)  # it spins freely
        (ax, ay), (bx, by) = pin.components_n()
        assert ax + bx == approx(-sum(f.x_n for f in teeth), abs=1e-6)
        about_y = sum(f.x_n * f.point_mm[2] - f.z_n * f.point_mm[0] for f in teeth)
        assert -12 * ax + 17 * bx == approx(-about_y, abs=1e-4)
        assert -12 * ay + 17 * by == approx(-sum(f.y_n * f.point_mm[2] for f in teeth), abs=1e-4)
        radii = {"sun": own.geometry.sun.central_mm / 2, "ring": own.geometry.ring.central_mm / 2}
        by_teeth = {m: -3 * f.y_n * radii[m] for m, f in zip(radii, teeth, strict=True)}
        by_teeth["carrier"] = -3 * (ay + by) * own.geometry.distance_mm
        assert sum(by_teeth.values()) == approx(0, abs=1e-3)
        thrusts = {"sun": -3 * teeth[0].z_n, "ring": -3 * teeth[1].z_n}
        thrusts["carrier"] = -3 * pin.load.thrust_n
        assert sum(thrusts.values()) == approx(0, abs=1e-5)
        for side, torque, force in zip(own.mesh.sides, torques, own.forces(torques), strict=True):
            assert force.z_n == approx(thrusts[side], abs=1e-5)
            assert by_teeth[side] == approx(torque, rel=0.12 if lossy else 1e-9)
            assert (abs(by_teeth[side]) >= abs(torque) * (1 - 1e-9)).all()


def test_a_right_hand_sun_that_drives_pushes_its_shaft_towards_plus_z():
    gearbox = loads_of(study_of(stage(helix_angle=20, sun={"hand": "right"})))
    sun, carrier = gearbox.stages[0].forces(gearbox.flow.torques_nmm[0])
    radius_mm = 24 / math.cos(math.radians(20))
    assert sun.z_n == approx(150_000 / radius_mm * math.tan(math.radians(20)))
    assert carrier.z_n == 0
    assert "the sun's thrust" in gearbox.warnings[0]


def test_a_stage_that_is_not_engaged_turns_with_its_shafts():
    direct = {
        "name": "high",
        "type": "coupling",
        "driver": {"shaft": "a"},
        "driven": {"shaft": "b"},
    }
    duty = [{"speed": 1500, "torque": 150, "engaged": [name]} for name in ("low", "high")]
    pin = loads_of(study_of(stage(name="low"), direct, duty=duty)).shafts["low_planets"]
    assert abs(pin.speed_rpm) == approx([800, 0])
    assert pin.radial_n()[0] == approx([2083.33, 0], abs=0.01)


def test_planet_bearings_get_count_sharing_and_a_turning_outer_ring():
    study = study_of(stage(load_sharing=None), require={"life": 5000})
    result = optsel.solve(study)
    own = result.positions["P1"]
    assert (own["count"], own["shaft"], own["mounting"]["shaft_class"][0] in "gh") == (
        3,
        "planets_0",
        True,
    )
    assert own["steps"][0]["radial_y_n"] == approx(1.1 * 2083.33, abs=0.01)
    assert own["steps"][0]["equivalent_load_n"] == approx(1.2 * 1.1 * 2083.33, abs=0.01)
    assert result.totals["mass_kg"] == approx(
        3 * sum(p["mass_kg"] for p in result.positions.values())
    )
    assert result.planetary_stages[0]["positions"] == ["P1", "P2"]
    fixed = result.as_study()
    assert fixed.meshes[0].planet.arrangements == (result.shafts["planets_0"]["arrangement"],)
    assert study.with_values({"meshes.0.planet.count": 4}).positions["P1"].count == 4


def test_a_lone_bearing_takes_a_helical_planets_moment():
    mesh = stage(helix_angle=20, sun={"hand": "left"}, planet={"bearings": {"P": 0}})
    own = optsel.solve(study_of(mesh, require={"life": 500})).positions["P"]
    assert own["family"] in ("needle_roller", "double_row_angular_contact_ball")
    cos, tan = math.cos(math.radians(20)), math.tan(math.radians(20))
    tangential_n = 150_000 / (3 * 24 / cos)
    row_n = math.hypot(tangential_n, 2 * tangential_n * 36 / cos * tan / (own["width_mm"] / 2))
    assert own["steps"][0]["radial_n"] == approx(2 * row_n)
    aligning = optsel.check(study_of(mesh, positions__P__bearing="Koyo 22205RZ"))
    assert "the planet's tilting moment" in failed(aligning)


def test_a_thin_rim_fails_until_it_is_allowed_and_then_has_a_finding():
    study = study_of(stage(planet={"bearings": {"P": 0}}), positions__P__bearing="SKF 6007")
    assert "outside" in failed(optsel.check(study))  # 62 mm, in a root of 67 mm
    remedy = next(r for r in optsel.solve(study).remedies if "meshes.0.planet.rim" in r["set"])
    assert remedy["set"]["meshes.0.planet.rim"] == approx(2.5 / 4.5, abs=0.01)
    result = optsel.check(study.with_values(remedy["set"]))
    assert result.planetary_stages[0]["rim_factor"] == approx(1.6 * math.log(2.242 * 4.5 / 2.5))
    assert "thin_rim" in {one["code"] for one in result.findings}


def test_headroom_in_speed_counts_the_centrifugal_force():
    mesh = stage(planet={"bearings": {"P": 0}, "mass": 3})
    duty = [{"speed": 6000, "torque": 40}]
    study = study_of(mesh, duty=duty, positions__P__bearing="SKF 6205", require={"life": 50})
    factor = optsel.check(study).headroom["speed"]["factor"]
    raised = (study.with_values({"duty_scale.speed": factor * by}) for by in (0.999, 1.001))
    assert [optsel.check(one).status for one in raised] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("mesh", "speed", "text"),
    [
        (stage((25, 36, 97)), 1500, "cannot be evenly spaced"),
        (stage(), 30_000, "State planet.mass"),
        (stage((21, 51, 96), planet={"ring_teeth": 24}), 1500, "State planet.sun_at"),
    ],
)
def test_doubts(mesh, speed, text):
    assert not loads_of(study_of(stage())).warnings
    warnings = loads_of(study_of(mesh, duty=[{"speed": speed, "torque": 150}])).warnings
    assert any(text in one for one in warnings)


@pytest.mark.parametrize(
    ("values", "text"),
    [
        ({"meshes.0.ring.shaft": "a"}, "meshes.0.*second known speed"),
        ({"meshes.0.carrier": None}, "cannot turn"),
        ({"meshes.0.planet.count": 5}, "5 planets touch"),
        ({"meshes.0.ring.teeth": 130}, "their mesh with the ring"),
        ({"meshes.0.helix_angle": 10}, "needs hand"),
        ({"meshes.0.planet.teth": 10}, "meshes.0.planet.teth.*teeth"),
        ({"meshes.0.direction": 10}, "meshes.0.direction.*mesh of this type"),
        ({"meshes.0.sun.shaft": "x"}, "meshes.0.sun.shaft.*no shaft"),
        ({"positions.P1.count": 2}, "positions.P1.count.*3 planets"),
        ({"positions.P1.radial": 2}, "positions.P1.radial.*planetary stage"),
        ({"meshes.0.planet.arrangements": "locating_third"}, "planet.arrangements.*choose from"),
    ],
)
def test_refusals(values, text):
    with pytest.raises(optsel.InputError, match=text):
        loads_of(study_of(stage()).with_values(values))
