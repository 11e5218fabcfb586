"""A shaft and its gears as the result's records."""

import math

import numpy as np

from optsel.loads.gear_bodies import GearBody
from optsel.rating.running import Running
from optsel.result import mounting
from optsel.result.answers import Steps
from optsel.result.keys import Gear, GearStep, Shaft, ShaftStep
from optsel.result.shafts import planets
from optsel.result.shafts.bent import BentShaft
from optsel.selection.job import Case
from optsel.selection.slots import Slot


def shaft_record(
    case: Case, slots: list[Slot], runs: dict[str, Running], bent: BentShaft | None
) -> Shaft:
    """Return a shaft's arrangement, gears and shape, and its speed, torque and thrust by step."""
    name = slots[0].shaft
    loads, flow = case.gearbox.shafts[name], case.gearbox.flow
    torques_nmm = [np.zeros(len(case.duty))]
    for mesh, both in zip(case.study.meshes, flow.torques_nmm if flow else (), strict=False):
        sides = zip(mesh.ends, both, strict=True)
        torques_nmm += [np.abs(torque_nmm) for gear, torque_nmm in sides if gear.shaft == name]
    columns = {
        "speed_rpm": loads.speed_rpm,
        "torque_nm": np.max(torques_nmm, axis=0) / 1000,
        "thrust_n": loads.sign * loads.load.thrust_n + 0.0,
    }
    steps: Steps[ShaftStep] = Steps(case.duty.step_names, columns)
    lines = [mounting.instruction(case, s, p, runs[p]) for s in slots for p in s.positions]
    ends = bent.coupling_ends() if bent else None
    if ends:
        where = f"past {ends[0]} only" if len(ends) == 1 else "at either end"
        lines.append(f"The outer torque can enter or leave {where}.")
    gears = [_gear(case, gear, bent) for gear in case.gearbox.gears if gear.shaft == name and flow]
    if loads.stage is not None:
        gears = planets.planet_gears(case, loads.stage)
    if all(slot.role == "non_locating" for slot in slots):
        by = "Its double helical teeth guide the shaft."
        lines.append(by if loads.stage is None else "Guide the planet by thrust washers.")
    return {
        "arrangement": slots[0].arrangement,
        "mounting": lines,
        "gears": gears,
        "forces_at_mm": [force.at for force in loads.spec.forces],
        "steps": steps,
        "sections": bent.sections() if bent else [],
        "coupling_ends": ends,
        "planet_of": None if loads.stage is None else gears[0]["mesh"],
    }


def _gear(case: Case, body: GearBody, shaft: BentShaft | None) -> Gear:
    mesh = case.study.meshes[body.mesh]
    gear = mesh.ends[body.side]
    slope_mrad = deflection_mm = None
    if shaft and shaft.bent:
        slope_mrad = 1000 * float(np.hypot(*shaft.slope_rad(body)).max())
        deflection_mm = float(np.hypot(*shaft.deflection_mm(body)).max())
    return {
        "mesh": mesh.name or str(body.mesh),
        "type": mesh.type,
        "teeth": gear.teeth,
        "z_mm": body.at_mm,
        "pitch_diameter_mm": case.gearbox.stages[body.mesh].wheels[body.side].diameter_mm,
        "face_width_mm": gear.face_width or mesh.face_width,
        "tip_diameter_mm": body.tip_mm,
        "root_diameter_mm": body.root_mm,
        "slope_mrad": slope_mrad,
        "deflection_mm": deflection_mm,
        "steps": _tooth_forces(case, body),
        "member": body.member or None,
    }


def _tooth_forces(case: Case, body: GearBody) -> Steps[GearStep]:
    """The tangential and radial force are magnitudes; the axial one is signed along z."""
    if body.member:
        return planets.tooth_forces(case, body.mesh, body.member)
    assert case.gearbox.flow is not None
    stage = case.gearbox.stages[body.mesh]
    force = stage.forces(case.gearbox.flow.torques_nmm[body.mesh])[body.side]
    angle = stage.wheels[body.side].mesh_rad
    cos, sin, zero = math.cos(angle), math.sin(angle), np.zeros(len(case.duty))
    columns = {
        "tangential_n": np.abs(force.y_n * cos - force.x_n * sin + zero),
        "radial_n": np.abs(force.x_n * cos + force.y_n * sin + zero),
        "axial_n": force.z_n + zero,
    }
    return Steps(case.duty.step_names, columns)
