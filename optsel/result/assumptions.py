"""Every default and estimate on which a set's figures rest."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from optsel.catalogue.columns import LABELS
from optsel.catalogue.table import Catalogue
from optsel.inputs.words import rounded
from optsel.physics import heat
from optsel.physics.families.angular import FourPointContactBall
from optsel.rating.running import Running
from optsel.rating.service import Service
from optsel.result import special_types
from optsel.selection.job import Job
from optsel.selection.practice.rules import ASSUMED_SLOPE_ALLOWANCE, RULES
from optsel.selection.practice.shafts import room_in, shafts_of
from optsel.selection.practice.waivers import rules_on
from optsel.selection.seats import Seat
from optsel.study import guides
from optsel.study.conditions import Conditions
from optsel.study.schema import origin_of
from optsel.study.settings import DEFAULT_TEMPERATURE_C

_HOW = {
    "fatigue_limit_n": "from C0 by ISO 281 Annex B",
    "mass_kg": "from its size",
    "grease_rpm": "from its limit in oil",
    "centre_mm": "from its geometry",
    "f0": "as a low 12.3",
    "kr": "as typical of its series",
}
_MATERIAL = {
    "modulus": "modulus 210 GPa",
    "strength": "strength 900 MPa",
    "kf": "kf 2.2",
    "kfs": "kfs 1.8",
    "safety": "safety 1.5",
}
RELATIVE_COST = "Cost is relative (1 = a 1 kg deep groove ball bearing): it ranks, and is no price."


def gathered(by_position: dict[str, list[str]]) -> list[str]:
    """Merge the positions' lines: one that holds for only some names them."""
    holders = defaultdict(list)
    for position, lines in by_position.items():
        for line in dict.fromkeys(lines):
            holders[line].append(position)
    everyone = len(by_position)
    return [t if len(own) == everyone else f"{', '.join(own)}: {t}" for t, own in holders.items()]


def of_study(job: Job) -> list[str]:
    """Return what holds whichever set is chosen."""
    case = job.cases[0]
    study = job.study
    lines = gathered({name: list(_of_seat(seat)) for name, seat in case.seats.items()})
    lines += [*case.duty.notes, *case.gearbox.notes, *job.catalogue.notes]
    default = "" if "catalogue" in study.model_fields_set else " (default)"
    lines.append(f"Catalogue edition: {job.catalogue.edition}{default}.")
    if code_page := origin_of(study).code_page:
        lines.append(f"The study is not valid UTF-8; its text is read as {code_page}.")
    if "minimise" not in study.model_fields_set:
        lines.append("minimise: mass (default).")
    if case.gearbox.housing.neighbours and "wall" not in study.model_fields_set:
        lines.append("wall: 0 (default), so neighbouring outer rings may touch but not overlap.")
    if len(study.positions) > 1 and study.conditions.weibull is None:
        lines.append("System life follows ISO 281's a1 curve (conditions.weibull: iso, default).")
    if not job.catalogue.priced:
        lines.append(RELATIVE_COST)
    if not case.gearbox.positions.keys() >= study.positions.keys():
        lines.append("Bearing loads are those of rigid shafts, whose supports take no moment.")
    return lines + list(_of_shafts(job))


def _of_shafts(job: Job) -> Iterator[str]:
    study = job.study
    bending = [shaft for shaft in shafts_of(job).values() if shaft.beams]
    if assumed := [shaft.name for shaft in bending if shaft.outlines[0].assumed]:
        allowance = f"so a slope may reach {ASSUMED_SLOPE_ALLOWANCE:g} times its limit"
        yield f"The shape of {', '.join(assumed)} is assumed, {allowance}. State its sections."
    defaults = {
        text
        for shaft in bending
        for key, text in _MATERIAL.items()
        if key not in study.shafts[shaft.name].material.model_fields_set
    }
    if defaults:
        listed = ", ".join(text for text in _MATERIAL.values() if text in defaults)
        yield f"Shaft material: {listed} (default). Goodman's diameter is no proof of strength."
    if bending:
        yield "Slopes, deflections and least bores include the load factor."
    shafts = job.cases[0].gearbox.shafts
    beams = {shaft.name for shaft in bending}
    if unknown := [n for n, own in shafts.items() if n not in beams and own.stage is None]:
        yield f"Slope and strength are unchecked where forces are unknown: {', '.join(unknown)}."
    if pins := [name for name, own in shafts.items() if own.stage is not None]:
        yield f"The slope and strength of planet pins are unchecked: {', '.join(pins)}."
    placed = job.cases[0].gearbox.gears
    if room_in(job.cases[0]).passing and not all(gear.length_mm for gear in placed):
        yield "A gear with no face_width takes the room of a thin disc."
    if off := [rule.name for rule in RULES if rule not in rules_on(study)]:
        listed = "all" if len(off) == len(RULES) else ", ".join(off)
        yield f"Rules of practice that are off: {listed}."


def _of_seat(seat: Seat) -> Iterator[str]:
    settings = seat.service.settings
    yield from settings.assumptions
    heated = settings.oil or "grease_life" in seat.demands
    if heated and settings.surroundings_c is None and np.isnan(seat.service.stated_c).any():
        yield f"conditions.temperature: {DEFAULT_TEMPERATURE_C:g} °C (default)."
    for key, text in (("reliability", "90 %"), ("static_safety", "1")):
        if not seat.demands[key].stated:
            yield f"require.{key}: {text} (default)."
    if isinstance(name := getattr(seat.demands.get("life"), "value", None), str):
        hours = guides.LIVES_H.get(name)
        mrev = guides.LIVES_MREV.get(name)
        yield f"require.life: {name} is {rounded(hours or mrev)} {'h' if hours else 'Mrev'}."
    yield from (f"Offered: {f.text}." for f in seat.filters if f.text.endswith("(default)"))
    if settings.friction_model == "coulomb":
        yield "Coulomb friction is rough: it holds near P = 0.1 C, and ignores speed and oil."
    if settings.lubrication in ("oil_bath", "oil_jet") and not settings.stated.oil_level:
        yield "Oil drag is left out of the loss, as conditions.oil_level is not stated."
    if settings.surroundings_c is not None:
        yield from _of_heat_balance(settings.stated)
    yield from _of_warming(seat.service)
    if settings.life_model == "textbook" and settings.stated.reliability_factor is None:
        yield "The textbook method's reliability factor is ISO 281's a1 (estimate)."
    if settings.stated.misalignment:
        yield "Permissible misalignment is the low end of SKF's guide range (estimate)."


def _of_heat_balance(stated: Conditions) -> Iterator[str]:
    sink = "sump" if stated.ambient_temperature is None else "ambient"
    yield (
        f"A bearing gives off its heat to the {sink} temperature, and is never cooler than "
        "the sump or a stated temperature. The gears' heat is not counted."
    )
    if stated.cooling is None:
        yield "Cooling is ISO 15312's reference; real housings give 0.6 to 3 times that (estimate)."


def _of_warming(service: Service) -> Iterator[str]:
    settings = service.settings
    judged = settings.surroundings_c is not None or (settings.oil and settings.over_cycle)
    if len(service.duty) == 1 or not judged:
        return
    if settings.over_cycle:
        yield "Heat is balanced over the cycle: no step may last long enough to warm a bearing."
        return
    if settings.stated.heat_balance is None:
        yield "conditions.heat_balance: step, so each step lasts until it is steady (default)."
    if service.duty.measured:
        yield (
            f"The series' peaks, and its hottest {100 * heat.PEAK_SHARE:g} % up to "
            f"{3600 * heat.PEAK_H:g} s in all, run at the whole cycle's temperature (estimate)."
        )


def of_pick(run: Running, seat: Seat, role: str, catalogue: Catalogue, row: int) -> list[str]:
    """Return the estimates behind one bearing's figures."""
    thrust = bool(run.loads.axial_n.any())
    settings = run.settings
    used = {
        "fatigue_limit_n": settings.life_model == "modified",
        "grease_rpm": not settings.in_oil,
        "centre_mm": role == "adjusted",
        "kr": settings.oil is not None,
        "mass_kg": True,
    }
    return [
        f"{LABELS[name]} is estimated {_HOW.get(name, 'from its other figures and designation')}."
        for name in sorted(catalogue["estimated"][row])
        if used.get(name, thrust) and not (name == "contact_angle_deg" and _fixed_angle(run))
    ] + [
        *_of_friction(run),
        *_of_method(run, role),
        *_of_limits(run, seat),
        *special_types.assumed(run, catalogue, row),
    ]


def _fixed_angle(run: Running) -> bool:
    return isinstance(run.family, FourPointContactBall)


def _of_friction(run: Running) -> Iterator[str]:
    family = run.family
    model = run.friction.model
    series = run.b.series_code.item()
    table = {"skf": family.skf_constants, "palmgren": family.palmgren_constants}.get(model)
    if model != run.settings.friction_model:
        yield "Friction is Palmgren's, as SKF's model has no constants for needle roller bearings."
    if table is not None and series not in table:
        yield f"Friction constants are those of series {table.default} (estimate)."
    if model == "skf" and run.b.seal_code.item():
        yield "Seal friction is that of the nearest SKF seal (estimate)."
    if np.any(run.torques.drag) and run.settings.stated.drag_factor is None:
        yield "conditions.drag_factor: V_M from SKF's chart, by the oil level (default)."
    if model in family.unconfirmed_friction and (model == "coulomb" or run.loads.axial_n.any()):
        yield f"This family's {model} friction factor is an estimate."


def _of_method(run: Running, role: str) -> Iterator[str]:
    family = run.family
    settings = run.settings
    modified = settings.life_model == "modified"
    if modified and settings.stated.skf_explorer and run.b.may_be_explorer.item():
        yield "It is taken for an SKF Explorer; the shift in a_ISO is an estimate from charts."
    if modified and settings.stated.ep_additives and (run.turning & (run.kappa < 1)).any():
        yield "Its kappa is below 1, so its life rests on EP additives that are proven to work."
    if role == "adjusted" and settings.stated.induced_thrust_factor is None:
        yield "Adjusted with no play or preload; conditions.induced_thrust_factor: 0.5 (default)."
    if role == "alone" and family.needs_partner:
        yield "It needs a partner, whose induced thrust must be in the stated axial load."
    if family.units == 2:
        yield "A matched set: it must be ordered as one. Its speed limit is 80 % of one bearing's."
    if family.ball and (run.b.contact_angle_deg < 20).any():
        yield "A contact angle below 20° is rated with ISO 281's factors for 15°."
    if run.b.capped.item() and settings.oil:
        yield "Its own grease is taken to have the stated lubricant's viscosity."


def _of_limits(run: Running, seat: Seat) -> Iterator[str]:
    family = run.family
    if factor := family.minimum_load_estimate(run.b):
        yield f"Its minimum axial load takes {factor} (estimate)."
    if (run.b.ring_centred_cage & run.greased).item():
        yield "By its suffix its cage is centred on a ring, so in grease n dm may not pass 250,000."
    if "grease_life" in seat.demands and not run.b.capped.item():
        yield "It is open, so require.grease_life does not bind it: it must be relubricated."
    if "grease_life" in seat.demands and run.b.capped.item() and not family.ball:
        yield "No formula gives a capped roller bearing's grease life: require.grease_life fails."
    if "reference_speed" in seat.demands and np.isnan(run.b.reference_rpm).any():
        yield "It has no reference speed, so only its limiting speed binds."
    yield "Stiffness (at the heaviest load) and thermal speed are estimates from the size."
