"""Binning a measured time series into duty steps, with its peaks kept."""

from itertools import combinations
from typing import TypeAlias

import numpy as np

from optsel.inputs import units
from optsel.inputs.units import Dimension
from optsel.physics.arrays import Array, floats
from optsel.physics.life import BALL_EXPONENT, ROLLER_EXPONENT

BIN_RATIO = 1.08  # of a bin's upper to its lower edge
FLOOR_SHARE = 0.002  # values below this share of a column's peak share a bin
BIN_KELVIN = 2.0
PAUSE_RATIO = 10.0  # of a gap to the usual interval
PAUSE_SHARE = 0.01  # of the running time, below which pauses do not matter
Engaged: TypeAlias = tuple[tuple[str, ...] | None, ...]


def durations(clock_h: Array) -> Array:
    """Let each sample last until the next, and the last as long as the one before it, or less."""
    gaps = np.diff(clock_h)
    return floats(np.append(gaps, min(gaps[-1], np.median(gaps))))


def long_gaps(clock_h: Array, speed_rpm: Array) -> list[int]:
    """Return the turning samples that a long gap follows."""
    gaps = np.diff(clock_h)
    return np.flatnonzero((gaps > PAUSE_RATIO * np.median(gaps)) & (speed_rpm[:-1] != 0)).tolist()


def pauses(clock_h: Array, speed_rpm: Array) -> list[int]:
    """Return the samples before the long gaps, if together those gaps matter."""
    gaps = np.diff(clock_h) * (speed_rpm[:-1] != 0)
    long = long_gaps(clock_h, speed_rpm)
    return long if gaps[long].sum() > PAUSE_SHARE * gaps.sum() else []


def _bin_numbers(name: str, column: Array) -> Array:
    if name == "temperature":
        return floats(np.floor(column / BIN_KELVIN))
    floor = FLOOR_SHARE * np.abs(column).max() or 1.0
    level = np.log(np.maximum(np.abs(column), floor) / floor) // np.log(BIN_RATIO)
    return floats(np.sign(column) * (1 + level))


def binned(
    columns: dict[str, Array], engaged: Engaged, dimensions: dict[str, Dimension]
) -> tuple[dict[str, Array], tuple[str, ...], Engaged, str]:
    """Return the steps' columns, names and engaged meshes, and a note on the effect.

    A bin runs at its mean speed and at the load with the same fatigue effect on a roller
    bearing. The extreme samples follow as steps with a share of 0.
    """
    time = columns["share"]
    measured = {name: column for name, column in columns.items() if name != "share"}
    loads = [n for n in measured if dimensions[n] in (units.FORCE, units.TORQUE)]
    states = {state: i for i, state in enumerate(dict.fromkeys(engaged))}
    state = floats([states[one] for one in engaged])
    group = np.zeros(len(time), dtype=int)
    for numbers in [*(_bin_numbers(*item) for item in measured.items()), state]:
        code = np.unique(numbers, return_inverse=True)[1]
        _, first, group = np.unique(group * (code.max() + 1) + code, True, True)
    turns = time * np.where(columns["speed"] == 0, 1e-9, np.abs(columns["speed"]))
    steps = {"share": floats(np.bincount(group, time))}
    for name, column in measured.items():
        power, weight = (ROLLER_EXPONENT, turns) if name in loads else (1.0, time)
        signed = name != "temperature"
        total = np.bincount(group, weight * (np.abs(column) ** power if signed else column))
        mean = total / np.bincount(group, weight)
        steps[name] = np.sign(column[first]) * mean ** (1 / power) if signed else mean
    note = _effect(columns, steps, loads)
    peaks = _peaks(measured, loads, state)
    for name, binned in steps.items():
        at_peaks = np.zeros(len(peaks)) if name == "share" else columns[name][peaks]
        steps[name] = np.append(binned, at_peaks)
    names = [f"bin {i + 1}" for i in range(len(first))]
    names += [f"peak {i + 1}" for i in range(len(peaks))]
    return steps, tuple(names), tuple(engaged[i] for i in [*first, *peaks]), note


def _peaks(measured: dict[str, Array], loads: list[str], state: Array) -> list[int]:
    """Return the samples at each column's extremes, and round the outline of each load pair."""
    factor = measured.get("load_factor", 1.0)
    scaled = {
        n: c * factor / (np.abs(c).max() or 1) if n in loads else c for n, c in measured.items()
    }
    found: set[int] = set()
    for rows in (np.flatnonzero(state == one) for one in np.unique(state)):
        for column in scaled.values():
            found |= {int(rows[column[rows].argmax()]), int(rows[column[rows].argmin()])}
        for a, b in combinations(loads, 2):
            for angle in np.linspace(0, 2 * np.pi, 64, endpoint=False):
                along = scaled[a][rows] * np.cos(angle) + scaled[b][rows] * np.sin(angle)
                found.add(int(rows[along.argmax()]))
    return sorted(found)


def _effect(samples: dict[str, Array], steps: dict[str, Array], loads: list[str]) -> str:
    def damage(c: dict[str, Array], name: str) -> float:
        return float((c["share"] * np.abs(c["speed"]) * np.abs(c[name]) ** BALL_EXPONENT).sum())

    changes = [damage(steps, n) / damage(samples, n) - 1 for n in loads if damage(samples, n)]
    return (
        f"{len(samples['share'])} samples are binned into {len(steps['share'])} steps, which "
        f"shortens a basic life by {100 * max(map(abs, changes), default=0):.3f} % at most "
        "under any one load column; the peaks are kept as steps with no share of time"
    )
