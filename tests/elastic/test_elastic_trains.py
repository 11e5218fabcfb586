"""The elastic analysis of planets, three supports, and bearings seated in a shaft."""

import math

import numpy as np
from pytest import approx
from support import model

import optsel


def planets(helix_deg, bearings, **values):
    """The shipped stage, whose pin takes 2 * 2083 N times 1.15."""
    keys = {
        "conditions.analysis": "elastic",
        "meshes.0.planet.mass": 0,
        "meshes.0.planet.bearings": bearings,
        "positions": {name: {"bearing": "SKF NU 202 ECP"} for name in bearings},
        "shafts.carrier": {},
    }
    if helix_deg:
        keys |= {"meshes.0.helix_angle": helix_deg, "meshes.0.sun.hand": "right"}
    return optsel.check(model("planetary_stage").with_values(keys | values))


def inner(result, key):
    return np.array([own["steps"][0]["elastic"][key] for own in result.positions.values()])


def test_a_planets_bearings_share_its_load_in_steel_whatever_the_housing():
    result = planets(0, {"P": -8, "Q": 8})
    assert inner(result, "radial_n") == approx([2083.3 * 1.15] * 2, rel=1e-3)
    other = planets(0, {"P": -8, "Q": 8}, **{"housing.material": "aluminium"})
    assert inner(other, "clearance_um") == approx(inner(result, "clearance_um"))


def test_a_lone_bearing_takes_a_helical_planets_moment():
    """Mx = 2 Ft r tan(beta), and Ft r does not depend on the helix."""
    result = planets(10, {"P": 0}, **{"positions.P.bearing": "SKF 3202 ATN9"})
    moment_nm = 2 * 2083.3 * 1.15 * 0.036 * math.tan(math.radians(10))
    assert inner(result, "moment_nm") == approx([moment_nm], rel=1e-3)
    assert inner(result, "radial_n") == approx(
        [4166.7 * 1.15 * math.cos(math.radians(10))], rel=1e-3
    )


def test_three_supports_and_a_relieved_bearing():
    """A middle bearing with more clearance than the shaft bends carries nothing."""
    shaft = {
        "supports": {"A": 0, "B": 100, "C": 200},
        "sections": [{"from": -20, "to": 220, "diameter": 40}],
        "forces": [{"at": 100, "y": 4000, "z": 1500}],
        "thrust_bearings": {"T": "both"},
        "speed": 500,
    }
    positions = {name: {"bearing": "SKF NU 208 ECP"} for name in "ABC"}
    positions["B"]["conditions"] = {"operating_clearance": 0.3}
    positions["T"] = {"bearing": "SKF 6208"}
    study = optsel.Study(
        positions=positions, shafts={"s": shaft}, conditions={"analysis": "elastic"}
    )
    result = optsel.check(study)
    steps = [own["steps"][0] for own in result.positions.values()]
    assert [step["radial_n"] for step in steps[:3]] == approx([0, 4000, 0], abs=0.01)
    assert [step["elastic"]["radial_n"] for step in steps[:3]] == approx([2000, 0, 2000], abs=0.1)
    kept = [one["positions"] for one in result.findings if one["code"] == "not_elastic"]
    assert kept == [["T"]] and steps[3]["elastic"] is None


def test_a_planets_bearings_take_the_greatest_load_factor_whichever_states_it():
    for position in "PQ":
        factor = {f"positions.{position}.conditions": {"load_factor": 2}}
        result = planets(0, {"P": -8, "Q": 8}, **factor)
        assert inner(result, "radial_n") == approx([2 * 2083.3 * 1.15] * 2, rel=1e-3)
