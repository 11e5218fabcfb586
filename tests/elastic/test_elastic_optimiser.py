"""The optimum under the elastic check, against exhaustive search."""

import random
from functools import cache
from itertools import product

import numpy as np
import pytest
from exhaustive import Search, goals, labels_of
from pytest import approx
from support import model, picks, write_table

import optsel
from optsel.catalogue.assembly import assemble
from optsel.milp import narrowing
from optsel.milp.elastic import cuts
from optsel.milp.elastic.layouts import parts_without
from optsel.physics.elastic import newton
from optsel.selection.elastic import trial

NAMES = ("6007", "6207", "6008", "6208", "NJ 207 ECP", "32007 X", "30207")


@pytest.fixture(scope="module")
def searched(tmp_path_factory):
    """Return a seed's study and all its sets. Its preload fails many that ISO 281 passes."""
    builtin = assemble()
    rows = [builtin.record(builtin.find(name, "SKF")[0]) for name in NAMES]
    rows = [{k: v for k, v in row.items() if k not in ("estimated", "problem")} for row in rows]
    catalogue = write_table(tmp_path_factory.mktemp("elastic") / "few.csv", rows)

    @cache
    def search(seed):
        rng = random.Random(seed)
        force = {"at": rng.choice([40, 90]), "y": rng.randint(4500, 6000), "z": 500}
        keys = {
            "catalogue": catalogue,
            "duty": [{"speed": 1000}],
            "conditions": {"analysis": "elastic", "weibull": "iso", "operating_clearance": -0.035},
            "require": {"life": rng.choice([1500, 2500]), "reliability": 90},
            "minimise": ["mass", "cost", "power_loss"][seed % 3],
            "practice": "none",
            "positions": {"a": {}, "b": {}, "p": {"radial": 2500, "series": "60"}},
            "shafts": {"s": {"supports": {"a": 0, "b": 130}, "forces": [force], "end_play": -0.11}},
        }
        return Search(keys)

    return search


def rigid(keys):
    return optsel.Study(**keys).with_values({"conditions.analysis": "rigid"})


@pytest.mark.parametrize("seed", range(2))
def test_the_best_sets_are_those_of_exhaustive_search(searched, seed):
    search = searched(seed)
    assert labels_of(optsel.solve(rigid(search.keys))) != search.labels(
        search.ranked(search.keys)[0]
    )
    for keys in (search.keys, *(search.coupled(10 * seed + i) for i in range(3))):
        ranked, result = search.ranked(keys), optsel.solve(optsel.Study(**keys))
        assert result.status == ("optimal" if ranked else "infeasible")
        assert not ranked or labels_of(result) == search.labels(ranked[0])


def test_the_runners_up(searched):
    search = searched(0)
    ranked = search.ranked(search.keys)
    distinct = sorted({str(one.rows): one for one in reversed(ranked)}.values(), key=ranked.index)
    found = optsel.top(optsel.Study(**search.keys), 6)
    assert list(map(labels_of, found)) == list(map(search.labels, distinct[:6]))


def test_rating_from_the_lightest_upwards_finds_it_too(searched, monkeypatch):
    monkeypatch.setattr(narrowing, "CHEAP_CELLS", 0)
    monkeypatch.setattr(narrowing, "_FIRST_CELLS", -3)
    search = searched(0)
    result = optsel.solve(optsel.Study(**search.keys))
    assert result.status == "optimal"
    assert labels_of(result) == search.labels(search.ranked(search.keys)[0])


def test_the_front(searched):
    search = searched(0)
    points = {(round(s.totals["mass_kg"], 9), round(s.totals["cost"], 9)) for s in search.sets}
    front = [p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)]
    found = optsel.pareto(optsel.Study(**search.keys), ["mass", "cost"])
    assert found.status == "optimal"
    assert np.array([(r.totals["mass_kg"], r.totals["cost"]) for r in found]) == approx(
        np.array(sorted(front))
    )


def test_a_family_of_an_elastic_and_a_rigid_study(searched):
    first = searched(0)
    second = Search(first.keys | {"conditions": {"weibull": "iso"}})
    least = {}
    for search in (first, second):
        for one in search.ranked(search.keys)[::-1]:
            least[search, frozenset(one.rows.values())] = one.totals["mass_kg"]
    best = min(
        least[a] + least[b]
        for a, b in product(least, least)
        if (a[0], b[0]) == (first, second) and len(a[1] | b[1]) <= 2
    )
    studies = {"rigid": optsel.Study(**second.keys), "elastic": optsel.Study(**first.keys)}
    family = optsel.joint(studies, part_numbers=2)
    assert (family.status, family.objective) == ("optimal", approx(best))


def test_a_sweep_reuses_no_answer_that_fails(searched):
    study, lives = optsel.Study(**searched(0).keys), [400, 800, 1500]
    table = optsel.sweep(study, {"require.life": lives})
    alone = [optsel.solve(study.with_values({"require.life": life})).objective for life in lives]
    assert table["objective"].tolist() == approx(alone)
    assert len(set(alone)) > 1


def test_a_scenario_binds(searched):
    search = searched(0)
    easy = {"conditions.operating_clearance": 0, "shafts.s.end_play": 0}
    tight = {"conditions.operating_clearance": -0.035, "shafts.s.end_play": -0.11}
    study = optsel.Study(**search.keys).with_values(easy | {"scenarios": {"tight": tight}})
    result = optsel.solve(study)
    assert labels_of(result) == search.labels(search.ranked(search.keys)[0])
    assert result.binding_scenario == "tight"


def test_why_names_the_reference_life(searched):
    values = {"positions.p.radial": 3000, "positions.p.conditions.operating_clearance": 0.05}
    values["positions.p.require.life"] = 0.95 * (16.8 / 3) ** 3 / 0.06  # a 6007 has 16.8 kN
    study = optsel.Study(**searched(0).keys).with_values(values)
    assert (
        picks(optsel.solve(study.with_values({"conditions.analysis": "rigid"})))["p"] == "SKF 6007"
    )
    answer = optsel.why(study, "p", "6007")
    assert answer.status == "rejected"
    assert {reason["requirement"] for reason in answer.reasons} == {"reference_life"}


def test_an_infeasible_study_blames_the_check_and_its_remedies_work(searched):
    study = optsel.Study(**searched(0).keys)
    fixed = {
        f"positions.{p}.bearing": b for p, b in picks(optsel.solve(rigid(searched(0).keys))).items()
    }
    study = study.with_values(fixed)
    assert optsel.check(study).status == "fail"
    result = optsel.solve(study)
    assert result.status == "infeasible" and result.remedies
    assert "reference life" in result.conflicts[-1]
    for remedy in result.remedies:
        assert optsel.solve(study.with_values(remedy["set"])).status == "optimal"


def test_a_rule_gives_way_only_where_the_check_leaves_nothing_else(searched):
    """With so much clearance the 6007 falls short, and only a roller bearing is left for it."""
    values = {
        "practice": {"slope": False, "shaft_strength": False},
        "shafts.s.arrangements": ["cross_located"],
        "shafts.s.forces": [{"at": 65, "y": 6000}],
        "conditions.operating_clearance": 0.05,
        "positions.a.exclude": ["62*", "6008"],
        "positions.a.require.life": 0.95 * (16.8 / 3) ** 3 / 0.06,
        "positions.b.exclude": ["NJ*"],
    }
    study = optsel.Study(**searched(0).keys).with_values(values)
    assert optsel.solve(study.with_values({"conditions.analysis": "rigid"})).waived == []
    assert [one["rule"] for one in optsel.solve(study).waived] == ["partners"]


def test_too_many_cuts_withdraw_the_proof(searched, monkeypatch):
    monkeypatch.setattr(cuts, "MOST_CUTS", 1)
    search = searched(0)
    result = optsel.solve(optsel.Study(**search.keys))
    (best,) = goals(search.keys, search.ranked(search.keys)[0].totals)
    assert result.status == "feasible" and result.warnings[0].startswith(cuts.TOO_MANY)
    assert result.objective * (1 - result.gap) <= best <= result.objective + 1e-9
    assert optsel.solve(optsel.Study(**search.keys), time_limit=1000).status == "optimal"


def test_a_case_that_does_not_converge_withdraws_the_proof(monkeypatch):
    study = optsel.Study(
        conditions={"analysis": "elastic"},
        require={"life": 1000},
        offer={"series": "62", "manufacturers": "SKF", "seals": "open"},
        positions={"p": {"radial": 1234.5, "speed": 1000, "bore": [35, 40]}},
    )
    solve = trial.elastic.alone

    def failing_for_the_smaller(support, **loads):
        with monkeypatch.context() as patch:
            if support.geometry.bore_mm == 35:
                patch.setattr(newton, "MOST_TRIALS", 1)
            return solve(support, **loads)

    monkeypatch.setattr(trial.elastic, "alone", failing_for_the_smaller)
    result = optsel.solve(study)
    assert (result.status, result.positions["p"]["bore_mm"]) == ("feasible", 40)
    assert result.gap > 0 and cuts.UNCONVERGED in result.warnings
    assert optsel.pareto(study, ["mass", "cost"]).status == "feasible"
    assert optsel.solve(study.with_values({"positions.p.bore": 35})).status != "infeasible"
    checked = optsel.check(study.with_values({"positions.p.bearing": "6207"}))
    assert checked.status == "fail" and checked.findings[0]["code"] == "no_equilibrium"
    trial.SOLVED.clear()


@pytest.mark.parametrize("seed", range(8))
def test_the_parts_of_a_layout_hold_every_other_combination_once(seed):
    rng = random.Random(seed)
    options = [10 * i + np.arange(rng.randint(1, 4)) for i in range(rng.randint(1, 4))]
    every = list(product(*(own.tolist() for own in options)))
    cut = rng.sample(every, rng.randint(0, len(every)))
    held = [one for part in parts_without(options, cut) for one in product(*part)]
    assert sorted(held) == sorted(set(every) - set(cut))


def test_the_check_changes_the_shipped_models_pick():
    elastic = optsel.solve(model("aluminium_gearbox"))
    by_iso = optsel.solve(model("aluminium_gearbox", conditions__analysis="rigid"))
    assert elastic.status == "optimal" and elastic.objective > by_iso.objective
    assert elastic.positions["out_B"]["decided_by"] == "reference_life"


def test_the_model_cannot_be_built():
    with pytest.raises(optsel.InputError, match=r"conditions\.analysis.*Use solve"):
        optsel.build(model("aluminium_gearbox"))
