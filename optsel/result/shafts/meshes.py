"""The meshes as the result's records, which say how the shafts stand to each other."""

import math

from optsel.loads.gearbox import Gearbox
from optsel.loads.gears import Wheel
from optsel.result.keys import MeshEnd, MeshRecord
from optsel.study.gearing import Gear, Mesh
from optsel.study.schema import Study


def mesh_records(study: Study, gearbox: Gearbox) -> list[MeshRecord]:
    """Return each mesh of two gears, and each belt, chain and coupling."""
    bodies = {(body.mesh, body.side): body for body in gearbox.gears}
    records: list[MeshRecord] = []
    for number, (mesh, stage) in enumerate(zip(study.meshes, gearbox.stages, strict=True)):
        if not isinstance(mesh, Mesh):
            continue
        ends = []
        for side, gear in enumerate((mesh.driver, mesh.driven)):
            end = _end(mesh, gear, stage.wheels[side])
            if body := bodies.get((number, side)):
                end |= {"tip_diameter_mm": body.tip_mm, "root_diameter_mm": body.root_mm}
            ends.append(end)
        distance_mm = stage.distance_mm
        if mesh.kind == "worm":
            distance_mm = sum(wheel.diameter_mm for wheel in stage.wheels) / 2
        name = mesh.name or str(number)
        records.append(
            {"mesh": name, "type": mesh.type, "centre_distance_mm": distance_mm, "ends": ends}
        )
    return records


def _end(mesh: Mesh, gear: Gear, wheel: Wheel) -> MeshEnd:
    return {
        "shaft": gear.shaft,
        "z_mm": gear.at,
        "teeth": gear.teeth,
        "pitch_diameter_mm": None if mesh.kind == "coupling" else wheel.diameter_mm,
        "tip_diameter_mm": None,
        "root_diameter_mm": None,
        "face_width_mm": gear.face_width or mesh.face_width,
        "direction_deg": round(math.degrees(wheel.mesh_rad), 9) % 360,
        "cone_deg": math.degrees(wheel.cone_rad),
        "internal": gear.internal,
    }
