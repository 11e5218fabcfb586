"""Reading a study file, and the catalogue that a study names."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from optsel.catalogue.assembly import assemble
from optsel.catalogue.editions.files import EDITIONS
from optsel.catalogue.entry import CatalogueFile
from optsel.catalogue.table import Catalogue
from optsel.inputs import files, limits, yaml_text
from optsel.inputs.errors import Fault, InputError, refuse
from optsel.inputs.source import Source
from optsel.inputs.yaml_text import KeyPath
from optsel.study import overrides
from optsel.study.schema import Origin, Study, from_origin, origin_of, overridden, variant
from optsel.study.sections import CatalogueEntry, TableFile


def read_study(path: str | os.PathLike[str], values: Mapping[str, Any] | None = None) -> Study:
    """Read a study file, with dotted keys set before it is validated."""
    name = os.fspath(path)
    text, code_page = files.decode(files.read_bytes(Path(name), limits.STUDY_BYTES, name), name)
    document = yaml_text.parse(text, name)
    if not isinstance(document.data, dict):
        message = "is no study: it needs keys such as positions. `optsel example` prints some."
        raise InputError(Fault(message, file=name))
    folder = files.Folder(Path(name).absolute().parent, opened=[files.InputFile.at(name)])
    origin = overridden(
        Origin(document.data, name, document.lines, folder, code_page), values or {}
    )
    try:
        study = from_origin(origin)
    except InputError as error:
        faults = sorted(document.faults + error.faults, key=lambda fault: fault.line or 0)
        raise InputError(faults) from None
    refuse(document.faults)
    return study


def title(study: Study) -> str:
    """Return a study's name, or else its file's."""
    return study.name or Path(origin_of(study).file).stem or "study"


def source(study: Study, table: TableFile, key: KeyPath) -> Source:
    """Return a table file that a study names, with the study's column mapping."""
    try:
        data = origin_of(study).folder.read(table.path)
    except InputError as error:
        raise InputError(origin_of(study).fault(key, error.faults[0].message, table.path)) from None
    columns = tuple((study.columns | table.columns).items())
    return Source(table.path, data, columns, table.sheet, table.decimal, str(key[0]))


def _catalogue_file(study: Study, entry: CatalogueEntry) -> CatalogueFile | str:
    if entry.path in EDITIONS:
        return EDITIONS[entry.path]
    stated = (entry.manufacturer, entry.family, entry.rating_basis)
    return CatalogueFile(source(study, entry, ("catalogue",)), *(text or "" for text in stated))


def catalogue_of(study: Study) -> Catalogue:
    """Return the study's catalogue, with its prices."""
    entries = tuple(_catalogue_file(study, entry) for entry in study.catalogue)
    return assemble(entries, source(study, study.prices, ("prices",)) if study.prices else None)


def tables_of(study: Study) -> list[str]:
    """Return the paths of the table files that a study and its scenarios name."""
    studies = [study]
    for values in study.scenarios.values():
        with suppress(InputError):
            studies.append(variant(study, overrides.flattened(values)))
    tables = (table for own in studies for table in (*own.catalogue, own.prices, own.duty))
    return [t.path for t in tables if isinstance(t, TableFile) and t.path not in EDITIONS]


def read_files(study: Study) -> Study:
    """Read a study's tables now, so that it can be solved where they are out of reach."""
    for path in tables_of(study):
        with suppress(InputError):  # it is reported when the table is needed
            origin_of(study).folder.read(path)
    return study


def inputs_of(study: Study | None) -> list[files.InputFile]:
    """Return the files that a study was read from, and those that it names."""
    if study is None:
        return []
    folder = origin_of(study).folder
    return folder.opened + [files.InputFile.at(folder.path_of(t)) for t in tables_of(study)]
