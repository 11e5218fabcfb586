"""Choosing the sheet or separator that holds a file's table."""

from collections.abc import Callable

from optsel.inputs import headers
from optsel.inputs.errors import Fault, InputError, nearest, refuse
from optsel.inputs.formats.aligned import RAGGED, is_loose
from optsel.inputs.formats.grids import read_grids
from optsel.inputs.headers import Field
from optsel.inputs.layout import Layout, find_layout, fit
from optsel.inputs.source import Source
from optsel.inputs.tables.table import Table


def read_table(
    source: Source, fields: tuple[Field, ...], settle: Callable[[Table], None] | None = None
) -> Table:
    """Find the table in a file: the sheet or separator under which most fields are known.

    `settle` may assign columns that their headings alone do not tell apart.
    """
    grids = read_grids(source.data, source.name)
    if source.sheet is not None and grids and grids[0].sheet is not None:
        sheets = [grid.sheet or "" for grid in grids]
        if source.sheet not in sheets:
            message = f"no such sheet. {nearest(source.sheet, sheets)}"
            raise InputError(Fault(message, "sheet", source.sheet, source.name))
        grids = [grids[sheets.index(source.sheet)]]
    layouts = [find_layout(grid, fields, dict(source.columns)) for grid in grids]
    layouts.sort(key=fit, reverse=True)
    if not layouts or not layouts[0].headings:
        raise InputError(Fault("is empty. It needs a heading and rows.", file=source.name))
    best = layouts[0]
    _refuse_rival_sheets(source, layouts)
    _refuse_bad_mapping(source, best, fields)
    if best.grid.separator == " " and any(map(is_loose, best.heading_rows)):
        raise InputError(Fault(RAGGED, file=source.name, line=best.last_heading_line))
    table = Table(source, best, fields)
    if settle:
        settle(table)
    table.note_rivals()
    if best.grid.sheet and len(layouts) > 1:
        table.note(f'the table is read from sheet "{best.grid.sheet}"')
    if not len(table):
        raise InputError(table.fault("has a heading but no rows of data."))
    return table


def _refuse_rival_sheets(source: Source, layouts: list[Layout]) -> None:
    most = len(layouts[0].places)
    enough = min(most, max(6, most // 2)) if most else 1
    rivals = [one.grid.sheet for one in layouts if one.grid.sheet and len(one.places) >= enough]
    if len(rivals) > 1:
        message = f"has tables on sheets {', '.join(rivals)}. Name one with sheet: or --sheet."
        raise InputError(Fault(message, file=source.name))


def _refuse_bad_mapping(source: Source, layout: Layout, fields: tuple[Field, ...]) -> None:
    """Pairs meant for a study's other tables are passed over; one that is needed here is not."""
    faults = []
    for key, target in layout.unmatched.items():
        wanted = headers.recognise(key, fields)
        if wanted and wanted.field.name not in layout.places:
            message = f"no such heading. {nearest(target, filter(None, layout.headings))}"
            faults.append(Fault(message, f"columns.{key}", target, source.name))
    refuse(faults)
