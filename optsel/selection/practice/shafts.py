"""What the rules need to know of a shaft, in all scenarios and for any bores."""

from functools import cached_property, lru_cache, reduce
from typing import NamedTuple

import numpy as np

from optsel.loads.bending.outline import Outline, Shaped
from optsel.loads.bending.shaft_beam import ShaftBeam
from optsel.loads.bending.stations import torque_paths
from optsel.loads.room import Passing, Room, room_of
from optsel.physics.arrays import Array, distinct, floats
from optsel.physics.beam import Shapes
from optsel.selection.job import Case, Job

_FEW_BORES = 16


class ByBores(NamedTuple):
    """A shaft's figures for every combination of its pair's bores.

    On three or more supports the sections fix the shape, so all combinations are alike.
    """

    bores_mm: tuple[Array, Array]
    slope_rad: Array  # cases x supports x first bores x second bores
    overlap_mm: Array  # gears that pass x first bores x second bores; radial, negative if clear

    def cells(self, first_mm: Array, second_mm: Array) -> tuple[Array, Array]:
        first, second = self.bores_mm
        return np.searchsorted(first, first_mm), np.searchsorted(second, second_mm)


@lru_cache(maxsize=32)
def room_in(case: Case) -> Room:
    """Return the room that the gears leave; all there is, where the study lifts that rule."""
    if case.study.wall is None or case.study.practice.room is False:
        return Room([], {}, {})
    gearbox = case.gearbox
    return room_of(case.study, gearbox.gears, gearbox.orbits, gearbox.housing.frames)


class ShaftModel:
    """A shaft whose supports have a z. It has beams unless its bearings' loads are stated."""

    def __init__(self, job: Job, name: str) -> None:
        self.job, self.name = job, name
        self.supports = job.cases[0].gearbox.shafts[name].supports
        self.outlines = [self._outline(case) for case in job.cases]
        self.beams: list[ShaftBeam] = []
        if all(case.gearbox.shafts[name].stated_radial_n is None for case in job.cases):
            self.beams = list(map(self._beam, job.cases, self.outlines))
        self._shaped: dict[tuple[int, bytes], Shaped] = {}  # the latest
        self._table: ByBores | None = None
        self._least: dict[int, tuple[Array, Array]] = {}

    def _outline(self, case: Case) -> Outline:
        spec, loads = case.study.shafts[self.name], case.gearbox.shafts[self.name]
        reach_mm = [station.at_mm for station in loads.stations]
        if spec.coupling_at is not None:
            reach_mm.append(spec.coupling_at)
        gears = [gear for gear in case.gearbox.gears if gear.shaft == self.name]
        passing = room_in(case).passing.get(self.name, [])
        return Outline(floats(loads.supports_mm or ()), spec.sections, reach_mm, gears, passing)

    def _beam(self, case: Case, outline: Outline) -> ShaftBeam:
        spec, loads = case.study.shafts[self.name], case.gearbox.shafts[self.name]
        middle_mm = float(outline.supports_mm.mean())
        paths = torque_paths(loads.stations, loads.unplaced_nmm, spec.coupling_at, middle_mm)
        if len(paths) > 1 and len(self.free_ends) == 1:
            paths = {end: paths[end] for end in self.free_ends}
        services = [case.seats[position].service for position in self.supports]
        factor = np.max([service.load_factor for service in services], axis=0)
        shape = loads.shape.shapes if loads.shape else None
        turning = loads.speed_rpm != 0
        beam = ShaftBeam(outline, spec.material, loads.stations, paths, factor, turning, shape)
        beam.running = np.array([loads.speed_at(position) != 0 for position in self.supports])
        return beam

    @cached_property
    def free_ends(self) -> list[int]:
        """Of the first support (0) and the last (-1), those that a coupling could lie beyond.

        An overhung gear or carrier is in its way, and so is a shaft that the end is seated in.
        """
        outline, study = self.outlines[0], self.job.study
        first_mm, last_mm = outline.supports_mm[[0, -1]]
        ends = (end for mesh in study.meshes if mesh.kind != "coupling" for end in mesh.ends)
        places_mm = [end.at for end in ends if end.shaft == self.name and end.at is not None]
        taken = {0: any(z < first_mm for z in places_mm), -1: any(z > last_mm for z in places_mm)}
        return [
            e for e in taken if not taken[e] and not study.positions[self.supports[e]].seated_in
        ]

    def at_supports(self, first_mm: Array, second_mm: Array) -> list[Array]:
        """Return the bore at each support from those of the pair, or else from the sections."""
        if len(self.supports) == 2:
            return [first_mm, second_mm]
        outline, shape = self.outlines[0], np.broadcast(first_mm, second_mm).shape
        seats = (outline.under(i) for i in range(len(self.supports)))
        return [
            np.full(shape, own[0].diameter) if own else first_mm + 0 * second_mm for own in seats
        ]

    @cached_property
    def ends(self) -> list[int | None]:
        """The ends at which the outer torque may pass; just None where that is no question."""
        return list(max((beam.paths for beam in self.beams), key=lambda paths: None not in paths))

    @cached_property
    def passing(self) -> list[Passing]:
        return [one for outline in self.outlines for one in outline.passing]

    def shaped(self, bores_mm: Array, case: int = 0) -> Shaped:
        """Return the shape for each row of bores. One draft diameter serves all scenarios."""
        if fixed := self.job.cases[case].gearbox.shafts[self.name].shape:
            *parts, assumed = (
                own.repeat(len(bores_mm), 0) for own in (*fixed.shapes, fixed.assumed)
            )
            return Shaped(Shapes(*parts), assumed)
        if (key := (case, bores_mm.tobytes())) not in self._shaped:
            draft_mm = max((beam.draft_mm for beam in self.beams), default=0.0)
            self._shaped = {key: self.outlines[case].shaped(bores_mm, draft_mm)}
        return self._shaped[key]

    def _with_likely(self, support: int, bores_mm: Array, known_mm: Array | None) -> Array:
        """Add the bores known so far, or the few on offer, so that one table serves all."""
        if known_mm is None and bores_mm.size == 1 and self.job.study.practice.slope is False:
            return bores_mm.ravel()
        if known_mm is None:
            filters = self.job.cases[0].seats[self.supports[support]].filters
            kept = reduce(np.logical_and, (one.kept for one in filters))
            known_mm = distinct(self.job.catalogue["bore_mm"][kept])
            if len(known_mm) > _FEW_BORES:
                return distinct(bores_mm)
        return distinct(known_mm, bores_mm)

    def by_bores(self, first_mm: Array, second_mm: Array) -> ByBores:
        """Return a table that covers some bores. The beam is solved once for each pair."""
        known = self._table
        if known and all(map(_covers, known.bores_mm, (first_mm, second_mm))):
            return known
        first_mm = self._with_likely(0, first_mm, known.bores_mm[0] if known else None)
        second_mm = self._with_likely(1, second_mm, known.bores_mm[1] if known else None)
        grid = len(first_mm), len(second_mm)
        pairs_mm = np.column_stack(
            self.at_supports(first_mm.repeat(grid[1]), np.tile(second_mm, grid[0]))
        )
        shaped = [self.shaped(pairs_mm, case) for case in range(len(self.outlines))]
        slopes = [
            beam.seat_slopes_rad(own.shapes).T
            for beam, own in zip(self.beams, shaped, strict=False)
        ]
        overlaps = [
            (own.thickest_mm(one.from_mm, one.to_mm) - one.diameter_mm) / 2
            for outline, own in zip(self.outlines, shaped, strict=True)
            for one in outline.passing
        ]
        self._table = ByBores(
            (first_mm, second_mm),
            np.reshape(slopes, (len(slopes), len(self.supports), *grid)),
            np.reshape(overlaps, (len(overlaps), *grid)),
        )
        return self._table

    def least_bores_mm(self, support: int, bores_mm: Array) -> Array:
        """Return a seat's least bore in the worst scenario, for each of `ends` and each bore."""
        known_mm, least_mm = self._least.get(support, (None, bores_mm))
        if known_mm is None or not _covers(known_mm, bores_mm):
            known_mm = self._with_likely(support, bores_mm, known_mm)
            by_case = (beam.least_bores_mm(support, known_mm) for beam in self.beams)
            least_mm = reduce(np.maximum, by_case)
            self._least[support] = known_mm, least_mm
        return floats(least_mm[:, np.searchsorted(known_mm, bores_mm)])


def _covers(known_mm: Array, bores_mm: Array) -> bool:
    return bool((known_mm.take(known_mm.searchsorted(bores_mm), mode="clip") == bores_mm).all())


@lru_cache(maxsize=32)
def shafts_of(job: Job) -> dict[str, ShaftModel]:
    """Return a model of each shaft whose supports have a z in every scenario."""
    return {
        name: ShaftModel(job, name)
        for name, loads in job.cases[0].gearbox.shafts.items()
        if loads.stage is None and all(case.gearbox.shafts[name].supports_mm for case in job.cases)
    }
