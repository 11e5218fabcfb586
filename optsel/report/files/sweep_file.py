"""Running a sweep into a file, so that no finished row is ever lost."""

import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from optsel.analyses.sweep.evaluate import Row
from optsel.analyses.sweep.plan import FIGURES, ID_COLUMN, RELEASED_FORMAT, Plan
from optsel.analyses.sweep.swept import Swept
from optsel.inputs.errors import Fault, InputError
from optsel.report.display import Display
from optsel.report.files import saving
from optsel.report.files.journal import ANOTHER, Journal, heading_of
from optsel.report.files.whole_file import whole_file

_BATCH_ROWS = 20_000


class Finished(NamedTuple):
    """How many points ended in each status, and the rows if they were asked for."""

    counts: dict[str, int]
    swept: Swept


def run_to_file(
    plan: Plan,
    path: Path,
    resume: bool,
    force: bool,
    workers: int | None,
    executor: Any,
    *,
    keep_rows: bool = False,
    show: Display | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Finished:
    """Run the points that the file lacks. Formats other than CSV grow in `<path>.partial.csv`."""
    extension = path.suffix.lower()
    partial = _growing(path)
    if resume:
        plan = _as_begun(plan, path, partial)
    _check(plan, path, partial, resume, force)
    if resume and path.exists() and not partial.exists() and not keep_rows:
        return Finished({"finished earlier": plan.points.count}, Swept.of(plan, []))
    with closing(Journal(partial, plan, resume=resume)) as journal:
        left = plan.points.count - journal.counts.total()
        with closing(plan.rows(workers, executor, journal, left)) as rows:
            for row in rows:
                journal.add(row)
                if progress:
                    progress(journal.counts.total(), plan.points.count)
        in_memory = keep_rows or extension not in (".csv", ".parquet")
        swept = Swept.of(plan, journal.rows() if in_memory else [])
        if extension == ".csv":
            journal.sort()
        elif extension == ".parquet":
            _write_parquet(plan, journal.rows, path)
        else:
            saving.save(swept, path, show or Display())
    if partial != path:
        partial.unlink()
    return Finished(dict(journal.counts), swept)


def _growing(path: Path) -> Path:
    return path if path.suffix.lower() == ".csv" else path.with_name(f"{path.name}.partial.csv")


def _as_begun(plan: Plan, path: Path, partial: Path) -> Plan:
    """Return the plan in the format of the file to go on with; a misfit is refused later."""
    with suppress(OSError):
        if partial.is_file():
            with partial.open("rb") as stream:
                first = stream.readline(2**20)
            if not heading_of(plan).startswith(first):
                released = plan.in_format(RELEASED_FORMAT)
                return released if first == heading_of(released) else plan
        elif path.is_file() and plan.identity.encode() not in _labels(path):
            return plan.in_format(RELEASED_FORMAT)
    return plan


def _check(plan: Plan, path: Path, partial: Path, resume: bool, force: bool) -> None:
    saving.check_target(path, plan.inputs, (*saving.EXTENSIONS, ".parquet"))
    saving.check_target(partial, plan.inputs)
    if path.suffix.lower() == ".parquet" and find_spec("pyarrow") is None:
        raise InputError('Parquet needs an extra: pip install ".[parquet]". Or write a .csv file.')
    for present in filter(Path.exists, (partial, path)):
        if not resume and not force:
            message = "exists. Add --resume to go on with it, or --force to overwrite it."
            raise InputError(Fault(message, file=str(present)))
    if (
        resume
        and path.is_file()
        and not partial.exists()
        and plan.identity.encode() not in _labels(path)
    ):
        raise InputError(Fault(ANOTHER, file=str(path)))


def _labels(path: Path) -> bytes:
    """Return the parts of a finished file in which its identity stands."""
    if path.suffix.lower() == ".xlsx" and zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            return b"".join(archive.read(n) for n in archive.namelist() if n == "docProps/core.xml")
    with path.open("rb") as stream:
        head = stream.read(2**16)
        stream.seek(max(path.stat().st_size - 2**20, 0))
        return head + stream.read()


def _write_parquet(plan: Plan, rows_of: Callable[[], Iterator[Row]], path: Path) -> None:
    import pyarrow as pa
    from pyarrow import parquet

    keys = plan.points.keys
    kinds = {(key, type(row[key])) for row in rows_of() for key in keys if row[key] is not None}
    textual = {key for key, kind in kinds if kind not in (int, float)}
    types = dict.fromkeys(plan.columns, pa.string())
    types |= {
        name: pa.float64() for name in types if name in (*FIGURES, *keys) and name not in textual
    }
    types |= {
        name: pa.bool_() for name in types if name.endswith(".matched_set") and name not in keys
    }
    types |= dict.fromkeys(["point", "part_numbers"], pa.int64())
    arrow = {float: pa.float64(), int: pa.int64(), bool: pa.bool_(), str: pa.string()}
    types |= {name: arrow[own.kind] for name, own in plan.recorded.items()}
    schema = pa.schema(types, metadata={ID_COLUMN: plan.identity})
    rows = rows_of()
    with whole_file(path) as draft, parquet.ParquetWriter(draft, schema) as writer:
        while batch := list(islice(rows, _BATCH_ROWS)):
            texts = [
                row | {key: str(row[key]) for key in textual if row[key] is not None}
                for row in batch
            ]
            writer.write_table(pa.Table.from_pylist(texts, schema))
