"""Proving a known set best by looking for a rival."""

import math

from optsel.milp.highs.exact import ExactModel
from optsel.milp.highs.solver import Answer
from optsel.milp.program import TIE
from optsel.physics.arrays import Array


def challenge(exact: ExactModel, cost: Array, known: Array) -> tuple[Answer, bool]:
    """Return the better of a known set and its best rival, and whether it has no rival.

    The search leaves out the known set and all that is clearly worse. If nothing is left, no other
    set even ties on this goal, so neither later goals nor ties can change the answer.
    """
    value = float(cost @ known)
    cut = exact.cut_off(known)
    with exact.session.cutoff(value * (1 + 100 * TIE)):
        rival = exact.minimise(cost, exact.effort.gap, None)
    exact.session.release_row(cut)
    theirs = math.inf if rival.x is None else float(cost @ rival.x)
    if rival.finished and theirs > value * (1 + TIE) and not exact.effort.gap:
        return Answer(known, value, True), True
    better = rival.x if theirs < value else known
    return Answer(better, min(rival.bound, value), rival.finished), False
