"""Cylindrical, bevel and worm stages as meshes. All places come from the poses."""

import math
from typing import Any, TypeAlias

import numpy as np

from optsel.exchange.mapping.bodies import Machine
from optsel.exchange.notes import tidy
from optsel.exchange.rexs.model import Component
from optsel.exchange.rexs.poses import ON_AXIS_MM, Pose
from optsel.physics.arrays import Array

Keys: TypeAlias = dict[str, Any]
SIDES = ("driver", "driven")
_ODD_SIZE = 0.1  # how far a gear's size may be from what the poses leave for it
_APEX = {"positive": 1, "negative": -1, "-1": 1, "1": -1, "-1.0": 1, "1.0": -1}  # 1.0 has numbers


def teeth_of(gear: Component) -> int:
    """Return a gear's teeth. Some programs count a ring gear's as negative."""
    if not (teeth := abs(gear.whole("number_of_teeth") or 0)):
        raise gear.error("has no number_of_teeth. Complete the model, and export it again.")
    return teeth


def _side(machine: Machine, gear: Component, point: Array) -> Keys:
    body = machine.body(gear)
    return {"shaft": body.name, "at": tidy(body.frame.z_of(point)), "teeth": teeth_of(gear)}


def _flanks(machine: Machine, gear: Component) -> list[Component]:
    return [
        f for side in ("left", "right") for f in machine.model.related(gear, "flank", "gear", side)
    ]


def _pressure_angle(machine: Machine, stage: Component, stated: list[float | None]) -> Keys:
    angles = {tidy(angle) for angle in stated if angle}
    if not angles:
        machine.notes.assumed.append(f"The pressure angle of {stage} is 20°, as it states none.")
    elif len(angles) > 1:
        machine.notes.assumed.append(f"All flanks of {stage} have its greatest pressure angle.")
    return {"pressure_angle": max(angles, default=20)}


def helix_deg(gear: Component) -> float:
    """Return a cylindrical gear's helix angle, which is positive for a right hand."""
    return gear.needed("helix_angle_reference_diameter", "deg")


def hand_of(gear: Component) -> Keys:
    """Return an external gear's hand, if it has one."""
    if not (angle := tidy(helix_deg(gear))):
        return {}
    return {"hand": "right" if angle > 0 else "left"}


def shift_of(machine: Machine, gear: Component) -> Keys:
    """Return an external gear's profile shift, if it has one."""
    stated = (one.number("addendum_modification_coefficient") for one in _flanks(machine, gear))
    shift = next(filter(None, stated), None)
    return {"profile_shift": tidy(shift)} if shift else {}


def toothing(machine: Machine, stage: Component, gears: list[Component]) -> Keys:
    """Return the keys that two cylindrical gears in mesh share."""
    modules = [gear.size("normal_module") for gear in gears]
    one, other = map(helix_deg, gears)
    internal = any(gear.type == "ring_gear" for gear in gears)
    apart_deg = abs(one) - abs(other) if internal else one + other
    if abs(apart_deg) > 0.01 or not math.isclose(modules[0], modules[1], rel_tol=1e-3):
        raise stage.error("has gears that cannot mesh: their modules or helix angles disagree.")
    keys: Keys = {"module": tidy(modules[0], 6)}
    if tidy(one):
        keys["helix_angle"] = tidy(abs(one))
    flanks = [flank for gear in gears for flank in _flanks(machine, gear)]
    angles = [flank.number("normal_pressure_angle", "deg") for flank in flanks]
    return keys | _pressure_angle(machine, stage, angles)


def shared_face(
    machine: Machine, stage: Component, gears: list[Component], frame: Pose
) -> tuple[Array, list[float]]:
    """Return the middle of the width that two gears share, and each one's width about that."""
    middles = [frame.z_of(machine.centre(gear)) for gear in gears]
    widths = [gear.size("face_width") for gear in gears]
    low = max(z - width / 2 for z, width in zip(middles, widths, strict=True))
    high = min(z + width / 2 for z, width in zip(middles, widths, strict=True))
    if high <= low:
        raise stage.error("has gears that share no face width. Check their positions.")
    at = (low + high) / 2
    about = [tidy(width - 2 * abs(z - at)) for z, width in zip(middles, widths, strict=True)]
    return frame.origin + at * frame.z, about


def cylindrical(machine: Machine, stage: Component, gears: list[Component]) -> tuple[float, Keys]:
    """Return the ratio and the keys of two spur or helical gears."""
    frame, other = (machine.body(gear).frame for gear in gears)
    if not frame.parallel(other):
        raise stage.error("has crossed axes, which optsel has no forces for.")
    point, widths = shared_face(machine, stage, gears, frame)
    keys: Keys = {}
    for side, gear, width in zip(SIDES, gears, widths, strict=True):
        own = {"internal": True} if gear.type == "ring_gear" else hand_of(gear)
        keys[side] = _side(machine, gear, point) | own | {"face_width": width}
    # One gear's shift is enough, as the other's follows from the centre distance.
    smaller = min((0, 1), key=lambda i: teeth_of(gears[i]))
    keys[SIDES[smaller]] |= shift_of(machine, gears[smaller])
    keys |= toothing(machine, stage, gears)
    keys["centre_distance"] = tidy(frame.distance_mm(other.origin))
    keys["direction"] = tidy(frame.direction_deg(other.origin - frame.origin))
    sense = 1 if any(gear.type == "ring_gear" for gear in gears) else -1
    return sense * teeth_of(gears[0]) / teeth_of(gears[1]), keys


def _nearest_points(stage: Component, one: Pose, other: Pose) -> tuple[Array, Array]:
    """Return the point of each axis that is nearest to the other."""
    if one.parallel(other):
        raise stage.error("has parallel axes. Check the poses of its shafts.")
    steps = np.linalg.lstsq(np.column_stack([one.z, -other.z]), other.origin - one.origin)[0]
    return one.origin + steps[0] * one.z, other.origin + steps[1] * other.z


def _apex_side(machine: Machine, gear: Component, to_apex_mm: float) -> int:
    """Return on which side of a gear its apex lies, in its shaft's frame."""
    found = 1 if to_apex_mm > 0 else -1
    if word := gear.choice("bevel_cone_orientation", tuple(_APEX)):
        axes = machine.poses.of(gear) or machine.poses.needed(machine.shaft_of(gear))
        if _APEX[word] * machine.body(gear).frame.sense(axes) != found:
            machine.notes.assumed.append(
                f"The apex of {gear} is where the axes cross, against its bevel_cone_orientation."
            )
    return found


def bevel(machine: Machine, stage: Component, gears: list[Component]) -> tuple[float, Keys]:
    """Return the ratio and the keys of two bevel gears."""
    frames = [machine.body(gear).frame for gear in gears]
    apexes = _nearest_points(stage, *frames)
    centres = [machine.centre(gear) for gear in gears]
    reach_mm = [float((a - c) @ f.z) for a, c, f in zip(apexes, centres, frames, strict=True)]
    sides = [_apex_side(machine, gear, mm) for gear, mm in zip(gears, reach_mm, strict=True)]
    outward = [-side * frame.z for side, frame in zip(sides, frames, strict=True)]
    between = math.acos(outward[0] @ outward[1])
    keys: Keys = {"type": "bevel"}
    for i, (side, gear) in enumerate(zip(SIDES, gears, strict=True)):
        keys[side] = _side(machine, gear, centres[i]) | {"apex": "+z" if sides[i] > 0 else "-z"}
        keys[side]["direction"] = tidy(frames[i].direction_deg(outward[1 - i]))
    keys["module"] = tidy(_bevel_module_mm(gears[0]), 6)
    keys["shaft_angle"] = tidy(math.degrees(between))
    ratio = teeth_of(gears[0]) / teeth_of(gears[1])
    offset_mm = max(math.dist(*apexes), abs(stage.number("hypoid_offset", "mm") or 0))
    if offset_mm > ON_AXIS_MM:
        for gear in gears:
            machine.body(gear).doubts.append(f"{stage} is hypoid, which optsel has no forces for")
    else:
        _check_cone(gears[0], abs(reach_mm[0]), between, ratio)
        _add_bevel_teeth(machine, stage, gears, keys)
    return -sides[0] * sides[1] * ratio, keys


def _spiral_deg(gear: Component) -> float:
    if not 0 <= (angle := abs(gear.needed("mean_spiral_angle", "deg"))) < 90:
        raise gear.error("has a mean_spiral_angle of 90° or more.")
    return angle


def _bevel_module_mm(gear: Component) -> float:
    if gear.has("mean_normal_module") or not gear.has("mean_pitch_diameter"):
        return gear.size("mean_normal_module")
    per_tooth_mm = gear.size("mean_pitch_diameter") / teeth_of(gear)
    return per_tooth_mm * math.cos(math.radians(_spiral_deg(gear)))


def _check_cone(gear: Component, reach_mm: float, between: float, ratio: float) -> None:
    by_teeth_mm = (
        _bevel_module_mm(gear) * teeth_of(gear) / math.cos(math.radians(_spiral_deg(gear)))
    )
    cone = math.atan2(math.sin(between), 1 / ratio + math.cos(between))
    by_poses_mm = 2 * reach_mm * math.tan(cone)
    if abs(by_poses_mm / by_teeth_mm - 1) > _ODD_SIZE:
        raise gear.error(
            f"has a mean diameter of {by_teeth_mm:.4g} mm, but its place on the cone gives "
            f"{by_poses_mm:.4g} mm. Check its position."
        )


def _add_bevel_teeth(
    machine: Machine, stage: Component, gears: list[Component], keys: Keys
) -> None:
    if spiral_deg := tidy(_spiral_deg(gears[0])):
        hands = [gear.choice("spiral_angle_pitch_direction", ("left", "right")) for gear in gears]
        if hands[0] == hands[1]:
            raise stage.error("needs opposite values of spiral_angle_pitch_direction on its gears.")
        keys["helix_angle"] = spiral_deg
        for side, hand in zip(SIDES, hands, strict=True):
            keys[side] |= {"hand": hand} if hand else {}
        machine.notes.assumed.append(
            f"The hands in {stage} are its spiral_angle_pitch_direction. They set the way of the "
            "thrust, so check them."
        )
    if widths := [gear.size("face_width") for gear in gears if gear.has("face_width")]:
        keys["face_width"] = tidy(min(widths))
    angle = stage.number("generated_pressure_angle_on_drive_side", "deg")
    keys |= _pressure_angle(machine, stage, [angle])


def worm(machine: Machine, stage: Component, gears: list[Component]) -> tuple[float, Keys]:
    """Return the ratio and the keys of a worm and its wheel."""
    worm, wheel = gears
    frames = [machine.body(gear).frame for gear in gears]
    points = _nearest_points(stage, *frames)
    if abs(frames[0].z @ frames[1].z) > 0.01:
        raise stage.error("has axes that are not square, which optsel has no forces for.")
    module_mm = worm.size("axial_module")  # the wheel's is another quantity
    diameter_mm = worm.size("reference_diameter_worm_gear")
    standard_mm = (diameter_mm + module_mm * teeth_of(wheel)) / 2
    if abs((distance_mm := math.dist(*points)) / standard_mm - 1) > _ODD_SIZE:
        raise stage.error(f"has axes {distance_mm:.4g} mm apart, and gears for {standard_mm:.4g}.")
    hand = "right" if worm.needed("lead_angle_worm_gear", "deg") > 0 else "left"
    keys: Keys = {"type": "worm"}
    for i, (side, gear) in enumerate(zip(SIDES, gears, strict=True)):
        keys[side] = _side(machine, gear, points[i])
        keys[side]["direction"] = tidy(frames[i].direction_deg(points[1 - i] - points[i]))
    keys["driver"] |= {"pitch_diameter": tidy(diameter_mm), "hand": hand}
    keys["module"] = tidy(module_mm, 6)
    keys |= _pressure_angle(machine, stage, [worm.number("pressure_angle_worm_gear", "deg")])
    machine.notes.assumed.append(
        f"The worm of {stage} is {hand}-handed, by the sign of its lead angle. That sets the way "
        "in which the wheel turns, so check it."
    )
    machine.notes.to_state.append(
        f"meshes.m{stage.id}.friction: it is 0, as the model has none. About 0.05 is usual, and "
        "changes the loads."
    )
    sense = -1 if hand == "right" else 1
    return sense * teeth_of(worm) / teeth_of(wheel), keys | {"friction": 0}
