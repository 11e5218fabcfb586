"""Gears in section and end on."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from optsel.report.html.drawing.canvas import Canvas, Pen
from optsel.report.html.drawing.placing import known_z
from optsel.result.answers import Result

_FACE, _WORM_LENGTH, _RIM = 8, 16, 3  # in modules, where the result has none


class Wheel(NamedTuple):
    """A gear, worm or pulley, in mm. `stated` is false where its width is only a likely one."""

    kind: str
    z: float
    teeth: int | None
    pitch: float
    tip: float
    root: float
    face: float
    stated: bool
    cone_deg: float
    internal: bool

    @property
    def module(self) -> float:
        return _module(self.pitch, self.tip, self.root)

    @property
    def outside(self) -> float:
        return self.root + 2 * _RIM * self.module if self.internal else self.tip


def _module(pitch_mm: float, tip_mm: float, root_mm: float) -> float:
    return abs(tip_mm - root_mm) / 4.5 or pitch_mm / 60


def wheel_of(record: Mapping[str, Any], kind: str, z_mm: float, internal: bool = False) -> Wheel:
    """Return any record of a gear as a wheel. An older result has only its pitch circle."""
    pitch_mm = record["pitch_diameter_mm"]
    tip_mm, root_mm = (
        record.get(f"{circle}_diameter_mm") or pitch_mm for circle in ("tip", "root")
    )
    face_mm = record["face_width_mm"]
    likely_mm = _module(pitch_mm, tip_mm, root_mm) * (_WORM_LENGTH if kind == "worm" else _FACE)
    size = (pitch_mm, tip_mm, root_mm, face_mm or likely_mm, bool(face_mm))
    return Wheel(kind, z_mm, record["teeth"], *size, record.get("cone_deg", 0.0), internal)


def wheels_on(result: Result, shaft: str) -> list[Wheel]:
    """Return a shaft's gears, each once, but for those of planetary stages."""
    if not result.meshes:
        gears = result.shafts[shaft]["gears"] if shaft in result.shafts else []
        return [wheel_of(own, "gear", own["z_mm"]) for own in gears if not own.get("member")]
    found = {}
    for mesh in result.meshes:
        for side, end in enumerate(mesh["ends"]):
            z_mm = known_z(result, end["shaft"], end["z_mm"])
            if end["shaft"] == shaft and z_mm is not None and end["pitch_diameter_mm"]:
                kind = "gear" if mesh["type"] == "worm" and side else mesh["type"]
                wheel = wheel_of(end, kind, z_mm, end["internal"])
                found[z_mm, round(wheel.pitch)] = wheel
    return list(found.values())


def _style(wheel: Wheel, part: str) -> str:
    return part if wheel.stated else f"{part} unknown"


def in_section(pen: Pen, wheel: Wheel) -> None:
    """Draw a gear's body, its teeth and their pitch line, and write its number of teeth."""
    if wheel.cone_deg:
        _cone(pen, wheel)
    else:
        _cylinder(pen, wheel)
    if wheel.teeth:
        radius_mm = (wheel.root + wheel.outside) / 4 if wheel.internal else 0.0
        pen.canvas.text("count", pen.at(wheel.z, radius_mm), str(wheel.teeth))


def _cylinder(pen: Pen, wheel: Wheel) -> None:
    z, face, root, tip = wheel.z, wheel.face, wheel.root / 2, wheel.tip / 2
    if not wheel.internal:
        pen.box(_style(wheel, "gear"), z, face, -root, root)
    for side in (1, -1):
        if wheel.internal:
            pen.box(_style(wheel, "gear"), z, face, side * root, side * wheel.outside / 2)
        if wheel.kind == "worm":
            _threads(pen, wheel, side)
        elif tip != root:
            pen.box(_style(wheel, "teeth"), z, face, side * root, side * tip)
        pitch = side * wheel.pitch / 2
        pen.line("pitch", (z - 0.55 * face, pitch), (z + 0.55 * face, pitch))
    if wheel.kind == "double_helical":
        pen.line("edge", (z, -tip), (z, tip))


def _threads(pen: Pen, wheel: Wheel, side: int) -> None:
    count = min(max(round(wheel.face / (math.pi * wheel.module)), 1), 40)
    step = wheel.face / count
    root, tip = side * wheel.root / 2, side * wheel.tip / 2
    for i in range(count):
        z = wheel.z - wheel.face / 2 + (i + 0.5) * step
        foot, crest = 0.4 * step, 0.14 * step
        pen.polygon("teeth", (z - foot, root), (z - crest, tip), (z + crest, tip), (z + foot, root))


def _cone(pen: Pen, wheel: Wheel) -> None:
    """The teeth taper towards the apex. A point is z + radius j."""
    angle, way = math.radians(abs(wheel.cone_deg)), math.copysign(1, wheel.cone_deg)
    inward = complex(way * math.cos(angle), -math.sin(angle))
    up = complex(way * math.sin(angle), math.cos(angle))
    distance = wheel.pitch / 2 / math.sin(angle)
    apex = complex(wheel.z, wheel.pitch / 2) + distance * inward
    module = wheel.pitch / wheel.teeth if wheel.teeth else wheel.face / _FACE
    half = min(wheel.face / 2 / distance, 0.6)

    def point(end: int, modules: float) -> complex:
        return apex + (1 + end * half) * (modules * module * up - distance * inward)

    toe, heel, back = point(-1, -1.25), point(1, -1.25), point(1, -1.25 - _RIM)
    body = [toe, heel, back] if back.imag > 0 else [toe, heel]
    mirrored = [corner.conjugate() for corner in reversed(body)]
    pen.polygon(_style(wheel, "gear"), *((p.real, p.imag) for p in body + mirrored))
    for side in (1, -1):
        corners = (toe, heel, point(1, 1), point(-1, 1))
        pen.polygon(_style(wheel, "teeth"), *((p.real, side * p.imag) for p in corners))
        pen.line("pitch", *((p.real, side * p.imag) for p in (point(1, 0), apex)))


def end_on(canvas: Canvas, centre: complex, wheel: Wheel) -> None:
    """Draw a gear's outline and its pitch circle."""
    canvas.circle("gear clear", centre, wheel.outside)
    if wheel.internal:
        canvas.circle("hole", centre, wheel.tip)
    canvas.circle("pitch", centre, wheel.pitch)
