"""Version 1.0, installed beside this one, and commands that are run on both."""

import csv
import json
import statistics
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.measure import Usage, optsel_command

COMMIT = "5395c07"
SAME_WORK = ("--set", "catalogue=builtin-1", "--set", "practice=none")


@cache
def installed(folder: Path) -> Path:
    """Return where the release is installed. It shares this environment's libraries."""
    source, target = folder / "release.tar", folder / "release"
    subprocess.run(
        ["git", "archive", "-o", source, COMMIT], cwd=Path(__file__).parents[1], check=True
    )
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target"]
    subprocess.run([*install, str(target), str(source)], check=True, capture_output=True)
    return target


def model(folder: Path, name: str) -> Path:
    """Return a study as the release shipped it."""
    return installed(folder) / "optsel" / "models" / f"{name}.yaml"


def command(folder: Path, *arguments: object) -> Usage:
    """Measure a whole command of the release."""
    return optsel_command(*arguments, home=installed(folder))


class Race(NamedTuple):
    """The same command, now and in the release."""

    now: Usage
    then: Usage

    def __str__(self) -> str:
        speed = self.then.seconds / self.now.seconds
        return f"{speed:.2f} times as fast: {self.now}, against {self.then}"


def race(
    folder: Path, *arguments: object, ours: tuple[str, ...] = SAME_WORK, runs: int = 1
) -> Race:
    """Run a command on both in turn, and return the medians. Only this version gets `ours`."""
    turns = [(optsel_command(*arguments, *ours), command(folder, *arguments)) for _ in range(runs)]
    medians = (
        own[0]._replace(seconds=statistics.median(one.seconds for one in own))
        for own in zip(*turns, strict=True)
    )
    return Race(*medians)


def same_work(folder: Path, *arguments: object, runs: int = 1) -> Race:
    """Race a command that can print JSON, and refuse answers that differ."""
    found = race(folder, *arguments, "--json", runs=runs)
    if _picks(json.loads(found.now.output)) != _picks(json.loads(found.then.output)):
        raise RuntimeError(f"the release answers otherwise: {arguments}")
    return found


def _picks(answer: dict[str, Any]) -> list[Any]:
    return [
        [(own["manufacturer"], own["designation"]) for own in one["positions"].values()]
        for one in answer.get("points", [answer])
    ]


def same_sweep(folder: Path, *arguments: object) -> Race:
    """Race a sweep on one worker, and refuse rows that differ."""
    line = ("sweep", *arguments, "--workers", 1, "--force", "--out")
    now = optsel_command(*line, folder / "now.csv", *SAME_WORK)
    then = command(folder, *line, folder / "then.csv")
    ours, theirs = (
        sorted(
            csv.DictReader((folder / name).read_text("utf-8-sig").splitlines()),
            key=lambda r: r["point"],
        )
        for name in ("now.csv", "then.csv")
    )
    picks = [name.removesuffix(".manufacturer") for name in theirs[0] if "." in name]
    columns = ["status", "mass_kg", *picks]
    if [[r[n] for n in columns] for r in ours] != [[r[n] for n in columns] for r in theirs]:
        raise RuntimeError(f"the release's rows differ: {arguments}")
    return Race(now, then)
