"""A start for a large model, from solving it on small cores of its variables."""

import time
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from optsel.milp.highs.solver import Answer, Relaxation, Session
from optsel.physics.arrays import Array

# Takes a cost, a gap, a start and a deadline.
Solve: TypeAlias = Callable[[Array, float, Array | None, float], Answer]
_GAP, _GOOD_ENOUGH = 0.002, 0.012
_FIRST_S, _LATER_S, _MOST_S = 15.0, 1.5, 60.0
_OPTIONS, _FRESH_PARTS, _PATIENCE = 500, 12, 8


class Cores:
    """Spends up to half of the time that is left."""

    def __init__(self, session: Session, model: Any, solve: Solve, deadline: float) -> None:
        self.session, self.solve = session, solve
        self.until = time.monotonic() + min((deadline - time.monotonic()) / 2, _MOST_S)
        self.is_part = session.columns_of(getattr(model, "stocked", {}))
        self.is_option = session.columns_of(model.choose)

    def best(self, cost: Array, relaxed: Relaxation, start: Array | None) -> Array | None:
        """Solve on what the linear relaxation favours; then try other parts beside the set's."""
        favoured = relaxed.x > 1e-6
        if self.is_part.any():
            core = favoured | ~self.is_part
        else:
            cheap = (
                relaxed.reduced_cost <= np.sort(relaxed.reduced_cost[self.is_option])[:_OPTIONS][-1]
            )
            core = favoured | cheap | ~self.is_option
        start = self._better(cost, core, start, _FIRST_S)
        draws, idle = np.random.default_rng(0), 0
        while start is not None and self.is_part.any() and idle < _PATIENCE:
            if time.monotonic() > self.until or cost @ start * (1 - _GOOD_ENOUGH) < relaxed.bound:
                break
            spare = np.flatnonzero(self.is_part & (start < 0.5))
            core = (start > 0.5) | ~self.is_part
            luck = draws.random(len(spare)) * (1 + 0.3 * favoured[spare])
            core[spare[np.argsort(-luck)[:_FRESH_PARTS]]] = True
            found = self._better(cost, core, start, _LATER_S)
            start, idle = found, idle + 1 if found is start else 0
        return start

    def _better(self, cost: Array, core: Array, start: Array | None, most_s: float) -> Array | None:
        self.session.allow(core if start is None else core | (start > 0.5))
        x = self.solve(cost, _GAP, start, min(self.until, time.monotonic() + most_s)).x
        return x if x is not None and (start is None or cost @ x < cost @ start) else start
