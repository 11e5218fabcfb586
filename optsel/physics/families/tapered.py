"""Tapered roller bearings, single and as matched sets."""

from collections.abc import Mapping

import numpy as np

from optsel.physics.arrays import Array, Num, floats
from optsel.physics.families.base import (
    LIGHT_ROLLER_FITS,
    Bearings,
    BySeries,
    Loads,
    RollerFamily,
    cotangent,
    double_row_load_n,
    shared_by_two,
)

_SKF = BySeries(  # R1, R2, S1
    {
        "302": (1.76e-6, 10.9, 0.017),
        "303": (1.69e-6, 10.9, 0.017),
        "313": (1.84e-6, 10.9, 0.048),
        "320": (2.38e-6, 10.9, 0.014),
        "322": (2.27e-6, 10.9, 0.018),
        "322B": (2.38e-6, 10.9, 0.026),
        "323": (2.38e-6, 10.9, 0.019),
        "323B": (2.79e-6, 10.9, 0.030),
        "329": (2.31e-6, 10.9, 0.009),
        "330": (2.71e-6, 11.3, 0.010),
        "331": (2.71e-6, 10.9, 0.015),
        "332": (2.71e-6, 10.9, 0.018),
        "LL": (1.72e-6, 10.9, 0.0057),
        "L": (2.19e-6, 10.9, 0.0093),
        "LM": (2.25e-6, 10.9, 0.011),
        "M": (2.48e-6, 10.9, 0.015),
        "HM": (2.60e-6, 10.9, 0.020),
        "H": (2.66e-6, 10.9, 0.025),
        "HH": (2.51e-6, 10.9, 0.027),
        "other": (2.31e-6, 10.9, 0.019),
    },
    default="other",
)


class TaperedRoller(RollerFamily):
    """Single-row tapered roller bearings."""

    name = "tapered_roller"
    grease_n_dm = (350e3, 300e3, 200e3)
    needs_partner, thrust_ways, needs = True, 1, ("e", "y")
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 1.9, 0.73, 48.0, 63.0
    mu_coulomb, mu_full_film, k_z, k_l = 0.0018, 0.002, 6.0, 0.7
    skf_constants = _SKF
    palmgren_constants = BySeries(
        {
            "302 303 313": (2, 3, 0.0004, 0),
            "329 320 322 322B 323 323B": (3, 4.5, 0.0004, 0),
            "330 331 332": (4, 6, 0.0004, 0),
        },
        default="322",
    )
    shaft_fits = (
        LIGHT_ROLLER_FITS,
        ((40, "k6"), (65, "m6"), (200, "n6"), (360, "p6"), (500, "r6"), (np.inf, "r7")),
        ((110, "n6"), (200, "p6"), (500, "r6")),
    )

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        cot = cotangent(row, y=0.4)
        # The plain geometric estimate of the pressure centre lies about 7 % above NSK's figures.
        centre_mm = 0.93 * (row["width_mm"] + row["mean_diameter_mm"] / cot) / 2
        return {"e": 1.5 / cot, "y": 0.4 * cot, "y0": 0.22 * cot, "centre_mm": centre_mm}

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return np.where(fa <= b.e * fr, fr, 0.4 * fr + b.y * fa)

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(np.maximum(fr, 0.5 * fr + b.y0 * fa))

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        """Ask for Fr >= 0.02 C; where thrust prevails it loads all rollers, and P serves."""
        rolling_n = np.where(loads.axial_n > loads.radial_n, load_n, loads.radial_n)
        return floats(rolling_n / (0.02 * b.rating_n))

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(np.maximum(fr, 2 * b.y * fa))

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        r1, r2, s1 = _SKF(b)
        dm, fr, thrust = b.mean_diameter_mm, loads.radial_n, b.y * loads.outer_axial_n
        return r1 * dm**2.38 * (fr + r2 * thrust) ** 0.31, s1 * dm**0.82 * (fr + 2 * thrust)


class TaperedSet(TaperedRoller):
    """Two tapered roller bearings side by side; `y` stays that of one bearing."""

    needs_partner, thrust_ways, units = False, 2, 2

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        cot = cotangent(row, y=0.4)
        return {"y1": 0.45 * cot, "y2": 0.67 * cot, "y0": 0.44 * cot}

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return double_row_load_n(b, fr, fa, 0.67)

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(fr + b.y0 * fa)

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(np.maximum(fr, 1.21 * b.y2 * fa))

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        return shared_by_two(TaperedRoller(), b, loads)
