"""Needle roller bearings: with machined rings, as drawn cups, and as bare cages."""

import numpy as np

from optsel.physics.arrays import Array, Num
from optsel.physics.families.base import ARCMIN_DEG, Bearings, BySeries, FitTable, Loads
from optsel.physics.families.cylindrical import CylindricalRoller, StraightRollers


class NeedleRoller(StraightRollers):
    """Needle roller bearings with machined rings. SKF's friction model leaves them out."""

    name = "needle_roller"
    grease_n_dm = CylindricalRoller.grease_n_dm  # SKF lists none for needle rollers
    relative_cost, steel_share, rating_mpa, static_rating_mpa = 7.9, 0.78, 32.0, 62.0
    mu_coulomb, k_z = 0.0025, 5.1
    misalignment_deg, element_share = ARCMIN_DEG, 0.15
    seal_constants = CylindricalRoller.seal_constants
    unconfirmed_friction = ("coulomb",)
    skf_constants = None
    palmgren_constants = BySeries(
        {"48": (3, 5, 0.0005, 0), "49": (4, 5.5, 0.0005, 0), "69": (7, 10, 0.0005, 0)}, "49"
    )

    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        return fr

    def thrust_limit_n(self, b: Bearings, loads: Loads, oil: bool) -> Num:
        return 0.0


class LightNeedleRoller(NeedleRoller):
    """Series NKI, whose f0 follows from its size: a factor times B / (33 + d)."""

    palmgren_constants = BySeries({"NKI NKIS NK NKS RNA K": (12, 18, 0.0005, 0)}, "NKI")

    def palmgren_f0(self, b: Bearings) -> tuple[Array, Array]:
        lean, bath = super().palmgren_f0(b)
        slenderness = b.width_mm / (33 + b.bore_mm)
        return lean * slenderness, bath * slenderness


class NeedleOnShaft(LightNeedleRoller):
    """A bearing with no inner ring. Its bore is the raceway on the shaft."""

    element_share = 0.3
    shaft_fits: FitTable = ((), ((80, "h5"), (200, "g5"), (np.inf, "f6")), ())
    housing_fit = ""  # where the design sets it, whichever ring turns


class NeedleCage(NeedleOnShaft):
    """A roller and cage assembly. Its outside diameter is the raceway in the housing."""

    cost_is_fitted = False
    element_share = 0.5
    shaft_fits = ((), ((80, "h5"), (np.inf, "g5")), ())
    housing_fit = "G6"


class DrawnCup(NeedleOnShaft):
    """A cup of thin sheet, which takes its roundness and its size from the housing."""

    least_static_safety = 3.0
    cost_is_fitted = False
    element_share = 0.35
    shaft_fits = ((), ((np.inf, "h5"),), ())
    housing_fit = "N6"
    palmgren_constants = BySeries({"HK BK": (24, 36, 0.0005, 0)}, "HK")

    def radial_limit_n(self, b: Bearings, loads: Loads) -> Num:
        return b.static_rating_n / self.least_static_safety
