"""The best sets in order.

Once a set is listed, the remaining ones are split by the first position at which they differ
from it (Lawler's method). Each part only lacks some options, so presolve stays exact in it.
"""

import heapq
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from optsel.analyses.solve import concluded, time_for_headroom, too_late
from optsel.catalogue.table import Catalogue
from optsel.inputs import pace
from optsel.inputs.errors import Fault, InputError
from optsel.inputs.words import counted
from optsel.milp.effort import Effort, effort_for
from optsel.milp.giving_way import fewest_waivers
from optsel.milp.narrowing import Rounds
from optsel.milp.optimise import optimise
from optsel.milp.presolve.bounds import comparable
from optsel.milp.program import EMPTY, Outcome, Program
from optsel.milp.space import Space, space_from
from optsel.physics.arrays import Array
from optsel.result.answers import Results
from optsel.result.describe import answer
from optsel.selection.job import Job, prepare
from optsel.study.schema import Study, expect_study

_DESCRIBING_S = 0.05  # per set, roughly


class _Part(NamedTuple):
    order: tuple[Any, ...]
    outcome: Outcome
    kept: Array


def top(
    study: Study,
    count: int,
    *,
    fold: bool = False,
    time_limit: float | None = None,
    gap: float = 0.0,
) -> Results:
    """Return the `count` best sets that differ in some bearing, each in its best arrangement.

    With `fold`, sets that differ only in maker, seal or other variant of one size count as one.
    """
    expect_study(study)
    if count < 1:
        raise InputError(Fault("must be at least 1.", "top", count))
    effort = effort_for(time_limit, gap)
    if time_limit is not None:  # the sets must still be described
        effort = effort._replace(
            deadline=effort.deadline - min(count * _DESCRIBING_S, time_limit / 2)
        )
    found = None
    with pace.until(effort.deadline), suppress(pace.OutOfTime):
        for latest in _ever_better(prepare(study), count, fold, effort):
            found = latest
    if found is None:
        return Results("no_solution_in_time", failure=too_late(study))
    space, outcomes, proven = found
    if outcomes[0].chosen is None:
        return Results(outcomes[0].status, failure=concluded(space, outcomes[0], effort))
    roomy = time_for_headroom(space.job, effort)
    results = [
        replace(answer(space, o, with_headroom=roomy and not i), rank=i + 1)
        for i, o in enumerate(outcomes)
    ]
    warnings = []
    if not proven:
        warnings.append("The order is not proven: better sets may be missing.")
    elif len(results) < count:
        warnings.append(f"Only {counted(len(results), 'set meets', 'sets meet')} the requirements.")
    return Results("optimal" if proven else "feasible", tuple(results), warnings=tuple(warnings))


def _ever_better(
    job: Job, count: int, fold: bool, effort: Effort
) -> Iterator[tuple[Space, list[Outcome], bool]]:
    """Yield lists, and whether they are proven. Only what could enter the list is rated."""
    scope = fewest_waivers(job)
    rounds = Rounds(job, scope, (job,))
    classes = _size_classes(job.catalogue) if fold else np.arange(len(job.catalogue))
    while True:
        space = space_from(job, scope, rounds.pools)
        program = space.program()
        first = optimise(program, effort)
        if first.chosen is None:
            if first.status != "infeasible" and effort.out_of_time:
                return
            if not rounds.widen():
                yield space, [first], True
                return
            continue
        outcomes, proven = _ranked(program, first, classes, count, effort)
        last = outcomes[-1].chosen
        value = float(last.goals[0].sum()) if last and len(outcomes) == count else math.inf
        if rounds.least_unformed() < math.inf:
            yield space, [rounds.so_far(one) for one in outcomes], False
        if not (rounds.widen() if value == math.inf else rounds.cover(value)):
            yield space, outcomes, proven
            return


def _size_classes(catalogue: Catalogue) -> Array:
    names = ("kind", "design", "bore_mm", "outside_mm", "width_mm")
    numbers: dict[tuple[Any, ...], int] = {}
    rows = zip(*(catalogue[name].tolist() for name in names), strict=True)
    return np.array([numbers.setdefault(key, len(numbers)) for key in rows])


def _part(outcome: Outcome, kept: Array) -> _Part:
    assert outcome.chosen is not None
    chosen = outcome.chosen
    digits = [
        (layout, *rows)
        for layout, rows in zip(chosen.rank.tolist(), chosen.row.tolist(), strict=True)
    ]
    return _Part((*comparable(chosen.values()).tolist(), digits), outcome, kept)


def _ranked(
    program: Program, first: Outcome, classes: Array, count: int, effort: Effort
) -> tuple[list[Outcome], bool]:
    waiting = [_part(first, np.ones(len(program), dtype=bool))]
    listed = []
    proven = first.status == "optimal"
    while waiting:
        part = heapq.heappop(waiting)
        listed.append(part.outcome if proven else part.outcome._replace(status="feasible"))
        if len(listed) == count:
            break
        for kept in _remainders(program, part, classes):
            outcome = optimise(program.take(kept), effort)
            proven = proven and outcome.status in ("optimal", "infeasible")
            if outcome.chosen is not None:
                heapq.heappush(waiting, _part(outcome, kept))
    return listed, proven


def _remainders(program: Program, part: _Part, classes: Array) -> Iterator[Array]:
    """Yield masks that between them hold every set of a part but its best."""
    chosen = part.outcome.chosen
    agreeing = part.kept.copy()
    assert chosen is not None
    for position, row in zip(
        chosen.position.ravel().tolist(), chosen.row.ravel().tolist(), strict=True
    ):
        if position != EMPTY:
            options, rows = program.seated(position)
            differing = agreeing.copy()
            differing[options[classes[rows] == classes[row]]] = False
            agreeing[options[classes[rows] != classes[row]]] = False
            yield differing
