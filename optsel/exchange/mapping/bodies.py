"""The parts that turn as one, each of which becomes a shaft of the study."""

from collections import defaultdict
from dataclasses import dataclass, field

from optsel.exchange.mapping.joints import BEARINGS, Joint, Passes, joints_of
from optsel.exchange.notes import Notes
from optsel.exchange.rexs.model import Component, Model
from optsel.exchange.rexs.poses import Pose, Poses
from optsel.physics.arrays import Array

GEARS = ("cylindrical_gear", "ring_gear", "bevel_gear", "worm_gear", "worm_wheel")
HOLDERS = ("shaft", "planet_carrier", "side_plate", "gear_body", "sleeve", *GEARS)
_IN_A_CASING = ("ring_gear", "reduction_point", "bearing_ring", "sleeve")
_OFF_AXIS_MM = 0.5


@dataclass(eq=False)
class Body:
    """Rigidly joined parts. `main` gives the name, and `frame` is the study's axes for them."""

    main: Component
    members: list[Component]
    held: bool
    frame: Pose = field(init=False)
    doubts: list[str] = field(default_factory=list)  # why its bearings' loads cannot be known

    @property
    def name(self) -> str:
        return f"s{self.main.id}"

    def parts(self, *types: str) -> list[Component]:
        """Return the members of some types."""
        return [one for one in self.members if one.type in types]


class Groups:
    """Sets of components that grow by joining."""

    def __init__(self) -> None:
        self.above: dict[Component, Component] = {}

    def root(self, part: Component) -> Component:
        """Return the component that stands for a part's set."""
        while part in self.above:
            part = self.above[part]
        return part

    def join(self, *parts: Component) -> None:
        """Make one set of the parts' sets."""
        roots = sorted({self.root(part) for part in parts}, key=lambda part: part.id)
        self.above |= dict.fromkeys(roots[1:], roots[0]) if roots else {}


class Machine:
    """A model's bodies, and the joints that remain between them."""

    def __init__(self, model: Model, notes: Notes) -> None:
        self.model = model
        self.notes = notes
        self.poses = Poses(model)
        self.joints = joints_of(model)
        self.clutch_of: dict[Component, Joint] = {}  # by loose gear
        self._groups = Groups()
        self._join_assemblies()
        self._join_rigid()
        self._join_loose_gears()
        self.joints = [joint for joint in self.joints if any(joint.engaged)]
        self._join_hubs()
        self._hold()
        self._bodies = self._gathered()
        self.bodies = [body for body in self._bodies.values() if not body.held]

    def body(self, part: Component) -> Body:
        """Return the body that a part belongs to."""
        if (root := self._groups.root(part)) not in self._bodies:
            raise part.error("is on no shaft. Mount it on one, and export the model again.")
        return self._bodies[root]

    def shaft_of(self, part: Component) -> Component:
        """Return the model's own shaft that a part sits on."""
        body = self.body(part)
        if part.type in ("shaft", "gear_casing"):
            return part
        holders = self.model.related(part, "assembly", "part", "assembly")
        holders += self.model.related(part, "side", "outer_part", "inner_part")
        return next((one for one in body.parts("shaft") if one in holders), body.main)

    def place(self, part: Component, shaft: Component, key: str = "u_coordinate_on_shaft") -> Array:
        """Return a part's middle: by its pose, or else by its coordinate on that shaft."""
        point = self.poses.point(part)
        if point is not None and not shaft.has("support_vector"):
            return point
        axis = self.poses.needed(shaft)
        if point is None:
            along_mm = part.needed(key, "mm")
            if self.model.version.startswith("1.0") and part.type in GEARS[:2]:
                along_mm += part.size("face_width") / 2  # that version gives the left face
            return axis.origin + along_mm * axis.z
        if part.type != "external_load" and (off_mm := axis.distance_mm(point)) > _OFF_AXIS_MM:
            raise part.error(f"lies {off_mm:.3g} mm off the axis of {shaft}.")
        return point

    def centre(self, gear: Component) -> Array:
        """Return the middle of a gear."""
        return self.place(gear, self.shaft_of(gear))

    def _roots(self, joint: Joint) -> tuple[Component, Component]:
        return self._groups.root(joint.inner), self._groups.root(joint.outer)

    def _between(self) -> dict[Component, list[Joint]]:
        """Return each set's joints to other sets."""
        found = defaultdict(list)
        for joint in self.joints:
            inner, outer = self._roots(joint)
            if inner != outer:
                found[inner].append(joint)
                found[outer].append(joint)
        return found

    def _join_assemblies(self) -> None:
        model = self.model
        apart = {joint.part for joint in self.joints}
        apart |= {shaft for (shaft,) in model.tuples("planet_shaft", "shaft")}
        for whole, part in model.tuples("assembly", "assembly", "part"):
            if (whole.type in HOLDERS and part not in apart and part.type not in BEARINGS) or (
                whole.type == "gear_casing" and part.type in _IN_A_CASING
            ):
                self._groups.join(whole, part)
        self._groups.join(*model.of_type("gear_casing"))
        for stage in model.of_type("planetary_stage"):
            self._groups.join(
                *model.related(stage, "planet_carrier_shaft", "planetary_stage", "shaft"),
                *model.related(stage, "planet_pin", "planetary_stage", "shaft"),
            )

    def _join_rigid(self) -> None:
        for joint in self.joints:
            if joint.passes is Passes.ALL and all(joint.engaged):
                self._groups.join(joint.inner, joint.outer)

    def _join_loose_gears(self) -> None:
        """A gear that idles on a shaft until a clutch takes it loads that shaft as a fixed one."""
        casings = {self._groups.root(one) for one in self.model.of_type("gear_casing")}
        gears = {gear: self._groups.root(gear) for gear in self.model.of_type(*GEARS)}
        for root, own in self._between().items():
            ends = {end for joint in own for end in self._roots(joint)}
            bearings = [joint for joint in own if joint.passes in (Passes.BEARING, Passes.FORCES)]
            clutches = [joint for joint in own if joint not in bearings]
            if len(ends) != 2 or ends & casings or len(clutches) != 1 or root not in gears.values():
                continue
            around = bearings and all(self._roots(joint)[1] == root for joint in bearings)
            if around or (not bearings and clutches[0].passes is Passes.ALL):
                self.clutch_of |= {gear: clutches[0] for gear, on in gears.items() if on == root}
                self._groups.join(*ends)

    def _join_hubs(self) -> None:
        """What hangs on one shaft alone passes all its loads to it, however it is joined."""
        casings = {self._groups.root(one) for one in self.model.of_type("gear_casing")}
        for root, own in self._between().items():
            others = {end for joint in own for end in self._roots(joint)}
            firm = all(j.passes is Passes.TORQUE_AND_MORE and all(j.engaged) for j in own)
            if firm and len(others) == 2 and root not in casings:
                self._groups.join(*others)

    def _hold(self) -> None:
        """Join to the casing what a coupling, or a speed of 0, keeps from turning."""
        casings = self.model.of_type("gear_casing")[:1]
        for joint in self.joints:
            turns = joint.passes in (Passes.BEARING, Passes.FORCES)
            if casings and not turns and self._groups.root(casings[0]) in self._roots(joint):
                if not all(joint.engaged):
                    raise joint.part.error(
                        "brakes a shaft in some load cases only. Import each ratio on its own."
                    )
                self._groups.join(joint.inner, joint.outer)
                if joint.passes is Passes.TORQUE_AND_MORE:
                    self.notes.assumed.append(f"The {joint.part} keeps its shaft from turning.")
        stated = {
            shaft: {
                case.of(shaft).number("rotational_speed", "1 / min") for case in self.model.cases
            }
            for shaft in self.model.of_type("shaft")
            if shaft.flag("defines_speed")
        }
        still = [shaft for shaft, speeds in stated.items() if speeds == {0}]
        if casings and len(still) < len(stated):
            self._groups.join(*still, *casings)

    def _gathered(self) -> dict[Component, Body]:
        members = defaultdict(list)
        for part in self.model.components.values():
            members[self._groups.root(part)].append(part)
        pins = {shaft for (shaft,) in self.model.tuples("planet_pin", "shaft")}
        housed = {
            joint.inner
            for joint in self.joints
            if joint.passes is Passes.BEARING and joint.outer.type == "gear_casing"
        }
        bodies = {}
        for root, own in members.items():
            if casings := [one for one in own if one.type == "gear_casing"]:
                bodies[root] = Body(casings[0], own, held=True)
            elif shafts := [one for one in own if one.type == "shaft"]:
                main = min(
                    shafts, key=lambda s: (s in pins, not s.has("support_vector"), s not in housed)
                )
                bodies[root] = Body(main, own, held=False)
                bodies[root].frame = self.poses.needed(main)
        return dict(sorted(bodies.items(), key=lambda item: item[1].main.id))
