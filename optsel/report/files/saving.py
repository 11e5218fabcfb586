"""Saving an answer in the format that the file's extension names."""

import os
from collections.abc import Iterable
from pathlib import Path

from optsel.analyses.sweep.swept import Swept
from optsel.inputs.errors import Fault, InputError
from optsel.inputs.files import InputFile
from optsel.report.display import Display
from optsel.report.files import spreadsheets
from optsel.report.files.json_text import json_chunks
from optsel.report.files.sheets import Sheet, sheets_of
from optsel.report.files.whole_file import cannot_write, whole_file
from optsel.result.answers import Tabular

EXTENSIONS = (".json", ".csv", ".xlsx", ".html")
STUDY_EXTENSIONS = (".yaml", ".yml")  # for an answer with one set to fix


def check_target(
    path: Path, inputs: Iterable[InputFile] = (), extensions: tuple[str, ...] = EXTENSIONS
) -> None:
    """Refuse an output path before any work is spent on it."""
    if path.suffix.lower() not in extensions:
        raise InputError(
            Fault(f"must end in one of {', '.join(extensions)}.", "output file", str(path))
        )
    if not path.absolute().parent.is_dir():
        raise InputError(
            Fault("its folder does not exist. Create it first.", "output file", str(path))
        )
    if any(file.is_at(path) for file in inputs):
        raise InputError(Fault("is one of the inputs. Choose another.", "output file", str(path)))
    if os.name == "nt" and path.is_file():  # there, a file that Excel holds cannot be replaced
        try:
            path.open("rb+").close()
        except OSError as error:
            raise cannot_write(path, error) from None


def save(answer: Tabular, path: Path, show: Display) -> None:
    """Write an answer, whole or not at all. JSON is always in metric units."""
    check_target(path, answer._inputs(), (*EXTENSIONS, *STUDY_EXTENSIONS))
    extension = path.suffix.lower()
    with whole_file(path) as draft:
        if extension == ".json":
            with draft.open("w", encoding="utf-8") as stream:
                stream.writelines(json_chunks(answer.content()))
        elif extension == ".html":
            from optsel.report.html.page import page_of

            draft.write_text(page_of(answer, show), encoding="utf-8")
        elif extension == ".xlsx":
            from optsel.report.files.overview_sheet import blocks_of
            from optsel.report.files.workbook import write_xlsx

            identity = getattr(answer, "identity", "")
            write_xlsx(sheets_of(answer, show), blocks_of(answer, show), draft, identity)
        elif extension in STUDY_EXTENSIONS:
            from optsel.report.files.study_file import picks_text

            draft.write_text(picks_text(answer, path), encoding="utf-8")
        elif isinstance(answer, Swept):
            spreadsheets.write_csv(
                Sheet(answer.columns, [list(r.values()) for r in answer.points]), draft
            )
        else:
            spreadsheets.write_csv(next(iter(sheets_of(answer, show).values())), draft)
