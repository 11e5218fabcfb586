"""Whole commands, and inputs far larger than usual."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import optsel
from benchmarks import release, workloads
from benchmarks.measure import Line, python, saved, timed
from optsel.selection.job import prepare
from optsel.selection.rated import slot_rating


def commands(folder: Path) -> Iterator[Line]:
    """Start-up and single solves."""
    yield Line("`optsel --help`", str(release.race(folder, "--help", ours=(), runs=7)))
    for label, name in (("One bearing", "shortest"), ("Conveyor reducer", "conveyor_reducer")):
        found = release.race(folder, "solve", release.model(folder, name), ours=(), runs=41)
        yield Line(f"{label}, on the defaults", str(found))
    six = release.model(folder, "six_bearing_gearbox")
    yield Line("Six-bearing gearbox", str(release.same_work(folder, "solve", six, runs=5)))
    for count in (20, 200):
        keys = workloads.with_cycle(release.model(folder, "conveyor_reducer"), count)
        found = release.same_work(folder, "solve", saved(folder, f"cycle{count}", keys), runs=3)
        yield Line(f"Conveyor reducer, {count} steps", str(found))


def rate_everything(path: str, threads: int) -> None:
    """Print the bearing-steps rated per second: every row of a catalogue, under mixed loads."""
    position = workloads.six_positions()["positions"]["in_A"]
    position = {key: position[key] * 5 for key in ("speed", "radial", "axial")}
    study = workloads.six_positions() | {
        "catalogue": path,
        "positions": {"one": position},
        "duty": [{"share": 1}] * 100,
    }
    slot_rating.THREADS = threads
    job = prepare(optsel.Study(**study))
    rows = np.flatnonzero(job.catalogue["units"] == 1)
    (slot,) = job.groups[0].layouts[0].slots
    _, seconds = timed(
        lambda: slot_rating.rate(job.catalogue, job.cases[0], [(slot, rows[:, None])])
    )
    print(100 * len(rows) / seconds)


def rating(folder: Path) -> Iterator[Line]:
    """Modified life, static safety, limits and SKF friction for a very large catalogue."""
    path = workloads.large_catalogue(folder, 100_000)
    for threads in dict.fromkeys((slot_rating.THREADS, 1)):
        call = f"import sys, benchmarks.sizes as s; s.rate_everything(sys.argv[1], {threads})"
        homes = (None, release.installed(folder))
        turns = [[python("-c", call, path, home=home) for home in homes] for _ in range(9)]
        ours, released = np.median([[float(own.output) / 1e6 for own in t] for t in turns], axis=0)
        now, then = turns[0]
        noun = "threads" if threads > 1 else "thread"
        yield Line(
            f"Rating 100,000 rows × 100 steps, {threads} {noun}",
            f"{ours / released:.2f} times as fast: {ours:.1f} million bearing-steps a second, "
            f"{now.megabytes:.0f} MB, against {released:.1f}, {then.megabytes:.0f} MB",
        )


def steps(folder: Path) -> Iterator[Line]:
    """Very long duty tables."""
    for count in (10_000, 100_000):
        study = saved(folder, f"long{count}", workloads.long_duty(folder, count))
        found = release.race(folder, "solve", study, runs=3)
        yield Line(f"Duty table of {count:,} steps, six positions", str(found))


def files(folder: Path) -> Iterator[Line]:
    """Reading at the usual size, and at ten times that."""
    for count, runs in ((10_000, 15), (100_000, 3)):
        line = ("catalogue", "list", workloads.large_catalogue(folder, count), "--bore", 30)
        found = release.race(folder, *line, ours=(), runs=runs)
        yield Line(f"Reading a catalogue of {count:,} rows", str(found))
    conveyor = ("solve", release.model(folder, "conveyor_reducer"), "--set")
    for count in (100_000, 1_000_000):
        duty = f"duty={workloads.time_series(folder, count)}"
        found = release.race(folder, *conveyor, duty, runs=3)
        yield Line(f"Conveyor reducer on a series of {count:,} samples", str(found))
