"""The `optsel` command."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from optsel.cli import catalogue, importing, solving, sweeping
from optsel.inputs.errors import Fault, InputError, nearest
from optsel.report.plain_text import PLAIN
from optsel.version import VERSION

app = Typer(
    help="Choose the proven lightest, cheapest or most efficient rolling bearings for a gearbox.",
    epilog="Exit status: 0 answered; 1 infeasible, or a check failed; 2 bad input; 3 out of time.",
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (solving.solve, solving.check, solving.why, solving.pareto, sweeping.sweep):
    app.command()(command)
app.command("import")(importing.import_model)
app.add_typer(catalogue.app, name="catalogue")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"optsel {VERSION}")
        raise Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Take the options that stand before a command."""


@app.command()
def example(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="The study to print.")] = None,
) -> None:
    """List the example studies and models, or print one."""
    from importlib import resources

    shipped = resources.files("optsel.models").iterdir()
    files = (file for file in shipped if file.name.endswith((".yaml", ".rexs")))
    texts = {file.name.removesuffix(".yaml"): file.read_text(encoding="utf-8") for file in files}
    if name is None:
        for known, text in sorted(texts.items()):
            comment = next(line for line in text.splitlines() if line.startswith(("#", "<!--")))
            print(f"{known:<{max(map(len, texts))}}  {comment.strip('#<!-> ')}")
    elif (known := name.removesuffix(".yaml")) in texts:
        print(texts[known], end="")
    else:
        raise InputError(Fault(f"is not known. {nearest(name, sorted(texts))}", "example", name))


@app.command()
def schema() -> None:
    """Print the JSON Schema of a study file."""
    import json

    from optsel.study.schema import Study

    print(
        json.dumps(
            {"$schema": "https://json-schema.org/draft/2020-12/schema"} | Study.model_json_schema(),
            indent=2,
        )
    )


def run() -> None:
    """Run the command line. Bad input gets a message; only a bug gets a traceback."""
    os.environ.setdefault(
        "OPENBLAS_NUM_THREADS", "1"
    )  # no formula needs BLAS, and its threads are slow to start
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # it would scan every installed package
    gc.set_threshold(300_000, 5, 10)  # imports make many objects and no garbage
    atexit.register(gc.freeze)  # nor is a last collection of any use
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=PLAIN)
    try:
        app(prog_name="optsel")
    except InputError as error:
        lines = ("".join(filter(str.isprintable, line)) for line in str(error).split("\n"))
        print("error:", "\n".join(lines), file=sys.stderr)
        raise SystemExit(2) from None
