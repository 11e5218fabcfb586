"""Two single-row bearings side by side, as further catalogue rows (ISO 281, 5.1.2 and 7.1.2)."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import numpy as np

from optsel.catalogue.completion import FACTORS
from optsel.catalogue.table import Catalogue
from optsel.physics.families import KINDS, MATCHED_SETS

SPEED_SHARE = 0.8
_DOUBLED = ("width_mm", "mass_kg", "cost", "price", "static_rating_n", "fatigue_limit_n", "units")
_SPEEDS = ("reference_rpm", "grease_limit_rpm", "oil_limit_rpm")


@lru_cache(maxsize=8)
def with_matched_sets(catalogue: Catalogue) -> Catalogue:
    """Return the catalogue with a set row appended for every bearing that can be matched."""
    rows = np.flatnonzero(catalogue.usable & np.isin(catalogue["family"], list(MATCHED_SETS)))
    sets = {name: column[rows] for name, column in catalogue.columns.items()}
    alike = defaultdict(list)
    factors = np.column_stack([sets[factor] for factor in FACTORS])
    for i, key in enumerate(
        zip(sets["family"], sets["series_code"], map(bytes, factors), strict=True)
    ):
        alike[key].append(i)
    for (name, code, _), listed in alike.items():
        family, own = MATCHED_SETS[name], np.array(listed)
        single = dict(zip(FACTORS, factors[own[0]].tolist(), strict=True))
        for factor, value in family.implied(single, code).items():
            sets[factor][own] = value
        sets["kind"][own], sets["ways"][own] = KINDS.index(family), family.thrust_ways
        for rating in ("rating_n", "c90_n"):
            sets[rating][own] *= 2 ** (0.7 if family.ball else 7 / 9)
    sets |= {name: 2 * sets[name] for name in _DOUBLED}
    sets |= {name: SPEED_SHARE * sets[name] for name in _SPEEDS}
    joined = {name: np.concatenate([catalogue[name], sets[name]]) for name in sets}
    return replace(catalogue, columns=joined)
