"""Checks that a study's positions, shafts and meshes fit together."""

from collections.abc import Iterator
from typing import TypeAlias

from optsel.inputs.errors import Fault
from optsel.inputs.yaml_text import KeyPath
from optsel.study.gearing import SeatedIn, Shaft
from optsel.study.schema import Study, origin_of, supported

Found: TypeAlias = Iterator[tuple[KeyPath, str]]


def structure_faults(study: Study) -> list[Fault]:
    """Return every fault in how the parts refer to each other."""
    found = [*_membership(study), *_drive(study), *_seats(study)]
    for name, shaft in study.shafts.items():
        found += [
            *_shaft(study, name, shaft),
            *_places(name, shaft),
            *_sections(name, shaft, study),
        ]
    return [origin_of(study).fault(path, message) for path, message in found]


def seats_of(study: Study, shaft: Shaft) -> dict[str, SeatedIn]:
    """Return those of a shaft's positions that are seated in another shaft."""
    return {p: seat for p in shaft.positions if (seat := study.positions[p].seated_in)}


def _membership(study: Study) -> Found:
    home: dict[str, str] = {}
    for name, path, shaft in supported(study):
        planet = path[0] == "meshes"
        if planet and name in study.shafts:
            yield path, f"stands among the shafts as {name}. Rename the shaft of that name."
        for position in shaft.positions:
            if position in home:
                yield path, f"{position} is on shaft {home[position]} already."
            home[position] = name
            from_shaft = ["speed", "axial"]
            if position in shaft.thrust_bearings or planet:
                from_shaft.append("radial")
            for key in from_shaft:
                if getattr(study.positions[position], key) is not None:
                    fix = f"follows from shaft {name}. State it there."
                    if planet:
                        fix = "follows from the planetary stage. Remove it."
                    yield ("positions", position, key), fix


def _seats(study: Study) -> Found:
    home = {p: name for name, shaft in study.shafts.items() for p in shaft.positions}
    for position, spec in study.positions.items():
        if spec.seated_in is None:
            continue
        path = ("positions", position, "seated_in")
        if position not in home:
            yield path, f"needs {position} to be one of a shaft's supports or thrust_bearings."
        elif home[position] == spec.seated_in.shaft:
            yield path, "names the shaft in its bore. Name the one that holds its outer ring."
        elif spec.radial is not None:
            yield path, "needs the load's direction. State the shaft's forces, and not radial."


def _drive(study: Study) -> Found:
    if study.meshes and study.drive is None:
        yield ("drive",), "is missing. Name the shaft that takes the duty's speed and torque."
    for i, mesh in enumerate(study.meshes):
        for side, gear in zip(mesh.sides, mesh.ends, strict=True):
            if gear.at is None and mesh.kind != "coupling" and study.shafts[gear.shaft].supports:
                yield ("meshes", i, side, "at"), "is missing. Give the z of the gear's mid-face."


def _shaft(study: Study, name: str, shaft: Shaft) -> Found:
    path = ("shafts", name)
    meshes = [mesh for mesh in study.meshes if name in (end.shaft for end in mesh.ends)]
    if shaft.speed is not None and (meshes or name == study.drive):
        yield (*path, "speed"), "follows from the drive and the meshes. Remove it."
    if shaft.supports is None:
        if not meshes or shaft.model_fields_set:
            yield (*path, "supports"), "is missing. Name two positions."
        return
    stated = [p for p in shaft.ordered if study.positions[p].radial is not None]
    hosts = (
        seat.shaft for other in study.shafts.values() for seat in seats_of(study, other).values()
    )
    geared = any(mesh.kind != "coupling" for mesh in meshes)
    bending = geared or shaft.forces or shaft.moments or name in hosts
    placed = None not in shaft.supports.values()
    if bending and stated:
        yield ("positions", stated[0], "radial"), f"follows from the forces on {name}. Remove it."
    elif bending and not placed:
        yield (*path, "supports"), "needs the z of each bearing, as in {A: 0, B: 160}."
    elif stated or not placed:
        for position in shaft.ordered:
            if position not in stated:
                yield (
                    ("positions", position, "radial"),
                    "is missing. State it, or the shaft's forces.",
                )


def _sections(name: str, shaft: Shaft, study: Study) -> Found:
    """On three or more supports the loads depend on the shape, so no bore can be left open."""
    if len(shaft.ordered) < 3 or study.positions[shaft.ordered[0]].radial is not None:
        return
    for position, z_mm in (shaft.supports or {}).items():
        if z_mm is None:
            continue
        if len({(s.diameter, s.hole) for s in shaft.sections if s.start <= z_mm <= s.to}) != 1:
            yield (
                ("shafts", name, "sections"),
                f"needs one section under {position}, at z = {z_mm:g} mm: on three or more "
                "supports, the loads depend on the shaft's shape.",
            )


def _places(name: str, shaft: Shaft) -> Found:
    if None in (shaft.supports or {}).values():
        for key in sorted(shaft.model_fields_set & {"sections", "coupling_at"}):
            yield ("shafts", name, key), "needs the z of each support, as in {A: 0, B: 160}."
