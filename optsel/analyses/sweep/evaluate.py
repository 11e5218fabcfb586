"""One point of a sweep, as a row."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from optsel.analyses.sweep.recorded import Recorded
from optsel.analyses.sweep.released import as_released
from optsel.analyses.sweep.reuse import Known, Memory
from optsel.explain import briefly
from optsel.inputs import pace
from optsel.inputs.errors import InputError
from optsel.milp.effort import Effort, Reach, effort_for
from optsel.milp.giving_way import best
from optsel.result.answers import finite
from optsel.result.describe import describe, reported, verified
from optsel.result.review import findings
from optsel.result.shafts.bent import bent_shafts
from optsel.selection import second_source
from optsel.selection.job import Job, prepare
from optsel.selection.verdict import Verdict
from optsel.study.schema import Study, variant

Row: TypeAlias = dict[str, Any]
EDITION_COLUMN = "catalogue_edition"


class Evaluator:
    """Solves points exactly as `solve` would, but explains the infeasible ones only briefly."""

    def __init__(
        self, study: Study, time_limit: float | None, gap: float, released: bool = False
    ) -> None:
        self.study = study
        self.released = released
        self.time_limit = time_limit
        self.gap = gap
        self.recorded: Mapping[str, Recorded] = {}  # the plan finds them from its first point
        self.memory = Memory()
        self.job: Job | None = None
        self.reach = Reach()

    def __call__(self, point: tuple[int, Mapping[str, Any]]) -> Row:
        number, values = point
        shown = {k: json.dumps(v) if isinstance(v, list | dict) else v for k, v in values.items()}
        try:
            return {"point": number} | shown | self._solved(values)
        except InputError as error:
            message = " | ".join(" ".join(str(fault).split()) for fault in error.faults[:5])
            return {"point": number} | shown | {"status": "error", "message": message}

    def study_at(self, values: Mapping[str, Any]) -> Study:
        """Return a point's study."""
        study = variant(self.study, values)
        return as_released(study) if self.released else study

    def _solved(self, values: Mapping[str, Any]) -> Row:
        effort = effort_for(self.time_limit, self.gap)._replace(reach=self.reach)
        job = self.job = prepare(self.study_at(values), self.job)
        if not job.index.keys() <= self.study.positions.keys():
            raise InputError("a sweep cannot add positions.")
        known = self._carried_over(job, values) or self._afresh(job, values, effort)
        if known.row["status"] == "infeasible" and not self.released:
            return known.row | {"message": _reason(job, effort)}
        return known.row | self._recorded(job, known)

    def _carried_over(self, job: Job, values: Mapping[str, Any]) -> Known | None:
        """Bounds change no rating, so a looser point's figures hold if its set passes.

        So does its row, unless another maker's bearing now fails in the place of one of the set.
        """
        for known in self.memory.looser(job, values):
            if known.pick is None:
                return known
            if not (verdict := Verdict(job, known.pick, known.figures)).passed:
                continue
            if _newly_unsafe_to_swap(verdict, known.row):
                known = _known(verdict, known.row["status"], known.row["gap"])
                self.memory.add(job, values, known)
            return known
        return None

    def _afresh(self, job: Job, values: Mapping[str, Any], effort: Effort) -> Known:
        space, outcome = best(job, effort=effort)
        known = Known({"status": outcome.status, EDITION_COLUMN: job.catalogue.edition})
        if outcome.chosen is not None:
            known = _known(verified(space, outcome), outcome.status, outcome.gap)
        if outcome.status in ("optimal", "infeasible") and not outcome.remark and not outcome.gap:
            self.memory.add(job, values, known)
        return known

    def _recorded(self, job: Job, known: Known) -> Row:
        """Margins depend on the bounds, so these cells never carry over from another point."""
        if not self.recorded or known.pick is None:
            return {}
        with_headroom = any(own.path[0] == "headroom" for own in self.recorded.values())
        verdict = Verdict(job, known.pick, known.figures)
        result = describe(
            verdict, known.row["status"], known.row["gap"], with_headroom=with_headroom
        )
        return {name: own.value(result) for name, own in self.recorded.items()}


def _reason(job: Job, effort: Effort) -> str:
    try:
        with pace.until(effort.deadline):
            return briefly.reason(job)
    except pace.OutOfTime:
        return "time ran out before the reason was found"


def _newly_unsafe_to_swap(verdict: Verdict, looser: Row) -> bool:
    """A swap that fails under looser bounds still does, and the row has its code already."""
    if "other_makers" in (looser["findings"] or "").split():
        return False
    options = [(slot, verdict.pick.rows_of(slot)) for slot in verdict.pick.slots]
    return bool(second_source.unsafe_swaps(verdict.job, options))


def _known(verdict: Verdict, status: str, gap: float | None) -> Known:
    return Known(_row(verdict.job, verdict, status, gap), verdict.pick, verdict.figures)


def _row(job: Job, verdict: Verdict, status: str, gap: float | None) -> Row:
    totals = verdict.totals()
    objective = finite(verdict.objective(totals))
    row: Row = {"status": status, "objective": objective, "gap": gap, **reported(totals)}
    found = findings.worst_first(
        findings.of_set(verdict, verdict.runs, bent_shafts(verdict), advised=False)
    )
    row["severity"] = found[0]["severity"] if found else None
    row["findings"] = _codes(one["code"] for one in found)
    row["waived"] = _codes(one.rule.name for one in verdict.waived)
    for name, own in verdict.pick.rows.items():
        row[name] = job.catalogue["designation"][own]
        row[f"{name}.manufacturer"] = job.catalogue["manufacturer"][own] or None
        row[f"{name}.matched_set"] = bool(job.catalogue["units"][own] == 2)
    row |= {f"{shaft}.arrangement": own for shaft, own in verdict.pick.arrangements.items()}
    flags = (one["text"] for one in found if one["code"] == "flagged_row")
    return row | {"message": " | ".join(flags) or None, EDITION_COLUMN: job.catalogue.edition}


def _codes(codes: Iterable[str]) -> str | None:
    return " ".join(dict.fromkeys(codes)) or None
