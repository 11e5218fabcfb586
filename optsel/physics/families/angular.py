"""Angular contact ball bearings: single row, matched sets, double row and four-point."""

from collections.abc import Mapping

import numpy as np

from optsel.physics import life
from optsel.physics.arrays import Array, Num, floats, interpolated, ratio
from optsel.physics.families.base import (
    BallFamily,
    Bearings,
    BySeries,
    Loads,
    double_row_load_n,
    per_block,
    shared_by_two,
)

# ISO 281 table 3 and ISO 76 table 2. X2, Y1 and Y2 are those of a pair or double row.
_ANGLE, _E, _X, _Y, _Y1, _X2, _Y2, _Y0 = floats(
    [
        (20, 0.57, 0.43, 1.00, 1.09, 0.70, 1.63, 0.42),
        (25, 0.68, 0.41, 0.87, 0.92, 0.67, 1.41, 0.38),
        (30, 0.80, 0.39, 0.76, 0.78, 0.63, 1.24, 0.33),
        (35, 0.95, 0.37, 0.66, 0.66, 0.60, 1.07, 0.29),
        (40, 1.14, 0.35, 0.57, 0.55, 0.57, 0.93, 0.26),
        (45, 1.34, 0.33, 0.50, 0.47, 0.54, 0.81, 0.22),
    ]
).T
# At 15 degrees the factors depend on f0 * i * Fa / C0.
_THRUST_15 = floats([0.178, 0.357, 0.714, 1.07, 1.43, 2.14, 3.57, 5.35, 7.14])
_E_15 = floats([0.38, 0.40, 0.43, 0.46, 0.47, 0.50, 0.55, 0.56, 0.56])
_Y_15 = floats([1.47, 1.40, 1.30, 1.23, 1.19, 1.12, 1.02, 1.00, 1.00])
_Y1_15 = floats([1.65, 1.57, 1.46, 1.38, 1.34, 1.26, 1.14, 1.12, 1.12])
_Y2_15 = floats([2.39, 2.28, 2.11, 2.00, 1.93, 1.82, 1.66, 1.63, 1.63])
# SKF's minimum load factor ka (General Catalogue, pages 414 and 454), for designs B and BE.
_KA = BySeries({"72": (1.2, 1.4), "73": (1.4, 1.6)}, default="73")
# That of its 25 degree design AC: the highest that its factors A imply for bores of 15 to 20 mm.
_KA_AT_25 = BySeries({"72": (0.48,), "73": (0.54,)}, default="73")
_FOUR_POINT_KA = BySeries({"2": (1.0,), "3": (1.1,)}, default="3")


def least_thrust_n(
    *, ka: Num, static_rating_n: Num, speed_rpm: Num, mean_diameter_mm: Num
) -> Array:
    """Return SKF's minimum axial load of single-row angular contact and four-point bearings.

    >>> float(least_thrust_n(ka=1, static_rating_n=61e3, speed_rpm=1e4, mean_diameter_mm=70))
    2989.0
    """
    return floats(ka * static_rating_n / 1000 * (speed_rpm * mean_diameter_mm / 1e5) ** 2)


def _thrust_margin(b: Bearings, loads: Loads, ka: Num) -> Array:
    size = {"static_rating_n": b.static_rating_n, "mean_diameter_mm": b.mean_diameter_mm}
    return ratio(loads.axial_n, least_thrust_n(ka=ka, speed_rpm=loads.speed_rpm, **size))


def _angle_deg(row: Mapping[str, float]) -> float:
    """Return the stated contact angle, or the one that e implies; NaN beyond the table's 45."""
    stated = row["contact_angle_deg"]
    return stated if stated == stated else float(np.interp(row["e"], _E, _ANGLE, 15, np.nan))


def _at_angle(angle_deg: float, **columns: Array) -> dict[str, float]:
    found = {name: float(np.interp(angle_deg, _ANGLE, at)) for name, at in columns.items()}
    return found | {"contact_angle_deg": angle_deg}


def _at_15_degrees(b: Bearings, fa: Array, rows: int, table: Array) -> Array:
    return interpolated(b.f0 * rows * fa / b.static_rating_n, _THRUST_15, table)


@per_block
def _flat(b: Bearings) -> Array | None:
    """Mark the bearings that are rated at 15 degrees, if there are any."""
    flat = b.contact_angle_deg < 20
    return flat if flat.any() else None


@per_block
def _x(b: Bearings) -> Array:
    return np.where(b.contact_angle_deg < 20, 0.44, np.interp(b.contact_angle_deg, _ANGLE, _X))


@per_block
def _x2(b: Bearings) -> Array:
    return floats(np.interp(b.e, _E, _X2))


class _Angular(BallFamily):
    """SKF's friction terms have one form for all angular contact ball bearings."""

    skf_constants: BySeries  # R1, R2, R3, S1, S2, S3
    seal_constants = (0.014, 10.0, 2.0)
    element_share = 0.29

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        r1, r2, r3, s1, s2, s3 = self.skf_constants(b)
        dm, fr, fa = b.mean_diameter_mm, loads.radial_n, loads.outer_axial_n
        spin = dm**4 * loads.speed_rpm**2
        g_rr = r1 * dm**1.97 * (fr + r3 * spin + r2 * fa) ** 0.54
        return g_rr, s1 * dm**0.26 * ((fr + s3 * spin) ** (4 / 3) + s2 * fa ** (4 / 3))


class AngularContactBall(_Angular):
    """Single-row bearings. A contact angle below 20 degrees is rated as 15."""

    name = "angular_contact_ball"
    needs_partner, thrust_ways, needs = True, 1, ("contact_angle_deg",)
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 4.0, 0.68, 30.0, 25.0
    mu_coulomb, k_z = 0.0020, 4.4
    skf_constants = BySeries({"70 72 73": (5.03e-7, 1.97, 1.9e-12, 1.3e-2, 0.68, 1.91e-12)}, "72")
    palmgren_constants = BySeries({"70 72": (1.3, 2, 0.001, 0.33), "73": (2, 3, 0.001, 0.33)}, "72")

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        angle_deg = _angle_deg(row)
        found = _at_angle(angle_deg, e=_E, y=_Y, y0=_Y0)
        if angle_deg < 20:
            found |= {"f0": 12.3, "y0": 0.46}
        lever_mm = row["mean_diameter_mm"] / 2 * np.tan(np.radians(angle_deg))
        return found | {"centre_mm": row["width_mm"] / 2 + lever_mm}

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        e, y = b.e, b.y
        if (flat := _flat(b)) is not None:
            e = np.where(flat, _at_15_degrees(b, fa, 1, _E_15), e)
            y = np.where(flat, _at_15_degrees(b, fa, 1, _Y_15), y)
        return np.where(fa <= e * fr, fr, _x(b) * fr + y * fa)

    def induced_thrust_n(self, b: Bearings, fr: Array, factor: float) -> Array:
        induced_n = super().induced_thrust_n(b, fr, factor)
        if (flat := _flat(b)) is not None:
            own = flat[:, 0]
            pushing_n = factor * np.broadcast_to(fr, induced_n.shape)[..., own, :]
            per_n, settled_n = (b.f0 / b.static_rating_n)[own], induced_n[..., own, :]
            for _ in range(12):
                settled_n = pushing_n / np.interp(per_n * settled_n, _THRUST_15, _Y_15)
            induced_n[..., own, :] = settled_n
        return induced_n

    def induces_by_y(self, b: Bearings) -> bool:
        return _flat(b) is None

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(np.maximum(fr, 0.5 * fr + b.y0 * fa))

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        plain, reinforced = _KA(b)
        at_25, at_40 = _KA_AT_25(b)[0], np.where(b.plain_b_design, plain, reinforced)
        flatness = np.clip((40 - b.contact_angle_deg) / 15, 0, 1)
        return _thrust_margin(b, loads, at_40 + flatness * (at_25 - at_40))

    def minimum_load_estimate(self, b: Bearings) -> str:
        if b.series_code.item() in _KA and b.contact_angle_deg.item() == 40:
            return ""
        series = "72" if b.series_code.item() == "72" else "73"
        if b.contact_angle_deg.item() < 40:
            return f"a ka derived from SKF's 25° and 40° series {series}"
        return f"ka of SKF's 40° series {series}"

    def textbook_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        load_n = life.textbook_load_n(radial_n=fr, axial_n=fa, angular=True)
        return np.where(b.contact_angle_deg == 25, load_n, super().textbook_load_n(b, fr, fa))

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(np.maximum(fr, fa - 0.1 * fr))


class DoubleRowAngularContactBall(_Angular):
    """Double-row bearings."""

    name = "double_row_angular_contact_ball"
    rows, needs = 2, ("e", "y1", "y2", "y0")
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 4.3, 0.72, 24.0, 18.5
    mu_coulomb, k_z = 0.0024, 3.1
    element_share = 0.25
    skf_constants = BySeries({"32 33": (6.34e-7, 1.41, 7.83e-13, 7.56e-3, 1.21, 7.83e-13)}, "32")
    palmgren_constants = BySeries({"32": (2.3, 3.5, 0.001, 0.33), "33": (4, 6, 0.001, 0.33)}, "32")

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        angle_deg = _angle_deg(row)
        return _at_angle(angle_deg, e=_E, y1=_Y1, y2=_Y2, y0=2 * _Y0) if angle_deg >= 20 else {}

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return double_row_load_n(b, fr, fa, _x2(b))

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(fr + b.y0 * fa)

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        return self.minimum_radial_margin(b, loads, load_n, cold_mm2s)

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(np.maximum(fr, 1.4 * fa - 0.1 * fr))


class AngularSet(DoubleRowAngularContactBall):
    """Two single-row bearings side by side, back-to-back or face-to-face."""

    name = AngularContactBall.name
    units, rows = 2, 1
    k_z, element_share = AngularContactBall.k_z, AngularContactBall.element_share
    skf_constants = AngularContactBall.skf_constants
    palmgren_constants = AngularContactBall.palmgren_constants

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        factors = _at_angle(row["contact_angle_deg"], y1=_Y1, y2=_Y2)
        return factors | {"y0": 2 * row["y0"], "kr": 0.095 if series_code == "72" else 0.1}

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        load_n = super().equivalent_load_n(b, fr, fa, clearance)
        if (flat := _flat(b)) is not None:
            e, y1, y2 = (_at_15_degrees(b, fa, 2, table) for table in (_E_15, _Y1_15, _Y2_15))
            at_15 = np.where(fa <= e * fr, fr + y1 * fa, 0.72 * fr + y2 * fa)
            return np.where(flat, at_15, load_n)
        return load_n

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        return shared_by_two(AngularContactBall(), b, loads)


class FourPointContactBall(_Angular):
    """Four-point contact bearings, of 35 degrees."""

    name = "four_point_contact_ball"
    least_thrust_ratio = 1.27  # below this Fa / Fr the balls touch at more than two points
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 7.0, 0.85, 51.0, 46.0
    mu_coulomb, k_z = 0.0024, 3.1
    skf_constants = BySeries({"2 3": (4.78e-7, 2.42, 1.40e-12, 1.20e-2, 0.9, 1.40e-12)}, "2")
    palmgren_constants = BySeries({"2 3": (2.7, 4, 0.001, 0.33)}, "2")

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        return {"e": 0.95, "y1": 0.66, "y2": 1.07, "y0": 0.58, "contact_angle_deg": 35}

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return double_row_load_n(b, fr, fa, 0.6)

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(fr + b.y0 * fa)

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(1.5 * fa + 3.6 * fr)

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        return _thrust_margin(b, loads, _FOUR_POINT_KA(b)[0])

    def minimum_load_estimate(self, b: Bearings) -> str:
        return "" if b.series_code.item() in _FOUR_POINT_KA else "ka of SKF's series QJ 3"
