"""A shaft with its bearings and gears, to scale, as SVG."""

from html import escape

from optsel.physics.families import FAMILIES
from optsel.report.display import Display, bearing
from optsel.result.keys import Gear, Position, Shaft

_WIDTH = 960
_MOST_HEIGHT = 330
_MARGIN = 110
_LABELS = 74
_ROLES = {
    "locating": "locating",
    "non_locating": "floating",
    "cross_locating": "stops one way",
    "adjusted": "adjusted",
    "thrust": "thrust",
    "alone": "",
}


def _places(positions: dict[str, Position]) -> dict[str, float]:
    """Return each bearing's z. One with none stated is put beside the others."""
    places = {name: own["z_mm"] for name, own in positions.items() if own["z_mm"] is not None}
    gap_mm = 1.2 * max(own["outside_mm"] for own in positions.values())
    for name in positions:
        places.setdefault(name, max(places.values(), default=-gap_mm) + gap_mm)
    return places


class _Sheet:
    """Collects shapes given in millimetres: z to the right, and radius up from the axis."""

    def __init__(self, low_mm: float, high_mm: float, radius_mm: float) -> None:
        self.scale = min(
            (_WIDTH - 2 * _MARGIN) / (high_mm - low_mm), _MOST_HEIGHT / 2 / radius_mm, 3.0
        )
        self.left = _WIDTH / 2 - (low_mm + high_mm) / 2 * self.scale
        self.axis = 28 + radius_mm * self.scale
        self.foot = 2 * self.axis - 6
        self.shapes: list[str] = []

    def x(self, z_mm: float) -> float:
        return round(self.left + z_mm * self.scale, 2)

    def y(self, radius_mm: float) -> float:
        return round(self.axis - radius_mm * self.scale, 2)

    def outline(self, style: str, *corners_mm: tuple[float, float]) -> None:
        points = " ".join(f"{self.x(z)},{self.y(r)}" for z, r in corners_mm)
        tag = "polygon" if len(corners_mm) > 2 else "polyline"
        self.shapes.append(f'<{tag} class="{style}" points="{points}"/>')

    def box(self, style: str, z_mm: float, width_mm: float, low_mm: float, high_mm: float) -> None:
        left, right = z_mm - width_mm / 2, z_mm + width_mm / 2
        self.outline(style, (left, low_mm), (right, low_mm), (right, high_mm), (left, high_mm))

    def ball(self, z_mm: float, radius_mm: float, size_mm: float) -> None:
        place = f'cx="{self.x(z_mm)}" cy="{self.y(radius_mm)}" r="{size_mm * self.scale / 2:.2f}"'
        self.shapes.append(f'<circle class="element" {place}/>')

    def text(self, style: str, z_mm: float, y: float, text: str) -> None:
        self.shapes.append(
            f'<text class="{style}" x="{self.x(z_mm)}" y="{y:.1f}">{escape(text)}</text>'
        )


def shaft_drawing(
    name: str, shaft: Shaft | None, positions: dict[str, Position], show: Display
) -> str:
    """Return a section through a shaft; with no shaft, the bearings stand side by side."""
    places = _places(positions)
    gears = shaft["gears"] if shaft else []
    centres = _pressure_centres(shaft, positions, places)
    ends = [
        places[p] + side * own["width_mm"] / 2 for p, own in positions.items() for side in (-1, 1)
    ]
    ends += [g["z_mm"] + side * (g["face_width_mm"] or 0) / 2 for g in gears for side in (-1, 1)]
    if shaft:
        ends += shaft["forces_at_mm"]
        ends += [z for one in shaft.get("sections", ()) for z in (one["from_mm"], one["to_mm"])]
    across = [own["outside_mm"] for own in positions.values()] + [
        g["pitch_diameter_mm"] for g in gears
    ]
    sheet = _Sheet(
        min(*ends, *centres.values()) - 8, max(*ends, *centres.values()) + 8, max(across) / 2
    )
    for gear in gears:
        _gear(sheet, gear, show)
    if shaft:
        _shaft(sheet, shaft, positions, places, min(ends) - 4, max(ends) + 4)
    sheet.outline("axis", (min(ends) - 10, 0), (max(ends) + 10, 0))
    for position, own in positions.items():
        _bearing(sheet, own, places[position], centres.get(position))
        _label(sheet, position, own, places[position], show)
    _scale_bar(sheet, show)
    frame = (
        f'viewBox="0 0 {_WIDTH} {sheet.foot + _LABELS:.0f}" role="img" aria-label="{escape(name)}"'
    )
    return f'<svg class="drawing" {frame}>{"".join(sheet.shapes)}</svg>'


def _pressure_centres(
    shaft: Shaft | None, positions: dict[str, Position], places: dict[str, float]
) -> dict[str, float]:
    pair = sorted(
        (p for p, own in positions.items() if own["role"] == "adjusted"), key=places.__getitem__
    )
    outward = 1 if shaft and shaft["arrangement"] == "back_to_back" else -1
    centres = {}
    for name, side in zip(pair, (-1, 1), strict=False):
        own = positions[name]
        assert own["pressure_centre_mm"] is not None
        offset_mm = own["pressure_centre_mm"] - own["width_mm"] / 2
        centres[name] = places[name] + side * outward * offset_mm
    return centres


def _shaft(
    sheet: _Sheet,
    shaft: Shaft,
    positions: dict[str, Position],
    places: dict[str, float],
    low_mm: float,
    high_mm: float,
) -> None:
    radius_mm = min(own["bore_mm"] for own in positions.values()) / 2
    for section in shaft.get("sections") or ():
        style = "shaft assumed" if section["assumed"] else "shaft"
        middle_mm = (section["from_mm"] + section["to_mm"]) / 2
        length_mm = section["to_mm"] - section["from_mm"]
        sheet.box(
            style, middle_mm, length_mm, -section["diameter_mm"] / 2, section["diameter_mm"] / 2
        )
        if hole_mm := section["hole_mm"]:
            sheet.box("hole", middle_mm, length_mm, -hole_mm / 2, hole_mm / 2)
    if not shaft.get("sections"):
        sheet.box("shaft assumed", (low_mm + high_mm) / 2, high_mm - low_mm, -radius_mm, radius_mm)
    for name, own in positions.items():
        if (seat_mm := own["bore_mm"] / 2) > radius_mm:
            sheet.box("shaft", places[name], own["width_mm"], -seat_mm, seat_mm)
    for z_mm in shaft["forces_at_mm"]:
        x, y = sheet.x(z_mm), sheet.y(radius_mm)
        sheet.shapes.append(f'<path class="force" d="M{x},{y - 26} V{y} m-4,-9 l4,9 l4,-9"/>')
        sheet.text("note", z_mm, y - 31, "force")


def _gear(sheet: _Sheet, gear: Gear, show: Display) -> None:
    radius_mm = gear["pitch_diameter_mm"] / 2
    face_mm = gear["face_width_mm"]
    sheet.box(
        "gear" if face_mm else "gear unknown",
        gear["z_mm"],
        face_mm or radius_mm / 8,
        -radius_mm,
        radius_mm,
    )
    teeth = f"{gear['teeth']} teeth, " if gear["teeth"] else ""
    size = show.amount("_mm", float(f"{gear['pitch_diameter_mm']:.4g}"))
    sheet.text("note", gear["z_mm"], sheet.y(radius_mm) - 7, f"{teeth}⌀ {size}")


def _bearing(sheet: _Sheet, own: Position, z_mm: float, centre_mm: float | None) -> None:
    """Draw the envelope to scale, and the rolling elements as symbols."""
    family = FAMILIES[own["family"]]
    width_mm = own["width_mm"]
    inner_mm, outer_mm = own["bore_mm"] / 2, own["outside_mm"] / 2
    rows = family.rows * (2 if own["matched_set"] else 1)
    height_mm = outer_mm - inner_mm
    for side in (1, -1):
        middle_mm = side * (inner_mm + outer_mm) / 2
        sheet.box(f"ring {own['role']}", z_mm, width_mm, side * inner_mm, side * outer_mm)
        for row in range(rows):
            at_mm = z_mm + width_mm * ((row + 0.5) / rows - 0.5)
            room_mm = width_mm / rows
            if family.ball:
                sheet.ball(at_mm, middle_mm, min(0.6 * height_mm, 0.8 * room_mm))
                continue
            lean = 0.0
            if centre_mm is not None:
                towards = 1 if centre_mm > z_mm else -1
                lean = side * 0.1 * height_mm * towards
            half_z, half_r = 0.33 * room_mm, 0.22 * height_mm
            corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
            sheet.outline(
                "element",
                *((at_mm + a * half_z, middle_mm + a * lean + b * half_r) for a, b in corners),
            )
        if centre_mm is not None:
            sheet.outline("contact", (z_mm, middle_mm), (centre_mm, 0))


def _label(sheet: _Sheet, name: str, own: Position, z_mm: float, show: Display) -> None:
    x = sheet.x(z_mm)
    role = _ROLES[own["role"]]
    sheet.shapes.append(
        f'<path class="leader" d="M{x},{sheet.y(-own["outside_mm"] / 2) + 3} V{sheet.foot - 10}"/>'
    )
    place = [] if own["z_mm"] is None else [f"z = {show.amount('z_mm', own['z_mm'])}"]
    lines = (
        ("name", name),
        ("", bearing(own)),
        ("note", show.size(own)),
        ("note", ", ".join(filter(None, [role, *place]))),
    )
    for i, (style, text) in enumerate(lines):
        sheet.text(style, z_mm, sheet.foot + 4 + 16 * i, text)


def _scale_bar(sheet: _Sheet, show: Display) -> None:
    unit_mm = 25.4 if show.inch else 10.0
    length_mm = unit_mm * max(
        n for n in (0.1, 0.5, 1, 2, 5, 10, 20, 50) if n == 0.1 or n * unit_mm * sheet.scale <= 90
    )
    end = 10 + length_mm * sheet.scale
    y = sheet.foot + 44
    sheet.shapes.append(f'<path class="force" d="M10,{y - 4} V{y} H{end:.2f} v-4"/>')
    sheet.text(
        "note", ((10 + end) / 2 - sheet.left) / sheet.scale, y + 14, show.amount("_mm", length_mm)
    )
