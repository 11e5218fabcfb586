"""Questions to a catalogue, answered as plain data."""

from typing import Any

import numpy as np

from optsel.catalogue import designation, suffixes
from optsel.catalogue.audit import audit
from optsel.catalogue.matched_sets import with_matched_sets
from optsel.catalogue.table import Catalogue
from optsel.inputs import units
from optsel.inputs.errors import Fault, InputError, nearest
from optsel.physics.families import FAMILIES


def rows_where(
    catalogue: Catalogue, family: str | None, maker: str | None, bore: str | None
) -> list[int]:
    """Return the matching rows that are not superseded, in the order of their files."""
    kept = catalogue.current.copy()
    for name, wanted, known in (
        ("family", family, list(FAMILIES)),
        ("manufacturer", maker, catalogue.makers),
    ):
        if wanted is not None:
            if not (spelt := [text for text in known if text.lower() == wanted.lower()]):
                raise InputError(Fault(f"is not known. {nearest(wanted, known)}", name, wanted))
            kept &= np.isin(catalogue[name], spelt)
    if bore is not None:
        try:
            kept &= np.abs(catalogue["bore_mm"] - units.quantity(bore, units.LENGTH)) <= 0.01
        except ValueError as error:
            raise InputError(Fault(str(error), "bore", bore)) from None
    rows = np.flatnonzero(kept)
    return list(map(int, rows[np.argsort(catalogue["line"][rows])]))


def _alike(catalogue: Catalogue, parts: designation.Designation) -> list[int]:
    """Return the rows that a designation describes, however their makers spell it."""
    same = (
        catalogue.usable
        & catalogue.current
        & (catalogue["bore_mm"] == parts.bore_mm)
        & (catalogue["seal"] == parts.seal[0])
    )
    same &= (catalogue["family"] == parts.family) & (catalogue["series"] == parts.series)
    return list(map(int, np.flatnonzero(same)))


def profile(catalogue: Catalogue, text: str) -> dict[str, Any]:
    """Return a designation's meaning, its rows, and the bearings that can stand in for it."""
    pair, single = designation.split_pair(text)
    catalogue = with_matched_sets(catalogue) if pair else catalogue
    rows = catalogue.named(text)
    name = str(catalogue["designation"][rows[0]]) if rows else _without_maker(single)
    parts = designation.decode(designation.without_maker(name))
    if not rows and (pair or not parts.family):
        raise InputError(Fault(catalogue.missing(text), "designation", text))
    others = catalogue.equivalents(rows[0]) if rows else _alike(catalogue, parts)
    family = str(catalogue["family"][rows[0]]) if rows else parts.family
    return {
        "designation": name,
        "matched_set": pair,
        "family": family,
        "series": parts.series or None,
        "bore_mm": parts.bore_mm,
        "seal": parts.seal[0],
        "decoded": [
            {"part": part, "meaning": meaning} for part, meaning in suffixes.explain(name, family)
        ],
        "bearings": [catalogue.record(row) for row in rows],
        "equivalents": [catalogue.record(row) for row in others if row not in rows],
    }


def _without_maker(text: str) -> str:
    _, _, rest = text.strip().partition(" ")
    return text.strip() if designation.decode(text).family or not rest else rest


def audit_report(catalogue: Catalogue) -> dict[str, Any]:
    """Return the audit's findings, with the counts and how the file was read."""
    findings = [
        {
            "line": int(catalogue["line"][f.row]),
            "designation": catalogue["designation"][f.row],
            "kind": f.kind,
            "text": f.text,
        }
        for f in audit(catalogue)
    ]
    counts = {"rows": len(catalogue), "candidates": int(catalogue.usable.sum())}
    return {
        "status": "fail" if findings else "pass",
        **counts,
        "findings": findings,
        "notes": list(catalogue.notes),
        "warnings": list(catalogue.doubts),
    }
