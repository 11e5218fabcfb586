"""A REXS model as a study file, checked by reading it back."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from optsel.exchange.mapping.draft import Draft
from optsel.exchange.mapping.own_bearings import table_of
from optsel.exchange.notes import Notes
from optsel.exchange.rexs.reading import read_model
from optsel.exchange.study_text import study_text
from optsel.inputs import yaml_text
from optsel.inputs.errors import Fault, InputError
from optsel.inputs.files import Folder, InputFile
from optsel.selection.job import prepare
from optsel.study import overrides
from optsel.study.schema import Origin, Study, from_origin


class Imported(NamedTuple):
    """A study, its text, and the tables that belong beside it, by name."""

    study: Study
    text: str
    tables: dict[str, bytes]
    notes: Notes


def import_rexs(
    path: str | os.PathLike[str],
    keep_bearings: bool = False,
    values: Mapping[str, Any] | None = None,
    target: Path | None = None,
) -> Imported:
    """Return a model's study, as it is to stand in the file `target`. Nothing is written."""
    source = Path(path)
    name = source.name.partition(".rexs")[0] or source.name
    try:
        model = read_model(source)
        draft = Draft(model, keep_bearings)
        data: dict[str, Any] = {"name": name}
        tables = {}
        if draft.positions.rows:
            table = f"{target.stem if target else name}_bearings.csv"
            tables[table] = table_of(draft.positions.rows)
            data["catalogue"] = ["builtin", table]
        data |= draft.keys
        folder = Folder((target or source).absolute().parent, tables.copy(), [InputFile.at(path)])
        _checked(data, folder, draft)
    except InputError as error:
        raise InputError(replace(fault, file=os.fspath(path)) for fault in error.faults) from None
    changed = overrides.apply(data, values or {})[0]
    notes = replace(draft.notes, to_state=_unstated(draft.notes.to_state, data, changed))
    title = f"Imported from {source.name}: REXS {model.version}, by {model.program or 'no name'}."
    text = study_text(changed, title, notes, draft.comments)
    study = from_origin(Origin(yaml_text.parse(text).data, folder=folder))
    prepare(study)
    return Imported(study, text, tables, notes)


def _checked(data: dict[str, Any], folder: Folder, draft: Draft) -> None:
    """Refuse a model whose figures no study may have, and name its components."""
    parts = {f"meshes.{i}": link.part for i, link in enumerate(draft.power.meshes)}
    parts |= {f"shafts.{body.name}": body.main for body in draft.machine.bodies}
    parts |= {f"positions.{name}": one.own.part for name, one in draft.positions.supports.items()}

    def located(fault: Fault) -> Fault:
        part = parts.get(".".join(fault.key.split(".")[:2]))
        key = f"{part}, as {fault.key}" if part else fault.key
        return replace(fault, key=key, line=part.line if part else None)

    try:
        prepare(from_origin(Origin(data, folder=folder)))
    except InputError as error:
        raise InputError(map(located, error.faults)) from None


def _unstated(sentences: list[str], before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    """Drop the sentences about keys that the user has set. Each starts with its key."""

    def value(data: dict[str, Any], key: str) -> list[Any]:
        paths = (overrides.path_of(data, own) for own in overrides.expanded(data, key))
        return [overrides.value_at(data, path) for path in paths]

    def is_open(key: str) -> bool:
        try:
            return value(before, key) == value(after, key)
        except InputError:  # its entry was removed
            return False

    return [text for text in sentences if is_open(text.partition(":")[0])]
