"""A user's catalogue file, before it is read."""

from dataclasses import dataclass

from optsel.inputs.source import Source


@dataclass(frozen=True)
class CatalogueFile:
    """A table, and what holds for those of its rows that do not say otherwise."""

    source: Source
    manufacturer: str = ""
    family: str = ""
    rating_basis: str = ""
