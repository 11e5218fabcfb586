"""Holding a duty table's columns against their units and values, before any is taken."""

import json
import re

import numpy as np

from optsel.inputs import cells, clocks, headers, units
from optsel.inputs.errors import InputError
from optsel.inputs.layout import Place
from optsel.inputs.tables import Table
from optsel.physics.arrays import Array
from optsel.study.duty_table import headings

ROAD_SPEED = 400  # km/h; a larger figure is no vehicle's speed
LARGEST_FACTOR = 10
NO_ROTATION = "is a speed of travel. Add a column of the shaft's speed, headed speed [rpm]."
_TIMES = ("share", "time", "timestamp")
_TRAVEL = re.compile(r"(?i)km ?[/_]?h|kph|mph|m/s|m/min|ft/|км/ч|м/с|公里|千米")
_VEHICLE = re.compile(r"(?i)vehic|véhic|veicol|fahrzeug|road|ground|wind|belt|автомоб|车")
_DRIVEN = re.compile(r"(?i)out|abtrieb|ausgang|sortie|salida|uscita|выход|输出|max|limit|grenz")


def mapping(name: str, place: Place, table: Table) -> str:
    """Return the line of a study that reads a field from a column."""
    twice = table.layout.headings.count(place.heading) > 1
    target = place.column + 1 if twice else json.dumps(place.heading, ensure_ascii=False)
    return f"`columns: {{{name}: {target}}}`"


def in_doubt(table: Table, why: str, *choices: tuple[str, Place]) -> InputError:
    """Return the refusal of a table that can be read in several ways, with a line for each."""
    lines = " or ".join(mapping(name, place, table) for name, place in choices)
    return InputError(table.fault(f"{why}. Say which is meant, with {lines} in the study."))


def settle(table: Table) -> None:
    """Give each field the one column that fits it, or refuse."""
    _move_symbols(table)
    for name in list(table.places):
        if table.fields[name].dimension and name not in table.layout.mapped:
            _choose(table, name)
    _take_frequency(table)
    for name in table.layout.mapped & set(table.places):
        _keep_unit(table, name)
    if "speed" in table and is_travel(table.places["speed"]) and not table.places["speed"].unit:
        raise InputError(table.fault(NO_ROTATION, "speed"))
    if "speed" in table and "speed" not in table.layout.mapped:
        _check_speed(table, table.places["speed"])


def is_travel(place: Place) -> bool:
    """Tell whether a column is in a unit such as km/h."""
    return bool(_TRAVEL.search(f"{place.heading} {place.unit}"))


def _keep_unit(table: Table, name: str) -> None:
    """Mapping a column does not void the unit in its heading, be it a rare one or a wrong one."""
    place = table.places[name]
    kind = table.fields[name].dimension
    if place.unit or kind is None:
        return
    for unit in re.findall(r"[\[(]([^\])]+)[\])]", place.heading):
        stated = place._replace(unit=unit)
        bracketed = f"[{unit}]" in place.heading and bool(unit.strip("-1 "))
        if bracketed or headers.is_unit(unit) or _unit_fits(table, name, stated):
            table.take(name, stated)


def _move_symbols(table: Table) -> None:
    """A lone letter means what its unit says: T [°C] is no torque, and P [bar] no power."""
    for name in ("torque", "time", "power", "share", "speed"):
        for place in _candidates(table, name) if name not in table.layout.mapped else ():
            letter = headings.is_among(place, "t p m q n")
            if not letter or _unit_fits(table, name, place) or units.FORCE.listed(place.unit or ""):
                continue
            table.disown(name, place)
            for other, kind in (("temperature", units.TEMPERATURE), ("time", units.TIME)):
                if headings.is_among(place, "t") and kind.listed(place.unit or ""):
                    table.offer(other, place)


def _candidates(table: Table, name: str) -> list[Place]:
    return [table.places[name], *table.rivals.get(name, ())] if name in table else []


def _stated_units(table: Table, place: Place) -> set[str]:
    """Return the units in the heading, which may be one itself, or else in the first cells."""
    if place.unit:
        return {place.unit}
    if word := re.search(r"(?i)rpm|hours|stunden|heures|horas|%", place.heading):
        return {word[0]}
    found = cells.readings(table.cells_at(place)[:50]).values()
    return {r.unit for r in found if r.unit and (r.point, r.comma) != (None, None)}


def _unit_fits(table: Table, name: str, place: Place) -> bool:
    if name in _TIMES and clocks.is_clock(table.cells_at(place)):
        return True
    try:
        for unit in _stated_units(table, place):
            units.conversion(unit, table.fields[name].dimension or units.NUMBER)
    except ValueError:
        return False
    return True


def _values(table: Table, name: str, place: Place) -> Array:
    return table.peek(place, table.fields[name].dimension or units.NUMBER)


def _has_figures(table: Table, place: Place) -> bool:
    column = table.cells_at(place)
    return any(re.search(r"\d", str(cell)) or cells.is_broken(cell) for cell in column)


def _counts_rows(table: Table, name: str, place: Place) -> bool:
    if name != "speed" or not headings.is_among(place, "n") or _stated_units(table, place):
        return False
    values = _values(table, name, place)
    values = values[~np.isnan(values)]
    return len(values) > 1 and values[0] <= 1 and bool((np.diff(values) == 1).all())


def agree(one: Array, other: Array, in_proportion: bool = False) -> bool:
    """Tell whether two columns say the same, but for rounding."""
    both = ~np.isnan(one) & ~np.isnan(other)
    if not both.any() or (np.isnan(one) & ~np.isnan(other)).any():
        return False
    one, other = one[both], other[both]
    if in_proportion:
        one, other = one / (one.sum() or 1), other / (other.sum() or 1)
        return bool(np.allclose(one, other, rtol=0.02, atol=0.02 / len(one)))
    return bool(np.allclose(one, other, rtol=0.01, atol=0.002 * np.abs(one).max()))


def _choose(table: Table, name: str) -> None:
    """Of the columns whose values fit, the one with the right unit wins."""
    found = _candidates(table, name)
    for place in found:
        worded = name == "share" and not _has_figures(table, place)
        if _counts_rows(table, name, place) or (worded and _is_vague(place)):
            table.disown(name, place)
    if len(found := _candidates(table, name)) < 2:
        return
    fitting = [p for p in found if _unit_fits(table, name, p) and _has_figures(table, p)]
    best = [p for p in fitting if _stated_units(table, p)] or fitting or found[:1]
    if name == "share" and not all(map(_is_vague, fitting)):
        best = [p for p in fitting if not _is_vague(p)]
    first = _values(table, name, best[0])
    if not all(
        table.cells_at(p) == table.cells_at(best[0])
        or agree(first, _values(table, name, p), name in _TIMES)
        for p in best[1:]
    ):
        listed = " and ".join(f'"{place.heading}"' for place in best)
        raise in_doubt(table, f"{listed} could each be the {name}", *((name, p) for p in best))
    table.take(name, best[0])
    table.note(f'{name} is read from column {best[0].column + 1}, "{best[0].heading}"')


def _is_vague(place: Place) -> bool:
    return headings.is_among(place, headings.VAGUE_SHARES)


def _take_frequency(table: Table) -> None:
    """A frequency is a share if it is in per cent or makes a whole, and a drive's hertz if not."""
    if any(name in table for name in (*_TIMES, "revolutions")):
        return
    for place in table.others:
        if headings.is_among(place, headings.FREQUENCIES):
            stated = _stated_units(table, place)
            total = np.nansum(_values(table, "share", place))
            if stated == {"%"} or (not stated and is_whole(total)):
                table.offer("share", place)
    _choose(table, "share")


def is_whole(total: float) -> bool:
    """Tell whether shares add up to 1 or to 100."""
    return bool(np.isclose(total, [1, 100], rtol=0.005).any())


def _check_speed(table: Table, place: Place) -> None:
    """A small speed with no unit, beside another in r/min, may be a vehicle's."""
    if _stated_units(table, place):
        return
    if _VEHICLE.search(place.heading):
        raise InputError(table.fault(NO_ROTATION, "speed"))
    top = np.nanmax(np.abs(_values(table, "speed", place)), initial=0)
    for other in table.others if top < ROAD_SPEED else ():
        unit = other.unit or "".join(_stated_units(table, other))
        if units.SPEED.listed(unit) and unit.lower() != "hz" and not _DRIVEN.search(other.heading):
            why = f'"{place.heading}" has no unit, and "{other.heading}" could be the speed too'
            raise in_doubt(table, why, ("speed", other), ("speed", place))
    table.note(f"{place.heading} has no unit, and is read as r/min")


def check_units(table: Table, columns: dict[str, Array]) -> None:
    """Refuse what needs a unit and has none, and note the units that are assumed."""
    if "power" in table and not table.has_unit("power"):
        table.faults.append(table.fault("needs a unit, as in power [kW].", "power"))
    for name, place in table.places.items():
        kind = table.fields[name].dimension
        if kind and kind in (units.FORCE, units.TORQUE) and not table.has_unit(name):
            table.note(f"{place.heading} has no unit, and is read as {kind.unit}")
    if "load_factor" in table and not table.has_unit("load_factor"):
        message = "is too large for a factor. If it is in per cent, put [%] in the heading."
        large = np.flatnonzero(columns["load_factor"] > LARGEST_FACTOR)[:100].tolist()
        table.faults += [table.fault(message, "load_factor", row) for row in large]


def spare(table: Table) -> list[Place]:
    """Return the columns that no field takes."""
    return sorted([*table.others, *(p for own in table.rivals.values() for p in own)])


def warnings(table: Table) -> tuple[str, ...]:
    """Name the unused columns, and single out those whose loss would change the answer."""
    lines = []
    for place in spare(table):
        if not place.heading:
            lines.append(f"column {place.column + 1} has no heading, and is not used.")
        elif (name := headings.looks_like(place)) and _has_figures(table, place):
            if is_travel(place):
                lines.append(f'"{place.heading}" looks like a speed of travel, and is not used.')
                continue
            kind = "load" if name in ("radial", "axial") else name.replace("_", " ")
            lines.append(
                f'"{place.heading}" looks like a {kind}, but plays no part in this result. '
                f"If it should, map it, as in {mapping(name, place, table)}."
            )
    torque = table.places.get("torque")
    if torque and headers.squash(torque.heading) == "T" and not table.has_unit("torque"):
        lines.append("T is read as torque. If it is a temperature, head it T [°C].")
    return (*table.unused(), *(f"{table.source.name}: {line}" for line in lines[:20]))
