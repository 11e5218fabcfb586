"""Rating the bearings that a study fixes, against every requirement."""

import numpy as np

from optsel.inputs.errors import refuse
from optsel.milp.giving_way import best
from optsel.result.answers import Result
from optsel.result.describe import describe
from optsel.selection.job import Job, prepare
from optsel.selection.slots import Group, Layout
from optsel.selection.verdict import Pick, Verdict
from optsel.study.schema import Study, expect_study, origin_of


def check(study: Study) -> Result:
    """Return `pass` or `fail` for the stated bearings, in the best arrangement that is allowed."""
    expect_study(study)
    message = "is missing. check rates fixed bearings: name one, or use solve."
    free = [name for name, position in study.positions.items() if position.bearing is None]
    refuse([origin_of(study).fault(("positions", name, "bearing"), message) for name in free])
    job = prepare(study)
    space, outcome = best(job)
    chosen = outcome.chosen
    verdict = Verdict(job, _nearest(job) if chosen is None else space.pick(chosen))
    return describe(verdict, "pass" if verdict.passed else "fail")


def _fixed_row(job: Job, name: str) -> int:
    spec = job.study.positions[name]
    catalogue = job.catalogue
    named = catalogue.find_one(
        spec.bearing or "", spec.manufacturers or job.study.offer.manufacturers or ()
    )
    rows = np.flatnonzero(catalogue.covers([named]))
    return int(rows[-1] if spec.matched_set == "always" else rows[0])


def _nearest(job: Job) -> Pick:
    """Give each shaft the arrangement in which its bearings come closest to passing."""
    rows = {name: _fixed_row(job, name) for name in job.index}

    def shortfall(layout: Layout) -> tuple[bool, bool, int, float]:
        verdict = Verdict(job, Pick(rows, layout.slots))
        misfits = sum(one.key.endswith(" role") for _, one in verdict.failed_filters())
        if misfits and layout.slots[0].role == "adjusted":
            return True, True, misfits, 0.0  # with no pressure centres these cannot even be rated
        return False, not layout.allowed, misfits, -min(one.margin for one in verdict.held())

    def nearest(group: Group) -> Layout:
        return min(group.layouts, key=shortfall)

    return Pick(rows, tuple(slot for group in job.groups for slot in nearest(group).slots))
