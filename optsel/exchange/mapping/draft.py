"""A whole model as a study's keys, with their comments."""

from collections import defaultdict
from itertools import pairwise

from optsel.exchange.mapping import frames, omissions, sections, supports
from optsel.exchange.mapping.bodies import Body, Machine
from optsel.exchange.mapping.duty import Duty
from optsel.exchange.mapping.joints import Passes, is_spline
from optsel.exchange.mapping.links import Link, coupling_link, gear_link, without_twins
from optsel.exchange.mapping.planets import Planetary, planetary_of
from optsel.exchange.mapping.positions import Positions
from optsel.exchange.mapping.power import power_of, torque_loads
from optsel.exchange.mapping.stages import SIDES, Keys
from optsel.exchange.mapping.supports import Held, Support
from optsel.exchange.notes import Notes, tidy
from optsel.exchange.rexs.model import Model
from optsel.inputs.errors import InputError
from optsel.inputs.words import counted
from optsel.inputs.yaml_text import KeyPath
from optsel.study.gearing import LOCATING, Material
from optsel.study.values import SIZE_TOLERANCE_MM


class Draft:
    """`keys` is the study, but for its name and catalogue."""

    def __init__(self, model: Model, keep_bearings: bool) -> None:
        self.notes = Notes()
        self.comments: dict[KeyPath, str] = {}
        omissions.check(model, self.notes)
        self.machine = machine = Machine(model, self.notes)
        frames.align(machine)
        self.planetary = [planetary_of(machine, one) for one in model.of_type("planetary_stage")]
        self.planets = {planet.body for one in self.planetary for planet in one.planets}
        self.links = self._links()
        self.power = power_of(machine, self.links)
        self.duty = Duty(machine, self.power)
        self.positions = Positions(machine, keep_bearings)
        self.keys = self._study()
        omissions.note(model, self.notes)

    def _links(self) -> list[Link]:
        machine = self.machine
        links = [one.link for one in self.planetary]
        for stage, *gears in machine.model.tuples("stage", "stage", "gear_1", "gear_2"):
            if not is_spline(stage) and self.planets.isdisjoint(map(machine.body, gears)):
                links.append(gear_link(machine, stage, gears))
        for joint in machine.joints:
            apart = machine.body(joint.inner) is not machine.body(joint.outer)
            if apart and joint.passes not in (Passes.BEARING, Passes.FORCES):
                links.append(coupling_link(machine, joint))
        return without_twins(machine, links)

    def _study(self) -> Keys:
        shafts = self._shafts()
        for one in self.planetary:
            if one.link in self.power.meshes:
                self._add_planet_bearings(one)
        if not self.positions.keys:
            raise InputError(
                " ".join(["has no bearing that optsel can load.", *self.notes.left_out])
            )
        for name, support in self.positions.supports.items():
            self.comments["positions", name] = _described(support)
        for link in self.power.meshes:
            self.comments["meshes", link.name] = link.part.name
        self._clear_gears()
        self._ask_for_a_life()
        self.notes.to_state.append(
            "positions.*.outside: with `width`, if the casing's seats must stay as they are."
        )
        keys = {
            "require": {"life": None} | self.positions.require(),
            "conditions": self.positions.conditions(self.duty),
            "duty": self.duty.steps,
            "positions": self.positions.keys,
            "shafts": shafts,
            "drive": self.power.drive.name if self.power.drive.name in shafts else None,
            "meshes": list(self.power.meshes.values()),
        }
        return {key: value for key, value in keys.items() if value}

    def _clear_gears(self) -> None:
        """A wheel may reach over a bearing, which a study's solid gears cannot."""
        for one in self.positions.supports.values():
            gears = (
                (mesh, mesh.get(side, {})) for mesh in self.power.meshes.values() for side in SIDES
            )
            for mesh, gear in gears:
                if gear.get("shaft") != one.body.name or "face_width" not in gear:
                    continue
                room_mm = 2 * abs(one.z_mm - gear["at"]) - one.width_mm
                if one.width_mm and room_mm < gear["face_width"] - SIZE_TOLERANCE_MM:
                    self.notes.assumed.append(
                        f"The gear of {mesh['name']} has a recess, as the model's bearing at "
                        f"{one.name} reaches {(gear['face_width'] - room_mm) / 2:.3g} mm into its "
                        "face. Its face_width leaves that out."
                    )
                    gear.pop("face_width")
                    gear |= {"face_width": tidy(room_mm)} if room_mm > 0 else {}

    def _ask_for_a_life(self) -> None:
        text = "require.life: until then, bearings are chosen for static safety and speed alone."
        for unit in self.machine.model.of_type("gear_unit"):
            if hours := unit.number("operating_time", "h"):
                text += f" The model's operating time is {hours:,.0f} h."
        self.notes.to_state.insert(0, text)
        self.comments["require", "life"] = "in hours, as in 20000"

    def _supports(self) -> dict[Body, list[Support]]:
        """Return the bearings in whose bore each body turns."""
        found: dict[Body, list[Support]] = defaultdict(list)
        for joint in self.machine.joints:
            inner, outer = self.machine.body(joint.inner), self.machine.body(joint.outer)
            if {inner, outer} & self.planets or joint.passes not in (Passes.BEARING, Passes.FORCES):
                continue
            if inner is outer:
                self.notes.left_out.append(f"The {joint.part}, which never turns under load.")
            elif joint.passes is Passes.FORCES:
                for body in (inner, outer):
                    body.doubts.append(f"{joint.part} carries a part of its load")
            elif inner.held:
                outer.doubts.append(f"it turns about a fixed axle, on {joint.part}")
            else:
                found[inner].append(supports.support_of(self.machine, joint, inner))
        return found

    def _held(self, by_body: dict[Body, list[Support]], body: Body) -> Held:
        """Return how a body is held, and add the doubts about that."""
        own = by_body.get(body, [])
        places = sorted(one.z_mm for one in own if one.radial)
        if body not in self.power.driven and body not in self.power.own_speeds_rpm:
            body.doubts.append("nothing drives it")
        elif not 2 <= len(places) <= len(LOCATING):
            body.doubts.append(f"it is on {counted(len(places), 'radial bearing')}")
        elif any(high - low < 0.01 for low, high in pairwise(places)):
            body.doubts.append("two of its bearings are in one place")
        elif len(places) > 2 and not all(one.bore_mm for one in own):
            body.doubts.append("its shape, which shares out the load, is not known")
        for host in {one.host for one in own if not one.host.held}:
            if sum(one.radial for one in by_body.get(host, [])) < 2:
                body.doubts.append(f"it carries {host.main}")
        if body.doubts:
            return Held({})
        held = supports.held_by(self.machine, body, own)
        supports.within_hosts(self.machine, body, own, held.keys)
        return held

    def _shafts(self) -> Keys:
        by_body = self._supports()
        bodies = [body for body in self.machine.bodies if body not in self.planets]
        linked = {body for link in self.power.meshes for body in link.ends}
        for link in self.links:
            for body in () if link in self.power.meshes else link.ends:
                body.doubts.append(f"the drive does not reach {link.part}")
        held = {body: self._held(by_body, body) for body in bodies}
        _pass_doubts_on(by_body)
        shafts: Keys = {}
        for body in bodies:
            self.comments["shafts", body.name] = self._named(body)
            if not body.doubts:
                shafts[body.name] = self._shaft(body, by_body[body], held[body])
                continue
            self.notes.left_out.append(f"The bearings of {body.main}, as {body.doubts[0]}.")
            if body in linked:
                shafts[body.name] = {}
        return shafts

    def _named(self, body: Body) -> str:
        text = body.main.name
        if joined := [str(shaft.id) for shaft in body.parts("shaft") if shaft != body.main]:
            text += f"; joined with shaft {', '.join(joined)}"
        if body.frame.sense(self.machine.poses.needed(body.main)) < 0:
            text += "; z runs against its u"
        return text.lstrip("; ")

    def _shaft(self, body: Body, own: list[Support], held: Held) -> Keys:
        machine = self.machine
        own = sorted(own, key=lambda one: one.z_mm)
        for one in own:
            self.positions.add(one, keepable=one.name not in held.unlike)
        keys = {"supports": {one.name: one.z_mm for one in own if one.radial}} | held.keys
        if body in self.power.own_speeds_rpm:
            keys["speed"] = self.duty.by_step(f"speed_{body.name}", self.power.own_speeds_rpm[body])
        if len(loads := torque_loads(machine, body)) == 1:
            point = machine.place(loads[0], machine.shaft_of(loads[0]))
            keys["coupling_at"] = tidy(body.frame.z_of(point))
        names: dict[tuple[str, int], str] = {}
        keys |= self.duty.outer_loads(body, names)
        self.comments |= {("shafts", body.name, *path): name for path, name in names.items()}
        if material := self._material(body):
            keys["material"] = material
        if shape := self._shape(body, own):
            keys["sections"] = [stretch.keys() for stretch in shape]
        return keys

    def _shape(self, body: Body, own: list[Support]) -> list[sections.Stretch]:
        stated = sections.shape_of(self.machine, body, [])
        seats = [
            one.seat()
            for one in own
            if one.bore_mm
            and {s.diameter for s in stated if s.start <= one.z_mm <= s.end} != {one.bore_mm}
        ]
        return sections.shape_of(self.machine, body, seats)

    def _material(self, body: Body) -> Keys:
        if (material := self.machine.model.referenced(body.main, "material")) is None:
            return {}
        names = {"modulus": "elastic_modulus", "strength": "tensile_strength"}
        stated = {key: material.number(name, "MPa") for key, name in names.items()}
        usual = Material()
        return {key: tidy(v) for key, v in stated.items() if v and v != getattr(usual, key)}

    def _add_planet_bearings(self, stage: Planetary) -> None:
        """The first planet's bearings stand for those of all."""
        body = stage.planets[0].body
        joints = [joint for planet in stage.planets for joint in planet.joints]
        doubts = [doubt for planet in stage.planets for doubt in planet.body.doubts]
        doubts += [f"{j.part} is no rolling bearing" for j in joints if j.passes is Passes.FORCES]
        each = [
            sorted(
                (supports.support_of(self.machine, j, body) for j in planet.joints),
                key=lambda s: s.z_mm,
            )
            for planet in (() if doubts else stage.planets)
        ]
        if len({tuple((round(s.z_mm, 1), s.bore_mm, s.takes) for s in own) for own in each}) > 1:
            doubts.append("its planets differ in them")
        elif each and (len(each[0]) > 2 or not all(one.radial for one in each[0])):
            doubts.append("a planet of a study has one or two radial bearings")
        if doubts:
            self.notes.left_out.append(f"The planet bearings of {stage.link.part}, as {doubts[0]}.")
            return
        own, middle_mm = each[0], body.frame.z_of(stage.middle)
        held = self._planet_held(stage, own)
        places = {one.name: tidy(one.z_mm - middle_mm, 3) for one in own}
        self.power.meshes[stage.link]["planet"] |= {"bearings": places} | held.keys
        for one, *alike in zip(*each, strict=True):
            self.positions.add(one, in_planet=True, keepable=one.name not in held.unlike)
            others = ", ".join(str(other.own.part.id) for other in alike)
            self.notes.assumed.append(f"{one.name} stands for bearings {others} too.")

    def _planet_held(self, stage: Planetary, own: list[Support]) -> Held:
        if len(own) < 2 or all(one.takes == () for one in own):
            return Held({})
        if "ring_teeth" in stage.link.keys["planet"] or any(one.own.family for one in own):
            return supports.held_by(self.machine, own[0].body, own)
        self.notes.assumed.append(
            f"The planets of {stage.link.name} have no thrust, so any arrangement is on offer, "
            "thrust washers included."
        )
        return Held({})


def _pass_doubts_on(by_body: dict[Body, list[Support]]) -> None:
    """A shaft that holds another's bearing has unknown loads if that one has."""
    waiting = [body for body in by_body if body.doubts]
    for body in waiting:
        for host in {one.host for one in by_body.get(body, [])}:
            if not (host.held or host.doubts):
                host.doubts.append(f"it carries {body.main}, whose loads are not known")
                waiting.append(host)


def _described(one: Support) -> str:
    part = one.own.part
    if designation := one.own.designation:
        return (
            part.name if designation in part.name else f"{part.name}: {one.own.label}".lstrip(": ")
        )
    return part.name
