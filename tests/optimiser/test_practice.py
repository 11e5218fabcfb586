"""The rules of practice, what is on offer, findings and ordering, as a user meets them."""

import csv
import json

import pytest
from pytest import approx
from support import MODELS, bearing, command, failed, model, picks, rated, write_table

import optsel
from optsel.result.ordering import order_as
from optsel.selection.practice.rules import RULES
from optsel.study.sections import Practice


def reducer(a=None, b=None, torque=30, **keys):
    """A pinion shaft, whose mate has no bearings to choose."""
    gears = {
        "driver": {"shaft": "s", "at": 60, "teeth": 30},
        "driven": {"shaft": "mate", "at": 60, "teeth": 70},
    }
    return optsel.Study(
        **{
            "duty": [{"speed": 1000, "torque": torque}],
            "conditions": {"lubricant": "VG 220"},
            "require": {"life": 2000},
            "positions": {"a": {"bore": 35} | (a or {}), "b": {"bore": 35} | (b or {})},
            "shafts": {"s": {"supports": {"a": 0, "b": 140}}, "mate": {}},
            "drive": "s",
            "meshes": [gears | {"module": 2.5, "face_width": 30}],
        }
        | keys
    )


def waived(result):
    return {(one["rule"], one["where"]) for one in result.waived}


def severities(result, code):
    return [one["severity"] for one in result.findings if one["code"] == code]


def test_each_rule_has_its_key():
    assert [rule.name for rule in RULES] == list(Practice.model_fields)


def test_a_rule_holds_unless_it_is_off_or_the_position_names_its_type():
    def series(study):
        return optsel.solve(study).positions["a"]["designation"].lstrip("W ")[:3]

    thin = ("618", "680")
    assert series(reducer()) not in (*thin, "619", "690", "160")
    assert series(reducer(practice="none")) in thin
    assert series(reducer(practice={"gear_support": False})) in thin
    assert series(reducer({"families": ["deep_groove_ball"]})) in thin
    assert series(reducer(offer={"families": ["deep_groove_ball"]})) == "600"
    assert series(reducer({"designs": ["NU"]})) not in thin
    assert (
        series(reducer({"families": ["deep_groove_ball"]}, practice={"gear_support": True}))
        == "600"
    )


def test_setting_one_rule_leaves_the_others_off():
    study = reducer(practice="none").with_values({"practice.slope": True})
    assert (study.practice.slope, study.practice.gear_support) == (True, False)


def test_a_default_rule_gives_way_visibly(tmp_path):
    study = reducer({"outside": {"max": 56}, "width": {"max": 12}})
    result = optsel.solve(study)
    assert (result.status, waived(result)) == ("optimal", {("gear_support", "a")})
    (tmp_path / "s.json").write_text(json.dumps(study.to_dict()))
    ran = command("solve", tmp_path / "s.json", "--out", tmp_path / "r.html")
    assert ran.out.splitlines()[0].endswith("optimal (proven), least mass; 1 rule waived")
    assert "gear_support is waived at a" in ran.out.splitlines()[3]
    assert 'class="status optimal amber"' in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "2 of 2 with waivers" in command("solve", tmp_path / "s.json", "--top", 2).out
    assert optsel.Result.from_dict(result.to_dict()).waived == result.waived


def test_a_rule_set_to_true_stands_in_the_conflict():
    study = reducer({"outside": {"max": 56}, "width": {"max": 12}}, practice={"gear_support": True})
    result = optsel.solve(study)
    assert "practice.gear_support = true" in result.conflicts
    for remedy in result.remedies:
        mended = optsel.solve(study.with_values(remedy["set"]))
        assert mended.status == "optimal"
        assert bool(mended.waived) == ("gives way" in remedy["text"])
    assert {"practice.gear_support": None} in [remedy["set"] for remedy in result.remedies]


def test_a_remedy_keeps_the_rules_where_it_can():
    """At 35 mm a thin 6807 is 47 mm across, a needle bearing 55, and a 6007 62."""
    study = reducer({"outside": {"max": 40}}, catalogue="builtin-1")
    sets = [remedy["set"] for remedy in optsel.solve(study).remedies]
    assert {"positions.a.outside.max": 55} in sets
    unruled = optsel.solve(study.with_values({"practice": "none"})).remedies
    assert {"positions.a.outside.max": 47} in [remedy["set"] for remedy in unruled]


def test_check_fails_only_on_rules_that_never_give_way():
    fixed = {"bearing": "SKF 16007"}, {"bearing": "SKF NA 4907"}
    soft = {"shafts.s.material.modulus": 5000}
    result = optsel.check(reducer(*fixed).with_values(soft))
    assert (result.status, result.waived) == ("pass", [])
    assert (severities(result, "gear_support"), severities(result, "slope")) == (
        ["caution"],
        ["risk"],
    )
    for rule in ("slope", "gear_support"):
        strict = optsel.check(reducer(*fixed, practice={rule: True}).with_values(soft))
        assert (strict.status, failed(strict)) == ("fail", {rule})


def test_an_assumed_slope_is_a_caution_before_it_binds():
    study = reducer({"bearing": "SKF 6307"}, {"bearing": "SKF NA 4907"})
    steel = optsel.check(study).positions["b"]
    assert steel["slope_limit_mrad"] == 0.5

    def at(mrad, **values):
        modulus = 210_000 * steel["slope_mrad"] / mrad
        return optsel.check(study.with_values({"shafts.s.material.modulus": modulus} | values))

    found = [severities(at(mrad), "slope") for mrad in (0.49, 0.51, 0.74, 0.76)]
    assert found == [[], ["caution"], ["caution"], ["risk"]]
    headroom = at(0.6, practice={"slope": True}).headroom["load"]
    assert (headroom["requirement"], headroom["factor"]) == ("slope", approx(1.25, abs=0.001))


def test_a_section_under_a_support_fixes_its_bore():
    sections = [{"from": -20, "to": 10, "diameter": 40}, {"from": 10, "to": 130, "diameter": 47}]
    study = reducer({"bore": None}).with_values({"shafts.s.sections": sections})
    assert optsel.solve(study).positions["a"]["bore_mm"] == 40
    conflicts = optsel.solve(study.with_values({"positions.a.bore": 35})).conflicts
    assert set(conflicts) == {"positions.a.bore = 35 mm", "shafts.s.sections.0.diameter = 40 mm"}


def test_a_wheel_through_a_shaft_is_infeasible_at_once():
    """The axes are 123.1 mm apart, the wheel's tip radius is 141.0, and the least bore 25."""
    study = model("conveyor_reducer", meshes__1__direction=135)
    study = study.with_values({"shafts.*.sections": None, "positions.in_A.bore": {"min": 25}})
    study = study.with_values({"positions.in_B.bore": {"min": 25}})
    result = optsel.solve(study)
    assert result.conflicts == [
        "the gear on shaft output (meshes.1.driven) cuts shaft input by 30.4 mm"
    ]
    assert optsel.solve(study.with_values(result.remedies[0]["set"])).status == "optimal"
    for lifted in ({"wall": False}, {"practice.room": False}):
        assert optsel.solve(study.with_values(lifted)).status == "optimal"
    assert optsel.sweep(study, {"meshes.1.direction": [0, 135]}).status.tolist() == [
        "optimal",
        "infeasible",
    ]


def two_stages(second_at, direction):
    """Three shafts of 30 and 90 mm gears, so 60 mm apart."""

    def mesh(driver, driven, at, **more):
        ends = {"driver": (driver, 15), "driven": (driven, 45)}
        gears = {side: {"shaft": s, "at": at, "teeth": z} for side, (s, z) in ends.items()}
        return gears | {"module": 2, "face_width": 20} | more

    supports = {"one": (-40, 30), "two": (-70, 160), "three": (second_at - 25, 130)}
    return optsel.Study(
        duty=[{"speed": 1000, "torque": 3}],
        positions={f"{s}_{i}": {"bearing": "SKF 6002"} for s in supports for i in (0, 1)},
        shafts={s: {"supports": {f"{s}_0": z[0], f"{s}_1": z[1]}} for s, z in supports.items()},
        drive="one",
        meshes=[mesh("one", "two", 0), mesh("two", "three", second_at, direction=direction)],
    )


def test_coaxial_shafts_stay_valid():
    assert optsel.check(two_stages(90, 180)).status == "pass"
    assert optsel.solve(model("shigley_reducer")).status == "optimal"


def test_a_gear_that_cuts_a_gear_or_a_bearing_fails_a_check():
    """At 120 degrees the axes are 60 mm apart, so tips of radius 47 cut a 32 mm ring by 3 mm."""
    result = optsel.check(two_stages(30, 120).with_values({"shafts.three.supports.three_0": 60}))
    assert (result.status, failed(result)) == ("fail", {"room"})
    (entry,) = (c for c in result.positions["one_1"]["checks"] if not c["passed"])
    assert "meshes.1.driven) cuts SKF 6002 at one_1 by 3 mm radially" in entry["text"]
    side_by_side = two_stages(15, 0).with_values({"shafts.three.supports.three_0": 60})
    text = "shaft two (meshes.0.driven) cuts the gear on shaft three (meshes.1.driven) by 34 mm"
    assert any(text in conflict for conflict in optsel.solve(side_by_side).conflicts)


def test_an_idler_does_not_cut_its_own_mates():
    idler = {"meshes.1.driver.teeth": 45, "meshes.1.driver.at": 0, "meshes.1.driven.at": 0}
    study = two_stages(0, 0).with_values(idler | {"shafts.three.supports.three_0": -40})
    assert optsel.check(study).status == "pass"


def one(position=None, **keys):
    position = {"bore": 40, "radial": 1500, "speed": 1000} | (position or {})
    return optsel.Study(positions={"p": position}, require={"life": 5000}, **keys)


def pick(position=None, **keys):
    return optsel.solve(one(position, **keys)).positions["p"]


def test_the_offer_holds_where_a_position_is_silent():
    offer = {"families": ["cylindrical_roller"], "manufacturers": ["SKF"], "series": ["nu2", "63"]}
    assert pick(offer=offer)["designation"] == "NU 208 ECP"
    assert pick({"families": ["deep_groove_ball"]}, offer=offer)["designation"] == "6308"
    assert pick({"series": "NJ 2*"}, offer=offer)["designation"] == "NJ 208 ECP"
    assert pick({"bearing": "NTN 6208"}, offer=offer)["manufacturer"] == "NTN"
    assert (
        pick({"series": "72"}, offer={"manufacturers": "SKF"})["family"] == "angular_contact_ball"
    )


def test_exclusions_add_up_and_take_wildcards():
    offer = {"families": ["deep_groove_ball"], "exclude": ["69*", "619*", "160*"]}
    assert pick(offer=offer)["designation"].startswith("6008")
    own = pick({"exclude": ["*008*", "ntn *", "Schaeffler *"]}, offer=offer)
    assert (own["manufacturer"], own["designation"]) == ("SKF", "6208")


def test_the_offer_stands_in_conflicts_and_remedies():
    study = one({"radial": 6000}, offer={"series": ["60"]})
    result = optsel.solve(study)
    assert "offer.series = 60" in result.conflicts
    (values,) = (remedy["set"] for remedy in result.remedies if "offer.series" in remedy["set"])
    assert optsel.solve(study.with_values(values)).status == "optimal"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"offer": {"series": ["3002"]}}, 'offer.series = "3002".*Did you mean "302"'),
        ({"offer": {"exclude": ["XY*"]}}, "matches no designation"),
        ({"offer": {"bore": 40}}, "unknown key"),
        ({"practice": {"slop": False}}, 'Did you mean "slope"'),
        ({"practice": "all"}, "must be none"),
        ({"scenarios": {"x": {"practice.slope": False}}}, "cannot change practice"),
    ],
)
def test_bad_offers_and_rules_are_refused(keys, message):
    with pytest.raises(optsel.InputError, match=message):
        optsel.solve(one(**keys))


@pytest.mark.parametrize(("kappa", "severity"), [(0.99, "note"), (0.5, "caution"), (0.05, "risk")])
def test_a_thin_film_is_graded(kappa, severity):
    """At 1000 r/min and a mean diameter of 60 mm, nu1 is 18.37."""
    result = rated("SKF 6208", {"lubricant": {"viscosity": 18.37 * kappa}}, radial=900, speed=1000)
    assert severities(result, "thin_film") == [severity]
    assert sorted(one["text"] for one in result.findings) == sorted(result.warnings)


def test_far_past_its_thermal_speed_is_a_risk():
    result = rated("SKF 22208 E", {"lubricant": "VG 680"}, radial=20_000, speed=7000)
    assert severities(result, "overheating") == ["risk"]
    assert result.findings[0]["severity"] == "risk"


def test_a_requirement_binds_only_near_its_limit_or_where_it_decides(tmp_path):
    """By hand, at 2 kN and 1000 r/min: 2,083 h, 16,667 h and 133,333 h."""
    rows = [
        bearing(f"X{c}", 40, 80, 18, c, c, family="deep_groove_ball", mass_kg=c / 50)
        for c in (10, 20, 40)
    ]
    study = one({"radial": 2000}, catalogue=write_table(tmp_path / "own.csv", rows))
    lives = {100: None, 2000: "life", 3000: "life"}
    for life, expected in lives.items():
        assert (
            optsel.solve(study.with_values({"require.life": life})).positions["p"]["decided_by"]
            == expected
        )
    safe = study.with_values({"require.life": 100, "require.static_safety": 6})
    assert optsel.solve(safe).positions["p"]["decided_by"] == "static_safety"


def test_the_bearing_to_adjust_can_be_reached_and_can_move():
    result = optsel.solve(model("bevel_drive"))
    assert (
        "pinion_A must be adjusted against pinion_B, at its inner ring."
        in result.shafts["pinion"]["mounting"]
    )
    loose, tight = (result.positions[p]["mounting"] for p in ("pinion_A", "pinion_B"))
    assert loose["shaft_limits_um"][1] <= 0 < tight["shaft_limits_um"][0]


@pytest.mark.parametrize(
    ("arguments", "written"),
    [
        (("SKF", "NU 208 ECP", "C3", None), "NU 208 ECP/C3"),
        (("NTN", "6208ZZ", "C4", None), "6208ZZC4"),
        (("Schaeffler", "6208-C", "C3", None), "6208-C-C3"),
        (("", "6208/C3", "C3", None), "6208/C3"),
        (("", "6208ZZC3", "C4", None), "6208ZZC4"),
        (("", "6208/C4", "CN", None), "6208/C4"),
        (("SKF", "7208 BECBP", "set on assembly", "angular_contact_ball"), "7208 BECBP/DB"),
        (("SKF", "32012 X/QCL7C", "set on assembly", None), "32012 X/QCL7C"),
    ],
)
def test_what_to_order(arguments, written):
    assert order_as(*arguments) == written


def test_every_parts_list_orders_the_clearance_and_the_set(tmp_path):
    loads = {"light": 500, "heavy": 5000}
    positions = {name: {"bearing": "SKF 6208", "radial": n} for name, n in loads.items()}
    positions["pair"] = {"bearing": "2 x SKF 7208 BECBP", "radial": 5000, "count": 3}
    study = optsel.Study(duty=[{"speed": 100}], positions=positions)
    expected = [("6208", 1, 1), ("6208/C3", 1, 1), ("7208 BECBP/DB", 3, 6)]
    optsel.save(optsel.solve(study), tmp_path / "parts.csv")
    with open(tmp_path / "parts.csv", encoding="utf-8-sig") as stream:
        rows = [
            (r["Order as"], int(r["Order quantity"]), int(r["Quantity"]))
            for r in csv.DictReader(stream)
        ]
    assert rows == expected
    family = optsel.joint([study])
    assert [(p["order_as"], p["order_quantity"], p["quantity"]) for p in family.parts] == expected
    assert family.totals["part_numbers"] == 2


SHIPPED = sorted(path.stem for path in MODELS.glob("*.yaml") if "infeasible" not in path.stem)


@pytest.mark.parametrize("objective", ["mass", "cost", "power_loss"])
@pytest.mark.parametrize("name", SHIPPED)
def test_every_shipped_model_needs_no_waiver_and_has_no_risk(name, objective):
    result = optsel.solve(model(name, minimise=objective))
    assert (result.status, result.waived) == ("optimal", []), picks(result)
    assert [one["text"] for one in result.findings if one["severity"] == "risk"] == []
