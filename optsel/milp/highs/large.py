"""What a large model needs before its search: a good start, a bound, and fewer variables.

Raising a variable costs at least its reduced cost above a bound. Where this passes a known
solution's value, the variable is in no best solution, and in none that ties.
"""

import math
import time

import numpy as np

from optsel.milp.highs.cores import Cores
from optsel.milp.highs.exact import PROVEN_GAP, ExactModel
from optsel.milp.highs.solver import Relaxation
from optsel.milp.highs.whole_sets import Solver, WholeSets
from optsel.physics.arrays import Array

_BOUNDING_S, _BOUNDING_SHARE = 90.0, 0.6  # at most, and of the time that is left


class Large:
    """A model and one of its goals. Bounds and costs are scaled, as the solver takes them."""

    def __init__(self, exact: ExactModel, goal: Array, scale: float) -> None:
        self.exact, self.session, self.effort = exact, exact.session, exact.effort
        self.cost, self.scale = goal * scale, scale

    def narrowed(
        self, start: Array | None, first_goal: bool, solve: Solver | None
    ) -> tuple[Array | None, float]:
        """Fix the variables that cannot matter, and return the best start and bound."""
        if (relaxed := self.session.relax(self.cost, self.effort.deadline)) is None:
            return start, -math.inf
        least, hopeful = relaxed.bound, np.ones(len(self.cost), dtype=bool)
        if first_goal:
            cores = Cores(self.exact, self.cost)
            sets = self._whole_sets(solve)
            start = cores.first(relaxed, start, roughly=sets is not None)
            if sets and start is not None:
                start, least, hopeful = self._by_whole_sets(sets, cores, relaxed, start)
            elif start is not None:
                start = cores.improved(start, relaxed.x, least)
        kept = (relaxed.reduced_cost <= self._room(start, relaxed.bound)) | ~self.session.integral
        self.session.allow(kept & hopeful)
        return start, least

    def _room(self, start: Array | None, least: float) -> float:
        value = math.inf if start is None else float(self.cost @ start)
        return value + 2 * PROVEN_GAP * abs(value) - least

    def _whole_sets(self, solve: Solver | None) -> WholeSets | None:
        """Return the program's blocks, if it is a family whose members have limits of their own."""
        program = self.exact.program
        if solve is None or not program.stocks or not (program.caps or program.matches):
            return None
        sets = WholeSets(program, solve)
        shared = np.isin(sets.uses[:, 0], program.stocks[-1].positions).all()
        return sets if shared and len(sets.blocks) > 1 else None

    def _by_whole_sets(
        self, sets: WholeSets, cores: Cores, relaxed: Relaxation, start: Array
    ) -> tuple[Array, float, Array]:
        """Raise the relaxation's bound, and look for sets among the parts that it favours."""
        model, last, now = self.exact.model, len(self.exact.program.stocks) - 1, time.monotonic()
        rows = [self.session.row[id(model.part_used[last, *use])] for use in sets.uses.tolist()]
        prices = np.maximum(-relaxed.row_dual[rows], 0) / self.scale
        chosen = start[self.exact.is_option] > 0.5
        enough = sets.value(chosen) * (1 - max(self.effort.gap, PROVEN_GAP))
        seconds = min(_BOUNDING_SHARE * (self.effort.deadline - now), _BOUNDING_S)
        bound = sets.bound(chosen, prices, enough, now + seconds)
        least = max(relaxed.bound, bound.value * self.scale)
        columns = self.session.numbers_of(model.stocked[last, part] for part in sets.parts.tolist())
        share, hopeful = np.zeros(len(start)), np.ones(len(start), dtype=bool)
        share[columns] = bound.share
        start = cores.improved(start, share, least, tight=True)
        hopeful[columns] = (
            bound.raised_by <= self._room(start, bound.value * self.scale) / self.scale
        )
        return start, least, hopeful
