"""The commands that browse and audit a catalogue."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeAlias

from typer import Argument, Option, Typer

from optsel.cli import options as o
from optsel.inputs.errors import Fault, InputError

if TYPE_CHECKING:
    from optsel.catalogue.table import Catalogue

app = Typer(help="Browse or audit a catalogue.", no_args_is_help=True, rich_markup_mode=None)

File: TypeAlias = Annotated[
    Path | None, Argument(metavar="[FILE]", help="A table or an edition; builtin if absent.")
]
Sheet: TypeAlias = Annotated[
    str | None, Option(metavar="NAME", help="The workbook's sheet to read.")
]
Decimal: TypeAlias = Annotated[str | None, Option(metavar=".|,", help="The table's decimal mark.")]


def _opened(
    file: Path | None, columns: list[str] | None, sheet: str | None, decimal: str | None
) -> "Catalogue":
    from optsel.catalogue.assembly import assemble
    from optsel.catalogue.editions.files import EDITIONS
    from optsel.catalogue.entry import CatalogueFile
    from optsel.cli.output import column_mapping
    from optsel.inputs import files, limits
    from optsel.inputs.source import Source

    if decimal not in (None, ".", ","):
        raise InputError(Fault("must be . or ,", "--decimal", decimal))
    if file is None:
        return assemble()
    if str(file) in EDITIONS:
        return assemble((EDITIONS[str(file)],))
    data = files.read_bytes(file, limits.TABLE_BYTES, str(file))
    source = Source(str(file), data, tuple(column_mapping(columns).items()), sheet, decimal)
    return assemble((CatalogueFile(source),))


@app.command("list")
def list_rows(
    file: File = None,
    family: Annotated[str | None, Option(metavar="NAME", help="Only this family.")] = None,
    manufacturer: Annotated[str | None, Option(metavar="NAME", help="Only this maker.")] = None,
    bore: Annotated[str | None, Option(metavar="SIZE", help="Only this bore.")] = None,
    as_json: o.AsJson = False,
    units: o.Units = "metric",
    columns: o.Columns = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
) -> None:
    """List a catalogue's bearings."""
    from optsel.catalogue.query import rows_where
    from optsel.cli.output import print_json, warn
    from optsel.report import catalogue_views
    from optsel.report.display import display_for

    catalogue = _opened(file, columns, sheet, decimal)
    rows = rows_where(catalogue, family, manufacturer, bore)
    if as_json:
        print_json([catalogue.record(row) for row in rows])
    else:
        catalogue_views.print_list(catalogue, rows, display_for(units))
    warn([*(catalogue.notes if as_json else ()), *catalogue.warnings])


@app.command()
def show(
    designation: Annotated[
        list[str], Argument(metavar="DESIGNATION", help="With or without its maker.")
    ],
    file: Annotated[
        Path | None, Option("--catalogue", metavar="FILE", help="Look in this table.")
    ] = None,
    as_json: o.AsJson = False,
    units: o.Units = "metric",
    columns: o.Columns = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
) -> None:
    """Show a bearing's figures, decode its designation, and list its equivalents."""
    from optsel.catalogue.query import profile
    from optsel.cli.output import print_json, warn
    from optsel.report import catalogue_views
    from optsel.report.display import display_for

    catalogue = _opened(file, columns, sheet, decimal)
    found = profile(catalogue, " ".join(designation))
    if as_json:
        print_json(found)
    else:
        catalogue_views.print_profile(found, display_for(units))
    warn(list(catalogue.doubts))


@app.command()
def check(
    file: File = None,
    as_json: o.AsJson = False,
    columns: o.Columns = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
) -> None:
    """Flag rows that are impossible, suspicious or cannot be rated. Exits with 1 if any is."""
    from optsel.catalogue.query import audit_report
    from optsel.cli.output import print_json
    from optsel.report import catalogue_views

    report = audit_report(_opened(file, columns, sheet, decimal))
    (print_json if as_json else catalogue_views.print_audit)(report)
    raise SystemExit(1 if report["findings"] else 0)
