"""A chosen bearing as the result's record."""

import numpy as np

from optsel.catalogue.columns import LABELS
from optsel.physics import friction, viscosity
from optsel.physics.arrays import Num
from optsel.rating.figures import over_cycle, steps_of
from optsel.rating.running import Running
from optsel.result import mounting
from optsel.result.answers import Steps, finite
from optsel.result.keys import CheckEntry, Position, Step
from optsel.result.ordering import order_as
from optsel.result.shafts.bent import BentShaft
from optsel.selection.job import Case
from optsel.selection.position_checks import reliability_factor
from optsel.selection.practice.slope_limits import slope_limits_mrad
from optsel.selection.rated.slot_loads import outward_mm
from optsel.selection.slots import Slot
from optsel.selection.verdict import Verdict


def _mean_w(run: Running, torque_nmm: Num) -> float:
    loss_w = friction.power_w(torque_nmm=torque_nmm, speed_rpm=run.speed_rpm)
    return float((steps_of(run, loss_w) * run.share).sum())


def position_record(
    verdict: Verdict,
    slot: Slot,
    name: str,
    runs: dict[str, Running],
    shaft: BentShaft | None,
    checks: list[CheckEntry],
    decided_by: str | None,
) -> Position:
    """Return all figures of one position. `shaft` is the one that it supports at a known z."""
    catalogue, case = verdict.job.catalogue, verdict.job.cases[0]
    row, run, seat = verdict.pick.rows[name], runs[name], case.seats[name]
    a1 = reliability_factor(run.settings, seat.demands)

    def listed(column: str) -> float:
        return float(f"{catalogue[column][row]:.12g}")

    def cycle(figure: str) -> float:
        return float(over_cycle(run, figure)[0])

    loads = case.gearbox.shafts.get(slot.shaft)
    speed_rpm = loads.speed_at(name) if loads else case.gearbox.positions[name].speed_rpm
    supports = (loads.spec.supports or {}) if loads else {}
    host = seat.spec.seated_in
    most_c = getattr(seat.demands.get("temperature"), "value", None)
    has_temperature = run.settings.oil is not None or run.settings.surroundings_c is not None
    fits = mounting.mounting(case, slot, name, run, catalogue, row)
    set_of = str(catalogue["family"][row]) if catalogue["units"][row] == 2 else None
    maker, designation = str(catalogue["manufacturer"][row]), str(catalogue["designation"][row])
    limit_mrad = float(slope_limits_mrad(catalogue)[row])
    return {
        "manufacturer": maker,
        "designation": designation,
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
        "mounting": fits,
        "steps": _steps(run, speed_rpm, a1, has_temperature, _xy_n(case, slot, name, runs)),
        "binding": checks[0]["requirement"] if checks else None,
        "checks": checks,
        "decided_by": decided_by,
        "order_as": order_as(maker, designation, fits["clearance"], set_of),
        "slope_mrad": shaft.seat_slope_mrad(shaft.supports.index(name)) if shaft else None,
        "slope_limit_mrad": limit_mrad if shaft else None,
        "least_bore_mm": shaft.least_bore_mm(shaft.supports.index(name)) if shaft else None,
        "relieved": slot.relieved,
        "seated_in": host.shaft if host else None,
        "seated_at_mm": host.at if host else None,
    }


def _xy_n(case: Case, slot: Slot, name: str, runs: dict[str, Running]) -> tuple[Num, Num]:
    """Return the radial load on a bearing along x and y; NaN where only its size is stated."""
    loads = case.gearbox.shafts.get(slot.shaft)
    if loads is None or loads.stated_radial_n is not None:
        return np.nan, np.nan
    if name not in loads.supports:
        return 0.0, 0.0
    outward = outward_mm(slot, [runs[position].b for position in slot.positions])
    x_n, y_n = loads.components_n(outward)[loads.supports.index(name)]
    factor = runs[name].service.load_factor * loads.sign
    return x_n * factor, y_n * factor


def _steps(
    run: Running, signed_rpm: Num, a1: float, has_temperature: bool, xy_n: tuple[Num, Num]
) -> Steps[Step]:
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
        "radial_x_n": xy_n[0],
        "radial_y_n": xy_n[1],
        "load_factor": run.service.load_factor,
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
