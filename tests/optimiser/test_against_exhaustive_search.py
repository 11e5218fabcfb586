"""The optimum, its ties, the runners-up and the fronts, against plain enumeration."""

import random
from itertools import product

import numpy as np
import pytest
from exhaustive import KEYS, Search, free_study, goals, labels_of
from pytest import approx

import optsel
from optsel.milp.highs import solver
from optsel.milp.highs.whole_sets import WholeSets
from optsel.milp.optimise import optimise
from optsel.milp.space import space_of
from optsel.result.describe import verified
from optsel.selection.job import prepare

FRONT_KEYS = KEYS | {"system_life": "system_life_h", "part_numbers": "part_numbers"}


def best(keys):
    """Solve without explaining an infeasible study, which has tests of its own."""
    space = space_of(prepare(optsel.Study(**keys)))
    outcome = optimise(space.program())
    return outcome.status, outcome.chosen and verified(space, outcome)


@pytest.mark.parametrize(
    ("seed", "shafts"), [*product(range(21), [0]), *product(range(14), [1]), (3, 2), (5, 2)]
)
def test_the_optimum_and_the_winner_of_a_tie(tmp_path, seed, shafts):
    search, solved = Search(free_study(seed, tmp_path, shafts)), 0
    for keys in [search.keys, *(search.coupled(100 * seed + i) for i in range(8))]:
        ranked, (status, verdict) = search.ranked(keys), best(keys)
        assert status == ("optimal" if ranked else "infeasible")
        if ranked:
            assert (verdict.pick.rows, verdict.pick.arrangements) == (
                ranked[0].rows,
                ranked[0].arrangements,
            )
            assert verdict.totals() == approx(ranked[0].totals, rel=1e-8)
            solved += 1
    assert solved >= 2


@pytest.mark.parametrize(("seed", "shafts"), [*product(range(7), [0, 1])])
def test_the_whole_model_gives_the_same_without_presolve(tmp_path, seed, shafts):
    search = Search(free_study(seed, tmp_path, shafts))
    feasible = [keys for i in range(6) if search.ranked(keys := search.coupled(seed + 50 * i))]
    for keys in [search.keys, *feasible]:
        result = optsel.build(optsel.Study(**keys)).solve()
        assert (result.status, result.gap) == ("optimal", 0)
        assert labels_of(result) == search.labels(search.ranked(keys)[0])
        assert result.objective == approx(goals(keys, result.totals)[0])


@pytest.mark.parametrize("seed", range(6))
def test_tightening_never_improves_the_optimum(tmp_path, seed):
    keys, rng, values = free_study(seed, tmp_path, seed % 2), random.Random(seed), []
    keys["limits"] = {"power_loss": 400, "system_life": 100}
    keys["require"]["static_safety"] = 1
    for _ in range(25):
        status, verdict = best(keys)
        values.append(verdict.objective() if status == "optimal" else np.inf)
        section, key, factor = rng.choice(
            [
                ("require", "life", 2.5),
                ("require", "static_safety", 1.4),
                ("limits", "power_loss", 0.7),
                ("limits", "system_life", 3),
            ]
        )
        keys[section][key] *= factor
    assert values == sorted(values)
    assert values[0] < values[-1]


def distinct(search, ranked, name_of):
    seen = {}
    for one in ranked:
        seen.setdefault(tuple(name_of(row) for row in one.rows.values()), one)
    return [search.labels(one) for one in seen.values()]


@pytest.mark.parametrize(("seed", "shafts"), [*product(range(7), [0, 1])])
def test_top_lists(tmp_path, seed, shafts):
    search = Search(free_study(seed, tmp_path, shafts))
    keys = next(k for i in range(50) if len(search.ranked(k := search.coupled(seed + 50 * i))) > 3)
    sizes = [
        search.catalogue[name] for name in ("kind", "design", "bore_mm", "outside_mm", "width_mm")
    ]
    for fold, name_of in ((False, int), (True, lambda row: tuple(size[row] for size in sizes))):
        found = optsel.top(optsel.Study(**keys), 8, fold=fold)
        assert list(map(labels_of, found)) == distinct(search, search.ranked(keys), name_of)[:8]
        assert [result.rank for result in found] == list(range(1, len(found) + 1))


def vector(totals, names):
    return tuple(
        float(f"{totals[FRONT_KEYS[n]] * (-1 if n == 'system_life' else 1):.9g}") for n in names
    )


def undominated(vectors):
    points = np.array(sorted(set(vectors)))
    near = 1e-7 * abs(points)
    beaten = [
        ((points <= p + e).all(axis=1) & (points < p - e).any(axis=1)).any()
        for p, e in zip(points, near, strict=True)
    ]
    return points[~np.array(beaten)]


FRONTS = [
    ("mass", "power_loss"),
    ("power_loss", "cost"),
    ("mass", "system_life"),
    ("system_life", "power_loss"),
    ("part_numbers", "mass"),
    ("system_life", "part_numbers"),
    ("mass", "cost", "power_loss"),
    ("mass", "power_loss", "part_numbers"),
    ("cost", "system_life", "mass"),
    ("part_numbers", "system_life", "cost"),
]


@pytest.mark.parametrize("names", FRONTS, ids="+".join)
@pytest.mark.parametrize(("seed", "shafts"), [(0, 0), (1, 0), (2, 1)])
def test_fronts(tmp_path, names, seed, shafts):
    search = Search(free_study(seed, tmp_path, shafts))
    keys = (
        search.keys
        if seed
        else next(k for i in range(50) if len(search.ranked(k := search.coupled(i))) > 30)
    )
    front = optsel.pareto(optsel.Study(**keys), names)
    expected = undominated(vector(one.totals, names) for one in search.ranked(keys))
    assert (front.status, front.complete) == ("optimal", True)
    assert np.array([vector(point.totals, names) for point in front]) == approx(expected, rel=1e-7)


@pytest.mark.parametrize("names", [("mass", "system_life"), ("power_loss", "mass", "system_life")])
def test_a_part_of_the_front_holds_true_points_and_says_so(tmp_path, names):
    search = Search(free_study(4, tmp_path))
    whole = undominated(vector(one.totals, names) for one in search.sets)
    part = optsel.pareto(optsel.Study(**search.keys), names, max_points=3)
    found = np.array([vector(point.totals, names) for point in part])
    assert len(whole) > 9
    assert (len(part), part.complete) == (3, False)
    assert "a part of the front" in part.warnings[0]
    assert all(np.isclose(whole, point, rtol=1e-7).all(axis=1).any() for point in found)
    assert found.min(axis=0) == approx(whole.min(axis=0))


@pytest.mark.parametrize("seed", range(8))
def test_joint_choice(tmp_path, seed):
    first = free_study(seed, tmp_path) | {"minimise": "cost", "quantity": 3}
    first["positions"] = dict(list(first["positions"].items())[:2])
    second = first | {
        "quantity": 1,
        "positions": {"q0": {"radial": 6000}, "q1": {"radial": 900, "axial": 500}},
    }
    searches = Search(first), Search(second)
    studies = {"a": searches[0].coupled(seed), "b": second}
    studies["a"] = studies["a"] if searches[0].ranked(studies["a"]) else first
    most, charge = [(1, None), (2, None), (None, 2.5), (3, 0.4)][seed % 4]
    values = []
    for a, b in product(searches[0].ranked(studies["a"]), searches[1].sets):
        parts = len({*a.rows.values(), *b.rows.values()})
        if parts <= (most or 9):
            values.append(3 * a.totals["cost"] + b.totals["cost"] + (charge or 0) * parts)
    family = optsel.joint(
        {k: optsel.Study(**v) for k, v in studies.items()}, part_numbers=most, part_cost=charge
    )
    assert family.status == ("optimal" if values else "infeasible")
    if values:
        assert family.objective == approx(min(values))
        assert family.objective == approx(
            family.totals["cost"] + (charge or 0) * family.totals["part_numbers"]
        )


@pytest.mark.parametrize("seed", range(5))
def test_one_set_meets_every_scenario(tmp_path, seed):
    keys = free_study(seed, tmp_path, seed % 2)
    hot = {"conditions": keys["conditions"] | {"temperature": 95, "load_factor": 1.3}}
    base, other = Search(keys), Search(keys | hot)
    losses = sorted(one.totals["power_loss_w"] for one in other.sets)
    keys["limits"] = {"power_loss": losses[len(losses) // 3]}
    robust = {one.order for one in other.ranked(keys)}
    expected = next(one for one in base.ranked(keys) if one.order in robust)
    scenarios = {"hot": {"conditions.temperature": 95, "conditions": {"load_factor": 1.3}}}
    assert labels_of(optsel.solve(optsel.Study(**keys, scenarios=scenarios))) == base.labels(
        expected
    )


@pytest.mark.parametrize("seed", [2, 8, 10])  # those in which budgets and part numbers both bind
def test_a_familys_bound_by_whole_sets(tmp_path, monkeypatch, seed):
    """Small models are sent the way of large ones. The bound must never pass the optimum."""
    monkeypatch.setattr(solver, "LARGE_COLUMNS", 0)
    bounds, bound = [], WholeSets.bound
    monkeypatch.setattr(WholeSets, "bound", lambda *own: bounds.append(bound(*own)) or bounds[-1])
    keys, studies, sets = free_study(seed, tmp_path) | {"minimise": "mass"}, {}, []
    for load_n in (500, 3000, 7000):
        own = keys | {"positions": {"p": {"radial": load_n}, "q": {"radial": 1.5 * load_n}}}
        search = Search(own)
        losses = sorted(one.totals["power_loss_w"] for one in search.sets)
        own["limits"] = {"power_loss": losses[len(losses) // 3] * 1.0001}
        studies[str(load_n)] = optsel.Study(**own)
        sets.append(search.ranked(own))
    masses = [
        sum(one.totals["mass_kg"] for one in each)
        for each in product(*sets)
        if len({row for one in each for row in one.rows.values()}) <= 2
    ]
    family = optsel.joint(studies, part_numbers=2)
    assert (family.status, family.objective) == ("optimal", approx(min(masses)))
    assert bounds[0].value <= min(masses) * (1 + 1e-9)
