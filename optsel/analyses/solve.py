"""The best set for a study."""

from dataclasses import replace

from optsel.milp.effort import Effort, effort_for
from optsel.milp.giving_way import best
from optsel.milp.program import Outcome
from optsel.milp.space import Space
from optsel.result.answers import Result
from optsel.result.describe import answer
from optsel.result.review.findings import finding
from optsel.selection.job import prepare
from optsel.study.schema import Study, expect_study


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
    return concluded(*best(prepare(study), effort=effort), effort)


def concluded(space: Space, outcome: Outcome, effort: Effort) -> Result:
    """Return an outcome as a result; an infeasible one is explained."""
    result = answer(space, outcome)
    if outcome.status != "infeasible":
        return result
    from optsel.explain.infeasible import explained

    why = explained(space.job, space.scope, effort)
    findings = result.findings + [finding("cut_short", "note", text) for text in why.warnings]
    keys = why._replace(warnings=result.warnings + why.warnings)._asdict()
    return replace(result, **keys, findings=findings)
