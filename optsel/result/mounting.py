"""Fits, seat tolerances, shoulders and clearance for a pick, after SKF's General Catalogue."""

from optsel.catalogue.table import Catalogue
from optsel.physics import fits
from optsel.physics.families.needle import NeedleOnShaft
from optsel.rating.running import Running
from optsel.result import special_types
from optsel.result.answers import finite
from optsel.result.keys import Mounting
from optsel.selection.job import Case
from optsel.selection.practice.seat_fits import (
    RELIEVED,
    adjusted_position,
    both_turn,
    housing_class,
    load_ratio,
    must_slide,
    seat_classes,
    shaft_class,
)
from optsel.selection.slots import Slot


def is_adjusted(run: Running) -> bool:
    """Tell whether the clearance is set on assembly, and not by a class."""
    if isinstance(run.family, NeedleOnShaft):  # by the raceways' tolerances
        return True
    return run.family.needs_partner or run.family.units == 2 or run.family.thrust_bearing


def is_tight(run: Running) -> bool:
    """Tell whether a fit takes up much clearance: from n5 on the shaft, or N7 in the housing."""
    return not is_adjusted(run) and (shaft_class(run)[0] in "npr" or housing_class(run) == "N7")


def clearance_to_buy(run: Running, both_tight: bool = False) -> str:
    """Return the class to buy, so that the stated one is left in operation."""
    if is_adjusted(run):
        return "set on assembly"
    classes = ("C2", "CN", "C3", "C4", "C5", "C5")
    squeezed = both_tight or is_tight(run) or (run.family.ball and load_ratio(run) > 0.05)
    return classes[classes.index(run.settings.clearance) + squeezed]


def _limits_um(tolerance_class: str, size_mm: float, inch: bool) -> list[float] | None:
    if tolerance_class == RELIEVED:
        return None
    limits = (fits.inch_limits_um if inch else fits.limits_um)(tolerance_class, size_mm)
    return None if limits is None else list(limits)


def mounting(
    case: Case, slot: Slot, position: str, run: Running, catalogue: Catalogue, row: int
) -> Mounting:
    """Return how to mount a pick. A shoulder or fillet that the catalogue lacks is None."""
    bore_mm, outside_mm = run.b.bore_mm.item(), run.b.outside_mm.item()
    shaft, housing = seat_classes(case, slot, position, run)
    both_tight = both_turn(case, position, run) and housing in ("M7", "N7")
    shaft_it5_um = fits.grade_um(5, bore_mm)
    housing_it5_um = fits.grade_um(5, outside_mm)
    return {
        "shaft_class": shaft,
        "shaft_limits_um": _limits_um(shaft, bore_mm, catalogue["inch"][row]),
        "shaft_radial_runout_um": shaft_it5_um and shaft_it5_um / 2,
        "shaft_shoulder_runout_um": shaft_it5_um,
        "housing_class": housing,
        "housing_limits_um": _limits_um(housing, outside_mm, catalogue["inch"][row]),
        "housing_radial_runout_um": None
        if slot.relieved
        else housing_it5_um and housing_it5_um / 2,
        "housing_shoulder_runout_um": housing_it5_um,
        "shaft_shoulder_min_mm": finite(catalogue["shaft_shoulder_mm"][row]),
        "housing_shoulder_max_mm": finite(catalogue["housing_shoulder_mm"][row]),
        "fillet_max_mm": finite(catalogue["fillet_mm"][row]),
        "clearance": clearance_to_buy(run, both_tight),
    }


def instruction(case: Case, slot: Slot, position: str, run: Running) -> str:
    """Say how a bearing must be held to play its role on the shaft."""
    text = _role(case, slot, position, run)
    if seat := case.study.positions[position].seated_in:
        text = text.replace("in the housing", "in its seat")
        return f"{text} It sits in shaft {seat.shaft}: lead oil to it there."
    if case.gearbox.shafts[slot.shaft].stage is not None:
        return text.replace("on the shaft", "on the pin").replace("the shaft", "the planet")
    return text


def _role(case: Case, slot: Slot, position: str, run: Running) -> str:
    sign = case.gearbox.shafts[slot.shaft].sign
    ways = " and ".join({1: "+z", -1: "-z"}[sign * way] for way in slot.takes)
    outer_turns = run.settings.stated.rotating_ring == "outer"
    if slot.role == "adjusted":
        if position != adjusted_position(case, slot):
            return f"{position} is the fixed side of the pair."
        ring = "inner" if slot.arrangement == "back_to_back" else "outer"
        (other,) = set(slot.positions) - {position}
        return f"{position} must be adjusted against {other}, at its {ring} ring."
    if slot.relieved:
        return (
            f"{position} takes the thrust both ways: clamp its inner ring, leave its outer ring "
            "unclamped and about 1 mm clear of the bore, and pin that against turning."
        )
    if slot.role == "thrust":
        return f"{position} takes the thrust towards {ways}; keep its housing washer radially free."
    if slot.role == "cross_locating":
        return f"{position} stops the shaft towards {ways}; leave end play for expansion."
    if slot.role == "locating" and len(slot.takes) == 1:
        return f"{position} stops the shaft towards {ways}; leave it free the other way."
    if slot.role == "locating":
        return f"{position} locates the shaft: clamp both its rings."
    if must_slide(run, slot):
        ring = (
            "inner ring must slide on the shaft"
            if outer_turns
            else "outer ring must slide in the housing"
        )
        return f"{position} floats: its {ring}."
    if special := special_types.floating(run):
        return f"{position} {special}."
    gap = ", and leave a gap at its rib" if run.b.ways.item() == 1 else ""
    return f"{position} floats within itself: clamp both its rings{gap}."
