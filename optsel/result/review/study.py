"""The findings that hold whichever set is chosen."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from optsel.inputs.words import counted
from optsel.physics.reliability import RELIABILITY_RANGE_PERCENT
from optsel.result.keys import Finding
from optsel.result.review.findings import finding
from optsel.selection.job import Case, Job
from optsel.selection.options import AS_STATED, Scope, candidates
from optsel.selection.row_filters import PRICED
from optsel.selection.seats import Seat
from optsel.study.parameters.binding import unused
from optsel.study.schema import origin_of


def of_study(job: Job, scope: Scope = AS_STATED) -> list[Finding]:
    """Return the doubts about a study's files, layout and conditions, each once."""
    found = [finding("catalogue", "caution", text) for text in job.catalogue.warnings]
    for name in unused(origin_of(job.study).data):
        found.append(finding("unused_parameter", "note", f"parameters.{name} is used by no key."))
    for case in job.cases:
        found += [finding("duty_table", "caution", text) for text in case.duty.warnings]
        found += [finding("layout", "caution", text) for text in case.gearbox.warnings]
        found += _of_seats(case)
        found += () if job.elastic else _of_elastic_keys(case)
    if job.catalogue.priced and (job.cost_matters or scope.needs_cost):
        found += _of_prices(job)
    return list({one["text"]: one for one in found}.values())


def _of_elastic_keys(case: Case) -> Iterator[Finding]:
    keys = [f"housing.{key}" for key in case.study.housing.model_fields_set]
    for name, loads in case.gearbox.shafts.items():
        stated = loads.spec.model_fields_set & {"end_play", "preload"}
        keys += [f"{case.gearbox.key_of(name)}.{key}" for key in stated]
    for key in keys:
        text = f"{key} has no effect: it acts only with conditions.analysis elastic."
        yield finding("conditions", "caution", text)


def _of_seats(case: Case) -> Iterator[Finding]:
    holders = defaultdict(list)
    for name, seat in case.seats.items():
        for doubt in dict.fromkeys(_of_seat(seat, case)):
            holders[doubt].append(name)
    for (code, text), names in holders.items():
        subject = "" if len(names) == len(case.seats) else f"{', '.join(names)}: "
        yield finding(code, "caution", subject + text, names)


def _of_seat(seat: Seat, case: Case) -> Iterator[tuple[str, str]]:
    yield from (("conditions", text) for text in seat.service.settings.warnings)
    least, most = RELIABILITY_RANGE_PERCENT
    if not least <= seat.demands["reliability"].value <= most:
        text = f"a1 is extrapolated: ISO 281 gives it from {least:g} to {most:g} % reliability."
        yield "reliability_out_of_range", text
    if not {"life", "basic_life"} & seat.demands.keys() and case.study.limits.system_life is None:
        text = "No life is required, so fatigue does not limit the choice. State require.life."
        yield "no_life_required", text


def _of_prices(job: Job) -> Iterator[Finding]:
    catalogue = job.catalogue
    unpriced = np.isnan(catalogue["cost"])
    if everywhere := int((unpriced & (catalogue["units"] == 1) & catalogue.current).sum()):
        layouts = (one for group in job.groups for one in group.layouts if one.allowed)
        places = ((slot, p) for one in layouts for slot in one.slots for p in slot.positions)
        rows = np.concatenate(
            [candidates(job, *place, Scope(frozenset([PRICED]))) for place in places]
        )
        fitting = len(set(catalogue["part"][rows[unpriced[rows]]].tolist()))
        left = counted(everywhere, "unpriced row is", "unpriced rows are")
        of_them = counted(fitting, "of them fits", "of them fit")
        text = f"{left} left out, as cost matters; {of_them}."
        yield finding("unpriced_rows", "caution", text)
