"""The requirements that a user can relax, and for each the ladder of ever looser values."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from optsel.explain import bore_range
from optsel.inputs.words import with_unit
from optsel.physics.families import FAMILIES
from optsel.selection import second_source, set_limits
from optsel.selection.job import Case, Job
from optsel.selection.position_checks import Check
from optsel.selection.practice.rules import ROOM, RULES
from optsel.selection.row_filters import Filter
from optsel.selection.set_limits import SetLimit
from optsel.selection.verdict import Pick

_USER_KEYS = (
    "positions.",
    "require.",
    "conditions.",
    "limits.",
    "links.",
    "meshes.",
    "shafts.",
    "offer.",
    "scenarios.",
    "wall",
)
LEAST_SAFETY = 1.0  # below this S0 the raceways are dented
_LIMIT_UNITS = {"mass": "kg", "power_loss": "W", "system_life": "h"}


@dataclass(frozen=True)
class Requirement:
    """`ladder` holds values for `target`, least change first. In a `monotone` ladder each value
    allows all that the one before does. `wording` takes the key and a value; `caveat`
    follows it."""

    key: str
    text: str
    target: str
    ladder: list[Any]
    monotone: bool = True
    wording: str = "set {key} to {value}"
    unit: str = ""
    caveat: str = ""

    @property
    def is_static_safety(self) -> bool:
        return self.key.endswith("require.static_safety")

    def setting(self, value: Any) -> Any:
        """Return a value as `--set` takes it."""
        if isinstance(value, float) and self.unit == "Mrev":
            return f"{value:g} Mrev"
        return int(value) if isinstance(value, float) and value.is_integer() else value

    def advice(self, value: Any) -> str:
        """Say what to change."""
        if value is None:
            return f"remove {self.key} ({self.text})"
        shown = str(value).lower() if isinstance(value, bool) else str(value)
        if isinstance(value, list):
            shown = (
                f"[{', '.join(f'{item:g}' if isinstance(item, float) else item for item in value)}]"
            )
        elif isinstance(value, float):
            shown = with_unit(value, self.unit, 6)
        wording = self.wording if isinstance(value, float) else Requirement.wording
        return wording.format(key=self.target, value=shown) + self.caveat


@cache
def _three_digit_numbers() -> list[float]:
    return [0.0] + [float(f"{m}e{e}") for e in range(-6, 11) for m in range(100, 1000)]


def numeric(
    key: str,
    text: str,
    value: float,
    *,
    lower: bool,
    unit: str,
    target: str = "",
    least: float = 0.0,
) -> Requirement:
    """Return a bound that is relaxed in steps of its third digit, so that remedies are safe."""
    numbers = [float(c) for c in range(-70, 301)] if unit == "°C" else _three_digit_numbers()
    numbers = [n for n in numbers if n <= 1e7] if unit == "mm" else numbers
    ladder = (
        [n for n in reversed(numbers) if least <= n < value]
        if lower
        else [n for n in numbers if n > value]
    )
    wording = f"{{key}} {{value}} is the {'most' if lower else 'least'} that fits"
    return Requirement(key, text, target or key, ladder, True, wording, unit)


def requirements_of(job: Job, least_safety: float = LEAST_SAFETY) -> dict[str, Requirement]:
    """Return every requirement that has a key in the study, by that key."""
    found: list[Requirement] = []
    for case in job.cases:
        for seat in case.seats.values():
            own = (check for check in seat.checks if check.key.startswith(_USER_KEYS))
            found += [_of_check(case, check, least_safety) for check in own]
        for name, seat in case.seats.items():
            found += [
                _of_filter(job, case, name, f) for f in seat.filters if f.key.startswith(_USER_KEYS)
            ]
    for name in job.index:
        found += [
            Requirement(key, "true", key, [False]) for key in second_source.keys_of(job, name)
        ]
    found += _of_arrangements(job)
    strict = (
        rule.key for rule in RULES if getattr(job.study.practice, rule.name) and rule is not ROOM
    )
    found += [Requirement(key, "true", key, [None]) for key in strict]
    found += [
        _of_limit(job, rule)
        for rule in set_limits.limits_of(job)
        if rule.key.startswith(_USER_KEYS)
    ]
    by_key: dict[str, Requirement] = {}
    for one in found:
        by_key.setdefault(one.key, one)
    for key, asked_mm, _ in bore_range.beyond_catalogue(job):
        by_key[key] = _only_near(by_key[key], asked_mm)
    return by_key


def _only_near(bore: Requirement, asked_mm: float) -> Requirement:
    """Keep the sizes that are close to a bore. A step of a list of sizes ends in the new one."""
    near = [
        step for step in bore.ladder if abs(np.ravel(step)[-1] / asked_mm - 1) <= bore_range.NEAR
    ]
    return replace(bore, ladder=near)


def _of_check(case: Case, check: Check, least_safety: float) -> Requirement:
    key = case.key(check.key)
    if check.name in ("minimum_load", "reference_speed"):
        return Requirement(key, "true", key, [False])
    text = with_unit(check.limit, check.unit, 6)
    least = least_safety if check.name == "static_safety" else -math.inf
    found = numeric(key, text, check.limit, lower=check.at_least, unit=check.unit, least=least)
    if check.name == "grease_life":  # an unknown life meets no bound at all
        return replace(found, ladder=[*found.ladder, None])
    return found


def cycle_balance() -> Requirement:
    """Return the change from balancing heat in each step to balancing it over the cycle."""
    key = "conditions.heat_balance"
    caveat = " (if no step lasts long enough to warm a bearing)"
    return Requirement(key, "step", key, ["cycle"], caveat=caveat)


def other_direction(job: Job, number: int) -> Requirement:
    """Return the turning of a mesh about its driver's axis, in steps of 5 degrees."""
    key, stated = f"meshes.{number}.direction", getattr(job.study.meshes[number], "direction", 0.0)
    ladder = [(stated + way * turn) % 360 for turn in range(5, 185, 5) for way in (-1, 1)]
    return Requirement(key, f"{stated:g}°", key, ladder, False, unit="°")


def more_cooling() -> Requirement:
    """Return the heat that the seats carry away, in steps of its second digit."""
    key = "conditions.cooling"
    wording = "{key} {value} is the least that fits"
    ladder = [float(f"{m}e{e}") for e in range(-2, 3) for m in range(10, 100)]
    return Requirement(key, "", key, ladder, True, wording, "W/K")


def _of_filter(job: Job, case: Case, position: str, one: Filter) -> Requirement:
    key = case.key(one.key)
    name = one.key.rsplit(".", 1)[-1]
    catalogue = job.catalogue
    if name == "face_width":
        _, number, *side, _ = one.key.split(".")
        mesh = case.study.meshes[int(number)]
        face_mm = (getattr(mesh, side[0]) if side else mesh).face_width or 0.0
        return numeric(
            key,
            f"{face_mm:g} mm, beside {position}",
            face_mm,
            lower=True,
            unit="mm",
            least=face_mm / 100,
        )
    if name == "rim":
        rim = case.gearbox.planetary[int(one.key.split(".")[1])].mesh.planet.rim
        found = numeric(key, f"{rim:g} tooth depths", rim, lower=True, unit="", least=0.5)
        return replace(found, caveat=" (below 1.2, the rim weakens the teeth)")
    if one.column.endswith("_mm"):
        return _of_size(key, one, sorted(set(catalogue[one.column][catalogue.usable].tolist())))
    if name in ("matched_set", "bearing"):  # another bearing is named once a set is known
        return Requirement(key, one.text, key, ["allowed"] if name == "matched_set" else [])
    if name == "exclude":
        stated = list(one.limit)
        return Requirement(
            key, one.text, key, [*([x for x in stated if x != y] for y in stated), []], False
        )
    known = sorted(set(catalogue[one.column].tolist()) - {""})
    if name == "designs":  # naming a needle design would narrow that family, so the key may go
        needles = set(catalogue["design"][catalogue["family"] == "needle_roller"].tolist())
        wider = _widened(key, one.text, list(one.limit), [k for k in known if k not in needles])
        return replace(wider, ladder=[*wider.ladder, None])
    if name == "families" and position in case.gearbox.positions:
        known = [family for family in known if not FAMILIES[family].needs_partner]
    present = list(
        one.limit or (k for k in known if k in set(catalogue[one.column][one.kept].tolist()))
    )
    return _widened(key, one.text, present, known)


def _widened(key: str, text: str, present: list[str], known: list[str]) -> Requirement:
    more = [name for name in known if name.lower() not in map(str.lower, present)]
    return Requirement(
        key, text, key, [*([*present, name] for name in more), present + more], False
    )


def _of_size(key: str, one: Filter, sizes_mm: list[float]) -> Requirement:
    if isinstance(one.limit, tuple):
        others = sorted(
            set(sizes_mm) - set(one.limit), key=lambda s: min(abs(s - x) for x in one.limit)
        )
        ladder = others if len(one.limit) == 1 else [[*one.limit, size] for size in others]
        return Requirement(key, one.text, key, ladder, False, unit="mm")
    lower = one.key.endswith(".min")
    ladder = (
        [s for s in reversed(sizes_mm) if s < one.limit]
        if lower
        else [s for s in sizes_mm if s > one.limit]
    )
    return Requirement(key, one.text, key, ladder, True, "allow {key} {value}", "mm")


def _of_arrangements(job: Job) -> Iterator[Requirement]:
    for group in job.groups:
        allowed = [layout.arrangement for layout in group.layouts if layout.allowed]
        if len(allowed) < len(group.layouts):
            known = [layout.arrangement for layout in group.layouts]
            yield _widened(group.key, ", ".join(allowed), allowed, known)


def _of_limit(job: Job, rule: SetLimit) -> Requirement:
    key = rule.key
    name = rule.key.rsplit(".", 1)[-1]
    if isinstance(rule, set_limits.Same):
        return Requirement(key, rule.text, key, [None])
    if isinstance(rule, set_limits.PartLimit):
        ladder = [float(count) for count in range(rule.most + 1, len(job.index) + 1)]
        return Requirement(
            key, rule.text, key, ladder, True, "{key} {value} is the least that fits"
        )
    if name == "wall":
        wall_mm = max(case.study.wall or 0.0 for case in job.cases if case.key("wall") == key)
        return numeric(key, f"{wall_mm:g} mm between outer rings", wall_mm, lower=True, unit="mm")
    if "limits." in key:
        hazard = rule.column == "hazard"
        return numeric(
            key,
            rule.text,
            rule.time_h if hazard else rule.bound,
            lower=hazard,
            unit=_LIMIT_UNITS.get(name, ""),
        )
    target = f"{key}.{'total_width' if rule.column == 'width_mm' else 'centre_distance'}"
    return numeric(key, rule.text, rule.stated, lower=False, unit="mm", target=target)


def named_bearing(job: Job, requirement: Requirement, pick: Pick) -> str:
    """Return the bearing that a set has where a `bearing` key stands."""
    position = next(p for p in job.index if requirement.key.endswith(f"positions.{p}.bearing"))
    return job.catalogue.full_label(pick.rows[position])
