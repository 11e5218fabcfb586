"""Parameters, arithmetic on them, and `*` in dotted keys."""

import pickle
import re
import subprocess
import sys

import pytest
from support import MODELS, command, picks, write_table

import optsel
from optsel import InputError, Study

REDUCER = """
parameters: {span: 120, z1: 21, power: 18.5 kW, life: 20000, place: $span / 4}
duty: [{speed: 1450, power: 0.8 * $power}]
require: {life: $life}
positions:
  a: {bore: 35, families: [deep_groove_ball]}
  b: {bore: 35, families: [deep_groove_ball]}
shafts:
  input: {supports: {a: 0, b: $span}}
  output: {}
drive: input
meshes:
  - driver: {shaft: input, at: $place, teeth: $z1}
    driven: {shaft: output, teeth: round(3.5 * $z1)}
    module: 2.5
"""


@pytest.fixture
def reducer(tmp_path):
    path = tmp_path / "reducer.yaml"
    path.write_text(REDUCER)
    return path


def one(parameters, study=None, **position):
    own = {"bore": 40, "radial": 4000, "speed": 1000} | position
    return Study(parameters=parameters, positions={"p": own}, **study or {})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("$a + 2 * $b", 20),
        ("-$a ^ 2 + 2 ** 3 ^ 2", 412),
        ("round($b / 2)", 3),
        ("round(-$b / 2)", -3),
        ("round(1.15 * $a)", 12),
        ("round(1.005 * $a / 10, 2)", 1.01),
        ("floor(0.29 * $a * 10)", 29),
        ("ceil(0.07 * $a * 10)", 7),
        ("$a * sin(30) + cos(90) + tan(45)", 6),
        ("atan2($b, $b) + asin(0.5) + acos(0.5) + atan(1)", 180),
        ("max($a, $b, 1) - min($a, $b) + abs(-1) + sqrt(16) + log10($a) + ln(exp(2))", 13),
        ("round($a * pi)", 31),
        ("$force", 2000),
        ("$force * $arm / 254", 400),
        ("($a + $b) kN", 15000),
        ("$a kN", 10000),
        ("$β * $ratio", 35),
    ],
)
def test_arithmetic(text, expected):
    stated = {"a": 10, "b": "$a / 2", "force": "2 kN", "arm": "2 in", "β": 10, "ratio": "70 / 20"}
    assert one(stated, axial=text).positions["p"].axial == expected


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("$spam", 'no parameter spam. Did you mean "span"'),
        ("rond($span)", 'Did you mean "round"'),
        ("$span + span", "written $span"),
        ("$span / 0", "divides by zero"),
        ("tan(90) * $span", "divides by zero"),
        ("sqrt(-$span)", "outside its range"),
        ("(-$span) ^ 0.5", "outside its range"),
        ("$span ** 9 ** 9 ** 9", "finite number"),
        ("sqrt($span, 2)", "too many values"),
        ("$span" + " + 1" * 50, "200 characters"),
        ("$span.real", "is no arithmetic"),
        ("$span // 2", "is no arithmetic"),
        ("$span # 2", "is no arithmetic"),
        ("2 ($span)", "lacks a *"),
        ("1,5 * $span", "decimal mark"),
        ("$span + 2 kN", "a unit on one term"),
        ("$force kN", "from a parameter already"),
        ("$arm", '"in" is no unit of force'),
        ("2 * $share", "unclear in arithmetic"),
        ("2 * $pounds", "unclear in arithmetic"),
    ],
)
def test_bad_arithmetic(text, said):
    stated = {"span": 200, "force": "2 kN", "arm": "2 in", "share": "5 %", "pounds": "3 lb"}
    with pytest.raises(InputError, match=re.escape(said)) as error:
        one(stated, axial=text)
    assert [fault.key for fault in error.value.faults] == ["positions.p.axial"]


@pytest.mark.parametrize(
    ("parameters", "said"),
    [
        ({"a": "$b", "b": "$c + 1", "c": "$a"}, "depends on itself: a needs b needs c needs a"),
        ({"a": "$a"}, "depends on itself"),
        ({"$a": 1}, "is no name"),
        ({"a": [1, 2]}, "is not a plain number"),
        ({"a": "3 bananas"}, "no known unit"),
        ({"a": "$b", "b": "wide"}, "is not a number"),
        ([1], "must be a mapping"),
    ],
)
def test_bad_parameters(parameters, said):
    with pytest.raises(InputError, match=said) as error:
        one(parameters)
    assert len(error.value.faults) == 1


def test_every_kind_of_number():
    study = Study(
        parameters={"n": 3, "f": "2 kN", "life": "200 Mrev", "most": "70 %", "t": "158 °F"},
        duty=[
            {"share": "$most", "speed": "500 * $n", "own": "$f", "power": "$n kW"},
            {"share": "30 %", "speed": 900, "own": "max($f, 2500)", "load_factor": "sqrt($n + 1)"},
        ],
        conditions={
            "lubricant": {"vg": "50 * $n"},
            "temperature": "$t",
            "contamination": "$n / 10",
        },
        require={"life": "$life"},
        positions={
            "p": {"bore": ["10 * $n", 35], "radial": "own", "count": "0.1 * $n * 10"},
            "q": {"bore": {"min": "10 * $n"}, "radial": ["$f", "$f / 2"]},
        },
        minimise={"mass": "$n", "cost": 1},
    )
    literal = Study(
        duty=[
            {"share": "70 %", "speed": 1500, "own": 2000, "power": "3 kW"},
            {"share": "30 %", "speed": 900, "own": 2500, "load_factor": 2},
        ],
        conditions={"lubricant": {"vg": 150}, "temperature": "158 °F", "contamination": 0.3},
        require={"life": "200 Mrev"},
        positions={
            "p": {"bore": [30, 35], "radial": "own", "count": 3},
            "q": {"bore": {"min": 30}, "radial": [2000, 1000]},
        },
        minimise={"mass": 3, "cost": 1},
    )
    assert optsel.solve(study).to_dict() == optsel.solve(literal).to_dict()
    with pytest.raises(InputError, match="mixes per cent"):
        optsel.solve(study.with_values({"duty.1.share": 0.3}))
    with pytest.raises(InputError, match="needs a unit"):
        study.with_values({"duty.0.power": "$n"})


@pytest.mark.parametrize("parameters", [None, {"x": 1}])
def test_names_paths_and_prices_are_not_evaluated(tmp_path, parameters):
    table = write_table(tmp_path / "a $x.csv", [{"$x": 1000, "F$x": 4000}])
    keys = {"name": "$x + 1", "duty": table, "limits": {"cost": "500 $"}}
    keys["columns"] = {"speed": "$x"}
    study = one(parameters, keys, radial="F$x", speed=None)
    assert (study.name, study.limits.cost, study.columns) == ("$x + 1", 500, {"speed": "$x"})
    assert optsel.solve(study).positions["p"]["steps"][0]["radial_n"] == 4000


def test_errors_are_located(reducer):
    ran = command("solve", reducer, "--set", "parameters.z1=21.5")
    assert (
        'line 13, meshes.0.driver.teeth = "$z1": must be a whole number. It comes to 21.5.'
        in ran.err
    )
    reducer.write_text(REDUCER.replace("at: $place", "at: max($place, 20)"))
    assert "line 13, meshes.0.driver.at" in (err := command("solve", reducer).err)
    assert "put it in quotes" in err


def test_expressions_are_kept(reducer, tmp_path):
    study = optsel.load(reducer, {"parameters.span": 160})
    written = study.to_dict()
    assert type(written["meshes"][0]["driver"]["at"]) is str
    assert written["meshes"][0]["driven"]["teeth"] == "round(3.5 * $z1)"
    for copy in (study, Study(**written), pickle.loads(pickle.dumps(study))):
        mesh = copy.with_values({"parameters.z1": 23}).meshes[0]
        assert (mesh.driver.at, mesh.driven.teeth, copy.parameters["place"]) == (40, 81, 40)
    optsel.save(optsel.solve(study), tmp_path / "page.html")
    assert "round(3.5 * $z1)" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_no_section_is_stale_in_a_sweep(reducer):
    """Each point equals a study read afresh, also where a value returns to the study's own."""
    changes = [{"life": 60000}, {}, {"life": 500}, {"span": 200}, {"place": 60}, {"z1": 30}, {}]
    changes += [{"power": "9 kW"}, {"life": 20000}]
    points = [{f"parameters.{k}": v for k, v in own.items()} for own in changes]
    study = optsel.load(reducer)
    table = optsel.sweep(study, points=points, workers=1)
    for values, row in zip(points, table.to_dict("records"), strict=True):
        fresh = optsel.solve(Study(**study.with_values(values).to_dict()))
        assert row["system_life_h"] == pytest.approx(fresh.totals["system_life_h"], rel=1e-9)
    assert table["system_life_h"].nunique() >= 6


def test_a_misspelt_or_idle_parameter(reducer):
    for arguments in (["solve", "--set"], ["sweep", "--vary"]):
        ran = command(arguments[0], reducer, arguments[1], "parameters.spam=100")
        assert ran.code == 2 and 'Did you mean "span"' in ran.err
    study = one({"a": 1, "b": "$a", "c": 3, "d": "$c"}, axial="$d")
    idle = [text for text in optsel.solve(study).warnings if "parameters." in text]
    assert idle == ["parameters.a is used by no key.", "parameters.b is used by no key."]
    added = study.with_values({"parameters.e": 7, "positions.p.axial": "$e"})
    assert added.positions["p"].axial == 7


def test_a_scenario_sets_a_parameter_and_its_remedy_stays_there():
    keys = {"require": {"life": "$life"}, "scenarios": {"long": {"parameters.life": "1e4 * $k"}}}
    study = one({"life": 1000, "k": 4}, keys, outside={"max": 90})
    plain = one(None, {"require": {"life": 40000}}, outside={"max": 90})
    assert picks(optsel.solve(study)) == picks(optsel.solve(plain))
    hopeless = study.with_values({"parameters.k": 1e5})
    result = optsel.solve(hopeless)
    assert any(text.startswith("scenarios.long.require.life") for text in result.conflicts)
    assert result.remedies
    for remedy in result.remedies:
        assert optsel.solve(hopeless.with_values(remedy["set"])).status == "optimal"


def test_the_library_is_imported_only_for_arithmetic():
    code = "import optsel, sys; optsel.load(sys.argv[1]); sys.exit('simpleeval' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, MODELS / "motor.yaml"]).returncode == 0


def test_a_star_stands_for_every_entry(reducer):
    values = {"positions.b.width.max": 30, "positions.*.width.max": 25, "meshes.*.efficiency": 0.9}
    study = optsel.load(reducer, values)
    assert [own.width.max for own in study.positions.values()] == [25, 30]
    assert study.meshes[0].efficiency == 0.9
    assert not any(
        p.width for p in study.with_values({"positions.*.width": None}).positions.values()
    )
    with pytest.raises(InputError, match="links has no entries"):
        study.with_values({"links.*.wall": 3})
    assert 'Did you mean "bore"' in command("sweep", reducer, "--vary", "positions.*.bor=30,35").err


def test_a_star_in_scenarios_and_tables_of_points(reducer, tmp_path):
    direct = optsel.solve(optsel.load(reducer, {"require.life": 90000}))
    assert picks(direct) != picks(optsel.solve(optsel.load(reducer)))
    study = optsel.load(reducer, {"scenarios.long.positions.*.require.life": 90000})
    assert picks(optsel.solve(study)) == picks(direct)
    table = write_table(tmp_path / "points.csv", [{"positions.*.require.life [h]": "4.5 * $life"}])
    row = command("sweep", reducer, "--points", table, "--json").json()["rows"][0]
    assert row["mass_kg"] == direct.totals["mass_kg"]


def test_the_schema_takes_arithmetic_for_a_count():
    schema = command("schema").json()
    assert {"type": "string", "pattern": r"\$"} in schema["$defs"]["Position"]["properties"][
        "count"
    ]["anyOf"]
    assert schema["properties"]["parameters"]["type"] == "object"
