"""Finding mistyped rows, which an optimiser would otherwise seek out.

A row is compared with physics, with its designation, and with the neighbours in its series,
both in its own file and in the built-in catalogue.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache
from statistics import median
from typing import NamedTuple, TypeAlias

import numpy as np

from optsel.catalogue import scale
from optsel.catalogue.assembly import assemble
from optsel.catalogue.columns import LABELS
from optsel.catalogue.completion import SIZES
from optsel.catalogue.designation import needle_sizes_mm
from optsel.catalogue.table import Catalogue
from optsel.physics.arrays import Array

# Which rows a rule flags, the flag's kind, and its text for a row.
Rule: TypeAlias = tuple[Array, str, Callable[[int], str]]
Measure: TypeAlias = Callable[[dict[str, Array]], Array]

# ISO 15's dimension series, and each family's code for it. They share their boundary dimensions.
_DIMENSION_SERIES = {
    "18": "deep_groove_ball:618 angular_contact_ball:718",
    "19": "deep_groove_ball:619 angular_contact_ball:719",
    "10": "deep_groove_ball:60 angular_contact_ball:70 cylindrical_roller:10",
    "02": "deep_groove_ball:62 angular_contact_ball:72 cylindrical_roller:2 self_aligning_ball:12 "
    "four_point_contact_ball:2",
    "03": "deep_groove_ball:63 angular_contact_ball:73 cylindrical_roller:3 self_aligning_ball:13 "
    "four_point_contact_ball:3 spherical_roller:213",
    "04": "deep_groove_ball:64 angular_contact_ball:74 cylindrical_roller:4",
    "22": "deep_groove_ball:622 cylindrical_roller:22 self_aligning_ball:22 spherical_roller:222",
    "23": "deep_groove_ball:623 cylindrical_roller:23 self_aligning_ball:23 spherical_roller:223",
}
_SERIES_OF = {code: series for series, codes in _DIMENSION_SERIES.items() for code in codes.split()}
# ISO 15's sizes for bores of 3 to 9 mm, of which the built-in catalogue has only some.
_MINIATURE_MM: dict[str, dict[str, tuple[float, ...]]] = {
    "outside_mm": {
        "18": (7, 9, 11, 13, 14, 16, 17),
        "19": (8, 11, 13, 15, 17, 19, 20),
        "10": (9, 12, 14, 17, 19, 22, 24),
        "02": (10, 13, 16, 19, 22, 24, 26),
        "03": (13, 16, 19, 22, 26, 28, 30),
    },
    "width_mm": {
        "18": (2, 2.5, 3, 3.5, 3.5, 4, 4),
        "19": (3, 4, 4, 5, 5, 6, 6),
        "10": (3, 4, 5, 6, 6, 7, 7),
        "02": (4, 5, 5, 6, 7, 8, 8),
        "03": (5, 5, 6, 7, 9, 9, 10),
    },
}


class Finding(NamedTuple):
    """A flagged row. `kind` is `unratable`, `impossible` or `suspicious`."""

    row: int
    kind: str
    text: str


@lru_cache(maxsize=8)
def audit(catalogue: Catalogue) -> list[Finding]:
    """Return all findings, in the order of the files' lines."""
    findings = [
        Finding(row, "unratable", catalogue["problem"][row])
        for row in np.flatnonzero(~catalogue.usable).tolist()
    ]
    sized = (catalogue["units"] == 1) & (catalogue["outside_mm"] > catalogue["bore_mm"])
    with np.errstate(invalid="ignore", divide="ignore"):
        for rules in (_mass, _ratings, _named_sizes, _sizes, _factors, _duplicates):
            for flagged, kind, text in rules(catalogue):
                rows = np.flatnonzero(flagged & sized).tolist()
                findings += [Finding(row, kind, text(row)) for row in rows]
    return sorted(findings, key=lambda f: (catalogue["file"][f.row], catalogue["line"][f.row]))


def _series_keys(catalogue: Catalogue) -> list[tuple[str, str, float]]:
    columns = (catalogue[name].tolist() for name in ("family", "series_code", "bore_mm"))
    return list(zip(*columns, strict=True))


def _by_series(measure: Measure, *tables: Catalogue) -> dict[tuple[str, str, float], float]:
    """Return the median of a measure for each family, series and bore."""
    values = defaultdict(list)
    for table in tables:
        own = np.where(table["units"] == 1, measure(table.columns), np.nan).tolist()
        for key, value in zip(_series_keys(table), own, strict=True):
            if key[1] and key[2] > 0 and 0 < value < np.inf:
                values[key].append(value)
    return {key: median(found) for key, found in values.items()}


def _of_neighbours(catalogue: Catalogue, measure: Measure) -> Array:
    """Return a measure's median over the five nearest bores of each row's series."""
    at_bore = _by_series(measure, catalogue, assemble())
    keys, usual = sorted(at_bore), {}
    for i, key in enumerate(keys):
        near = [k for k in keys[max(i - 2, 0) : i + 3] if k[:2] == key[:2] and k[2] < 2 * key[2]]
        near = [k for k in near if k[2] > key[2] / 2]
        usual[key] = median(at_bore[k] for k in near) if len(near) > 2 else np.nan
    return np.array([usual.get(key, np.nan) for key in _series_keys(catalogue)])


def _off(ratio: Array, factor: float) -> Array:
    return np.asarray((ratio > factor) | (ratio < 1 / factor))


def _mass(catalogue: Catalogue) -> Iterator[Rule]:
    mass, solid = catalogue["mass_kg"], scale.solid_mass_kg(catalogue.columns)

    def text(words: str) -> Callable[[int], str]:
        return lambda r: f"mass {mass[r]:g} kg is {words} a solid steel ring ({solid[r]:.3g} kg)"

    yield mass > solid, "impossible", text("heavier than")
    yield mass < 0.35 * solid, "suspicious", text("far too light beside")


def _rating(catalogue: Catalogue, name: str, constant: str) -> Rule:
    def per_section(columns: dict[str, Array]) -> Array:
        return np.asarray(columns[name] / scale.section_mm2(columns))

    own = per_section(catalogue.columns)
    to_series = own / _of_neighbours(catalogue, per_section)
    to_family = own / scale.typical(catalogue.columns, constant, np.nan)
    ratio = np.where(_off(to_series, 2.5), to_series, to_family)

    def text(r: int) -> str:
        stated = f"{LABELS[name]} {catalogue[name][r] / 1000:g}"
        return f"{stated} is {ratio[r]:.2g} times what its series and size suggest"

    miniature = catalogue["bore_mm"] < 5  # these carry far less for their section
    return _off(to_series, 2.5) | (_off(to_family, 6) & ~miniature), "suspicious", text


def _ratings(catalogue: Catalogue) -> Iterator[Rule]:
    def balance(columns: dict[str, Array]) -> Array:
        return np.asarray(columns["rating_n"] / columns["static_rating_n"])

    own, usual = balance(catalogue.columns), _of_neighbours(catalogue, balance)
    swapped = _off(own / usual, 1.4) & ~_off(own * usual, 1.22)
    yield (
        swapped,
        "suspicious",
        lambda r: f"C and C0 look swapped: C/C0 is {own[r]:.2g}, and {usual[r]:.2g} in its series",
    )
    for name, constant in (("rating_n", "rating_mpa"), ("static_rating_n", "static_rating_mpa")):
        flagged, kind, text = _rating(catalogue, name, constant)
        yield flagged & ~swapped, kind, text
    share = catalogue["fatigue_limit_n"] / catalogue["static_rating_n"]
    yield (
        (share > 0.25) | (share < 0.008),
        "suspicious",
        lambda r: f"Pu is {share[r]:.2g} of C0, where 0.02 to 0.15 is usual",
    )


def _standard_sizes_mm(catalogue: Catalogue, name: str) -> Array:
    """Return the size of each row's series at its bore, or else that of its dimension series."""

    def shared(family: str, code: str, bore_mm: float) -> tuple[str, float]:
        return _SERIES_OF.get(f"{family}:{code.removesuffix('E')}", ""), bore_mm

    own = _by_series(lambda columns: columns[name], assemble())
    iso = {shared(*key): size for key, size in own.items() if shared(*key)[0]}
    for series, sizes in _MINIATURE_MM[name].items():
        iso |= {(series, bore_mm): size for bore_mm, size in enumerate(sizes, start=3)}
    return np.array([own.get(k) or iso.get(shared(*k), np.nan) for k in _series_keys(catalogue)])


def _sized_by_series(catalogue: Catalogue) -> Array:
    """Inch sets, and needle roller bearings named by their sizes, come in many sizes to a bore."""
    lettered = np.array([code.isalpha() for code in catalogue["series_code"].tolist()], dtype=bool)
    return ~lettered


def _named_sizes(catalogue: Catalogue) -> Iterator[Rule]:
    named = np.array(list(map(needle_sizes_mm, catalogue["designation"].tolist())))
    for name, meant in zip(("outside_mm", "width_mm"), named.T, strict=True):
        yield _named_size(catalogue[name], meant, LABELS[name])
    yield _named_size(catalogue["bore_mm"], catalogue["named_bore_mm"], "bore")


def _named_size(own: Array, named: Array, label: str) -> Rule:
    return (
        np.abs(own - named) > 0.5,
        "suspicious",
        lambda r: (
            f"{label} {own[r]:g} mm disagrees with the designation, which means {named[r]:g} mm"
        ),
    )


def _standard_size(catalogue: Catalogue, name: str, least: float, most: Array | float) -> Rule:
    usual, own = _standard_sizes_mm(catalogue, name), catalogue[name]
    return (
        ((own < least * usual) | (own > most * usual)) & _sized_by_series(catalogue),
        "suspicious",
        lambda r: f"{LABELS[name]} {own[r]:g} differs from its series' {usual[r]:g} at this bore",
    )


def _sizes(catalogue: Catalogue) -> Iterator[Rule]:
    def slimness(columns: dict[str, Array]) -> Array:
        return np.asarray(columns["width_mm"] / (columns["outside_mm"] - columns["bore_mm"]))

    bore = catalogue["bore_mm"]
    yield _standard_size(catalogue, "outside_mm", 0.95, 1.05)
    widened = np.where(catalogue["capped"] & (bore < 10), 1.8, 1.3)  # to make room for the caps
    yield (width := _standard_size(catalogue, "width_mm", 0.85, widened))
    shape = slimness(catalogue.columns) / _of_neighbours(catalogue, slimness)
    yield (
        _off(shape, 1.7) & ~width[0] & _sized_by_series(catalogue),
        "suspicious",
        lambda r: f"width over section height is {shape[r]:.2g} times that of its series",
    )


def _factors(catalogue: Catalogue) -> Iterator[Rule]:
    product = np.where(
        catalogue["family"] == "tapered_roller", catalogue["e"] * catalogue["y"], 0.6
    )
    yield _off(product / 0.6, 1.15), "suspicious", lambda r: f"e * Y is {product[r]:.2g}, not 0.6"
    speed = np.fmax(catalogue["limiting_rpm"], catalogue["grease_rpm"])
    yield (
        speed * catalogue["mean_diameter_mm"] > 3e6,
        "suspicious",
        lambda r: f"a speed limit of {speed[r]:g} r/min is too high for its size",
    )
    yield (
        catalogue["short"],
        "suspicious",
        lambda r: "has fewer cells than the other rows, so later columns may be shifted",
    )


def _duplicates(catalogue: Catalogue) -> Iterator[Rule]:
    rows = defaultdict(list)
    for row in np.flatnonzero(catalogue.usable & (catalogue["units"] == 1)).tolist():
        rows[catalogue["key"][row]].append(row)
    twin: dict[int, int] = {}
    for first, *later in rows.values():
        if later:
            twin |= {first: later[0]} | dict.fromkeys(later, first)

    def text(r: int) -> str:
        names = (*SIZES, "mass_kg", "price")
        differing = [LABELS[n] for n in names if abs(catalogue[n][r] - catalogue[n][twin[r]]) > 0]
        line = catalogue["line"][twin[r]]
        return f"duplicate that conflicts with line {line} in {', '.join(differing) or 'price'}"

    yield np.isin(np.arange(len(catalogue)), list(twin)), "suspicious", text
