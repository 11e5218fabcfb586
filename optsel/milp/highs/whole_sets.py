"""A bound for a product family that keeps each gearbox's own limits whole (column generation).

The linear relaxation may meet a budget with fractions of two bearings, and so is weak. Here each
use of a part at a position has a price instead of a limit, and each gearbox finds its exact best
set at those prices. Their sum, less the most that a stock of parts could earn, is a lower bound for
any prices of 0 or more. The master only proposes prices, so its tolerances cannot spoil the bound.
"""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from optsel.inputs import pace
from optsel.milp.effort import Effort
from optsel.milp.highs.master import Master
from optsel.milp.presolve.blocks import blocks_of
from optsel.milp.program import EMPTY, Outcome, Program
from optsel.physics.arrays import Array, floats

Solver: TypeAlias = Callable[[Program, Effort], Outcome]
_SMOOTHING = 0.7  # the share of the best prices so far in the next ones
_SETTLED = 2e-4  # the bound is this close to the best that the method can give


class Bound(NamedTuple):
    """A lower bound on the first goal, and what it says of each part."""

    value: float
    raised_by: Array  # at least, by stocking the part
    share: Array  # of the stock, in the master's mix


class WholeSets:
    """The blocks of a program whose last stock is all that ties them together."""

    def __init__(self, program: Program, solve: Solver) -> None:
        self.program, self.solve, self.blocks = program, solve, blocks_of(program)
        stock = program.stocks[-1]
        self.charge = stock.charge[0] if stock.charge else 0.0
        placed = np.stack([program.position, program.part_of_row[program.row]], axis=-1)
        filled = program.position != EMPTY
        self.uses, index = np.unique(placed[filled], axis=0, return_inverse=True)
        self.use_of = np.full(filled.shape, EMPTY)  # options x 2
        self.use_of[filled] = index.ravel()
        self.parts, self.part_of_use = np.unique(self.uses[:, 1], return_inverse=True)
        self.most = min(stock.most or len(self.parts), len(self.parts))

    def bound(self, start: Array, prices: Array, enough: float, deadline: float) -> Bound:
        """Improve on some prices, until the bound is `enough`. `start` marks a feasible set."""
        self.master = Master(len(self.blocks), self.part_of_use, self.most, self.charge)
        for number, block in enumerate(self.blocks):
            self._offer(number, block.number[start[block.number]])
        best, value = prices, self._at(prices, deadline)
        while value < enough and time.monotonic() < deadline and (mix := self.master.solve()):
            if value > mix[0] * (1 - _SETTLED):
                break
            pace.current().tell(
                f"raising the bound; the gap is {1 - value / self.value(start):.2%}"
            )
            prices = _SMOOTHING * best + (1 - _SMOOTHING) * self._topped_up(*mix[1:], best)
            if (reached := self._at(prices, deadline)) > value:
                best, value = prices, reached
        earnings = self._earnings(best)
        self.master.solve()
        return Bound(value, max(np.sort(earnings)[-self.most], 0) - earnings, self.master.stocked())

    def value(self, chosen: Array) -> float:
        return float(self.program.take(chosen).values()[0])

    def _earnings(self, prices: Array) -> Array:
        return floats(np.bincount(self.part_of_use, prices) - self.charge)

    def _topped_up(self, prices: Array, worth: float, like: Array) -> Array:
        """A part that earns less than a place in the stock is worth can be dearer for nothing."""
        spare = np.maximum(worth - self._earnings(prices), 0)
        shape = like + 1e-9 * (like.max() or 1.0)
        return floats(
            prices + shape * (spare / np.bincount(self.part_of_use, shape))[self.part_of_use]
        )

    def _at(self, prices: Array, deadline: float) -> float:
        """Return the bound at some prices, and offer the master each block's best set."""
        priced = self.program.goals[0] + np.append(prices, 0.0)[self.use_of].sum(axis=1)
        total = -np.maximum(np.sort(self._earnings(prices))[-self.most :], 0).sum()
        effort = Effort(deadline, break_ties=False)
        for number, block in enumerate(self.blocks):
            outcome = self.solve(replace(block, goals=priced[None, block.number]), effort)
            if outcome.status != "optimal" or outcome.chosen is None:
                return -math.inf
            total += outcome.chosen.goals.sum() * (1 - (outcome.gap or 0.0))
            self._offer(number, outcome.chosen.number)
        return float(total)

    def _offer(self, block: int, options: Array) -> None:
        uses = self.use_of[options].ravel()
        self.master.add(block, self.program.goals[0, options].sum(), uses[uses != EMPTY])
