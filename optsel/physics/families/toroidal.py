"""Toroidal roller bearings (SKF's CARB), which align themselves and float within themselves."""

import numpy as np

from optsel.physics.arrays import Array, Num, floats
from optsel.physics.families.base import Bearings, BySeries, Loads, RollerFamily
from optsel.physics.families.self_aligning import SphericalRoller

_SKF = BySeries(  # R1, R2, S1, S2
    {
        "22": (1.17e-6, 2.08e-6, 1.32e-3, 0.8e-2),
        "23": (1.20e-6, 2.28e-6, 1.24e-3, 0.9e-2),
        "30": (1.40e-6, 2.59e-6, 1.58e-3, 1.0e-2),
        "31": (1.37e-6, 2.77e-6, 1.30e-3, 1.1e-2),
        "32": (1.33e-6, 2.63e-6, 1.31e-3, 1.1e-2),
        "39": (1.45e-6, 2.55e-6, 1.84e-3, 1.0e-2),
        "40": (1.53e-6, 3.15e-6, 1.50e-3, 1.3e-2),
        "41": (1.49e-6, 3.11e-6, 1.32e-3, 1.3e-2),
        "49": (1.49e-6, 3.24e-6, 1.39e-3, 1.5e-2),
        "59": (1.77e-6, 3.81e-6, 1.80e-3, 1.8e-2),
        "60": (1.83e-6, 5.22e-6, 1.17e-3, 2.8e-2),
        "69": (1.85e-6, 4.53e-6, 1.61e-3, 2.3e-2),
    },
    default="31",
)


class ToroidalRoller(RollerFamily):
    """Bearings with a cage. They take no thrust."""

    name = "toroidal_roller"
    thrust_ways = 0
    grease_n_dm = (350e3, 200e3, 100e3)
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 5.1, 0.79, 56.0, 78.0
    cost_is_fitted = False
    mu_coulomb, k_z, k_l = 0.0016, 5.3, 0.8
    misalignment_deg = 0.5
    shaft_fits = SphericalRoller.shaft_fits
    skf_constants = _SKF
    # HR 1 has none, so these are the spherical roller bearing's of each dimension series.
    palmgren_constants = BySeries(
        {
            "22": (2.7, 4, 0.0005, 0.33),
            "23": (3, 4.5, 0.0008, 0.33),
            "30 39": (3, 4.5, 0.00075, 0.5),
            "31": (3.7, 5.5, 0.0012, 0.5),
            "40": (4.3, 6.5, 0.0012, 0.5),
            "32": (4, 6, 0.0016, 0.5),
            "41": (4.7, 7, 0.0022, 0.5),
        },
        default="31",
    )

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return fr

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return fr

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return fr

    def thrust_limit_n(self, b: Bearings, loads: Loads, oil: bool) -> Num:
        return 0.0

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        share: Num = 0.007
        if oil:
            pace = loads.speed_rpm / b.reference_rpm
            share = np.where(pace <= 2, 0.002 * (1 + 2 * np.sqrt(np.maximum(pace - 0.3, 0))), share)
        return floats(loads.radial_n / (share * b.static_rating_n))

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        """Each term has one form for elliptical contact and, under more load, one for line."""
        r1, r2, s1, s2 = _SKF(b)
        dm, fr = b.mean_diameter_mm, loads.radial_n
        light_rolling = fr < ((r2 / r1) ** 1.85 * dm**0.78) ** 2.35
        light_sliding = fr < (s2 * dm**1.24 / s1) ** 1.5
        return (
            np.where(light_rolling, r1 * dm**1.97 * fr**0.54, r2 * dm**2.37 * fr**0.31),
            np.where(light_sliding, s1 * dm**-0.19 * fr ** (5 / 3), s2 * dm**1.05 * fr),
        )
