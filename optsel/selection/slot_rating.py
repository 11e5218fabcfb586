"""Rating the options of slots."""

import os
import threading
from collections import defaultdict
from collections.abc import Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.inputs.pace import current
from optsel.physics.arrays import Array
from optsel.physics.families import Loads
from optsel.rating.blocks import block, blocks_of
from optsel.rating.figures import over_cycle
from optsel.rating.running import Running
from optsel.rating.service import digest
from optsel.selection.job import Case
from optsel.selection.position_checks import SPAN, Check
from optsel.selection.rating_cache import MEMORY, Figures
from optsel.selection.slot_loads import loads_key, running, single_loads
from optsel.selection.slots import Slot

_FEW_CELLS = 20_000  # below this, numpy's cost per call outweighs that per bearing and step
_LONG_CELLS = 200_000  # from this, the time limit is looked at
_MANY_CELLS = 2_000_000  # from this, threads repay their start
SUMMED = ("life_h", "power_loss_w")  # the figures behind a set's totals
THREADS = min(os.cpu_count() or 1, 4)


class _Order(NamedTuple):
    """A slot's options, the figures wanted of each position, and the key to remember them by."""

    slot: Slot
    rows: Array
    wanted: tuple[tuple[str, ...], ...]
    key: Hashable


def checks_in(case: Case, slot: Slot, position: str) -> list[Check]:
    """Return all checks on a position in a slot."""
    checks = case.seats[position].checks
    return [SPAN, *checks] if slot.role == "adjusted" else checks


def run_option(catalogue: Catalogue, case: Case, slot: Slot, rows: list[int]) -> list[Running]:
    """Return one option's bearings, with every figure of every step at hand."""
    return running(case, slot, [block(catalogue, np.array([row])) for row in rows])


def rate(
    catalogue: Catalogue,
    case: Case,
    options: Sequence[tuple[Slot, Array]],
    also: Sequence[str] = SUMMED,
) -> list[list[Figures]]:
    """Return the figures of each slot's positions: those that are checked, and `also` some.

    A slot's array has a row per option, and in it a catalogue row for each position.
    """
    orders = [_order(catalogue, case, slot, rows, also) for slot, rows in options]
    rated = {order.key: known for order in orders if (known := MEMORY.get(order.key)) is not None}
    batches: dict[Hashable, list[_Order]] = defaultdict(list)
    for order in {order.key: order for order in orders if order.key not in rated}.values():
        small = not order.slot.loaded_by_pick and len(order.rows) * len(case.duty) < _FEW_CELLS
        service = case.seats[order.slot.positions[0]].service
        batches[(service, order.wanted) if small else order.key].append(order)
    for batch in batches.values():
        if len(batch) > 1:
            found = _together(catalogue, case, batch)
        else:
            found = [_alone(catalogue, case, batch[0])]
        for order, figures in zip(batch, found, strict=True):
            rated[order.key] = figures
            MEMORY.put(order.key, figures)
    return [rated[order.key] for order in orders]


def _order(
    catalogue: Catalogue, case: Case, slot: Slot, rows: Array, also: Sequence[str]
) -> _Order:
    checked = ([check.figure for check in checks_in(case, slot, p)] for p in slot.positions)
    wanted = tuple(tuple(dict.fromkeys([*also, *own])) for own in checked)
    services = tuple(case.seats[position].service.key for position in slot.positions)
    return _Order(
        slot,
        rows,
        wanted,
        (catalogue, services, loads_key(case.gearbox, slot), digest(rows), wanted),
    )


def _fill(figures: Figures, index: Array, run: Running) -> None:
    for name, values in figures.items():
        values[index] = over_cycle(run, name)


def _alone(catalogue: Catalogue, case: Case, order: _Order) -> list[Figures]:
    rated = [{name: np.empty(len(order.rows)) for name in names} for names in order.wanted]
    waiting, turn = blocks_of(catalogue, order.rows, len(case.duty)), threading.Lock()

    cells, pace = len(order.rows) * len(case.duty), current()
    doing = f"rating {len(order.rows):,} options for {' and '.join(order.slot.positions)}"

    def work() -> None:
        while True:
            if cells >= _LONG_CELLS and len(order.rows) > 1:
                pace.look(doing)
            with turn:
                index, blocks = next(waiting, (order.rows, []))
            if not blocks:
                return
            for figures, run in zip(rated, running(case, order.slot, blocks), strict=True):
                _fill(figures, index, run)

    if cells < _MANY_CELLS:
        work()
        return rated
    with ThreadPoolExecutor(THREADS) as pool:  # numpy lets go of the interpreter while it computes
        try:
            for done in [pool.submit(work) for _ in range(THREADS)]:
                done.result()
        finally:
            waiting = iter(())  # on Ctrl-C or an error, the other threads stop too
    return rated


def _together(catalogue: Catalogue, case: Case, orders: list[_Order]) -> list[list[Figures]]:
    """Rate small slots that run under the same conditions in shared blocks."""
    counts = [len(order.rows) for order in orders]
    rows = np.concatenate([order.rows for order in orders])
    owner = np.repeat(np.arange(len(orders)), counts)
    loads = np.array([single_loads(case.gearbox, order.slot) for order in orders]).swapaxes(0, 1)
    service = case.seats[orders[0].slot.positions[0]].service
    figures = {name: np.empty(len(rows)) for name in orders[0].wanted[0]}
    for index, ((family, bearings),) in blocks_of(catalogue, rows, len(case.duty)):
        _fill(figures, index, Running(family, bearings, Loads(*loads[:, owner[index]]), service))
    ends = np.cumsum(counts).tolist()
    return [
        [{n: v[end - count : end] for n, v in figures.items()}]
        for count, end in zip(counts, ends, strict=True)
    ]
