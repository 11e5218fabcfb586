"""What the rules need to know of a shaft, in all scenarios and for any bores."""

from collections.abc import Hashable
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np

from optsel.loads.bending.outline import Outline, Shaped
from optsel.loads.bending.shaft_beam import ShaftBeam
from optsel.loads.bending.stations import torque_paths
from optsel.loads.gear_bodies import GearBody
from optsel.loads.room import Passing, Room, room_of
from optsel.loads.shaft_loads import ShaftLoads
from optsel.memo import Recent, keyed, lazy
from optsel.physics.arrays import Array, distinct, every, floats
from optsel.physics.beam import Shapes
from optsel.rating.service import Service
from optsel.selection.job import Case, Job

_NO_BORES = np.zeros(0)


class ByBores(NamedTuple):
    """A shaft's figures for every combination of its pair's bores.

    On three or more supports the sections fix the shape, so all combinations are alike.
    """

    bores_mm: tuple[Array, Array]
    # Supports x first bores x second bores: slope and stated misalignment in the worst scenario.
    tilt_mrad: Array
    overlap_mm: Array  # gears that pass x first bores x second bores; radial, negative if clear

    def cells(self, first_mm: Array, second_mm: Array) -> tuple[Array, Array]:
        first, second = self.bores_mm
        return first.searchsorted(first_mm), second.searchsorted(second_mm)


@lru_cache(maxsize=32)
def room_in(case: Case) -> Room:
    """Return the room that the gears leave; all there is, where the study lifts that rule."""
    if case.study.wall is None or case.study.practice.room is False:
        return Room([], {}, {})
    gearbox = case.gearbox
    return room_of(case.study, gearbox.gears, gearbox.orbits, gearbox.housing.frames)


class InCase(NamedTuple):
    """All that is known of a shaft in one scenario, but for the other shafts' gears."""

    loads: ShaftLoads
    gears: tuple[GearBody, ...]
    services: tuple[Service, ...]  # of its supports

    def outline(self, passing: list[Passing]) -> Outline:
        loads, spec = self.loads, self.loads.spec
        reach_mm = [station.at_mm for station in loads.stations]
        if spec.coupling_at is not None:
            reach_mm.append(spec.coupling_at)
        supports_mm = floats(loads.supports_mm or ())
        return Outline(supports_mm, spec.sections, reach_mm, list(self.gears), passing)

    def beam(self, free_ends: tuple[int, ...]) -> ShaftBeam:
        loads, spec = self.loads, self.loads.spec
        assert loads.supports_mm is not None
        middle_mm = sum(loads.supports_mm) / len(loads.supports_mm)
        paths = torque_paths(loads.stations, loads.unplaced_nmm, spec.coupling_at, middle_mm)
        if len(paths) > 1 and len(free_ends) == 1:
            paths = {end: paths[end] for end in free_ends}
        factor = reduce(np.maximum, [service.load_factor for service in self.services])
        shape = loads.shape.shapes if loads.shape else None
        turning = loads.speed_rpm != 0
        outline = self.outline([])
        beam = ShaftBeam(outline, spec.material, loads.stations, paths, factor, turning, shape)
        if loads.relative_rpm:
            beam.running = np.array([loads.speed_at(p) != 0 for p in loads.supports])
        return beam


class Loaded:
    """A shaft's beams, one for each scenario, unless its bearings' loads are stated."""

    def __init__(self, cases: list[InCase], free_ends: tuple[int, ...]) -> None:
        self.cases, self.free_ends = cases, free_ends
        self._least: dict[int, tuple[Array, Array]] = {}

    @lazy
    def beams(self) -> list[ShaftBeam]:
        if any(case.loads.stated_radial_n is not None for case in self.cases):
            return []
        return [case.beam(self.free_ends) for case in self.cases]

    @lazy
    def draft_mm(self) -> float:
        """One draft diameter serves all scenarios."""
        return max((beam.draft_mm for beam in self.beams), default=0.0)

    @lazy
    def housing_rad(self) -> Array:
        """The stated misalignments, as cases x supports."""
        services = (case.services for case in self.cases)
        return np.radians(
            [[s.settings.stated.misalignment or 0.0 for s in own] for own in services]
        )

    def least_bores_mm(self, support: int, bores_mm: Array) -> Array:
        known_mm, least_mm = self._least.get(support, (_NO_BORES, _NO_BORES))
        if not _covers(known_mm, bores_mm):
            known_mm = distinct(known_mm, bores_mm)
            by_case = (beam.least_bores_mm(support, known_mm) for beam in self.beams)
            least_mm = reduce(np.maximum, by_case)
            self._least[support] = known_mm, least_mm
        return floats(least_mm[:, known_mm.searchsorted(bores_mm)])


class ShaftModel:
    """A shaft whose supports have a z, among the gears that pass it in each scenario."""

    def __init__(self, name: str, loaded: Loaded, passing: list[list[Passing]]) -> None:
        self.name, self.loaded = name, loaded
        self.supports, self.paired = loaded.cases[0].loads.supports, loaded.cases[0].loads.paired
        self.outlines = list(map(InCase.outline, loaded.cases, passing))
        self.passing = [one for own in passing for one in own]
        self._shaped: dict[tuple[int, bytes], Shaped] = {}  # the latest
        self._table: ByBores | None = None
        self._expected_mm = [_NO_BORES, _NO_BORES]

    @property
    def beams(self) -> list[ShaftBeam]:
        return self.loaded.beams

    @property
    def free_ends(self) -> tuple[int, ...]:
        return self.loaded.free_ends

    def near_up_to(self, bore_mm: float) -> list[tuple[int, Passing]]:
        """Return the gears, with their cases, that may come near if no bore is larger."""
        own = enumerate(self.outlines if self.passing else ())
        return [(i, one) for i, line in own for one in line.near(bore_mm, self.loaded.draft_mm)]

    def key_up_to(self, bore_mm: float) -> Hashable:
        """Return a key that is equal for shafts which bend and clear alike up to a bore."""
        return self.loaded, *self.near_up_to(bore_mm)

    def at_supports(self, first_mm: Array, second_mm: Array) -> list[Array]:
        """Return the bore at each support from those of the pair, or else from the sections."""
        if len(self.supports) == 2:
            return [first_mm, second_mm]
        outline, shape = self.outlines[0], np.broadcast(first_mm, second_mm).shape
        seats = (outline.under(i) for i in range(len(self.supports)))
        return [
            np.full(shape, own[0].diameter) if own else first_mm + 0 * second_mm for own in seats
        ]

    @lazy
    def ends(self) -> list[int | None]:
        """The ends at which the outer torque may pass; just None where that is no question."""
        return list(max((beam.paths for beam in self.beams), key=lambda paths: None not in paths))

    def shaped(self, bores_mm: Array, case: int = 0) -> Shaped:
        """Return the shape for each row of bores."""
        if fixed := self.loaded.cases[case].loads.shape:
            *parts, assumed = (
                own.repeat(len(bores_mm), 0) for own in (*fixed.shapes, fixed.assumed)
            )
            return Shaped(Shapes(*parts), assumed)
        if (found := self._shaped.get(key := (case, bores_mm.tobytes()))) is None:
            found = self.outlines[case].shaped(bores_mm, self.loaded.draft_mm)
            self._shaped = {key: found}
        return found

    def expect(self, place: int, bores_mm: Array) -> None:
        """Note some bores at the first or second of its pair, so that one table serves all."""
        self._expected_mm[place] = distinct(self._expected_mm[place], bores_mm)

    def by_bores(self, first_mm: Array, second_mm: Array) -> ByBores:
        """Return a table that covers some bores. The beam is solved once for each pair."""
        known = self._table
        if known and _covers(known.bores_mm[0], first_mm) and _covers(known.bores_mm[1], second_mm):
            return known
        first_mm, second_mm = self._expected_mm = list(
            map(distinct, self._expected_mm, (first_mm, second_mm))
        )
        grid = len(first_mm), len(second_mm)
        pairs_mm = np.column_stack(
            self.at_supports(first_mm.repeat(grid[1]), np.tile(second_mm, grid[0]))
        )
        shaped = [self.shaped(pairs_mm, case) for case in range(len(self.outlines))]
        tilts_rad = [
            beam.seat_slopes_rad(own.shapes) + housing_rad
            for beam, own, housing_rad in zip(
                self.beams, shaped, self.loaded.housing_rad, strict=False
            )
        ]
        tilt_mrad = 1000 * reduce(np.maximum, tilts_rad).T if tilts_rad else _NO_BORES
        overlaps_mm = [
            (own.thickest_mm(one.from_mm, one.to_mm) - one.diameter_mm) / 2
            for outline, own in zip(self.outlines, shaped, strict=True)
            for one in outline.passing
        ]
        self._table = table = ByBores(
            (first_mm, second_mm),
            tilt_mrad.reshape(-1, *grid),
            floats(overlaps_mm).reshape(-1, *grid),
        )
        return table

    def least_bores_mm(self, support: int, bores_mm: Array) -> Array:
        """Return a seat's least bore in the worst scenario, for each of `ends` and each bore."""
        return self.loaded.least_bores_mm(support, bores_mm)


def _covers(known_mm: Array, bores_mm: Array) -> bool:
    if not len(known_mm):
        return False
    return every(known_mm.take(known_mm.searchsorted(bores_mm), mode="clip") == bores_mm)


_LOADED: Recent[Loaded] = Recent(most=8 * 2**20)  # bytes
_MODELS: Recent[ShaftModel] = Recent(most=8 * 2**20)


@lru_cache(maxsize=32)
def shafts_of(job: Job) -> dict[str, ShaftModel]:
    """Return a model of each shaft whose supports have a z in every scenario."""
    return {
        name: _model(job, name)
        for name, loads in job.cases[0].gearbox.shafts.items()
        if loads.stage is None and all(case.gearbox.shafts[name].supports_mm for case in job.cases)
    }


def _model(job: Job, name: str) -> ShaftModel:
    """A change to one gear leaves most shafts as they were, so a sweep meets them again."""
    cases, free_ends = [_in_case(case, name) for case in job.cases], _free_ends(job, name)
    size = 30_000 + 600 * job.steps
    key = keyed(free_ends, *[(own.loads.key, own.gears, own.services) for own in cases])
    loaded = _LOADED.get(key) or _LOADED.put(key, Loaded(cases, free_ends), size)
    passing = [room_in(case).passing.get(name, []) for case in job.cases]
    key = name, loaded, *map(tuple, passing)
    return _MODELS.get(key) or _MODELS.put(key, ShaftModel(name, loaded, passing), size)


def _in_case(case: Case, name: str) -> InCase:
    loads = case.gearbox.shafts[name]
    gears = tuple([gear for gear in case.gearbox.gears if gear.shaft == name])
    return InCase(loads, gears, tuple([case.seats[p].service for p in loads.supports]))


def _free_ends(job: Job, name: str) -> tuple[int, ...]:
    """Of the first support (0) and the last (-1), return those that a coupling could lie beyond.

    An overhung gear or carrier is in its way, and so is a shaft that the end is seated in.
    """
    study, loads = job.study, job.cases[0].gearbox.shafts[name]
    assert loads.supports_mm is not None
    first_mm, last_mm = loads.supports_mm[0], loads.supports_mm[-1]
    ends = [end for mesh in study.meshes if mesh.kind != "coupling" for end in mesh.ends]
    places_mm = [end.at for end in ends if end.shaft == name and end.at is not None]
    places_mm.append(first_mm)
    free = {0: min(places_mm) >= first_mm, -1: max(places_mm) <= last_mm}
    return tuple([e for e in free if free[e] and not study.positions[loads.supports[e]].seated_in])
