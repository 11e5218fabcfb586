"""An edition as catalogue columns.

Its files have one known layout, so they need none of the inference that a user's table does.
"""

import csv
from collections.abc import Mapping, Sequence

import numpy as np

from optsel.catalogue import designation, identity
from optsel.catalogue.columns import FIELDS
from optsel.catalogue.editions import files
from optsel.inputs.units import FORCE
from optsel.physics.arrays import Array
from optsel.physics.families import FAMILIES


def _rows(data: bytes) -> list[list[str]]:
    return list(csv.reader(data.decode().splitlines()))


def _numbers(cells: Sequence[str]) -> Array:
    return np.array([float(cell) if cell else np.nan for cell in cells])


def read_edition(edition: str) -> dict[str, Array]:
    """Return an edition's columns. A later row replaces one of the same maker and designation."""
    (heading, *first), *later = map(_rows, files.tables(edition))
    rows = {(row[0], row[1]): row for row in first}
    released = set(rows)
    for table in later:
        rows |= {(row[0], row[1]): row for row in table[1:]}
    rank, family = {name: i for i, name in enumerate(FAMILIES)}, heading.index("family")
    ordered = sorted(rows.values(), key=lambda row: rank[row[family]])
    cells = dict(zip(heading, zip(*ordered, strict=True), strict=True))
    names = list(zip(cells["manufacturer"], cells["designation"], strict=True))
    successors = {(maker, old): new for maker, old, new in _rows(files.renamed(edition))[1:]}
    return _columns(cells, len(names)) | {
        "successor": np.array([successors.get(name, "") for name in names], dtype=object),
        "newcomer": np.array([name not in released for name in names]),
    }


def _columns(cells: Mapping[str, Sequence[str]], count: int) -> dict[str, Array]:
    columns, blank = {}, [""] * count
    for field in FIELDS:
        own = cells.get(field.label, blank)
        if field.dimension is None:
            columns[field.name] = np.array(own, dtype=object)
        else:
            columns[field.name] = _numbers(own) * (1000 if field.dimension is FORCE else 1)
    parts = list(map(designation.decode, cells["designation"]))
    stated = (cells[name] for name in ("family", "design", "series", "seal"))
    return (
        columns
        | identity.columns_of(parts, *stated)
        | {
            "problem": np.array(blank, dtype=object),
            "file": np.full(count, files.BUILTIN, dtype=object),
            "line": np.arange(2, count + 2),
            "short": np.zeros(count, dtype=bool),
        }
    )
