"""A program's layouts as the elastic check sees them, and their parts without some combinations."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np

from optsel.milp.program import Program
from optsel.physics.arrays import Array
from optsel.selection.elastic.inspection import Inspector, Rows, Slots, inspector_of

_ROWS = 2**31  # more than any catalogue has
Combination: TypeAlias = tuple[int, ...]  # an option for each slot that the check looks at


class Layout(NamedTuple):
    """A layout of the program, and the options of each slot that the check looks at.

    Thrust bearings' slots come last. They change nothing in the check, so a cut holds for all.
    """

    inspector: Inspector | None  # None in a study that is not elastic
    slots: Slots
    numbers: Array  # of its slots in the program
    options: list[Array]
    rows: list[Array]  # of those options, in the study's own catalogue
    others: list[Array]  # the options of its other slots

    def rows_of(self, combination: Combination) -> Rows:
        each = zip(self.rows, self.options, combination, strict=True)
        return tuple(chain(*(rows[option - own[0]].tolist() for rows, own, option in each)))

    def place_of(self, position: str) -> tuple[int, int]:
        """Return the slot that has a position, and its place in that slot."""
        slot = next(i for i, own in enumerate(self.slots) if position in own.positions)
        return slot, self.slots[slot].positions.index(position)

    def among(self, combinations: list[Rows]) -> list[Combination]:
        """Return those of some combinations that this layout holds."""
        if not combinations or not all(map(len, self.options)):
            return []
        ends = np.cumsum([len(slot.positions) for slot in self.slots])[:-1]
        found = []
        held = np.ones(len(combinations), dtype=bool)
        each = zip(
            np.split(np.array(combinations), ends, axis=1), self.rows, self.options, strict=True
        )
        for wanted, rows, options in each:
            codes, code = (own[:, 0] * _ROWS + own[:, -1] for own in (rows, wanted))
            index = np.minimum(np.searchsorted(codes, code), len(codes) - 1)
            held &= codes[index] == code
            found.append(options[index])
        return list(map(tuple, np.column_stack(found)[held].tolist()))


def layouts_of(program: Program) -> list[Layout]:
    """Return all of a program's layouts, in order."""
    edges = np.searchsorted(program.slot, np.arange(len(program.layout_of_slot) + 1))
    starts = np.flatnonzero(np.diff(program.layout_of_slot)) + 1
    found = []
    for numbers in np.split(np.arange(len(program.layout_of_slot)), starts):
        options = [np.arange(edges[number], edges[number + 1]) for number in numbers]
        layout = Layout(None, (), numbers, [], [], options)
        for own in program.inspected:
            if 0 <= numbers[0] - own.first_slot < len(own.slots):
                slots = tuple(own.slots[number - own.first_slot] for number in numbers)
                slots = tuple(slot for slot in slots if slot.role != "thrust")
                options, others = options[: len(slots)], options[len(slots) :]
                rows = [
                    program.row[ours, : len(slot.positions)] - own.first_row
                    for ours, slot in zip(options, slots, strict=True)
                ]
                inspector = inspector_of(own.job, own.ignored)
                layout = Layout(inspector, slots, numbers, options, rows, others)
        found.append(layout)
    return found


def parts_without(options: list[Array], cut: list[Combination]) -> Iterator[list[Array]]:
    """Split the product of some slots' options into products that hold all of it but `cut`.

    The option that is in the most cuts gets parts of its own, in which only the other slots split.
    """
    free = [slot for slot, own in enumerate(options) if len(own) > 1]
    while cut and len(free) > 1:
        (slot, option), _ = Counter((i, one[i]) for one in cut for i in free).most_common(1)[0]
        with_it = [*options[:slot], np.array([option]), *options[slot + 1 :]]
        yield from parts_without(with_it, [one for one in cut if one[slot] == option])
        options = [*options[:slot], options[slot][options[slot] != option], *options[slot + 1 :]]
        cut = [one for one in cut if one[slot] != option]
        free = [slot for slot, own in enumerate(options) if len(own) > 1]
    if cut:
        slot = free[0] if free else 0
        left = options[slot][~np.isin(options[slot], [one[slot] for one in cut])]
        options = [*options[:slot], left, *options[slot + 1 :]]
    if all(map(len, options)):
        yield options
