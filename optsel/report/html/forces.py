"""The tables for those who design the gears and the housing."""

from collections.abc import Mapping, Sequence
from typing import Any

from optsel.report.display import Display, words
from optsel.report.summary import Grid
from optsel.result.answers import Result

MOST_STEPS = 6
_TOOTH = {"tangential_n": "Tangential", "radial_n": "Radial", "axial_n": "Axial, along +z"}
_BEARING = {
    "radial_x_n": "Along x",
    "radial_y_n": "Along y",
    "radial_n": "Radial",
    "axial_n": "Axial",
}


def _telling(steps: Sequence[Mapping[str, Any]], keys: list[str]) -> list[Mapping[str, Any]]:
    """Return all of a few steps; of many, those in which a force is greatest, either way."""
    listed = list(steps)
    if len(listed) <= MOST_STEPS:
        return listed
    kept = set()
    for key in keys:
        forces = [step[key] or 0.0 for step in listed]
        kept |= {forces.index(one) for one in (min(*forces, 0.0), max(*forces, 0.0)) if one}
    return [listed[i] for i in sorted(kept) or [0]]


def _rows(
    lead: list[str], steps: Sequence[Mapping[str, Any]], keys: list[str], show: Display
) -> list[list[str]]:
    """Return a row for each step; only the first repeats the leading cells."""
    rows: list[list[str]] = []
    for step in _telling(steps, keys):
        forces = (show.text(key, step[key] and round(step[key], 3), 4) for key in keys)
        rows.append([*([""] * len(lead) if rows else lead), step["name"], *forces])
    return rows


def _headings(columns: dict[str, str], show: Display) -> list[str]:
    return [f"{name} [{show.unit(key)}]" for key, name in columns.items()]


def tooth_forces(result: Result, show: Display) -> Grid:
    """Return the forces on each gear's teeth."""
    rows = []
    for name, shaft in result.shafts.items():
        for gear in shaft["gears"]:
            size = show.text("_mm", round(gear["pitch_diameter_mm"], 2))
            kind = f"{gear['mesh']}: {gear.get('member') or words(gear['type'])}"
            lead = [name, kind, str(gear["teeth"] or "-"), size]
            rows += _rows(lead, gear.get("steps", ()), list(_TOOTH), show)
    headings = ["Shaft", "Mesh", "Teeth", f"Pitch diameter [{show.unit('_mm')}]", "Step"]
    return Grid([*headings, *_headings(_TOOTH, show)], rows, "llrrlrrr")


def bearing_loads(result: Result, show: Display) -> Grid:
    """Return the load that each bearing passes on, where its direction is known."""
    rows = []
    for name, own in result.positions.items():
        if own["steps"][0].get("radial_x_n") is None:
            continue
        shaft = result.shafts[own["shaft"] or ""]
        seat = "planet's pin" if shaft.get("planet_of") else "housing"
        if host := own.get("seated_in"):
            seat = f"shaft {host}"
        lead = [name, seat, show.text("z_mm", own["z_mm"])]
        rows += _rows(lead, own["steps"], list(_BEARING), show)
    headings = ["Position", "Acts on", show.heading("z_mm"), "Step", *_headings(_BEARING, show)]
    return Grid(headings, rows, "llrlrrrr")
