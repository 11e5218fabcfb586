"""Numbers in messages."""

import math


def rounded(value: float | None, digits: int = 3) -> str:
    """Return a number to some significant digits, with thousands marked.

    >>> rounded(14237.6), rounded(0.012345), rounded(-0.0), rounded(None)
    ('14,200', '0.0123', '0', '-')
    """
    if value is None or math.isnan(value):
        return "-"
    if math.isinf(value):
        return "unbounded"
    short = float(f"{value:.{digits}g}") + 0.0  # and no minus zero
    return f"{short:,.0f}" if 1000 <= abs(short) < 1e10 else f"{short:g}"


def with_unit(value: float | None, unit: str, digits: int = 3) -> str:
    """Return a rounded number and its unit."""
    return f"{rounded(value, digits)}{'' if unit in ('', '°') else ' '}{unit}"


def telling_digits(value: float, limit: float) -> int:
    """Return how many digits show that a value is not its limit."""
    return next((n for n in range(3, 10) if rounded(value, n) != rounded(limit, n)), 3)


def counted(count: int, one: str, several: str = "") -> str:
    """Return a count and the words that agree with it. By default the plural adds an s.

    >>> counted(1, "row"), counted(1200, "row"), counted(0, "row has", "rows have")
    ('1 row', '1,200 rows', '0 rows have')
    """
    return f"{count:,} {one}" if count == 1 else f"{count:,} {several or one + 's'}"
