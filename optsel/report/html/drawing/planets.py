"""A planetary stage in section and end on. Its carrier is a sketch."""

import cmath
import math

from optsel.report.html.drawing import gears
from optsel.report.html.drawing.canvas import Canvas, Pen
from optsel.report.html.drawing.gears import Wheel, wheel_of
from optsel.report.html.drawing.placing import known_z
from optsel.result.answers import Result
from optsel.result.keys import PlanetaryRecord, Position


class Stage:
    """A stage's parts. `anchors` has the z of the planets' middle on each shaft that knows it."""

    def __init__(self, result: Result, record: PlanetaryRecord) -> None:
        self.record, self.radius_mm = record, record["centre_distance_mm"]
        members = record["members"]
        self.anchors = {
            own["shaft"]: z_mm - own["offset_mm"]
            for own in members.values()
            if own["shaft"] and (z_mm := known_z(result, own["shaft"], own["z_mm"])) is not None
        }
        self.carrier = members["carrier"]["shaft"]
        self.sun, self.ring = (
            wheel_of(members[name], "gear", members[name]["offset_mm"], name == "ring")
            for name in ("sun", "ring")
        )
        self.rows: list[Wheel] = [wheel_of(g, "gear", g["z_mm"]) for g in record["planet_gears"]]
        self.bearings: list[Position] = [result.positions[name] for name in record["positions"]]
        spans = [(row.z, row.face) for row in self.rows]
        spans += [(own["z_mm"] or 0.0, own["width_mm"]) for own in self.bearings]
        play_mm = 0.04 * self.rows[0].face
        self.low_mm = min(z - width / 2 for z, width in spans) - play_mm
        self.high_mm = max(z + width / 2 for z, width in spans) + play_mm
        bores_mm = [own["bore_mm"] for own in self.bearings]
        self.pin_mm = min(bores_mm, default=0.4 * min(row.root for row in self.rows))

    def in_section(self, pen: Pen) -> None:
        """Draw all but the planets' bearings. Of an odd number of planets, the section cuts one."""
        cheek_mm = 0.2 * self.rows[0].face
        outer_mm, inner_mm = self.radius_mm + 0.8 * self.pin_mm, 0.3 * self.sun.tip
        for z_mm in (self.low_mm - cheek_mm / 2, self.high_mm + cheek_mm / 2):
            for side in (1, -1):
                pen.box("carrier", z_mm, cheek_mm, side * min(inner_mm, outer_mm), side * outer_mm)
        gears.in_section(pen, self.ring)
        gears.in_section(pen, self.sun)
        middle_mm, length_mm = (self.low_mm + self.high_mm) / 2, self.high_mm - self.low_mm
        for planet in self.pens(pen):
            for row in self.rows:
                gears.in_section(planet, row)
            planet.box(
                "shaft", middle_mm, length_mm + 2 * cheek_mm, -self.pin_mm / 2, self.pin_mm / 2
            )

    def pens(self, pen: Pen) -> list[Pen]:
        """Return a pen along each planet that the section cuts."""
        sides = (1,) if self.record["count"] % 2 else (1, -1)
        return [pen.moved(0, side * self.radius_mm) for side in sides]

    def end_on(self, canvas: Canvas, centre: complex) -> list[complex]:
        """Draw the ring, the sun and all planets, and return the planets' centres."""
        gears.end_on(canvas, centre, self.ring)
        gears.end_on(canvas, centre, self.sun)
        canvas.circle("axis", centre, 2 * self.radius_mm)
        count = self.record["count"]
        angles = (math.pi / 2 + 2 * math.pi * i / count for i in range(count))
        centres = [centre + cmath.rect(self.radius_mm, angle) for angle in angles]
        for planet in centres:
            for row in self.rows:
                gears.end_on(canvas, planet, row)
        return centres
