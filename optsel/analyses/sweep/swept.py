"""A finished sweep, held in memory."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from optsel.analyses.sweep.evaluate import EDITION_COLUMN, Row
from optsel.analyses.sweep.plan import FIGURES, REVIEW, Plan
from optsel.inputs.errors import InputError
from optsel.inputs.files import InputFile
from optsel.result.answers import FORMAT, Tabular, spelt_out
from optsel.study.schema import Study

if TYPE_CHECKING:
    import pandas as pd

_ASSUMPTIONS = "optsel_assumptions"
_INPUTS = "optsel_inputs"  # a table carries its inputs along, so that saving it spares them


@dataclass(frozen=True)
class Swept(Tabular):
    """The rows of a sweep, in the order of their points."""

    columns: list[str]
    points: list[Row]
    identity: str = ""
    study: Study | None = None
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    files: list[InputFile] = field(default_factory=list)
    numeric: tuple[str, ...] = ()  # recorded columns of floats, even where no point has a set

    @classmethod
    def of(cls, plan: Plan, rows: Iterable[Row]) -> "Swept":
        """Gather a plan's rows."""
        ordered = sorted(rows, key=lambda row: row["point"])
        notes = plan.assumptions, plan.warnings
        numeric = tuple(name for name, own in plan.recorded.items() if own.kind is float)
        return cls(
            plan.columns, ordered, plan.identity, plan.evaluator.study, *notes, plan.inputs, numeric
        )

    @classmethod
    def from_table(cls, table: "pd.DataFrame") -> "Swept":
        """Take back the DataFrame that `optsel.sweep` returned."""
        if not {"point", "status", "objective"} <= set(getattr(table, "columns", ())):
            raise InputError(
                "this is no answer of optsel, and no table that optsel.sweep returned."
            )
        rows: Any = table.astype(object).where(table.notna(), None).to_dict("records")
        files = [InputFile(*file) for file in table.attrs.get(_INPUTS, ())]
        notes = list(table.attrs.get(_ASSUMPTIONS, ()))
        return cls(list(map(str, table.columns)), rows, assumptions=notes, files=files)

    def _inputs(self) -> list[InputFile]:
        return self.files

    @property
    def keys(self) -> list[str]:
        """The varied keys."""
        return self.columns[self.columns.index("point") + 1 : self.columns.index("status")]

    @property
    def choices(self) -> list[str]:
        """The columns that say which set was chosen."""
        after = self.columns[self.columns.index("status") + 1 :]
        review = [name for name in REVIEW if f"{name}.manufacturer" not in self.columns]
        return [
            n
            for n in after
            if n not in (*FIGURES, *review, EDITION_COLUMN, "message", *self.recorded)
        ]

    @property
    def recorded(self) -> list[str]:
        """The columns of recorded keys, which come last."""
        if "message" not in self.columns:
            return []
        return self.columns[self.columns.index("message") + 1 :]

    def content(self) -> dict[str, Any]:
        counts = Counter(row["status"] for row in self.points)
        editions = {row.get(EDITION_COLUMN) for row in self.points} - {None}
        return {
            "format": FORMAT,
            "sweep_id": self.identity,
            EDITION_COLUMN: editions.pop() if len(editions) == 1 else None,
            "counts": counts,
            "rows": [{k: spelt_out(v) for k, v in row.items()} for row in self.points],
            "assumptions": self.assumptions,
            "warnings": self.warnings,
        }

    def rows(self) -> list[dict[str, Any]]:
        return self.points

    @property
    def table(self) -> "pd.DataFrame":
        figures = [name for name in (*FIGURES, *self.numeric) if name in self.columns]
        table = super().table.reindex(columns=self.columns).astype(dict.fromkeys(figures, float))
        if self.files:
            table.attrs[_INPUTS] = [list(file) for file in self.files]
        table.attrs[_ASSUMPTIONS] = list(self.assumptions)
        return table
