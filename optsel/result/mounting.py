"""Fits, seat tolerances, shoulders and clearance for a pick, after SKF's General Catalogue.

The tables are for a solid steel shaft in a steel or cast-iron housing.
"""

from optsel.catalogue.table import Catalogue
from optsel.physics import fits
from optsel.physics.families.needle import NeedleOnShaft
from optsel.physics.families.thrust import SphericalRollerThrust
from optsel.rating.running import Running
from optsel.result import special_types
from optsel.result.answers import finite
from optsel.result.keys import Mounting
from optsel.selection.job import Case
from optsel.selection.slots import Slot

_SHOCKS = ("light_impact", "moderate_impact", "gear_drive_impact")


def load_ratio(run: Running) -> float:
    """Return the largest P / C while the bearing turns."""
    return float(run.while_turning(run.load_n / run.b.rating_n, 0.0).max())


def _has_shock(run: Running) -> bool:
    stated = run.settings.stated
    factor = stated.shock_factor
    return (
        stated.load_factor in _SHOCKS
        or factor in _SHOCKS
        or (isinstance(factor, float) and factor > 1.2)
    )


def _takes_radial_load(run: Running) -> bool:
    """Tell whether a thrust bearing guides the shaft radially too."""
    return isinstance(run.family, SphericalRollerThrust) and bool(run.loads.radial_n.any())


def shaft_class(run: Running, slides: bool = False) -> str:
    """Return the shaft's tolerance class. A ring that turns under the load needs interference."""
    family = run.family
    bore_mm = run.b.bore_mm.item()
    load = load_ratio(run)
    outer_turns = run.settings.stated.rotating_ring == "outer"
    snug = "j6" if bore_mm <= 250 else "js6"
    if isinstance(family, SphericalRollerThrust):
        if outer_turns or not _takes_radial_load(run):
            return snug
    elif not family.thrust_bearing and not isinstance(family, NeedleOnShaft):
        if outer_turns:
            return "g6" if slides else "h6"
        if not run.loads.radial_n.any() and run.loads.axial_n.any():
            return snug
    light, normal, shock = family.shaft_fits
    heavy = load > 0.1 and _has_shock(run) and bore_mm >= 50
    table = normal
    if load <= 0.05:
        table = (*light, *normal)
    elif heavy:
        table = (*shock, *normal)
    return next(name for up_to_mm, name in table if bore_mm <= up_to_mm)


def housing_class(run: Running) -> str:
    """Return the housing's tolerance class."""
    if isinstance(run.family, NeedleOnShaft) and run.family.housing_fit:
        return run.family.housing_fit
    if run.family.thrust_bearing and not _takes_radial_load(run):
        return "H8" if run.family.ball else "H7"
    if run.settings.stated.rotating_ring == "outer":
        return "M7" if load_ratio(run) <= 0.05 else "N7"
    return "H7"


def is_adjusted(run: Running) -> bool:
    """Tell whether the clearance is set on assembly, and not by a class."""
    if isinstance(run.family, NeedleOnShaft):  # by the raceways' tolerances
        return True
    return run.family.needs_partner or run.family.units == 2 or run.family.thrust_bearing


def is_tight(run: Running) -> bool:
    """Tell whether a fit takes up much clearance: from n5 on the shaft, or N7 in the housing."""
    return not is_adjusted(run) and (shaft_class(run)[0] in "npr" or housing_class(run) == "N7")


def clearance_to_buy(run: Running) -> str:
    """Return the class to buy, so that the stated one is left in operation."""
    if is_adjusted(run):
        return "set on assembly"
    classes = ("C2", "CN", "C3", "C4", "C5", "C5")
    squeezed = is_tight(run) or (run.family.ball and load_ratio(run) > 0.05)
    return classes[classes.index(run.settings.clearance) + squeezed]


def _must_slide(run: Running, slot: Slot) -> bool:
    """Straight rollers let the rings move apart, unless ribs hold them both ways."""
    within = run.family.thrust_ways == 0 and run.family.ways(run.b.design.item()) < 2
    return slot.role == "non_locating" and not within


def _limits_um(tolerance_class: str, size_mm: float, inch: bool) -> list[float] | None:
    limits = (fits.inch_limits_um if inch else fits.limits_um)(tolerance_class, size_mm)
    return None if limits is None else list(limits)


def adjusted_position(case: Case, slot: Slot) -> str | None:
    """Return the bearing of a pair that is moved to set it: the one that is easier to reach.

    An overhung gear stands in the way most, and then a pulley, a force or a coupling.
    """
    if slot.role != "adjusted":
        return None
    spec, loads = case.study.shafts[slot.shaft], case.gearbox.shafts[slot.shaft]
    if loads.supports_mm is None:
        return slot.positions[1]
    gears_mm = [g.at_mm for g in case.gearbox.gears if g.shaft == slot.shaft and g.toothed]
    others_mm = [station.at_mm for station in loads.stations]
    if spec.coupling_at is not None:
        others_mm.append(spec.coupling_at)
    first_mm, second_mm = loads.supports_mm
    at_first = [any(z < first_mm for z in own) for own in (gears_mm, others_mm)]
    at_second = [any(z > second_mm for z in own) for own in (gears_mm, others_mm)]
    return slot.positions[0 if at_first < at_second else 1]


def _classes(run: Running, slot: Slot, moved: bool) -> tuple[str, str]:
    """Return the shaft's and the housing's class. A ring that is `moved` to adjust needs play."""
    shaft, housing = shaft_class(run, _must_slide(run, slot)), housing_class(run)
    outer_turns = run.settings.stated.rotating_ring == "outer"
    if moved and slot.arrangement == "back_to_back":
        return "g6" if outer_turns else "h6", housing
    return shaft, "JS7" if moved and outer_turns else housing


def mounting(run: Running, slot: Slot, catalogue: Catalogue, row: int, moved: bool) -> Mounting:
    """Return how to mount a pick. A shoulder or fillet that the catalogue lacks is None."""
    bore_mm, outside_mm = run.b.bore_mm.item(), run.b.outside_mm.item()
    shaft, housing = _classes(run, slot, moved)
    shaft_it5_um = fits.grade_um(5, bore_mm)
    housing_it5_um = fits.grade_um(5, outside_mm)
    return {
        "shaft_class": shaft,
        "shaft_limits_um": _limits_um(shaft, bore_mm, catalogue["inch"][row]),
        "shaft_radial_runout_um": shaft_it5_um and shaft_it5_um / 2,
        "shaft_shoulder_runout_um": shaft_it5_um,
        "housing_class": housing,
        "housing_limits_um": _limits_um(housing, outside_mm, catalogue["inch"][row]),
        "housing_radial_runout_um": housing_it5_um and housing_it5_um / 2,
        "housing_shoulder_runout_um": housing_it5_um,
        "shaft_shoulder_min_mm": finite(catalogue["shaft_shoulder_mm"][row]),
        "housing_shoulder_max_mm": finite(catalogue["housing_shoulder_mm"][row]),
        "fillet_max_mm": finite(catalogue["fillet_mm"][row]),
        "clearance": clearance_to_buy(run),
    }


def instruction(case: Case, slot: Slot, position: str, run: Running) -> str:
    """Say how a bearing must be held to play its role on the shaft."""
    ways = " and ".join({1: "+z", -1: "-z"}[way] for way in slot.takes)
    outer_turns = run.settings.stated.rotating_ring == "outer"
    if slot.role == "adjusted":
        if position != adjusted_position(case, slot):
            return f"{position} is the fixed side of the pair."
        ring = "inner" if slot.arrangement == "back_to_back" else "outer"
        (other,) = set(slot.positions) - {position}
        return f"{position} must be adjusted against {other}, at its {ring} ring."
    if slot.role == "thrust":
        return f"{position} takes the thrust towards {ways}; keep its housing washer radially free."
    if slot.role == "cross_locating":
        return f"{position} stops the shaft towards {ways}; leave end play for expansion."
    if slot.role == "locating" and len(slot.takes) == 1:
        return f"{position} stops the shaft towards {ways}; leave it free the other way."
    if slot.role == "locating":
        return f"{position} locates the shaft: clamp both its rings."
    if _must_slide(run, slot):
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
