"""Each short cut of the optimiser gives the answer that rating and solving everything gives."""

import math
import random

import pytest
from exhaustive import KEYS, Search, free_study
from support import model, write_table

import optsel
from optsel.milp import narrowing
from optsel.milp.effort import Effort, Reach
from optsel.milp.optimise import optimise
from optsel.milp.presolve import listing, one_cap
from optsel.milp.presolve.bounds import whole_layouts
from optsel.milp.space import space_of
from optsel.selection.job import prepare
from optsel.selection.pools import pool as pools
from optsel.selection.rated import screens


def plainly(job):
    space = space_of(job)
    outcome = optimise(space.program())
    return outcome.status, outcome.chosen and space.pick(outcome.chosen)


def narrowly(job):
    space, outcome = narrowing.best(job)
    return outcome.status, outcome.chosen and space.pick(outcome.chosen)


@pytest.fixture
def in_small_rounds(monkeypatch):
    monkeypatch.setattr(narrowing, "CHEAP_CELLS", 0)
    monkeypatch.setattr(narrowing, "_FIRST_CELLS", 0)
    monkeypatch.setattr(narrowing, "_GROWTH", 1)


@pytest.mark.parametrize("seed", range(14))
def test_rating_from_the_best_upwards_keeps_the_winner_of_a_tie(tmp_path, in_small_rounds, seed):
    search = Search(free_study(seed, tmp_path, shafts=1))
    for keys in [search.keys, *(search.coupled(100 * seed + i) for i in range(6))]:
        status, pick = narrowly(prepare(optsel.Study(**keys)))
        ranked = search.ranked(keys)
        assert status == ("optimal" if ranked else "infeasible")
        if ranked:
            assert (pick.rows, pick.arrangements) == (ranked[0].rows, ranked[0].arrangements)


def rough_duty(seed, steps):
    rng = random.Random(seed)
    return [
        {
            "share": rng.random(),
            "speed": rng.choice([-1, 1, 1]) * rng.uniform(0, 1500),
            "torque": rng.gauss(60, 70),
            "temperature": rng.uniform(40, 80),
        }
        for _ in range(steps)
    ]


@pytest.mark.parametrize(
    ("seed", "values"),
    list(
        enumerate(
            [
                {},
                {"minimise": "cost", "require.life": "900 Mrev", "limits": None},
                {"minimise": {"mass": 1, "power_loss": 0.02}, "require.minimum_load": False},
                {"limits.power_loss": 75, "require.stiffness": 150, "require.kappa": 0.0001},
                {"scenarios": {"hot": {"conditions.load_factor": 1.5}}},
                {"limits.system_life": 1e9},
            ]
        )
    ),
)
def test_screens_change_no_answer(monkeypatch, in_small_rounds, seed, values):
    monkeypatch.setattr(screens, "LONG_STEPS", 10)
    monkeypatch.setattr(narrowing, "_GROWTH", 8)
    bores = {"in_A": 30, "in_B": 30, "mid_A": 45, "mid_B": 45, "out_A": 65, "out_B": 65}
    values = values | {f"positions.{name}.bore": bore for name, bore in bores.items()}
    job = prepare(model("conveyor_reducer").with_values({"duty": rough_duty(seed, 60)} | values))
    assert len(screens.screens_of(job)) == 4
    assert narrowly(job) == plainly(job)


def test_few_options_meet_the_whole_of_a_long_log(tmp_path, monkeypatch):
    rng, in_full = random.Random(2), []
    samples = [
        {
            "time [s]": i,
            "speed [rpm]": round(max(0, 900 + 600 * math.sin(i / 313) + rng.gauss(0, 150))),
            "torque [Nm]": round(60 + 70 * math.sin(i / 171) + rng.gauss(0, 25), 1),
            "temperature [°C]": round(55 + 20 * math.sin(i / 900), 1),
        }
        for i in range(5000)
    ]
    job = prepare(model("conveyor_reducer", duty=write_table(tmp_path / "log.csv", samples)))

    def counting(screen, wanted, scope, rated=pools.rated):
        in_full.extend(len(rows) for _, rows in wanted if screen is job)
        return rated(screen, wanted, scope)

    monkeypatch.setattr(pools, "rated", counting)
    offered = sum(pool.unformed for pool in narrowing.pools_of(job, narrowing.AS_STATED).values())
    assert narrowly(job)[0] == "optimal"
    assert 0 < sum(in_full) < offered / 20


@pytest.mark.parametrize("seed", range(8))
def test_listing_and_the_solver_agree_with_exhaustive_search(tmp_path, monkeypatch, seed):
    search, answered = Search(free_study(seed, tmp_path, shafts=1)), 0
    for keys in (search.coupled(100 * seed + i) for i in range(8)):
        space, ranked = space_of(prepare(optsel.Study(**keys))), search.ranked(keys)
        expected = ranked and (ranked[0].rows, ranked[0].arrangements)
        whole = whole_layouts(space.program())
        outcomes = [whole and listing.listed(whole)]
        answered += outcomes[0] is not None
        with monkeypatch.context() as patch:
            patch.setattr(listing, "MOST_SUMS", 0)
            patch.setattr(one_cap, "MOST_PARTS", 0)
            outcomes.append(optimise(space.program()))
        for outcome in filter(None, outcomes):
            pick = outcome.chosen and space.pick(outcome.chosen)
            assert ((pick.rows, pick.arrangements) if pick else []) == expected
    assert answered


@pytest.mark.parametrize("seed", range(14))
def test_lists_under_one_cap_agree_with_exhaustive_search(tmp_path, seed):
    search = Search(free_study(seed, tmp_path, shafts=seed // 7))
    for name, key in [*KEYS.items(), ("system_life", "system_life_h")]:
        values = sorted(one.totals[key] for one in search.sets)
        near = random.Random(seed).sample(values, 3)
        slack = 0.9999 if name == "system_life" else 1
        for bound in [values[0] * 0.9, values[-1] * 1.1, *(slack * own for own in near)]:
            keys = search.keys | {"limits": {name: bound}}
            space, ranked = space_of(prepare(optsel.Study(**keys))), search.ranked(keys)
            outcome = one_cap.under_one_cap(space.program(lean=True))
            assert outcome.status == ("optimal" if ranked else "infeasible")
            if ranked:
                pick = space.pick(outcome.chosen)
                assert (pick.rows, pick.arrangements) == (ranked[0].rows, ranked[0].arrangements)


@pytest.mark.parametrize(("wall_mm", "is_dropped"), [(26, True), (27, False), (60, False)])
def test_a_cap_on_sizes_is_dropped_only_if_it_cannot_bind(wall_mm, is_dropped):
    """Rings of 80 and 100 mm leave 26.5 mm between axes that are 116.5 mm apart."""
    sizes = {"positions.*.outside.max": 100, "positions.in_A.outside.max": 80}
    sizes |= {"positions.in_B.outside.max": 80, "duty_scale.torque": 0.8, "minimise": "cost"}
    job = prepare(model("conveyor_reducer", wall=wall_mm, practice="none").with_values(sizes))
    space = space_of(job)
    keys = {cap.name for cap in space.program(lean=True).caps}
    assert "wall" in {cap.name for cap in space.program().caps}
    assert ("wall" not in keys) == is_dropped
    assert narrowly(job) == plainly(job)


@pytest.mark.parametrize("seed", range(4))
def test_any_neighbour_and_a_lazy_list_leave_the_answers(tmp_path, in_small_rounds, seed):
    search, reach = Search(free_study(seed, tmp_path, shafts=1)), Reach()
    for keys in (search.coupled(100 * seed + i) for i in range(5)):
        study, ranked = optsel.Study(**keys), search.ranked(keys)
        space, outcome = narrowing.best(prepare(study), effort=Effort(reach=reach))
        assert (outcome.chosen and space.pick(outcome.chosen).rows) == (
            ranked[0].rows if ranked else None
        )
        distinct = list({tuple(sorted(one.rows.items())): None for one in ranked})[:4]
        assert [tuple(sorted(one._pick.rows.items())) for one in optsel.top(study, 4)] == distinct
    assert reach.worths
