"""What joins two parts, and what each kind of joint passes on."""

from enum import Enum, auto
from typing import NamedTuple

from optsel.exchange.rexs.model import Component, LoadCase, Model

BEARINGS = (
    "concept_bearing",
    "rolling_bearing_with_catalog_geometry",
    "rolling_bearing_with_detailed_geometry",
)
_COUPLINGS = ("coupling", "switchable_coupling")
_SHRUNK = ("cylindrical_interference_fit", "tapered_interference_fit")
_KEYED = ("feather_key_connection", "involute_spline_connection")
# Our choice: far stiffer than a bearing or a shaft, and far softer.
_RIGID_N_PER_M, _RIGID_NMM_PER_RAD, _SLACK = 1e10, 1e11, 1e4


class Passes(Enum):
    """What a joint carries."""

    ALL = auto()
    TORQUE = auto()
    TORQUE_AND_MORE = auto()  # and forces that are not known
    FORCES = auto()  # as a plain bearing does
    BEARING = auto()


class Joint(NamedTuple):
    """`engaged` has a flag for each load case."""

    part: Component
    inner: Component
    outer: Component
    passes: Passes
    engaged: tuple[bool, ...]


def joints_of(model: Model) -> list[Joint]:
    """Return the bearings, couplings and shaft-hub connections."""
    sides = model.tuples("side", "assembly", "inner_part", "outer_part")
    for relation in ("coupling", "contact"):
        sides += model.tuples(relation, "assembly", "side_1", "side_2")
    sides += [
        own for own in model.tuples("stage", "stage", "gear_1", "gear_2") if is_spline(own[0])
    ]
    return [
        Joint(
            part, inner, outer, _passes(part), tuple(_engaged(model, part, c) for c in model.cases)
        )
        for part, inner, outer in sides
    ]


def is_spline(stage: Component) -> bool:
    """Tell whether a stage is a spline, which REXS may write as one."""
    return stage.type in _KEYED


def _passes(part: Component) -> Passes:
    if part.type in BEARINGS:
        return Passes.BEARING
    if part.type in _SHRUNK:
        return Passes.ALL
    if part.type in _KEYED:
        return Passes.TORQUE_AND_MORE
    if part.type not in _COUPLINGS or part.number("rotational_stiffness", "N mm / rad") == 0:
        return Passes.FORCES
    radial, axial = (part.number(f"{way}_stiffness", "N / m") for way in ("radial", "axial"))
    bending = part.number("bending_stiffness", "N mm / rad")
    if part.flag("radial_force_absorption") is False:
        radial = 0.0
    if part.text("axial_force_absorption") == "no_direction":
        axial = 0.0
    if radial is None or axial is None or bending is None:
        return Passes.TORQUE_AND_MORE
    if min(radial, axial) >= _RIGID_N_PER_M and bending >= _RIGID_NMM_PER_RAD:
        return Passes.ALL
    return Passes.TORQUE if max(radial, axial, bending) <= _SLACK else Passes.TORQUE_AND_MORE


def _engaged(model: Model, part: Component, case: LoadCase) -> bool:
    if part.type != "switchable_coupling":
        return True
    flags = case.of(part).flags("is_engaged")
    if len(flags) == 1:
        return flags[0]
    units = [case.of(unit) for unit in model.of_type("gear_unit")]
    ratio = units[0].whole("gear_shift_index") if units else None
    if ratio is None or not 1 <= ratio <= len(flags):
        raise part.error("needs an is_engaged for the gear unit's gear_shift_index.")
    return flags[ratio - 1]
