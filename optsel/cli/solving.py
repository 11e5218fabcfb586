"""The commands that answer one question about a study: solve, check, why and pareto."""

import sys
import time
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from optsel.cli import options as o
from optsel.inputs.errors import InputError


def solve(
    studies: Annotated[list[Path], Argument(metavar="STUDY...", help="One or more study files.")],
    settings: o.Settings = None,
    as_json: o.AsJson = False,
    out: o.Out = None,
    verbose: o.Verbose = False,
    units: o.Units = "metric",
    top: Annotated[int | None, Option(metavar="K", help="List the K best sets.")] = None,
    fold: Annotated[
        bool, Option("--fold", help="With --top, count maker and seal variants as one.")
    ] = False,
    compare: Annotated[
        bool, Option("--compare", help="Show the fixed bearings beside the best free set.")
    ] = False,
    joint: Annotated[bool, Option("--joint", help="Choose for all studies together.")] = False,
    part_numbers: Annotated[
        int | None, Option(metavar="N", help="With --joint, the most distinct bearings.")
    ] = None,
    part_cost: Annotated[
        float | None, Option(metavar="C", help="With --joint, a fixed cost per part number.")
    ] = None,
    time_limit: o.TimeLimit = None,
    gap: o.Gap = 0.0,
    export: Annotated[
        Path | None, Option(metavar="FILE.lp", help="Write the model in LP format.")
    ] = None,
    workers: o.Workers = None,
    scheduler: o.Scheduler = None,
    columns: o.Columns = None,
) -> None:
    """Find the best bearing set, and prove it."""
    started = time.monotonic()
    import optsel
    from optsel.cli.output import Output, counting_bar, time_left, values_of, working
    from optsel.study.loader import inputs_of, read_study

    several = joint or len(studies) > 1
    shared_parts = part_numbers is not None or part_cost is not None
    _refuse_misfits(
        {
            "--top and --export take one study.": several and (top, export) != (None, None),
            "--compare takes one study, and no --top or --export.": compare
            and (several or (top, export) != (None, None)),
            "--fold goes with --top.": fold and top is None,
            "--part-numbers and --part-cost go with --joint.": shared_parts and not joint,
            "--joint is one model, so it takes no --scheduler.": joint and scheduler is not None,
        }
    )
    output = Output(as_json, out, units, verbose, fixes_picks=not several)
    values = values_of(settings, columns)
    if several:
        from optsel.analyses import batch
        from optsel.analyses.joint import solve_jointly
        from optsel.analyses.workers import connected
    if joint:
        with working():
            given = batch.named(studies, values)
            family = solve_jointly(
                given, part_numbers, part_cost, time_left(time_limit, started), gap
            )
        output.deliver(family, family.status)
    if several:
        with connected(scheduler) as client, counting_bar("studies") as progress:
            results = batch.solve_named(
                batch.named(studies, values), workers, client, time_limit, gap, progress
            )
        for name, own in results.studies.items():
            if own.errors:
                print(f"error in {name}:", "\n".join(own.errors), file=sys.stderr)
        output.deliver(results, results.status)
    study = read_study(studies[0], values)
    if export is not None:
        from optsel.report.files.saving import check_target
        from optsel.report.files.whole_file import write_text

        check_target(export, inputs_of(study), (".lp",))
        write_text(export, optsel.build(study).lp_text())
    with working():
        analysis = (
            partial(optsel.solve, compare=compare)
            if top is None
            else partial(optsel.top, count=top, fold=fold)
        )
        result = analysis(study, time_limit=time_left(time_limit, started), gap=gap)
    output.deliver(result, result.status)


def _refuse_misfits(rules: dict[str, bool]) -> None:
    for message, broken in rules.items():
        if broken:
            raise InputError(message)


def check(
    study: o.StudyFile,
    settings: o.Settings = None,
    as_json: o.AsJson = False,
    out: o.Out = None,
    verbose: o.Verbose = False,
    units: o.Units = "metric",
    columns: o.Columns = None,
) -> None:
    """Rate the study's fixed bearings against every requirement."""
    import optsel
    from optsel.cli.output import Output, values_of
    from optsel.study.loader import read_study

    output = Output(as_json, out, units, verbose, fixes_picks=True)
    result = optsel.check(read_study(study, values_of(settings, columns)))
    output.deliver(result, result.status)


def why(
    study: o.StudyFile,
    position: Annotated[str, Argument(metavar="POSITION", help="A position of the study.")],
    designation: Annotated[
        list[str], Argument(metavar="DESIGNATION", help="The bearing that you expected.")
    ],
    settings: o.Settings = None,
    as_json: o.AsJson = False,
    out: o.Out = None,
    units: o.Units = "metric",
    columns: o.Columns = None,
) -> None:
    """Say why a bearing was not chosen for a position."""
    import optsel
    from optsel.cli.output import Output, values_of
    from optsel.study.loader import read_study

    output = Output(as_json, out, units)
    output.deliver(
        optsel.why(read_study(study, values_of(settings, columns)), position, " ".join(designation))
    )


def pareto(
    study: o.StudyFile,
    objectives: Annotated[
        str,
        Option(
            metavar="A,B[,C]",
            help="Two or three of mass, cost, power_loss, system_life, part_numbers.",
        ),
    ] = "mass,power_loss",
    max_points: Annotated[
        int | None, Option(metavar="N", help="Give an even spread of N points.")
    ] = None,
    settings: o.Settings = None,
    as_json: o.AsJson = False,
    out: o.Out = None,
    verbose: o.Verbose = False,
    units: o.Units = "metric",
    time_limit: o.TimeLimit = None,
    columns: o.Columns = None,
) -> None:
    """Find the exact trade-off front."""
    started = time.monotonic()
    from optsel.analyses.pareto import INTERRUPTED
    from optsel.analyses.pareto import pareto as front_of
    from optsel.cli.output import Output, progress_bar, time_left, values_of
    from optsel.study.loader import read_study

    output = Output(as_json, out, units, verbose, fixes_picks=True)
    loaded = read_study(study, values_of(settings, columns))
    with progress_bar("points") as update:

        def progress(count: int, share: float | None) -> None:
            if update:
                update(share or 0.0, None if share is None else 1.0, count)

        front = front_of(
            loaded,
            objectives.split(","),
            max_points=max_points,
            time_limit=time_left(time_limit, started),
            progress=progress if update else None,
        )
    stopped = any(text.startswith(INTERRUPTED) for text in front.warnings)
    output.deliver(front, "interrupted" if stopped else front.status)
