"""Version 1.0, installed beside this one, and commands that are run on both."""

import csv
import json
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.measure import Usage, median, optsel_command

COMMIT = "5395c07"
SAME_WORK = ("--set", "catalogue=builtin-1", "--set", "practice=none")


@cache
def installed(folder: Path) -> Path:
    """Return where the release is installed, with its benchmarks. Libraries are shared."""
    source, target = folder / "release.tar", folder / "release"
    subprocess.run(
        ["git", "archive", "-o", source, COMMIT], cwd=Path(__file__).parents[1], check=True
    )
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target"]
    subprocess.run([*install, str(target), str(source)], check=True, capture_output=True)
    subprocess.run(["tar", "-xf", source, "-C", target, "benchmarks"], check=True)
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
    return Race(*map(median, zip(*turns, strict=True)))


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


def sweeps(
    folder: Path, *arguments: object, runs: int = 3, on_defaults: bool = False
) -> list[Race]:
    """Race a sweep on one worker. On the same work, the rows must agree."""
    line = ("sweep", *arguments, "--workers", 1, "--force", "--out")
    ours = [(folder / "now.csv", *SAME_WORK), (folder / "defaults.csv",)][: 1 + on_defaults]
    turns = [
        [command(folder, *line, folder / "then.csv"), *(optsel_command(*line, *o) for o in ours)]
        for _ in range(runs)
    ]
    now, then = (_rows(folder / name) for name in ("now.csv", "then.csv"))
    picks = [name.removesuffix(".manufacturer") for name in then[0] if "." in name]
    columns = ["status", "mass_kg", *picks]
    if [[r[n] for n in columns] for r in now] != [[r[n] for n in columns] for r in then]:
        raise RuntimeError(f"the release's rows differ: {arguments}")
    released, *others = map(median, zip(*turns, strict=True))
    return [Race(own, released) for own in others]


def _rows(path: Path) -> list[dict[str, str]]:
    rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    return sorted(rows, key=lambda row: row["point"])
