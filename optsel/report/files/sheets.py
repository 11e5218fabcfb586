"""Answers as tables for spreadsheets: numbers stay numbers, and units stand in the headings."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from optsel.analyses.batch import Batch
from optsel.analyses.sweep.plan import FIGURES
from optsel.analyses.sweep.swept import Swept
from optsel.explain.why import Why
from optsel.report import comparison
from optsel.report.display import Display, last_part
from optsel.result.answers import Result, Results, Tabular
from optsel.result.keys import Position, figure_of
from optsel.result.ordering import orders


class Sheet(NamedTuple):
    """A heading and its rows."""

    headings: list[str]
    rows: Iterable[list[Any]]


def _sheet(records: list[dict[str, Any]], show: Display) -> Sheet:
    keys = list(dict.fromkeys(key for record in records for key in record))
    rows = [[show.value(key, record.get(key)) for key in keys] for record in records]
    return Sheet(list(map(show.heading, keys)), rows)


def _overview(answer: Tabular, show: Display) -> Sheet:
    """Return the answer's own table. Its headings are users' names, except for the totals."""
    rows = answer.rows()
    if isinstance(answer, Why):
        rows = [row | {"text": show.sentence(row["text"])} for row in rows]
    keys = list(dict.fromkeys(key for row in rows for key in row))
    headings = {key: show.heading(key) for key in FIGURES}
    if isinstance(answer, Swept):
        headings |= {key: show.dotted(key) for key in answer.recorded}
    body = (
        [show.value(last_part(k), row.get(k)) if k in headings else row.get(k) for k in keys]
        for row in rows
    )
    return Sheet([headings.get(key, key) for key in keys], body)


def _members(answer: Tabular) -> list[tuple[dict[str, Any], Result]]:
    """Return an answer's results, each with the columns that tell it from the others."""
    if isinstance(answer, Batch):
        return [({"study": name}, result) for name, result in answer.studies.items()]
    if isinstance(answer, Results):
        return (
            [({}, answer.failure)]
            if answer.failure
            else [({"set": i}, r) for i, r in enumerate(answer, 1)]
        )
    return [({}, answer)] if isinstance(answer, Result) else []


def parts_list(result: Result) -> list[dict[str, Any]]:
    """Return each line to order. `quantity` and the figures are those of single bearings."""
    parts = []
    for line in orders((name, own, 1) for name, own in result.positions.items()):
        own, pieces = line.position, line.pieces / line.units
        parts.append(
            {
                "manufacturer": own["manufacturer"],
                "designation": own["designation"],
                "family": own["family"],
                "quantity": line.pieces,
                "positions": ", ".join(line.names),
                "bore_mm": own["bore_mm"],
                "outside_mm": own["outside_mm"],
                "width_mm": own["width_mm"] / pieces,
                "mass_kg": own["mass_kg"] and own["mass_kg"] / pieces,
                "cost": own["cost"] and own["cost"] / pieces,
                "order_as": line.order_as,
                "order_quantity": line.units,
            }
        )
    return parts


def _mounting(name: str, position: Position) -> dict[str, Any]:
    record: dict[str, Any] = {"position": name}
    for key, value in position["mounting"].items():
        if key.endswith("limits_um"):
            ends = (key.replace("limits", end) for end in ("lower_limit", "upper_limit"))
            limits = value if isinstance(value, list) else [None, None]
            record |= dict(zip(ends, limits, strict=True))
        else:
            record[key] = value
    return record


def _checks(result: Result, show: Display) -> Iterator[dict[str, Any]]:
    placed = [(name, entry) for name, own in result.positions.items() for entry in own["checks"]]
    for name, entry in [*placed, *((None, entry) for entry in result.checks)]:
        (value, unit), (limit, _) = (
            show.converted(entry[side], entry["unit"]) for side in ("value", "limit")
        )
        kept = {key: own for key, own in entry.items() if key != "text"}
        yield {"position": name} | kept | {"value": value, "limit": limit, "unit": unit}


def _totals(result: Result) -> Iterator[dict[str, Any]]:
    if result.totals:
        yield {"status": result.status, "gap": result.gap, **result.totals}


def _notes(result: Result, show: Display) -> Iterator[dict[str, Any]]:
    yield {"kind": "status", "text": result.status}
    texts = {
        "error": result.errors,
        "conflict": result.conflicts,
        "remedy": [remedy["text"] for remedy in result.remedies],
        "arrangement": [f"{name}: {shaft['arrangement']}" for name, shaft in result.shafts.items()],
        "comparison": list(comparison.sentences(result)),
        "waiver": [one["text"] for one in result.waived],
        "warning": result.warnings,
        "assumption": result.assumptions,
    }
    graded = {
        one["text"]: {"severity": one["severity"], "code": one["code"]} for one in result.findings
    }
    for kind, own in texts.items():
        for text in own:
            yield {"kind": kind, "text": show.sentence(text)} | graded.get(text, {})


def _steps(members: list[tuple[dict[str, Any], Result]], show: Display) -> Sheet:
    placed = [
        (label, name, own["steps"]) for label, r in members for name, own in r.positions.items()
    ]
    if not placed:
        return Sheet([], [])
    keys = [key for key in placed[0][2][0] if key != "elastic"]
    rows = (
        [*label.values(), name, *(show.value(key, figure_of(step, key)) for key in keys)]
        for label, name, steps in placed
        for step in steps
    )
    return Sheet(list(map(show.heading, [*placed[0][0], "position", *keys])), rows)


def _single_values(record: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in record.items() if not isinstance(value, list)}


def _insides(result: Result) -> Iterator[dict[str, Any]]:
    keys = ("least_clearance_um", "mean_clearance_um", "greatest_clearance_um")
    for name, own in result.positions.items():
        if inside := own.get("geometry"):
            clearances = dict(zip(keys, own["operating_clearance_um"] or (), strict=True))
            estimated = {"estimated": ", ".join(inside["estimated"])}
            yield {"position": name} | _single_values(inside) | estimated | clearances


def _elastic_steps(result: Result) -> Iterator[dict[str, Any]]:
    for name, own in result.positions.items():
        for step in own["steps"] if own.get("geometry") else ():
            if solved := step["elastic"]:
                yield {"position": name, "name": step["name"]} | _single_values(solved)


def _settings(result: Result) -> Iterator[dict[str, Any]]:
    keys = ("least_hot_end_play_mm", "greatest_hot_end_play_mm")
    for name, shaft in result.shafts.items():
        if own := shaft.get("setting"):
            hot = dict(zip(keys, own["hot_end_play_mm"], strict=True))
            yield {"shaft": name} | _single_values(own) | hot


def sheets_of(answer: Tabular, show: Display) -> dict[str, Sheet]:
    """Return an answer's sheets. The first is the one that a CSV file gets."""
    members = _members(answer)

    def gathered(records_of: Callable[[Result], Iterable[dict[str, Any]]]) -> Sheet:
        return _sheet(
            [label | record for label, result in members for record in records_of(result)], show
        )

    sheets = {} if isinstance(answer, Result) else {"Summary": _overview(answer, show)}
    sheets |= {
        "Comparison": gathered(comparison.records),
        "Parts": gathered(parts_list),
        "Ratings": gathered(Result.rows),
        "Steps": _steps(members, show),
        "Checks": gathered(lambda result: _checks(result, show)),
        "Mounting": gathered(
            lambda result: [_mounting(*item) for item in result.positions.items()]
        ),
        "Totals": gathered(_totals),
        "Notes": gathered(lambda result: _notes(result, show)),
        "Inside": gathered(_insides),
        "Elastic steps": gathered(_elastic_steps),
        "End play": gathered(_settings),
    }
    return {name: sheet for name, sheet in sheets.items() if sheet.headings}
