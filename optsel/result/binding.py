"""Which requirement, if any, decides a position's bearing."""

import numpy as np

from optsel.physics.arrays import Array
from optsel.result.keys import CheckEntry
from optsel.selection.options import Options, Scope, candidates, options_of
from optsel.selection.pools.shelf import worths_at
from optsel.selection.practice import waivers
from optsel.selection.slots import Slot
from optsel.selection.verdict import Verdict

NEAR = 1.1  # a margin up to this counts as at its limit
_MOST_CELLS = 500_000  # rivals x steps
_MOST_ELASTIC = 5  # rivals


def binding(
    verdict: Verdict, slot: Slot, position: str, checks: list[CheckEntry], scope: Scope | None
) -> str | None:
    """Return the requirement that is at its limit or past it, or alone kept a better bearing out.

    `checks` come tightest first. With no scope, better bearings are not looked for.
    """
    if checks and (not checks[0]["passed"] or (checks[0]["margin"] or np.inf) <= NEAR):
        return checks[0]["requirement"]
    if scope is None or (rivals := _better(verdict, slot, position, scope)) is None:
        return None
    failed = _failed(verdict, position, scope, rivals)
    count = np.sum(list(failed.values()), axis=0)
    if (count == 0).any():  # the elastic check, a set's limit or the other support keeps it out
        rows = rivals.rows[count == 0, slot.positions.index(position)]
        return "reference_life" if _fail_elastically(verdict, position, rows) else None
    names = [*(entry["requirement"] for entry in checks), *failed]
    return next((n for n in names if n in failed and (failed[n] & (count == 1)).any()), None)


def _fail_elastically(verdict: Verdict, position: str, rows: Array) -> bool:
    """Tell whether each of the nearest rivals would leave some reference life short."""
    if not verdict.job.elastic:
        return False
    picks = (
        verdict.pick._replace(rows=verdict.pick.rows | {position: row})
        for row in rows[:_MOST_ELASTIC].tolist()
    )
    return not any(
        all(one.passed for one in Verdict(verdict.job, pick).reference_lives) for pick in picks
    )


def _better(verdict: Verdict, slot: Slot, position: str, scope: Scope) -> Options | None:
    """Rate the bearings that would lower the first objective, beside the partner that is chosen."""
    job, own = verdict.job, verdict.pick.rows[position]
    per_w = dict(job.study.minimise[0]).get("power_loss", 0.0) * job.study.positions[position].count
    value = worths_at(job, position)[own]
    value += per_w * verdict.figures[0][position]["power_loss_w"].item()
    rows = candidates(job, slot, position, scope)
    worth = worths_at(job, position)[rows]
    nearest_first = np.argsort(-worth, kind="stable")
    nearest_first = nearest_first[worth[nearest_first] < value * (1 - 1e-9)]
    index = nearest_first[: _MOST_CELLS // len(job.cases[0].duty) + 1]

    def rated(some: Array) -> Options | None:
        each = [some if p == position else np.array([verdict.pick.rows[p]]) for p in slot.positions]
        return options_of(job, slot, scope, each) if len(some) else None

    if (options := rated(rows[index])) is None or not per_w:
        return options
    loss_w = options.figures[0][slot.positions.index(position)]["power_loss_w"]
    return rated(rows[index[worth[index] + per_w * loss_w < value * (1 - 1e-9)]])


def _failed(verdict: Verdict, position: str, scope: Scope, rivals: Options) -> dict[str, Array]:
    """Mark, for each requirement and rule, the rivals that fail it."""
    slot, none = rivals.slot, np.zeros(len(rivals.rows), dtype=bool)
    failed: dict[str, Array] = {}
    for _, check, figure in rivals.checked(verdict.job, scope):
        failed[check.name] = failed.get(check.name, none) | ~check.passes(figure)
    place = slot.positions.index(position)
    figures = [case[place] for case in rivals.figures]
    at = verdict.placed(slot, position)._replace(rows=rivals.rows[:, place], figures=figures)
    given_up = {one.rule.name for one in verdict.waived if one.where in (position, slot.shaft)}
    for rule in waivers.rules_on(verdict.job.study):
        if rule.name not in given_up:
            failed[rule.name] = waivers.breaking(at, rule)
    return failed
