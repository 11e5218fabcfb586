"""The optimum of a job, with no more rated than can matter.

Two short cuts, both exact:

- Options are rated from the least worth upwards. No set costs less than the sum of its groups'
  floors, so an option that would lift that sum above a known set's value is in no best set, and
  in none that ties.
- On a long cycle, options are rated on screens, which flatter them. If the best set under such
  figures holds only options that are rated in full, none of the others could have beaten it.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from optsel.milp.effort import FULL_EFFORT, Effort
from optsel.milp.optimise import optimise
from optsel.milp.presolve.reductions import presolved
from optsel.milp.program import Outcome, Program
from optsel.milp.space import Goal, Space, pools_of, space_from
from optsel.physics.arrays import Array
from optsel.selection.job import Job
from optsel.selection.options import AS_STATED, Scope
from optsel.selection.pools import Pool, fill
from optsel.selection.screens import screens_of

CHEAP_CELLS = 150_000  # options x steps that cost less to rate at once than in rounds
_FIRST_CELLS, _GROWTH = 4000, 4
_SLACK = 1e-7  # relative; far above round-off and the tolerance of a tie


class Floor(NamedTuple):
    """What a pool's options are up against, in worth."""

    pool: Pool
    beside: float  # the least that the layout's other slots add
    elsewhere: float  # the least that the other groups add
    group_best: float  # the best that the group is known to reach


def best(
    job: Job,
    scope: Scope = AS_STATED,
    effort: Effort = FULL_EFFORT,
    goals: Sequence[Goal] | None = None,
) -> tuple[Space, Outcome]:
    """Return the best set, and the space that it is of. With no `goals`, any set will do."""
    rounds, known = Rounds(job, scope), None
    while True:
        space = space_from(job, scope, rounds.pools)
        program = space.program(goals)
        outcome = optimise(program, effort)
        if outcome.chosen is None:
            gave_up = bool(outcome.remark) and not effort.out_of_time  # on the elastic check
            if (outcome.status == "infeasible" or gave_up) and rounds.widen():
                continue
            return known or (space, outcome)
        value = float(outcome.chosen.goals[:1].sum()) if len(program.goals) else -math.inf
        screened = rounds.refine(space, program, outcome.chosen)
        if not screened:
            known = space, _unproven(outcome, value, rounds.least_unformed())
            if effort.out_of_time:
                return known
        if not rounds.cover(value) and not screened:
            return space, outcome


def _unproven(outcome: Outcome, value: float, least_unformed: float) -> Outcome:
    """Return an outcome as it stands while some options are not rated."""
    if least_unformed > value * (1 + _SLACK):
        return outcome
    gap = max(outcome.gap or 0.0, 1 - least_unformed / value if value else 0.0)
    return outcome._replace(status="feasible", gap=gap)


class Rounds:
    """The pools of a job, and how far they are rated."""

    def __init__(self, job: Job, scope: Scope) -> None:
        self.job, self.scope, self.screens = job, scope, screens_of(job)
        self.pools = pools_of(job, scope)
        steps = sum(len(case.duty) for case in self.screens[0].cases)
        self.batch = _FIRST_CELLS // steps + 4
        if steps * sum(pool.unformed for pool in self.pools.values()) <= CHEAP_CELLS:
            self._form(dict.fromkeys(self.pools.values(), math.inf))
        while limits := {
            f.pool: min(f.group_best - f.beside, f.pool.worth_of_next(self.batch))
            for f in self._floors()
            if f.pool.next_worth + f.beside < f.group_best * (1 - _SLACK)
        }:
            self._form(limits)
            self.batch *= _GROWTH

    def _form(self, limits: dict[Pool, float]) -> bool:
        """Rate each pool up to a worth; true if some new option stands."""
        before = sum(len(pool.survivors.rows) for pool in limits)
        fill(self.screens[0], 0, self.scope, [(p, p.form(worth)) for p, worth in limits.items()])
        return sum(len(pool.survivors.rows) for pool in limits) > before

    def _floors(self) -> Iterator[Floor]:
        """Yield the pools that have options left to form, in layouts that may yet be filled."""
        if not any(pool.unformed for pool in self.pools.values()):
            return
        reached = {pool: pool.best_worth for pool in self.pools.values()}
        least = {pool: min(worth, pool.next_worth) for pool, worth in reached.items()}
        groups = [
            [
                [self.pools[slot] for slot in one.slots]
                for one in group.layouts
                if one.slots[0] in self.pools
            ]
            for group in self.job.groups
        ]
        floors = [min(sum(least[p] for p in pools) for pools in group) for group in groups]
        for group, floor in zip(groups, floors, strict=True):
            group_best = min(sum(reached[p] for p in pools) for pools in group)
            for pools in group:
                total = sum(least[p] for p in pools)
                for pool in pools:
                    if pool.unformed and max(total, *floors) < math.inf:
                        yield Floor(pool, total - least[pool], sum(floors) - floor, group_best)

    def least_unformed(self) -> float:
        """Return the least value of a set with an option that is not formed."""
        sums = (f.pool.next_worth + f.beside + f.elsewhere for f in self._floors())
        return min(sums, default=math.inf)

    def widen(self) -> bool:
        """Rate a further batch of every pool; false if nothing is left that could help."""
        limits = {f.pool: f.pool.worth_of_next(self.batch) for f in self._floors()}
        self._form(limits)
        self.batch *= _GROWTH
        return bool(limits)

    def cover(self, value: float) -> bool:
        """Rate all options that a set of some value could hold; true if a new one stands."""
        reach = value * (1 + _SLACK)
        return self._form({f.pool: reach - f.beside - f.elsewhere for f in self._floors()})

    def refine(self, space: Space, program: Program, chosen: Program) -> bool:
        """If a set is not rated in full, take it and its close rivals to their next screens."""
        last = len(self.screens) - 1
        if not last or all((level == last).all() for _, _, level in self._among(space, chosen)):
            return False
        rivals = presolved(program) if len(program.goals) else None
        moving = program.take(np.isin(program.number, [*chosen.number, *(rivals or chosen).number]))
        taken = []
        for pool, index, level in list(self._among(space, moving)):
            taken.append((pool, pool.survivors.rows[index], level))
            staying = np.ones(len(pool.survivors.rows), dtype=bool)
            staying[index[level < last]] = False
            pool.survivors = pool.survivors.take(staying)
        for i in range(last):
            own = [(pool, rows[level == i]) for pool, rows, level in taken]
            fill(self.screens[i + 1], i + 1, self.scope, own)
        return True

    def _among(self, space: Space, some: Program) -> Iterator[tuple[Pool, Array, Array]]:
        """Yield each pool with some of a program's options, their places in it, and levels."""
        rows = defaultdict(list)
        for own in some.by_slot():
            slot = space.slots[some.slot[own.start]]
            rows[self.pools[slot]].append(some.row[own, : len(slot.positions)])
        for pool, own_rows in rows.items():
            wanted = pool.code(np.concatenate(own_rows))
            index = np.flatnonzero(np.isin(pool.code(pool.survivors.rows), wanted))
            yield pool, index, pool.survivors.level[index]
