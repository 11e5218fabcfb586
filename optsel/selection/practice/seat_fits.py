"""The tolerance classes of a bearing's seats, after SKF's General Catalogue.

The tables are for a solid steel shaft in a steel or cast-iron housing.
"""

from optsel.physics.families.needle import NeedleOnShaft
from optsel.physics.families.thrust import SphericalRollerThrust
from optsel.rating.running import Running
from optsel.selection.job import Case
from optsel.selection.slots import Slot

_SHOCKS = ("light_impact", "moderate_impact", "gear_drive_impact")
RELIEVED = "relieved"  # in place of a housing's class: its bore does not touch the ring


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
        return _tight_housing(run)
    return "H7"


def _tight_housing(run: Running) -> str:
    return "M7" if load_ratio(run) <= 0.05 else "N7"


def both_turn(case: Case, position: str, run: Running) -> bool:
    """Tell whether both rings turn under a radial load, as between two turning shafts."""
    seated = position in case.gearbox.in_turning_shaft and run.loads.radial_n.any()
    return bool(seated and run.settings.stated.rotating_ring != "outer")


def must_slide(run: Running, slot: Slot) -> bool:
    """Straight rollers let the rings move apart, unless ribs hold them both ways."""
    within = run.family.thrust_ways == 0 and run.family.ways(run.b.design.item()) < 2
    return slot.role == "non_locating" and not within


def adjusted_position(case: Case, slot: Slot) -> str | None:
    """Return the bearing of a pair that is moved to set it: the one that is easier to reach.

    An overhung gear stands in the way most, and then a pulley, a force or a coupling.
    """
    if slot.role != "adjusted":
        return None
    loads = case.gearbox.shafts[slot.shaft]
    spec = loads.spec
    if loads.supports_mm is None:
        return slot.positions[1]
    gears_mm = [g.at_mm for g in case.gearbox.gears if g.shaft == slot.shaft and g.toothed]
    others_mm = [station.at_mm for station in loads.stations]
    if spec.coupling_at is not None:
        others_mm.append(spec.coupling_at)
    first_mm, second_mm = (loads.supports_mm[loads.supports.index(p)] for p in slot.positions)
    at_first = [any(z < first_mm for z in own) for own in (gears_mm, others_mm)]
    at_second = [any(z > second_mm for z in own) for own in (gears_mm, others_mm)]
    return slot.positions[0 if at_first < at_second else 1]


def seat_classes(case: Case, slot: Slot, position: str, run: Running) -> tuple[str, str]:
    """Return the shaft's and the housing's class. A ring that is moved to adjust needs play."""
    shaft, housing = shaft_class(run, must_slide(run, slot)), housing_class(run)
    if slot.relieved:
        return shaft, RELIEVED
    if both_turn(case, position, run) and housing == "H7":
        return shaft, "JS7" if must_slide(run, slot) else _tight_housing(run)
    outer_turns = run.settings.stated.rotating_ring == "outer"
    moved = position == adjusted_position(case, slot)
    if moved and slot.arrangement == "back_to_back":
        return "g6" if outer_turns else "h6", housing
    return shaft, "JS7" if moved and outer_turns else housing
