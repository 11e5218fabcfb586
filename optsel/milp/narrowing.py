"""The optimum of a job, with no more rated than can matter.

Two short cuts, both exact:

- Options are rated from the least worth upwards. No set costs less than the sum of its groups'
  floors, so an option that would lift that sum above a known set's value is in no best set, and
  in none that ties. A sweep's point starts as far as its neighbour had to go.
- On a long cycle, options are rated on screens, which flatter them. If the best set under such
  figures holds only options that are rated in full, none of the others could have beaten it.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from optsel.inputs import pace
from optsel.milp.effort import FULL_EFFORT, Effort, Reach
from optsel.milp.optimise import optimise
from optsel.milp.presolve.reductions import presolved
from optsel.milp.program import Outcome, Program
from optsel.milp.space import Goal, Space, pools_of, space_from
from optsel.physics.arrays import Array
from optsel.selection.job import Job
from optsel.selection.options import AS_STATED, Scope
from optsel.selection.pools import spares
from optsel.selection.pools.pool import Pool, fill
from optsel.selection.practice.collisions import collisions
from optsel.selection.rated.screens import screens_of

CHEAP_CELLS = 150_000  # options x steps that cost less to rate at once than in rounds
_FIRST_CELLS, _GROWTH = 4000, 4
_STEPS_WORTH = 50  # in a sweep, forming and sifting an option costs about as many steps
_OVER = 1 + 1e-11
_SLACK = 1e-7  # relative; far above round-off and the tolerance of a tie


class Floor(NamedTuple):
    """What a pool's options are up against, in worth."""

    pool: Pool
    beside: float  # the least that the layout's other slots add
    elsewhere: float  # the least that the other groups add
    group_best: float  # the best that the group is known to reach


def _floors_of(groups: list[list[list[Pool]]]) -> list[Floor]:
    """Return a floor for each pool of each layout that may yet be filled."""
    least = [
        [[min(pool.best_worth, pool.mark.next_worth) for pool in pools] for pools in layouts]
        for layouts in groups
    ]
    floors = [min(map(sum, layouts)) for layouts in least]
    if (whole := sum(floors)) == math.inf:
        return []
    found = []
    for layouts, by_layout, floor in zip(groups, least, floors, strict=True):
        group_best = min([sum([pool.best_worth for pool in pools]) for pools in layouts])
        for pools, by_pool in zip(layouts, by_layout, strict=True):
            if (total := sum(by_pool)) < math.inf:
                for pool, own in zip(pools, by_pool, strict=True):
                    found.append(Floor(pool, total - own, whole - floor, group_best))
    return found


def best(
    job: Job,
    scope: Scope = AS_STATED,
    effort: Effort = FULL_EFFORT,
    goals: Sequence[Goal] | None = None,
) -> tuple[Space, Outcome]:
    """Return the best set, and the space that it is of. With no `goals`, any set will do."""
    known = None
    with pace.until(effort.deadline), suppress(pace.OutOfTime):
        for latest in _ever_better(job, scope, effort, goals):
            known = latest
    return known or (space_from(job, scope, pools_of(job, scope)), Outcome("no_solution_in_time"))


def _ever_better(
    job: Job, scope: Scope, effort: Effort, goals: Sequence[Goal] | None
) -> Iterator[tuple[Space, Outcome]]:
    """Yield sets that are rated in full, each with an honest gap, and last the answer."""
    reach = effort.reach if goals is None else None
    rounds = Rounds(job, scope, screens_of(job), reach)
    while True:
        space = space_from(job, scope, rounds.pools)
        program = space.program(goals, lean=True)
        outcome = optimise(program, effort)
        if outcome.chosen is None and outcome.status != "infeasible" and effort.out_of_time:
            return
        if outcome.chosen is None:
            if rounds.widen():  # it is infeasible so far, or the elastic check gave up
                continue
            yield space, outcome
            return
        value = float(outcome.chosen.goals[:1].sum()) if len(program.goals) else -math.inf
        screened = rounds.refine(space, program, outcome.chosen)
        if not screened:
            yield space, rounds.so_far(outcome)
        if not rounds.cover(value) and not screened:
            rounds.hand_on()
            yield space, outcome
            return


class Rounds:
    """The pools of a job, and how far they are rated."""

    def __init__(
        self,
        job: Job,
        scope: Scope,
        screens: tuple[Job, ...],
        reach: Reach | None = None,
    ) -> None:
        self.job, self.scope, self.screens, self.reach = job, scope, screens, reach
        self._spare_keys = {}
        if (
            reach is not None
            and len(screens) == 1
            and not scope.ignored
            and not collisions(job, scope)
        ):
            self._spare_keys = {group: spares.key_of(job, group, scope) for group in job.groups}
        spare = [pool for key in self._spare_keys.values() for pool in spares.lent(job, key)]
        self.pools = pools_of(job, scope, spare)
        self._layouts = [
            [[self.pools[s] for s in one.slots] for one in g.layouts if scope.allows(g, one)]
            for g in job.groups
        ]
        self._known_floors: list[Floor] | None = None
        steps = self.screens[0].steps
        self.batch = _FIRST_CELLS // steps + 4
        options = sum(pool.shelf.start.unformed for pool in self.pools.values())
        fresh = [pool for pool in self.pools.values() if not pool.mark.formed]
        if reach and reach.worths and max(steps, _STEPS_WORTH) * options > CHEAP_CELLS:
            self._form({pool: reach.worths.get(pool.slot, math.inf) for pool in fresh})
        elif steps * options <= CHEAP_CELLS:
            self._form(dict.fromkeys(fresh, math.inf))
        while limits := {
            f.pool: min(f.group_best - f.beside, f.pool.worth_of_next(self.batch))
            for f in self._floors()
            if f.pool.mark.next_worth + f.beside < f.group_best * (1 - _SLACK)
        }:
            self._form(limits)
            self.batch *= _GROWTH

    def hand_on(self) -> None:
        """Leave the pools to a sweep's later points."""
        for layouts, key in zip(self._layouts, self._spare_keys.values(), strict=False):
            spares.returned(key, [pool for pools in layouts for pool in pools])

    def _form(self, limits: dict[Pool, float]) -> bool:
        """Rate each pool up to a worth; true if some new option stands."""
        limits = {p: own for p, own in limits.items() if p.mark.next_worth <= own * _OVER}
        if not limits:
            return False
        self._known_floors, before = None, [pool.survivors for pool in limits]
        fill(self.screens[0], 0, self.scope, [(p, p.form(worth)) for p, worth in limits.items()])
        return any(pool.survivors is not own for pool, own in zip(limits, before, strict=True))

    def _floors(self) -> list[Floor]:
        """Return the pools that have options left to form, in layouts that may yet be filled."""
        return [floor for floor in self._every_floor() if floor.pool.mark.unformed]

    def _every_floor(self) -> list[Floor]:
        if self._known_floors is None:
            self._known_floors = _floors_of(self._layouts)
        return self._known_floors

    def least_unformed(self) -> float:
        """Return the least value of a set with an option that is not formed."""
        sums = (f.pool.mark.next_worth + f.beside + f.elsewhere for f in self._floors())
        return min(sums, default=math.inf)

    def so_far(self, outcome: Outcome) -> Outcome:
        """Return an outcome as it stands while some options are not rated."""
        assert outcome.chosen is not None
        value, least = float(outcome.chosen.goals[:1].sum()), self.least_unformed()
        if least > value * (1 + _SLACK) or not len(outcome.chosen.goals):
            return outcome
        gap = max(outcome.gap or 0.0, 1 - least / value if value else 0.0)
        return outcome._replace(status="feasible", gap=gap)

    def widen(self) -> bool:
        """Rate a further batch of every pool; false if nothing is left that could help."""
        limits = {f.pool: f.pool.worth_of_next(self.batch) for f in self._floors()}
        self._form(limits)
        self.batch *= _GROWTH
        return bool(limits)

    def cover(self, value: float) -> bool:
        """Rate all options that a set of some value could hold; true if a new one stands."""
        limits = {
            f.pool: value * (1 + _SLACK) - f.beside - f.elsewhere for f in self._every_floor()
        }
        if self.reach is not None:
            self.reach.note({slot: limits.get(pool, 0.0) for slot, pool in self.pools.items()})
        return self._form(limits)

    def refine(self, space: Space, program: Program, chosen: Program) -> bool:
        """If a set is not rated in full, take it and its close rivals to their next screens."""
        last = len(self.screens) - 1
        if not last or all((level == last).all() for _, _, level in self._among(space, chosen)):
            return False
        rivals = presolved(program) if len(program.goals) else None
        moving = program.take(np.isin(program.number, [*chosen.number, *(rivals or chosen).number]))
        taken, self._known_floors = [], None
        for pool, index, level in list(self._among(space, moving)):
            taken.append((pool, pool.survivors.rows[index], level))
            staying = np.ones(len(pool.survivors.rows), dtype=bool)
            staying[index[level < last]] = False
            pool.keep(pool.survivors.take(staying))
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
