"""Lubricant viscosity at temperature, and the viscosity that a bearing needs. All in mm2/s."""

from functools import lru_cache

import numpy as np

from optsel.physics.arrays import Array, Num, floats, ratio

ISO_GRADES = (2, 3, 5, 7, 10, 15, 22, 32, 46, 68, 100, 150, 220, 320, 460, 680, 1000, 1500)
WALTHER_LEAST_MM2S = 2.0

# ASTM D2270: viscosity at 100 degrees, and at 40 degrees for oils of index 0 and 100.
_LOG_V100, _LOG_INDEX_0, _LOG_INDEX_100 = np.log(
    [
        (2, 7.994, 6.394), (3, 15.49, 12.15), (4, 25.32, 19.56), (5, 40.23, 28.49),
        (6, 57.97, 38.19), (7, 78.0, 48.57), (8, 100, 59.6), (10, 147.7, 82.87),
        (12, 201.9, 108), (15, 296.5, 149.7), (20, 493.2, 229.5), (25, 736.5, 320.9),
        (30, 1023, 421.7), (40, 1730, 651.8), (50, 2618, 919.6), (60, 3676, 1222),
        (70, 4905, 1558),
    ]
).T  # fmt: skip


def at_temperature_mm2s(*, v40_mm2s: Num, v100_mm2s: Num, temperature_c: Num) -> Array:
    """Return the kinematic viscosity by Walther's equation (ASTM D341).

    >>> round(float(at_temperature_mm2s(v40_mm2s=110, v100_mm2s=11, temperature_c=55)), 1)
    51.7
    """
    w40, w100 = (np.log10(np.log10(v + 0.7)) for v in (v40_mm2s, v100_mm2s))
    along = np.log10((temperature_c + 273.15) / 313.15) / np.log10(373.15 / 313.15)
    return floats(10 ** np.minimum(10 ** (w40 + (w100 - w40) * along), 9) - 0.7)


def _v40_mm2s(v100_mm2s: Array, index: float) -> Array:
    """Return the viscosity at 40 degrees. The nodes are joined log-log, and the ends extended."""
    log_v100 = np.log(v100_mm2s)
    i = np.clip(np.searchsorted(_LOG_V100, log_v100), 1, len(_LOG_V100) - 1)
    along = (log_v100 - _LOG_V100[i]) / (_LOG_V100[i] - _LOG_V100[i - 1])
    low, high = (np.exp(n[i] + along * (n[i] - n[i - 1])) for n in (_LOG_INDEX_0, _LOG_INDEX_100))
    if index > 100:
        return floats(high / v100_mm2s ** np.log10(1 + 0.00715 * (index - 100)))
    return floats(low - index / 100 * (low - high))


@lru_cache(maxsize=512)
def v100_from_index_mm2s(v40_mm2s: float, index: float) -> float:
    """Return the viscosity at 100 degrees of an oil with that viscosity index (ASTM D2270)."""
    trials = np.exp(sorted({*_LOG_V100, *np.linspace(np.log(0.5), np.log(3000), 400)}))
    return float(
        np.exp(np.interp(np.log(v40_mm2s), np.log(_v40_mm2s(trials, index)), np.log(trials)))
    )


def rated_mm2s(*, speed_rpm: Num, mean_diameter_mm: Num) -> Array:
    """Return the reference viscosity nu_1 of ISO 281; it is infinite at standstill."""
    speed = floats(np.abs(speed_rpm))
    by_speed = np.where(speed < 1000, ratio(45000, speed**0.83), ratio(4500, np.sqrt(speed)))
    return floats(by_speed * mean_diameter_mm**-0.5)


def least_grade(*, needed_mm2s: Array, temperature_c: Array, index: float) -> int | None:
    """Return the thinnest ISO VG with the needed viscosity in every step, if one has it."""
    v40, v100 = floats([(grade, v100_from_index_mm2s(grade, index)) for grade in ISO_GRADES]).T[
        ..., None
    ]
    offered = at_temperature_mm2s(v40_mm2s=v40, v100_mm2s=v100, temperature_c=temperature_c)
    enough = np.flatnonzero((offered >= needed_mm2s).all(axis=1))
    return ISO_GRADES[enough[0]] if len(enough) else None
