"""The points of a sweep, as rows."""

import json
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice, starmap
from typing import Any, TypeAlias

from optsel.analyses.sweep.recorded import Recorded
from optsel.analyses.sweep.released import as_released
from optsel.analyses.sweep.reuse import Known, Memory, tightness
from optsel.explain import briefly
from optsel.inputs import pace
from optsel.inputs.errors import InputError
from optsel.milp.effort import Effort, Reach, effort_for
from optsel.milp.giving_way import best
from optsel.milp.program import Outcome
from optsel.milp.space import Space
from optsel.result.answers import finite
from optsel.result.describe import describe, reported, verified
from optsel.result.review import findings
from optsel.result.shafts.bent import bent_shafts
from optsel.selection import second_source
from optsel.selection.job import Job, prepare
from optsel.selection.pools.ahead import fill_ahead
from optsel.selection.verdict import Verdict
from optsel.study.schema import Study, variant

Row: TypeAlias = dict[str, Any]
Numbered: TypeAlias = tuple[int, Mapping[str, Any]]
EDITION_COLUMN = "catalogue_edition"
MOST_ABREAST, _QUICK_S = 16, 0.06
_PATIENCE_S = 1.0  # after this, points that set out abreast finish one by one


@dataclass
class _Point:
    """A point on its way through the stages."""

    values: Mapping[str, Any]
    stage: int = 0
    row: Row | None = None  # once it is done
    known: Known | None = None
    study: Study = field(init=False)
    effort: Effort = field(init=False)
    job: Job = field(init=False)
    found: tuple[Space, Outcome] = field(init=False)
    verdict: Verdict | None = None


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
        self.reaches: dict[tuple[str, ...], Reach] = defaultdict(Reach)  # by the totals minimised
        self.abreast = 1

    def __call__(self, numbered: Iterable[Numbered]) -> Iterator[Row]:
        """Yield the points' rows. Quick points pass through each stage abreast.

        They are then rated in the same arrays, and a stage's code stays in the processor's caches.
        A point goes alone if it has a time limit, or bounds, under which it may take its answer
        from the one before.
        """
        waiting = iter(numbered)
        while some := list(islice(waiting, self.abreast)):
            started, points = time.monotonic(), [_Point(values) for _, values in some]
            if len(points) > 1:
                self._set_out(points, started + _PATIENCE_S)
            for (number, values), point in zip(some, points, strict=True):
                while point.row is None:
                    self._advance(point)
                yield {"point": number} | _shown(values) | point.row
            quick = time.monotonic() - started < _QUICK_S * len(some)
            alone = self.time_limit is not None or any(starmap(tightness, some[-1][1].items()))
            self.abreast = min(2 * len(some), MOST_ABREAST) if quick and not alone else 1

    def _set_out(self, points: list[_Point], until: float) -> None:
        """Take some points through all stages but the last, while there is time."""
        for stage in self._stages[:-1]:
            going = [point for point in points if point.row is None]
            if stage == self._solve:
                self._rate_ahead(going)
            for point in going:
                if time.monotonic() > until:
                    return
                self._advance(point)

    def _rate_ahead(self, points: list[_Point]) -> None:
        for reach in self.reaches.values():
            fill_ahead([point.job for point in points if point.effort.reach is reach], reach.worths)

    @property
    def _stages(self) -> tuple[Callable[[_Point], None], ...]:
        return self._read, self._prepare, self._solve, self._verify, self._review

    def _advance(self, point: _Point) -> None:
        try:
            self._stages[point.stage](point)
        except InputError as error:
            message = " | ".join(" ".join(str(fault).split()) for fault in error.faults[:5])
            point.row = {"status": "error", "message": message}
        point.stage += 1

    def study_at(self, values: Mapping[str, Any]) -> Study:
        """Return a point's study."""
        study = variant(self.study, values)
        return as_released(study) if self.released else study

    def _read(self, point: _Point) -> None:
        effort = effort_for(self.time_limit, self.gap)
        point.study = self.study_at(point.values)
        minimised = tuple([name for name, _ in point.study.minimise[0]])
        point.effort = effort._replace(reach=self.reaches[minimised])

    def _prepare(self, point: _Point) -> None:
        point.job = self.job = prepare(point.study, self.job)
        if not point.job.index.keys() <= self.study.positions.keys():
            raise InputError("a sweep cannot add positions.")

    def _solve(self, point: _Point) -> None:
        point.known = self._carried_over(point.job, point.values)
        if point.known is None:
            point.found = best(point.job, effort=point.effort)

    def _verify(self, point: _Point) -> None:
        if point.known is None and point.found[1].chosen is not None:
            point.verdict = verified(*point.found)

    def _review(self, point: _Point) -> None:
        known = point.known or self._afresh(point)
        if known.row["status"] == "infeasible" and not self.released:
            point.row = known.row | {"message": _reason(point.job, point.effort)}
        else:
            point.row = known.row | self._recorded(point.job, known)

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

    def _afresh(self, point: _Point) -> Known:
        job, values, outcome = point.job, point.values, point.found[1]
        known = Known({"status": outcome.status, EDITION_COLUMN: job.catalogue.edition})
        if point.verdict is not None:
            known = _known(point.verdict, outcome.status, outcome.gap)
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


def _shown(values: Mapping[str, Any]) -> Row:
    return {k: json.dumps(v) if isinstance(v, list | dict) else v for k, v in values.items()}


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
