"""What a designer reads beside an answer names the worst case, and a way out."""

import re

import pytest
from support import command, picks

import optsel

SLOW = {"bearing": "SKF 6310", "radial": 3000, "speed": 40}


def finding(result, code):
    return next((one["text"] for one in result.findings if one["code"] == code), "")


def slow(temperature, **keys):
    conditions = {"lubricant": "VG 220", "temperature": temperature}
    return optsel.check(optsel.Study(conditions=conditions, positions={"p": SLOW}, **keys))


def pair_of_gears():
    mesh = {
        "module": 3,
        "helix_angle": 15,
        "driver": {"shaft": "input", "at": 60, "teeth": 40, "hand": "right"},
        "driven": {"shaft": "output", "at": 0, "teeth": 60},
    }
    return optsel.Study(
        duty=[{"speed": 1000, "torque": 400}],
        require={"life": 5000},
        offer={"families": ["tapered_roller"], "manufacturers": ["SKF"]},
        positions={"a": {"bore": 60}, "b": {"bore": 60}},
        shafts={"input": {"supports": {"a": 0, "b": 120}}, "output": {}},
        drive="input",
        meshes=[mesh],
    )


@pytest.mark.parametrize("order", [(70, 80), (80, 70)])
def test_a_finding_is_that_of_the_worst_scenario(order):
    scenarios = {f"at_{c}": {"conditions.temperature": c} for c in order}
    hottest = finding(slow(80), "thin_film").removeprefix("p: ")
    assert hottest != finding(slow(70), "thin_film").removeprefix("p: ")
    assert finding(slow(65, scenarios=scenarios), "thin_film") == f"p (scenario at_80): {hottest}"


def test_a_very_thick_oil_is_advised_with_its_risk():
    thick, usual = (finding(slow(c), "thin_film") for c in (60, 45))
    assert re.search("VG 1[05]00.* may overheat", thick)
    assert "Use VG" in usual
    assert "may overheat" not in usual


def excluding(study, text):
    return optsel.solve(study.with_values({"offer.exclude": re.findall('"(.+?)"', text)}))


def test_the_advice_on_a_bearing_with_no_cage_gives_one_with_a_cage():
    fan = optsel.Study(
        conditions={"lubricant": "LGMT 2"},
        require={"life": 40_000},
        positions={"p": {"bore": 40, "radial": 5000, "axial": 500, "speed": 1450}},
    )
    result = optsel.solve(fan)
    assert "NCF" in picks(result)["p"]
    caged = excluding(fan, finding(result, "no_cage"))
    assert not re.search("NCF|NJG", picks(caged)["p"])
    assert not finding(caged, "no_cage")


def test_the_advice_on_a_light_series_under_a_gear_gives_a_heavier_one():
    study = pair_of_gears()
    result = optsel.solve(study)
    assert set(picks(result).values()) == {"SKF 32912"}
    heavier = excluding(study, finding(result, "light_series"))
    assert not any(" 329" in name for name in picks(heavier).values())
    assert not finding(heavier, "light_series")


def test_why_does_not_blame_a_bearing_for_a_study_with_no_answer():
    study = pair_of_gears().with_values({"positions.b.outside": {"max": 61}})
    assert "no answer with any bearing" in optsel.why(study, "a", "SKF 30212").text


def test_superseded_rows_are_counted_in_words(tmp_path):
    path = tmp_path / "heavy.yaml"
    position = "{radial: 9000 kN, speed: 1000, families: [tapered_roller]}"
    path.write_text(f"positions: {{p: {position}}}\nrequire: {{life: 100000}}\n")
    assert "being superseded in builtin-2 removes" in command("solve", path).out
