"""The paths for power between shafts: gear stages and couplings."""

from dataclasses import dataclass, field

from optsel.exchange.mapping import stages
from optsel.exchange.mapping.bodies import Body, Machine
from optsel.exchange.mapping.joints import Joint, Passes
from optsel.exchange.mapping.stages import SIDES, Keys
from optsel.exchange.notes import tidy
from optsel.exchange.rexs.model import Component


@dataclass(eq=False)
class Link:
    """A path for power between two shafts. `ratio` is the second one's speed over the first's."""

    part: Component
    ends: tuple[Body, Body]
    ratio: float
    keys: Keys
    engaged: tuple[bool, ...]
    twin: "Link | None" = field(default=None, repr=False)  # the other half of a double helix

    @property
    def name(self) -> str:
        return f"m{self.part.id}"

    def keys_from(self, upstream: Body) -> Keys:
        """Return the mesh's keys with that shaft as its driver, where the type allows."""
        keys: Keys = {"name": self.name} | self.keys
        if upstream is self.ends[0] or keys.get("type") in ("worm", "planetary"):
            return keys
        keys |= {"driver": keys["driven"], "driven": keys["driver"]}
        if "direction" in keys:
            keys["direction"] = tidy((keys["direction"] + 180) % 360)
        return keys


def gear_link(machine: Machine, stage: Component, gears: list[Component]) -> Link:
    """Return the link of two gears in mesh."""
    builders = {
        "cylindrical_stage": stages.cylindrical,
        "bevel_stage": stages.bevel,
        "worm_stage": stages.worm,
    }
    if stage.type not in builders:
        raise stage.error("is a kind of stage that optsel has no forces for.")
    gears = sorted(gears, key=lambda gear: gear.type != "worm_gear")
    one, other = map(machine.body, gears)
    if one.held or other.held or one is other:
        raise stage.error("cannot turn: a gear of it is fixed to the casing, or to its mate.")
    ratio, keys = builders[stage.type](machine, stage, gears)
    engaged = [True for _ in machine.model.cases]
    for clutch in filter(None, map(machine.clutch_of.get, gears)):
        engaged = [a and b for a, b in zip(engaged, clutch.engaged, strict=True)]
    return Link(stage, (one, other), ratio, keys, tuple(engaged))


def coupling_link(machine: Machine, joint: Joint) -> Link:
    """Return the link of two shafts that a coupling or a spline turns together."""
    one, other = machine.body(joint.inner), machine.body(joint.outer)
    if not one.frame.parallel(other.frame):
        raise joint.part.error("joins shafts at an angle, which optsel has no forces for.")
    keys: Keys = {
        "type": "coupling",
        "driver": {"shaft": one.name},
        "driven": {"shaft": other.name},
    }
    point = machine.poses.point(joint.part)
    if point is not None and one.frame.coaxial(other.frame):
        for side, body in zip(SIDES, (one, other), strict=True):
            keys[side]["at"] = tidy(body.frame.z_of(point))
    if joint.passes is not Passes.TORQUE:
        for body in (one, other):
            body.doubts.append(f"the forces in {joint.part} are not known")
    return Link(joint.part, (one, other), 1.0, keys, joint.engaged)


def without_twins(machine: Machine, links: list[Link]) -> list[Link]:
    """Make one path of the two halves of a double helix, and of two couplings side by side."""
    kept: list[Link] = []
    for link in links:
        if not any(link.engaged):
            machine.notes.left_out.append(f"The {link.part}, which no load case engages.")
            continue
        beside = [k for k in kept if set(k.ends) == set(link.ends) and k.engaged == link.engaged]
        if beside and beside[0].keys.get("type") == link.keys.get("type") == "coupling":
            continue
        if beside and not beside[0].twin and _mirrored(beside[0], link):
            beside[0].twin = link
            machine.notes.assumed.append(
                f"{beside[0].name} and {link.name} are a double helix, and share the power alike."
            )
        else:
            kept.append(link)
    return kept


def _mirrored(one: Link, other: Link) -> bool:
    first, second = (link.keys_from(one.ends[0]) for link in (one, other))
    if "type" in first or "type" in second or "helix_angle" not in first:
        return False
    teeth = all(first[side]["teeth"] == second[side]["teeth"] for side in SIDES)
    hands = any(first[side].get("hand") != second[side].get("hand") for side in SIDES)
    return teeth and hands and first["helix_angle"] == second.get("helix_angle")
