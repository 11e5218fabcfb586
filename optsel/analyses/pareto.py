"""The trade-off between two or three totals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from optsel.analyses.epsilon_constraint import KEYS, RESOLUTION, Frontier, Point
from optsel.analyses.solve import concluded, too_late
from optsel.inputs import pace
from optsel.inputs.errors import Fault, nearest, refuse
from optsel.milp.effort import Effort, effort_for
from optsel.milp.giving_way import fewest_waivers
from optsel.milp.program import Outcome
from optsel.milp.space import Space, space_of
from optsel.physics.arrays import Array
from optsel.result.answers import Result, Results, finite, summary_row
from optsel.result.describe import answer
from optsel.result.keys import figure_of
from optsel.selection.job import Job, prepare
from optsel.selection.options import Scope
from optsel.selection.set_limits import TOTAL_COLUMNS
from optsel.study.schema import Study, expect_study

_OVERSAMPLING, _FEW_POINTS = 3, 20
INTERRUPTED = "Interrupted"


@dataclass(frozen=True)
class Front(Results):
    """Non-dominated sets, in order of the first objective. `complete` is false for a part."""

    key = "points"
    objectives: tuple[str, ...] = ()
    complete: bool = True

    @property
    def points(self) -> tuple[Result, ...]:
        return self.results

    def content(self) -> dict[str, Any]:
        return super().content() | {"objectives": list(self.objectives), "complete": self.complete}

    def rows(self) -> list[dict[str, Any]]:
        per = KEYS[self.objectives[0]]
        return [
            summary_row(point)
            | {"knee": point.knee}
            | {
                f"{KEYS[name]}_gained_per_{per}": (point.exchange_rate or {}).get(KEYS[name])
                for name in self.objectives[1:]
            }
            for point in self.results
        ]


def pareto(
    study: Study,
    objectives: Sequence[str] = ("mass", "power_loss"),
    *,
    max_points: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[int, float | None], None] | None = None,
) -> Front:
    """Return one set for each non-dominated combination of the objectives.

    `progress` is called with the number of points found, and the share done where that is known.
    Ctrl-C gives the points found so far, marked as a part.
    """
    expect_study(study)
    names = _checked(objectives, max_points)
    effort = effort_for(time_limit)
    try:
        with pace.until(effort.deadline):
            space = _space(prepare(study), names)
    except pace.OutOfTime:
        return Front("no_solution_in_time", (), too_late(study), (), tuple(names), False)
    search = _Search(space, names, effort, progress)
    in_time = search.run(max_points)
    proven = in_time and not search.doubts
    points = _undominated(search.points, names)
    if not points:
        status = "infeasible" if proven else "no_solution_in_time"
        failure = concluded(space, Outcome(status, remark=" ".join(sorted(search.doubts))), effort)
        return Front(status, (), failure, (), tuple(names), proven)
    shown = _spread(points, names, max_points or len(points))
    complete = in_time and search.whole and len(shown) == len(points)
    warnings = sorted(search.doubts)
    if not in_time:
        cause = INTERRUPTED if search.interrupted else "Time ran out"
        warnings.append(f"{cause}: these points are a part of the front.")
    elif not complete:
        warnings.append(f"These {len(shown)} points are a part of the front, evenly spread.")
    unproven = search.doubts or (not in_time and "part_numbers" in names)
    results = _annotated(search, shown, names, "feasible" if unproven else "optimal")
    return Front(
        "optimal" if proven else "feasible",
        results,
        None,
        tuple(warnings),
        tuple(names),
        complete and proven,
    )


def _space(job: Job, names: list[str]) -> Space:
    scope = Scope(needs_cost="cost" in names, needs_loss="power_loss" in names)
    space = space_of(job, fewest_waivers(job, scope))
    # The elastic check may fail the very option that dominates another.
    plain = set(names) <= TOTAL_COLUMNS.keys() and not job.elastic
    return space.for_front(names) if plain else space


def _checked(objectives: Sequence[str], max_points: int | None) -> list[str]:
    listed = objectives.split(",") if isinstance(objectives, str) else objectives
    names = [str(name).strip() for name in listed]
    faults = [
        Fault(f"is not known. {nearest(n, KEYS)}", "objectives", n) for n in names if n not in KEYS
    ]
    if not 2 <= len(set(names)) == len(names) <= 3:
        faults.append(
            Fault("must be two or three different totals.", "objectives", ",".join(names))
        )
    if max_points is not None and max_points < 2:
        faults.append(Fault("must be at least 2.", "max points", max_points))
    refuse(faults)
    return names


class _Search:
    """Part numbers are few, so their front is the union of the others' fronts under each limit."""

    def __init__(
        self,
        space: Space,
        names: list[str],
        effort: Effort,
        progress: Callable[[int, float | None], None] | None,
    ) -> None:
        self.space = space
        self.names = names
        self.effort = effort
        self.progress = progress
        self.inner = [name for name in KEYS if name in names and name != "part_numbers"]
        self.points: list[Point] = []
        self.results: dict[int, Result] = {}
        self.seen: set[tuple[float, ...]] = set()
        self.span: tuple[float, float] | None = None
        self.whole, self.interrupted = True, False
        self.doubts: set[str] = set()

    def run(self, max_points: int | None) -> bool:
        """Gather the points; false if time ran out, or on Ctrl-C."""
        most_parts: int | None = None
        try:
            while (
                most_parts != 0
                and (found := self.under(most_parts, max_points))
                and "part_numbers" in self.names
            ):
                most_parts = int(max(point.values["part_numbers"] for point in found)) - 1
        except pace.OutOfTime:
            return False
        except KeyboardInterrupt:
            if not self.points:
                raise
            self.interrupted = True
            return False
        return True

    def under(self, most_parts: int | None, max_points: int | None) -> list[Point]:
        frontier = Frontier(self.space, self.inner, most_parts, self.effort, self.tick)
        frontier.doubts = self.doubts
        start = len(self.points)
        if self.progress and len(self.names) == len(self.inner) == 2:
            ends = [frontier.best({}, order) for order in (self.inner, self.inner[::-1])]
            if ends[0] and ends[1]:
                self.span = ends[0].values[self.inner[1]], ends[1].values[self.inner[1]]
        # Sampling could miss the set with fewer parts that dominates a sampled one.
        enough = (
            None
            if max_points is None or "part_numbers" in self.names
            else _OVERSAMPLING * max_points
        )
        for point in islice(frontier.whole(), enough):
            self.points.append(point)
            if max_points is None or max_points > _FEW_POINTS:
                self.result(point)  # now, so that little is left to do at a time limit or Ctrl-C
        if enough is not None and len(self.points) - start == enough:
            self.whole = False
            for point in frontier.sampled(enough):
                self.points.append(point)
        return self.points[start:]

    def result(self, point: Point) -> Result:
        if (key := id(point.outcome)) not in self.results:
            self.results[key] = answer(self.space, point.outcome, with_headroom=False)
        return self.results[key]

    def tick(self, point: Point) -> None:
        self.seen.add(point.at(self.names))
        if self.progress:
            first, last = self.span or (0.0, 0.0)
            share = (
                finite((first - point.values[self.inner[-1]]) / (first - last))
                if first != last
                else None
            )
            self.progress(len(self.seen), share)


def _undominated(points: list[Point], names: list[str]) -> list[Point]:
    """Return one point for each non-dominated combination, sorted."""
    points = sorted(points, key=lambda point: point.at(names))
    values = np.clip([point.at(names) for point in points], -1e300, 1e300).reshape(-1, len(names))
    reach = values + RESOLUTION / 2 * np.abs(values)
    kept = []
    for i, point in enumerate(points):
        as_good = (values <= reach[i]).all(axis=1)
        no_better = (values[i] <= reach).all(axis=1)
        if not (as_good & ~no_better).any() and (as_good & no_better).argmax() == i:
            kept.append(point)
    return kept


def _normalised(points: list[Point], names: list[str]) -> Array:
    values = np.array([point.at(names) for point in points])
    values = np.where(np.isfinite(values), values, 2 * np.nan_to_num(values, neginf=0).min(axis=0))
    return np.asarray((values - values.min(axis=0)) / np.maximum(np.ptp(values, axis=0), 1e-300))


def _spread(points: list[Point], names: list[str], count: int) -> list[Point]:
    """Keep `count` points: evenly along a curve, or each as far from the others as can be."""
    if count >= len(points):
        return points
    at = _normalised(points, names)
    if len(names) == 2:
        along = np.cumsum(np.linalg.norm(np.diff(at, axis=0, prepend=at[:1]), axis=1))
        chosen = [int(np.abs(along - mark).argmin()) for mark in np.linspace(0, along[-1], count)]
    else:
        chosen = at.argmin(axis=0).tolist()[:count]
    while len(set(chosen)) < count:
        chosen.append(int(np.linalg.norm(at[:, None] - at[chosen], axis=2).min(axis=1).argmax()))
    return [points[i] for i in sorted(set(chosen))]


def _annotated(
    search: _Search, points: list[Point], names: list[str], status: str
) -> tuple[Result, ...]:
    """Mark the knee, which bulges most towards the ideal, and give each step's exchange rate."""
    bulge = _normalised(points, names).sum(axis=1)
    knee = 1 + int(bulge[1:-1].argmin()) if len(points) > 2 else None
    if len(names) == 3 and knee is not None:
        knee = int(bulge.argmin())
    results = []
    for i, point in enumerate(points):
        rate = None
        if i:
            paid, *gained = (
                b - a for a, b in zip(points[i - 1].at(names), point.at(names), strict=True)
            )
            rate = {
                KEYS[n]: finite(-g / paid) if paid > 0 else None
                for n, g in zip(names[1:], gained, strict=True)
            }
        result = search.result(point)
        results.append(
            replace(
                result,
                status=status,
                objective=figure_of(result.totals, KEYS[names[0]]),
                knee=i == knee,
                exchange_rate=rate,
            )
        )
    return tuple(results)
