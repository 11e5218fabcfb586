"""Many studies in one call. One that is bad does not stop the others."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from optsel.analyses import workers as pool
from optsel.analyses.solve import solve
from optsel.inputs.errors import InputError
from optsel.inputs.files import InputFile
from optsel.milp.effort import effort_for
from optsel.result.answers import FORMAT, Result, Tabular, summary_row
from optsel.study.loader import inputs_of, read_files, read_study, title
from optsel.study.schema import Study, origin_of

Given: TypeAlias = Study | str | os.PathLike[str]
Studies: TypeAlias = Iterable[Given] | Mapping[str, Given]
_WORST_FIRST = ("error", "no_solution_in_time", "infeasible", "feasible", "optimal")


@dataclass(frozen=True)
class Batch(Tabular):
    """The results of several studies, by name."""

    studies: dict[str, Result]
    _files: list[InputFile] = field(default_factory=list, compare=False, repr=False, kw_only=True)

    def _inputs(self) -> list[InputFile]:
        return self._files + [file for own in self.studies.values() for file in own._inputs()]

    @property
    def status(self) -> str:
        """The worst of the studies' statuses."""
        return min(
            (r.status for r in self.studies.values()), key=_WORST_FIRST.index, default="optimal"
        )

    def content(self) -> dict[str, Any]:
        studies = {name: result.content() for name, result in self.studies.items()}
        return {"format": FORMAT, "status": self.status, "studies": studies}

    def rows(self) -> list[dict[str, Any]]:
        return [{"study": name} | summary_row(result) for name, result in self.studies.items()]


def named(
    studies: Studies, values: Mapping[str, Any] | None = None
) -> dict[str, Study | InputError]:
    """Read the studies. Each goes by its name, or its file's, or its path where those clash."""

    def opened(given: Given) -> Study | InputError:
        try:
            return (
                given.with_values(values or {})
                if isinstance(given, Study)
                else read_study(given, values)
            )
        except InputError as error:
            return error

    if isinstance(studies, Mapping):
        return {str(name): opened(given) for name, given in studies.items()}
    listed = [studies] if isinstance(studies, Study | str | os.PathLike) else list(studies)
    paths = [
        origin_of(given).file if isinstance(given, Study) else os.fspath(given) for given in listed
    ]
    found = list(map(opened, listed))
    names = [
        title(s) if isinstance(s, Study) else os.path.splitext(os.path.basename(p))[0]
        for s, p in zip(found, paths, strict=True)
    ]
    uses = Counter(names)
    names = [
        name if uses[name] == 1 else path or name for name, path in zip(names, paths, strict=True)
    ]
    uses = Counter(names)
    names = [name if uses[name] == 1 else f"{name} ({i + 1})" for i, name in enumerate(names)]
    return dict(zip(names, found, strict=True))


def _failed(error: InputError) -> Result:
    return Result("error", errors=str(error).splitlines())


@dataclass(frozen=True)
class _Solver:
    time_limit: float | None
    gap: float

    def __call__(self, items: Iterable[tuple[str, Study]]) -> Iterator[tuple[str, Result]]:
        return map(self._solved, items)

    def _solved(self, item: tuple[str, Study]) -> tuple[str, Result]:
        try:
            return item[0], solve(item[1], time_limit=self.time_limit, gap=self.gap)
        except InputError as error:
            return item[0], _failed(error)


def solve_named(
    studies: Mapping[str, Study | InputError],
    workers: int | None,
    executor: Any,
    time_limit: float | None,
    gap: float,
    progress: Callable[[int, int], None] | None = None,
) -> Batch:
    """Solve each study on its own; the time limit holds for each."""
    effort_for(time_limit, gap)
    results = {name: _failed(bad) for name, bad in studies.items() if isinstance(bad, InputError)}
    good = {name: study for name, study in studies.items() if isinstance(study, Study)}
    items = ((name, read_files(study)) for name, study in good.items())
    for name, result in pool.run(_Solver(time_limit, gap), items, len(good), workers, executor):
        results[name] = result
        if progress:
            progress(len(results), len(studies))
    failed = [studies[name] for name, result in results.items() if result.status == "error"]
    files = [file for study in failed for file in _files_of(study)]
    return Batch({name: results[name] for name in studies}, _files=files)


def _files_of(study: Study | InputError) -> list[InputFile]:
    if isinstance(study, Study):
        return inputs_of(study)
    return [InputFile.at(fault.file) for fault in study.faults if fault.file]
