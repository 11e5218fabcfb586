"""A compiled model whose answers hold in exact arithmetic, and not just within tolerances."""

import math
from typing import Any

import numpy as np

from optsel.milp.effort import Effort
from optsel.milp.highs.solver import Answer, Session
from optsel.milp.program import TIE, Program
from optsel.physics.arrays import Array

PROVEN_GAP = 1e-6


class ExactModel:
    """`choose` comes first among the variables, so a solution begins with its options."""

    def __init__(self, pyomo_model: Any, program: Program, effort: Effort) -> None:
        self.model, self.program, self.effort = pyomo_model, program, effort
        self.session = Session(pyomo_model)
        self.is_option = np.arange(len(self.session.variables)) < len(program)
        self.kept: list[tuple[Array, float]] = []  # goals that are settled, and their bounds

    def chosen(self, x: Array) -> Program:
        """Return a solution's options."""
        return self.program.take(x[self.is_option] > 0.5)

    def cut_off(self, x: Array) -> int:
        """Forbid a solution's set of options and no other, and return the row's number."""
        cut = np.where(self.is_option, x, 0.0)
        return self.session.add_row(cut, cut.sum() - 1)

    def minimise(
        self, cost: Array, gap: float, start: Array | None, deadline: float | None = None
    ) -> Answer:
        """Solve. An answer that passes only by the solver's tolerance is cut off."""
        while True:
            answer = self.session.minimise(cost, deadline or self.effort.deadline, gap, start)
            x = answer.x
            if x is None:
                return answer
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
