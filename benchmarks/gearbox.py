"""The conveyor reducer, whose loads follow from its gears, against the release."""

import json
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks import release, workloads
from benchmarks.measure import Line, optsel_command

CONVEYOR = "conveyor_reducer"


def design(folder: Path) -> Iterator[Line]:
    """Sweeps of torque, helix angle and gear position. Only on a grid do a shaft's loads recur."""
    low, high = (0.6, 10, 120), (1.1, 20, 141)
    on_grid = list(product(*np.linspace(low, high, 8).round(3).T))
    scattered = np.random.default_rng(0).uniform(low, high, (512, 3)).round(3).tolist()
    heading = "duty_scale.torque,meshes.0.helix_angle,meshes.1.driver.at,meshes.1.driven.at"
    for label, points in (("on a grid", on_grid), ("at random", scattered)):
        rows = (f"{torque},{helix},{z},{z}" for torque, helix, z in points)
        (path := folder / "design.csv").write_text("\n".join([heading, *rows]), encoding="utf-8")
        line = (release.model(folder, CONVEYOR), "--points", path)
        same, on_defaults = release.sweeps(folder, *line, on_defaults=True)
        yield Line(f"Conveyor reducer, 512 designs {label}", str(same))
        yield Line("The same, on the defaults", str(on_defaults))


def log(folder: Path) -> Iterator[Line]:
    """A day's log, in full and under a time limit."""
    line = ("solve", release.model(folder, CONVEYOR), "--set", f"duty={workloads.days_log(folder)}")
    yield Line("Conveyor reducer on a day's log at 1 Hz", str(release.same_work(folder, *line)))
    yield Line("The same, on the defaults", str(optsel_command(*line)))
    limited = optsel_command(*line, "--set", "minimise=power_loss", "--time-limit", 5, "--json")
    status = json.loads(limited.output)["status"]
    yield Line("The same for least loss, with a time limit of 5 s", f"`{status}`, {limited}")


def front(folder: Path) -> Iterator[Line]:
    """Fronts of two and of three objectives."""
    line = ("pareto", release.model(folder, CONVEYOR), "--objectives")
    for label, runs, *more in (
        ("mass and loss", 3, "mass,power_loss"),
        ("mass and loss without its limits", 3, "mass,power_loss", "--set", "limits=null"),
        ("mass and loss at half torque", 3, "mass,power_loss", "--set", "duty_scale.torque=0.5"),
        ("mass, cost and loss", 1, "mass,cost,power_loss"),
    ):
        found = release.same_work(folder, *line, *more, runs=runs)
        points = len(json.loads(found.now.output)["points"])
        yield Line(f"Its front of {label}, {points} points", str(found))


def elastic(folder: Path) -> Iterator[Line]:
    """The elastic analysis against the rigid one, as whole commands."""
    line = ("solve", workloads.model_path(CONVEYOR), "--set")
    rigid, bent = (
        optsel_command(*line, f"conditions.analysis={kind}", runs=7)
        for kind in ("rigid", "elastic")
    )
    ratio = bent.seconds / rigid.seconds
    yield Line(
        "Conveyor reducer, elastic", f"{ratio:.2f} times as long as rigid: {bent}, against {rigid}"
    )
