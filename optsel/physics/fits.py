"""ISO 286 limits of the tolerance classes used for bearing seats, up to 1600 mm."""

import re
from bisect import bisect_left

_UP_TO_MM = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600)
_GRADE_UM = {
    5: (4, 5, 6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27, 32, 36, 40, 47, 55),
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40, 44, 50, 56, 66, 78),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63, 70, 80, 90, 105, 125),
    8: (14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97, 110, 125, 140, 165, 195),
}
# Fundamental deviations of shafts: the upper limit for f, g and h, the lower for the others.
_DEVIATION_UM = {
    "f": (-6, -10, -13, -16, -20, -25, -30, -36, -43, -50, -56, -62, -68, -76, -80, -86, -98, -110),
    "g": (-2, -4, -5, -6, -7, -9, -10, -12, -14, -15, -17, -18, -20, -22, -24, -26, -28, -30),
    "h": (0,) * len(_UP_TO_MM),
    "j": (-2, -2, -2, -3, -4, -5, -7, -9, -11, -13, -16, -18, -20),  # it ends at 500 mm
    "k": (0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5, 0, 0, 0, 0, 0),
    "m": (2, 4, 6, 7, 8, 9, 11, 13, 15, 17, 20, 21, 23, 26, 30, 34, 40, 48),
    "n": (4, 8, 10, 12, 15, 17, 20, 23, 27, 31, 34, 37, 40, 44, 50, 56, 66, 78),
    "p": (6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68, 78, 88, 100, 120, 140),
}
_R_UM = {
    3: 10, 6: 15, 10: 19, 18: 23, 30: 28, 50: 34, 65: 41, 80: 43, 100: 51, 120: 54, 140: 63,
    160: 65, 180: 68, 200: 77, 225: 80, 250: 84, 280: 94, 315: 98, 355: 108, 400: 114,
    450: 126, 500: 132, 560: 150, 630: 155, 710: 175, 800: 185, 900: 210, 1000: 220, 1120: 250,
    1250: 260, 1400: 300, 1600: 330,
}  # fmt: skip
# By size: how far a metric ring may lie below it, and how far an inch ring above.
_METRIC_BORE_UM = {18: 8, 30: 10, 50: 12, 80: 15, 120: 20, 180: 25, 250: 30, 315: 35, 400: 40}
_METRIC_OUTSIDE_UM = {30: 9, 50: 11, 80: 13, 120: 15, 150: 18, 180: 25, 250: 30, 315: 35, 400: 40}
_INCH_BORE_UM = {76.2: 13, 304.8: 25, 400: 51}
_INCH_OUTSIDE_UM = {304.8: 25, 400: 51}


def _at(table: dict[int, int] | dict[float, int], size_mm: float) -> int:
    return next(value for up_to_mm, value in table.items() if size_mm <= up_to_mm)


def grade_um(grade: int, size_mm: float) -> float | None:
    """Return the standard tolerance IT5 to IT8; None above 1600 mm."""
    band = bisect_left(_UP_TO_MM, size_mm)
    return _GRADE_UM[grade][band] if band < len(_UP_TO_MM) else None


def limits_um(tolerance_class: str, size_mm: float) -> tuple[float, float] | None:
    """Return the lower and upper deviation of a class; None where the tables end.

    >>> limits_um("k5", 30), limits_um("H7", 62)
    ((2, 11), (0, 30))
    """
    letters, grade = re.findall(r"[A-Za-z]+|\d+", tolerance_class)
    width = grade_um(int(grade), size_mm)
    if width is None or (letters.lower() == "j" and size_mm > 500):
        return None
    band = bisect_left(_UP_TO_MM, size_mm)
    if letters.lower() == "js":
        return -width / 2, width / 2
    if letters == "r":
        lower = _at(_R_UM, size_mm)
        return lower, lower + width
    deviation = _DEVIATION_UM[letters.lower()][band]
    if letters in ("f", "g", "h"):
        return deviation - width, deviation
    if letters.islower():
        return deviation, deviation + width
    if letters in ("F", "G", "H"):
        return -deviation, width - deviation
    # Holes K to P mirror the shaft; from 3 to 500 mm, shifted by the step from the finer grade.
    shift = width - _GRADE_UM[int(grade) - 1][band] if 3 < size_mm <= 500 else 0
    return shift - deviation - width, shift - deviation


def inch_limits_um(tolerance_class: str, size_mm: float) -> tuple[float, float] | None:
    """Return the deviations that give an inch tapered bearing a class's fit; None above 400 mm.

    Its rings are toleranced upwards, and metric ones downwards (SKF 2018, pages 688 and 689).
    """
    if size_mm > 400 or (limits := limits_um(tolerance_class, size_mm)) is None:
        return None
    lower, upper = limits
    if tolerance_class.islower():
        return lower + _at(_INCH_BORE_UM, size_mm), upper + _at(_METRIC_BORE_UM, size_mm)
    return lower + _at(_INCH_OUTSIDE_UM, size_mm), upper + _at(_METRIC_OUTSIDE_UM, size_mm)
