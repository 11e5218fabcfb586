"""A rigid shaft on two moment-free supports. Axes are right-handed, with z along the shaft."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array, Num, floats

_ROUND_OFF = 1e-9


class PointForce(NamedTuple):
    """A force on a shaft, and the point (x, y, z) where it acts."""

    x_n: Num
    y_n: Num
    z_n: Num
    point_mm: tuple[float, float, float]


class Resultant(NamedTuple):
    """All outer loads on a shaft, as a force through z = 0 and a bending moment."""

    x_n: Array
    y_n: Array
    thrust_n: Array
    about_x_nmm: Array
    about_y_nmm: Array


def resultant(
    forces: Iterable[PointForce], moments_nmm: Iterable[tuple[Num, Num]], steps: int
) -> Resultant:
    """Sum forces, and moments about x and y. Thrusts that cancel leave exactly none."""
    x_n, y_n, z_n, about_x, about_y, gross_n = np.zeros((6, steps))
    for fx, fy, fz, (x, y, z) in forces:
        x_n = x_n + fx
        y_n = y_n + fy
        z_n = z_n + fz
        gross_n = gross_n + np.abs(fz)
        about_x = about_x + y * fz - z * fy
        about_y = about_y + z * fx - x * fz
    for mx, my in moments_nmm:
        about_x = about_x + mx
        about_y = about_y + my
    thrust_n = np.where(np.abs(z_n) > _ROUND_OFF * gross_n, z_n, 0.0)
    return Resultant(x_n, y_n, thrust_n, about_x, about_y)


def support_loads_n(
    load: Resultant, first_mm: Num, second_mm: Num
) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
    """Return the (x, y) load on each bearing; the reactions on the shaft are their negatives."""
    span_mm = second_mm - first_mm
    second_x = floats((load.about_y_nmm - load.x_n * first_mm) / span_mm)
    second_y = floats((-load.about_x_nmm - load.y_n * first_mm) / span_mm)
    return (load.x_n - second_x, load.y_n - second_y), (second_x, second_y)


def adjusted_thrusts_n(
    *, induced_a_n: Num, induced_b_n: Num, towards_b_n: Num
) -> tuple[Array, Array]:
    """Return the axial load on two bearings adjusted against each other with no clearance.

    `towards_b_n` is the outer thrust, positive in the direction that bearing B resists.
    """
    on_a = np.maximum(induced_a_n, induced_b_n - towards_b_n)
    return floats(on_a), floats(np.maximum(induced_b_n, induced_a_n + towards_b_n))
