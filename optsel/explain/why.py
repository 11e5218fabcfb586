"""Why a bearing that the user expected was not chosen."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from optsel.explain.rejections import failures, nearest_option
from optsel.inputs.errors import Fault, InputError, nearest
from optsel.inputs.files import InputFile
from optsel.inputs.words import rounded
from optsel.milp import giving_way, narrowing
from optsel.milp.optimise import optimise
from optsel.milp.space import Goal, Space, space_of
from optsel.result import margins
from optsel.result.answers import FORMAT, Tabular, finite
from optsel.result.describe import reported, verified
from optsel.result.keys import Change, CheckEntry, figure_of
from optsel.selection import set_limits
from optsel.selection.job import ELASTIC, Job, prepare
from optsel.selection.options import AS_STATED, Scope, candidates, filters_in, options_of
from optsel.selection.practice.waivers import is_strict, rules_on
from optsel.selection.slots import Slot
from optsel.selection.verdict import Verdict
from optsel.study.loader import inputs_of
from optsel.study.schema import Study, expect_study

_BEST_FIRST = ("chosen", "feasible", "rejected")


@dataclass(frozen=True)
class Why(Tabular):
    """`status` is `chosen`, `feasible` (then see `extra` and `changes`) or `rejected` (`reasons`).

    Of several makers' bearings the best placed comes first, and the rest are `others`.
    """

    position: str
    bearing: str
    status: str
    text: str
    reasons: list[CheckEntry] = field(default_factory=list)
    objective: float | None = None
    extra: dict[str, float | None] = field(default_factory=dict)
    changes: dict[str, Change] = field(default_factory=dict)
    others: list["Why"] = field(default_factory=list)
    catalogue_edition: str | None = field(default=None, kw_only=True)
    _study: Study | None = field(default=None, compare=False, repr=False)

    def content(self) -> dict[str, Any]:
        return {"format": FORMAT} | self._keys()

    def _keys(self) -> dict[str, Any]:
        own = {name: value for name, value in vars(self).items() if name != "_study"}
        return own | {"others": [other._keys() for other in self.others]}

    def _inputs(self) -> list[InputFile]:
        return inputs_of(self._study)

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"bearing": w.bearing, "status": w.status, "text": w.text} for w in (self, *self.others)
        ]


def why(study: Study, position: str, designation: str) -> Why:
    """Say which requirement a bearing fails at a position, or what forcing it there costs."""
    expect_study(study)
    if position not in study.positions:
        raise InputError(
            Fault(
                f"is not in the study. {nearest(position, study.positions)}", "position", position
            )
        )
    job = prepare(study)
    if not (rows := job.catalogue.named(str(designation))):
        raise InputError(Fault(job.catalogue.missing(str(designation)), "designation", designation))
    space, outcome = giving_way.best(job)
    best = None if outcome.chosen is None else verified(space, outcome)
    edition = job.catalogue.edition
    found = [replace(_about(space, best, position, r), catalogue_edition=edition) for r in rows]
    first, *others = sorted(
        found, key=lambda one: (_BEST_FIRST.index(one.status), one.objective or 0)
    )
    return replace(first, others=others, _study=study)


def _with_it(job: Job, scope: Scope, goals: list[Goal] | None = None) -> Verdict | None:
    """Return the best set in a scope that forces the bearing."""
    if goals is None:
        space, outcome = narrowing.best(job, scope)
    else:
        space = space_of(job, scope)
        outcome = optimise(space.program(goals))
    return None if outcome.chosen is None else Verdict(job, space.pick(outcome.chosen))


def _about(space: Space, best: Verdict | None, position: str, row: int) -> Why:
    job = space.job
    label = space.job.catalogue.full_label(row)
    if not job.catalogue.usable[row]:
        return Why(
            position,
            label,
            "rejected",
            f"{label} cannot be rated: {job.catalogue['problem'][row]}.",
        )
    if job.catalogue["units"][row] == 2 and not job.cases[0].seats[position].filters[0].kept[row]:
        text = f"{label} is rejected at {position}: it takes no sets without matched_set: allowed."
        return Why(position, label, "rejected", text)
    if best and job.catalogue.covers([row])[best.pick.rows[position]]:
        return Why(
            position,
            label,
            "chosen",
            f"{label} is the pick for {position}.",
            objective=best.objective(),
        )
    scope = space.scope._replace(forced=(position, row))
    doubt = ""
    if best:
        forced, outcome = narrowing.best(job, scope)
        doubt = outcome.remark and f" This is not proven. {outcome.remark}"
        if outcome.chosen is not None:
            found = _cost_of(best, verified(forced, outcome), position, label)
            return replace(found, text=found.text + doubt)
    reasons = _own_failures(job, position, row) or (
        _short_lives(job, scope, position)
        + _broken_rules(job, scope, best)
        + _broken_limits(job, scope)
    )
    texts = [f"{r['role']}: {r['text']}" if r.get("role") else r["text"] for r in reasons]
    alone = "it meets its own requirements, but no whole set with it meets the others"
    if best is None:
        alone = (
            "it meets its own requirements, but the study has no answer with any bearing there. "
            "Solve the study to see what conflicts"
        )
    return Why(
        position,
        label,
        "rejected",
        f"{label} is rejected at {position}: {'; '.join(texts) or alone}.{doubt}",
        reasons,
    )


def _rise(old: float | None, new: float | None) -> float | None:
    if old is None or new is None:
        return None
    return round(new - old, 9)


def _cost_of(best: Verdict, forced: Verdict, position: str, label: str) -> Why:
    name_of = best.job.catalogue.full_label
    old, new = reported(best.totals()), reported(forced.totals())
    extra = {key: _rise(figure_of(old, key), figure_of(new, key)) for key in old}
    before, after = (
        {p: name_of(r) for p, r in v.pick.rows.items()}
        | {f"{s}.arrangement": a for s, a in v.pick.arrangements.items()}
        for v in (best, forced)
    )
    changes: dict[str, Change] = {
        k: {"from": before[k], "to": after[k]}
        for k in before
        if before[k] != after[k] and k != position
    }
    worse = forced.objective() - best.objective()
    goal = " + ".join(name for name, _ in best.job.study.minimise[0])
    ends = f"from {rounded(best.objective(), 4)} to {rounded(forced.objective(), 4)}"
    cost = f"raises {goal} by {rounded(worse)}, {ends}"
    if worse <= 1e-9 * best.objective():
        cost = f"ties on {goal}, and loses on a later objective or the order that breaks ties"
    moves = "; ".join(f"{k} changes from {c['from']} to {c['to']}" for k, c in changes.items())
    text = (
        f"{label} is feasible at {position}, in place of {before[position]}. "
        f"Forcing it {cost}; {moves or 'no other pick changes'}."
    )
    return Why(position, label, "feasible", text, [], finite(forced.objective()), extra, changes)


def _own_failures(job: Job, position: str, row: int) -> list[CheckEntry]:
    """Return what the bearing fails in each role that it could play; nothing if one suits it."""
    layouts = (layout for group in job.groups for layout in group.layouts if layout.allowed)
    slots = [slot for layout in layouts for slot in layout.slots if position in slot.positions]
    variants = np.flatnonzero(job.catalogue.covers([row])).tolist()
    tries = [(s, r) for s in slots for r in variants if filters_in(job, s, position)[0].kept[r]]
    found = [(slot.role, _failures_in(job, slot, position, own)) for slot, own in tries]
    if not all(entries for _, entries in found):
        return []
    suited = [one for one in found if not any(e["key"].endswith(" role") for e in one[1])] or found
    reasons: dict[str, CheckEntry] = {}
    for role, entries in suited:
        for entry in entries:
            named = len(slots) > 1 and entry["step"] is not None
            reasons.setdefault(entry["text"], entry | {"role": role if named else None})
    return list(reasons.values())


def _failures_in(job: Job, slot: Slot, position: str, row: int) -> list[CheckEntry]:
    failed = [one for one in filters_in(job, slot, position) if not one.kept[row]]
    entries = [margins.of_filter(job.catalogue, row, one) for one in failed]
    each = [np.array([row]) if p == position else candidates(job, slot, p) for p in slot.positions]
    if any(one.key.endswith(" role") for one in failed) or not all(map(len, each)):
        return entries
    options = options_of(job, slot, each=each)
    return entries + failures(
        job, slot, options.rows[nearest_option(job, options, AS_STATED)].tolist()
    )


def _short_lives(job: Job, scope: Scope, position: str) -> list[CheckEntry]:
    """Return the reference lives that fall short beside the bearing's best partners by ISO 281."""
    verdict = _with_it(job, scope._replace(ignored=frozenset([ELASTIC]))) if job.elastic else None
    if verdict is None:
        return []
    (group,) = (one.rows for one in verdict.assemblies if position in one.rows)
    partners = [job.catalogue.full_label(row) for name, row in group.items() if name != position]
    beside = f"with {' and '.join(partners)}, the best partner by ISO 281, " if partners else ""
    return [
        entry | {"position": name, "text": f"{beside}{name}'s {entry['text']}"}
        for name in group
        for entry in margins.of_reference_lives(verdict, name)
        if not entry["passed"]
    ]


def _broken_rules(job: Job, scope: Scope, best: Verdict | None) -> list[CheckEntry]:
    """Return the rules that a set with the bearing must break, beyond those waived anyway."""
    keys = frozenset(rule.key for rule in rules_on(job.study) if is_strict(job.study, rule))
    for ignored in dict.fromkeys([frozenset(), *(frozenset([key]) for key in sorted(keys)), keys]):
        space, outcome = giving_way.best(job, scope._replace(ignored=ignored))
        if outcome.chosen is not None:
            known = {(one.rule.name, one.where) for one in best.waived} if best else set()
            return [
                margins.of_rule(one)
                for one in Verdict(job, space.pick(outcome.chosen)).practice
                if one.broken and not one.exempt and (one.rule.name, one.where) not in known
            ]
    return []


def _broken_limits(job: Job, scope: Scope) -> list[CheckEntry]:
    """Return each limit without which the bearing would do, and how near a set with it comes."""
    reasons = []
    for limit in set_limits.limits_of(job):
        without = scope._replace(ignored=frozenset([limit.key]))
        verdict = _with_it(job, without, [limit] if isinstance(limit, set_limits.Budget) else None)
        if verdict and not (entry := margins.of_limit(verdict, limit))["passed"]:
            reasons.append(entry)
    return reasons
