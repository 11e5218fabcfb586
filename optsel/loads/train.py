"""Power flow: each shaft's speed, and the torque on each gear, in every duty step."""

import math
from collections import defaultdict
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from optsel.inputs.errors import InputError, nearest
from optsel.inputs.yaml_text import KeyPath
from optsel.loads.gears import Stage
from optsel.loads.planets.stage import PlanetaryStage
from optsel.memo import Recent
from optsel.physics.arrays import Array
from optsel.physics.friction import power_w
from optsel.study.duty import Duty
from optsel.study.schema import Study, origin_of

_ALL = 1 - 1e-9


class Edge(NamedTuple):
    """An engaged mesh, seen from the drive. `side` is that of the upstream gear."""

    mesh: int
    side: int
    upstream: str
    downstream: str

    def turned(self) -> "Edge":
        return Edge(self.mesh, 1 - self.side, self.downstream, self.upstream)


@dataclass(frozen=True)
class Flow:
    """Signed speeds by shaft, and for each mesh the torque that it puts on either shaft."""

    speeds_rpm: dict[str, Array]
    torques_nmm: list[tuple[Array, Array]]
    input_w: Array
    mesh_loss_w: Array
    notes: tuple[str, ...]


_FLOWS: Recent[Flow] = Recent(most=2**20)  # bytes; a gear's place and helix change no flow


def power_flow(
    study: Study, duty: Duty, stages: list[Stage], speed_rpm: Array, torque_nmm: Array
) -> Flow:
    """Pass the drive shaft's speed and torque through the engaged meshes."""
    meshes = [
        (mesh.name, mesh.kind, mesh.power_share, *[end.shaft for end in mesh.ends])
        for mesh in study.meshes
    ]
    ratios = [(stage.ratio, stage.efficiency) for stage in stages]
    key = duty, study.drive, *meshes, *ratios, speed_rpm.tobytes(), torque_nmm.tobytes()
    if (flow := _FLOWS.get(key)) is None:
        flow = _Train(study, duty, stages, speed_rpm, torque_nmm).flow()
        _FLOWS.put(key, flow, (1000 + 30 * len(duty)) * (len(stages) + 2))
    return flow


class _Train:
    def __init__(
        self, study: Study, duty: Duty, stages: list[Stage], speed_rpm: Array, torque_nmm: Array
    ) -> None:
        self.study = study
        self.duty = duty
        self.stages = stages
        self.drive = study.drive or ""
        self.speed_rpm = speed_rpm
        self.torque_nmm = torque_nmm
        self.speeds: dict[str, Array] = defaultdict(lambda: np.zeros(len(duty)))
        self.torques = np.zeros((len(stages), 2, len(duty)))
        self.loss_w = np.zeros(len(duty))

    def error(self, path: KeyPath, message: str) -> InputError:
        return InputError(origin_of(self.study).fault(path, message))

    def flow(self) -> Flow:
        states = [(self.oriented(meshes), steps) for meshes, steps in self.engagements().items()]
        passing = {shaft for edges, _ in states for shaft in self.passing_all(edges)}
        for edges, steps in states:
            self.turn(edges, np.array(steps))
            self.load(self.loaded(edges, passing), np.array(steps), passing)
        still = [s for s in self.speeds if any(s not in self.reach(edges) for edges, _ in states)]
        notes = [f"Shaft {s} stands still while no engaged mesh drives it." for s in still]
        notes += dict.fromkeys(note for edges, _ in states for note in self.taken_off(edges))
        drive_w = self.torque_nmm * self.speed_rpm * math.pi / 30_000
        input_w = np.where(drive_w < 0, self.loss_w - drive_w, drive_w)
        torques = [(pair[0], pair[1]) for pair in self.torques]
        return Flow(dict(self.speeds), torques, input_w, self.loss_w, tuple(notes))

    def engagements(self) -> dict[tuple[int, ...], list[int]]:
        """Group the steps by their engaged meshes. A mesh that no step names is always engaged."""
        names = [mesh.name or str(i) for i, mesh in enumerate(self.study.meshes)]
        if twice := [i for i, name in enumerate(names) if name in names[:i]]:
            raise self.error(("meshes", twice[0], "name"), "is that of another mesh. Rename it.")
        steps = defaultdict(list)
        for step, engaged in enumerate(self.duty.engaged):
            steps[engaged].append(step)
        selectable = {name for engaged in steps for name in engaged or ()}
        if unknown := sorted(selectable - set(names)):
            raise self.error(
                ("duty",), f"engages {unknown[0]}, no mesh. {nearest(unknown[0], names)}"
            )
        if selectable and None in steps:
            message = f"step {self.duty.name(steps[None][0])} must list its engaged meshes too."
            raise self.error(("duty",), message)
        grouped: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for engaged, own in steps.items():
            active = (i for i, n in enumerate(names) if n not in selectable or n in (engaged or ()))
            grouped[tuple(active)] += own
        return grouped

    def reach(self, edges: list[Edge]) -> set[str]:
        return {self.drive, *(edge.downstream for edge in edges)}

    def oriented(self, engaged: tuple[int, ...]) -> list[Edge]:
        """Return the meshes that the drive reaches, upstream ones first."""
        meshes = self.study.meshes
        waiting = [Edge(i, 0, meshes[i].ends[0].shaft, meshes[i].ends[1].shaft) for i in engaged]
        edges: list[Edge] = []
        while True:  # follow meshes as written, and one backwards only when that is the sole way on
            reached = self.reach(edges)
            waiting = [self.facing(edge, reached) for edge in waiting]
            onward = [e for e in waiting if e.upstream in reached]
            onward = onward or [e.turned() for e in waiting if e.downstream in reached][:1]
            if not onward:
                break
            edges += onward
            waiting = [e for e in waiting if e.mesh not in {one.mesh for one in onward}]
        feeders = {s: [e.upstream for e in edges if e.downstream == s] for s in self.reach(edges)}
        try:
            order = list(TopologicalSorter(feeders).static_order())
        except CycleError as cycle:
            loop = " -> ".join(cycle.args[1])
            raise self.error(
                ("meshes",), f"power runs in a loop ({loop}). Check each driver."
            ) from None
        return sorted(edges, key=lambda edge: (order.index(edge.upstream), edge.mesh))

    def facing(self, edge: Edge, reached: set[str]) -> Edge:
        """A planetary stage names no driver: it is the member that the drive reaches first."""
        backwards = edge.downstream in reached and edge.upstream not in reached
        planetary = isinstance(self.stages[edge.mesh], PlanetaryStage)
        return edge.turned() if planetary and backwards else edge

    def ratio(self, edge: Edge) -> float:
        ratio = self.stages[edge.mesh].ratio
        return 1 / ratio if edge.side else ratio

    def turn(self, edges: list[Edge], steps: Array) -> None:
        ratios = {self.drive: 1.0}
        for edge in edges:
            ratio = ratios[edge.upstream] * self.ratio(edge)
            if not math.isclose(
                other := ratios.setdefault(edge.downstream, ratio), ratio, rel_tol=1e-6
            ):
                raise self.error(
                    ("meshes", edge.mesh),
                    f"closes a loop that disagrees: it turns {edge.downstream} "
                    f"at {ratio:.6g} times "
                    f"the drive's speed, and another path at {other:.6g}. Mend the teeth, or name "
                    "the engaged meshes in each duty step.",
                )
        for shaft, ratio in ratios.items():
            self.speeds[shaft][steps] = ratio * self.speed_rpm[steps]

    def handed_on(self, edges: list[Edge]) -> dict[str, float]:
        """Return the share of its power that each driving shaft hands to its meshes."""
        handed: dict[str, float] = defaultdict(float)
        for edge in edges:
            share = self.study.meshes[edge.mesh].power_share
            handed[edge.upstream] += 1.0 if share is None else share
        return handed

    def passing_all(self, edges: list[Edge]) -> set[str]:
        """Return the shafts that hand all their power on, and so are no outputs."""
        return {shaft for shaft, share in self.handed_on(edges).items() if share > _ALL}

    def taken_off(self, edges: list[Edge]) -> list[str]:
        return [
            f"Shaft {shaft} is itself an output for {100 * (1 - share):.3g} % of its power, "
            "which no mesh's power_share claims."
            for shaft, share in self.handed_on(edges).items()
            if share <= _ALL
        ]

    def loaded(self, edges: list[Edge], passing: set[str]) -> list[Edge]:
        """Drop the meshes that lead to no output, as an idler whose next mesh is open."""
        kept: list[Edge] = []
        for edge in reversed(edges):
            if edge.downstream not in passing or any(e.upstream == edge.downstream for e in kept):
                kept.insert(0, edge)
        return kept

    def share(self, edge: Edge, edges: list[Edge]) -> float:
        shares = [
            self.study.meshes[e.mesh].power_share for e in edges if e.upstream == edge.upstream
        ]
        stated = sum(share or 0.0 for share in shares)
        if shares.count(None) > 1:
            raise self.error(
                ("meshes", edge.mesh),
                f"the split of power at shaft {edge.upstream} is not determined. State "
                "power_share on all meshes that it drives but one.",
            )
        if stated > 1 + 1e-9:
            message = f"the shares of shaft {edge.upstream}'s power add up to {stated:g}, above 1."
            raise self.error(("meshes", edge.mesh, "power_share"), message)
        own = self.study.meshes[edge.mesh].power_share
        return max(1 - stated, 0.0) if own is None else own

    def gain(self, edge: Edge, steps: Array) -> Array:
        """Return torque out over the lossless torque. Losses oppose the flow of power."""
        efficiency = self.stages[edge.mesh].efficiency
        forward, backward = efficiency[edge.side], efficiency[1 - edge.side]
        way = np.sign(self.speed_rpm[steps] * self.torque_nmm[steps])
        if (locked := np.where(way > 0, forward, np.where(way < 0, backward, 1)) <= 0).any():
            step = self.duty.name(int(steps[locked.argmax()]))
            message = f"locks itself, so power cannot pass as in duty step {step}. Check the signs."
            raise self.error(("meshes", edge.mesh), message)
        return np.where(way > 0, forward, np.where(way < 0, 1 / (backward or 1), 1.0))

    def load(self, edges: list[Edge], steps: Array, passing: set[str]) -> None:
        arriving = {self.drive: self.torque_nmm[steps]}
        if not edges and self.drive in passing and (held := arriving[self.drive] != 0).any():
            step = self.duty.name(int(steps[held.argmax()]))
            raise self.error(
                ("duty",), f"step {step} has torque, but engages no path to an output."
            )
        for edge in edges:
            taken = self.share(edge, edges) * arriving[edge.upstream]
            gain = self.gain(edge, steps)
            given = taken / self.ratio(edge) * gain
            self.torques[edge.mesh, edge.side, steps] = -taken
            self.torques[edge.mesh, 1 - edge.side, steps] = given
            arriving[edge.downstream] = arriving.get(edge.downstream, 0.0) + given
            speed_rpm = self.speeds[edge.upstream][steps]
            self.loss_w[steps] += np.abs(
                power_w(torque_nmm=taken * (1 - gain), speed_rpm=speed_rpm)
            )
