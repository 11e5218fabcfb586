"""A planetary stage in the power flow, and the forces in it.

Speeds follow Willis's equation. At a planet, x points outwards and y along its orbit. The tooth
forces are those of the torque on the driving side, with no loss taken off.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optsel.loads.gears import Stage, Wheel
from optsel.loads.planets.geometry import Geometry, PlanetMesh, evenly_spaced, geometry_of
from optsel.loads.statics import PointForce
from optsel.physics.arrays import Array, floats
from optsel.study.planetary import Planetary

# K_gamma by the number of planets: from 3 on as ascribed to IEC 61400-4; that for 2 is our own.
LOAD_SHARING = {2: 1.1, 3: 1.1, 4: 1.25, 5: 1.35, 6: 1.44, 7: 1.47}


def _shares(mesh: Planetary) -> dict[str, float]:
    """Return each member's torque over the sun's. Weighted so, their speeds add up to 0."""
    planet = mesh.planet
    basic = planet.teeth * mesh.ring.teeth / (mesh.sun.teeth * (planet.ring_teeth or planet.teeth))
    return {"sun": 1.0, "ring": basic, "carrier": -1 - basic}


@dataclass(frozen=True, kw_only=True)
class PlanetaryStage(Stage):
    """Its two sides are the members that turn."""

    mesh: Planetary
    geometry: Geometry
    load_sharing: float

    @cached_property
    def shares(self) -> dict[str, float]:
        return _shares(self.mesh)

    def speeds_rpm(self, by_shaft: dict[str, Array]) -> dict[str, Array]:
        """Return each member's speed, and the planet's on its pin.

        The held member's is 0, unless the stage is not engaged: it then turns freely.
        """
        mesh = self.mesh
        found = {side: by_shaft[end.shaft] for side, end in zip(mesh.sides, mesh.ends, strict=True)}
        first, second = (self.shares[side] * found[side] for side in mesh.sides)
        found[mesh.held] = difference(-first, second) / self.shares[mesh.held]
        relative_rpm = difference(found["carrier"], found["sun"])
        return found | {"planet": relative_rpm * mesh.sun.teeth / mesh.planet.teeth}

    def sun_torque_nmm(self, torques_nmm: tuple[Array, Array]) -> Array:
        """Return the torque on the sun from outside, from those on the stage's shafts."""
        sides = zip(self.mesh.sides, torques_nmm, strict=True)
        first, second = (-torque_nmm / self.shares[side] for side, torque_nmm in sides)
        return np.where(np.abs(first) > np.abs(second), first, second)

    def tooth_force(self, own: PlanetMesh, torques_nmm: tuple[Array, Array]) -> PointForce:
        """Return the force of the sun or the ring on a planet, if all planets share alike."""
        torque_nmm = self.shares[own.member] * self.sun_torque_nmm(torques_nmm)
        ft = 2 * torque_nmm / (self.mesh.planet.count * own.central_mm)
        point_mm = (own.outward * own.planet_mm / 2, 0.0, own.at_mm)
        apart_n = -own.outward * np.abs(ft) * own.separating
        return PointForce(apart_n, ft, -own.outward * ft * own.twist, point_mm)

    def on_planet(self, torques_nmm: tuple[Array, Array]) -> list[PointForce]:
        """Return both tooth forces on the planet that carries most."""
        k = self.load_sharing
        forces = (self.tooth_force(m, torques_nmm) for m in (self.geometry.sun, self.geometry.ring))
        return [PointForce(k * x, k * y, k * z, point_mm) for x, y, z, point_mm in forces]

    def centrifugal_n(self, carrier_rpm: Array, mass_kg: float) -> Array:
        """Return the outward force on a planet of some mass."""
        return floats(mass_kg * (carrier_rpm * math.pi / 30) ** 2 * self.geometry.distance_mm / 1e3)

    @property
    def pushes_planets(self) -> bool:
        """Whether a planet's two thrusts differ, as they do unless its steps have one lead."""
        sun, ring = self.geometry.sun, self.geometry.ring
        return not math.isclose(sun.twist / sun.planet_mm, ring.twist / ring.planet_mm)

    def forces(self, torques_nmm: tuple[Array, Array]) -> list[PointForce]:
        """Return the thrust on both shafts. The planets' other forces cancel."""
        sun_n, ring_n = (
            floats(self.mesh.planet.count * self.tooth_force(own, torques_nmm).z_n)
            for own in (self.geometry.sun, self.geometry.ring)
        )
        thrusts_n = {"sun": -sun_n, "ring": -ring_n, "carrier": difference(sun_n, -ring_n)}
        sides = zip(self.mesh.sides, self.wheels, strict=True)
        return [PointForce(0.0, 0.0, thrusts_n[side], (0.0, 0.0, w.at_mm)) for side, w in sides]

    def offset_mm(self, member: str) -> float:
        """Return the z of a member's `at`, from the planets' middle."""
        return {"sun": self.geometry.sun.at_mm, "ring": self.geometry.ring.at_mm}.get(member, 0.0)

    def doubts(self) -> list[str]:
        """Return what may be wrong with the stage as it is stated."""
        planet, found = self.mesh.planet, []
        if not evenly_spaced(self.mesh):
            found.append(
                f"with these teeth, {planet.count} planets cannot be evenly spaced. If uneven, "
                "they load the shafts radially, which is left out. Change the teeth or the count."
            )
        if self.geometry.stepped and planet.sun_at is None:
            found.append(
                f"the planet's steps are taken to lie at z = {self.offset_mm('sun'):g} (sun) and "
                f"{self.offset_mm('ring'):g} mm (ring), which sets its tilting moment. "
                "State planet.sun_at and ring_at."
            )
        return found


def difference(first: Array, second: Array) -> Array:
    """Subtract, and leave exactly 0 where only round-off remains."""
    return np.where(np.abs(first - second) > 1e-9 * np.abs(first), first - second, 0.0)


def planetary_stage_of(mesh: Planetary) -> PlanetaryStage:
    """Work out a stage's geometry and ratio; ValueError says what is missing or at odds."""
    geometry, shares, count = geometry_of(mesh), _shares(mesh), mesh.planet.count
    if (load_sharing := mesh.load_sharing or LOAD_SHARING.get(count)) is None:
        raise ValueError(f"needs load_sharing, which has no default for {count} planets.")
    notes = []
    if mesh.planet.bearings and not mesh.load_sharing:
        notes.append(f"load_sharing {load_sharing:g} for {count} planets (default)")
    sizes_mm = {"sun": geometry.sun.central_mm, "ring": geometry.ring.central_mm}
    first, second = (
        Wheel(sizes_mm.get(side, 2 * geometry.distance_mm), end.at or 0.0, 0.0)
        for side, end in zip(mesh.sides, mesh.ends, strict=True)
    )
    return PlanetaryStage(
        (first, second),
        -shares[mesh.sides[0]] / shares[mesh.sides[1]],
        (mesh.efficiency or 1.0, mesh.efficiency or 1.0),
        0.0,
        tuple(notes),
        mesh=mesh,
        geometry=geometry,
        load_sharing=load_sharing,
    )
