"""Finding the columns of designations and of types by what they hold."""

from collections.abc import Callable
from functools import cache

import numpy as np

from optsel.catalogue import designation
from optsel.catalogue.headings import types
from optsel.catalogue.headings.trial import values_at
from optsel.inputs import cells
from optsel.inputs.layout import Place, text_of
from optsel.inputs.tables import Table
from optsel.inputs.units import INCH_MM

_ROWS_TRIED = 300
_LENGTH_UNITS_MM = np.array([1, 10, INCH_MM, 1000])


def _sample(table: Table, place: Place) -> dict[int, str]:
    column = table.cells_at(place)
    rows = range(0, len(column), max(len(column) // _ROWS_TRIED, 1))
    return {row: "" if cells.is_blank(column[row]) else text_of(column[row]) for row in rows}


def share_of(table: Table, place: Place, test: Callable[[str], object]) -> float:
    """Return the share of a column's rows whose text passes a test."""
    texts = _sample(table, place).values()
    return sum(bool(test(text)) for text in texts) / len(texts)


def _share_decoded(table: Table, place: Place) -> float:
    """A speed of 6300 decodes too, so a designation counts only if it means its row's bore."""
    claims = table.layout.claims.get("bore_mm") or table.layout.claims.get("outside_mm", [])
    bores = [values_at(table, "bore_mm", one)[0] for one in claims]
    decoded = []
    for row, text in _sample(table, place).items():
        parts = designation.decode(designation.without_maker(designation.unmarked(text)))
        stated_mm = np.outer([b[row] for b in bores if b[row] > 0], _LENGTH_UNITS_MM)
        if parts.bore_mm is None or (not bores and not text.isdigit()):
            decoded.append(bool(parts.family))
        elif stated_mm.size:
            decoded.append(bool(parts.family) and (np.abs(stated_mm - parts.bore_mm) < 0.5).any())
    return float(np.mean(decoded)) if decoded else 0.0


def settle_designation(table: Table, share: Callable[[Place], float], *, private: bool) -> None:
    """Take the column that holds most designations, where the headings do not show it.

    With `private`, a column that is headed as the designation may hold codes of any form.
    """
    share, headed = cache(share), table.places.get("designation")
    if "designation" in table.layout.mapped or (headed and (private or share(headed) > 0.5)):
        return
    texts = (name for name in ("family", "series", "design") if name not in table.layout.mapped)
    spare = [table.places[name] for name in texts if name in table]
    places = [*table.rivals.get("designation", ()), *spare, *table.rivals.get("family", ())]
    found = [place for place in (*places, *table.others) if share(place) > 0.5]
    if not found:
        return
    best = max(found, key=lambda place: round(share(place), 1))
    table.take("designation", best._replace(unit=None))
    passed = [f'"{place.heading}"' for place in (headed, *found) if place and place != best]
    note = f'designations are read from column {best.column + 1} ("{best.heading}"), by its values'
    if passed:
        note += f", and not from {', '.join(passed)}"
    table.note(note)


def settle_names(table: Table, family_is_stated: bool) -> None:
    """Settle a catalogue's designations, then its types."""
    _settle_family(table)
    typed = "family" in table and share_of(table, table.places["family"], types.family_named) > 0.5
    settle_designation(
        table, lambda place: _share_decoded(table, place), private=typed or family_is_stated
    )
    _settle_family(table)


def _settle_family(table: Table) -> None:
    """Of several columns such as Type and Category, take the one that names families."""
    places = [table.places["family"]] if "family" in table else []
    places += table.rivals.get("family", ())
    if places and "family" not in table.layout.mapped:
        best = max(places, key=lambda place: share_of(table, place, types.family_named))
        if best != table.places.get("family"):
            table.take("family", best)
            table.note(f'types are read from column {best.column + 1} ("{best.heading}")')
