"""How hard the optimiser is to try."""

import math
import time
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

from optsel.inputs.errors import Fault, refuse

_ROOM = 1.05  # how much further than a point needed the next ones are rated
_POINTS = 64  # after so many, what none of them needed is given up


class Reach:
    """Up to which worth a sweep's next point rates each slot at first.

    It seldom changes, as blocks of the same rows are quicker to rate again.
    """

    def __init__(self) -> None:
        self.worths: dict[Hashable, float] = {}
        self._lately: dict[Hashable, float] = {}
        self._points = 0

    def note(self, needed: Mapping[Any, float]) -> None:
        """Take in how far a point had to go."""
        for slot, worth in needed.items():
            if worth >= self._lately.get(slot, -math.inf):
                self._lately[slot] = worth
        self._points += 1
        if any(own > self.worths.get(slot, -math.inf) for slot, own in needed.items()):
            for slot, own in self._lately.items():
                self.worths[slot] = max(_ROOM * own, self.worths.get(slot, 0.0))
        if self._points == _POINTS:
            self.worths = {slot: max(_ROOM * own, 0.0) for slot, own in self._lately.items()}
            self._lately, self._points = {}, 0


class Effort(NamedTuple):
    """When to stop: at a time on the monotonic clock, or at a relative gap."""

    deadline: float = math.inf
    gap: float = 0.0
    break_ties: bool = True
    reach: Reach | None = None

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() >= self.deadline


FULL_EFFORT = Effort()


def effort_for(time_limit_s: float | None, gap: float = 0.0) -> Effort:
    """Return the effort for a time limit that starts now."""
    faults = []
    if time_limit_s is not None and not time_limit_s >= 0:
        faults.append(Fault("must be a number of seconds, 0 or more.", "time limit", time_limit_s))
    if not 0 <= gap < 1:
        faults.append(Fault("must be a fraction from 0 to below 1, as 0.02 for 2 %.", "gap", gap))
    refuse(faults)
    return Effort(math.inf if time_limit_s is None else time.monotonic() + time_limit_s, gap)
