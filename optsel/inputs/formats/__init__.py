"""File formats as grids of cells: delimited text, aligned text and workbooks."""
