"""The best sets in order.

Once a set is listed, the remaining ones are split by the first position at which they differ
from it (Lawler's method). Each part only lacks some options, so presolve stays exact in it.
"""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from optsel.analyses.solve import concluded
from optsel.catalogue.table import Catalogue
from optsel.inputs.errors import Fault, InputError
from optsel.milp.effort import Effort, effort_for
from optsel.milp.giving_way import fewest_waivers
from optsel.milp.optimise import optimise
from optsel.milp.presolve.bounds import comparable
from optsel.milp.program import EMPTY, Outcome, Program
from optsel.milp.space import space_of
from optsel.physics.arrays import Array
from optsel.result.answers import Results
from optsel.result.describe import answer
from optsel.selection.job import prepare
from optsel.study.schema import Study, expect_study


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
    job = prepare(study)
    space = space_of(job, fewest_waivers(job))
    program = space.program()
    first = optimise(program, effort)
    if first.chosen is None:
        return Results(first.status, failure=concluded(space, first, effort))
    classes = _size_classes(space.job.catalogue) if fold else np.arange(len(space.job.catalogue))
    outcomes, proven = _ranked(program, first, classes, count, effort)
    results = [
        replace(answer(space, o, with_headroom=not i), rank=i + 1) for i, o in enumerate(outcomes)
    ]
    warnings = []
    if not proven:
        warnings.append("The order is not proven: better sets may be missing.")
    elif len(results) < count:
        warnings.append(f"Only {len(results)} sets meet the requirements.")
    return Results("optimal" if proven else "feasible", tuple(results), warnings=tuple(warnings))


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
