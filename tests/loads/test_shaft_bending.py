"""The shaft as a beam, against Shigley's examples, another program and hand calculations."""

import math

import numpy as np
import pytest
from pytest import approx
from support import bearing, write_table

import optsel
from optsel.physics import beam, strength


def on_pins(sections, supports, forces, **options):
    """Return reactions, deflections and slopes, with the supports first and then the forces."""
    rows = np.array([[*row, 0][:4] for row in sections], dtype=float)
    shape = beam.Shapes(
        np.append(rows[:, 0], rows[-1, 1])[None], rows[None, :, 2], rows[None, :, 3]
    )
    at = np.array([*supports, *(force[0] for force in forces)], dtype=float)
    loads = np.zeros((2 * len(at), 2))
    loads[len(supports) : len(at)] = [force[1:] for force in forces]
    influence = beam.on_pins(shape, at, len(supports), **options)
    return influence.reaction[0] @ loads, *np.split(np.hypot(*(influence.motion[0] @ loads).T), 2)


SHIGLEY_STEPS = [0, 31.75, 44.45, 88.9, 190.5, 247.65, 260.35, 292.1]
SHIGLEY_DIAMETERS = [25.4, 35.56, 41.275, 50.8, 41.275, 35.56, 25.4]
SHIGLEY_SECTIONS = list(zip(SHIGLEY_STEPS, SHIGLEY_STEPS[1:], SHIGLEY_DIAMETERS, strict=False))
SHIGLEY_FORCES = [(69.85, 2402.04, -876.3), (215.9, -10813.6, -3936.68)]


def test_shigleys_countershaft():
    """Shigley's Mechanical Engineering Design, 9th edition, example 7-3, which leaves out shear."""
    _, deflection, slope = on_pins(
        SHIGLEY_SECTIONS, [19.05, 273.05], SHIGLEY_FORCES, modulus_mpa=206_843, shear=False
    )
    assert slope == approx([0.000501, 0.001095, 0.000414, 0.000426], rel=0.002)
    assert deflection[2:] == approx([0.023254, 0.04462], rel=0.002)


def test_a_hollow_shaft_on_three_supports_with_shear():
    """Computed by ROSS 3.1.0, with Timoshenko elements and Cowper's factor."""
    sections = [(0, 40, 35, 15), (40, 150, 48, 15), (150, 260, 42, 15), (260, 330, 35, 15)]
    forces = [(90, 4000, -9000), (330, -2500, 1500)]
    reaction, deflection, slope = on_pins(sections, [15, 170, 275], forces)
    assert -reaction[:, 0] == approx([1605.795, 4380.889, -4486.684], rel=1e-5)
    assert -reaction[:, 1] == approx([-3863.873, -7075.171, 3439.044], rel=1e-5)
    assert (deflection[3], slope[2]) == approx((0.01565688, 0.0002236194), rel=1e-5)


def test_shigleys_least_diameters():
    """Shigley, 10th edition, solutions manual, problem 7-1."""
    notch = {"kf": 2.2, "kfs": 1.8}
    loads = {
        "alternating_nmm": strength.notched_nmm(moment_nmm=70_000, torque_nmm=45_000, **notch),
        "mean_nmm": strength.notched_nmm(moment_nmm=55_000, torque_nmm=35_000, **notch),
        "endurance_mpa": 210,
        "safety": 2,
    }
    assert strength.goodman_diameter_mm(**loads, strength_mpa=700) == approx(27.27, rel=0.001)
    assert strength.elliptic_diameter_mm(**loads, yield_mpa=560) == approx(25.77, rel=0.001)


@pytest.fixture
def checked(tmp_path):
    """Check two strong ball bearings of some bores on a shaft."""

    def check(shaft, bores=(40, 40), **keys):
        rows = [
            bearing(f"X{d}", d, 2 * d, 10, 5 * d, 5 * d, family="deep_groove_ball", da_min_mm=d + 7)
            for d in set(bores)
        ]
        return optsel.check(
            optsel.Study(
                catalogue=write_table(tmp_path / "own.csv", rows),
                positions={name: {"bearing": f"X{d}"} for name, d in zip("ab", bores, strict=True)},
                shafts={"s": {"supports": {"a": 0, "b": 200}} | shaft} | keys.pop("shafts", {}),
                **{"duty": [{"speed": 500}]} | keys,
            )
        )

    return check


def of_seats(result, key):
    return [own[key] for own in result.positions.values()]


def shigleys_shaft(checked, sections):
    forces = [{"at": z, "x": x, "y": y} for z, x, y in SHIGLEY_FORCES]
    for force, radius in zip(forces, (152.4, -33.85), strict=True):
        force["offset"] = [0, abs(radius)]  # so that 366 N m pass between the gears
    shaft = {
        "supports": {"a": 19.05, "b": 273.05},
        "forces": forces,
        "material": {"modulus": 206_843},
    }
    return checked(shaft | {"sections": sections}, (25.4, 25.4))


def test_shigleys_countershaft_in_a_study(checked):
    """Shear moves the slopes at the bearings by about 2 %."""
    sections = [{"from": a, "to": b, "diameter": d} for a, b, d in SHIGLEY_SECTIONS]
    result = shigleys_shaft(checked, sections)
    assert of_seats(result, "slope_mrad") == approx([0.501, 1.095], rel=0.025)
    assert [s["diameter_mm"] for s in result.shafts["s"]["sections"]] == SHIGLEY_DIAMETERS


def test_the_assumed_shape_is_softer_than_shigleys(checked):
    slopes = np.array(of_seats(shigleys_shaft(checked, []), "slope_mrad"))
    assert slopes / [0.501, 1.095] == approx([1.6, 1.2], abs=0.06)


UNIFORM = [{"from": -50, "to": 300, "diameter": 40}]
EI = 210_000 * math.pi * 40**4 / 64


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ({"forces": [{"at": 100, "x": 3000, "y": 4000}]}, [5000 * 200**2 / 16] * 2),
        ({"moments": [{"at": 200, "x": 100}]}, [1e5 * 200 / 6, 1e5 * 200 / 3]),
        ({"forces": [{"at": 250, "z": 2000, "offset": [50, 0]}]}, [1e5 * 200 / 6, 1e5 * 200 / 3]),
    ],
)
def test_slopes_of_a_uniform_shaft(checked, loads, expected):
    """F L^2 / 16 EI, and M L / 6 EI and M L / 3 EI; a couple's shear adds M / kGAL."""
    shear = 0 if "y" in loads.get("forces", [{}])[0] else 1e5 / (0.886 * 80_769 * 1256.6 * 200)
    slopes = of_seats(checked(loads | {"sections": UNIFORM}), "slope_mrad")
    by_hand = [expected[0] / EI - shear, expected[1] / EI + shear]
    assert slopes == approx([1000 * slope for slope in by_hand], rel=1e-4)


def test_slopes_take_the_load_factor_the_modulus_and_only_turning_steps(checked):
    shaft = {"forces": [{"at": 100, "y": [5000, 20_000]}], "material": {"modulus": "70 GPa"}}
    duty = [{"share": 1, "speed": 500}, {"share": 1, "speed": 0}]
    result = checked(shaft | {"sections": UNIFORM}, duty=duty, conditions={"load_factor": 1.5})
    assert result.positions["a"]["slope_mrad"] == approx(1000 * 4.5 * 5000 * 200**2 / 16 / EI)


def test_the_assumed_shape(checked):
    """The draft diameter is 3.4 (50,000 / 350)^(1/3) = 18 mm, so 1.1 x 40 + 3 decides."""
    shaft = {
        "forces": [{"at": 250, "y": 1000}],
        "sections": [{"from": 60, "to": 90, "diameter": 55}],
    }
    sections = checked(shaft, (30, 40)).shafts["s"]["sections"]
    assert [tuple(s.values()) for s in sections] == [
        (-7.5, 7.5, 30, 0, True),
        (7.5, 60, 47, 0, True),
        (60, 90, 55, 0, False),
        (90, 190, 47, 0, True),
        (190, 210, 40, 0, True),
        (210, 250, 36, 0, True),
    ]


def geared(at=100, teeth=40, torque=500, **mesh):
    gears = {
        "driver": {"shaft": "s", "at": at, "teeth": teeth},
        "driven": {"shaft": "mate", "at": at, "teeth": 60},
    }
    return {
        "shafts": {"mate": {}},
        "drive": "s",
        "duty": [{"speed": 500, "torque": torque}],
        "meshes": [gears | {"module": 2.5, "face_width": 30} | mesh],
    }


def test_under_a_pinion_the_shape_keeps_to_the_root_circle(checked):
    result = checked({}, **geared(teeth=16, torque=50))
    under = [s for s in result.shafts["s"]["sections"] if s["from_mm"] < 100 < s["to_mm"]]
    assert [tuple(s.values())[:3] for s in under] == [(85, 115, 40 - 2.5 * 2.5)]


def goodman_mm(moment_nmm, torque_nmm, hole_ratio=0.0):
    d = 30.0
    for _ in range(20):
        limit = 450 * 4.51 * 900**-0.265 * (d / 7.62) ** -0.107
        need = 2 * 2.2 * moment_nmm / limit + 3**0.5 * 1.8 * torque_nmm / 900
        d = (16 * 1.5 * need / math.pi / (1 - hole_ratio**4)) ** (1 / 3)
    return d


def test_least_bores_and_tooth_forces(checked):
    """Ft = 10 kN and Fr = 3,640 N at mid-span put 5,321 N on each seat, 10 mm from its shoulder."""
    result = checked({"coupling_at": -40}, **geared())
    expected = [goodman_mm(53_209, 500_000), goodman_mm(53_209, 0)]
    assert of_seats(result, "least_bore_mm") == approx(expected, rel=1e-4)
    assert result.shafts["s"]["coupling_ends"] is None
    (step,) = result.shafts["s"]["gears"][0]["steps"]
    assert list(step.values())[1:] == approx([10_000, 3639.7, 0], abs=0.1)
    step = result.positions["a"]["steps"][0]
    assert (step["radial_x_n"], step["radial_y_n"]) == approx((-1819.9, -5000), abs=0.1)


def test_a_hollow_seat_needs_more(checked):
    shaft = {"coupling_at": 240, "sections": [UNIFORM[0] | {"hole": 30}]}
    least_mm = checked(shaft, **geared()).positions["b"]["least_bore_mm"]
    assert least_mm == approx(goodman_mm(53_209, 500_000, 0.75), rel=1e-4)


@pytest.mark.parametrize(
    ("bores", "at", "ends"),
    [
        ((40, 40), 100, ["a", "b"]),
        ((20, 40), 100, ["b"]),
        ((20, 20), 100, []),
        ((60, 60), 250, ["a"]),
    ],
)
def test_the_result_says_which_end_can_take_the_torque(checked, bores, at, ends):
    result = checked({}, bores, **geared(at))
    assert result.shafts["s"]["coupling_ends"] == ends
    assert ("shaft_strength" in {one["code"] for one in result.findings}) == (not ends)


def codes(result, severity=None):
    return {one["code"] for one in result.findings if severity in (None, one["severity"])}


def test_gear_slope_and_deflection_past_shigleys_limits(checked):
    """A quarter along a 40 mm shaft, 32 kN tilt the gear by F L^2 / 32 EI = 1.5 mrad."""
    soft = checked({"sections": UNIFORM}, **geared(at=50, torque=1504))
    gear = soft.shafts["s"]["gears"][0]
    assert gear["slope_mrad"] == approx(1000 * 32_010 * 200**2 / 32 / EI, rel=1e-3)
    bending_mm = 3 * 32_010 * 200**3 / 256 / EI
    shear_mm = 32_010 * 50 * 150 / 200 / (0.886 * 80_769 * 1256.6)
    assert gear["deflection_mm"] == approx(bending_mm + shear_mm, rel=1e-3)
    assert "gear_slope" in codes(soft, "caution")
    assert "gear_deflection" not in codes(soft)
    assert "gear_deflection" in codes(checked({"sections": UNIFORM}, **geared(torque=2100)))
    assert not {"gear_slope", "gear_deflection"} & codes(checked({}, **geared(torque=50)))


@pytest.mark.parametrize(
    ("at", "teeth", "warned"), [(30, 16, True), (30, 40, False), (100, 16, False)]
)
def test_a_shoulder_above_a_pinions_root(checked, at, teeth, warned):
    assert ("shoulder_above_root" in codes(checked({}, **geared(at, teeth, 20)))) == warned


@pytest.mark.parametrize(("end_mm", "trapped"), [(45, True), (35, False)])
def test_a_bearing_between_two_larger_diameters(checked, end_mm, trapped):
    sections = [
        {"from": -60, "to": -15, "diameter": end_mm},
        {"from": 10, "to": 190, "diameter": 48},
    ]
    result = checked({"forces": [{"at": 100, "y": 500}], "sections": sections})
    found = [one["positions"] for one in result.findings if one["code"] == "cannot_reach_its_seat"]
    assert found == ([["a"]] if trapped else [])


@pytest.mark.parametrize(("seat_mm", "trapped"), [(38, True), (20, False)])
def test_a_pinion_on_a_thin_seat_comes_off_for_the_bearing(checked, seat_mm, trapped):
    sections = [
        {"from": -60, "to": -15, "diameter": seat_mm},
        {"from": 10, "to": 190, "diameter": 48},
    ]
    assert (
        "cannot_reach_its_seat" in codes(checked({"sections": sections}, **geared(-40, 16, 20)))
    ) == trapped


@pytest.mark.parametrize(
    ("shaft", "message"),
    [
        ({"sections": [{"from": 9, "to": 2, "diameter": 40}]}, "Swap from and to"),
        ({"sections": [{"from": 0, "to": 9, "diameter": 40, "hole": 40}]}, "hole must be smaller"),
        ({"sections": [*UNIFORM, {"from": 0, "to": 9, "diameter": 40}]}, "two sections from z = 0"),
        ({"sections": [{"form": 0, "to": 9, "diameter": 40}]}, 'Did you mean "from"'),
        ({"material": {"modulus": 210}}, "at least 1000 MPa"),
        ({"supports": ["a", "b"], "sections": UNIFORM}, "needs the z of each support"),
    ],
)
def test_bad_shapes_are_refused(checked, shaft, message):
    with pytest.raises(optsel.InputError, match=message):
        checked(shaft)
