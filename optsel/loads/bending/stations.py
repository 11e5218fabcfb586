"""The forces, couples and torques along a shaft."""

import math
from typing import NamedTuple

import numpy as np

from optsel.loads.statics import PointForce
from optsel.physics.arrays import Array, Num, floats, some

_ROUND_OFF = 1e-6


class Station(NamedTuple):
    """The loads at one z, by step. A couple turns the section as du/dz is signed, in x and y."""

    at_mm: float
    force_n: tuple[Num, Num] = (0.0, 0.0)
    couple_nmm: tuple[Num, Num] = (0.0, 0.0)
    torque_nmm: Num = 0.0


def of_force(force: PointForce, torque_nmm: Num | None = None) -> Station:
    """Move a force to the axis. A belt's torque is not that of its pull, so it is given."""
    x_mm, y_mm, z_mm = force.point_mm
    if torque_nmm is None:
        torque_nmm = x_mm * force.y_n - y_mm * force.x_n
    return Station(z_mm, (force.x_n, force.y_n), (-force.z_n * x_mm, -force.z_n * y_mm), torque_nmm)


def of_moment(at_mm: float, about_x_nmm: Num, about_y_nmm: Num) -> Station:
    """Return a bending moment as a couple."""
    return Station(at_mm, couple_nmm=(about_y_nmm, -about_x_nmm))


def torque_paths(
    stations: list[Station], unplaced_nmm: Array, coupling_at_mm: float | None, middle_mm: float
) -> dict[int | None, list[Station]]:
    """Return the ways in which the torque that the stations leave over can pass out.

    With no `coupling_at_mm` it leaves beyond the first support (0) or the last (-1). `unplaced_nmm`
    is that of couplings with no z; where the shaft has another outer torque too, the two pass at
    opposite ends.
    """
    outer_nmm = -floats(sum((station.torque_nmm for station in stations), unplaced_nmm))
    torques_nmm = [unplaced_nmm, *[station.torque_nmm for station in stations]]
    largest_nmm = np.abs(np.concatenate(torques_nmm, axis=None)).max()
    if not some(np.abs(outer_nmm) > _ROUND_OFF * largest_nmm):
        outer_nmm, unplaced_nmm = unplaced_nmm, np.zeros(len(unplaced_nmm))
    if not some(outer_nmm):
        return {None: []}

    def leaving(at_mm: float) -> list[Station]:
        opposite_mm = math.copysign(math.inf, middle_mm - at_mm)
        return [Station(at_mm, torque_nmm=outer_nmm), Station(opposite_mm, torque_nmm=unplaced_nmm)]

    if coupling_at_mm is not None:
        return {None: leaving(coupling_at_mm)}
    return {0: leaving(-math.inf), -1: leaving(math.inf)}
