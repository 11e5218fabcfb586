"""Bores that lie beyond the catalogue. The cure for those is more rows, not another shaft."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from optsel.selection.job import Job
from optsel.selection.options import Scope, candidates
from optsel.selection.row_filters import PRICED, Filter
from optsel.study.values import SIZE_TOLERANCE_MM

NEAR = 0.1  # a size of the catalogue within this share of the bore is still a remedy


class Beyond(NamedTuple):
    """A bore's key, the size asked that is nearest to the catalogue, and what to tell the user."""

    key: str
    asked_mm: float
    text: str


def beyond_catalogue(job: Job) -> list[Beyond]:
    """Return each bore that is larger, or smaller, than all that its position is offered."""
    found = (one for name in job.index for one in _of_position(job, name))
    return list({one.key: one for one in found}.values())


def _of_position(job: Job, position: str) -> Iterator[Beyond]:
    sizes = [
        one._replace(key=case.key(one.key))
        for case in job.cases
        for one in case.seats[position].filters
        if one.column.endswith("_mm")
    ]
    any_size = Scope(frozenset([PRICED, *(one.key for one in sizes)]))
    layouts = (layout for group in job.groups for layout in group.layouts if layout.allowed)
    slots = [slot for layout in layouts for slot in layout.slots if position in slot.positions]
    rows = np.concatenate([candidates(job, slot, position, any_size) for slot in slots])
    if not len(rows) or job.study.positions[position].bearing:
        return
    bores_mm = job.catalogue["bore_mm"]
    least_mm, most_mm = float(bores_mm[rows].min()), float(bores_mm[rows].max())
    for one in sizes:
        if one.column == "bore_mm" and (asked_mm := _outside(one, least_mm, most_mm)):
            yield Beyond(
                one.key,
                asked_mm,
                f"{one.key}: {one.text} lies outside the catalogue, whose bearings for {position} "
                f"have bores from {least_mm:g} to {most_mm:g} mm. Add your own rows: write them "
                "in a table with the columns designation, family, d_mm, D_mm, B_mm, C_kN and "
                "C0_kN, and list it in the study, as in `catalogue: [builtin, own.csv]`.",
            )


def _outside(bore: Filter, least_mm: float, most_mm: float) -> float | None:
    """Return the nearest size that a filter allows, if all that it allows lie beyond a range."""
    asked = bore.limit if isinstance(bore.limit, tuple) else (bore.limit,)
    above = [size for size in asked if size > most_mm + SIZE_TOLERANCE_MM]
    below = [size for size in asked if size < least_mm - SIZE_TOLERANCE_MM]
    if len(above) == len(asked) and not bore.key.endswith(".max"):
        return float(min(above))
    if len(below) == len(asked) and not bore.key.endswith(".min"):
        return float(max(below))
    return None
