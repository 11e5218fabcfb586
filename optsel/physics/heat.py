"""The heat balance of a bearing, after ISO 15312."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from optsel.physics.arrays import Array, Num, floats

REFERENCE_BEARING_C = 70.0
REFERENCE_AMBIENT_C = 20.0
HOTTEST_C = 250.0
PEAK_SHARE, PEAK_H = 0.01, 1 / 60
Surplus: TypeAlias = Callable[[Array], Array]  # the loss less the cooling in W, at a temperature

_STRIDE = 0.05  # of the absolute temperature; in that the viscosity falls to about a half
_FINE_STRIDE = 0.01  # for humps, which are narrow where cold oil starves the contacts
_FIRST_STEP_K, _CLEAR_K, _PRECISION_K = 0.1, 0.01, 1e-5
_MOST_TRIALS = 200


def seat_cooling_w_per_k(*, bore_mm: Num, outside_mm: Num, width_mm: Num, thrust: bool) -> Array:
    """Return the heat that the seats carry away per kelvin, in the reference state."""
    area_mm2: Num
    if thrust:
        area_mm2, flux, fall = np.pi * (outside_mm**2 - bore_mm**2) / 2, 0.020, -0.16
    else:
        area_mm2, flux, fall = np.pi * width_mm * (outside_mm + bore_mm), 0.016, -0.34
    heat_w = flux * np.minimum(1.0, (area_mm2 / 50_000) ** fall) * area_mm2
    return floats(heat_w / (REFERENCE_BEARING_C - REFERENCE_AMBIENT_C))


def steady_temperature_c(surplus_w: Surplus, start_c: Num, stride: float = _STRIDE) -> Array:
    """Return the first temperature from `start_c` up at which no surplus of heat is left.

    That is where a warming bearing settles; `HOTTEST_C` if it never does. Sliding friction rises
    as the film thins, so the surplus may dip below zero and come back. The search only moves up,
    along secants: a dip is convex, and a secant meets zero before a convex curve does, so even
    a narrow one is not stepped over. No element's result depends on its neighbours.

    >>> round(float(steady_temperature_c(lambda t: (65 - t) * (65.1 - t) * (156 - t), 20.0)), 3)
    65.0
    """
    last_w = surplus_w(floats(start_c))
    last_c = np.broadcast_to(floats(start_c), last_w.shape)
    settled = ~(last_w > 0) | (last_c >= HOTTEST_C)
    low_c, high_c = last_c, np.full(last_w.shape, np.inf)
    trial_c = np.where(settled, last_c, np.minimum(last_c + _FIRST_STEP_K, HOTTEST_C))
    for _ in range(_MOST_TRIALS):
        if settled.all():
            break
        trial_w = surplus_w(trial_c)
        warming = trial_w > 0
        low_c, high_c = np.where(warming, trial_c, low_c), np.where(warming, high_c, trial_c)
        with np.errstate(divide="ignore", invalid="ignore"):
            secant_c = trial_c - trial_w * (trial_c - last_c) / (trial_w - last_w)
        next_c = np.where(settled, trial_c, _next_trial_c(secant_c, low_c, high_c, stride))
        settled = np.abs(next_c - trial_c) < _PRECISION_K
        last_c, last_w, trial_c = trial_c, trial_w, next_c
    return trial_c


def _next_trial_c(secant_c: Array, low_c: Array, high_c: Array, stride: float) -> Array:
    """Follow the secant, but for no more than a stride, and not beyond a known balance."""
    stride_c = np.minimum(low_c + stride * (low_c + 273.15), HOTTEST_C)
    usable = (secant_c >= low_c) & (secant_c <= np.minimum(high_c, stride_c))
    return np.where(usable, secant_c, np.where(np.isinf(high_c), stride_c, (low_c + high_c) / 2))


def hotter_balance_c(surplus_w: Surplus, steady_c: Array) -> tuple[Array, Array]:
    """Return the temperature past which a settled bearing heats on, and where it then settles.

    Both are NaN where it always cools back.

    >>> found = hotter_balance_c(lambda t: (65 - t) * (120 - t) * (156 - t), np.array(65.0))
    >>> [round(float(c)) for c in found]
    [120, 156]
    """
    tipping_c = steady_temperature_c(lambda t: -surplus_w(t), steady_c + _CLEAR_K, _FINE_STRIDE)
    hotter_c = steady_temperature_c(surplus_w, np.minimum(tipping_c + _CLEAR_K, HOTTEST_C))
    exists = tipping_c < HOTTEST_C
    return np.where(exists, tipping_c, np.nan), np.where(exists, hotter_c, np.nan)


def brief_peaks(*, heat: Array, share: Array, series_h: float) -> Array:
    """Tell which steps of a measured series are too short to warm a bearing through.

    They are those with no share of time, and the highest in `heat` that together last no more
    than `PEAK_SHARE` of the series and `PEAK_H`. Both limits are chosen, not published.

    >>> share = np.array([0.9, 0.005, 0.095, 0])
    >>> brief_peaks(heat=np.array([50, 200, 90, 40]), share=share, series_h=1).tolist()
    [False, True, False, True]
    """
    order = np.argsort(-heat, axis=-1, kind="stable")
    most_share = min(PEAK_SHARE, PEAK_H / series_h) * (1 + 1e-9)
    brief = np.empty(heat.shape, dtype=bool)
    np.put_along_axis(brief, order, share[order].cumsum(axis=-1) <= most_share, axis=-1)
    return np.asarray(brief | (share == 0))


def speed_parameters(
    *, reference_rpm: Num, viscous_nmm: Num, load_nmm: Num, heat_w: Num
) -> tuple[Array, Array]:
    """Return K_L and K_P from Palmgren's M0 at the reference speed and his M1."""
    per_nmm = np.pi * reference_rpm / 30_000 / heat_w
    return floats(per_nmm * viscous_nmm), floats(per_nmm * load_nmm)


def permissible_speed_rpm(*, reference_rpm: Num, k_l: Array, k_p: Array) -> Array:
    """Return fn * nr, where K_L * fn^(5/3) + K_P * fn = 1."""
    factor = 1 / (k_l**0.6 + k_p / 2)  # near the root, from which Newton's method converges
    for _ in range(6):
        factor = factor - (k_l * factor ** (5 / 3) + k_p * factor - 1) / (
            5 / 3 * k_l * factor ** (2 / 3) + k_p
        )
    return floats(factor * reference_rpm)
