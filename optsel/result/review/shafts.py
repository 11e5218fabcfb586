"""The review of a shaft: how it bends under its gears, and whether it can be made and assembled."""

from collections.abc import Iterator
from typing import TypeAlias
from weakref import WeakKeyDictionary

import numpy as np

from optsel.inputs.words import rounded, telling_digits
from optsel.loads.gear_bodies import GearBody
from optsel.physics.arrays import ratio
from optsel.result.review.points import Point, Severity
from optsel.result.shafts.bent import BentShaft
from optsel.selection.practice.rules import ASSUMED_SLOPE_ALLOWANCE
from optsel.selection.practice.slope_limits import slope_limits_mrad
from optsel.selection.verdict import Verdict

Located: TypeAlias = Iterator[tuple[list[str], str, Point]]  # positions, subject and point
# Shigley's table 7-2, for uncrowned spur gears. The deflections, by module, are not confirmed.
MESH_SLOPE_MRAD = 0.5
_DEFLECTIONS_MM = ((2.4, 0.25), (1.3, 0.13), (0.0, 0.076))
_INTEGRAL = 1.8  # a pinion whose root is below this many bores is taken to be one with its shaft
_RIM = 2.5  # in modules: a gear with so much above its stated section comes off; chosen
_OF_SHAFT: WeakKeyDictionary[BentShaft, list[tuple[list[str], str, Point]]] = WeakKeyDictionary()


def review(verdict: Verdict, shafts: dict[str, BentShaft]) -> Located:
    """Yield the points against all shafts."""
    for slot in verdict.pick.slots:
        for position in slot.positions if slot.shaft in shafts else ():
            yield from _seat_slope(verdict, position, shafts[slot.shaft])
    yield from _mesh_slopes(verdict, shafts)
    for shaft in shafts.values():
        if (found := _OF_SHAFT.get(shaft)) is None:
            found = [*_deflections(shaft), *_shoulders(shaft), *_assembly(shaft)]
            _OF_SHAFT[shaft] = found
        yield from found


def _seat_slope(verdict: Verdict, position: str, shaft: BentShaft) -> Located:
    """Warn of a slope above its limit that the rule lets pass, or that no rule looks at."""
    if position not in shaft.supports or not shaft.tilts_mrad:
        return
    support = shaft.supports.index(position)
    own = shaft.tilts_mrad[support]
    if own <= (limit := float(slope_limits_mrad(shaft.catalogue)[shaft.rows[support]])):
        return
    if any(
        one.rule.name == "slope" and one.where == position and one.broken
        for one in verdict.practice
    ):
        return
    doubtful = shaft.outline.assumed and own <= ASSUMED_SLOPE_ALLOWANCE * limit
    tilts = f"tilts it by {rounded(own, telling_digits(own, limit))} mrad"
    text = f"the shaft {tilts}, and it takes {rounded(limit)}. Stiffen the shaft."
    if shaft.outline.assumed:
        advice = f"State shafts.{shaft.name}.sections."
        text = f"the assumed shaft {tilts}, and it takes {rounded(limit)}. {advice}"
    yield [position], position, Point("slope", "caution" if doubtful else "risk", text)


def _severity(excess: float, shafts: list[BentShaft]) -> Severity:
    assumed = any(shaft.outline.assumed for shaft in shafts)
    return "note" if assumed and excess <= ASSUMED_SLOPE_ALLOWANCE else "caution"


def _mesh_slopes(verdict: Verdict, shafts: dict[str, BentShaft]) -> Located:
    """Parallel shafts share their axes, so the slope between two mates is a difference."""
    gears, flow = verdict.job.cases[0].gearbox.gears, verdict.job.cases[0].gearbox.flow
    for number, mesh in enumerate(verdict.job.study.meshes):
        known = [
            g for g in gears if g.mesh == number and g.shaft in shafts and shafts[g.shaft].bent
        ]
        if mesh.kind != "cylindrical" or not known or flow is None:
            continue
        own = [shafts[gear.shaft] for gear in known]
        first, *other = (shaft.slope_rad(gear) for shaft, gear in zip(own, known, strict=True))
        loaded = flow.torques_nmm[number][known[0].side] != 0
        between_mrad = 1000 * np.hypot(*(first - sum(other)))[loaded]
        if (most := float(between_mrad.max(initial=0.0))) > MESH_SLOPE_MRAD:
            tilt = rounded(most, telling_digits(most, MESH_SLOPE_MRAD))
            text = (
                f"its gears tilt by {tilt} mrad against each other, and uncrowned teeth take "
                f"{MESH_SLOPE_MRAD}. Crown them, or stiffen the shafts."
            )
            point = Point("gear slope", _severity(most / MESH_SLOPE_MRAD, own), text)
            yield [p for shaft in own for p in shaft.supports], f"meshes.{number}", point


def _deflections(shaft: BentShaft) -> Located:
    for gear in shaft.outline.gears:
        if not shaft.bent or gear.module_mm is None:
            continue
        limit_mm = next(mm for module_mm, mm in _DEFLECTIONS_MM if gear.module_mm >= module_mm)
        if (own_mm := float(np.hypot(*shaft.deflection_mm(gear)).max())) > limit_mm:
            text = (
                f"it bends by {rounded(own_mm)} mm at meshes.{gear.mesh}, and teeth of that size "
                f"take {limit_mm} mm. Stiffen it, or shorten its span."
            )
            point = Point(
                "gear deflection", _severity(float(ratio(own_mm, limit_mm)), [shaft]), text
            )
            yield shaft.supports, f"shaft {shaft.name}", point


def _shoulders(shaft: BentShaft) -> Located:
    """A cutter runs out beside the teeth, and so into a shoulder that stands above their root."""
    pinions = [gear for gear in shaft.outline.gears if gear.toothed and not gear.internal]
    for i, position in enumerate(shaft.supports):
        z_mm = shaft.outline.supports_mm[i]
        stated_mm = shaft.outline.shoulder_mm(i, shaft.bores_mm[i : i + 1]).item()
        shoulder_mm = np.fmax(stated_mm, shaft.of_bearing(i, "shaft_shoulder_mm"))
        if np.isnan(shoulder_mm):
            shoulder_mm = 1.1 * shaft.bores_mm[i] + 3
        for gear in pinions:
            lengths_mm = gear.likely_length_mm + shaft.of_bearing(i, "width_mm")
            gap_mm = abs(gear.at_mm - z_mm) - lengths_mm / 2
            if gear.root_mm < shoulder_mm and gap_mm < shaft.bores_mm[i]:
                text = (
                    f"its shoulder of {rounded(shoulder_mm)} mm stands above the root circle of "
                    f"meshes.{gear.mesh}, {rounded(gear.root_mm)} mm. Leave the cutter room to run "
                    "out, use a loose spacer, or take a smaller bore."
                )
                yield [position], position, Point("shoulder above root", "caution", text)


def _obstacles_mm(shaft: BentShaft, support: int, way: int) -> float:
    """Return the thickest known part between a seat and one end of the shaft."""
    z_mm, bores_mm = float(shaft.outline.supports_mm[support]), shaft.bores_mm.tolist()
    parts_mm = [0.0, *(bores_mm[support + 1 :] if way > 0 else bores_mm[:support])]
    for section in shaft.outline.sections:
        if min(way * (section.start - z_mm), way * (section.to - z_mm)) > 0:
            parts_mm.append(section.diameter)

    def integral(gear: GearBody) -> bool:
        small = gear.root_mm < _INTEGRAL * min(bores_mm)
        hub_mm = gear.root_mm - 2 * _RIM * (gear.module_mm or gear.root_mm)
        seats = (s for s in shaft.outline.sections if s.start <= gear.at_mm <= s.to)
        mounted = any(seat.diameter <= hub_mm for seat in seats)
        return gear.toothed and not gear.internal and small and not mounted

    parts_mm += [
        g.tip_mm for g in shaft.outline.gears if way * (g.at_mm - z_mm) > 0 and integral(g)
    ]
    return float(max(parts_mm))


def _assembly(shaft: BentShaft) -> Located:
    """A bearing is pushed on from one end, over all that lies between."""
    for i, position in enumerate(shaft.supports):
        low_mm, high_mm = (_obstacles_mm(shaft, i, way) for way in (-1, 1))
        if min(low_mm, high_mm) > shaft.bores_mm[i] + 0.01:
            text = (
                f"its bore of {shaft.bores_mm[i]:g} mm would have to pass {rounded(low_mm)} mm "
                f"from one end of the shaft, and {rounded(high_mm)} mm from the other. Let the "
                "diameters fall towards one end."
            )
            yield [position], position, Point("cannot reach its seat", "risk", text)
