"""The defaults behind a train's loads, and the doubts about them."""

from collections.abc import Iterator

import numpy as np

from optsel.inputs.words import rounded
from optsel.loads.gears import Stage
from optsel.loads.planets.pins import mass_matters
from optsel.loads.planets.stage import PlanetaryStage
from optsel.loads.shaft_loads import ShaftLoads
from optsel.loads.train import Flow
from optsel.study.duty import Duty
from optsel.study.planetary import AnyMesh
from optsel.study.schema import Study


def notes_on(
    study: Study, stages: list[Stage], flow: Flow | None, shafts: dict[str, ShaftLoads]
) -> list[str]:
    """Return every default and simplification on which the loads rest."""
    notes = []
    for i, (mesh, stage) in enumerate(zip(study.meshes, stages, strict=True)):
        if parts := [*_defaults(mesh), *stage.notes]:
            notes.append(f"meshes.{i}: {'; '.join(parts)}.")
        if flow and isinstance(stage, PlanetaryStage):
            notes += [f"meshes.{i}: {text}" for text in _of_planets(stage, flow)]
    notes += flow.notes if flow else ()
    for name, loads in shafts.items():
        notes += _of_shaft(name, loads)
    return notes


def _defaults(mesh: AnyMesh) -> list[str]:
    usual = {} if mesh.kind == "planetary" else {"direction": "0°"}
    if mesh.kind != "worm":
        usual["efficiency"] = "1"
    if mesh.kind not in ("belt", "coupling"):
        usual["pressure_angle"] = "20°"
    if mesh.kind == "bevel":
        usual["shaft_angle"] = "90°"
    return [f"{k} {v} (default)" for k, v in usual.items() if k not in mesh.model_fields_set]


def _of_planets(stage: PlanetaryStage, flow: Flow) -> Iterator[str]:
    mesh, planet = stage.mesh, stage.mesh.planet
    yield "the planets' radial forces cancel, so its shafts get only torque and thrust."
    if stage.speeds_rpm(flow.speeds_rpm)[mesh.held].any():
        yield f"while it is not engaged, its {mesh.held} turns freely."
    if not planet.bearings:
        return
    yield "every planet is rated as the one that carries most. Its pin and its rim are rigid."
    if planet.mass is None:
        yield "with no planet.mass, the centrifugal force is left out."
    if "rim" not in planet.model_fields_set:
        yield f"planet.rim: {planet.rim:g} tooth depths (default)."
    if (
        planet.root_diameter is None
        and planet.profile_shift is None
        and mesh.sun.profile_shift is None
    ):
        yield "the planet's root is taken 1.25 modules below its working pitch circle."


def _of_shaft(name: str, loads: ShaftLoads) -> Iterator[str]:
    if any(moment.at is None for moment in loads.spec.moments):
        yield f"shafts.{name}.moments: one with no `at` bends the shaft at mid-span (default)."
    if loads.shape:
        yield (
            f"Shaft {name} shares its load as a beam on rigid pins, at each bearing's mid-width; "
            "an adjusted pair's pressure centres are not counted."
        )
    if loads.tilted:
        yield (
            f"{loads.supports[0]} takes its planet's moment on two rows, half its width apart, and "
            "is rated at twice the larger row's load (estimate)."
        )
    if loads.relative_rpm and not loads.spec.arrangements:
        names = ", ".join(one.name for one in loads.arrangements if one.allowed)
        yield f"Shaft {name} is seated in another, so its arrangements are {names} (default)."


def warnings_on(study: Study, duty: Duty, stages: list[Stage], flow: Flow) -> list[str]:
    """Return the doubts about the planetary stages."""
    warnings = []
    for i, stage in enumerate(stages):
        if not isinstance(stage, PlanetaryStage):
            continue
        mesh, texts = stage.mesh, stage.doubts()
        unweighed = mesh.planet.bearings and mesh.planet.mass is None
        if unweighed and mass_matters(stage, i, flow, duty.share):
            texts.append("its carrier is fast enough for centrifugal force. State planet.mass.")
        forces = stage.forces(flow.torques_nmm[i])
        for side, end, force in zip(mesh.sides, mesh.ends, forces, strict=True):
            thrust_n = float(np.abs(force.z_n).max())
            if thrust_n and not study.shafts[end.shaft].supports:
                texts.append(
                    f"the {side}'s thrust of up to {rounded(thrust_n)} N reaches no bearing, as "
                    f"shaft {end.shaft} has no supports. See that something takes it."
                )
        warnings += [f"meshes.{i}: {text}" for text in texts]
    return warnings
