"""Files saved in each released format still open whole. The files in `saved/` never change.

By hand: the near bearing carries 3193 N at a mean 875 r/min, so the 6008 lasts 3,300 h, the 6208
20,090 h and the 6308 44,300 h. The far one carries a third of that, and its 6008 lasts 89,100 h.
"""

import json
import shutil

import pandas as pd
import pytest
from pytest import approx
from support import ROOT, command, picks

import optsel


@pytest.fixture
def saved(tmp_path):
    return shutil.copytree(ROOT / "tests/saved/format_1", tmp_path / "saved")


def keys_of(value, path=()):
    """Return the path of every key, at any depth."""
    if isinstance(value, list):
        return {key for item in value for key in keys_of(item, path)}
    items = value.items() if isinstance(value, dict) else ()
    return {key for name, item in items for key in {(*path, name)} | keys_of(item, (*path, name))}


def test_a_study_with_its_tables(saved):
    result = optsel.solve(optsel.load(saved / "study.yaml"))
    assert picks(result) == {"near": "SKF 6208", "far": "SKF 6008"}
    assert result.positions["near"]["life_h"] == approx(20_090, rel=0.001)
    assert result.totals["cost"] == 14


@pytest.mark.parametrize("folder", ["saved", "second"])
def test_a_result_opens_whole_and_keeps_its_keys(folder, request):
    saved = request.getfixturevalue(folder)
    content = json.loads((saved / "result.json").read_text(encoding="utf-8"))
    opened = optsel.Result.from_dict(content)
    assert opened.to_dict() == content
    optsel.save(opened, saved / "again.html")
    assert "6208" in (saved / "again.html").read_text(encoding="utf-8")
    assert keys_of(content) <= keys_of(command("solve", saved / "study.yaml", "--json").json())


def test_a_sweep_goes_on_where_it_stopped(saved):
    file = saved / "sweep.csv"
    begun = b"".join(file.read_bytes().splitlines(keepends=True)[:3])
    file.write_bytes(begun)
    grid = "require.life=1000,10000,30000,100000"
    ran = command("sweep", saved / "study.yaml", "--vary", grid, "--out", file, "--resume")
    assert ran.code == 0
    assert "as it was begun" in ran.err
    assert file.read_bytes().startswith(begun)
    assert pd.read_csv(file, dtype=str)["near"].fillna("").tolist() == ["6008", "6208", "6308", ""]


def test_binding_names_the_smallest_margin_however_large_it_is():
    """A 6206 has C0 = 11.2 kN, so at 1 kN its S0 is 5.6 times the 2 that is required."""
    position = {"bearing": "SKF 6206", "radial": 1000, "speed": 10}
    study = optsel.Study(positions={"p": position}, require={"static_safety": 2, "life": 1000})
    own = optsel.check(study).positions["p"]
    assert (own["binding"], own["decided_by"]) == ("static_safety", None)


@pytest.fixture
def second(tmp_path):
    return shutil.copytree(ROOT / "tests/saved/format_2", tmp_path / "second")


def test_a_study_with_parameters_an_offer_and_a_stated_shaft(second):
    result = optsel.solve(optsel.load(second / "study.yaml"))
    assert picks(result) == {"near": "SKF 6208", "far": "SKF 6008"}
    assert result.positions["near"]["life_h"] == approx(20_090, rel=0.001)
    assert [one["diameter_mm"] for one in result.shafts["input"]["sections"]] == [40, 50, 40]


def test_a_sweep_of_format_2_goes_on_where_it_stopped(second):
    file = second / "sweep.csv"
    begun = b"".join(file.read_bytes().splitlines(keepends=True)[:3])
    file.write_bytes(begun)
    grid = ["--vary", "require.life=1000,10000,30000,100000", "--record", "positions.near.life_h"]
    assert command("sweep", second / "study.yaml", *grid, "--out", file, "--resume").code == 0
    assert file.read_bytes().startswith(begun)
    rows = pd.read_csv(file, dtype={"near": str})
    assert rows["near"].fillna("").tolist() == ["6008", "6208", "6308", ""]
    assert rows["positions.near.life_h"][:3].tolist() == approx([3300, 20_090, 44_300], rel=0.001)
    assert rows["sweep_id"].str.startswith("v2-").all()
