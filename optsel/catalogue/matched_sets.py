"""Two single-row bearings side by side, as further catalogue rows (ISO 281, 5.1.2 and 7.1.2)."""

from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from optsel.catalogue.completion import FACTORS
from optsel.catalogue.table import Catalogue
from optsel.physics.arrays import Array
from optsel.physics.families import KINDS, MATCHED_SETS, Family

SPEED_SHARE = 0.8
_FACTORS = [name for name in FACTORS if name != "centre_mm"]
_DOUBLED = ("width_mm", "mass_kg", "cost", "price", "static_rating_n", "fatigue_limit_n", "units")
_SPEEDS = ("reference_rpm", "grease_limit_rpm", "oil_limit_rpm")


@lru_cache(maxsize=8)
def with_matched_sets(catalogue: Catalogue) -> Catalogue:
    """Return the catalogue with a set row appended for every bearing that can be matched."""
    rows = np.flatnonzero(catalogue.usable & np.isin(catalogue["family"], list(MATCHED_SETS)))
    sets = {name: column[rows] for name, column in catalogue.columns.items()}
    for name, family in MATCHED_SETS.items():
        own = sets["family"] == name
        _imply_factors(sets, own, family)
        sets["kind"][own], sets["ways"][own] = KINDS.index(family), family.thrust_ways
        for rating in ("rating_n", "c90_n"):
            sets[rating][own] *= 2 ** (0.7 if family.ball else 7 / 9)
    sets |= {name: 2 * sets[name] for name in _DOUBLED}
    sets |= {name: SPEED_SHARE * sets[name] for name in _SPEEDS}
    joined = {name: np.concatenate([catalogue[name], sets[name]]) for name in sets}
    return replace(catalogue, columns=joined)


def _imply_factors(sets: dict[str, Array], own: Array, family: Family) -> None:
    """Give some rows the factors of a set, which the size of its bearings has no part in."""

    @cache
    def implied(code: str, factors: bytes) -> dict[str, float]:
        single = dict(zip(_FACTORS, np.frombuffer(factors).tolist(), strict=True))
        return family.implied(single, code)

    factors = np.column_stack([sets[name][own] for name in _FACTORS])
    found = list(map(implied, sets["series_code"][own], map(np.ndarray.tobytes, factors)))
    for name in found[0] if found else ():
        sets[name][own] = [one[name] for one in found]
