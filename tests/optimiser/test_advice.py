"""The advice of warnings and remedies works when it is followed."""

import re

import pytest
from pytest import approx
from support import model, picks, rated

import optsel
from optsel.physics.families import FAMILIES

LOADS = {"radial": 2000, "speed": 1000}
SETTING = re.compile(r"((?:conditions|require)\.\w+) to (\w+(?:\.\d+)?)")


def warning(result, risk, position="p"):
    for text in result.warnings:
        where, _, rest = text.partition(f": {risk}: ")
        if rest and position in re.findall(r"\w+", where):
            return rest
    return ""


def unruled_car(**values):
    """Without the rules of practice, its fast shaft gets a hot four-point bearing."""
    return model("electric_car_reducer", practice="none", **values)


def fixed(study, result):
    """Return the study with a result's set in place."""
    values = {f"positions.{name}.bearing": label for name, label in picks(result).items()}
    values |= {f"shafts.{n}.arrangements": [s["arrangement"]] for n, s in result.shafts.items()}
    return study.with_values(values)


@pytest.mark.parametrize("balance", ["cycle", "step"])
def test_the_electric_car_follows_its_warning_of_overheating(balance):
    study = unruled_car(conditions__heat_balance=balance)
    result = optsel.solve(study)
    text = warning(result, "overheating", "in_A")
    values = dict(SETTING.findall(text))
    assert values["conditions.sump_temperature"] == "57"
    promised_c = float(re.findall(r"settle at (\d+)", text)[-1])
    followed = optsel.check(fixed(study, result).with_values(values))
    assert followed.status == "pass"
    assert followed.positions["in_A"]["temperature_c"] == approx(promised_c, abs=0.5)
    assert "overheating" not in " ".join(followed.warnings)


@pytest.mark.parametrize("name", ["bevel_drive", "conveyor_reducer", "trade_off", "worm_drive"])
def test_the_oil_and_additives_that_a_shipped_study_is_told_to_use(name):
    study = model(name)
    result = optsel.solve(study)
    study, followed = fixed(study, result), 0
    for position in result.positions:
        text = warning(result, "thin film", position)
        changes = [{"conditions.lubricant": oil} for oil in re.findall(r"VG \d+(?: syn\w+)?", text)]
        changes += [{"conditions.ep_additives": True}] * ("EP additives" in text)
        for change in changes:
            again = optsel.check(study.with_values(change))
            assert not warning(again, "thin film", position)
            followed += 1
    assert followed


@pytest.mark.parametrize(
    "conditions", [{"temperature": 85}, {"life_model": "basic"}, {"contamination": "typical"}]
)
def test_additives_are_not_advised_where_they_would_not_count(conditions):
    text = warning(rated("SKF 6206", {"lubricant": "VG 22"} | conditions, **LOADS), "thin film")
    assert "Use VG" in text
    assert "EP" not in text


def test_no_oil_is_advised_where_none_is_thick_enough():
    text = warning(rated("SKF 6206", {"lubricant": "VG 68"}, radial=2000, speed=1), "thin film")
    assert "No oil grade" in text


@pytest.mark.parametrize(
    ("risk", "conditions", "position", "words", "change"),
    [
        ("brinelling", {}, {"bearing": None, "bore": 40, "radial": 45e3, "families":
         ["needle_roller", "cylindrical_roller"], "speed": 1}, "require.static_safety to 1.5",
         {"require.static_safety": 1.5}),
        ("seal friction left out", {}, {"bearing": "SKF 6206-2RS1"}, "conditions.lubricant",
         {"conditions.lubricant": "LGMT 2"}),
        ("seal friction left out", {"lubricant": "LGMT 2", "friction_model": "palmgren"},
         {"bearing": "SKF 6206-2RS1"}, "friction_model skf", {"conditions.friction_model": "skf"}),
        ("grease failure", {"lubricant": "LGEP 2", "temperature": 125}, {}, "Use LGWA 2.",
         {"conditions.lubricant": "LGWA 2"}),
        ("overheating", {"lubricant": "VG 68", "temperature": 110}, {}, "Lower the stated",
         {"conditions.temperature": 90}),
        ("overheating", {"lubricant": "VG 68", "sump_temperature": 70}, {"bearing": None,
         "bore": 30, "speed": 5000}, "require.temperature", {"require.temperature": 100}),
        ("overloaded ribs", {"lubricant": "VG 68"}, {"bearing": "SKF NJ 208 ECP", "axial": 2400,
         "radial": 6000}, "Use VG", {"conditions.lubricant": "VG 220"}),
        ("heavy contamination", {"lubricant": "VG 68", "contamination": "typical"}, {},
         "cleaner level", {"conditions.contamination": "slight"}),
        ("viscosity out of range", {"lubricant": "VG 5", "temperature": 100}, {}, "{viscosity: ",
         {"conditions.lubricant": {"viscosity": 1.7}}),
        ("thermal runaway", {"lubricant": "VG 68", "ambient_temperature": 20}, {"bearing":
         "NJ2312ET2", "radial": 20e3, "axial": 8000, "speed": 1500}, "conditions.cooling",
         {"conditions.cooling": 12}),
    ],
)  # fmt: skip
def test_following_a_warning_ends_it(risk, conditions, position, words, change):
    position = {"bearing": "SKF 6206"} | LOADS | position
    study = optsel.Study(conditions=conditions, positions={"p": position})
    assert words in warning(optsel.solve(study), risk)
    followed = optsel.solve(study.with_values(change))
    assert followed.status == "optimal"
    assert not warning(followed, risk)


def test_the_electric_car_can_be_kept_from_skidding():
    study = unruled_car()
    assert "set require.minimum_load" in warning(optsel.solve(study), "skidding", "in_A")
    followed = optsel.solve(study.with_values({"require.minimum_load": True}))
    assert followed.status == "optimal"
    assert "skidding" not in " ".join(followed.warnings)


def test_the_electric_car_can_do_without_its_four_point_bearing():
    study = unruled_car()
    assert "other families" in warning(optsel.solve(study), "four-point contact", "in_A")
    others = [name for name in FAMILIES if name != "four_point_contact_ball"]
    followed = optsel.solve(study.with_values({"positions.in_A.families": others}))
    assert followed.status == "optimal"
    assert not warning(followed, "four-point contact", "in_A")


def test_an_unloaded_step_can_only_be_preloaded():
    result = rated("SKF 6206", duty=[{}, {}], radial=[2000, 0], speed=1000)
    assert warning(result, "skidding").endswith("Preload it.")


def test_lost_clearance_names_the_class_to_buy():
    result = rated("SKF NU 214 ECP", {"clearance": "C3"}, radial=20e3, speed=500)
    assert "Buy C4, to be left with C3." in warning(result, "lost clearance")


def test_a_short_step_that_overheats_is_cured_by_the_cycle_or_by_cooling():
    """By Coulomb the peak makes 25.9 W, which 0.12 W/K carry away within 229 K."""
    study = optsel.Study(
        conditions={"ambient_temperature": 20, "cooling": 0.1},
        duty=[{"share": 9}, {"share": 1}],
        positions={"p": {"bearing": "SKF 6206", "radial": [1000, 11e3], "speed": 1000}},
    )
    remedies = optsel.solve(study).remedies
    assert [one["set"] for one in remedies[:2]] == [
        {"conditions.heat_balance": "cycle"},
        {"conditions.cooling": 0.12},
    ]
    assert "if no step lasts long enough" in remedies[0]["text"]
    assert all(optsel.solve(study.with_values(r["set"])).status == "optimal" for r in remedies)


@pytest.mark.parametrize("stated", [None, 2, 0.9])
def test_no_remedy_dents_the_raceways_while_another_exists(stated):
    position = {"bearing": "SKF 6206", "radial": 14e3, "speed": 1}  # S0 is 0.8
    study = optsel.Study(require={"static_safety": stated}, positions={"p": position})
    remedies = optsel.solve(study).remedies
    assert [list(one["set"]) for one in remedies] == [["positions.p.bearing"]]


def test_static_safety_goes_down_to_one_and_something_else_gives_too(tmp_path):
    catalogue = tmp_path / "two.csv"
    catalogue.write_text(
        "designation,d_mm,D_mm,B_mm,C_kN,C0_kN\n6206,30,62,16,20.3,11.2\n6306,30,72,19,29.6,16\n"
    )
    position = {"bore": 30, "outside": {"max": 62}, "radial": 14e3, "speed": 1}
    study = optsel.Study(
        catalogue=str(catalogue), require={"static_safety": 2}, positions={"p": position}
    )
    remedies = optsel.solve(study).remedies
    assert remedies
    for one in remedies:
        assert one["set"]["positions.p.outside.max"] == 72
        assert 1 <= one["set"]["require.static_safety"] <= 16 / 14
        assert optsel.solve(study.with_values(one["set"])).status == "optimal"
    (last,) = optsel.solve(
        study.with_values({"positions.p.radial": 20e3, "positions.p.outside": None})
    ).remedies
    assert last["set"] == {"require.static_safety": 0.8}
    assert "raceways are dented" in last["text"]
