"""From a verdict to a result: figures, margins, warnings and assumptions."""

from collections import defaultdict

from optsel.catalogue.audit import audit
from optsel.catalogue.editions.files import BUILTIN
from optsel.catalogue.table import Catalogue
from optsel.milp.program import Outcome
from optsel.milp.space import Space
from optsel.rating.running import Running
from optsel.result import assumptions, margins, mounting, other_makers, records
from optsel.result.answers import Result, finite
from optsel.result.headroom import Runs, headroom
from optsel.result.keys import CheckEntry, Position, Scenario, Shaft, Totals
from optsel.result.margins import tightness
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
    notes = assumptions.of_study(job)
    warnings = assumptions.warnings_of_study(job, scope)
    edition = job.catalogue.edition
    return Result(
        status, assumptions=notes, warnings=warnings, catalogue_edition=edition, _study=job.study
    )


def reported(totals: dict[str, float]) -> Totals:
    """Return totals with None for what is unbounded or unknown."""
    record: Totals = {
        "mass_kg": finite(totals["mass_kg"]),
        "cost": finite(totals["cost"]),
        "power_loss_w": finite(totals["power_loss_w"]),
        "system_life_h": finite(totals["system_life_h"]),
        "part_numbers": int(totals["part_numbers"]),
    }
    if "efficiency" in totals:
        record["efficiency"] = finite(totals["efficiency"])
    return record


def describe(
    verdict: Verdict,
    status: str,
    gap: float | None = None,
    scope: Scope = AS_STATED,
    with_headroom: bool = True,
    remark: str = "",
) -> Result:
    """Return the full result for a set."""
    job = verdict.job
    runs = _runs(verdict)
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
            *_swap_warnings(verdict, entries),
        ],
        catalogue_edition=job.catalogue.edition,
        _study=job.study,
        _pick=verdict.pick,
    )


def _runs(verdict: Verdict) -> Runs:
    job = verdict.job
    pick = verdict.pick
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


def _entries(verdict: Verdict, runs: Runs, slot: Slot, name: str) -> list[CheckEntry]:
    """Return a position's standings in all cases, tightest first."""
    job = verdict.job
    row = verdict.pick.rows[name]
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
    entries += other_makers.standings(job, slot, name, verdict.pick.rows_of(slot))
    return sorted(entries, key=tightness)


def _position(
    verdict: Verdict, run: Running, slot: Slot, name: str, entries: list[CheckEntry]
) -> Position:
    job = verdict.job
    worst: dict[str, CheckEntry] = {}
    for entry in entries:
        worst.setdefault(entry["requirement"], entry)
    checks = [e for e in worst.values() if e["margin"] is not None or not e["passed"]]
    row = verdict.pick.rows[name]
    return records.position_record(job.catalogue, job.cases[0], slot, name, row, run, checks)


def _shafts(verdict: Verdict, runs: dict[str, Running]) -> dict[str, Shaft]:
    shafts = {}
    for name in verdict.job.cases[0].gearbox.shafts:
        slots = [slot for slot in verdict.pick.slots if slot.shaft == name]
        lines = [mounting.instruction(slot, p, runs[p]) for slot in slots for p in slot.positions]
        shafts[name] = records.shaft_record(verdict.job.cases[0], name, slots[0].arrangement, lines)
    return shafts


def _scenarios(
    verdict: Verdict, entries: dict[str, list[CheckEntry]], system: list[CheckEntry]
) -> dict[str, Scenario]:
    """Return each scenario's totals, and the requirement that is tightest in it.

    Requirements that stand the same in all scenarios cannot tell which one binds.
    """
    placed: list[tuple[str | None, CheckEntry]] = [
        (name, e) for name, own in entries.items() for e in own if e["scenario"]
    ]
    placed += [(None, e) for e in system if e["unit"] in ("W", "h")]
    seen = defaultdict(set)
    for position, entry in placed:
        seen[position, entry["requirement"]].add(entry["margin"])
    found: dict[str, Scenario] = {}
    for number, case in enumerate(verdict.job.cases):
        own = [(p, e) for p, e in placed if e["scenario"] == case.name]
        telling = [(p, e) for p, e in own if len(seen[p, e["requirement"]]) > 1]
        position, tight = min(telling or own, key=lambda one: tightness(one[1]))
        found[case.name] = {
            "requirement": tight["requirement"],
            "position": position,
            "margin": tight["margin"],
            "passed": tight["passed"],
            "totals": reported(verdict.totals(number)),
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


def _swap_warnings(verdict: Verdict, entries: dict[str, list[CheckEntry]]) -> list[str]:
    return [
        f"{name}: {text}"
        for slot in verdict.pick.slots
        for name in slot.positions
        if all(entry["passed"] for entry in entries[name])
        and (text := other_makers.swap_warning(verdict.job, slot, name, verdict.pick.rows_of(slot)))
    ]


def flags_on(catalogue: Catalogue, position: str, row: int) -> list[str]:
    """Return a warning for each flag that the catalogue check puts on a user's row."""
    if catalogue["file"][row] == BUILTIN:
        return []
    subject = f"{catalogue.label(row)} ({catalogue['file'][row]} line {catalogue['line'][row]})"
    flags = (finding.text for finding in audit(catalogue) if finding.row == catalogue["part"][row])
    return [f"{position}: the catalogue check flags {subject}: {text}." for text in flags]
