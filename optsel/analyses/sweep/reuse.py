"""Answers that carry over from one point to another.

Where a point differs from a solved one only in tighter bounds, it has no set that the solved
one lacked. So it is infeasible if that one was, and has the same best set, ties included, if
that set still passes. But a larger least bore makes room for a bearing that is seated within it,
so beside such a bearing it is no bound.
"""

import re
from collections import OrderedDict, deque
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any, NamedTuple

from optsel.inputs import numbers
from optsel.rating.figures import Figures
from optsel.selection.job import Job
from optsel.selection.verdict import Pick
from optsel.study.parameters.arithmetic import is_expression

_BOUNDS = re.compile(
    r"(?:positions\.[^.]+\.)?require\.(?:(?P<least>(?:basic_|grease_)?life|static_safety|kappa|stiffness)"
    r"|power_loss|temperature|contact_pressure)"
    r"|limits\.(?:(?P<system>system_life)|mass|cost|power_loss|part_numbers)"
    r"|positions\.[^.]+\.(?:bore|outside|width)\.(?:(?P<smallest>min)|max)"
)
_MOST_FAMILIES = 64
_MOST_ANSWERS = 200


class Known(NamedTuple):
    """A point's outcome as columns of its row, and its best set, if any, with its figures."""

    row: dict[str, Any]
    pick: Pick | None = None
    figures: list[dict[str, Figures]] | None = None


def tightness(key: str, value: Any) -> tuple[float, str] | None:
    """Return a number that rises as a bound tightens, and its unit; None for any other key."""
    if not (bound := _BOUNDS.fullmatch(key)) or isinstance(value, bool) or is_expression(value):
        return None
    try:
        number, unit = (float(value), "") if isinstance(value, Real) else numbers.typed(str(value))
    except ValueError:
        return None
    return number if bound.lastgroup else -number, unit


class Memory:
    """The latest proven answers, filed under the values that are not bounds."""

    def __init__(self) -> None:
        self._families: OrderedDict[str, deque[tuple[list[float], Known]]] = OrderedDict()

    def _family(
        self, job: Job, values: Mapping[str, Any]
    ) -> tuple[deque[tuple[list[float], Known]], list[float]]:
        bounds = {key: tightness(key, value) for key, value in values.items()}
        if any(seat.spec.seated_in for case in job.cases for seat in case.seats.values()):
            bounds |= {key: None for key in bounds if key.endswith(".bore.min")}
        name = repr([(key, bound[1:] if bound else [values[key]]) for key, bound in bounds.items()])
        family = self._families.setdefault(name, deque(maxlen=_MOST_ANSWERS))
        self._families.move_to_end(name)
        if len(self._families) > _MOST_FAMILIES:
            self._families.popitem(last=False)
        return family, [bound[0] for bound in bounds.values() if bound]

    def add(self, job: Job, values: Mapping[str, Any], known: Known) -> None:
        """Remember a point's proven answer."""
        family, own = self._family(job, values)
        family.appendleft((own, known))

    def looser(self, job: Job, values: Mapping[str, Any]) -> Iterator[Known]:
        """Yield the answers of the nearest points that are no tighter in any bound."""
        family, own = self._family(job, values)
        tried: list[list[float]] = []
        for bounds, known in family:
            if _no_tighter(bounds, own) and not any(_no_tighter(bounds, other) for other in tried):
                tried.append(bounds)
                yield known


def _no_tighter(bounds: list[float], others: list[float]) -> bool:
    return all(a <= b for a, b in zip(bounds, others, strict=True))
