"""A catalogue in memory: one array per column, in the order that breaks ties."""

import difflib
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from optsel.catalogue import designation
from optsel.catalogue.columns import FIELDS
from optsel.catalogue.editions.files import OWN
from optsel.inputs.errors import nearest
from optsel.inputs.units import FORCE
from optsel.physics.arrays import Array

_ANGLE_SLACK_DEG, _TAPER_SLACK = 2.5, 0.2  # the latter is relative, of e


@dataclass(frozen=True, eq=False)
class Catalogue:
    """Bearings by row. A row with a `problem` is kept, but is no candidate.

    Beside the columns of `columns.FIELDS` there are `file` and `line`, `estimated` (names of
    the columns that were filled in), `kind` (an index into `families.KINDS`), `ways`, `units`,
    `part` (the row of the single bearing, for matched sets), `cost`, `successor` (the designation
    that supersedes the row) and `newcomer` (a built-in name that the first edition lacks).
    """

    columns: dict[str, Array] = field(repr=False)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    checksum: str = ""
    priced: bool = False
    doubts: tuple[str, ...] = ()  # those of the warnings that are about how a file was read
    edition: str = OWN  # of its built-in rows
    derived: dict[str, Array] = field(default_factory=dict, init=False, repr=False)

    def __getitem__(self, name: str) -> Array:
        return self.columns[name]

    def __len__(self) -> int:
        return len(self.columns["designation"])

    @cached_property
    def usable(self) -> Array:
        """Which rows can be rated."""
        return np.asarray(self["problem"] == "")

    @cached_property
    def current(self) -> Array:
        """Which rows no later one supersedes."""
        return np.asarray(self["successor"] == "")

    @cached_property
    def _by_key(self) -> dict[str, list[int]]:
        index = defaultdict(list)
        singles = np.flatnonzero(self["units"] == 1)
        for row, text in zip(singles.tolist(), self["designation"][singles].tolist(), strict=True):
            index[designation.key(text)].append(row)
        return dict(index)

    @cached_property
    def makers(self) -> list[str]:
        """The manufacturers, sorted."""
        return sorted(set(self["manufacturer"].tolist()) - {""})

    def label(self, row: int) -> str:
        """Return maker and designation."""
        return f"{self['manufacturer'][row]} {self['designation'][row]}".strip()

    def find(self, text: str, maker: str = "") -> list[int]:
        """Return the rows of a designation, which may start with its maker."""
        text = text.strip()
        named = (m for m in self.makers if text.lower().startswith(m.lower() + " "))
        if not maker and designation.key(text) not in self._by_key:
            maker = max(named, key=len, default="")
            text = text[len(maker) :].strip()
        rows = self._by_key.get(designation.key(text), [])
        wanted = maker.lower().strip(". ")
        return [r for r in rows if wanted in ("", self["manufacturer"][r].lower().strip(". "))]

    def named(self, text: str) -> list[int]:
        """Return the rows that a user names: as `find` does, or their sets after "2 x"."""
        pair, name = designation.split_pair(text)
        if (rows := self.find(text)) or not pair:
            return rows
        sets = np.isin(self["part"], self.find(name)) & (self["units"] == 2)
        return list(map(int, np.flatnonzero(sets)))

    def successors(self, row: int) -> list[int]:
        """Return the rows that supersede a bearing, or a matched set."""
        if self.current[row]:
            return []
        singles = self.find(self["successor"][row], self["manufacturer"][row])
        alike = np.isin(self["part"], singles) & (self["units"] == self["units"][row])
        return list(map(int, np.flatnonzero(alike)))

    def with_successors(self, rows: list[int]) -> list[int]:
        """Return some rows, and those that supersede them."""
        return [*rows, *(new for row in rows for new in self.successors(row))]

    def covers(self, rows: list[int]) -> Array:
        """Mark the named rows. A single bearing's name covers its matched set too."""
        marked = np.isin(self["part"], rows)
        marked[rows] = True
        return marked

    def full_label(self, row: int) -> str:
        """Return the label that `named` takes back."""
        return f"2 × {self.label(row)}" if self["units"][row] == 2 else self.label(row)

    def missing(self, text: str) -> str:
        """Say that a designation is unknown, and name the nearest."""
        pair, text = designation.split_pair(text)
        if pair and self.find(text):
            return "is no matched set: only ratable tapered and angular contact bearings form one."
        if kin := self._nearest_kin(text):
            meant = f"2 × {kin}" if pair else kin
            return f'is not in the catalogue. Did you mean "{meant}"?'
        word, known = max(text.split() or [""], key=len), self._by_key.items()
        base, digits = designation.key(word), word[:3].upper()
        suffixed = [rows for key, rows in known if base and key.startswith(base)]
        alike = suffixed or [rows for key, rows in known if digits in key][:3000]
        family = self.decoded(text).family
        labels = [
            self.label(r) for rows in alike for r in rows if family in ("", self["family"][r])
        ]
        return "is not in the catalogue. " + (nearest(text, labels) if labels else "Check it.")

    def decoded(self, text: str) -> designation.Designation:
        """Decode a designation that may start with any maker's name."""
        parts = designation.decode(text)
        return parts if parts.family else designation.decode(text.strip().partition(" ")[2])

    def _nearest_kin(self, text: str) -> str:
        """Return the likest bearing of the family and bore that a designation means."""
        parts = self.decoded(text)
        kin = (self["family"] == parts.family) & (self["bore_mm"] == parts.bore_mm)
        wanted = designation.key(text[:100])

        def likeness(row: int) -> tuple[bool, bool, bool, float]:
            forms = (designation.key(x) for x in (self.label(row), self["designation"][row]))
            return (
                self["series"][row].split()[-1:] == parts.series.split()[-1:],
                self["design"][row] == parts.design,
                self["seal"][row] == parts.seal[0],
                max(difflib.SequenceMatcher(None, wanted, form).ratio() for form in forms),
            )

        rows = (
            np.flatnonzero(kin & self.current & (self["units"] == 1)).tolist()
            if parts.family
            else []
        )
        return self.label(max(rows, key=likeness)) if rows else ""

    def find_one(self, text: str, makers: tuple[str, ...] = ()) -> int:
        """Return the one ratable row that `text` names; ValueError says why there is none."""
        rows = self.named(text)
        if not rows:
            raise ValueError(self.missing(text))
        if not (usable := [row for row in rows if self.usable[row]]):
            raise ValueError(f"cannot be rated: {self['problem'][rows[0]]}.")
        allowed = {maker.lower() for maker in makers}
        usable = [r for r in usable if self["manufacturer"][r].lower() in allowed] or usable
        usable = [r for r in usable if not self["newcomer"][r]] or usable  # a name keeps its maker
        usable = [
            r for r in usable if not self["manufacturer"][r]
        ] or usable  # it has no other name
        if len(usable) == 1:
            return usable[0]
        if len(labels := sorted({self.full_label(row) for row in usable})) > 1:
            raise ValueError(f"is made by several. Write one of: {', '.join(labels)}.")
        lines = " and ".join(str(self["line"][row]) for row in usable)
        raise ValueError(f"stands on lines {lines} of the catalogue, with different figures.")

    def record(self, row: int) -> dict[str, Any]:
        """Return a row under the column names, and in the units, of the built-in files."""
        record: dict[str, Any] = {}
        for one in FIELDS:
            value = self[one.name][row]
            if one.dimension is None:
                record[one.label] = str(value) or None
            else:
                scaled = value / 1000 if one.dimension is FORCE else value
                record[one.label] = None if np.isnan(value) else float(f"{scaled:.10g}")
        labels = [one.label for one in FIELDS if one.name in self["estimated"][row]]
        if not self.current[row]:
            record["superseded_by"] = str(self["successor"][row])
        return record | {"estimated": labels, "problem": str(self["problem"][row]) or None}

    def equivalents(self, row: int) -> list[int]:
        """Return the other current bearings of the same type, size and kind of seal."""
        same = self.usable & self.current & (self["kind"] == self["kind"][row])
        for name in ("bore_mm", "outside_mm", "width_mm"):
            same &= np.abs(self[name] - self[name][row]) <= 0.01
        return [r for r in np.flatnonzero(same).tolist() if r != row and self._built_alike(r, row)]

    def _built_alike(self, row: int, other: int) -> bool:
        """Bearings of one size may differ in their contact angle, as 30308 and 31308 do."""
        if any(self[name][row] != self[name][other] for name in ("design", "seal")):
            return False
        if self["family"][row] == "angular_contact_ball":
            angle_deg = self["contact_angle_deg"]
            return bool(abs(angle_deg[row] - angle_deg[other]) <= _ANGLE_SLACK_DEG)
        if self["family"][row] == "tapered_roller":
            return bool(abs(np.log(self["e"][row] / self["e"][other])) <= _TAPER_SLACK)
        return True
