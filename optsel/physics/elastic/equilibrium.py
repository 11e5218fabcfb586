"""A body on its bearings, at rest under load.

The potential is the body's strain energy, less the loads' work, plus the bearings' strain energy.
Each squeeze is convex in the motion, and each energy a rising convex function of its squeeze. So
the potential is convex, and the bearings' loads are unique, even where the position is not.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from optsel.physics.arrays import Array, Num, floats
from optsel.physics.elastic.newton import minimise
from optsel.physics.elastic.state import State, Support

UX, UY, UZ, PX, PY = range(5)
TOLERANCE = 1e-6  # of the largest load, or of 100 N
_STIFF_MM_PER_N = 1e-9
_BATCH = 128  # cases at a time, so that the laminae stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """Bearings in the order of their supports. A load that nothing resists does not converge."""

    bearings: tuple[State, ...]
    motion: Array  # (cases, supports, 5): of the body at each support
    converged: Array


class Body(NamedTuple):
    """A linear body with five freedoms at each node, and the loads on them."""

    nodes_mm: Array
    stiffness: Array  # (freedoms, freedoms)
    load: Array  # (cases, freedoms)


def rigid_motion(arm_mm: Num) -> Array:
    """Return the matrices (..., 5, 5) that carry a motion along a rigid shaft by `arm_mm`."""
    carried = np.zeros((*np.shape(arm_mm), 5, 5)) + np.eye(5)
    carried[..., UX, PX] = carried[..., UY, PY] = arm_mm
    return floats(carried)


def load_vectors(force_n: Array, *, x_mm: Num = 0.0, y_mm: Num = 0.0) -> Array:
    """Turn forces (..., 3) that act off the axis into loads (..., 5) on it."""
    fx, fy, fz = np.moveaxis(floats(force_n), -1, 0)
    return np.stack(np.broadcast_arrays(fx, fy, fz, -fz * x_mm, -fz * y_mm), axis=-1)


def _ring_freedoms(support: Support) -> list[int]:
    free = [UX, UY] if support.relieved else []
    return [*free, UZ] if support.slides else free


def _case_count(load: Array, supports: Sequence[Support]) -> int:
    shapes = [np.shape(gap) for one in supports for gap in (*one.gaps, one.pushed_n)]
    shapes += [np.shape(one.offset)[:-1] for one in supports]
    return int(np.broadcast_shapes((len(load),), *shapes)[0])


class _Potential:
    """The unknowns are the body's free motions, then those of loose outer rings.

    Rotations are scaled by a pitch radius, so that every unknown is in mm and every load in N.
    """

    def __init__(self, body: Body, supports: Sequence[Support], held: Sequence[int]) -> None:
        self.supports, self.cases = supports, _case_count(body.load, supports)
        self.radius_mm = float(np.mean([one.geometry.pitch_mm for one in supports])) / 2
        scale = np.tile([1, 1, 1, 1 / self.radius_mm, 1 / self.radius_mm], len(body.nodes_mm))
        free = np.delete(np.diag(scale), list(held), axis=1)
        self.size = free.shape[1] + sum(len(_ring_freedoms(one)) for one in supports)
        to_body = np.zeros((len(scale), self.size))
        to_body[:, : free.shape[1]] = free
        self.stiffness = to_body.T @ body.stiffness @ to_body
        self.load = np.zeros((self.cases, self.size)) + body.load @ to_body
        self.to_seats = [_to_seat(body, one) @ to_body for one in supports]
        self.to_rings, unknown = [seat.copy() for seat in self.to_seats], free.shape[1]
        for one, ring in zip(supports, self.to_rings, strict=True):
            for freedom in _ring_freedoms(one):
                ring[freedom] = np.eye(self.size)[unknown]
                unknown += 1
            if one.slides:
                self.load[:, unknown - 1] = one.pushed_n
        self.elements = [one.elements for one in supports]
        self.gaps = [one.gap_columns(self.cases) for one in supports]
        self.offsets = [np.zeros((self.cases, 5)) + one.offset for one in supports]

    def __call__(self, point: Array, cases: Array) -> tuple[Array, Array, Array]:
        inner, load = point @ self.stiffness, self.load[cases]
        energy = ((inner / 2 - load) * point).sum(axis=1)
        gradient, hessian = inner - load, self.stiffness
        for elements, ring, offset, (radial_mm, axial_mm) in zip(
            self.elements, self.to_rings, self.offsets, self.gaps, strict=True
        ):
            motion = point @ ring.T - offset[cases]
            response = elements.respond(motion, radial_mm[cases], axial_mm[cases])
            energy += response.energy_nmm
            gradient += response.load @ ring
            hessian = hessian + ring.T @ response.stiffness @ ring
        return energy, gradient, hessian

    def start(self) -> Array:
        """Solve on linear springs, then again with each ring across its gaps along its load."""
        matrix, load, pulls = self.stiffness + 1e-3 * np.eye(self.size), self.load, []
        for one, ring, offset in zip(self.supports, self.to_rings, self.offsets, strict=True):
            springs = _springs(one, self.radius_mm)[:, None] * ring
            matrix, load = matrix + ring.T @ springs, load + offset @ springs
            pulls.append(springs)
        flexibility = np.linalg.inv(matrix)
        point = load @ flexibility
        for ring, offset, gaps, springs in zip(
            self.to_rings, self.offsets, self.gaps, pulls, strict=True
        ):
            across = (point @ ring.T - offset)[:, :2]
            along_load = across / (np.hypot(*across.T)[:, None] + 1e-9)
            load = load + (np.maximum(gaps[0], 0) / 2 * along_load) @ springs[:2]
        return floats(load @ flexibility)

    def usable(self) -> Array:
        """Tell which cases have nothing but finite numbers."""
        columns = [self.load, *self.offsets, *(gap for gaps in self.gaps for gap in gaps)]
        return np.asarray(np.isfinite(np.concatenate(columns, axis=1)).all(axis=1))


def _to_seat(body: Body, support: Support) -> Array:
    """Return the matrix from the body's freedoms to its motion at a support."""
    node = int(np.abs(body.nodes_mm - support.at_mm).argmin())
    matrix = np.zeros((5, len(body.stiffness)))
    matrix[:, 5 * node : 5 * node + 5] = rigid_motion(support.at_mm - body.nodes_mm[node])
    return matrix


def _springs(support: Support, radius_mm: float) -> Array:
    """Return a rough stiffness in each freedom, from which to start."""
    g = support.geometry
    radial = (800 if g.ball else 1600) * g.rating_n**0.5
    tilting = 0.05 * radius_mm**2
    return floats(radial * floats([1, 1, 0.1, tilting, tilting]))


def solve(body: Body, supports: Sequence[Support], held: Sequence[int] = ()) -> Equilibrium:
    """Find where a body rests on its supports; `held` lists freedoms that stay at zero."""
    potential = _Potential(body, supports, held)
    usable = np.flatnonzero(potential.usable())
    tolerance = TOLERANCE * np.maximum(np.abs(potential.load).max(axis=1), 100.0)
    with np.errstate(invalid="ignore"):
        start = potential.start()
    point, converged = np.zeros_like(start), np.zeros(len(start), dtype=bool)
    for first in range(0, len(usable), _BATCH):
        cases = usable[first : first + _BATCH]
        point[cases], converged[cases] = minimise(potential, start, cases, tolerance)
    bearings = tuple(
        State(one, point @ ring.T - offset, converged)
        for one, ring, offset in zip(supports, potential.to_rings, potential.offsets, strict=True)
    )
    motion = np.stack([point @ seat.T for seat in potential.to_seats], axis=1)
    return Equilibrium(bearings, motion, converged)


def _rigid(load: Array, at_mm: float = 0.0) -> Body:
    return Body(floats([at_mm]), np.zeros((5, 5)), np.atleast_2d(floats(load)))


def on_rigid_body(supports: Sequence[Support], load: Array) -> Equilibrium:
    """Share loads (cases, 5), taken about z = 0, among bearings whose rings are rigidly joined.

    The load acts on the inner rings. For a planet it is the pin's: minus the load on the wheel.
    """
    return solve(_rigid(load), supports)


def under_load(support: Support, load: Array, held: Mapping[int, Num] | None = None) -> State:
    """Load one bearing by (cases, 5). `held` prescribes motions, whose loads then follow."""
    held = held or {}
    motions = np.broadcast_arrays(*(floats(held.get(freedom, 0.0)) for freedom in range(5)))
    seated = replace(support, offset=support.offset - np.stack(motions, axis=-1))
    return solve(_rigid(load, support.at_mm), [seated], list(held)).bearings[0]


def alone(support: Support, *, radial_n: Num, axial_n: Num = 0.0, tilt_rad: Num = 0.0) -> State:
    """Load one bearing along +x and along its sense, at a tilt that is held in that plane.

    A one-way bearing rests against a rigid partner, so it carries at least the thrust that its
    radial load raises at its play. Under thrust, the tilt's sign matters.
    """
    force_n = np.broadcast_arrays(floats(radial_n), 0.0, support.sense * floats(axial_n))
    load, tilts = load_vectors(np.stack(force_n, axis=-1)), {PX: tilt_rad, PY: 0.0}
    if not support.geometry.one_way:
        return under_load(support, load, tilts)
    backed = under_load(support, load, tilts | {UZ: 0.0})
    lifted = support.sense * backed.axial_n < axial_n
    load = np.broadcast_to(load, backed.load.shape)
    pushed = under_load(support, np.where(lifted[:, None], load, 0.0), tilts)
    motion = np.where(lifted[:, None], pushed.motion, backed.motion)
    finite = np.isfinite(load).all(axis=1)
    return State(support, motion, finite & np.where(lifted, pushed.converged, backed.converged))


def opposed(
    pair: Sequence[Support],
    *,
    radial_n: Array,
    thrust_n: Array,
    tilt_rad: Array,
    mm_per_n: float = 0.0,
) -> tuple[State, ...]:
    """Load an adjusted pair by radial loads (2, cases) along +x, at tilts (2, cases) that are held.

    The two are joined only along the axis, by a spring of `mm_per_n`, and share the thrust.
    """
    stiffness, load = np.zeros((10, 10)), np.zeros((len(thrust_n), 10))
    stiffness[UZ::5, UZ::5] = floats([[1, -1], [-1, 1]]) / max(mm_per_n, _STIFF_MM_PER_N)
    load[:, UX::5], load[:, UZ] = radial_n.T, thrust_n
    seated = [
        replace(one, offset=-np.outer(tilt, np.eye(5)[PX]))
        for one, tilt in zip(pair, tilt_rad, strict=True)
    ]
    body = Body(floats([one.at_mm for one in pair]), stiffness, load)
    return solve(body, seated, [PX, PY, 5 + PX, 5 + PY]).bearings
