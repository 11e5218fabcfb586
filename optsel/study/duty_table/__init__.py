"""A duty cycle from a table file: a list of steps, or a measured time series."""

from optsel.study.duty_table.reading import duty_of

__all__ = ["duty_of"]
