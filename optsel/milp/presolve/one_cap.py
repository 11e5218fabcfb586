"""Proving the optimum of a small program whose groups share a single cap.

That is a multiple-choice knapsack, solved by Nemhauser and Ullmann's lists (Management Science
15, 1969). Options are joined to layouts, and groups to sets. After each step, a part is dropped
if a preferred one uses no more of the cap: that one could take its place in any set. Parts stay
in the order that breaks ties.
"""

from typing import NamedTuple

import numpy as np

from optsel.milp.presolve.bounds import comparable
from optsel.milp.program import TIE, Outcome, Program
from optsel.physics.arrays import Array

MOST_PARTS = 5000  # at one step


class _Parts(NamedTuple):
    """Parts of sets, a column for each. An unused place holds option -1, which adds 0."""

    options: Array
    sums: Array  # of the goals, and last of the cap

    def take(self, kept: Array) -> "_Parts":
        return _Parts(self.options.take(kept, axis=1), self.sums.take(kept, axis=1))


def under_one_cap(program: Program) -> Outcome | None:
    """Return the optimum, or that there is none; None for any other or larger program."""
    if len(program.caps) != 1 or program.matches or program.stocks or not len(program.goals):
        return None
    if len(program) > MOST_PARTS or not program.caps[0].binding:
        return None
    groups = _choices(program)
    if groups is None:
        return None
    if not all(own.sums.shape[1] for own in groups):
        return Outcome("infeasible")
    sets = _joined(groups, program.caps[0].reach)
    if sets is None:
        return None
    if not sets.sums.shape[1]:
        return Outcome("infeasible")
    tying = np.arange(sets.sums.shape[1])
    for goal in sets.sums[:-1]:
        values = goal[tying]
        tying = tying[values <= values[values.argmin()] * (1 + TIE)]
    options = sets.options[:, tying[0]]
    best = program.take(options[options >= 0])
    return Outcome("optimal", best, 0.0) if best.holds() else None


def _front(sums: Array, run: Array) -> Array:
    """Return the columns that use less of the cap than each preferred one of their run."""
    order = np.lexsort((*comparable(sums[-2::-1]), run))
    # Complex numbers compare by their real parts first, so the least starts afresh in each run.
    used = np.empty(len(order) + 1, dtype=complex)
    used[0], used.real[1:], used.imag[1:] = np.inf, -run[order], sums[-1][order]
    least = np.minimum.accumulate(used)
    kept = order[least[1:] != least[:-1]]
    kept.sort()
    return np.asarray(kept)


def _choices(program: Program) -> list[_Parts] | None:
    """Return the undominated ways to fill each group."""
    sums = np.zeros((len(program.goals) + 1, len(program) + 1))
    sums[:-1, :-1], sums[-1, :-1] = program.goals, program.usage[0]
    within = (program.usage[0] <= program.caps[0].reach).nonzero()[0]
    kept = within[_front(sums.take(within, axis=1), program.slot[within])]
    if (filled := _filled_layouts(program, kept)) is None:
        return None
    options, layout = filled
    group, digits = program.group_of_layout[layout], _digits(program, options)
    order = np.lexsort((*digits[::-1], program.rank_of_layout[layout], group))
    parts = _Parts(options, np.add.reduce(sums.take(options, axis=1), axis=1))
    order = order[_front(parts.sums.take(order, axis=1), group[order])]
    edges = group[order].searchsorted(np.arange(program.group_of_layout[-1] + 2)).tolist()
    return [parts.take(order[own]) for own in map(slice, edges, edges[1:])]


def _filled_layouts(program: Program, kept: Array) -> tuple[Array, Array] | None:
    """Return each way to fill a layout with `kept` options, place by place, and its layout."""
    counts = np.bincount(program.slot[kept], minlength=len(program.layout_of_slot) + 1)
    counts[-1], kept = 1, np.concatenate([kept, [-1]])
    ends = counts.cumsum()
    widths = np.bincount(program.layout_of_slot)
    first_slot, layout = widths.cumsum() - widths, np.arange(len(widths))
    options: list[Array] = []
    for place in range(max(widths.tolist())):
        slot = np.where(place < widths, first_slot + place, -1)[layout]
        many = counts[slot]
        upto = many.cumsum()
        if len(upto) and upto[-1] > MOST_PARTS:
            return None
        old = np.arange(len(slot)).repeat(many)
        new = kept[np.arange(len(old)) + (ends[slot] - upto)[old]]
        options, layout = [*(own[old] for own in options), new], layout[old]
    return np.array(options), layout


def _digits(program: Program, options: Array) -> Array:
    """Return a number for each option that rises with its catalogue rows."""
    if not options.size:
        return options
    rows = program.row.take(options, axis=0)
    return np.asarray(
        (rows[..., 0] * (len(program.part_of_row) + 1) + rows[..., 1]) * (options >= 0)
    )


def _joined(groups: list[_Parts], reach: float) -> _Parts | None:
    """Return the sets within the cap, among them the best one."""
    least = [min(own.sums[-1].tolist()) for own in groups]
    sets = groups[0]
    for number, choices in enumerate(groups[1:], 2):
        if sets.sums.shape[1] * choices.sums.shape[1] > MOST_PARTS:
            return None
        sums = (sets.sums[:, :, None] + choices.sums[:, None, :]).reshape(len(sets.sums), -1)
        kept = (sums[-1] <= reach * (1 + 1e-12) - sum(least[number:])).nonzero()[0]
        if number < len(groups):
            kept = kept[_front(sums.take(kept, axis=1), 0 * kept)]
        old, new = np.divmod(kept, choices.sums.shape[1])
        options = [sets.options.take(old, axis=1), choices.options.take(new, axis=1)]
        sets = _Parts(np.concatenate(options), sums.take(kept, axis=1))
    return sets.take((sets.sums[-1] <= reach).nonzero()[0])
