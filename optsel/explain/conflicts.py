"""The smallest group of requirements that cannot hold together, and the smallest to give up.

The two are dual: every such conflict meets every group whose removal cures the study, so each
is found as a smallest group that meets all known groups of the other kind.
"""

from collections.abc import Iterator

from optsel.explain.feasibility import Oracle


def irreducible(oracle: Oracle, group: list[str]) -> Iterator[list[str]]:
    """Shrink an infeasible group until each member is needed, yielding each stage."""
    for key in reversed(group):
        if not oracle.can_hold(rest := [other for other in group if other != key]):
            group = rest
        yield group


def _smallest_meeting(groups: list[list[str]]) -> list[str]:
    """Return a smallest list of keys that has a member of every group."""

    def extend(chosen: list[str], room: int) -> list[str] | None:
        missed = min((g for g in groups if not set(g) & set(chosen)), key=len, default=None)
        if missed is None:
            return chosen
        tries = (extend([*chosen, key], room - 1) for key in missed if room)
        return next((found for found in tries if found is not None), None)

    return next(found for room in range(len(groups) + 1) if (found := extend([], room)) is not None)


def _left_out(oracle: Oracle, held: list[str], others: list[str]) -> list[str]:
    """Add to a feasible group all that it can take, and return the rest."""
    if oracle.can_hold(held + others):
        return []
    if len(others) == 1:
        return others
    first, second = others[: len(others) // 2], others[len(others) // 2 :]
    refused = _left_out(oracle, held, first)
    return refused + _left_out(oracle, held + [key for key in first if key not in refused], second)


def smallest_conflict(oracle: Oracle, known: list[str], cures: list[list[str]]) -> list[str]:
    """Return a conflict with the fewest members, given one conflict and some cures."""
    while len(trial := _smallest_meeting(cures)) < len(known):
        if not oracle.can_hold(trial):
            return [key for key in oracle.keys if key in trial]
        cures = [*cures, _left_out(oracle, trial, [key for key in oracle.keys if key not in trial])]
    return known


def smallest_cure(oracle: Oracle, conflict: list[str], barred: set[str]) -> list[str]:
    """Return the fewest requirements, none of them barred, without which the study is feasible."""
    conflicts: list[list[str]] = []
    while open_keys := [key for key in conflict if key not in barred]:
        conflicts.append(open_keys)
        trial = _smallest_meeting(conflicts)
        if oracle.can_hold(rest := [key for key in oracle.keys if key not in trial]):
            return trial
        conflict = [rest, *irreducible(oracle, rest)][-1]
    return []
