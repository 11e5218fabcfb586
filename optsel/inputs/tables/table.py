"""A table's columns, as text or as numbers in optsel's units."""

import json
from collections.abc import Hashable
from functools import cached_property
from itertools import chain, compress, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optsel.inputs import cells, clocks, headers, units
from optsel.inputs.errors import Fault, InputError
from optsel.inputs.headers import Field
from optsel.inputs.layout import Layout, Place, text_of
from optsel.inputs.numbers import Reading
from optsel.inputs.source import Source
from optsel.inputs.tables.rows import data_rows, listed


class Table:
    """A table's data rows. `faults` gathers bad cells, and `notes` what was inferred."""

    def __init__(self, source: Source, layout: Layout, fields: tuple[Field, ...]) -> None:
        self.source = source
        self.layout = layout
        self.fields = {one.name: one for one in fields}
        self.places = layout.places
        self.notes: list[str] = []
        self._readings: dict[int, dict[str, Reading]] = {}
        self._proofs: dict[int, set[str]] = {}
        self._marks: dict[int, set[str]] = {}
        self._converted: dict[Hashable, tuple[NDArray[np.float64], dict[Any, str]]] = {}
        rows, self.faults, skipped = data_rows(layout, source.name)
        for text in skipped:
            self.note(text)
        width = len(layout.headings)
        self.lines = [line for line, _ in rows]
        self._columns = list(zip_longest(*(row for _, row in rows), fillvalue=""))
        self._columns += [("",) * len(rows)] * (width - len(self._columns))
        short = [i for i, (_, row) in enumerate(rows) if len(row) < width]
        # Where nearly all rows are whole, a short one has lost a separator and may be shifted.
        self.short_rows = short if 10 * len(short) <= len(rows) else []
        if layout.grid.code_page:
            self.note(f"not valid UTF-8; its text is read as {layout.grid.code_page}")

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self.places

    @property
    def rivals(self) -> dict[str, list[Place]]:
        """The free columns whose headings also match a field, the best match first."""
        taken = {place.column for place in self.places.values()}
        claims = self.layout.claims.items()
        free = {name: [p for p in places if p.column not in taken] for name, places in claims}
        return {name: places for name, places in free.items() if places}

    @property
    def others(self) -> list[Place]:
        """The columns that match no field or were released, with any unit that they state."""
        claimed = [*self.places.values(), *chain.from_iterable(self.layout.claims.values())]
        taken = {place.column for place in claimed}
        below = self.layout.unit_row or [""] * len(self.layout.headings)
        return [
            Place(i, heading, _unit_of(heading) or below[i] or None)
            for i, heading in enumerate(self.layout.headings)
            if i not in taken and (heading or any(cell != "" for cell in self._columns[i]))
        ]

    def take(self, name: str, place: Place) -> None:
        """Read a field from this column, which any other field gives up."""
        for other in [n for n, own in self.places.items() if own.column == place.column]:
            del self.places[other]
        self.places[name] = place
        self.layout.rivals.pop(name, None)
        self.__dict__.pop("_marks_in_table", None)

    def release(self, name: str) -> None:
        """Leave a field with no column. The one that it had joins `others`."""
        if place := self.places.pop(name, None):
            self.layout.claims[name] = [p for p in self.layout.claims.get(name, []) if p != place]
        self.layout.rivals.pop(name, None)
        self.__dict__.pop("_marks_in_table", None)

    def offer(self, name: str, place: Place) -> None:
        """Add a column to those that claim a field. The first one takes it."""
        self.layout.claims.setdefault(name, []).append(place)
        if name not in self:
            self.take(name, place)

    def disown(self, name: str, place: Place) -> None:
        """Strike out one column's claim to a field, which passes to its next rival."""
        self.layout.claims[name].remove(place)
        if self.places.get(name) == place:
            self.release(name)
            for rival in self.rivals.get(name, [])[:1]:
                self.take(name, rival)

    def drop(self, rows: list[int]) -> None:
        """Leave rows out. The caller says why."""
        if rows:
            kept = np.isin(np.arange(len(self)), rows, invert=True).tolist()
            self.lines = list(compress(self.lines, kept))
            self._columns = [tuple(compress(column, kept)) for column in self._columns]
            self.short_rows = [sum(kept[:row]) for row in self.short_rows if kept[row]]
            for known in (self._readings, self._proofs, self._marks, self._converted):
                known.clear()
            self.__dict__.pop("_marks_in_table", None)

    def listed(self, rows: list[int]) -> str:
        """Return the line numbers of rows, for a message."""
        return listed([self.lines[row] for row in rows[:11]])

    def peek(self, place: Place, dimension: units.Dimension) -> NDArray[np.float64]:
        """Return any column's numbers, with NaN and no complaint where a cell is not one."""
        return self._convert(place, dimension)[0]

    def _convert(
        self, place: Place, dimension: units.Dimension
    ) -> tuple[NDArray[np.float64], dict[Any, str]]:
        """A column is read on trial several times before it is taken."""
        mark = self._mark(place)
        if (key := (place.column, place.unit, mark, dimension)) not in self._converted:
            column, found = self.cells_at(place), self._read_at(place)
            advice = self.source.decimal_advice()
            self._converted[key] = cells.convert(column, found, mark, dimension, place.unit, advice)
        values, bad = self._converted[key]
        return values.copy(), bad

    def cells_at(self, place: Place) -> tuple[Any, ...]:
        """Return any column as it stands."""
        return self._columns[place.column]

    def note(self, text: str) -> None:
        """Record how something was read."""
        self.notes.append(f"{self.source.name}: {text}.")

    def unused(self) -> tuple[str, ...]:
        """Return a line that names the columns which no field takes, if there are any."""
        taken = {place.column for place in self.places.values()}
        spare = [h for i, h in enumerate(self.layout.headings) if h and i not in taken]
        text = f"columns not used: {', '.join(spare[:20])}. `columns:` maps them."
        return (f"{self.source.name}: {text}",) if spare else ()

    def note_rivals(self) -> None:
        """Record which of several columns under one heading is read."""
        for name, rivals in self.layout.rivals.items():
            others = ", ".join(str(place.column + 1) for place in rivals)
            column = self.places[name].column + 1
            self.note(f"{self.fields[name].label} is read from column {column}, not {others}")

    def fault(self, message: str, name: str = "", row: int | None = None) -> Fault:
        """Return a fault located at a column, and at a row if one is given."""
        heading = self.places[name].heading if name in self.places else name
        if row is None:
            return Fault(message, heading, None, self.source.name)
        value = self._columns[self.places[name].column][row] if name in self.places else None
        if self.layout.grid.sheet is not None and name in self.places and cells.is_broken(value):
            heading += f" (cell {cells.address(self.lines[row], self.places[name].column)})"
        return Fault(message, heading, value, self.source.name, self.lines[row])

    def cells(self, name: str) -> tuple[Any, ...]:
        """Return a column as it stands; a missing column is blank."""
        return self._columns[self.places[name].column] if name in self else ("",) * len(self)

    def text(self, name: str) -> list[str]:
        """Return a column as text."""
        column = self.cells(name)
        texts = {cell: "" if cells.is_blank(cell) else text_of(cell) for cell in set(column)}
        return [texts[cell] for cell in column]

    def has_unit(self, name: str) -> bool:
        """Tell whether the heading, or else every cell, states a unit."""
        found = self._read(name).values()
        in_cells = bool(found) and all(reading.unit for reading in found)
        return bool(self.places[name].unit) or in_cells

    def cell_units(self, name: str) -> set[str]:
        """Return the units written in a column's cells; "" stands for cells with none."""
        bare = {""} if any(not isinstance(cell, str) for cell in self.cells(name)) else set()
        return {reading.unit for reading in self._read(name).values()} | bare

    def numbers(self, name: str, gaps: bool = False) -> NDArray[np.float64]:
        """Return a column in its dimension's own unit, with NaN where it is blank.

        With `gaps`, a logger's NaN counts as blank.
        """
        if name not in self.places:
            return np.full(len(self), np.nan)
        dimension = self.fields[name].dimension or units.NUMBER
        unit = self.places[name].unit
        try:
            units.conversion(unit or "", dimension)
        except ValueError as error:
            self.faults.append(self.fault(str(error), name))
            return np.full(len(self), np.nan)
        column = self.cells(name)
        values, bad = self._convert(self.places[name], dimension)
        bad = {cell: why for cell, why in bad.items() if not (gaps and cells.is_missing(cell))}
        if self._commas_group(self.places[name]):
            self.note(f'commas in "{self.places[name].heading}" are read as thousands marks')
        if bad:
            self.faults += [self.fault(bad[c], name, i) for i, c in enumerate(column) if c in bad]
        return values

    def _read(self, name: str) -> dict[str, Reading]:
        return self._read_at(self.places[name])

    def _read_at(self, place: Place) -> dict[str, Reading]:
        if place.column not in self._readings:
            self._readings[place.column] = cells.readings(self.cells_at(place))
        return self._readings[place.column]

    @cached_property
    def _marks_in_table(self) -> set[str]:
        numeric = (place for name, place in self.places.items() if self.fields[name].dimension)
        return set().union(*map(self._marks_at, numeric))

    def _proven(self, place: Place) -> set[str]:
        if place.column not in self._proofs:
            self._proofs[place.column] = cells.proven_marks(self._read_at(place).values())
        return self._proofs[place.column]

    def _marks_at(self, place: Place) -> set[str]:
        """Return the decimal marks that a column proves. A clock's prove nothing."""
        if place.column not in self._marks:
            marks = self._proven(place)
            self._marks[place.column] = (
                set() if marks and clocks.is_clock(self.cells_at(place)) else marks
            )
        return self._marks[place.column]

    def _commas_group(self, place: Place) -> bool:
        """Tell whether only the file's separator shows that a column's commas mark thousands."""
        found = self._read_at(place)
        if self.source.decimal or self.layout.grid.separator != ",":
            return False
        commas = "," in "".join(found)
        return commas and not (self._proven(place) or self._marks_in_table)

    def _mark(self, place: Place) -> str | None:
        """Return the decimal mark: as stated, or as the column, the table or the format shows."""
        if self.source.decimal:
            return self.source.decimal
        found = self._read_at(place)
        if marks := self._proven(place) or self._marks_in_table:
            return next(iter(marks)) if len(marks) == 1 else None
        separator = self.layout.grid.separator
        if "," not in "".join(found):
            return None if separator == ";" else "."
        return "." if separator == "," else None

    def require(self, names: tuple[str, ...], why: str) -> None:
        """Refuse a table that lacks columns, and print a mapping to start from."""
        missing = [self.fields[name] for name in names if name not in self]
        if not missing:
            return
        taken = {place.column for place in self.places.values()}
        spare = [h for i, h in enumerate(self.layout.headings) if h and i not in taken]
        lines = [f"no column for {', '.join(one.label for one in missing)}; {why}."]
        lines.append(f"Headings not recognised: {', '.join(spare[:30]) or 'none'}.")
        lines.append("Add it, or name it in the study (or with --columns FIELD=HEADING):")
        lines.append("  columns:")
        for name in names:
            found = self.places.get(name, Place(0, "?", None))
            label = self.fields[name].label
            lines.append(f"    {label}: {json.dumps(found.heading, ensure_ascii=False)}")
        raise InputError(self.fault("\n".join(lines)))


def _unit_of(heading: str) -> str | None:
    stated = (headers.unit_in(heading, dimension) for dimension in units.IN_HEADINGS)
    return next(filter(None, stated), None)
