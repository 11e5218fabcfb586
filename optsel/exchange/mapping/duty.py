"""The load spectrum as duty steps, and outer loads as a shaft's forces and moments."""

import numpy as np

from optsel.exchange.mapping.bodies import Body, Machine
from optsel.exchange.mapping.power import Power
from optsel.exchange.mapping.stages import Keys
from optsel.exchange.notes import tidy
from optsel.exchange.rexs.model import Component
from optsel.physics.arrays import Array

_FORCES = ("force_v_direction", "force_w_direction", "force_u_direction")
_MOMENTS = ("torque_around_v_axis", "torque_around_w_axis")


class Duty:
    """The steps, to which a value that differs between them adds a column."""

    def __init__(self, machine: Machine, power: Power) -> None:
        self.machine = machine
        self.steps: list[Keys] = [{"name": c.name} if c.name else {} for c in machine.model.cases]
        self._add("share", self._shares())
        self._add("speed", power.speeds_rpm)
        self._add("torque", power.torques_nm)
        selectable = [link for link in power.meshes if not all(link.engaged)]
        for i, step in enumerate(self.steps if selectable else ()):
            step["engaged"] = [link.name for link in selectable if link.engaged[i]]

    def _add(self, column: str, values: list[float]) -> None:
        for step, value in zip(self.steps, values, strict=False):
            step[column] = tidy(value, 6)

    def by_step(self, column: str, values: list[float]) -> float | str:
        """Return the value if all steps have it, and else the name of a new column."""
        if len({tidy(value, 6) for value in values}) == 1:
            return tidy(values[0], 6)
        self._add(column, values)
        return column

    def _shares(self) -> list[float]:
        cases = self.machine.model.cases
        if len(cases) == 1:
            return []
        for unit in self.machine.model.of_type("gear_unit"):
            for key, in_unit in (("operating_time_fraction", "%"), ("operating_time", "h")):
                if any(c.changes[unit.id].has(key) for c in cases if unit.id in c.changes):
                    return [case.of(unit).needed(key, in_unit) for case in cases]
        self.machine.notes.to_state.append(
            "duty.*.share: the load cases have no time of their own."
        )
        return [1.0 for _ in cases]

    def outer_loads(self, body: Body, comments: dict[tuple[str, int], str]) -> Keys:
        """Return a shaft's `forces` and `moments`, and name each one's load in `comments`."""
        found: dict[str, list[Keys]] = {"forces": [], "moments": []}
        for load in body.parts("external_load"):
            for key, names, unit in (("forces", _FORCES, "N"), ("moments", _MOMENTS, "N m")):
                vectors = self._vectors(body, load, names, unit)
                parts = {
                    axis: self.by_step(f"{key[0]}{load.id}_{axis}", values.tolist())
                    for axis, values in zip("xyz"[: len(names)], vectors.T, strict=False)
                    if np.abs(values).max() > 1e-6
                }
                if parts:
                    comments[key, len(found[key])] = load.name
                    found[key].append(self._place(body, load, key == "forces") | parts)
        return {key: own for key, own in found.items() if own}

    def _vectors(self, body: Body, load: Component, names: tuple[str, ...], unit: str) -> Array:
        """Return a load's vector in each case, in the body's frame."""
        machine, frame = self.machine, body.frame
        stated = np.zeros((len(self.steps), 3))
        for i, case in enumerate(machine.model.cases):
            stated[i, : len(names)] = [case.of(load).number(name, unit) or 0.0 for name in names]
        if not stated.any():
            return stated
        axes = machine.poses.of(load) or machine.poses.needed(machine.shaft_of(load))
        if not axes.parallel(frame):
            raise load.error("has a u axis that is not along its shaft.")
        return np.asarray(stated @ np.array(axes[1:]) @ np.array(frame[1:]).T)

    def _place(self, body: Body, load: Component, with_offset: bool) -> Keys:
        point = self.machine.place(load, self.machine.shaft_of(load)) - body.frame.origin
        x, y, z = (tidy(point @ axis) for axis in body.frame[1:])
        off_axis = with_offset and np.hypot(x, y) > 0.01
        return {"at": z} | ({"offset": [x, y]} if off_axis else {})
