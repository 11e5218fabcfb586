"""Rating small slots together, in one block for each family under the same conditions."""

from collections import defaultdict
from collections.abc import Hashable
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.inputs.pace import current
from optsel.memo import Recent
from optsel.physics.arrays import Array
from optsel.physics.families import Loads
from optsel.physics.families.base import induced_by_y_n
from optsel.rating.blocks import blocks_of
from optsel.rating.figures import Figures, fill_in
from optsel.rating.running import Running
from optsel.rating.service import Service
from optsel.selection.job import Case
from optsel.selection.position_checks import SPAN
from optsel.selection.rated.slot_loads import Side, pair_loads, single_loads
from optsel.selection.slots import Slot

_LONG_CELLS = 300_000  # from this, the time limit is looked at
_SIDES: Recent[Side] = Recent(most=8 * 2**20)  # bytes


class Order(NamedTuple):
    """A slot's options, the figures wanted of each position, and the key to remember them by."""

    slot: Slot
    rows: Array
    wanted: tuple[tuple[str, ...], ...]
    key: Hashable


class _Entry(NamedTuple):
    """The bearings at one position of a slot, their loads, and the figures to fill in."""

    rows: Array
    loads: Loads
    figures: Figures


def together(
    catalogue: Catalogue, case: Case, orders: list[Order], points: tuple[int, ...] = ()
) -> list[list[Figures]]:
    """Return the figures of each order's positions.

    Where the case holds the loads of several `points`, the figures have a first axis for them.
    """
    alike: dict[tuple[Service, tuple[str, ...], bool], list[_Entry]] = defaultdict(list)
    rated: list[list[Figures]] = [[{} for _ in order.wanted] for order in orders]
    for (slot, rows, wanted, _), figures in zip(orders, rated, strict=True):
        if slot.role == "adjusted":
            sides = [_side(catalogue, own, len(case.duty)) for own in rows.T]
            loads, span_mm = pair_loads(case, slot, sides)
            for own in figures:
                own[SPAN.figure] = np.broadcast_to(np.asarray(span_mm)[:, 0], (*points, len(rows)))
            wanted = tuple(tuple(n for n in names if n != SPAN.figure) for names in wanted)
        else:
            loads = [single_loads(case.gearbox, slot)]
        for i, position in enumerate(slot.positions):
            # Pairs share no family with the rest, so apart their blocks stay the same for longer.
            entry = _Entry(rows[:, i], loads[i], figures[i])
            alike[case.seats[position].service, wanted[i], len(loads) > 1].append(entry)
    for (service, names, _), entries in alike.items():
        _fill_entries(catalogue, service, names, entries, points)
    return rated


def _side(catalogue: Catalogue, rows: Array, steps: int) -> Side:
    """Return bearings of any families as one side of some pairs."""
    if side := _SIDES.get(key := (catalogue, rows.tobytes(), steps)):
        return side
    y, blocks = catalogue["y"][rows, None], blocks_of(catalogue, rows[:, None], steps)
    special = [(index, family, b) for index, ((family, b),) in blocks if not family.induces_by_y(b)]

    def induced_n(radial_n: Array, factor: float) -> Array:
        found_n = induced_by_y_n(radial_n, y, factor)
        for index, family, b in special:
            own_n = radial_n[..., index, :] if radial_n.ndim > 1 else radial_n
            found_n[..., index, :] = family.induced_thrust_n(b, own_n, factor)
        return found_n

    # Given for each step, it makes the loads' order in memory that of `_fill_entries`.
    centre_mm = np.tile(catalogue["centre_mm"][rows] - catalogue["width_mm"][rows] / 2, (steps, 1))
    return _SIDES.put(key, Side(centre_mm.T, induced_n), len(rows) * (300 + 8 * steps) + 5000)


def _fill_entries(
    catalogue: Catalogue,
    service: Service,
    names: tuple[str, ...],
    entries: list[_Entry],
    points: tuple[int, ...],
) -> None:
    rows, steps = np.concatenate([entry.rows for entry in entries]), len(service.duty)
    edges = [0, *accumulate(len(entry.rows) for entry in entries)]
    # Each step's values lie side by side, so that numpy's inner loops are long.
    forces_n, speed_rpm = np.empty((3, *points, steps, len(rows))), np.empty((steps, len(rows)))
    by_bearing = [*forces_n.swapaxes(-1, -2), speed_rpm.T]
    found = {name: np.empty((*points, len(rows))) for name in names}
    for entry, own in zip(entries, map(slice, edges, edges[1:]), strict=True):
        for whole, part in zip(by_bearing, entry.loads, strict=True):
            whole[..., own, :] = part
        for name, values in found.items():
            entry.figures[name] = values[..., own]
    for index, ((family, bearings),) in blocks_of(catalogue, rows[:, None], steps):
        if len(rows) * steps >= _LONG_CELLS:
            current().look(f"rating {len(rows):,} bearings")
        radial_n, axial_n, outer_n = forces_n.take(index, axis=-1).swapaxes(-1, -2)
        loads = Loads(radial_n, axial_n, outer_n, speed_rpm.take(index, axis=-1).T)
        fill_in(found, index, Running(family, bearings, loads, service))
