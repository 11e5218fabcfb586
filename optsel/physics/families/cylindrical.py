"""Cylindrical roller bearings, with a cage and without."""

from collections.abc import Mapping

import numpy as np

from optsel.physics.arrays import Array, Num, floats, ratio, some
from optsel.physics.families.base import (
    ARCMIN_DEG,
    LIGHT_ROLLER_FITS,
    Bearings,
    BySeries,
    FitTable,
    Loads,
    RollerFamily,
    per_block,
)

_WAYS = {"NJ": 1, "NF": 1, "NUP": 2, "NH": 2, "NCF": 1, "NJG": 1}
_NARROW = ("10", "18", "19", "2", "3", "4")
_RIB_STRENGTH = BySeries({"2 12 22": (4.5, 1.5), "other": (2.3, 1.7)}, default="other")
_TILT_ARCMIN = BySeries({"10 12 18 19 2 3 4": [4], "22": [3]}, default="22")
_SKF = BySeries(  # R1, S1, S2
    {
        "2 3": (1.09e-6, 0.16, 0.0015),
        "4": (1.00e-6, 0.16, 0.0015),
        "10": (1.12e-6, 0.17, 0.0015),
        "12 20": (1.23e-6, 0.16, 0.0015),
        "22": (1.40e-6, 0.16, 0.0015),
        "23": (1.48e-6, 0.16, 0.0015),
    },
    default="22",
)


@per_block
def _rib_cooling(b: Bearings) -> Array:
    girth_mm, c0_kn = b.bore_mm + b.outside_mm, b.static_rating_n / 1000
    large = np.pi * b.width_mm * girth_mm > 50_000
    return floats(np.where(large, 7.5 * c0_kn ** (2 / 3), c0_kn) / girth_mm)


@per_block
def _rib_strength_n(b: Bearings) -> Array:
    factor, power = _RIB_STRENGTH(b)
    return np.where(b.ways > 0, factor * b.outside_mm**power, 0.0)


class StraightRollers(RollerFamily):
    """Radial load alone sets P0 and P1."""

    thrust_ways = 0
    shaft_fits: FitTable = (
        LIGHT_ROLLER_FITS,
        ((30, "k6"), (50, "m5"), (65, "n5"), (100, "n6"), (280, "p6"), (500, "r6"), (np.inf, "r7")),
        ((65, "n5"), (85, "n6"), (140, "p6"), (300, "r6")),
    )

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return fr

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return fr


class CylindricalRoller(StraightRollers):
    """Single-row bearings. NJ takes thrust one way and NUP both; other designs take none."""

    name = "cylindrical_roller"
    grease_n_dm = (450e3, 300e3, 150e3)
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 3.4, 0.75, 51.0, 54.5
    mu_coulomb, mu_full_film, k_z, k_l = 0.0011, 0.02, 5.1, 0.65
    unconfirmed_friction = ("palmgren",)  # f2, which HR 1 only charts
    seal_constants = (0.032, 50.0, 2.0)
    rib_heat_in_oil, rib_heat_in_grease = (1.5, 0.15), (1.0, 0.1)  # SKF's k1 and k2
    skf_constants: BySeries = _SKF
    palmgren_constants = BySeries(
        {
            "10 19": (1.3, 2, 0.0002, 0),
            "2": (1.3, 2, 0.0003, 0),
            "3": (1.3, 2, 0.00035, 0),
            "4": (1.3, 2, 0.0004, 0),
            "22": (2, 3, 0.0004, 0),
            "23": (2.7, 4, 0.0004, 0),
            "30": (1.7, 2.5, 0.0004, 0),
        },
        default="22",
    )

    def ways(self, design: str) -> int:
        return _WAYS.get(design, 0)

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        return {"e": 0.2, "y": 0.6} if series_code in _NARROW else {"e": 0.3, "y": 0.4}

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return np.where(fa <= b.e * fr, fr, 0.92 * fr + b.y * fa) if some(fa) else fr

    def thrust_limit_n(self, b: Bearings, loads: Loads, oil: bool) -> Num:
        """Return the least of SKF's limits for heat at the ribs, rib strength and 0.5 Fr."""
        k1, k2 = self.rib_heat_in_oil if oil else self.rib_heat_in_grease
        heat_n = _rib_cooling(b) * ratio(1e7 * k1, loads.speed_rpm) - k2 * loads.radial_n
        most_n = np.minimum(np.minimum(heat_n, _rib_strength_n(b)), loads.radial_n / 2)
        return floats(np.maximum(most_n, 0))

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        by_speed = 6 + 4 * loads.speed_rpm / b.reference_rpm
        least_n = 1000 * b.kr * (b.mean_diameter_mm / 100) ** 2 * by_speed
        return floats(loads.radial_n / np.where(np.isnan(least_n), 0.02 * b.rating_n, least_n))

    def grease_n_dm_limits(self, b: Bearings, loads: Loads) -> tuple[Num, Num, Num]:
        """Thrust on the ribs is taken to act steadily."""
        light, moderate, heavy = (
            np.where(loads.axial_n > 0, on_ribs, free)
            for on_ribs, free in zip((200e3, 120e3, 60e3), self.grease_n_dm, strict=True)
        )
        return light, moderate, heavy

    def misalignment_limit_deg(self, b: Bearings, loads: Loads, static_load_n: Array) -> Num:
        on_ribs = (b.ways == 2) | (loads.axial_n > 0)
        return floats(np.where(on_ribs, 1, _TILT_ARCMIN(b)[0]) * ARCMIN_DEG)

    def rib_torque_nmm(self, b: Bearings, fa: Array, oil: bool) -> Num:
        return floats((0.002 if oil else 0.003) * fa * b.mean_diameter_mm)

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        r1, s1, s2 = self.skf_constants(b)
        dm, fr = b.mean_diameter_mm, loads.radial_n
        return r1 * dm**2.41 * fr**0.31, s1 * dm**0.9 * loads.axial_n + s2 * dm * fr


class FullComplementRoller(CylindricalRoller):
    """Bearings with no cage. NCF and NJG take thrust one way, and their ribs run hotter."""

    grease_n_dm = (20e3, 20e3, 20e3)
    relative_cost, cost_is_fitted = 5.1, False
    mu_coulomb, k_z, k_l = 0.0020, 6.2, 0.7
    rib_heat_in_oil, rib_heat_in_grease = (1.0, 0.3), (0.5, 0.15)
    skf_constants = BySeries({"18 22 23 28 29 30 50": (2.13e-6, 0.16, 0.0015)}, default="30")
    palmgren_constants = BySeries(
        {
            "18": (3, 5, 0.00055, 0),
            "29": (4, 6, 0.00055, 0),
            "30": (5, 7, 0.00055, 0),
            "22": (5, 8, 0.00055, 0),
            "23": (8, 12, 0.00055, 0),
            "50": (9, 13, 0.00055, 0),
        },
        default="29",
    )

    def grease_n_dm_limits(self, b: Bearings, loads: Loads) -> tuple[Num, Num, Num]:
        return self.grease_n_dm
