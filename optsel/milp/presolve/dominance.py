"""Removing options that some other can always replace, with no loss even in a tie."""

import numpy as np

from optsel.milp.presolve.bounds import comparable
from optsel.milp.program import EMPTY, Program
from optsel.physics.arrays import Array

_BLOCK = 256


def _covers(better: Array, worse: Array) -> Array:
    """Return which columns of `better` are nowhere above which columns of `worse`."""
    found = better[0][:, None] <= worse[0]
    for one, other in zip(better[1:], worse[1:], strict=True):
        found &= one[:, None] <= other
    return np.asarray(found)


def _front(usage: Array) -> Array:
    """Return the columns that no earlier column matches or beats in every row."""
    usage = usage[usage.min(axis=1) < usage.max(axis=1)]
    if len(usage) == 0:
        return np.zeros(1, dtype=int)
    if len(usage) == 1:
        return np.flatnonzero(np.diff(np.minimum.accumulate(usage[0]), prepend=np.inf) < 0)
    left, kept = np.arange(usage.shape[1]), []
    while len(left):
        head, left = left[:_BLOCK], left[_BLOCK:]
        own = usage[:, head]
        kept.append(head[_covers(own, own).argmax(axis=0) == np.arange(len(head))])
        if len(left):
            left = left[~_covers(usage[:, kept[-1]], usage[:, left]).any(axis=0)]
    return np.concatenate(kept)


def _match_classes(program: Program) -> list[Array]:
    """Return, for each match and place, the class that an option brings to it."""
    return [
        np.where(np.isin(program.position[:, i], m.positions), m.classes[program.row[:, i]], EMPTY)
        for m in program.matches
        for i in (0, 1)
    ]


def undominated(program: Program) -> Program:
    """Keep, in each slot and matching class, the options that no preferred one dominates.

    An option is dominated by one that is better in the goals, or ties and comes earlier, and that
    uses no more of any cap. Swapping it for that one keeps every cap and match, and gives a set
    that is preferred; so the best set holds no dominated option.

    This is not valid where part numbers count: there an option's worth depends on the others.
    """
    alike = np.array([program.slot, *_match_classes(program)])
    order = np.lexsort((*comparable(program.goals)[::-1], *alike[::-1]))
    ordered = alike[:, order]
    fresh = np.append(True, (ordered[:, 1:] != ordered[:, :-1]).any(axis=0))
    if not program.caps:
        return program.take(np.sort(order[fresh]))
    run, usage = np.cumsum(fresh), program.usage[:, order]
    if len(order) > _BLOCK:
        left = _unlike_the_thriftiest(usage, run)
        order, run, usage = order[left], run[left], usage[:, left]
    if len(order) <= 2 * _BLOCK:  # all runs at once
        first = (_covers(usage, usage) & (run[:, None] == run)).argmax(axis=0)
        return program.take(np.sort(order[first == np.arange(len(order))]))
    runs = np.split(order, np.flatnonzero(np.diff(run)) + 1)
    return program.take(np.sort(np.concatenate([r[_front(program.usage[:, r])] for r in runs])))


def _unlike_the_thriftiest(usage: Array, run: Array) -> Array:
    """Mark the columns that the thriftiest earlier one of their run does not cover.

    This one comparison for each column finds most of those that are dominated.
    """
    shares = np.minimum(usage, 1e30)
    shares /= np.maximum(shares.mean(axis=1, keepdims=True), 1e-300)
    total = shares.sum(axis=0)
    score = total / (1 + total) - run  # a run's first column is below all earlier ones
    place = np.arange(len(run))
    thriftiest = np.maximum.accumulate(np.where(score == np.minimum.accumulate(score), place, 0))
    rival = thriftiest[:-1]
    covered = (run[rival] == run[1:]) & (usage[:, rival] <= usage[:, 1:]).all(axis=0)
    return np.append(True, ~covered)


def undominated_parts(program: Program) -> Program:
    """Drop each part that one other part can replace in every slot where it is an option.

    Swap the part for the other at all its positions at once. Each swap is for a dominating option,
    as in `undominated`, and one part number leaves the set while at most one enters. So this holds
    where part numbers count. Parts of adjusted pairs stay, as their worth depends on the partner.
    """
    single = program.row[:, 1] == EMPTY
    parts, part = np.unique(program.part_of_row[program.row[:, 0]], return_inverse=True)
    if len(parts) > 6000:
        return program
    replaces = ~np.eye(len(parts), dtype=bool)  # [a, b]: a can stand in for b
    replaces[:, np.isin(parts, program.part_of_row[program.row[~single]])] = False
    worth, classes = comparable(program.goals), _match_classes(program)
    for own in program.by_slot():
        if not single[own.start]:
            continue
        order = own.start + np.lexsort((np.arange(own.stop - own.start), *worth[::-1, own]))
        rows = [np.arange(len(order)), *program.usage[:, order]]
        rows += [sign * one[order] for one in classes[::2] for sign in (1, -1)]
        # A part may have several rows here, as a set or as offers. Any can stand in; all must go.
        by_part = np.argsort(part[order], kind="stable")
        present, starts = np.unique(part[order][by_part], return_index=True)
        better = _covers(np.array(rows)[:, by_part], np.array(rows)[:, by_part])
        if len(present) < len(order):
            better = np.logical_and.reduceat(np.logical_or.reduceat(better, starts), starts, axis=1)
        here = np.zeros((len(parts), len(present)), dtype=bool)
        here[present] = better
        replaces[:, present] &= here
    return program.take(np.asarray(~replaces.any(axis=0))[part])
