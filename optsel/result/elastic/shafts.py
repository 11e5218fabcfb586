"""A shaft's line on its elastic bearings, and its pair's setting, as the result's records."""

import math

import numpy as np

from optsel.inputs.words import rounded
from optsel.physics.arrays import Array, floats
from optsel.physics.elastic import Equilibrium
from optsel.result.answers import finite
from optsel.result.keys import Setting, SettingPoint, Shaft, ShaftLine
from optsel.selection.elastic.assembly import Assembly
from optsel.selection.elastic.setting import SHIM_MM, Pair
from optsel.selection.position_checks import reliability_factor

_LINE_POINTS, _CURVE_POINTS = 25, 11


def add_to_shaft(record: Shaft, assembly: Assembly, with_curve: bool) -> None:
    """Add the elastic keys, and say how to set a pair."""
    record["line"] = _line(assembly) if assembly.bends else None
    record["setting"] = None
    if assembly.pair:
        record["setting"] = setting = _setting(assembly, assembly.pair, with_curve)
        record["mounting"].append(_instruction(setting))


def _line(assembly: Assembly) -> ShaftLine | None:
    """Return the line in the step that moves the shaft most, at the mean clearance."""
    loading, shaft = assembly.loadings[0], assembly.elastic_shaft(0)
    states = tuple(assembly.rated[0][position].state for position in assembly.supports)
    count, converged = len(loading.steps), states[0].converged
    if not converged[:count].all():
        return None
    motion = np.stack([state.motion + state.support.offset for state in states], axis=1)
    ends_mm = shaft.shape.edges_mm[0, [0, -1]]
    z_mm = np.union1d(np.linspace(ends_mm[0], ends_mm[1], _LINE_POINTS), shaft.loads_mm).round(6)
    loads = np.tile(loading.on_shaft, (len(converged) // count, 1, 1))
    line_mm = shaft.line(Equilibrium(states, motion, converged), loads, z_mm)[:count, :, :2]
    step = int((line_mm**2).sum(axis=2).max(axis=1).argmax())
    return {
        "step": assembly.job.cases[0].duty.name(int(loading.steps[step])),
        "z_mm": z_mm.tolist(),
        "x_mm": line_mm[step, :, 0].round(7).tolist(),
        "y_mm": line_mm[step, :, 1].round(7).tolist(),
    }


def end_plays_mm(assembly: Assembly, pair: Pair, case: int) -> Array:
    """Return the end play as mounted, at its tightest and loosest when hot, and at a cold start."""
    first = pair.both[0]
    per_radial = first.geometry.cos / first.geometry.sin
    hot_mm = per_radial * assembly.rated[case][first.position].clearance_mm
    mounted_mm = pair.mounted_mm(case)
    return floats([mounted_mm, hot_mm.min(), hot_mm.max(), mounted_mm + pair.extremes_mm[case, 2]])


def preloads_n(pair: Pair, case: int, plays_mm: Array) -> Array:
    """Return the preload of the unloaded pair at some end plays."""
    if plays_mm.min() >= 0:
        return np.zeros(len(plays_mm))
    return floats(np.abs(pair.unloaded(case, plays_mm)[0].axial_n).round(1))


def _setting(assembly: Assembly, pair: Pair, with_curve: bool) -> Setting:
    plays_mm = end_plays_mm(assembly, pair, 0)
    mounted_mm, tightest_mm, loosest_mm, cold_mm = (plays_mm.round(6) + 0.0).tolist()
    mounted_n, hot_n, _, cold_n = preloads_n(pair, 0, plays_mm).tolist()
    return {
        "source": pair.source(0),
        "end_play_mm": mounted_mm,
        "preload_n": mounted_n,
        "hot_end_play_mm": [tightest_mm, loosest_mm],
        "hot_preload_n": hot_n,
        "cold_end_play_mm": cold_mm,
        "cold_preload_n": cold_n,
        "recommended_end_play_mm": pair.recommended_mm + 0.0,
        "curve": _curve(assembly, pair) if with_curve else [],
    }


def _curve(assembly: Assembly, pair: Pair) -> list[SettingPoint]:
    """Rate settings around the recommended one, which reach from heavy preload to much play."""
    g, mounted_mm = pair.geometries[0], pair.mounted_mm(0)
    gap_mm = SHIM_MM * math.ceil(g.pitch_mm / 4000 * max(g.cos / g.sin, 2) / 3.5 / SHIM_MM)
    around_mm = pair.recommended_mm + gap_mm * (np.arange(_CURVE_POINTS) - _CURVE_POINTS // 2)
    settings_mm = np.unique(np.append(around_mm, mounted_mm).round(6)) + 0.0
    rated = assembly.under(0, more_play_mm=settings_mm - mounted_mm)
    lives_h = {}
    for name in pair.slot.positions:
        seat = assembly.job.cases[0].seats[name]
        least_h = rated[name].life_h.reshape(-1, len(settings_mm)).min(axis=0)
        lives_h[name] = reliability_factor(seat.service.settings, seat.demands) * least_h
    return [
        {"end_play_mm": mm, "life_h": {name: finite(own[i]) for name, own in lives_h.items()}}
        for i, mm in enumerate(settings_mm.tolist())
    ]


def _play(play_mm: float, preload_n: float) -> str:
    text = f"{round(1000 * play_mm)} µm"
    return f"{text} (a preload of {rounded(preload_n)} N)" if preload_n >= 1 else text


def _instruction(setting: Setting) -> str:
    tightest_mm, loosest_mm = setting["hot_end_play_mm"]
    hot = _play(tightest_mm, setting["hot_preload_n"])
    if round(loosest_mm, 3) != round(tightest_mm, 3):
        hot += f" to {_play(loosest_mm, 0)}"
    advice = "as recommended"
    if setting["end_play_mm"] != setting["recommended_end_play_mm"]:
        advice = f"where {_play(setting['recommended_end_play_mm'], 0)} is recommended"
    return (
        f"Set the end play to {_play(setting['end_play_mm'], setting['preload_n'])} at 20 °C, "
        f"{advice}. It is {hot} when hot, and "
        f"{_play(setting['cold_end_play_mm'], setting['cold_preload_n'])} at a cold start."
    )
