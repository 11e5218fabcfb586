"""Why a position has no candidate: how many rows each requirement removed, and the nearest miss."""

import math
from functools import reduce

import numpy as np

from optsel.physics.arrays import Array
from optsel.result import margins, other_makers
from optsel.result.keys import CheckEntry, Rejection
from optsel.selection.job import Job
from optsel.selection.options import Options, Scope, candidates, filters_in, options_of, rated
from optsel.selection.pools.pool import Pool
from optsel.selection.practice.rules import RULES
from optsel.selection.rated.fitted import run_option
from optsel.selection.rated.screens import screens_of
from optsel.selection.rated.slot_rating import checks_in
from optsel.selection.row_filters import Filter
from optsel.selection.slots import Group, Slot

_MOST_PAIRS, _MOST_CELLS = 250_000, 20_000_000  # to count; beyond these, only the strongest are


def _can_be_filled(job: Job, slot: Slot, scope: Scope) -> bool:
    """Rate a slot's options in ever larger batches, until one passes."""
    rules = frozenset(rule.key for rule in RULES)
    pool = Pool(job, slot, scope._replace(ignored=scope.ignored | rules))
    count = _MOST_CELLS // 500 // len(job.cases[0].duty) + 8
    while pool.unformed:
        rows = pool.form(pool.worth_of_next(count))
        for screen in screens_of(job):
            rows = rows[rated(screen, [(slot, rows)], scope)[0].passing] if len(rows) else rows
        if len(rows):
            return True
        count = min(4 * count, _MOST_PAIRS)
    return False


def _blocking_slots(job: Job, group: Group, scope: Scope) -> list[Slot]:
    """Return an empty slot of each allowed layout; nothing if some layout can be filled."""
    blocking = []
    for layout in group.layouts:
        if scope.allows(group, layout):
            empty = next((s for s in layout.slots if not _can_be_filled(job, s, scope)), None)
            if empty is None:
                return []
            blocking.append(empty)
    return blocking


def rejections(job: Job, scope: Scope) -> list[Rejection]:
    """Return a record for each position, in each role, that no catalogue row can fill."""
    found: dict[tuple[tuple[str, ...], str], Rejection] = {}
    for slot in (one for group in job.groups for one in _blocking_slots(job, group, scope)):
        if (slot.positions, slot.role) not in found:
            found[slot.positions, slot.role] = _rejection(job, slot, scope)
    return list(found.values())


def _rejection(job: Job, slot: Slot, scope: Scope) -> Rejection:
    each = [candidates(job, slot, position, scope) for position in slot.positions]
    if not all(map(len, each)):
        return _after_filters(job, slot, scope)
    most = min(_MOST_PAIRS, _MOST_CELLS // len(job.cases[0].duty))
    if len(each) == 1 or len(each[0]) * len(each[1]) <= most:
        return _after_rating(job, options_of(job, slot, scope, each), scope)
    order = (rows[np.argsort(-job.catalogue["rating_n"][rows], kind="stable")] for rows in each)
    strongest = [np.sort(rows[: math.isqrt(most)]) for rows in order]
    record = _after_rating(job, options_of(job, slot, scope, strongest), scope)
    return record | {"counted": "strongest pairs"}


def _funnel(filters: list[Filter]) -> tuple[Array, int, dict[str, int]]:
    """Apply filters in turn; the first one only says which rows exist for the position."""
    removed: dict[str, int] = {}
    left = filters[0].kept
    for one in filters[1:]:
        if count := int((left & ~one.kept).sum()):
            removed[one.key] = removed.get(one.key, 0) + count
        left = left & one.kept
    return left, int(filters[0].kept.sum()), removed


def _after_filters(job: Job, slot: Slot, scope: Scope) -> Rejection:
    each = (filters_in(job, slot, position, scope) for position in slot.positions)
    filters = next(own for own in each if not _funnel(own)[0].any())
    _, rows, removed = _funnel(filters)
    record: Rejection = {
        "position": " + ".join(slot.positions),
        "role": slot.role,
        "counted": "rows",
        "offered": rows,
        "removed": removed,
        "nearest": None,
        "miss": None,
    }
    for missed in reversed(filters[1:]):
        others = np.flatnonzero(
            reduce(np.logical_and, (f.kept for f in filters if f is not missed))
        )
        if len(others):
            row = int(others[_distance_mm(job, missed, others).argmin()])
            miss = margins.of_filter(job.catalogue, row, missed)["text"]
            return record | {"nearest": job.catalogue.label(row), "miss": miss}
    return record


def _distance_mm(job: Job, missed: Filter, rows: Array) -> Array:
    if not missed.column.endswith("_mm"):
        return np.zeros(len(rows))
    return np.asarray(np.abs(job.catalogue[missed.column][rows, None] - missed.limit).min(axis=1))


def _after_rating(job: Job, options: Options, scope: Scope) -> Rejection:
    slot = options.slot
    pair = len(options.slot.positions) == 2
    _, offered, removed = _funnel(filters_in(job, slot, slot.positions[0], scope))
    if pair:
        offered = len(options.rows)
        removed = {}
    left = np.ones(len(options.rows), dtype=bool)
    for key, check, figure in options.checked(job, scope):
        if count := int((left & ~check.passes(figure)).sum()):
            removed[key] = removed.get(key, 0) + count
        left &= check.passes(figure)
    rows = options.rows[nearest_option(job, options, scope)].tolist()
    return {
        "position": " + ".join(slot.positions),
        "role": slot.role,
        "counted": "pairs" if pair else "rows",
        "offered": offered,
        "removed": removed,
        "nearest": " + ".join(map(job.catalogue.label, rows)),
        "miss": failures(job, slot, rows)[0]["text"],
    }


def nearest_option(job: Job, options: Options, scope: Scope) -> int:
    """Return the option whose worst margin is the best."""
    margins = (check.margin(figure) for _, check, figure in options.checked(job, scope))
    return int(reduce(np.minimum, margins).argmax())


def failures(job: Job, slot: Slot, rows: list[int]) -> list[CheckEntry]:
    """Return the checks that an option fails, the worst first."""
    entries = [
        margins.of_check(case, check, run) | {"position": position}
        for case in job.cases
        for position, run in zip(
            slot.positions, run_option(job.catalogue, case, slot, rows), strict=True
        )
        for check in checks_in(case, slot, position)
    ]
    for position in slot.positions:
        for entry in other_makers.standings(job, slot, position, rows):
            entry["position"] = position
            entries.append(entry)
    return sorted((entry for entry in entries if not entry["passed"]), key=margins.tightness)
