"""A study's fixed bearings beside the best free set, as tables and sentences."""

from collections.abc import Iterator, Mapping
from typing import Any

from optsel.inputs.words import rounded
from optsel.report import summary
from optsel.report.display import Display, bearing
from optsel.report.summary import NO_BREAK, Grid
from optsel.result.answers import Result
from optsel.result.keys import figure_of

HEADING = "Beside the fixed bearings"
_KEYS = ("mass_kg", "cost", "power_loss_w", "life_h")
_TOTALS = dict(zip((*_KEYS[:3], "system_life_h"), _KEYS, strict=True))


def _fixed(result: Result) -> Result:
    assert result.comparison is not None
    return Result(**{k: v for k, v in result.comparison["fixed"].items() if k != "format"})


def records(result: Result) -> list[dict[str, Any]]:
    """Return a row for each position and one for the totals, each with both sets and the gain."""
    if result.comparison is None:
        return []
    sets = {"fixed": _fixed(result), "free": result}
    rows = []
    for name in sets["fixed"].positions or result.positions:
        own = {side: one.positions[name] for side, one in sets.items() if one.positions}
        names = {side: bearing(own[side]) if side in own else None for side in sets}
        gained: Mapping[str, Any] = result.comparison["gained_at"].get(name, {})
        rows.append({"position": name} | names | _figures({**own, "gained": gained}))
    totals = {
        side: {own: one.totals.get(key) for key, own in _TOTALS.items()}
        for side, one in sets.items()
    }
    states = {side: one.status for side, one in sets.items()}
    gained = result.comparison["gained"]
    return [*rows, {"position": "all"} | states | _figures({**totals, "gained": gained})]


def _figures(by_side: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    sides = ("fixed", "free", "gained")
    return {f"{side}_{key}": by_side.get(side, {}).get(key) for key in _KEYS for side in sides}


def grids(result: Result, show: Display) -> list[Grid]:
    """Return the two sets by position, and their totals with the gain."""
    if result.comparison is None or not (fixed := _fixed(result)).positions:
        return []
    sets = [(side, one) for side, one in (("fixed", fixed), ("free", result)) if one.positions]
    rows = [
        [
            "" if i else name,
            side,
            bearing(one.positions[name]).replace(" ", NO_BREAK),
            *(show.text(key, figure_of(one.positions[name], key)) for key in _KEYS),
        ]
        for name in fixed.positions
        for i, (side, one) in enumerate(sets)
    ]
    totals = [
        [side, *(show.text(key, figure_of(one.totals, key), 4) for key in _TOTALS)]
        for side, one in sets
    ]
    gains = {key: figure_of(result.comparison["gained"], own) for key, own in _TOTALS.items()}
    if result.positions:
        totals.append(["gained", *(_signed(show.value(key, own)) for key, own in gains.items())])
        shares = (_per_cent(own, figure_of(fixed.totals, key)) for key, own in gains.items())
        totals.append(["", *shares])
    return [
        Grid(["Position", "Set", "Bearing", *map(show.heading, _KEYS)], rows, "lllrrrr"),
        Grid(["Totals", *map(show.heading, _TOTALS)], totals, "lrrrr"),
    ]


def _signed(value: float | None, digits: int = 4) -> str:
    return ("+" if value and value > 0 else "") + rounded(value, digits)


def _per_cent(gain: float | None, whole: float | None) -> str:
    return "" if gain is None or not whole else f"{_signed(100 * gain / whole, 3)}{NO_BREAK}%"


def sentences(result: Result) -> Iterator[str]:
    """Say how the fixed set stands, and what only its own figures rest on."""
    if result.comparison is None:
        return
    fixed, freed = _fixed(result), result.comparison["freed"]
    yield (
        f"With {', '.join(freed)} fixed: {summary.status(fixed.status, fixed.gap)}. The free set "
        "is the one above. A gain is less mass, cost or loss, or more life."
    )
    yield from (f"The fixed set fails at {text}" for text in summary.failures(fixed))
    yield from (f"In conflict: {text}" for text in fixed.conflicts)
    yield from (f"A risk of the fixed set: {text}" for text in summary.risks(fixed))
    own = (text for text in fixed.assumptions if text not in result.assumptions)
    yield from (f"For the fixed set: {text}" for text in own)
