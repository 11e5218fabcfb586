"""Solving an assembly in one case: on its shaft, on a planet's pin, or held at a tilt."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from optsel.memo import Recent
from optsel.physics import elastic
from optsel.physics.arrays import Array, floats
from optsel.physics.elastic import ReferenceLife, State, Support
from optsel.rating.figures import steps_of
from optsel.rating.running import Running
from optsel.rating.service import digest
from optsel.selection.elastic.lives import Rated
from optsel.selection.elastic.loading import Loading
from optsel.selection.elastic.seated import rings_at, temperatures_c

if TYPE_CHECKING:
    from optsel.selection.elastic.assembly import Assembly

# By all that they depend on, so that a sealed twin or another point of a sweep is not solved again.
SOLVED: Recent[list[dict[str, Array]]] = Recent(most=96 * 2**20)  # bytes


class Trial:
    """An assembly in one case. Load cases run through the steps, variant after variant."""

    def __init__(
        self, assembly: "Assembly", case: int, load: float, speed: float, more_play_mm: Array | None
    ) -> None:
        self.assembly, self.case, self.load, self.speed = assembly, case, load, speed
        self.loading: Loading = assembly.loadings[case]
        self.steps = self.loading.steps
        self.runs: dict[str, Running] = {
            position: one.runs[case] if load == speed == 1 else one.runs[case].scaled(load, speed)
            for position, one in assembly.seated.items()
        }
        rings = {p: rings_at(run, temperatures_c(run)[self.steps]) for p, run in self.runs.items()}
        self.clearance_mm, levels = {}, slice(None if more_play_mm is None else 1)
        more_play_mm = floats([0.0] if more_play_mm is None else more_play_mm)
        if pair := assembly.pair:
            play_mm = pair.running_mm(case, [rings[one.position] for one in pair.both])
            for one in pair.both:
                radial = one.geometry.sin / one.geometry.cos
                self.clearance_mm[one.position] = radial * (play_mm + more_play_mm[:, None])
        for position, one in assembly.seated.items():
            if position not in self.clearance_mm:
                levels_mm = one.clearance_mm(case, rings[position])[levels]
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
            if self.loading.beam:
                angle_rad = np.arctan2(*self._slopes_rad[position][::-1])
            else:  # a pin is tilted the way in which its moment turns it
                angle_rad = np.arctan2(*self.loading.on_pin(self.speed).T[[4, 3]])
            offset[:, 3:] = -misalignment_rad * np.column_stack(
                [np.cos(angle_rad), np.sin(angle_rad)]
            )
        return np.tile(offset, (variants, 1))

    def shaft_loads(self, variants: int) -> Array:
        """Only an adjusted pair's thrust passes through the shaft; see `_in_place`."""
        loads = self.load * self.loading.on_shaft
        if pair := self.assembly.pair:  # as if it acted at mid-span
            places = list(map(self.assembly.supports.index, pair.slot.positions))
            loads[:, places, 2] = self.load * self.loading.thrust_n[:, None] / 2
        return np.tile(loads, (variants, 1, 1))

    def _in_place(self, positions: list[str]) -> tuple[list[Support], int]:
        """Return the supports, and the number of variants.

        But for a pair's, each outer ring slides, and a stop gives it the thrust of its role.
        """
        variants = max(len(self.clearance_mm[position]) for position in positions)
        thrust_n = np.tile(self.load * self.loading.thrust_n, variants)
        senses = {}
        if pair := self.assembly.pair:
            placed = zip(pair.slot.positions, pair.supports(self.case), strict=True)
            senses = {position: one.sense for position, one in placed}
        supports = []
        for position, at_mm in zip(positions, self.loading.supports_mm.tolist(), strict=True):
            takes = self.assembly.seated[position].slot.takes
            supports.append(
                replace(
                    self._support(position, variants),
                    at_mm=at_mm,
                    sense=senses.get(position, (*takes, 1)[0]),
                    slides=position not in senses,
                    pushed_n=np.where(np.isin(np.sign(thrust_n), takes), thrust_n, 0.0),
                    offset=self._seat_offset(position, variants),
                )
            )
        return supports, variants

    def on_shaft(self, positions: list[str]) -> dict[str, Rated]:
        shaft, shape_key = self.loading.shaft(self.assembly.bores_mm)
        supports, variants = self._in_place(positions)
        loads = self.shaft_loads(variants)
        key = shape_key, digest(loads)
        return self._rated(
            positions, supports, key, lambda: shaft.on_bearings(supports, loads).bearings
        )

    def on_pin(self, positions: list[str]) -> dict[str, Rated]:
        """A planet and its pin are taken as rigid."""
        supports, variants = self._in_place(positions)
        loads = self.load * self.loading.on_pin(self.speed)
        if self.assembly.pair:
            loads[:, 2] = self.load * self.loading.thrust_n
        loads = np.tile(loads, (variants, 1))
        key = "pin", digest(loads)
        return self._rated(
            positions, supports, key, lambda: elastic.on_rigid_body(supports, loads).bearings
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
            SOLVED.put(key, known, sum(1000 + sum(a.nbytes for a in own.values()) for own in known))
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
