"""What ties positions together: `limits`, `links`, and the walls that follow from the train."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.physics import reliability
from optsel.physics.arrays import Array
from optsel.physics.families import KINDS
from optsel.selection.envelopes import SEAT_SHARE
from optsel.selection.job import Case, Job
from optsel.study.values import SIZE_TOLERANCE_MM, Range

TOTAL_COLUMNS = {"mass": "mass_kg", "cost": "cost", "power_loss": "power_loss_w"}
SAME_COLUMNS = {
    "same_bore": "bore_mm",
    "same_outside": "outside_mm",
    "same_bearing": "part",
    "same_manufacturer": "manufacturer",
}
_SLOPES = np.array([reliability.BALL_SLOPE if k.ball else reliability.ROLLER_SLOPE for k in KINDS])


class Budget(NamedTuple):
    """A weighted sum over positions of one column may not pass `bound`, `unless` another holds.

    The column is the catalogue's, or `power_loss_w`, or `hazard` at `time_h`.
    """

    key: str
    text: str
    column: str
    weights: dict[str, float]
    bound: float
    case: int = 0
    time_h: float = 0.0
    unless: "Budget | None" = None

    @property
    def stated(self) -> float:
        """The bound without the tolerance within which sizes match."""
        return self.bound - SIZE_TOLERANCE_MM if self.column.endswith("_mm") else self.bound


class Same(NamedTuple):
    """The positions must agree in a catalogue column."""

    key: str
    text: str
    column: str
    positions: tuple[str, ...]


class PartLimit(NamedTuple):
    """At most so many distinct bearings."""

    key: str
    text: str
    most: int


SetLimit: TypeAlias = Budget | Same | PartLimit


def slopes(job: Job, case: Case, rows: Array) -> Array | None:
    """Return each bearing's Weibull slope, or None where ISO 281's curve is used."""
    classic = case.study.conditions.weibull == "classic"
    return _SLOPES[job.catalogue["kind"][rows]] if classic else None


def system_reliability(case: Case) -> float:
    """Return the reliability, in per cent, at which the system's life is given."""
    return case.study.require.reliability or 90.0


def values(job: Job, budget: Budget, rows: Array, figures: dict[str, Array]) -> Array:
    """Return a budget's column for bearings with those figures."""
    if budget.column == "hazard":
        slope = slopes(job, job.cases[budget.case], rows)
        return reliability.hazard(time_h=budget.time_h, life_h=figures["life_h"], slope=slope)
    if budget.column == "power_loss_w":
        return figures["power_loss_w"]
    return np.asarray(job.catalogue[budget.column][rows])


def classes(catalogue: Catalogue, column: str) -> Array:
    """Number the rows so that those which agree in a column have the same number."""
    name = f"class of {column}"
    if name not in catalogue.derived:
        if column in ("manufacturer", "key"):
            names = [name.lower() for name in catalogue[column].tolist()]
            number = {name: i for i, name in enumerate(sorted(set(names)))}
            found = np.array([number[name] for name in names], dtype=int)
        else:
            sizes, index = np.unique(catalogue[column], return_inverse=True)
            found = _within_tolerance(sizes)[index]
        catalogue.derived[name] = found
    return catalogue.derived[name]


def _within_tolerance(sizes: Array) -> Array:
    numbers, start = [-1], -np.inf
    for size in sizes.tolist():
        fresh = not size - start <= SIZE_TOLERANCE_MM + 1e-9
        start = size if fresh else start
        numbers.append(numbers[-1] + fresh)
    return np.array(numbers[1:])


def total(job: Job, name: str, bound: float, case: int = 0) -> SetLimit:
    """Return the limit of one `limits` key."""
    key = job.cases[case].key(f"limits.{name}")
    if name == "part_numbers":
        return PartLimit(key, f"{bound:g}", int(bound))
    counts = {p: float(spec.count) for p, spec in job.study.positions.items()}
    if name == "system_life":
        allowed = reliability.allowed_hazard(system_reliability(job.cases[case]))
        return Budget(key, f"{bound:g} h", "hazard", counts, allowed, case, bound)
    unit = {"mass": " kg", "power_loss": " W"}.get(name, "")
    rated_in = case if name == "power_loss" else 0  # mass and cost are the same in every case
    return Budget(key, f"{bound:g}{unit}", TOTAL_COLUMNS[name], counts, bound, rated_in)


@lru_cache(maxsize=16)
def limits_of(job: Job) -> tuple[SetLimit, ...]:
    """Return the limits of all scenarios, each once."""
    limits: list[SetLimit] = []
    for i, case in enumerate(job.cases):
        stated = vars(case.study.limits).items()
        own = [total(job, name, bound, i) for name, bound in stated if bound is not None]
        own += [*_links(case), *_geometry(case)]
        limits += [limit for limit in own if limit not in limits]
    return tuple(limits)


def _links(case: Case) -> Iterator[SetLimit]:
    for i, link in enumerate(case.study.links):
        key, members = case.key(f"links.{i}"), link.members
        if link.total_width is not None:
            text = f"total_width {link.total_width:g} mm of {', '.join(members)}"
            yield _room(key, text, "width_mm", dict.fromkeys(members, 1.0), link.total_width)
        elif link.centre_distance is not None:
            text = f"centre_distance {link.centre_distance:g} mm between {' and '.join(members)}"
            room_mm = link.centre_distance - link.wall
            yield _room(key, text, "outside_mm", dict.fromkeys(members, 0.5), room_mm)
        else:
            yield Same(
                key, f"{link.kind} of {', '.join(members)}", SAME_COLUMNS[link.kind], members
            )


def _room(
    key: str,
    text: str,
    column: str,
    weights: dict[str, float],
    room_mm: float,
    unless: Budget | None = None,
) -> Budget:
    return Budget(key, text, column, weights, room_mm + SIZE_TOLERANCE_MM, 0, 0.0, unless)


def _geometry(case: Case) -> Iterator[SetLimit]:
    for name, shaft in case.gearbox.shafts.items():
        placed = zip(shaft.supports, shaft.supports_mm or (), strict=False)
        for (first, first_mm), (second, second_mm) in pairwise(placed):
            which = "its two bearings" if len(shaft.supports) == 2 else f"{first} and {second}"
            span_mm, halves = second_mm - first_mm, {first: 0.5, second: 0.5}
            text = f"{which} are {span_mm:g} mm apart, and may not overlap"
            yield _room(f"the supports of {name}", text, "width_mm", halves, span_mm)
    if (wall_mm := case.study.wall) is None:
        return
    key, seated = case.key("wall"), any(own.seated_in for own in case.study.positions.values())
    for first, second, radial_mm, axial_mm in case.gearbox.housing.neighbours:
        text = f"{wall_mm:g} mm between {first} and {second}"
        halves = {first: 0.5, second: 0.5}
        beside = _room(key, text, "width_mm", halves, axial_mm - wall_mm)
        across = _room(key, text, "outside_mm", halves, radial_mm - wall_mm, beside)
        for inner, outer in ((first, second), (second, first)) if seated else ():
            if bore_mm := _bore_around(case, inner, outer):
                within = f"{inner} fits inside the seat of {outer}"
                across = _room(key, within, "outside_mm", {inner: 1.0}, bore_mm, beside)
        yield across


def _bore_around(case: Case, inner: str, outer: str) -> float:
    """Return the outside diameter that surely fits within a bearing of the host shaft; else 0."""
    if (seat := case.study.positions[inner].seated_in) is None:
        return 0.0
    host, bore = case.study.shafts[seat.shaft], case.study.positions[outer].bore
    if (z_mm := (host.supports or {}).get(outer)) is None:
        return 0.0
    if under := [s for s in host.sections if s.start <= z_mm <= s.to]:
        return min(max(SEAT_SHARE * section.diameter, section.hole) for section in under)
    return SEAT_SHARE * ((bore.min or 0.0) if isinstance(bore, Range) else min(bore or (0.0,)))
