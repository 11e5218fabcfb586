"""Whole commands, and inputs far larger than usual."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import optsel
from benchmarks import workloads
from benchmarks.measure import Line, optsel_command, python, saved, timed
from optsel.selection.job import prepare
from optsel.selection.rated import slot_rating


def commands(folder: Path) -> Iterator[Line]:
    """Start-up and single solves."""
    yield Line("`optsel --help`", "0.3 s", str(optsel_command("--help", runs=7)))
    six = optsel_command("solve", workloads.model_path("six_bearing_gearbox"), runs=5)
    yield Line("Six-bearing gearbox, whole command", "2 s, 300 MB", str(six))
    short, long = (
        optsel_command("solve", saved(folder, f"conveyor{n}", workloads.conveyor(n)), runs=5)
        for n in (20, 200)
    )
    yield Line("Three shafts, free arrangement, 20 steps", "3 s, 500 MB", str(short))
    yield Line(
        "The same, 200 steps", "10 times that", f"{long.seconds / short.seconds:.1f} times ({long})"
    )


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
        usage = python("-c", call, path)
        noun = "threads" if threads > 1 else "thread"
        yield Line(
            f"Rating 100,000 rows × 100 steps, {threads} {noun}",
            "5 million bearing-steps a second, 1 GB",
            f"{float(usage.output) / 1e6:.1f} million a second, {usage.megabytes:.0f} MB",
        )


def steps(folder: Path) -> Iterator[Line]:
    """Very long duty tables."""
    short, long = (
        optsel_command("solve", saved(folder, f"long{n}", workloads.long_duty(folder, n)))
        for n in (10_000, 100_000)
    )
    yield Line(
        "Duty table of 10,000 and 100,000 steps, six positions",
        "linear time, 1 GB",
        f"{short}; {long}",
    )


def files(folder: Path) -> Iterator[Line]:
    """Reading at the usual size, and at ten times that."""
    small, large = (
        optsel_command("catalogue", "list", workloads.large_catalogue(folder, n), "--bore", 30)
        for n in (10_000, 100_000)
    )
    yield Line("Reading a catalogue of 10,000 and 100,000 rows", "linear", f"{small}; {large}")
    conveyor = workloads.model_path("conveyor_reducer")
    small, large = (
        optsel_command("solve", conveyor, "--set", f"duty={workloads.time_series(folder, n)}")
        for n in (100_000, 1_000_000)
    )
    yield Line(
        "Conveyor reducer on a series of 100,000 and 1,000,000 samples",
        "linear",
        f"{small}; {large}",
    )
