"""Headings and display units. A key's ending says what its figure is measured in."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from optsel.inputs.errors import Fault, InputError, nearest
from optsel.inputs.units import INCH_MM, LBF_N, POUND_KG
from optsel.inputs.words import rounded
from optsel.result.keys import Position

_ENDINGS = {
    "_n_per_um": "N/µm",
    "_mm2s": "mm²/s",
    "_nmm": "N·mm",
    "_rpm": "r/min",
    "_mrad": "mrad",
    "_mpa": "MPa",
    "_mm": "mm",
    "_nm": "N·m",
    "_um": "µm",
    "_kg": "kg",
    "_n": "N",
    "_w": "W",
    "_h": "h",
    "_c": "°C",
}
# The inch unit, and the factor and offset that lead to it.
_INCH = {
    "mm": ("in", 1 / INCH_MM, 0),
    "µm": ("mil", 1 / INCH_MM, 0),
    "kg": ("lb", 1 / POUND_KG, 0),
    "N": ("lbf", 1 / LBF_N, 0),
    "N·mm": ("lbf·in", 1 / LBF_N / INCH_MM, 0),
    "N·m": ("lbf·ft", 1000 / LBF_N / INCH_MM / 12, 0),
    "N/µm": ("lbf/mil", INCH_MM / LBF_N, 0),
    "MPa": ("ksi", INCH_MM**2 / LBF_N / 1000, 0),
    "GPa": ("Mpsi", INCH_MM**2 / LBF_N / 1000, 0),
    "kN": ("lbf", 1000 / LBF_N, 0),
    "K": ("°F", 1.8, 0),  # a difference
    "°C": ("°F", 1.8, 32),
}
_NUMBER = r"-?\d[\d,]*(?:\.\d+)?"
# An amount, or a run of them, with its unit. "6205 N" and "NU 208 N" are designations.
_AMOUNTS = re.compile(
    rf"(?<![\w.,/-])(?!\d{{4}}\d* [NK])(?<![A-Z] )((?:{_NUMBER}(?: to | or | × ))*{_NUMBER})"
    rf" ({'|'.join(sorted(_INCH, key=len, reverse=True))})(?![\w²/·])"
)
_NAMES = {
    "e_c": "e_C",
    "a_iso": "a_ISO",
    "a1": "a1",
    "basic_life": "Basic life L10h",
    "life": "Life",
    "basic_reference_life": "Basic reference life L10r",
    "rating": "Rating C",
    "static_rating": "Static rating C0",
    "fatigue_limit": "Fatigue limit Pu",
    "equivalent_load": "Equivalent load P",
    "static_load": "Static load P0",
    "z": "z",
    "static_safety": "Static safety S0",
    "vg_for_kappa_1": "ISO VG for kappa 1",
    "vg_for_kappa_2": "ISO VG for kappa 2",
    "name": "Step",
    "pressure_centre": "Pressure centre a",
}


@dataclass(frozen=True)
class Display:
    """Shows figures in metric or in inch units. `names` replaces the usual names of some keys."""

    inch: bool = False
    names: Mapping[str, str] = field(default_factory=dict, compare=False)

    def converted(self, value: Any, unit: str) -> tuple[Any, str]:
        """Return a value and its unit as they are to be shown."""
        if not self.inch or unit not in _INCH:
            return value, unit
        name, factor, offset = _INCH[unit]
        return (None if value is None else float(f"{value * factor + offset:.13g}")), name

    def unit(self, key: str) -> str:
        """Return the unit in which a key's figure is shown."""
        return self.converted(None, _split(key)[1])[1]

    def value(self, key: str, value: Any) -> Any:
        """Return a key's figure in its display unit. Text passes unchanged."""
        return value if isinstance(value, str) else self.converted(value, _split(key)[1])[0]

    def name(self, key: str) -> str:
        """Return a key in words."""
        stem = _split(key)[0]
        return self.names.get(key) or _NAMES.get(stem, stem.replace("_", " ").capitalize())

    def heading(self, key: str) -> str:
        """Return a key in words, with its unit."""
        return f"{self.name(key)} [{self.unit(key)}]" if self.unit(key) else self.name(key)

    def dotted(self, key: str) -> str:
        """Return a dotted key as a heading: as it is, unless its figure is converted."""
        last = last_part(key)
        stem, unit = _split(last)
        if self.unit(last) == unit:
            return key
        return f"{key.removesuffix(last)}{stem} [{self.unit(last)}]"

    def text(self, key: str, value: Any, digits: int = 3) -> str:
        """Return a figure rounded for reading."""
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, str):
            return value
        if value is None and key in ("life_h", "basic_life_h", "system_life_h", "static_safety"):
            return "∞"
        if _split(key)[1] == "mm" or isinstance(value, int):
            digits = 4 if self.inch else 6
        return rounded(self.value(key, value), digits)

    def amount(self, key: str, value: Any, digits: int = 3) -> str:
        """Return a rounded figure with its unit."""
        return f"{self.text(key, value, digits)} {self.unit(key)}".strip()

    def sentence(self, text: str) -> str:
        """Return a text with its amounts in the display units.

        >>> Display(inch=True).sentence("6205 N takes 4,450 N from -30 to 120 °C, at 20 mm²/s")
        '6205 N takes 1,000 lbf from -22 to 248 °F, at 20 mm²/s'
        """

        def amounts(found: re.Match[str]) -> str:
            def number(one: re.Match[str]) -> str:
                digits = max(len(re.sub(r"\D", "", one[0]).strip("0")), 3) + (found[2] == "mm")
                return rounded(self.converted(float(one[0].replace(",", "")), found[2])[0], digits)

            return f"{re.sub(_NUMBER, number, found[1])} {_INCH[found[2]][0]}"

        return _AMOUNTS.sub(amounts, text) if self.inch else text

    def size(self, position: Position) -> str:
        """Return bore, outside diameter and width."""
        return " × ".join(
            self.text(key, position[key]) for key in ("bore_mm", "outside_mm", "width_mm")
        )


def _split(key: str) -> tuple[str, str]:
    ending = next((e for e in _ENDINGS if key.endswith(e) and key != "e_c"), "")
    return key.removesuffix(ending), _ENDINGS.get(ending, "")


def last_part(key: str) -> str:
    """Return the part of a dotted key that says what its figure is."""
    return key.rpartition(".")[2]


def display_for(units: str) -> Display:
    """Return the display for `metric` or `inch`."""
    if units not in ("metric", "inch"):
        raise InputError(
            Fault(f"is not known. {nearest(units, ('metric', 'inch'))}", "units", units)
        )
    return Display(units == "inch")


def bearing(position: Position) -> str:
    """Return a pick's maker and designation."""
    return part_name(position["manufacturer"], position["designation"], position["matched_set"])


def part_name(manufacturer: str, designation: str, matched_set: bool) -> str:
    """Return a maker and a designation as one name."""
    label = f"{manufacturer} {designation}".strip()
    return f"2 × {label}" if matched_set else label


def brief(value: Any) -> str:
    """Return a value that a sweep set, with a computed number cut to seven digits."""
    return f"{value:.7g}" if isinstance(value, float) else str(value)


def words(name: str) -> str:
    """Return a keyword as prose."""
    return name.replace("_", " ")
