"""The lists of names that say what a position is offered: its own, or else the study's."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.inputs.errors import Fault, nearest
from optsel.physics.arrays import Array
from optsel.study.schema import Study, origin_of

COLUMNS = {
    "families": "family",
    "series": "series",
    "designs": "design",
    "seals": "seal",
    "manufacturers": "manufacturer",
    "exclude": "designation",
}


class Listed(NamedTuple):
    """Names of one kind, and the position that states them; none for the study's `offer`."""

    kind: str
    names: tuple[str, ...]
    position: str | None

    @property
    def path(self) -> tuple[str, ...]:
        section = ("offer",) if self.position is None else ("positions", self.position)
        return (*section, self.kind)


def lists_of(study: Study, position: str) -> tuple[Listed, ...]:
    """Return the lists that hold for a position. A named bearing is beyond all but `exclude`."""
    spec, found = study.positions[position], []
    for kind in COLUMNS:
        own, shared = getattr(spec, kind), getattr(study.offer, kind)
        if own:
            found.append(Listed(kind, own, position))
        if shared and (kind == "exclude" or not (own or spec.bearing)):
            found.append(Listed(kind, shared, None))
    return tuple(found)


def _like(pattern: str, texts: list[str]) -> Array:
    """Mark the texts that a pattern matches, whatever their spaces and letter case."""
    parts = pattern.replace(" ", "").upper().split("*")
    # Atomic groups take each part where it first occurs, so many stars cost no backtracking.
    middle = "".join(f"(?>.*?{re.escape(part)})" for part in parts[1:-1])
    last = f".*{re.escape(parts[-1])}" if len(parts) > 1 else ""
    matches = re.compile(re.escape(parts[0]) + middle + last).fullmatch
    return np.array([bool(matches(text.replace(" ", "").upper())) for text in texts], dtype=bool)


@lru_cache(maxsize=512)
def _rows_named(catalogue: Catalogue, kind: str, name: str) -> Array:
    values = catalogue[COLUMNS[kind]].tolist()
    if kind == "exclude" and "*" in name and not catalogue.named(name):
        maker, _, rest = name.partition(" ")
        if (of_maker := _rows_named(catalogue, "manufacturers", maker)).any():
            return np.asarray(of_maker & _like(rest, values))
        return _like(name, values)
    if kind == "exclude":
        return catalogue.covers(catalogue.with_successors(catalogue.named(name)))
    if kind == "series":  # 72 covers 72B, the same sizes at a steeper angle
        return _like(name, values) | _like(f"{name}B", values)
    return np.array([value.lower() == name.lower() for value in values], dtype=bool)


def rows_named(catalogue: Catalogue, kind: str, names: tuple[str, ...]) -> Array:
    """Mark the rows that any of some names means."""
    return np.asarray(np.any([_rows_named(catalogue, kind, name) for name in names], axis=0))


def faults_of(study: Study, position: str, catalogue: Catalogue) -> list[Fault]:
    """Return the names for a position that the catalogue does not know."""
    return [
        origin_of(study).fault(one.path, _unknown(catalogue, one.kind, name), name)
        for one in lists_of(study, position)
        for name in one.names
        if one.kind not in ("families", "seals")
        and not _rows_named(catalogue, one.kind, name).any()
    ]


def _unknown(catalogue: Catalogue, kind: str, name: str) -> str:
    if kind != "exclude":
        known = sorted(set(catalogue[COLUMNS[kind]].tolist()) - {""})
        return f"is not in the catalogue. {nearest(name, known)}"
    if "*" in name:
        return "matches no designation in the catalogue. Check it, or remove it."
    return catalogue.missing(name)
