"""A sweep's CSV file, to which each row is added as it finishes.

A row is one line that ends in the sweep's identity. So a torn last line can be told and cut
off, and a file from another sweep is refused.
"""

import csv
import os
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from optsel.analyses.sweep.evaluate import Row
from optsel.analyses.sweep.plan import FIGURES, ID_COLUMN, Plan
from optsel.inputs.errors import Fault, InputError
from optsel.report.files.spreadsheets import csv_line, unguarded
from optsel.report.files.whole_file import cannot_write, whole_file

KEPT = "The finished rows are kept: mend this, then add --resume."
ANOTHER = (
    "was made from another study, catalogue or grid. Use another file, or --force without --resume."
)
_SYNC_S = 1.0


def heading_of(plan: Plan) -> bytes:
    """Return the first line of a sweep's file."""
    return csv_line([*plan.columns, ID_COLUMN]).encode()


class Journal:
    """`offsets` holds where each point's row starts, and 0 while it has none."""

    def __init__(self, path: Path, plan: Plan, *, resume: bool) -> None:
        self.path = path
        self.plan = plan
        self.heading = heading_of(plan)
        self.offsets = np.zeros(plan.points.count, dtype=np.int64)
        self.counts: Counter[str] = Counter()
        self.synced = time.monotonic()
        try:
            self.stream = path.open("a+b", buffering=0)
        except OSError as error:
            raise cannot_write(path, error) from None
        try:
            self._lock()
            self.size = self._scan() if resume else 0
            self._start()
        except BaseException:
            self.close()
            raise

    def __contains__(self, point: object) -> bool:
        return isinstance(point, int) and bool(self.offsets[point])

    def close(self) -> None:
        self.stream.close()

    def _refuse(self, message: str, line: int | None = None) -> InputError:
        return InputError(Fault(message, file=str(self.path), line=line))

    def _lock(self) -> None:
        with suppress(ImportError):  # Windows has no flock
            import fcntl

            try:
                fcntl.flock(self.stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise self._refuse("is being written by another sweep. Wait for it.") from None
            except OSError:
                return  # this file system has no locks

    def _scan(self) -> int:
        """Note the finished rows, and return the length of the file's sound part."""
        with self.path.open("rb") as stream:
            if (first := stream.readline()) != self.heading:
                if self.heading.startswith(first):
                    return 0
                raise self._refuse(ANOTHER)
            size = len(first)
            status = self.plan.columns.index("status")
            for number, line in enumerate(stream, 2):
                if not line.endswith(b"\n"):
                    break
                cells = _cells(line)
                if len(cells) == len(self.plan.columns) + 1 and cells[-1] != self.plan.identity:
                    raise self._refuse(ANOTHER)
                point = (
                    int(cells[0])
                    if len(cells) == len(self.plan.columns) + 1 and cells[0].isdecimal()
                    else -1
                )
                if not 0 <= point < len(self.offsets) or point in self:
                    raise self._refuse("is damaged. Delete this line, and resume again.", number)
                self.offsets[point] = size
                size = size + len(line)
                self.counts[cells[status]] += 1
        return size

    def _start(self) -> None:
        try:
            self.stream.truncate(self.size)
        except OSError as error:
            raise cannot_write(self.path, error) from None
        if not self.size:
            self._append(self.heading)

    def _append(self, line: bytes) -> None:
        try:
            written = 0
            while written < len(line):
                written += self.stream.write(line[written:])
            if time.monotonic() - self.synced > _SYNC_S:
                os.fsync(self.stream.fileno())
                self.synced = time.monotonic()
        except OSError as error:
            with suppress(OSError):
                self.stream.truncate(self.size)
            raise cannot_write(self.path, error, KEPT) from None
        self.size += len(line)

    def add(self, row: Row) -> None:
        """Put a row on the disk."""
        start = self.size
        self._append(csv_line([*row.values(), self.plan.identity]).encode())
        self.offsets[row["point"]] = start
        self.counts[row["status"]] += 1

    def _lines(self) -> Iterator[bytes]:
        with self.path.open("rb") as stream:
            for offset in self.offsets:
                stream.seek(int(offset))
                yield stream.readline()

    def rows(self) -> Iterator[Row]:
        """Yield the rows of a finished sweep, in the order of their points."""
        for point, line in enumerate(self._lines()):
            texts = zip(self.plan.columns, _cells(line), strict=False)
            row = {name: _typed(self.plan, name, unguarded(text)) for name, text in texts}
            varied = self.plan.points.at(point).items()
            yield (
                row | {"point": point} | {k: v for k, v in varied if not isinstance(v, list | dict)}
            )

    def sort(self) -> None:
        """Put a finished file in the order of its points, and close it."""
        if (np.diff(self.offsets) < 0).any():
            with whole_file(self.path) as draft:
                with draft.open("wb") as stream:
                    stream.write(self.heading)
                    stream.writelines(self._lines())
                if os.name == "nt":  # an open file cannot be replaced there
                    self.close()
        self.close()


def _cells(line: bytes) -> list[str]:
    try:
        return next(csv.reader([line.decode(errors="replace")]), [])
    except csv.Error:
        return []


def _typed(plan: Plan, name: str, text: str) -> Any:
    if not text:
        return None
    if own := plan.recorded.get(name):
        return text == "True" if own.kind is bool else own.kind(text)
    if name in FIGURES:
        return int(text) if name == "part_numbers" else float(text)
    return text == "True" if name.endswith(".matched_set") else text
