"""The review of planets, of bearings between two shafts, and of shafts on many supports."""

import numpy as np

from optsel.inputs.words import rounded, telling_digits
from optsel.loads.planets.stage import PlanetaryStage
from optsel.physics.arrays import Array, floats
from optsel.rating.figures import steps_of
from optsel.rating.running import Running
from optsel.result.review.points import Point
from optsel.result.review.shafts import Located
from optsel.result.shafts.bent import BentShaft
from optsel.result.shafts.planets import worst_rim_factor
from optsel.selection.envelopes import SEAT_SHARE, seat_room_mm
from optsel.selection.job import Case
from optsel.selection.practice import seat_fits
from optsel.selection.practice.slope_limits import slope_limits_mrad
from optsel.selection.slots import Slot
from optsel.selection.verdict import Verdict
from optsel.study.gearing import SeatedIn


def review(verdict: Verdict, shafts: dict[str, BentShaft]) -> Located:
    """Yield the points that follow from the train."""
    case = verdict.job.cases[0]
    for number, stage in case.gearbox.planetary.items():
        yield from _planet(verdict, f"meshes.{number}", stage)
    for shaft in shafts.values():
        yield from _many_supports(shaft, verdict.job.elastic)
        for position in shaft.supports:
            seat = case.study.positions[position].seated_in
            if seat and seat.shaft in shafts:
                yield from _seat_wall(verdict, position, seat, shafts[seat.shaft])
                yield from _seat_tilt(verdict, position, shaft, shafts)
    yield from _double_helical(verdict)
    yield from _relieved(verdict)


def of_seated(case: Case, slot: Slot, position: str, run: Running) -> dict[str, Point]:
    """Return the points against a bearing whose outer ring sits in a shaft, by code."""
    if position not in case.gearbox.in_turning_shaft:
        return {}
    points = []
    if (locked := ~run.turning & (steps_of(run, run.static_load_n) > 0)).any():
        text = (
            f"in step {case.duty.name(int(locked.argmax()))} it is loaded while its rings do not "
            "turn against each other, so only its static safety counts. Feed it oil with anti-wear "
            "additives."
        )
        points.append(Point("false brinelling", "caution", text))
    if seat_fits.both_turn(case, position, run) and seat_fits.must_slide(run, slot):
        text = (
            "both rings turn under the load and need a tight fit, yet one must slide. Take a "
            "needle or cylindrical roller bearing, which floats within itself."
        )
        points.append(Point("creeping ring", "caution", text))
    return {point.code: point for point in points}


def _planet(verdict: Verdict, subject: str, stage: PlanetaryStage) -> Located:
    bearings, steps = stage.mesh.planet.bearings, stage.geometry.steps
    if (factor := worst_rim_factor(verdict, stage)) > 1.005:
        raised = f"raises the stress at the planet's tooth root {factor:.2f} times (Y_B)"
        text = f"it {raised}. Allow for that in rating the teeth."
        if np.isinf(factor):
            text = "the bearing reaches into the planet's teeth. Take a smaller one."
        yield list(bearings), subject, Point("thin rim", "caution", text)
    if steps[0].face_mm is None:
        return
    low_mm = min(own.at_mm for own in steps) - steps[0].face_mm / 2
    high_mm = max(own.at_mm for own in steps) + steps[0].face_mm / 2
    for position, z_mm in bearings.items():
        half_mm = float(verdict.job.catalogue["width_mm"][verdict.pick.rows[position]]) / 2
        if (out_mm := max(low_mm - z_mm, z_mm - high_mm) + half_mm) > 0.01:
            text = (
                f"it stands {rounded(out_mm)} mm out of the planet's face. Give the planet a hub, "
                "or limit the bearing's width."
            )
            yield [position], position, Point("wider than planet", "caution", text)


def _many_supports(shaft: BentShaft, elastic: bool) -> Located:
    if len(shaft.supports) < 3 or not shaft.bent:
        return
    text = (
        "its bearings' loads are those of a beam on rigid supports. Clearance and give shift load "
        "between them: set conditions.analysis to elastic, and bore the seats in line."
    )
    if elastic:
        text = "its seats are taken to be in line. An offset one shifts load, so bore them in line."
    if shaft.outline.assumed:
        text += " Much of its shape is assumed: state its sections."
    yield shaft.supports, f"shaft {shaft.name}", Point("shared load", "caution", text)


def _seat_wall(verdict: Verdict, position: str, seat: SeatedIn, host: BentShaft) -> Located:
    """Where the host's size is not stated, no filter has kept the bearing within it."""
    case = verdict.job.cases[0]
    if seat_room_mm(case.study, case.gearbox, seat) < np.inf:
        return
    outside_mm = float(verdict.job.catalogue["outside_mm"][verdict.pick.rows[position]])
    host_mm = host.model.shaped(host.bores_mm[None]).thickest_mm(seat.at - 1, seat.at + 1).item()
    if outside_mm > SEAT_SHARE * host_mm:
        text = (
            f"shaft {host.name} must be about {rounded(outside_mm / SEAT_SHARE)} mm thick to hold "
            f"it, which is more than is assumed. State its section at z = {seat.at:g} mm."
        )
        yield [position], position, Point("thin seat", "caution", text)


def _seat_tilt(
    verdict: Verdict, position: str, shaft: BentShaft, shafts: dict[str, BentShaft]
) -> Located:
    """The rule `slope` sees one shaft. Here the host's slope and sag are added to it."""
    if not shaft.bent:
        return
    cases = verdict.job.cases
    each_mrad = [_tilt_mrad(verdict, i, position, shaft, shafts) for i in range(len(cases))]
    own, worst = max(each_mrad), cases[int(np.argmax(each_mrad))]
    if own > (limit := slope_limits_mrad(verdict.job.catalogue)[verdict.pick.rows[position]]):
        where = f" in scenario {worst.name}" if worst.changed else ""
        text = (
            f"the two shafts tilt it by {rounded(own, telling_digits(own, limit))} mrad{where}, "
            f"and it takes {rounded(limit)}. Stiffen them, or take crowned rollers."
        )
        yield [position], position, Point("tilt between shafts", "caution", text)


def _tilt_mrad(
    verdict: Verdict, number: int, position: str, shaft: BentShaft, shafts: dict[str, BentShaft]
) -> float:
    """Return the greatest tilt between a bearing's rings in one case, with any that is stated."""
    case = verdict.job.cases[number]
    motions = (_seat_motion(case, number, p, shafts) for p in shaft.supports)
    sag_mm, host_rad = zip(*motions, strict=True)
    i, span_mm = shaft.supports.index(position), np.ptp(shaft.model.outlines[number].supports_mm)
    tilt_rad = shaft.bent_in(number).slope_rad[i] + (sag_mm[-1] - sag_mm[0]) / span_mm - host_rad[i]
    turning = case.gearbox.shafts[shaft.name].speed_at(position) != 0
    stated_rad = np.radians(case.seats[position].service.settings.stated.misalignment or 0.0)
    return 1000 * float(np.hypot(*tilt_rad)[turning].max(initial=0.0) + stated_rad)


def _seat_motion(
    case: Case, number: int, position: str, shafts: dict[str, BentShaft]
) -> tuple[Array, Array]:
    """Return the deflection and the slope of what holds a bearing's outer ring."""
    seat = case.study.positions[position].seated_in
    if seat is None or (host := shafts.get(seat.shaft)) is None or host.bent is None:
        still = np.zeros((2, len(case.duty)))
        return still, still
    station, bent = host.station_at(seat.at, number), host.bent_in(number)
    return floats(bent.deflection_mm[station]), floats(bent.slope_rad[station])


def _relieved(verdict: Verdict) -> Located:
    """A thrust bearing has no z, so no rule keeps its seat from being too thin."""
    for (position,) in (slot.positions for slot in verdict.pick.slots if slot.relieved):
        spec = verdict.job.study.positions[position]
        if spec.bore is None and spec.bearing is None:
            text = f"nothing ties its bore to its shaft's size. State positions.{position}.bore."
            yield [position], position, Point("open bore", "caution", text)


def _double_helical(verdict: Verdict) -> Located:
    slots = verdict.pick.slots
    located = {slot.shaft for slot in slots if slot.role != "non_locating"}
    for number, mesh in enumerate(verdict.job.study.meshes):
        names = {end.shaft for end in mesh.ends}
        if mesh.type == "double_helical" and names <= located:
            text = (
                "both shafts are located, so the two halves of its teeth cannot share the load. "
                "Give one shaft arrangements: [non_locating]."
            )
            positions = [p for slot in slots if slot.shaft in names for p in slot.positions]
            yield positions, f"meshes.{number}", Point("located twice", "caution", text)
