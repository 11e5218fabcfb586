"""A chosen bearing, and a shaft, as the result's records."""

import numpy as np

from optsel.catalogue.columns import LABELS
from optsel.catalogue.table import Catalogue
from optsel.physics import friction, viscosity
from optsel.physics.arrays import Num
from optsel.rating.figures import over_cycle, steps_of
from optsel.rating.running import Running
from optsel.result import mounting
from optsel.result.answers import Steps, finite
from optsel.result.keys import CheckEntry, Gear, Position, Shaft, ShaftStep, Step
from optsel.selection.job import Case
from optsel.selection.position_checks import reliability_factor
from optsel.selection.slots import Slot


def _mean_w(run: Running, torque_nmm: Num) -> float:
    loss_w = friction.power_w(torque_nmm=torque_nmm, speed_rpm=run.speed_rpm)
    return float((steps_of(run, loss_w) * run.share).sum())


def position_record(
    catalogue: Catalogue,
    case: Case,
    slot: Slot,
    name: str,
    row: int,
    run: Running,
    checks: list[CheckEntry],
) -> Position:
    """Return all figures of one position. `checks` come tightest first."""
    seat = case.seats[name]
    a1 = reliability_factor(run.settings, seat.demands)

    def listed(column: str) -> float:
        return float(f"{catalogue[column][row]:.12g}")

    def cycle(figure: str) -> float:
        return float(over_cycle(run, figure)[0])

    loads = case.gearbox.shafts[slot.shaft] if slot.shaft else case.gearbox.positions[name]
    supports = (case.study.shafts[slot.shaft].supports or {}) if slot.shaft else {}
    most_c = getattr(seat.demands.get("temperature"), "value", None)
    has_temperature = run.settings.oil is not None or run.settings.surroundings_c is not None
    return {
        "manufacturer": str(catalogue["manufacturer"][row]),
        "designation": str(catalogue["designation"][row]),
        "family": str(catalogue["family"][row]),
        "seal": str(catalogue["seal"][row]),
        "matched_set": bool(catalogue["units"][row] == 2),
        "bore_mm": listed("bore_mm"),
        "outside_mm": listed("outside_mm"),
        "width_mm": listed("width_mm"),
        "mass_kg": finite(listed("mass_kg")),
        "cost": finite(listed("cost")),
        "rating_n": finite(listed("rating_n")),
        "static_rating_n": finite(listed("static_rating_n")),
        "fatigue_limit_n": finite(listed("fatigue_limit_n")),
        "count": seat.spec.count,
        "shaft": slot.shaft or None,
        "role": slot.role,
        "z_mm": supports.get(name),
        "pressure_centre_mm": finite(run.b.centre_mm.item()) if slot.role == "adjusted" else None,
        "basic_life_h": finite(cycle("basic_life_h")),
        "life_h": finite(a1 * cycle("life_h")),
        "a1": a1,
        "static_safety": finite(cycle("static_safety")),
        "power_loss_w": cycle("power_loss_w"),
        "rolling_loss_w": _mean_w(run, run.torques.rolling),
        "sliding_loss_w": _mean_w(run, run.torques.sliding),
        "seal_loss_w": _mean_w(run, run.torques.seal),
        "drag_loss_w": _mean_w(run, run.torques.drag),
        "starting_torque_nmm": float(run.friction.starting_nmm().max()),
        "speed_limit_rpm": finite(run.speed_limit_rpm.item()),
        "reference_speed_rpm": finite(run.b.reference_rpm.item()),
        "thermal_speed_rpm": finite(run.while_turning(run.thermal_speed_rpm(most_c), np.inf).min()),
        "temperature_c": cycle("temperature_c") if has_temperature else None,
        "kappa": finite(cycle("kappa")),
        "vg_for_kappa_1": _grade(run, 1),
        "vg_for_kappa_2": _grade(run, 2),
        "grease_life_h": finite(cycle("grease_life_h")),
        "contact_pressure_mpa": cycle("pressure_mpa"),
        "stiffness_n_per_um": cycle("stiffness_n_per_um"),
        "estimated": sorted(LABELS[column] for column in catalogue["estimated"][row]),
        "mounting": mounting.mounting(run, slot, catalogue, row),
        "steps": _steps(run, loads.speed_rpm, a1, has_temperature),
        "binding": checks[0]["requirement"] if checks else None,
        "checks": checks,
    }


def _steps(run: Running, signed_rpm: Num, a1: float, has_temperature: bool) -> Steps[Step]:
    damage = run.share / steps_of(run, run.life_h)
    modified = run.settings.life_model == "modified"
    columns: dict[str, Num] = {
        "share": run.share,
        "radial_n": run.loads.radial_n,
        "axial_n": run.loads.axial_n,
        "speed_rpm": signed_rpm,
        "equivalent_load_n": run.load_n,
        "static_load_n": run.static_load_n,
        "temperature_c": run.temperature_c if has_temperature else np.nan,
        "viscosity_mm2s": run.viscosity_mm2s,
        "rated_viscosity_mm2s": run.rated_mm2s,
        "kappa": run.while_turning(run.kappa, np.nan),
        "e_c": run.while_turning(run.e_c, np.nan) if modified else np.nan,
        "a_iso": run.while_turning(run.a_iso, np.nan) if modified else np.nan,
        "basic_life_h": run.basic_life_h,
        "life_h": a1 * run.life_h,
        "damage_share": damage / (damage.sum() or 1.0),
        "friction_torque_nmm": run.torques.total,
        **{f"{cause}_torque_nmm": part for cause, part in run.torques._asdict().items()},
        "power_loss_w": run.loss_w,
    }
    return Steps(
        run.service.duty.step_names, {name: steps_of(run, value) for name, value in columns.items()}
    )


def _grade(run: Running, kappa: float) -> int | None:
    """Return the thinnest ISO VG, of the study's viscosity index, that reaches a kappa."""
    if not run.turning.any():
        return None
    oil = run.settings.oil
    return viscosity.least_grade(
        needed_mm2s=kappa * steps_of(run, run.rated_mm2s)[run.turning],
        temperature_c=steps_of(run, run.temperature_c)[run.turning],
        index=95.0 if oil is None or oil.viscosity_index is None else oil.viscosity_index,
    )


def shaft_record(case: Case, name: str, arrangement: str, instructions: list[str]) -> Shaft:
    """Return a shaft's arrangement, gears, and speed, torque and thrust in each step."""
    loads = case.gearbox.shafts[name]
    flow = case.gearbox.flow
    gears: list[Gear] = []
    torques_nmm = [np.zeros(len(case.duty))]
    for i, (mesh, stage) in enumerate(zip(case.study.meshes, case.gearbox.stages, strict=True)):
        for side, gear in enumerate((mesh.driver, mesh.driven)):
            if gear.shaft != name or flow is None:
                continue
            torques_nmm.append(np.abs(flow.torques_nmm[i][side]))
            if mesh.kind != "coupling":
                assert gear.at is not None  # a shaft with supports must place its gears
                gears.append(
                    {
                        "mesh": mesh.name or str(i),
                        "type": mesh.type,
                        "teeth": gear.teeth,
                        "z_mm": gear.at,
                        "pitch_diameter_mm": stage.wheels[side].diameter_mm,
                        "face_width_mm": gear.face_width or mesh.face_width,
                    }
                )
    columns = {
        "speed_rpm": loads.speed_rpm,
        "torque_nm": np.max(torques_nmm, axis=0) / 1000,
        "thrust_n": loads.load.thrust_n,
    }
    steps: Steps[ShaftStep] = Steps(case.duty.step_names, columns)
    return {
        "arrangement": arrangement,
        "mounting": instructions,
        "gears": gears,
        "forces_at_mm": [force.at for force in case.study.shafts[name].forces],
        "steps": steps,
    }
