"""The Plotly figures of a sweep: the objective against each key, and which set wins where."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from optsel.analyses.sweep.evaluate import Row
from optsel.analyses.sweep.swept import Swept
from optsel.inputs import numbers
from optsel.report.display import Display, brief, words
from optsel.report.html.charts import BLUE, COLOURS, GREY, INK, PALE, label, styled
from optsel.report.winners import named_sets
from optsel.selection.set_limits import TOTAL_COLUMNS

MOST_PLOTTED = 20_000
_MOST_PANELS = 12
_MOST_LINES = 12
_MOST_CELLS_ACROSS = 150
_NO_SET = {"infeasible": PALE, "error": INK, "no_solution_in_time": "#f6d5d5"}
_OTHER = "other sets"
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star")
_CLOUD = {"mode": "markers", "marker": {"size": 6, "color": BLUE, "opacity": 0.6}}


def _objective(swept: Swept, show: Display) -> tuple[str, str]:
    """Return the column to plot and its heading."""
    goal = swept.study.minimise[0] if swept.study and "minimise" not in swept.keys else ()
    key = TOTAL_COLUMNS[goal[0][0]] if len(goal) == 1 and goal[0][1] == 1 else "objective"
    if swept.study is None:  # a DataFrame has lost its study, but not what the objective equals
        same = (k for k in TOTAL_COLUMNS.values() if all(_equal(r, k) for r in swept.points))
        key = next(same, key)
    return key, show.heading(key)


def _equal(row: Row, key: str) -> bool:
    return row["objective"] is None or math.isclose(row["objective"], row[key] or 0.0)


def _coordinates(rows: list[Row], key: str) -> tuple[list[Any], str]:
    """Return a key's values as numbers if they share a unit, and else as text; and the heading."""
    read = [numbers.read(str(row[key])) for row in rows]
    if len({one.unit for one in read}) > 1 or any(one.point is None for one in read):
        return [label(row[key]) for row in rows], label(key)
    heading = f"{key} [{read[0].unit}]" if read[0].unit else key
    return [one.point for one in read], label(heading)


def sweep_figures(swept: Swept, show: Display) -> dict[str, go.Figure]:
    """Return both figures. Of a very large sweep they show a seeded sample."""
    rows = swept.points
    if not rows or not swept.keys:
        return {}
    if len(rows) > MOST_PLOTTED:
        kept = np.random.default_rng(0).choice(len(rows), MOST_PLOTTED, replace=False)
        rows = [rows[i] for i in np.sort(kept)]
    axes = {key: _coordinates(rows, key) for key in swept.keys}
    return {"objective": _against_keys(swept, rows, axes, show), "map": _map(swept, rows, axes)}


def _setting(row: Row, keys: list[str]) -> str:
    return ", ".join(f"{key} = {brief(row[key])}" for key in keys)


def _panels(titles: list[str], columns: int) -> tuple[go.Figure, list[dict[str, int]]]:
    columns = min(len(titles), columns)
    down = math.ceil(len(titles) / columns)
    figure = make_subplots(
        down,
        columns,
        subplot_titles=titles,
        vertical_spacing=0.26 / down,
        horizontal_spacing=0.07,
    )
    return figure, [{"row": i // columns + 1, "col": i % columns + 1} for i in range(len(titles))]


def _against_keys(
    swept: Swept, rows: list[Row], axes: dict[str, tuple[list[Any], str]], show: Display
) -> go.Figure:
    column, heading = _objective(swept, show)
    y = [show.value(column, row[column]) for row in rows]
    figure, places = _panels([""] * len(axes), 1)
    styled(figure, 60 + 330 * len(axes), margin={"t": 20})
    for number, ((key, (x, title)), place) in enumerate(zip(axes.items(), places, strict=True), 1):
        lines: dict[str, list[int]] = {}
        others = [other for other in axes if other != key]
        for i, row in enumerate(rows):
            lines.setdefault(", ".join(brief(row[other]) for other in others), []).append(i)
        joined = len(lines) <= _MOST_LINES and 2 * len(lines) <= len(rows)
        if not joined:
            lines = {"": list(range(len(rows)))}
        legend = f"legend{number + 1}"
        for rank, (name, own) in enumerate(lines.items()):
            if isinstance(x[0], float):
                own.sort(key=x.__getitem__)
            figure.add_scatter(
                x=[x[i] for i in own],
                y=[y[i] for i in own],
                name=label(name),
                legend=legend,
                showlegend=bool(name),
                hovertemplate="%{x}: %{y}<extra>%{fullData.name}</extra>",
                **(_line(rank) if joined else _CLOUD),
                **place,
            )
        top = figure.get_subplot(number, 1).yaxis.domain[1]
        heading_of_lines = ",<br>".join(map(label, others))
        figure.update_layout(
            {legend: {"x": 1.02, "y": top, "yanchor": "top", "title": heading_of_lines}}
        )
        figure.update_xaxes(title=title, **place)
    return figure.update_yaxes(title=heading)


def _line(rank: int) -> dict[str, Any]:
    """Lines often coincide, so each has an open marker of its own."""
    marker = {"size": 9, "color": COLOURS[rank], "symbol": f"{_SYMBOLS[rank % len(_SYMBOLS)]}-open"}
    return {"mode": "lines+markers", "marker": marker | {"line_width": 1.5}, "line": {"width": 1.4}}


def _winners(swept: Swept, rows: list[Row]) -> tuple[list[str], dict[str, str]]:
    """Return what wins at each point, and the colour of each winner."""
    sets = named_sets(swept)
    choices = swept.choices
    winners = [
        sets.get(tuple(row[c] for c in choices), (_OTHER,))[0]
        if row["objective"] is not None
        else row["status"]
        for row in rows
    ]
    colours = {letter: colour for (letter, _), colour in zip(sets.values(), COLOURS, strict=False)}
    return winners, {k: c for k, c in (colours | {_OTHER: GREY} | _NO_SET).items() if k in winners}


def _hover(swept: Swept, row: Row, winner: str) -> str:
    shown = (
        key
        for key in (*swept.keys, *swept.choices)
        if row[key] is not None and not key.endswith(".manufacturer")
    )
    return "<br>".join(
        [f"<b>{words(winner)}</b>", *(f"{label(key)}: {label(brief(row[key]))}" for key in shown)]
    )


def _map(swept: Swept, rows: list[Row], axes: dict[str, tuple[list[Any], str]]) -> go.Figure:
    """Plot the two keys with most values; each panel holds the other keys at one value."""
    winners, colours = _winners(swept, rows)
    keys = sorted(axes, key=lambda key: -len(set(axes[key][0])))
    x, x_title = axes[keys[0]]
    y, y_title = axes[keys[1]] if len(keys) > 1 else ([""] * len(rows), "")
    gridded = len(set(x)) <= _MOST_CELLS_ACROSS and len(set(x)) * len(set(y)) <= 2 * len(rows)
    panels: dict[str, list[int]] = {}
    for i, row in enumerate(rows):
        panels.setdefault(_setting(row, keys[2:] if gridded else []), []).append(i)
    titles = list(panels)
    titles = [
        titles[round(i)] for i in np.linspace(0, len(titles) - 1, min(len(titles), _MOST_PANELS))
    ]
    figure, places = _panels(list(map(label, titles)), 3)
    for title, place in zip(titles, places, strict=True):
        cells = [
            (x[i], y[i], winners[i], _hover(swept, rows[i], winners[i])) for i in panels[title]
        ]
        figure.add_trace(_cells(cells, colours) if gridded else _dots(cells, colours), **place)
    for name, colour in colours.items():
        figure.add_scatter(
            x=[None],
            y=[None],
            mode="markers",
            name=words(name),
            marker={"color": colour, "symbol": "square", "size": 12},
        )
    down = places[-1]["row"]
    styled(figure, 130 + (300 * down if y_title else 70), margin={"t": 80}).update_annotations(
        font_size=12
    )
    if gridded:  # on an axis of numbers, a cell would spread over values that were never solved
        figure.update_xaxes(type="category").update_yaxes(type="category", title_standoff=16)
    figure.update_xaxes(showgrid=False).update_xaxes(title=x_title, row=down)
    return figure.update_yaxes(showgrid=False).update_yaxes(title=y_title, col=1)


def _ordered(values: list[Any]) -> list[Any]:
    return sorted(set(values)) if isinstance(values[0], float) else list(dict.fromkeys(values))


def _tick(value: float | str) -> str:
    return f"{value:,.7g}" if isinstance(value, float) else value


def _cells(cells: list[tuple[Any, Any, str, str]], colours: dict[str, str]) -> go.Heatmap:
    across, down = (_ordered([cell[i] for cell in cells]) for i in (0, 1))
    at = {(x, y): (winner, hover) for x, y, winner, hover in cells}
    order = list(colours)
    grid = [[at.get((x, y), ("", "")) for x in across] for y in down]
    steps = [
        [(i + end) / len(order), colour]
        for i, colour in enumerate(colours.values())
        for end in (0, 1)
    ]
    lettered = len(across) <= 25 and len(down) <= 20
    return go.Heatmap(
        x=list(map(_tick, across)),
        y=list(map(_tick, down)),
        z=[[order.index(w) if w else None for w, _ in line] for line in grid],
        text=[[w if len(w) == 1 else "" for w, _ in line] for line in grid],
        texttemplate="%{text}" if lettered else "",
        hovertext=[[hover for _, hover in line] for line in grid],
        hoverinfo="text",
        colorscale=steps,
        zmin=-0.5,
        zmax=len(order) - 0.5,
        showscale=False,
        xgap=5 if lettered else 1,
        ygap=5 if lettered else 1,
    )


def _dots(cells: list[tuple[Any, Any, str, str]], colours: dict[str, str]) -> go.Scatter:
    x, y, winners, hover = zip(*cells, strict=True)
    marker = {
        "color": [colours[winner] for winner in winners],
        "size": 9,
        "line": {"color": GREY, "width": 0.5},
    }
    return go.Scatter(
        x=x, y=y, hovertext=hover, hoverinfo="text", mode="markers", marker=marker, showlegend=False
    )
