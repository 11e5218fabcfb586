"""A body's shape, from the sections of the shafts that it is joined from."""

from itertools import pairwise
from typing import NamedTuple

from optsel.exchange.mapping.bodies import Body, Machine
from optsel.exchange.mapping.stages import Keys
from optsel.exchange.notes import tidy
from optsel.exchange.rexs.model import Component
from optsel.exchange.rexs.poses import Pose

_SLIVER_MM = 0.005


class Stretch(NamedTuple):
    """A length of shaft with one diameter."""

    start: float
    end: float
    diameter: float
    hole: float

    def keys(self) -> Keys:
        hole = {"hole": self.hole} if self.hole else {}
        return {"from": self.start, "to": self.end, "diameter": self.diameter} | hole


def stretches_of(machine: Machine, shaft: Component, frame: Pose) -> list[Stretch]:
    """Return the sections of one of the model's shafts, along a frame's z."""
    if (pose := machine.poses.of(shaft)) is None:
        return []
    found, end_mm = [], 0.0
    for section in machine.model.parts(shaft, "shaft_section"):
        stated_mm = section.number("u_coordinate_on_shaft", "mm")
        start_mm = end_mm if stated_mm is None else stated_mm
        end_mm = start_mm + section.needed("length", "mm")
        if end_mm - start_mm > _SLIVER_MM:
            ends = sorted(tidy(frame.z_of(pose.origin + u * pose.z), 3) for u in (start_mm, end_mm))
            found.append(Stretch(ends[0], ends[1], *_diameters_mm(machine, section)))
    return found


def _diameters_mm(machine: Machine, section: Component) -> tuple[float, float]:
    outer = [section.needed(f"outer_diameter_{end}", "mm") for end in ("begin", "end")]
    inner = [section.number(f"inner_diameter_{end}", "mm") or 0.0 for end in ("begin", "end")]
    if not 0 <= sum(inner) < sum(outer):
        raise section.error("needs an outer diameter above its inner one.")
    if outer[0] != outer[1] or inner[0] != inner[1]:
        machine.notes.assumed.append("A conical section has its mean diameter throughout.")
    return tidy(sum(outer) / 2, 3), tidy(sum(inner) / 2, 3)


def under(stretches: list[Stretch], z_mm: float) -> Stretch | None:
    """Return the stretch at a z. Of two that meet there, the thinner is the seat."""
    found = (one for one in stretches if one.start <= z_mm <= one.end)
    return min(found, key=lambda one: one.diameter, default=None)


def shape_of(machine: Machine, body: Body, seats: list[Stretch]) -> list[Stretch]:
    """Return a body's sections. A hub thickens its shaft, and a seat replaces what is there."""
    shafts = [(shaft, machine.poses.of(shaft)) for shaft in body.parts("shaft")]
    on_axis = [shaft for shaft, pose in shafts if pose and body.frame.coaxial(pose)]
    stated = [one for shaft in on_axis for one in stretches_of(machine, shaft, body.frame)]
    shape: list[Stretch] = []
    for start, end in pairwise(sorted({z for one in (*stated, *seats) for z in one[:2]})):
        here = [one for one in stated if one.start <= start and end <= one.end]
        seated = [one for one in seats if one.start <= start and end <= one.end]
        if not (here or seated) or end - start < _SLIVER_MM:
            continue
        diameter = max(one.diameter for one in seated or here)
        hole = min((one.hole for one in here if one.hole < diameter), default=0)
        if shape and shape[-1][2:] == (diameter, hole) and start - shape[-1].end < _SLIVER_MM:
            start = shape.pop().start
        shape.append(Stretch(start, end, diameter, hole))
    return shape
