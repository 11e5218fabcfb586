"""The shafts of a chosen set: their shape for its bores, and how they bend with no scenario."""

from functools import reduce

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.loads.bending.shaft_beam import Bent
from optsel.loads.gear_bodies import GearBody
from optsel.memo import Recent, lazy
from optsel.physics.arrays import Array, floats
from optsel.result.keys import ShaftSection
from optsel.selection.position_checks import TOLERANCE
from optsel.selection.practice.shafts import ShaftModel, shafts_of
from optsel.selection.verdict import Verdict


class BentShaft:
    """`bent` is None where the shaft's forces are not known."""

    def __init__(self, model: ShaftModel, catalogue: Catalogue, rows: list[int]) -> None:
        self.model, self.name, self.supports = model, model.name, model.supports
        self.outline, self.catalogue, self.rows = model.outlines[0], catalogue, rows
        self.bores_mm = floats(catalogue["bore_mm"][rows])

    def of_bearing(self, support: int, column: str) -> float:
        """Return a catalogue figure of the bearing at a support."""
        return float(self.catalogue[column][self.rows[support]])

    @lazy
    def bent(self) -> Bent | None:
        return self.bent_in(0) if self.model.beams else None

    @lazy
    def tilts_mrad(self) -> list[float]:
        """Each seat's slope and stated misalignment, in the worst scenario; none with no beam."""
        tilts_rad = []
        for case, beam in enumerate(self.model.beams):
            slope_rad = (self.bent_in(case) if case else self.bent or self.bent_in(0)).slope_rad
            own_rad = np.hypot(*slope_rad[: beam.pins].transpose(1, 0, 2)) * beam.running
            tilts_rad.append(own_rad.max(axis=1) + self.model.loaded.housing_rad[case])
        return (1000 * reduce(np.maximum, tilts_rad)).tolist() if tilts_rad else []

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
        distances_mm = [abs(own - z_mm) for own in self.model.beams[case].at_mm.tolist()]
        return distances_mm.index(min(distances_mm))

    def slope_rad(self, gear: GearBody) -> Array:
        """Return the slope under a gear, as (x, y) x steps."""
        assert self.bent is not None
        return floats(self.bent.slope_rad[self.station_at(gear.at_mm)])

    def deflection_mm(self, gear: GearBody) -> Array:
        """Return the deflection under a gear, as (x, y) x steps."""
        assert self.bent is not None
        return floats(self.bent.deflection_mm[self.station_at(gear.at_mm)])

    def seat_slope_mrad(self, support: int) -> float | None:
        """Return the greatest slope at a seat while its bearing turns."""
        if self.bent is None:
            return None
        slopes_rad = np.hypot(*self.bent.slope_rad[support])[self.model.beams[0].running[support]]
        return 1000 * float(slopes_rad.max(initial=0.0))

    @lazy
    def _least_mm(self) -> Array:
        """The least bores, as ends x supports."""
        each = (self.model.least_bores_mm(i, d) for i, d in enumerate(self.bores_mm[:, None]))
        return np.hstack(list(each))

    @lazy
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


_BENT: Recent[BentShaft] = Recent(most=16 * 2**20)  # bytes


def bent_shafts(verdict: Verdict) -> dict[str, BentShaft]:
    """Return each shaft whose supports have a z."""
    job, found = verdict.job, {}
    for name, model in shafts_of(job).items():
        rows = [verdict.pick.rows[position] for position in model.supports]
        key = model, job.catalogue, *rows
        found[name] = _BENT.get(key) or _BENT.put(
            key, BentShaft(model, job.catalogue, rows), 40_000 + 1000 * job.steps
        )
    return found
