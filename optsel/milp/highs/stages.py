"""Solving a model goal by goal, and then breaking ties the same way on every machine.

Of sets that tie, the winner is the first when groups are compared in order: by arrangement,
then by the catalogue rank of each bearing.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyomo.core as pyo

from optsel.inputs.errors import InputError
from optsel.milp.effort import Effort
from optsel.milp.highs import model
from optsel.milp.highs.cores import Cores
from optsel.milp.highs.solver import Answer, Session
from optsel.milp.presolve import bounds
from optsel.milp.program import EMPTY, Outcome, Program
from optsel.physics.arrays import Array

PROVEN_GAP = 1e-6
TIE = 1e-9  # relative difference within which two values of a goal are equal
_SCALE = 1e4  # objectives are scaled to about this, far above the solver's absolute tolerances
_DIGITS_AT_ONCE = 10


class Stages:
    """The successive solves of one model."""

    def __init__(self, pyomo_model: Any, program: Program, effort: Effort) -> None:
        self.model, self.program, self.effort = pyomo_model, program, effort
        self.session = Session(pyomo_model)
        self.options = len(program)  # `choose` comes first among the variables
        self.kept: list[tuple[Array, float]] = []  # goals that are settled, and their bounds
        self.x: Array | None = None
        self.unrivalled = False  # no other set is as good by the first goal
        objectives = list(pyomo_model.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise InputError("the model has several active objectives. Deactivate all but one.")
        self._objective = objectives[0] if objectives else None

    def chosen(self, x: Array) -> Program:
        return self.program.take(x[: self.options] > 0.5)

    def goals(self) -> Iterator[Array]:
        """Yield each goal's cost on every variable, the first from the model's own objective."""
        objective = self._objective
        sign = 1 if objective is None or objective.is_minimizing() else -1
        yield sign * self.session.vector(0 if objective is None else objective.expr)
        for number in range(1, len(self.program.goals)):
            yield self.session.vector(model.goal(self.model, self.program, number))

    def run(self, start: Program | None = None) -> Outcome:
        """Return the best set, with an honest status. `start` is a set known to be feasible."""
        first_gap = None
        for cost in self.goals():
            answer = self.best(cost, start if first_gap is None else None)
            if answer.x is None:
                return Outcome("infeasible" if answer.finished else "no_solution_in_time")
            self.x, value = answer.x, float(cost @ answer.x)
            gap = min(max(value - answer.bound, 0) / abs(value), 1.0) if value else 0.0
            if gap > PROVEN_GAP:
                remark = "" if first_gap is None else "The gap is that of a later objective."
                return Outcome("feasible", self.chosen(self.x), gap, remark)
            first_gap = (gap if gap > TIE else 0.0) if first_gap is None else first_gap
            if self.unrivalled:
                break
            self.keep(cost, value)
        assert self.x is not None
        settled = self.unrivalled or not self.effort.break_ties or self.break_ties()
        remark = "" if settled else "Time ran out before ties were broken."
        return Outcome("optimal", self.chosen(self.x), first_gap, remark)

    def store(self) -> None:
        """Put the solution in the model's variables, or clear them if there is none."""
        values = [None] * len(self.session.variables) if self.x is None else self.x.tolist()
        for variable, value in zip(self.session.variables, values, strict=True):
            if not variable.fixed:
                variable.set_value(value, skip_validation=True)

    def objective(self) -> float:
        """Return the model's own objective at the stored solution."""
        return float(pyo.value(self._objective.expr)) if self._objective is not None else 0.0

    def best(self, cost: Array, start: Program | None) -> Answer:
        """Minimise a goal, scaled so that the solver's tolerances do not blur it."""
        least = float(bounds.Tree(self.program).least(cost[None, : self.options])[0][0])
        scale = _SCALE / (max(abs(least), np.abs(cost).max() * 1e-8) or 1.0)
        known = None if start is None else model.solution(self.model, self.program, start)
        if known is None or self.session.large:
            x, bound, finished = self.search(cost * scale, self.x if known is None else known)
        else:
            x, bound, finished = self.challenge(cost * scale, known)
        floor = least + self.session.least(np.where(np.arange(len(cost)) < self.options, 0, cost))
        return Answer(self.x if x is None else x, max(bound / scale, floor), finished)

    def search(self, cost: Array, start: Array | None) -> Answer:
        """Find the best solution of a scaled goal.

        On a large model, a good start first fixes the variables whose reduced cost is too high.
        """
        relaxed = self.session.relax(cost, self.effort.deadline) if self.session.large else None
        least = -math.inf if relaxed is None else relaxed.bound
        if relaxed is not None:
            if self.x is None:
                cores = Cores(self.session, self.model, self.verified, self.effort.deadline)
                start = cores.best(cost, relaxed, start)
            room = math.inf if start is None else cost @ start - least + PROVEN_GAP * _SCALE
            self.session.allow((relaxed.reduced_cost <= room) | ~self.session.integral)
        x, bound, finished = self.verified(cost, self.effort.gap, start)
        better = start is None or (x is not None and cost @ x <= cost @ start)
        return Answer(x if better else start, max(bound, least), finished)

    def challenge(self, cost: Array, known: Array) -> Answer:
        """Look for a rival that beats or ties a known set. With none, one solve proves it all."""
        value = float(cost @ known)
        cut = self.cut_off(known)
        with self.session.cutoff(value * (1 + 100 * TIE)):
            rival = self.verified(cost, self.effort.gap, None)
        self.session.release_row(cut)
        theirs = math.inf if rival.x is None else float(cost @ rival.x)
        self.unrivalled = rival.finished and theirs > value * (1 + TIE) and not self.effort.gap
        bound = value if self.unrivalled else min(rival.bound, value)
        return Answer(rival.x if theirs < value else known, bound, rival.finished)

    def cut_off(self, x: Array) -> int:
        """Forbid a solution's set of options, and return the row's number."""
        cut = np.where(np.arange(len(x)) < self.options, x, 0.0)
        return self.session.add_row(cut, cut.sum() - 1)

    def verified(
        self, cost: Array, gap: float, start: Array | None, deadline: float | None = None
    ) -> Answer:
        """Solve; an answer that passes only by the solver's tolerance is cut off."""
        while True:
            answer = self.session.minimise(cost, deadline or self.effort.deadline, gap, start)
            if answer.x is None:
                return answer
            x = answer.x
            if self.chosen(x).holds() and all(goal @ x <= most for goal, most in self.kept):
                return answer
            self.cut_off(x)

    def keep(self, cost: Array, value: float) -> None:
        """Hold a goal at its optimum from now on."""
        self.kept.append((cost, value + TIE * abs(value)))
        if value:
            self.session.add_row(np.minimum(cost / abs(value), 1e6), math.copysign(1, value) + TIE)
        else:
            self.session.add_row(cost / (np.abs(cost).max() or 1.0), 0.0)

    def digits(self) -> list[tuple[Array, Array]]:
        """Return what is compared in a tie, in order: some options, and each one's rank."""
        program, found = self.program, []
        first_slots = np.flatnonzero(np.diff(program.layout_of_slot, prepend=-1))
        group = program.group_of_layout[program.layout]
        for number in np.unique(group).tolist():
            options = np.flatnonzero((group == number) & np.isin(program.slot, first_slots))
            found.append((options, program.layout[options]))
            positions = program.position[group == number].ravel().tolist()
            found += [program.seated(p) for p in dict.fromkeys(positions) if p != EMPTY]
        return [(options, rank) for options, rank in found if np.ptp(rank)]

    def break_ties(self) -> bool:
        """Move to the first of the tying sets; false if time ran out.

        Each digit counts 0, 1 or 2 as it is below, at or above the present set's, so one solve
        asks of several digits whether any tying set comes earlier.
        """
        digits = self.digits()
        for start in range(0, len(digits), _DIGITS_AT_ONCE):
            while (cost := self.lateness(digits[start : start + _DIGITS_AT_ONCE])) is not None:
                assert self.x is not None
                answer = self.verified(cost, 0.0, self.x)
                if not answer.finished:
                    return False
                if answer.x is None or cost @ answer.x >= cost @ self.x:
                    break
                self.x = answer.x
            if start + _DIGITS_AT_ONCE < len(digits):
                self.settle(digits[start : start + _DIGITS_AT_ONCE])
        return True

    def _present(self, options: Array, rank: Array) -> int:
        assert self.x is not None
        return int(rank[self.x[options].argmax()])

    def lateness(self, digits: list[tuple[Array, Array]]) -> Array | None:
        """Return the cost that orders sets around the present one; None if it is the first."""
        cost, earlier = np.zeros(len(self.session.variables)), False
        for options, rank in digits:
            digit = 1 + np.sign(rank - self._present(options, rank))
            earlier = earlier or not digit.all()
            cost *= 3
            cost[options] += digit
        return cost if earlier else None

    def settle(self, digits: list[tuple[Array, Array]]) -> None:
        """Hold digits at their present value."""
        others = np.zeros(len(self.session.variables))
        for options, rank in digits:
            others[options[rank != self._present(options, rank)]] = 1
        self.session.add_row(others, 0.0)
