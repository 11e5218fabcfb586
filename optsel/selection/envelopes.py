"""The filters on a bearing that sits inside a planet, or inside another shaft."""

import math
from functools import lru_cache

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.loads.gearbox import Gearbox
from optsel.loads.planets.stage import PlanetaryStage
from optsel.selection.row_filters import Filter
from optsel.study.gearing import SeatedIn
from optsel.study.schema import Study
from optsel.study.values import SIZE_TOLERANCE_MM

SEAT_SHARE = 0.8  # of a shaft's diameter may be bored out for a bearing; our own choice
_TAKE_A_MOMENT = ("double_row_angular_contact_ball", "needle_roller")


def filters_of(catalogue: Catalogue, study: Study, gearbox: Gearbox, position: str) -> list[Filter]:
    """Return the filters that follow from what surrounds a position's outer ring."""
    if seat := study.positions[position].seated_in:
        most_mm = seat_room_mm(study, gearbox, seat)
        text = f"shaft {seat.shaft} has room for {most_mm:.4g} mm"
        return _within(catalogue, "the shaft that it sits in", text, most_mm)
    for loads in gearbox.shafts.values():
        if loads.stage is not None and position in loads.supports:
            most_mm = rim_room_mm(gearbox.planetary[loads.stage], position)
            text = f"the rim leaves {max(most_mm, 0):.4g} mm"
            found = _within(catalogue, f"meshes.{loads.stage}.planet.rim", text, most_mm)
            return [*found, _taking_a_moment(catalogue)] if loads.tilted else found
    return []


def _within(catalogue: Catalogue, key: str, text: str, most_mm: float) -> list[Filter]:
    kept = catalogue["outside_mm"] <= most_mm + SIZE_TOLERANCE_MM
    return [Filter(key, text, kept, "outside_mm", most_mm)] if most_mm < math.inf else []


def teeth_over(stage: PlanetaryStage, position: str) -> tuple[float, float]:
    """Return the root diameter and the depth of the teeth nearest to a planet's bearing.

    Of two steps that are about as near, the smaller counts.
    """
    z_mm, steps = stage.mesh.planet.bearings[position], stage.geometry.steps
    if min(own.at_mm for own in steps) < z_mm < max(own.at_mm for own in steps):
        return min((own.planet.root_mm, own.depth_mm) for own in steps)
    nearest = min(steps, key=lambda own: (abs(own.at_mm - z_mm), own.planet.root_mm))
    return nearest.planet.root_mm, nearest.depth_mm


def rim_room_mm(stage: PlanetaryStage, position: str) -> float:
    """Return the outside diameter that leaves a planet its rim."""
    root_mm, depth_mm = teeth_over(stage, position)
    return root_mm - 2 * stage.mesh.planet.rim * depth_mm


def seat_room_mm(study: Study, gearbox: Gearbox, seat: SeatedIn) -> float:
    """Return the largest outside diameter in a shaft; unbounded where its size is not known."""
    sections = [s for s in study.shafts[seat.shaft].sections if s.start <= seat.at <= s.to]
    rooms_mm = [max(SEAT_SHARE * section.diameter, section.hole) for section in sections]
    rooms_mm += [
        SEAT_SHARE * gear.root_mm
        for gear in gearbox.gears
        if gear.shaft == seat.shaft and abs(gear.at_mm - seat.at) <= gear.likely_length_mm / 2
    ]
    return max(rooms_mm, default=math.inf)


@lru_cache(maxsize=8)
def _taking_a_moment(catalogue: Catalogue) -> Filter:
    """Angular contact sets stand back-to-back. Tapered sets are made face-to-face, and cannot."""
    family = catalogue["family"]
    sets = (family == "angular_contact_ball") & (catalogue["units"] == 2)
    text = "a needle roller bearing, or two rows of angular contact balls"
    return Filter(
        "the planet's tilting moment", text, np.isin(family, _TAKE_A_MOMENT) | sets, "family"
    )
