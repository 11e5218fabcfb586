"""The loads on a planet's bearings.

A pin counts as a shaft, and its planet as the housing. The carrier pushes the pin against the
planet's load, so the pin's loads are the planet's with the opposite sign.
"""

import math

import numpy as np

from optsel.loads import statics
from optsel.loads.arrangements import of_planet
from optsel.loads.planets.geometry import USUAL_FACE
from optsel.loads.planets.stage import PlanetaryStage
from optsel.loads.shaft_loads import ShaftLoads
from optsel.loads.statics import PointForce
from optsel.loads.train import Flow
from optsel.physics.arrays import Array

_STEEL_KG_PER_MM3 = 7.85e-6
_NOTICEABLE = 0.25  # of the tooth forces; at right angles to them, it adds 3 % to the load


def pin_loads(stage: PlanetaryStage, number: int, flow: Flow) -> ShaftLoads:
    """Return the loads on the pin of the planet that carries most."""
    speeds_rpm, spec = stage.speeds_rpm(flow.speeds_rpm), stage.mesh.pin
    steps = len(speeds_rpm["planet"])
    spin_n = stage.centrifugal_n(speeds_rpm["carrier"], stage.mesh.planet.mass or 0.0)
    forces = [*stage.on_planet(flow.torques_nmm[number]), PointForce(spin_n, 0.0, 0.0, (0, 0, 0))]
    on_pin = [PointForce(-x, -y, -z, point_mm) for x, y, z, point_mm in forces]
    return ShaftLoads(
        speeds_rpm["planet"],
        statics.resultant(on_pin, [], steps),
        tuple(sorted(stage.mesh.planet.bearings.values())),
        None,
        spec.ordered,
        [],
        np.zeros(steps),
        spec,
        of_planet(spec, stage.pushes_planets),
        stage=number,
        centrifugal_n=spin_n,
    )


def mass_matters(stage: PlanetaryStage, number: int, flow: Flow, share: Array) -> bool:
    """Tell whether a solid planet's centrifugal force would be noticed beside its tooth forces."""
    volume_mm3 = sum(
        math.pi / 4 * own.planet_mm**2 * (own.face_mm or USUAL_FACE * own.module_mm)
        for own in stage.geometry.steps
    )
    carrier_rpm = stage.speeds_rpm(flow.speeds_rpm)["carrier"]
    spin_n = stage.centrifugal_n(carrier_rpm, _STEEL_KG_PER_MM3 * volume_mm3)
    teeth_n = np.abs(sum(force.y_n for force in stage.on_planet(flow.torques_nmm[number])))
    return bool((share * spin_n**3).sum() > (share * (_NOTICEABLE * teeth_n) ** 3).sum())
