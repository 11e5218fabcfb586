"""Reading a column on trial, and holding its values against what a field can be."""

import copy
from typing import NamedTuple

import numpy as np

from optsel.catalogue import scale
from optsel.inputs import cells, headers, units
from optsel.inputs.layout import Place
from optsel.inputs.tables import Table
from optsel.physics import life
from optsel.physics.arrays import Array

RATINGS = ("static_rating_n", "rating_n", "c90_n")
SPEEDS = ("reference_rpm", "limiting_rpm", "grease_rpm", "oil_rpm")
OUT_OF_RANGE = "its values are not"
UNREADABLE = "it holds text, or another kind of unit"
# All ranges are wider than those of makers' tables: they tell columns apart, not misprints.
_FACTORS = {
    "e": (0.05, 3),
    "y": (0.2, 6),
    "y0": (0.15, 7),
    "y1": (0.3, 8),
    "y2": (0.5, 12),
    "f0": (5, 20),
    "kr": (0.003, 1),
    "k_factor": (0.3, 4),
    "contact_angle_deg": (5, 90),
}
_TAPERED_FACTORS = {"e": (0.05, 1.55), "y": (0.38, 6)}  # up to 45 degrees; past it, swapped
_DIAMETERS = ("d1_mm", "d2_mm", "shaft_shoulder_mm", "housing_shoulder_mm")
_SPEED_FACTOR_MM_RPM = (1e4, 4e6)


class Bounds(NamedTuple):
    """What each row's value can be, NaN where nothing is known, and that in words."""

    least: Array | float
    most: Array | float
    words: str


def values_at(table: Table, name: str, place: Place) -> tuple[Array, Array]:
    """Return a column as a field would read it, and which of its cells it cannot read at all.

    Broken and ambiguous cells are neither: they are refused if the column is taken.
    """
    probe = copy.copy(table)
    probe.places, probe.faults, probe.notes = table.places | {name: place}, [], []
    values, column = probe.numbers(name), table.cells_at(place)
    if any(fault.line is None for fault in probe.faults):
        return values, np.ones(len(table), dtype=bool)
    bad = {f.value for f in probe.faults if "ambiguous" not in f.message}
    bad = {cell for cell in bad if not cells.is_broken(cell)}
    if not bad:
        return values, np.zeros(len(table), dtype=bool)
    return values, np.array([cell in bad for cell in column], dtype=bool)


def states_unit(table: Table, name: str, place: Place) -> bool:
    """Tell whether a column's heading, or all its cells, give a unit that the field can have."""
    dimension = table.fields[name].dimension or units.NUMBER
    found = {place.unit} if place.unit else None
    found = found or {one.unit for one in cells.readings(table.cells_at(place)).values()}
    return bool(found) and all(unit and dimension.listed(unit) for unit in found)


def agree(first: Array, second: Array) -> bool:
    """Tell whether two columns say the same, but for rounding and the odd misprint."""
    both = (first > 0) & (second > 0)
    return bool(10 * (np.abs(first - second) > 0.02 * first)[both].sum() <= both.sum())


class Trial:
    """What is known of a table's rows while its columns are settled, the sizes first."""

    def __init__(self, table: Table, family: Array, named_bore_mm: Array, c90: bool) -> None:
        self.table, self.named_bore_mm, self.c90 = table, named_bore_mm, c90
        unknown = np.full(len(table), np.nan)
        self.known = {"family": family} | dict.fromkeys(table.fields.keys() - {"family"}, unknown)

    def keep(self, name: str) -> None:
        """Remember a settled column, for the later ones to be held against."""
        if name not in self.table:
            return
        values = self.values(name, self.table.places[name])
        if name == "bore_mm":  # it may be written once for its group
            values = values[np.maximum.accumulate(np.arange(len(values)) * ~np.isnan(values))]
        self.known[name] = values

    def values(self, name: str, place: Place) -> Array:
        """Return a column's values, in the unit that fits best where it states none."""
        values, _ = values_at(self.table, name, place)
        dimension = self.table.fields[name].dimension or units.NUMBER
        choices = {} if states_unit(self.table, name, place) else scale.UNSTATED.get(dimension, {})
        least, most, _ = self._bounds(name, place)
        scaled = [values * factor for factor in choices.values()] or [values]
        return max(scaled, key=lambda one: int(((one >= least) & (one <= most)).sum()))

    def misfit(self, name: str, place: Place) -> str:
        """Return why a column cannot be the field, or "" if it can."""
        values, unreadable = self.values(name, place), values_at(self.table, name, place)[1]
        stated = (values != 0) & ~np.isnan(values)
        if unreadable.sum() > stated.sum():
            return UNREADABLE
        if not stated.any():
            return ""
        if name == "rating_n" and self._is_cup_width(place):
            return "it is just below the width in every row, like the width of a cup"
        if name in RATINGS and self._is_axial_rating(place):
            return "it is an axial rating, and these are radial bearings"
        if _is_p(name, place) and self._is_exponent(values[stated] / 1000, stated):
            return "it looks like the life exponent"
        least, most, words = self._bounds(name, place)
        outside = ((values < least) | (values > most))[stated].mean()
        tolerated = 0.2 if _is_p(name, place) else 0.5
        return f"{OUT_OF_RANGE} {words}" if outside > tolerated else ""

    def within_width(self, place: Place, least: float = 0) -> bool:
        """Tell whether a bare C is no more than the width, as the width of one ring is."""
        if headers.bare_name(place.heading) != "C" or states_unit(self.table, "rating_n", place):
            return False
        share = values_at(self.table, "rating_n", place)[0] / self.known["width_mm"]
        share = share[share > 0]
        return bool(len(share) and ((share >= least) & (share <= 1)).mean() >= 0.9)

    def _is_cup_width(self, place: Place) -> bool:
        symbols = {headers.bare_name(heading) for heading in self.table.layout.headings}
        tapered = (self.known["family"] == "tapered_roller").mean() > 0.5
        hinted = tapered or {"T", "B"} <= symbols or any(s.startswith("Cd") for s in symbols)
        return not self.c90 and hinted and self.within_width(place, 0.5)

    def _is_axial_rating(self, place: Place) -> bool:
        axial = headers.bare_name(place.heading).lower() in ("ca", "c0a", "coa")
        return axial and bool((scale.typical(self.known, "thrust_bearing", 1) == 0).all())

    def _is_exponent(self, values: Array, rows: Array) -> bool:
        varies = len(set(self.known["static_rating_n"][rows].tolist())) > 1
        exponents = (values == 3) | (np.abs(values - 3.32) < 0.021)
        return bool(exponents.all() or (varies and len(set(values.tolist())) == 1))

    def _bounds(self, name: str, place: Place) -> Bounds:
        if name in _FACTORS:
            tapered = (self.known["family"] == "tapered_roller").all()
            least, most = (_FACTORS | _TAPERED_FACTORS if tapered else _FACTORS)[name]
            return Bounds(least, most, f"between {least:g} and {most:g}")
        if self.table.fields[name].dimension is units.LENGTH:
            return self._of_length(name)
        if name in SPEEDS:
            dm = (self.known["bore_mm"] + self.known["outside_mm"]) / 2
            slow, fast = _SPEED_FACTOR_MM_RPM
            return Bounds(slow / dm, fast / dm, "speeds in r/min for bearings of this size")
        if _is_p(name, place):
            return self._near_iso_fatigue_limit()
        usual, (low, high) = scale.expected(self.known, name), scale.WINDOWS[name]
        if name == "rating_n" and self.c90:
            low /= scale.C_OVER_C90
        if name in RATINGS and states_unit(self.table, name, place):
            low, high = scale.STATED_WINDOWS[name]
        against = "this C0" if name == "fatigue_limit_n" else "this size"
        return Bounds(low * usual, high * usual, f"what a bearing of {against} has")

    def _of_length(self, name: str) -> Bounds:
        bore, outside = self.known["bore_mm"], self.known["outside_mm"]
        span, dm = np.where(outside > bore, outside - bore, np.nan), (outside + bore) / 2
        if name in _DIAMETERS:
            return Bounds(bore + 0.004 * span, outside + 0.05 * span, "between d and D")
        named, slender = self.named_bore_mm, ("needle_roller", "cylindrical_roller", "")
        widest = np.where(np.isin(self.known["family"], slender), 10, 2.5)
        return {
            "bore_mm": Bounds(named - 0.5, named + 0.5, "the bores that the designations mean"),
            "outside_mm": Bounds(1.005 * bore, 10 * bore, "outside diameters for these bores"),
            "width_mm": Bounds(0.08 * span, widest * span, "widths for these diameters"),
            "centre_mm": Bounds(0.1 * dm, 2 * dm, "distances from face to pressure centre"),
            "fillet_mm": Bounds(0.001 * span, 0.25 * span, "chamfers for this size"),
        }[name]

    def _near_iso_fatigue_limit(self) -> Bounds:
        """P may be many things, so it must be close to ISO 281's estimate to pass for Pu."""
        known = self.known
        dm, static_n = (known["bore_mm"] + known["outside_mm"]) / 2, known["static_rating_n"]
        ball_n, roller_n = (
            life.fatigue_limit_n(static_rating_n=static_n, mean_diameter_mm=dm, ball=ball)
            for ball in (True, False)
        )
        least = 0.5 * np.where(scale.typical(known, "ball", 1), ball_n, roller_n)
        most = 1.5 * np.where(scale.typical(known, "ball", 0), ball_n, roller_n)
        return Bounds(least, most, "what a bearing of this C0 has")


def _is_p(name: str, place: Place) -> bool:
    return name == "fatigue_limit_n" and headers.bare_name(place.heading).lower() == "p"
