"""Choosing for a family of gearboxes together, so that they share part numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from optsel.analyses.batch import Batch
from optsel.analyses.solve import concluded, too_late
from optsel.inputs import pace
from optsel.inputs.errors import Fault, InputError, refuse
from optsel.milp import merge
from optsel.milp.effort import Effort, effort_for
from optsel.milp.giving_way import UNPROVEN_WAIVERS, fewest_waivers
from optsel.milp.optimise import INFEASIBLE, optimise, optimise_whole
from optsel.milp.program import Cap, Outcome, Program, Stock
from optsel.milp.space import Space, space_of
from optsel.result.answers import Result
from optsel.result.describe import answer, unanswered
from optsel.result.keys import Part, Totals
from optsel.result.ordering import orders
from optsel.selection.job import prepare
from optsel.selection.options import Scope
from optsel.selection.practice.waivers import ANY_NUMBER
from optsel.study.schema import Study, origin_of

DEFAULT_TIME_LIMIT_S = 300.0


@dataclass(frozen=True)
class Family(Batch):
    """Studies solved together. Totals are weighted by each study's `quantity`."""

    outcome: str = "optimal"
    objective: float | None = None
    gap: float | None = None
    totals: Totals = field(default_factory=Totals)
    parts: list[Part] = field(default_factory=list)
    conflicts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def status(self) -> str:
        return self.outcome

    def content(self) -> dict[str, Any]:
        own = ("objective", "gap", "totals", "parts", "conflicts", "warnings")
        return super().content() | {name: getattr(self, name) for name in own}


def solve_jointly(
    given: Mapping[str, Study | InputError],
    part_numbers: int | None,
    part_cost: float | None,
    time_limit: float | None,
    gap: float,
) -> Family:
    """Minimise the studies' common objective, weighted by their quantities."""
    effort = effort_for(DEFAULT_TIME_LIMIT_S if time_limit is None else time_limit, gap)
    refuse([fault for bad in given.values() if isinstance(bad, InputError) for fault in bad.faults])
    studies = {name: study for name, study in given.items() if isinstance(study, Study)}
    try:
        with pace.until(effort.deadline):
            spaces = _spaces(studies, part_numbers, part_cost)
    except pace.OutOfTime:
        return Family({name: too_late(own) for name, own in studies.items()}, "no_solution_in_time")
    programs = [space.program() for space in spaces]
    alone = [optimise(program, effort) for program in programs]
    if failed := [outcome.status for outcome in alone if outcome.chosen is None]:
        results = [concluded(space, own, effort) for space, own in zip(spaces, alone, strict=True)]
        conflicts = [
            f"{n} is infeasible alone"
            for n, r in zip(studies, results, strict=True)
            if r.status == "infeasible"
        ]
        return Family(dict(zip(studies, results, strict=True)), min(failed), conflicts=conflicts)
    goals = spaces[0].job.study.minimise
    charge = tuple((part_cost or 0.0) * dict(goal).get("cost", 0.0) for goal in goals)
    stock = Stock("part_numbers", (), part_numbers, charge if any(charge) else ())
    outcome = _together(merge.Merger(spaces, stock), programs, alone, effort)
    if outcome.status == "infeasible":
        spaces, outcome = _giving_way(spaces, stock, effort)
    if outcome.chosen is None:
        results = [unanswered(space.job, outcome.status) for space in spaces]
        conflicts = []
        if outcome.status == "infeasible":
            conflicts.append(f"part_numbers = {part_numbers}: each study is feasible alone")
        return Family(dict(zip(studies, results, strict=True)), outcome.status, conflicts=conflicts)
    shares = zip(
        spaces,
        merge.Merger(spaces, stock).split(outcome.chosen, [space.program() for space in spaces]),
        strict=True,
    )
    results = [
        answer(space, outcome._replace(chosen=own, remark=""), with_headroom=False)
        for space, own in shares
    ]
    return _family(studies, results, outcome)


def _spaces(
    studies: Mapping[str, Study], part_numbers: int | None, part_cost: float | None
) -> list[Space]:
    if not studies:
        raise InputError("there are no studies to solve.")
    first = next(iter(studies.values()))
    faults = []
    spaces = []
    if part_numbers is not None and part_numbers < 1:
        faults.append(Fault("must be at least 1.", "part numbers", part_numbers))
    if part_cost is not None and not 0 <= part_cost < 1e15:
        faults.append(Fault("must be 0 or more.", "part cost", part_cost))
    if part_cost and not any("cost" in dict(goal) for goal in first.minimise):
        faults.append(
            Fault("needs cost in the objective. Set minimise: cost.", "part cost", part_cost)
        )
    for study in studies.values():
        if study.minimise != first.minimise:
            faults.append(
                origin_of(study).fault(
                    ("minimise",), "differs from the first study's. Use one objective."
                )
            )
        try:
            job = prepare(study)
            spaces.append(space_of(job, fewest_waivers(job)))
        except InputError as error:
            faults += error.faults
    if len({space.job.catalogue.priced for space in spaces}) > 1 and spaces[0].job.cost_matters:
        faults.append(
            Fault("some studies have prices and others relative costs. Give all the same prices.")
        )
    refuse(faults)
    return spaces


def _together(
    joined: merge.Merger, programs: list[Program], alone: list[Outcome], effort: Effort
) -> Outcome:
    """Solve as one, unless the studies' own optima already share few enough parts."""
    apart = joined.merge([outcome.chosen for outcome in alone if outcome.chosen])
    if not joined.stock.charge and apart.holds():
        worst = max(alone, key=lambda outcome: outcome.gap or 0.0)
        return worst._replace(chosen=apart)
    outcome = optimise_whole(joined.merge(programs), effort)
    if outcome.status == "no_solution_in_time" and apart.holds():
        least = float(apart.goals[0].sum()) * (1 - max(outcome.gap or 0.0 for outcome in alone))
        return Outcome("feasible", apart, 1 - least / float(apart.values()[0]))
    return outcome


def _giving_way(spaces: list[Space], stock: Stock, effort: Effort) -> tuple[list[Space], Outcome]:
    """Waive the fewest rules, over all studies, that let them share few enough parts."""
    least = sum(space.scope.most_waivers or 0 for space in spaces)
    free = [space_of(space.job, Scope(most_waivers=ANY_NUMBER)) for space in spaces]
    waivers = np.concatenate([space.waivers for space in free])
    if not waivers.any():
        return spaces, INFEASIBLE
    program = merge.Merger(free, stock).merge([space.program() for space in free])
    outcome = optimise_whole(program, effort)
    if outcome.chosen is None:
        return free, outcome
    for most in range(least + 1, waivers[outcome.chosen.number].sum()):
        fewer = optimise_whole(program.capped(Cap("practice", most), waivers), effort)
        if fewer.chosen is not None:
            return free, fewer
        if fewer.status != "infeasible":
            return free, outcome._replace(status="feasible", remark=UNPROVEN_WAIVERS)
    return free, outcome


def _weighted(quantities: list[float], values: list[float | None]) -> float | None:
    if None in values:
        return None
    return round(float(np.dot(quantities, np.array(values))), 9)


def _family(studies: Mapping[str, Study], results: list[Result], outcome: Outcome) -> Family:
    assert outcome.chosen is not None
    quantities = [study.quantity for study in studies.values()]
    each = zip(quantities, results, strict=True)
    parts: list[Part] = [
        {
            "manufacturer": line.position["manufacturer"],
            "designation": line.position["designation"],
            "quantity": line.pieces,
            "order_as": line.order_as,
            "order_quantity": line.units,
        }
        for line in orders((n, own, q) for q, one in each for n, own in one.positions.items())
    ]
    totals: Totals = {
        "mass_kg": _weighted(quantities, [one.totals["mass_kg"] for one in results]),
        "cost": _weighted(quantities, [one.totals["cost"] for one in results]),
        "power_loss_w": _weighted(quantities, [one.totals["power_loss_w"] for one in results]),
        "part_numbers": len({(part["manufacturer"], part["designation"]) for part in parts}),
    }
    return Family(
        dict(zip(studies, results, strict=True)),
        outcome.status,
        float(outcome.chosen.values()[0]),
        outcome.gap,
        totals,
        parts,
        warnings=[outcome.remark] if outcome.remark else [],
    )
