"""A study as YAML, and the file that holds an answer's picks."""

import io
import os
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from optsel.inputs.errors import InputError
from optsel.report import sets
from optsel.result.answers import Result, Results, Tabular
from optsel.result.fixed_study import renamed
from optsel.study.loader import tables_of
from optsel.study.schema import Study, origin_of
from optsel.version import VERSION

_WITH_TABLES = ("catalogue", "prices", "duty", "scenarios")


def yaml_of(data: dict[str, Any]) -> str:
    """Return a study's data as YAML, with its keys in their order."""
    writer, text = YAML(typ="safe", pure=True), io.StringIO()
    writer.sort_base_mapping_type_on_output = False  # type: ignore[assignment]
    writer.width = 100
    writer.dump(data, text)
    return text.getvalue()


def picks_text(answer: Tabular, path: Path) -> str:
    """Return the study of an answer's set, as it must read in a file at `path`."""
    remarks = [f"The picks of optsel {VERSION}, fixed. `optsel check` rates them."]
    if isinstance(answer, Results) and answer.failure:
        answer = answer.failure
    elif isinstance(answer, Results):
        answer, which = sets.featured(answer)
        remarks.append(f"They are those of {which}.")
    if not isinstance(answer, Result):
        raise InputError("only one set of bearings can be saved as a study. Save a single result.")
    study = answer.as_study()
    remarks += [one["text"] for one in answer.waived]
    moved = {name: _seen_from(path.absolute().parent, study, name) for name in tables_of(study)}
    data = study.to_dict()
    data |= {key: renamed(data[key], moved) for key in _WITH_TABLES if key in data}
    heading = "".join(f"# {''.join(filter(str.isprintable, text))}\n" for text in remarks)
    return heading + yaml_of(data)


def _seen_from(folder: Path, study: Study, name: str) -> str:
    """Return the path from a folder to a study's table. An absolute one stays as it is."""
    if os.path.isabs(os.path.expanduser(name)):
        return name
    table = origin_of(study).folder.path_of(name)
    table = table.parent.resolve() / table.name
    try:
        return Path(os.path.relpath(table, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return table.as_posix()
