"""What the ball and the lamina model share: where the elements sit, and how they move.

A motion is (ux, uy, uz, px, py) of the inner ring against the outer one, at mid-width; px and py
are signed like dx/dz and dy/dz. A load is (Fx, Fy, Fz, Mx, My), and does work on that motion.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array, Num, floats
from optsel.physics.elastic.geometry import Geometry


class Gaps(NamedTuple):
    """Radial clearance (diametral) and axial play, by case; negative is preload.

    The play is the whole of a bearing's that holds both ways, and its own share of the pair's in
    one that holds one way. A deep groove bearing's follows from its radial clearance.
    """

    radial_mm: Num = 0.0
    axial_mm: Num = 0.0


class Grid(NamedTuple):
    """How finely a bearing is modelled, and its rollers' shape."""

    stations: int | None = 24  # even ones stand for the mean over a turn; None: the Z elements
    laminae: int = 30
    crown_um: tuple[float, ...] | None = None  # the gap 2P as a polynomial in mm; None: reference
    edge_stress: bool = True


class Response(NamedTuple):
    """Strain energy by case, with its gradient and its Hessian."""

    energy_nmm: Array
    load: Array
    stiffness: Array


class Elements(ABC):
    """The rolling elements of one bearing. `sense` +1 resists the shaft's motion towards +z."""

    def __init__(self, geometry: Geometry, grid: Grid, sense: int) -> None:
        self.geometry, self.grid, self.sense = geometry, grid, sense
        self.stations = grid.stations or geometry.elements
        self.weight = geometry.elements / self.stations
        self.azimuth_rad = 2 * np.pi * np.arange(self.stations) / self.stations
        senses = floats([sense] if geometry.rows == 1 else [1, -1])
        row_sense = np.repeat(senses, self.stations)[:, None]
        around = np.tile(self.azimuth_rad, geometry.rows)
        # Each of these turns a motion into that of every element, row after row.
        outward, self.tilting = np.zeros((2, len(around), 5))
        outward[:, 0], outward[:, 1] = np.cos(around), np.sin(around)
        if not geometry.aligns:
            self.tilting[:, 3:] = outward[:, :2]
        self.radial = outward + row_sense * geometry.row_at_mm * self.tilting
        self.axial = row_sense * (np.eye(5)[2] - geometry.pitch_mm / 2 * self.tilting)

    @abstractmethod
    def respond(self, motion: Array, radial_mm: Array, axial_mm: Array) -> Response:
        """Return the response to motions (cases, 5), at gaps (cases, 1)."""

    @abstractmethod
    def loads_n(self, motion: Array, radial_mm: Array, axial_mm: Array) -> Array:
        """Return the loads as (cases, rows, stations, laminae); a ball is one lamina."""

    @abstractmethod
    def pressure_mpa(self, load_n: Array) -> Array:
        """Return the greatest contact pressure under one ball's or lamina's load."""


def outer_products(left: Array, right: Array) -> Array:
    """Return the outer product of each pair of rows, flattened."""
    return floats((left[:, :, None] * right[:, None, :]).reshape(len(left), -1))
