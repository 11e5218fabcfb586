"""Asking whether any set exists while some requirements are left out."""

from optsel.milp.effort import Effort
from optsel.milp.narrowing import best
from optsel.selection.job import Job
from optsel.selection.options import Scope
from optsel.selection.verdict import Pick


class Undecided(Exception):
    """The question could not be settled in the time."""


def any_set(job: Job, scope: Scope, effort: Effort) -> Pick | None:
    """Return some set that meets all that binds."""
    if effort.out_of_time:
        raise Undecided
    space, outcome = best(job, scope, effort._replace(break_ties=False), goals=())
    if outcome.chosen is not None:
        return space.pick(outcome.chosen)
    if outcome.status != "infeasible":
        raise Undecided
    return None


class Oracle:
    """Answers for groups of requirements, from earlier answers where they settle it."""

    def __init__(self, job: Job, scope: Scope, keys: list[str], effort: Effort) -> None:
        self.job = job
        self.scope = scope
        self.keys = keys
        self.effort = effort
        self._feasible: list[frozenset[str]] = []
        self._infeasible = [frozenset(keys)]

    def without(self, keys: frozenset[str]) -> Scope:
        """Return the scope in which some keys do not bind."""
        return self.scope._replace(ignored=keys)

    def can_hold(self, group: list[str]) -> bool:
        """Tell whether these requirements, and no others, can hold together."""
        held = frozenset(group)
        if any(held <= known for known in self._feasible):
            return True
        if any(held >= known for known in self._infeasible):
            return False
        found = (
            any_set(self.job, self.without(frozenset(self.keys) - held), self.effort) is not None
        )
        (self._feasible if found else self._infeasible).append(held)
        return found
