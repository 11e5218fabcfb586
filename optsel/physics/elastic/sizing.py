"""A bearing's inside, estimated from its envelope and its static rating.

C is left out on purpose: it hardly depends on the elements' size at a given C0, and makers raise
it above ISO 281's formula, so solving for both makes the elements far too large.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from optsel.physics.elastic.geometry import Geometry, covered, static_factor, static_rating_n
from optsel.physics.families import FAMILIES


class Stated(NamedTuple):
    """Sizes that are known: Z, Dw, Dpw and Lwe. None or NaN leaves one to the estimate."""

    elements: float | None = None
    element_mm: float | None = None
    pitch_mm: float | None = None
    length_mm: float | None = None


class _Build(NamedTuple):
    share: float  # Dw over D - d
    fill: float  # of the pitch circle: usual for rollers, the most for balls


_BUILDS = {
    "deep_groove_ball": _Build(0.30, 0.92),
    "angular_contact_ball": _Build(0.32, 0.92),
    "four_point_contact_ball": _Build(0.32, 0.92),
    "double_row_angular_contact_ball": _Build(0.29, 0.92),
    "self_aligning_ball": _Build(0.25, 0.92),
    "cylindrical_roller": _Build(0.27, 0.80),
    "needle_roller": _Build(0.15, 0.70),
    "tapered_roller": _Build(0.25, 0.85),
    "spherical_roller": _Build(0.26, 0.85),
}
_FULL_COMPLEMENT, _NEEDLE_CAGE, _DRAWN_CUP = (
    _Build(0.27, 1.0),
    _Build(0.5, 0.65),
    _Build(0.35, 0.65),
)
_BY_CODE = {
    "cylindrical_roller": {"NCF": _FULL_COMPLEMENT, "NJG": _FULL_COMPLEMENT},
    "needle_roller": {"K": _NEEDLE_CAGE, "HK": _DRAWN_CUP, "BK": _DRAWN_CUP},
}
_LARGEST_BALL = 0.40  # of D - d
_LONGEST_ROLLERS = 0.92  # of the width
_FILLING_ARC_RAD = 1.64  # half the arc of balls that can be put into a deep groove bearing


def estimate(row: Mapping[str, Any], stated: Stated | None = None) -> Geometry:
    """Return the geometry of a single bearing. A ValueError says why there is none.

    `row` has the catalogue's columns `family`, `bore_mm`, `outside_mm`, `width_mm`, `rating_n`
    and `static_rating_n`, and where they apply `design`, `series`, `series_code`, `ways`,
    `contact_angle_deg`, `e`, `y` and `centre_mm`. The estimate meets C0 unless the elements would
    not fit; `static_rating_n` of the result then falls short of the row's.
    """
    family, design = str(row["family"]), str(row.get("design", ""))
    if not covered(family, design):
        raise ValueError(f"the elastic model does not cover {family} {design}".strip())
    known = _known(stated or Stated(), FAMILIES[family].ball)
    build = _build(row)
    g = replace(_first_guess(row, build, known), **known)
    if g.element_mm > (g.outside_mm - g.bore_mm) / 2 or not g.bore_mm < g.pitch_mm < g.outside_mm:
        raise ValueError(f"Dw {g.element_mm:g} and Dpw {g.pitch_mm:g} do not fit between d and D")
    sized = _with_balls if g.ball else _with_rollers
    g = sized(g, float(row["static_rating_n"]), build, known)
    if g.elements > _most_elements(g):
        raise ValueError(f"{g.elements} elements of {g.element_mm:.3g} mm do not fit in one row")
    if "length_mm" in known and g.rows * g.length_mm * g.cos > g.width_mm:
        raise ValueError(f"rollers {g.length_mm:g} mm long do not fit in the bearing's width")
    sizes = Stated._fields[:3] if g.ball else Stated._fields
    estimated = tuple(name for name in sizes if name not in known)
    return replace(g, row_at_mm=_row_at_mm(g, row), estimated=estimated)


def _number(row: Mapping[str, Any], key: str) -> float | None:
    value = row.get(key)
    return None if value is None or math.isnan(value) else float(value)


def _known(stated: Stated, ball: bool) -> dict[str, Any]:
    given = stated._asdict()
    known: dict[str, Any] = {key: _number(given, key) for key in given}
    known = {key: value for key, value in known.items() if value is not None}
    if ball:
        known.pop("length_mm", None)
    if not all(0 < value < math.inf for value in known.values()):
        raise ValueError("Z, Dw, Dpw and Lwe must be above zero")
    if "elements" in known:
        if known["elements"] < 3 or known["elements"] % 1:
            raise ValueError(f"Z must be a whole number from 3, not {known['elements']:g}")
        known["elements"] = int(known["elements"])
    return known


def _build(row: Mapping[str, Any]) -> _Build:
    if row["family"] == "cylindrical_roller" and row.get("series_code") == "full":
        return _FULL_COMPLEMENT
    special = _BY_CODE.get(row["family"], {})
    codes = f"{row.get('design', '')} {row.get('series', '')}".upper().split()
    return next((special[code] for code in codes if code in special), _BUILDS[row["family"]])


def _angle_deg(row: Mapping[str, Any]) -> float:
    family = row["family"]
    if family in ("deep_groove_ball", "cylindrical_roller", "needle_roller"):
        return 0.0
    listed, e = _number(row, "contact_angle_deg"), _number(row, "e")
    if e and family in ("tapered_roller", "spherical_roller", "self_aligning_ball"):
        return math.degrees(math.atan(e / 1.5))
    if listed:
        return listed
    if family == "four_point_contact_ball":
        return 35.0
    raise ValueError("the elastic model needs the contact angle")


def _first_guess(row: Mapping[str, Any], build: _Build, known: Mapping[str, Any]) -> Geometry:
    family, bore_mm, outside_mm = (
        str(row["family"]),
        float(row["bore_mm"]),
        float(row["outside_mm"]),
    )
    element_mm = known.get("element_mm", build.share * (outside_mm - bore_mm))
    on_shaft = build in (_NEEDLE_CAGE, _DRAWN_CUP)
    g = Geometry(
        family=family,
        elements=3,
        element_mm=element_mm,
        pitch_mm=bore_mm + element_mm if on_shaft else (bore_mm + outside_mm) / 2,
        rating_n=float(row["rating_n"]),
        angle_deg=_angle_deg(row),
        bore_mm=bore_mm,
        outside_mm=outside_mm,
        width_mm=float(row["width_mm"]),
        inner_ring=not on_shaft,
    )
    if family != "cylindrical_roller":
        return g
    ribs = int(row.get("ways", FAMILIES[family].ways(str(row.get("design", "")))))
    e, y = _number(row, "e"), _number(row, "y")
    return replace(g, ribs=ribs, rib_factors=(e, y) if e and y else g.rib_factors)


def _most_elements(g: Geometry) -> int:
    return math.floor(math.pi / math.asin(g.element_mm / g.pitch_mm) + 1e-9)


def _filling(g: Geometry, fill: float) -> float:
    return fill * math.pi * g.pitch_mm / g.element_mm


def _with_ball_size(g: Geometry, static_n: float, *, filled: bool = False) -> Geometry:
    """Solve C0 for Dw. With `filled`, Z follows Dw as it does in a deep groove bearing."""
    largest_mm = min(_LARGEST_BALL * (g.outside_mm - g.bore_mm), 0.5 * g.pitch_mm)
    size_mm, count, per_ball = g.element_mm, float(g.elements), g.rows * g.cos
    for _ in range(25):
        if filled:
            count = 1 + _FILLING_ARC_RAD / math.asin(size_mm / g.pitch_mm)
        factor = static_factor(g.family, size_mm * g.cos / g.pitch_mm)
        size_mm = min(math.sqrt(static_n / (factor * per_ball * count)), largest_mm)
    return replace(g, elements=round(count), element_mm=size_mm)


def _with_balls(g: Geometry, static_n: float, build: _Build, known: Mapping[str, Any]) -> Geometry:
    if "elements" in known:
        return g if "element_mm" in known else _with_ball_size(g, static_n)
    if g.family == "deep_groove_ball" and "element_mm" not in known:
        return _with_ball_size(_with_ball_size(g, static_n, filled=True), static_n)
    needed = round(g.elements * static_n / static_rating_n(g))
    g = replace(g, elements=max(3, min(needed, math.floor(_filling(g, build.fill)))))
    if "element_mm" in known:
        return g
    g = _with_ball_size(g, static_n)
    while g.elements > _most_elements(g):  # fewer and larger balls take less of the circle
        g = _with_ball_size(replace(g, elements=g.elements - 1), static_n)
    return g


def _with_rollers(
    g: Geometry, static_n: float, build: _Build, known: Mapping[str, Any]
) -> Geometry:
    if "elements" in known and "element_mm" not in known:
        spaced_mm = build.fill * g.pitch_mm * math.sin(math.pi / g.elements)
        g = replace(
            g, element_mm=min(spaced_mm, 1.2 * g.element_mm, (g.outside_mm - g.bore_mm) / 2)
        )
    longest_mm = _LONGEST_ROLLERS * g.width_mm / (g.rows * g.cos)
    total_mm = static_n / static_rating_n(replace(g, elements=1, length_mm=1.0))  # Z Lwe
    if "elements" not in known:
        count = max(round(_filling(g, build.fill)), math.ceil(total_mm / longest_mm))
        if "length_mm" in known:
            count = round(total_mm / g.length_mm)
        g = replace(g, elements=max(3, min(count, _most_elements(g))))
    if "length_mm" in known:
        return g
    return replace(g, length_mm=min(total_mm / g.elements, longest_mm))


def _row_at_mm(g: Geometry, row: Mapping[str, Any]) -> float:
    """Place the row: a tapered bearing's so that its pressure centre is the catalogue's."""
    if g.family == "double_row_angular_contact_ball":
        return -g.width_mm / 4
    centre_mm = _number(row, "centre_mm")
    if g.family != "tapered_roller" or centre_mm is None:
        return 0.0
    return g.width_mm / 2 - centre_mm + g.pitch_mm / 2 * g.sin / g.cos
