"""A shaft on pins under its loads: slopes, deflections, and the least diameters of its seats.

Rings and hubs add no stiffness, a gear's force acts at mid-face, and the housing is rigid.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from optsel.loads.bending.outline import Outline
from optsel.loads.bending.stations import Station
from optsel.memo import lazy
from optsel.physics import beam, strength
from optsel.physics.arrays import Array, floats
from optsel.physics.beam import Shapes
from optsel.study.gearing import Material

# A couple makes the moment jump, so both sides of a station are looked at.
_BESIDE_MM = floats([-1e-6, 1e-6])
_FEW_SHAPES = 100
_MOST_CELLS = 500_000  # shapes x steps at once


class Bent(NamedTuple):
    """The motion of one shape, as stations x (x, y) x steps."""

    deflection_mm: Array
    slope_rad: Array


@lru_cache(maxsize=64)
def _influence(
    arrays: tuple[bytes, ...], count: int, pins: int, modulus_mpa: float
) -> beam.Influence:
    """A shape does not change with every load, so a sweep meets it again."""
    at_mm, *shapes = map(np.frombuffer, arrays)
    return beam.on_pins(
        Shapes(*(own.reshape(count, -1) for own in shapes)), at_mm, pins, modulus_mpa
    )


def _applied(by_load: Array, loads: Array) -> Array:
    """Return what loads do, as ... x (x, y) x steps, from what a unit of each does."""
    effect = by_load.reshape(-1, len(loads)) @ loads.reshape(len(loads), -1)
    return floats(effect.reshape(*by_load.shape[:-1], *loads.shape[1:]))


class ShaftBeam:
    """The supports are its first stations. `factor` multiplies the loads of each step.

    On three or more pins, the moments need the shaft's `shape`.
    """

    def __init__(
        self,
        outline: Outline,
        material: Material,
        stations: list[Station],
        paths: dict[int | None, list[Station]],
        factor: Array,
        turning: Array,
        shape: Shapes | None = None,
    ) -> None:
        self.outline, self.material, self.factor, self.turning = outline, material, factor, turning
        self.stations, self.paths, self.shape = stations, paths, shape
        self.pins = len(outline.supports_mm)
        self.running = turning[None].repeat(self.pins, axis=0)  # by bearing
        self.at_mm = floats([*outline.supports_mm.tolist(), *[own.at_mm for own in stations]])
        loads = np.zeros((2, len(self.at_mm), 2, len(factor)))
        for i, station in enumerate(stations, self.pins):
            loads[0, i, 0], loads[0, i, 1] = station.force_n
            loads[1, i, 0], loads[1, i, 1] = station.couple_nmm
        self.loads = loads.reshape(-1, 2, len(factor)) * factor  # forces, then couples

    def influence(self, shapes: Shapes) -> beam.Influence:
        if len(shapes.edges_mm) > _FEW_SHAPES:
            return beam.on_pins(shapes, self.at_mm, self.pins, self.material.modulus)
        arrays = tuple(floats(own).tobytes() for own in (self.at_mm, *shapes))
        return _influence(arrays, len(shapes.edges_mm), self.pins, self.material.modulus)

    def seat_slopes_rad(self, shapes: Shapes) -> Array:
        """Return the greatest slope while each bearing turns, as shapes x supports."""
        steps = self.running.any(axis=0)
        loads = self.loads[:, :, steps]
        by_load = self.influence(shapes).motion[:, len(self.at_mm) :][:, : self.pins]
        size, squares = _MOST_CELLS // len(self.factor) + 1, []
        for start in range(0, len(by_load), size):
            x, y = (by_load[start : start + size] @ loads[:, plane] for plane in (0, 1))
            squares.append((x * x + y * y).max(axis=-1, initial=0.0, where=self.running[:, steps]))
        return floats(np.sqrt(np.concatenate(squares)))

    def bent(self, shape: Shapes) -> Bent:
        """Return the motion of one shape at every station."""
        motion = _applied(self.influence(shape).motion[0], self.loads)
        return Bent(motion[: len(self.at_mm)], motion[len(self.at_mm) :])

    def reactions_n(self, shape: Shapes) -> Array:
        """Return the pins' forces on one shape, as supports x (x, y) x steps."""
        return _applied(self.influence(shape).reaction[0], self.loads)

    @lazy
    def _with_reactions(self) -> Array:
        """All loads on the shaft. Two pins' reactions follow from the levers alone."""
        loads = self.loads.copy()
        if self.shape:
            loads[: self.pins] += self.reactions_n(self.shape)
            return loads
        first_mm, second_mm, *_ = places_mm = self.at_mm.tolist()
        span_mm = second_mm - first_mm
        shares = [(z - first_mm) / span_mm for z in places_mm]
        by_couple = [1 / span_mm] * len(shares)
        on_first = [own - 1 for own in shares] + by_couple
        loads[:2] += _applied(floats([on_first, [-own for own in shares + by_couple]]), self.loads)
        return loads

    def moment_nmm(self, z_mm: Array) -> Array:
        """Return the bending moment's magnitude at some places, by step."""
        arm_mm = z_mm[..., None] - self.at_mm
        by_load = np.concatenate([np.maximum(arm_mm, 0), (arm_mm > 0) * -1.0], axis=-1)
        planes = _applied(by_load, self._with_reactions)
        planes *= planes
        return floats(np.sqrt(planes[..., 0, :] + planes[..., 1, :]))

    @lazy
    def _torques(self) -> tuple[Array, Array]:
        """Where torques act, and how large: paths x 1 x stations, and paths x stations x steps."""
        each = [[*self.stations, *own] for own in self.paths.values()]
        torques_nmm = np.empty((len(each), len(each[0]), len(self.factor)))
        for i, stations in enumerate(each):
            for j, station in enumerate(stations):
                torques_nmm[i, j] = station.torque_nmm
        at_mm = floats([[station.at_mm for station in own] for own in each])
        return at_mm[:, None, :], torques_nmm * self.factor

    def torque_nmm(self, z_mm: Array) -> Array:
        """Return the magnitude of the torque that passes some places, by path and step."""
        at_mm, torques_nmm = self._torques
        passing_nmm = np.abs((z_mm.reshape(-1, 1) > at_mm) @ torques_nmm)
        return floats(passing_nmm.reshape(len(at_mm), *z_mm.shape, len(self.factor)))

    @lazy
    def draft_mm(self) -> float:
        """The draft diameter for the greatest moment and torque of the worst step."""
        z_mm = (self.at_mm[:, None] + _BESIDE_MM).ravel()
        torque_nmm = np.maximum.reduce(self.torque_nmm(z_mm), axis=(0, 1))
        moment_nmm = np.maximum.reduce(self.moment_nmm(z_mm))
        return float(strength.draft_diameter_mm(moment_nmm=moment_nmm, torque_nmm=torque_nmm).max())

    def least_bores_mm(self, support: int, bores_mm: Array) -> Array:
        """Return Goodman's diameter at the shoulders of each bore's seat, as paths x bores.

        The moment alternates while the shaft turns, and is steady while it stands.
        """
        material = self.material
        hole_mm = max((section.hole for section in self.outline.under(support)), default=0.0)
        z_mm = self.outline.shoulders_at_mm(support, bores_mm)
        moment_nmm = self.moment_nmm(z_mm)
        alternating_nmm = 2 * material.kf * moment_nmm * self.turning
        mean_nmm = strength.notched_nmm(
            moment_nmm=moment_nmm * ~self.turning,
            torque_nmm=self.torque_nmm(z_mm),
            kf=material.kf,
            kfs=material.kfs,
        )
        least_mm = bores_mm[None, :]
        for _ in range(3):  # the size factor follows the diameter, but only as its 28th root
            endurance_mpa = strength.endurance_limit_mpa(
                strength_mpa=material.strength, diameter_mm=least_mm
            )
            least_mm = strength.goodman_diameter_mm(
                alternating_nmm=alternating_nmm,
                mean_nmm=mean_nmm,
                endurance_mpa=endurance_mpa[..., None, None],
                strength_mpa=material.strength,
                safety=material.safety,
                hole_ratio=np.minimum(hole_mm / bores_mm, 0.999)[:, None, None],
            ).max(axis=(-2, -1))
        return least_mm
