"""The result of a solve or a check, as frozen data that needs neither study nor model."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, TypeVar, cast, overload

import numpy as np

from optsel.inputs.errors import InputError
from optsel.inputs.files import InputFile
from optsel.physics.arrays import Array
from optsel.result.keys import (
    CheckEntry,
    Comparison,
    Finding,
    Headroom,
    MeshRecord,
    PlanetaryRecord,
    Position,
    Rejection,
    Remedy,
    Scenario,
    Shaft,
    Totals,
    Waiver,
)
from optsel.study.loader import inputs_of

if TYPE_CHECKING:
    import pandas as pd

    from optsel.selection.verdict import Pick
    from optsel.study.schema import Study

FORMAT = 1
_ALWAYS = ("status", "objective", "gap", "totals", "shafts", "positions", "assumptions", "warnings")
_SINCE_FORMAT_1 = frozenset(("findings", "waived"))  # always written, but older files lack them
_WHEN_INFEASIBLE = ("conflicts", "remedies")
_Row = TypeVar("_Row")


def finite(value: float | None) -> float | None:
    """Return None for an unbounded or unknown figure, which JSON cannot hold."""
    return float(value) if value is not None and math.isfinite(value) else None


def spelt_out(value: Any) -> Any:
    """Return a number that neither JSON nor a workbook can hold as text, and all else as it is."""
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


class Steps(Sequence[_Row]):
    """A row for each duty step, kept as columns so that long cycles stay small."""

    def __init__(self, names: Sequence[str], columns: dict[str, Array]) -> None:
        self.names = names
        self.columns = columns
        self.records: dict[str, Mapping[int, Any]] = {}  # further keys, which some steps have

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[_Row]:
        return iter(self[:])

    @overload
    def __getitem__(self, index: int) -> _Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Row]: ...
    def __getitem__(self, index: int | slice) -> _Row | list[_Row]:
        if not isinstance(index, slice):
            figures = {key: finite(column[index]) for key, column in self.columns.items()}
            step = range(len(self))[index]
            more = {key: plain(own.get(step)) for key, own in self.records.items()}
            return cast(_Row, {"name": self.names[index]} | figures | more)
        parts = (column[index] for column in self.columns.values())
        values = [np.where(np.isfinite(part), part, None).tolist() for part in parts]  # type: ignore[call-overload]
        steps = range(len(self))[index]
        values += [[plain(own.get(step)) for step in steps] for own in self.records.values()]
        keys = ["name", *self.columns, *self.records]
        return [
            cast(_Row, dict(zip(keys, row, strict=True)))
            for row in zip(self.names[index], *values, strict=True)
        ]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<{len(self)} steps>"


def plain(value: Any) -> Any:
    """Return a deep copy made of dicts, lists and scalars."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, Steps):
        return value[:]
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


class Tabular(ABC):
    """An answer that shows as a table in a notebook, and converts to JSON's types."""

    @abstractmethod
    def content(self) -> dict[str, Any]:
        """Return the keys of `to_dict`, with no copy made and long cycles still as columns."""

    @abstractmethod
    def rows(self) -> list[dict[str, Any]]:
        """Return the rows of `table`."""

    @abstractmethod
    def _inputs(self) -> list[InputFile]:
        """Return the files that the answer was made from, which saving it must spare."""

    def to_dict(self) -> dict[str, Any]:
        """Return what `--json` prints."""
        content: dict[str, Any] = plain(self.content())
        return content

    @property
    def table(self) -> "pd.DataFrame":
        """The answer as a DataFrame, with units in the column names."""
        import pandas as pd

        return pd.DataFrame(self.rows())

    def _repr_html_(self) -> str:
        import html

        content = self.content()
        notes = [
            *content.get("conflicts", ()),
            *(one["text"] for one in content.get("remedies", ())),
        ]
        items = "".join(
            f"<li>{html.escape(t)}</li>" for t in [*notes, *content.get("warnings", ())]
        )
        table = self.table.to_html(index=False, na_rep="", float_format="{:,.5g}".format)
        return f"<p><b>{html.escape(content['status'])}</b></p>{table}<ul>{items}</ul>"


@dataclass(frozen=True, repr=False)
class Result(Tabular):
    """One set of bearings with its ratings, or the reasons why there is none."""

    status: str
    objective: float | None = None
    gap: float | None = None
    totals: Totals = field(default_factory=Totals)
    shafts: dict[str, Shaft] = field(default_factory=dict)
    positions: dict[str, Position] = field(default_factory=dict)
    checks: list[CheckEntry] = field(default_factory=list)
    headroom: dict[str, Headroom] = field(default_factory=dict)
    scenarios: dict[str, Scenario] = field(default_factory=dict)
    binding_scenario: str | None = None
    conflicts: list[str] = field(default_factory=list)
    remedies: list[Remedy] = field(default_factory=list)
    rejections: list[Rejection] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    rank: int | None = None
    knee: bool | None = None
    exchange_rate: dict[str, float | None] | None = None
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    catalogue_edition: str | None = field(default=None, kw_only=True)  # None in older saved results
    findings: list[Finding] = field(default_factory=list)
    waived: list[Waiver] = field(default_factory=list)
    comparison: Comparison | None = field(default=None, kw_only=True)
    meshes: list[MeshRecord] = field(default_factory=list, kw_only=True)
    planetary_stages: list[PlanetaryRecord] = field(default_factory=list, kw_only=True)
    _unsaved: frozenset[str] = field(default=frozenset(), compare=False)  # keys that its file lacks
    _study: "Study | None" = field(default=None, compare=False)
    _pick: "Pick | None" = field(default=None, compare=False)

    def content(self) -> dict[str, Any]:
        needed = {*_ALWAYS, *(_SINCE_FORMAT_1 - self._unsaved)}
        if self.status == "infeasible":
            needed.update(_WHEN_INFEASIBLE)
        values = ((f.name, getattr(self, f.name)) for f in fields(self) if f.name[0] != "_")
        return {"format": FORMAT} | {
            k: v for k, v in values if k in needed or v not in (None, [], {})
        }

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"position": name} | {k: v for k, v in own.items() if _is_cell(k, v)}
            for name, own in self.positions.items()
        ]

    def _inputs(self) -> list[InputFile]:
        return inputs_of(self._study)

    def as_study(self) -> "Study":
        """Return the study with these picks and arrangements fixed, ready for `check`."""
        from optsel.result.fixed_study import fixed

        if not self.positions or self.status == "fail":
            raise InputError(f"this result has no set that passes: its status is {self.status}.")
        if self._study is None:
            raise InputError("a saved result does not hold its study. Solve the study again.")
        return fixed(self._study, self.positions, self.shafts)

    @classmethod
    def from_dict(cls, saved: Mapping[str, Any]) -> "Result":
        """Open a result that `to_dict`, `--json` or `--out` saved."""
        known = {f.name for f in fields(cls) if f.name[0] != "_"}
        if (
            saved.get("format") != FORMAT
            or "status" not in saved
            or not set(saved) <= known | {"format"}
        ):
            raise InputError(f"is not a result in format {FORMAT}, which this optsel reads.")
        values = {key: plain(value) for key, value in saved.items() if key in known}
        return cls(**values, _unsaved=_SINCE_FORMAT_1 - set(saved))

    def __repr__(self) -> str:
        picks = ", ".join(f"{name}={own['designation']}" for name, own in self.positions.items())
        return f"<Result {self.status}{': ' if picks else ''}{picks}>"


def _is_cell(key: str, value: object) -> bool:
    """Tell a single value from a list or a record, which may be None too."""
    nested = key in ("geometry", "operating_clearance_um")
    return not nested and isinstance(value, str | int | float | None)


def summary_row(result: Result) -> dict[str, Any]:
    """Return a result as one row: its totals, designations and arrangements."""
    row = {"status": result.status, **result.totals}
    for name, own in result.positions.items():
        row[f"{name}.designation" if name in row else name] = own["designation"]
        row[f"{name}.manufacturer"] = own["manufacturer"]
    return row | {f"{name}.arrangement": own["arrangement"] for name, own in result.shafts.items()}


@dataclass(frozen=True)
class Results(Tabular, Sequence[Result]):
    """Several sets for one study. With none, `failure` says why."""

    key = "solutions"
    status: str
    results: tuple[Result, ...] = ()
    failure: Result | None = None
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.results)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Result, ...]: ...
    def __getitem__(self, index: int | slice) -> Result | tuple[Result, ...]:
        return self.results[index]

    def content(self) -> dict[str, Any]:
        own: dict[str, Any] = {
            "format": FORMAT,
            "status": self.status,
            "warnings": list(self.warnings),
        }
        if self.results:
            own["catalogue_edition"] = self.results[0].catalogue_edition
        failure = self.failure.content() if self.failure else {}
        return own | failure | {self.key: [result.content() for result in self.results]}

    def rows(self) -> list[dict[str, Any]]:
        return [summary_row(result) for result in self.results]

    def _inputs(self) -> list[InputFile]:
        return (self.failure or self.results[0])._inputs()
