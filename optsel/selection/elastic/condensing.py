"""A long duty cycle as a few of its own steps, each of which stands for those that are like it."""

import heapq
from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array, floats

MOST_STEPS = 60
_POWER = 10 / 3  # of the load, in the damage
_LEAST_SIZE = 0.02  # of the greatest load: lighter ones count as alike
_PER_SPEED_SHARE = 10.0  # so that steps in different gears fall into different bins
_KELVIN = 60.0  # that count as much as a load e times as large


class Condensed(NamedTuple):
    """The steps to solve, and the share of time that each then has."""

    steps: Array
    share: Array


def condensed(loads_n: Array, speed_rpm: Array, temperature_c: Array, share: Array) -> Condensed:
    """Bin a cycle by its loads (components x steps), speeds and temperatures.

    Where a shaft's bearings turn at different speeds, `speed_rpm` has a row for each. A bin's step
    gets the time in which it does the bin's damage, by the power law of rollers.
    """
    if len(share) <= MOST_STEPS:
        return Condensed(np.arange(len(share)), share)
    each_rpm = np.abs(np.atleast_2d(speed_rpm))
    speed_rpm = each_rpm.max(axis=0)
    size_n = np.sqrt((loads_n**2).sum(axis=0))
    turns = share * np.abs(speed_rpm)
    if not len(turning := np.flatnonzero(turns)):
        return Condensed(size_n.argmax()[None], floats([1.0]))
    size_n = np.maximum(size_n, max(_LEAST_SIZE * size_n[turning].max(), 1e-9))
    damage = turns * (size_n / size_n.max()) ** _POWER
    weight = damage / damage.sum() + 0.1 * turns / turns.sum()  # preload wears in light steps too
    log_speed = np.log(np.maximum(np.abs(speed_rpm), 1e-9))
    traits = np.vstack([loads_n / size_n, np.log(size_n), log_speed / 3, temperature_c / _KELVIN])
    if len(each_rpm) > 1:
        traits = np.vstack([traits, _PER_SPEED_SHARE * each_rpm / np.maximum(speed_rpm, 1e-9)])
    shares = {}
    for members in _bins(traits, weight, turning):
        step = members[(_off_centre(traits, weight, members) ** 2).sum(axis=0).argmin()]
        shares[int(step)] = share[step] * damage[members].sum() / damage[step]
    steps = sorted(shares)
    return Condensed(np.array(steps), floats([shares[step] for step in steps]))


def _off_centre(traits: Array, weight: Array, members: Array) -> Array:
    own = traits[:, members]
    return floats(own - np.average(own, axis=1, weights=weight[members])[:, None])


def _bins(traits: Array, weight: Array, steps: Array) -> list[Array]:
    """Halve the bin that is most spread out, across its widest trait, until there are enough."""

    def entry(members: Array) -> tuple[float, int, Array, Array]:
        off = _off_centre(traits, weight, members)
        spread = off**2 @ weight[members]
        above = off[spread.argmax()] > 0
        parts = above.any() and not above.all()
        return -float(spread.sum()) if parts else 0.0, int(members[0]), members, above

    waiting = [entry(steps)]
    while len(waiting) < MOST_STEPS and waiting[0][0] < 0:
        *_, members, above = heapq.heappop(waiting)
        heapq.heappush(waiting, entry(members[above]))
        heapq.heappush(waiting, entry(members[~above]))
    return [members for *_, members, _ in waiting]
