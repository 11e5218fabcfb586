"""Planetary stages as the result's records."""

import numpy as np

from optsel.loads.planets.geometry import PlanetMesh, evenly_spaced, rim_factor
from optsel.loads.planets.stage import PlanetaryStage
from optsel.result.answers import Steps, finite
from optsel.result.keys import Gear, GearStep, PlanetaryMember, PlanetaryRecord
from optsel.selection.envelopes import teeth_over
from optsel.selection.job import Case
from optsel.selection.verdict import Verdict
from optsel.study.planetary import MEMBERS, pin_name


def stage_records(verdict: Verdict) -> list[PlanetaryRecord]:
    """Return each planetary stage, with all that a drawing of it needs."""
    case, records = verdict.job.cases[0], []
    for number, stage in case.gearbox.planetary.items():
        mesh = stage.mesh
        record: PlanetaryRecord = {
            "mesh": mesh.name or str(number),
            "held": mesh.held,
            "members": {name: _member(stage, name) for name in MEMBERS},
            "count": mesh.planet.count,
            "centre_distance_mm": stage.geometry.distance_mm,
            "evenly_spaced": evenly_spaced(mesh),
            "load_sharing": stage.load_sharing,
            "planet_gears": planet_gears(case, number),
            "planet_shaft": pin_name(number, mesh) if mesh.planet.bearings else None,
            "positions": mesh.pin.ordered,
            "rim_factor": finite(worst_rim_factor(verdict, stage)),
        }
        records.append(record)
    return records


def worst_rim_factor(verdict: Verdict, stage: PlanetaryStage) -> float:
    """Return Y_B over the chosen bearings; NaN where a planet has none."""
    factors = []
    for position in stage.mesh.planet.bearings:
        root_mm, depth_mm = teeth_over(stage, position)
        outside_mm = float(verdict.job.catalogue["outside_mm"][verdict.pick.rows[position]])
        factors.append(rim_factor((root_mm - outside_mm) / 2, depth_mm))
    return max(factors, default=np.nan)


def _member(stage: PlanetaryStage, name: str) -> PlanetaryMember:
    spec = getattr(stage.mesh, name)
    own: PlanetMesh | None = getattr(stage.geometry, name, None)
    return {
        "shaft": spec.shaft,
        "z_mm": spec.at if spec.shaft else None,
        "offset_mm": stage.offset_mm(name),
        "teeth": spec.teeth if own else None,
        "pitch_diameter_mm": own.central_mm if own else None,
        "tip_diameter_mm": own.central.tip_mm if own else None,
        "root_diameter_mm": own.central.root_mm if own else None,
        "face_width_mm": (spec.face_width or stage.mesh.face_width) if own else None,
    }


def planet_gears(case: Case, number: int) -> list[Gear]:
    """Return a planet's row of teeth, or its two. A simple planet has the sun's forces."""
    stage = case.gearbox.planetary[number]
    return [
        {
            "mesh": stage.mesh.name or str(number),
            "type": "planetary",
            "teeth": own.teeth,
            "z_mm": own.at_mm,
            "pitch_diameter_mm": own.planet_mm,
            "face_width_mm": own.face_mm,
            "tip_diameter_mm": own.planet.tip_mm,
            "root_diameter_mm": own.planet.root_mm,
            "slope_mrad": None,
            "deflection_mm": None,
            "steps": tooth_forces(case, number, own.member, on_planet=True),
            "member": "planet",
        }
        for own in stage.geometry.steps
    ]


def tooth_forces(case: Case, number: int, member: str, on_planet: bool = False) -> Steps[GearStep]:
    """Return the forces between the sun or the ring and one planet, before load sharing."""
    stage, flow = case.gearbox.planetary[number], case.gearbox.flow
    assert flow is not None
    force = stage.tooth_force(getattr(stage.geometry, member), flow.torques_nmm[number])
    columns = {
        "tangential_n": np.abs(force.y_n),
        "radial_n": np.abs(force.x_n),
        "axial_n": np.asarray(force.z_n if on_planet else -force.z_n) + 0.0,
    }
    return Steps(case.duty.step_names, columns)
