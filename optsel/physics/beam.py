"""A stepped, hollow Timoshenko beam, bent in one plane. Many shapes are solved at once.

A station has a deflection u and a rotation of its section, signed like du/dz; a force and a
couple do work on these two. Vectors list all stations' u, and then all their rotations. The
flexibility is integrated in closed form over each section, so it is exact, and a section may have
no length. The shear factor is Cowper's (J. Appl. Mech. 33, 1966).
"""

from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array, floats

STEEL_MPA = 210_000.0
POISSON = 0.3


class Shapes(NamedTuple):
    """Shafts with equally many sections. Section i runs from edge i to edge i + 1."""

    edges_mm: Array  # shapes x (sections + 1), never falling
    diameter_mm: Array  # shapes x sections
    hole_mm: Array  # shapes x sections


class Influence(NamedTuple):
    """What a unit load at each station does."""

    motion: Array  # shapes x 2 stations x 2 stations
    reaction: Array  # shapes x supports x 2 stations: the force on the shaft


def shear_factor(hole_ratio: Array) -> Array:
    """Return Cowper's factor for a tube.

    >>> round(float(shear_factor(floats(0))), 3)
    0.886
    """
    ring = (1 + hole_ratio**2) ** 2
    below = (7 + 6 * POISSON) * ring + (20 + 12 * POISSON) * hole_ratio**2
    return floats(6 * (1 + POISSON) * ring / below)


def flexibility(
    shapes: Shapes, at_mm: Array, modulus_mpa: float = STEEL_MPA, shear: bool = True
) -> Array:
    """Return the motion at each station under a unit load at each, with the left end clamped.

    By virtual work, forces at a and b give the integral of (a - z)(b - z) / EI + 1 / (k G A)
    from that end to the nearer of the two.
    """
    edges_mm, outer_mm, hole_mm = shapes
    per_bending = 64 / (np.pi * modulus_mpa * (outer_mm**4 - hole_mm**4))
    area_mm2 = np.pi / 4 * (outer_mm**2 - hole_mm**2)
    per_shear = 2 * (1 + POISSON) / (modulus_mpa * shear_factor(hole_mm / outer_mm) * area_mm2)
    origin_mm = at_mm[0]  # any will do; a near one keeps the cubes small
    at, edges = at_mm - origin_mm, edges_mm[:, None, :] - origin_mm
    start = edges[..., :-1]
    end = np.clip(at[:, None], start, edges[..., 1:])
    nearer = np.where(at[:, None] < at, *np.indices((len(at), len(at))))

    def integral(power: int, weight: Array) -> Array:
        up_to = ((end**power - start**power) * weight[:, None, :]).sum(axis=2) / power
        return floats(up_to[:, nearer])

    f0, f1, f2 = (integral(power, per_bending) for power in (1, 2, 3))
    by_force = at[:, None] * at * f0 - (at[:, None] + at) * f1 + f2
    if shear:
        by_force += integral(1, per_shear)
    by_couple = at[:, None] * f0 - f1
    return np.block([[by_force, by_couple], [by_couple.transpose(0, 2, 1), f0]])


def on_pins(
    shapes: Shapes, at_mm: Array, pins: int, modulus_mpa: float = STEEL_MPA, shear: bool = True
) -> Influence:
    """Support the shafts at the first `pins` stations, which take force and no moment.

    The reactions and a rigid motion are those that hold the pins still and free the clamp.
    """
    clamped, count = flexibility(shapes, at_mm, modulus_mpa, shear), len(at_mm)
    rigid = np.zeros((len(clamped), 2 * count, 2))
    rigid[:, :count, 0], rigid[:, :count, 1], rigid[:, count:, 1] = 1, at_mm - at_mm[0], 1
    by_unknown = np.concatenate([clamped[:, :, :pins], rigid], axis=2)
    matrix = np.zeros((len(clamped), pins + 2, pins + 2))
    matrix[:, :pins] = by_unknown[:, :pins]
    matrix[:, pins:, :pins] = rigid[:, :pins].transpose(0, 2, 1)
    unknown = np.linalg.solve(matrix, -by_unknown.transpose(0, 2, 1))
    return Influence(clamped + by_unknown @ unknown, unknown[:, :pins])
