"""A good set to start from, found by swaps. It proves nothing, but lets bounds prune."""

from itertools import product

import numpy as np

from optsel.milp.program import Program
from optsel.physics.arrays import Array

_MOST_CHOICES, _MOST_PER_SLOT = 200, 12
_PENALTY = 20.0  # per whole bound passed, in units of the goal


def good_set(program: Program, rows: Array, priced: Array) -> Program | None:
    """Return a feasible set, if one is found.

    `rows` are the goal and the caps, scaled to about 1. Each row of `priced` is a priced goal,
    whose least set is a starting point; the first is the one to rank options by.
    """
    members, group = _choices(program, priced[0])
    own = np.vstack([rows, program.match_rows()]) @ members.T
    starts = np.flatnonzero(np.diff(group, prepend=-1))
    costs = np.split(priced @ members.T, starts[1:], axis=1)
    sets = np.column_stack([part.argmin(axis=1) for part in costs]) + starts
    scores = _score(own[:, sets].sum(axis=2), len(rows))
    place = np.searchsorted(starts, np.arange(len(group)), side="right") - 1
    tried = [_improved(own, len(rows), place, sets[i].copy()) for i in {0, int(scores.argmin())}]
    found = (program.take(np.asarray(members[chosen].any(axis=0))) for chosen in tried)
    return min(filter(Program.holds, found), key=lambda one: one.goals[0].sum(), default=None)


def _choices(program: Program, cost: Array) -> tuple[Array, Array]:
    """Return the cheapest whole choices of each group, as rows of 0 and 1, and their groups."""
    layouts: dict[int, list[list[int]]] = {}
    for own in program.by_slot():
        cheapest = own.start + np.argsort(cost[own], kind="stable")[: 3 * _MOST_PER_SLOT]
        layouts.setdefault(int(program.layout[own.start]), []).append(cheapest.tolist())
    groups: dict[int, list[tuple[int, ...]]] = {}
    for layout, slots in layouts.items():
        few = slots if len(slots) == 1 else [options[:_MOST_PER_SLOT] for options in slots]
        groups.setdefault(int(program.group_of_layout[layout]), []).extend(product(*few))
    price, most = cost.tolist().__getitem__, max(_MOST_CHOICES // len(groups), 2)
    kept = [
        (number, choice)
        for number, choices in groups.items()
        for choice in sorted(choices, key=lambda options: sum(map(price, options)))[:most]
    ]
    members = np.zeros((len(kept), len(program)))
    members[
        tuple(zip(*((i, o) for i, (_, choice) in enumerate(kept) for o in choice), strict=True))
    ] = 1
    return members, np.array([number for number, _ in kept])


def _score(sums: Array, bounded: int) -> Array:
    excess = np.maximum(sums[1:bounded] - 1, 0).sum(axis=0) + (sums[bounded:] != 0).sum(axis=0)
    return np.asarray(sums[0] + _PENALTY * excess + (excess > 0))


def _improved(own: Array, bounded: int, place: Array, chosen: Array) -> Array:
    """Change the choices of one or two groups at a time, while that lowers the score."""
    first, second = np.nonzero(place[:, None] < place)
    while len(first):
        total, change = own[:, chosen].sum(axis=1, keepdims=True), own - own[:, chosen[place]]
        scores = _score((total + change).take(first, axis=1) + change.take(second, axis=1), bounded)
        best = scores.argmin()
        if scores[best] > _score(total, bounded)[0] - 1e-9:
            break
        chosen[place[[first[best], second[best]]]] = first[best], second[best]
    return chosen
