"""Fixing options by reduced cost, with the caps priced into the first goal.

For any prices of 0 or more, the least priced sum, less the price of the caps' bounds, is a
lower bound on the goal. An option whose bound under some prices lies above a known set's goal
is in no best set, and in none that ties. Many prices are tried at once, since each option
has its own strongest ones.
"""

from typing import NamedTuple

import numpy as np

from optsel.milp.presolve import bounds
from optsel.milp.presolve.start import good_set
from optsel.milp.program import Program
from optsel.physics.arrays import Array, floats

_MOST_CAPS, _MOST_OPTIONS, _MOST_PROBED, _ROUNDS = 12, 4000, 80, 4
_SLACK = 1e-7  # relative; far above round-off and the tolerance of a tie

# Prices relative to the goal per whole bound: from none to 20, and factors around the best.
# Multiples of irrational numbers spread evenly between 0 and 1.
_DRAWS = np.sqrt(np.arange(3 * _MOST_CAPS) + np.e).reshape(3, 1, -1) * np.arange(1, 65)[:, None] % 1
_WIDE = np.where(_DRAWS[0] < 0.2, 0, 10 ** (3.8 * _DRAWS[1] - 2.5))
_NEAR = 10 ** (1.6 * (_DRAWS[2] - 0.5) * np.linspace(0.05, 1, 64)[:, None])


class Tightened(NamedTuple):
    """The options that are left (None if no set exists), and a feasible set if one was found."""

    program: Program | None
    start: Program | None = None


def tightened(program: Program) -> Tightened:
    """Drop the options that cannot be in a best set."""
    priced = _priced(program)
    if not len(program.goals) or not priced or len(program) > _MOST_OPTIONS:
        return Tightened(program)
    start, prices = None, _WIDE[:, : len(priced)]
    for turn in range(_ROUNDS):
        market = Market(program)
        floors, extra = market.under(prices)
        near = _around(prices[floors.argmax()])
        near_floors, near_extra = market.under(near)
        floors, extra = np.concatenate([floors, near_floors]), np.concatenate([extra, near_extra])
        if turn == 0 or (turn == 1 and len(program) > 4 * len(start or ())):
            start = market.best_set(np.concatenate([prices, near])[np.argsort(-floors)], start)
        most = market.worst if start is None else start.goals[0].sum() / market.scale
        kept = _affordable(program, most * (1 + _SLACK) + _SLACK - floors, extra)
        if (smaller := bounds.whole_layouts(program.take(kept))) is None:
            return Tightened(None)
        if len(smaller) > 0.9 * len(program) or (start and len(smaller) == len(start)):
            return Tightened(smaller, start)
        program, prices = smaller, np.concatenate([near[::2], _WIDE[turn::2, : len(priced)]])
    return Tightened(program, start)


def _priced(program: Program) -> list[int]:
    """Return the caps that get a price; one with a way out can have none."""
    plain = (
        i for i, c in enumerate(program.caps) if c.binding and c.unless is None and c.bound > 0
    )
    return list(plain)[:_MOST_CAPS]


def _around(prices: Array) -> Array:
    return floats(prices * _NEAR[:, : len(prices)] + 1e-3 * _WIDE[::-1, : len(prices)])


def _affordable(program: Program, room: Array, extra: Array) -> Array:
    """Keep options that fit the room under all prices, beside some option of each other group.

    `room` is what a set as good as the known one may add to each bound. The extras of options in
    different groups add up, and a set takes from every group, so no such set is lost.
    """
    kept = np.asarray((extra <= room[:, None]).all(axis=0))
    left = np.flatnonzero(kept)
    if not 0 < len(left) <= _MOST_PROBED:
        return kept
    own, group = extra[:, left], program.group_of_layout[program.layout[left]]
    telling = 2 * own.max(axis=1) > room  # under other prices every two options fit
    own, room = own[telling], room[telling]
    together = (own[:, :, None] <= (room[:, None] - own)[:, None, :]).all(axis=0)
    together |= group[:, None] == group
    starts, alive = np.flatnonzero(np.diff(group, prepend=-1)), np.ones(len(left), dtype=bool)
    while (
        still := alive & np.logical_or.reduceat(together & alive, starts, axis=1).all(axis=1)
    ).sum() < alive.sum():
        alive = still
    kept[left] = alive
    return kept


class Market:
    """A program's goal and priced caps, each scaled to about 1."""

    def __init__(self, program: Program) -> None:
        self.program, self.tree, priced = program, bounds.Tree(program), _priced(program)
        least, negated_most = self.tree.least_sum(floats([program.goals[0], -program.goals[0]]))
        self.scale = max(least, -1e-6 * negated_most) or 1.0
        self.goal, self.worst = program.goals[0] / self.scale, -negated_most / self.scale
        reach = floats([program.caps[i].reach for i in priced])
        self.usage = np.minimum(program.usage[priced] / reach[:, None], 2.0)

    def under(self, prices: Array) -> tuple[Array, Array]:
        """Return the bound under each row of prices, and what each option adds to it."""
        least, extra = self.tree.least(self.goal + prices @ self.usage)
        return least - prices.sum(axis=1), extra

    def best_prices(self, count: int) -> Array:
        """Return the rows of prices that give the highest bounds, the best first."""
        if not len(self.usage):
            return np.zeros((0, 0))
        prices = _WIDE[::2, : len(self.usage)]
        for _ in range(2):
            prices = _around(self._ranked(prices)[0])[::2]
        return self._ranked(prices)[: 2 * count : 2]

    def _ranked(self, prices: Array) -> Array:
        floors = self.tree.least_sum(self.goal + prices @ self.usage) - prices.sum(axis=1)
        return floats(prices[np.argsort(-floors)])

    def best_set(self, prices: Array, known: Program | None) -> Program | None:
        """Return the better of `known` and a set found from the prices, which come best first."""
        found = good_set(
            self.program, np.vstack([self.goal, self.usage]), self.goal + prices @ self.usage
        )
        return min(filter(None, [known, found]), key=lambda one: one.goals[0].sum(), default=None)
