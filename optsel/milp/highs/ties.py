"""Breaking ties the same way on every machine.

Sets that tie are compared like words in a dictionary: group by group, first by arrangement and
then by the catalogue rank of each bearing. Each of these is a criterion.
"""

from typing import NamedTuple

import numpy as np

from optsel.milp.highs.exact import ExactModel
from optsel.milp.program import EMPTY, Program
from optsel.physics.arrays import Array

_AT_ONCE = 10  # criteria; their weights reach 3 ** 10, which the solver still tells apart


class Criterion(NamedTuple):
    """A set takes just one of the `options`, and that of the lower `rank` wins."""

    options: Array
    rank: Array

    def rank_in(self, x: Array) -> int:
        return int(self.rank[x[self.options].argmax()])


def criteria_of(program: Program) -> list[Criterion]:
    """Return what is compared in a tie, in order, where there is a choice."""
    found = []
    first_slots = np.flatnonzero(np.diff(program.layout_of_slot, prepend=-1))
    group = program.group_of_layout[program.layout]
    for number in np.unique(group).tolist():
        options = np.flatnonzero((group == number) & np.isin(program.slot, first_slots))
        found.append(Criterion(options, program.rank[options]))
        positions = dict.fromkeys(program.position[group == number].ravel().tolist())
        found += [Criterion(*program.seated(p)) for p in positions if p != EMPTY]
    return [one for one in found if np.ptp(one.rank)]


def first_of_ties(exact: ExactModel, x: Array) -> tuple[Array, bool]:
    """Return the first of the sets that tie with `x`, and false if time ran out before that.

    The model must hold all goals at their optimum already.
    """
    criteria = criteria_of(exact.program)
    for start in range(0, len(criteria), _AT_ONCE):
        some = criteria[start : start + _AT_ONCE]
        while (cost := _lateness(some, x)) is not None:
            answer = exact.minimise(cost, 0.0, x)
            if not answer.finished:
                return x, False
            if answer.x is None or cost @ answer.x >= cost @ x:
                break
            x = answer.x
        if start + _AT_ONCE < len(criteria):
            _settle(exact, some, x)
    return x, True


def _lateness(criteria: list[Criterion], x: Array) -> Array | None:
    """Return a cost that is lower than that of `x` for just the sets that come before it.

    Each criterion counts 0, 1 or 2 as a set's rank is below, at or above that of `x`, and weighs
    more than all later ones together can. None if `x` has the first rank in all.
    """
    cost = np.zeros(len(x))
    any_earlier = False
    for one in criteria:
        count = 1 + np.sign(one.rank - one.rank_in(x))
        any_earlier = any_earlier or not count.all()
        cost *= 3
        cost[one.options] += count
    return cost if any_earlier else None


def _settle(exact: ExactModel, criteria: list[Criterion], x: Array) -> None:
    """Hold some criteria at their ranks in `x`."""
    others = np.zeros(len(x))
    for one in criteria:
        others[one.options[one.rank != one.rank_in(x)]] = 1
    exact.session.add_row(others, 0.0)
