"""A planetary stage as one mesh, in which one planet stands for all."""

from typing import NamedTuple

import numpy as np

from optsel.exchange.mapping import stages
from optsel.exchange.mapping.bodies import Body, Machine
from optsel.exchange.mapping.joints import Joint, Passes
from optsel.exchange.mapping.links import Link
from optsel.exchange.mapping.stages import Keys, teeth_of
from optsel.exchange.notes import tidy
from optsel.exchange.rexs.model import Component
from optsel.exchange.rexs.poses import ON_AXIS_MM
from optsel.physics.arrays import Array

_UNEVEN = 1e-3  # of the planets' distance from the axis


class PlanetMesh(NamedTuple):
    """A planet's gear, and the sun or ring that it meshes with."""

    stage: Component
    gear: Component
    central: Component


class Planet(NamedTuple):
    """`joints` are those that hold it in its carrier."""

    body: Body
    sun: PlanetMesh
    ring: PlanetMesh
    joints: list[Joint]


class Planetary(NamedTuple):
    """`middle` is the point of the first planet from which its bearings' z runs."""

    link: Link
    planets: list[Planet]
    middle: Array


def planetary_of(machine: Machine, stage: Component) -> Planetary:
    """Return a stage, but for its planets' bearings."""
    planets = [_planet(machine, stage, body) for body in _planet_bodies(machine, stage)]
    if len(planets) < 2:
        raise stage.error("needs two or more planets, each with its own shaft and meshes.")
    first, members = planets[0], _members(machine, stage, planets)
    faces = {
        name: stages.shared_face(machine, own.stage, [own.central, own.gear], first.body.frame)
        for name, own in (("sun", first.sun), ("ring", first.ring))
    }
    points = {name: point for name, (point, _) in faces.items()}
    points["carrier"] = (points["sun"] + points["ring"]) / 2
    turning = [name for name, body in members.items() if not body.held]
    placed: dict[str, Keys] = {name: {} for name in members}
    for name in turning:
        at_mm = members[name].frame.z_of(points[name])
        placed[name] = {"shaft": members[name].name, "at": tidy(at_mm)}
    sun = {"teeth": teeth_of(first.sun.central)} | stages.hand_of(first.sun.central)
    keys: Keys = {
        "type": "planetary",
        "sun": placed["sun"] | sun | stages.shift_of(machine, first.sun.central),
        "planet": _planet_keys(machine, planets, points),
        "ring": placed["ring"] | {"teeth": teeth_of(first.ring.central)},
        "carrier": placed["carrier"],
        **stages.toothing(machine, first.sun.stage, [first.sun.central, first.sun.gear]),
        "centre_distance": tidy(_distance_mm(stage, planets, [members[n] for n in turning])),
        "face_width": min(faces["sun"][1]),
        "load_sharing": _load_sharing(machine, stage, planets),
    }
    ends = (members[turning[0]], members[turning[1]])
    always = tuple(True for _ in machine.model.cases)
    return Planetary(
        Link(stage, ends, _ratio(first, turning), keys, always), planets, points["carrier"]
    )


def _planet_bodies(machine: Machine, stage: Component) -> list[Body]:
    model = machine.model
    parts = model.related(stage, "planet_shaft", "planetary_stage", "shaft")
    if not parts:  # version 1.0 has no such relation, but a planet is what meshes with the ring
        meshes = model.parts(stage, "cylindrical_stage")
        for mesh, *gears in model.tuples("stage", "stage", "gear_1", "gear_2"):
            if mesh in meshes and any(gear.type == "ring_gear" for gear in gears):
                parts += [gear for gear in gears if gear.type != "ring_gear"]
    return sorted(set(map(machine.body, parts)), key=lambda body: body.main.id)


def _planet(machine: Machine, stage: Component, body: Body) -> Planet:
    meshes = [
        PlanetMesh(mesh, gear, central)
        for mesh, *gears in machine.model.tuples("stage", "stage", "gear_1", "gear_2")
        for gear, central in (gears, gears[::-1])
        if machine.body(gear) is body
    ]
    meshes.sort(key=lambda mesh: mesh.central.type)
    if body.held or [mesh.central.type for mesh in meshes] != ["cylindrical_gear", "ring_gear"]:
        raise stage.error(
            f"needs each planet to mesh with one sun and one ring, unlike {body.main}."
        )
    for clutch in filter(None, (machine.clutch_of.get(mesh.central) for mesh in meshes)):
        if not all(clutch.engaged):
            raise clutch.part.error(f"switches a member of {stage}. Import each ratio on its own.")
    if body.parts("external_load"):
        body.doubts.append("a planet has an outer load")
    joints = [
        joint
        for joint in machine.joints
        if (machine.body(joint.inner) is body) != (machine.body(joint.outer) is body)
    ]
    if not joints or any(j.passes not in (Passes.BEARING, Passes.FORCES) for j in joints):
        raise stage.error(f"needs each planet to run on bearings alone, unlike {body.main}.")
    if any(machine.body(joint.inner) is body for joint in joints):
        body.doubts.append("they sit in the carrier, and not in the planets")
    return Planet(body, meshes[0], meshes[1], joints)


def _members(machine: Machine, stage: Component, planets: list[Planet]) -> dict[str, Body]:
    ends = (end for planet in planets for j in planet.joints for end in (j.inner, j.outer))
    found = {
        "sun": {machine.body(planet.sun.central) for planet in planets},
        "ring": {machine.body(planet.ring.central) for planet in planets},
        "carrier": set(map(machine.body, ends)) - {planet.body for planet in planets},
    }
    for name, own in found.items():
        if len(own) != 1:
            raise stage.error(f"needs one {name} that all its planets share.")
    members = {name: own.pop() for name, own in found.items()}
    turning = [body for body in members.values() if not body.held]
    if len(turning) != 2 or turning[0] is turning[1]:
        raise stage.error("needs just one of its sun, ring and carrier to be fixed to the casing.")
    return members


def _planet_keys(machine: Machine, planets: list[Planet], points: dict[str, Array]) -> Keys:
    sun, ring = planets[0].sun, planets[0].ring
    if len({(teeth_of(own.sun.gear), teeth_of(own.ring.gear)) for own in planets}) > 1:
        raise sun.stage.error("is of a planetary stage whose planets differ in their teeth.")
    keys: Keys = {"teeth": teeth_of(sun.gear), "count": len(planets)}
    second = stages.toothing(machine, ring.stage, [ring.gear, ring.central])
    if ring.gear != sun.gear:
        if stages.helix_deg(sun.gear) * stages.helix_deg(ring.gear) < 0:
            raise ring.gear.error("has the other hand than the planet's first step.")
        keys |= stages.hand_of(ring.gear) | {"ring_teeth": teeth_of(ring.gear)}
        keys |= {"ring_module": second["module"], "ring_helix_angle": second.get("helix_angle", 0)}
        for name in ("sun", "ring"):
            keys[f"{name}_at"] = tidy((points[name] - points["carrier"]) @ planets[0].body.frame.z)
    masses = [part.number("mass_of_component", "kg") for part in planets[0].body.members]
    if mass_kg := sum(filter(None, masses)):
        keys["mass"] = tidy(mass_kg)
    return keys


def _distance_mm(stage: Component, planets: list[Planet], turning: list[Body]) -> float:
    axis = turning[0].frame
    offsets = np.array([axis.across(own.body.frame.origin - axis.origin) for own in planets])
    distances_mm = np.linalg.norm(offsets, axis=1)
    parallel = all(axis.parallel(own.body.frame) for own in planets)
    if not (parallel and axis.coaxial(turning[1].frame)) or np.ptp(distances_mm) > ON_AXIS_MM:
        raise stage.error("needs its planets on one circle about its axis. Check their poses.")
    if np.linalg.norm(offsets.sum(axis=0)) > _UNEVEN * distances_mm.sum():
        for body in turning:
            body.doubts.append(f"the planets of {stage} are unevenly spaced, and so load it")
    return float(distances_mm.mean())


def _load_sharing(machine: Machine, stage: Component, planets: list[Planet]) -> float:
    meshes = [mesh.stage for planet in planets for mesh in (planet.sun, planet.ring)]
    stated = [
        mesh.number(key) or 1.0
        for mesh in meshes
        for key in mesh.attributes
        if key.startswith("mesh_load_factor")
    ]
    if (factor := max([1.0, *stated])) == 1:
        machine.notes.to_state.append(
            f"meshes.m{stage.id}.load_sharing: it is 1, as the model's planets share alike. Real "
            "ones do not: remove the key for the usual factor."
        )
    return tidy(factor)


def _ratio(planet: Planet, turning: list[str]) -> float:
    """Willis: with these weights, the three members' speeds add up to 0."""
    ring = teeth_of(planet.ring.central) / teeth_of(planet.ring.gear)
    sun = teeth_of(planet.sun.central) / teeth_of(planet.sun.gear)
    weights = {"sun": sun, "ring": ring, "carrier": -sun - ring}
    return -weights[turning[0]] / weights[turning[1]]
