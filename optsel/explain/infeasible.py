"""Explaining an infeasible study: what conflicts, and what to change."""

import time
from dataclasses import replace
from typing import NamedTuple

from optsel.explain import bore_range, conflicts
from optsel.explain.feasibility import Oracle, Undecided, any_set
from optsel.explain.rejections import rejections
from optsel.explain.relaxations import (
    LEAST_SAFETY,
    Requirement,
    cycle_balance,
    more_cooling,
    numeric,
    other_direction,
    requirements_of,
)
from optsel.explain.remedies import remedy
from optsel.inputs import pace
from optsel.milp.effort import Effort
from optsel.result import margins
from optsel.result.keys import Rejection, Remedy
from optsel.selection.job import ELASTIC, Job, prepare
from optsel.selection.options import Scope
from optsel.selection.position_checks import HEAT_BALANCE, LIMITING_SPEED
from optsel.selection.practice.collisions import collisions
from optsel.selection.practice.rules import ROOM
from optsel.selection.practice.shafts import room_in
from optsel.selection.verdict import Verdict

MOST_SECONDS = 60.0


class Explanation(NamedTuple):
    """The keys that an infeasible result gains."""

    conflicts: list[str]
    remedies: list[Remedy]
    rejections: list[Rejection]
    warnings: list[str]


def explained(job: Job, scope: Scope, effort: Effort) -> Explanation:
    """Explain a job that is proven infeasible, as far as the time allows."""
    requirements = requirements_of(job)
    deadline = min(effort.deadline, time.monotonic() + MOST_SECONDS)
    scope = scope._replace(most_waivers=None)  # a default rule is never why nothing fits
    search = _Search(Oracle(job, scope, list(requirements), Effort(deadline)), requirements)
    warnings = [one.text for one in bore_range.beyond_catalogue(job)]
    rejected: list[Rejection] = []
    try:
        with pace.until(deadline):
            rejected = [] if search.collides else rejections(job, scope)
            search.run()
    except (Undecided, pace.OutOfTime):
        warnings.append(
            "The explanation was cut short: the conflict may shrink, and remedies be missing."
        )
    stated = [f"{key} = {requirements[key].text}" for key in search.conflict]
    remedies = search.cooler + search.remedies
    return Explanation(stated + search.built_in, remedies, rejected, warnings)


class _Search:
    """Holds what is known so far, so that running out of time loses none of it."""

    def __init__(self, oracle: Oracle, requirements: dict[str, Requirement]) -> None:
        self.oracle = oracle
        self.requirements = requirements
        self.conflict = list(requirements)
        self.built_in: list[str] = []
        self.remedies: list[Remedy] = []
        self.cooler: list[Remedy] = []  # remedies that lower solved temperatures
        self.seats = [seat for case in oracle.job.cases for seat in case.seats.values()]
        self.collides = collisions(oracle.job, oracle.scope)

    def run(self) -> None:
        if self.collides:
            self.part_them()
            return
        self.blame_reference_life()
        self.offer_cycle_balance()
        self.shrink()
        cures = self.cure()
        self.conflict = conflicts.smallest_conflict(self.oracle, self.conflict, cures)
        self.blame_built_in()
        self.blame_heat()
        self.blame_room()
        if not self.remedies:
            self.cure_at_least_safety()
        if not self.remedies and not self.cooler:
            self.cure_below_least_safety()

    def part_them(self) -> None:
        """Name the parts that collide, and look for a size or direction that clears them."""
        job, oracle = self.oracle.job, self.oracle
        self.conflict, self.built_in = [], list(self.collides)
        for key, requirement in self.requirements.items():
            if not collisions(job, oracle.without(frozenset([key]))):
                self.conflict.append(key)
                self.offer([requirement])
        parallel = [i for i, stage in enumerate(job.cases[0].gearbox.stages) if stage.distance_mm]
        for number in parallel[1:]:  # the first only turns the whole gearbox
            self.offer([other_direction(job, number)])

    def blame_reference_life(self) -> None:
        """Name the elastic check where ISO 281 alone would leave a set."""
        oracle, job = self.oracle, self.oracle.job
        if not job.elastic:
            return
        if pick := any_set(job, oracle.without(frozenset([ELASTIC])), oracle.effort):
            verdict = Verdict(job, pick)
            short = min(verdict.reference_lives, key=lambda one: one.margin).position
            entry = min(margins.of_reference_lives(verdict, short), key=margins.tightness)
            example = f"{job.catalogue.full_label(pick.rows[short])} at {short}: {entry['text']}"
            self.built_in.append(f"{ELASTIC} = elastic: some sets pass ISO 281, such as {example}")

    def blame_room(self) -> None:
        """Name the collision of a set that would do, were there room."""
        oracle, job = self.oracle, self.oracle.job
        if not any(room_in(case).beside for case in job.cases):
            return
        others = frozenset(oracle.keys) - set(self.conflict)
        if pick := any_set(job, oracle.without(others | {ROOM.key}), oracle.effort):
            cut = (one for one in Verdict(job, pick).practice if one.rule is ROOM and one.broken)
            self.built_in += [f"the room: for instance, {one.reading.text()}" for one in cut][:1]

    def shrink(self) -> None:
        for smaller in conflicts.irreducible(self.oracle, self.conflict):
            self.conflict = smaller

    def cure(self) -> list[list[str]]:
        """Offer each single change that works, or else a combination. Return the single cures."""
        oracle = self.oracle
        cures = [[k] for k in self.conflict if oracle.can_hold([o for o in oracle.keys if o != k])]
        for cure in cures:
            self.offer([self.requirements[key] for key in cure])
        if self.conflict and not self.remedies:
            self.combine(cures)
        return cures

    def offer(self, requirements: list[Requirement]) -> None:
        self.remedies += filter(None, [remedy(self.oracle, requirements)])

    def combine(self, useless: list[list[str]]) -> None:
        """Find the smallest combination, without the requirements that have no usable value."""
        barred = {key for cure in useless for key in cure}
        barred |= {
            k for k, one in self.requirements.items() if one.is_static_safety and not one.ladder
        }
        while not self.remedies and (
            cure := conflicts.smallest_cure(self.oracle, self.conflict, barred)
        ):
            self.offer([self.requirements[key] for key in cure])
            barred.add(next((k for k in cure if self.requirements[k].is_static_safety), cure[0]))

    def _anew(self, job: Job, requirements: dict[str, Requirement]) -> list[Remedy]:
        """Return the remedies of a variant that is infeasible too."""
        oracle = Oracle(job, self.oracle.scope, list(requirements), self.oracle.effort)
        search = _Search(oracle, requirements)
        search.shrink()
        search.cure()
        return search.remedies

    def cure_at_least_safety(self) -> None:
        """Lower every S0 as far as is safe, and look for what else must change."""
        lowered = [one for one in self.requirements.values() if one.is_static_safety and one.ladder]
        if not lowered:
            return
        values = {one.target: one.setting(LEAST_SAFETY) for one in lowered}
        job = prepare(self.oracle.job.study.with_values(values))
        text = ", and ".join(f"set {key} to {value}" for key, value in values.items())
        if any_set(job, self.oracle.scope, self.oracle.effort):
            self.remedies.append({"text": text, "set": values})
            return
        self.remedies += [
            {"text": f"{text}, and {other['text']}", "set": values | other["set"]}
            for other in self._anew(job, requirements_of(job))
        ]

    def cure_below_least_safety(self) -> None:
        """The last resort, for when nothing else helps."""
        job = self.oracle.job
        caveat = " (below 1 the raceways are dented)"
        unsafe = {
            key: replace(one, caveat=caveat) if one.is_static_safety else one
            for key, one in requirements_of(job, least_safety=0.0).items()
        }
        self.remedies += self._anew(job, unsafe)

    def offer_cycle_balance(self) -> None:
        """A short step, taken for a steady state, may be all that stands in the way."""
        if any(
            len(service.duty) > 1
            and service.settings.surroundings_c is not None
            and not service.settings.over_cycle
            for service in (seat.service for seat in self.seats)
        ):
            self.cooler += filter(None, [remedy(self.oracle, [cycle_balance()])])

    def blame_heat(self) -> None:
        """Name the limit on a solved temperature where the conflict rests on it."""
        oracle = self.oracle
        limits = {c.key for seat in self.seats for c in seat.checks if c.name == HEAT_BALANCE}
        if not limits:
            return
        others = frozenset(oracle.keys) - set(self.conflict)
        blamed = any_set(oracle.job, oracle.without(others | limits), oracle.effort) is not None
        if blamed and self.conflict:
            self.built_in += [f"{key}, which always binds" for key in sorted(limits)]
        if blamed or any(key.endswith("require.temperature") for key in self.conflict):
            self.cooler += filter(None, [remedy(oracle, [more_cooling()])])

    def blame_built_in(self) -> None:
        """Name the limits that always bind, where the conflict rests on them."""
        oracle = self.oracle
        job = self.oracle.job
        others = frozenset(oracle.keys) - set(self.conflict)
        if any_set(job, oracle.without(others | {LIMITING_SPEED}), oracle.effort):
            self.built_in.append("the limiting speed, which always binds")
            scale = job.study.duty_scale.speed
            self.offer(
                [numeric("duty_scale.speed", "", scale, lower=True, unit="", least=scale / 100)]
            )
        elif not self.conflict:
            found = rejections(job, oracle.without(others))
            self.built_in += [
                f"{r['position']}: no bearing passes {' and '.join(r['removed'])}" for r in found
            ]
            if not found:
                self.built_in.append("the bearings of a shaft, which may not overlap")
