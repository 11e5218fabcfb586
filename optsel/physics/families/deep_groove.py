"""Deep groove ball bearings."""

from collections.abc import Mapping

import numpy as np

from optsel.physics import life
from optsel.physics.arrays import Array, Num, every, floats, interpolated, some
from optsel.physics.families.base import BallFamily, Bearings, BySeries, Loads, per_block

_THRUSTS = floats([0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89])
# X, then e and Y at those values of f0 * Fa / C0.
_FACTORS = {
    "CN": (
        0.56,
        (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44),
        (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00),
    ),
    "C3": (
        0.46,
        (0.29, 0.32, 0.36, 0.38, 0.40, 0.44, 0.49, 0.54, 0.54),
        (1.88, 1.71, 1.52, 1.41, 1.34, 1.23, 1.10, 1.01, 1.00),
    ),
    "C4": (
        0.44,
        (0.38, 0.40, 0.43, 0.46, 0.47, 0.50, 0.55, 0.56, 0.56),
        (1.47, 1.40, 1.30, 1.23, 1.19, 1.12, 1.02, 1.00, 1.00),
    ),
}
# As complex numbers, e and Y take one search.
_E_AND_Y = {name: floats(e) + 1j * floats(y) for name, (_, e, y) in _FACTORS.items()}
_RATES_AS = {"C2": "CN", "C5": "C4"}
_THIN = ("617", "618", "628", "637", "638", "619", "639", "160", "161")
# The share of C0 allowed as thrust: diameter series 8, 9, 0 and 1 take a quarter.
_THRUST_SHARE = BySeries({"62 622 63 623 64 42 43": [0.5], "60": [0.25]}, default="60")
_TYPICAL_KR = {"618": 0.015, "619": 0.02, "160": 0.02, "60": 0.025, "62": 0.025, "622": 0.025,
               "63": 0.03, "623": 0.03, "64": 0.035}  # fmt: skip
_SKF = BySeries(  # R1, R2, S1, S2
    {
        "42 43": (5.4e-7, 0.96, 3.00e-3, 40),
        "60 630": (4.1e-7, 1.7, 3.73e-3, 14.6),
        "62 622": (3.9e-7, 1.7, 3.23e-3, 36.5),
        "63 623": (3.7e-7, 1.7, 2.84e-3, 92.8),
        "64": (3.6e-7, 1.7, 2.43e-3, 198),
        "160 161": (4.3e-7, 1.7, 4.63e-3, 4.25),
        "617 618 628 637 638": (4.7e-7, 1.7, 6.50e-3, 0.78),
        "619 639": (4.3e-7, 1.7, 4.75e-3, 3.6),
    },
    default="62",
)


def load_factors(relative_thrust: Num, clearance: str) -> tuple[Array, float, Array]:
    """Return e, X and Y at f0 * Fa / C0; the table's end values hold beyond it."""
    clearance = _RATES_AS.get(clearance, clearance)
    both = interpolated(floats(relative_thrust), _THRUSTS, _E_AND_Y[clearance])
    return both.real, _FACTORS[clearance][0], both.imag


@per_block
def _thrust_limit_n(b: Bearings) -> Array:
    return floats(np.where(b.bore_mm <= 12, 0.25, _THRUST_SHARE(b)[0]) * b.static_rating_n)


class DeepGrooveBall(BallFamily):
    """Single-row deep groove ball bearings."""

    name = "deep_groove_ball"
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 1.0, 0.68, 24.0, 16.5
    mu_coulomb, k_z = 0.0015, 3.1
    element_share = 0.29
    skf_constants = _SKF
    palmgren_constants = BySeries(
        {
            "618": (1.1, 1.7, 0.0005, 0.5),
            "160 60 619": (1.1, 1.7, 0.0007, 0.5),
            "62 622": (1.3, 2, 0.0009, 0.5),
            "63 623 64": (1.5, 2.3, 0.0009, 0.5),
            "42": (2.3, 3.5, 0.001, 0.5),
            "43": (4, 6, 0.001, 0.5),
        },
        default="62",
    )

    def cost_factor(self, series_code: str) -> float:
        return 4.6 if series_code in _THIN else self.relative_cost

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        return {"f0": 12.3, "kr": _TYPICAL_KR.get(series_code, np.nan)}

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        if not some(fa):
            return fr
        e, x, y = load_factors(b.f0 / b.static_rating_n * fa, clearance)
        return np.where(fa <= e * fr, fr, x * fr + y * fa)

    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(np.maximum(fr, 0.6 * fr + 0.5 * fa))

    def textbook_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return life.textbook_load_n(radial_n=fr, axial_n=fa, angular=False)

    def thrust_limit_n(self, b: Bearings, loads: Loads, oil: bool) -> Num:
        return _thrust_limit_n(b)

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        return self.minimum_radial_margin(b, loads, load_n, cold_mm2s)

    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        return floats(np.maximum(fr, 3.3 * fa - 0.1 * fr))

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        r1, r2, s1, s2 = _SKF(b)
        dm, fr, fa = b.mean_diameter_mm, loads.radial_n, loads.axial_n

        def radial_only() -> Array:
            return floats(s1 * dm**-0.26 * fr ** (5 / 3))

        if not some(fa):
            return r1 * dm**1.96 * fr**0.54, radial_only()
        angle = np.radians(24.6) * b.static_rating_n**-0.24 * np.where(fa > 0, fa, 1.0) ** 0.24
        half = np.tan(
            np.minimum(angle, np.pi / 2) / 2
        )  # numpy's tangent is far quicker than its sine
        along_contact = fa / 2 * (half + 1 / half)
        combined = s1 * dm**-0.145 * np.cbrt(fr**5 + s2 * dm**1.5 * fa**3 * along_contact)
        g_rr = r1 * dm**1.96 * (fr + r2 * along_contact) ** 0.54
        return g_rr, combined if every(fa) else np.where(fa > 0, combined, radial_only())

    def seal_factors(self, b: Bearings) -> tuple[Num, Num, Num]:
        """Use SKF's RSL, RSH and RS1 seals; RS1 stands for other makers' contact seals."""
        size = b.outside_mm
        cases = [
            (b.seal_code == "RSL") & (size <= 25),
            (b.seal_code == "RSL") & (size <= 52),
            (b.seal_code == "RSH") & (size <= 52),
            size <= 62,
            size <= 80,
            size <= 100,
        ]
        k_s1 = np.select(cases, [0, 0.0018, 0.028, 0.023, 0.018, 0.018], 0.018)
        return k_s1, np.select(cases, [0, 0, 2, 2, 20, 15], 0), 2.25
