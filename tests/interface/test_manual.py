"""The manual's examples run and print what it shows, and its references leave nothing out.

A fence with a file name after its language is saved under that name. `console` and `pycon` fences
are run, in a page's order.
"""

import dataclasses
import doctest
import re
import shlex
from pathlib import Path
from typing import is_typeddict

import pytest
import typer.main
from support import ROOT, command, model

import optsel
from optsel.cli.main import app
from optsel.result import keys as result_keys

PAGES = [ROOT / "README.md", ROOT / "catalogues/README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def text_of(*pages):
    return "".join((ROOT / page).read_text(encoding="utf-8") for page in pages)


def run_console(text):
    for example in re.split(r"^\$ optsel ", text, flags=re.MULTILINE)[1:]:
        line, _, shown = example.partition("\n")
        line, _, target = line.partition(" > ")
        ran = command(*shlex.split(line))
        assert ran.code == int("infeasible\n" in shown), ran.err
        if target:
            Path(target).write_text(ran.out, encoding="utf-8")
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown or "...", ran.out, flags), ran.out


@pytest.mark.parametrize(
    "page", [p for p in PAGES if re.search("```(console|pycon)", text_of(p))], ids=lambda p: p.name
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, name, text in FENCE.findall(text_of(page)):
        if name:
            Path(name).write_text(text, encoding="utf-8")
        elif language == "console":
            run_console(text)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
            assert not doctest.DocTestRunner().run(session).failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), flags=re.MULTILINE)
            assert anchor in [re.sub(r"[`,]", "", h).lower().replace(" ", "-") for h in headings]


def missing(names, *pages):
    written = set(re.findall(r"[\w-]+", " ".join(re.findall(r"`([^`\n]+)`", text_of(*pages)))))
    return set(names) - written


def test_every_study_key_is_described():
    schema = command("schema").json()
    keys = {
        key for part in [schema, *schema["$defs"].values()] for key in part.get("properties", ())
    }
    assert len(keys) > 100
    assert not missing(
        keys,
        "docs/study-file.md",
        "docs/gearboxes.md",
        "docs/planetary.md",
        "docs/tables.md",
        "docs/catalogue-files.md",
    )


def test_every_option_is_described():
    def options(one):
        own = [name for param in one.params for name in param.opts if name.startswith("--")]
        return own + [
            name for sub in getattr(one, "commands", {}).values() for name in options(sub)
        ]

    found = options(typer.main.get_command(app))
    assert "--resume" in found
    assert not missing(found, "docs/commands.md", "docs/sweeps.md")


def test_every_public_name_and_result_key_is_described():
    result = optsel.solve(model("trade_off")).to_dict()
    keys = [*optsel.__all__, *result, *result["totals"], *result["positions"]["impeller_end"]]
    assert not missing(keys, "docs/python.md")


def table_rows(page, heading):
    """Return the cells of the table whose first line starts with `heading`."""
    table = text_of(page).partition(f"\n{heading}")[2].partition("\n\n")[0]
    return [line.split("|")[1:-1] for line in table.splitlines()[2:]]


def names_in(cell):
    """Return the names in backticks, but for those of a remark in brackets."""
    return re.findall(r"`(\w+)`", re.sub(r"\(.*?\)", "", cell))


def test_the_table_of_result_keys_is_that_of_the_result():
    rows = table_rows("docs/python.md", "| Key | Holds |")
    fields = {one.name for one in dataclasses.fields(optsel.Result) if one.name[0] != "_"}
    assert {key for cell, _ in rows for key in names_in(cell)} == fields | {"format"}


def test_the_table_of_records_is_that_of_their_types():
    described = {}
    for record, _, cell in table_rows("docs/python.md", "| Record |"):
        if record.strip():  # otherwise the row goes on with the record above
            own = described.setdefault(record.strip("` "), set())
        own.update(names_in(cell))
    types = {name: one for name, one in vars(result_keys).items() if is_typeddict(one)}
    assert described == {name: set(one.__annotations__) for name, one in types.items()}


def test_the_model_page_names_the_parts_of_the_model():
    links = [{"same_bore": ["impeller_end", "coupling_end"]}]
    built = optsel.build(model("trade_off", links=links, limits={"mass": 9, "part_numbers": 1}))
    names = [part.local_name for part in built.model.component_objects()]
    assert {"budget", "same", "part_numbers", "one_arrangement"} <= set(names)
    assert not missing(names, "docs/model.md")
