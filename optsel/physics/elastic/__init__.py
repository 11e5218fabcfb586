"""The load inside radial bearings, alone or on an elastic shaft, after ISO/TS 16281.

Rings and housing are rigid, and there is no friction and no centrifugal force. Everything is
batched over load cases, which run along the first axis.
"""

from optsel.physics.elastic.classes import classes_um, is_axial
from optsel.physics.elastic.clearance import (
    HOUSINGS,
    Fit,
    Metal,
    Seats,
    as_gaps,
    fit_of,
    operating_clearance_mm,
)
from optsel.physics.elastic.elements import Gaps, Grid
from optsel.physics.elastic.end_play import end_play_change_mm, end_play_for_preload_mm
from optsel.physics.elastic.equilibrium import (
    Equilibrium,
    alone,
    load_vectors,
    on_rigid_body,
    opposed,
    under_load,
)
from optsel.physics.elastic.fatigue import ReferenceLife, reference_life
from optsel.physics.elastic.geometry import Geometry, covered, matched_set, static_rating_n
from optsel.physics.elastic.shaft import Shaft
from optsel.physics.elastic.sizing import Stated, estimate
from optsel.physics.elastic.state import State, Support

__all__ = [
    "HOUSINGS",
    "Equilibrium",
    "Fit",
    "Gaps",
    "Geometry",
    "Grid",
    "Metal",
    "ReferenceLife",
    "Seats",
    "Shaft",
    "State",
    "Stated",
    "Support",
    "alone",
    "as_gaps",
    "classes_um",
    "covered",
    "end_play_change_mm",
    "end_play_for_preload_mm",
    "estimate",
    "fit_of",
    "is_axial",
    "load_vectors",
    "matched_set",
    "on_rigid_body",
    "operating_clearance_mm",
    "opposed",
    "reference_life",
    "static_rating_n",
    "under_load",
]
