"""The slope of the shaft that each bearing takes.

Makers differ. These are our own choices within what SKF, NSK, NTN and Shigley's table 7-2 give.
"""

from functools import lru_cache

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.physics.arrays import Array
from optsel.physics.families import Loads
from optsel.rating.blocks import block

_MRAD = {
    "deep_groove_ball": 2.9,
    "angular_contact_ball": 1.0,
    "double_row_angular_contact_ball": 0.6,
    "four_point_contact_ball": 0.6,
    "cylindrical_roller": 0.87,
    "tapered_roller": 0.9,
    "needle_roller": 0.5,
}
_TWO_ROWS_MRAD = 0.6  # a matched set, or a double-row deep groove ball bearing
_NARROW_ROLLERS_MRAD, _NARROW_SERIES = 1.16, ("10", "12", "18", "19", "2", "3", "4")


@lru_cache(maxsize=8)
def slope_limits_mrad(catalogue: Catalogue) -> Array:
    """Return each row's limit. A self-aligning family has that of its misalignment."""
    limits = np.zeros(len(catalogue))
    unloaded = Loads(*np.zeros((4, 1)))
    for kind in np.flatnonzero(np.bincount(catalogue["kind"][catalogue.usable])):
        rows = np.flatnonzero(catalogue.usable & (catalogue["kind"] == kind))
        family, bearings = block(catalogue, rows)
        own_deg = family.misalignment_limit_deg(bearings, unloaded, unloaded.radial_n)
        limits[rows] = _MRAD.get(family.name, 1000 * np.radians(np.ravel(own_deg)))
    family_of, series = catalogue["family"], catalogue["series_code"]
    narrow = (family_of == "cylindrical_roller") & np.isin(series, _NARROW_SERIES)
    double = (family_of == "deep_groove_ball") & np.isin(series, ("42", "43"))
    limits[narrow] = _NARROW_ROLLERS_MRAD
    limits[double | (catalogue["units"] == 2)] = _TWO_ROWS_MRAD
    return limits
