"""The public functions that join an analysis to files, workers or reports."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from optsel.analyses.batch import Batch, Studies, named, solve_named
from optsel.analyses.joint import Family, solve_jointly
from optsel.analyses.sweep.plan import Plan
from optsel.analyses.sweep.points import points_of
from optsel.analyses.sweep.released import NOTICE
from optsel.analyses.sweep.swept import Swept
from optsel.inputs.errors import InputError
from optsel.report import labels
from optsel.report.display import display_for
from optsel.report.files import saving
from optsel.report.files.sweep_file import run_to_file
from optsel.result.answers import Tabular
from optsel.selection.job import prepare
from optsel.study.loader import read_study
from optsel.study.schema import Study, expect_study

if TYPE_CHECKING:
    import pandas as pd

FilePath: TypeAlias = str | os.PathLike[str]


def load(path: FilePath, values: Mapping[str, Any] | None = None) -> Study:
    """Read a study file and the tables that it names. `values` sets dotted keys, like `--set`."""
    study = read_study(path, values)
    prepare(study)
    return study


def batch(
    studies: Studies,
    *,
    workers: int | None = None,
    executor: Any = None,
    time_limit: float | None = None,
    gap: float = 0.0,
) -> Batch:
    """Solve studies, or study files, each on its own. A bad one gets the status `error`."""
    return solve_named(named(studies), workers, executor, time_limit, gap)


def joint(
    studies: Studies,
    *,
    part_numbers: int | None = None,
    part_cost: float | None = None,
    time_limit: float | None = None,
    gap: float = 0.0,
) -> Family:
    """Choose for a product family at once, weighting each study by its `quantity`.

    `part_numbers` limits the distinct bearings of all studies. `part_cost` is a fixed cost for
    each one, and needs cost in the objective. The time limit is 300 s unless stated.
    """
    return solve_jointly(named(studies), part_numbers, part_cost, time_limit, gap)


def sweep(
    study: Study,
    vary: Mapping[str, Any] | None = None,
    *,
    points: "Iterable[Mapping[str, Any]] | pd.DataFrame | None" = None,
    samples: int | None = None,
    seed: int = 0,
    record: str | Iterable[str] | None = None,
    workers: int | None = None,
    executor: Any = None,
    out: FilePath | None = None,
    resume: bool = False,
    force: bool = False,
    time_limit: float | None = None,
    gap: float = 0.0,
) -> "pd.DataFrame":
    """Solve a study at every point of a grid, a table or a Latin hypercube; a row for each.

    `vary` maps dotted keys to their values. With `samples`, a tuple `(low, high)` is a range.
    `record` adds dotted keys of the result as columns, such as `positions.*.life_h`.
    `executor` is a `concurrent.futures` executor or a Dask client. With `out`, rows reach that
    file as they finish, and `resume` goes on from it.
    """
    expect_study(study)
    plan = Plan(
        study, points_of(vary or {}, points, samples, seed), time_limit, gap, record=record or ()
    )
    if out is None:
        if resume:
            raise InputError("resume needs out, the file to go on from.")
        return Swept.of(plan, plan.rows(workers, executor)).table
    swept = run_to_file(plan, Path(out), resume, force, workers, executor, keep_rows=True).swept
    if NOTICE in swept.warnings:
        warnings.warn(NOTICE, stacklevel=2)
    return swept.table


def _answer(answer: "Tabular | pd.DataFrame") -> Tabular:
    return answer if isinstance(answer, Tabular) else Swept.from_table(answer)


def save(answer: "Tabular | pd.DataFrame", path: FilePath, *, units: str = "metric") -> None:
    """Write any answer as .json, .csv, .xlsx or .html, whole or not at all.

    A .yaml file gets the study with a result's picks fixed.
    """
    saving.save(_answer(answer), Path(path), display_for(units))


def figures(answer: "Tabular | pd.DataFrame", *, units: str = "metric") -> dict[str, Any]:
    """Return the Plotly figures of an answer's HTML report, by name."""
    from optsel.report.html.figures import figures_of

    own = _answer(answer)
    return figures_of(own, labels.fitted(display_for(units), own))
