"""Checks that a study's positions, shafts and meshes fit together."""

from collections.abc import Iterator
from typing import TypeAlias

from optsel.inputs.errors import Fault
from optsel.inputs.yaml_text import KeyPath
from optsel.study.gearing import Shaft
from optsel.study.schema import Study, origin_of

Found: TypeAlias = Iterator[tuple[KeyPath, str]]


def structure_faults(study: Study) -> list[Fault]:
    """Return every fault in how the parts refer to each other."""
    found = [*_membership(study), *_drive(study)]
    for name, shaft in study.shafts.items():
        found += [*_shaft(study, name, shaft), *_places(name, shaft)]
    return [origin_of(study).fault(path, message) for path, message in found]


def _membership(study: Study) -> Found:
    home: dict[str, str] = {}
    for name, shaft in study.shafts.items():
        for position in (*shaft.ordered, *shaft.thrust_bearings):
            if position in home:
                yield ("shafts", name), f"{position} is on shaft {home[position]} already."
            home[position] = name
            from_shaft = ["speed", "axial"]
            if position in shaft.thrust_bearings:
                from_shaft.append("radial")
            for key in from_shaft:
                if getattr(study.positions[position], key) is not None:
                    yield (
                        ("positions", position, key),
                        f"follows from shaft {name}. State it there.",
                    )


def _drive(study: Study) -> Found:
    if study.meshes and study.drive is None:
        yield ("drive",), "is missing. Name the shaft that takes the duty's speed and torque."
    for i, mesh in enumerate(study.meshes):
        for side, gear in (("driver", mesh.driver), ("driven", mesh.driven)):
            if gear.at is None and mesh.kind != "coupling" and study.shafts[gear.shaft].supports:
                yield ("meshes", i, side, "at"), "is missing. Give the z of the gear's mid-face."


def _shaft(study: Study, name: str, shaft: Shaft) -> Found:
    path = ("shafts", name)
    meshes = [mesh for mesh in study.meshes if name in (mesh.driver.shaft, mesh.driven.shaft)]
    if shaft.speed is not None and (meshes or name == study.drive):
        yield (*path, "speed"), "follows from the drive and the meshes. Remove it."
    if shaft.supports is None:
        if not meshes or shaft.model_fields_set:
            yield (*path, "supports"), "is missing. Name two positions."
        return
    stated = [p for p in shaft.ordered if study.positions[p].radial is not None]
    bending = any(mesh.kind != "coupling" for mesh in meshes) or shaft.forces or shaft.moments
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


def _places(name: str, shaft: Shaft) -> Found:
    if None in (shaft.supports or {}).values():
        for key in sorted(shaft.model_fields_set & {"sections", "coupling_at"}):
            yield ("shafts", name, key), "needs the z of each support, as in {A: 0, B: 160}."
