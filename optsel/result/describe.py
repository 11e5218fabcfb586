"""From a verdict to a result: figures, margins, warnings and assumptions."""

from collections import defaultdict

from optsel.milp.program import Outcome
from optsel.milp.space import Space
from optsel.rating.running import Running
from optsel.result import assumptions, margins, other_makers
from optsel.result.answers import Result, finite
from optsel.result.binding import binding
from optsel.result.headroom import headroom
from optsel.result.keys import CheckEntry, Scenario, Shaft, Totals
from optsel.result.margins import tightness
from optsel.result.records import position_record
from optsel.result.review import findings
from optsel.result.review.study import of_study
from optsel.result.shafts.bent import BentShaft, bent_shafts
from optsel.result.shafts.meshes import mesh_records
from optsel.result.shafts.planets import stage_records
from optsel.result.shafts.records import shaft_record
from optsel.selection.job import Job
from optsel.selection.options import AS_STATED, Scope
from optsel.selection.rated.slot_rating import checks_in
from optsel.selection.slots import Slot
from optsel.selection.verdict import Runs, Verdict

_MERE_SANITY = ("span", "textbook_load", "heat_balance")  # shown only when they fail


def verified(space: Space, outcome: Outcome) -> Verdict:
    """Rate the optimiser's answer again. One that fails is never reported."""
    assert outcome.chosen is not None
    verdict = Verdict(space.job, space.pick(outcome.chosen))
    most_waivers = space.scope.most_waivers
    if not verdict.passed or (most_waivers is not None and len(verdict.waived) > most_waivers):
        raise RuntimeError(
            "the optimiser's answer failed its second rating; this is a bug in optsel"
        )
    return verdict


def answer(space: Space, outcome: Outcome, *, with_headroom: bool = True) -> Result:
    """Return the result of a solve."""
    if outcome.chosen is None:
        return unanswered(space.job, outcome.status, space.scope, outcome.remark)
    verdict = verified(space, outcome)
    return describe(
        verdict, outcome.status, outcome.gap, space.scope, with_headroom, outcome.remark
    )


def unanswered(job: Job, status: str, scope: Scope = AS_STATED, remark: str = "") -> Result:
    """Return a result with no set."""
    found = [findings.finding("unproven", "note", remark)] if remark else []
    found += of_study(job, scope)
    texts = [one["text"] for one in found]
    notes = assumptions.of_study(job)
    edition = job.catalogue.edition
    return Result(
        status,
        assumptions=notes,
        warnings=texts,
        findings=found,
        catalogue_edition=edition,
        _study=job.study,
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
    runs = verdict.runs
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
    bent = bent_shafts(verdict)
    found = [findings.finding("unproven", "note", remark)] if remark else []
    found += of_study(job, scope) + findings.of_set(verdict, runs, bent)
    checked = status in ("pass", "fail")
    rivals = scope if with_headroom and not checked else None
    positions = {}
    for name in job.index:
        slot, checks = slots[name], _tightest(entries[name])
        binds = binding(verdict, slot, name, checks, rivals)
        shaft = None if slot.role == "thrust" else bent.get(slot.shaft)
        positions[name] = position_record(verdict, slot, name, runs[0], shaft, checks, binds)
    result = Result(
        status,
        finite(verdict.objective()),
        gap,
        reported(verdict.totals()),
        shafts=_shafts(verdict, runs[0], bent),
        positions=positions,
        meshes=mesh_records(job.study, job.cases[0].gearbox),
        checks=system,
        headroom=headroom(verdict, runs) if with_headroom and verdict.passed else {},
        scenarios=scenarios,
        binding_scenario=tightest,
        assumptions=assumptions.of_study(job) + assumptions.gathered(estimates),
        warnings=[one["text"] for one in found],
        findings=findings.worst_first(found),
        waived=[] if checked else findings.waivers(verdict),
        catalogue_edition=job.catalogue.edition,
        _study=job.study,
        planetary_stages=stage_records(verdict),
        _pick=verdict.pick,
    )
    if job.elastic:
        from optsel.result.elastic.additions import add_to

        add_to(result, verdict, with_headroom)
    return result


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
    entries += margins.of_reference_lives(verdict, name)
    entries += other_makers.standings(job, slot, name, verdict.pick.rows_of(slot))
    return sorted(entries + margins.of_rules(verdict, name), key=tightness)


def _tightest(entries: list[CheckEntry]) -> list[CheckEntry]:
    """Keep each requirement's tightest entry, unless it has no bound."""
    worst: dict[str, CheckEntry] = {}
    for entry in entries:
        worst.setdefault(entry["requirement"], entry)
    return [e for e in worst.values() if e["margin"] is not None or not e["passed"]]


def _shafts(
    verdict: Verdict, runs: dict[str, Running], bent: dict[str, BentShaft]
) -> dict[str, Shaft]:
    case, slots = verdict.job.cases[0], verdict.pick.slots
    return {
        name: shaft_record(case, [s for s in slots if s.shaft == name], runs, bent.get(name))
        for name in case.gearbox.shafts
    }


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
