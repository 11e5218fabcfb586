"""Finding non-dominated sets by bounding all objectives but one (the epsilon-constraint method).

Every objective is minimised here, so system life enters as its negative.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np

from optsel.inputs.pace import OutOfTime
from optsel.milp.effort import Effort
from optsel.milp.optimise import optimise
from optsel.milp.program import Outcome
from optsel.milp.space import Goal, Space
from optsel.selection import set_limits
from optsel.selection.set_limits import Budget, SetLimit

KEYS = {**set_limits.TOTAL_COLUMNS, "system_life": "system_life_h", "part_numbers": "part_numbers"}
RESOLUTION = 1e-6  # totals closer than this, relatively, are the same
Values: TypeAlias = tuple[float, ...]


class Point(NamedTuple):
    """A set, and every objective's value to be minimised."""

    outcome: Outcome
    values: dict[str, float]

    def at(self, names: Sequence[str]) -> Values:
        return tuple(self.values[name] for name in names)


def below(value: float) -> float:
    """Return the largest value that counts as less."""
    return value - RESOLUTION * abs(value) - 1e-12 if math.isfinite(value) else value


class Frontier:
    """The front of some totals, under one limit on part numbers. System life must come last."""

    def __init__(
        self,
        space: Space,
        names: list[str],
        most_parts: int | None,
        effort: Effort,
        tick: Callable[[Point], None],
    ) -> None:
        self.space = space
        self.names = names
        self.effort = effort
        self.tick = tick
        self.fixed = (
            [] if most_parts is None else [set_limits.total(space.job, "part_numbers", most_parts)]
        )
        self.doubts: set[str] = set()  # of the elastic check, which leave the front unproven
        self.answers: list[tuple[Values, Point | None]] = []

    def _solve(self, goals: list[Goal], bounds: dict[str, float]) -> Point | None:
        if any(bound == -math.inf for bound in bounds.values()):
            return None
        if self.effort.out_of_time and self.answers:
            raise OutOfTime
        more = [self._rule(name, bound) for name, bound in bounds.items() if bound < math.inf]
        outcome = optimise(self.space.program(goals, self.fixed + more), self.effort)
        if outcome.status == "infeasible":
            return None
        doubted = outcome.remark and self.space.job.elastic and not self.effort.out_of_time
        if outcome.status != "optimal" and doubted:
            self.doubts.add(outcome.remark)
            if outcome.chosen is None:
                return None
        elif outcome.status != "optimal" or outcome.chosen is None:
            raise OutOfTime
        totals = self.space.totals(outcome.chosen)
        values = {
            name: totals[key] * (-1 if name == "system_life" else 1) for name, key in KEYS.items()
        }
        return Point(outcome, values)

    def _rule(self, name: str, bound: float) -> SetLimit:
        return set_limits.total(
            self.space.job, name, max(-bound, 0) if name == "system_life" else bound
        )

    def _longest_lived(self, point: Point, bounds: dict[str, float]) -> Point:
        """Raise system life within bounds: the least hazard at the present life outlives it."""
        while (longer := below(point.values["system_life"])) > -math.inf:
            hazard = self._rule("system_life", longer)
            assert isinstance(hazard, Budget)
            if (better := self._solve([hazard], bounds | {"system_life": longer})) is None:
                break
            point = better
        return point

    def best(self, bounds: dict[str, float], order: Sequence[str]) -> Point | None:
        """Return the set that is best by the objectives in order, within bounds."""
        linear = [name for name in order if name != "system_life"]
        point = self._solve([((name, 1.0),) for name in linear], bounds)
        if point is not None and "system_life" in order:
            before = order[: order.index("system_life")]
            point = self._longest_lived(
                point, bounds | {name: point.values[name] for name in before}
            )
            if len(before) < len(linear):
                life = point.values["system_life"] * (1 - 1e-12)
                point = (
                    self._solve([((name, 1.0),) for name in linear], bounds | {"system_life": life})
                    or point
                )
        if point is not None:
            self.tick(point)
        return point

    def within(self, bounds: Values) -> Point | None:
        """Return the best set with the later objectives bounded, from memory if possible."""
        later = self.names[1:]
        for wider, point in self.answers:
            covers = all(new <= old for new, old in zip(bounds, wider, strict=True))
            if covers and (
                point is None or all(v <= b for v, b in zip(point.at(later), bounds, strict=True))
            ):
                return point
        point = self.best(dict(zip(later, bounds, strict=True)), self.names)
        self.answers.append((bounds, point))
        return point

    def whole(self) -> Iterator[Point]:
        """Yield every point. A zone is the space below a corner, in which no point is known."""
        zones: list[Values] = [(math.inf,) * len(self.names)]
        while zones:
            zone = zones[0]
            # Nothing outlives an unbounded life, so a zone with that for a corner is empty.
            point = None if -math.inf in zone else self.within(tuple(map(below, zone[1:])))
            if point is None or not point.at(self.names)[0] <= below(zone[0]):
                zones.pop(0)
            else:
                yield point
                zones = _split(zones, point.at(self.names))

    def sampled(self, count: int) -> Iterator[Point]:
        """Yield the extreme points, and about `count` more from an even grid of bounds."""
        orders = [self.names[i:] + self.names[:i] for i in range(len(self.names))]
        ends = [point for order in orders if (point := self.best({}, order))]
        yield from ends
        values = np.array([point.at(self.names[1:]) for point in ends])
        across = math.ceil(count ** (1 / max(values.shape[1], 1)))
        finite = [column[np.isfinite(column)] for column in values.T]
        axes = [
            np.linspace(c.max(), c.min(), across).tolist() if len(c) else [math.inf] for c in finite
        ]
        yield from filter(None, map(self.within, product(*axes)))


def _split(zones: list[Values], point: Values) -> list[Values]:
    """Cut from the zones what a new point dominates."""
    hit = [zone for zone in zones if all(p <= below(z) for p, z in zip(point, zone, strict=True))]
    parts = list(
        dict.fromkeys(
            (*zone[:i], point[i], *zone[i + 1 :]) for zone in hit for i in range(len(point))
        )
    )
    kept = [zone for zone in zones if zone not in hit]

    def inside(part: Values, zone: Values) -> bool:
        return part != zone and all(p <= z for p, z in zip(part, zone, strict=True))

    return kept + [
        part for part in parts if not any(inside(part, zone) for zone in (*parts, *kept))
    ]
