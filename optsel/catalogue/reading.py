"""One table file as catalogue columns, in optsel's units."""

from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np

from optsel.catalogue import designation, identity, prices, scale
from optsel.catalogue.columns import FIELDS, NEEDED, READ_FIELDS
from optsel.catalogue.designation import Designation
from optsel.catalogue.entry import CatalogueFile
from optsel.catalogue.headings import figures, kinds, names, types, unused
from optsel.catalogue.headings.trial import Trial
from optsel.inputs import cells, pace
from optsel.inputs.errors import nearest, refuse
from optsel.inputs.tables import Table, read_table
from optsel.inputs.words import counted
from optsel.physics import life
from optsel.physics.arrays import Array

_BASES = {"": False, "iso": False, "c1": False, "1": False, "c90": True, "90": True}
_YES_OR_NO = {"": "", "yes": "yes", "true": "yes", "1": "yes", "no": "no", "false": "no", "0": "no"}


def read_columns(file: CatalogueFile) -> tuple[dict[str, Array], list[str], list[str]]:
    """Return a file's columns, notes on how they were read, and warnings."""
    warnings: list[str] = []
    table = read_table(file.source, READ_FIELDS, partial(_settle_columns, file, warnings))
    needed = tuple(name for name in NEEDED if name != "rating_n" or "c90_n" not in table)
    table.require(
        tuple(name for name in needed if name not in table), "a bearing cannot be rated without it"
    )
    _refuse_broken_text(table)
    texts, parts = _designations(table)
    _decoded.cache_clear()  # it would hold on to a large table
    stated = kinds.kinds_of(table, parts, file.family)
    columns = {f.name: table.numbers(f.name) for f in FIELDS if f.dimension and f.name != "price"}
    columns |= _words(table, file, parts, stated.families)
    columns["price"], unread = prices.read_prices(table)
    _fill_bores(table, columns["bore_mm"], columns["named_bore_mm"])
    _settle_ratings(table, file, columns)
    _apply_k_factor(table, columns)
    refuse(table.faults)
    columns |= {
        "designation": np.array(texts, dtype=object),
        "problem": np.array(stated.problems, dtype=object),
        "successor": np.full(len(table), "", dtype=object),
        "newcomer": np.zeros(len(table), dtype=bool),
        "file": np.full(len(table), file.source.name, dtype=object),
        "line": np.array(table.lines),
        "short": np.isin(np.arange(len(table)), table.short_rows),
    }
    warnings += [*unused.warnings_of(table, warnings), *stated.warnings]
    return columns, [*table.notes, *table.unused()], warnings + prices.unread_warning(unread)


def _designations(table: Table) -> tuple[list[str], list[Designation]]:
    return _decoded(tuple(table.text("designation")))


@lru_cache(maxsize=1)
def _decoded(cells: tuple[str, ...]) -> tuple[list[str], list[Designation]]:
    """A column is decoded to settle the others, and is then needed again."""
    texts = list(map(designation.unmarked, cells))
    return texts, [designation.decode(designation.without_maker(t)) for t in pace.reading(texts)]


def _settle_columns(file: CatalogueFile, warnings: list[str], table: Table) -> None:
    """Hold the columns that the headings suggest against their values."""
    if not len(table):
        return
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        names.settle_names(table, bool(file.family))
        _, parts = _designations(table)
        rows = zip(table.text("family"), parts, strict=True)
        family = [types.family_named(text) or file.family or own.family for text, own in rows]
        named_bore_mm = np.array([one.bore_mm for one in parts], dtype=float)
        c90 = any(_BASES.get(w.lower()) for w in {file.rating_basis, *table.text("rating_basis")})
        trial = Trial(table, np.array(family, dtype=object), named_bore_mm, c90)
        warnings += figures.settle_figures(trial)


def _refuse_broken_text(table: Table) -> None:
    """A spreadsheet's error is no designation, type or maker."""
    for name in (one.name for one in FIELDS if one.dimension is None and one.name != "source"):
        broken = set(filter(cells.is_broken, set(table.cells(name))))
        for row, cell in enumerate(table.cells(name) if broken else ()):
            if cell in broken:
                message = cells.why_broken(cell).replace(", not a number", "")
                table.faults.append(table.fault(message, name, row))
    refuse(table.faults)


def _apply_k_factor(table: Table, columns: dict[str, Array]) -> None:
    """Timken's K is 0.389 cot(alpha), and ISO 281 has e = 1.5 tan(alpha), Y = 0.4 cot(alpha)."""
    k = table.numbers("k_factor")
    rows = (columns["family"] == "tapered_roller") & (k > 0)
    for name in ("e", "y", "contact_angle_deg"):
        rows &= ~(columns[name] > 0)
    if rows.any():
        columns["e"][rows], columns["y"][rows] = 0.584 / k[rows], 1.03 * k[rows]
        taking = counted(int(rows.sum()), "row takes", "rows take")
        table.note(f"{taking} e = 0.584 / K and Y = 1.03 K from Timken's K factor")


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


def _words(
    table: Table, file: CatalogueFile, parts: list[Designation], families: list[str]
) -> dict[str, Array]:
    seals = _translated(table, "seal", identity.seal_named)
    columns = identity.columns_of(
        parts, families, table.text("design"), table.text("series"), seals
    )
    explorer = _translated(table, "explorer", partial(_one_of, _YES_OR_NO))
    makers = [maker or file.manufacturer for maker in table.text("manufacturer")]
    return columns | {
        "manufacturer": np.array(makers, dtype=object),
        "source": np.array(table.text("source"), dtype=object),
        "explorer": np.array([_YES_OR_NO[word] for word in explorer], dtype=object),
    }


def _fill_bores(table: Table, bore_mm: Array, named_bore_mm: Array) -> None:
    """Carry a bore down through its group. A lone gap is filled only if the designation agrees."""
    filled = 0
    written = table.cells("bore_mm")
    grouped = np.isnan(bore_mm).mean() > 0.3
    for row in np.flatnonzero(np.isnan(bore_mm[1:])) + 1:
        above_mm = bore_mm[row - 1]
        agrees = not abs(named_bore_mm[row] - above_mm) > 0.5
        if str(written[row]).strip() == "" and (grouped or agrees):
            bore_mm[row], filled = above_mm, filled + 1
    if filled:
        table.note(f"{filled} empty bores are taken from the row above")


def _settle_ratings(table: Table, file: CatalogueFile, columns: dict[str, Array]) -> None:
    """Settle the units, and give rows rated at 90 million revolutions an ISO rating too."""
    words = _translated(table, "rating_basis", partial(_one_of, _BASES))
    declared = np.array([_BASES[word or file.rating_basis.lower()] for word in words])
    exponent = scale.typical(columns, "exponent", life.ROLLER_EXPONENT)
    to_iso = life.rating_from_c90_n(c90_n=1.0, exponent=exponent)
    columns["rating_n"] = np.where(declared, columns["rating_n"] * to_iso, columns["rating_n"])
    scale.infer_units(table, columns)
    from_rating = declared & np.isnan(columns["c90_n"])
    columns["c90_n"] = np.where(from_rating, columns["rating_n"] / to_iso, columns["c90_n"])
    only_c90 = np.isnan(columns["rating_n"]) & ~np.isnan(columns["c90_n"])
    columns["rating_n"] = np.where(only_c90, columns["c90_n"] * to_iso, columns["rating_n"])
    columns["rating_basis"] = np.full(len(table), "", dtype=object)
    if converted := int((declared | only_c90).sum()):
        table.note(
            f"{converted} ratings at 90 million revolutions are converted: C = C90 * 90^(1/p)"
        )
