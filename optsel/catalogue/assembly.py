"""Joining the built-in catalogue, a user's files and a price list into one catalogue."""

import hashlib
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from optsel.catalogue import designation
from optsel.catalogue.columns import SEALS
from optsel.catalogue.completion import SIZES, complete, relative_cost
from optsel.catalogue.editions.files import NEWEST, OWN, renamed, tables
from optsel.catalogue.editions.reading import read_edition
from optsel.catalogue.entry import CatalogueFile
from optsel.catalogue.table import Catalogue
from optsel.inputs.errors import Fault, InputError, refuse
from optsel.inputs.source import Source
from optsel.inputs.words import counted
from optsel.physics.arrays import Array

Columns: TypeAlias = dict[str, Array]
Entry: TypeAlias = CatalogueFile | str  # a user's file, or an edition
REPEATS = "repeats line"
_PLAINEST_DESIGNS = ("NU", "N", "NJ", "NUP")


def _columns_of(file: Entry) -> tuple[Columns, list[str], list[str]]:
    if isinstance(file, str):
        return read_edition(file), [], []
    from optsel.catalogue.reading import read_columns

    return read_columns(file)


def _prices(catalogue: Catalogue, price_list: Source | None) -> tuple[Array, list[str], list[str]]:
    if price_list is None:
        return catalogue["price"], [], []
    from optsel.catalogue.prices import listed_prices

    return listed_prices(catalogue, price_list)


@lru_cache(maxsize=8)
def _read(file: Entry) -> tuple[Columns, list[str], list[str]]:
    columns, notes, doubts = _columns_of(file)
    columns = complete(columns)
    names = zip(columns["manufacturer"].tolist(), columns["designation"].tolist(), strict=True)
    keys = [f"{maker.lower()}|{designation.key(text)}" for maker, text in names]
    columns["key"] = np.array(keys, dtype=object)
    if not isinstance(file, str):
        _mark_repeats(columns)
    return columns, notes, doubts


def _joined(parts: list[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _mark_repeats(columns: Columns) -> None:
    """A row that only repeats an earlier one is no second candidate."""
    figures = np.column_stack([columns[name] for name in (*SIZES, "mass_kg", "price")])
    first: dict[tuple[str, bytes], int] = {}
    for row in np.flatnonzero(columns["problem"] == "").tolist():
        if (earlier := first.setdefault((columns["key"][row], figures[row].tobytes()), row)) != row:
            columns["problem"][row] = f"{REPEATS} {columns['line'][earlier]}"


@lru_cache(maxsize=8)
def assemble(files: tuple[Entry, ...] = (NEWEST,), price_list: Source | None = None) -> Catalogue:
    """Build a catalogue. Later files replace earlier rows."""
    parts, notes, doubts = _read_all(files)
    columns = _joined(parts)
    columns["cost"] = relative_cost(columns)
    order = np.array(_tie_order(columns), dtype=int)
    columns = {name: column[order] for name, column in columns.items()}
    columns["part"] = np.arange(len(order))
    warnings, checksum = (*doubts, *_unusable(columns)), _checksum(files, price_list)
    edition = max((file for file in files if isinstance(file, str)), default=OWN)
    catalogue = Catalogue(
        columns, tuple(notes), warnings, checksum, doubts=tuple(doubts), edition=edition
    )
    price, more, unpriced = _prices(catalogue, price_list)
    if np.isnan(price).all():
        return catalogue
    texts: dict[str, Any] = {"notes": (*notes, *more), "warnings": (*warnings, *unpriced)}
    return replace(
        catalogue, columns=columns | {"price": price, "cost": price}, priced=True, **texts
    )


def _read_all(files: tuple[Entry, ...]) -> tuple[list[Columns], list[str], list[str]]:
    parts: list[Columns] = []
    notes: list[str] = []
    doubts: list[str] = []
    faults: list[Fault] = []
    for file in dict.fromkeys(files):
        try:
            columns, own_notes, own_doubts = _read(file)
        except InputError as error:
            faults += error.faults
            continue
        newer = set(columns["key"].tolist())
        kept = [np.array([key not in newer for key in p["key"].tolist()], bool) for p in parts]
        if replaced := sum(int((~keep).sum()) for keep in kept):
            later = counted(replaced, "row replaces an earlier one", "rows replace earlier ones")
            notes.append(f"{columns['file'][0]}: {later}.")
        parts = [{n: c[keep] for n, c in p.items()} for p, keep in zip(parts, kept, strict=True)]
        parts.append(columns)
        notes += own_notes
        doubts += own_doubts
    refuse(faults)
    return parts, notes, doubts


def _tie_order(columns: Columns) -> list[int]:
    """Rank the rows: open, light, cheap, plain and strong first, then by name."""
    seal = [SEALS.index(name) for name in columns["seal"].tolist()]
    designs = columns["design"].tolist()
    design = [_PLAINEST_DESIGNS.index(d) if d in _PLAINEST_DESIGNS else 0 for d in designs]
    mass, cost, rating = (
        np.nan_to_num(columns[name]).round(9).tolist() for name in ("mass_kg", "cost", "rating_n")
    )
    weak = [-value for value in rating]
    keys = list(zip(seal, mass, cost, design, weak, columns["key"].tolist(), strict=True))
    return sorted(range(len(keys)), key=keys.__getitem__)


def _unusable(columns: Columns) -> tuple[str, ...]:
    warnings = []
    for file, count in Counter(columns["file"][columns["problem"] != ""].tolist()).items():
        rows = np.flatnonzero((columns["problem"] != "") & (columns["file"] == file))
        listed = "; ".join(
            f"line {columns['line'][r]} {columns['designation'][r]}: {columns['problem'][r]}"
            for r in rows[np.argsort(columns["line"][rows])][:3]
        )
        more = " `optsel catalogue check` lists them all." if count > 3 else ""
        unrated = counted(
            count,
            "row cannot be rated, so is no candidate",
            "rows cannot be rated, so are no candidates",
        )
        warnings.append(f"{file}: {unrated} ({listed}).{more}")
    return tuple(warnings)


def _checksum(files: tuple[Entry, ...], price_list: Source | None) -> str:
    contents: list[bytes] = []
    for file in files:
        contents += [*tables(file), renamed(file)] if isinstance(file, str) else [file.source.data]
    if price_list:
        contents.append(price_list.data)
    return hashlib.sha256(b"".join(data.replace(b"\r\n", b"\n") for data in contents)).hexdigest()
