"""Small REXS models, built in code and written in any of the format's forms."""

import json
import zipfile
from math import cos, radians
from xml.sax.saxutils import escape, quoteattr

import numpy as np
from pytest import approx

from optsel.exchange.importing import import_rexs
from optsel.selection.job import prepare

X, Y, Z = np.eye(3)
RIGID = dict.fromkeys(
    ("radial_stiffness", "axial_stiffness", "bending_stiffness", "rotational_stiffness"), 1e20
)
TORQUE_ONLY = dict.fromkeys(RIGID, 0.0) | {"rotational_stiffness": 1e9}
LOCATED = ("both_directions", "no_direction")
CASING = 2
TOOTH_N = 2500 / cos(radians(20))  # 100 N m on a radius of 40 mm
SPUR = approx({12: 0.75 * TOOTH_N, 13: 0.25 * TOOTH_N, 22: 0.75 * TOOTH_N, 23: 0.25 * TOOTH_N})


class Box:
    """A model. `parts` holds each component's attributes by its id."""

    def __init__(self, version="1.6"):
        self.version = version
        self.parts, self.types, self.names, self.relations, self.cases = {}, {}, {}, [], []
        self.add(1, "gear_unit", **self.pose((0, 0, 0)))
        self.add(CASING, "gear_casing", temperature_lubricant=60.0)

    def add(self, number, kind, on=None, **attributes):
        self.parts[number], self.types[number] = attributes, kind
        if on:
            self.relate("assembly", assembly=on, part=number)

    def relate(self, kind, **roles):
        self.relations.append((kind, roles))

    def pose(self, origin, u=X):
        w = Y if abs(u @ Z) > 0.9 else np.cross(u, np.cross(Z, u))
        return {
            "support_vector": np.array(origin, float),
            "u_axis_vector": u,
            "w_axis_vector": w,
            "reference_component_for_position": 1,
        }

    def at(self, shaft, u_mm):
        own = self.parts[shaft]
        return self.pose(own["support_vector"] + u_mm * own["u_axis_vector"], own["u_axis_vector"])

    def shaft(self, number, origin, u=X, roles=LOCATED, bearings=(20, 220), size=(40, 240), **more):
        """Its section is the next id, and its bearings the ones after that."""
        self.add(number, "shaft", 1, **self.pose(origin, u), **more)
        self.section(number + 1, number, 0, size[1], size[0])
        for i, (u_mm, role) in enumerate(zip(bearings, roles, strict=False)):
            self.bearing(number + 2 + i, number, u_mm, role)

    def section(self, number, shaft, start, length, diameter, hole=0):
        ends = {f"outer_diameter_{end}": diameter for end in ("begin", "end")}
        ends |= {f"inner_diameter_{end}": hole for end in ("begin", "end")}
        self.add(number, "shaft_section", shaft, u_coordinate_on_shaft=start, length=length, **ends)

    def bearing(self, number, shaft, u_mm, role, outer=CASING, **more):
        self.join(number, "concept_bearing", shaft, outer, axial_force_absorption=role, **more)
        self.parts[number] |= self.at(shaft, u_mm)

    def join(self, number, kind, inner, outer, **attributes):
        self.add(number, kind, **attributes)
        self.relate("side", assembly=number, inner_part=inner, outer_part=outer)

    def gear(self, number, shaft, u_mm, teeth, helix=0.0, kind="cylindrical_gear"):
        sizes = {"normal_module": 4.0, "face_width": 40.0, "helix_angle_reference_diameter": helix}
        self.add(number, kind, shaft, number_of_teeth=teeth, **sizes, **self.at(shaft, u_mm))

    def stage(self, number, one, other, kind="cylindrical_stage", on=1, **attributes):
        self.add(number, kind, on, **attributes)
        self.relate("stage", stage=number, gear_1=one, gear_2=other)

    def load(self, number, shaft, u_mm=0.0, torque=None, **more):
        own = {"u_coordinate_on_shaft": u_mm, "transmits_torque": True}
        if torque is not None:
            own |= {"defines_torque": True, "torque_around_u_axis": torque}
        self.add(number, "external_load", shaft, **own | more)

    def remove(self, *numbers):
        for number in numbers:
            del self.parts[number]
        self.relations = [r for r in self.relations if not set(r[1].values()) & set(numbers)]

    def turn(self, rng):
        """Move and turn the whole model."""
        matrix, shift = np.linalg.qr(rng.normal(size=(3, 3)))[0], rng.normal(size=3) * 500
        matrix *= np.linalg.det(matrix)
        for number, own in self.parts.items():
            if number != 1 and "support_vector" in own:
                own["support_vector"] = matrix @ own["support_vector"] + shift
                own |= {key: matrix @ own[key] for key in ("u_axis_vector", "w_axis_vector")}

    def renumber(self, rng):
        """Give every component another id and each stage its gears the other way round."""
        new = dict(zip(self.parts, (rng.permutation(len(self.parts)) + 1).tolist(), strict=True))
        for own in self.parts.values():
            if "reference_component_for_position" in own:
                own["reference_component_for_position"] = new[1]
        self.parts = {new[n]: own for n, own in self.parts.items()}
        self.types = {new[n]: own for n, own in self.types.items() if n in new}
        self.cases = [{new[n]: own for n, own in case.items()} for case in self.cases]
        other = {"gear_1": "gear_2", "gear_2": "gear_1"}
        self.relations = [
            (kind, {other.get(role, role): new[n] for role, n in roles.items()})
            for kind, roles in reversed(self.relations)
        ]
        return new

    def xml(self):
        def text(value):
            if isinstance(value, list | np.ndarray):
                return f"<array>{''.join(f'<c>{text(one)}</c>' for one in value)}</array>"
            return str(value).lower() if isinstance(value, bool) else escape(str(value))

        def components(parts):
            for number, own in parts.items():
                name = quoteattr(self.names.get(number, ""))
                yield f'<component id="{number}" type="{self.types[number]}" name={name}>'
                yield from (f'<attribute id="{k}">{text(v)}</attribute>' for k, v in own.items())
                yield "</component>"

        lines = [f'<model version="{self.version}" applicationId="tests">', "<relations>"]
        for i, (kind, roles) in enumerate(self.relations):
            refs = "".join(f'<ref id="{n}" role="{role}"/>' for role, n in roles.items())
            lines.append(f'<relation id="{i}" type="{kind}">{refs}</relation>')
        lines += ["</relations><components>", *components(self.parts), "</components>"]
        lines.append('<load_spectrum id="1">')
        for i, case in enumerate(self.cases, 1):
            lines += [f'<load_case id="{i}">', *components(case), "</load_case>"]
        return "\n".join([*lines, "</load_spectrum></model>"])

    def json(self):
        def attribute(key, value):
            if isinstance(value, list | np.ndarray):
                return {"id": key, "floating_point_array": list(value)}
            return {"id": key, {bool: "boolean", str: "enum"}.get(type(value), "integer"): value}

        def components(parts):
            return [
                {"id": n, "type": self.types[n], "attributes": [attribute(*a) for a in own.items()]}
                for n, own in parts.items()
            ]

        relations = [
            {"id": i, "type": kind, "refs": [{"id": n, "role": r} for r, n in roles.items()]}
            for i, (kind, roles) in enumerate(self.relations)
        ]
        cases = [{"id": i, "components": components(own)} for i, own in enumerate(self.cases, 1)]
        model = {"version": self.version, "relations": relations}
        model |= {"components": components(self.parts), "load_spectrum": {"load_cases": cases}}
        return json.dumps({"model": model})

    def save(self, path):
        if path.suffix == ".rexsz":
            with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr("inner/model.rexsj", self.json())
        else:
            path.write_text(self.json() if path.suffix == ".rexsj" else self.xml(), "utf-8-sig")
        return path

    def imported(self, folder, **options):
        return import_rexs(self.save(folder / "box.rexs"), **options)


def spur(version="1.6", helix=0.0):
    """100 N m at 1200 r/min through 20 and 60 teeth, a quarter of the way between the bearings."""
    box = Box(version)
    box.shaft(10, (0, 0, 0), defines_speed=True, rotational_speed=1200.0)
    box.shaft(20, (0, 160 / np.cos(np.radians(helix)), 0))
    box.gear(15, 10, 70, 20, helix)
    box.gear(25, 20, 70, 60, -helix)
    box.stage(3, 15, 25)
    box.load(16, 10, torque=100.0)
    box.load(26, 20, 240.0)
    return box


def bevel(version="1.6", spiral=0.0):
    """Mean diameters of 80 and 160 mm. The axes cross 80 mm beyond the pinion."""
    box = Box(version)
    box.shaft(10, (0, 0, 0), defines_speed=True, rotational_speed=1200.0, bearings=(20, 120))
    box.shaft(20, (250, -110, 0), Y)
    teeth = {"mean_normal_module": 4 * np.cos(np.radians(spiral)), "mean_spiral_angle": spiral}
    for number, shaft, u_mm, count, hand in ((15, 10, 170, 20, "right"), (25, 20, 70, 40, "left")):
        own = teeth | box.at(shaft, u_mm) | {"spiral_angle_pitch_direction": hand}
        box.add(number, "bevel_gear", shaft, number_of_teeth=count, **own)
    box.stage(3, 15, 25, "bevel_stage")
    box.load(16, 10, torque=100.0)
    box.load(26, 20, 240.0)
    return box


def worm(version="1.6", up=1):
    """A right-hand worm of 40 mm with 2 starts, under a wheel of 160 mm whose u is `up` times z."""
    box = Box(version)
    box.shaft(10, (0, 0, 0), defines_speed=True, rotational_speed=1200.0, size=(30, 240))
    box.shaft(20, (120, 100, -120 * up), up * Z)
    teeth = {"reference_diameter_worm_gear": 40.0, "lead_angle_worm_gear": 11.31}
    box.add(15, "worm_gear", 10, number_of_teeth=2, axial_module=4.0, **teeth, **box.at(10, 120))
    box.add(25, "worm_wheel", 20, number_of_teeth=40, axial_module=18.0, **box.at(20, 120))
    box.stage(3, 25, 15, "worm_stage")
    box.load(16, 10, torque=10.0)
    box.load(26, 20, 240.0)
    return box


def planetary(version="1.6", helix=0.0):
    """A sun of 24 teeth, three planets of 36 and a fixed ring. The carrier is shaft 20."""
    box = Box(version)
    box.shaft(10, (0, 0, 0), defines_speed=True, rotational_speed=1200.0, bearings=(20, 120))
    box.shaft(20, (240, 0, 0), size=(60, 240))
    box.shaft(30, (180, 0, 0), bearings=(), size=(440, 40))
    box.join(32, "coupling", 30, CASING, **RIGID)
    box.gear(15, 10, 200, 24, helix)
    box.gear(35, 30, 20, 96, helix, "ring_gear")
    box.add(3, "planetary_stage", 1)
    radius = 120 / np.cos(np.radians(helix))
    for i, n in enumerate((100, 110, 120)):
        y, z = radius * np.cos(2 * np.pi * i / 3), radius * np.sin(2 * np.pi * i / 3)
        box.shaft(n, (180, y, z), bearings=(), size=(30, 60))
        box.add(n + 2, "shaft", 1, **box.at(n, 0))
        box.gear(n + 3, n + 2, 20, 36, -helix)
        box.bearing(n + 4, n, 5, "both_directions", n + 2)
        box.bearing(n + 5, n, 35, "no_direction", n + 2)
        box.stage(n + 6, 15, n + 3, on=3)
        box.stage(n + 7, n + 3, 35, on=3)
        box.join(n + 8, "coupling", n, 20, **RIGID)
        if version != "1.0":
            box.relate("planet_shaft", planetary_stage=3, shaft=n + 2)
            box.relate("planet_pin", planetary_stage=3, shaft=n)
    box.load(16, 10, torque=288.0)
    box.load(26, 20, 240.0)
    return box


def shaft_loads(study):
    return prepare(study).cases[0].gearbox.shafts


def radial_n(study, step=0):
    """Return each bearing's radial load by its id, with the supports at mid-width."""
    return {
        int(name[1:]): float(load[step])
        for own in shaft_loads(study).values()
        for name, load in zip(own.supports, own.radial_n(), strict=True)
    }


def thrust_n(study, shaft, step=0):
    return float(shaft_loads(study)[shaft].load.thrust_n[step])


def speed_rpm(study, shaft, step=0):
    return float(shaft_loads(study)[shaft].speed_rpm[step])


def said(imported, heading):
    return " ".join(imported.notes.sections().get(heading, ()))
