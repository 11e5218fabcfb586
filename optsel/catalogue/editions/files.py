"""Which files make up each edition. A later one holds only the rows that are new or changed."""

from functools import cache
from importlib import resources

from optsel.physics.families import FAMILIES

BUILTIN, FIRST, SECOND = "builtin", "builtin-1", "builtin-2"
NEWEST = SECOND
EDITIONS = {BUILTIN: NEWEST, FIRST: FIRST, SECOND: SECOND}  # by the names that a study may write
OWN = "own"  # the edition of a catalogue with no built-in rows


def _content(*path: str) -> bytes:
    file = resources.files("optsel.catalogues").joinpath(*path)
    return file.read_bytes().replace(b"\r\n", b"\n") if file.is_file() else b""


def _joined(*folder: str) -> bytes:
    """Return a folder's files, which share one heading, as one table."""
    first, *others = (_content(*folder, f"{family}.csv") for family in FAMILIES)
    return first + b"".join(content.partition(b"\n")[2] for content in others)


@cache
def tables(edition: str) -> tuple[bytes, ...]:
    """Return an edition's tables of bearings, the oldest first."""
    return (_joined(),) if edition == FIRST else (*tables(FIRST), _joined("second"))


def renamed(edition: str) -> bytes:
    """Return the table of the bearings that an edition lists under a new designation."""
    return b"" if edition == FIRST else _content("second", "superseded.csv")
