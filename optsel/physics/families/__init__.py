"""The bearing families. What differs by family stands in that family's class."""

from optsel.physics.families.angular import (
    AngularContactBall,
    AngularSet,
    DoubleRowAngularContactBall,
    FourPointContactBall,
)
from optsel.physics.families.base import Bearings, Family, Loads
from optsel.physics.families.cylindrical import CylindricalRoller, FullComplementRoller
from optsel.physics.families.deep_groove import DeepGrooveBall
from optsel.physics.families.needle import (
    DrawnCup,
    LightNeedleRoller,
    NeedleCage,
    NeedleOnShaft,
    NeedleRoller,
)
from optsel.physics.families.self_aligning import SelfAligningBall, SphericalRoller
from optsel.physics.families.tapered import TaperedRoller, TaperedSet
from optsel.physics.families.thrust import (
    CylindricalRollerThrust,
    SphericalRollerThrust,
    ThrustBall,
)
from optsel.physics.families.toroidal import ToroidalRoller

FAMILIES: dict[str, Family] = {
    family.name: family
    for family in (
        DeepGrooveBall(),
        AngularContactBall(),
        DoubleRowAngularContactBall(),
        FourPointContactBall(),
        SelfAligningBall(),
        CylindricalRoller(),
        NeedleRoller(),
        TaperedRoller(),
        SphericalRoller(),
        ThrustBall(),
        CylindricalRollerThrust(),
        SphericalRollerThrust(),
        ToroidalRoller(),
    )
}
MATCHED_SETS: dict[str, Family] = {family.name: family for family in (AngularSet(), TaperedSet())}
# The designs that differ from the rest of their family.
_BY_DESIGN: dict[str, Family] = {
    "NCF NJG NNF": FullComplementRoller(),
    "NKI NKIS": LightNeedleRoller(),
    "NK NKS RNA": NeedleOnShaft(),
    "K": NeedleCage(),
    "HK BK": DrawnCup(),
}

# Everything that is rated by its own formulas; a catalogue row's `kind` indexes this.
KINDS: tuple[Family, ...] = (*FAMILIES.values(), *MATCHED_SETS.values(), *_BY_DESIGN.values())


def kind_of(family: str, design: str) -> Family:
    """Return the formulas of a single bearing."""
    special = (kind for designs, kind in _BY_DESIGN.items() if design in designs.split())
    return next((kind for kind in special if kind.name == family), FAMILIES[family])


__all__ = ["FAMILIES", "KINDS", "MATCHED_SETS", "Bearings", "Family", "Loads", "kind_of"]
