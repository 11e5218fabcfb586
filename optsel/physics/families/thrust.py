"""Single-direction thrust bearings."""

import numpy as np

from optsel.physics.arrays import Array, Num, floats, ratio
from optsel.physics.families.base import (
    BallFamily,
    Bearings,
    BySeries,
    Family,
    FitTable,
    Loads,
    RollerFamily,
)

_SPHERICAL_SKF = BySeries(  # R1 to R4, S1 to S5
    {
        "292": (1.32e-6, 1.57, 1.97e-6, 3.21, 4.53e-3, 0.26, 0.02, 0.1, 0.6),
        "292E": (1.32e-6, 1.65, 2.09e-6, 2.92, 5.98e-3, 0.23, 0.03, 0.17, 0.56),
        "293": (1.39e-6, 1.66, 1.96e-6, 3.23, 5.52e-3, 0.25, 0.02, 0.1, 0.6),
        "293E": (1.16e-6, 1.64, 2.00e-6, 3.04, 4.26e-3, 0.23, 0.025, 0.15, 0.58),
        "294E": (1.25e-6, 1.67, 2.15e-6, 2.86, 6.42e-3, 0.21, 0.04, 0.2, 0.54),
    },
    default="294E",
)
# Radial factors in P and P0, then the permissible tilt in degrees under light and heavy load,
# then the least Fa / Fr.
_SPHERICAL = BySeries(
    {
        "292 292E": (1.2, 2.7, 2, 1, 1.8),
        "293 293E": (1.2, 2.7, 2.5, 0.3, 2.0),
        "294 294E": (1.3, 2.9, 3, 0.3, 2.2),
    },
    default="294",
)
_ROLLER_LEAST_SHARE = 0.0005  # of C0: the thrust that rollers need at any speed


def spin_thrust_n(*, a_per_c0_squared: float, static_rating_n: Num, speed_rpm: Num) -> Array:
    """Return SKF's A (n / 1000)^2, with the factor A taken in proportion to C0^2 in kN.

    >>> round(float(spin_thrust_n(a_per_c0_squared=5.16e-6, static_rating_n=290e3, speed_rpm=2400)))
    2500
    """
    return floats(1000 * a_per_c0_squared * (static_rating_n / 1000 * speed_rpm / 1000) ** 2)


class _Thrust(Family):
    """With flat washers a thrust bearing takes neither radial load nor misalignment."""

    thrust_bearing, thrust_ways, misalignment_deg = True, 1, 0.0
    shaft_fits: FitTable = ((), ((np.inf, "h6"),), ())
    a_per_c0_squared: float  # for SKF's minimum load factor A, where a row's kr does not hold it

    def least_thrust_n(self, b: Bearings, loads: Loads) -> Num:
        """Return the part of the minimum axial load that speed does not change."""
        return 0.0 if self.ball else _ROLLER_LEAST_SHARE * b.static_rating_n

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        spin_n = spin_thrust_n(
            a_per_c0_squared=self.a_per_c0_squared,
            static_rating_n=b.static_rating_n,
            speed_rpm=loads.speed_rpm,
        )
        if self.ball:
            spin_n = np.where(np.isnan(b.kr), spin_n, 1000 * b.kr * (loads.speed_rpm / 1000) ** 2)
        return ratio(loads.axial_n, self.least_thrust_n(b, loads) + spin_n)

    def minimum_load_estimate(self, b: Bearings) -> str:
        if self.ball and not np.isnan(b.kr).any():
            return ""
        return f"A = {self.a_per_c0_squared:g} C0², in kN"

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return fa

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return fa

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return fa

    def radial_limit_n(self, b: Bearings, loads: Loads) -> Num:
        return 0.0

    def stiffness_n_per_um(self, b: Bearings, fr: Array) -> Array:
        return np.zeros_like(b.bore_mm)


class ThrustBall(_Thrust, BallFamily):
    """Thrust ball bearings."""

    name = "thrust_ball"
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 3.4, 0.76, 34.0, 83.0
    mu_coulomb, k_z = 0.0013, 3.8
    a_per_c0_squared = 5.16e-6  # a fit to SKF's 50 rows, nine in ten within 3 %
    grease_n_dm = (200e3, 150e3, 100e3)
    skf_constants: BySeries = BySeries({"511 512 513 514": (1.03e-6, 1.6e-2)}, default="511")
    palmgren_constants = BySeries({"511 512 513 514": (1, 1.5, 0.0012, 0.33)}, default="511")

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        r1, s1 = self.skf_constants(b)
        dm, fa = b.mean_diameter_mm, loads.axial_n
        return r1 * dm**1.83 * fa**0.54, s1 * dm**0.05 * fa ** (4 / 3)


class CylindricalRollerThrust(_Thrust, RollerFamily):
    """Cylindrical roller thrust bearings."""

    name = "cylindrical_roller_thrust"
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 11.8, 0.73, 58.0, 212.0
    mu_coulomb, k_z, k_l = 0.0050, 4.4, 0.43
    a_per_c0_squared = 8e-8  # unconfirmed
    grease_n_dm = (100e3, 60e3, 30e3)
    skf_constants: BySeries = BySeries({"811 812": (2.25e-6, 0.154)}, default="811")
    palmgren_constants = BySeries({"811 812": (2, 3, 0.0015, 0)}, default="811")

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        r1, s1 = self.skf_constants(b)
        dm, fa = b.mean_diameter_mm, loads.axial_n
        return r1 * dm**2.38 * fa**0.31, s1 * dm**0.62 * fa


class SphericalRollerThrust(_Thrust, RollerFamily):
    """Spherical roller thrust bearings. Of ISO's and SKF's radial factors the larger holds."""

    name = "spherical_roller_thrust"
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 11.1, 0.75, 91.0, 239.0
    mu_coulomb, k_z, k_l = 0.0018, 5.6, 0.58
    a_per_c0_squared = 1e-7  # unconfirmed
    grease_n_dm = (200e3, 170e3, 150e3)
    shaft_fits = ((), ((200, "k6"), (400, "m6"), (np.inf, "n6")), ())  # under a turning radial load
    skf_constants = _SPHERICAL_SKF
    palmgren_constants = BySeries(
        {
            "292 292E": (1.7, 2.5, 0.00023, 0),
            "293 293E": (2, 3, 0.0003, 0),
            "294 294E": (2.2, 3.3, 0.00033, 0),
        },
        default="294",
    )

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return floats(fa + _SPHERICAL(b)[0] * fr)

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(fa + _SPHERICAL(b)[1] * fr)

    def radial_limit_n(self, b: Bearings, loads: Loads) -> Num:
        return 0.55 * loads.axial_n

    def least_thrust_n(self, b: Bearings, loads: Loads) -> Num:
        """The flat rollers' floor stands in for SKF's small term for the lubricant's drag."""
        return floats(
            np.maximum(_SPHERICAL(b)[4] * loads.radial_n, super().least_thrust_n(b, loads))
        )

    def misalignment_limit_deg(self, b: Bearings, loads: Loads, static_load_n: Array) -> Num:
        light, heavy = _SPHERICAL(b)[2:4]
        share = static_load_n / b.static_rating_n
        return np.where(share < 0.05, light, np.where(share <= 0.3, 1.5, heavy))

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        r1, r2, r3, r4, s1, s2, s3, _, _ = _SPHERICAL_SKF(b)
        dm, fr, fa = b.mean_diameter_mm, loads.radial_n, loads.axial_n
        rolling = r1 * dm**1.96 * (fr + r2 * fa) ** 0.54, r3 * dm**2.39 * (fr + r4 * fa) ** 0.31
        sliding = s1 * dm**-0.35 * (fr ** (5 / 3) + s2 * fa ** (5 / 3)), s3 * dm**0.89 * (fr + fa)
        return np.minimum(*rolling), np.minimum(*sliding)

    def skf_rib_term(self, b: Bearings, loads: Loads) -> Array | None:
        s4, s5 = _SPHERICAL_SKF(b)[7:]
        return floats(s4 * b.mean_diameter_mm**0.76 * (loads.radial_n + s5 * loads.axial_n))
