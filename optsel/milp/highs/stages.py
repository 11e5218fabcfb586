"""Solving a model goal by goal: each is held at its optimum while the next is minimised."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyomo.core as pyo

from optsel.inputs.errors import InputError
from optsel.milp.effort import Effort
from optsel.milp.highs import model
from optsel.milp.highs.exact import PROVEN_GAP, ExactModel
from optsel.milp.highs.large import Large
from optsel.milp.highs.rivals import challenge
from optsel.milp.highs.solver import Answer
from optsel.milp.highs.ties import first_of_ties
from optsel.milp.highs.whole_sets import Solver
from optsel.milp.presolve import bounds
from optsel.milp.program import TIE, Outcome, Program
from optsel.physics.arrays import Array

_SCALE = 1e4  # objectives are scaled to about this, far above the solver's absolute tolerances


class Stages:
    """The successive solves of one model."""

    def __init__(
        self, pyomo_model: Any, program: Program, effort: Effort, solve: Solver | None = None
    ) -> None:
        self.solve = solve  # for parts of the program; none if the model holds more than it
        self.model, self.program, self.effort = pyomo_model, program, effort
        self.exact = ExactModel(pyomo_model, program, effort)
        self.session = self.exact.session
        self.x: Array | None = None
        self.unrivalled = False  # no other set is as good by the first goal
        objectives = list(pyomo_model.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise InputError("the model has several active objectives. Deactivate all but one.")
        self._objective = objectives[0] if objectives else None

    def goals(self) -> Iterator[Array]:
        """Yield each goal's cost on every variable, the first from the model's own objective."""
        if self._objective is None:
            yield self.session.vector(0)
        else:
            sign = 1 if self._objective.is_minimizing() else -1
            yield sign * self.session.vector(self._objective.expr)
        for number in range(1, len(self.program.goals)):
            yield self.session.vector(model.goal(self.model, self.program, number))

    def run(self, start: Program | None = None) -> Outcome:
        """Return the best set, with an honest status. `start` is a set known to be feasible."""
        gaps: list[float] = []
        for cost in self.goals():
            answer = self.best(cost, None if gaps else start)
            if answer.x is None:
                return Outcome("infeasible" if answer.finished else "no_solution_in_time")
            self.x = answer.x
            value = float(cost @ answer.x)
            gap = min(max(value - answer.bound, 0) / abs(value), 1.0) if value else 0.0
            if gap > PROVEN_GAP:
                remark = "The gap is that of a later objective." if gaps else ""
                return Outcome("feasible", self.exact.chosen(self.x), gap, remark)
            gaps.append(gap if gap > TIE else 0.0)
            if self.unrivalled:
                break
            self.exact.keep(cost, value)
        assert self.x is not None
        settled = True
        if self.effort.break_ties and not self.unrivalled:
            self.x, settled = first_of_ties(self.exact, self.x)
        remark = "" if settled else "Time ran out before ties were broken."
        return Outcome("optimal", self.exact.chosen(self.x), gaps[0], remark)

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
        is_option = self.exact.is_option
        least = float(bounds.Tree(self.program).least(cost[None, is_option])[0][0])
        scale = _SCALE / (max(abs(least), np.abs(cost).max() * 1e-8) or 1.0)
        if start is None:
            answer = self.search(cost, scale, self.x)
        elif self.session.large:
            answer = self.search(cost, scale, model.solution(self.model, self.program, start))
        else:
            known = model.solution(self.model, self.program, start)
            answer, self.unrivalled = challenge(self.exact, cost * scale, known)
        floor = least + self.session.least(np.where(is_option, 0, cost))
        x = self.x if answer.x is None else answer.x
        return Answer(x, max(answer.bound / scale, floor), answer.finished)

    def search(self, goal: Array, scale: float, start: Array | None) -> Answer:
        """Find the best solution of a goal, which is scaled for the solver."""
        cost, least = goal * scale, -math.inf
        if self.session.large:
            large = Large(self.exact, goal, scale)
            start, least = large.narrowed(start, self.x is None, self.solve)
        if start is not None and self.effort.gap and least >= cost @ start * (1 - self.effort.gap):
            return Answer(start, least, True)
        x, bound, finished = self.exact.minimise(cost, self.effort.gap, start)
        if start is not None and (x is None or cost @ x > cost @ start):
            x = start
        return Answer(x, max(bound, least), finished)
