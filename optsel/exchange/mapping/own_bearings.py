"""The model's own bearings: what they are, and whether optsel can rate them."""

import csv
import io
import re
from bisect import bisect
from typing import NamedTuple

import numpy as np

from optsel.catalogue import designation
from optsel.catalogue.assembly import assemble
from optsel.catalogue.entry import CatalogueFile
from optsel.catalogue.table import Catalogue
from optsel.exchange.mapping.stages import Keys
from optsel.exchange.notes import tidy
from optsel.exchange.rexs.model import Component, Model
from optsel.inputs.errors import InputError
from optsel.inputs.source import Source
from optsel.study.values import SIZE_TOLERANCE_MM

ADJUSTED = ("tapered_roller", "angular_contact_ball")
# By `bearing_type`: the family with one row, and with two.
_FAMILIES = {
    "radial_grooved_ball_bearing": ("deep_groove_ball", "deep_groove_ball"),
    "angular_contact_ball_bearing": ("angular_contact_ball", "double_row_angular_contact_ball"),
    "four_point_contact_ball_bearing": ("four_point_contact_ball", "other"),
    "radial_self_aligning_ball_bearing": ("self_aligning_ball", "self_aligning_ball"),
    "radial_roller_bearing": ("cylindrical_roller", "cylindrical_roller"),
    "radial_needle_roller_bearing": ("needle_roller", "needle_roller"),
    "radial_tapered_roller_bearing": ("tapered_roller", "tapered_pair"),
    "radial_self_aligning_roller_bearing": ("spherical_roller", "spherical_roller"),
    "axial_grooved_ball_bearing": ("thrust_ball", "other"),
    "axial_roller_bearing": ("cylindrical_roller_thrust", "other"),
    "axial_self_aligning_roller_bearing": ("spherical_roller_thrust", "other"),
}
_SIZES = {"d_mm": "inner_diameter", "D_mm": "outer_diameter", "B_mm": "width"}
_TWO_ROWS = {"e": "catalogue_value_e", **{f"Y{i}": f"axial_factor_y_{i}" for i in (0, 1, 2)}}
_FACTORS = {
    "tapered_roller": {"e": "catalogue_value_e", "Y": "axial_factor_y_2", "Y0": "axial_factor_y_0"},
    "spherical_roller": _TWO_ROWS,
    "self_aligning_ball": _TWO_ROWS,
}
_WITH_AN_ANGLE = (*_FACTORS, "angular_contact_ball", "double_row_angular_contact_ball")
_MAKERS_SUFFIX = re.compile(r"[ ./-]+[^ ./-]*$")


class Own(NamedTuple):
    """A bearing as the model has it. What is not known is empty."""

    part: Component
    maker: str
    designation: str
    family: str
    design: str
    bore_mm: float | None

    @property
    def label(self) -> str:
        return f"{self.maker} {self.designation}".strip()


def own_of(model: Model, part: Component, seat_mm: float | None) -> Own:
    """Return what the model tells of a bearing. A name counts only if its bore fits the seat."""
    bore_mm = part.number("inner_diameter", "mm") or None
    text = part.text("catalogue_designation") or _in_name(part.name, bore_mm or seat_mm)
    decoded = designation.decode(designation.without_maker(text[:80]))
    family = decoded.family
    if kind := part.text("bearing_type"):
        rows = part.whole("number_of_bearing_rows") or len(model.parts(part, "rolling_bearing_row"))
        families = _FAMILIES.get(kind, ("other", "other"))
        if rows or family not in families:
            family = families[rows > 1]
    if bore_mm is None and decoded.family == family:
        bore_mm = decoded.bore_mm
    return Own(part, part.text("manufacturer"), text, family, decoded.design, bore_mm)


def _in_name(name: str, seat_mm: float | None) -> str:
    words = re.split(r"[(\[]", name[:200].rpartition(":")[2])[0].split()
    for text in (" ".join(words[i:]) for i in range(len(words))):
        bore_mm = designation.decode(text).bore_mm
        if bore_mm and seat_mm and abs(bore_mm / seat_mm - 1) < 0.05:
            return text
    return ""


def table_of(rows: list[Keys]) -> bytes:
    """Return catalogue rows as a CSV file."""
    stream = io.StringIO()
    keys = list(dict.fromkeys(key for row in rows for key in row))
    writer = csv.DictWriter(stream, keys, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return stream.getvalue().encode("utf-8", "replace")


def row_of(model: Model, own: Own) -> Keys | None:
    """Return a catalogue row, if the model rates the bearing. A figure of 0 is unknown."""
    part = own.part
    way = "axial" if "thrust" in own.family else "radial"
    figures = {column: part.number(key, "mm") for column, key in _SIZES.items()}
    figures["C_kN"] = part.number(f"{way}_dynamic_load_rating", "kN")
    figures["C0_kN"] = part.number(f"{way}_static_load_rating", "kN")
    if not all(figures.values()):
        return None
    figures["Pu_kN"] = part.number("fatigue_limit_load", "kN")
    figures["n_ref_rpm"] = part.number("reference_speed", "1 / min")
    figures["n_lim_rpm"] = part.number("limiting_speed", "1 / min")
    figures["mass_kg"] = part.number("mass_of_component", "kg")
    figures |= {column: part.number(key) for column, key in _FACTORS.get(own.family, {}).items()}
    if own.family in _WITH_AN_ANGLE:
        for row in model.parts(part, "rolling_bearing_row")[:1]:
            figures["contact_angle_deg"] = abs(row.number("pressure_angle", "deg") or 0)
    named = {
        "manufacturer": _as_cell(own.maker),
        "designation": _as_cell(own.designation) or f"b{part.id}",
        "family": own.family,
    }
    return named | {column: tidy(value) for column, value in figures.items() if value}


def _as_cell(text: str) -> str:
    """A spreadsheet would take a cell that starts with one of these for a formula."""
    return text.lstrip("=+-@ ")


def problem_of(row: Keys) -> str:
    """Return why a row cannot be rated; nothing if it can."""
    if row["family"] in ("", "other", "tapered_pair"):
        return "optsel has no method for its type"
    try:
        return str(assemble((CatalogueFile(Source("row.csv", table_of([row]))),))["problem"][0])
    except InputError as error:
        return error.faults[0].message.rstrip(".")


def built_in(own: Own, bore_mm: float | None) -> tuple[str, float]:
    """Return the name and width of the built-in bearing meant, or else of its weakest namesake."""
    catalogue, text = assemble(), designation.without_maker(own.designation[:80])
    seal = designation.decode(text).seal[0]
    while text and bore_mm:
        rows = np.array(catalogue.find(text), dtype=int)
        rows = rows[
            catalogue.usable[rows]
            & (np.abs(catalogue["bore_mm"][rows] - bore_mm) <= SIZE_TOLERANCE_MM)
            & (catalogue["family"][rows] == own.family)
            & (catalogue["seal"][rows] == seal)
        ]
        if len(rows):
            row = min(rows, key=lambda one: _rank(catalogue, one, own.maker))
            return catalogue.label(row), float(catalogue["width_mm"][row])
        text = _MAKERS_SUFFIX.sub("", text) if _MAKERS_SUFFIX.search(text) else ""
    return "", 0.0


def _rank(catalogue: Catalogue, row: int, maker: str) -> tuple[bool, float]:
    return catalogue["manufacturer"][row].lower() != maker.lower(), catalogue["rating_n"][row]


def usual_bores_mm(seat_mm: float) -> list[float]:
    """Return a seat's diameter if bearings are made for it, or else the usual bores beside it.

    The nearer one comes first.
    """
    catalogue = assemble()
    bores_mm = catalogue["bore_mm"][catalogue["family"] != "needle_roller"]
    if (np.abs(bores_mm - seat_mm) <= SIZE_TOLERANCE_MM).any() or not 3 < seat_mm < 500:
        return [seat_mm]
    usual = [*range(3, 11), 12, 15, 17, *range(20, 110, 5), *range(110, 200, 10)]
    usual += range(200, 501, 20)
    above = bisect(usual, seat_mm)
    return sorted([usual[above], usual[above - 1]], key=lambda bore: abs(bore - seat_mm))
