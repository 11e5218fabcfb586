"""The study's positions, and the catalogue of the model's own bearings."""

from optsel.catalogue import designation
from optsel.exchange.mapping import conditions, own_bearings
from optsel.exchange.mapping.bodies import Machine
from optsel.exchange.mapping.duty import Duty
from optsel.exchange.mapping.stages import Keys
from optsel.exchange.mapping.supports import Support
from optsel.exchange.notes import tidy

_ONLY_IF_NAMED = ("K", "HK")


class Positions:
    """Collects positions; `rows` are those of the model's bearings that can be rated."""

    def __init__(self, machine: Machine, keep_bearings: bool) -> None:
        self.machine = machine
        self.notes = machine.notes
        self.keep_bearings = keep_bearings
        self.keys: dict[str, Keys] = {}
        self.supports: dict[str, Support] = {}
        self.rows: list[Keys] = []

    def add(self, one: Support, *, in_planet: bool = False, keepable: bool = True) -> None:
        """Add a bearing's position."""
        keys = self._seat(one, in_planet)
        if not (one.host.held or in_planet):
            keys["seated_in"] = {"shaft": one.host.name, "at": tidy(one.host.frame.z_of(one.point))}
        if one.own.design in _ONLY_IF_NAMED:
            keys["designs"] = [one.own.design]
        if one.own.family == "tapered_pair":
            keys["matched_set"] = "allowed"
        listed = self._listed(one)
        if self.keep_bearings:
            if keepable and (name := listed or self._built_in(one)):
                keys["bearing"] = name
            else:
                self.notes.left_out.append(
                    f"The model's bearing at {one.name}, which cannot be rated. It is free."
                )
        self.keys[one.name], self.supports[one.name] = keys, one

    def _seat(self, one: Support, in_planet: bool) -> Keys:
        keys: Keys = {}
        if one.bore_mm is None:
            self.notes.to_state.append(f"positions.{one.name}.bore: the model gives no seat.")
        else:
            keys["bore"] = one.bore_mm
        if one.seat_mm and one.seat_mm != one.bore_mm:
            seat = f"{one.bore_mm:g} mm, as its bearing needs"
            if not one.own.bore_mm:  # a pin has no sections, so it can take either usual bore
                bores_mm = sorted(own_bearings.usual_bores_mm(one.seat_mm)[: 2 if in_planet else 1])
                keys["bore"] = bores_mm if in_planet else bores_mm[0]
                seat = f"{' or '.join(map(str, bores_mm))} mm, a usual bore"
            self.notes.assumed.append(
                f"The seat of {one.name} is {seat}. The model's shaft has {one.seat_mm:g} mm there."
            )
        if one.hole_mm:
            outside_mm = one.own.part.number("outer_diameter", "mm") or 0.0
            keys["outside"] = {"max": tidy(max(one.hole_mm, outside_mm))}
        return keys

    def _listed(self, one: Support) -> str:
        """Add the bearing's row to the catalogue, and return its name there."""
        if (row := own_bearings.row_of(self.machine.model, one.own)) is None:
            return ""
        if problem := own_bearings.problem_of(row):
            self.notes.left_out.append(f"The ratings of {one.own.part}: {problem}.")
            return ""
        if row not in self.rows:
            taken = {designation.key(other["designation"]) for other in self.rows}
            if designation.key(row["designation"]) in taken:
                row["designation"] += f" {one.name}"
            self.rows.append(row)
        return f"{row['manufacturer']} {row['designation']}".strip()

    def _built_in(self, one: Support) -> str:
        name = own_bearings.built_in(one.own, one.bore_mm)[0]
        if name and designation.key(name) != designation.key(one.own.label):
            self.notes.assumed.append(f"{one.own.label} at {one.name} is rated as {name}.")
        return name

    def conditions(self, duty: Duty) -> Keys:
        """Give each position its own conditions, and return those that all share."""
        parts = {name: one.own.part for name, one in self.supports.items()}
        own = {name: conditions.conditions_of(self.machine, part) for name, part in parts.items()}
        heats = {name: conditions.temperatures_c(self.machine, p) for name, p in parts.items()}
        first = next(iter(heats.values()))
        if len(set(first)) > 1 and all(one == first for one in heats.values()):
            duty.by_step("temperature", first)
        else:
            for name, values in heats.items():
                own[name] |= {"temperature": max(values)} if values else {}
                if len(set(values)) > 1:
                    self.notes.assumed.append(f"{name} has its highest temperature in every step.")
        if not all(heats.values()):
            self.notes.to_state.append("conditions.temperature: the model lacks it for a bearing.")
        if not all("lubricant" in keys for keys in own.values()):
            self.notes.to_state.append("conditions.lubricant: the model lacks it for a bearing.")
        return self._hoisted("conditions", own)

    def require(self) -> Keys:
        """The same for the reliability."""
        stated = {
            name: one.own.part.number("survival_probability", "%")
            for name, one in self.supports.items()
        }
        own = {name: {"reliability": tidy(r)} if r else {} for name, r in stated.items()}
        return self._hoisted("require", own)

    def _hoisted(self, section: str, own: dict[str, Keys]) -> Keys:
        lacking = [name for name, keys in own.items() if "contamination" not in keys]
        common = conditions.shared(own)
        if lacking and "contamination" in common:
            self.notes.assumed.append(
                f"The others' contamination holds at {', '.join(lacking)} too."
            )
        for name, keys in own.items():
            if keys:
                self.keys[name][section] = keys
        return common
