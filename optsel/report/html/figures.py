"""The Plotly figures of a result or a front."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from optsel.analyses.epsilon_constraint import KEYS
from optsel.analyses.pareto import Front
from optsel.analyses.sweep.swept import Swept
from optsel.report.display import Display, bearing, words
from optsel.report.html.charts import ACCENT, BLUE, GREY, LOG_AXIS, label, styled
from optsel.report.html.sweep_figures import sweep_figures
from optsel.report.summary import is_elastic
from optsel.result.answers import Result, Tabular
from optsel.result.candidates import Candidates, candidates_of
from optsel.result.keys import Position, figure_of

_MOST_STEPS = 12
_MOST_NUMBERS = 60
_MOST_CANDIDATES = 5000


def figures_of(answer: Tabular, show: Display) -> dict[str, go.Figure]:
    """Return an answer's figures by name; an answer with nothing to plot has none."""
    if isinstance(answer, Swept):
        return sweep_figures(answer, show)
    if isinstance(answer, Front) and len(answer):
        return {"front": _front(answer, show)}
    if not isinstance(answer, Result) or not answer.positions:
        return {}
    found = {"life": _life(answer), "loss": _loss(answer)}
    if len(next(iter(answer.positions.values()))["steps"]) > 1:
        found |= {
            "damage_by_step": _by_step(answer, damage=True),
            "loss_by_step": _by_step(answer, damage=False),
        }
    if offered := candidates_of(answer):
        found["candidates"] = _candidates(answer, offered, show)
    if is_elastic(answer):
        from optsel.report.html.elastic_figures import elastic_figures

        found |= elastic_figures(answer, show)
    return found


def _by_position(result: Result, bars: list[Any], axis: dict[str, Any]) -> go.Figure:
    height = 120 + 30 * len(result.positions)
    rows = {"autorange": "reversed", "type": "category", "showgrid": False, "ticksuffix": " "}
    return styled(
        go.Figure(bars),
        height,
        barmode="stack",
        bargap=0.35,
        xaxis=axis,
        yaxis=rows,
        showlegend=True,
    )


def _required_h(position: Position) -> float | None:
    life = (
        c["limit"] for c in position["checks"] if c["requirement"] == "life" and c["unit"] == "h"
    )
    return next(life, None)


def _life(result: Result) -> go.Figure:
    names = list(map(label, result.positions))
    own = result.positions.values()
    series = (
        ("Life", [p["life_h"] for p in own], {"color": BLUE, "size": 12}),
        (
            "Basic life L10h",
            [p["basic_life_h"] for p in own],
            {"color": GREY, "size": 9, "symbol": "circle-open", "line_width": 2},
        ),
        (
            "Required",
            list(map(_required_h, own)),
            {"color": ACCENT, "size": 16, "symbol": "line-ns-open", "line_width": 2},
        ),
    )
    hover = "%{y}: %{x:,.0f} h"
    dots = [
        go.Scatter(x=x, y=names, name=name, mode="markers", marker=marker, hovertemplate=hover)
        for name, x, marker in series
    ]
    return _by_position(
        result, dots, {"title": "Life [h]", **LOG_AXIS, "dtick": "D2"}
    ).update_yaxes(showgrid=True)


def _bar(result: Result, name: str, values: list[float], unit: str) -> go.Bar:
    names = list(map(label, result.positions))
    return go.Bar(
        x=values, y=names, name=label(name), orientation="h", hovertemplate="%{y}: %{x:.3g} " + unit
    )


def _loss(result: Result) -> go.Figure:
    causes = {
        c: [figure_of(p, f"{c}_loss_w") for p in result.positions.values()]
        for c in ("rolling", "sliding", "seal", "drag")
    }
    bars = [
        _bar(result, cause.capitalize(), watts, "W")
        for cause, watts in causes.items()
        if any(watts)
    ]
    return _by_position(result, bars, {"title": "Mean loss of one bearing [W]"})


def _by_step(result: Result, *, damage: bool) -> go.Figure:
    """Stack each step's part of the damage or the mean loss; the least steps go together."""
    tables = [own["steps"] for own in result.positions.values()]
    parts = np.array(
        [
            [100 * s["damage_share"] if damage else s["share"] * s["power_loss_w"] for s in t]
            for t in tables
        ]
    )
    largest = np.sort(np.argsort(-parts.sum(axis=0), kind="stable")[:_MOST_STEPS])
    unit = "%" if damage else "W"
    bars = [_bar(result, tables[0][int(i)]["name"], parts[:, i].tolist(), unit) for i in largest]
    if len(largest) < parts.shape[1]:
        rest = _bar(
            result, "other steps", np.delete(parts, largest, axis=1).sum(axis=1).tolist(), unit
        )
        bars.append(rest.update(marker_color=GREY))
    title = "Share of the fatigue damage [%]" if damage else "Part of the mean loss [W]"
    return _by_position(result, bars, {"title": title})


def _candidates(result: Result, offered: dict[str, Candidates], show: Display) -> go.Figure:
    columns = min(len(offered), 2 if len(offered) == 4 else 3)
    rows = math.ceil(len(offered) / columns)
    figure = make_subplots(
        rows,
        columns,
        subplot_titles=list(map(label, offered)),
        vertical_spacing=0.3 / rows,
        horizontal_spacing=0.08,
    )
    hover = f"%{{text}}<br>%{{x:.3g}} {show.unit('mass_kg')}, %{{y:,.0f}} h<extra></extra>"
    for i, (name, own) in enumerate(offered.items()):
        place = {"row": i // columns + 1, "col": i % columns + 1}
        pick = result.positions[name]
        common = {"mode": "markers", "hovertemplate": hover, "showlegend": not i}
        for title, kept, colour in (
            ("Fails a requirement", ~own["passes"], GREY),
            ("Meets its own requirements", own["passes"], BLUE),
        ):
            index = np.flatnonzero(kept & np.isfinite(own["life_h"]))[:_MOST_CANDIDATES]
            x = [show.value("mass_kg", mass_kg) for mass_kg in own["mass_kg"][index].tolist()]
            y = own["life_h"][index].tolist()
            text = [label(own["bearing"][j]) for j in index]
            marker = {"color": colour, "size": 6, "opacity": 0.7}
            figure.add_scatter(
                x=x, y=y, text=text, name=title, legendgroup=title, marker=marker, **common, **place
            )
        star = {
            "color": ACCENT,
            "size": 15,
            "symbol": "star",
            "line": {"color": "white", "width": 1},
        }
        x, y = [show.value("mass_kg", pick["mass_kg"])], [pick["life_h"]]
        figure.add_scatter(
            x=x,
            y=y,
            text=[label(bearing(pick))],
            name="The pick",
            legendgroup="pick",
            marker=star,
            **common,
            **place,
        )
        if required_h := _required_h(pick):
            figure.add_hline(required_h, line={"color": ACCENT, "width": 1, "dash": "dot"}, **place)
    styled(figure, 90 + 260 * rows, margin={"t": 60}).update_annotations(font_size=13)
    figure.update_xaxes(type="log", dtick="D2", tickformat="~g").update_xaxes(
        title=show.heading("mass_kg"), row=rows
    )
    return figure.update_yaxes(type="log", tickformat="~s", nticks=6).update_yaxes(
        title="Life [h]", col=1
    )


def _set_text(result: Result, show: Display) -> str:
    lines = [f"{label(name)}: {label(bearing(own))}" for name, own in result.positions.items()]
    lines += [f"{label(name)}: {words(own['arrangement'])}" for name, own in result.shafts.items()]
    totals = (
        f"{show.name(key)} {show.amount(key, figure_of(result.totals, key), 4)}"
        for key in KEYS.values()
    )
    return "<br>".join([*lines, "", *totals])


def _numbers(front: Front) -> list[str]:
    """Return each point's number. A long front has room only for some."""
    every = math.ceil(len(front) / _MOST_NUMBERS)
    return ["" if i % every else str(i + 1) for i in range(len(front))]


def _front(front: Front, show: Display) -> go.Figure:
    keys = [KEYS[name] for name in front.objectives]
    x, y, *third = (
        [show.value(key, figure_of(point.totals, key)) for point in front] for key in keys
    )
    marker: dict[str, Any] = {"color": BLUE, "size": 9, "line": {"color": "white", "width": 1}}
    if third:
        marker |= {
            "color": third[0],
            "colorscale": "Viridis",
            "colorbar": {"title": show.heading(keys[2]), "thickness": 14},
        }
    texts = [f"<b>Set {i}</b><br>{_set_text(point, show)}" for i, point in enumerate(front, 1)]
    figure = go.Figure()
    figure.add_scatter(
        x=x,
        y=y,
        text=_numbers(front),
        textposition=[
            "bottom left" if i % 2 or point.knee else "top right" for i, point in enumerate(front)
        ],
        hovertext=texts,
        marker=marker,
        hovertemplate="%{hovertext}<extra></extra>",
        mode="markers+text" if third else "lines+markers+text",
        cliponaxis=False,
        line={"shape": "hv", "color": GREY, "width": 1},
    )
    for i, point in enumerate(front):
        if point.knee and y[i] is not None and x[i] is not None:
            figure.add_annotation(
                x=x[i],
                y=y[i],
                text=f"knee (set {i + 1})",
                ax=50,
                ay=-40,
                arrowcolor=ACCENT,
                font_color=ACCENT,
                standoff=6,
            )
    axes = {f"{axis}axis_title": show.heading(key) for axis, key in zip("xy", keys, strict=False)}
    return styled(figure, 460, showlegend=False, hovermode="closest", **axes)
