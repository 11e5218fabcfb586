"""Saved reports: their content, that users' text stays text, and that files are whole."""

import csv
import json
import re
import shutil

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook
from support import bearing, command, model, write_table

import optsel
from optsel.report.files import spreadsheets

NASTY = ["<b>x</b>", "=1+1", "[red]", "</script><img src=x onerror=alert(1)>"]


@pytest.fixture(scope="module")
def nasty(tmp_path_factory):
    """A study file in which every name that a user can give is markup or a formula."""
    folder = tmp_path_factory.mktemp("nasty")
    rows = [
        bearing(n, 30, 62 + i, 16, 20 + i, 11, family="deep_groove_ball", manufacturer="@m")
        for i, n in enumerate(NASTY[:3])
    ]
    keys = {
        "name": NASTY[3],
        "title_block": {"project": NASTY[3], "author": NASTY[1]},
        "catalogue": write_table(folder / "c.csv", rows),
        "duty": [{"name": name, "speed": 900} for name in NASTY],
        "require": {"life": 9000},
        "positions": {NASTY[0]: {}, NASTY[1]: {}, NASTY[2]: {"radial": 2650}},
        "shafts": {
            NASTY[3]: {"supports": {NASTY[0]: 0, NASTY[1]: 100}, "forces": [{"at": 20, "y": 3150}]}
        },
        "scenarios": {NASTY[0]: {"duty_scale.speed": 1.01}},
    }
    (folder / "study.json").write_text(json.dumps(keys))
    return folder / "study.json"


def sheets_in(path):
    book = CalamineWorkbook.from_path(path)
    tables = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    return {
        name: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        for name, rows in tables.items()
    }


@pytest.mark.parametrize(
    ("units", "bore", "force"),
    [
        ("metric", ("Bore [mm]", 1), ("Radial [N]", 1)),
        ("inch", ("Bore [in]", 25.4), ("Radial [lbf]", 4.448222)),
    ],
)
def test_the_workbook_has_numbers_units_and_quantities(tmp_path, units, bore, force):
    result = optsel.solve(model("planetary_stage"))
    optsel.save(result, tmp_path / "r.xlsx", units=units)
    sheets = sheets_in(tmp_path / "r.xlsx")
    released = ["Parts", "Ratings", "Steps", "Checks", "Mounting", "Totals", "Notes"]
    assert list(sheets) == [*released, "Overview"]
    assert (sheets["Parts"][0]["Quantity"], sheets["Parts"][0]["Positions"]) == (3, "planet")
    assert sheets["Parts"][1][bore[0]] == approx(45 / bore[1])
    assert sheets["Steps"][0][force[0]] == approx(4167 * 1.15 / force[1], rel=1e-4)


def test_the_parts_list_counts_a_matched_set_as_two(tmp_path):
    position = {
        "bearing": "SKF 7208 BECBP",
        "matched_set": True,
        "count": 2,
        "radial": 900,
        "speed": 900,
    }
    result = optsel.check(
        optsel.Study(positions={"a": position, "b": position | {"matched_set": False}})
    )
    optsel.save(result, tmp_path / "r.csv")
    parts = list(csv.DictReader((tmp_path / "r.csv").read_text().splitlines()))
    lines = [(part["Quantity"], part["Positions"], part["Width [mm]"]) for part in parts]
    assert lines == [("4", "a", "18.0"), ("2", "b", "18.0")]
    assert 6 * float(parts[0]["Mass [kg]"]) == approx(result.totals["mass_kg"])


def answers(path):
    study = optsel.load(path)
    return {
        "solve": optsel.solve(study),
        "infeasible": optsel.solve(study.with_values({"require.life": 1e9})),
        "top": optsel.top(study, 3),
        "front": optsel.pareto(study, ["mass", "system_life"]),
        "front of three": optsel.pareto(study, ["mass", "system_life", "part_numbers"]),
        "sweep": optsel.sweep(study, {"require.life": [1000, 9000, 1e9], "name": NASTY}),
        "sampled sweep": optsel.sweep(
            study, {"require.life": (1e3, 2e4), "duty_scale.speed": (1, 2)}, samples=12
        ),
        "batch": optsel.batch([study, "nowhere.yaml"]),
        "joint": optsel.joint([study, study], part_numbers=1),
        "why": optsel.why(study, NASTY[2], NASTY[0]),
    }


@pytest.fixture(scope="module")
def every_answer(nasty):
    return answers(nasty)


def test_users_text_stays_text_in_spreadsheets(tmp_path, every_answer):
    import zipfile

    for answer in every_answer.values():
        for name in ("r.csv", "r.xlsx", "r.json"):
            optsel.save(answer, tmp_path / name)
        cells = [
            c
            for row in csv.reader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines())
            for c in row
        ]
        assert not [cell for cell in cells if re.match(r"[=@+]|-\D", cell)]
        with zipfile.ZipFile(tmp_path / "r.xlsx") as archive:
            assert not any(b"<f>" in archive.read(name) for name in archive.namelist())
    optsel.save(every_answer["solve"], tmp_path / "r.xlsx")
    assert [row["Position"] for row in sheets_in(tmp_path / "r.xlsx")["Ratings"]] == NASTY[:3]


def test_users_text_stays_text_in_the_terminal_the_lp_file_and_notebooks(
    tmp_path, nasty, every_answer
):
    ran = command("solve", nasty, "--verbose", "--export", tmp_path / "m.lp")
    assert all(text in ran.out for text in NASTY)
    assert not re.search(r"[\[\]@/]|<b|1\+1", (tmp_path / "m.lp").read_text())
    for name in ("solve", "infeasible", "front", "batch", "why"):
        html = every_answer[name]._repr_html_()
        assert "<table" in html
        assert "<b>x" not in html and "<img" not in html


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def fails_midway(sheet, path):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (tmp_path / "r.csv").write_text("old")
    monkeypatch.setattr(spreadsheets, "write_csv", fails_midway)
    with pytest.raises(optsel.InputError, match="No space left"):
        optsel.save(optsel.solve(model("shortest")), tmp_path / "r.csv")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("r.csv", "old")]


@pytest.fixture(scope="module")
def conveyor_page(tmp_path_factory):
    path, result = (
        tmp_path_factory.mktemp("page") / "r.html",
        optsel.solve(model("conveyor_reducer")),
    )
    optsel.save(result, path)
    return result, path.read_text(encoding="utf-8")


def test_the_page_holds_what_reproduces_it(tmp_path, conveyor_page):
    import html

    result, page = conveyor_page
    (tmp_path / "again.yaml").write_text(
        html.unescape(re.search(r"(?s)<pre>(.*?)</pre>", page)[1]), encoding="utf-8"
    )
    assert optsel.solve(optsel.load(tmp_path / "again.yaml")) == result
    assert re.search(rf"optsel {optsel.__version__}, Pyomo .*highspy", page)
    assert re.search(r"SHA-256: <code>[0-9a-f]{64}", page)


def test_python_gets_the_same_figures(conveyor_page, every_answer):
    result, page = conveyor_page
    figures = optsel.figures(result)
    assert (
        list(figures)
        == re.findall(r'data-plot="(\w+)"', page)
        == ["life", "loss", "damage_by_step", "loss_by_step", "candidates"]
    )
    stars = [trace.x[0] for trace in figures["candidates"].data if trace.name == "The pick"]
    assert stars == [own["mass_kg"] for own in result.positions.values()]
    assert "infeasible" in [
        trace.name for trace in optsel.figures(every_answer["sweep"])["map"].data
    ]


@pytest.fixture(scope="module")
def tab():
    """One tab serves all pages, as a new one is slow to start."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        options = ["--disable-gpu", "--disable-quic"]
        page = playwright.chromium.launch(executable_path=program, args=options).new_page(
            offline=True
        )
        events = []
        page.on("console", lambda one: one.type in ("error", "warning") and events.append(one.text))
        page.on("pageerror", lambda error: events.append(str(error)))
        page.on("request", lambda request: events.append(request.url))
        yield page, events


def opened(tab, path):
    """Open a page, and return it with its complaints and the further requests that it made."""
    page, events = tab
    events.clear()
    page.goto(path.as_uri())
    if page.locator(".plot").count():
        page.wait_for_selector("body.drawn")
    return page, [event for event in events if event != path.as_uri()]


def test_every_page_draws_offline_with_no_errors_and_no_markup_of_the_users(
    tmp_path, tab, every_answer
):
    for name, answer in every_answer.items():
        optsel.save(answer, tmp_path / f"{name}.html")
        page, events = opened(tab, tmp_path / f"{name}.html")
        assert (name, events) == (name, [])
        assert page.locator("img, b, svg tspan[style*='bold']").count() == 0
        assert page.locator(".plot").count() == page.locator(".plot .svg-container").count()
        assert NASTY[0] in page.inner_text("body")


def test_hovering_over_the_front_shows_the_set(tmp_path, tab, every_answer):
    optsel.save(every_answer["front"], tmp_path / "r.html")
    page, _ = opened(tab, tmp_path / "r.html")
    page.locator("#front .point").first.hover(force=True)
    first = every_answer["front"][0].positions[NASTY[0]]
    assert (
        f"{NASTY[0]}: @m {first['designation']}" in page.locator("#front .hovertext").text_content()
    )
