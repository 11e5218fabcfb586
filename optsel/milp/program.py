"""The selection problem as plain coefficients, one column per option."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from optsel.memo import lazy
from optsel.physics.arrays import Array, floats
from optsel.selection.job import Job
from optsel.selection.position_checks import TOLERANCE
from optsel.selection.slots import Slot

EMPTY = -1  # the second place of an option that fills one position
TIE = 1e-9  # relative difference within which two values of a goal are equal


class Cap(NamedTuple):
    """Bounds the sum of a row of `Program.usage`. It may be passed if cap `unless` holds."""

    name: str
    bound: float
    unless: int | None = None
    binding: bool = True  # false for a cap that is only another's way out

    @property
    def reach(self) -> float:
        """The largest sum that counts as within the bound."""
        return self.bound + TOLERANCE * abs(self.bound)


class Match(NamedTuple):
    """The positions' bearings must be of one class; `classes` is indexed by catalogue row."""

    name: str
    positions: tuple[int, ...]
    classes: Array


class Stock(NamedTuple):
    """Counts the distinct parts of some positions, to limit them or to charge for them."""

    name: str
    positions: tuple[int, ...]
    most: int | None
    charge: tuple[float, ...] = ()  # on each goal, per part


class Inspected(NamedTuple):
    """A study whose sets must pass the elastic check, and where its numbers start in a program."""

    job: Job
    ignored: frozenset[str]
    slots: list[Slot]
    first_slot: int = 0
    first_row: int = 0


@dataclass(frozen=True, eq=False)
class Program:
    """Choose one layout per group, and one option for each slot of that layout.

    Options are sorted by slot, slots by layout and layouts by group. Within a slot they are
    sorted by catalogue row, which is the order that breaks ties. No coefficient is negative.
    """

    number: Array  # options: each keeps its number as others are dropped
    slot: Array  # options
    row: Array  # options x 2
    goals: Array  # goals x options, to be minimised in order
    usage: Array  # caps x options
    caps: tuple[Cap, ...]
    matches: tuple[Match, ...]
    stocks: tuple[Stock, ...]
    part_of_row: Array
    positions_of_slot: Array  # slots x 2
    layout_of_slot: Array
    group_of_layout: Array
    rank_of_layout: Array  # its arrangement's place in a tie; a split layout's parts share one
    inspected: tuple[Inspected, ...] = ()  # if any, only `optimise` finds the sets that pass

    def __len__(self) -> int:
        return len(self.slot)

    def take(self, options: Array) -> "Program":
        """Return the program with only some options, given as a mask or in ascending order."""
        own = (self.number[options], self.slot[options], self.row[options])
        rows = (self.goals[:, options], self.usage[:, options])
        shape = (
            self.positions_of_slot,
            self.layout_of_slot,
            self.group_of_layout,
            self.rank_of_layout,
        )
        shared = (self.caps, self.matches, self.stocks, self.part_of_row)
        return Program(*(*own, *rows, *shared, *shape, self.inspected))

    def capped(self, cap: Cap, usage: Array) -> "Program":
        """Return the program with one more cap."""
        return replace(self, caps=(*self.caps, cap), usage=np.vstack([self.usage, usage]))

    @lazy
    def position(self) -> Array:
        """The positions that each option fills."""
        return self.positions_of_slot[self.slot]

    @lazy
    def layout(self) -> Array:
        """Each option's layout."""
        return self.layout_of_slot[self.slot]

    @property
    def rank(self) -> Array:
        """The place of each option's arrangement in a tie."""
        return np.asarray(self.rank_of_layout[self.layout])

    @lazy
    def starts(self) -> Array:
        """Where the options of each slot that has any begin."""
        return np.flatnonzero(np.diff(self.slot, prepend=-1))

    def by_slot(self) -> Iterator[slice]:
        """Yield the options of each slot that has any."""
        edges = [*self.starts.tolist(), len(self)]
        return map(slice, edges, edges[1:])

    def seated(self, position: int) -> tuple[Array, Array]:
        """Return the options that fill a position, and the row that each puts there."""
        options, place = np.nonzero(self.position == position)
        return options, self.row[options, place]

    def match_rows(self) -> Array:
        """Return rows whose sums are 0 just when the matches hold: one for each later position."""
        rows = []
        for match in self.matches:
            classes = match.classes[self.row]
            first, *others = ((classes * (self.position == p)).sum(axis=1) for p in match.positions)
            rows += [first - other for other in others]
        return np.reshape(rows, (len(rows), len(self)))

    def parts(self, stock: Stock) -> set[int]:
        """Return the distinct parts that the options put in a stock's positions."""
        return set(self.part_of_row[self.row[np.isin(self.position, stock.positions)]].tolist())

    def values(self) -> Array:
        """Return the goals of a program that holds just the chosen options."""
        charges = (floats(s.charge) * len(self.parts(s)) for s in self.stocks if s.charge)
        return floats(sum(charges, self.goals.sum(axis=1)))

    def holds(self) -> bool:
        """Tell, in exact arithmetic, whether just the chosen options meet every constraint."""
        within = [
            used <= cap.reach
            for used, cap in zip(self.usage.sum(axis=1).tolist(), self.caps, strict=True)
        ]
        for own, cap in zip(within, self.caps, strict=True):
            if cap.binding and not own and (cap.unless is None or not within[cap.unless]):
                return False
        for match in self.matches:
            if np.ptp(match.classes[self.row[np.isin(self.position, match.positions)]]):
                return False
        return all(
            stock.most is None or len(self.parts(stock)) <= stock.most for stock in self.stocks
        )


class Outcome(NamedTuple):
    """What the optimiser found. `chosen` holds just the chosen options."""

    status: str  # optimal, feasible, infeasible or no_solution_in_time
    chosen: Program | None = None
    gap: float | None = None
    remark: str = ""
