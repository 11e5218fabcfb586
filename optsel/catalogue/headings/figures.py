"""Which column each figure is read from: one whose values fit, and that has no equal rival."""

import re

import numpy as np

from optsel.catalogue import scale
from optsel.catalogue.columns import INSIDE_FIELDS
from optsel.catalogue.headings.trial import (
    OUT_OF_RANGE,
    RATINGS,
    UNREADABLE,
    Trial,
    agree,
    states_unit,
    values_at,
)
from optsel.inputs import headers
from optsel.inputs.errors import Fault, InputError
from optsel.inputs.layout import Place
from optsel.inputs.tables import Table

_SIZES = ("bore_mm", "outside_mm", "width_mm")
_WEAK_WORDS = re.compile(  # these also head a lubricant, or an angle of misalignment
    r"(?i)grease|oil|fett|oel|graisse|huile|grass?[ao]|aceite|olio|масло|脂|油|alpha|α"
)
_FILLERS = re.compile(
    r"(?i)(?<![^\W_])(bearings?|lager|basic|approx|ca(?=\.)|net|load|limit(ing)?|ratings?|"
    r"calculation|factors?|faktor|berechnungsfaktor|value|radial|facteur|fattore|коэффициент)"
    r"(?![^\W_])|轴承|系数|参考"
)
_OWN_SYMBOL = re.compile(r"(?<![^\W_])(Pu|Cu|f0|Y[012])(?![^\W_])(?=\s*([(\[,_].*)?$)")
# Where a table has both, the first is the one that a bearing is rated by.
_YIELDS_TO = {"cr": "ca", "c": "ca", "c0r": "c0a", "cor": "coa", "c0": "c0a", "cur": "cua"}
_LIST_PRICES = ("listprice", "listenpreis")
_NO_BEARING_ON_LIFE = ("fillet_mm", "shaft_shoulder_mm", "housing_shoulder_mm", "d1_mm", "d2_mm")


def mapping_advice(table: Table, name: str, place: Place) -> str:
    """Return how to tell optsel that a column holds a field."""
    label, column = table.fields[name].label, place.column + 1
    stated = states_unit(table, name, place) or name not in scale.WINDOWS
    key = label if stated else label.rpartition("_")[0]  # with no unit, so that it is inferred
    return f"`columns: {{{key}: {column}}}` (or --columns {key}={column})"


def settle_figures(trial: Trial) -> list[str]:
    """Settle every numeric field, and return a warning for each column that does not fit."""
    table, warnings = trial.table, []
    _part_diameters(table)
    _swap_diameters(trial)
    numeric = [name for name, one in table.fields.items() if one.dimension and name != "price"]
    for name in dict.fromkeys([*_SIZES, *RATINGS, *numeric]):
        if table.fields[name] in INSIDE_FIELDS:
            _settle_inside(table, name)
            continue
        if name == "k_factor" and not (trial.known["family"] == "tapered_roller").any():
            table.release(name)  # other types have a lubrication hole K
            continue
        if name not in table.layout.mapped:
            warnings += _settle(trial, name)
        if name not in table:
            _take_reworded(trial, name)
        trial.keep(name)
        if name == "outside_mm":
            scale.refuse_other_lengths(table, trial.known, trial.named_bore_mm)
    settle_price(table)
    return warnings


def _settle_inside(table: Table, name: str) -> None:
    """Z also heads the names of shielded bearings, so a column with any text is left unused."""
    dimension = table.fields[name].dimension
    while dimension and name in table and name not in table.layout.mapped:
        place = table.places[name]
        known = not place.unit or dimension.listed(place.unit)
        if known and not values_at(table, name, place)[1].any():
            return
        table.disown(name, place)


def _part_diameters(table: Table) -> None:
    """Tell d from D by size, in a table whose headings are all in one letter case."""
    for own, other in (("bore_mm", "outside_mm"), ("outside_mm", "bore_mm")):
        if other not in table and len(table.layout.rivals.get(own, ())) == 1:
            pair = [table.places[own], table.layout.rivals.pop(own)[0]]
            first, second = (values_at(table, own, place)[0] for place in pair)
            inner, outer = pair[::-1] if (first > second).sum() > (first < second).sum() else pair
            table.take("bore_mm", inner)
            table.take("outside_mm", outer)
            table.note("d and D have one heading, so the smaller is read as the bore")


def _swap_diameters(trial: Trial) -> None:
    """Read D as the bore and d as the outside, where the designations prove it."""
    table, names = trial.table, {"bore_mm", "outside_mm"}
    if not names <= table.places.keys() - table.layout.mapped:
        return
    small, large = table.places["bore_mm"], table.places["outside_mm"]
    as_bore_mm = trial.values("bore_mm", large)
    named = (np.abs(as_bore_mm - trial.named_bore_mm) < 0.5).mean() > 0.5
    if named and not (trial.values("bore_mm", small) <= as_bore_mm).any():
        table.take("bore_mm", large)
        table.take("outside_mm", small)
        table.note(f'"{large.heading}" is read as the bore, as the designations show')


def _claims(table: Table, name: str) -> list[Place]:
    """Return the columns whose headings match a field. An empty one yields to the others."""
    places = [table.places[name], *table.rivals.get(name, ())] if name in table else []
    filled = [p for p in places if any(str(cell).strip("- ") for cell in table.cells_at(p))]
    return filled or places[:1]


def _settle(trial: Trial, name: str) -> list[str]:
    table = trial.table
    if not (places := _claims(table, name)):
        return []
    misfits = {place: trial.misfit(name, place) for place in places}
    if fitting := [place for place in places if not misfits[place]]:
        _choose(table, name, _preferred(trial, name, fitting), trial)
        return []
    first = places[0]
    if len(places) > 1 or not _is_vouched_for(table, name, first, misfits[first]):
        return _reject(trial, name, first, misfits[first])
    return []


def _is_vouched_for(table: Table, name: str, place: Place, misfit: str) -> bool:
    """Tell whether a heading is so plain that odd values below it are for the audit to flag."""
    symbol = headers.bare_name(place.heading)
    if misfit == UNREADABLE:
        return False
    if name == "bore_mm":  # designations may be private, but ID also heads a row's number
        return symbol != "ID" or states_unit(table, name, place)
    own = headers.bare_name(table.fields[name].label)
    return states_unit(table, name, place) and (symbol == own or not _is_weak(place))


def _is_weak(place: Place) -> bool:
    symbol = headers.bare_name(place.heading)
    return (len(symbol) <= 3 and symbol.isascii()) or bool(_WEAK_WORDS.fullmatch(symbol))


def _reject(trial: Trial, name: str, place: Place, misfit: str) -> list[str]:
    """Leave an optional column unused, and refuse the table for a needed or plainly headed one."""
    table, label = trial.table, trial.table.fields[name].label
    table.take(name, place)
    needed = name in (*_SIZES, "static_rating_n") or (name == "rating_n" and "c90_n" not in table)
    advice = mapping_advice(table, name, place)
    if not needed and _is_weak(place):
        table.release(name)
        text = f'column "{place.heading}" is not used as {label}: {misfit}. If it is, say {advice}.'
        return [f"{table.source.name}: {text}"]
    of_unit = name in scale.WINDOWS and misfit.startswith(OUT_OF_RANGE)
    if misfit == UNREADABLE or of_unit or _in_doubt(trial, name):
        return []  # reading it refuses it, and names the cell or the unit
    fitting = (p for p in table.others if _holds(trial, name, p))
    if needed and (other := next(fitting, None)):
        remedy = f'If "{other.heading}" is, say {mapping_advice(table, name, other)}.'
    elif not misfit.startswith(OUT_OF_RANGE):
        remedy = f"Add the right column, or insist on this one with {advice}."
    else:
        remedy = "Put the unit in its heading, or rename it if it holds something else."
    raise InputError(table.fault(f"cannot be {label}: {misfit}. {remedy}", name))


def _in_doubt(trial: Trial, name: str) -> bool:
    """Bores that disagree with the designations may be in another unit, which is checked next."""
    return name == "bore_mm" and headers.bare_name(trial.table.places[name].heading) != "ID"


def _holds(trial: Trial, name: str, place: Place) -> bool:
    return not trial.misfit(name, place) and bool((trial.values(name, place) > 0).any())


def _preferred(trial: Trial, name: str, places: list[Place]) -> list[Place]:
    """Drop the claims that yield by the trade's conventions."""
    symbols = {place: headers.bare_name(place.heading) for place in places}
    lesser = {_YIELDS_TO.get(symbol.lower()) for symbol in symbols.values()}
    headings = {place.heading for place in places}
    kept = [
        place
        for place in places
        if symbols[place].lower() not in lesser
        and not (re.search(r"\.\d$", place.heading) and place.heading[:-2] in headings)
        and not (name == "rating_n" and trial.within_width(place))
        and not (name == "shaft_shoulder_mm" and symbols[place].startswith("Da"))
    ] or places
    if name == "width_mm":
        kept = [p for p in kept if symbols[p] not in ("b", "t", "h", "w")] or kept
        return _overall_width(trial, kept)
    return kept[:1] if name in _NO_BEARING_ON_LIFE else kept


def _overall_width(trial: Trial, places: list[Place]) -> list[Place]:
    """T is the width, though a cone's B may exceed it a little. B is too, if it is the widest."""
    first, *rest = places
    symbol, width_mm = headers.bare_name(first.heading), trial.values("width_mm", first)
    overall = re.fullmatch("(?i)t|total.*|overall.*|gesamt.*", symbol)
    least, most = (0.75, 1.6) if overall else (1, np.inf)

    def is_part(place: Place) -> bool:
        ratio = width_mm / trial.values("width_mm", place)
        named_apart = headers.bare_name(place.heading) != symbol
        return named_apart and not ((ratio < least) | (ratio > most)).mean() > 0.2

    return [first, *(place for place in rest if not is_part(place))]


def _choose(table: Table, name: str, places: list[Place], trial: Trial | None = None) -> None:
    """Take the column with the right unit, and refuse equal claims that disagree."""
    first, *rest = [place for place in places if states_unit(table, name, place)] or places
    values = [
        trial.values(name, p) if trial else values_at(table, name, p)[0] for p in (first, *rest)
    ]
    for rival, own in zip(rest, values[1:], strict=True):
        if not agree(values[0], own):
            raise InputError(_ambiguity(table, name, first, rival))
    spare = [p for p in (table.places[name], *table.rivals.get(name, ())) if p != first]
    table.take(name, first)
    if spare:
        others = ", ".join(str(place.column + 1) for place in spare)
        table.note(
            f"{table.fields[name].label} is read from column {first.column + 1}, not {others}"
        )


def _ambiguity(table: Table, name: str, first: Place, second: Place) -> Fault:
    both = " and ".join(f'{p.column + 1} ("{p.heading}")' for p in (first, second))
    return table.fault(
        f"columns {both} could both be {table.fields[name].label}, and they differ. "
        f"Name the right one, as in {mapping_advice(table, name, first)}, "
        f"or the same with {second.column + 1}."
    )


def settle_price(table: Table) -> None:
    """Choose among several columns of prices. A list price yields to any other."""
    places = _claims(table, "price")
    if len(places) > 1 and "price" not in table.layout.mapped:
        priced = [p for p in places if (values_at(table, "price", p)[0] > 0).any()] or places
        net = [p for p in priced if headers.bare_name(p.heading).lower() not in _LIST_PRICES]
        _choose(table, "price", net or priced)


def _take_reworded(trial: Trial, name: str) -> None:
    """Take a column such as "Bearing mass" or "load limit Pu", if it alone fits."""
    table, found = trial.table, []
    field = table.fields[name]
    for place in table.others:
        symbol = _OWN_SYMBOL.search(place.heading)
        text = place.heading[symbol.start() :] if symbol else _FILLERS.sub(" ", place.heading)
        match = headers.recognise(text.strip(" _."), (field,)) if text != place.heading else None
        if match and headers.bare_name(text).lower() != "p":
            own = place._replace(unit=match.unit or place.unit)
            found += [own] if _holds(trial, name, own) else []
    if len(found) == 1:
        table.take(name, found[0])
        table.note(f'"{found[0].heading}" is read as {field.label}')
