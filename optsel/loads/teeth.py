"""Profile shift, and the centre distance, tips and roots that follow from it (ISO 21771).

The basic rack is that of ISO 53. As in ISO 21771, an internal gear counts with a negative
diameter, so that a positive shift thickens any gear's teeth.
"""

import math
from typing import NamedTuple

ADDENDUM, DEDENDUM = 1.0, 1.25  # in modules
_MOST_MISFIT = 0.5  # of the sum of two stated shifts, beside a stated centre distance


class Toothing(NamedTuple):
    """A gear as stated. `reference_mm` is negative if it is internal."""

    reference_mm: float
    shift: float | None = None
    root_mm: float | None = None


class Circles(NamedTuple):
    """A gear's tip and root diameters."""

    tip_mm: float
    root_mm: float

    @property
    def depth_mm(self) -> float:
        return abs(self.tip_mm - self.root_mm) / 2


def _involute(angle_rad: float) -> float:
    return math.tan(angle_rad) - angle_rad


class GearPair(NamedTuple):
    """Two spur or helical gears in mesh."""

    gears: tuple[Toothing, Toothing]
    module_mm: float
    pressure_rad: float  # normal
    helix_rad: float

    @property
    def standard_mm(self) -> float:
        """The centre distance with no shift; negative with an internal gear."""
        return (self.gears[0].reference_mm + self.gears[1].reference_mm) / 2

    @property
    def transverse_rad(self) -> float:
        return math.atan(math.tan(self.pressure_rad) / math.cos(self.helix_rad))

    @property
    def _involute_per_shift(self) -> float:
        return math.tan(self.transverse_rad) * self.module_mm / self.standard_mm

    def shifted_distance_mm(self) -> float:
        """Return the centre distance at which the stated shifts leave no backlash."""
        if not (total := sum(gear.shift or 0.0 for gear in self.gears)):
            return abs(self.standard_mm)
        wanted = _involute(self.transverse_rad) + total * self._involute_per_shift
        if wanted <= 0:
            raise ValueError("its gears cannot mesh with those shifts. Check each profile_shift.")
        angle_rad = min((3 * wanted) ** (1 / 3), 1.5)
        for _ in range(20):  # Newton's method
            angle_rad -= (_involute(angle_rad) - wanted) / math.tan(angle_rad) ** 2
        return abs(self.standard_mm) * math.cos(self.transverse_rad) / math.cos(angle_rad)

    def working_rad(self, distance_mm: float) -> float:
        """Return the transverse pressure angle at a centre distance."""
        standard_mm = abs(self.standard_mm)
        if not math.cos(self.transverse_rad) < distance_mm / standard_mm < 1.25:
            raise ValueError(
                f"centre_distance is too far from the gears' own {standard_mm:.2f} mm."
            )
        return math.acos(math.cos(self.transverse_rad) * standard_mm / distance_mm)

    def shifts(self, distance_mm: float) -> tuple[float, float] | None:
        """Return both shifts, if one is stated: the centre distance gives their sum."""
        first, second = (gear.shift for gear in self.gears)
        gained = _involute(self.working_rad(distance_mm)) - _involute(self.transverse_rad)
        total = gained / self._involute_per_shift
        if first is None:
            return None if second is None else (total - second, second)
        if second is None:
            return first, total - first
        if abs(first + second - total) > _MOST_MISFIT:
            raise ValueError(
                f"its profile shifts add up to {first + second:.3g}, and the centre distance needs "
                f"{total:.3g}. A positive shift thickens the teeth, an internal gear's too."
            )
        return first, second

    def circles(self, distance_mm: float) -> tuple[Circles, Circles]:
        """Return both gears' circles. Tips are cut back to keep the rack's clearance.

        With no shift stated, the teeth stand about the working pitch circles.
        """
        spread, module_mm = distance_mm / abs(self.standard_mm), self.module_mm
        middles_mm = [gear.reference_mm * spread for gear in self.gears]
        if shifts := self.shifts(distance_mm):
            shifted = zip(self.gears, shifts, strict=True)
            middles_mm = [gear.reference_mm + 2 * shift * module_mm for gear, shift in shifted]
        cut_mm = max(sum(middles_mm) - 2 * self.standard_mm * spread, 0.0)
        first, second = (
            with_root(
                Circles(
                    abs(middle_mm + 2 * ADDENDUM * module_mm - cut_mm),
                    max(abs(middle_mm - 2 * DEDENDUM * module_mm), middle_mm / 4),
                ),
                gear.root_mm,
                module_mm,
            )
            for gear, middle_mm in zip(self.gears, middles_mm, strict=True)
        )
        return first, second


def with_root(circles: Circles, root_mm: float | None, module_mm: float | None) -> Circles:
    """Put in a stated root diameter, if the teeth can have it."""
    if root_mm is None:
        return circles
    most_mm = 3.5 * module_mm if module_mm else circles.root_mm / 2
    if abs(root_mm - circles.root_mm) > most_mm:
        raise ValueError(
            f"root_diameter {root_mm:g} mm is far from the teeth's own {circles.root_mm:.1f} mm."
        )
    return Circles(circles.tip_mm, root_mm)
