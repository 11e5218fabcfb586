"""The loads of a whole study: on each shaft, and on each position that stands alone."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from optsel.inputs import units
from optsel.inputs.errors import Fault, InputError, refuse
from optsel.inputs.units import Dimension
from optsel.inputs.yaml_text import KeyPath
from optsel.loads import arrangements, seating, statics
from optsel.loads.arrangements import Arrangement, ArrangementError
from optsel.loads.bending import stations
from optsel.loads.bending.continuous import with_reactions
from optsel.loads.bending.stations import Station
from optsel.loads.gear_bodies import GearBody, bodies_of, orbits_of
from optsel.loads.gears import Stage, stage_of
from optsel.loads.housing import Housing, housing_of
from optsel.loads.planets.pins import pin_loads
from optsel.loads.planets.stage import PlanetaryStage, difference, planetary_stage_of
from optsel.loads.remarks import notes_on, warnings_on
from optsel.loads.shaft_loads import ShaftLoads as ShaftLoads
from optsel.loads.statics import PointForce
from optsel.loads.structure import seats_of, structure_faults
from optsel.loads.train import Flow, power_flow
from optsel.memo import lazy
from optsel.physics.arrays import Array, floats
from optsel.study.duty import Duty
from optsel.study.gearing import Mesh, Shaft
from optsel.study.planetary import AnyMesh, pin_name
from optsel.study.schema import Study, origin_of, supported
from optsel.study.values import Stepwise


class PositionLoads(NamedTuple):
    """The loads on a position on no shaft; thrust and speed are signed."""

    radial_n: Array
    axial_n: Array
    speed_rpm: Array


@dataclass(frozen=True, eq=False)
class Gearbox:
    """Everything about a study's loads that does not depend on the bearings."""

    housing: Housing
    stages: list[Stage]
    gears: list[GearBody]
    flow: Flow | None = None
    shafts: dict[str, ShaftLoads] = field(default_factory=dict)
    positions: dict[str, PositionLoads] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    in_turning_shaft: frozenset[str] = frozenset()  # the positions that are seated in one

    @lazy
    def planetary(self) -> dict[int, PlanetaryStage]:
        """The planetary stages, by the number of their mesh."""
        return {i: own for i, own in enumerate(self.stages) if isinstance(own, PlanetaryStage)}

    @lazy
    def orbits(self) -> list[GearBody]:
        """The cylinders that those stages fill."""
        return [body for i, stage in self.planetary.items() for body in orbits_of(i, stage)]

    @lazy
    def outer_ring_turns(self) -> set[str]:
        """The positions whose outer ring turns under the load, while the inner one does not."""
        found: set[str] = set()
        for own in self.shafts.values():
            if own.stage is not None:
                found.update(own.supports)
            elif not own.speed_rpm.any():
                found.update(self.in_turning_shaft.intersection(own.relative_rpm))
        return found

    def key_of(self, shaft: str) -> str:
        """Return the key under which the study states a shaft, or a stage's planets."""
        number = self.shafts[shaft].stage
        return f"shafts.{shaft}" if number is None else f"meshes.{number}.planet"

    @lazy
    def thrust_ways(self) -> dict[str, int]:
        """In how many directions the thrust acts on each position that stands alone."""
        thrusts = ((name, own.axial_n) for name, own in self.positions.items())
        return {name: int(own.max() > 0) + int(own.min() < 0) for name, own in thrusts}

    def in_steps(self, steps: Array) -> "Gearbox":
        """Return the bearings' loads in some steps."""
        shafts = {name: own.in_steps(steps) for name, own in self.shafts.items()}
        positions = {
            name: PositionLoads(*(part[steps] for part in own))
            for name, own in self.positions.items()
        }
        return replace(self, flow=None, shafts=shafts, positions=positions)


def gearbox_of(study: Study, duty: Duty) -> Gearbox:
    """Work out all loads of a study."""
    return _Builder(study, duty).build()


def _of_any(number: int, mesh: AnyMesh) -> tuple[Stage, list[GearBody]]:
    stage = stage_of(mesh) if isinstance(mesh, Mesh) else planetary_stage_of(mesh)
    return stage, bodies_of(number, mesh, stage)


_of_gears = lru_cache(maxsize=256)(_of_any)  # a planetary stage holds a dict, and has no hash


class _Builder:
    def __init__(self, study: Study, duty: Duty) -> None:
        self.study = study
        self.duty = duty
        self.faults: list[Fault] = structure_faults(study)
        self.gears: list[GearBody] = []
        self.read: set[str] = set()  # duty columns
        self.forces: dict[str, list[PointForce]] = {name: [] for name in study.shafts}
        self.stations: dict[str, list[Station]] = {name: [] for name in study.shafts}
        self.unplaced_nmm = dict.fromkeys(study.shafts, np.zeros(len(duty)))

    def fail(self, path: KeyPath, message: str, value: object = None) -> None:
        self.faults.append(origin_of(self.study).fault(path, message, value))

    def values(self, path: KeyPath, stated: Stepwise | None, dimension: Dimension) -> Array:
        if isinstance(stated, str):
            self.read.add(stated)
        try:
            return self.duty.values(0.0 if stated is None else stated, dimension)
        except ValueError as error:
            self.fail(path, str(error), stated if isinstance(stated, str) else None)
            return np.zeros(len(self.duty))

    def speed(self, path: KeyPath, stated: Stepwise | None) -> Array:
        if stated is None and "speed" not in self.duty.columns:
            self.fail(path, "is missing. State a speed here, or in each duty step.")
            return np.zeros(len(self.duty))
        speed_rpm = self.values(path, "speed" if stated is None else stated, units.SPEED)
        return speed_rpm * self.study.duty_scale.speed

    def build(self) -> Gearbox:
        study = self.study
        stages = self.stages()
        on_shaft = {p for _, _, shaft in supported(study) for p in shaft.positions}
        alone = {name: self.position(name) for name in study.positions if name not in on_shaft}
        flow = self.flow(stages) if study.drive and not self.faults else None
        refuse(self.faults)
        shafts = self.shafts(flow) | self.pins(stages, flow)
        for name in self.unread() if shafts else ():
            fix = f"Name it where it acts, as in `{name}: {name}`, or remove it."
            self.fail(("duty",), f"its {name} load reaches no bearing on a shaft. {fix}")
        refuse(self.faults)
        housing = housing_of(study, stages)
        notes = notes_on(study, stages, flow, shafts)
        warnings = self.unused() + housing.warnings
        if flow:
            warnings += warnings_on(study, self.duty, stages, flow)
        seated = frozenset(
            position
            for own in shafts.values()
            for position, relative_rpm in own.relative_rpm.items()
            if (relative_rpm != own.speed_rpm).any()
        )
        return Gearbox(housing, stages, self.gears, flow, shafts, alone, notes, warnings, seated)

    def stages(self) -> list[Stage]:
        stages = []
        for i, mesh in enumerate(self.study.meshes):
            try:
                stage, bodies = _of_gears(i, mesh) if isinstance(mesh, Mesh) else _of_any(i, mesh)
                stages.append(stage)
                self.gears += bodies
            except ValueError as error:
                self.fail(("meshes", i), str(error))
        return stages

    def refusal(self, path: KeyPath, error: ArrangementError) -> InputError:
        """A fault in the loads may be the cause of one in the arrangements, so it goes first."""
        return InputError(
            self.faults or origin_of(self.study).fault((*path, error.key), str(error))
        )

    def shafts(self, flow: Flow | None) -> dict[str, ShaftLoads]:
        """Work from the inside outwards, as a seated bearing loads the shaft that it sits in."""
        specs, found = self.study.shafts, {}
        speeds_rpm = dict(flow.speeds_rpm) if flow else {}
        for name in (name for name in specs if name not in speeds_rpm):
            speeds_rpm[name] = self.speed(("shafts", name, "speed"), specs[name].speed)
        for name in (name for name in seating.inner_first(self.study) if specs[name].supports):
            found[name] = loads = self.shaft(name, specs[name], speeds_rpm[name])
            for position, seat in seats_of(self.study, loads.spec).items():
                loads.relative_rpm[position] = difference(loads.speed_rpm, speeds_rpm[seat.shaft])
                self.add(seat.shaft, seating.force_on_host(loads, position, seat))
        return {name: found[name] for name in specs if name in found}

    def pins(self, stages: list[Stage], flow: Flow | None) -> dict[str, ShaftLoads]:
        found = {}
        for i, stage in enumerate(stages):
            if flow and isinstance(stage, PlanetaryStage) and stage.mesh.planet.bearings:
                try:
                    found[pin_name(i, stage.mesh)] = pin_loads(stage, i, flow)
                except ArrangementError as error:
                    raise self.refusal(("meshes", i, "planet"), error) from None
        return found

    def add(self, shaft: str, force: PointForce) -> None:
        self.forces[shaft].append(force)
        self.stations[shaft].append(stations.of_force(force))

    def arrangements(self, name: str, shaft: Shaft, thrust_n: Array) -> tuple[Arrangement, ...]:
        guided = any(
            mesh.type == "double_helical" if isinstance(mesh, Mesh) else mesh.double_helical
            for mesh in self.study.meshes
            if name in (end.shaft for end in mesh.ends)
        )
        try:
            possible = arrangements.of_shaft(shaft, thrust_n, guided)
            return seating.alike_for_hosts(shaft, possible, seats_of(self.study, shaft))
        except ArrangementError as error:
            raise self.refusal(("shafts", name), error) from None

    def unread(self) -> list[str]:
        stated = (name for name in ("radial", "axial") if name in self.duty.columns)
        return [name for name in stated if name not in self.read and self.duty.columns[name].any()]

    def unused(self) -> list[str]:
        given = [f"the duty's {n}" for n in ("torque", "power") if n in self.duty.columns]
        if self.study.duty_scale.torque != 1:
            given.append("duty_scale.torque")
        if any(self.duty.engaged):
            given.append("the duty's engaged")
        lines = [
            f"The duty's {name} is not used: every position states its own."
            for name in self.unread()
        ]
        if given and not self.study.meshes:
            lines.append(f"With no meshes, {' and '.join(given)} puts no load on any bearing.")
        return lines

    def position(self, name: str) -> PositionLoads:
        spec = self.study.positions[name]
        path = ("positions", name)
        stated = {key: getattr(spec, key) for key in ("radial", "axial")}
        stated |= {k: k for k, v in stated.items() if v is None and k in self.duty.columns}
        if all(value is None for value in stated.values()):
            self.fail(path, "has no load. State radial or axial, or make it a shaft's support.")
        radial_n, axial_n = (self.values((*path, k), v, units.FORCE) for k, v in stated.items())
        return PositionLoads(np.abs(radial_n), axial_n, self.speed((*path, "speed"), spec.speed))

    def flow(self, stages: list[Stage]) -> Flow | None:
        needed = ("speed", "torque") if stages else ("speed",)
        if missing := [name for name in needed if name not in self.duty.columns]:
            self.fail(("duty",), f"needs the drive shaft's {' and '.join(missing)} in each step.")
            return None
        speed_rpm = self.speed(("duty",), None)
        torque = self.values(("duty",), "torque" if stages else None, units.TORQUE)
        if self.faults:
            return None
        torque_nmm = 1000 * self.study.duty_scale.torque * torque
        flow = power_flow(self.study, self.duty, stages, speed_rpm, torque_nmm)
        for mesh, stage, torques in zip(self.study.meshes, stages, flow.torques_nmm, strict=True):
            sides = zip(mesh.ends, stage.forces(torques), torques, strict=True)
            for gear, force, torque_nmm in sides:
                self.forces[gear.shaft].append(force)
                if gear.at is None:
                    self.unplaced_nmm[gear.shaft] = self.unplaced_nmm[gear.shaft] + torque_nmm
                else:
                    self.stations[gear.shaft].append(stations.of_force(force, torque_nmm))
        for name, shaft in self.study.shafts.items():
            if name not in flow.speeds_rpm and shaft.speed is None:
                self.fail(
                    ("shafts", name), "nothing drives it. Add a mesh to it, or state its speed."
                )
        return flow

    def shaft(self, name: str, shaft: Shaft, speed_rpm: Array) -> ShaftLoads:
        path = ("shafts", name)
        if shaft.axial is not None:
            thrust_n = self.values((*path, "axial"), shaft.axial, units.FORCE)
            self.forces[name].append(PointForce(0.0, 0.0, thrust_n, (0.0, 0.0, 0.0)))
        for i, force in enumerate(shaft.forces):
            x, y, z = (
                self.values((*path, "forces", i, k), getattr(force, k), units.FORCE) for k in "xyz"
            )
            self.add(name, PointForce(x, y, z, (*force.offset, force.at)))
        places_mm = tuple(sorted(z or 0.0 for z in (shaft.supports or {}).values()))
        first, last = places_mm[0], places_mm[-1]
        moments = []
        for i, moment in enumerate(shaft.moments):
            x, y = (
                self.values((*path, "moments", i, k), getattr(moment, k), units.TORQUE)
                for k in "xy"
            )
            moments.append((1000 * x, 1000 * y))
            at_mm = (first + last) / 2 if moment.at is None else moment.at
            self.stations[name].append(stations.of_moment(at_mm, *moments[-1]))
        load = statics.resultant(self.forces[name], moments, len(self.duty))
        loads = ShaftLoads(
            speed_rpm,
            load,
            places_mm if first < last else None,
            self.stated(shaft),
            shaft.ordered,
            self.stations[name],
            self.unplaced_nmm[name],
            shaft,
            self.arrangements(name, shaft, load.thrust_n),
        )
        if len(places_mm) > 2 and loads.stated_radial_n is None:
            return with_reactions(loads, [gear for gear in self.gears if gear.shaft == name])
        return loads

    def stated(self, shaft: Shaft) -> tuple[Array, ...] | None:
        radial = {name: self.study.positions[name].radial for name in shaft.ordered}
        if None in radial.values():
            return None
        loads = [self.values(("positions", p, "radial"), v, units.FORCE) for p, v in radial.items()]
        return tuple(floats(np.abs(own)) for own in loads)
