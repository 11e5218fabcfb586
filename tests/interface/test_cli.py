"""The commands, their exit statuses, and what goes to which stream."""

import json
import os
import subprocess
import sys

import pytest
from support import MODELS, command, model

import optsel

SHORTEST, CONVEYOR = MODELS / "shortest.yaml", MODELS / "conveyor_reducer.yaml"
EXAMPLES = sorted(path.stem for path in MODELS.glob("*.yaml"))


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_prints_and_solves_within_100_columns(tmp_path, name):
    (tmp_path / "study.yaml").write_text(command("example", name).out, encoding="utf-8")
    ran = command("solve", tmp_path / "study.yaml", "--verbose")
    assert ran.code == (1 if "infeasible" in name else 0)
    assert max(map(len, (ran.out + ran.err).splitlines())) <= 100
    assert name in command("example").out


@pytest.mark.parametrize("columns", [80, 120])
@pytest.mark.parametrize(
    "arguments",
    [
        ("solve", CONVEYOR, "-v"),
        ("solve", CONVEYOR, "--top", 3),
        ("pareto", MODELS / "trade_off.yaml"),
    ],
)
def test_nothing_is_cut_off_at_other_widths(monkeypatch, columns, arguments):
    monkeypatch.setenv("COLUMNS", str(columns))
    out = command(*arguments).out
    assert max(map(len, out.splitlines())) <= columns
    assert "…" not in out


def test_json_is_alone_on_standard_output_and_has_the_promised_keys():
    ran = command("solve", CONVEYOR, "--json")
    result = ran.json()
    position = result["positions"]["in_A"]
    assert "thin film" in ran.err
    assert result == optsel.solve(optsel.load(CONVEYOR)).to_dict()
    assert result.keys() >= {
        "format",
        "status",
        "objective",
        "gap",
        "totals",
        "shafts",
        "positions",
        "assumptions",
        "warnings",
    }
    assert result["totals"].keys() >= {
        "mass_kg",
        "cost",
        "power_loss_w",
        "system_life_h",
        "part_numbers",
    }
    assert position.keys() >= {
        "manufacturer",
        "designation",
        "family",
        "bore_mm",
        "outside_mm",
        "width_mm",
        "mass_kg",
        "cost",
    }
    assert position.keys() >= {"basic_life_h", "life_h", "static_safety", "power_loss_w"}
    assert position["steps"][0].keys() >= {
        "radial_n",
        "axial_n",
        "speed_rpm",
        "equivalent_load_n",
        "kappa",
        "a_iso",
        "friction_torque_nmm",
    }


def test_the_table_shows_margins_and_what_binds_and_verbose_the_steps():
    plain, verbose = (command("solve", SHORTEST, *more).out for more in ((), ("--verbose",)))
    assert "main 24,300 3.64 2.42 3.64 44.8 life" in " ".join(plain.split())
    assert "21,000" in verbose
    assert "21,000" not in plain


def test_inch_units():
    out = command("solve", SHORTEST, "--units", "inch", "--verbose").out
    assert all(text in out for text in ("2.953 × 6.299 × 1.457", "6.614 lb", "4,721"))


@pytest.mark.parametrize(
    ("code", "arguments"),
    [
        (0, ("check", SHORTEST, "--set", "positions.main.bearing=SKF 6315")),
        (1, ("check", SHORTEST, "--set", "positions.main.bearing=SKF 6215")),
        (1, ("check", SHORTEST, "--set", "positions.main.bearing=SKF 6316")),
        (2, ("check", SHORTEST)),
        (1, ("solve", SHORTEST, "--set", "require.life=1e9")),
        (1, ("solve", SHORTEST, "--set", "require.life=1e9", "--top", 2)),
        (1, ("pareto", SHORTEST, "--set", "require.life=1e9")),
        (2, ("solve", "nowhere.yaml")),
        (2, ("solve", SHORTEST, "--set", "require.life")),
        (2, ("solve", SHORTEST, "--set", "require.life=[")),
        (2, ("solve", SHORTEST, "--out", "result.pdf")),
        (2, ("solve", SHORTEST, "--gap", "2")),
        (2, ("solve", SHORTEST, "--part-numbers", "2")),
        (2, ("pareto", SHORTEST, "--objectives", "mass,weight")),
        (2, ("why", SHORTEST, "mian", "6315")),
        (0, ("why", SHORTEST, "main", "SKF", "6215")),
        (2, ("catalogue", "show", "XYZ")),
        (0, ("catalogue", "show", "NU", "208", "ECP")),
        (0, ("catalogue", "check")),
        (0, ("catalogue", "list", "--family", "thrust_ball", "--bore", "1 cm")),
        (2, ("example", "nothing")),
        (3, ("solve", CONVEYOR, "--set", "limits.part_numbers=2", "--time-limit", 0)),
    ],
)
def test_exit_statuses(code, arguments):
    ran = command(*arguments)
    assert ran.code == code
    assert ran.err.startswith("error: ") if code == 2 else ran.out


def test_lists_of_results():
    assert len(command("solve", SHORTEST, "--top", 3, "--json").json()["solutions"]) == 3
    points = command("pareto", MODELS / "trade_off.yaml", "--max-points", 3, "--json").json()[
        "points"
    ]
    assert [point["knee"] for point in points] == [False, True, False]


def test_a_bad_file_does_not_stop_a_batch(tmp_path):
    (tmp_path / "bad.yaml").write_text("positions: 3")
    files = [
        SHORTEST,
        tmp_path / "bad.yaml",
        MODELS / "infeasible_housing.yaml",
        MODELS / "motor.yaml",
    ]
    ran = command("solve", *files, "--json")
    statuses = {name: result["status"] for name, result in ran.json()["studies"].items()}
    assert statuses == {
        "shortest": "optimal",
        "bad": "error",
        "Tight housing": "infeasible",
        "Belt-drive motor": "optimal",
    }
    assert (ran.code, command("solve", files[0], files[2]).code) == (2, 1)
    assert "line 1" in ran.err
    assert optsel.batch(files, workers=2).to_dict() == ran.json()


def test_studies_of_one_name_are_kept_apart():
    assert len(command("solve", SHORTEST, SHORTEST, "--json").json()["studies"]) == 2


def test_joint(tmp_path):
    (tmp_path / "light.yaml").write_text(
        SHORTEST.read_text().replace("21 kN", "9 kN") + "quantity: 10"
    )
    arguments = "solve", SHORTEST, tmp_path / "light.yaml", "--joint"
    apart, shared = (
        command(*arguments, *more, "--json").json() for more in ((), ("--part-numbers", 1))
    )
    assert (apart["totals"]["part_numbers"], shared["totals"]["part_numbers"]) == (2, 1)
    assert (shared["status"], shared["gap"], shared["totals"]["mass_kg"]) == ("optimal", 0, 33)
    assert "SKF 6315/C3 11" in " ".join(command(*arguments, "--part-numbers", 1).out.split())


def python(script):
    return subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=100
    )


def test_help_imports_nothing_heavy():
    script = (
        "import atexit, sys; from optsel.cli.main import run; sys.argv = ['optsel', '--help'];"
        "heavy = {'numpy', 'pandas', 'pyomo', 'pydantic'};"
        "atexit.register(lambda: print(heavy & set(sys.modules))); run()"
    )
    assert python(script).stdout.endswith("set()\n")


def test_version_and_completion():
    assert command("--version").out == f"optsel {optsel.__version__}\n"
    asked = {"_OPTSEL_COMPLETE": "complete_bash", "COMP_WORDS": "optsel s", "COMP_CWORD": "1"}
    done = subprocess.run(
        [sys.executable, "-m", "optsel"], env=os.environ | asked, capture_output=True, text=True
    )
    assert done.stdout.split() == ["solve", "sweep", "schema"]


def test_a_terminal_that_lacks_our_characters():
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [sys.executable, "-m", "optsel", "solve", SHORTEST],
        env=ascii_only,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "SKF 6315" in done.stdout) == (0, True)


def test_a_closed_pipe_does_not_cost_the_saved_file(tmp_path):
    line = [sys.executable, "-m", "optsel", "solve", MODELS / "shortest.yaml", "--out", "r.json"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, cwd=tmp_path) as process:
        process.stdout.close()
    saved = json.loads((tmp_path / "r.json").read_text())
    assert saved["positions"]["main"]["designation"] == "6315"


@pytest.mark.parametrize("target", ["study.json", "prices.csv"])
@pytest.mark.parametrize("verb", [["solve"], ["sweep", "--vary", "require.life=1,2", "--force"]])
def test_an_output_never_replaces_an_input(tmp_path, verb, target):
    (tmp_path / "prices.csv").write_text("designation,price\n6315,90\n")
    keys = model("shortest").to_dict() | {"prices": "prices.csv"}
    (tmp_path / "study.json").write_text(json.dumps(keys))
    before = (tmp_path / target).read_bytes()
    ran = command(*verb, tmp_path / "study.json", "--out", tmp_path / target)
    assert ran.code == 2 and "one of the inputs" in ran.err
    assert (tmp_path / target).read_bytes() == before


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("solve", ()),
        ("check", ()),
        ("build", ()),
        ("pareto", ()),
        ("top", (2,)),
        ("sweep", ({},)),
        ("why", ("a", "b")),
    ],
)
def test_a_path_is_no_study(name, more):
    with pytest.raises(optsel.InputError, match=r"optsel\.load"):
        getattr(optsel, name)("study.yaml", *more)


def test_a_base_designation_leads_to_its_suffixed_row():
    assert "SKF 32009 X" in command("why", MODELS / "shortest.yaml", "main", "SKF 32009").err
