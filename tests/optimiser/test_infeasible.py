"""Conflicts, remedies, rejections and `why`."""

import copy
from itertools import combinations

import pytest
from exhaustive import Search, free_study
from pytest import approx
from support import model, picks

import optsel


def one_position(**keys):
    position = {"bore": 30, "radial": 2000, "speed": 1000, "bearing": None} | keys.pop("p", {})
    return optsel.Study(positions={"p": position}, **keys)


def keys_of(result):
    return [text.split(" = ")[0] for text in result.conflicts]


@pytest.mark.parametrize("seed", range(12))
def test_conflicts_are_smallest_and_remedies_work(tmp_path, seed):
    loose = free_study(seed, tmp_path, seed % 3 == 0)
    loose["require"] |= {"life": 0, "static_safety": 0}
    search = Search(loose)
    keys = next(k for i in range(500) if not search.ranked(k := search.coupled(1000 * seed + i)))
    stated = [f"limits.{name}" for name in keys["limits"]] + [
        f"links.{i}" for i in range(len(keys["links"]))
    ]

    def can_hold(group):
        own = copy.deepcopy(keys)
        own["limits"] = {k: v for k, v in keys["limits"].items() if f"limits.{k}" in group}
        own["links"] = [link for i, link in enumerate(keys["links"]) if f"links.{i}" in group]
        return any(search.allows(own, one) for one in search.sets)

    study = optsel.Study(**keys)
    result, groups = (
        optsel.solve(study),
        [g for n in range(len(stated) + 1) for g in combinations(stated, n)],
    )
    assert result.status == "infeasible"
    assert not can_hold(keys_of(result))
    assert len(result.conflicts) == min(len(group) for group in groups if not can_hold(group))
    fewest = min(len(stated) - len(group) for group in groups if can_hold(group))
    singles = [key for key in stated if can_hold(set(stated) - {key})]
    assert len(result.remedies) == max(len(singles), 1)
    for remedy in result.remedies:
        assert len(remedy["set"]) == fewest
        assert optsel.solve(study.with_values(remedy["set"])).status == "optimal"


def test_a_remedy_is_the_least_change_rounded_to_the_safe_side():
    # SKF 6206 lives (20.3 / 2)^3 million revolutions, which is 17,428 h.
    result = optsel.solve(one_position(p={"bearing": "SKF 6206"}, require={"life": 30_000}))
    assert keys_of(result) == ["require.life", "positions.p.bearing"]
    assert result.remedies[0] == {
        "text": "require.life 17,400 h is the most that fits",
        "set": {"require.life": 17_400},
    }
    assert list(result.remedies[1]["set"]) == ["positions.p.bearing"]


def test_the_shipped_infeasible_study():
    study = model("infeasible_housing")
    result = optsel.solve(study)
    assert "positions.locating.outside.max" in keys_of(result)
    assert {"positions.locating.outside.max": 80} in [remedy["set"] for remedy in result.remedies]
    assert all(
        optsel.solve(study.with_values(r["set"])).status == "optimal" for r in result.remedies
    )


def test_a_position_with_no_candidate_counts_its_rows_and_names_the_nearest():
    position = {
        "outside": {"max": 62},
        "families": ["deep_groove_ball"],
        "manufacturers": ["SKF"],
        "seals": ["open"],
    }
    (record,) = optsel.solve(one_position(p=position, require={"life": 30_000})).rejections
    assert record["offered"] == sum(record["removed"].values()) == 4531
    assert (
        record["removed"]["require.life"] + record["removed"].get("require.static_safety", 0) == 5
    )  # 618, 619, 160, 60, 62
    assert record["nearest"] == "SKF 6206"
    assert "17,400 h" in record["miss"]


def test_a_bore_that_no_bearing_has():
    result = optsel.solve(one_position(p={"bore": 29.2}))
    assert result.remedies[0]["set"] == {"positions.p.bore": 30}
    assert "by 0.8 mm" in result.rejections[0]["miss"]


def test_two_faults_need_a_combination():
    positions = {
        name: {"bore": 30, "outside": {"max": 40}, "radial": 100, "speed": 10} for name in "ab"
    }
    study = optsel.Study(positions=positions)
    (remedy,) = optsel.solve(study).remedies
    assert {key.split(".")[1] for key in remedy["set"]} == {"a", "b"}
    assert optsel.solve(study.with_values(remedy["set"])).status == "optimal"


def test_the_limiting_speed_is_named_though_it_has_no_key():
    study = one_position(p={"bearing": "SKF 6206", "bore": None, "speed": 30_000})
    result = optsel.solve(study)
    assert result.conflicts[-1] == "the limiting speed, which always binds"
    assert {"duty_scale.speed": 0.5} in [remedy["set"] for remedy in result.remedies]


@pytest.mark.parametrize("listed", [True, False])
def test_a_remedy_reaches_into_a_scenario(listed):
    values = {"require.life": 30_000}
    scenarios = [{"name": "long", "set": values}] if listed else {"long": values}
    study = one_position(p={"bearing": "SKF 6206"}, require={"life": 1000}, scenarios=scenarios)
    assert {"scenarios.long.require.life": 17_400} in [
        r["set"] for r in optsel.solve(study).remedies
    ]


def test_a_gear_that_leaves_no_room_is_in_the_conflict():
    study = model("conveyor_reducer", **{"meshes.0.face_width": 86})
    result = optsel.solve(study)
    assert "meshes.0.face_width" in keys_of(result)
    assert all(
        optsel.solve(study.with_values(r["set"])).status == "optimal" for r in result.remedies
    )
    assert result.remedies


class TestWhy:
    def test_a_failed_requirement_with_its_amount_and_step(self):
        study = one_position(
            p={"radial": [2000, 8000]},
            duty=[{"name": "run"}, {"name": "jam"}],
            require={"static_safety": 2},
        )
        (reason,) = optsel.why(study, "p", "SKF 6206").reasons
        assert (reason["key"], reason["step"], reason["limit"]) == (
            "require.static_safety",
            "jam",
            2,
        )
        assert (reason["value"], reason["margin"]) == approx((1.4, 0.7))

    def test_the_envelope(self):
        why = optsel.why(model("shortest"), "main", "SKF 6316")
        assert why.status == "rejected"
        assert "bore 80 mm misses positions.main.bore (75 mm) by 5 mm" in why.text

    def test_the_pick_and_its_rival(self):
        why = optsel.why(model("shortest"), "main", "6315")
        assert (why.bearing, why.status) == ("SKF 6315", "chosen")
        assert (why.others[0].status, why.others[0].extra["mass_kg"]) == ("feasible", approx(0.02))

    def test_forcing_changes_other_picks(self):
        study = model("motor")
        why = optsel.why(study, "drive_end", "SKF 6209-2Z")
        forced = optsel.solve(study.with_values({"positions.drive_end.bearing": "SKF 6209-2Z"}))
        assert why.objective == approx(forced.objective)
        assert why.changes == {
            "fan_end": {
                "from": picks(optsel.solve(study))["fan_end"],
                "to": picks(forced)["fan_end"],
            }
        }

    def test_a_limit_that_it_breaks(self):
        (reason,) = optsel.why(model("shortest", limits={"mass": 3.01}), "main", "NTN 6315").reasons
        assert (reason["key"], reason["value"]) == ("limits.mass", 3.02)

    def test_on_a_shaft(self):
        why = optsel.why(model("conveyor_reducer"), "out_B", "SKF 51212")
        assert why.status == "rejected"
        assert all(reason["key"].endswith("role") for reason in why.reasons)


def test_headroom_by_hand():
    study = one_position(
        p={"bearing": "SKF 6206", "radial": [2000, 4000]},
        duty=[{"share": 8}, {"share": 1}],
        require={"life": 5000},
    )
    result = optsel.solve(study)
    life_h = (20.3 / 2) ** 3 * 1e6 / 60_000 * 9 / 16
    assert result.headroom["load"]["factor"] == approx((life_h / 5000) ** (1 / 3), rel=3e-4)
    assert result.headroom["speed"]["factor"] == approx(life_h / 5000, rel=3e-4)
    assert [step["damage_share"] for step in result.positions["p"]["steps"]] == approx([0.5, 0.5])
    easy = optsel.solve(study.with_values({"require.life": 1})).headroom
    assert (easy["load"]["requirement"], easy["load"]["factor"]) == (
        "static_safety",
        approx(2.8, rel=3e-4),
    )
    assert (easy["speed"]["requirement"], easy["speed"]["factor"]) == (
        "limiting_speed",
        approx(15, rel=3e-4),
    )


@pytest.mark.parametrize(
    ("what", "key", "base"),
    [("load", "conditions.load_factor", 1.2), ("speed", "duty_scale.speed", 1)],
)
def test_headroom_of_a_gearbox_is_where_check_turns(what, key, base):
    study = model("conveyor_reducer")
    result = optsel.solve(study)
    fixed = {f"positions.{name}.bearing": label for name, label in picks(result).items()}
    fixed |= {
        f"shafts.{name}.arrangements": [own["arrangement"]] for name, own in result.shafts.items()
    }
    at = base * result.headroom[what]["factor"]
    assert [optsel.check(study.with_values(fixed | {key: at * f})).status for f in (1, 1.001)] == [
        "pass",
        "fail",
    ]


def test_the_binding_scenario_is_named():
    scenarios = {"light": {"conditions.load_factor": 0.5}, "heavy": {"conditions.load_factor": 1.5}}
    result = optsel.solve(one_position(require={"life": 10_000}, scenarios=scenarios))
    assert result.binding_scenario == "heavy"
    assert picks(result) == picks(
        optsel.solve(one_position(require={"life": 10_000}, conditions={"load_factor": 1.5}))
    )


def test_the_knee_and_the_exchange_rates():
    front = optsel.pareto(model("trade_off"), ["mass", "power_loss"])
    mass, loss = ([point.totals[key] for point in front] for key in ("mass_kg", "power_loss_w"))
    rates = [(loss[i - 1] - loss[i]) / (mass[i] - mass[i - 1]) for i in range(1, len(front))]
    assert [point.exchange_rate["power_loss_w"] for point in front[1:]] == approx(rates)
    below_chord = [
        loss[0] + (m - mass[0]) * (loss[-1] - loss[0]) / (mass[-1] - mass[0]) - w
        for m, w in zip(mass, loss, strict=True)
    ]
    assert [point.knee for point in front] == [gap == max(below_chord) for gap in below_chord]
