"""A shaft's shape: the stated sections, and between them one that follows from the bores.

The assumed shape is our own choice:

- a seat has its bearing's bore d, over 0.25 d to either side of the support;
- between two seats the shaft is 1.1 d + 3 mm of the larger one, or the draft diameter if more;
- an overhang is 0.9 d;
- under a gear it is no thicker than the root circle, and it keeps clear of other shafts' gears.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from optsel.loads.gear_bodies import GearBody
from optsel.loads.room import Passing
from optsel.memo import lazy
from optsel.physics.arrays import Array, floats
from optsel.physics.beam import Shapes
from optsel.study.gearing import ShaftSection

_SEAT, _OVERHANG = 0.25, 0.9  # of the bore
_NEAR = 0.75  # of the bore: a stated step within this of a support belongs to its seat
_AIR_MM = 2.0  # on the diameter, beside another shaft's gear
_MOSTLY = 0.8  # of the span: with so much stated, the rest is little more than the seats
Size = TypeVar("Size", float, Array)


class Shaped(NamedTuple):
    """A shape for each combination of bores, and which of their sections are assumed."""

    shapes: Shapes
    assumed: Array

    def thickest_mm(self, from_mm: float, to_mm: float) -> Array:
        """Return each shape's greatest diameter over a stretch; minus infinity off the shaft."""
        edges_mm = self.shapes.edges_mm
        shared_mm = np.minimum(edges_mm[:, 1:], to_mm) - np.maximum(edges_mm[:, :-1], from_mm)
        return floats(np.where(shared_mm > 1e-6, self.shapes.diameter_mm, -np.inf).max(axis=1))


@dataclass(frozen=True, eq=False)
class Outline:
    """All that sets a shaft's shape, but for the bores and the draft diameter."""

    supports_mm: Array
    sections: tuple[ShaftSection, ...]
    reach_mm: list[float]  # places that the shaft must reach
    gears: list[GearBody]
    passing: list[Passing]

    @lazy
    def assumed(self) -> bool:
        """Whether the slopes at the seats rest on an assumed shape."""
        first_mm, *_, last_mm = self.supports_mm.tolist()
        stated_mm = sum(max(min(s.to, last_mm) - max(s.start, first_mm), 0) for s in self.sections)
        return bool(stated_mm < _MOSTLY * (last_mm - first_mm))

    def under(self, support: int) -> list[ShaftSection]:
        """Return the section under a support, or the two that meet there."""
        return [s for s in self.sections if s.start <= self.supports_mm[support] <= s.to]

    def _seats_mm(self, bores_mm: Array) -> tuple[Array, Array]:
        supports_mm, half_mm = self.supports_mm, _SEAT * bores_mm
        halfway_mm = [(one + other) / 2 for one, other in pairwise(supports_mm.tolist())]
        low_mm = np.maximum(supports_mm - half_mm, [-np.inf, *halfway_mm])
        high_mm = np.minimum(supports_mm + half_mm, [*halfway_mm, np.inf])
        return low_mm, high_mm

    def shoulders_at_mm(self, support: int, bores_mm: Array) -> Array:
        """Return, for each bore, the z of its seat's middle and two ends."""
        z_mm, half_mm = self.supports_mm[support], _SEAT * bores_mm
        low_mm, high_mm = z_mm - half_mm, z_mm + half_mm
        for seat in self.under(support)[:1]:
            low_mm = np.where(z_mm - seat.start <= _NEAR * bores_mm, seat.start, low_mm)
            high_mm = np.where(seat.to - z_mm <= _NEAR * bores_mm, seat.to, high_mm)
        return np.column_stack([low_mm, np.full(len(bores_mm), z_mm), high_mm])

    def shoulder_mm(self, support: int, bores_mm: Array) -> Array:
        """Return, for each bore, the stated shoulder's diameter; NaN where none is stated.

        Beside a stated seat, only a thicker section is a shoulder. Beside an assumed seat, the
        section towards the middle of the shaft is one in any case.
        """
        if not self.sections:
            return np.full(bores_mm.shape, np.nan)
        z_mm, seats = self.supports_mm[support], self.under(support)
        below = [s for s in self.sections if s.to <= z_mm and s not in seats]
        above = [s for s in self.sections if s.start >= z_mm and s not in seats]
        nearest = (
            (max(below, key=lambda s: s.to, default=None), support > 0),
            (min(above, key=lambda s: s.start, default=None), support < len(self.supports_mm) - 1),
        )
        found_mm = np.full(bores_mm.shape, np.nan)
        for section, inward in nearest:
            if section is not None:
                near = max(section.start - z_mm, z_mm - section.to) <= _NEAR * bores_mm
                counts = (section.diameter > bores_mm + 0.01) | (inward and not seats)
                found_mm = np.fmax(found_mm, np.where(near & counts, section.diameter, np.nan))
        return found_mm

    @lazy
    def _faces_mm(self) -> list[tuple[float, float, float]]:
        """The ends of each external gear, and its root diameter."""
        outer = (gear for gear in self.gears if gear.toothed and not gear.internal)
        return [
            (g.at_mm - g.likely_length_mm / 2, g.at_mm + g.likely_length_mm / 2, g.root_mm)
            for g in outer
        ]

    def _thickest_mm(self, bore_mm: float, draft_mm: float) -> float:
        """Return a diameter that no part of the shaft passes, if no bore is larger."""
        stated_mm = [section.diameter for section in self.sections]
        return max(_body_mm(max([bore_mm, *stated_mm])), draft_mm)

    def near(self, bore_mm: float, draft_mm: float) -> list[Passing]:
        """Return the passing gears that may shape or cut the shaft, if no bore is larger."""
        clear_mm = self._thickest_mm(bore_mm, draft_mm) + _AIR_MM
        return [one for one in self.passing if one.diameter_mm < clear_mm]

    def shaped(self, bores_mm: Array, draft_mm: float) -> Shaped:
        """Return the shape for each row of bores, which has one for each support."""
        bore_mm = float(bores_mm.max())
        faces = [f for f in self._faces_mm if f[2] < self._thickest_mm(bore_mm, draft_mm)]
        passing = self.near(bore_mm, draft_mm)
        low_mm, high_mm = self._seats_mm(bores_mm)
        steps_mm = [z for face in faces for z in face[:2]]
        steps_mm += [z for one in passing for z in (one.from_mm, one.to_mm)]
        edges_mm = self._edges_mm(low_mm, high_mm, steps_mm)
        z_mm = (edges_mm[:, :-1] + edges_mm[:, 1:]) / 2
        diameter_mm = self._off_seats_mm(z_mm, bores_mm, draft_mm, faces, passing)
        for i in range(len(self.supports_mm)):
            on_seat = (low_mm[:, i, None] <= z_mm) & (z_mm <= high_mm[:, i, None])
            np.copyto(diameter_mm, bores_mm[:, i, None], where=on_seat)
        hole_mm, assumed = np.zeros(z_mm.shape), np.ones(z_mm.shape, dtype=bool)
        for section in self.sections:
            within = (section.start <= z_mm) & (z_mm <= section.to)
            diameter_mm[within], hole_mm[within] = section.diameter, section.hole
            assumed[within] = False
        return Shaped(Shapes(edges_mm, diameter_mm, hole_mm), assumed)

    def _edges_mm(self, low_mm: Array, high_mm: Array, steps_mm: list[float]) -> Array:
        """Return the ends of the shaft, of its seats and sections, and some steps on it."""
        supports_mm = self.supports_mm.tolist()
        stated = [z for section in self.sections for z in (section.start, section.to)]
        ends = [*supports_mm, *self.reach_mm, *stated]
        ends += [g.at_mm + side * (g.length_mm or 0) / 2 for g in self.gears for side in (-1, 1)]
        first_mm = np.minimum(low_mm[:, :1], min(ends))
        last_mm = np.maximum(high_mm[:, -1:], max(ends))
        within_mm = np.minimum(np.maximum(floats(stated + steps_mm), first_mm), last_mm)
        edges_mm = np.concatenate([first_mm, low_mm, high_mm, within_mm, last_mm], axis=1)
        edges_mm.sort(axis=1)
        return edges_mm

    def _off_seats_mm(
        self,
        z_mm: Array,
        bores_mm: Array,
        draft_mm: float,
        faces: list[tuple[float, float, float]],
        passing: list[Passing],
    ) -> Array:
        count, shape = len(self.supports_mm), np.arange(len(bores_mm))[:, None]
        after = self.supports_mm.searchsorted(z_mm)
        left_mm = bores_mm[shape, np.maximum(after - 1, 0)]
        right_mm = bores_mm[shape, np.minimum(after, count - 1)]
        between = after % count > 0
        body_mm = np.maximum(_body_mm(np.maximum(left_mm, right_mm)), draft_mm)
        least_mm = np.where(between, np.minimum(left_mm, right_mm), _OVERHANG * left_mm)
        diameter_mm = np.where(between, body_mm, least_mm)
        for from_mm, to_mm, most_mm in faces:
            within = (from_mm < z_mm) & (z_mm < to_mm)
            np.minimum(diameter_mm, most_mm, out=diameter_mm, where=within)
        for one in passing:
            # Only beside a pinion does a shaft neck down below its seats.
            floor_mm = one.diameter_mm / 2 if one.of_mate and one.diameter_mm > 0 else least_mm
            clear_mm = np.minimum(diameter_mm, np.maximum(one.diameter_mm - _AIR_MM, floor_mm))
            diameter_mm = np.where((one.from_mm < z_mm) & (z_mm < one.to_mm), clear_mm, diameter_mm)
        return floats(diameter_mm)


def _body_mm(bore_mm: Size) -> Size:
    return 1.1 * bore_mm + 3
