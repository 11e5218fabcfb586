"""Bearings with a sphered outer raceway: self-aligning ball and spherical roller bearings."""

from collections.abc import Mapping

import numpy as np

from optsel.physics.arrays import Array, Num, floats, ratio
from optsel.physics.families.base import (
    BallFamily,
    Bearings,
    BySeries,
    Loads,
    RollerFamily,
    cotangent,
    double_row_load_n,
)

_BALL_SKF = BySeries(  # R1, R2, R3, S1, S2, S3
    {
        "12": (3.25e-7, 6.51, 2.43e-12, 4.36e-3, 9.33, 2.43e-12),
        "13": (3.11e-7, 5.76, 3.52e-12, 5.76e-3, 8.03, 3.52e-12),
        "22": (3.13e-7, 5.54, 3.12e-12, 5.84e-3, 6.60, 3.12e-12),
        "23": (3.11e-7, 3.87, 5.41e-12, 0.01, 4.35, 5.41e-12),
        "112": (3.25e-7, 6.16, 2.48e-12, 4.33e-3, 8.44, 2.48e-12),
        "130": (2.39e-7, 5.81, 1.10e-12, 7.25e-3, 7.98, 1.10e-12),
        "139": (2.44e-7, 7.96, 5.63e-13, 4.51e-3, 12.11, 5.63e-13),
    },
    default="22",
)
_BALL_TILT_DEG = BySeries({"12 22": [2.5], "13 23": [3]}, default="12")
_ROLLER_SKF = BySeries(  # R1 to R4, S1 to S4
    {
        "213E 222E": (1.6e-6, 5.84, 2.81e-6, 5.8, 3.62e-3, 508, 8.8e-3, 117),
        "222": (2.0e-6, 5.54, 2.92e-6, 5.5, 5.10e-3, 414, 9.7e-3, 100),
        "223": (1.7e-6, 4.1, 3.13e-6, 4.05, 6.92e-3, 124, 1.7e-2, 41),
        "223E": (1.6e-6, 4.1, 3.14e-6, 4.05, 6.23e-3, 124, 1.7e-2, 41),
        "230": (2.4e-6, 6.44, 3.76e-6, 6.4, 4.13e-3, 755, 1.1e-2, 160),
        "231": (2.4e-6, 4.7, 4.04e-6, 4.72, 6.70e-3, 231, 1.7e-2, 65),
        "232": (2.3e-6, 4.1, 4.00e-6, 4.05, 8.66e-3, 126, 2.1e-2, 41),
        "238": (3.1e-6, 12.1, 3.82e-6, 12, 1.74e-3, 9495, 5.9e-3, 1057),
        "239": (2.7e-6, 8.53, 3.87e-6, 8.47, 2.77e-3, 2330, 8.5e-3, 371),
        "240": (2.9e-6, 4.87, 4.78e-6, 4.84, 6.95e-3, 240, 2.1e-2, 68),
        "241": (2.6e-6, 3.8, 4.79e-6, 3.7, 1.00e-2, 86.7, 2.9e-2, 31),
        "248": (3.8e-6, 9.4, 5.09e-6, 9.3, 2.80e-3, 3415, 1.2e-2, 486),
        "249": (3.0e-6, 6.67, 5.09e-6, 6.62, 3.90e-3, 887, 1.7e-2, 180),
    },
    default="222",
)
_ROLLER_TILT_DEG = BySeries(
    {"213 213E 222 222E 230 231 240": [2], "223 223E": [3], "232 241": [2.5], "238 239": [1.5]},
    default="239",
)


def _double_row_factors(row: Mapping[str, float], y1: float, y2: float) -> dict[str, float]:
    cot = cotangent(row, y2=y2, y1=y1)
    return {"e": 1.5 / cot, "y1": y1 * cot, "y2": y2 * cot, "y0": 0.44 * cot}


_GREASE_N_DM = BySeries(  # of spherical roller bearings, up to Fa / Fr = e
    {
        "213 213E 222 222E 238 239": (350e3, 200e3, 100e3),
        "223 223E 230 231 232 240 248 249": (250e3, 150e3, 80e3),
        "241": (150e3, 80e3, 50e3),
    },
    default="241",
)


class SelfAligningBall(BallFamily):
    """Self-aligning ball bearings."""

    name = "self_aligning_ball"
    rows, needs = 2, ("e", "y1", "y2", "y0")
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 2.2, 0.76, 20.0, 6.6
    mu_coulomb, k_z = 0.0010, 4.8
    pressure_at_c0_mpa, compliance, element_share = 4600.0, 6.98e-4, 0.22
    seal_constants = (0.014, 10.0, 2.0)
    unconfirmed_friction = ("palmgren",)  # P1 under thrust
    skf_constants = _BALL_SKF
    palmgren_constants = BySeries(
        {
            "12": (1, 1.5, 0.0003, 0.4),
            "13": (1.3, 2, 0.0003, 0.4),
            "22": (1.7, 2.5, 0.0003, 0.4),
            "23": (2, 3, 0.0003, 0.4),
        },
        default="22",
    )

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        return _double_row_factors(row, 0.42, 0.65) | {"kr": 0.05}

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return double_row_load_n(b, fr, fa, 0.65)

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(fr + b.y0 * fa)

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        return self.minimum_radial_margin(b, loads, load_n, cold_mm2s)

    def misalignment_limit_deg(self, b: Bearings, loads: Loads, static_load_n: Array) -> Num:
        return np.where(b.seal_code == "", _BALL_TILT_DEG(b)[0], 1.5)

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(np.maximum(fr, 1.4 * b.y2 * fa - 0.1 * fr))

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        r1, r2, r3, s1, s2, s3 = _BALL_SKF(b)
        dm, fr, fa = b.mean_diameter_mm, loads.radial_n, loads.axial_n
        spin = dm**3.5 * loads.speed_rpm**2
        g_rr = r1 * dm**2 * (fr + r3 * spin + r2 * fa) ** 0.54
        return g_rr, s1 * dm**-0.12 * ((fr + s3 * spin) ** (4 / 3) + s2 * fa ** (4 / 3))


class SphericalRoller(RollerFamily):
    """Spherical roller bearings. A series code ends in E for SKF's E design."""

    name = "spherical_roller"
    rows, needs = 2, ("e", "y1", "y2", "y0")
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 3.4, 0.82, 57.0, 73.0
    mu_coulomb, k_z, k_l = 0.0018, 5.5, 0.8
    skf_constants = _ROLLER_SKF
    palmgren_constants = BySeries(
        {
            "213 213E": (2.3, 3.5, 0.0005, 0.33),
            "222 222E": (2.7, 4, 0.0005, 0.33),
            "223 223E": (3, 4.5, 0.0008, 0.33),
            "230 239": (3, 4.5, 0.00075, 0.5),
            "231": (3.7, 5.5, 0.0012, 0.5),
            "240": (4.3, 6.5, 0.0012, 0.5),
            "232": (4, 6, 0.0016, 0.5),
            "241": (4.7, 7, 0.0022, 0.5),
        },
        default="222",
    )
    shaft_fits = (
        (),
        ((25, "k5"), (40, "m5"), (60, "n5"), (100, "n6"), (200, "p6"), (500, "r6"), (np.inf, "r7")),
        ((70, "n5"), (140, "p6"), (280, "r6")),
    )

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        return _double_row_factors(row, 0.45, 0.67)

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return double_row_load_n(b, fr, fa, 0.67)

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(fr + b.y0 * fa)

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        share: Num = 0.01
        if oil:
            pace = loads.speed_rpm / b.reference_rpm
            share = np.where(pace <= 2, 0.003 * (1 + 2 * np.sqrt(np.maximum(pace - 0.3, 0))), share)
        return floats(load_n / (share * b.static_rating_n))

    def grease_n_dm_limits(self, b: Bearings, loads: Loads) -> tuple[Num, Num, Num]:
        light, moderate, heavy = (
            np.where(loads.axial_n > b.e * loads.radial_n, under_thrust, by_series)
            for under_thrust, by_series in zip((150e3, 50e3, 30e3), _GREASE_N_DM(b), strict=True)
        )
        return light, moderate, heavy

    def misalignment_limit_deg(self, b: Bearings, loads: Loads, static_load_n: Array) -> Num:
        large = np.isin(b.series_code, ("222", "222E")) & (b.bore_mm >= 260)
        return np.where(b.seal_code == "", np.where(large, 1.5, _ROLLER_TILT_DEG(b)[0]), 0.5)

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        thrust_share = np.minimum(ratio(fa, b.e * fr), 1)
        return np.where(fa > b.e * fr, 1.6 * fa / b.e, fr * (1 + 0.6 * thrust_share**3))

    def skf_branches(self, b: Bearings, loads: Loads) -> tuple[Array, Array, Array, Array]:
        """Return G_rr and G_sl for elliptical and for line contact."""
        r1, r2, r3, r4, s1, s2, s3, s4 = _ROLLER_SKF(b)
        dm, fr, fa = b.mean_diameter_mm, loads.radial_n, loads.axial_n
        return (
            r1 * dm**1.85 * (fr + r2 * fa) ** 0.54,
            r3 * dm**2.3 * (fr + r4 * fa) ** 0.31,
            s1 * dm**0.25 * np.cbrt(fr**4 + s2 * fa**4),
            s3 * dm**0.94 * np.cbrt(fr**3 + s4 * fa**3),
        )

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        rolling_e, rolling_l, sliding_e, sliding_l = self.skf_branches(b, loads)
        return np.minimum(rolling_e, rolling_l), np.minimum(sliding_e, sliding_l)
