"""A long duty cycle cut down to its most damaging steps, as a quick screen.

The steps keep their true shares, so a screen sums a part of the damage and of the loss, and takes
the extremes of fewer steps. Its figures flatter every bearing, and what fails it fails the cycle.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from optsel.loads.gearbox import Gearbox
from optsel.physics.arrays import Array
from optsel.rating.figures import FIGURES
from optsel.rating.service import service_of
from optsel.selection.job import Case, Job
from optsel.selection.position_checks import Check
from optsel.selection.seats import Seat
from optsel.study.duty import Duty

LONG_STEPS = 2000  # a shorter cycle does not repay screening
_SHARES = (0.01, 0.06, 0.25)  # of the steps, in each screen


@lru_cache(maxsize=2)
def screens_of(job: Job) -> tuple[Job, ...]:
    """Return ever finer screens of a job, and last the job itself."""
    seats = (seat for case in job.cases for seat in case.seats.values())
    long = max(len(case.duty) for case in job.cases) >= LONG_STEPS
    if not long or any(seat.service.steps_interact for seat in seats):
        return (job,)
    orders = [(case, _worst_first(case.gearbox, case.duty)) for case in job.cases]
    screens = (
        tuple(_cut(case, np.sort(order[: int(share * len(order)) + 1])) for case, order in orders)
        for share in _SHARES
    )
    return (*(replace(job, cases=cases) for cases in screens), job)


def _worst_first(gearbox: Gearbox, duty: Duty) -> Array:
    """Order the steps by a rough share of any bearing's damage, after the extreme ones."""
    loads = [(own.speed_rpm, own.radial_n, own.axial_n) for own in gearbox.positions.values()]
    for shaft in gearbox.shafts.values():
        loads += [(shaft.speed_rpm, own, shaft.load.thrust_n) for own in shaft.radial_n()]
    weight = np.zeros(len(duty))
    for speed_rpm, radial_n, axial_n in loads:
        load_n = (radial_n + np.abs(axial_n)) * duty.load_factor
        damage = duty.share * np.sqrt(np.abs(speed_rpm)) * load_n**4  # speed also builds a film
        weight += damage / (damage.sum() or 1.0)
        weight[[load_n.argmax(), np.abs(speed_rpm).argmax(), np.abs(axial_n).argmax()]] = np.inf
    return np.argsort(-weight, kind="stable")


def _cut(case: Case, steps: Array) -> Case:
    columns = {name: column[steps] for name, column in case.duty.columns.items()}
    duty = replace(case.duty, share=case.duty.share[steps], columns=columns, names=(), engaged=())

    def seat(own: Seat) -> Seat:
        service = service_of(own.service.settings, duty, own.service.own_temperature)
        return replace(own, service=service, checks=list(filter(_flattered, own.checks)))

    seats = {name: seat(own) for name, own in case.seats.items()}
    return replace(case, duty=duty, gearbox=case.gearbox.in_steps(steps), seats=seats)


def _flattered(check: Check) -> bool:
    """Tell whether leaving out steps can only help a bearing to pass a check."""
    rises = FIGURES[check.figure].over in ("least", "miner")
    return rises == check.at_least and check.figure != "life_mrev"  # that needs the mean speed
