"""Reading study files: editors' habits, overrides, and errors that say where and how."""

import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from support import MODELS, command, model, picks

import optsel

SHORTEST = (MODELS / "shortest.yaml").read_text(
    encoding="utf-8"
) + "conditions: {temperature: 70 °C}\n"


def loaded(folder, content):
    path = folder / "study.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return optsel.load(path)


@pytest.mark.parametrize(
    "content",
    [
        SHORTEST.encode("utf-8-sig"),
        SHORTEST.replace("\n", "\r\n").encode("utf-16"),
        SHORTEST.encode("cp1252"),
        SHORTEST.replace("  main", "\u00a0\u00a0main").replace("life: ", "life:\t"),
        "---\n" + SHORTEST.replace("21 kN", '"21,0 kN"').replace("10000", "10_000") + "...\n",
        SHORTEST.replace("main: {", "main: {<<: &shared {bore: 10, count: 1}, "),
        json.dumps(model("shortest").to_dict(), indent="\t"),
    ],
    ids=["bom", "utf-16", "cp1252", "odd spaces", "markers", "merge key", "json with tabs"],
)
def test_files_as_editors_save_them(tmp_path, content):
    assert picks(optsel.solve(loaded(tmp_path, content))) == {"main": "SKF 6315"}


def test_every_fault_comes_at_once_with_line_value_and_fix(tmp_path):
    (tmp_path / "bad.yaml").write_text(
        "duty: [{share: -1}, {share: 2}]\n"
        "positions:\n"
        "  a: {bor: 30, radial: 3 kg, speed: [1, 2, 3]}\n"
        "  b: {families: [taperd_roller], radial: .nan}\n"
        "require: {life: '7,500 h', reliability: 0.9}\n"
        "links: [{same_bore: [a, c]}]\n"
        "minimise: mass\n"
        "minimise: cost\n"
    )
    ran = command("solve", tmp_path / "bad.yaml")
    expected = [
        "bad.yaml has 10 problems",
        "line 1, duty.0.share = -1: must be at least 0",
        'line 3, positions.a.bor: unknown key. Did you mean "bore"?',
        'line 3, positions.a.radial = "3 kg": "kg" is no unit of force',
        "line 3, positions.a.speed = [1, 2, 3]: has 3 values for 2 duty steps",
        'line 4, positions.b.families.0 = "taperd_roller": is not known. '
        'Did you mean "tapered_roller"?',
        'line 4, positions.b.radial = ".nan": is not a number',
        'line 5, require.life = "7,500 h": is ambiguous',
        "line 5, require.reliability = 0.9: must be at least 50 %",
        'line 6, links.0.same_bore.1 = "c": is no position',
        "line 8, minimise: duplicate key, first on line 7",
    ]
    assert (ran.code, ran.out) == (2, "")
    assert [text for text in expected if text not in ran.err] == []


def test_faults_beyond_the_schema_come_together_too():
    positions = {"a": {"bearing": "6206", "radial": 1}, "b": {"manufacturers": ["SFK"], "speed": 1}}
    with pytest.raises(optsel.InputError) as caught:
        optsel.solve(optsel.Study(positions=positions, conditions={"life_model": "modified"}))
    keys = {fault.key for fault in caught.value.faults}
    assert keys == {
        "positions.a.speed",
        "positions.a.bearing",
        "positions.b",
        "positions.b.manufacturers",
        "conditions.life_model",
    }
    assert "NTN 6206, SKF 6206" in str(pickle.loads(pickle.dumps(caught.value)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "is no study"),
        ("positions: {a: [", "line 1.*not valid YAML|line 2.*not valid YAML"),
        ("positions:\n\ta: {}", "Indent with spaces"),
        (SHORTEST + "---\nname: two", "second document"),
        (SHORTEST + "format: 2", "later optsel"),
        (SHORTEST.replace("21 kN", "7,5 kN"), "a comma ends a value"),
        (SHORTEST + "duty: [{speed: 1, power: 15}]", "needs a unit"),
        (SHORTEST + "duty: [{sped: 1}]", 'Did you mean "speed"'),
        (SHORTEST + "prices: nowhere.csv", 'line 6, prices = "nowhere.csv": cannot be read'),
        (SHORTEST + "scenarios: {a: {minimise: cost}}", "cannot change minimise"),
        (SHORTEST + "scenarios: {a: {conditions.temprature: 9}}", "scenarios.a.*temperature"),
        (
            SHORTEST.replace("life:", "temperature:").replace("10000", "90"),
            "needs conditions.ambient",
        ),
        (SHORTEST + "x: " + "[" * 5000, "30 levels of nesting"),
        (SHORTEST + "x: &a [*a]", "no finished anchor"),
        (
            "a0: &a0 [1, 1]\n"
            + "".join(f"a{i}: &a{i} [{f'*a{i - 1}, ' * 9}]\n" for i in range(1, 12)),
            "aliases expanded",
        ),
        ("#" * (4 * 2**20 + 1), "bytes"),
    ],
    ids=lambda value: "" if len(value) > 40 else value,
)
def test_what_is_refused(tmp_path, content, words):
    with pytest.raises(optsel.InputError, match=words):
        loaded(tmp_path, content)


@pytest.mark.parametrize("bad", [None, True, -1, "x", [], [[]], {}, {"x": 1}, [{"x": 1}], 1e300])
@pytest.mark.parametrize("name", ["bevel_drive", "motor"])
def test_any_value_at_any_key_is_taken_or_refused_cleanly(name, bad):
    from optsel.selection.job import prepare

    def keys(data, prefix=""):
        items = (
            data.items()
            if isinstance(data, dict)
            else enumerate(data)
            if isinstance(data, list)
            else ()
        )
        return [k for key, own in items for k in (f"{prefix}{key}", *keys(own, f"{prefix}{key}."))]

    study, refused = model(name), 0
    for key in {*keys(study.to_dict()), *optsel.Study.model_fields}:
        try:
            prepare(study.with_values({key: bad}))
        except optsel.InputError:
            refused += 1
    assert refused > 3


def test_paths_are_relative_to_the_file(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "p.csv").write_text("Bezeichnung;Preis\n6315;12,50\n")
    assert optsel.solve(loaded(tmp_path, SHORTEST + r"prices: data\p.csv")).totals["cost"] == 12.5


def test_a_designation_that_looks_like_a_number_stays_one(tmp_path):
    (tmp_path / "c.csv").write_text("designation,d,D,B,C,C0,e\n22208E1,40,80,23,101,91,0.28\n")
    study = loaded(
        tmp_path, "catalogue: c.csv\npositions: {1: {bearing: 22208E1, radial: 9, speed: 9}}"
    )
    assert picks(optsel.check(study)) == {"1": "22208E1"}


def test_overrides_copy_and_reach_lists_and_dotted_names():
    study = optsel.Study(
        positions={"a.1": {"radial": 1, "speed": 1}, "b": {}},
        links=[{"same_bore": ["a.1", "b"]}] * 3,
    )
    changed = study.with_values(
        {
            "positions.a.1.bore.max": "2 in",
            "links.0": None,
            "links.1": None,
            "links.2.same_bore.0": "b",
            "links.2.same_bore.1": "a.1",
        }
    )
    assert changed.positions["a.1"].bore.max == 50.8
    assert [link.same_bore for link in changed.links] == [("b", "a.1")]
    assert (len(study.links), study.positions["a.1"].bore) == (3, None)
    for key, words in (("positions.c.bore", "has no c"), ("links.7.wall", "3 entries")):
        with pytest.raises(optsel.InputError, match=words):
            study.with_values({key: 1})
    with pytest.raises(optsel.InputError, match="no position"):
        study.with_values({"positions.b": None})


def test_python_callers_may_pass_arrays_and_frames():
    duty = pd.DataFrame({"share": [1, 1], "speed": np.array([125, 125])})
    position = {
        "bore": np.float64(75),
        "radial": np.full(2, 21e3),
        "families": ("deep_groove_ball",),
    }
    assert picks(
        optsel.solve(optsel.Study(duty=duty, positions={"main": position}, require={"life": 1e4}))
    ) == {"main": "SKF 6315"}


def test_the_schema_knows_every_key_of_the_examples():
    schema = command("schema").json()
    known = set(re.findall(r'"(\w+)": \{', json.dumps(schema)))
    assert schema["required"] == ["positions"]
    assert schema["additionalProperties"] is False
    for path in MODELS.glob("*.yaml"):
        data = optsel.load(path).to_dict()
        assert {
            key
            for own in [data, *data["positions"].values(), *data.get("meshes", ())]
            for key in own
        } <= known
