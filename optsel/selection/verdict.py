"""Rating a chosen set afresh, and holding it against every requirement.

This is the code behind `check`. Every answer of the optimiser passes through it too.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from optsel.memo import lazy
from optsel.physics import reliability
from optsel.physics.arrays import Array, floats, ratio
from optsel.rating.figures import PRACTICE_FIGURES, Figures
from optsel.rating.running import Running
from optsel.selection import second_source, set_limits
from optsel.selection.job import Job
from optsel.selection.options import Scope, filters_in
from optsel.selection.position_checks import TOLERANCE, Check
from optsel.selection.practice.collisions import clashes
from optsel.selection.practice.placed import Placed
from optsel.selection.practice.waivers import Applied, applied, rules_on
from optsel.selection.rated.fitted import Fitted, fitted
from optsel.selection.rated.slot_rating import SUMMED, checks_in, figures_wanted
from optsel.selection.row_filters import PRICED, Filter
from optsel.selection.set_limits import Budget, PartLimit, Same, SetLimit
from optsel.selection.slots import Slot

if TYPE_CHECKING:
    from optsel.selection.elastic.assembly import Assembly
    from optsel.selection.elastic.inspection import Tested

Runs: TypeAlias = list[dict[str, Running]]  # by case, then by position
_WHATEVER_THE_PRICE = Scope(frozenset([PRICED]))


class Pick(NamedTuple):
    """A catalogue row for each position, and the slots of the chosen arrangements."""

    rows: dict[str, int]
    slots: tuple[Slot, ...]

    def rows_of(self, slot: Slot) -> list[int]:
        return [self.rows[position] for position in slot.positions]

    @property
    def arrangements(self) -> dict[str, str]:
        return {slot.shaft: slot.arrangement for slot in self.slots if slot.shaft}


class Held(NamedTuple):
    """A check applied to one position in one case."""

    case: int
    slot: Slot
    position: str
    check: Check
    figure: Array

    @property
    def margin(self) -> float:
        return float(self.check.margin(self.figure)[0])

    @property
    def passed(self) -> bool:
        return bool(self.check.passes(self.figure.item()))


class Standing(NamedTuple):
    """How a set stands against a limit; one with no scale has no value, limit or margin."""

    passed: bool
    value: float | None = None
    limit: float | None = None
    margin: float | None = None


@dataclass(frozen=True)
class Verdict:
    """A set's figures in every case, and what it passes."""

    job: Job
    pick: Pick
    rated: list[dict[str, Figures]] | None = None  # its figures, if they are known

    @lazy
    def figures(self) -> list[dict[str, Figures]]:
        """By case, then by position."""
        if self.rated is not None:
            return self.rated
        also, by_case = (*SUMMED, *PRACTICE_FIGURES), []
        for case, own in zip(self.job.cases, self._fitted, strict=True):
            by_case.append(
                {
                    position: one.figures(place, figures_wanted(slot, case.seats[position], also))
                    for slot, one in own.items()
                    for place, position in enumerate(slot.positions)
                }
            )
        return by_case

    @lazy
    def _fitted(self) -> list[dict[Slot, Fitted]]:
        catalogue, pick = self.job.catalogue, self.pick
        return [
            {slot: fitted(catalogue, case, slot, pick.rows_of(slot)) for slot in pick.slots}
            for case in self.job.cases
        ]

    @lazy
    def runs(self) -> Runs:
        """The set's bearings, with every figure of every step at hand."""
        return [
            {p: run for s, one in own.items() for p, run in zip(s.positions, one.runs, strict=True)}
            for own in self._fitted
        ]

    def held(self) -> Iterator[Held]:
        """Yield every check on every position."""
        for i, case in enumerate(self.job.cases):
            for slot in self.pick.slots:
                for position in slot.positions:
                    for check in checks_in(case, slot, position):
                        yield Held(
                            i, slot, position, check, self.figures[i][position][check.figure]
                        )

    def _checks_pass(self) -> bool:
        """Like `held`, but with no record for each check, as every point of a sweep asks."""
        return all(
            check.passes(figures[position][check.figure].item())
            for case, figures in zip(self.job.cases, self.figures, strict=True)
            for slot in self.pick.slots
            for position in slot.positions
            for check in checks_in(case, slot, position)
        )

    def failed_filters(self) -> Iterator[tuple[str, Filter]]:
        """Yield each position with a filter that its bearing does not pass."""
        for slot in self.pick.slots:
            for position in slot.positions:
                own = filters_in(self.job, slot, position, _WHATEVER_THE_PRICE)
                yield from ((position, f) for f in own if not f.kept[self.pick.rows[position]])

    def placed(self, slot: Slot, position: str) -> Placed:
        """Return a position's bearing as the rules of practice take it."""
        figures = [own[position] for own in self.figures]
        at = Placed(self.job, slot, position, np.array([self.pick.rows[position]]), None, figures)
        if at.support is None:
            return at
        return at._replace(partner_rows=np.array([self.pick.rows[at.partner_position]]))

    @lazy
    def practice(self) -> list[Applied]:
        """Every rule of practice that is on, held against every position."""
        if not rules_on(self.job.study):
            return []
        placed = (self.placed(slot, p) for slot in self.pick.slots for p in slot.positions)
        return [one for at in placed for one in applied(at)]

    @property
    def waived(self) -> list[Applied]:
        """The default rules that the set breaks."""
        return [one for one in self.practice if one.waived]

    def misarranged(self) -> list[str]:
        """Return the shafts whose arrangement the study does not allow."""
        stated = {
            name: own.spec.arrangements for name, own in self.job.cases[0].gearbox.shafts.items()
        }
        return [s for s, own in self.pick.arrangements.items() if own not in (stated[s] or (own,))]

    @lazy
    def passed(self) -> bool:
        """Whether the set meets everything but the rules of practice that may give way."""
        return (
            all(self.holds(set_limit) for set_limit in set_limits.limits_of(self.job))
            and self._checks_pass()
            and not any(self.failed_filters())
            and not self.misarranged()
            and all(second_source.holds(self.job, s, self.pick.rows_of(s)) for s in self.pick.slots)
            and not any(one.strict and one.broken for one in self.practice)
            and not clashes(self.job)
            and all(one.passed for one in self.reference_lives)
        )

    @lazy
    def assemblies(self) -> "list[Assembly]":
        """Each group's bearings as the elastic analysis builds them in; none without it."""
        if not self.job.elastic:
            return []
        from optsel.selection.elastic.inspection import assemblies_of

        return assemblies_of(self.job, self.pick.slots, self.pick.rows)

    @lazy
    def reference_lives(self) -> "list[Tested]":
        """Every reference life of which something is required."""
        if not self.job.elastic:
            return []
        from optsel.selection.elastic.inspection import all_tested

        return [one for assembly in self.assemblies for one in all_tested(assembly)]

    @lazy
    def _rows(self) -> Array:
        return np.array([self.pick.rows[name] for name in self.job.index])

    @lazy
    def _counts(self) -> Array:
        return floats([spec.count for spec in self.job.study.positions.values()])

    @lazy
    def _each(self) -> list[Figures]:
        """By case, the life and loss of all positions."""
        names = ("life_h", "power_loss_w")
        return [
            {n: np.concatenate([own[p][n] for p in self.job.index]) for n in names}
            for own in self.figures
        ]

    def used(self, budget: Budget) -> float:
        """Return a budget's sum."""
        key = budget.column, budget.case, budget.time_h
        if (column := self._columns.get(key)) is None:
            values = set_limits.values(self.job, budget, self._rows, self._each[budget.case])
            column = self._columns[key] = dict(zip(self.job.index, values.tolist(), strict=True))
        return float(sum([weight * column[p] for p, weight in budget.weights.items()]))

    @lazy
    def _columns(self) -> dict[tuple[str, int, float], dict[str, float]]:
        """Each position's value in the columns that budgets have asked for."""
        return {}

    @lazy
    def part_numbers(self) -> int:
        return len(set(self.job.catalogue["key"][self._rows].tolist()))

    def holds(self, set_limit: SetLimit) -> bool:
        """Tell whether the set meets a set limit."""
        if isinstance(set_limit, PartLimit):
            return self.part_numbers <= set_limit.most
        if isinstance(set_limit, Same):
            classes = set_limits.classes(self.job.catalogue, set_limit.column)
            return len({classes[self.pick.rows[name]] for name in set_limit.positions}) == 1
        within = self.used(set_limit) <= set_limit.bound + TOLERANCE * abs(set_limit.bound)
        return within or (set_limit.unless is not None and self.holds(set_limit.unless))

    def standing(self, set_limit: SetLimit) -> Standing:
        """Return the value, limit and margin under a set limit."""
        if isinstance(set_limit, Same):
            return Standing(self.holds(set_limit))
        if isinstance(set_limit, PartLimit):
            return Standing(
                self.holds(set_limit),
                self.part_numbers,
                set_limit.most,
                set_limit.most / self.part_numbers,
            )
        if set_limit.column == "hazard":
            life_h = self.system_life_h(set_limit.case)
            return Standing(
                self.holds(set_limit),
                life_h,
                set_limit.time_h,
                float(ratio(life_h, set_limit.time_h)),
            )
        sides = [(self.used(one), one.stated) for one in (set_limit, set_limit.unless) if one]
        value, limit = max(sides, key=lambda side: float(ratio(side[1], side[0])))
        return Standing(self.holds(set_limit), value, limit, float(ratio(limit, value)))

    def system_life_h(self, case: int = 0) -> float:
        """Return the time that all bearings survive."""
        own = self.job.cases[case]
        return reliability.system_life_h(
            life_h=self._each[case]["life_h"],
            count=self._counts,
            reliability_percent=set_limits.system_reliability(own),
            slope=set_limits.slopes(self.job, own, self._rows),
        )

    def _sum(self, by_position: Array) -> float:
        return float(np.add.reduce(self._counts * by_position))

    def totals(self, case: int = 0) -> dict[str, float]:
        """Return the totals, with `count` included; NaN stands for an unknown cost."""
        catalogue, flow = self.job.catalogue, self.job.cases[case].gearbox.flow
        loss_w = self._sum(self._each[case]["power_loss_w"])
        totals = {
            "mass_kg": round(self._sum(catalogue["mass_kg"][self._rows]), 12),
            "cost": round(self._sum(catalogue["cost"][self._rows]), 12),
            "power_loss_w": loss_w,
            "system_life_h": self.system_life_h(case),
            "part_numbers": self.part_numbers,
        }
        if flow is not None and self.job.study.meshes:
            share = self.job.cases[case].duty.share
            lost_w = loss_w + float((share * flow.mesh_loss_w).sum())
            totals["efficiency"] = 1 - float(ratio(lost_w, float((share * flow.input_w).sum())))
        return totals

    def objective(self, totals: dict[str, float] | None = None) -> float:
        """Return the value of the study's first objective, from the totals if they are at hand."""
        totals = totals or self.totals()
        return float(
            sum(w * totals[set_limits.TOTAL_COLUMNS[n]] for n, w in self.job.study.minimise[0])
        )
