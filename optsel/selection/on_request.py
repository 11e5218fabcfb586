"""The built-in rows that a position is offered only if the study asks for them."""

from functools import lru_cache

import numpy as np

from optsel.catalogue.editions.files import BUILTIN
from optsel.catalogue.table import Catalogue
from optsel.physics.arrays import Array
from optsel.physics.families import KINDS
from optsel.physics.families.needle import NeedleOnShaft
from optsel.selection.row_filters import Filter
from optsel.study.schema import Study
from optsel.study.sections import Position

_ON_SHAFT = np.array([isinstance(family, NeedleOnShaft) for family in KINDS])


def needs_raceway(catalogue: Catalogue) -> Array:
    """Mark the built-in needle cages and drawn cups, which would win on mass everywhere."""
    return np.asarray(_ON_SHAFT[catalogue["kind"]] & (catalogue["file"] == BUILTIN))


def filters_of(catalogue: Catalogue, study: Study, spec: Position) -> list[Filter]:
    """Return the filters that keep superseded rows, needle cages and drawn cups from a position."""
    shared = study.links or study.limits.part_numbers is not None
    sharing = study.positions.values() if shared else [spec]
    fixed = tuple(own.bearing for own in sharing if own.bearing)
    families = spec.families or study.offer.families or ["needle_roller"]
    needles = not spec.bearing and "needle_roller" in families
    return _filters(catalogue, fixed, spec.designs or study.offer.designs or (), needles)


@lru_cache(maxsize=1024)
def _filters(
    catalogue: Catalogue, fixed: tuple[str, ...], designs: tuple[str, ...], needles: bool
) -> list[Filter]:
    named = catalogue.covers([row for text in fixed for row in catalogue.named(text)])
    asked = named | np.isin(catalogue["design"], [design.upper() for design in designs])
    raceway = "no needle cage or drawn cup that designs does not name"
    if needles and not designs:
        raceway += " (default)"
    found = [
        Filter(catalogue.edition, "no superseded bearing", catalogue.current | named, "successor"),
        Filter("an unhardened shaft", raceway, ~needs_raceway(catalogue) | asked, "design"),
    ]
    return [one for one in found if not one.kept.all()]
