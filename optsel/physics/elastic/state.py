"""A bearing as it is built in, and what goes on inside it at a given motion."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from optsel.physics.arrays import Array, Num, floats
from optsel.physics.elastic.balls import Balls
from optsel.physics.elastic.elements import Elements, Gaps, Grid, Response
from optsel.physics.elastic.geometry import Geometry
from optsel.physics.elastic.laminae import Laminae


@lru_cache(maxsize=256)
def _elements(geometry: Geometry, grid: Grid, sense: int) -> Elements:
    if sense not in (1, -1):
        raise ValueError(f"a bearing's sense is 1 or -1, not {sense}")
    return Balls(geometry, grid, sense) if geometry.ball else Laminae(geometry, grid, sense)


@dataclass(frozen=True, eq=False)
class Support:
    """A bearing in its place. Gaps and offset are the same for all cases, or given by case."""

    geometry: Geometry
    at_mm: float = 0.0  # of its mid-width
    gaps: Gaps = field(default_factory=Gaps)
    sense: int = 1  # a one-way bearing or rib with +1 resists the shaft's motion towards +z
    slides: bool = False  # its outer ring is free along the axis
    pushed_n: Num = 0.0  # the thrust towards +z that a sliding ring takes from a stop, by case
    relieved: bool = False  # its outer ring is free across the axis
    offset: Num = 0.0  # the motion of its seat in the housing, (5,) or (cases, 5)
    grid: Grid = field(default_factory=Grid)

    @property
    def elements(self) -> Elements:
        return _elements(self.geometry, self.grid, self.sense)

    def gap_columns(self, cases: int) -> tuple[Array, Array]:
        """Return the radial and the axial gap as (cases, 1)."""
        radial_mm, axial_mm = np.zeros((2, cases, 1))
        radial_mm[:, 0], axial_mm[:, 0] = self.gaps
        return radial_mm, axial_mm


@dataclass(frozen=True, eq=False)
class State:
    """One bearing in every case. Figures of a case that has not converged mean nothing."""

    support: Support
    motion: Array  # (cases, 5), of the inner ring against the outer one
    converged: Array

    @cached_property
    def response(self) -> Response:
        gaps = self.support.gap_columns(len(self.motion))
        return self.support.elements.respond(self.motion, *gaps)

    @cached_property
    def lamina_loads_n(self) -> Array:
        """(cases, rows, stations, laminae); of two rows, the first resists motion towards +z."""
        gaps = self.support.gap_columns(len(self.motion))
        return self.support.elements.loads_n(self.motion, *gaps)

    @property
    def load(self) -> Array:
        """(Fx, Fy, Fz, Mx, My) of the shaft on the bearing, in N and N mm about mid-width."""
        return self.response.load

    @property
    def stiffness(self) -> Array:
        """(cases, 5, 5): the load's derivative by the motion, in N, mm and rad."""
        return self.response.stiffness

    @property
    def radial_n(self) -> Array:
        return floats(np.hypot(self.load[:, 0], self.load[:, 1]))

    @property
    def axial_n(self) -> Array:
        """Positive towards +z."""
        return self.load[:, 2]

    @property
    def moment_nmm(self) -> Array:
        return floats(np.hypot(self.load[:, 3], self.load[:, 4]))

    @property
    def tilt_rad(self) -> Array:
        return floats(np.hypot(self.motion[:, 3], self.motion[:, 4]))

    @property
    def azimuth_rad(self) -> Array:
        """Of each station, from +x towards +y."""
        return self.support.elements.azimuth_rad

    @property
    def element_loads_n(self) -> Array:
        """(cases, rows, stations): the load on a ball or roller as it passes each station."""
        return floats(self.lamina_loads_n.sum(axis=3))

    @property
    def pressure_mpa(self) -> Array:
        """The greatest contact pressure."""
        return self.support.elements.pressure_mpa(self.lamina_loads_n.max(axis=(1, 2, 3)))
