"""The filters that remove catalogue rows before any rating: envelope, type, maker and role."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from optsel.catalogue.designation import split_pair
from optsel.catalogue.table import Catalogue
from optsel.inputs.errors import Fault
from optsel.loads.housing import GearRoom
from optsel.physics.arrays import Array
from optsel.physics.families import KINDS
from optsel.selection import offer
from optsel.selection.offer import Listed
from optsel.study.schema import Study, origin_of
from optsel.study.settings import Settings
from optsel.study.values import SIZE_TOLERANCE_MM, Range

SIZES = {"bore": "bore_mm", "outside": "outside_mm", "width": "width_mm"}
PRICED = "a known price"
_SLACK_MM = SIZE_TOLERANCE_MM + 1e-9
_NEEDS_PARTNER = np.array([family.needs_partner for family in KINDS])
_RELIEVED = (
    "four_point_contact_ball",
    "deep_groove_ball",
    "double_row_angular_contact_ball",
    "angular_contact_ball",
)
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
    spec, faults = study.positions[name], offer.faults_of(study, name, catalogue)
    if spec.bearing and (problem := _unknown(catalogue, spec.bearing, _makers(study, name))):
        faults.append(origin_of(study).fault(("positions", name, "bearing"), problem, spec.bearing))
    return faults


@lru_cache(maxsize=1024)
def _unknown(catalogue: Catalogue, bearing: str, makers: tuple[str, ...]) -> str:
    try:
        catalogue.find_one(bearing, makers)
    except ValueError as error:
        return str(error)
    return ""


def _makers(study: Study, name: str) -> tuple[str, ...]:
    return study.positions[name].manufacturers or study.offer.manufacturers or ()


def named_row(study: Study, name: str, catalogue: Catalogue) -> int | None:
    """Return the row that a position's `bearing` names. The makers on offer settle a doubt."""
    bearing = study.positions[name].bearing
    return catalogue.find_one(bearing, _makers(study, name)) if bearing else None


class _Stated(NamedTuple):
    """What a position's filters depend on, as a key to remember them by."""

    name: str
    bearing: str | None
    row: int | None
    sizes: tuple[Range | tuple[float, ...] | None, ...]
    lists: tuple[Listed, ...]
    matched_set: str
    in_oil: bool
    textbook: bool
    alone: bool


def of_position(
    catalogue: Catalogue, study: Study, name: str, settings: Settings, alone: bool
) -> list[Filter]:
    """Return the filters that a position states, and those that hold unless it says otherwise."""
    spec = study.positions[name]
    stated = _Stated(
        name,
        spec.bearing,
        named_row(study, name, catalogue),
        tuple(getattr(spec, key) for key in SIZES),
        offer.lists_of(study, name),
        spec.matched_set,
        settings.in_oil,
        settings.life_model == "textbook",
        alone,
    )
    return _filters(catalogue, stated)


@lru_cache(maxsize=1024)
def _filters(catalogue: Catalogue, stated: _Stated) -> list[Filter]:
    prefix, fixed = f"positions.{stated.name}.", stated.bearing
    with_sets = stated.matched_set != "never" or split_pair(fixed or "")[0]
    found = [Filter("", "", catalogue.usable & ((catalogue["units"] == 1) | with_sets))]
    if stated.matched_set == "always":
        found.append(Filter(prefix + "matched_set", "a matched set", catalogue["units"] == 2))
    if fixed and stated.row is not None:
        found.append(
            Filter(prefix + "bearing", fixed, catalogue.covers([stated.row]), "designation")
        )
    for (key, column), size in zip(SIZES.items(), stated.sizes, strict=True):
        found += _of_size(catalogue[column], prefix + key, column, size)
    found += [_of_list(catalogue, listed) for listed in stated.lists]
    return found + list(_by_default(catalogue, stated))


def _by_default(catalogue: Catalogue, stated: _Stated) -> Iterator[Filter]:
    kinds = {listed.kind for listed in stated.lists}
    if stated.alone:
        own = {listed.kind for listed in stated.lists if listed.position}
        if not stated.bearing and not own & {"families", "series"}:
            text = "no bearing that needs a partner (default)"
            yield Filter(
                "the lack of a partner", text, ~_NEEDS_PARTNER[catalogue["kind"]], "family"
            )
    if stated.in_oil and not stated.bearing and "seals" not in kinds:
        key = f"positions.{stated.name}.seals"
        yield Filter(key, "only open bearings, in oil (default)", ~catalogue["capped"], "seal")
    if stated.textbook:
        yield Filter("the textbook method", "a C90 rating", ~np.isnan(catalogue["c90_n"]))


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


def _of_list(catalogue: Catalogue, listed: Listed) -> Filter:
    kept = offer.rows_named(catalogue, listed.kind, listed.names)
    if listed.kind == "exclude":
        kept = ~kept
    if listed.kind == "designs":  # it sorts cylindrical rollers, and needle rollers if it names one
        needles = catalogue["family"] == "needle_roller"
        sorted_by_it = (catalogue["family"] == "cylindrical_roller") | needles & kept[needles].any()
        kept = kept | ~sorted_by_it
    key, column = ".".join(listed.path), offer.COLUMNS[listed.kind]
    return Filter(key, ", ".join(listed.names), kept, column, listed.names)


def of_sections(catalogue: Catalogue, study: Study, position: str) -> list[Filter]:
    """Return the filter by which a section under a support fixes its bore."""
    for name, shaft in study.shafts.items():
        if (z_mm := (shaft.supports or {}).get(position)) is None:
            continue
        under = {i: s.diameter for i, s in enumerate(shaft.sections) if s.start <= z_mm <= s.to}
        if under:
            key = f"shafts.{name}.sections.{min(under)}.diameter"
            return _of_size(catalogue["bore_mm"], key, "bore_mm", tuple(sorted({*under.values()})))
    return []


def of_gears(catalogue: Catalogue, rooms: list[GearRoom]) -> list[Filter]:
    """Return the filters that keep a bearing clear of the gears on its shaft."""
    found = (_beside_gear(catalogue, *room) for room in rooms)
    return [one for one in found if one]


@lru_cache(maxsize=256)
def _beside_gear(catalogue: Catalogue, key: str, room_mm: float) -> Filter | None:
    if (kept := catalogue["width_mm"] <= room_mm + _SLACK_MM).all():
        return None
    return Filter(
        key, f"a gear leaves {max(room_mm, 0):.4g} mm of width", kept, "width_mm", room_mm
    )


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
    if role == "thrust" and ways == 2:
        text = "a four-point or other ball bearing that takes thrust both ways"
        kept = plain & able & np.isin(catalogue["family"], _RELIEVED)
    return Filter(
        "the direction of its thrust" if role == "alone" else f"the {role} role",
        text,
        kept,
        "family",
    )
