"""One result as tables and sentences, for the terminal and the HTML report alike."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Final, Literal, NamedTuple

from optsel.inputs.words import rounded, with_unit
from optsel.report.display import Display, bearing, words
from optsel.result.answers import Result
from optsel.result.keys import (
    CheckEntry,
    Finding,
    Position,
    Rejection,
    Scenario,
    Shaft,
    ShaftSection,
    ShaftStep,
    Step,
    Totals,
    figure_of,
)
from optsel.result.ordering import orders
from optsel.study.loader import title

NO_BREAK = "\u00a0"
MOST_ROWS = 200  # of a table that is shown
FACTORED = "Fr, Fa, P and P0 include the load factor, and so do the life and S0 that follow."
LOAD_COLUMNS = {
    "share": "Time",
    "speed_rpm": "n",
    "load_factor": "Factor",
    "radial_n": "Fr",
    "axial_n": "Fa",
    "equivalent_load_n": "P",
    "static_load_n": "P0",
    "basic_life_h": "L10h",
    "damage_share": "Damage",
}
TOTAL_KEYS: Final = ("mass_kg", "cost", "power_loss_w", "system_life_h", "part_numbers")
_STATUS = {
    "optimal": "optimal (proven)",
    "no_solution_in_time": "no solution in time",
    "pass": "pass (every requirement is met)",
}
_TYPES = {
    "double_row_angular_contact_ball": "double-row angular",
    "angular_contact_ball": "angular contact",
    "four_point_contact_ball": "four-point contact",
    "cylindrical_roller_thrust": "cylindrical thrust",
    "spherical_roller_thrust": "spherical thrust",
}
_SHORT = {
    "static_safety": "S0",
    "limiting_speed": "speed",
    "reference_speed": "ref. speed",
    "reference_life": "ref. life",
    "minimum_load": "min. load",
    "contact_pressure": "pressure",
    "temperature": "temp.",
    "misalignment": "tilt",
    "power_loss": "loss",
}


class Grid(NamedTuple):
    """A table of text. `align` has an l or r for each column; `marked` rows stand out."""

    headings: list[str]
    rows: list[list[str]]
    align: str
    marked: frozenset[int] = frozenset()


def status(state: str, gap: float | None = None) -> str:
    """Return a status in words."""
    if state == "feasible" and gap is not None:
        return f"feasible, not proven best (gap {rounded(100 * gap, 2)} %)"
    return _STATUS.get(state, state)


def risks(result: Result) -> list[str]:
    """Return the waivers, and then the risks that are not about them."""
    waived = {(one["rule"], one["where"]) for one in result.waived}

    def is_waiver(finding: Finding) -> bool:
        places = [(name, result.positions[name]["shaft"]) for name in finding["positions"]]
        return bool(places) and all(
            any((finding["code"], where) in waived for where in place) for place in places
        )

    found = (one for one in result.findings if one["severity"] == "risk" and not is_waiver(one))
    return [one["text"] for one in (*result.waived, *found)]


def alert(results: Iterable[Result]) -> str:
    """Say how many rules are waived and how many risks remain; nothing if there are none."""
    listed = list(results)
    waived = {text for result in listed for text in risks(result)[: len(result.waived)]}
    others = {text for result in listed for text in risks(result)} - waived
    if len(listed) > 1 and (waived or others):
        touched = sum(bool(risks(result)) for result in listed)
        return f"{touched} of {len(listed)} with {'waivers' if waived else 'risks'}"
    parts = [(len(waived), "rule waived", "rules waived"), (len(others), "risk", "risks")]
    return ", ".join(f"{n} {one if n == 1 else several}" for n, one, several in parts if n)


def is_elastic(result: Result) -> bool:
    """Tell whether a result has the elastic analysis's figures."""
    return any("reference_life_h" in own for own in result.positions.values())


def to_order(result: Result) -> list[str]:
    """Return the parts whose order needs more than their designation."""
    lines = orders((name, own, 1) for name, own in result.positions.items())
    return [
        f"{', '.join(line.names)}: {line.position['manufacturer']} {line.order_as}".replace(
            "  ", " "
        )
        for line in lines
        if line.order_as != line.position["designation"]
    ]


def shaft_figures(result: Result, show: Display) -> Grid:
    """Return each seat's slope and least bore, and each gear's slope and deflection."""
    rows = []
    for name, shaft in result.shafts.items():
        for position, own in result.positions.items():
            if own["shaft"] == name and own.get("slope_mrad") is not None:
                keys = ("slope_mrad", "slope_limit_mrad", "least_bore_mm")
                rows.append([name, position, *(_figure(own, key, show) for key in keys), ""])
        for gear in shaft["gears"]:
            if gear.get("slope_mrad") is not None:
                slope, bent = (_figure(gear, key, show) for key in ("slope_mrad", "deflection_mm"))
                rows.append([name, f"mesh {gear['mesh']}", slope, "", "", bent])
    sizes = [show.heading(key) for key in ("least_bore_mm", "deflection_mm")]
    return Grid(["Shaft", "At", "Slope [mrad]", "Limit [mrad]", *sizes], rows, "llrrrr")


def _figure(record: Mapping[str, object], key: str, show: Display) -> str:
    return rounded(show.value(key, figure_of(record, key)))


def shape(shaft: Shaft, show: Display) -> list[str]:
    """Return a shaft's diameters from its low end, in a line; nothing if it has no known shape."""
    if not (sections := shaft.get("sections")):
        return []

    def size(section: ShaftSection) -> str:
        outer, hole = (_figure(section, key, show) for key in ("diameter_mm", "hole_mm"))
        text = f"{outer}/{hole}" if section["hole_mm"] else outer
        return f"({text})" if section["assumed"] else text

    assumed = "; those in brackets are assumed" if any(s["assumed"] for s in sections) else ""
    return [f"Diameters [{show.unit('_mm')}]: {', '.join(map(size, sections))}{assumed}."]


def objective(result: Result) -> str:
    """Say what was minimised."""
    if result._study is None or result.status in ("pass", "fail"):
        return ""
    goals = [
        " + ".join(words(n) if w == 1 else f"{w:g} × {words(n)}" for n, w in g)
        for g in result._study.minimise
    ]
    return "least " + ", then ".join(goals)


def picks(result: Result, show: Display) -> Grid:
    """Return each position's bearing, size, mass, cost and loss."""
    keys: Final = ("mass_kg", "cost", "power_loss_w")
    rows = [
        [
            f"{name} ({own['count']}×)" if own["count"] > 1 else name,
            bearing(own),
            _TYPES.get(own["family"], words(own["family"])),
            show.size(own),
        ]
        + [show.text(key, own[key]) for key in keys]
        for name, own in result.positions.items()
    ]
    headings = ["Position", "Bearing", "Type", f"d × D × B [{show.unit('bore_mm')}]"]
    return Grid([*headings, *map(show.heading, keys[:2]), "Loss [W]"], rows, "llllrrr")


def margin(entry: CheckEntry | Scenario | None) -> str:
    """Return a margin, rounded down."""
    if entry is None or entry["margin"] is None:
        return "-" if entry is None or entry["passed"] else "fails"
    ratio = max(entry["margin"], 1.0) if entry["passed"] else entry["margin"]
    if ratio >= 1000:
        return ">999"
    if ratio < 10:
        places = 2
    elif ratio < 100:
        places = 1
    else:
        places = 0
    return f"{math.floor(ratio * 10**places + 1e-9) / 10**places:.{places}f}"


def margins(result: Result, show: Display) -> Grid:
    """Return each position's life and safety, and its margin under each requirement."""
    checks = [
        {c["requirement"]: c for c in own["checks"] if c["step"]}
        for own in result.positions.values()
    ]
    first = [
        n
        for n in ("life", "reference_life", "static_safety", "limiting_speed")
        if any(n in own for own in checks)
    ]
    names = list(dict.fromkeys([*first, *(name for own in checks for name in own)]))
    rows = [
        [name, show.text("life_h", own["life_h"]), show.text("static_safety", own["static_safety"])]
        + [margin(by_name.get(requirement)) for requirement in names]
        + [words(own.get("decided_by", own["binding"]) or "-")]
        for (name, own), by_name in zip(result.positions.items(), checks, strict=True)
    ]
    failing = (
        i
        for i, own in enumerate(result.positions.values())
        if not all(c["passed"] for c in own["checks"])
    )
    headings = [
        "Position",
        "Life [h]",
        "S0",
        *(f"× {_SHORT.get(n, words(n))}" for n in names),
        "Binds",
    ]
    return Grid(headings, rows, "l" + "r" * (len(names) + 2) + "l", frozenset(failing))


def scenario_note(result: Result) -> str:
    """Say which case the margins table's figures are from, where there are several."""
    note = "Life and S0 are for the study as written; margins (×) are the least of all scenarios."
    return note if result.scenarios else ""


def limits(result: Result, show: Display) -> Grid:
    """Return how the set stands against limits, links and walls."""

    def amount(entry: CheckEntry, side: Literal["value", "limit"]) -> str:
        if entry["limit"] is None:
            if side == "limit":
                return ""
            return "holds" if entry["passed"] else "broken"
        value, unit = show.converted(entry[side], entry["unit"])
        return "∞" if value is None and unit == "h" else with_unit(value, unit, 4)

    rows = [
        [
            c["key"]
            if c["key"].endswith(c["requirement"])
            else show.sentence(f"{c['key']}: {c['requirement']}"),
            amount(c, "value"),
            amount(c, "limit"),
            margin(c),
        ]
        for c in result.checks
    ]
    failing = frozenset(i for i, entry in enumerate(result.checks) if not entry["passed"])
    return Grid(["Limit or link", "Value", "Limit", "Margin"], rows, "lrrr", failing)


def failures(result: Result) -> list[str]:
    """Return each requirement that a checked set fails."""
    own = [
        f"{n}: {c['text']}"
        for n, p in result.positions.items()
        for c in p["checks"]
        if not c["passed"]
    ]
    return own + [entry["text"] for entry in result.checks if not entry["passed"]]


def totals(figures: Totals, show: Display) -> list[tuple[str, str]]:
    """Return the totals as names and amounts."""
    found = [(show.name(k), show.amount(k, figures[k], 4)) for k in TOTAL_KEYS if k in figures]
    if (efficiency := figures.get("efficiency")) is not None:
        found.append((show.name("efficiency"), f"{100 * efficiency:.2f} %"))
    return found


def headroom(result: Result) -> list[str]:
    """Say how far load and speed may rise, and which scenario binds."""
    lines = []
    for what, own in result.headroom.items():
        if own["factor"] is None or own["requirement"] is None:
            lines.append(f"{what.capitalize()} may rise a hundredfold.")
            continue
        where = f" at {own['position']}" if own["position"] else ""
        if result.scenarios:
            where += f" in scenario {own['scenario']}"
        rise = int((own["factor"] - 1) * 1000 + 1e-6) / 10
        lines.append(
            f"{what.capitalize()} may rise {rise:g} %; "
            f"then {words(own['requirement'])} fails{where}."
        )
    if result.binding_scenario:
        tightest = result.scenarios[result.binding_scenario]
        where = f" at {tightest['position']}" if tightest["position"] else ""
        lines.append(
            f"Scenario {result.binding_scenario} binds: "
            f"{words(tightest['requirement'])}{where}, margin {margin(tightest)}."
        )
    return lines


def _remover(key: str) -> str:
    """An edition's name alone does not say why it removes a row."""
    return f"being superseded in {key}" if key.startswith("builtin-") else key


def rejection(record: Rejection) -> tuple[str, list[str]]:
    """Return a heading and lines that say why a position has no candidate."""
    role = "" if record["role"] == "alone" else f" as {words(record['role'])}"
    lines = [f"{_remover(key)} removes {count:,}" for key, count in record["removed"].items()]
    if record["nearest"]:
        lines.append(f"nearest miss: {record['nearest']}: {record['miss']}")
    return (
        f"{record['position']}{role} has no candidate "
        f"among {record['offered']:,} {record['counted']}",
        lines,
    )


def steps(
    rows: Sequence[Step | ShaftStep], columns: dict[str, str], show: Display, most: int
) -> Grid:
    """Return some columns of the first `most` duty steps; `columns` maps keys to their symbols."""
    shown = rows[:most]
    keys = [key for key in columns if any(step.get(key) is not None for step in shown)]
    units = ["%" if key.endswith("share") else show.unit(key) for key in keys]
    body = [
        [
            step["name"],
            *(
                rounded(100 * figure_of(step, k))
                if k.endswith("share")
                else show.text(k, figure_of(step, k), 4)
                for k in keys
            ),
        ]
        for step in shown
    ]
    if len(rows) > most:
        body.append([f"{len(rows) - most:,} more", *[""] * len(keys)])
    headings = [f"{columns[key]}\n{unit}" for key, unit in zip(keys, units, strict=True)]
    return Grid(["Step\n", *headings], body, "l" + "r" * len(keys))


def seat(position: Position, name: Literal["shaft", "housing"], show: Display) -> str:
    """Return the tolerance class of the shaft or the housing, with its limits."""
    fits = position["mounting"]
    if name == "shaft":
        tolerance_class = fits["shaft_class"]
        limits_um = fits["shaft_limits_um"]
    else:
        tolerance_class = fits["housing_class"]
        limits_um = fits["housing_limits_um"]
    if not limits_um:
        return tolerance_class
    ends = (f"{show.value('_um', limit):+.3g}" if limit else "0" for limit in limits_um)
    return f"{tolerance_class} ({' to '.join(ends)} {show.unit('_um')})"


def details(position: Position, show: Display) -> list[str]:
    """Return a position's catalogue figures, losses, further ratings and fits as sentences."""
    groups = (
        ("rating_n", "static_rating_n", "fatigue_limit_n", "a1", "basic_life_h", "speed_limit_rpm"),
        ("rolling_loss_w", "sliding_loss_w", "seal_loss_w", "drag_loss_w", "starting_torque_nmm"),
        ("thermal_speed_rpm", "vg_for_kappa_1", "vg_for_kappa_2", "grease_life_h"),
        ("contact_pressure_mpa", "stiffness_n_per_um"),
    )
    known = ([key for key in keys if figure_of(position, key) is not None] for keys in groups)
    lines = [
        "; ".join(f"{show.name(k)} = {show.amount(k, figure_of(position, k), 4)}" for k in keys)
        for keys in known
        if keys
    ]
    fits = f"Shaft {seat(position, 'shaft', show)}; housing {seat(position, 'housing', show)}"
    return [*lines, f"{fits}; clearance {position['mounting']['clearance']}"]


def name_of(result: Result) -> str:
    """Return the name of a result's study."""
    return title(result._study) if result._study else "study"
