"""Finding a table in a grid: where its data starts, and which column holds which field."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from optsel.inputs import headers, numbers
from optsel.inputs.cells import is_broken
from optsel.inputs.formats.grids import Grid, Row
from optsel.inputs.headers import Field, Match

_ROWS_SEARCHED = 60
_HEADING_LINES = 5
_COLUMNS_SEARCHED = 500


class Place(NamedTuple):
    """Where a field stands, under which heading, and the unit that the heading states."""

    column: int
    heading: str
    unit: str | None


@dataclass
class Layout:
    """A table's heading. `rivals` are further columns that claim a field equally well."""

    grid: Grid
    last_heading_line: int
    heading_rows: list[list[str]]
    headings: list[str]
    places: dict[str, Place] = field(default_factory=dict)
    rivals: dict[str, list[Place]] = field(default_factory=dict)
    claims: dict[str, list[Place]] = field(default_factory=dict)  # every match, the best first
    mapped: set[str] = field(default_factory=set)  # the fields that the user has placed
    unit_row: list[str] = field(default_factory=list)
    unmatched: dict[str, Any] = field(default_factory=dict)  # of the user's mapping


def text_of(cell: Any) -> str:
    """Return a cell as text; 6205.0 from a workbook is the designation 6205."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = " ".join(numbers.tidy(str(cell)).split())
    return text if text.isprintable() else "".join(filter(str.isprintable, text))


def _is_number(cell: Any) -> bool:
    if not isinstance(cell, str) or is_broken(cell) or cell in ("NaN", "nan"):
        return True
    point, comma, _ = numbers.read(cell.lstrip("*►▶→€$£ "))
    return (point is not None or comma is not None) and not headers.is_unit(cell)


def _is_mostly_words(cells: list[Any]) -> bool:
    filled = [cell for cell in cells if cell != ""]
    return 3 * sum(map(_is_number, filled)) <= len(filled)


def find_layout(grid: Grid, fields: tuple[Field, ...], mapping: Mapping[str, Any]) -> Layout:
    """Try each row with numbers as the first of the data, and keep the best heading above one."""
    filled = (row for row in grid.rows() if any(cell != "" for cell in row[1]))
    rows = [(line, cells[:_COLUMNS_SEARCHED]) for line, cells in islice(filled, _ROWS_SEARCHED)]
    numeric = [any(map(_is_number, cells)) for _, cells in rows]
    starts = [i for i in range(1, len(rows)) if numeric[i] and not numeric[i - 1]]
    worded = [i for i in range(1, min(len(rows), 12)) if _is_mostly_words(rows[i - 1][1])]
    starts += [i for i in worded if numeric[i] and i not in starts]
    layouts = [
        _under(grid, _heading_rows(rows[:start], numeric), fields, mapping)
        for start in starts or [min(len(rows), 1)]
    ]
    return max(layouts, key=lambda one: (len(one.places), sum(map(bool, one.headings))))


def fit(layout: Layout) -> tuple[int, bool, int, int]:
    """Rate a way to read a file: by its fields, then by the numbers that it splits cleanly."""
    clean = 0
    if layout.grid.separator:
        below = (cells for line, cells in layout.grid.rows() if line > layout.last_heading_line)
        first = (cell for cells in islice(below, 20) for cell in cells[: len(layout.headings)])
        clean = sum(_is_number(cell) and not numbers.read(cell).unit for cell in first)
    return len(layout.places), layout.grid.separator != " ", clean, sum(map(bool, layout.headings))


def _heading_rows(above: list[Row], numeric: list[bool]) -> list[Row]:
    """Return the rows of text just above the data. A title's lone cell stays out."""
    taken = above[-1:]
    for i in range(len(above) - 2, max(len(above) - 1 - _HEADING_LINES, -1), -1):
        if numeric[i] and not any(headers.is_unit(str(c)) for c in taken[0][1]):
            break
        taken.insert(0, above[i])
    while len(taken) > 1 and sum(cell != "" for cell in taken[0][1]) == 1:
        taken.pop(0)
    return taken


def _under(
    grid: Grid, rows: list[Row], fields: tuple[Field, ...], mapping: Mapping[str, Any]
) -> Layout:
    width = max((len(cells) for _, cells in rows), default=0)
    texts = [[text_of(c) for c in cells] + [""] * (width - len(cells)) for _, cells in rows]
    lines, unit_row = _part_units(texts, fields)
    stacks = [[row[i] for row in lines] for i in range(width)]
    headings = [" ".join(filter(None, stack)) for stack in stacks]
    layout = Layout(grid, rows[-1][0] if rows else 0, texts, headings, unit_row=unit_row)
    matches = headers.recognise_all(stacks, fields)
    _apply_mapping(layout, matches, fields, mapping)
    claims = [
        (match, Place(i, headings[i], match.unit or _unit_below(unit_row, i, matches)))
        for i, match in enumerate(matches)
        if match
    ]
    best: dict[str, tuple[bool, int]] = {}
    for match, place in sorted(claims, key=lambda claim: _strength(*claim)):
        name = match.field.name
        layout.claims.setdefault(name, []).append(place)
        if best.setdefault(name, _strength(match, place)) != _strength(match, place):
            continue
        if layout.places.setdefault(name, place) != place:
            layout.rivals.setdefault(name, []).append(place)
    return layout


def _strength(match: Match, place: Place) -> tuple[bool, int]:
    """Rank a claim. A C in mm is a ring's width, so it yields to any other claim to the rating."""
    dimension = match.field.dimension
    return bool(place.unit and dimension and not dimension.listed(place.unit)), match.rank


def _part_units(
    texts: list[list[str]], fields: tuple[Field, ...]
) -> tuple[list[list[str]], list[str]]:
    """Take the row of units, if there is one, out of the heading."""
    for i in range(len(texts) - 1, 0, -1):
        cells = [cell for cell in texts[i] if cell.strip("-()[] ")]
        unit_like = [c for c in cells if headers.is_unit(c) or c[0] in "[("]
        plain = [c for c in unit_like if not headers.recognise(c, fields)]
        if plain and 2 * len(unit_like) > len(cells):
            return texts[:i] + texts[i + 1 :], [cell.strip("-()[] ") for cell in texts[i]]
    return texts, []


def _unit_below(unit_row: list[str], index: int, matches: list[Match | None]) -> str | None:
    """Return a column's unit; one written once for a group of like columns serves them all."""
    own = matches[index]
    if not unit_row or own is None or own.field.dimension is None:
        return None
    if unit_row[index]:
        return unit_row[index]
    before = matches[index - 1] if index else None
    alike = before is not None and before.field.dimension is own.field.dimension
    return _unit_below(unit_row, index - 1, matches) if alike else None


def _column_named(target: Any, headings: list[str]) -> int | None:
    if isinstance(target, int):
        return target - 1 if 0 < target <= len(headings) else None
    wanted = headers.squash(str(target))
    forms = [headers.names(heading) for heading in headings]
    found = [i for i, heading in enumerate(headings) if heading == target]
    found += [i for i, known in enumerate(forms) if wanted in known]
    found += [i for i, known in enumerate(forms) if wanted.lower() in map(str.lower, known)]
    return found[0] if found else None


def _apply_mapping(
    layout: Layout,
    matches: list[Match | None],
    fields: tuple[Field, ...],
    mapping: Mapping[str, Any],
) -> None:
    """Let the user's `field: heading` pairs, written either way round, override the guesses."""
    for key, target in mapping.items():
        for name, heading in ((key, target), (str(target), key)):
            wanted = headers.recognise(name, fields)
            index = _column_named(heading, layout.headings)
            if wanted and index is not None:
                stated = headers.unit_in(layout.headings[index], wanted.field.dimension)
                matches[index] = Match(wanted.field, -1, stated or wanted.unit)
                layout.mapped.add(wanted.field.name)
                break
        else:
            layout.unmatched[key] = target
