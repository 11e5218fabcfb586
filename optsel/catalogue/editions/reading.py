"""An edition as catalogue columns.

Its files have one known layout, so they need none of the inference that a user's table does: six
words, then numbers, then the source, and no cell in quotes.
"""

import numpy as np

from optsel.catalogue import designation, identity
from optsel.catalogue.columns import FIELDS
from optsel.catalogue.editions import files
from optsel.inputs.units import FORCE
from optsel.physics.arrays import Array
from optsel.physics.families import FAMILIES

_WORDS = 6  # manufacturer, designation, family, design, series and seal


def _rows(data: bytes) -> list[list[str]]:
    """Return each line's words, and the rest of it as one text."""
    return [line.split(",", _WORDS) for line in data.decode().splitlines()]


def read_edition(edition: str) -> dict[str, Array]:
    """Return an edition's columns. A later row replaces one of the same maker and designation."""
    (heading, *first), *later = map(_rows, files.tables(edition))
    rows = {(row[0], row[1]): row for row in first}
    released = set(rows)
    for table in later:
        rows |= {(row[0], row[1]): row for row in table[1:]}
    rank = {name: i for i, name in enumerate(FAMILIES)}
    ordered = sorted(rows.values(), key=lambda row: rank[row[2]])
    makers, texts, *stated, rests = zip(*ordered, strict=True)
    names = list(zip(makers, texts, strict=True))
    successors = {(maker, old): new for maker, old, new in _rows(files.renamed(edition))[1:]}
    return {
        **_figures(heading[-1].split(",")[:-1], rests),
        **identity.columns_of(list(map(designation.decode, texts)), *stated),
        "manufacturer": np.array(makers, dtype=object),
        "designation": np.array(texts, dtype=object),
        "source": np.array([rest.rpartition(",")[2] for rest in rests], dtype=object),
        "successor": np.array([successors.get(name, "") for name in names], dtype=object),
        "newcomer": np.array([name not in released for name in names]),
        "problem": np.full(len(names), "", dtype=object),
        "file": np.full(len(names), files.BUILTIN, dtype=object),
        "line": np.arange(2, len(names) + 2),
        "short": np.zeros(len(names), dtype=bool),
    }


def _figures(labels: list[str], lines: tuple[str, ...]) -> dict[str, Array]:
    """Return a column for every field: the numbers under these labels, and the others empty."""
    filled = "\n".join(lines).replace(",,", ",nan,").replace(",,", ",nan,")
    numbers = np.loadtxt(filled.splitlines(), delimiter=",", usecols=range(len(labels)))
    stated = dict(zip(labels, numbers.T, strict=True))
    columns = {}
    for field in FIELDS:
        if field.dimension is None:
            columns[field.name] = np.full(len(lines), "", dtype=object)
        else:
            factor = 1000 if field.dimension is FORCE else 1
            columns[field.name] = factor * stated.get(field.label, np.full(len(lines), np.nan))
    return columns
