"""The options of each slot that pass every filter and check, in every scenario."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array
from optsel.rating.figures import PRACTICE_FIGURES, Figures
from optsel.selection import row_filters, second_source
from optsel.selection.job import Case, Job
from optsel.selection.position_checks import Check
from optsel.selection.rated.slot_rating import SUMMED, checks_in, rate
from optsel.selection.row_filters import Filter
from optsel.selection.slots import Group, Layout, Slot


class Scope(NamedTuple):
    """Departures from the study, for one question to it."""

    ignored: frozenset[str] = frozenset()  # keys that do not bind
    needs_cost: bool = False
    needs_loss: bool = False
    most_waivers: int | None = 0  # of default rules of practice; None if they are not looked at
    forced: tuple[str, int] | None = None  # a position, and the row that it must take

    def summed(self, job: Job) -> tuple[str, ...]:
        """Return the figures that the model sums. Friction is dear, so it must be needed."""
        return SUMMED if self.needs_loss or job.loss_matters else SUMMED[:1]

    def unchecked(self, job: Job) -> tuple[str, ...]:
        """Return the figures that are rated beside those of the checks."""
        ruled = job.study.practice.four_point is not False or job.study.practice.ribs is not False
        return *self.summed(job), *(PRACTICE_FIGURES if ruled else ())

    def allows(self, group: Group, layout: Layout) -> bool:
        """Tell whether a layout may be chosen."""
        return layout.allowed or group.key in self.ignored


AS_STATED = Scope()


@dataclass
class Options:
    """A slot's candidates, their figures by case and position, and which of them pass."""

    slot: Slot
    rows: Array
    figures: list[list[Figures]]
    passing: Array
    sourced: list[tuple[str, Check, Array]] = field(default_factory=list)  # second-source checks

    def checked(self, job: Job, scope: Scope) -> Iterator[tuple[str, Check, Array]]:
        """Yield each check that binds: its key, itself, and the candidates' figure."""
        for case, rated in zip(job.cases, self.figures, strict=True):
            for position, own in zip(self.slot.positions, rated, strict=True):
                for check in checks_in(case, self.slot, position):
                    if (key := case.key(check.key)) not in scope.ignored:
                        yield key, check, own[check.figure]
        yield from self.sourced


def _of_prices(job: Job, scope: Scope) -> list[Filter]:
    return [row_filters.of_prices(job.catalogue)] if job.cost_matters or scope.needs_cost else []


def _of_role(job: Job, case: Case, slot: Slot, position: str) -> Filter:
    ways = case.gearbox.thrust_ways[position] if slot.role == "alone" else len(slot.takes)
    return row_filters.of_role(job.catalogue, slot.role, ways)


def filters_in(job: Job, slot: Slot, position: str, scope: Scope = AS_STATED) -> list[Filter]:
    """Return all filters on a position in a slot, under the user's keys."""
    found = _of_prices(job, scope)
    if scope.forced and scope.forced[0] == position:
        found.append(Filter("the question", "", job.catalogue.covers([scope.forced[1]])))
    for case in reversed(job.cases):
        own = [*case.seats[position].filters, _of_role(job, case, slot, position)]
        if case.changed:
            own = [one._replace(key=case.key(one.key)) for one in own]
        found = own + found
    if len(job.cases) > 1:
        found = list({(one.key, id(one.kept)): one for one in found}.values())
    return [one for one in found if one.key not in scope.ignored]


def candidates(
    job: Job, slot: Slot, position: str, scope: Scope = AS_STATED, in_role: bool = True
) -> Array:
    """Return the catalogue rows that pass a position's filters, or all but that of its role."""
    if scope.ignored or scope.forced:
        role = () if in_role else (f"the {slot.role} role",)
        filters = filters_in(job, slot, position, scope._replace(ignored=scope.ignored.union(role)))
        return np.flatnonzero(reduce(np.logical_and, [one.kept for one in filters]))
    masks = [one.kept for one in _of_prices(job, scope)]
    for case in job.cases:
        masks.append(case.seats[position].kept)
        if in_role:
            masks.append(_of_role(job, case, slot, position).kept)
    return np.asarray(reduce(np.logical_and, masks).nonzero()[0])


def options_of(
    job: Job, slot: Slot, scope: Scope = AS_STATED, each: list[Array] | None = None
) -> Options:
    """Rate a slot's candidates, or `each` position's given rows."""
    return rated(job, [(slot, _combined(job, slot, scope, each))], scope)[0]


def _combined(job: Job, slot: Slot, scope: Scope, each: list[Array] | None = None) -> Array:
    """Return a slot's options; those of an adjusted slot are all pairs."""
    first, *partner = each or [
        candidates(job, slot, position, scope) for position in slot.positions
    ]
    if not partner:
        return first[:, None]
    return np.column_stack([np.repeat(first, len(partner[0])), np.tile(partner[0], len(first))])


def rated(job: Job, wanted: list[tuple[Slot, Array]], scope: Scope) -> list[Options]:
    """Rate the given options of several slots, which is quicker than one by one."""
    by_case = [rate(job.catalogue, case, wanted, scope.unchecked(job)) for case in job.cases]
    found = []
    for i, (slot, rows) in enumerate(wanted):
        passing = np.ones(len(rows), dtype=bool)
        options = Options(slot, rows, [own[i] for own in by_case], passing)
        for _, check, figure in options.checked(job, scope):
            passing &= check.passes(figure)
        if job.second_sourced:
            options.sourced.extend(second_source.checked(job, slot, rows, passing, scope.ignored))
        for _, check, sources in options.sourced:
            passing &= check.passes(sources)
        found.append(options)
    return found
