"""The tables that show many sets at once: rankings, fronts, batches and sweeps."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, Any, Final

from optsel.inputs.words import counted, rounded
from optsel.report import sets
from optsel.report.display import Display, bearing, brief, last_part, words
from optsel.report.summary import NO_BREAK, TOTAL_KEYS, Grid, alert
from optsel.result.answers import Result, Results, Tabular
from optsel.result.keys import figure_of

if TYPE_CHECKING:
    from optsel.analyses.batch import Batch
    from optsel.analyses.joint import Family
    from optsel.analyses.pareto import Front
    from optsel.analyses.sweep.evaluate import Row
    from optsel.analyses.sweep.swept import Swept


def _changes(result: Result, before: Result | None) -> str:
    """Name the bearings and arrangements that differ from another set's."""

    def choices(own: Result) -> dict[str, str]:
        arranged = {
            f"{name} shaft": words(shaft["arrangement"]) for name, shaft in own.shafts.items()
        }
        return {name: bearing(position) for name, position in own.positions.items()} | arranged

    earlier = choices(before) if before else {}
    return ", ".join(
        f"{name}: {own}".replace(" ", NO_BREAK)
        for name, own in choices(result).items()
        if earlier.get(name) != own
    )


def ranking(results: Results, show: Display, *, changes: bool = True) -> Grid:
    """Return the best sets' totals; with `changes`, also what differs from the first."""
    keys: Final = TOTAL_KEYS[:4]
    rows = [
        [str(i), *(show.text(key, own.totals[key], 4) for key in keys)]
        for i, own in enumerate(results, 1)
    ]
    headings = ["#", *map(show.heading, keys)]
    if not changes:
        return Grid(headings, rows, "lrrrr")
    for i, row in enumerate(rows):
        row.append(_changes(results[i], results[0] if i else None))
    return Grid([*headings, "Set, then changes from the first"], rows, "rrrrrl")


def front(points: Front, show: Display) -> Grid:
    """Return the front, each point with its totals and its rate of exchange with the one before."""
    from optsel.analyses.epsilon_constraint import KEYS

    first, *others = keys = [KEYS[name] for name in points.objectives]
    rows = []
    for i, own in enumerate(points):
        rates = [(own.exchange_rate or {}).get(key) for key in others]
        shown = [
            None if r is None else show.value(k, r) / show.value(first, 1.0)
            for k, r in zip(others, rates, strict=True)
        ]
        row = [
            sets.number_of(i, own),
            *(show.text(k, figure_of(own.totals, k), 4) for k in keys),
        ]
        rows.append([*row, *map(rounded, shown)])
    per = show.unit(first) or show.name(first).lower()
    gains = [
        f"{show.unit(k) or show.name(k)} {'gained' if 'life' in k else 'saved'} per {per}"
        for k in others
    ]
    headings = ["#", *map(show.heading, keys), *gains]
    knees = frozenset(i for i, own in enumerate(points) if own.knee)
    return Grid(headings, rows, "l" + "r" * (len(headings) - 1), knees)


def studies(batch: Batch, show: Display) -> Grid:
    """Return a line for each study of a batch."""
    keys = TOTAL_KEYS[:3]
    rows = []
    for name, own in batch.studies.items():
        figures = [show.text(key, own.totals.get(key), 4) for key in keys]
        detail = ", ".join(
            dict.fromkeys(bearing(p).replace(" ", NO_BREAK) for p in own.positions.values())
        )
        rows.append(
            [
                name,
                "; ".join(filter(None, [words(own.status), alert([own])])),
                *figures,
                detail or show.sentence("; ".join(own.conflicts)) or "".join(own.errors[:1]),
            ]
        )
    bad = frozenset(i for i, own in enumerate(batch.studies.values()) if not own.positions)
    return Grid(["Study", "Status", *map(show.heading, keys), "Bearings"], rows, "llrrrl", bad)


def stocked(family: Family) -> Grid:
    """Return the parts that a product family needs."""
    rows = [
        [part["manufacturer"], part["order_as"], rounded(part["order_quantity"], 9)]
        for part in family.parts
    ]
    return Grid(["Maker", "Order as", "Quantity"], rows, "llr")


def _outcome(row: Row) -> str:
    """Return a point's status, with its waivers or its risk beside it."""
    if row.get("waived"):
        return f"{words(row['status'])}; {row['waived']} waived"
    return words(row["status"]) + ("; risk" if row.get("severity") == "risk" else "")


def sweep_rows(swept: Swept, show: Display, most: int) -> Grid:
    """Return the first `most` points of a sweep."""
    keys = TOTAL_KEYS[:3]
    named = [c for c in swept.choices if f"{c}.manufacturer" in swept.columns]
    rows = [
        [
            *("" if row[key] is None else brief(row[key]) for key in swept.keys),
            _outcome(row),
            *(show.text(key, row[key], 4) for key in keys),
            *(_recorded(row, key, show) for key in swept.recorded),
            ", ".join(str(row[name]).replace(" ", NO_BREAK) for name in named if row[name])
            or show.sentence(row["message"] or ""),
        ]
        for row in swept.points[:most]
    ]
    headings = [*swept.keys, "Status", *map(show.heading, keys)]
    headings += [*map(show.dotted, swept.recorded), ", ".join(named)]
    return Grid(headings, rows, "r" * len(swept.keys) + "lrrr" + "r" * len(swept.recorded) + "l")


def _recorded(row: dict[str, Any], key: str, show: Display) -> str:
    value = row[key]
    if isinstance(value, int | float):
        return show.text(last_part(key), value, 4)
    return "-" if value is None else str(value)


def counts(by_status: dict[str, int], one: str = "point", several: str = "points") -> str:
    """Say how many points of a sweep ended in each way."""
    parts = ", ".join(f"{count:,} {words(status)}" for status, count in by_status.items())
    return f"{counted(sum(by_status.values()), one, several)}: {parts}"


def outcomes(batch: Batch) -> str:
    """Say how many studies of a batch ended in each way."""
    return counts(Counter(own.status for own in batch.studies.values()), "study", "studies")


def warnings_of(answer: Tabular) -> list[str]:
    """Return an answer's warnings, each once."""
    if isinstance(answer, Result):
        return _graded(answer)
    from optsel.analyses.batch import Batch

    if isinstance(answer, Batch):
        own = [f"{name}: {text}" for name, r in answer.studies.items() for text in _graded(r)]
        return [*getattr(answer, "warnings", ()), *own]
    if isinstance(answer, Results):
        holders: dict[str, list[str]] = {}
        for i, result in enumerate([answer.failure] if answer.failure else answer, 1):
            for text in _graded(result):
                holders.setdefault(text, []).append(str(i))
        return [
            *answer.warnings,
            *(
                t if len(n) >= len(answer) else f"set {', '.join(n)}: {t}"
                for t, n in holders.items()
            ),
        ]
    return list(getattr(answer, "warnings", ()))


def _graded(result: Result) -> list[str]:
    """Return the warnings, the worst first and each with its severity, where that is known."""
    return [f"[{one['severity']}] {one['text']}" for one in result.findings] or result.warnings
