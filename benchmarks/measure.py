"""Timing a call or a whole command, and the row in which a benchmark reports."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")


class Line(NamedTuple):
    """One row of the table."""

    work: str
    measured: str


class Usage(NamedTuple):
    """What a command took."""

    seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def timed(call: Callable[[], T]) -> tuple[T, float]:
    """Return a call's result and its seconds."""
    started = time.perf_counter()
    return call(), time.perf_counter() - started


def _once(arguments: list[str], home: Path | None) -> Usage:
    # A small go-between starts the command, or it would inherit this process's peak memory.
    go_between = (
        "import resource, subprocess, sys, time; t = time.perf_counter();"
        "out, err = open(sys.argv[1], 'w'), subprocess.DEVNULL;"
        "code = subprocess.call(sys.argv[2:], stdout=out, stderr=err);"
        "peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss;"
        "print(code, time.perf_counter() - t, peak)"
    )
    installed = {
        key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"
    }
    with tempfile.NamedTemporaryFile("r") as output:
        line = [sys.executable, "-c", go_between, output.name, sys.executable, *arguments]
        code, seconds, peak = subprocess.run(
            line, capture_output=True, check=True, env=installed, cwd=home
        ).stdout.split()
        if int(code) not in (0, 3):  # 3 is out of time
            raise RuntimeError(f"{' '.join(arguments)} exited with {int(code)}")
        return Usage(
            float(seconds),
            int(peak) / (2**20 if sys.platform == "darwin" else 2**10),
            output.read(),
        )


def python(*arguments: object, runs: int = 1, home: Path | None = None) -> Usage:
    """Return the median time and the peak memory of a Python command, with bytecode cached.

    It runs in `home`, whose packages come first.
    """
    return median([_once(list(map(str, arguments)), home) for _ in range(runs)])


def median(usages: Sequence[Usage]) -> Usage:
    """Return the median time and the peak memory of some runs, with the first one's output."""
    seconds = statistics.median(usage.seconds for usage in usages)
    return Usage(seconds, max(usage.megabytes for usage in usages), usages[0].output)


def optsel_command(*arguments: object, runs: int = 1, home: Path | None = None) -> Usage:
    """Measure a whole `optsel` command."""
    return python("-m", "optsel", *arguments, runs=runs, home=home)


def saved(folder: Path, name: str, study: dict[str, Any]) -> Path:
    """Write a study file."""
    path = folder / f"{name}.json"
    path.write_text(json.dumps(study), encoding="utf-8")
    return path
