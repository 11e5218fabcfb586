"""A point of the design review, and the words that say where in the cycle it arises."""

import math
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from optsel.physics.arrays import Array, Num
from optsel.rating.figures import steps_of
from optsel.rating.running import Running

Severity: TypeAlias = Literal["note", "caution", "risk"]
SEVERITIES: tuple[Severity, ...] = ("note", "caution", "risk")
HOT_C = 100.0
_CODES = {"four-point contact": "four_point", "overloaded ribs": "ribs"}  # as their rules are named


class Point(NamedTuple):
    """`title` names the danger in a word or two; `text` gives its figure and a remedy.

    A remedy that must be rated first is left to `advice`, as a sweep's row never reads it.
    `excess` is larger where the figure is worse, and ranks the scenarios of one severity.
    """

    title: str
    severity: Severity
    text: str
    advice: Callable[[], str] = str
    excess: float = 0.0

    @property
    def code(self) -> str:
        return _CODES.get(self.title, self.title.replace(" ", "_"))

    @property
    def rank(self) -> tuple[int, float]:
        return SEVERITIES.index(self.severity), self.excess


Points: TypeAlias = Iterator[Point]


def graded(figure: float, *, caution: float = -math.inf, risk: float = math.inf) -> Severity:
    """Return the severity of a figure that is the worse the larger it is."""
    if figure > risk:
        return "risk"
    return "caution" if figure > caution else "note"


def lowest_step(run: Running, value: Num) -> int:
    return _lowest(steps_of(run, value))


def _lowest(steps: Array) -> int:
    step = steps.argmin()  # that of a NaN, if there is one
    return int(
        np.where(np.isnan(steps), np.inf, steps).argmin() if math.isnan(steps[step]) else step
    )


def in_step(run: Running, step: int) -> str:
    return f" in step {run.service.duty.name(step)}" if len(run.share) > 1 else ""


def least(run: Running, value: Num, *, turning: bool = True) -> tuple[float, str]:
    """Return a figure's least value, and the words that name its step."""
    steps = steps_of(run, run.while_turning(value, np.inf) if turning else value)
    step = _lowest(steps)
    return float(steps[step]), in_step(run, step)
