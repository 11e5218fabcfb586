"""How other makers' bearings of a pick's size and type would fare in its place."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array, Num
from optsel.rating.figures import over_cycle
from optsel.rating.running import Running
from optsel.result import margins
from optsel.result.keys import CheckEntry
from optsel.selection import second_source
from optsel.selection.job import Case, Job
from optsel.selection.position_checks import Check
from optsel.selection.rated.fitted import run_option
from optsel.selection.rated.slot_loads import scaled
from optsel.selection.rated.slot_rating import checks_in
from optsel.selection.slots import Slot

_MOST_LISTED = 3


class StandIn(NamedTuple):
    """Another maker's bearing, and its tightest standing."""

    label: str
    maker: str
    tightest: CheckEntry


def _trials(
    job: Job,
    slot: Slot,
    position: str,
    rows: list[int],
    other: int,
    load: Num = 1.0,
    speed: Num = 1.0,
) -> Iterator[tuple[Case, Check, Running]]:
    """Yield each check of a position, with another bearing in its place."""
    place = slot.positions.index(position)
    swapped = [other if i == place else row for i, row in enumerate(rows)]
    for case in job.cases:
        run = scaled(case, slot, run_option(job.catalogue, case, slot, swapped), load, speed)[place]
        yield from ((case, check, run) for check in checks_in(case, slot, position))


def _others(job: Job, slot: Slot, position: str, rows: list[int]) -> list[int]:
    return second_source.stand_ins(job, position, rows[slot.positions.index(position)])


def _rated(job: Job, slot: Slot, position: str, rows: list[int]) -> list[StandIn]:
    """Return the stand-ins, the weakest first."""
    found = []
    for other in _others(job, slot, position, rows):
        entries = (margins.of_check(*trial) for trial in _trials(job, slot, position, rows, other))
        label, maker = job.catalogue.full_label(other), job.catalogue["manufacturer"][other]
        found.append(StandIn(label, maker, min(entries, key=margins.tightness)))
    return sorted(found, key=lambda one: margins.tightness(one.tightest))


def standings(job: Job, slot: Slot, position: str, rows: list[int]) -> list[CheckEntry]:
    """Return a bearing's standing under `second_source`; its margin is the best stand-in's."""
    if not (keys := second_source.keys_of(job, position)):
        return []
    others = _rated(job, slot, position, rows)
    makers = {one.maker.lower() for one in others if one.tightest["passed"]}
    entry: CheckEntry = {
        "requirement": second_source.NAME,
        "key": keys[0],
        "passed": bool(makers),
        "value": 1 + len(makers),
        "limit": 2,
        "margin": None,
        "step": None,
        "scenario": None,
        "unit": "",
        "text": "no second source: no other maker's bearing of its size and type is on offer",
    }
    if others:
        label, _, best = others[-1]
        outcome = f"second source {label} passes" if makers else f"no second source: {label} fails"
        entry["text"] = f"{outcome}, with {best['text']}"
        entry["margin"], entry["step"] = best["margin"], best["step"]
        entry["scenario"] = best["scenario"]
    return [entry]


def swap_warning(job: Job, slot: Slot, position: str, rows: list[int]) -> str:
    """Name the other makers' bearings that would fail in a pick's place, if there are any."""
    others = _rated(job, slot, position, rows)
    failing = [one for one in others if not one.tightest["passed"]]
    if not failing:
        return ""
    names = ", ".join(one.label for one in failing[:_MOST_LISTED])
    if len(failing) > _MOST_LISTED:
        names += f" and {len(failing) - _MOST_LISTED} more"
    why = failing[0].tightest["text"]
    if len(failing) > 1:
        why = f"the first has {why}"
    advice = "Allow no substitute on the order, or set require.second_source."
    if len(failing) < len(others):
        advice = f"Name the substitute on the order: {others[-1].label} passes."
    return f"other makers: {names}, of the same size and type, would fail: {why}. {advice}"


def lost(job: Job, slot: Slot, position: str, rows: list[int], load: Num, speed: Num) -> Array:
    """Tell at which factors on load and speed, of which one is a column, no stand-in passes."""
    failing = np.ones(np.size(load * speed), dtype=bool)
    for other in _others(job, slot, position, rows):
        passing = np.ones(len(failing), dtype=bool)
        for _, check, run in _trials(job, slot, position, rows, other, load, speed):
            passing &= check.passes(over_cycle(run, check.figure))
        failing &= ~passing
    return failing
