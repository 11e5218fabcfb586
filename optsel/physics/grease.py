"""Named greases, the speeds that grease allows, and the grease life of capped ball bearings."""

from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array, Num, floats


class Grease(NamedTuple):
    """A grease's base oil and working range."""

    v40_mm2s: float
    v100_mm2s: float
    lowest_c: float
    highest_c: float

    def covers(self, coldest_c: float, hottest_c: float) -> bool:
        return self.lowest_c <= coldest_c and hottest_c <= self.highest_c


# SKF, Rolling bearings, table of SKF greases.
GREASES = {
    "LGMT 2": Grease(110, 11, -30, 120),
    "LGMT 3": Grease(120, 12, -30, 120),
    "LGEP 2": Grease(200, 16, -20, 110),
    "LGWA 2": Grease(185, 15, -30, 140),
    "LGFP 2": Grease(130, 7.3, -20, 110),
}
RING_CENTRED_MOST_N_DM = 250_000.0  # SKF, General Catalogue, page 241
# Where FYH's formula for the grease life ends.
LIFE_MOST_N_DM, LIFE_MOST_LOAD_RATIO, LIFE_MOST_C = 300_000.0, 0.2, 100.0


def recommended_n_dm(*, limits: tuple[Num, Num, Num], load_ratio: Num) -> Array:
    """Pick from SKF's limits for C / P from 15, near 8 and near 4; `load_ratio` is P / C.

    SKF's General Catalogue (page 239) does not say where its columns meet: here at 15 and 6.

    >>> float(recommended_n_dm(limits=(5e5, 4e5, 3e5), load_ratio=1 / 7.7))
    400000.0
    """
    light, moderate, heavy = limits
    return np.where(load_ratio <= 1 / 15, light, np.where(load_ratio <= 1 / 6, moderate, heavy))


def grease_life_h(
    *, mean_diameter_mm: Num, speed_rpm: Num, load_ratio: Num, temperature_c: Num
) -> Array:
    """Return the grease life by the FYH catalogue's formula, and NaN beyond its range.

    `load_ratio` is P / C.

    >>> at = {"mean_diameter_mm": 33.5, "speed_rpm": 800, "temperature_c": 40}
    >>> grease_life_h(**at, load_ratio=np.array([1 / 12.8, 0.21])).round(-2).tolist()
    [34800.0, nan]
    """
    n_dm = np.maximum(mean_diameter_mm * np.abs(speed_rpm), 125_000)
    heat = (0.021 - 1.8e-8 * n_dm) * np.maximum(temperature_c, 50)
    load = 2.5 * (np.maximum(load_ratio, 0.05) - 0.05)
    holds = (n_dm <= LIFE_MOST_N_DM) & (load_ratio <= LIFE_MOST_LOAD_RATIO)
    exponent = 6.10 - 4.4e-6 * n_dm - load - heat
    return floats(10 ** np.where(holds & (temperature_c <= LIFE_MOST_C), exponent, np.nan))
