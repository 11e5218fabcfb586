"""Rollers between rigid rings, each cut into laminae (after ISO/TS 16281)."""

import numpy as np

from optsel.physics.arrays import Array, floats
from optsel.physics.elastic.elements import Elements, Grid, Response, outer_products
from optsel.physics.elastic.geometry import Geometry

RIB_N_PER_MM = 1e6  # our choice: the standard has no ribs
_ROLLER_SPRING = 35948.0  # of steel on steel
_BARREL_CONFORMITY = 0.97


def reference_profile_mm(g: Geometry, at_mm: Array) -> Array:
    """Return the drop P of a roller's flank, at distances from its middle."""
    if g.family == "spherical_roller":
        raceway_mm = g.pitch_mm / (2 * g.cos) + g.element_mm / 2
        return floats(at_mm**2 * (1 / _BARREL_CONFORMITY - 1) / (2 * raceway_mm))
    crowned_mm, depth = g.length_mm, 0.00035
    if g.family == "tapered_roller":
        depth = 0.00045
    elif g.length_mm > 2.5 * g.element_mm:
        crowned_mm, depth = 2.5 * g.element_mm, 0.0005
    outward = np.maximum(2 * np.abs(at_mm) - (g.length_mm - crowned_mm), 0) / crowned_mm
    return floats(-depth * g.element_mm * np.log(1 - outward**2))


def edge_factors(g: Geometry, grid: Grid) -> Array:
    """Return the factor on each lamina's load that stands for the stress at a roller's ends."""
    if g.aligns or not grid.edge_stress:
        return np.ones(grid.laminae)
    outward = np.abs(np.linspace(-0.5, 0.5, grid.laminae))
    return floats(1 - 0.01 / np.log(1.985 * np.maximum(outward, 1e-300)))


class Laminae(Elements):
    """Each lamina is a spring of its own, along the nominal line of contact."""

    def __init__(self, geometry: Geometry, grid: Grid, sense: int) -> None:
        super().__init__(geometry, grid, sense)
        g, count = geometry, grid.laminae
        at_mm = (np.arange(count) - (count - 1) / 2) * g.length_mm / count
        if grid.crown_um is None:
            crown_mm = 2 * reference_profile_mm(g, at_mm)
        else:
            crown_mm = np.polyval(grid.crown_um, at_mm) / 1000
        normal = g.cos * self.radial + g.sin * self.axial
        # A lamina keeps its place on the roller when the bearing is turned round.
        row_sense = self.axial[:, 2, None, None]
        tilting = row_sense * at_mm[:, None] * self.tilting[:, None]
        self._normals = (normal[:, None] + tilting).reshape(-1, 5)
        self._products = outer_products(self._normals, self._normals)
        # One product gives every squeeze, from the motion, the gap and a one.
        crowns_mm = np.tile(crown_mm, len(normal))
        self._squeezing = np.vstack([self._normals.T, -np.ones_like(crowns_mm), -crowns_mm])
        self._spring = _ROLLER_SPRING * g.length_mm ** (8 / 9) / count
        self._ribs = ((), (sense,), (1, -1))[g.ribs]

    def _squeeze(self, motion: Array, radial_mm: Array, axial_mm: Array) -> tuple[Array, Array]:
        """Return each lamina's approach, and its ninth root: zero where there is no contact."""
        g = self.geometry
        gap_mm = radial_mm * (g.cos / 2) + axial_mm * (g.sin / g.rows)
        squeeze = np.concatenate([motion, gap_mm, np.ones_like(gap_mm)], axis=1) @ self._squeezing
        touching = squeeze > 0
        root = np.zeros_like(squeeze)
        root[touching] = squeeze[touching] ** (1 / 9)
        return squeeze, root

    def respond(self, motion: Array, radial_mm: Array, axial_mm: Array) -> Response:
        squeeze, root = self._squeeze(motion, radial_mm, axial_mm)
        spring, per_spring = self.weight * self._spring, root * squeeze
        energy_nmm = 9 / 19 * spring * np.einsum("ck,ck->c", per_spring, squeeze)
        load = spring * (per_spring @ self._normals)
        stiffness = (10 / 9 * spring * (root @ self._products)).reshape(-1, 5, 5)
        for side in self._ribs:
            pressed_mm = np.maximum(side * motion[:, 2] - axial_mm[:, 0] / len(self._ribs), 0)
            energy_nmm += RIB_N_PER_MM / 2 * pressed_mm**2
            load[:, 2] += side * RIB_N_PER_MM * pressed_mm
            stiffness[:, 2, 2] += np.where(pressed_mm > 0, RIB_N_PER_MM, 0)
        return Response(energy_nmm, load, stiffness)

    def loads_n(self, motion: Array, radial_mm: Array, axial_mm: Array) -> Array:
        squeeze, root = self._squeeze(motion, radial_mm, axial_mm)
        load_n = self._spring * root * np.maximum(squeeze, 0)
        return floats(load_n.reshape(-1, self.geometry.rows, self.stations, self.grid.laminae))

    def pressure_mpa(self, load_n: Array) -> Array:
        """Return it at the inner raceway, with no edge stress."""
        g = self.geometry
        per_mm = load_n * self.grid.laminae / g.length_mm
        return floats(
            np.sqrt(per_mm * g.plane_modulus_mpa / (np.pi * g.element_mm * (1 - g.gamma)))
        )
