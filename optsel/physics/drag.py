"""Oil-bath drag in N mm, after SKF's Rolling bearings (2017) and its older General Catalogue."""

from dataclasses import dataclass

import numpy as np

from optsel.physics.arrays import Array, Num, floats, ratio

# Readings of SKF's chart of V_M: the oil level over dm, then V_M in 1e-4 for balls and rollers.
_DEPTH, _BALL_V_M, _ROLLER_V_M = floats(
    [
        (0, 0, 0), (0.02, 0.064, 0.128), (0.05, 0.186, 0.397), (0.1, 0.73, 1.16),
        (0.15, 1.57, 2.30), (0.2, 2.46, 3.25), (0.3, 3.81, 4.51), (0.4, 4.79, 5.70),
        (0.5, 5.66, 6.82), (0.6, 6.39, 7.83), (0.8, 7.78, 9.81), (1.0, 9.47, 11.9),
        (1.2, 12.4, 14.3),
    ]
).T  # fmt: skip


def charted_v_m(*, depth: Num, ball: bool) -> Array:
    """Return SKF's drag factor V_M; `depth` is the oil level over the mean diameter.

    >>> round(float(charted_v_m(depth=0.041, ball=False)), 5)  # the General Catalogue reads 0.3e-4
    3e-05
    """
    return floats(1e-4 * np.interp(depth, _DEPTH, _BALL_V_M if ball else _ROLLER_V_M))


@dataclass(frozen=True)
class Bath:
    """A bearing standing in oil. `k_l` is None for ball bearings."""

    bore_mm: Num
    outside_mm: Num
    width_mm: Num
    level_mm: Num
    k_z: float
    k_l: float | None
    rows: int = 1
    v_m: float | None = None

    @property
    def mean_diameter_mm(self) -> Num:
        return (self.bore_mm + self.outside_mm) / 2

    @property
    def _geometry(self) -> Num:
        return self.k_z * (self.bore_mm + self.outside_mm) / (self.outside_mm - self.bore_mm)

    @property
    def _depth(self) -> Array:
        return floats(np.minimum(self.level_mm / self.mean_diameter_mm, 1.2))

    def _churning_nmm(self, speed_rpm: Num) -> Array:
        """Return VM * K * size * n^2."""
        dm, depth, ball = self.mean_diameter_mm, self._depth, self.k_l is None
        if self.v_m is None:
            v_m = charted_v_m(depth=depth, ball=ball)
        else:
            v_m = np.where(depth > 0, self.v_m, 0.0)
        size = self.rows * dm**5 if self.k_l is None else self.k_l * self.width_mm * dm**4
        return floats(v_m * 1e-12 * self._geometry * size * speed_rpm**2)

    def older_drag_nmm(self, *, speed_rpm: Num) -> Array:
        """Return the drag by the General Catalogue's formula."""
        return self._churning_nmm(speed_rpm) * (1 if self.k_l is None else 10)

    def drag_nmm(self, *, speed_rpm: Num, viscosity_mm2s: Num) -> Array:
        """Return the drag by the 2017 formula."""
        dm = self.mean_diameter_mm
        weight: Num = 0.4
        if self.k_l is not None:
            length = 5 * self.k_l * self.width_mm / dm
            weight = 4 * (2.789e-10 * length**3 - 2.786e-4 * length**2 + 0.0195 * length + 0.6439)
        wet = 2 * np.arccos(np.clip(1 - self._depth / 0.6, -1, 1))
        chord = np.where(wet <= np.pi, np.sin(wet / 2), 1.0)
        area = 0.36 * dm**2 * (wet - np.sin(wet)) * 0.05 * self._geometry
        inverse_reynolds = ratio(viscosity_mm2s, speed_rpm * dm**2 * chord)
        inverse_reynolds = np.where(np.isinf(inverse_reynolds), 0, inverse_reynolds)
        viscous = 1.093e-7 * speed_rpm**2 * dm**3 * inverse_reynolds**1.379 * area
        return floats(weight * self._churning_nmm(speed_rpm) + viscous)
