"""How hard the optimiser is to try."""

import math
import time
from collections.abc import Hashable
from typing import NamedTuple

from optsel.inputs.errors import Fault, refuse


class Effort(NamedTuple):
    """When to stop: at a time on the monotonic clock, or at a relative gap.

    In `reach`, a sweep carries from point to point how far each slot had to be rated.
    """

    deadline: float = math.inf
    gap: float = 0.0
    break_ties: bool = True
    reach: dict[Hashable, float] | None = None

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
