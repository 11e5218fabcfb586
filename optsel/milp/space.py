"""From rated options and the study's limits to a program, and from a solution back to a pick."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain
from typing import TypeAlias

import numpy as np

from optsel.memo import lazy
from optsel.milp.presolve import bounds
from optsel.milp.presolve.dominance import undominated
from optsel.milp.program import EMPTY, Cap, Inspected, Match, Program, Stock
from optsel.physics.arrays import Array, every, floats
from optsel.selection import set_limits
from optsel.selection.job import Job
from optsel.selection.options import AS_STATED, Scope
from optsel.selection.pools.pool import Pool, fill
from optsel.selection.practice.collisions import collisions
from optsel.selection.practice.splitting import split
from optsel.selection.practice.waivers import ANY_NUMBER
from optsel.selection.set_limits import Budget, PartLimit, Same, SetLimit
from optsel.selection.slots import Slot
from optsel.selection.verdict import Pick, Verdict
from optsel.study.sections import Weights

# A goal is weights on totals, or the sum of a budget.
Goal: TypeAlias = Weights | Budget
_SIZES = ("outside_mm", "width_mm")


@dataclass(frozen=True, eq=False)
class Space:
    """Options of a job that pass their own requirements: all, or all that can matter."""

    job: Job
    scope: Scope
    slots: list[Slot]
    bare: Program  # with no goals and no constraints but those of its shape
    figures: list[dict[str, Array]]  # by case and name: options x 2
    waivers: Array  # options: how many default rules each breaks

    @lazy
    def _counts(self) -> Array:
        return np.bincount(self.bare.slot, minlength=len(self.slots))

    def columns(self, budgets: Sequence[Budget]) -> Array:
        """Return what each option adds to each budget's sum."""
        index, found = self.job.index, np.empty((len(budgets), len(self.bare)))
        alike = defaultdict(list)
        for i, budget in enumerate(budgets):
            alike[budget.column, budget.case, budget.time_h].append(i)
        for own in alike.values():
            budget = budgets[own[0]]
            values = set_limits.values(self.job, budget, self.bare.row, self.figures[budget.case])
            # The last weight is for the empty place.
            weights = floats([[*(budgets[i].weights.get(p, 0) for p in index), 0] for i in own])
            by_slot = weights.take(self.bare.positions_of_slot, axis=1)
            terms = _weighted(by_slot.repeat(self._counts, axis=1), values)
            found[own] = terms[..., 0] + terms[..., 1]
        return found

    def total(self, name: str) -> Array:
        """Return what each option adds to mass, cost or power loss."""
        budget = set_limits.total(self.job, name, 0)
        assert isinstance(budget, Budget)
        return np.asarray(self.columns([budget])[0])

    def _goal(self, goal: Goal) -> Array:
        if isinstance(goal, Budget):
            return np.asarray(self.columns([goal])[0])
        terms = (weight * self.total(name) for name, weight in goal)
        return sum(terms, np.zeros(len(self.bare)))

    def program(
        self, goals: Sequence[Goal] | None = None, more: Sequence[SetLimit] = (), lean: bool = False
    ) -> Program:
        """Return the study's program, with other goals or further limits if wanted.

        A `lean` one lacks the caps on sizes that all of the space's sets keep.
        """
        goals = self.job.study.minimise if goals is None else goals
        active, index = [*self._stated, *more], self.job.index
        caps, usage = self._caps(self._tight(), ()) if lean else self._stated_caps
        if more:
            caps, further = self._caps(more, caps)
            usage = np.vstack([usage, further])
        matches = tuple(
            Match(
                r.key,
                tuple(index[p] for p in r.positions),
                set_limits.classes(self.job.catalogue, r.column),
            )
            for r in active
            if isinstance(r, Same)
        )
        most = min((limit.most for limit in active if isinstance(limit, PartLimit)), default=None)
        stock = Stock("limits.part_numbers", tuple(index.values()), most)
        rows = np.empty((len(goals), len(self.bare)))
        for row, goal in zip(rows, goals, strict=True):
            row[:] = self._goal(goal)
        stocks = () if most is None else (stock,)
        program = replace(
            self.bare, goals=rows, usage=usage, caps=caps, matches=matches, stocks=stocks
        )
        if 0 < (most_waivers := self.scope.most_waivers or 0) < ANY_NUMBER:
            return program.capped(Cap("practice", most_waivers), self.waivers)
        return program

    @lazy
    def _stated(self) -> list[SetLimit]:
        return [
            limit for limit in set_limits.limits_of(self.job) if limit.key not in self.scope.ignored
        ]

    def _tight(self) -> list[SetLimit]:
        """Return the stated limits, but for those that even the largest bearings keep."""
        index, largest_mm = self.job.index, {}
        for column in _SIZES:
            most_mm = np.zeros(len(index) + 1)  # the last one is for the empty place
            sizes_mm = self.job.catalogue[column][self.bare.row.ravel()]
            np.maximum.at(most_mm, self.bare.position.ravel(), sizes_mm)
            largest_mm[column] = dict(zip(index, most_mm.tolist(), strict=False))

        def always(limit: SetLimit | None) -> bool:
            if not isinstance(limit, Budget) or limit.column not in _SIZES:
                return False
            used_mm = sum([w * largest_mm[limit.column][p] for p, w in limit.weights.items()])
            return used_mm <= limit.bound or always(limit.unless)

        return [limit for limit in self._stated if not always(limit)]

    @lazy
    def _stated_caps(self) -> tuple[tuple[Cap, ...], Array]:
        """Worked out once, as a front asks for many programs."""
        return self._caps(self._stated, ())

    def _caps(
        self, own: Sequence[SetLimit], earlier: tuple[Cap, ...]
    ) -> tuple[tuple[Cap, ...], Array]:
        """Return the earlier caps with those of some limits, and the usage of the new ones."""
        caps, budgets = list(earlier), []
        for budget in (limit for limit in own if isinstance(limit, Budget)):
            if budget.unless:
                caps.append(Cap(budget.key, budget.unless.bound, binding=False))
                budgets.append(budget.unless)
            caps.append(Cap(budget.key, budget.bound, len(caps) - 1 if budget.unless else None))
            budgets.append(budget)
        rows = self.columns(budgets)
        rows.flags.writeable = False
        return tuple(caps), rows

    def pick(self, chosen: Program) -> Pick:
        """Return the bearings and arrangements of a solution."""
        slots = tuple(self.slots[slot] for slot in chosen.slot.tolist())
        placed = zip(slots, chosen.row.tolist(), strict=True)
        rows = {p: row for slot, own in placed for p, row in zip(slot.positions, own, strict=False)}
        return Pick(rows, slots)

    def totals(self, chosen: Program) -> dict[str, float]:
        """Return a solution's totals from the figures at hand; loss is NaN if it was not rated."""
        pick, rated = self.pick(chosen), {}
        for slot, option in zip(pick.slots, chosen.number.tolist(), strict=True):
            for place, position in enumerate(slot.positions):
                own = {
                    name: values[option, place, None] for name, values in self.figures[0].items()
                }
                rated[position] = {"power_loss_w": np.full(1, np.nan)} | own
        return Verdict(self.job, pick, [rated]).totals()

    def for_front(self, names: Sequence[str]) -> "Space":
        """Keep the options that no other matches or beats in all of some totals and limits."""
        program = self.program([((name, 1.0),) for name in names])
        whole = bounds.whole_layouts(program)
        if (
            program.stocks
            or not whole
            or not (whole := bounds.whole_layouts(bounds.within_caps(whole)))
        ):
            return self
        for name, goal in zip(names, whole.goals, strict=True):
            whole = whole.capped(Cap(name, math.inf), goal)
        kept = undominated(whole).number
        bare = replace(self.bare.take(kept), number=np.arange(len(kept)))
        figures = [{name: values[kept] for name, values in own.items()} for own in self.figures]
        return replace(self, bare=bare, figures=figures, waivers=self.waivers[kept])

    def labels(self, program: Program) -> list[str]:
        """Return a name for each option, for people who read the model."""
        labels, name_of = [], self.job.catalogue.label
        for number, rows in zip(program.slot.tolist(), program.row.tolist(), strict=True):
            slot = self.slots[number]
            placed = (f"{p} {name_of(row)}" for p, row in zip(slot.positions, rows, strict=False))
            labels.append(" ".join([slot.arrangement, *placed]).strip())
        return labels


def _weighted(weights: Array, values: Array) -> Array:
    """A value that is unknown or unbounded adds nothing where it has no weight."""
    if every(np.isfinite(values)):
        return np.asarray(weights * values)
    return np.asarray(weights * np.where(weights == 0, 0, values))


def pools_of(job: Job, scope: Scope, spare: Iterable[Pool] = ()) -> dict[Slot, Pool]:
    """Return a pool for every slot of every allowed layout: a spare one, or else an empty one."""
    layouts = (one for group in job.groups for one in group.layouts if scope.allows(group, one))
    given = {pool.slot: pool for pool in spare}
    pools = {s: given.get(s) or Pool(job, s, scope) for layout in layouts for s in layout.slots}
    if collisions(job, scope):
        pools = {slot: Pool(job, slot, scope) for slot in pools}
        for pool in pools.values():
            pool.close()
    return pools


def space_of(job: Job, scope: Scope = AS_STATED) -> Space:
    """Rate every option."""
    pools = pools_of(job, scope)
    fill(job, 0, scope, ((pool, pool.form(math.inf)) for pool in pools.values()))
    return space_from(job, scope, pools)


def space_from(job: Job, scope: Scope, pools: Mapping[Slot, Pool]) -> Space:
    """Return the space of the options that stand in some pools."""
    layouts = [
        (number, rank, layout.slots, options)
        for number, group in enumerate(job.groups)
        for rank, layout in enumerate(group.layouts)
        if scope.allows(group, layout)
        for options in split([pools[slot] for slot in layout.slots], scope)
    ]
    groups, ranks, slots_by_layout, by_layout = zip(*layouts, strict=True)
    slots, standing = list(chain(*slots_by_layout)), list(chain(*by_layout))
    names = scope.summed(job)
    counts = [len(own.rows) for own in standing]
    row = np.full((sum(counts), 2), EMPTY)
    summed = np.ones((len(row), len(job.cases), len(names), 2))
    for own, count, end in zip(standing, counts, accumulate(counts), strict=True):
        if count:
            options, width = slice(end - count, end), own.rows.shape[1]
            row[options, :width], summed[options, :, :, :width] = own.rows, own.figures
    figures = [
        {name: summed[:, case, i] for i, name in enumerate(names)} for case in range(len(job.cases))
    ]
    places = [(*map(job.index.__getitem__, slot.positions), EMPTY)[:2] for slot in slots]
    nothing = np.zeros((0, len(row)))
    bare = Program(
        np.arange(len(row)),
        np.arange(len(slots)).repeat(counts),
        row,
        nothing,
        nothing,
        caps=(),
        matches=(),
        stocks=(),
        part_of_row=set_limits.classes(job.catalogue, "key"),
        positions_of_slot=np.array(places),
        layout_of_slot=np.arange(len(layouts)).repeat(list(map(len, by_layout))),
        group_of_layout=np.array(groups),
        rank_of_layout=np.array(ranks),
        inspected=(Inspected(job, scope.ignored, slots),) if job.elastic else (),
    )
    return Space(job, scope, slots, bare, figures, np.concatenate([s.waivers for s in standing]))
