"""From a verdict to a result: figures, margins, warnings and assumptions."""

from collections import defaultdict
from typing import Any

from optsel.catalogue.audit import audit
from optsel.catalogue.table import BUILTIN, Catalogue
from optsel.milp.program import Outcome
from optsel.milp.space import Space
from optsel.rating.running import Running
from optsel.result import assumptions, margins, mounting, records
from optsel.result.answers import Result, finite
from optsel.result.headroom import Runs, headroom
from optsel.result.margins import Entry, tightness
from optsel.result.review import review
from optsel.selection.job import Job
from optsel.selection.options import AS_STATED, Scope
from optsel.selection.slot_rating import checks_in, run_option
from optsel.selection.slots import Slot
from optsel.selection.verdict import Verdict

_MERE_SANITY = ("span", "textbook_load", "heat_balance")  # shown only when they fail


def verified(space: Space, outcome: Outcome) -> Verdict:
    """Rate the optimiser's answer again. One that fails is never reported."""
    assert outcome.chosen is not None
    verdict = Verdict(space.job, space.pick(outcome.chosen))
    if not verdict.passed:
        raise RuntimeError(
            "the optimiser's answer failed its second rating; this is a bug in optsel"
        )
    return verdict


def answer(space: Space, outcome: Outcome, *, with_headroom: bool = True) -> Result:
    """Return the result of a solve."""
    if outcome.chosen is None:
        return unanswered(space.job, outcome.status, space.scope)
    verdict = verified(space, outcome)
    return describe(
        verdict, outcome.status, outcome.gap, space.scope, with_headroom, outcome.remark
    )


def unanswered(job: Job, status: str, scope: Scope = AS_STATED) -> Result:
    """Return a result with no set."""
    notes, warnings = assumptions.of_study(job), assumptions.warnings_of_study(job, scope)
    return Result(status, assumptions=notes, warnings=warnings, _study=job.study)


def reported(totals: dict[str, Any]) -> dict[str, Any]:
    """Return totals with None for what is unbounded or unknown."""
    return {key: own if isinstance(own, int) else finite(own) for key, own in totals.items()}


def describe(
    verdict: Verdict,
    status: str,
    gap: float | None = None,
    scope: Scope = AS_STATED,
    with_headroom: bool = True,
    remark: str = "",
) -> Result:
    """Return the full result for a set."""
    job, runs = verdict.job, _runs(verdict)
    slots = {position: slot for slot in verdict.pick.slots for position in slot.positions}
    entries = {name: _entries(verdict, runs, slots[name], name) for name in job.index}
    system = margins.of_system(verdict)
    scenarios = _scenarios(verdict, entries, system) if len(job.cases) > 1 else {}
    tightest = min(scenarios, key=lambda name: tightness(scenarios[name]), default=None)
    estimates = {
        name: assumptions.of_pick(
            run, job.cases[0].seats[name], slots[name].role, job.catalogue, verdict.pick.rows[name]
        )
        for name, run in runs[0].items()
    }
    return Result(
        status,
        finite(verdict.objective()),
        gap,
        reported(verdict.totals()),
        shafts=_shafts(verdict, runs[0]),
        positions={
            name: _position(verdict, runs[0][name], slots[name], name, entries[name])
            for name in job.index
        },
        checks=system,
        headroom=headroom(verdict, runs) if with_headroom and verdict.passed else {},
        scenarios=scenarios,
        binding_scenario=tightest,
        assumptions=assumptions.of_study(job) + assumptions.gathered(estimates),
        warnings=[
            *filter(None, [remark]),
            *assumptions.warnings_of_study(job, scope),
            *_warnings(verdict, runs),
        ],
        _study=job.study,
        _pick=verdict.pick,
    )


def _runs(verdict: Verdict) -> Runs:
    job, pick = verdict.job, verdict.pick
    return [
        {
            position: run
            for slot in pick.slots
            for position, run in zip(
                slot.positions,
                run_option(job.catalogue, case, slot, pick.rows_of(slot)),
                strict=True,
            )
        }
        for case in job.cases
    ]


def _entries(verdict: Verdict, runs: Runs, slot: Slot, name: str) -> list[Entry]:
    """Return a position's standings in all cases, tightest first."""
    job, row = verdict.job, verdict.pick.rows[name]
    entries = [
        margins.of_filter(job.catalogue, row, f) for p, f in verdict.failed_filters() if p == name
    ]
    for case, own in zip(job.cases, runs, strict=True):
        found = (margins.of_check(case, check, own[name]) for check in checks_in(case, slot, name))
        entries += [
            entry
            for entry in found
            if not entry["passed"] or entry["requirement"] not in _MERE_SANITY
        ]
    return sorted(entries, key=tightness)


def _position(
    verdict: Verdict, run: Running, slot: Slot, name: str, entries: list[Entry]
) -> dict[str, Any]:
    job = verdict.job
    record = records.position_record(
        job.catalogue, job.cases[0], slot, name, verdict.pick.rows[name], run
    )
    worst: dict[str, Entry] = {}
    for entry in entries:
        worst.setdefault(entry["requirement"], entry)
    checks = [e for e in worst.values() if e["margin"] is not None or not e["passed"]]
    return record | {"binding": checks[0]["requirement"] if checks else None, "checks": checks}


def _shafts(verdict: Verdict, runs: dict[str, Running]) -> dict[str, dict[str, Any]]:
    shafts = {}
    for name in verdict.job.cases[0].gearbox.shafts:
        slots = [slot for slot in verdict.pick.slots if slot.shaft == name]
        lines = [mounting.instruction(slot, p, runs[p]) for slot in slots for p in slot.positions]
        shafts[name] = records.shaft_record(verdict.job.cases[0], name, slots[0].arrangement, lines)
    return shafts


def _scenarios(
    verdict: Verdict, entries: dict[str, list[Entry]], system: list[Entry]
) -> dict[str, dict[str, Any]]:
    """Return each scenario's totals, and the requirement that is tightest in it.

    Requirements that stand the same in all scenarios cannot tell which one binds.
    """
    placed = [e | {"position": name} for name, own in entries.items() for e in own if e["scenario"]]
    placed += [e | {"position": None} for e in system if e["unit"] in ("W", "h")]
    margins: dict[tuple[str, str], set[Any]] = {}
    for entry in placed:
        margins.setdefault((entry["position"], entry["requirement"]), set()).add(entry["margin"])
    telling = [e for e in placed if len(margins[e["position"], e["requirement"]]) > 1] or placed
    found = {}
    for number, case in enumerate(verdict.job.cases):
        own = [e for e in telling if e["scenario"] == case.name]
        tight = min(own or [e for e in placed if e["scenario"] == case.name], key=tightness)
        keys = ("requirement", "position", "margin", "passed")
        found[case.name] = {key: tight[key] for key in keys} | {
            "totals": reported(verdict.totals(number))
        }
    return found


def _warnings(verdict: Verdict, runs: Runs) -> list[str]:
    job = verdict.job
    lines: list[str] = []
    holders = defaultdict(list)
    for name in job.index:
        risks: dict[str, str] = {}
        for case, own in zip(job.cases, runs, strict=True):
            where = f" (scenario {case.name})" if case.changed else ""
            risks = {risk: f"{where}: {text}" for risk, text in review(own[name]).items()} | risks
        for text in risks.values():
            holders[text].append(name)
        lines += flags_on(job.catalogue, name, verdict.pick.rows[name])
    return lines + [", ".join(names) + text for text, names in holders.items()]


def flags_on(catalogue: Catalogue, position: str, row: int) -> list[str]:
    """Return a warning for each flag that the catalogue check puts on a user's row."""
    if catalogue["file"][row] == BUILTIN:
        return []
    subject = f"{catalogue.label(row)} ({catalogue['file'][row]} line {catalogue['line'][row]})"
    flags = (finding.text for finding in audit(catalogue) if finding.row == catalogue["part"][row])
    return [f"{position}: the catalogue check flags {subject}: {text}." for text in flags]
