"""The best set for a study."""

import time
from dataclasses import replace

from optsel.inputs import pace
from optsel.milp.effort import Effort, effort_for
from optsel.milp.giving_way import best
from optsel.milp.program import Outcome
from optsel.milp.space import Space
from optsel.result.answers import Result
from optsel.result.describe import answer
from optsel.result.review.findings import finding
from optsel.selection.job import Job, prepare
from optsel.study.schema import Study, expect_study

_HEADROOM_S = 2e-5  # per step and position, roughly


def solve(
    study: Study, *, time_limit: float | None = None, gap: float = 0.0, compare: bool = False
) -> Result:
    """Return the best set, or why there is none.

    `time_limit` is in seconds. With a `gap` above 0 the search may stop early, and the status
    is then `feasible`. `compare` frees the bearings that the study fixes, and adds a `comparison`.
    """
    expect_study(study)
    if compare:
        from optsel.analyses.compare import compared

        return compared(study, lambda own: solve(own, time_limit=time_limit, gap=gap))
    effort = effort_for(time_limit, gap)
    try:
        with pace.until(effort.deadline):
            job = prepare(study)
    except pace.OutOfTime:
        return too_late(study)
    return concluded(*best(job, effort=effort), effort)


def too_late(study: Study) -> Result:
    """Return the result of a study whose time ran out before it was read or rated."""
    text = "Time ran out while the tables were read or the bearings rated."
    found = [finding("cut_short", "note", text)]
    return Result("no_solution_in_time", warnings=[text], findings=found, _study=study)


def concluded(space: Space, outcome: Outcome, effort: Effort) -> Result:
    """Return an outcome as a result; an infeasible one is explained."""
    result = answer(space, outcome, with_headroom=time_for_headroom(space.job, effort))
    if outcome.status != "infeasible":
        return result
    from optsel.explain.infeasible import explained

    why = explained(space.job, space.scope, effort)
    findings = result.findings + [finding("cut_short", "note", text) for text in why.warnings]
    keys = why._replace(warnings=result.warnings + why.warnings)._asdict()
    return replace(result, **keys, findings=findings)


def time_for_headroom(job: Job, effort: Effort) -> bool:
    """Headroom rates the set many times over, which on a long cycle takes seconds."""
    steps = job.steps * len(job.index)
    return time.monotonic() + steps * _HEADROOM_S < effort.deadline + 1
