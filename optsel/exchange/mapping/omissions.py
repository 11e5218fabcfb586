"""What a model holds that a study has no place for."""

from collections import Counter

from optsel.exchange.mapping.bodies import HOLDERS
from optsel.exchange.mapping.joints import BEARINGS
from optsel.exchange.notes import Notes
from optsel.exchange.rexs.model import Model
from optsel.inputs.errors import shown

# These are read, or have no bearing on a bearing's load.
_KNOWN = (
    "gear", "worm", "stage", "shaft", "bearing", "coupling", "connection", "_fit", "rolling_",
    "flank", "tool", "material", "lubricant", "external_load", "planet_carrier", "side_plate",
    "relief", "crowning", "helix_", "profile_", "modification", "manufacturing", "assembly_group",
)  # fmt: skip
_GEOMETRY = (
    "support_vector", "u_axis_vector", "u_coordinate_on_shaft", "u_coordinate_on_shaft_inner_side",
    "number_of_teeth", "normal_module", "helix_angle_reference_diameter",
)  # fmt: skip
_WORDS = ("axial_force_absorption",)
_FLAGS = ("radial_force_absorption", "defines_speed")
_MOUNTING = (
    "preload_force", "preload_distance", "misalignment_in_v_direction",
    "misalignment_in_w_direction", "angular_misalignment_around_v_axis",
    "angular_misalignment_around_w_axis",
)  # fmt: skip
_RELATIONS = {
    "assembly", "ordered_assembly", "side", "coupling", "contact", "stage", "stage_gear_data",
    "flank", "reference", "ordered_reference", "manufacturing_step", "central_shaft",
    "planet_shaft", "planet_pin", "planet_carrier_shaft",
}  # fmt: skip
_HARMLESS_PLACEHOLDERS = (*BEARINGS, "material", "lubricant", "gear_casing")


def check(model: Model, notes: Notes) -> None:
    """Refuse a model whose geometry is elsewhere, or differs between its load cases."""
    for part in model.components.values():
        if source := part.text("data_source"):
            where = f"has its data in {shown(source)}, and optsel opens no other file"
            if part.type not in _HARMLESS_PLACEHOLDERS:
                raise part.error(f"{where}. Export the model with its parts included.")
            notes.left_out.append(f"The {part} {where}.")
    _check_relations(model, notes)
    for case in model.cases:
        for number, changes in case.changes.items():
            base = model.components[number]
            moved = [k for k in _GEOMETRY if changes.numbers(k) not in ([], base.numbers(k))]
            moved += [k for k in _WORDS if changes.text(k) not in ("", base.text(k))]
            moved += [k for k in _FLAGS if changes.flag(k) not in (None, base.flag(k))]
            if moved:
                raise base.error(f"has another {moved[0]} in load {case.name}. A study has one.")


def _check_relations(model: Model, notes: Notes) -> None:
    """A load, bearing or stage that no relation places would be lost unseen."""
    needed = (
        (("external_load",), "assembly", "part"),
        (BEARINGS, "side", "assembly"),
        (("cylindrical_stage", "bevel_stage", "worm_stage"), "stage", "stage"),
    )
    for types, relation, role in needed:
        placed = {part for (part,) in model.tuples(relation, role)}
        for part in model.of_type(*types):
            if part not in placed:
                raise part.error(f"has no {relation} relation, so it is in no whole gearbox.")
    for load, holder in model.tuples("assembly", "part", "assembly"):
        if load.type == "external_load" and holder.type not in HOLDERS:
            notes.left_out.append(f"The {load}, which acts on no shaft.")
    if unknown := sorted({one.type for one in model.relations} - _RELATIONS):
        notes.left_out.append(f"Relations of these types: {', '.join(unknown)}.")


def note(model: Model, notes: Notes) -> None:
    """List what is left out of every study."""
    notes.left_out.append(
        "Weight, the meshes' losses, the stiffness and moments of bearings and casing, tooth "
        "modifications, and all stored results. Loads follow from statics."
    )
    parts = model.components.values()
    for part in parts:
        if part.type in BEARINGS and (keys := [key for key in _MOUNTING if part.number(key)]):
            notes.left_out.append(f"The {' and '.join(keys)} of {part}.")
    factors = {
        part.number(key) or 1.0
        for part in parts
        for key in part.attributes
        if key.startswith("application_factor")
    }
    if factors - {1.0}:
        notes.to_state.append(
            "conditions.load_factor: if the duty has shocks. The gears' application factor (up to "
            f"{max(factors):g}) is not applied."
        )
    unread = Counter(p.type for p in parts if not any(word in p.type for word in _KNOWN))
    if unread:
        listed = ", ".join(f"{kind} ({count})" for kind, count in sorted(unread.items()))
        notes.left_out.append(f"Components of these types: {listed}.")
