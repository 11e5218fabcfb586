"""The linear program behind column generation: a mix of whole sets for each gearbox."""

import math

import highspy
import numpy as np

from optsel.milp.highs.solver import run_alone
from optsel.physics.arrays import Array, floats


class Master:
    """Each block's sets mix to one. A part's use at a position is at most its share of the stock.

    A use is a position with a part; its row is added when a set first has it.
    """

    def __init__(self, blocks: int, part_of_use: Array, most: float, charge: float) -> None:
        self.highs = highspy.Highs()
        for name, value in {"output_flag": False, "threads": 1, "simplex_strategy": 4}.items():
            self.highs.setOptionValue(name, value)
        self.blocks, self.part_of_use = blocks, part_of_use
        self.row_of_use = np.full(len(part_of_use), -1)
        for low, high in [(1.0, 1.0)] * blocks + [(-math.inf, most)]:
            self.highs.addRow(low, high, 0, [], [])
        for _ in range(part_of_use.max() + 1):
            self.highs.addCol(charge, 0, math.inf, 1, [blocks], [1.0])

    def add(self, block: int, value: float, uses: Array) -> None:
        """Offer a block one more set."""
        for use in uses[self.row_of_use[uses] < 0].tolist():
            self.row_of_use[use] = self.highs.getNumRow()
            self.highs.addRow(-math.inf, 0, 1, [self.part_of_use[use]], [-1.0])
        rows = np.append(block, self.row_of_use[uses]).astype(np.int32)
        self.highs.addCol(value, 0, math.inf, len(rows), rows, np.ones(len(rows)))

    def stocked(self) -> Array:
        """Return each part's share of the stock in the latest solution."""
        return floats(self.highs.getSolution().col_value[: self.part_of_use.max() + 1])

    def solve(self) -> tuple[float, Array, float] | None:
        """Return the least value, each use's price, and what one more part would be worth."""
        run_alone(self.highs.run)
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        prices = np.maximum(-floats(self.highs.getSolution().row_dual), 0)
        of_use = np.where(self.row_of_use < 0, 0, prices[self.row_of_use])
        return self.highs.getObjectiveValue(), of_use, float(prices[self.blocks])
