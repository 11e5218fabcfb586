"""Speeds, torques and the way of the power, as one drive shaft and its meshes' shares.

A model may define speed on one shaft and torque on others. A study gives both to its `drive`.
"""

import math
from collections import defaultdict
from typing import NamedTuple

from optsel.exchange.mapping.bodies import Body, Machine
from optsel.exchange.mapping.links import Link
from optsel.exchange.mapping.stages import Keys
from optsel.exchange.notes import tidy
from optsel.exchange.rexs.model import Component, LoadCase
from optsel.inputs.errors import InputError

_AGREES = 0.02  # between two figures that a model states for one quantity
_SAME_SHARE = 1e-4


class Step(NamedTuple):
    """A link as the power passes it."""

    link: Link
    upstream: Body
    downstream: Body


class Power(NamedTuple):
    """The drive's speed and torque by load case, and the speeds of shafts that turn alone."""

    drive: Body
    speeds_rpm: list[float]
    torques_nm: list[float]
    meshes: dict[Link, Keys]
    driven: set[Body]
    own_speeds_rpm: dict[Body, list[float]]


def power_of(machine: Machine, links: list[Link]) -> Power:
    """Follow the power through each load case."""
    cases = machine.model.cases
    timed = [s for b in machine.bodies for s in b.parts("shaft") if s.flag("defines_speed")]
    if not timed:
        raise InputError("no shaft has defines_speed, so it is no whole gearbox with its duty.")
    linked = {body for link in links for body in link.ends}
    first = next((shaft for shaft in timed if machine.body(shaft) in linked), timed[0])
    root = machine.body(first)
    ratios = [_ratios(root, _tree(root, links, i)) for i in range(len(cases))]
    root_rpm = [_speed_rpm(machine, first, case) for case in cases]
    driven = {body for own in ratios for body in own}
    own_rpm = _other_speeds(machine, timed, ratios, root_rpm)
    if not links:
        return Power(root, root_rpm, [], {}, driven, own_rpm)
    flows = [_flows(machine, *own) for own in zip(cases, ratios, root_rpm, strict=True)]
    drive = _drive(machine, root, flows)
    if not all(drive in own for own in ratios):
        raise drive.main.error(f"is not driven by {first} in every load case.")
    if drive is not root:
        machine.notes.assumed.append(
            f"The drive is {drive.name}, for the model's torque. Its speed follows from {first}."
        )
    trees = [_tree(drive, links, i) for i in range(len(cases))]
    return Power(
        drive,
        [rpm * own[drive] for rpm, own in zip(root_rpm, ratios, strict=True)],
        [flow.get(drive, 0.0) / own[drive] for flow, own in zip(flows, ratios, strict=True)],
        _meshes(trees, flows),
        driven,
        own_rpm,
    )


def _tree(root: Body, links: list[Link], case: int) -> list[Step]:
    """Return the engaged links that a shaft reaches, upstream ones first."""
    waiting = [link for link in links if link.engaged[case]]
    reached, steps = [root], []
    for body in reached:
        for link in [link for link in waiting if body in link.ends]:
            waiting.remove(link)
            other = link.ends[link.ends[0] is body]
            if other in reached:
                raise link.part.error(
                    "closes a loop of meshes, in which rigid statics cannot split the power."
                )
            reached.append(other)
            steps.append(Step(link, body, other))
    return steps


def _ratios(root: Body, tree: list[Step]) -> dict[Body, float]:
    ratios = {root: 1.0}
    for link, upstream, downstream in tree:
        ratio = link.ratio if upstream is link.ends[0] else 1 / link.ratio
        ratios[downstream] = ratios[upstream] * ratio
    return ratios


def _sense(machine: Machine, shaft: Component) -> int:
    return machine.body(shaft).frame.sense(machine.poses.needed(shaft))


def _speed_rpm(machine: Machine, shaft: Component, case: LoadCase) -> float:
    return _sense(machine, shaft) * case.of(shaft).needed("rotational_speed", "1 / min")


def _other_speeds(
    machine: Machine, timed: list[Component], ratios: list[dict[Body, float]], root_rpm: list[float]
) -> dict[Body, list[float]]:
    """Check the defined speeds that the meshes give too, and return the others."""
    found = {}
    for shaft in timed:
        body = machine.body(shaft)
        stated = [_speed_rpm(machine, shaft, case) for case in machine.model.cases]
        if not any(body in own for own in ratios):
            found[body] = stated
            continue
        for rpm, own, first_rpm in zip(stated, ratios, root_rpm, strict=True):
            by_teeth = own.get(body, 0.0) * first_rpm
            if not math.isclose(rpm, by_teeth, rel_tol=_AGREES):
                raise shaft.error(f"defines {rpm:.6g} r/min, but the teeth give {by_teeth:.6g}.")
    return found


def torque_loads(machine: Machine, body: Body) -> list[Component]:
    """Return the loads at which torque enters or leaves a shaft."""
    return [
        load
        for load in body.parts("external_load")
        if any(
            case.of(load).flag("defines_torque") or case.of(load).flag("transmits_torque")
            for case in machine.model.cases
        )
    ]


def _torque_nm(machine: Machine, load: Component, speed_rpm: float) -> float:
    if load.has("torque_around_u_axis") or not load.has("power"):
        axes = machine.poses.of(load) or machine.poses.needed(machine.shaft_of(load))
        return machine.body(load).frame.sense(axes) * load.needed("torque_around_u_axis", "N m")
    power_kw = load.needed("power", "kW")
    if power_kw and not speed_rpm:
        raise load.error("has a power on a shaft that stands still. Give it a torque.")
    return power_kw and 30_000 * power_kw / (math.pi * speed_rpm)


def _in_case(load: Component, case: LoadCase) -> Component:
    """A case's own power overrides the base model's torque."""
    own, changes = case.of(load), case.changes.get(load.id)
    if changes and changes.has("power") and not changes.has("torque_around_u_axis"):
        own.attributes.pop("torque_around_u_axis", None)
    return own


def _flows(
    machine: Machine, case: LoadCase, ratios: dict[Body, float], root_rpm: float
) -> dict[Body, float]:
    """Return each shaft's outer torque times its ratio: the power that goes in, at unit speed."""
    flows: dict[Body, float] = defaultdict(float)
    rest: dict[Body, Component] = {}
    for body in machine.bodies:
        for load in (_in_case(one, case) for one in torque_loads(machine, body)):
            if load.flag("defines_torque") and body in ratios:
                flows[body] += _torque_nm(machine, load, ratios[body] * root_rpm) * ratios[body]
            elif load.flag("transmits_torque") and body in ratios:
                rest[body] = load
    where = f" in load {case.name}" if case.name else ""
    if not flows:
        raise InputError(f"no load on a driven shaft has defines_torque{where}. State a torque.")
    if len(rest) > 1:
        one, other, *_ = rest.values()
        raise one.error(f"and {other} both take the rest of the torque. Define one's torque.")
    left, most = sum(flows.values()), max(map(abs, flows.values()))
    if not rest and abs(left) > _AGREES * most:
        raise InputError(f"its torques do not balance{where}, and no load takes the rest.")
    for body in rest:
        flows[body] -= left
    return dict(flows)


def _drive(machine: Machine, root: Body, flows: list[dict[Body, float]]) -> Body:
    """Return the shaft that all power passes. Of two, it is the one whose torque is defined."""
    totals = {body: sum(abs(own.get(body, 0.0)) for own in flows) for body in machine.bodies}
    most = max(totals.values())
    passed = [b for b, total in totals.items() if b in flows[0] and total >= (1 - _AGREES) * most]

    def defines(body: Body) -> bool:
        case = machine.model.cases[0]
        return any(case.of(load).flag("defines_torque") for load in torque_loads(machine, body))

    return min(passed, key=lambda body: (not defines(body), body is not root), default=root)


def _shares(tree: list[Step], flows: dict[Body, float]) -> dict[Link, float]:
    """Return what each link takes of the power that reaches its shaft; none for a dead end."""
    beyond = dict(flows)
    for _, upstream, downstream in reversed(tree):
        if downstream in beyond and upstream is not tree[0].upstream:
            beyond[upstream] = beyond.get(upstream, 0.0) + beyond[downstream]
    fed = [step for step in tree if step.downstream in beyond]
    if tree:
        drive = tree[0].upstream
        beyond[drive] = sum(beyond[step.downstream] for step in fed if step.upstream is drive)
    shares = {}
    for link, upstream, downstream in fed:
        if beyond[upstream]:
            shares[link] = beyond[downstream] / beyond[upstream]
        elif beyond[downstream]:
            shares[link] = math.inf
    return shares


def _meshes(trees: list[list[Step]], flows: list[dict[Body, float]]) -> dict[Link, Keys]:
    by_case = [_shares(tree, own) for tree, own in zip(trees, flows, strict=True)]
    upstreams = {step.link: step.upstream for tree in trees for step in tree}
    meshes = {}
    for link, upstream in upstreams.items():
        shares = [own[link] for own in by_case if link in own] or [0.0]
        if not -_SAME_SHARE <= min(shares) <= max(shares) <= 1 + _SAME_SHARE:
            raise link.part.error("lies between several inputs and several outputs of power.")
        if max(shares) - min(shares) > _SAME_SHARE:
            raise link.part.error(
                "takes a share of the power that differs between load cases. Import each alone."
            )
        share = tidy(min(max(shares[0], 0), 1), 12)
        meshes[link] = link.keys_from(upstream) | ({} if share == 1 else {"power_share": share})
        if link.twin:
            meshes[link]["power_share"] = share / 2
            meshes[link.twin] = link.twin.keys_from(upstream) | {"power_share": share / 2}
    return meshes
