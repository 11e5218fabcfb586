"""Letting default rules of practice give way, as few as can be, where nothing else fits."""

import time
from collections.abc import Sequence

from optsel.inputs import pace
from optsel.milp import narrowing
from optsel.milp.effort import FULL_EFFORT, Effort
from optsel.milp.program import Outcome
from optsel.milp.space import Goal, Space
from optsel.selection.job import Job
from optsel.selection.options import AS_STATED, Scope
from optsel.selection.practice.waivers import may_give_way
from optsel.selection.verdict import Verdict

UNPROVEN_WAIVERS = "Time ran out: a set with fewer waivers may exist."
_GRACE_S = 1.0


def best(
    job: Job,
    scope: Scope = AS_STATED,
    effort: Effort = FULL_EFFORT,
    goals: Sequence[Goal] | None = None,
) -> tuple[Space, Outcome]:
    """Return the best of the sets with the fewest waivers. The space's scope has their number.

    It is the first number, from 0 upwards, at which some set exists.
    """
    space, outcome = narrowing.best(job, scope._replace(most_waivers=0), effort, goals)
    if outcome.status != "infeasible" or not may_give_way(job.study):
        return space, outcome
    free, some = narrowing.best(
        job, scope._replace(most_waivers=None), effort._replace(break_ties=False), goals=()
    )
    if some.chosen is None:
        return space, some
    for most in range(1, len(Verdict(job, free.pick(some.chosen)).waived) + 1):
        space, outcome = narrowing.best(job, scope._replace(most_waivers=most), effort, goals)
        if outcome.status != "infeasible":
            break
    if outcome.chosen is None:
        return free, Outcome("feasible", some.chosen, 1.0, UNPROVEN_WAIVERS)
    return space, outcome


def fewest_waivers(job: Job, scope: Scope = AS_STATED) -> Scope:
    """Return the scope in which rules give way no more than they must; or raise `OutOfTime`."""
    if not may_give_way(job.study):
        return scope
    # A set of any kind settles each number, so a small job may finish late.
    deadline = max(pace.current().deadline, time.monotonic() + _GRACE_S)
    space, outcome = best(job, scope, Effort(deadline, break_ties=False), goals=())
    if outcome.status == "no_solution_in_time" or outcome.remark == UNPROVEN_WAIVERS:
        raise pace.OutOfTime
    return space.scope
