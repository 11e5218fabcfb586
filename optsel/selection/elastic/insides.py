"""What is inside a catalogue's bearings, where the elastic model covers them."""

from functools import lru_cache

import numpy as np

from optsel.catalogue.columns import INSIDE_FIELDS
from optsel.catalogue.table import Catalogue
from optsel.inputs.errors import Fault, refuse
from optsel.physics import elastic
from optsel.physics.elastic import Geometry

_MOST_MISFIT = 3.0
_COLUMNS = (
    *("family", "design", "series", "series_code", "ways", "bore_mm", "outside_mm", "width_mm"),
    *("rating_n", "static_rating_n", "contact_angle_deg", "e", "y", "centre_mm"),
)


def _estimate(catalogue: Catalogue, row: int) -> Geometry:
    stated = elastic.Stated(*(float(catalogue[one.name][row]) for one in INSIDE_FIELDS))
    return elastic.estimate({name: catalogue[name][row] for name in _COLUMNS}, stated)


def _covered(catalogue: Catalogue, row: int) -> bool:
    return elastic.covered(catalogue["family"][row], catalogue["design"][row])


@lru_cache(maxsize=8192)
def geometry_of(catalogue: Catalogue, row: int) -> Geometry | None:
    """Return a row's geometry; None if the model does not hold for it.

    Tapered sets are made face-to-face, and angular contact sets back-to-back.
    """
    try:
        single = _estimate(catalogue, int(catalogue["part"][row]))
    except ValueError:
        return None
    if catalogue["units"][row] == 1:
        return single
    return elastic.matched_set(single, back_to_back=single.ball)


def _hold_against_rating(g: Geometry, listed_n: float) -> None:
    """Sizes in the wrong unit show in the static rating that they give."""
    share = elastic.static_rating_n(g) / listed_n
    if not 1 / _MOST_MISFIT < share < _MOST_MISFIT:
        raise ValueError(f"its elements would give {share:.2g} times its C0")


@lru_cache(maxsize=8)
def refuse_impossible(catalogue: Catalogue) -> None:
    """Refuse stated sizes that no bearing of that envelope can have."""
    stated = np.isfinite([catalogue[one.name] for one in INSIDE_FIELDS]).any(axis=0)
    faults = []
    for row in np.flatnonzero(stated & catalogue.usable & (catalogue["units"] == 1)).tolist():
        try:
            if _covered(catalogue, row):
                _hold_against_rating(_estimate(catalogue, row), catalogue["static_rating_n"][row])
        except ValueError as error:
            file, line = str(catalogue["file"][row]), int(catalogue["line"][row])
            message = f"{error}. Correct Z, Dw_mm, Dpw_mm or Lwe_mm, or leave it empty."
            faults.append(Fault(message, catalogue.label(row), None, file, line))
    refuse(faults)
