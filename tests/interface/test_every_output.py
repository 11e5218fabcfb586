"""Every command, with every output format and both systems of units, on three kinds of study."""

import json
import zipfile

import pytest
from support import command, model

import optsel
from optsel.report.files import json_text

GEARBOX = {
    "duty": [{"share": 3, "speed": 1400, "torque": 60}, {"share": 1, "speed": -500, "torque": -90}],
    "conditions": {"lubricant": "VG 150"},
    "require": {"life": 8000},
    "positions": {"a": {"bearing": "SKF 6307"}, "b": {"bearing": "SKF 6207"}},
    "shafts": {"input": {"supports": {"a": 0, "b": 120}}, "output": {}},
    "drive": "input",
    "meshes": [
        {
            "driver": {"shaft": "input", "at": 50, "teeth": 25, "hand": "right"},
            "driven": {"shaft": "output", "at": 50, "teeth": 70},
            "module": 2.5,
            "helix_angle": 12,
            "face_width": 30,
        }
    ],
}
STUDIES = {
    "feasible": GEARBOX,
    "infeasible": GEARBOX | {"limits": {"mass": 0.1}},
    "unloaded": GEARBOX | {"duty": [{"speed": 0, "torque": 0}]},
}
COMMANDS = {
    "solve": ["solve", "s.json"],
    "top": ["solve", "s.json", "--top", "2"],
    "batch": ["solve", "s.json", "t.json"],
    "joint": ["solve", "s.json", "t.json", "--joint", "--part-numbers", "2"],
    "check": ["check", "s.json"],
    "why": ["why", "s.json", "a", "SKF", "6407"],
    "pareto": ["pareto", "s.json", "--objectives", "mass,system_life,power_loss"],
    "sweep": ["sweep", "s.json", "--vary", "require.life=1000,8000", "--vary", "wall=0,5"],
}
FORMATS = ("json", "csv", "xlsx", "html")


def is_sound(path):
    if path.suffix == ".xlsx":
        return zipfile.ZipFile(path).testzip() is None
    if path.suffix == ".json":
        return json.loads(path.read_text(encoding="utf-8"))["format"] == 1
    if path.suffix == ".html":
        return path.read_text(encoding="utf-8").rstrip().endswith("</html>")
    return path.stat().st_size > 0


@pytest.mark.parametrize("units", ["metric", "inch"])
@pytest.mark.parametrize("kind", STUDIES)
@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_writes_every_format(tmp_path, monkeypatch, name, kind, units):
    monkeypatch.chdir(tmp_path)
    for file in ("s.json", "t.json"):
        (tmp_path / file).write_text(json.dumps(STUDIES[kind]))
    arguments = [*COMMANDS[name], "--units", units]
    if name == "sweep":
        runs = [[], *(["--out", f"o.{extension}"] for extension in (*FORMATS, "parquet"))]
    else:
        runs = [[word for extension in FORMATS for word in ("--out", f"o.{extension}")]]
        runs[0] += [] if name == "why" else ["--verbose"]
    for outputs in runs:
        ran = command(*arguments, *outputs)
        assert ran.code == int(kind == "infeasible" and name not in ("why", "sweep")), ran.err
        assert ran.out.strip()
    written = list(tmp_path.glob("o.*"))
    assert len(written) >= len(FORMATS)
    assert all(map(is_sound, written))
    if kind == "feasible" and name in ("solve", "check"):
        size = {"metric": "35 × 80 × 21", "inch": "1.378 × 3.15 × 0.8268"}[units]
        assert size in ran.out
        assert size in (tmp_path / "o.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("units", ["metric", "inch"])
@pytest.mark.parametrize("words", [["list", "--bore", "35"], ["show", "SKF 6307"]])
def test_the_catalogue_commands_in_both_units(words, units):
    ran = command("catalogue", *words, "--units", units)
    assert ran.code == 0
    assert {"metric": "80", "inch": "3.15"}[units] in ran.out


def test_inch_units_reach_sentences_but_not_options(tmp_path):
    study = tmp_path / "s.json"
    position = {"bore": 50, "outside": {"max": 76.2}, "radial": 3000, "speed": 1000}
    position["families"] = ["deep_groove_ball"]
    study.write_text(json.dumps({"positions": {"p": position}, "require": {"life": 9000}}))
    out = command("solve", study, "--units", "inch").out
    assert "positions.p.outside.max = 3 in" in out
    assert "allow positions.p.outside.max 3.543 in\n    --set positions.p.outside.max=90" in out
    assert "(3 in)" in command("why", study, "p", "SKF 6310", "--units", "inch").out


def test_steps_written_from_their_columns_are_plain_json(monkeypatch):
    monkeypatch.setattr(json_text, "_STEPS_AT_ONCE", 2)
    result = optsel.solve(model("conveyor_reducer", duty__0__name='5 %s "ü"', duty__1__speed=0))
    for answer in (result, optsel.top(model("shortest"), 2)):
        written = "".join(json_text.json_chunks(answer.content()))
        assert written == json.dumps(answer.to_dict(), indent=2) + "\n"
