"""The one reader for catalogues, price lists and duty cycles."""

from optsel.inputs.source import Source
from optsel.inputs.tables.finding import read_table
from optsel.inputs.tables.rows import TOTALS
from optsel.inputs.tables.table import Table

__all__ = ["TOTALS", "Source", "Table", "read_table"]
