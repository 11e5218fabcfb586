"""The end play of an adjusted pair: as mounted, in operation, and as we recommend it."""

import math
from functools import cached_property, lru_cache

import numpy as np

from optsel.physics import elastic
from optsel.physics.arrays import Array, floats
from optsel.physics.elastic import Geometry, State, Support
from optsel.selection.elastic.seated import Rings, Seated

COLD_PRELOAD = 0.05  # of the smaller C0: the most that a recommended setting leaves when cold
SHIM_MM = 0.005


@lru_cache(maxsize=4096)
def _for_preload_mm(pair: tuple[Geometry, ...], preload_n: float, mm_per_n: float) -> float:
    return float(elastic.end_play_for_preload_mm(pair, preload_n, mm_per_n))


class Pair:
    """Two bearings adjusted against each other. `mm_per_n` is the shaft's stretch, by case."""

    def __init__(self, both: list[Seated], mm_per_n: list[float]) -> None:
        self.both, self.mm_per_n = both, mm_per_n
        self.job, self.slot = both[0].job, both[0].slot
        self.geometries = tuple(one.geometry for one in both)
        self.static_n = min(one.runs[0].b.static_rating_n.item() for one in both)

    def supports(self, case: int, end_play_mm: Array | float = 0.0) -> list[Support]:
        """Return both in place. Where their places are not known, they stand side by side."""
        shaft = self.job.cases[case].gearbox.shafts[self.slot.shaft]
        places_mm = [0.0, sum(g.width_mm for g in self.geometries) / 2]
        if shaft.supports_mm:
            places_mm = [shaft.supports_mm[shaft.supports.index(p)] for p in self.slot.positions]
        way = 1 if self.slot.arrangement == "back_to_back" else -1
        gaps = elastic.Gaps(axial_mm=end_play_mm / 2)
        placed = zip(self.geometries, places_mm, (way, -way), strict=True)
        return [Support(g, at_mm, gaps, sense) for g, at_mm, sense in placed]

    def change_mm(self, case: int, rings: list[Rings]) -> Array:
        """Return what heat adds. Shaft and housing have the mean temperature of both bearings."""
        shaft_c, housing_c = np.mean(rings, axis=0)
        seats = [one.seats[case] for one in self.both]
        return elastic.end_play_change_mm(
            self.supports(case), seats, shaft_c=shaft_c, housing_c=housing_c
        )

    @cached_property
    def extremes_mm(self) -> Array:
        """The change in each case: in the coolest step, in the hottest, and at a cold start."""
        cases = range(len(self.job.cases))
        return floats([self.change_mm(i, [one.extremes(i) for one in self.both]) for i in cases])

    @cached_property
    def recommended_mm(self) -> float:
        """The least setting that leaves no step preloaded, and a cold start not too much."""
        least_mm, cold_mm = -self.extremes_mm[:, :2].min(), self.extremes_mm[:, 2].min()
        if least_mm + cold_mm < 0:
            most_n = COLD_PRELOAD * self.static_n
            tightest_mm = _for_preload_mm(self.geometries, most_n, self.mm_per_n[0])
            least_mm = max(least_mm, tightest_mm - cold_mm)
        return round(SHIM_MM * math.ceil(float(least_mm) / SHIM_MM - 1e-9), 6)

    def source(self, case: int) -> str:
        """Return the key that sets the pair, or `recommended` if the study has none."""
        shaft = self.job.cases[case].gearbox.shafts[self.slot.shaft].spec
        if shaft.end_play is not None:
            return "end_play"
        if shaft.preload is not None:
            return "preload"
        stated = any(one.stated_mm(case) is not None for one in self.both)
        return "operating_clearance" if stated else "recommended"

    def _stated_running_mm(self, case: int) -> float:
        each = (elastic.as_gaps(one.geometry, one.stated_mm(case) or 0.0) for one in self.both)
        return float(sum(gaps.axial_mm for gaps in each))

    def mounted_mm(self, case: int) -> float:
        """Return the end play as it is set, at 20 °C."""
        shaft = self.job.cases[case].gearbox.shafts[self.slot.shaft].spec
        if shaft.end_play is not None:
            return shaft.end_play
        if shaft.preload is not None:
            return _for_preload_mm(self.geometries, shaft.preload, self.mm_per_n[case])
        if self.source(case) == "recommended":
            return self.recommended_mm
        return self._stated_running_mm(case) - float(self.extremes_mm[case, :2].mean())

    def running_mm(self, case: int, rings: list[Rings]) -> Array:
        """Return the end play in some steps."""
        if self.source(case) == "operating_clearance":
            return np.full(len(rings[0].outer_c), self._stated_running_mm(case))
        return self.mounted_mm(case) + self.change_mm(case, rings)

    def unloaded(self, case: int, end_play_mm: Array) -> tuple[State, ...]:
        """Return both bearings at some end plays, under nothing but their preload."""
        none = np.zeros((2, len(end_play_mm)))
        return elastic.opposed(
            self.supports(case, end_play_mm),
            radial_n=none,
            thrust_n=none[0],
            tilt_rad=none,
            mm_per_n=self.mm_per_n[case],
        )
