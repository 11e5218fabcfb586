"""The studies and files that the benchmarks run on. All are seeded."""

import csv
from importlib import resources
from pathlib import Path
from typing import Any

import numpy as np
from ruamel.yaml import YAML

AS_RELEASED = {"catalogue": "builtin-1", "practice": "none"}
FAMILIES = ["deep_groove_ball", "cylindrical_roller", "spherical_roller"]
# Name, least and greatest bore, speed ratio, radial load and thrust at full torque.
_POSITIONS = (
    ("in_A", 25, 30, 1.0, 2400, 600),
    ("in_B", 25, 30, 1.0, 1900, 0),
    ("mid_A", 35, 40, 0.27, 5200, 1000),
    ("mid_B", 35, 40, 0.27, 7400, 0),
    ("out_A", 55, 65, 0.072, 6000, 1500),
    ("out_B", 55, 65, 0.072, 9500, 0),
)


def model_path(name: str) -> Path:
    """Return the path of a shipped study."""
    return Path(str(resources.files("optsel.models").joinpath(f"{name}.yaml")))


def _cycle(steps: int, seed: int = 1) -> tuple[list[float], list[float], list[float]]:
    """Return shares, input speeds, and torques as a share of the full one."""
    rng = np.random.default_rng(seed)
    spans = ((1, 10), (700, 2000), (0.4, 1.3))
    share, speed, torque = (rng.uniform(low, high, steps).round(3).tolist() for low, high in spans)
    return share, speed, torque


def six_positions(size: float = 1.0, seed: int = 1) -> dict[str, Any]:
    """Return six positions with 20 steps, a loss budget and a system life."""
    share, speed, torque = _cycle(20, seed)
    positions = {
        name: {
            "bore": {"min": least, "max": most},
            "families": FAMILIES,
            "speed": [n * ratio for n in speed],
            "radial": [t * radial * size for t in torque],
            "axial": [t * axial * size for t in torque],
        }
        for name, least, most, ratio, radial, axial in _POSITIONS
    }
    return {
        "duty": [{"share": own} for own in share],
        "conditions": {
            "lubricant": {"v40": 220, "v100": 19},
            "temperature": 60,
            "contamination": 0.5,
        },
        "require": {"life": 10_000, "static_safety": 1.5},
        "positions": positions,
        "limits": {"power_loss": 55, "system_life": 20_000},
    }


def with_cycle(path: Path, steps: int) -> dict[str, Any]:
    """Return a gearbox with a cycle of that many steps, a quarter of them in reverse."""
    study: dict[str, Any] = YAML(typ="safe").load(path)
    rows = zip(*_cycle(steps), strict=True)
    study["duty"] = [
        {"share": share, "speed": speed * way, "torque": round(120 * torque * way, 2)}
        for i, (share, speed, torque) in enumerate(rows)
        for way in [-1 if i % 4 == 3 else 1]
    ]
    return study


def long_duty(folder: Path, steps: int) -> dict[str, Any]:
    """Write a duty table, and return six positions that use it."""
    share, speed, torque = (np.array(column) for column in _cycle(steps))
    columns = {"share": share}
    study: dict[str, Any] = six_positions() | {"duty": f"duty{steps}.csv"}
    for name, _, _, ratio, radial, axial in _POSITIONS:
        own = {"speed": speed * ratio, "radial": torque * radial, "axial": torque * axial}
        columns |= {f"{key}_{name}": values for key, values in own.items()}
        study["positions"][name] |= {key: f"{key}_{name}" for key in own}
    table = np.column_stack(list(columns.values()))
    np.savetxt(folder / study["duty"], table, "%.2f", ",", header=",".join(columns), comments="")
    return study


def time_series(folder: Path, samples: int) -> Path:
    """Write a measured-looking series of speed and torque."""
    _, speed, torque = _cycle(samples)
    table = np.column_stack([np.arange(samples) / 10, speed, torque])
    path = folder / f"series{samples}.csv"
    np.savetxt(path, table * [1, 1, 120], "%.2f", ",", header="time [s],speed,torque", comments="")
    return path


def days_log(folder: Path) -> Path:
    """Write a day of speed, torque and temperature at 1 Hz: slow swings, with noise on them."""
    rng, second = np.random.default_rng(2), np.arange(86_400)
    speed = np.maximum(900 + 600 * np.sin(second / 313) + rng.normal(0, 150, len(second)), 0)
    torque = 60 + 70 * np.sin(second / 171) + rng.normal(0, 25, len(second))
    table = np.column_stack([second, speed, torque, 55 + 20 * np.sin(second / 900)])
    heading = "time [s],speed [rpm],torque [Nm],temperature [degC]"
    np.savetxt(folder / "day.csv", table, "%.1f", ",", header=heading, comments="")
    return folder / "day.csv"


def large_catalogue(folder: Path, rows: int) -> Path:
    """Write a catalogue of that many rows, by repeating the built-in ones under other makers."""
    files = sorted(Path(str(resources.files("optsel.catalogues"))).glob("*.csv"))
    tables = [list(csv.reader(file.read_text(encoding="utf-8").splitlines())) for file in files]
    known = [row for table in tables for row in table[1:]]
    path = folder / f"catalogue{rows}.csv"
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream)
        writer.writerow(tables[0][0])
        for number in range(rows):
            maker, *rest = known[number % len(known)]
            writer.writerow([f"{maker} {number // len(known)}", *rest])
    return path


def product_family(count: int) -> dict[str, dict[str, Any]]:
    """Return gearboxes of rising size, whose bores shift with the size."""
    family = {}
    for i, size in enumerate(np.geomspace(0.5, 2.5, count).tolist()):
        study = six_positions(size, seed=i)
        study["quantity"] = 100 * (1 + 7 * i % 10)
        for position in study["positions"].values():
            position["bore"] = {end: bore + 5 * (i // 5) for end, bore in position["bore"].items()}
        family[f"gearbox {i + 1}"] = study
    return family
