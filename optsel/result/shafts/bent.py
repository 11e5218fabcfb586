"""The shafts of a chosen set: their shape for its bores, and how they bend with no scenario."""

from functools import cached_property

import numpy as np

from optsel.loads.bending.shaft_beam import Bent
from optsel.loads.gear_bodies import GearBody
from optsel.physics.arrays import Array, floats
from optsel.result.keys import ShaftSection
from optsel.selection.position_checks import TOLERANCE
from optsel.selection.practice.shafts import ShaftModel, shafts_of
from optsel.selection.verdict import Verdict


class BentShaft:
    """`bent` is None where the shaft's forces are not known."""

    def __init__(self, model: ShaftModel, rows: dict[str, int]) -> None:
        self.model, self.name, self.supports = model, model.name, model.supports
        self.outline = model.outlines[0]
        self.rows = [rows[position] for position in self.supports]
        self.bores_mm = floats(model.job.catalogue["bore_mm"][self.rows])

    def of_bearing(self, support: int, column: str) -> float:
        """Return a catalogue figure of the bearing at a support."""
        return float(self.model.job.catalogue[column][self.rows[support]])

    @cached_property
    def bent(self) -> Bent | None:
        return self.bent_in(0) if self.model.beams else None

    def bent_in(self, case: int) -> Bent:
        """Return how it bends in one scenario."""
        return self.model.beams[case].bent(self.model.shaped(self.bores_mm[None], case).shapes)

    def sections(self) -> list[ShaftSection]:
        """Return the shape, with alike neighbours joined."""
        shapes, assumed = self.model.shaped(self.bores_mm[None])
        edges_mm, diameters_mm, holes_mm = (part[0].round(6).tolist() for part in shapes)
        found: list[ShaftSection] = []
        for i in np.flatnonzero(np.diff(edges_mm)).tolist():
            section: ShaftSection = {
                "from_mm": edges_mm[i],
                "to_mm": edges_mm[i + 1],
                "diameter_mm": diameters_mm[i],
                "hole_mm": holes_mm[i],
                "assumed": bool(assumed[0, i]),
            }
            if found and list(found[-1].values())[2:] == list(section.values())[2:]:
                found[-1]["to_mm"] = section["to_mm"]
            else:
                found.append(section)
        return found

    def station_at(self, z_mm: float, case: int = 0) -> int:
        """Return the beam's station that is nearest to a z."""
        return int(np.abs(self.model.beams[case].at_mm - z_mm).argmin())

    def slope_rad(self, gear: GearBody) -> Array:
        """Return the slope under a gear, as (x, y) x steps."""
        assert self.bent is not None
        return floats(self.bent.slope_rad[self.station_at(gear.at_mm)])

    def deflection_mm(self, gear: GearBody) -> Array:
        """Return the deflection under a gear, as (x, y) x steps."""
        assert self.bent is not None
        return floats(self.bent.deflection_mm[self.station_at(gear.at_mm)])

    def in_mesh(self, gear: GearBody) -> Array:
        """Mark the steps in which a gear carries torque."""
        flow = self.model.job.cases[0].gearbox.flow
        assert flow is not None
        return np.asarray(flow.torques_nmm[gear.mesh][gear.side] != 0)

    def seat_slope_mrad(self, support: int) -> float | None:
        """Return the greatest slope at a seat while its bearing turns."""
        if self.bent is None:
            return None
        slopes_rad = np.hypot(*self.bent.slope_rad[support])[self.model.beams[0].running[support]]
        return 1000 * float(slopes_rad.max(initial=0.0))

    @cached_property
    def _least_mm(self) -> Array:
        """The least bores, as ends x supports."""
        each = (self.model.least_bores_mm(i, d) for i, d in enumerate(self.bores_mm[:, None]))
        return np.hstack(list(each))

    @cached_property
    def _margins(self) -> Array:
        """The least margin of the seats, with the outer torque at each end."""
        return floats((self.bores_mm / np.maximum(self._least_mm, 1e-9)).min(axis=1))

    def coupling_ends(self) -> list[str] | None:
        """Return the supports past which the outer torque can go; None if that is no question."""
        if not self.model.beams or None in self.model.ends:
            return None
        able = zip(self.model.ends, self._margins >= 1 - TOLERANCE, strict=True)
        return [self.supports[end] for end, can in able if can and end is not None]

    def least_bore_mm(self, support: int) -> float | None:
        """Return what a seat needs with the torque at any end that can take it, or at the best."""
        if not self.model.beams:
            return None
        ends = self._margins >= min(1 - TOLERANCE, self._margins.max())
        return float(self._least_mm[ends, support].max())


def bent_shafts(verdict: Verdict) -> dict[str, BentShaft]:
    """Return each shaft whose supports have a z."""
    models = shafts_of(verdict.job)
    return {name: BentShaft(model, verdict.pick.rows) for name, model in models.items()}
