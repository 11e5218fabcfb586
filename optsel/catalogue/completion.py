"""Filling in the figures that a row lacks, and finding the rows that cannot be rated."""

import math
from collections import defaultdict

import numpy as np

from optsel.catalogue import scale
from optsel.catalogue.columns import LABELS
from optsel.physics import life
from optsel.physics.arrays import Array
from optsel.physics.families import FAMILIES, KINDS, kind_of

SIZES = ("bore_mm", "outside_mm", "width_mm", "rating_n", "static_rating_n")
FACTORS = ("contact_angle_deg", "e", "y", "y0", "y1", "y2", "f0", "kr", "centre_mm")
_POSITIVE = (
    *("fatigue_limit_n", "mass_kg", "reference_rpm", "limiting_rpm", "grease_rpm", "oil_rpm"),
    *FACTORS[1:],
)
_SMALLEST, _LARGEST = 1e-3, 1e10
MASS_EXPONENT = 0.73
_GREASE_OVER_OIL = 0.78  # the lowest ratio in the built-in catalogue


def complete(columns: dict[str, Array]) -> dict[str, Array]:
    """Add the estimates and the derived columns to freshly read ones."""
    count = len(columns["designation"])
    columns["mean_diameter_mm"] = (columns["bore_mm"] + columns["outside_mm"]) / 2
    estimated: list[set[str]] = [set() for _ in range(count)]
    for name in _POSITIVE:  # tables write 0 for a figure that they lack
        columns[name] = np.where(columns[name] == 0, np.nan, columns[name])
    _find_problems(columns)
    with np.errstate(invalid="ignore", divide="ignore"):
        for name, estimate in _estimates(columns).items():
            lacking = np.isnan(columns[name]) & (estimate > 0)
            columns[name] = np.where(lacking, estimate, columns[name])
            for row in np.flatnonzero(lacking):
                estimated[row].add(name)
    _imply_factors(columns, estimated)
    columns["estimated"] = np.array([frozenset(names) for names in estimated], dtype=object)
    return columns | _derived(columns)


def _find_problems(columns: dict[str, Array]) -> None:
    """Give each row its first problem."""
    angle = columns["contact_angle_deg"]
    radial = scale.typical(columns, "thrust_bearing", 1) == 0
    tests = [(columns["designation"] == "", "no designation")]
    tests += [(np.isnan(columns[name]), f"no {LABELS[name]}") for name in SIZES]
    tests += [
        (
            ~((columns[name] > _SMALLEST) & (columns[name] < _LARGEST)),
            f"{LABELS[name]} out of range",
        )
        for name in SIZES
    ]
    tests += [(columns[name] < 0, f"negative {LABELS[name]}") for name in _POSITIVE[:-1]]
    tests += [
        (columns["bore_mm"] >= columns["outside_mm"], "bore is not below the outside diameter"),
        ((angle < 0) | (angle > 90), "contact angle outside 0 to 90 degrees"),
        (radial & (angle > 45), "a contact angle above 45 degrees, so it is no radial bearing"),
        (columns["family"] == "", "no family, and the designation does not tell it"),
    ]
    for failing, problem in tests:
        columns["problem"][failing & (columns["problem"] == "")] = problem


def _estimates(columns: dict[str, Array]) -> dict[str, Array]:
    static_n, dm = columns["static_rating_n"], columns["mean_diameter_mm"]
    by_contact = [
        life.fatigue_limit_n(static_rating_n=static_n, mean_diameter_mm=dm, ball=ball)
        for ball in (True, False)
    ]
    return {
        "fatigue_limit_n": np.where(scale.typical(columns, "ball", 0), *by_contact),
        "mass_kg": scale.solid_mass_kg(columns) * scale.typical(columns, "steel_share", np.nan),
        "grease_rpm": _GREASE_OVER_OIL * columns["oil_rpm"],
        "contact_angle_deg": np.where(np.isnan(columns["e"]), columns["named_angle_deg"], np.nan),
    }


def _imply_factors(columns: dict[str, Array], estimated: list[set[str]]) -> None:
    """Fill in the factors that follow from others, once for all rows that state the same."""
    names = (*FACTORS, "width_mm", "mean_diameter_mm")
    figures = np.column_stack([columns[name] for name in names])
    inputs = figures.copy()
    inputs[scale.typical(columns, "needs_partner", 0) == 0, -2:] = 0  # sizes serve pressure centres
    alike = defaultdict(list)
    families, codes = columns["family"].tolist(), columns["series_code"].tolist()
    for row in np.flatnonzero(columns["problem"] == "").tolist():
        alike[families[row], codes[row], inputs[row].tobytes()].append(row)
    for (family_name, code, _), rows in alike.items():
        family = FAMILIES[family_name]
        known = dict(zip(names, figures[rows[0]].tolist(), strict=True))
        index = rows[0] if len(rows) == 1 else np.array(rows)
        for name, value in family.implied(known, code).items():
            if math.isnan(known[name]) and math.isfinite(value):
                columns[name][index] = known[name] = value
                for row in rows:
                    estimated[row].add(name)
        if lacking := [LABELS[name] for name in family.needs if math.isnan(known[name])]:
            columns["problem"][rows] = f"no {' or '.join(lacking)} for a {family.name} bearing"


def _derived(columns: dict[str, Array]) -> dict[str, Array]:
    types = list(zip(columns["family"].tolist(), columns["design"].tolist(), strict=True))
    kinds = {own: KINDS.index(kind_of(*own)) for own in set(types) if own[0]}
    ways = {own: KINDS[kind].ways(own[1]) for own, kind in kinds.items()}
    lip_mm = np.where(np.isnan(columns["d2_mm"]), columns["d1_mm"], columns["d2_mm"])
    guess_mm = columns["bore_mm"] + 0.3 * (columns["outside_mm"] - columns["bore_mm"])
    capped = columns["seal"] != "open"
    grease_rpm = np.fmin(columns["grease_rpm"], columns["limiting_rpm"])
    oil_rpm = np.fmin(columns["oil_rpm"], columns["limiting_rpm"])
    skf = np.array([maker.upper() == "SKF" for maker in columns["manufacturer"].tolist()])
    return {
        "capped": capped,
        "grease_limit_rpm": grease_rpm,
        "oil_limit_rpm": np.where(capped | np.isnan(oil_rpm), grease_rpm, oil_rpm),
        "may_be_explorer": np.where(columns["explorer"] == "", skf, columns["explorer"] == "yes"),
        "kind": np.array([kinds.get(own, 0) for own in types]),
        "ways": np.array([ways.get(own, 0) for own in types]),
        "units": np.ones(len(types), dtype=int),
        "lip_diameter_mm": np.where(lip_mm > 0, lip_mm, guess_mm),
    }


def relative_cost(columns: dict[str, Array]) -> Array:
    """Return factor * mass^0.73, where 1 is a deep groove ball bearing of 1 kg."""
    kinds = zip(columns["kind"].tolist(), columns["series_code"].tolist(), strict=True)
    known = [KINDS[kind].cost_factor(code) for kind, code in kinds]
    factor = np.where(columns["family"] == "", np.nan, known)
    return np.asarray(factor * np.abs(columns["mass_kg"]) ** MASS_EXPONENT)
