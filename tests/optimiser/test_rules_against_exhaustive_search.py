"""With the rules of practice on, every analysis against plain enumeration."""

from functools import cache
from itertools import product

import numpy as np
import pyomo.environ as pyo
import pytest
from exhaustive import goals, labels_of
from plain_rules import PlainRules, geared_study
from pytest import approx
from test_against_exhaustive_search import distinct, undominated, vector

import optsel
from optsel.milp import giving_way, narrowing
from optsel.result.describe import verified
from optsel.selection.job import prepare

SEEDS = range(18)


@pytest.fixture(scope="module")
def search_of(tmp_path_factory):
    return cache(lambda seed: PlainRules(geared_study(seed, tmp_path_factory.mktemp("rules"))))


def waived(result):
    return {(one["rule"], one["where"]) for one in result.waived}


def variants(search, seed):
    return [search.keys, *(search.coupled(100 * seed + i) for i in range(5))]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_and_its_waivers(search_of, monkeypatch, seed):
    if seed % 2:
        monkeypatch.setattr(narrowing, "CHEAP_CELLS", 0)
        monkeypatch.setattr(narrowing, "_FIRST_CELLS", 0)
    search = search_of(seed)
    for keys in variants(search, seed):
        ranked = search.ranked(keys)
        space, outcome = giving_way.best(prepare(optsel.Study(**keys)))
        assert outcome.status == ("optimal" if ranked else "infeasible")
        if ranked:
            verdict, best = verified(space, outcome), ranked[0]
            assert (verdict.pick.rows, verdict.pick.arrangements) == (best.rows, best.arrangements)
            assert {(one.rule.name, one.where) for one in verdict.waived} == search.broken[
                best.order
            ]


def test_those_studies_break_every_rule_and_need_waivers(search_of):
    searches = list(map(search_of, SEEDS))
    broken = {rule for search in searches for own in search.broken.values() for rule, _ in own}
    assert len(broken) == 8
    needed = {
        len(search.broken[ranked[0].order])
        for seed, search in zip(SEEDS, searches, strict=True)
        for keys in variants(search, seed)
        if (ranked := search.ranked(keys))
    }
    assert needed >= {0, 1, 2}


@pytest.mark.parametrize("seed", SEEDS[:9])
def test_runners_up_fronts_and_the_whole_model(search_of, seed):
    search = search_of(seed)
    for keys in [k for k in variants(search, seed) if search.ranked(k)][:2]:
        study, ranked = optsel.Study(**keys), search.ranked(keys)
        assert list(map(labels_of, optsel.top(study, 4))) == distinct(search, ranked, int)[:4]
        names = ("mass", "power_loss")
        front = np.array([vector(point.totals, names) for point in optsel.pareto(study, names)])
        assert front == approx(undominated(vector(one.totals, names) for one in ranked), rel=1e-7)
        built = optsel.build(study).solve()
        assert labels_of(built) == search.labels(ranked[0])
        assert waived(built) == search.broken[ranked[0].order]


@pytest.mark.parametrize("seed", [1, 3, 4])
def test_a_forced_bearing(search_of, seed):
    """`why` keeps the rules. A constraint added to the model waives as few as it must."""
    search = search_of(seed)
    study, ranked, c = optsel.Study(**search.keys), search.ranked(search.keys), search.catalogue
    fewest = len(search.broken[ranked[0].order])
    for row in sorted({one.rows["b"] for one in search.sets}):
        own = [one for one in search.sets if one.rows["b"] == row]
        own = [
            one for one in own if not any(rule == "room" for rule, _ in search.broken[one.order])
        ]
        if not own:
            continue
        best = min(own, key=lambda s: (len(search.broken[s.order]), goals(search.keys, s.totals)))
        needs, why = len(search.broken[best.order]), optsel.why(study, "b", c.label(row))
        assert (why.status == "rejected") == (needs > fewest)
        if needs > fewest:
            assert why.reasons[0]["key"].startswith("practice.")
        else:
            assert why.objective == approx(goals(search.keys, best.totals)[0])
        problem = optsel.build(study)
        problem.model.forced = pyo.Constraint(expr=problem.model.pick["b", c.label(row)] == 1)
        result = problem.solve()
        assert len(result.waived) == needs
        assert result.objective == approx(goals(search.keys, best.totals)[0])


@pytest.mark.parametrize(("seed", "most"), [*product([1, 3, 4, 8], [1, 2])])
def test_a_family_waives_the_fewest_rules_in_all(search_of, seed, most):
    first = search_of(seed)
    keys = first.keys | {"minimise": "mass"}
    light = [step | {"torque": step["torque"] / 3} for step in keys["duty"]]
    second, found = PlainRules(keys | {"duty": light}), []
    for a, b in product(first.sets, second.sets):
        broken = [*first.broken[a.order], *second.broken[b.order]]
        parts = {first.catalogue["part"][row] for one in (a, b) for row in one.rows.values()}
        if len(parts) <= most and all(rule != "room" for rule, _ in broken):
            found.append((len(broken), a.totals["mass_kg"] + b.totals["mass_kg"]))
    family = optsel.joint([optsel.Study(**keys), optsel.Study(**second.keys)], part_numbers=most)
    assert family.status == ("optimal" if found else "infeasible")
    if found:
        count = sum(len(result.waived) for result in family.studies.values())
        assert (count, family.objective) == approx(min(found))


@pytest.mark.parametrize("seed", [1, 4, 7])
def test_the_rules_hold_in_every_scenario_and_at_every_point(search_of, seed):
    """The sections are stated, as an assumed shape would grow with the scenario's load."""
    keys = search_of(seed).keys
    sections = [{"from": 12, "to": 148, "diameter": 43, "hole": 25}]
    keys = keys | {"shafts": keys["shafts"] | {"s": keys["shafts"]["s"] | {"sections": sections}}}
    heavy = PlainRules(keys | {"duty_scale": {"torque": 1.4}})
    ranked = heavy.ranked(keys | {"minimise": "mass"})
    study = optsel.Study(**keys | {"minimise": "mass"})
    result = optsel.solve(study.with_values({"scenarios": {"peak": {"duty_scale.torque": 1.4}}}))
    assert labels_of(result) == heavy.labels(ranked[0])
    assert waived(result) == heavy.broken[ranked[0].order]
    row = optsel.sweep(study, {"duty_scale.torque": [1, 1.4]}).fillna("").iloc[1]
    assert row["mass_kg"] == approx(ranked[0].totals["mass_kg"])
    assert set(row["waived"].split()) == {rule for rule, _ in heavy.broken[ranked[0].order]}
