"""The duty cycle as arrays with one value per step."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from optsel.inputs import limits, units
from optsel.inputs.errors import Fault, nearest, refuse
from optsel.inputs.units import Dimension
from optsel.physics.arrays import Array, floats, some
from optsel.study import guides
from optsel.study.parameters.formula import worked_out
from optsel.study.schema import Study, origin_of
from optsel.study.sections import Step
from optsel.study.values import Stepwise, check_length

DIMENSIONS = {
    "share": units.SHARE,
    "revolutions": units.REVOLUTIONS,
    "speed": units.SPEED,
    "torque": units.TORQUE,
    "power": units.POWER,
    "temperature": units.TEMPERATURE,
    "load_factor": units.FRACTION,
    "radial": units.FORCE,
    "axial": units.FORCE,
}
# Makes a fault from a message, a column and, for one step, its index.
Locate: TypeAlias = Callable[[str, str, int | None], Fault]


@dataclass(frozen=True, eq=False)
class Duty:
    """Shares of time that sum to one, and the other columns, with NaN where a step is silent."""

    share: Array
    columns: dict[str, Array]
    names: tuple[str, ...] = ()
    engaged: tuple[tuple[str, ...] | None, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    dimensions: dict[str, Dimension] = field(default_factory=dict)
    measured: bool = False  # the steps are the bins and peaks of a time series
    measured_h: float = 0.0  # how long that series lasts

    def __len__(self) -> int:
        return len(self.share)

    def name(self, step: int) -> str:
        """Return a step's name, or its number from 1."""
        return (self.names[step] if self.names else "") or str(step + 1)

    @cached_property
    def step_names(self) -> list[str]:
        return [self.name(step) for step in range(len(self))]

    @cached_property
    def load_factor(self) -> Array:
        """Each step's own load factor."""
        return np.nan_to_num(self.columns.get("load_factor", np.ones(len(self))), nan=1.0)

    def values(self, stated: Stepwise, dimension: Dimension) -> Array:
        """Return a value for each step; ValueError says why `stated` gives none."""
        if isinstance(stated, tuple):
            check_length(len(stated), len(self))
            return floats(stated)
        if not isinstance(stated, str):
            return np.full(len(self.share), stated)
        fitting = [name for name in self.columns if self.dimensions.get(name) is dimension]
        if stated not in fitting:
            known = nearest(stated, fitting)
            raise ValueError(f"is neither a {dimension.name} nor a duty column of one. {known}")
        if some(empty := np.isnan(self.columns[stated])):
            raise ValueError(f"duty step {self.name(int(empty.argmax()))} has no {stated}. Add it.")
        return self.columns[stated]


def _stepwise_values(study: Study) -> Iterator[tuple[Stepwise | None, Dimension]]:
    for position in study.positions.values():
        yield from ((position.radial, units.FORCE), (position.axial, units.FORCE))
        yield position.speed, units.SPEED
    for shaft in study.shafts.values():
        yield from ((shaft.speed, units.SPEED), (shaft.axial, units.FORCE))
        yield from ((part, units.FORCE) for f in shaft.forces for part in (f.x, f.y, f.z))
        yield from ((part, units.TORQUE) for m in shaft.moments for part in (m.x, m.y))


def named_columns(study: Study) -> dict[str, Dimension]:
    """Return the duty columns beyond the standard ones that the study refers to."""
    named = ((value, kind) for value, kind in _stepwise_values(study) if isinstance(value, str))
    return {name: dimension for name, dimension in named if name not in DIMENSIONS}


def from_steps(study: Study, steps: tuple[Step, ...]) -> Duty:
    """Return the duty of steps written in the study."""
    origin = origin_of(study)
    extra = named_columns(study)
    faults = []

    def locate(message: str, column: str, step: int | None) -> Fault:
        return origin.fault(("duty",) if step is None else ("duty", step, column), message)

    columns = {
        name: floats([guides.LOAD_FACTORS.get(v, v) for v in values])
        for name in DIMENSIONS
        if (values := [getattr(step, name) for step in steps]).count(None) < len(steps)
    }
    for i, step in enumerate(steps):
        for key, value in (step.model_extra or {}).items():
            try:
                number = _extra_value(key, value, extra)
                columns.setdefault(key, np.full(len(steps), np.nan))[i] = number
            except ValueError as error:
                faults.append(origin.fault(("duty", i, key), str(error), value))
    written = origin.data.get("duty")
    shares = (
        [str(worked_out(row.get("share", ""))) for row in written if row]
        if isinstance(written, list)
        else []
    )
    faults += mixed_shares(
        {"%" if "%" in text else "" for text in shares if text not in ("0", "0.0")}, locate
    )
    refuse(faults)
    names = tuple(step.name or "" for step in steps)
    return finished(columns, extra, locate, names, tuple(step.engaged for step in steps))


def _extra_value(key: str, value: Any, extra: dict[str, Dimension]) -> float:
    if key not in extra:
        known = nearest(key, [*Step.model_fields, *extra])
        raise ValueError(f"unknown key, and nothing names it as a column. {known}")
    return units.quantity(worked_out(value), extra[key])


def mixed_shares(share_units: set[str], locate: Locate) -> list[Fault]:
    """Refuse per cent beside other shares: 0.7 and 30 % would be misread."""
    if "%" in share_units and len(share_units) > 1:
        return [locate("mixes per cent with other shares. Use one kind throughout.", "share", None)]
    return []


def finished(
    columns: dict[str, Array],
    extra: dict[str, Dimension],
    locate: Locate,
    names: tuple[str, ...],
    engaged: tuple[tuple[str, ...] | None, ...],
    notes: tuple[str, ...] = (),
    warnings: tuple[str, ...] = (),
) -> Duty:
    """Check the columns, and turn revolutions into shares of time and power into torque."""
    count = len(names)
    limits.enforce(count, limits.STEPS, "duty steps", "Merge alike steps, or give a time series.")
    blank = np.full(count, np.nan)
    if {"share", "revolutions"}.isdisjoint(columns):
        columns = columns | {"share": np.ones(count)}
        if count > 1:
            notes += ("The duty steps state no share, so each has the same.",)
    refuse(problems({name: columns.get(name, blank) for name in DIMENSIONS}, locate))
    speed = columns.get("speed", blank)
    share = columns.get("share")
    moving = np.where(speed == 0, 1.0, speed)
    if share is None:
        share = columns["revolutions"] / np.abs(moving)
    columns = with_torque(columns)
    if "axial" in columns and np.isnan(columns["axial"]).any():
        columns = columns | {"axial": np.nan_to_num(columns["axial"])}
        notes += ("Duty steps that state no axial load have none.",)
    share = share / share.sum()
    return Duty(share, columns, names, engaged, notes, warnings, DIMENSIONS | extra)


def with_torque(columns: dict[str, Array]) -> dict[str, Array]:
    """Return the columns with power turned into torque, signed so that it drives."""
    if "power" not in columns or "speed" not in columns:
        return columns
    torque = columns["power"] * (30 / np.pi) / np.where(columns["speed"] == 0, 1, columns["speed"])
    stated = columns.get("torque", torque)
    kept = {name: column for name, column in columns.items() if name != "power"}
    return kept | {"torque": np.where(np.isnan(stated), torque, stated)}


def problems(c: dict[str, Array], locate: Locate) -> list[Fault]:
    """Return what is wrong with the standard columns, all of which must be present."""
    has = {name: ~np.isnan(column) for name, column in c.items()}
    by = "share" if has["share"].any() else "revolutions"
    no_speed = ~has["speed"] | (c["speed"] == 0)
    implied_w = c["torque"] * c["speed"] * np.pi / 30
    disagree = np.abs(implied_w - c["power"]) > 0.02 * np.abs(c["power"])
    tests = [
        (~has[by], by, f"is missing. Give every step its {by}."),
        (c[by] < 0, by, "must not be negative."),
        (no_speed & (c[by] > 0) & (by != "share"), by, "need a speed other than 0."),
        (no_speed & (np.abs(c["power"]) > 0), "power", "needs a speed other than 0. Give torque."),
        (disagree, "power", "disagrees with torque times speed, in size or sign. Keep one."),
        (c["load_factor"] <= 0, "load_factor", "must be above 0."),
        ((c["temperature"] < -70) | (c["temperature"] > 300), "temperature", "is out of range."),
    ]
    faults = [
        locate(message, column, step)
        for failing, column, message in tests
        for step in np.flatnonzero(failing)[:100].tolist()
    ]
    if not faults and not c[by].sum() > 0:
        faults.append(locate("is 0 in every step. Give some step a share above 0.", by, None))
    return faults
