"""Rating the options of slots."""

import os
import threading
from collections import defaultdict
from collections.abc import Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.inputs.pace import current
from optsel.physics.arrays import Array
from optsel.physics.families import Loads
from optsel.rating.blocks import block, blocks_of
from optsel.rating.figures import over_cycle
from optsel.rating.running import Running
from optsel.rating.service import Service, digest
from optsel.selection.job import Case
from optsel.selection.position_checks import SPAN, Check
from optsel.selection.rated.rating_cache import MEMORY, Figures
from optsel.selection.rated.slot_loads import Side, loads_key, pair_loads, running, single_loads
from optsel.selection.slots import Slot

_FEW_CELLS = 20_000  # below this, numpy's cost per call outweighs that per bearing and step
_LONG_CELLS = 30_000  # from this, the time limit is looked at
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
    fresh = list({order.key: order for order in orders if order.key not in rated}.values())
    small = [o for o in fresh if len(o.rows) * len(case.duty) < _FEW_CELLS and not o.slot.lone]
    if len(small) > 1:
        rated |= zip((o.key for o in small), _together(catalogue, case, small), strict=True)
    for order in fresh:
        if order.key not in rated:
            rated[order.key] = _alone(catalogue, case, order)
        MEMORY.put(order.key, rated[order.key])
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
            if cells >= _LONG_CELLS:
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


class _Entry(NamedTuple):
    """The bearings at one position of a slot, their loads, and the figures to fill in."""

    rows: Array
    loads: Loads
    figures: Figures


def _together(catalogue: Catalogue, case: Case, orders: list[_Order]) -> list[list[Figures]]:
    """Rate small slots in shared blocks, one for each family under the same conditions."""
    alike: dict[tuple[Service, tuple[str, ...]], list[_Entry]] = defaultdict(list)
    rated: list[list[Figures]] = [[{} for _ in order.wanted] for order in orders]
    for (slot, rows, wanted, _), figures in zip(orders, rated, strict=True):
        if slot.role == "adjusted":
            sides = [_side(catalogue, own, len(case.duty)) for own in rows.T]
            loads, span_mm = pair_loads(case, slot, sides)
            for own in figures:
                own[SPAN.figure] = np.broadcast_to(span_mm, (len(rows), 1))[:, 0]
        else:
            loads = [single_loads(case.gearbox, slot)]
        for i, position in enumerate(slot.positions):
            names = tuple(name for name in wanted[i] if name != SPAN.figure)
            alike[case.seats[position].service, names].append(
                _Entry(rows[:, i], loads[i], figures[i])
            )
    for (service, names), entries in alike.items():
        _fill_entries(catalogue, service, names, entries)
    return rated


def _side(catalogue: Catalogue, rows: Array, steps: int) -> Side:
    def induced_n(radial_n: Array, factor: float) -> Array:
        found_n = np.empty((len(rows), steps))
        for index, ((family, b),) in blocks_of(catalogue, rows[:, None], steps):
            own_n = radial_n[index] if radial_n.ndim > 1 else radial_n
            found_n[index] = family.induced_thrust_n(b, own_n, factor)
        return found_n

    return Side(
        (catalogue["centre_mm"][rows] - catalogue["width_mm"][rows] / 2)[:, None], induced_n
    )


def _fill_entries(
    catalogue: Catalogue, service: Service, names: tuple[str, ...], entries: list[_Entry]
) -> None:
    rows, steps = np.concatenate([entry.rows for entry in entries]), len(service.duty)
    edges = [0, *accumulate(len(entry.rows) for entry in entries)]
    loads, found = np.empty((4, steps, len(rows))), {name: np.empty(len(rows)) for name in names}
    for entry, own in zip(entries, map(slice, edges, edges[1:]), strict=True):
        for whole, part in zip(loads, entry.loads, strict=True):
            whole.T[own] = part
        entry.figures.update((name, values[own]) for name, values in found.items())
    for index, ((family, bearings),) in blocks_of(catalogue, rows[:, None], steps):
        if len(rows) * steps >= 10 * _LONG_CELLS:
            current().look(f"rating {len(rows):,} bearings")
        # Each step's values lie side by side, so that numpy's inner loops are long.
        own_loads = Loads(*loads.take(index, axis=2).transpose(0, 2, 1))
        _fill(found, index, Running(family, bearings, own_loads, service))
