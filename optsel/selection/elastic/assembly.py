"""A group's bearings built in, and solved together with their shaft.

Where the shaft's forces are not known, or the model does not cover one of its supports, each
bearing is held at a tilt and takes the loads that ISO 281 rates it for.
"""

from functools import cached_property

from optsel.physics import elastic
from optsel.physics.arrays import Array
from optsel.selection.elastic.insides import geometry_of
from optsel.selection.elastic.lives import Rated
from optsel.selection.elastic.loading import loading_of
from optsel.selection.elastic.seated import Seated
from optsel.selection.elastic.setting import Pair
from optsel.selection.elastic.trial import Trial
from optsel.selection.job import Job
from optsel.selection.rated.fitted import run_option
from optsel.selection.row_filters import of_role
from optsel.selection.slots import Slot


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
        covered = self.seated.keys() >= set(self.supports)
        self.bends = covered and self.loadings[0].beam is not None
        self.on_pin = covered and self.loadings[0].pin is not None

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

    def paired(self, position: str) -> bool:
        """Tell whether a position is one of the adjusted pair."""
        return self.pair is not None and position in self.pair.slot.positions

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
        trial = Trial(self, case, load, speed, more_play_mm)
        together: list[str] = []
        found = {}
        if self.bends:
            together, found = self.supports, trial.on_shaft(self.supports)
        elif self.on_pin:
            together, found = self.supports, trial.on_pin(self.supports)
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
