"""Units that a table does not state, told from what a bearing of that size can be."""

from __future__ import annotations

from itertools import repeat
from typing import TYPE_CHECKING

import numpy as np

from optsel.inputs.errors import InputError
from optsel.inputs.units import FORCE, INCH_MM, MASS
from optsel.physics.arrays import Array
from optsel.physics.families import FAMILIES

if TYPE_CHECKING:
    from optsel.inputs.tables import Table

STEEL_KG_PER_MM3 = 7.85e-6
C_OVER_C90 = 3.9
UNSTATED = {FORCE: {"kN": 1000.0, "N": 1.0}, MASS: {"kg": 1.0, "g": 1e-3}}
# How far a table's median row may lie from what is expected, if its unit is to be inferred.
WINDOWS = {
    "rating_n": (0.36, 3.0),
    "c90_n": (0.36, 3.0),
    "static_rating_n": (0.3, 3.0),
    "fatigue_limit_n": (0.2, 4.0),
    "mass_kg": (0.4, 1.7),
}
# A stated unit is doubted only where no material explains the figures; polymers carry 1/100.
STATED_WINDOWS = dict.fromkeys(("rating_n", "c90_n", "static_rating_n"), (1 / 300, 200.0))
STATED_WINDOWS["fatigue_limit_n"] = (0.0, 14.0)
_OTHER_LENGTHS = (("inches", "in", INCH_MM), ("centimetres", "cm", 10), ("metres", "m", 1000))


def solid_mass_kg(columns: dict[str, Array]) -> Array:
    """Return the mass of a solid steel ring of each row's size."""
    area_mm2 = np.pi / 4 * (columns["outside_mm"] ** 2 - columns["bore_mm"] ** 2)
    return np.asarray(STEEL_KG_PER_MM3 * area_mm2 * columns["width_mm"])


def typical(columns: dict[str, Array], constant: str, unknown: float) -> Array:
    """Return a constant of each row's family."""
    known = {name: getattr(family, constant) for name, family in FAMILIES.items()}
    names = columns["family"].tolist()
    return np.fromiter(map(known.get, names, repeat(unknown)), float, len(names))


def section_mm2(columns: dict[str, Array]) -> Array:
    """Return dm * B, to which ratings are roughly proportional."""
    return np.asarray((columns["bore_mm"] + columns["outside_mm"]) / 2 * columns["width_mm"])


def expected(columns: dict[str, Array], name: str) -> Array:
    """Return a rating, Pu or mass as it is typical of each row's family and size."""
    if name == "mass_kg":
        return np.asarray(solid_mass_kg(columns) * typical(columns, "steel_share", 0.72))
    if name == "fatigue_limit_n":
        return columns["static_rating_n"] / 14
    constant = "static_rating_mpa" if name == "static_rating_n" else "rating_mpa"
    rating_n = section_mm2(columns) * typical(columns, constant, 35)
    return np.asarray(rating_n / C_OVER_C90 if name == "c90_n" else rating_n)


def refuse_other_lengths(table: Table, columns: dict[str, Array], named_bore_mm: Array) -> None:
    """Refuse sizes that have no unit and cannot be millimetres."""
    if "bore_mm" not in table or table.has_unit("bore_mm"):
        return
    ratio = _median_ratio(columns["bore_mm"], named_bore_mm)
    if np.isnan(ratio) and _median_ratio(columns["outside_mm"], np.ones(len(table))) < 0.7:
        ratio = 1e-3  # no bearing is that small in mm, and hardly a table of them in inches
    for words, unit, size_mm in _OTHER_LENGTHS:
        if 0.76 < ratio * size_mm < 1.27:
            message = (
                f"the sizes look like {words}. Put the unit in each heading, as in d [{unit}]."
            )
            raise InputError(table.fault(message, "bore_mm"))


def infer_units(table: Table, columns: dict[str, Array]) -> None:
    """Scale the columns that have no unit, in place, and note each reading."""
    if not all(map(table.has_unit, ("bore_mm", "outside_mm", "width_mm"))):
        table.note("sizes have no unit, and are read as mm")
    for name in WINDOWS:
        if name in table and not table.faults:
            ratio = _median_ratio(columns[name], expected(columns, name))
            if table.has_unit(name):
                _check_stated(table, name, ratio)
            else:
                columns[name] = columns[name] * _inferred(table, name, ratio)


def _median_ratio(values: Array, expected: Array) -> float:
    known = (values > 0) & (expected > 0)
    return float(np.median(values[known] / expected[known])) if known.any() else np.nan


def _check_stated(table: Table, name: str, ratio: float) -> None:
    least, most = STATED_WINDOWS.get(name, (0, np.inf))
    if ratio < least or ratio > most:
        message = (
            f"is about {float(f'{ratio:.2g}'):g} times what such bearings have. "
            "Check its unit, in the heading or in `columns:`, and those of the sizes."
        )
        table.faults.append(table.fault(message, name))


def _inferred(table: Table, name: str, ratio: float) -> float:
    """Return the factor of the unit that puts the median row near its expected value."""
    if table.cell_units(name) - {""}:
        table.faults.append(table.fault("has a unit in some cells only. Put it in all.", name))
        return 1.0
    if np.isnan(ratio):
        return 1.0
    heading, (least, most) = table.places[name].heading, WINDOWS[name]
    choices = UNSTATED[MASS if name == "mass_kg" else FORCE]
    for unit, factor in choices.items():
        if least < ratio * factor < most:
            table.note(f"{heading} has no unit, and is read as {unit}")
            return factor
    message = (
        f"has no unit, and fits neither {' nor '.join(choices)} for bearings of this size. "
        f"Put the unit in the heading, as in {heading} [{'lb' if 'kg' in choices else 'lbf'}], "
        "or rename the column if it holds something else."
    )
    table.faults.append(table.fault(message, name))
    return 1.0
