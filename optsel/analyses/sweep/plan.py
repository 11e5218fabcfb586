"""A sweep made ready to run: its columns, its identity, and the order of its points."""

import hashlib
import json
from collections.abc import Container, Generator, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from typing import Any

from optsel.analyses import workers as pool
from optsel.analyses.sweep.evaluate import EDITION_COLUMN, Evaluator, Row
from optsel.analyses.sweep.points import Axis, Points, Values
from optsel.analyses.sweep.recorded import recorded_of
from optsel.analyses.sweep.released import NOTICE, as_released
from optsel.analyses.sweep.reuse import tightness
from optsel.analyses.sweep.varied import in_whole_numbers, key_faults
from optsel.catalogue.designation import split_pair
from optsel.inputs.errors import Fault, InputError, refuse
from optsel.inputs.files import InputFile
from optsel.milp.effort import effort_for
from optsel.result import assumptions
from optsel.result.review.study import of_study
from optsel.selection.job import Job, prepare
from optsel.study.loader import catalogue_of, inputs_of, read_files, tables_of
from optsel.study.python_data import texts_in
from optsel.study.schema import Study, from_origin, origin_of, supported, variant

FORMAT = 2
RELEASED_FORMAT = 1
FIGURES = (
    "objective",
    "gap",
    "mass_kg",
    "cost",
    "power_loss_w",
    "system_life_h",
    "part_numbers",
    "efficiency",
)
REVIEW = ("severity", "findings", "waived")
ID_COLUMN = "sweep_id"
_NAME_FILES = ("catalogue", "prices", "duty", "scenarios")


class Plan:
    """`columns` are those of every row; `identity` differs for another study, file or grid."""

    def __init__(
        self,
        study: Study,
        points: Points,
        time_limit: float | None = None,
        gap: float = 0.0,
        point_files: Sequence[InputFile] = (),
        record: Iterable[str] = (),
        format: int = FORMAT,
    ) -> None:
        effort_for(time_limit, gap)
        self.study = _with_its_files(study, points)
        self.points = points
        self.format = format
        self._stated = (points, time_limit, gap, point_files)
        released = format == RELEASED_FORMAT
        solved = as_released(self.study) if released else self.study
        self.evaluator = Evaluator(solved, time_limit, gap, released)
        self.columns = self._columns()
        self._check()
        if released:  # it left fractions in whole-number keys as they fell
            self.warnings = [NOTICE]
        else:
            self.points, self.warnings = in_whole_numbers(self.study, points)
        job = self._first_job()
        self.assumptions = assumptions.of_study(job) if job else []
        self.warnings += [one["text"] for one in of_study(job)] if job else []
        self._record = [record] if isinstance(record, str) else list(record)
        self.recorded = recorded_of(job or prepare(solved), self._record) if self._record else {}
        message = "is a column of this sweep already. Leave it out."
        refuse([Fault(message, "record", key) for key in self.recorded if key in self.columns])
        self.columns += self.recorded
        self.evaluator.recorded = self.recorded
        self.identity = self._identity()
        self.inputs = [*inputs_of(self.study), *point_files]

    def in_format(self, format: int) -> "Plan":
        """Return the same sweep as a file of another format holds it."""
        return Plan(self.study, *self._stated, self._record, format)

    def _columns(self) -> list[str]:
        study = self.study
        keys = self.points.keys
        columns = ["point", *keys, "status", *(FIGURES if study.meshes else FIGURES[:-1])]
        for name, position in study.positions.items():
            sets = position.matched_set != "never" or f"positions.{name}.matched_set" in keys
            sets |= "positions.*.matched_set" in keys
            sets |= split_pair(position.bearing or "")[0]
            columns += [name, f"{name}.manufacturer"]
            if sets:
                columns.append(f"{name}.matched_set")
        columns += [f"{name}.arrangement" for name, _, _ in supported(study)]
        if self.format != RELEASED_FORMAT:
            columns += [name for name in REVIEW if name not in study.positions]
            columns.append(EDITION_COLUMN)
        columns.append("message")
        message = "would collide with a column of the sweep. Rename the position."
        taken = [*columns, ID_COLUMN]
        if not study.meshes:
            taken.append("efficiency")
        refuse(
            [
                origin_of(study).fault(("positions", n), message)
                for n in study.positions
                if taken.count(n) > 1
            ]
        )
        if twice := [key for key in keys if columns.count(key) > 1]:
            raise InputError(Fault("is no key of a study.", twice[0]))
        return columns

    def _check(self) -> None:
        """Refuse what no point's values could mend."""
        first = self.points.at(0)
        for key in self.points.keys:
            refuse(key_faults(self.study, key, first.get(key) or 1))
        if not any(
            key.split(".")[0] in ("catalogue", "prices", "columns") for key in self.points.keys
        ):
            catalogue_of(self.evaluator.study)

    def _first_job(self) -> Job | None:
        """Return the job of the first sound point, whose assumptions stand for the sweep's."""
        for number in range(min(self.points.count, 20)):
            with suppress(InputError):
                return prepare(self.evaluator.study_at(self.points.at(number)))
        return None

    def _identity(self) -> str:
        """Read every file that some point needs, so that it travels and is part of the identity."""
        digest = hashlib.sha256(self.points.digest())
        digest.update(json.dumps(self.study.to_dict(), default=str).encode())
        if self.recorded:
            digest.update(json.dumps(list(self.recorded)).encode())
        names = set(tables_of(read_files(self.study)))
        for values in _naming_files(self.points):
            with suppress(InputError):
                names.update(tables_of(read_files(variant(self.study, values))))
        contents = origin_of(self.study).folder.contents
        for name in sorted(names):
            digest.update(hashlib.sha256(contents.get(name, b"")).digest())
        with suppress(InputError):
            digest.update(catalogue_of(self.evaluator.study).checksum.encode())
        return f"v{self.format}-{digest.hexdigest()[:16]}"

    def rows(
        self,
        workers: int | None = None,
        executor: Any = None,
        done: Container[int] = (),
        count: int | None = None,
    ) -> Generator[Row, None, None]:
        """Yield the rows of the `count` points that are not `done`, as they finish."""
        numbers = self.points.in_order([_direction(axis) for axis in self.points.axes])
        items = ((number, self.points.at(number)) for number in numbers if number not in done)
        count = self.points.count if count is None else count
        with closing(pool.run(self.evaluator, items, count, workers, executor)) as rows:
            for row in rows:
                yield {column: row.get(column) for column in self.columns}


def _with_its_files(study: Study, points: Points) -> Study:
    """Return a copy of a study that reads afresh the files which the points name."""
    origin = origin_of(study)
    named = set(texts_in(list(_naming_files(points))))
    return from_origin(replace(origin, folder=origin.folder.without(named)), study)


def _naming_files(points: Points) -> Iterator[dict[str, Any]]:
    for axis in points.axes:
        if any(map(_names_file, axis.keys)):
            yield from map(axis.at, range(len(axis)))


def _names_file(key: str) -> bool:
    return key.split(".")[0] in _NAME_FILES and (
        key.startswith("catalogue") or key.endswith((*_NAME_FILES, "path"))
    )


def _direction(axis: Axis) -> int:
    """Return 1 or -1 if an axis is a bound that tightens along or against it, and 0 otherwise."""
    if not isinstance(axis, Values):
        return 0
    first, last = (tightness(axis.keys[0], axis.values[i]) for i in (0, len(axis) - 1))
    if first is None or last is None:
        return 0
    return 1 if first <= last else -1
