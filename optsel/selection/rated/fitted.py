"""One option in its slot, with every figure of every step at hand."""

from optsel.catalogue.table import Catalogue
from optsel.memo import Recent
from optsel.rating.blocks import one_bearing
from optsel.rating.figures import Figures, over_cycle
from optsel.rating.running import Running
from optsel.selection.job import Case
from optsel.selection.rated.slot_loads import loads_key, running
from optsel.selection.slots import Slot


class Fitted:
    """An option's bearings under one case's loads."""

    def __init__(self, runs: list[Running]) -> None:
        self.runs = runs
        self._figures: list[Figures] = [{} for _ in runs]

    def figures(self, place: int, names: tuple[str, ...]) -> Figures:
        """Return at least some figures of the bearing at a place in the slot."""
        known = self._figures[place]
        for name in names:
            if name not in known:
                known[name] = over_cycle(self.runs[place], name)
        return known


_FITTED: Recent[Fitted] = Recent(most=16 * 2**20)  # bytes


def fitted(catalogue: Catalogue, case: Case, slot: Slot, rows: list[int]) -> Fitted:
    """Put an option in its slot. A sweep meets the same one under the same loads again."""
    services = [case.seats[position].service for position in slot.positions]
    key = catalogue, loads_key(case.gearbox, slot), *rows, *services
    if (found := _FITTED.get(key)) is None:
        found = Fitted(running(case, slot, [one_bearing(catalogue, row) for row in rows]))
        _FITTED.put(key, found, len(rows) * (10_000 + 300 * len(case.duty)))
    return found


def run_option(catalogue: Catalogue, case: Case, slot: Slot, rows: list[int]) -> list[Running]:
    """Return one option's bearings."""
    return fitted(catalogue, case, slot, rows).runs
