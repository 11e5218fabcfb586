"""One bearing as it is built in: its fits, its temperatures, its class and its clearance."""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from optsel.catalogue.suffixes import clearance_named
from optsel.physics import elastic
from optsel.physics.arrays import Array, floats
from optsel.physics.elastic import Geometry, Seats
from optsel.physics.elastic.clearance import MOUNTING_C
from optsel.rating.running import Running
from optsel.selection.job import Job
from optsel.selection.practice import seat_fits
from optsel.selection.slots import Slot

RING_DIFFERENCE_K = 10.0
_NORMAL = ("CN", "CB")


class Rings(NamedTuple):
    """The temperatures of the inner ring with the shaft, and of the outer one with the housing."""

    inner_c: Array
    outer_c: Array


def rings_at(run: Running, outer_c: Array) -> Rings:
    """A bearing's temperature is that of its outer ring."""
    stated_k = run.settings.stated.ring_temperature_difference
    return Rings(outer_c + (RING_DIFFERENCE_K if stated_k is None else stated_k), outer_c)


def temperatures_c(run: Running) -> Array:
    """Return a bearing's temperature in each step."""
    return floats(np.ravel(run.temperature_c) + np.zeros(len(run.share)))


def start_c(run: Running) -> float:
    """Return the temperature of all parts at a cold start."""
    stated_c = run.settings.stated.start_temperature
    return MOUNTING_C if stated_c is None else stated_c


class _Extremes(NamedTuple):
    """One case's seats, and its rings at the coolest step, the hottest, and a cold start."""

    seats: Seats
    inner_c: tuple[float, ...]
    outer_c: tuple[float, ...]


class Seated:
    """A bearing in every case. Its fits and its class are the same in all of them."""

    def __init__(
        self, job: Job, slot: Slot, position: str, row: int, geometry: Geometry, runs: list[Running]
    ) -> None:
        self.job, self.slot, self.position, self.row = job, slot, position, row
        self.geometry, self.runs = geometry, runs
        shaft, housing = seat_fits.seat_classes(job.cases[0], slot, position, runs[0])
        fits = elastic.fit_of(shaft, geometry.bore_mm), elastic.fit_of(housing, geometry.outside_mm)
        self.seats = [
            Seats(*fits, self._around(case), self._hole_mm(case)) for case in range(len(job.cases))
        ]

    def _around(self, case: int) -> elastic.Metal:
        """A planet, or a shaft in which a bearing is seated, is of steel."""
        own = self.job.cases[case]
        loads = own.gearbox.shafts.get(self.slot.shaft)
        in_steel = (loads and loads.stage is not None) or own.study.positions[
            self.position
        ].seated_in
        return elastic.HOUSINGS["steel" if in_steel else own.study.housing.material]

    def _hole_mm(self, case: int) -> float:
        shaft = self.job.cases[case].study.shafts.get(self.slot.shaft)
        if shaft is None or (z_mm := (shaft.supports or {}).get(self.position)) is None:
            return 0.0
        hole_mm = max((s.hole for s in shaft.sections if s.start <= z_mm <= s.to), default=0.0)
        return min(hole_mm, 0.99 * self.geometry.bore_mm)

    def stated_mm(self, case: int) -> float | None:
        """Return the operating clearance that the study states."""
        return self.runs[case].settings.stated.operating_clearance

    def extremes(self, case: int) -> Rings:
        """Return the rings in the coolest step, in the hottest, and at a cold start."""
        run = self.runs[case]
        each_c = temperatures_c(run)
        hot = rings_at(run, floats([each_c.min(), each_c.max()]))
        return Rings(*(np.append(ring_c, start_c(run)) for ring_c in hot))

    @cached_property
    def clearance_class(self) -> str | None:
        """The class to order; None for a bearing that has no classes."""
        ranges = elastic.classes_um(self.geometry)
        if len(ranges) < 2:
            return next(iter(ranges), None)
        named = clearance_named(self.job.catalogue["designation"][self.row])
        if named in ranges:  # a stock list's part is rated as it is
            return named
        cases = tuple(
            _Extremes(seats, *(tuple(ring_c.tolist()) for ring_c in self.extremes(case)))
            for case, seats in enumerate(self.seats)
        )
        if (stated_mm := self.stated_mm(0)) is not None:
            return _nearest_class(self.geometry, cases[0], stated_mm)
        return _tightest_class(self.geometry, cases, self.runs[0].settings.clearance)

    def clearance_mm(self, case: int, rings: Rings) -> Array:
        """Return the radial clearance as levels x steps: the mean, then any least and greatest."""
        stated_mm = self.stated_mm(case)
        if stated_mm is not None or self.clearance_class is None:
            return np.full((1, len(rings.outer_c)), stated_mm or 0.0)
        least, mean, greatest = _of_class(
            self.geometry, self.clearance_class, self.seats[case], rings
        )
        return floats([mean, least, greatest])


def _of_class(g: Geometry, name: str, seats: Seats, rings: Rings) -> Array:
    least_um, greatest_um = elastic.classes_um(g)[name]
    return elastic.operating_clearance_mm(
        g, (least_um / 1000, greatest_um / 1000), seats, **rings._asdict()
    )


def _at_extremes(g: Geometry, name: str, case: _Extremes) -> Array:
    return _of_class(g, name, case.seats, Rings(floats(case.inner_c), floats(case.outer_c)))


def _nearest_class(g: Geometry, case: _Extremes, stated_mm: float) -> str:
    """Return the class whose mean clearance in operation is nearest to a stated one."""
    return min(
        elastic.classes_um(g),
        key=lambda name: abs(_at_extremes(g, name, case)[1, :2].mean() - stated_mm),
    )


@lru_cache(maxsize=4096)
def _tightest_class(g: Geometry, cases: tuple[_Extremes, ...], in_operation: str) -> str:
    """Return the first class from normal upwards that keeps some clearance, or else the widest.

    Balls gain from a slight preload, so their mean clearance counts, and rollers' least. Where
    the study states a wider class `in_operation`, the mean must also reach that class.
    """
    ranges = elastic.classes_um(g)
    names, mean_mm = list(ranges), 0.0
    if in_operation != "C2" or g.matched:
        names = names[1:]
    if in_operation in names and in_operation not in ("C2", *_NORMAL):
        mean_mm = ranges[in_operation][0] / 1000 * (g.sin / g.cos if elastic.is_axial(g) else 1)
    for name in names:
        least, mean, _ = np.min([_at_extremes(g, name, case) for case in cases], axis=(0, 2))
        if mean >= mean_mm and (g.ball or least >= 0):
            break
    return name
