"""Balls between rigid rings, with Hertz contacts and a free contact angle (after ISO/TS 16281)."""

from functools import cache
from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array, floats
from optsel.physics.elastic.elements import Elements, Grid, Response, outer_products
from optsel.physics.elastic.geometry import Geometry


class _Ellipse(NamedTuple):
    """A ball on one raceway. Under a load Q, the approach goes with Q^(2/3)."""

    compliance: float
    pressure_mpa: float  # under 1 N


@cache
def _ellipses() -> tuple[Array, Array, Array, Array]:
    """Tabulate the curvature difference, the ratio of the axes, and the elliptic integrals."""
    axes = np.geomspace(1.0005, 200, 1000)
    # Both integrals follow from the arithmetic-geometric mean.
    high, low, deficit = np.ones_like(axes), 1 / axes, (1 - axes**-2) / 2
    for step in range(10):
        deficit = deficit + 2**step * ((high - low) / 2) ** 2
        high, low = (high + low) / 2, np.sqrt(high * low)
    first = np.pi / (2 * high)
    second = first * (1 - deficit)
    return 1 - 2 * (first / second - 1) / (axes**2 - 1), axes, first, second


def _ellipse(g: Geometry, gamma: float, conformity: float) -> _Ellipse:
    rolling, across = gamma / (1 - gamma), 1 / (2 * conformity)
    total = 2 + rolling - across
    differences, *columns = _ellipses()
    axes, first, second = (
        float(np.interp(abs(rolling + across) / total, differences, column)) for column in columns
    )
    curvature = 2 * total / g.element_mm
    semi_axis_mm = (6 * axes**2 * second / (np.pi * curvature * g.plane_modulus_mpa)) ** (1 / 3)
    return _Ellipse(
        compliance=first * (curvature / (axes**2 * second)) ** (1 / 3),
        pressure_mpa=1.5 * axes / (np.pi * semi_axis_mm**2),
    )


class Balls(Elements):
    """A ball is squeezed as the centres of its two grooves move apart."""

    def __init__(self, geometry: Geometry, grid: Grid, sense: int) -> None:
        super().__init__(geometry, grid, sense)
        g, (inner, outer) = geometry, geometry.conformities
        contacts = _ellipse(g, g.gamma, inner), _ellipse(g, -g.gamma, outer)
        self._spring = 1.48 * g.plane_modulus_mpa * sum(c.compliance for c in contacts) ** -1.5
        self._pressure_mpa = max(c.pressure_mpa for c in contacts)
        self._centres_mm = (inner + outer - 1) * g.element_mm
        self._free_mm = self._centres_mm * g.cos, self._centres_mm * g.sin
        self._one_shoulder = g.family != "deep_groove_ball"
        self._products = (
            outer_products(self.radial, self.radial),
            outer_products(self.radial, self.axial) + outer_products(self.axial, self.radial),
            outer_products(self.axial, self.axial),
        )

    def _centres(self, motion: Array, radial_mm: Array, axial_mm: Array) -> tuple[Array, Array]:
        """Return the radial and the axial distance between the grooves' centres."""
        across = motion @ self.radial.T + (self._free_mm[0] - radial_mm / 2)
        along = motion @ self.axial.T
        if self._one_shoulder:
            along = np.maximum(along + (self._free_mm[1] - axial_mm / self.geometry.rows), 0)
        return across, along

    def respond(self, motion: Array, radial_mm: Array, axial_mm: Array) -> Response:
        across, along = self._centres(motion, radial_mm, axial_mm)
        apart = np.maximum(np.sqrt(across**2 + along**2), self._centres_mm)
        squeeze, cos, sin = apart - self._centres_mm, across / apart, along / apart
        secant = self.weight * self._spring * np.sqrt(squeeze)
        load_n = secant * squeeze
        turning = load_n / apart  # the stiffness across the line of contact
        extra = 1.5 * secant - turning
        axial = extra * sin**2 + turning
        if self._one_shoulder:
            axial = np.where(along > 0, axial, 0)
        by_radial, mixed, by_axial = self._products
        stiffness = (extra * cos**2 + turning) @ by_radial + (extra * cos * sin) @ mixed
        return Response(
            energy_nmm=0.4 * (load_n * squeeze).sum(axis=1),
            load=(load_n * cos) @ self.radial + (load_n * sin) @ self.axial,
            stiffness=(stiffness + axial @ by_axial).reshape(-1, 5, 5),
        )

    def loads_n(self, motion: Array, radial_mm: Array, axial_mm: Array) -> Array:
        apart = np.hypot(*self._centres(motion, radial_mm, axial_mm))
        load_n = self._spring * np.maximum(apart - self._centres_mm, 0) ** 1.5
        return floats(load_n.reshape(-1, self.geometry.rows, self.stations, 1))

    def pressure_mpa(self, load_n: Array) -> Array:
        return floats(self._pressure_mpa * np.cbrt(load_n))
