"""What the commands share: reading `--set`, showing progress, and delivering an answer."""

import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

from optsel.inputs import pace
from optsel.inputs.errors import Fault, InputError
from optsel.report import overviews, sets
from optsel.report.display import Display, display_for
from optsel.result.answers import Results, Tabular
from optsel.study import overrides

EXIT_STATUS = {"infeasible": 1, "fail": 1, "error": 2, "no_solution_in_time": 3, "interrupted": 130}
_PATIENCE_S = 1.5


def column_mapping(pairs: list[str] | None) -> dict[str, str | int]:
    """Read `--columns`; a heading may be a column's number, from 1."""
    split = (overrides.assignment(text, "--columns") for text in pairs or ())
    return {field: int(heading) if heading.isdecimal() else heading for field, heading in split}


def values_of(settings: list[str] | None, columns: list[str] | None = None) -> dict[str, Any]:
    """Read `--set` and `--columns` as dotted keys and their values."""
    values = {f"columns.{field}": heading for field, heading in column_mapping(columns).items()}
    for text in settings or ():
        key, value = overrides.assignment(text, "--set")
        try:
            if not value:
                raise InputError("has no value. To remove a key, set it to null.")
            values[key] = overrides.value_of(value)
        except InputError as error:
            raise InputError(Fault(error.faults[0].message, "--set", text)) from None
    return values


def print_json(content: Any) -> None:
    """Print JSON on standard output."""
    from optsel.report.files.json_text import json_chunks

    sys.stdout.writelines(json_chunks(content))


def warn(warnings: Iterable[str], show: Display | None = None) -> None:
    """Print warnings on standard error."""
    if listed := list(warnings):
        from optsel.report.terminal import Terminal

        sys.stdout.flush()
        Terminal(show or Display(), errors=True).section("Warnings", listed, "yellow")


class Output:
    """Where an answer goes. Paths and units are checked before any work is done.

    `fixes_picks` tells whether the answer will have a set that can be saved as a study.
    """

    def __init__(
        self,
        as_json: bool,
        out: list[Path] | None,
        units: str,
        verbose: bool = False,
        *,
        fixes_picks: bool = False,
    ) -> None:
        self.as_json = as_json
        self.out = out or []
        self.verbose = verbose
        self.show = display_for(units)
        for path in self.out:
            from optsel.report.files.saving import EXTENSIONS, STUDY_EXTENSIONS, check_target

            check_target(path, (), EXTENSIONS + STUDY_EXTENSIONS if fixes_picks else EXTENSIONS)

    def deliver(self, answer: Tabular, status: str = "") -> NoReturn:
        """Print and save an answer, and exit with the status's code."""
        try:
            self._print(answer)
        finally:  # a closed pipe, as with `| head`, must not cost the files
            for path in self.out:
                self._save(answer, path, status)
        raise SystemExit(EXIT_STATUS.get(status, 0))

    def _save(self, answer: Tabular, path: Path, status: str) -> None:
        from optsel.report.files.saving import STUDY_EXTENSIONS, save

        as_study = path.suffix.lower() in STUDY_EXTENSIONS
        if as_study and status in EXIT_STATUS:
            print(f"{path} is not written, as there is no set that passes.", file=sys.stderr)
            return
        save(answer, path, self.show)
        if as_study and isinstance(answer, Results):
            print(f"{path} holds {sets.featured(answer)[1]}.", file=sys.stderr)

    def _print(self, answer: Tabular) -> None:
        if self.as_json:
            print_json(answer.content())
        else:
            from optsel.report.terminal import Terminal

            Terminal(self.show).answer(answer, verbose=self.verbose)
        warn(overviews.warnings_of(answer), self.show)


@contextmanager
def progress_bar(unit: str) -> Iterator[Callable[[float, float | None, int], None] | None]:
    """Yield a function that takes the work done, its total and a count; None off a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

    columns = (
        BarColumn(),
        TextColumn(f"{{task.fields[count]:,}} {unit}"),
        TimeRemainingColumn(),
        TextColumn("left"),
    )
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=None, count=0)
        yield lambda done, total, count: bar.update(task, completed=done, total=total, count=count)


@contextmanager
def counting_bar(unit: str) -> Iterator[Callable[[int, int], None] | None]:
    """Yield a function that takes the items done and their total."""
    with progress_bar(unit) as update:
        yield None if update is None else lambda done, total: update(done, total, done)


@contextmanager
def working() -> Iterator[None]:
    """On a terminal, show what a long solve is doing, and for how long."""
    if not sys.stderr.isatty():
        yield
        return
    doing, done = deque(["working"], maxlen=1), threading.Event()
    watcher = threading.Thread(target=_show_work, args=(doing, done), daemon=True)
    watcher.start()
    try:
        with pace.heard_by(doing.append):
            yield
    finally:
        done.set()
        watcher.join()


def _show_work(doing: deque[str], done: threading.Event) -> None:
    started = time.monotonic()
    if done.wait(_PATIENCE_S):
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("", spinner="line") as status:
        while not done.is_set():
            status.update(Text(f"{time.monotonic() - started:.0f} s: {doing[0]}"))
            done.wait(0.25)


def time_left(time_limit: float | None, started: float) -> float | None:
    """Return what loading has left of a time limit. A bad one stays, to be refused."""
    if time_limit is None or not time_limit >= 0:
        return time_limit
    return max(time_limit - (time.monotonic() - started), 0.0)
