"""What all figures share: colours, layout, and safe labels."""

from html import escape
from typing import Any

import plotly.graph_objects as go

INK = "#1d2733"
GREY = "#9aa5b1"
PALE = "#e3e8ee"
ACCENT = "#c2410c"
BLUE = "#1f5f99"
COLOURS = (
    BLUE, "#e08a1e", "#2f9e77", "#b0457a", "#6fb3de", "#7a5cb8", "#c9b400", "#8c5a3c",
    "#16808a", "#e58fa8", "#5c7a1e", "#d6522b", "#3a3f8f", "#8fd0a6", "#f2c37b", "#b9a6e3",
)  # fmt: skip


def label(text: Any) -> str:
    """Return a user's text so that Plotly shows it, and reads no tag or template in it."""
    return escape(str(text), quote=False).replace("%{", "%&#123;")


def styled(figure: go.Figure, height: int, **layout: Any) -> go.Figure:
    """Give a figure the report's look."""
    figure.update_layout(
        template="none",
        height=height,
        font={
            "family": "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif",
            "size": 12,
            "color": INK,
        },
        margin={"l": 10, "r": 20, "t": 36, "b": 10},
        colorway=COLOURS,
        legend={
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yref": "container",
            "yanchor": "top",
            "traceorder": "normal",
        },
        hoverlabel={"align": "left"},
    )
    axes = {
        "gridcolor": PALE,
        "linecolor": GREY,
        "zeroline": False,
        "automargin": True,
        "title_standoff": 8,
    }
    figure.update_xaxes(axes).update_yaxes(axes)
    return figure.update_layout(**layout)


LOG_AXIS = {"type": "log", "dtick": 1, "tickformat": "~s"}
