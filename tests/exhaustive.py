"""Seeded small studies, and all their sets by plain enumeration.

Each position or shaft is rated by the code behind `check`. Totals, limits and links are worked
out here, with nothing from the model or its presolve.
"""

import math
import random
from itertools import product
from typing import NamedTuple

from support import write_table

import optsel
from optsel.catalogue.assembly import assemble
from optsel.selection.job import prepare
from optsel.selection.verdict import Pick, Verdict

KEYS = {"mass": "mass_kg", "cost": "cost", "power_loss": "power_loss_w"}
OBJECTIVES = [
    "mass", "cost", "power_loss", {"mass": 1, "cost": 0.05}, {"power_loss": 0.01, "mass": 2},
    ["cost", "mass"], ["mass", "power_loss", "cost"],
]  # fmt: skip
SAME = {
    "same_bore": "bore_mm",
    "same_outside": "outside_mm",
    "same_bearing": "part",
    "same_manufacturer": "manufacturer",
}


class Set(NamedTuple):
    """`order` is that in which ties are broken."""

    order: tuple
    rows: dict
    arrangements: dict
    totals: dict


def small_catalogue(rng, folder, pairs):
    """Write a few built-in rows, with coarse masses and prices so that sets often tie."""
    builtin = assemble()
    fitting = [
        builtin.record(r)
        for r in range(len(builtin))
        if builtin["bore_mm"][r] in (35, 40) and not builtin["capped"][r]
    ]

    def some(count, *families):
        return rng.sample([row for row in fitting if row["family"] in families], count)

    rows = (
        some(2, "deep_groove_ball")
        + some(2 if pairs else 4, "cylindrical_roller")
        + some(1, "spherical_roller", "double_row_angular_contact_ball")
    )
    rows += some(3, "tapered_roller", "angular_contact_ball") if pairs else []
    coarse = rng.random() < 0.6
    for row in rows:
        del row["estimated"], row["problem"]
        row["price"] = rng.randint(1, 4) if coarse else None
        row["mass_kg"] = round(row["mass_kg"] + 0.05, 1) if coarse else row["mass_kg"]
    return write_table(folder / "small.csv", rows)


def free_study(seed, folder, shafts=0):
    """Return a study's keys, with no limits or links yet."""
    rng = random.Random(seed)

    def forces(most):
        return [round(rng.uniform(0.1, 1) * most) for _ in range(2)]

    keys = {
        "catalogue": small_catalogue(rng, folder, pairs=shafts > 0),
        "duty": [{"share": 3, "speed": rng.choice([300, 1500])}, {"share": 1, "speed": -700}],
        "conditions": {"lubricant": "VG 100", "weibull": rng.choice(["iso", "classic"])},
        "require": {"life": rng.choice([500, 3000]), "reliability": rng.choice([90, 95])},
        "minimise": OBJECTIVES[seed % len(OBJECTIVES)],
        "practice": "none",
        "positions": {},
        "shafts": {},
    }
    for i in range(shafts):
        keys["positions"] |= {
            f"a{i}": {},
            f"b{i}": {"matched_set": rng.choice(["never", "allowed"])},
        }
        force = {
            "at": rng.choice([40, 90, 170]),
            "y": forces(5000),
            "z": [rng.choice([0, 900]), rng.choice([0, -500, 500])],
        }
        keys["shafts"][f"s{i}"] = {
            "supports": {f"a{i}": 0, f"b{i}": 130},
            "forces": [force | {"offset": [0, 30]}],
        }
    for i in range([4, 1, 0][shafts]):
        loads = {"radial": forces(5000), "axial": rng.choice([0, 0, 300])}
        keys["positions"][f"p{i}"] = loads | {"count": rng.choice([1, 1, 3])}
    return keys


def system_life_h(lives, keys):
    """Bisect on the product of survival probabilities; `lives` has (life, count, is a ball)."""
    wanted = keys["require"]["reliability"] / 100

    def survival(time_h):
        if keys["conditions"]["weibull"] == "classic":
            return 0.9 ** sum(
                n * (time_h / life) ** (10 / 9 if ball else 9 / 8) for life, n, ball in lives
            )
        return 0.9 ** sum(n * (max(time_h / life - 0.05, 0) / 0.95) ** 1.5 for life, n, _ in lives)

    low, high = 0.0, min(life for life, _, _ in lives)
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if survival(middle) > wanted else (low, middle)
    return low


class Search:
    """Every set of a free study that meets each position's own requirements."""

    def __init__(self, keys):
        self.keys, self.job = keys, prepare(optsel.Study(**keys))
        self.catalogue = self.job.catalogue
        self.choices = [list(self._choices(group)) for group in self.job.groups]
        self.sets = [self._set(parts) for parts in product(*self.choices)]

    def _choices(self, group):
        for number, layout in enumerate(group.layouts):
            names = [name for slot in layout.slots for name in slot.positions]
            for rows in product(range(len(self.catalogue)), repeat=len(names)):
                verdict = Verdict(self.job, Pick(dict(zip(names, rows, strict=True)), layout.slots))
                own = not any(verdict.failed_filters()) and all(o.passed for o in verdict.held())
                if own and all(one.passed for one in verdict.reference_lives):
                    yield (number, *rows), verdict

    def _set(self, parts):
        c, totals, lives = self.catalogue, dict.fromkeys(KEYS.values(), 0.0), []
        rows = {name: row for _, verdict in parts for name, row in verdict.pick.rows.items()}
        for _, verdict in parts:
            for name, own in verdict.figures[0].items():
                row, count = rows[name], self.keys["positions"][name].get("count", 1)
                totals["mass_kg"] += count * c["mass_kg"][row]
                totals["cost"] += count * c["cost"][row]
                totals["power_loss_w"] += count * own["power_loss_w"].item()
                lives.append((own["life_h"].item(), count, c["family"][row].endswith("ball")))
        totals["system_life_h"] = system_life_h(lives, self.keys)
        totals["part_numbers"] = len({c["part"][row] for row in rows.values()})
        arrangements = {k: v for _, verdict in parts for k, v in verdict.pick.arrangements.items()}
        return Set(tuple(order for order, _ in parts), rows, arrangements, totals)

    def coupled(self, seed):
        """Return the study with random limits and links, at values that are likely to bind."""
        rng, names = random.Random(seed), list(self.keys["positions"])
        limits, links = {}, []
        for name, key in rng.sample(
            [*KEYS.items(), ("system_life", "system_life_h")], rng.randint(1, 3)
        ):
            values = sorted(
                (one.totals[key] for one in self.sets), reverse=name == "system_life"
            ) or [1]
            value = values[int(len(values) * rng.uniform(0, 0.5))]
            limits[name] = value * (0.9999 if name == "system_life" else rng.choice([1, 1.01]))
        if rng.random() < 0.35:
            limits["part_numbers"] = rng.randint(1, 3)
        for _ in range(rng.randint(0, 2)):
            two = rng.sample(names, 2)
            widths = {"total_width": rng.randint(35, 55), "of": two}
            distance = {"centre_distance": rng.randint(75, 95), "between": two, "wall": 4}
            links.append(rng.choice([{kind: two} for kind in SAME] + [widths, distance]))
        return self.keys | {"limits": limits, "links": links}

    def _linked(self, link, rows):
        def of(column, names):
            return [self.catalogue[column][rows[name]] for name in names]

        if "total_width" in link:
            return sum(of("width_mm", link["of"])) <= link["total_width"]
        if "centre_distance" in link:
            return (
                sum(of("outside_mm", link["between"])) / 2 + link["wall"] <= link["centre_distance"]
            )
        ((kind, names),) = link.items()
        return len(set(of(SAME[kind], names))) == 1

    def allows(self, keys, one):
        """Tell whether a set meets a study's limits and links."""
        for name, bound in keys.get("limits", {}).items():
            if name == "system_life":
                if one.totals["system_life_h"] < bound:
                    return False
            elif one.totals[KEYS.get(name, name)] > bound * (1 + 1e-9):
                return False
        return all(self._linked(link, one.rows) for link in keys.get("links", ()))

    def ranked(self, keys):
        """Return the feasible sets, best first."""
        feasible = (one for one in self.sets if self.allows(keys, one))
        return sorted(feasible, key=lambda one: (goals(keys, one.totals), one.order))

    def labels(self, one):
        """Return a set as a result names it."""
        c = self.catalogue
        return {
            name: (c.label(row), c["units"][row] == 2) for name, row in one.rows.items()
        }, one.arrangements


def goals(keys, totals):
    """Return the objectives in order, rounded so that round-off does not part a tie."""
    stated = keys["minimise"]
    weights = (
        [stated]
        if isinstance(stated, dict)
        else [{n: 1} for n in ([stated] if isinstance(stated, str) else stated)]
    )
    return tuple(
        round(math.fsum(w * totals[KEYS[n]] for n, w in own.items()), 9) for own in weights
    )


def labels_of(result):
    """Return a result's bearings and arrangements."""
    bearings = {
        name: (f"{p['manufacturer']} {p['designation']}", p["matched_set"])
        for name, p in result.positions.items()
    }
    return bearings, {name: shaft["arrangement"] for name, shaft in result.shafts.items()}
