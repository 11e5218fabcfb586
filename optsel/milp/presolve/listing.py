"""Proving a small program's optimum by listing every set up to some value of its goal.

Sums are pruned only by bounds that all feasible sets up to that value keep: the value itself, the
caps, and the caps priced into the goal. So if any set is listed, the best one is among them, with
all that tie. If none is, the value is raised. A list that grows too long is left to the solver.
"""

from typing import NamedTuple

import numpy as np

from optsel.milp.presolve.bounds import Tree
from optsel.milp.presolve.pricing import Market
from optsel.milp.program import TIE, Outcome, Program
from optsel.physics.arrays import Array, floats

MOST_SUMS, _PAIRS_PER_SUM = 200_000, 50  # kept at one step, and tried for each
_FIRST_OPTIONS, _GROWTH, _PRICES = 20, 1.5, 4
_SLACK = 1e-7  # relative; far above round-off and the tolerance of a tie


class _TooLong(Exception):
    """Listing would take longer than solving."""


class _Sets(NamedTuple):
    """Sets or parts of sets, a column for each. An unused place holds option -1, which adds 0."""

    options: Array
    sums: Array  # of the bounded rows, above their least, and then of the matches' rows

    def take(self, kept: Array) -> "_Sets":
        return _Sets(self.options[:, kept], self.sums[:, kept])


def listed(program: Program) -> Outcome | None:
    """Return the optimum, or that there is none; None if the program is too large for this."""
    if program.stocks or not len(program.goals) or not MOST_SUMS:
        return None
    market = Market(program)
    prices = market.best_prices(_PRICES)
    rows = np.vstack([market.goal + prices @ market.usage, market.goal, market.usage])
    least, extra = market.tree.least(rows)
    paid = np.append(prices.sum(axis=1), 0.0)
    floors = least[: len(paid)] - paid
    steps = np.sort(extra[floors.argmax()])
    count = _FIRST_OPTIONS + len(market.tree.slot_starts)
    while True:
        value = _value_for(count, steps, floors.max(), market.worst)
        room = np.append(value * (1 + _SLACK) - floors, 1 - least[len(paid) :]) + 1e-12
        try:
            sets = _feasible(program, market.tree, rows, extra, room)
        except _TooLong:
            return None
        goal = np.append(market.goal, 0.0)[sets].sum(axis=0)
        if (goal <= value * (1 + _SLACK / 2)).any():
            best = program.take(_best_of(program, sets))
            return Outcome("optimal", best, 0.0) if best.holds() else None
        if value >= market.worst:
            return Outcome("infeasible")
        count = int(count * _GROWTH)


def _value_for(count: int, steps: Array, floor: float, worst: float) -> float:
    """Return a value up to which about `count` options can be in a set."""
    above = steps[count] if count < len(steps) else max(steps[-1], 1e-2) * (count / len(steps)) ** 2
    return float(min(floor + above, worst))


def _feasible(program: Program, tree: Tree, rows: Array, extra: Array, room: Array) -> Array:
    """Return the options of every set that keeps within `room` and meets all constraints."""
    first, last = _groups_of_matches(program, tree)
    kept = np.flatnonzero((extra <= room[:, None]).all(axis=0))
    choices, group = _choices(tree, np.vstack([rows, program.match_rows()]), kept, room)
    matched = ~choices.sums[len(room) :][first == last].any(axis=0)
    sets = _Sets(np.zeros((0, 1), dtype=int), np.zeros((len(choices.sums), 1)))
    for number in range(len(tree.group_starts)):
        sets = _joined(sets, choices.take(matched & (group == number)), room)
        if (last == number).any():
            sets = sets.take(~sets.sums[len(room) :][last == number].any(axis=0))
    return sets.options[:, _within_caps(program, sets.options)]


def _groups_of_matches(program: Program, tree: Tree) -> Array:
    """Return the first and the last group that each of `Program.match_rows` ties."""
    groups = []
    for match in program.matches:
        options = [program.seated(position)[0][0] for position in match.positions]
        first, *others = tree.group[tree.layout[tree.slot[options]]].tolist()
        groups += [sorted([first, other]) for other in others]
    return np.reshape(groups, (-1, 2)).T


def _choices(tree: Tree, rows: Array, kept: Array, room: Array) -> tuple[_Sets, Array]:
    """Return each way to fill a layout with `kept` options within the room, and its group."""
    of_slot, of_layout, of_group = tree.minima(rows[: len(room)])
    above = np.hstack([rows, np.zeros((len(rows), 1))])
    above[: len(room), :-1] -= of_slot[:, tree.slot]
    counts = np.append(np.bincount(tree.slot[kept], minlength=len(tree.slot_starts)), 1)
    starts, kept = np.cumsum(counts) - counts, np.append(kept, -1)
    layout = np.arange(len(tree.layout_starts))
    widths = np.diff(tree.layout_starts, append=len(tree.slot_starts))
    sums = np.zeros((len(rows), len(layout)))
    sums[: len(room)] = of_layout - of_group[:, tree.group]
    sets = _Sets(np.zeros((0, len(layout)), dtype=int), sums)
    for place in range(widths.max()):
        slot = np.where(place < widths[layout], tree.layout_starts[layout] + place, -1)
        if counts[slot].sum() > MOST_SUMS:
            raise _TooLong
        old = np.repeat(np.arange(len(slot)), counts[slot])
        new = kept[np.arange(len(old)) + (starts[slot] + counts[slot] - counts[slot].cumsum())[old]]
        sums = sets.sums[:, old] + above[:, new]
        fits = (sums[: len(room)] <= room[:, None]).all(axis=0)
        sets = _Sets(np.vstack([sets.options[:, old], new]), sums).take(fits)
        layout = layout[old[fits]]
    return sets, tree.group[layout]


def _joined(sets: _Sets, choices: _Sets, room: Array) -> _Sets:
    """Return each set with each choice of a further group that leaves it within the room."""
    if sets.sums.shape[1] * choices.sums.shape[1] > _PAIRS_PER_SUM * MOST_SUMS:
        raise _TooLong
    left = room[:, None] - sets.sums[: len(room)]
    fits = np.ones((left.shape[1], choices.sums.shape[1]), dtype=bool)
    for most, needed in zip(left, choices.sums, strict=False):
        fits &= needed <= most[:, None]
    old, new = np.nonzero(fits)
    if len(old) > MOST_SUMS:
        raise _TooLong
    options = np.vstack([sets.options[:, old], choices.options[:, new]])
    return _Sets(options, sets.sums[:, old] + choices.sums[:, new])


def _summed(rows: Array, sets: Array) -> Array:
    padded = np.hstack([rows, np.zeros((len(rows), 1))])
    return floats(sum(padded[:, options] for options in sets))


def _within_caps(program: Program, sets: Array) -> Array:
    within = _summed(program.usage, sets) <= floats([cap.reach for cap in program.caps])[:, None]
    kept = np.ones(sets.shape[1], dtype=bool)
    for own, cap in zip(within, program.caps, strict=True):
        if cap.binding:
            kept &= own if cap.unless is None else own | within[cap.unless]
    return kept


def _best_of(program: Program, sets: Array) -> Array:
    """Return the options of the best set; of those that tie, the first by arrangement and rows."""
    for goal in program.goals:
        (values,) = _summed(goal[None], sets)
        sets = sets[:, values <= values.min() * (1 + TIE)]
    digits = np.column_stack([program.rank, program.row])[sets] * (sets >= 0)[..., None]
    best = sets[:, np.lexsort(digits.transpose(0, 2, 1).reshape(-1, sets.shape[1])[::-1])[0]]
    return np.asarray(best[best >= 0])
