"""Basic and modified reference life from the loads on the elements (after ISO/TS 16281)."""

from dataclasses import dataclass

import numpy as np

from optsel.physics import life
from optsel.physics.arrays import Array, Num, floats, ratio
from optsel.physics.elastic.geometry import ROLLER_STRESS_FACTOR, Geometry, raceway_ratio
from optsel.physics.elastic.laminae import edge_factors
from optsel.physics.elastic.state import State

_BALL_SLOPE, _ROLLER_SLOPE = 10 / 9, 9 / 8  # of the Weibull distribution
_NO_THRUST = 1e-5  # of C: less than this on a rib is rounding


@dataclass(frozen=True, eq=False)
class ReferenceLife:
    """Lives by case, in millions of revolutions: endless with no load, NaN if not converged.

    A bearing is made of parts that fail on their own: the laminae of its rows of rollers, or all
    of its balls as one.
    """

    geometry: Geometry
    hazard: Array  # (cases, parts): a part's life to the power of minus the Weibull slope
    part_load_n: Array  # (cases, parts): the load on the bearing that sets a part's a_ISO

    @property
    def basic_mrev(self) -> Array:
        """L10r."""
        return self.with_factors_mrev(1.0)

    @property
    def load_n(self) -> Array:
        """P_ref: the load that gives L10r by ISO 281's formula."""
        exponent = life.BALL_EXPONENT if self.geometry.ball else life.ROLLER_EXPONENT
        return ratio(self.geometry.rating_n, self.basic_mrev ** (1 / exponent))

    def modified_mrev(
        self, *, kappa: Num, e_c: Num, fatigue_limit_n: Num, scale: Num = 1.0
    ) -> Array:
        """Return L10mr. Arguments are one for all cases, or by case; `scale` is `life.a_iso`'s."""
        return self.with_factors_mrev(
            self.a_iso(kappa=kappa, e_c=e_c, fatigue_limit_n=fatigue_limit_n, scale=scale)
        )

    def a_iso(self, *, kappa: Num, e_c: Num, fatigue_limit_n: Num, scale: Num = 1.0) -> Array:
        """Return the life modification factor of each part, as (cases, parts)."""
        return life.a_iso(
            kappa=floats(kappa)[..., None],
            load_ratio=ratio(floats(e_c * fatigue_limit_n)[..., None], self.part_load_n),
            ball=self.geometry.ball,
            scale=floats(scale)[..., None],
        )

    def with_factors_mrev(self, factors: Num) -> Array:
        """Return the life with each part's own multiplied by a factor, such as its a_ISO."""
        slope = _BALL_SLOPE if self.geometry.ball else _ROLLER_SLOPE
        return ratio(1.0, (self.hazard / factors**slope).sum(axis=1) ** (1 / slope))


def element_ratings_n(g: Geometry) -> tuple[float, float]:
    """Return Qci and Qce: the element loads that the inner and outer raceway bear for L10 = 1."""
    if g.ball:
        both = (1.044 * raceway_ratio(g)) ** (10 / 3)
        base_n = g.rating_n / (g.elements * g.cos * g.rows**0.7)
        return base_n / 0.407 * (1 + both) ** 0.3, base_n / 0.389 * (1 + 1 / both) ** 0.3
    both = (1.038 * raceway_ratio(g)) ** 4.5
    base_n = g.rating_n / (ROLLER_STRESS_FACTOR * g.elements * g.cos * g.rows ** (7 / 9))
    return base_n / 0.378 * (1 + both) ** (2 / 9), base_n / 0.364 * (1 + 1 / both) ** (2 / 9)


def reference_life(state: State, *, outer_turns: bool | Array = False) -> ReferenceLife:
    """Rate a bearing. `outer_turns`, by case: the outer ring turns against the load."""
    g = state.support.geometry
    by_case = np.reshape(outer_turns, (-1, 1, 1))
    hazard, load_n = _of_balls(state, by_case) if g.ball else _of_rollers(state, by_case)
    return ReferenceLife(g, np.where(state.converged[:, None], hazard, np.nan), load_n)


def _exposures(turning: Array, standing: Array, outer_turns: Array) -> tuple[Array, Array]:
    """Return the inner and the outer raceway's."""
    return np.where(outer_turns, standing, turning), np.where(outer_turns, turning, standing)


def _of_balls(state: State, outer_turns: Array) -> tuple[Array, Array]:
    g, load_n = state.support.geometry, state.lamina_loads_n
    turning, standing = (load_n**3).mean(axis=2) ** (10 / 9), (load_n ** (10 / 3)).mean(axis=2)
    inner, outer = _exposures(turning, standing, outer_turns)
    inner_n, outer_n = element_ratings_n(g)
    hazard = (inner / inner_n ** (10 / 3) + outer / outer_n ** (10 / 3)).sum(axis=1)
    return hazard, g.rating_n * hazard**0.3


def _of_rollers(state: State, outer_turns: Array) -> tuple[Array, Array]:
    g, grid = state.support.geometry, state.support.grid
    load_n = state.lamina_loads_n * edge_factors(g, grid)
    fourth = np.square(np.square(load_n))
    turning, standing = fourth.mean(axis=2) ** (9 / 8), (fourth * np.sqrt(load_n)).mean(axis=2)
    inner, outer = _exposures(turning, standing, outer_turns)
    inner_n, outer_n = (q * grid.laminae ** (-7 / 9) for q in element_ratings_n(g))
    shape = len(load_n), g.rows * grid.laminae
    hazard = (inner / inner_n**4.5 + outer / outer_n**4.5).reshape(shape)
    weight = (1.038 * inner_n / outer_n) ** 4.5
    mean_n = ((inner + weight * outer) / (1 + weight)).reshape(shape) ** (2 / 9)
    part_load_n = 0.323 * g.rows * g.elements * g.cos * grid.laminae * mean_n
    return (_with_rib_thrust(state, hazard) if g.ribs else hazard), part_load_n


def _with_rib_thrust(state: State, hazard: Array) -> Array:
    """Shorten the life by (Fr / P)^(10/3), where thrust raises the catalogue's P above Fr."""
    g, radial_n, axial_n = state.support.geometry, state.radial_n, np.abs(state.axial_n)
    e, y = g.rib_factors
    least_n = _NO_THRUST * g.rating_n
    raised = np.maximum(0.92 + y * axial_n / np.maximum(radial_n, least_n), 1)
    raised = np.where(axial_n > e * radial_n + least_n, raised, 1)
    return floats(hazard * raised[:, None] ** (life.ROLLER_EXPONENT * _ROLLER_SLOPE))
