"""The least change to some requirements that makes a study feasible, proven by solving it."""

from bisect import bisect_left
from typing import Any

from optsel.explain.feasibility import Oracle, any_set
from optsel.explain.relaxations import Requirement, named_bearing
from optsel.inputs.errors import InputError
from optsel.milp.giving_way import best
from optsel.result.keys import Remedy
from optsel.selection.job import Job, prepare
from optsel.selection.practice.waivers import may_give_way
from optsel.selection.verdict import Verdict


def remedy(oracle: Oracle, requirements: list[Requirement]) -> Remedy | None:
    """Return the least change that keeps the rules of practice, or else the least of all."""
    found = _least_change(oracle, requirements)
    if found is None or not may_give_way(oracle.job.study):
        return found
    keeping = Oracle(oracle.job, oracle.scope._replace(most_waivers=0), oracle.keys, oracle.effort)
    job = _changed(oracle, found["set"])
    if job and any_set(job, keeping.scope, oracle.effort):
        return found
    if kept := _least_change(keeping, requirements):
        return kept | {"text": f"{kept['text']} (within the rules of practice)"}
    return found | {"text": f"{found['text']} (a rule of practice then gives way)"}


def _least_change(oracle: Oracle, requirements: list[Requirement]) -> Remedy | None:
    """Relax each requirement in turn as little as will do, with the later ones still left out."""
    values: dict[str, Any] = {}
    advice = []
    for i, requirement in enumerate(requirements):
        # A removed link shifts the later ones' numbers, so it is only ignored until the end.
        waiting = {one.key for one in requirements[i + 1 :]} | {
            k for k, v in values.items() if v is None
        }
        found = _least_value(oracle, values, requirement, frozenset(waiting))
        if not found:
            return None
        values[requirement.target] = requirement.setting(found[0])
        advice.append(requirement.advice(found[0]))
    job = _changed(oracle, values)
    pick = any_set(job, oracle.scope, oracle.effort) if job else None
    if job is None or pick is None or not Verdict(job, pick).passed:
        return None
    return {"text": ", and ".join(advice), "set": values}


def _changed(oracle: Oracle, values: dict[str, Any]) -> Job | None:
    try:
        return prepare(oracle.job.study.with_values(values))
    except InputError:
        return None


def _least_value(
    oracle: Oracle, settled: dict[str, Any], requirement: Requirement, waiting: frozenset[str]
) -> list[Any]:
    """Return the first value of the ladder that works, in a list that is empty if none does."""
    settled = {key: value for key, value in settled.items() if value is not None}

    def works(value: Any) -> bool:
        job = _changed(oracle, settled | {requirement.target: requirement.setting(value)})
        return job is not None and any_set(job, oracle.without(waiting), oracle.effort) is not None

    if requirement.key.endswith(".bearing"):
        return _best_bearing(oracle, settled, requirement, waiting)
    ladder = requirement.ladder
    if ladder == [None]:
        return ladder
    if requirement.monotone:
        return ladder[bisect_left(ladder, True, key=works) :][:1]
    return next(([value] for value in ladder if works(value)), [])


def _best_bearing(
    oracle: Oracle, settled: dict[str, Any], requirement: Requirement, waiting: frozenset[str]
) -> list[Any]:
    if (job := _changed(oracle, settled)) is None:
        return []
    # Naming a bearing lifts some rules of practice, so the search is made with no name.
    free = _changed(oracle, settled | {requirement.target: None}) or job
    space, outcome = best(free, oracle.without(waiting | {requirement.key}), oracle.effort)
    chosen = outcome.chosen
    return [] if chosen is None else [named_bearing(job, requirement, space.pick(chosen))]
