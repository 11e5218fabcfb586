"""The requirements on one position's bearing, as bounds on its figures."""

from typing import Any, NamedTuple

import numpy as np

from optsel.physics import heat, reliability
from optsel.physics.arrays import Array, Num, floats, ratio
from optsel.physics.grease import GREASES
from optsel.study import guides
from optsel.study.conditions import Revolutions
from optsel.study.settings import Demand, Settings

TOLERANCE = 1e-9  # relative; it only absorbs round-off
LIMITING_SPEED, HEAT_BALANCE = "limiting speed", "heat_balance"
# Requirement: figure, whether the figure must be at least the limit, unit.
_BOUNDS = {
    "basic_life": ("basic_life_h", True, "h"),
    "static_safety": ("static_safety", True, ""),
    "kappa": ("kappa", True, ""),
    "power_loss": ("power_loss_w", False, "W"),
    "minimum_load": ("minimum_load", True, ""),
    "reference_speed": ("reference_speed", True, ""),
    "temperature": ("temperature_c", False, "°C"),
    "grease_life": ("grease_life_h", True, "h"),
    "contact_pressure": ("pressure_mpa", False, "MPa"),
    "stiffness": ("stiffness_n_per_um", True, "N/µm"),
}


class Check(NamedTuple):
    """`scale` * figure must be at least, or at most, `limit`. `key` is the user's, if any."""

    name: str
    key: str
    figure: str
    limit: float = 1.0
    at_least: bool = True
    unit: str = ""
    scale: float = 1.0
    origin: float = 0.0  # from which a margin is measured: a temperature's is the surroundings'

    def margin(self, figure: Num) -> Array:
        """Return a ratio that is 1 at the limit and larger within it; 0 for an unknown figure."""
        value, limit = floats(figure) * self.scale - self.origin, self.limit - self.origin
        margin = ratio(value, limit) if self.at_least else ratio(limit, value)
        return np.where(np.isnan(value), 0.0, margin)

    def passes(self, figure: Num) -> Any:
        """Tell which figures meet the limit."""
        value = figure if self.scale == 1 else figure * self.scale
        slack = TOLERANCE * abs(self.limit)
        return value >= self.limit - slack if self.at_least else value <= self.limit + slack


def reliability_factor(settings: Settings, demands: dict[str, Demand]) -> float:
    """Return a1, or the textbook method's K_r where it is stated."""
    own = settings.stated.reliability_factor if settings.life_model == "textbook" else None
    return own or reliability.a1(demands["reliability"].value)


def checks_of(settings: Settings, demands: dict[str, Demand], keys: dict[str, str]) -> list[Check]:
    """Return a position's checks. `keys` has the user's key for each stated condition."""
    checks = [
        Check("radial_load", "the family's radial load limit", "radial"),
        Check("thrust", "the family's thrust limit", "thrust"),
        Check("limiting_speed", LIMITING_SPEED, "speed"),
    ]
    if misalignment_deg := settings.stated.misalignment:
        key = keys["misalignment"]
        checks.append(Check("misalignment", key, "misalignment_deg", misalignment_deg, True, "°"))
    if settings.surroundings_c is not None:
        checks.append(_steady(settings))
    if settings.life_model == "textbook":
        checks.append(Check("textbook_load", "the textbook method's load cases", "life_h", 0.0))
    if life := demands.get("life"):
        checks.append(_life(life, reliability_factor(settings, demands)))
    for name, (figure, at_least, unit) in _BOUNDS.items():
        if demand := demands.get(name):
            origin = (settings.surroundings_c or 0.0) if unit == "°C" else 0.0
            checks.append(
                Check(name, demand.key, figure, float(demand.value), at_least, unit, 1.0, origin)
            )
    return checks


def _steady(settings: Settings) -> Check:
    """A solved temperature must exist, and lie within a named grease's range."""
    if grease := settings.oil and settings.oil.grease:
        key, most_c = f"the range of {grease}", GREASES[grease].highest_c
    else:
        key, most_c = "a steady temperature", heat.HOTTEST_C - 1
    return Check(
        HEAT_BALANCE,
        key,
        "temperature_c",
        most_c,
        False,
        "°C",
        1.0,
        settings.surroundings_c or 0.0,
    )


def _life(demand: Demand, a1: float) -> Check:
    target = demand.value
    mrev = target.mrev if isinstance(target, Revolutions) else guides.LIVES_MREV.get(target)
    if mrev is not None:
        return Check("life", demand.key, "life_mrev", mrev, True, "Mrev", a1)
    return Check("life", demand.key, "life_h", guides.LIVES_H.get(target, target), True, "h", a1)


SPAN = Check("span", "the span between pressure centres", "span_mm", 1e-3, True, "mm")
