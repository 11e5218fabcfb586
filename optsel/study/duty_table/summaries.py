"""Telling a row of averages, extremes or totals from a step that has such a name."""

import re

import numpy as np

from optsel.inputs import cells, clocks, numbers, units
from optsel.inputs.layout import Place
from optsel.inputs.tables import TOTALS, Table
from optsel.physics.arrays import Array
from optsel.study.duty_table import columns, headings

_ROWS_SEARCHED = 12  # at the foot, and under the heading
_WORDS = {
    "total": TOTALS,
    "mean": "average|avg|mean|median|rms|equivalent|mittel|mittelwert|durchschnitt|ø|moyenne?|moy|"
    r"medi[ao]|promedio|equivalente|средн\w+|эквивалент\w*|平均值?|均值|当量",
    "max": r"max|maximum|maximal|maxim[ao]|massim[ao]|макс|максим\w+|最大值?",
    "min": r"min|minimum|minimal|minim[ao]|мин|миним\w+|最小值?",
    "spread": "std|stdev|std dev|standard deviation|count|standardabweichung|ecart type|标准差",
}
_FILLER = re.compile(
    r"\b(values?|wert|valeur|valor|valore|значение|weighted|time|cubic|overall|of|all|steps|cycle|"
    r"gewichteter|ponderee|ponderad[ao]|ponderata)\b|加权|\(.*\)|[^\w\s]"
)
_NOUN = re.compile(r"\b(load|hours|duration|speed|torque|last|charge|carga|carico|нагрузка)\b")
_WEIGHTS = ("share", "time", "revolutions")


def _kind(cell: object) -> str | None:
    """Return the statistic that a cell names. "Max load" is a step's name; "Total hours" is not."""
    if not isinstance(cell, str):
        return None
    text = " ".join(_FILLER.sub(" ", headings.plain(cell[:60]).lower()).split())
    for kind, words in _WORDS.items():
        bare = _NOUN.sub("", text).strip() if kind in ("total", "mean") else text
        if re.fullmatch(headings.plain(words), bare, re.IGNORECASE):
            return kind
    return None


def _labels(table: Table) -> dict[int, tuple[str, Place]]:
    """Return the rows near either end that name a statistic, with it and its column."""
    places = [*table.places.values(), *columns.spare(table)]
    ends = {*range(len(table))[:_ROWS_SEARCHED], *range(len(table))[-_ROWS_SEARCHED:]}
    labels = {
        row: (kind, place)
        for row in sorted(ends)
        for place in places
        if (kind := _kind(table.cells_at(place)[row]))
    }
    names = table.text("name")
    if len(table) > 2 and all(names[:-1]) and not names[-1]:
        labels.setdefault(len(table) - 1, ("unnamed", table.places["name"]))
    return labels


def skip(table: Table) -> list[str]:
    """Drop the summary rows and say so. Return warnings of the rows that might be such."""
    labels = _labels(table)
    steps = np.isin(np.arange(len(table)), list(labels), invert=True)
    if not labels or not steps.any():
        return []
    values = _figures(table)
    first, last = np.flatnonzero(steps)[[0, -1]]
    timing = [table.places[n] for n in (*_WEIGHTS, "timestamp", "date") if n in table]
    even = any(len(set(values[name].tolist())) == 1 for name in _WEIGHTS if name in values)
    dropped, doubts = [], []
    for row, (kind, place) in labels.items():
        label = f'line {table.lines[row]} ("{table.cells_at(place)[row]}")'
        sound = not any(cells.is_broken(table.cells(name)[row]) for name in values)
        outside = kind == "total" or not first < row < last
        follows = sound and outside and _sums_up(kind, values, row, steps)
        # Among equal shares, a lone maximum may well be the worst case, and must not be lost.
        worst_case = follows and kind == "max" and even and len(labels) == 1
        if place in timing or (follows and not worst_case):
            dropped.append(row)
            table.note(f"{label} sums up the other rows, and is not taken as a step")
        elif worst_case or kind in ("total", "spread") or (kind == "mean" and row > last):
            doubts.append(f"{label} is taken as a step. If it sums up the other rows, delete it.")
    table.drop(dropped)
    return [f"{table.source.name}: {doubt}" for doubt in doubts]


def _figures(table: Table) -> dict[str, Array]:
    found = {}
    for name, place in table.places.items():
        kind = table.fields[name].dimension
        column = table.cells_at(place)
        if kind and name != "timestamp" and not clocks.is_clock(column):
            found[name] = table.peek(place, kind)
        elif kind is units.SHARE:
            try:
                found[name] = clocks.durations([c if not _is_word(c) else "" for c in column])
            except clocks.ClockError:
                continue
    return found


def _is_word(cell: object) -> bool:
    return numbers.read(str(cell)).point is None


def _sums_up(kind: str, values: dict[str, Array], row: int, steps: Array) -> bool:
    """Tell whether each figure of a row follows from the steps in the way that its label says."""
    by = next((name for name in _WEIGHTS if name in values), None)
    weight = values[by] if by else np.ones(len(steps))
    if by and np.isnan(weight[row]) and kind not in ("max", "unnamed"):
        return True
    total = np.nansum(weight[steps])
    if by and kind != "unnamed" and weight[row] > 0:
        if columns.is_whole(total + weight[row]) and not columns.is_whole(total):
            return False
        whole = kind == "total" or (kind == "mean" and columns.is_whole(total))
        if whole and np.isclose(weight[row], total, rtol=0.005):
            return True
    time = np.nan_to_num(weight[steps])
    turns = time * np.nan_to_num(np.abs(values.get("speed", weight)[steps]))
    for name, column in values.items():
        if np.isnan(column[row]):
            continue
        own = np.nan_to_num(column[steps])
        expected = _statistics(kind, own, time, turns)
        if name in _WEIGHTS:
            expected.append(own.sum())
        rounding = 0.5 if abs(column[row]) >= 20 else 0
        if not np.isclose(column[row], expected, rtol=0.005, atol=rounding).any():
            return False
    return True


def _statistics(kind: str, own: Array, time: Array, turns: Array) -> list[float]:
    if kind in ("max", "min"):
        return [own.max() if kind == "max" else own.min()]
    if kind == "spread":
        return [own.std(), own.std(ddof=min(len(own) - 1, 1)), len(own)]
    if kind == "unnamed":
        return [own.sum(), own.mean()]
    weights = [w for w in (np.ones(len(own)), time, turns) if w.sum() > 0 and w.min() >= 0]
    means = [np.average(own, weights=w) for w in weights]
    means += [
        np.average(np.abs(own) ** p, weights=w) ** (1 / p) for w in weights for p in (2, 3, 10 / 3)
    ]
    statistics = [*means, float(np.median(own))]
    if kind == "total":
        statistics.append(own.sum())
    return statistics
