"""Run the named benchmarks, or all, and print a Markdown table."""

import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks import families, gearbox, sizes, sweeps

BENCHMARKS = {
    run.__name__: run
    for run in (
        *(sizes.commands, sweeps.grid, sweeps.loads, sweeps.workers, sweeps.growth),
        *(sizes.rating, sizes.steps, sizes.files, families.family),
        *(gearbox.design, gearbox.log, gearbox.front, gearbox.elastic),
    )
}


def main(names: list[str]) -> None:
    """Print a row for each measurement as it is made."""
    if unknown := set(names) - set(BENCHMARKS):
        raise SystemExit(f"No benchmark {', '.join(unknown)}. Choose from {', '.join(BENCHMARKS)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Work | Measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in names or BENCHMARKS:
            for line in BENCHMARKS[name](Path(folder)):
                print(f"| {' | '.join(line)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
