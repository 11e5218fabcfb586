"""The sweep command."""

from pathlib import Path
from typing import Annotated

from typer import Option

from optsel.cli import options as o
from optsel.inputs.errors import Fault, InputError


def sweep(
    study: o.StudyFile,
    vary: Annotated[
        list[str] | None,
        Option(metavar="KEY=VALUES", help="A dotted key, and start:stop:count or a list a,b,c."),
    ] = None,
    points: Annotated[
        Path | None, Option(metavar="FILE", help="A table of points, headed by dotted keys.")
    ] = None,
    samples: Annotated[
        int | None, Option(metavar="N", help="Sample the ranges by a Latin hypercube.")
    ] = None,
    seed: Annotated[int, Option(metavar="S", help="The seed of the hypercube.")] = 0,
    record: Annotated[
        list[str] | None,
        Option(metavar="KEY", help="Add a key of the result as a column: positions.*.life_h."),
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Save as .csv, .parquet, .xlsx, .json or .html.")
    ] = None,
    resume: Annotated[bool, Option("--resume", help="Go on with an unfinished output.")] = False,
    force: Annotated[bool, Option("--force", help="Overwrite an existing output.")] = False,
    workers: o.Workers = None,
    scheduler: o.Scheduler = None,
    settings: o.Settings = None,
    as_json: o.AsJson = False,
    verbose: o.Verbose = False,
    units: o.Units = "metric",
    time_limit: o.TimeLimit = None,
    gap: o.Gap = 0.0,
    columns: o.Columns = None,
) -> None:
    """Solve a study at every point of a grid, table or sample."""
    from optsel.analyses.sweep.plan import Plan
    from optsel.analyses.sweep.point_file import read_points
    from optsel.analyses.sweep.points import points_of
    from optsel.analyses.sweep.swept import Swept
    from optsel.analyses.workers import connected
    from optsel.cli.output import Output, counting_bar, values_of, warn
    from optsel.inputs import files, limits
    from optsel.report import overviews
    from optsel.report.files.sweep_file import run_to_file
    from optsel.report.terminal import Terminal
    from optsel.study.loader import read_study

    if resume and out is None:
        raise InputError("--resume needs --out, the file to go on with.")
    output = Output(as_json, None, units, verbose)
    loaded = read_study(study, values_of(settings, columns))
    table = None
    point_files = []
    if points is not None:
        data = files.read_bytes(points, limits.TABLE_BYTES, str(points))
        table = read_points(data, str(points), loaded)
        point_files = [files.InputFile.at(points)]
    grid = points_of(_varied(vary or []), table, samples, seed)
    plan = Plan(loaded, grid, time_limit, gap, point_files, record or ())
    counts: dict[str, int] = {}
    with connected(scheduler) as client, counting_bar("points") as progress:
        if out is None:
            rows = []
            for row in plan.rows(workers, client):
                rows.append(row)
                if progress:
                    progress(len(rows), plan.points.count)
            swept = Swept.of(plan, rows)
        else:
            counts, swept = run_to_file(
                plan,
                out,
                resume,
                force,
                workers,
                client,
                keep_rows=as_json,
                show=output.show,
                progress=progress,
            )
    if out is None or as_json:
        output.deliver(swept)
    terminal = Terminal(output.show)
    terminal.line(f"{overviews.counts(counts)}; saved in {out}", "bold")
    terminal.assumptions(swept.assumptions, verbose)
    warn(swept.warnings, output.show)


def _varied(texts: list[str]) -> dict[str, str]:
    from optsel.study.overrides import assignment

    varied: dict[str, str] = {}
    for key, values in (assignment(text, "--vary") for text in texts):
        if key in varied:
            raise InputError(Fault("is varied twice. Keep one.", key))
        varied[key] = values
    return varied
