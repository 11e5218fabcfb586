"""The end play of two bearings adjusted against each other; negative is preload."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from optsel.physics.arrays import Array, Num, floats
from optsel.physics.elastic import clearance
from optsel.physics.elastic.clearance import MOUNTING_C, STEEL, Seats
from optsel.physics.elastic.equilibrium import PX, PY, UX, UY, UZ, load_vectors, under_load
from optsel.physics.elastic.geometry import Geometry
from optsel.physics.elastic.state import Support


def end_play_change_mm(
    pair: Sequence[Support], seats: Sequence[Seats], *, shaft_c: Num, housing_c: Num
) -> Array:
    """Return what heat adds to the end play that was set at 20 °C, after Timken's manual.

    The supports' places and senses tell back to back from face to face. The fits were made before
    the setting, so only the change in the outer rings' counts.
    """
    if sorted(one.sense for one in pair) != [-1, 1] or not all(o.geometry.one_way for o in pair):
        raise ValueError("an adjusted pair is two one-way bearings of opposite sense")
    change_mm = floats(0)
    for one, seat in zip(pair, seats, strict=True):
        g, fit_mm = one.geometry, seat.housing_fit.mean_mm
        outgrowth = STEEL.expansion_per_k * (shaft_c - MOUNTING_C)
        outgrowth = outgrowth - seat.housing.expansion_per_k * (housing_c - MOUNTING_C)
        # Measured from the pair's middle, a row that grows towards its sense closes its gap.
        arm_mm = one.at_mm + one.sense * g.row_at_mm - _middle_mm(pair)
        loss_mm = clearance.heat_loss_mm(g, shaft_c, housing_c)
        loss_mm = loss_mm + clearance.housing_fit_loss_mm(g, seat, fit_mm, housing_c)
        loss_mm = loss_mm - clearance.housing_fit_loss_mm(g, seat, fit_mm, MOUNTING_C)
        change_mm = change_mm - one.sense * arm_mm * outgrowth - loss_mm * g.cos / (2 * g.sin)
    return floats(change_mm)


def _middle_mm(pair: Sequence[Support]) -> float:
    return sum(one.at_mm + one.sense * one.geometry.row_at_mm for one in pair) / 2


def end_play_for_preload_mm(
    pair: Sequence[Geometry], preload_n: Num, shaft_mm_per_n: float = 0.0
) -> Array:
    """Return the end play that gives a preload on the cold, unloaded shaft; NaN for a negative one.

    Both bearings and the shaft between them yield in series. A matched set is given twice.
    """
    thrust_n = np.ravel(preload_n).astype(float)
    load = load_vectors(thrust_n[:, None] * floats([0, 0, 1]))
    yielded_mm = thrust_n * shaft_mm_per_n
    for g in pair:
        row = Support(replace(g, matched=False))
        found = under_load(row, load, dict.fromkeys((UX, UY, PX, PY), 0.0))
        yielded_mm = yielded_mm + np.where(found.converged, found.motion[:, UZ], np.nan)
    return floats(-yielded_mm.reshape(np.shape(preload_n)))
