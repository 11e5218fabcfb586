"""The best set that also passes the elastic check, which only a group's whole choice can take.

The best set of the program is checked. A layout whose combination fails is split into parts that
between them hold all of its other combinations, each once, and the program is solved again. So
every solve is of an ordinary program, in which presolve is exact, and which lacks only sets that
fail. The first best set that passes is the best of all that pass, ties included.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from optsel.milp.effort import Effort
from optsel.milp.elastic.layouts import Combination, Layout, layouts_of, parts_without
from optsel.milp.program import Outcome, Program
from optsel.physics.arrays import Array
from optsel.selection.elastic.inspection import Failure, Rows

MOST_CUTS = 2000  # in one search with no time limit; then it goes on by a rule of thumb
_MOST_AHEAD = 200  # partners that are tried between two solves
_MOST_LATE_ROUNDS = 30  # of that rule, after the time is up
UNCONVERGED = "The elastic analysis found no equilibrium for a better set, which may yet pass."
TOO_MANY = "Too many sets fail the elastic check to try them all."
Solver: TypeAlias = Callable[[Program, Effort], Outcome]


class _Search:
    """A program, what is cut from it, and which of its options the rule of thumb has left."""

    def __init__(self, program: Program, effort: Effort, solve: Solver) -> None:
        self.program, self.effort, self.solve = program, effort, solve
        self.layouts = layouts_of(program)
        self.cut = [one.among(_known_to_fail(one)) for one in self.layouts]
        self.parts: dict[int, list[list[Array]]] = {}  # by layout, while its cuts stand
        self.left = np.ones(len(program), dtype=bool)
        self.fresh = 0  # cuts made here

    def _split(self) -> tuple[Program, Array] | None:
        """Return the ordinary program, and which option of the whole each of its own is."""
        for i, layout in enumerate(self.layouts):
            if i not in self.parts:
                parts = parts_without(layout.options, self.cut[i])
                self.parts[i] = [part + layout.others for part in parts]
        program = self.program
        origins = np.array([i for i in range(len(self.layouts)) for _ in self.parts[i]], dtype=int)
        if set(program.group_of_layout[origins].tolist()) != set(program.group_of_layout.tolist()):
            return None
        options = [own for i in range(len(self.layouts)) for part in self.parts[i] for own in part]
        slots, origin = [self.layouts[i].numbers for i in origins], np.concatenate(options)
        split = replace(
            program,
            number=np.arange(len(origin)),
            slot=np.repeat(np.arange(len(options)), list(map(len, options))),
            row=program.row[origin],
            goals=program.goals[:, origin],
            usage=program.usage[:, origin],
            positions_of_slot=program.positions_of_slot[np.concatenate(slots)],
            layout_of_slot=np.repeat(np.arange(len(slots)), list(map(len, slots))),
            group_of_layout=program.group_of_layout[origins],
            rank_of_layout=program.rank_of_layout[origins],
            inspected=(),
        )
        return split.take(self.left[origin]), origin

    def best(self, effort: Effort) -> tuple[Outcome, list[tuple[int, Combination, Failure]]]:
        """Return the best set that is not cut, and those of its layouts that fail."""
        if (split := self._split()) is None:
            return Outcome("infeasible"), []
        outcome = self.solve(split[0], effort)
        if outcome.chosen is None:
            return outcome, []
        chosen = np.sort(split[1][outcome.chosen.number])
        numbers, failed = self.program.layout[chosen], []
        for number in dict.fromkeys(numbers.tolist()):
            combination = tuple(
                chosen[numbers == number][: len(self.layouts[number].slots)].tolist()
            )
            if failure := self._failure(number, combination):
                failed.append((number, combination, failure))
        return outcome._replace(chosen=self.program.take(chosen)), failed

    def _failure(self, number: int, combination: Combination) -> Failure | None:
        layout = self.layouts[number]
        if layout.inspector is None:
            return None
        return layout.inspector.failure(layout.slots, layout.rows_of(combination))

    def cut_off(self, number: int, combination: Combination) -> None:
        self.cut[number].append(combination)
        self.parts.pop(number, None)
        self.fresh += 1

    def look_ahead(self, number: int, combination: Combination, failure: Failure) -> None:
        """Save solves: try as many more of a failed bearing's partners as have failed so far."""
        layout, cut = self.layouts[number], self.cut[number]
        culprit, _ = layout.place_of(failure.position)
        slot = int(culprit == 0 and len(combination) > 1)
        before, after = combination[:slot], combination[slot + 1 :]
        known = [one[slot] for one in cut if (one[:slot], one[slot + 1 :]) == (before, after)]
        others = np.setdiff1d(layout.options[slot], known)
        others = others[np.lexsort((others, *self.program.goals[::-1, others]))]
        for option in others[: min(len(known) - 1, _MOST_AHEAD)].tolist():
            next_one = (*before, option, *after)
            own = None if self.effort.out_of_time else self._failure(number, next_one)
            if own is None or own.unknown:
                break
            self.cut_off(number, next_one)

    def leave_out(self, number: int, combination: Combination, failure: Failure) -> None:
        """The rule of thumb: drop the bearing that fell short from its place in that layout."""
        failed = self.layouts[number]
        slot, place = failed.place_of(failure.position)
        row = self.program.row[combination[slot], place]
        for layout in self.layouts:
            if layout.inspector is failed.inspector and layout.slots == failed.slots:
                own = layout.options[slot]
                self.left[own[self.program.row[own, place] == row]] = False

    def by_rule_of_thumb(self) -> Outcome:
        """Return a set that passes, if one is found quickly. It proves nothing."""
        late = 0
        while late < _MOST_LATE_ROUNDS:
            outcome, failed = self.best(self.effort)
            if not failed:
                break
            for one in failed:
                self.leave_out(*one)
            late += self.effort.out_of_time
        self.left[:] = True
        return Outcome("no_solution_in_time") if failed or outcome.chosen is None else outcome


def _known_to_fail(layout: Layout) -> list[Rows]:
    failed = layout.inspector.failed[layout.slots] if layout.inspector else {}
    return [rows for rows, failure in failed.items() if not failure.unknown]


def best_passing(program: Program, effort: Effort, solve: Solver) -> Outcome:
    """Return the best set that passes. `solve` finds the best set of an ordinary program."""
    search, doubt, fallback = _Search(program, effort, solve), None, None
    any_will_do = not len(program.goals)
    if any_will_do and (some := search.by_rule_of_thumb()).chosen is not None:
        return some
    while True:
        outcome, failed = search.best(effort)
        if outcome.status == "no_solution_in_time" and fallback and fallback.chosen:
            return fallback._replace(status="feasible", gap=1.0, remark=TOO_MANY)
        if not failed:
            return outcome if doubt is None else _unproven(outcome, doubt, UNCONVERGED)
        bound = _bound(outcome)
        if doubt is None and all(failure.unknown for *_, failure in failed):
            doubt = bound
        for number, combination, failure in failed:
            if not failure.unknown or doubt is not None:
                search.cut_off(number, combination)
                search.look_ahead(number, combination, failure)
        if search.fresh >= MOST_CUTS or effort.out_of_time:
            fallback = fallback or search.by_rule_of_thumb()
            if effort.deadline == math.inf or effort.out_of_time:
                return _given_up(fallback, bound if doubt is None else doubt, failed[0][2])


def _given_up(fallback: Outcome, bound: float, last: Failure) -> Outcome:
    found = "a better set may exist" if fallback.chosen else "none was found, but one may exist"
    remark = (
        f"{TOO_MANY} The last to fall short was {last.position}. Each bearing that failed was then "
        f"left out with any partner: {found}. Narrow the offer, or give a longer time limit."
    )
    return _unproven(fallback, bound, remark)


def _bound(outcome: Outcome) -> float:
    """Return what no set of a solved program can beat."""
    assert outcome.chosen is not None
    return float(outcome.chosen.values()[:1].sum()) * (1 - (outcome.gap or 0.0))


def _unproven(outcome: Outcome, bound: float, remark: str) -> Outcome:
    if outcome.chosen is None:
        return Outcome("no_solution_in_time", remark=remark)
    value = float(outcome.chosen.values()[:1].sum())
    return Outcome(
        "feasible", outcome.chosen, max(1 - bound / value, 0.0) if value else 0.0, remark
    )
