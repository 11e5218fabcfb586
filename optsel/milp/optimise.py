"""The optimum of a program: by presolve where that proves it, and otherwise by HiGHS."""

import time
from dataclasses import replace

import numpy as np

from optsel.inputs import pace
from optsel.milp.effort import FULL_EFFORT, Effort
from optsel.milp.presolve import bounds, dominance
from optsel.milp.presolve.listing import listed
from optsel.milp.presolve.one_cap import under_one_cap
from optsel.milp.presolve.pricing import tightened
from optsel.milp.presolve.reductions import presolved
from optsel.milp.program import EMPTY, Outcome, Program

INFEASIBLE = Outcome("infeasible")
_MANY_OPTIONS, _CORE_S = 20_000, 60.0
_VERY_MANY_OPTIONS = 200_000
_BUILD_S = 1e-4  # per option, roughly


def optimise(program: Program, effort: Effort = FULL_EFFORT) -> Outcome:
    """Return the best set.

    A limit on part numbers is costly, so it is first left out. That only adds sets: if there is
    still none, or the best one keeps the limit anyway, the limit cannot change the answer.
    """
    if program.stocks and not any(stock.charge for stock in program.stocks):
        free = optimise_whole(replace(program, stocks=()), effort)
        if free.chosen is None or replace(free.chosen, stocks=program.stocks).holds():
            return free
    return optimise_whole(program, effort)


def optimise_whole(program: Program, effort: Effort = FULL_EFFORT) -> Outcome:
    """Return the best set under all constraints at once."""
    if program.inspected:
        from optsel.milp.elastic.cuts import best_passing

        return best_passing(program, effort, _ordinary)
    return _ordinary(program, effort)


def _ordinary(program: Program, effort: Effort) -> Outcome:
    if not effort.out_of_time and (outcome := under_one_cap(program)):
        return outcome
    if (whole := bounds.whole_layouts(program)) is None:
        return INFEASIBLE
    if outcome := _uncoupled(whole):
        return outcome
    if len(whole) > _VERY_MANY_OPTIONS:
        pace.current().look(f"presolving {len(whole):,} options")
    small = presolved(whole)
    if small is not None and not effort.out_of_time and (outcome := listed(small)):
        return outcome
    return _by_solver(small, effort)


def _uncoupled(program: Program) -> Outcome | None:
    """Return the groups' own best options, if they meet all constraints and no part is charged."""
    if any(stock.charge for stock in program.stocks):
        return None
    best = bounds.own_best(program)
    return Outcome("optimal", best, 0.0) if best.holds() else None


def _by_solver(small: Program | None, effort: Effort) -> Outcome:
    start = None
    if small is not None and not small.stocks:
        small, start = tightened(small)
    if small is None:
        return INFEASIBLE
    if outcome := _uncoupled(small):
        return outcome
    if small.stocks and len(small.goals) and len(small) > _MANY_OPTIONS:
        start = _among_few_pairs(small, effort)
    # Building the model cannot be interrupted, so it is not begun with too little time left.
    building_s = 0.0 if start is None else len(small) * _BUILD_S
    if time.monotonic() + building_s >= effort.deadline:
        return _unproven(small, start)
    return _by_highs(small, effort, start)


def _by_highs(program: Program, effort: Effort, start: Program | None) -> Outcome:
    from optsel.milp.highs.model import build_model
    from optsel.milp.highs.stages import Stages

    pace.current().tell(f"solving a model of {len(program):,} options")
    return Stages(build_model(program), program, effort, optimise_whole).run(start)


def _among_few_pairs(program: Program, effort: Effort) -> Program | None:
    """Return a good set in which each adjusted pair is of one part, or best by itself."""
    front = dominance.undominated(program)
    few = (
        (program.row[:, 1] == EMPTY)
        | (program.row[:, 0] == program.row[:, 1])
        | np.isin(program.number, front.number)
    )
    if few.all() or (core := presolved(program.take(few))) is None:
        return None
    now = time.monotonic()
    return _by_highs(
        core, Effort(now + min(0.7 * (effort.deadline - now), _CORE_S), 0.01, False), None
    ).chosen


def _unproven(program: Program, start: Program | None) -> Outcome:
    if start is None:
        return Outcome("no_solution_in_time")
    least, value = bounds.own_best(program).goals[0].sum(), start.values()[0]
    return Outcome("feasible", start, float(1 - least / value) if value else 0.0)
