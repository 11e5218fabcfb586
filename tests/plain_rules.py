"""Seeded one-shaft gearboxes, and the rules of practice written again for one set at a time.

The beam is solved here by stiffness matrices, where optsel integrates its flexibility.
"""

import math
import random
from functools import cache
from itertools import pairwise

import numpy as np
from exhaustive import OBJECTIVES, Search, goals
from support import write_table

from optsel.catalogue.assembly import assemble
from optsel.selection.rated.fitted import run_option

SPAN = 160
LIMITS_MRAD = {
    "deep_groove_ball": 2.9,
    "angular_contact_ball": 1.0,
    "four_point_contact_ball": 0.6,
    "double_row_angular_contact_ball": 0.6,
    "tapered_roller": 0.9,
    "needle_roller": 0.5,
    "self_aligning_ball": 26.0,
}
WANTED = [
    ("SKF", "6206 6207 16008 6208"),
    ("NTN", "6306 6907 6307"),
    ("SKF", "NJ_206_ECP NJ_2207_ECP NJ_208_ECP"),
    ("NTN", "NJ207ET2X NUP206ET2X"),
    ("SKF", "QJ_206_MA QJ_207_MA 3206_A 3208_A"),
    ("SKF", "2206_ETN9 1307_ETN9 NA_4906 NA_4908"),
    ("SKF", "7206_BECBP 7207_BECBP"),
    ("SKF", "32006_X/Q 32007_X/Q 32008_X/Q"),
]


def geared_study(seed, folder):
    """Return the keys of a shaft with one gear, whose mate has a wide face."""
    rng, builtin, rows = random.Random(seed), assemble(), []
    for maker, names in [*WANTED, WANTED[-1]]:
        found = [r for name in names.split() for r in builtin.find(name.replace("_", " "), maker)]
        record = builtin.record(rng.choice(found))
        del record["estimated"], record["problem"]
        record |= {"mass_kg": round(record["mass_kg"] + 0.05, 1), "price": rng.randint(1, 4)}
        rows.append(record | ({"manufacturer": "Other"} if len(rows) == len(WANTED) else {}))
    at, torque = rng.choice([45, 70, 205]), rng.choice([60, 140, 260, 420])
    mesh = {
        "driver": {"shaft": "s", "at": at, "teeth": rng.choice([17, 26]), "hand": "right"},
        "driven": {"shaft": "mate", "at": at, "teeth": 60},
        "module": 3,
        "helix_angle": rng.choice([8, 25]),
        "face_width": 30,
    }
    if seed % 3 == 0:
        mesh["type"], mesh["driver"]["apex"], mesh["driven"]["apex"] = "bevel", "+z", "+z"
    elif at == 45:
        mesh["driven"]["face_width"] = 72
    shaft = {"supports": {"a": 0, "b": SPAN}}
    if seed % 4 == 1:
        shaft["coupling_at"] = -40
    if seed % 5 == 2:
        shaft["sections"] = [{"from": 12, "to": 148, "diameter": 43, "hole": rng.choice([0, 25])}]
    return {
        "catalogue": write_table(folder / "geared.csv", rows),
        "duty": [
            {"share": 3, "speed": rng.choice([200, 1500]), "torque": torque},
            {"share": 1, "speed": -400, "torque": -torque / 2},
        ],
        "conditions": {
            "lubricant": "VG 100",
            "weibull": "iso",
            "misalignment": rng.choice([0, 0.01]),
        },
        "require": {"life": rng.choice([20, 300]), "reliability": 90},
        "minimise": OBJECTIVES[seed % len(OBJECTIVES)],
        "positions": {
            "a": {"matched_set": rng.choice(["never", "allowed"])},
            "b": {"families": ["self_aligning_ball", "tapered_roller"]} if seed % 7 == 6 else {},
        },
        "shafts": {"s": shaft, "mate": {}},
        "drive": "s",
        "meshes": [mesh],
        "practice": {"slope": True, "partners": True} if seed % 6 == 5 else {},
    }


def element(length, outer, hole):
    area, second = math.pi * (outer**2 - hole**2) / 4, math.pi * (outer**4 - hole**4) / 64
    m2 = (hole / outer) ** 2
    cowper = 7.8 * (1 + m2) ** 2 / (8.8 * (1 + m2) ** 2 + 23.6 * m2)
    phi, s = 12 * 2.6 * second / (cowper * area * length**2), length
    matrix = [
        [12, 6 * s, -12, 6 * s],
        [6 * s, (4 + phi) * s * s, -6 * s, (2 - phi) * s * s],
        [-12, -6 * s, 12, -6 * s],
        [6 * s, (2 - phi) * s * s, -6 * s, (4 + phi) * s * s],
    ]
    return 210_000 * second / ((1 + phi) * s**3) * np.array(matrix)


class PlainRules(Search):
    """All sets of such a study, each with the rules that it breaks."""

    def __init__(self, keys):
        super().__init__(keys | {"practice": "none"})
        self.keys, self.case = keys, self.job.cases[0]
        (self.mesh,), self.shaft = keys["meshes"], keys["shafts"]["s"]
        box = self.case.gearbox
        self.force = box.stages[0].forces(box.flow.torques_nmm[0])[0]
        self.torque, self.at = np.abs(box.flow.torques_nmm[0][0]), self.mesh["driver"]["at"]
        pinion = box.stages[0].wheels[0]
        self.bevel, cone = "type" in self.mesh, math.cos(pinion.cone_rad)
        self.root, self.face = pinion.diameter_mm - 7.5 * cone, 30 * cone
        self.free = pinion.diameter_mm - 6  # what the wheel's tips leave of the centre distance
        self.wheel_face = 0 if self.bevel else self.mesh["driven"].get("face_width", 30)
        self.slopes = cache(self.slopes)
        self.broken = {one.order: self.breaks(one) for one in self.sets}

    def moment(self, z):
        """Return the bending moment by step, from the loads on the left of z."""
        x, y, _ = self.force.point_mm
        parts = []
        for force, arm in ((self.force.x_n, x), (self.force.y_n, y)):
            on_b = (force * self.at - self.force.z_n * arm) / SPAN
            left = -(force - on_b) * max(z, 0) - on_b * max(z - SPAN, 0)
            parts.append(left + (force * (z - self.at) + self.force.z_n * arm) * (z > self.at))
        return np.hypot(*parts)

    def section(self, z, a, b):
        for one in self.shaft.get("sections", ()):
            if one["from"] < z < one["to"]:
                return one["diameter"], one["hole"]
        if abs(z) < a / 4 or abs(z - SPAN) < b / 4:
            return a if z < SPAN / 2 else b, 0
        worst = np.max([self.moment(p) for p in (self.at - 1e-9, self.at + 1e-9, SPAN)], axis=0)
        equivalent = np.sqrt(worst**2 + 0.75 * (350 * self.torque / 1.73 / 210) ** 2).max()
        d = max(1.1 * max(a, b) + 3, 3.4 * (equivalent / 350) ** (1 / 3)) if z < SPAN else 0.9 * b
        if abs(z - self.at) < self.face / 2:
            return min(d, self.root), 0
        return min(d, self.free - 2) if abs(z - self.at) < self.wheel_face / 2 else d, 0

    def slopes(self, a, b):
        marks = {0, a / 4, 12, 148, SPAN - b / 4, SPAN, SPAN + b / 4, self.at}
        marks |= {
            self.at + way * face / 2 for way in (-1, 1) for face in (self.face, self.wheel_face)
        }
        nodes = sorted(z for z in marks if 0 <= z <= max(SPAN, self.at))
        stiffness, loads = np.zeros((2 * len(nodes),) * 2), np.zeros((2 * len(nodes), 2, 2))
        for i, (low, high) in enumerate(pairwise(nodes)):
            own = element(high - low, *self.section((low + high) / 2, a, b))
            stiffness[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += own
        i, pins = 2 * nodes.index(self.at), [0, 2 * nodes.index(SPAN)]
        loads[i] = self.force.x_n, self.force.y_n
        loads[i + 1] = [-self.force.z_n * arm for arm in self.force.point_mm[:2]]
        free, motion = [k for k in range(len(loads)) if k not in pins], np.zeros((len(loads), 4))
        motion[free] = np.linalg.solve(stiffness[np.ix_(free, free)], loads[free].reshape(-1, 4))
        return [1000 * np.hypot(*motion[pin + 1].reshape(2, 2)).max() for pin in pins]

    def strong(self, support, bore, coupling):
        for z in (support - bore / 4, support, support + bore / 4):
            torque = self.torque * (min(coupling, self.at) < z < max(coupling, self.at))
            limit = 450 * 4.51 * 900**-0.265 * (bore / 7.62) ** -0.107
            need = 4.4 * self.moment(z) / limit + 3**0.5 * 1.8 * torque / 900
            if bore**3 < 24 * need.max() / math.pi:
                return False
        return True

    def breaks(self, one):
        c, rows, arrangement = self.catalogue, one.rows, one.arrangements["s"]
        layout = next(own for own in self.job.groups[0].layouts if own.arrangement == arrangement)
        runs = {}
        for slot in layout.slots:
            own = run_option(c, self.case, slot, [rows[p] for p in slot.positions])
            runs |= dict(zip(slot.positions, own, strict=True))
        bores = {p: float(c["bore_mm"][rows[p]]) for p in "ab"}
        found = set(self.of_types(rows, arrangement, runs)) | set(self.of_strength(rows, bores))
        for p, z, slope in zip("ab", (0, SPAN), self.slopes(*bores.values()), strict=True):
            row, run = rows[p], runs[p]
            limit = LIMITS_MRAD.get(
                c["family"][row], 0.87 if c["series_code"][row] == "22" else 1.16
            )
            limit = (0.6 if c["units"][row] == 2 else limit) * (
                1 if "sections" in self.shaft else 1.5
            )
            if slope + 1000 * math.radians(self.keys["conditions"]["misalignment"]) > limit:
                found.add(("slope", p))
            most_n = run.thrust_limit_n * np.minimum(run.kappa / 2, 1)
            if c["family"][row] == "cylindrical_roller" and (run.loads.axial_n > most_n).any():
                found.add(("ribs", p))
            near = abs(z - self.at) < (self.wheel_face + c["width_mm"][row]) / 2 - 0.02
            if self.wheel_face and near and c["outside_mm"][row] > self.free:
                found.add(("room", p))
        return found

    def of_types(self, rows, arrangement, runs):
        c, strict = self.catalogue, self.keys["practice"]
        named = {p: "families" in self.keys["positions"][p] for p in "ab"}
        for p, row in rows.items():
            loads, family = runs[p].loads, c["family"][row]
            if (
                family == "four_point_contact_ball"
                and (loads.axial_n < 1.27 * loads.radial_n).any()
            ):
                yield "four_point", p
            soft = family == "self_aligning_ball" or c["series"][row] in ("618", "619", "160")
            if soft and not named[p]:
                yield "gear_support", p
        mixed = any(c[key][rows["a"]] != c[key][rows["b"]] for key in ("family", "manufacturer"))
        paired = not arrangement.startswith("locating")
        if paired and mixed and (strict.get("partners") or not any(named.values())):
            yield "partners", "s"
        holders = {"locating_first": "a", "locating_second": "b", "cross_located": "ab"}
        for p in holders.get(arrangement, "")[:1] if self.bevel else "":
            tight = c["units"][rows[p]] == 2 or c["family"][rows[p]].startswith(("four", "double"))
            if (paired or not tight) and not any(named[q] for q in holders[arrangement]):
                yield "mesh_position", "s"

    def of_strength(self, rows, bores):
        ends = [-1e9] if self.at > SPAN else [-1e9, 1e9]
        ends = [self.shaft["coupling_at"]] if "coupling_at" in self.shaft else ends
        seats = {"a": 0, "b": SPAN}
        able = {p: [self.strong(z, bores[p], end) for end in ends] for p, z in seats.items()}
        for p in "ab":
            low = "sections" in self.shaft and self.catalogue["shaft_shoulder_mm"][rows[p]] > 43
            if low or not any(able[p]):
                yield "shaft_strength", p
        if all(map(any, able.values())) and not any(map(all, zip(*able.values(), strict=True))):
            yield "shaft_strength", "s"

    def ranked(self, keys):
        """Return the sets with the fewest waivers, best first."""
        strict = {"room", *keys["practice"]}
        allowed = [
            one
            for one in self.sets
            if self.allows(keys, one) and not strict & {rule for rule, _ in self.broken[one.order]}
        ]
        fewest = min((len(self.broken[one.order]) for one in allowed), default=0)
        kept = (one for one in allowed if len(self.broken[one.order]) == fewest)
        return sorted(kept, key=lambda one: (goals(keys, one.totals), one.order))
