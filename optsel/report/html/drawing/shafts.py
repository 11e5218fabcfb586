"""A shaft and its bearings in section."""

from itertools import pairwise

from optsel.physics.families import FAMILIES
from optsel.report.html.drawing.canvas import Pen
from optsel.result.answers import Result
from optsel.result.keys import Position, Shaft, ShaftSection


def positions_on(result: Result, shaft: str | None) -> dict[str, Position]:
    """Return the bearings of one shaft."""
    return {name: own for name, own in result.positions.items() if own["shaft"] == shaft}


def places_of(shaft: Shaft, positions: dict[str, Position]) -> dict[str, float]:
    """Return each bearing's z. A thrust bearing has none, and goes beside the freer end's."""
    radial = {name: own for name, own in positions.items() if own["role"] != "thrust"}
    gap_mm = 1.5 * max(own["outside_mm"] for own in positions.values())
    places = {
        name: i * gap_mm if own["z_mm"] is None else own["z_mm"]
        for i, (name, own) in enumerate(radial.items())
    }
    used_mm = [*places.values(), *shaft["forces_at_mm"], *(g["z_mm"] for g in shaft["gears"])]
    used_mm += [z for one in shaft.get("sections", ()) for z in (one["from_mm"], one["to_mm"])]
    way = 1 if max(used_mm) - max(places.values()) < min(places.values()) - min(used_mm) else -1
    for name, own in positions.items():
        if name not in places:
            last = max(places, key=lambda placed: way * places[placed])
            places[name] = places[last] + way * (
                positions[last]["width_mm"] / 2 + 0.65 * own["width_mm"]
            )
    return places


def stretch(low_mm: float, high_mm: float, diameter_mm: float) -> ShaftSection:
    """Return a solid section whose shape is assumed."""
    return ShaftSection(
        from_mm=low_mm, to_mm=high_mm, diameter_mm=diameter_mm, hole_mm=0.0, assumed=True
    )


def profile(shaft: Shaft, positions: dict[str, Position]) -> list[ShaftSection]:
    """Return the shaft's sections, with each seat as long as its bearing is wide."""
    places = places_of(shaft, positions)
    seats = [
        stretch(
            places[name] - own["width_mm"] / 2, places[name] + own["width_mm"] / 2, own["bore_mm"]
        )
        for name, own in positions.items()
    ]
    sections = shaft.get("sections", [])
    used_mm = [z for one in (*seats, *sections) for z in (one["from_mm"], one["to_mm"])]
    used_mm += [*shaft["forces_at_mm"], *(gear["z_mm"] for gear in shaft["gears"])]
    bores_mm = [seat["diameter_mm"] for seat in seats]
    found: list[ShaftSection] = []
    for low_mm, high_mm in pairwise(sorted(set(used_mm))):
        middle_mm = (low_mm + high_mm) / 2
        seat, section = (
            next((one for one in own if one["from_mm"] <= middle_mm <= one["to_mm"]), None)
            for own in (seats, sections)
        )
        inside = not sections and min(places.values()) < middle_mm < max(places.values())
        plain = stretch(low_mm, high_mm, max(bores_mm) if inside else min(bores_mm))
        piece = (section or plain) | {"from_mm": low_mm, "to_mm": high_mm}
        if seat:
            piece["diameter_mm"] = seat["diameter_mm"]
        if found and _shape(found[-1]) == _shape(piece):
            found[-1]["to_mm"] = high_mm
        else:
            found.append(piece)
    return found


def _shape(section: ShaftSection) -> tuple[float, float, bool]:
    return section["diameter_mm"], section["hole_mm"], section["assumed"]


def without(sections: list[ShaftSection], low_mm: float, high_mm: float) -> list[ShaftSection]:
    """Return sections with a stretch cut out."""
    below = [one | {"to_mm": min(one["to_mm"], low_mm)} for one in sections]
    above = [one | {"from_mm": max(one["from_mm"], high_mm)} for one in sections]
    return [one for one in below + above if one["from_mm"] < one["to_mm"]]


def body(pen: Pen, sections: list[ShaftSection], forces_at_mm: list[float]) -> None:
    """Draw a shaft with its centre line, and an arrow where a stated force acts."""
    for one in sections:
        place = (one["from_mm"] + one["to_mm"]) / 2, one["to_mm"] - one["from_mm"]
        radius_mm, hole_mm = one["diameter_mm"] / 2, one["hole_mm"] / 2
        pen.box("shaft assumed" if one["assumed"] else "shaft", *place, -radius_mm, radius_mm)
        if hole_mm:
            pen.box("hole", *place, -hole_mm, hole_mm)
    if not sections:
        return
    low_mm, high_mm = sections[0]["from_mm"], sections[-1]["to_mm"]
    over_mm = 0.03 * (high_mm - low_mm)
    pen.line("axis", (low_mm - over_mm, 0), (high_mm + over_mm, 0))
    for z_mm in forces_at_mm:
        under_mm = [
            one["diameter_mm"] for one in sections if one["from_mm"] <= z_mm <= one["to_mm"]
        ]
        tip_mm, head_mm = max(under_mm, default=0.0) / 2, 0.8 * over_mm
        pen.line("force", (z_mm, tip_mm + 3 * head_mm), (z_mm, tip_mm + head_mm))
        barbs = ((z_mm + way * 0.4 * head_mm, tip_mm + head_mm) for way in (-1, 1))
        pen.polygon("force", (z_mm, tip_mm), *barbs)


def pressure_centres(shaft: Shaft, positions: dict[str, Position]) -> dict[str, float]:
    """Return the z at which each bearing of an adjusted pair holds the shaft."""
    places = places_of(shaft, positions)
    pair = sorted(
        (p for p in positions if positions[p]["role"] == "adjusted"), key=places.__getitem__
    )
    outward = 1 if shaft["arrangement"] == "back_to_back" else -1
    centres = {}
    for name, side in zip(pair, (-1, 1), strict=False):
        own = positions[name]
        offset_mm = (own["pressure_centre_mm"] or 0.0) - own["width_mm"] / 2
        centres[name] = places[name] + side * outward * offset_mm
    return centres


def bearing(pen: Pen, own: Position, z_mm: float, centre_mm: float | None = None) -> None:
    """Draw the envelope to scale, and the rolling elements as symbols."""
    family = FAMILIES[own["family"]]
    inner_mm, outer_mm = own["bore_mm"] / 2, own["outside_mm"] / 2
    rows = family.rows * (2 if own["matched_set"] else 1)
    room_mm, height_mm = own["width_mm"] / rows, outer_mm - inner_mm
    for side in (1, -1):
        middle_mm = side * (inner_mm + outer_mm) / 2
        pen.box(f"ring {own['role']}", z_mm, own["width_mm"], side * inner_mm, side * outer_mm)
        for row in range(rows):
            at_mm = z_mm + room_mm * (row + 0.5 - rows / 2)
            if family.ball:
                size_mm = min(0.6 * height_mm, 0.8 * room_mm)
                pen.canvas.circle("element", pen.at(at_mm, middle_mm), size_mm)
                continue
            half_z, half_r = (0.2, 0.35) if family.thrust_bearing else (0.33, 0.22)
            lean_mm = side * 0.1 * height_mm * _rising(own, at_mm - z_mm, z_mm, centre_mm)
            corners = (
                (at_mm + a * half_z * room_mm, middle_mm + a * lean_mm + b * half_r * height_mm)
                for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))
            )
            pen.polygon("element", *corners)
        if centre_mm is not None:
            pen.line("contact", (z_mm, middle_mm), (centre_mm, 0))


def _rising(own: Position, offset_mm: float, z_mm: float, centre_mm: float | None) -> int:
    """Return the way along z in which a roller rises: to its pressure centre, or to the middle."""
    if centre_mm is not None:
        return 1 if centre_mm > z_mm else -1
    if offset_mm and own["family"] in ("tapered_roller", "spherical_roller"):
        return -1 if offset_mm > 0 else 1
    return 0
