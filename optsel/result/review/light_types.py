"""The review of types that win on mass, and that a designer takes only with a reason."""

from functools import lru_cache

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.result.review.points import Point
from optsel.result.review.shafts import Located
from optsel.result.shafts.bent import BentShaft
from optsel.selection.verdict import Verdict

_NO_CAGE = ("NCF", "NJG")
_LIGHT_TAPERED = ("329",)


def review(verdict: Verdict, shafts: dict[str, BentShaft]) -> Located:
    """Yield each point once, for all the positions that share it."""
    catalogue, rows = verdict.job.catalogue, verdict.pick.rows
    cageless = [name for name, row in rows.items() if catalogue["design"][row] in _NO_CAGE]
    if cageless:
        text = "its rollers rub on each other, so it suits slow and heavy duty."
        point = Point("no cage", "note", text + _keeping_out(catalogue, _NO_CAGE))
        yield cageless, ", ".join(cageless), point
    geared = [name for shaft in shafts.values() if shaft.outline.gears for name in shaft.supports]
    light = [name for name in geared if catalogue["series"][rows[name]] in _LIGHT_TAPERED]
    if light:
        text = (
            "the thin rings of series 329 take the shape of their seats, which are rated as round "
            "and rigid. Under a gear, make them so."
        )
        point = Point("light series", "note", text + _keeping_out(catalogue, _LIGHT_TAPERED))
        yield light, ", ".join(light), point


@lru_cache(maxsize=16)
def _keeping_out(catalogue: Catalogue, starts: tuple[str, ...]) -> str:
    """Name only patterns that match a row, as any other is refused."""
    names = catalogue["designation"].astype(str)
    patterns = [f'"{start}*"' for start in starts if np.char.startswith(names, start).any()]
    if not patterns:
        return ""
    return f" To keep the type out of a free choice, add {' and '.join(patterns)} to offer.exclude."
