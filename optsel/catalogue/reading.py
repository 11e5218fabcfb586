"""One table file as catalogue columns, in optsel's units."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from optsel.catalogue import designation, identity, prices, scale
from optsel.catalogue.columns import FIELDS, NEEDED
from optsel.catalogue.designation import Designation
from optsel.inputs.errors import nearest, refuse
from optsel.inputs.tables import Source, Table, read_table
from optsel.physics import life
from optsel.physics.arrays import Array

_BASES = {"": False, "iso": False, "c1": False, "1": False, "c90": True, "90": True}
_YES_OR_NO = {"": "", "yes": "yes", "true": "yes", "1": "yes", "no": "no", "false": "no", "0": "no"}


@dataclass(frozen=True)
class CatalogueFile:
    """A table, and what holds for those of its rows that do not say otherwise."""

    source: Source
    manufacturer: str = ""
    family: str = ""
    rating_basis: str = ""


def read_columns(file: CatalogueFile) -> tuple[dict[str, Array], list[str]]:
    """Return a file's columns, and notes on how they were read."""
    table = read_table(file.source, FIELDS, _settle_columns)
    needed = tuple(name for name in NEEDED if name != "rating_n" or "c90_n" not in table)
    table.require(needed, "a bearing cannot be rated without it")
    names = [designation.unmarked(text) for text in table.text("designation")]
    parts = list(map(designation.decode, names))
    columns = {one.name: table.numbers(one.name) for one in FIELDS if one.dimension}
    columns |= _words(table, file, parts) | {"designation": np.array(names, dtype=object)}
    columns["price"] = prices.checked(table, columns["price"])
    named_bore_mm = np.array([one.bore_mm for one in parts], dtype=float)
    _fill_bores(table, columns["bore_mm"], named_bore_mm)
    _settle_ratings(table, file, columns, named_bore_mm)
    refuse(table.faults)
    angles = [one.contact_angle_deg(f) for one, f in zip(parts, columns["family"], strict=True)]
    columns |= {
        "named_bore_mm": named_bore_mm,
        "named_angle_deg": np.array(angles, dtype=float),
        "file": np.full(len(table), file.source.name, dtype=object),
        "line": np.array(table.lines),
        "short": np.isin(np.arange(len(table)), table.short_rows),
    }
    return columns, [*table.notes, *table.unused()]


def _settle_columns(table: Table) -> None:
    """Tell columns apart by their content, where their headings leave it open."""
    if "designation" not in table and "family" in table:  # "Type" often heads designations
        texts = table.text("family")
        if 2 * sum(bool(designation.decode(text).family) for text in texts) > len(texts):
            table.places["designation"] = table.places.pop("family")
    for own, other in (("bore_mm", "outside_mm"), ("outside_mm", "bore_mm")):
        if other not in table and len(table.layout.rivals.get(own, ())) == 1:
            table.places[other] = table.layout.rivals.pop(own)[0]
            bore_mm, outside_mm = table.numbers("bore_mm"), table.numbers("outside_mm")
            if (bore_mm > outside_mm).sum() > (bore_mm < outside_mm).sum():
                table.places[own], table.places[other] = table.places[other], table.places[own]
            table.note("d and D have one heading, so the smaller is read as the bore")


def _translated(table: Table, name: str, meaning: Callable[[str], str]) -> list[str]:
    meaning, found = cache(meaning), []
    for row, text in enumerate(table.text(name)):
        try:
            found.append(meaning(text))
        except ValueError as error:
            found.append("")
            table.faults.append(table.fault(str(error), name, row))
    return found


def _one_of(known: dict[str, bool] | dict[str, str], text: str) -> str:
    if text.lower() not in known:
        raise ValueError(f"is not known. {nearest(text, filter(None, known))}")
    return text.lower()


def _words(table: Table, file: CatalogueFile, parts: list[Designation]) -> dict[str, Array]:
    strict = "family" in table and table.places["family"].heading.lower() == "family"
    families = _translated(table, "family", partial(identity.family_named, strict=strict))
    seals = _translated(table, "seal", identity.seal_named)
    stated = zip(parts, families, table.text("design"), table.text("series"), seals, strict=True)
    rows = [identity.identify(p, family or file.family, *rest) for p, family, *rest in stated]
    lists = dict(zip(identity.Identity._fields, zip(*rows, strict=True), strict=True))
    explorer = _translated(table, "explorer", partial(_one_of, _YES_OR_NO))
    columns = {name: np.array(values, dtype=object) for name, values in lists.items()}
    makers = [maker or file.manufacturer for maker in table.text("manufacturer")]
    return columns | {
        "seal_share": np.array(lists["seal_share"]),
        "ring_centred_cage": np.array(lists["ring_centred_cage"]),
        "plain_b_design": np.array(lists["plain_b_design"]),
        "manufacturer": np.array(makers, dtype=object),
        "source": np.array(table.text("source"), dtype=object),
        "explorer": np.array([_YES_OR_NO[word] for word in explorer], dtype=object),
    }


def _fill_bores(table: Table, bore_mm: Array, named_bore_mm: Array) -> None:
    """Carry a bore down through its group. A lone gap is filled only if the designation agrees."""
    filled = 0
    cells = table.cells("bore_mm")
    grouped = np.isnan(bore_mm).mean() > 0.3
    for row in np.flatnonzero(np.isnan(bore_mm[1:])) + 1:
        above_mm = bore_mm[row - 1]
        agrees = not abs(named_bore_mm[row] - above_mm) > 0.5
        if str(cells[row]).strip() == "" and (grouped or agrees):
            bore_mm[row], filled = above_mm, filled + 1
    if filled:
        table.note(f"{filled} empty bores are taken from the row above")


def _settle_ratings(
    table: Table, file: CatalogueFile, columns: dict[str, Array], named_bore_mm: Array
) -> None:
    """Settle the units, and give rows rated at 90 million revolutions an ISO rating too."""
    words = _translated(table, "rating_basis", partial(_one_of, _BASES))
    declared = np.array([_BASES[word or file.rating_basis.lower()] for word in words])
    exponent = scale.typical(columns, "exponent", life.ROLLER_EXPONENT)
    to_iso = life.rating_from_c90_n(c90_n=1.0, exponent=exponent)
    columns["rating_n"] = np.where(declared, columns["rating_n"] * to_iso, columns["rating_n"])
    scale.infer_units(table, columns, named_bore_mm)
    from_rating = declared & np.isnan(columns["c90_n"])
    columns["c90_n"] = np.where(from_rating, columns["rating_n"] / to_iso, columns["c90_n"])
    only_c90 = np.isnan(columns["rating_n"]) & ~np.isnan(columns["c90_n"])
    columns["rating_n"] = np.where(only_c90, columns["c90_n"] * to_iso, columns["rating_n"])
    columns["rating_basis"] = np.full(len(table), "", dtype=object)
    if converted := int((declared | only_c90).sum()):
        table.note(
            f"{converted} ratings at 90 million revolutions are converted: C = C90 * 90^(1/p)"
        )
