"""Fatigue life of one bearing: ISO 281:2007, and the 90-million-revolution textbook method."""

import numpy as np

from optsel.physics.arrays import Array, Num, floats, ratio, some

BALL_EXPONENT = 3.0
ROLLER_EXPONENT = 10 / 3
TEXTBOOK_EXPONENT = 3.33
KAPPA_RANGE = (0.1, 4.0)
A_ISO_RANGE = (0.1, 50.0)
# The constants of a_ISO; those in arrays hold for kappa from 0.1, from 0.4 and from 1.
_KAPPA_POWERS = floats([-0.054381, -0.19087, -0.071739])
_BALL_CURVES = 2.5671, floats([2.2649, 1.9987, 1.9987]), -9.3
_ROLLER_CURVES = 1.5859, floats([1.3993, 1.2348, 1.2348]), -9.185


def basic_life_mrev(*, rating_n: Num, load_n: Num, exponent: Num) -> Array:
    """Return L10 = (C / P)^p in millions of revolutions (ISO 281, 5.3 and 7.3).

    >>> float(basic_life_mrev(rating_n=30e3, load_n=5e3, exponent=3))
    216.0
    """
    with np.errstate(over="ignore"):
        return floats(ratio(rating_n, load_n) ** exponent)


def hours(*, life_mrev: Num, speed_rpm: Num) -> Array:
    """Turn millions of revolutions into hours; at standstill a life never ends."""
    return floats(life_mrev * ratio(1e6 / 60, np.abs(speed_rpm)))


def required_rating_n(*, load_n: Num, speed_rpm: Num, life_h: Num, exponent: Num) -> Array:
    """Return the rating C that gives a basic life of `life_h`."""
    return floats(load_n * (60 * np.abs(speed_rpm) * life_h / 1e6) ** (1 / exponent))


def permissible_load_n(*, rating_n: Num, speed_rpm: Num, life_h: Num, exponent: Num) -> Array:
    """Return the load P under which a rating C gives a basic life of `life_h`."""
    per_newton = required_rating_n(load_n=1, speed_rpm=speed_rpm, life_h=life_h, exponent=exponent)
    return ratio(rating_n, per_newton)


def combined_life_h(*, life_h: Array, share: Array) -> Array:
    """Sum the steps along the last axis by Palmgren-Miner. Shares of time sum to one."""
    return ratio(1.0, np.add.reduce(share / life_h, axis=-1))


def mean_load_n(*, load_n: Array, speed_rpm: Array, share: Array, exponent: float) -> Array:
    """Return the constant load with the cycle's basic life. It is no basis for an a_ISO."""
    turns = share * np.abs(speed_rpm)
    total = turns.sum(axis=-1)
    mean_power = (turns * load_n**exponent).sum(axis=-1) / np.where(total > 0, total, 1)
    return floats(mean_power ** (1 / exponent))


def a_iso(*, kappa: Num, load_ratio: Num, ball: bool, scale: Num = 1.0) -> Array:
    """Return the life modification factor of ISO 281, equations 31 to 42.

    `load_ratio` is e_C * Cu / P. `scale` multiplies it: 1/3 for thrust ball bearings, 1/2.5
    for thrust roller bearings, and the Explorer shift. Below kappa 0.1 the factor is 0.1.

    >>> round(float(a_iso(kappa=0.5, load_ratio=0.2, ball=True)), 3)
    0.862
    """
    film = film_term(kappa=kappa, ball=ball)
    return a_iso_in_film(film=film, load_ratio=load_ratio, ball=ball, scale=scale)


def film_term(*, kappa: Num, ball: bool) -> Array:
    """Return what a_ISO owes to kappa. It is 0 below the standard's range, which gives 0.1."""
    bounded = np.minimum(np.maximum(kappa, KAPPA_RANGE[0]), KAPPA_RANGE[1])
    band = np.add(bounded >= 0.4, bounded >= 1, dtype=np.intp)
    top, weights, _ = _BALL_CURVES if ball else _ROLLER_CURVES
    film = np.maximum(top - weights[band] * bounded ** _KAPPA_POWERS[band], 0)
    film = floats(film**0.83 if ball else film)
    undefined = np.less(kappa, KAPPA_RANGE[0])
    return np.where(undefined, 0.0, film) if some(undefined) else film


def a_iso_in_film(*, film: Array, load_ratio: Num, ball: bool, scale: Num = 1.0) -> Array:
    """Return a_ISO from its `film_term`."""
    x = np.minimum(load_ratio, 5.0)
    x = x if isinstance(scale, float) and scale == 1 else x * scale
    bracket = 1 - film * (np.cbrt(x) if ball else x**0.4)
    slope = (_BALL_CURVES if ball else _ROLLER_CURVES)[2]
    # The cap is reached at a bracket near 0.51, so the floor only guards the power.
    return floats(np.minimum(0.1 * np.maximum(bracket, 0.25) ** slope, A_ISO_RANGE[1]))


def ep_additives_count(*, kappa: Num, e_c: Num, temperature_c: Num) -> Array:
    """Tell where EP additives count: 0.1 <= kappa < 1, e_C >= 0.2 and, after SKF, below 80 °C."""
    thin = np.greater_equal(kappa, KAPPA_RANGE[0]) & np.less(kappa, 1)
    return np.asarray(thin & np.greater_equal(e_c, 0.2) & np.less(temperature_c, 80))


def with_ep_additives(
    *, plain: Array, at_kappa_1: Array, kappa: Num, e_c: Num, temperature_c: Num
) -> Array:
    """Credit proven EP additives (ISO 281): rate at kappa 1, up to a factor of 3."""
    earned = ep_additives_count(kappa=kappa, e_c=e_c, temperature_c=temperature_c)
    return np.where(earned, np.maximum(plain, np.minimum(at_kappa_1, 3.0)), plain)


def fatigue_limit_n(*, static_rating_n: Num, mean_diameter_mm: Num, ball: bool) -> Array:
    """Estimate Cu from C0 (ISO 281, Annex B)."""
    size = np.minimum(1.0, np.divide(100, mean_diameter_mm))
    return floats(static_rating_n * (size**0.5 / 22 if ball else size**0.3 / 8.2))


def rating_from_c90_n(*, c90_n: Num, exponent: Num) -> Array:
    """Convert a rating at 90 million revolutions to ISO's one million."""
    return floats(c90_n * 90 ** (1 / exponent))


def textbook_load_n(*, radial_n: Num, axial_n: Num, angular: bool) -> Array:
    """Return the textbook method's effective load of a radial or a 25-degree ball bearing."""
    knee, slope, thrust_factor = (0.68, 0.870, 0.911) if angular else (0.35, 1.115, 1.176)
    mixed = radial_n + slope * np.maximum(axial_n - knee * radial_n, 0)
    return np.where(np.greater(axial_n, 10 * radial_n), thrust_factor * axial_n, mixed)


def textbook_life_mrev(*, c90_n: Num, load_n: Num) -> Array:
    """Return 90 * (C90 / Fe)^3.33; `load_n` includes the shock factor."""
    return 90 * basic_life_mrev(rating_n=c90_n, load_n=load_n, exponent=TEXTBOOK_EXPONENT)
