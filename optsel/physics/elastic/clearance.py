"""What fits and heat leave of a bearing's clearance, after NSK's and NTN's catalogues."""

import math
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from optsel.physics import contact, fits
from optsel.physics.arrays import Array, Num, floats
from optsel.physics.elastic.classes import is_axial
from optsel.physics.elastic.elements import Gaps
from optsel.physics.elastic.geometry import Geometry

MOUNTING_C = 20.0
HOUSING_OVER_OUTSIDE = 1.3  # our choice for the housing's outside diameter
FITS_UP_TO_MM = 500.0  # beyond this, a tolerance class is extrapolated


class Metal(NamedTuple):
    """What a seat is made of."""

    expansion_per_k: float
    modulus_mpa: float
    poisson: float


STEEL = Metal(12.5e-6, *contact.STEEL)  # of rings, and taken for shafts and steel housings too
HOUSINGS = {
    "cast_iron": Metal(10.4e-6, 98_100, 0.3),
    "steel": STEEL,
    "aluminium": Metal(23.7e-6, 70_600, 0.33),
}


class Fit(NamedTuple):
    """An interference at 20 °C, and half of its likely range; negative is loose."""

    mean_mm: float = 0.0
    spread_mm: float = 0.0


class Seats(NamedTuple):
    """How a bearing sits on its shaft and in its housing."""

    shaft_fit: Fit = Fit()
    housing_fit: Fit = Fit()
    housing: Metal = HOUSINGS["cast_iron"]
    hole_mm: float = 0.0  # of the shaft
    housing_outside_mm: float | None = None


# ISO 492, normal class: how far a bore and an outside diameter may lie below their size.
_RING_UP_TO_MM = (18, 30, 50, 80, 120, 150, 180, 250, 315, 400, 500, 630, 800, 1000, 1250)
_BORE_UM = (8, 10, 12, 15, 20, 25, 25, 30, 35, 40, 45, 50, 75, 100, 125, 160)
_OUTSIDE_UM = (8, 9, 11, 13, 15, 18, 25, 30, 35, 40, 45, 50, 75, 100, 125, 160)


def fit_of(tolerance_class: str, size_mm: float) -> Fit:
    """Return a normal ring's fit on a shaft (k5) or in a housing (H7).

    >>> round(1000 * fit_of("k5", 40).mean_mm, 1)
    13.5
    """
    limits_um = fits.limits_um(tolerance_class, min(size_mm, FITS_UP_TO_MM))
    assert limits_um is not None
    lower, upper = (um * max(size_mm / FITS_UP_TO_MM, 1) ** 0.7 for um in limits_um)
    on_shaft = tolerance_class[0].islower()
    ring_um = (_BORE_UM if on_shaft else _OUTSIDE_UM)[bisect_left(_RING_UP_TO_MM, size_mm)]
    mean_um = (lower + upper + ring_um) / 2
    return Fit(
        (mean_um if on_shaft else -mean_um) / 1000, math.hypot(upper - lower, ring_um) / 2000
    )


def _passed_on(ring: float, seat: float, metal: Metal, side: int) -> float:
    """Return the share of an interference that reaches the raceway (Lamé).

    `ring` and `seat` are ratios of inside to outside diameter; `side` is +1 for an inner ring.
    """
    yielding = (1 + seat**2) / (1 - seat**2) - side * metal.poisson
    softness = side * STEEL.poisson + STEEL.modulus_mpa / metal.modulus_mpa * yielding
    return 2 * ring / (1 + ring**2 + (1 - ring**2) * softness)


def shaft_fit_loss_mm(g: Geometry, seats: Seats, interference_mm: float) -> float:
    """Return the radial clearance that the inner ring's fit takes."""
    share = _passed_on(min(g.bore_mm / g.raceways_mm[0], 1), seats.hole_mm / g.bore_mm, STEEL, 1)
    return share * max(interference_mm, 0)


def housing_fit_loss_mm(g: Geometry, seats: Seats, interference_mm: float, outer_c: Num) -> Array:
    """Return the radial clearance that the outer ring's fit takes, at the housing's temperature."""
    across_mm = seats.housing_outside_mm or HOUSING_OVER_OUTSIDE * g.outside_mm
    ring = min(g.raceways_mm[1] / g.outside_mm, 1)
    share = _passed_on(ring, g.outside_mm / across_mm, seats.housing, -1)
    growth_mm = (seats.housing.expansion_per_k - STEEL.expansion_per_k) * g.outside_mm
    return floats(share * np.maximum(interference_mm - growth_mm * (outer_c - MOUNTING_C), 0))


def heat_loss_mm(g: Geometry, inner_c: Num, outer_c: Num) -> Array:
    """Return the radial clearance that a warmer inner ring takes."""
    return floats(STEEL.expansion_per_k * (inner_c - outer_c) * g.raceways_mm[1])


def _fit_losses_mm(g: Geometry, seats: Seats, outer_c: Num) -> tuple[Array, Array, Array]:
    """Return the mean loss, and the sums of squares by which it may be greater and smaller."""
    if not g.inner_ring:  # its seats are toleranced to give the clearance as mounted
        return floats(0), floats(0), floats(0)
    shaft, housing = seats.shaft_fit, seats.housing_fit
    inner, outer = [], []
    for side in (0, 1, -1):
        inner.append(shaft_fit_loss_mm(g, seats, shaft.mean_mm + side * shaft.spread_mm))
        interference_mm = housing.mean_mm + side * housing.spread_mm
        outer.append(housing_fit_loss_mm(g, seats, interference_mm, outer_c))
    more, less = ((inner[i] - inner[0]) ** 2 + (outer[i] - outer[0]) ** 2 for i in (1, 2))
    return inner[0] + outer[0], more, less


def operating_clearance_mm(
    g: Geometry, initial_mm: tuple[float, float], seats: Seats, *, inner_c: Num, outer_c: Num
) -> Array:
    """Return the least, mean and greatest radial clearance, along a new first axis.

    `initial_mm` is the class's range, which is axial where `is_axial` says so. The ranges of class
    and fits add as a root sum of squares. `as_gaps` turns the answer into a support's gaps.
    """
    to_radial = g.sin / g.cos if is_axial(g) else 1.0
    least_mm, greatest_mm = (to_radial * one for one in initial_mm)
    loss_mm, more, less = _fit_losses_mm(g, seats, outer_c)
    mean_mm = (least_mm + greatest_mm) / 2 - loss_mm - heat_loss_mm(g, inner_c, outer_c)
    own = ((greatest_mm - least_mm) / 2) ** 2
    return np.stack([mean_mm - np.sqrt(own + more), mean_mm, mean_mm + np.sqrt(own + less)])


def as_gaps(g: Geometry, clearance_mm: Num, rib_play_mm: Num = 0.0) -> Gaps:
    """Return the gaps of a bearing with a radial clearance; an angular one has it as play."""
    if is_axial(g):
        return Gaps(axial_mm=clearance_mm * g.cos / g.sin * g.rows / 2)
    return Gaps(clearance_mm, rib_play_mm if g.ribs else 0.0)
