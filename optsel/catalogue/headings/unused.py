"""Warnings of unused columns that look as if a rating would depend on them."""

import re

from optsel.catalogue.headings import types
from optsel.catalogue.headings.names import share_of
from optsel.inputs import cells, headers, numbers
from optsel.inputs.layout import Place
from optsel.inputs.tables import Table
from optsel.inputs.units import FORCE, SPEED

_WORDS = re.compile(
    "load|rating|capacit|speed|rpm|fa[ck]tor|fatigue|dyn|stati[cqs]|tragzahl|belastung|drehzahl"
    "|charge|vitesse|facteur|carga|velocid|carico|velocit|fattore|coeff"
    "|нагруз|грузопод|частот|скорост|коэф|载荷|负荷|转速|系数"
)
_SYMBOLS = re.compile(
    r"C([0odrau]\w{0,2}|90\w?)|P[u0]\w{0,3}|F[ar]\w{0,3}|[XY]\w?|e\d|n[A-Zg\d]?|f\d"
)


def _is_figure(text: str) -> bool:
    point, comma, _ = numbers.read(text)
    return point is not None or comma is not None or cells.is_broken(text)


def _looks_needed(table: Table, place: Place) -> bool:
    name = headers.bare_name(place.heading)
    if place.unit:
        hinted = bool(FORCE.listed(place.unit) or SPEED.listed(place.unit))
        hinted &= not re.search("(?i)weight|mass", name)  # in lb
    else:
        hinted = bool(_SYMBOLS.fullmatch(name) or re.match("n[_ ]", place.heading))
    return bool(hinted or _WORDS.search(name.lower())) and share_of(table, place, _is_figure) > 0


def warnings_of(table: Table, warned: list[str]) -> list[str]:
    """Return the warnings, less those about columns that `warned` names already."""
    spare = [p for p in table.others if not any(f'"{p.heading}"' in text for text in warned)]
    found = [
        f'column "{place.heading}" is not used, and looks like a load, speed or factor. '
        "If a rating needs it, map it with `columns:`; if not, delete it."
        for place in spare
        if _looks_needed(table, place)
    ]
    found += [
        f'column "{place.heading}" is not used, and seems to name types of bearing. '
        f"If it does, say `columns: {{family: {place.column + 1}}}`."
        for place in spare
        if "family" not in table and share_of(table, place, types.family_named) > 0.5
    ]
    return [f"{table.source.name}: {text}" for text in found]
