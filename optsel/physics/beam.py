"""A stepped, hollow Timoshenko beam, bent in one plane. Many shapes are solved at once.

A station has a deflection u and a rotation of its section, signed like du/dz; a force and a
couple do work on these two. Vectors list all stations' u, and then all their rotations. The
flexibility is integrated in closed form over each section, so it is exact, and a section may have
no length. The shear factor is Cowper's (J. Appl. Mech. 33, 1966).
"""

from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array, floats, some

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


_SOLID = shear_factor(floats(0))


def flexibility(
    shapes: Shapes, at_mm: Array, modulus_mpa: float = STEEL_MPA, shear: bool = True
) -> Array:
    """Return the motion at each station under a unit load at each, with the left end clamped.

    By virtual work, forces at a and b give the integral of (a - z)(b - z) / EI + 1 / (k G A)
    from that end to the nearer of the two.
    """
    edges_mm, outer_mm, hole_mm = shapes
    outer_mm2, hole_mm2 = outer_mm * outer_mm, hole_mm * hole_mm
    ring_mm2 = outer_mm2 - hole_mm2
    per_bending = 64 / (np.pi * modulus_mpa) / (ring_mm2 * (outer_mm2 + hole_mm2))
    factor = shear_factor(hole_mm / outer_mm) if some(hole_mm) else _SOLID
    per_shear = 8 * (1 + POISSON) / (np.pi * modulus_mpa) / (factor * ring_mm2)
    origin_mm = at_mm[0]  # any will do; a near one keeps the cubes small
    at, edges = at_mm - origin_mm, edges_mm[:, None, :] - origin_mm
    a, start = at[:, None], edges[..., :-1]
    end = np.minimum(np.maximum(a, start), edges[..., 1:])
    length, both = end - start, end + start
    of_bending = length * per_bending[:, None, :]
    moments = [of_bending, of_bending * both / 2, of_bending * (both * both - end * start) / 3]
    if shear:
        moments[2] += length * per_shear[:, None, :]
    count = len(at)
    nearer = np.where(a < at, np.arange(count)[:, None], np.arange(count))
    f0, f1, f2 = np.add.reduce(np.array(moments), axis=3).take(nearer, axis=2)
    found = np.empty((len(f0), 2 * count, 2 * count))
    found[:, :count, count:] = by_couple = a * f0 - f1
    found[:, :count, :count] = at * by_couple - a * f1 + f2
    found[:, count:, :count], found[:, count:, count:] = by_couple.transpose(0, 2, 1), f0
    return found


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
