"""The figures that requirements bound: each by step, and over the whole duty cycle."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from optsel.physics import life
from optsel.physics.arrays import Array, Num, floats, ratio, some
from optsel.physics.families.angular import FourPointContactBall
from optsel.rating.running import Running

Figures: TypeAlias = dict[str, Array]  # by name, with a value for each option


class Figure(NamedTuple):
    """How a figure is found in each step, and how the steps combine."""

    by_step: Callable[[Running], Num]
    over: str  # least, most, mean or miner


def _spare(limit_n: Num, load_n: Array) -> Num:
    """Most families have no such limit."""
    return np.inf if limit_n is np.inf else ratio(limit_n, load_n)


def _life_mrev(run: Running) -> Array:
    mean_rpm = (run.share * run.speed_rpm).sum(axis=-1, keepdims=True)
    return floats(run.life_h * np.where(mean_rpm > 0, mean_rpm, 1) * 60e-6)


def _thrust_over_radial(run: Running) -> Num:
    """Only a four-point bearing needs thrust to keep its balls from sliding."""
    if not isinstance(run.family, FourPointContactBall):
        return np.inf
    return run.while_turning(ratio(run.loads.axial_n, run.loads.radial_n), np.inf)


def _ribs_in_film(run: Running) -> Num:
    """Return the ribs' thrust limit over the thrust, with the limit cut by kappa / 2 below 2."""
    if run.family.thrust_ways or run.settings.oil is None or not some(run.loads.axial_n):
        return np.inf
    limit_n = run.thrust_limit_n * np.minimum(run.kappa / 2, 1)
    return run.while_turning(ratio(limit_n, run.loads.axial_n), np.inf)


PRACTICE_FIGURES = ("thrust_over_radial", "ribs_in_film")  # what the rules of practice look at
FIGURES = {
    "thrust_over_radial": Figure(_thrust_over_radial, "least"),
    "ribs_in_film": Figure(_ribs_in_film, "least"),
    "life_h": Figure(lambda run: run.life_h, "miner"),
    "life_mrev": Figure(_life_mrev, "miner"),
    "basic_life_h": Figure(lambda run: run.basic_life_h, "miner"),
    "grease_life_h": Figure(lambda run: run.grease_life_h, "miner"),
    "power_loss_w": Figure(lambda run: run.loss_w, "mean"),
    "static_safety": Figure(lambda run: run.static_safety, "least"),
    "pressure_mpa": Figure(lambda run: run.pressure_mpa, "most"),
    "kappa": Figure(lambda run: run.while_turning(run.kappa, np.inf), "least"),
    "temperature_c": Figure(lambda run: run.temperature_c, "most"),
    "span_mm": Figure(lambda run: run.span_mm, "least"),
    "stiffness_n_per_um": Figure(
        lambda run: run.family.stiffness_n_per_um(run.b, run.loads.radial_n), "most"
    ),
    "misalignment_deg": Figure(
        lambda run: run.family.misalignment_limit_deg(run.b, run.loads, run.static_load_n), "least"
    ),
    # These five are capacity over demand.
    "speed": Figure(lambda run: run.speed_margin, "least"),
    "reference_speed": Figure(lambda run: run.reference_speed_margin, "least"),
    "thrust": Figure(lambda run: _spare(run.thrust_limit_n, run.loads.axial_n), "least"),
    "radial": Figure(
        lambda run: _spare(run.family.radial_limit_n(run.b, run.loads), run.loads.radial_n), "least"
    ),
    "minimum_load": Figure(lambda run: run.minimum_load_margin, "least"),
}

# The demand and the capacity behind those ratios, and their unit.
SIDES: dict[str, tuple[Callable[[Running], tuple[Num, Num]], str]] = {
    "speed": (lambda run: (run.speed_rpm, run.speed_limit_rpm), "r/min"),
    "reference_speed": (lambda run: (run.speed_rpm, run.b.reference_rpm), "r/min"),
    "thrust": (lambda run: (run.loads.axial_n, run.thrust_limit_n), "N"),
    "radial": (lambda run: (run.loads.radial_n, run.family.radial_limit_n(run.b, run.loads)), "N"),
}


def over_cycle(run: Running, name: str) -> Array:
    """Return a figure for each bearing of the block, or one value that holds for all."""
    by_step, over = FIGURES[name]
    value = np.array(by_step(run), dtype=float, copy=None, ndmin=2)
    if over == "miner":
        return life.combined_life_h(life_h=value, share=run.share)
    if over == "mean":
        return floats(np.einsum("...j,j->...", value, run.share))
    if value.shape[-1] == 1:
        return value[..., 0]
    return floats((np.minimum if over == "least" else np.maximum).reduce(value, axis=-1))


def fill_in(figures: Figures, index: Array, run: Running) -> None:
    """Put a block's figures in their places."""
    for name, values in figures.items():
        values[..., index] = over_cycle(run, name)


def steps_of(run: Running, value: Num) -> Array:
    """Return one bearing's figure as a flat array with an entry for each step."""
    flat = floats(value).ravel()
    return flat if len(flat) == len(run.share) else flat.repeat(len(run.share))


def worst_step(run: Running, name: str) -> int:
    """Return the step that counts most for one bearing's figure."""
    figure = FIGURES[name]
    value = steps_of(run, figure.by_step(run))
    if figure.over in ("miner", "mean"):
        value = run.share / value if figure.over == "miner" else run.share * value
    return int(value.argmin() if figure.over == "least" else value.argmax())
