"""A start for a large model, from solving it on small cores of its variables."""

import time

import numpy as np

from optsel.milp.highs.exact import ExactModel
from optsel.milp.highs.solver import Relaxation
from optsel.physics.arrays import Array

_GAP, _ROUGH_GAP, _GOOD_ENOUGH = 0.002, 0.05, 0.008
_FIRST_S, _LATER_S, _MOST_S = 15.0, 1.5, 60.0
_OPTIONS, _FRESH_PARTS, _PATIENCE = 500, 12, 20
_OUTSIDERS = 2.0  # the odds of all parts with no share


class Cores:
    """Each search leaves some of the time to those after it."""

    def __init__(self, exact: ExactModel, cost: Array) -> None:
        self.exact, self.session, self.cost = exact, exact.session, cost
        self.is_part = self.session.columns_of(getattr(exact.model, "stocked", {}))

    def first(self, relaxed: Relaxation, start: Array | None, roughly: bool) -> Array | None:
        """Solve on what the linear relaxation favours."""
        favoured, is_option = relaxed.x > 1e-6, self.exact.is_option
        core = favoured | ~self.is_part
        if not self.is_part.any():
            dearest = np.sort(relaxed.reduced_cost[is_option])[:_OPTIONS][-1]
            core = favoured | (relaxed.reduced_cost <= dearest) | ~is_option
        return self._better(core, start, self._until(_FIRST_S), _ROUGH_GAP if roughly else _GAP)

    def improved(self, start: Array, share: Array, bound: float, tight: bool = False) -> Array:
        """Try a few other parts at a time, drawn by their share in a relaxation's stock.

        Under a `tight` bound the main search can add little, so this one gets most of the time.
        """
        draws, idle = np.random.default_rng(0), 0
        until, patience = self._until(_MOST_S), _PATIENCE
        if tight:
            until, patience = self._until(_MOST_S, 0.95), 4 * _PATIENCE
        near = 1 - max(_GOOD_ENOUGH, self.exact.effort.gap)
        while self.is_part.any() and idle < patience:
            if time.monotonic() > until or self.cost @ start * near < bound:
                break
            spare = np.flatnonzero(self.is_part & (start < 0.5))
            core = ~self.is_part
            odds = np.sqrt(share[spare].clip(0)) + _OUTSIDERS / max(len(spare), 1)
            luck = odds / draws.exponential(size=len(spare))
            core[spare[np.argsort(-luck)[:_FRESH_PARTS]]] = True
            found = self._better(core, start, min(until, time.monotonic() + _LATER_S), _GAP / 4)
            idle = idle + 1 if found is start else 0
            start = start if found is None else found
        return start

    def _until(self, most_s: float, share: float = 0.5) -> float:
        now = time.monotonic()
        return now + min((self.exact.effort.deadline - now) * share, most_s)

    def _better(self, core: Array, start: Array | None, until: float, gap: float) -> Array | None:
        self.session.allow(core if start is None else core | (start > 0.5))
        x = self.exact.minimise(self.cost, gap, start, until).x
        return (
            x if x is not None and (start is None or self.cost @ x < self.cost @ start) else start
        )
