"""Rating the options of slots."""

import os
import threading
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.inputs.pace import current
from optsel.memo import Recent, keyed
from optsel.physics.arrays import Array
from optsel.rating.blocks import blocks_of
from optsel.rating.figures import Figures, fill_in
from optsel.selection.job import Case
from optsel.selection.position_checks import SPAN, Check
from optsel.selection.rated.shared_blocks import Order, together
from optsel.selection.rated.slot_loads import loads_key, running
from optsel.selection.seats import Seat
from optsel.selection.slots import Slot

_FEW_CELLS = 20_000  # below this, numpy's cost per call outweighs that per bearing and step
_LONG_CELLS = 30_000  # from this, the time limit is looked at
_MANY_CELLS = 2_000_000  # from this, threads repay their start
SUMMED = ("life_h", "power_loss_w")  # the figures behind a set's totals
THREADS = min(os.cpu_count() or 1, 4)
MEMORY: Recent[list[Figures]] = Recent(most=96 * 2**20)  # bytes; of what a sweep does not vary


def checks_in(case: Case, slot: Slot, position: str) -> list[Check]:
    """Return all checks on a position in a slot."""
    checks = case.seats[position].checks
    return [SPAN, *checks] if slot.role == "adjusted" else checks


def rate(
    catalogue: Catalogue,
    case: Case,
    options: Sequence[tuple[Slot, Array]],
    also: tuple[str, ...] = SUMMED,
) -> list[list[Figures]]:
    """Return the figures of each slot's positions: those that are checked, and `also` some.

    A slot's array has a row per option, and in it a catalogue row for each position.
    """
    orders = [_order(catalogue, case, slot, rows, also) for slot, rows in options]
    rated = [MEMORY.get(order.key) for order in orders]
    fresh = {o.key: o for o, known in zip(orders, rated, strict=True) if known is None}
    steps, found = len(case.duty), {}
    small = [o for o in fresh.values() if len(o.rows) * steps < _FEW_CELLS and not o.slot.lone]
    if len(small) > 1:
        found = dict(zip([o.key for o in small], together(catalogue, case, small), strict=True))
    for key, order in fresh.items():
        found[key] = found.get(key) or _alone(catalogue, case, order)
        size = 8 * len(order.rows) * (2 + sum(map(len, order.wanted)))
        MEMORY.put(key, found[key], max(size, 2**18))  # so that few small ones are kept
    return [known or found[order.key] for order, known in zip(orders, rated, strict=True)]


def _order(
    catalogue: Catalogue, case: Case, slot: Slot, rows: Array, also: tuple[str, ...]
) -> Order:
    seats = [case.seats[position] for position in slot.positions]
    wanted = tuple([figures_wanted(slot, seat, also) for seat in seats])
    services = [seat.service.key for seat in seats]
    key = keyed(catalogue, loads_key(case.gearbox, slot), rows.tobytes(), wanted, *services)
    return Order(slot, rows, wanted, key)


def figures_wanted(slot: Slot, seat: Seat, also: tuple[str, ...]) -> tuple[str, ...]:
    """Return the names of the figures that are checked at a seat, after some others."""
    return _each_once(also, (SPAN.figure,) if slot.role == "adjusted" else (), seat.figures)


@lru_cache(maxsize=256)
def _each_once(*names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(chain(*names)))


def _alone(catalogue: Catalogue, case: Case, order: Order) -> list[Figures]:
    rated = [{name: np.empty(len(order.rows)) for name in names} for names in order.wanted]
    waiting, turn = blocks_of(catalogue, order.rows, len(case.duty)), threading.Lock()

    cells, pace = len(order.rows) * len(case.duty), current()
    doing = f"rating {len(order.rows):,} options for {' and '.join(order.slot.positions)}"

    def work() -> None:
        while True:
            if cells >= _LONG_CELLS:
                pace.look(doing)
            with turn:
                index, blocks = next(waiting, (order.rows, []))
            if not blocks:
                return
            for figures, run in zip(rated, running(case, order.slot, blocks), strict=True):
                fill_in(figures, index, run)

    if cells < _MANY_CELLS:
        work()
        return rated
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(THREADS) as pool:  # numpy lets go of the interpreter while it computes
        try:
            for done in [pool.submit(work) for _ in range(THREADS)]:
                done.result()
        finally:
            waiting = iter(())  # on Ctrl-C or an error, the other threads stop too
    return rated
