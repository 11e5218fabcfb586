"""The filters that remove catalogue rows before any rating: envelope, type, maker and role."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from optsel.catalogue.designation import split_pair
from optsel.catalogue.table import Catalogue
from optsel.inputs.errors import Fault, nearest
from optsel.loads.housing import GearRoom
from optsel.physics.arrays import Array
from optsel.physics.families import KINDS
from optsel.study.schema import Study, origin_of
from optsel.study.sections import Position
from optsel.study.settings import Settings
from optsel.study.values import SIZE_TOLERANCE_MM, Range

SIZES = {"bore": "bore_mm", "outside": "outside_mm", "width": "width_mm"}
LISTS = {
    "families": "family",
    "designs": "design",
    "seals": "seal",
    "manufacturers": "manufacturer",
}
PRICED = "a known price"
_SLACK_MM = SIZE_TOLERANCE_MM + 1e-9
_NEEDS_PARTNER = np.array([family.needs_partner for family in KINDS])
_THRUST_BEARING = np.array([family.thrust_bearing for family in KINDS])


class Filter(NamedTuple):
    """`kept` marks the rows that pass. `key` is the user's, and `column` what it looks at."""

    key: str
    text: str
    kept: Array
    column: str = ""
    limit: Any = None


def faults_of(study: Study, name: str, catalogue: Catalogue) -> list[Fault]:
    """Return the names in a position that the catalogue does not know."""
    spec = study.positions[name]
    found = _unknown(catalogue, spec.bearing, spec.manufacturers, spec.designs, spec.exclude)
    return [origin_of(study).fault(("positions", name, key), *rest) for key, *rest in found]


@lru_cache(maxsize=1024)
def _unknown(
    catalogue: Catalogue,
    bearing: str | None,
    makers: tuple[str, ...] | None,
    designs: tuple[str, ...] | None,
    exclude: tuple[str, ...],
) -> list[tuple[str, str, str]]:
    found = [
        ("exclude", catalogue.missing(text), text) for text in exclude if not catalogue.named(text)
    ]
    for key, stated in (("manufacturers", makers), ("designs", designs)):
        known = sorted(set(catalogue[LISTS[key]].tolist()) - {""}) if stated else []
        unknown = [text for text in stated or () if text.lower() not in map(str.lower, known)]
        found += [(key, f"is not in the catalogue. {nearest(t, known)}", t) for t in unknown]
    try:
        if bearing:
            catalogue.find_one(bearing, makers or ())
    except ValueError as error:
        found.append(("bearing", str(error), bearing or ""))
    return found


def of_position(
    catalogue: Catalogue, name: str, spec: Position, settings: Settings, alone: bool
) -> list[Filter]:
    """Return the filters that a position states, and those that hold unless it says otherwise."""
    stated = tuple((key, getattr(spec, key)) for key in ("bearing", *SIZES, *LISTS, "exclude"))
    textbook = settings.life_model == "textbook"
    return _filters(catalogue, name, stated, spec.matched_set, settings.in_oil, textbook, alone)


@lru_cache(maxsize=1024)
def _filters(
    catalogue: Catalogue,
    name: str,
    stated: tuple[tuple[str, Any], ...],
    matched_set: str,
    in_oil: bool,
    textbook: bool,
    alone: bool,
) -> list[Filter]:
    spec, prefix = dict(stated), f"positions.{name}."
    fixed = spec["bearing"]
    with_sets = matched_set != "never" or split_pair(fixed or "")[0]
    found = [Filter("", "", catalogue.usable & ((catalogue["units"] == 1) | with_sets))]
    if matched_set == "always":
        found.append(Filter(prefix + "matched_set", "a matched set", catalogue["units"] == 2))
    own_row = catalogue.find_one(fixed, spec["manufacturers"] or ()) if fixed else -1
    if fixed:
        found.append(Filter(prefix + "bearing", fixed, catalogue.covers([own_row]), "designation"))
    for key, column in SIZES.items():
        found += _of_size(catalogue[column], prefix + key, column, spec[key])
    for key, column in LISTS.items():
        if names := spec[key]:
            found.append(_of_list(catalogue, prefix + key, column, names))
    if spec["exclude"]:
        rows = [row for text in spec["exclude"] for row in catalogue.named(text)]
        kept = ~catalogue.covers(catalogue.with_successors(rows))
        found.append(Filter(prefix + "exclude", ", ".join(spec["exclude"]), kept, "designation"))
    if alone:
        named = np.isin(catalogue["family"], spec["families"] or ())
        kept = ~_NEEDS_PARTNER[catalogue["kind"]] | named | (catalogue["part"] == own_row)
        default = "" if fixed or spec["families"] else " (default)"
        found.append(
            Filter(
                "the lack of a partner", f"no bearing that needs a partner{default}", kept, "family"
            )
        )
    if in_oil and not fixed and not spec["seals"]:
        found.append(
            Filter(
                prefix + "seals",
                "only open bearings, in oil (default)",
                ~catalogue["capped"],
                "seal",
            )
        )
    if textbook:
        found.append(Filter("the textbook method", "a C90 rating", ~np.isnan(catalogue["c90_n"])))
    return found


def _of_size(
    sizes_mm: Array, key: str, column: str, size: Range | tuple[float, ...] | None
) -> list[Filter]:
    if size is None:
        return []
    if isinstance(size, tuple):
        kept = np.abs(sizes_mm[:, None] - size).min(axis=1) <= _SLACK_MM
        return [Filter(key, f"{' or '.join(f'{s:g}' for s in size)} mm", kept, column, size)]
    bounds = (("min", size.min, -1), ("max", size.max, 1))
    return [
        Filter(
            f"{key}.{end}", f"{limit:g} mm", sign * (sizes_mm - limit) <= _SLACK_MM, column, limit
        )
        for end, limit, sign in bounds
        if limit is not None
    ]


def _of_list(catalogue: Catalogue, key: str, column: str, names: tuple[str, ...]) -> Filter:
    allowed = {name.lower() for name in names}
    kept = np.array([value.lower() in allowed for value in catalogue[column].tolist()])
    if column == "design":  # it tells cylindrical rollers apart, and needle rollers if it names one
        needles = catalogue["family"] == "needle_roller"
        kept |= (catalogue["family"] != "cylindrical_roller") & ~(needles & kept[needles].any())
    return Filter(key, ", ".join(names), kept, column, names)


def of_gears(catalogue: Catalogue, rooms: list[GearRoom]) -> list[Filter]:
    """Return the filters that keep a bearing clear of the gears on its shaft."""
    width_mm = catalogue["width_mm"]
    return [
        Filter(key, f"a gear leaves {max(room_mm, 0):.4g} mm of width", kept, "width_mm", room_mm)
        for key, room_mm in rooms
        if not (kept := width_mm <= room_mm + _SLACK_MM).all()
    ]


@lru_cache(maxsize=64)
def of_prices(catalogue: Catalogue) -> Filter:
    """Return the filter for a study in which cost matters."""
    return Filter(PRICED, "as cost matters", ~np.isnan(catalogue["cost"]))


@lru_cache(maxsize=256)
def of_role(catalogue: Catalogue, role: str, ways: int) -> Filter:
    """Return the bearings that can play a role which holds the shaft in `ways` directions."""
    kind, single = catalogue["kind"], catalogue["units"] == 1
    plain = ~_NEEDS_PARTNER[kind] & ~_THRUST_BEARING[kind]
    able = catalogue["ways"] >= ways
    directions = ("no thrust", "thrust one way", "thrust both ways")[ways]
    text, kept = {
        "alone": (directions, able),
        "locating": (f"a radial bearing that takes {directions}", plain & able),
        "cross_locating": (f"a radial bearing that takes {directions}", plain & able & single),
        "non_locating": ("a radial bearing that needs no partner", plain & single),
        "adjusted": ("a single-row tapered or angular contact bearing", _NEEDS_PARTNER[kind]),
        "thrust": ("a thrust bearing", _THRUST_BEARING[kind]),
    }[role]
    return Filter(
        "the direction of its thrust" if role == "alone" else f"the {role} role",
        text,
        kept,
        "family",
    )
