"""The command that makes a study of another program's model."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from optsel.cli import options as o


def import_model(
    model: Annotated[Path, Argument(metavar="MODEL", help="A .rexs, .rexsj or .rexsz file.")],
    out: Annotated[Path, Option("--out", metavar="STUDY.yaml", help="The study to write.")],
    keep_bearings: Annotated[
        bool, Option("--keep-bearings", help="Fix the model's bearings, where they can be rated.")
    ] = False,
    settings: o.Settings = None,
) -> None:
    """Write a REXS gearbox model as a study."""
    from optsel.cli.output import values_of
    from optsel.exchange.importing import import_rexs
    from optsel.inputs.files import InputFile
    from optsel.report.display import Display
    from optsel.report.files.saving import check_target
    from optsel.report.files.whole_file import whole_file
    from optsel.report.terminal import Terminal
    from optsel.study.loader import tables_of

    inputs = [InputFile.at(model)]
    check_target(out, inputs, (".yaml", ".yml"))
    imported = import_rexs(model, keep_bearings, values_of(settings), out)
    study = imported.study
    named = (name for name in tables_of(study) if name not in imported.tables)
    inputs += [InputFile.at(out.parent / name) for name in named]
    files = {out.with_name(name): table for name, table in imported.tables.items()}
    files[out] = imported.text.encode("utf-8")
    for path in files:
        check_target(path, inputs, (path.suffix.lower(),))
    for path, content in files.items():
        with whole_file(path) as draft:
            draft.write_bytes(content)

    terminal = Terminal(Display())
    counts = (
        f"shafts {len(study.shafts)}, meshes {len(study.meshes)}, positions {len(study.positions)}"
    )
    terminal.line(f"Wrote {' and '.join(map(str, reversed(files)))}: {counts}", "bold")
    for heading, sentences in imported.notes.sections().items():
        terminal.section(heading, ("".join(filter(str.isprintable, text)) for text in sentences))
