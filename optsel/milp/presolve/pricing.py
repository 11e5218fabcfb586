"""Fixing options by reduced cost, with the caps priced into the first goal.

For any prices of 0 or more, the least priced sum, less the price of the caps' bounds, is a
lower bound on the goal. An option whose bound under some prices lies above a known set's goal
is in no best set, and in none that ties. Many prices are tried at once, since each option
has its own strongest ones.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from optsel.milp.presolve import bounds
from optsel.milp.presolve.start import good_set
from optsel.milp.program import Program
from optsel.physics.arrays import Array, floats

_MOST_CAPS, _MOST_OPTIONS, _MOST_PROBED, _ROUNDS = 12, 4000, 80, 4
_SLACK = 1e-7  # relative; far above round-off and the tolerance of a tie


@cache
def _trial_prices() -> tuple[Array, Array]:
    """Return prices relative to the goal per whole bound, from none to 20, and factors near 1."""
    draws = np.random.default_rng(0).random((3, 64, _MOST_CAPS))
    wide = np.where(draws[0] < 0.2, 0, 10 ** (3.8 * draws[1] - 2.5))
    return wide, 10 ** (1.6 * (draws[2] - 0.5) * np.linspace(0.05, 1, 64)[:, None])


class Tightened(NamedTuple):
    """The options that are left (None if no set exists), and a feasible set if one was found."""

    program: Program | None
    start: Program | None = None


def tightened(program: Program) -> Tightened:
    """Drop the options that cannot be in a best set."""
    priced = [
        i for i, c in enumerate(program.caps) if c.binding and c.unless is None and c.bound > 0
    ]
    if not len(program.goals) or not 0 < len(priced) <= _MOST_CAPS or len(program) > _MOST_OPTIONS:
        return Tightened(program)
    wide, factors = _trial_prices()
    start, prices = None, wide[:, : len(priced)]
    for turn in range(_ROUNDS):
        market = _Market(program, priced)
        floors, extra = market.under(prices)
        near = (
            prices[floors.argmax()] * factors[:, : len(priced)] + 1e-3 * wide[::-1, : len(priced)]
        )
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
        program, prices = smaller, np.concatenate([near[::2], wide[turn::2, : len(priced)]])
    return Tightened(program, start)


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


class _Market:
    """A program's goal and priced caps, each scaled to about 1."""

    def __init__(self, program: Program, priced: list[int]) -> None:
        self.program, self.tree = program, bounds.Tree(program)
        least, negated_most = self.tree.least(floats([program.goals[0], -program.goals[0]]))[0]
        self.scale = max(least, -1e-6 * negated_most) or 1.0
        self.goal, self.worst = program.goals[0] / self.scale, -negated_most / self.scale
        reach = floats([program.caps[i].reach for i in priced])
        self.usage = np.minimum(program.usage[priced] / reach[:, None], 2.0)

    def under(self, prices: Array) -> tuple[Array, Array]:
        """Return the bound under each row of prices, and what each option adds to it."""
        least, extra = self.tree.least(self.goal + prices @ self.usage)
        return least - prices.sum(axis=1), extra

    def best_set(self, prices: Array, known: Program | None) -> Program | None:
        """Return the better of `known` and a set found from the prices, which come best first."""
        found = good_set(
            self.program, np.vstack([self.goal, self.usage]), self.goal + prices @ self.usage
        )
        return min(filter(None, [known, found]), key=lambda one: one.goals[0].sum(), default=None)
