"""A result's picks as a study: `check` passes it with the same figures, wherever it is written."""

import json
import shutil

import pytest
from support import ROOT, bearing, command, model, picks, write_table

import optsel

FIGURES = ("life_h", "static_safety", "power_loss_w", "role", "matched_set", "order_as")


def assert_same(result, checked):
    assert checked.status == "pass"
    assert picks(checked) == picks(result)
    assert checked.totals == result.totals
    assert checked.shafts == result.shafts
    assert checked.catalogue_edition == result.catalogue_edition
    for name, own in result.positions.items():
        assert [checked.positions[name][key] for key in FIGURES] == [own[key] for key in FIGURES]


def through_a_file(result, path):
    optsel.save(result, path)
    return optsel.check(optsel.load(path))


@pytest.mark.parametrize("name", ["bevel_drive", "worm_drive", "planetary_stage", "car_gearbox"])
def test_shipped_studies(tmp_path, name):
    result = optsel.solve(model(name))
    assert_same(result, optsel.check(result.as_study()))
    assert_same(result, through_a_file(result, tmp_path / "picks.yaml"))
    assert "catalogue: builtin-2" in (tmp_path / "picks.yaml").read_text(encoding="utf-8")


def test_every_set_of_a_list_and_of_a_front(tmp_path):
    study = model("trade_off", catalogue="builtin-1")
    front = optsel.pareto(study, ["mass", "power_loss"], max_points=4)
    for result in (*optsel.top(study, 3), *front):
        assert_same(result, optsel.check(result.as_study()))
    (knee,) = (result for result in front if result.knee)
    assert_same(knee, through_a_file(front, tmp_path / "knee.yaml"))


def test_tables_are_found_from_another_folder(tmp_path, monkeypatch):
    saved = shutil.copytree(ROOT / "tests/saved/format_1", tmp_path / "saved")
    shutil.copy(saved / "duty.csv", saved / "other duty.csv")
    (tmp_path / "far/away").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    scenario = "scenarios={other: {duty: other duty.csv}}"
    solve = ("solve", "saved/study.yaml", "--set", scenario, "--json")
    solved = command(*solve, "--out", "far/away/picks.yaml").json()
    assert "../../saved/other duty.csv" in (tmp_path / "far/away/picks.yaml").read_text()
    monkeypatch.chdir(tmp_path / "far")
    checked = command("check", "away/picks.yaml", "--json").json()
    assert (checked["status"], checked["totals"]) == ("pass", solved["totals"])
    assert (
        "one of the inputs" in command("check", "away/picks.yaml", "--out", "away/picks.yaml").err
    )


@pytest.mark.parametrize(("radial", "as_set"), [(2000, False), (9000, True)])
def test_matched_sets_parameters_and_dotted_names(tmp_path, radial, as_set):
    position = {"bore": "$seat", "outside": 80, "series": ["72"], "matched_set": "allowed"}
    position |= {"manufacturers": ["SKF"], "radial": radial, "speed": 900}
    study = optsel.Study(
        parameters={"seat": 40}, positions={"a.1": position}, require={"life": 3000}
    )
    result = optsel.solve(study)
    assert result.positions["a.1"]["matched_set"] == as_set
    assert_same(result, through_a_file(result, tmp_path / "picks.yml"))
    assert result.as_study().to_dict()["positions"]["a.1"]["bore"] == "$seat"


def test_a_waived_rule_is_named_and_fails_no_check(tmp_path):
    study = model("shigley_reducer", offer={"families": ["self_aligning_ball"]})
    free = {"positions.*": {"bore": {"min": 30}}, "shafts.*.arrangements": None, "require": None}
    result = optsel.solve(study.with_values(free))
    assert result.waived
    assert_same(result, through_a_file(result, tmp_path / "picks.yaml"))
    assert "gear_support is waived" in (tmp_path / "picks.yaml").read_text(encoding="utf-8")


def test_an_own_row_with_no_maker_beside_the_built_in_ones(tmp_path):
    own = write_table(tmp_path / "own.csv", [bearing("6315", 75, 160, 37, 119, 76, mass_kg=1)])
    result = optsel.solve(model("shortest", catalogue=["builtin", own]))
    assert picks(result) == {"main": "6315"}
    assert_same(result, optsel.check(result.as_study()))


def test_with_no_set_or_no_study_it_says_so(tmp_path):
    saved = json.loads((ROOT / "tests/saved/format_1/result.json").read_text(encoding="utf-8"))
    with pytest.raises(optsel.InputError, match="does not hold its study"):
        optsel.Result.from_dict(saved).as_study()
    with pytest.raises(optsel.InputError, match="its status is fail"):
        optsel.check(model("shortest", positions__main__bearing="SKF 6015")).as_study()
    study, out = ROOT / "models/shortest.yaml", tmp_path / "picks.yaml"
    ran = command("solve", study, "--set", "require.life=1e9", "--out", out)
    assert (ran.code, "is not written" in ran.err) == (1, True)
    assert command("solve", study, study, "--out", out).code == 2
    assert not list(tmp_path.iterdir())
