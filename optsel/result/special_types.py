"""What must be said of a pick because of its type, or of its place in the catalogue."""

from collections.abc import Iterator

from optsel.catalogue.table import Catalogue
from optsel.physics.families.needle import DrawnCup, NeedleCage, NeedleOnShaft
from optsel.physics.families.toroidal import ToroidalRoller
from optsel.rating.running import Running
from optsel.result.review.points import Point, Points


def raceways(run: Running) -> Points:
    """Warn where the shaft or the housing is a raceway."""
    if isinstance(run.family, NeedleCage):
        parts = "it has no rings, so the shaft and the housing bore are its raceways. Both"
    elif isinstance(run.family, NeedleOnShaft):
        parts = "it has no inner ring, so the shaft is its raceway. That"
    else:
        return
    text = f"{parts} must be hardened and ground, or its ratings do not hold."
    yield Point("soft raceway", "caution", text)


def floating(run: Running) -> str:
    """Say how to hold a type that floats in a way of its own; "" for the others."""
    if isinstance(run.family, NeedleCage):
        return "floats on hardened raceways: guide its cage on both sides"
    if isinstance(run.family, NeedleOnShaft):
        return "floats on the hardened shaft: press it into the housing"
    if isinstance(run.family, ToroidalRoller):
        return "floats within itself: clamp both its rings, and leave room beside its rollers"
    return ""


def assumed(run: Running, catalogue: Catalogue, row: int) -> Iterator[str]:
    """Yield the estimates and conditions that come with a type or a row."""
    family = run.family
    if not catalogue.current[row]:
        yield f"It is superseded by {catalogue['successor'][row]}, and rated by its older figures."
    if not family.cost_is_fitted and not catalogue.priced:
        yield "Its type's relative cost is chosen, and not fitted to prices (estimate)."
    if catalogue["inch"][row]:
        yield "Its rings have inch tolerances: draw the seats' limits, and not their classes."
    if isinstance(family, DrawnCup):
        least = family.least_static_safety
        yield f"A drawn cup's radial load limit keeps its S0 at {least:g} or more."
    if isinstance(family, ToroidalRoller):
        yield "How far it can float is not checked: hold the shaft's expansion against SKF's s1."
        if run.friction.model == "palmgren":
            yield "Palmgren's factors are those of a spherical roller bearing (estimate)."
