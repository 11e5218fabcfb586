"""Survival probability of bearings, alone and as a system."""

import math

import numpy as np

from optsel.physics.arrays import Array, Num, floats

RELIABILITY_RANGE_PERCENT = (90.0, 99.95)
BALL_SLOPE = 10 / 9
ROLLER_SLOPE = 9 / 8


def allowed_hazard(reliability_percent: float) -> float:
    """Return -ln R, in units of its value at 90 %."""
    return math.log(reliability_percent / 100) / math.log(0.9)


def a1(reliability_percent: float) -> float:
    """Return the reliability factor of ISO 281:2007.

    >>> round(a1(99), 2)
    0.25
    """
    return float(0.95 * allowed_hazard(reliability_percent) ** (2 / 3) + 0.05)


def hazard(*, time_h: float, life_h: Array, slope: Num | None = None) -> Array:
    """Return -ln R of each bearing after `time_h`, in units of its value at 90 %.

    `life_h` is the life at 90 %. With no `slope` this inverts ISO 281's a1 curve; with one it
    is the two-parameter Weibull law. Hazards add, as survival probabilities multiply.
    """
    used = time_h / life_h
    if slope is None:
        return floats((np.maximum(used - 0.05, 0) / 0.95) ** 1.5)
    return floats(used**slope)


def system_life_h(
    *, life_h: Array, count: Array, reliability_percent: float = 90, slope: Array | None = None
) -> float:
    """Return the time that all bearings survive with the given probability."""
    lives_h = life_h.tolist()
    if math.isinf(shortest_h := min(lives_h)):
        return math.inf
    allowed = allowed_hazard(reliability_percent)
    # Each bearing's hazard is ((t - origin) / scale) ** power. A set has too few for numpy.
    laws = [(0.05 * own, 0.95 * own, 1.5) for own in lives_h]
    if slope is not None:
        laws = [(0.0, own, power) for own, power in zip(lives_h, slope.tolist(), strict=True)]
    # Total hazard is convex in time, so Newton's method falls to the root from above.
    time_h: float = shortest_h * max(allowed, 1.0)
    for _ in range(200):
        total = rise = 0.0
        for many, (origin_h, scale_h, power) in zip(count.tolist(), laws, strict=True):
            if time_h > origin_h:
                total += (own := many * ((time_h - origin_h) / scale_h) ** power)
                rise += own * power / (time_h - origin_h)
        step_h = (total - allowed) / rise if rise else 0.0
        time_h -= step_h
        if step_h <= 1e-14 * time_h:
            break
    return time_h
