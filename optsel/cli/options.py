"""The options that several commands share."""

from pathlib import Path
from typing import Annotated, TypeAlias

from typer import Argument, Option

StudyFile: TypeAlias = Annotated[
    Path, Argument(metavar="STUDY", help="A study file, in YAML or JSON.")
]
AsJson: TypeAlias = Annotated[bool, Option("--json", help="Print JSON, and nothing else.")]
Verbose: TypeAlias = Annotated[
    bool, Option("--verbose", "-v", help="Show every assumption, shaft and duty step.")
]
Settings: TypeAlias = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Override a dotted key with a YAML value."),
]
Out: TypeAlias = Annotated[
    list[Path] | None,
    Option(
        "--out",
        metavar="FILE",
        help="Save as .json, .csv, .xlsx or .html, or the picks as .yaml; may be repeated.",
    ),
]
Units: TypeAlias = Annotated[
    str, Option("--units", metavar="metric|inch", help="Units to show figures in.")
]
TimeLimit: TypeAlias = Annotated[
    float | None, Option("--time-limit", metavar="S", help="Stop after S seconds.")
]
Gap: TypeAlias = Annotated[
    float, Option("--gap", metavar="G", help="Stop within this relative gap, as 0.02 for 2 %.")
]
Workers: TypeAlias = Annotated[
    int | None,
    Option(
        "--workers",
        metavar="N",
        help="Local processes; by default all cores, if the work is large.",
    ),
]
Scheduler: TypeAlias = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")
]
Columns: TypeAlias = Annotated[
    list[str] | None,
    Option(
        "--columns", metavar="FIELD=HEADING", help="Say which heading of a table holds a field."
    ),
]
