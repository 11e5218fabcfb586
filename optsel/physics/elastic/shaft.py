"""An elastic shaft on its bearings. The beam is condensed once onto its supports."""

from collections.abc import Sequence

import numpy as np

from optsel.physics import beam
from optsel.physics.arrays import Array, floats
from optsel.physics.elastic.equilibrium import (
    PX,
    PY,
    UX,
    UY,
    UZ,
    Body,
    Equilibrium,
    rigid_motion,
    solve,
)
from optsel.physics.elastic.state import Support

_ONE_NODE_MM = 0.1  # supports closer than this are joined rigidly


class Shaft:
    """One shape, with supports and loads at given places. It serves any bearings and loads."""

    def __init__(
        self,
        shape: beam.Shapes,
        supports_mm: Sequence[float],
        loads_mm: Sequence[float],
        modulus_mpa: float = beam.STEEL_MPA,
    ) -> None:
        self.shape = beam.Shapes(*(np.atleast_2d(floats(part)) for part in shape))
        if len(self.shape.edges_mm) != 1:
            raise ValueError("a shaft has one shape")
        self.loads_mm, self.modulus_mpa = floats(loads_mm), modulus_mpa
        ordered = np.sort(floats(supports_mm))
        self.nodes_mm = ordered[np.diff(ordered, prepend=-np.inf) >= _ONE_NODE_MM]
        stations_mm = np.concatenate([self.nodes_mm, self.loads_mm])
        flexibility, rigid = self._held_at_first(stations_mm)
        # The other nodes' motion away from the first one's is all that strains the shaft.
        others, loaded = slice(5, 5 * len(self.nodes_mm)), slice(5 * len(self.nodes_mm), None)
        strain = np.hstack([-rigid[others], np.eye(others.stop - 5)])
        holding = np.linalg.solve(flexibility[others, others], strain)
        stiffness = strain.T @ holding
        self.stiffness = (stiffness + stiffness.T) / 2
        self._to_nodes = flexibility[loaded, others] @ holding
        self._to_nodes[:, :5] += rigid[loaded]

    def stretch_mm_per_n(self, from_mm: float, to_mm: float) -> float:
        """Return the axial flexibility between two places."""
        return float(abs(np.diff(self._stretch(floats([from_mm, to_mm]))).item()))

    def _stretch(self, at_mm: Array) -> Array:
        edges_mm, outer_mm, hole_mm = (part[0] for part in self.shape)
        per_mm = 4 / (np.pi * self.modulus_mpa * (outer_mm**2 - hole_mm**2))
        return floats(
            (np.clip(at_mm[:, None], edges_mm[:-1], edges_mm[1:]) - edges_mm[:-1]) @ per_mm
        )

    def _held_at_first(self, at_mm: Array) -> tuple[Array, Array]:
        """Return the flexibility when clamped at the first station, and its rigid motions."""
        count = len(at_mm)
        plane = beam.flexibility(self.shape, at_mm, self.modulus_mpa)[0]
        plane = plane.reshape(2, count, 2, count).transpose(1, 0, 3, 2)
        clamped, stretch = np.zeros((count, 5, count, 5)), self._stretch(at_mm)
        for shift, turn in ((UX, PX), (UY, PY)):
            both = slice(shift, turn + 1, turn - shift)
            clamped[:, both, :, both] = plane
        clamped[:, UZ, :, UZ] = np.minimum.outer(stretch, stretch)
        rigid = rigid_motion(at_mm - at_mm[0]).reshape(-1, 5)
        whole = clamped.reshape(5 * count, -1)
        whole = whole - rigid @ whole[:5]
        return whole - whole[:, :5] @ rigid.T, rigid

    def on_bearings(self, supports: Sequence[Support], loads: Array) -> Equilibrium:
        """Solve for loads (cases, places, 5), such as `load_vectors` makes."""
        for one in supports:
            if np.abs(self.nodes_mm - one.at_mm).min() > 2 * _ONE_NODE_MM:
                raise ValueError(f"the shaft has no support at {one.at_mm:g} mm")
        flat = floats(loads).reshape(len(loads), len(self._to_nodes))
        with np.errstate(invalid="ignore"):
            return solve(Body(self.nodes_mm, self.stiffness, flat @ self._to_nodes), supports)

    def line(self, found: Equilibrium, loads: Array, at_mm: Array) -> Array:
        """Return the motion (cases, places, 5) at any places, for the loads that were solved."""
        supports_mm = [one.support.at_mm for one in found.bearings]
        stations_mm = np.concatenate([supports_mm, self.loads_mm, at_mm])
        flexibility, rigid = self._held_at_first(stations_mm)
        cases = len(found.motion)
        applied = np.broadcast_to(loads, (cases, len(self.loads_mm), 5)).reshape(cases, -1)
        acting = np.hstack([*(-one.load for one in found.bearings), applied])
        asked = slice(acting.shape[1], None)
        motion = found.motion[:, 0] @ rigid[asked].T + acting @ flexibility[: asked.start, asked]
        return floats(motion.reshape(cases, len(at_mm), 5))
