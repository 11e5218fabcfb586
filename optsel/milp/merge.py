"""Several studies' programs as one, tied by the parts that they share."""

import numpy as np

from optsel.milp.program import EMPTY, Cap, Program, Stock
from optsel.milp.space import Space
from optsel.physics.arrays import Array


def _starts(counts: list[int]) -> list[int]:
    return [sum(counts[:i]) for i in range(len(counts) + 1)]


def _shifted(numbers: Array, by: int) -> Array:
    return np.where(numbers == EMPTY, EMPTY, numbers + by)


class Merger:
    """Renumbers each study's rows, positions, slots, layouts and groups after the one before."""

    def __init__(self, spaces: list[Space], stock: Stock) -> None:
        catalogues = list(dict.fromkeys(space.job.catalogue for space in spaces))
        row_starts = _starts([len(catalogue) for catalogue in catalogues])
        self.rows = [row_starts[catalogues.index(space.job.catalogue)] for space in spaces]
        self.positions = _starts([len(space.job.index) for space in spaces])
        self.options = _starts([len(space.bare) for space in spaces])
        self.slots = _starts([len(space.slots) for space in spaces])
        self.layouts = _starts([len(space.bare.group_of_layout) for space in spaces])
        self.groups = _starts([len(space.job.groups) for space in spaces])
        self.quantities = [space.job.study.quantity for space in spaces]
        self.stock = stock._replace(positions=tuple(range(self.positions[-1])))
        numbers: dict[str, int] = {}  # by maker and designation, whichever catalogue has them
        keys = (key for catalogue in catalogues for key in catalogue["key"].tolist())
        self.part_of_row = np.array([numbers.setdefault(key, len(numbers)) for key in keys])

    def merge(self, programs: list[Program]) -> Program:
        """Return the programs side by side, each one's goals times its quantity."""
        each = list(enumerate(programs))
        options = _starts([len(p) for p in programs])
        cap_starts = _starts([len(p.caps) for p in programs])
        usage = np.zeros((cap_starts[-1], options[-1]))
        for i, program in each:
            usage[cap_starts[i] : cap_starts[i + 1], options[i] : options[i + 1]] = program.usage
        stocks = [
            s._replace(positions=self._moved(s.positions, i)) for i, p in each for s in p.stocks
        ]
        if self.stock.most or self.stock.charge:
            stocks.append(self.stock)
        return Program(
            number=np.concatenate([p.number + self.options[i] for i, p in each]),
            slot=np.concatenate([p.slot + self.slots[i] for i, p in each]),
            row=np.concatenate([_shifted(p.row, self.rows[i]) for i, p in each]),
            goals=np.concatenate([p.goals * self.quantities[i] for i, p in each], axis=1),
            usage=usage,
            caps=tuple(_cap(cap, i, cap_starts[i]) for i, p in each for cap in p.caps),
            matches=tuple(
                m._replace(
                    positions=self._moved(m.positions, i), classes=self._classes(m.classes, i)
                )
                for i, p in each
                for m in p.matches
            ),
            stocks=tuple(stocks),
            part_of_row=self.part_of_row,
            positions_of_slot=np.concatenate(
                [_shifted(p.positions_of_slot, self.positions[i]) for i, p in each]
            ),
            layout_of_slot=np.concatenate([p.layout_of_slot + self.layouts[i] for i, p in each]),
            group_of_layout=np.concatenate([p.group_of_layout + self.groups[i] for i, p in each]),
            rank_of_layout=np.concatenate([p.rank_of_layout for p in programs]),
            inspected=tuple(
                own._replace(first_slot=self.slots[i], first_row=self.rows[i])
                for i, p in each
                for own in p.inspected
            ),
        )

    def _moved(self, positions: tuple[int, ...], study: int) -> tuple[int, ...]:
        return tuple(position + self.positions[study] for position in positions)

    def _classes(self, classes: Array, study: int) -> Array:
        return np.pad(
            classes, (self.rows[study], len(self.part_of_row) - self.rows[study] - len(classes))
        )

    def split(self, chosen: Program, programs: list[Program]) -> list[Program]:
        """Return each study's part of a solution."""
        each = zip(programs, self.options, strict=False)
        return [
            program.take(np.isin(program.number + start, chosen.number)) for program, start in each
        ]


def _cap(cap: Cap, study: int, start: int) -> Cap:
    return cap._replace(
        name=f"{study}.{cap.name}", unless=None if cap.unless is None else cap.unless + start
    )
