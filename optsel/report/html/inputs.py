"""What a study asks for, in brief, for the head of its report."""

from collections.abc import Iterator, Mapping
from typing import Any

from optsel.catalogue.editions.files import EDITIONS
from optsel.inputs.words import rounded
from optsel.report.display import Display, brief, words
from optsel.report.summary import Grid
from optsel.result.answers import Result
from optsel.selection.job import prepare
from optsel.study.schema import Study
from optsel.study.values import Range, Section

MOST_STEPS = 12
_DUTY = {
    "speed": "speed_rpm",
    "torque": "torque_nm",
    "power": "power_w",
    "radial": "radial_n",
    "axial": "axial_n",
    "temperature": "temperature_c",
}
# The unit of a key's validated figure, as the ending of a result's key.
_ENDINGS = {
    "temperature": "_c",
    "start_temperature": "_c",
    "ambient_temperature": "_c",
    "sump_temperature": "_c",
    "oil_level": "_mm",
    "operating_clearance": "_mm",
    "life": "_h",
    "basic_life": "_h",
    "grease_life": "_h",
    "system_life": "_h",
    "power_loss": "_w",
    "oil_cooling": "_w",
    "contact_pressure": "_mpa",
    "stiffness": "_n_per_um",
    "mass": "_kg",
}


def _written(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{words(key)} {_written(item)}" for key, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(_written, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return brief(value)


def _section(section: Section | None, written: Any, show: Display) -> str:
    """Return what a section states: figures with their units, and all else as it is written."""
    parts = []
    for key, text in (written or {}).items():
        value = getattr(section, key, None)
        if key in _ENDINGS and isinstance(value, float):
            parts.append(f"{words(key)} {show.amount(_ENDINGS[key], value, 6)}")
        elif text is not None:
            unit = " %" if key == "reliability" and not isinstance(text, str) else ""
            parts.append(f"{words(key)} {_written(text)}{unit}")
    return "; ".join(parts)


def _size(size: Range | tuple[float, ...], show: Display) -> str:
    if isinstance(size, tuple):
        return f"{' or '.join(show.text('_mm', one) for one in size)} {show.unit('_mm')}"
    ends = (("from", size.min), ("up to", size.max))
    return " ".join(f"{word} {show.amount('_mm', one)}" for word, one in ends if one is not None)


def _positions(study: Study, data: dict[str, Any], show: Display) -> Iterator[tuple[str, str]]:
    """Yield what the positions ask for; those that ask alike share a line."""
    alike: dict[str, list[str]] = {}
    for (name, spec), written in zip(
        study.positions.items(), data["positions"].values(), strict=True
    ):
        rest = dict(written or {})
        sizes = {key: getattr(spec, key) for key in ("bore", "outside", "width")}
        parts = [f"{key} {_size(size, show)}" for key, size in sizes.items() if size is not None]
        parts += [_section(getattr(spec, k), rest.get(k), show) for k in ("conditions", "require")]
        shown = {*sizes, "conditions", "require", "radial", "axial", "speed"}
        parts.append(_section(None, {k: v for k, v in rest.items() if k not in shown}, show))
        alike.setdefault("; ".join(filter(None, parts)), []).append(name)
    return ((", ".join(names), text) for text, names in alike.items())


def asked(result: Result, show: Display) -> list[tuple[str, str]]:
    """Return the study's conditions, requirements and seats, each with a name."""
    if (study := result._study) is None:
        return []
    data = study.to_dict()
    sections = {"Conditions": "conditions", "Each bearing": "require", "The whole set": "limits"}
    lines = [(name, _section(getattr(study, k), data.get(k), show)) for name, k in sections.items()]
    lines += [
        ("Links", "; ".join(f"{words(one.kind)}: {', '.join(one.members)}" for one in study.links)),
        ("Wall", show.amount("_mm", study.wall) if study.wall else ""),
        ("Parameters", _section(None, data.get("parameters"), show)),
        ("Scenarios", ", ".join(study.scenarios)),
        ("On offer", _section(None, data.get("offer"), show)),
        ("Catalogue", ", ".join(EDITIONS.get(one.path, one.path) for one in study.catalogue)),
        ("Drive", study.drive or ""),
        ("Duty scaled by", _section(None, data.get("duty_scale"), show)),
        *_positions(study, data, show),
    ]
    return [(name, text) for name, text in lines if text]


def duty(result: Result, show: Display) -> Grid:
    """Return the first duty steps: their time, what the study states, and the load factor."""
    tables = [own["steps"] for own in result.positions.values()]
    if not tables:
        return Grid([], [], "")
    steps = tables[0][:MOST_STEPS]
    columns = {"Step": [step["name"] for step in steps]}
    columns["Time [%]"] = [rounded(100 * step["share"]) for step in steps]
    stated = prepare(result._study).cases[0].duty.columns if result._study else {}
    for name, key in _DUTY.items():
        if name in stated:
            values = stated[name][:MOST_STEPS].tolist()
            columns[show.heading(key)] = [show.text(key, value, 4) for value in values]
    if "load_factor" in steps[0]:
        factors = (
            sorted({own[i].get("load_factor", 1.0) for own in tables}) for i in range(len(steps))
        )
        columns["Load factor"] = [
            " to ".join(dict.fromkeys(map(rounded, (own[0], own[-1])))) for own in factors
        ]
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    if (more := len(tables[0]) - len(steps)) > 0:
        rows.append([f"{more:,} more", *[""] * (len(columns) - 1)])
    return Grid(list(columns), rows, "l" + "r" * (len(columns) - 1))
