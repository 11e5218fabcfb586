"""Relieved bearings, shifted and double helical gears, seated bearings, and many supports."""

import math
import random
from itertools import product

import numpy as np
import pytest
from exhaustive import labels_of, small_catalogue
from pytest import approx
from support import failed, model
from test_planetary import loads_of, stage

import optsel
from optsel.selection.job import prepare
from optsel.selection.options import Scope, candidates
from optsel.selection.practice.collisions import collisions
from optsel.selection.verdict import Pick, Verdict


def geared(values=None, **mesh):
    gears = {
        "driver": {"shaft": "a", "at": 60, "teeth": 20, "hand": "right"},
        "driven": {"shaft": "b", "at": 60, "teeth": 70},
    }
    return optsel.Study(
        duty=[{"speed": 1500, "torque": 200}, {"speed": 1500, "torque": -100}],
        require={"life": 5000},
        positions={name: {"bore": 40, "families": "cylindrical_roller"} for name in "ABCD"},
        shafts={"a": {"supports": {"A": 0, "B": 120}}, "b": {"supports": {"C": 0, "D": 120}}},
        drive="a",
        meshes=[gears | {"module": 3, "helix_angle": 20} | mesh],
    ).with_values(values or {})


def codes(result):
    return {one["code"] for one in result.findings}


def test_a_relieved_four_point_bearing_takes_the_thrust_both_ways():
    values = {"positions.T": {"bore": 40}, "shafts.a.thrust_bearings": {"T": "both"}}
    values |= {"offer.families": "four_point_contact_ball", "practice.four_point": True}
    result = optsel.solve(geared(values))
    own, thrust_n = result.positions["T"], 200_000 / 30 * math.sin(math.radians(20))
    assert [(s["radial_n"], s["axial_n"]) for s in own["steps"]] == [
        approx((0, thrust_n)),
        approx((0, thrust_n / 2)),
    ]
    assert (own["relieved"], own["mounting"]["housing_limits_um"]) == (True, None)
    assert [result.positions[name]["role"] for name in "AB"] == ["non_locating"] * 2
    assert "open_bore" not in codes(result)
    one_way = geared(values | {"offer.families": "thrust_ball"})
    assert "the thrust role" in optsel.why(one_way, "T", "SKF 51108").text
    assert "open_bore" in codes(optsel.solve(geared(values | {"positions.T": {}})))


def test_double_helical_gears_have_a_helical_meshs_radial_forces_and_no_thrust():
    single, double = (
        loads_of(geared(type=t)).shafts["a"].load for t in ("helical", "double_helical")
    )
    assert np.array(double[:2]) == approx(np.array(single[:2]))
    assert not double.thrust_n.any()
    study = geared(type="double_helical")
    assert "located_twice" in codes(optsel.solve(study))
    floating = study.with_values({"shafts.a.arrangements": "non_locating"})
    assert "located_twice" not in codes(optsel.solve(floating))
    with pytest.raises(optsel.InputError, match="has thrust"):
        optsel.solve(floating.with_values({"shafts.a.axial": 10}))


def test_profile_shift_sets_the_centre_distance_and_the_circles():
    """The FZG type C test gears: 91.5 mm apart, with tips of 82.46 and 118.36 mm."""
    driver = {"shaft": "a", "at": 60, "teeth": 16, "profile_shift": 0.1817}
    driven = {"shaft": "b", "at": 60, "teeth": 24, "profile_shift": 0.1715}
    study = geared(driver=driver, driven=driven, module=4.5, helix_angle=0)
    one_shift = {"meshes.0.driven.profile_shift": None, "meshes.0.centre_distance": 91.5}
    for gearbox in map(loads_of, (study, study.with_values(one_shift))):
        assert gearbox.stages[0].distance_mm == approx(91.5, abs=0.002)
        assert [gear.tip_mm for gear in gearbox.gears] == approx([82.46, 118.36], abs=0.01)
        assert gearbox.gears[0].root_mm == approx(72 - 9 * (1.25 - 0.1817))
    assert loads_of(geared({"meshes.0.driver.root_diameter": 55})).gears[0].root_mm == 55
    with pytest.raises(optsel.InputError, match=r"meshes\.0.*root_diameter"):
        loads_of(geared({"meshes.0.driver.root_diameter": 5.5}))


def nested(values=None):
    """A shaft whose first bearing sits in the overhang of another."""
    return optsel.Study(
        duty=[{}, {}],
        require={"life": 1000},
        positions={name: {"bore": 40} for name in "ABC"}
        | {"pilot": {"seated_in": {"shaft": "outer", "at": 150}, "bore": 20}},
        shafts={
            "outer": {"supports": {"A": 0, "B": 100}, "speed": 1000},
            "inner": {
                "supports": {"pilot": 0, "C": 200},
                "speed": [400, 1000],
                "forces": [{"at": 50, "y": 2000, "z": [300, -100]}],
            },
        },
    ).with_values(values or {})


def test_a_pilot_turns_at_the_difference_and_loads_and_bends_its_host():
    result = optsel.solve(
        nested({"shafts.outer.sections": [{"from": -20, "to": 160, "diameter": 40}]})
    )
    pilot = result.positions["pilot"]
    assert "creeping_ring" in codes(result)  # the lightest is a ball bearing, which must slide
    assert [step["speed_rpm"] for step in pilot["steps"]] == [-600, 0]
    loads_n = [result.positions[name]["steps"][1]["radial_y_n"] for name in ("pilot", "A", "B")]
    assert loads_n == approx([1500, -750, 2250])
    assert (pilot["seated_in"], pilot["seated_at_mm"], pilot["role"]) == (
        "outer",
        150,
        "non_locating",
    )
    assert pilot["outside_mm"] <= 32
    assert pilot["steps"][1]["life_h"] is None and "false_brinelling" in codes(result)
    bending_mrad = 1000 * 1500 * 50 * 100 / (3 * 210_000 * math.pi * 40**4 / 64)
    shear_mrad = 1000 * 750 / (0.886 * 210_000 / 2.6 * math.pi * 20**2)
    assert result.positions["B"]["slope_mrad"] == approx(bending_mrad + shear_mrad, rel=1e-3)


@pytest.mark.parametrize(
    ("arrangement", "thrust_n"),
    [("locating_first", [300, -100]), ("cross_located", [0, -100]), ("locating_second", [0, 0])],
)
def test_a_pilot_passes_on_the_thrust_that_it_takes(arrangement, thrust_n):
    gearbox = loads_of(nested({"shafts.inner.arrangements": arrangement}))
    assert gearbox.shafts["outer"].load.thrust_n == approx(thrust_n)


def test_both_rings_of_a_pilot_get_a_tight_fit():
    result = optsel.solve(nested({"positions.pilot.bearing": "SKF NU 204 ECP"}))
    fits = result.positions["pilot"]["mounting"]
    assert (fits["shaft_class"], fits["housing_class"], fits["clearance"]) == ("k6", "N7", "C3")
    assert codes(result) & {"creeping_ring", "thin_seat"} == {"thin_seat"}  # 47 mm, in 36 mm


def test_a_pilot_may_lie_within_its_hosts_bearing_if_it_fits():
    values = {"positions.pilot.seated_in.at": 100, "positions.pilot.bearing": "SKF NA 4904"}
    values |= {"positions.A.bearing": "SKF 6208", "positions.C.bearing": "SKF 6208"}
    tight = optsel.check(nested(values | {"positions.B.bearing": "SKF 6208"}))
    assert failed(tight) == {"pilot fits inside the seat of B"}  # 37 mm, in a seat of 40 mm
    wide = nested(values | {"positions.B": {"bore": 50, "bearing": "SKF 6210"}})
    assert optsel.check(wide).status == "pass"


@pytest.mark.parametrize(
    ("values", "text"),
    [
        ({"shafts.inner.arrangements": "back_to_back"}, "cannot adjust pilot"),
        (
            {"shafts.inner.arrangements": ["locating_first", "locating_second"]},
            "differ in the thrust",
        ),
        ({"positions.A.seated_in": {"shaft": "inner", "at": 0}}, "seated in each other"),
        ({"positions.pilot.seated_in.shaft": "inner"}, "shaft in its bore"),
        ({"positions.E": {}, "shafts.outer.supports.E": 50}, "needs one section under A"),
    ],
)
def test_refusals(values, text):
    with pytest.raises(optsel.InputError, match=text):
        loads_of(nested(values))


def test_a_long_cycle_keeps_the_steps_in_which_only_the_host_turns():
    """The elastic analysis bins it. Repeated, the same two steps must give the same life."""
    fixed = {f"positions.{name}.bearing": "SKF 6208" for name in "ABC"}
    fixed |= {"positions.pilot.bearing": "SKF NU 204 ECP", "conditions.analysis": "elastic"}
    fixed |= {"shafts.inner.forces.0.z": 0}
    lives_h = []
    for repeats in (1, 40):
        steps = {"duty": [{}] * 2 * repeats, "shafts.inner.speed": [0, 900] * repeats}
        lives_h.append(optsel.check(nested(fixed | steps)).positions["pilot"]["reference_life_h"])
    assert lives_h[1] == approx(lives_h[0], rel=1e-3)


def test_a_hollow_shaft_on_three_supports():
    """The loads and the slope are those of ROSS 3.1, with Timoshenko elements."""
    steps = [(0, 40, 35), (40, 150, 48), (150, 260, 42), (260, 330, 35)]
    shaft = {
        "supports": {"A": 15, "B": 170, "C": 275},
        "sections": [{"from": a, "to": b, "diameter": d, "hole": 15} for a, b, d in steps],
        "forces": [{"at": 90, "x": 4000, "y": -9000}, {"at": 330, "x": -2500, "y": 1500}],
        "speed": 100,
    }
    positions = {"A": {"bearing": "SKF 6307"}, "B": {"bearing": "SKF 6308"}}
    positions["C"] = positions["A"]
    result = optsel.check(optsel.Study(positions=positions, shafts={"s": shaft}))
    first = [own["steps"][0] for own in result.positions.values()]
    assert [s["radial_x_n"] for s in first] == approx([1605.795, 4380.889, -4486.684], rel=1e-5)
    assert [s["radial_y_n"] for s in first] == approx([-3863.873, -7075.171, 3439.044], rel=1e-5)
    assert result.positions["C"]["slope_mrad"] == approx(0.2236194, rel=1e-5)
    assert failed(result) == {"bore"}  # no bearing has the 42 mm of the middle seat


@pytest.mark.parametrize("pair", ["AB", "BC", "AC"])
def test_any_two_of_three_supports_can_be_adjusted_in_the_elastic_analysis(pair):
    shaft = {"supports": {"A": 0, "B": 150, "C": 300}, "speed": 500, "pair": list(pair)}
    shaft |= {
        "sections": [{"from": -20, "to": 320, "diameter": 40}],
        "arrangements": "back_to_back",
    }
    shaft["forces"] = [{"at": 90, "y": 6000, "z": 2000}]
    positions = {n: {"bearing": "SKF 32008 X/Q" if n in pair else "SKF NU 208 ECP"} for n in "ABC"}
    keys = {"positions": positions, "shafts": {"s": shaft}, "conditions": {"analysis": "elastic"}}
    steps = {n: own["steps"][0] for n, own in optsel.check(optsel.Study(**keys)).positions.items()}
    (floating,) = set("ABC") - set(pair)
    for by_position in (steps, {name: own["elastic"] for name, own in steps.items()}):
        thrusts_n = {name: own["axial_n"] for name, own in by_position.items()}
        assert thrusts_n[pair[0]] - thrusts_n[pair[1]] == approx(2000, rel=1e-3)
        assert thrusts_n[floating] == approx(0, abs=0.1)


def train_keys(seed, folder):
    """A planetary stage, a shaft on three supports, or a shaft seated in another."""
    rng = random.Random(seed)
    keys = {
        "catalogue": small_catalogue(rng, folder, pairs=True),
        "duty": [{"speed": 900, "torque": rng.choice([300, 700])}, {"speed": -300, "torque": 200}],
        "conditions": {"lubricant": "VG 100", "misalignment": rng.choice([0, 0.02])},
        "require": {"life": rng.choice([500, 4000])},
        "minimise": rng.choice(["mass", "cost", "power_loss"]),
        "positions": {name: {} for name in "ABC"},
    }
    force = {"at": 70, "y": rng.choice([5000, 9000]), "z": [900, -500], "offset": [0, 30]}
    if seed % 3 == 0:
        planet = {"ring_teeth": 30, "sun_at": -15, "ring_at": 15, "mass": 2, "hand": "left"}
        planet["bearings"] = {"A": -25, "B": 25}
        second = {"bearings": {"C": 0}}
        meshes = [
            stage((24, 36, 90), planet=planet, module=3.5, helix_angle=12),
            stage((24, 36, 96), "carrier", "sun", "bc", second, module=3),
        ]
        return keys | {"shafts": {name: {} for name in "abc"}, "drive": "a", "meshes": meshes}
    if seed % 3 == 1:
        bores = [rng.choice([35, 40]) for _ in range(3)]
        sections = [
            {"from": 150 * i - 60, "to": 150 * i + 60, "diameter": bores[i]} for i in range(3)
        ]
        shaft = {"supports": {"A": 0, "B": 150, "C": 300}, "forces": [force], "sections": sections}
        return keys | {"shafts": {"s": shaft | ({"pair": ["C", "B"]} if seed % 2 else {})}}
    keys["positions"] |= {"D": {}, "C": {"seated_in": {"shaft": "outer", "at": 150}}}
    inner = {"supports": {"C": 0, "D": 170}, "forces": [force], "speed": [200, -300]}
    return keys | {"shafts": {"outer": {"supports": {"A": 0, "B": 100}}, "inner": inner}}


def best_of(job, group, keys):
    """List a group's sets; return the fewest waivers, and then the least objective."""
    name = {"mass": "mass_kg", "cost": "cost", "power_loss": "power_loss_w"}[keys["minimise"]]
    found = []
    for layout in (one for one in group.layouts if one.allowed):
        places = [(slot, position) for slot in layout.slots for position in slot.positions]
        for rows in product(*(candidates(job, *place) for place in places)):
            pick = Pick({p: row for (_, p), row in zip(places, rows, strict=True)}, layout.slots)
            verdict = Verdict(job, pick)
            if all(one.passed for one in verdict.held()):
                each = {
                    p: verdict.figures[0][p][name][0] if "loss" in name else job.catalogue[name][r]
                    for p, r in pick.rows.items()
                }
                total = sum(job.study.positions[p].count * own for p, own in each.items())
                found.append((len(verdict.waived), total))
    return min(found, default=None)


@pytest.mark.parametrize("seed", range(9))
def test_the_optimum_is_that_of_exhaustive_search(seed, tmp_path):
    keys = train_keys(seed, tmp_path) | {"wall": False}
    study = optsel.Study(**keys)
    job, result = prepare(study), optsel.solve(study)
    best = [best_of(job, group, keys) for group in job.groups]
    if None in best:
        assert result.status == "infeasible"
        return
    assert (len(result.waived), result.objective) == approx(np.sum(best, axis=0))
    assert labels_of(optsel.build(study).solve()) == labels_of(result)


def test_the_wind_gearbox_has_no_false_collision_but_a_true_one_is_found():
    with_pump = {
        "positions.E": {},
        "positions.F": {},
        "shafts.pump": {"supports": {"E": -50, "F": 920}},
    }
    study = model("wind_gearbox").with_values(with_pump)
    mesh = {"driver": {"shaft": "slow", "at": 760, "teeth": 70}, "module": 5, "direction": 200}
    mesh |= {"driven": {"shaft": "pump", "at": 760, "teeth": 60}, "power_share": 0.01}
    assert not collisions(prepare(model("wind_gearbox")), Scope())
    job = prepare(study.with_values({"meshes": [*study.to_dict()["meshes"], mesh]}))
    assert any("the ring of meshes.0 cuts" in text for text in collisions(job, Scope()))


def test_a_larger_least_bore_makes_room_for_a_seated_bearing_in_a_sweep_too():
    """A 6204 is 47 mm across: more than 0.8 of 40 mm, and less than 0.8 of 60 mm."""
    pilot = {"seated_in": {"shaft": "outer", "at": 100}, "bearing": "SKF 6204"}
    study = nested({"positions.pilot": pilot, "positions.B.bore": {"max": 60}})
    table = optsel.sweep(study, {"positions.B.bore.min": [40, 60]}, workers=1)
    assert list(table["status"]) == ["infeasible", "optimal"]


def test_the_tilt_between_two_shafts_counts_scenarios_and_a_stated_misalignment():
    def tilts(values):
        keys = {"shafts.inner.forces": [{"at": 50, "y": 500}], "practice": "none"}
        keys |= {"positions.pilot.bearing": "SKF NU 204 ECP"}
        keys |= {f"positions.{name}.bearing": "SKF 6208" for name in "ABC"}
        found = optsel.check(nested(keys | values)).findings
        return [one["text"] for one in found if one["code"] == "tilt_between_shafts"]

    assert not tilts({})
    stated = tilts({"shafts.inner.forces": [{"at": 50, "y": 3e4}]})
    in_scenario = tilts({"scenarios": {"jam": {"shafts.inner.forces": [{"at": 50, "y": 3e4}]}}})
    assert stated and in_scenario == [stated[0].replace("mrad", "mrad in scenario jam")]
    assert tilts({"conditions.misalignment": 0.066})  # 1.15 of the 1.16 mrad that it takes
