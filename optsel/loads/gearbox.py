"""The loads of a whole study: on each shaft, and on each position that stands alone."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from optsel.inputs import units
from optsel.inputs.errors import Fault, refuse
from optsel.inputs.units import Dimension
from optsel.inputs.yaml_text import KeyPath
from optsel.loads import statics
from optsel.loads.bending import stations
from optsel.loads.bending.stations import Station
from optsel.loads.gear_bodies import GearBody, bodies_of
from optsel.loads.gears import Stage, stage_of
from optsel.loads.housing import Housing, housing_of
from optsel.loads.statics import PointForce, Resultant
from optsel.loads.structure import structure_faults
from optsel.loads.train import Flow, power_flow
from optsel.physics.arrays import Array, Num, floats
from optsel.study.duty import Duty
from optsel.study.gearing import Shaft
from optsel.study.schema import Study, origin_of
from optsel.study.values import Stepwise


class PositionLoads(NamedTuple):
    """The loads on a position on no shaft; thrust and speed are signed."""

    radial_n: Array
    axial_n: Array
    speed_rpm: Array


@dataclass(frozen=True)
class ShaftLoads:
    """The outer loads on a shaft, before any load factor."""

    speed_rpm: Array
    load: Resultant
    supports_mm: tuple[float, float] | None
    stated_radial_n: tuple[Array, Array] | None
    supports: list[str]  # the positions, first one first
    stations: list[Station]  # the loads along it; none where its bearings' loads are stated
    unplaced_nmm: Array  # the torque of its couplings that state no z

    def radial_n(self, outward_mm: tuple[Num, Num] = (0.0, 0.0)) -> tuple[Array, Array]:
        """Return both radial loads, with each reaction that far outside its bearing's middle."""
        if self.stated_radial_n is not None or self.supports_mm is None:
            assert self.stated_radial_n is not None
            return self.stated_radial_n
        (ax, ay), (bx, by) = self.components_n(outward_mm)
        return np.sqrt(ax * ax + ay * ay), np.sqrt(bx * bx + by * by)

    def components_n(
        self, outward_mm: tuple[Num, Num] = (0.0, 0.0)
    ) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        """Return those loads along x and y, where they follow from the shaft's forces."""
        assert self.supports_mm is not None
        first_mm = self.supports_mm[0] - outward_mm[0]
        second_mm = first_mm + np.maximum(self.span_mm(outward_mm), 1e-3)
        return statics.support_loads_n(self.load, first_mm, second_mm)

    def in_steps(self, steps: Array) -> "ShaftLoads":
        """Return the bearings' loads in some steps."""
        stated = self.stated_radial_n
        return replace(
            self,
            speed_rpm=self.speed_rpm[steps],
            load=Resultant(*(part[steps] for part in self.load)),
            stated_radial_n=stated and (stated[0][steps], stated[1][steps]),
            stations=[],
        )

    def span_mm(self, outward_mm: tuple[Num, Num]) -> Num:
        """Return the distance between the reactions; without known supports it is unbounded."""
        first_mm, second_mm = self.supports_mm or (0.0, np.inf)
        return second_mm - first_mm + outward_mm[0] + outward_mm[1]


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

    @cached_property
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


class _Builder:
    def __init__(self, study: Study, duty: Duty) -> None:
        self.study = study
        self.duty = duty
        self.faults: list[Fault] = structure_faults(study)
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
        on_shaft = {p for s in study.shafts.values() for p in (*s.ordered, *s.thrust_bearings)}
        alone = {name: self.position(name) for name in study.positions if name not in on_shaft}
        flow = self.flow(stages) if study.drive and not self.faults else None
        refuse(self.faults)
        shafts = {
            n: self.shaft(n, shaft, flow) for n, shaft in study.shafts.items() if shaft.supports
        }
        for name in self.unread() if shafts else ():
            fix = f"Name it where it acts, as in `{name}: {name}`, or remove it."
            self.fail(("duty",), f"its {name} load reaches no bearing on a shaft. {fix}")
        refuse(self.faults)
        housing = housing_of(study, stages)
        notes = [*self.mesh_notes(stages), *(flow.notes if flow else ())]
        notes += [
            f"shafts.{name}.moments: one with no `at` bends the shaft at mid-span (default)."
            for name, shaft in study.shafts.items()
            if any(moment.at is None for moment in shaft.moments)
        ]
        gears, warnings = bodies_of(study, stages), self.unused() + housing.warnings
        return Gearbox(housing, stages, gears, flow, shafts, alone, notes, warnings)

    def stages(self) -> list[Stage]:
        stages = []
        for i, mesh in enumerate(self.study.meshes):
            try:
                stages.append(stage_of(mesh))
            except ValueError as error:
                self.fail(("meshes", i), str(error))
        return stages

    def mesh_notes(self, stages: list[Stage]) -> list[str]:
        notes = []
        for i, (mesh, stage) in enumerate(zip(self.study.meshes, stages, strict=True)):
            usual = {"direction": "0°"} | ({} if mesh.kind == "worm" else {"efficiency": "1"})
            if mesh.kind in ("cylindrical", "bevel", "worm"):
                usual["pressure_angle"] = "20°"
            if mesh.kind == "bevel":
                usual["shaft_angle"] = "90°"
            taken = [
                f"{k} {v} (default)" for k, v in usual.items() if k not in mesh.model_fields_set
            ]
            if parts := [*taken, *stage.notes]:
                notes.append(f"meshes.{i}: {'; '.join(parts)}.")
        return notes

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
            sides = zip((mesh.driver, mesh.driven), stage.forces(torques), torques, strict=True)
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

    def shaft(self, name: str, shaft: Shaft, flow: Flow | None) -> ShaftLoads:
        path = ("shafts", name)
        thrust_n = self.values((*path, "axial"), shaft.axial, units.FORCE)
        forces = [*self.forces[name], PointForce(0.0, 0.0, thrust_n, (0.0, 0.0, 0.0))]
        for i, force in enumerate(shaft.forces):
            x, y, z = (
                self.values((*path, "forces", i, k), getattr(force, k), units.FORCE) for k in "xyz"
            )
            forces.append(PointForce(x, y, z, (*force.offset, force.at)))
            self.stations[name].append(stations.of_force(forces[-1]))
        first, second = sorted(z or 0.0 for z in (shaft.supports or {}).values())
        moments = []
        for i, moment in enumerate(shaft.moments):
            x, y = (
                self.values((*path, "moments", i, k), getattr(moment, k), units.TORQUE)
                for k in "xy"
            )
            moments.append((1000 * x, 1000 * y))
            at_mm = (first + second) / 2 if moment.at is None else moment.at
            self.stations[name].append(stations.of_moment(at_mm, *moments[-1]))
        driven = flow.speeds_rpm.get(name) if flow else None
        speed_rpm = self.speed((*path, "speed"), shaft.speed) if driven is None else driven
        load = statics.resultant(forces, moments, len(self.duty))
        return ShaftLoads(
            speed_rpm,
            load,
            (first, second) if first < second else None,
            self.stated(shaft),
            shaft.ordered,
            self.stations[name],
            self.unplaced_nmm[name],
        )

    def stated(self, shaft: Shaft) -> tuple[Array, Array] | None:
        radial = {name: self.study.positions[name].radial for name in shaft.ordered}
        if None in radial.values():
            return None
        loads = [self.values(("positions", p, "radial"), v, units.FORCE) for p, v in radial.items()]
        return floats(np.abs(loads[0])), floats(np.abs(loads[1]))
