"""What a rule of practice is given, and what it answers."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from optsel.physics.arrays import Array
from optsel.rating.figures import Figures
from optsel.selection import offer
from optsel.selection.job import Job
from optsel.selection.position_checks import TOLERANCE
from optsel.selection.practice.shafts import ShaftModel, shafts_of
from optsel.selection.slots import Slot


class Placed(NamedTuple):
    """Catalogue rows at a position. `partner_rows` broadcast against them."""

    job: Job
    slot: Slot
    position: str
    rows: Array
    partner_rows: Array | None = None  # at `partner_position`
    figures: list[Figures] | None = None  # by case

    def __call__(self, column: str) -> Array:
        return np.asarray(self.job.catalogue[column][self.rows])

    def one(self, column: str) -> Any:
        """Return a column's value, where just one row is placed."""
        return self(column).item()

    @property
    def label(self) -> str:
        return self.job.catalogue.full_label(self.rows.item())

    @property
    def support(self) -> int | None:
        """Its number among its shaft's supports, from 0; None for any other position."""
        if not self.slot.shaft or self.slot.role == "thrust":
            return None
        return self.job.cases[0].gearbox.shafts[self.slot.shaft].supports.index(self.position)

    @property
    def _pair(self) -> tuple[str, str]:
        return self.job.cases[0].gearbox.shafts[self.slot.shaft].paired

    @property
    def leads(self) -> bool:
        """Whether it is the first of its shaft's pair, where rules on the whole shaft stand."""
        return self.support is not None and self.position == self._pair[0]

    @property
    def partner_position(self) -> str:
        """The other of the shaft's pair. A further support depends on none, and is its own."""
        first, second = self._pair
        return {first: second, second: first}.get(self.position, self.position)

    @property
    def partner(self) -> "Placed":
        """The rows at that position, whose slot is not known here."""
        assert self.support is not None and self.partner_rows is not None
        return Placed(self.job, self.slot, self.partner_position, self.partner_rows, self.rows)

    @property
    def bores_mm(self) -> tuple[Array, Array]:
        """The bores of the pair, the first one first."""
        own, other = self("bore_mm"), self.job.catalogue["bore_mm"][self.partner_rows]
        return (own, other) if self.leads else (other, own)

    @property
    def shaft(self) -> ShaftModel | None:
        """The shaft that this position supports at a known z."""
        return None if self.support is None else shafts_of(self.job).get(self.slot.shaft)

    def carries(self, *kinds: str) -> bool:
        """Tell whether this position is on a shaft with one of some kinds of gear."""
        return bool(self.slot.shaft) and not self.job.gear_kinds[self.slot.shaft].isdisjoint(kinds)

    def least(self, figure: str) -> Array:
        """Return a rated figure in its worst scenario."""
        assert self.figures is not None
        return np.asarray(np.minimum.reduce([own[figure] for own in self.figures]))

    @property
    def named(self) -> Array:
        """Mark the rows whose type the position itself asks for."""
        spec = self.job.study.positions[self.position]
        if spec.bearing or spec.families or spec.series:
            return np.ones(self.rows.shape, dtype=bool)
        if not spec.designs:
            return np.zeros(self.rows.shape, dtype=bool)
        return np.asarray(offer.rows_named(self.job.catalogue, "designs", spec.designs)[self.rows])


class Reading(NamedTuple):
    """How some rows stand under a rule. `margin` is 1 at its limit, and larger within it."""

    margin: Array
    text: Callable[[], str]  # for a single row
    of_shaft: bool = False  # the shaft as a whole keeps or breaks it, and not the position
    load_power: float = 0.0  # at worst, the margin falls as this power of the shaft's loads

    @property
    def broken(self) -> Array:
        return np.asarray(self.margin < 1 - TOLERANCE)


def unless(broken: Array, text: Callable[[], str], of_shaft: bool = False) -> Reading:
    """Return the reading of a rule that has no scale."""
    return Reading(np.where(broken, 0.0, np.inf), text, of_shaft)
