"""Power flow, arrangements and housing geometry, with seeded properties of whole gearboxes."""

import copy
import random

import numpy as np
import pytest
from pytest import approx
from support import failed, model, picks

import optsel
from optsel.loads import statics
from optsel.loads.gearbox import gearbox_of
from optsel.study.duty_table import duty_of

MIRRORED = {"locating_first": "locating_second", "locating_second": "locating_first"}


def mesh(driver, driven, teeth=(20, 40), at=50, **keys):
    sides = [
        {"shaft": shaft, "at": at, "teeth": z}
        for shaft, z in zip((driver, driven), teeth, strict=True)
    ]
    return {"driver": sides[0], "driven": sides[1], "module": 4, **keys}


def train(meshes, duty=None, shafts=(), **keys):
    names = dict.fromkeys(
        ["a", *(m[side]["shaft"] for m in meshes for side in ("driver", "driven")), *shafts]
    )
    return {
        "positions": {f"{name}{end}": {"bore": [30, 35]} for name in names for end in "12"},
        "shafts": {name: {"supports": {f"{name}1": 0, f"{name}2": 160}} for name in names},
        "drive": "a",
        "meshes": meshes,
        "duty": duty or [{"speed": 1000, "torque": 100}],
        **keys,
    }


def loads(keys):
    study = optsel.Study(**keys)
    return gearbox_of(study, duty_of(study))


def torques_nm(keys):
    return np.array(loads(keys).flow.torques_nmm) / 1000


def random_train(seed):
    rng = random.Random(seed)
    meshes = []
    for driver, driven in ("ab", "bc"):
        own = mesh(
            driver, driven, (rng.randint(24, 30), rng.randint(40, 70)), rng.choice([40, 110, 210])
        )
        own |= {
            "helix_angle": rng.randint(5, 30),
            "direction": rng.randint(-60, 60),
            "efficiency": rng.choice([1, 0.95]),
        }
        own["driver"]["hand"] = rng.choice(["left", "right"])
        meshes.append(own)
    duty = [{"speed": n, "torque": t} for n, t in ((900, 40), (-500, -30), (1200, -20), (0, 60))]
    keys = train(meshes, duty, require={"life": 5000}, conditions={"lubricant": "VG 150"})
    keys["shafts"]["c"]["forces"] = [{"at": rng.randint(-50, 250), "x": 700, "y": -900, "z": 300}]
    return keys


@pytest.mark.parametrize("seed", range(10))
def test_forces_moments_and_power_balance(seed):
    keys = random_train(seed)
    box = loads(keys)
    forces = [
        stage.forces(own) for stage, own in zip(box.stages, box.flow.torques_nmm, strict=True)
    ]
    outer = statics.PointForce(700, -900, 300, (0, 0, keys["shafts"]["c"]["forces"][0]["at"]))
    for name, acting in (
        ("a", [forces[0][0]]),
        ("b", [forces[0][1], forces[1][0]]),
        ("c", [forces[1][1], outer]),
    ):
        load = box.shafts[name].load
        (ax, ay), (bx, by) = statics.support_loads_n(load, -7, 171)
        acting += [
            statics.PointForce(-ax, -ay, -load.thrust_n, (0, 0, -7)),
            statics.PointForce(-bx, -by, 0, (0, 0, 171)),
        ]
        vectors = [
            np.column_stack(np.broadcast_arrays(*force[:3], np.zeros(4))[:3]) for force in acting
        ]
        moment = sum(
            np.cross(force.point_mm, own) for force, own in zip(acting, vectors, strict=True)
        )
        assert sum(vectors) == approx(0, abs=1e-7)
        assert moment[:, :2] == approx(0, abs=1e-5)
        if name != "c":
            assert moment[:, 2] == approx(
                [-1000 * step["torque"] * (name == "a") for step in keys["duty"]], abs=1e-5
            )
    into_a = -box.flow.torques_nmm[0][0] * box.shafts["a"].speed_rpm * np.pi / 30_000
    out_of_c = box.flow.torques_nmm[1][1] * box.shafts["c"].speed_rpm * np.pi / 30_000
    efficiency = keys["meshes"][0]["efficiency"] * keys["meshes"][1]["efficiency"]
    assert out_of_c == approx(into_a * [efficiency, efficiency, 1 / efficiency, 0])
    assert box.flow.mesh_loss_w == approx(into_a - out_of_c, abs=1e-9)


def turned(keys, degrees):
    keys, (cos, sin) = (
        copy.deepcopy(keys),
        (np.cos(np.radians(degrees)), np.sin(np.radians(degrees))),
    )
    for own in keys["meshes"]:
        own["direction"] += degrees
    force = keys["shafts"]["c"]["forces"][0]
    force["x"], force["y"] = (
        force["x"] * cos - force["y"] * sin,
        force["x"] * sin + force["y"] * cos,
    )
    return keys


def mirrored(keys, axis):
    """Reflect in a plane square to z or to y. Either reflection changes every hand."""
    keys = copy.deepcopy(keys)
    for own in keys["meshes"]:
        own["driver"]["hand"] = {"left": "right", "right": "left"}[own["driver"]["hand"]]
        own["direction"] *= -1 if axis == "y" else 1
    keys["shafts"]["c"]["forces"][0][axis] *= -1
    if axis == "y":
        keys["duty"] = [{key: -value for key, value in step.items()} for step in keys["duty"]]
        return keys
    for placed in [
        *(m[side] for m in keys["meshes"] for side in ("driver", "driven")),
        *keys["shafts"]["c"]["forces"],
    ]:
        placed["at"] *= -1
    for shaft in keys["shafts"].values():
        shaft["supports"] = {name: -z for name, z in shaft["supports"].items()}
        shaft["arrangements"] = [MIRRORED.get(a, a) for a in shaft.get("arrangements", ())] or None
    return keys


@pytest.mark.parametrize("seed", range(6))
def test_a_mirrored_or_turned_gearbox_rates_the_same(seed):
    keys = random_train(seed) | {"practice": {"room": False}}  # random directions may collide
    arrangements = random.Random(seed).sample(
        [*MIRRORED, "cross_located", "back_to_back", "face_to_face"], 3
    )
    for shaft, arrangement in zip(keys["shafts"].values(), arrangements, strict=True):
        shaft["arrangements"] = [arrangement]
    result = optsel.solve(optsel.Study(**keys))
    columns = ["life_h", "static_safety", "power_loss_w"]
    for other in (turned(keys, 37 * seed + 11), mirrored(keys, "z"), mirrored(keys, "y")):
        assert optsel.solve(optsel.Study(**other)).objective == approx(result.objective)
        for name, label in picks(result).items():
            other["positions"][name]["bearing"] = label
        assert optsel.check(optsel.Study(**other)).table[columns].to_numpy() == approx(
            result.table[columns].to_numpy()
        )


def test_an_idler_passes_the_power_and_takes_twice_the_tangential_force():
    box = loads(train([mesh("a", "b", (20, 30)), mesh("b", "c", (30, 40))]))
    assert [box.shafts[name].speed_rpm[0] for name in "abc"] == approx([1000, -666.667, 500])
    assert np.abs(np.ravel(box.shafts["b"].load[:2])) == approx([0, 5000], abs=1e-9)


def test_a_mesh_written_backwards_works():
    assert torques_nm(train([mesh("b", "a", (40, 20), efficiency=0.9)])).ravel() == approx(
        [-180, -100]
    )


def test_split_outputs_and_a_loop_that_agrees():
    assert torques_nm(train([mesh("a", "b", power_share=0.7), mesh("a", "c")])).ravel() == approx(
        [-70, -140, -30, -60]
    )
    twin = [
        mesh("a", "b", power_share="50 %"),
        mesh("a", "c", direction=180),
        mesh("b", "d", at=100, direction=180),
        mesh("c", "d", at=100),
    ]
    assert torques_nm(train(twin))[2:, 1].sum() == approx(400)
    assert loads(train(twin)).warnings == []


def test_selectable_ratios_with_an_idler_that_only_spins():
    meshes = [
        mesh("a", "b", name="low"),
        mesh("a", "b", (30, 30), 90, name="high"),
        mesh("a", "r", (20, 20), 120),
        mesh("r", "b", (20, 30), 120, name="reverse"),
    ]
    keys = train(
        meshes,
        [{"speed": 1000, "torque": 100, "engaged": name} for name in ("low", "high", "reverse")],
    )
    box = loads(keys)
    assert box.shafts["b"].speed_rpm == approx([-500, -1000, 666.667])
    assert box.shafts["r"].speed_rpm == approx([-1000] * 3)
    assert torques_nm(keys)[:, 0].tolist() == [
        [-100, 0, 0],
        [0, -100, 0],
        [0, 0, -100],
        [0, 0, 100],
    ]


def test_duty_scale_and_power():
    keys = train(
        [mesh("a", "b")],
        [{"speed": -955, "power": "10 kW"}],
        duty_scale={"speed": 2, "torque": 0.5},
    )
    assert loads(keys).shafts["a"].speed_rpm == [-1910]
    assert torques_nm(keys)[0, 0] == approx(50, rel=1e-3)


def test_efficiency_counts_meshes_and_bearings():
    totals = optsel.solve(optsel.Study(**train([mesh("a", "b", efficiency=0.97)]))).totals
    assert totals["efficiency"] == approx(0.97 - totals["power_loss_w"] / (100 * 1000 * np.pi / 30))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (train([mesh("a", "b"), mesh("a", "b", (30, 30))]), "loop that disagrees"),
        (train([mesh("a", "b"), mesh("b", "c"), mesh("c", "a")]), "loop"),
        (train([mesh("a", "b"), mesh("a", "c")]), "not determined"),
        (train([mesh("a", "b", power_share=0.7), mesh("a", "c", power_share=0.7)]), "above 1"),
        (train([mesh("a", "b")], shafts=["lost"]), "shafts.lost: nothing drives it"),
        (train([mesh("a", "b")], [{"speed": 1}]), "torque"),
        (
            train([mesh("a", "b", name="low")], [{"speed": 1, "torque": 1, "engaged": "lo"}]),
            'Did you mean "low"',
        ),
        (train([mesh("a", "b")], [{"speed": 1, "torque": 1, "axial": 5000}]), "reaches no bearing"),
        (train([mesh("a", "b")], [{"speed": -1450, "torque": 98.8, "power": "15 kW"}]), "sign"),
        (train([mesh("a", "b", helix_angle=10)]), "needs hand"),
        (train([mesh("a", "b", centre_distance=90)]), "too far"),
        (train([mesh("a", "b", type="bevel")]), "needs apex"),
        (train([mesh("a", "b")], drive=None), "drive: is missing"),
    ],
)
def test_a_train_that_makes_no_sense_is_refused(keys, message):
    with pytest.raises(optsel.InputError, match=message):
        optsel.solve(optsel.Study(**keys))


def shaft_with(first, second, arrangement=None, axial=(500, -300), **shaft):
    positions = {"A": {"bearing": first, "radial": 3000}, "B": {"bearing": second, "radial": 3000}}
    positions |= {name: {"bore": 40} for name in shaft.get("thrust_bearings", ())}
    keys = {
        "supports": ["A", "B"],
        "axial": list(axial),
        "speed": 500,
        "arrangements": arrangement,
        **shaft,
    }
    return optsel.Study(positions=positions, shafts={"s": keys}, duty=[{}, {}])


NU, NJ, NUP, BALL, TAPERED = (
    "SKF NU 208 ECP",
    "SKF NJ 208 ECP",
    "SKF NUP 208 ECP",
    "SKF 6208",
    "SKF 30208 J2/Q",
)


@pytest.mark.parametrize("axial", [(500, -300), (0, 0)])
@pytest.mark.parametrize(
    ("first", "second", "arrangement"),
    [
        (NU, NU, None),
        (NJ, NU, None),
        (TAPERED, BALL, None),
        (NJ, NJ, "cross_located"),
        (NUP, NU, "locating_first"),
        (NU, BALL, "locating_second"),
        (TAPERED, TAPERED, "back_to_back"),
    ],
)
def test_every_shaft_is_located_both_ways_even_with_no_thrust(first, second, arrangement, axial):
    result = optsel.check(shaft_with(first, second, axial=axial))
    assert result.status == ("pass" if arrangement else "fail")
    assert arrangement in (None, result.shafts["s"]["arrangement"])


@pytest.mark.parametrize(
    ("arrangement", "expected"),
    [
        ("locating_first", [500, 300, 0, 0]),
        ("locating_second", [0, 0, 500, 300]),
        ("cross_located", [0, 300, 500, 0]),
    ],
)
def test_who_takes_the_thrust(arrangement, expected):
    result = optsel.check(shaft_with(BALL, BALL, arrangement))
    assert [
        step["axial_n"] for own in result.positions.values() for step in own["steps"]
    ] == expected


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        (BALL, BALL, "outer ring must slide"),
        (BALL, NU, "floats within itself"),
        (TAPERED, TAPERED, "must be adjusted"),
    ],
)
def test_the_result_says_what_must_slide_or_be_adjusted(first, second, words):
    assert words in optsel.check(shaft_with(first, second)).shafts["s"]["mounting"][1]


def test_bearings_that_suit_no_allowed_arrangement_fail():
    assert failed(optsel.check(shaft_with(BALL, BALL, "back_to_back"))) == {"arrangement"}


def test_a_matched_set_locates():
    result = optsel.check(shaft_with(TAPERED, NU).with_values({"positions.A.matched_set": True}))
    assert (result.status, result.shafts["s"]["arrangement"]) == ("pass", "locating_first")


def test_thrust_bearings_take_their_way_and_leave_the_other():
    result = optsel.solve(shaft_with(NJ, NU, thrust_bearings={"T": "+z"}))
    assert [step["axial_n"] for own in result.positions.values() for step in own["steps"]] == [
        0,
        300,
        0,
        0,
        500,
        0,
    ]
    assert "thrust" in result.positions["T"]["family"]
    assert optsel.solve(shaft_with(NU, NU, thrust_bearings={"T": "+z"})).status == "infeasible"
    both = optsel.solve(shaft_with(NU, NU, thrust_bearings={"T": "+z", "U": "-z"}))
    assert both.shafts["s"]["arrangement"] == "non_locating"


@pytest.mark.parametrize(
    ("wall", "shift_mm", "status"),
    [(28, 0, "pass"), (29, 0, "fail"), (29, 46, "fail"), (29, 47, "pass"), (False, 0, "pass")],
)
def test_walls_follow_from_the_meshes(wall, shift_mm, status):
    """Axes 100 mm apart, outer rings of 72 mm, and widths of 19 and 17 mm."""
    keys = train([mesh("a", "b", (20, 30))], wall=wall)
    keys["meshes"][0]["driven"]["at"] += shift_mm
    keys["positions"] = {
        name: {"bearing": "SKF 6306" if name[0] == "a" else "SKF 6207"}
        for name in keys["positions"]
    }
    assert optsel.check(optsel.Study(**keys)).status == status


@pytest.mark.parametrize("wall", [20, 24, 27])
def test_the_optimiser_may_clear_a_wall_radially_or_axially(wall):
    keys = train([mesh("a", "b", (20, 25))], wall=wall, require={"life": 3000})
    keys["meshes"][0]["driven"]["at"] += 40
    study = optsel.Study(**keys)
    result = optsel.solve(study)
    assert picks(result) == picks(optsel.build(study).solve())
    for a, b in ((result.positions[f"a{end}"], result.positions[f"b{end}"]) for end in "12"):
        assert (
            max(
                90 - (a["outside_mm"] + b["outside_mm"]) / 2,
                40 - (a["width_mm"] + b["width_mm"]) / 2,
            )
            >= wall - 0.01
        )


def test_a_bearing_may_not_overlap_a_gear():
    free = optsel.solve(model("conveyor_reducer"))
    tight = optsel.solve(model("conveyor_reducer", **{"meshes.0.driven.face_width": 79}))
    assert free.positions["mid_A"]["width_mm"] > 21 >= tight.positions["mid_A"]["width_mm"]


def test_the_planet_load_in_the_shipped_example_follows_from_its_gears():
    seen_from_carrier = loads(
        train(
            [mesh("a", "b", (24, 36), module=2), mesh("b", "c", (36, 96), module=2)],
            [{"speed": 1200, "torque": 50}],
        )
    )
    planet = optsel.solve(model("planetary_stage")).positions["planet"]["steps"][0]
    assert planet["radial_n"] / 1.15 == approx(
        abs(seen_from_carrier.shafts["b"].load.y_n[0]), rel=1e-3
    )
    assert planet["speed_rpm"] == seen_from_carrier.shafts["b"].speed_rpm[0]


def test_power_that_no_mesh_claims_is_named():
    result = optsel.solve(optsel.Study(**train([mesh("a", "b", power_share=0.6)])))
    assert any("Shaft a is itself an output for 40 %" in text for text in result.assumptions)
