"""Holding a group's bearings against `require.life` by their reference lives."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from optsel.selection.elastic.assembly import Assembly
from optsel.selection.elastic.insides import refuse_impossible
from optsel.selection.elastic.lives import Rated
from optsel.selection.job import ELASTIC, Job
from optsel.selection.position_checks import Check
from optsel.selection.slots import Slot

NAME = "reference_life"
Slots: TypeAlias = tuple[Slot, ...]  # of one layout
Rows: TypeAlias = tuple[int, ...]  # one for each of their positions


class Tested(NamedTuple):
    """One bearing's reference life in one case, against what is required of it."""

    case: int
    position: str
    check: Check
    rated: Rated

    @property
    def figure(self) -> float:
        return self.rated.figure(self.check.figure)

    @property
    def passed(self) -> bool:
        return bool(self.check.passes(self.figure))

    @property
    def margin(self) -> float:
        return float(self.check.margin(self.figure))


class Failure(NamedTuple):
    """The position that falls shortest. It is `unknown` if no equilibrium was found."""

    position: str
    unknown: bool


def tested(job: Job, case: int, rated: Mapping[str, Rated]) -> Iterator[Tested]:
    """Yield the bearings of which a life is required."""
    own = job.cases[case]
    for position, one in rated.items():
        for check in own.seats[position].checks:
            if check.name == "life":
                yield Tested(case, position, check._replace(name=NAME, key=own.key(check.key)), one)


@lru_cache(maxsize=64)
def assembly_of(job: Job, slots: Slots, rows: Rows) -> Assembly:
    refuse_impossible(job.catalogue)
    return Assembly(job, slots, rows)


def assemblies_of(job: Job, slots: Slots, rows: Mapping[str, int]) -> list[Assembly]:
    """Return an assembly for each group of a set."""
    groups = defaultdict(list)
    for slot in slots:
        groups[slot.shaft or slot].append(slot)
    return [
        assembly_of(job, tuple(own), tuple(rows[p] for slot in own for p in slot.positions))
        for own in groups.values()
    ]


def all_tested(assembly: Assembly) -> Iterator[Tested]:
    """Yield an assembly's bearings in every case."""
    for case, rated in enumerate(assembly.rated):
        yield from tested(assembly.job, case, rated)


class Inspector:
    """Remembers, for one job, which combinations pass while some keys do not bind."""

    def __init__(self, job: Job, ignored: frozenset[str]) -> None:
        refuse_impossible(job.catalogue)
        self.job, self.ignored = job, ignored
        self.failed: dict[Slots, dict[Rows, Failure]] = defaultdict(dict)
        self.passed: set[tuple[Slots, Rows]] = set()
        self._bound = {
            position
            for case in job.cases
            for position, seat in case.seats.items()
            if "life" in seat.demands
            and not {ELASTIC, case.key(seat.demands["life"].key)} & ignored
        }

    def failure(self, slots: Slots, rows: Rows) -> Failure | None:
        """Return why a combination fails; None if it passes."""
        if (slots, rows) in self.passed or not any(self._bound & set(s.positions) for s in slots):
            return None
        if rows in self.failed[slots]:
            return self.failed[slots][rows]
        own = all_tested(assembly_of(self.job, slots, rows))
        short = [one for one in own if one.check.key not in self.ignored and not one.passed]
        if not short:
            self.passed.add((slots, rows))
            return None
        worst = min(short, key=lambda one: (math.isnan(one.figure), one.margin))
        self.failed[slots][rows] = Failure(worst.position, math.isnan(worst.figure))
        return self.failed[slots][rows]


@lru_cache(maxsize=16)
def inspector_of(job: Job, ignored: frozenset[str]) -> Inspector:
    return Inspector(job, ignored)
