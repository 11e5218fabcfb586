"""The figures of the elastic analysis: deflected shafts, element loads, and life by end play."""

import math

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from optsel.report.display import Display
from optsel.report.elastic_tables import solved_steps
from optsel.report.html.charts import ACCENT, COLOURS, GREY, INK, LOG_AXIS, PALE, label, styled
from optsel.result.answers import Result
from optsel.result.keys import Setting

_ACROSS = 3  # polar plots in a row


def elastic_figures(result: Result, show: Display) -> dict[str, go.Figure]:
    """Return the figures by name. A pair's curve is named by the number of its shaft."""
    found = {"shaft_lines": _lines(result, show), "element_loads": _element_loads(result, show)}
    for number, (name, shaft) in enumerate(result.shafts.items()):
        if setting := shaft.get("setting"):
            found[f"end_play_{number}"] = _by_end_play(result, name, setting, show)
    return {name: figure for name, figure in found.items() if figure.data}


def _shown(show: Display, key: str, values: list[float]) -> list[float]:
    return [show.value(key, value) for value in values]


def _lines(result: Result, show: Display) -> go.Figure:
    lines = {name: line for name, shaft in result.shafts.items() if (line := shaft.get("line"))}
    if not lines:
        return go.Figure()
    titles = [label(f"{name}, step {line['step']}") for name, line in lines.items()]
    figure = make_subplots(len(lines), 1, subplot_titles=titles, vertical_spacing=0.3 / len(lines))
    for row, (name, line) in enumerate(lines.items(), 1):
        z = _shown(show, "_mm", line["z_mm"])
        seats = {p: own["z_mm"] for p, own in result.positions.items() if own["shaft"] == name}
        for axis, colour, mm in zip("xy", COLOURS, (line["x_mm"], line["y_mm"]), strict=False):
            moved = _shown(show, "_um", [1000 * one for one in mm])
            look = {"line_color": colour, "legendgroup": axis, "showlegend": row == 1}
            figure.add_scatter(
                x=z, y=moved, name=f"along {axis}", mode="lines", **look, row=row, col=1
            )
        figure.add_scatter(
            x=[show.value("_mm", z_mm) for z_mm in seats.values()],
            y=[0] * len(seats),
            text=list(map(label, seats)),
            mode="markers+text",
            textposition="top center",
            marker={"symbol": "triangle-up", "size": 11, "color": INK},
            cliponaxis=False,
            showlegend=False,
            hoverinfo="skip",
            row=row,
            col=1,
        )
    styled(figure, 90 + 190 * len(lines), margin={"t": 60}).update_annotations(font_size=12)
    figure.update_yaxes(title=f"Motion [{show.unit('_um')}]", zeroline=True, zerolinecolor=GREY)
    return figure.update_xaxes(title=f"z [{show.unit('_mm')}]", row=len(lines), col=1)


def _element_loads(result: Result, show: Display) -> go.Figure:
    worst = {
        name: max(solved, key=lambda step: step[1]["pressure_mpa"])
        for name, own in result.positions.items()
        if (solved := list(solved_steps(own)))
    }
    if not worst:
        return go.Figure()
    across = 2 if len(worst) in (2, 4) else min(len(worst), _ACROSS)
    down = math.ceil(len(worst) / across)
    titles = [
        label(
            f"{name}, step {step}: up to {show.amount('_n', float(np.max(own['element_loads_n'])))}"
        )
        for name, (step, own) in worst.items()
    ]
    specs = [[{"type": "polar"}] * across] * down
    figure = make_subplots(
        down, across, specs=specs, subplot_titles=titles, vertical_spacing=0.3 / down
    )
    for i, (_, own) in enumerate(worst.values()):
        for row, loads_n in enumerate(own["element_loads_n"]):
            figure.add_scatterpolar(
                r=_shown(show, "_n", [*loads_n, loads_n[0]]),
                theta=np.linspace(0, 360, len(loads_n) + 1).tolist(),
                name=f"row {row + 1}",
                mode="lines",
                fill="toself",
                line_color=COLOURS[row],
                hovertemplate=f"%{{theta}}: %{{r:,.0f}} {show.unit('_n')}",
                row=i // across + 1,
                col=i % across + 1,
            )
    axis = {"gridcolor": PALE, "linecolor": GREY, "tickfont_size": 10}
    figure.update_polars(angularaxis=axis | {"dtick": 90}, radialaxis=axis | {"nticks": 3})
    figure.update_annotations(font_size=12, yshift=22)
    return styled(
        figure, 40 + 260 * down, showlegend=False, margin={"t": 56, "b": 30, "l": 40, "r": 40}
    )


def _by_end_play(result: Result, shaft: str, setting: Setting, show: Display) -> go.Figure:
    curve, figure = setting["curve"], go.Figure()
    plays = _shown(show, "_mm", [point["end_play_mm"] for point in curve])
    for name in curve[0]["life_h"] if curve else ():
        lives_h = [point["life_h"][name] for point in curve]
        figure.add_scatter(x=plays, y=lives_h, name=label(name), mode="lines+markers")
    marks = {setting["recommended_end_play_mm"]: "recommended"}
    marks.setdefault(setting["end_play_mm"], "as mounted")
    for (mm, text), side in zip(marks.items(), ("bottom right", "top left"), strict=False):
        look = {"line": {"color": GREY, "dash": "dash", "width": 1}, "annotation_position": side}
        figure.add_vline(show.value("_mm", mm), annotation_text=text, **look)
    own = (p for p in result.positions.values() if p["shaft"] == shaft and p["role"] == "adjusted")
    checks = (c for p in own for c in p["checks"] if c["requirement"] == "reference_life")
    for required_h in {c["limit"] for c in checks if c["unit"] == "h"}:
        figure.add_hline(required_h, line={"color": ACCENT, "dash": "dot", "width": 1.5})
    return styled(
        figure,
        320,
        xaxis={"title": f"End play as mounted [{show.unit('_mm')}]"},
        yaxis={"title": "Reference life [h]", **LOG_AXIS},
    )
