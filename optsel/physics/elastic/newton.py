"""Newton's method with a damped step and a line search, for many convex energies at once.

Inside its clearance a bearing has no stiffness, so the plain method fails there. The damping
keeps a step within about one unit, and never enters the residual: it leaves no trace in the answer.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from optsel.physics.arrays import Array

MOST_TRIALS = 600  # evaluations of one case's energy
_LEAST_DAMPING = 1e-3

# From points and the numbers of their cases to energies, gradients and Hessians.
Energy = Callable[[Array, Array], tuple[Array, Array, Array]]


@dataclass
class _Search:
    """The unfinished cases: the last point taken, and the step being tried from it."""

    cases: Array
    point: Array
    energy: Array
    residual: Array
    step: Array
    slope: Array  # of the energy along the whole step
    share: Array  # of the step

    def only(self, keep: Array) -> "_Search":
        return _Search(*(getattr(self, one.name)[keep] for one in fields(self)))


def minimise(energy: Energy, start: Array, cases: Array, tolerance: Array) -> tuple[Array, Array]:
    """Return the points of least energy, and whether their gradients are within `tolerance`.

    `start` and `tolerance` hold all cases, and the answers those that `cases` numbers.
    """
    points, converged = start.copy(), np.zeros(len(start), dtype=bool)
    count = len(cases)
    endless, zero = np.full(count, np.inf), np.zeros(count)
    at = _Search(cases, start[cases], endless, endless, np.zeros_like(start[cases]), zero, zero)
    for _ in range(MOST_TRIALS):
        at = _advanced(at, energy)
        points[at.cases] = at.point
        done = at.residual <= tolerance[at.cases]
        if done.any():
            converged[at.cases[done]] = True
            at = at.only(~done)
        if not len(at.cases):
            break
    return points[cases], converged[cases]


def _advanced(at: _Search, energy: Energy) -> _Search:
    """Try each case's step. Where it gains, take it and aim anew; elsewhere shorten it."""
    trial = at.point + at.share[:, None] * at.step
    value, gradient, hessian = energy(trial, at.cases)
    residual, slope = np.abs(gradient).max(axis=1), (gradient * at.step).sum(axis=1)
    fallen = value <= at.energy + 1e-4 * at.share * at.slope
    taken = (slope <= 0) | fallen | (residual <= 1e-3 * at.residual)
    step = _damped_step(gradient, hessian, residual)
    aimed = (gradient * step).sum(axis=1)
    if taken.all():
        return _Search(at.cases, trial, value, residual, step, aimed, np.ones(len(value)))
    secant = at.slope / np.minimum(at.slope - slope, -1e-300)
    return _Search(
        cases=at.cases,
        point=np.where(taken[:, None], trial, at.point),
        energy=np.where(taken, value, at.energy),
        residual=np.where(taken, residual, at.residual),
        step=np.where(taken[:, None], step, at.step),
        slope=np.where(taken, aimed, at.slope),
        share=np.where(taken, 1.0, at.share * np.clip(secant, 0.25, 0.7)),
    )


def _damped_step(gradient: Array, hessian: Array, residual: Array) -> Array:
    # The last term outweighs rounding in the Hessian, so the matrix is never singular.
    damping = residual + _LEAST_DAMPING + 1e-14 * hessian.max(axis=(1, 2))
    damped = hessian + damping[:, None, None] * np.eye(gradient.shape[1])
    return -np.linalg.solve(damped, gradient[:, :, None])[:, :, 0]
