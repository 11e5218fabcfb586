"""A group's bearings built in, and solved together with their shaft.

Where the shaft's forces are not known, or the model does not cover one of its supports, each
bearing is held at a tilt and takes the loads that ISO 281 rates it for.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from optsel.physics import elastic
from optsel.physics.arrays import Array, floats
from optsel.physics.elastic import ReferenceLife, State, Support
from optsel.rating.figures import steps_of
from optsel.rating.running import Running
from optsel.rating.service import digest
from optsel.selection.elastic.insides import geometry_of
from optsel.selection.elastic.lives import Rated
from optsel.selection.elastic.loading import Loading, loading_of
from optsel.selection.elastic.seated import Seated, rings_at, temperatures_c
from optsel.selection.elastic.setting import Pair
from optsel.selection.job import Job
from optsel.selection.rating_cache import Memory
from optsel.selection.row_filters import of_role
from optsel.selection.slot_rating import run_option
from optsel.selection.slots import Slot

# By all that they depend on, so that a sealed twin or another point of a sweep is not solved again.
SOLVED = Memory(most=50_000, most_bytes=64 * 2**20)


class Assembly:
    """`seated` has the bearings that the model covers. `rows` are in the slots' order."""

    def __init__(self, job: Job, slots: tuple[Slot, ...], rows: tuple[int, ...]) -> None:
        self.job, self.slots, self.shaft = job, slots, slots[0].shaft
        self.rows = dict(zip((p for slot in slots for p in slot.positions), rows, strict=True))
        self.seated = {one.position: one for slot in slots for one in self._seated(slot)}
        first = slots[0].positions[0]
        self.loadings = [loading_of(job, i, self.shaft, first) for i in range(len(job.cases))]
        self.supports = job.cases[0].gearbox.shafts[self.shaft].supports if self.shaft else []
        self.bores_mm = tuple(float(job.catalogue["bore_mm"][self.rows[p]]) for p in self.supports)
        self.bends = bool(self.loadings[0].beam) and self.seated.keys() >= set(self.supports)

    def _seated(self, slot: Slot) -> list[Seated]:
        catalogue, rows = self.job.catalogue, [self.rows[p] for p in slot.positions]
        geometries = [geometry_of(catalogue, row) for row in rows]
        if slot.role == "thrust" or not all(geometries) or not _suit(self.job, slot)[rows].all():
            return []
        runs = [run_option(catalogue, case, slot, rows) for case in self.job.cases]
        return [
            Seated(self.job, slot, position, rows[i], g, [own[i] for own in runs])
            for i, (position, g) in enumerate(zip(slot.positions, geometries, strict=True))
            if g
        ]

    def elastic_shaft(self, case: int) -> elastic.Shaft:
        return self.loadings[case].shaft(self.bores_mm)[0]

    @cached_property
    def pair(self) -> Pair | None:
        """The adjusted pair, if these are one."""
        slot = self.slots[0]
        if slot.role != "adjusted" or slot.positions[0] not in self.seated:
            return None
        mm_per_n = [0.0] * len(self.loadings)
        if self.bends:
            shafts = map(self.elastic_shaft, range(len(self.loadings)))
            places = list(map(self.supports.index, slot.positions))
            mm_per_n = [shaft.stretch_mm_per_n(*shaft.nodes_mm[places]) for shaft in shafts]
        return Pair([self.seated[position] for position in slot.positions], mm_per_n)

    @cached_property
    def rated(self) -> list[dict[str, Rated]]:
        """By case, then by position."""
        return [self.under(case) for case in range(len(self.loadings))]

    def under(
        self, case: int, load: float = 1.0, speed: float = 1.0, more_play_mm: Array | None = None
    ) -> dict[str, Rated]:
        """Rate the bearings as they are built in, under multiplied loads and speeds.

        With `more_play_mm`, the variants are those settings of a pair, less the one as mounted.
        """
        trial = _Trial(
            self, case, load, speed, floats([0.0] if more_play_mm is None else more_play_mm)
        )
        together: list[str] = []
        found = {}
        if self.bends:
            together, found = self.supports, trial.on_shaft(self.supports)
        elif self.pair:
            together = list(self.pair.slot.positions)
            found = trial.opposed(together)
        for position in self.seated:
            if position not in together:
                found |= trial.alone(position)
        return found


def _suit(job: Job, slot: Slot) -> Array:
    """Mark the rows that can play a slot's role. Others have no equilibrium, and fail anyway."""
    alone = slot.role == "alone"
    ways = job.cases[0].gearbox.thrust_ways[slot.positions[0]] if alone else len(slot.takes)
    return of_role(job.catalogue, slot.role, ways).kept


class _Trial:
    """An assembly in one case. Load cases run through the steps, variant after variant."""

    def __init__(
        self, assembly: Assembly, case: int, load: float, speed: float, more_play_mm: Array
    ) -> None:
        self.assembly, self.case, self.load = assembly, case, load
        self.loading: Loading = assembly.loadings[case]
        self.steps = self.loading.steps
        self.runs: dict[str, Running] = {
            position: one.runs[case] if load == speed == 1 else one.runs[case].scaled(load, speed)
            for position, one in assembly.seated.items()
        }
        rings = {p: rings_at(run, temperatures_c(run)[self.steps]) for p, run in self.runs.items()}
        self.clearance_mm = {}
        if pair := assembly.pair:
            play_mm = pair.running_mm(case, [rings[one.position] for one in pair.both])
            for one in pair.both:
                radial = one.geometry.sin / one.geometry.cos
                self.clearance_mm[one.position] = radial * (play_mm + more_play_mm[:, None])
        for position, one in assembly.seated.items():
            if position not in self.clearance_mm:
                levels_mm = one.clearance_mm(case, rings[position])
                # Beside several settings of a pair, a further support has its mean clearance.
                self.clearance_mm[position] = levels_mm[:1] if len(more_play_mm) > 1 else levels_mm

    def _misalignment_rad(self, position: str) -> float:
        return float(np.radians(self.runs[position].settings.stated.misalignment or 0.0))

    @cached_property
    def _slopes_rad(self) -> dict[str, Array]:
        """The shaft's slope on pins at each support, as (x, y) x steps."""
        if self.loading.beam is None:
            return {}
        slopes_rad = self.loading.slopes_on_pins_rad(self.assembly.elastic_shaft(self.case).shape)
        return dict(zip(self.assembly.supports, self.load * slopes_rad, strict=True))

    def _of_run(self, position: str, by_step: Array) -> Array:
        return floats(steps_of(self.runs[position], by_step)[self.steps])

    def _support(self, position: str, variants: int) -> Support:
        """Return a bearing with its gaps in each variant, and as yet at z = 0."""
        g, own_mm = self.assembly.seated[position].geometry, self.clearance_mm[position]
        own_mm = self.clearance_mm[position] = np.tile(own_mm, (variants // len(own_mm), 1))
        return Support(g, gaps=elastic.as_gaps(g, own_mm.ravel()))

    def _seat_offset(self, position: str, variants: int) -> Array:
        """A stated misalignment tilts the seat against the shaft's slope, so that the two add."""
        offset = np.zeros((len(self.steps), 5))
        if misalignment_rad := self._misalignment_rad(position):
            angle_rad = np.arctan2(*self._slopes_rad[position][::-1])
            offset[:, 3:] = -misalignment_rad * np.column_stack(
                [np.cos(angle_rad), np.sin(angle_rad)]
            )
        return np.tile(offset, (variants, 1))

    def shaft_loads(self, variants: int) -> Array:
        """Only an adjusted pair's thrust passes through the shaft; see `on_shaft`."""
        loads = self.load * self.loading.on_shaft
        if pair := self.assembly.pair:  # as if it acted at mid-span
            places = list(map(self.assembly.supports.index, pair.slot.positions))
            loads[:, places, 2] = self.load * self.loading.thrust_n[:, None] / 2
        return np.tile(loads, (variants, 1, 1))

    def on_shaft(self, positions: list[str]) -> dict[str, Rated]:
        """But for a pair's, each outer ring slides, and a stop gives it the thrust of its role."""
        assembly, variants = self.assembly, max(len(self.clearance_mm[p]) for p in positions)
        shaft, shape_key = self.loading.shaft(assembly.bores_mm)
        thrust_n = np.tile(self.load * self.loading.thrust_n, variants)
        senses = {}
        if pair := assembly.pair:
            placed = zip(pair.slot.positions, pair.supports(self.case), strict=True)
            senses = {position: one.sense for position, one in placed}
        supports = []
        for i, position in enumerate(positions):
            takes = assembly.seated[position].slot.takes
            supports.append(
                replace(
                    self._support(position, variants),
                    at_mm=float(self.loading.supports_mm[i]),
                    sense=senses.get(position, (*takes, 1)[0]),
                    slides=position not in senses,
                    pushed_n=np.where(np.isin(np.sign(thrust_n), takes), thrust_n, 0.0),
                    offset=self._seat_offset(position, variants),
                )
            )
        loads = self.shaft_loads(variants)
        return self._rated(
            positions,
            supports,
            (shape_key, digest(loads)),
            lambda: shaft.on_bearings(supports, loads).bearings,
        )

    def _tilts_rad(self, positions: list[str]) -> Array:
        """Return positions x ways x steps. Under thrust the way of a tilt matters, so try both."""
        none = np.zeros((2, len(self.steps)))
        tilts_rad = floats(
            [
                self._misalignment_rad(p) + np.hypot(*self._slopes_rad.get(p, none))
                for p in positions
            ]
        )
        ways = floats([1, -1] if tilts_rad.any() else [1])
        return floats(tilts_rad[:, None] * ways[:, None])

    def _held(self, positions: list[str]) -> tuple[list[Support], Array, Array]:
        """Return the supports, and their radial loads and tilts as positions x load cases."""
        levels, tilts_rad = len(self.clearance_mm[positions[0]]), self._tilts_rad(positions)
        variants = levels * tilts_rad.shape[1]
        radial_n = floats([self._of_run(p, self.runs[p].loads.radial_n) for p in positions])
        return (
            [self._support(position, variants) for position in positions],
            np.tile(radial_n, variants),
            tilts_rad.repeat(levels, axis=1).reshape(len(positions), -1),
        )

    def alone(self, position: str) -> dict[str, Rated]:
        supports, (radial_n,), (tilt_rad,) = self._held([position])
        axial_n = self._of_run(position, self.runs[position].loads.axial_n)
        axial_n = np.tile(axial_n, len(radial_n) // len(axial_n))
        solve = partial(elastic.alone, radial_n=radial_n, axial_n=axial_n, tilt_rad=tilt_rad)
        key = digest(radial_n, axial_n, tilt_rad)
        return self._rated([position], supports, key, lambda: [solve(supports[0])])

    def opposed(self, positions: list[str]) -> dict[str, Rated]:
        assert self.assembly.pair is not None
        supports, radial_n, tilt_rad = self._held(positions)
        placed = zip(self.assembly.pair.supports(self.case), supports, strict=True)
        supports = [replace(place, gaps=own.gaps) for place, own in placed]
        thrust_n = np.tile(self.load * self.loading.thrust_n, radial_n.shape[1] // len(self.steps))
        solve = partial(elastic.opposed, radial_n=radial_n, thrust_n=thrust_n, tilt_rad=tilt_rad)
        key = digest(radial_n, thrust_n, tilt_rad)
        return self._rated(positions, supports, key, lambda: solve(supports))

    def _rated(
        self,
        positions: list[str],
        supports: list[Support],
        loads_key: Hashable,
        solve: Callable[[], Sequence[State]],
    ) -> dict[str, Rated]:
        outer = tuple(self.runs[p].settings.stated.rotating_ring == "outer" for p in positions)
        key = loads_key, outer, *map(_key_of, supports)
        if (known := SOLVED.get(key)) is None:
            known = list(map(_kept, solve(), outer))
            SOLVED.put(key, known)
        return {
            position: Rated(
                self.runs[position],
                self.loading,
                self.clearance_mm[position],
                State(support, own["motion"], own["converged"]),
                ReferenceLife(support.geometry, own["hazard"], own["part_load_n"]),
            )
            for position, support, own in zip(positions, supports, known, strict=True)
        }


def _key_of(one: Support) -> Hashable:
    arrays = digest(*map(floats, (*one.gaps, one.pushed_n, one.offset)))
    return one.geometry, one.at_mm, one.sense, one.slides, arrays


def _kept(state: State, outer_turns: bool) -> dict[str, Array]:
    fatigue = elastic.reference_life(state, outer_turns=outer_turns)
    return {
        "motion": state.motion,
        "converged": state.converged,
        "hazard": fatigue.hazard,
        "part_load_n": fatigue.part_load_n,
    }
