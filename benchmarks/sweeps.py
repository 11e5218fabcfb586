"""Sweeps against the baseline, on two workers, and as they grow."""

import math
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

import optsel
from benchmarks import baseline, release
from benchmarks.measure import Line, optsel_command, saved, timed
from benchmarks.workloads import AS_RELEASED, six_positions

GRID = {
    "conditions.load_factor": np.linspace(1, 1.18, 10).round(2).tolist(),
    "require.life": np.linspace(10_000, 55_000, 10).tolist(),
    "limits.power_loss": np.linspace(50, 59, 10).tolist(),
}
_BASELINE_EVERY = 13  # it does the same work at every point, so a spread of them is enough


def _at(point: dict[str, float]) -> dict[str, Any]:
    study = six_positions()
    for key, value in point.items():
        section, name = key.split(".")
        study[section][name] = value
    return study


def _against_baseline(work: str, points: list[dict[str, float]], /, **arguments: Any) -> Line:
    study = optsel.Study(**six_positions(), **AS_RELEASED)
    fitting = baseline.candidates(six_positions())
    baseline.least_mass(six_positions(), fitting)  # imports are timed on neither side
    optsel.sweep(study, {"limits.power_loss": [61]})
    table, seconds = timed(lambda: optsel.sweep(study, workers=1, **arguments))
    sample = [_at(point) for point in points[::_BASELINE_EVERY]]
    masses, plain_s = timed(lambda: [baseline.least_mass(own, fitting) for own in sample])
    for mass, ours in zip(masses, table["mass_kg"][::_BASELINE_EVERY], strict=True):
        if not (math.isnan(ours) if mass is None else math.isclose(mass, ours, rel_tol=1e-7)):
            raise RuntimeError(f"the answers differ: {mass} kg against {ours} kg")
    ours_rate, plain_rate = len(points) / seconds, len(sample) / plain_s
    unlimited = [point | {"limits.power_loss": 1e6} for point in points[::_BASELINE_EVERY]]
    lightest = optsel.sweep(study, points=unlimited, workers=1)["power_loss_w"]
    binding = np.mean(lightest > [own["limits"]["power_loss"] for own in sample])
    return Line(
        f"{work} ({sum(map(len, fitting.values())):,} candidates; budget binds at {binding:.0%})",
        f"{ours_rate / plain_rate:.1f} times the baseline "
        f"({ours_rate:.0f} against {plain_rate:.1f} points/s); "
        f"all {len(sample)} compared answers agree",
    )


def _grid_points() -> list[dict[str, float]]:
    return [dict(zip(GRID, values, strict=True)) for values in product(*GRID.values())]


def grid(folder: Path) -> Iterator[Line]:
    """A grid over load factor, life and loss budget."""
    yield _against_baseline("1,000-point grid", _grid_points(), vary=GRID)
    axes = [
        part for key, own in GRID.items() for part in ("--vary", f"{key}={','.join(map(str, own))}")
    ]
    (found,) = release.sweeps(folder, saved(folder, "six", six_positions()), *axes)
    yield Line("The same, against version 1.0", str(found))


def loads(folder: Path) -> Iterator[Line]:
    """The same, with no two points under the same loads."""
    key = "conditions.load_factor"
    points = [point | {key: point[key] + 1e-5 * (i + 1)} for i, point in enumerate(_grid_points())]
    yield _against_baseline("1,000 points, each with its own loads", points, points=points)
    axis = ("--vary", "conditions.load_factor=1:1.18:500")
    (found,) = release.sweeps(folder, saved(folder, "six", six_positions()), *axis)
    yield Line("500 such points, against version 1.0", str(found))


def workers(folder: Path) -> Iterator[Line]:
    """Two workers against one, as whole commands."""
    study = saved(folder, "six", six_positions())
    line = ("sweep", study, "--vary", "conditions.load_factor=1:1.18:1500", "--force")
    one, two = (
        optsel_command(
            *line, *release.SAME_WORK, "--workers", n, "--out", folder / f"workers{n}.csv", runs=3
        )
        for n in (1, 2)
    )
    if (folder / "workers1.csv").read_bytes() != (folder / "workers2.csv").read_bytes():
        raise RuntimeError("one and two workers gave different files")
    yield Line("Two workers against one", f"{release.Race(two, one)}; same file")
    then = release.command(folder, *line, "--workers", 2, "--out", folder / "then.csv")
    yield Line("Two workers, against version 1.0", str(release.Race(two, then)))


def growth(folder: Path) -> Iterator[Line]:
    """Memory as a sweep grows tenfold."""
    study = saved(folder, "six", six_positions())
    for count in (2000, 20_000):
        (found,) = release.sweeps(folder, study, "--vary", f"require.life=10000:55000:{count}")
        yield Line(f"Sweep of {count:,} required lives", str(found))
