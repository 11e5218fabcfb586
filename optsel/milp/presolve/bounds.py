"""Bounds that follow when each group is looked at alone."""

from dataclasses import replace

import numpy as np

from optsel.milp.program import Cap, Program
from optsel.physics.arrays import Array, floats


def whole_layouts(program: Program) -> Program | None:
    """Drop the layouts that have an empty slot; None if that leaves a group with none.

    A set fills every slot of its layouts, so no set holds the other options of such a layout.
    """
    empty = np.bincount(program.slot, minlength=len(program.layout_of_slot)) == 0
    if not empty.any():
        return program
    whole = np.ones(len(program.group_of_layout), dtype=bool)
    whole[program.layout_of_slot[empty]] = False
    if not np.bincount(program.group_of_layout, whole).all():
        return None
    kept = whole[program.layout]
    return program if kept.all() else program.take(kept)


def _runs(ascending: Array) -> tuple[Array, Array]:
    """Return where each run of equal numbers starts, and each element's run."""
    fresh = np.ones(len(ascending), dtype=bool)
    fresh[1:] = ascending[1:] != ascending[:-1]
    return np.flatnonzero(fresh), np.cumsum(fresh) - 1


class Tree:
    """Sums rows of coefficients up from slots to groups, in a program with whole layouts."""

    def __init__(self, program: Program) -> None:
        self.slot_starts, self.slot = _runs(program.slot)
        layouts = program.layout[self.slot_starts]
        self.layout_starts, self.layout = _runs(layouts)
        self.group_starts, self.group = _runs(program.group_of_layout[layouts[self.layout_starts]])

    def minima(self, rows: Array) -> tuple[Array, Array, Array]:
        """Return each row's least value in every slot, layout and group."""
        of_slot = np.minimum.reduceat(rows, self.slot_starts, axis=1)
        of_layout = np.add.reduceat(of_slot, self.layout_starts, axis=1)
        return of_slot, of_layout, np.minimum.reduceat(of_layout, self.group_starts, axis=1)

    def least_sum(self, rows: Array) -> Array:
        """Return each row's least sum."""
        return floats(self.minima(rows)[2].sum(axis=1))

    def least(self, rows: Array) -> tuple[Array, Array]:
        """Return each row's least sum, and by how much each option raises it."""
        of_slot, of_layout, of_group = self.minima(rows)
        by_slot = (of_layout - of_group[:, self.group])[:, self.layout] - of_slot
        return floats(of_group.sum(axis=1)), floats(rows + by_slot[:, self.slot])


def comparable(values: Array) -> Array:
    """Round to about eleven digits, so that sums which differ only by round-off tie."""
    mantissa, exponent = np.frexp(values)
    return floats(np.ldexp(np.rint(mantissa * 2.0**36), exponent - 36))


def own_best(program: Program) -> Program:
    """Return each group's best options, with everything that ties groups together ignored.

    Goals are sums over the options, so no set is better, and none that ties comes earlier. If
    this set meets the constraints after all, it is the answer.
    """
    tree = Tree(program)
    firsts = np.lexsort((*comparable(program.goals)[::-1], program.slot))[tree.slot_starts]
    if len(tree.group_starts) == len(tree.layout_starts):
        return program.take(firsts)
    sums = np.add.reduceat(program.goals[:, firsts], tree.layout_starts, axis=1)
    place = np.arange(len(firsts)) - tree.layout_starts[tree.layout]
    rows = np.zeros((place.max() + 1, len(tree.layout_starts)), dtype=int)
    rows[place, tree.layout] = program.row[firsts, 0]
    rank = program.rank_of_layout[program.layout[firsts[tree.layout_starts]]]
    best = np.lexsort((*rows[::-1], rank, *comparable(sums)[::-1], tree.group))[tree.group_starts]
    return program.take(firsts[np.isin(tree.layout, best)])


def within_caps(program: Program) -> Program:
    """Drop the options that break a cap whatever else is chosen, and caps that cannot bind.

    Every set with an option uses at least what that option and the thriftiest choices elsewhere
    do, so only infeasible sets are lost. A cap that the most wasteful set meets excludes none.
    """
    if not program.caps:
        return program
    tree, reach = Tree(program), floats([cap.reach for cap in program.caps])
    always = -tree.least_sum(-program.usage) <= reach
    live = [
        i
        for i, cap in enumerate(program.caps)
        if cap.binding and not always[i] and (cap.unless is None or not always[cap.unless])
    ]
    needed = live + [way for i in live if (way := program.caps[i].unless) is not None]
    least, extra = tree.least(program.usage[needed])
    most = reach[needed] + 1e-12 * np.abs(reach[needed])
    fits = dict(zip(needed, least[:, None] + extra <= most[:, None], strict=True))
    caps: list[Cap] = []
    kept, rows = np.ones(len(program), dtype=bool), []
    for i in live:
        cap = program.caps[i]
        if cap.unless is not None and fits[cap.unless].any():
            kept &= fits[i] | fits[cap.unless]
            caps += [program.caps[cap.unless], cap._replace(unless=len(caps))]
            rows += [cap.unless, i]
        else:
            kept &= fits[i]
            caps.append(cap._replace(unless=None))
            rows.append(i)
    return replace(program, caps=tuple(caps), usage=program.usage[rows]).take(kept)


def within_matches(program: Program) -> Program:
    """Drop the options of a class that some matched position cannot have.

    A set with such an option would break the match, so only infeasible sets are lost.
    """
    kept = np.ones(len(program), dtype=bool)
    for match in program.matches:
        seats = [program.seated(position) for position in match.positions]
        shared = np.ones(match.classes.max() + 1, dtype=bool)
        for _, rows in seats:
            shared &= np.bincount(match.classes[rows], minlength=len(shared)) > 0
        for options, rows in seats:
            kept[options] &= shared[match.classes[rows]]
        both = np.isin(program.position, match.positions).all(axis=1)
        kept[both] &= np.ptp(match.classes[program.row[both]], axis=1) == 0
    return program if kept.all() else program.take(kept)
