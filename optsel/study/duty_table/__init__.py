"""A duty cycle from a table file: a list of steps, or a measured time series."""

from optsel.study.duty import Duty, from_steps
from optsel.study.schema import Study
from optsel.study.sections import TableFile


def duty_of(study: Study) -> Duty:
    """Return a study's duty cycle, wherever it is written."""
    if not isinstance(study.duty, TableFile):
        return from_steps(study, study.duty)
    from optsel.study.duty_table.reading import read_duty

    return read_duty(study, study.duty)
