"""Ways in which a solver can return a wrong answer as optimal, and the open model."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import highspy
import numpy as np
import pyomo.core as pyo
import pytest
from pytest import approx
from support import MODELS, bearing, command, model, picks, write_table

import optsel
from optsel.milp.effort import Effort
from optsel.milp.highs import solver
from optsel.milp.highs.model import build_model
from optsel.milp.highs.stages import Stages
from optsel.milp.optimise import optimise
from optsel.milp.program import Cap, Program
from optsel.milp.space import space_of
from optsel.result import describe
from optsel.selection.job import prepare


def knapsack(goal, usage, bound):
    """Return a program with a slot for each row of the two tables."""
    slots, options = np.shape(goal)
    numbers, none = np.arange(slots * options), np.full(slots * options, -1)
    return Program(
        numbers, numbers // options, np.column_stack([numbers, none]),
        np.reshape(goal, (1, -1)).astype(float), np.reshape(usage, (1, -1)).astype(float),
        (Cap("cap", bound),), (), (), numbers,
        np.column_stack([np.arange(slots), none[:slots]]), *[np.arange(slots)] * 3,
    )  # fmt: skip


def by_highs(program):
    return Stages(build_model(program), program, Effort()).run()


def test_a_huge_coefficient_does_not_drop_the_constraints():
    assert by_highs(knapsack([[1, 2], [1, 2]], [[1e300, 1], [5, 1]], 3)).chosen.values() == [4]


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_coefficient_that_is_not_finite_is_refused(bad):
    with pytest.raises(ArithmeticError):
        by_highs(knapsack([[1, 2]], [[bad, 1]], 3))


def test_a_tiny_row_still_binds():
    assert by_highs(
        knapsack([[1, 2], [1, 3]], [[2e-9, 1e-9], [2e-9, 1e-9]], 3e-9)
    ).chosen.values() == [3]


@pytest.mark.parametrize("excess", [5e-7, 5e-9])
def test_an_excess_within_the_solvers_tolerance_is_cut_off(excess):
    assert by_highs(
        knapsack([[1, 2], [1, 5]], [[0.5 + excess, 0.1], [0.5, 0.1]], 1)
    ).chosen.values() == [3]


@pytest.mark.parametrize("seed", range(10))
def test_differences_far_below_the_default_gap_count(seed):
    rng = np.random.default_rng(seed)
    usage = rng.random((5, 5))
    goal = 1000 - 1e-3 * (usage + 0.1 * rng.random((5, 5)))
    grids = np.meshgrid(*[range(5)] * 5)
    goals, used = (sum(table[i][grid] for i, grid in enumerate(grids)) for table in (goal, usage))
    for outcome in (by_highs(knapsack(goal, usage, 2.2)), optimise(knapsack(goal, usage, 2.2))):
        assert outcome.chosen.values()[0] == approx(goals[used <= 2.2].min(), rel=2e-9)


def test_the_large_model_path_agrees_with_the_small_one(monkeypatch):
    study = model("six_bearing_gearbox", limits={"part_numbers": 4})
    expected = picks(optsel.solve(study))
    monkeypatch.setattr(solver, "LARGE_COLUMNS", 0)
    assert picks(optsel.solve(study)) == expected
    assert by_highs(knapsack([[1, 2], [1, 2]], [[2, 3], [2, 3]], 3)).status == "infeasible"


def test_an_answer_that_fails_its_second_rating_is_never_reported():
    space = space_of(prepare(model("shortest")))
    outcome = optimise(space.program())
    weak = replace(outcome.chosen, row=np.array([[space.job.catalogue.find_one("SKF 6015"), -1]]))
    with pytest.raises(RuntimeError, match="second rating"):
        describe.answer(space, outcome._replace(chosen=weak))


def test_threads_of_the_callers_do_not_hang():
    studies = [model("six_bearing_gearbox", limits__power_loss=watts) for watts in (68, 70, 72, 74)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda study: optsel.build(study).solve().objective, studies))
    assert found == approx([optsel.solve(study).objective for study in studies])


def test_another_user_of_highs_with_other_threads():
    script = (
        "import highspy, optsel, sys; h = highspy.Highs(); h.silent();"
        "h.setOptionValue('threads', 2); x = h.addBinary(); h.maximize(x);"
        "print(optsel.build(optsel.load(sys.argv[1])).solve().status)"
    )
    line = [sys.executable, "-c", script, MODELS / "shortest.yaml"]
    assert subprocess.run(line, capture_output=True, text=True, timeout=100).stdout == "optimal\n"


def test_out_of_time_is_no_answer_and_a_gap_is_not_optimal():
    study = model("six_bearing_gearbox", limits={"part_numbers": 3})
    assert optsel.solve(study, time_limit=0).status == "no_solution_in_time"
    best, rough = optsel.solve(study), optsel.solve(study, gap=0.5)
    assert rough.objective * (1 - rough.gap) <= best.objective + 1e-9 <= rough.objective + 2e-9
    assert (rough.status == "optimal") == (rough.gap <= 1e-6)


def test_the_loss_budget_changes_the_picks():
    bound, free = (
        optsel.solve(model("six_bearing_gearbox", limits__power_loss=w)) for w in (70, None)
    )
    assert free.totals["power_loss_w"] > 70 >= bound.totals["power_loss_w"]
    assert bound.totals["mass_kg"] > free.totals["mass_kg"]


def test_an_open_bearing_comes_before_its_capped_twin_in_any_order(tmp_path):
    rows = [
        bearing(name, 30, 62, 16, 20.3, 11.2, mass_kg=0.2)
        for name in ("6206-2RS1", "6206-2Z", "6206")
    ]
    for order in (rows, rows[::-1]):
        study = optsel.Study(
            catalogue=write_table(tmp_path / "c.csv", order),
            positions={"p": {"radial": 1, "speed": 1}},
        )
        assert picks(optsel.solve(study)) == picks(optsel.build(study).solve()) == {"p": "6206"}


class TestTheOpenModel:
    def test_a_users_constraint_brings_in_a_dominated_bearing(self):
        problem = optsel.build(model("shortest"))
        problem.model.not_skf = pyo.Constraint(expr=problem.model.pick["main", "SKF 6315"] == 0)
        assert picks(problem.solve()) == {"main": "NTN 6315"}
        assert pyo.value(problem.model.total_mass_kg) == approx(3.02)
        problem.model.not_skf.deactivate()
        assert picks(problem.solve()) == {"main": "SKF 6315"}

    def test_an_arrangement_and_an_objective_of_the_users(self):
        problem = optsel.build(model("trade_off"))
        problem.model.rule = pyo.Constraint(
            expr=problem.model.arrangement["pump", "cross_located"] == 1
        )
        problem.model.objective.set_value(problem.model.total_power_loss_w)
        same = model(
            "trade_off", minimise="power_loss", shafts__pump__arrangements=["cross_located"]
        )
        assert problem.solve().objective == approx(optsel.solve(same).objective)

    def test_an_impossible_constraint_is_blamed_and_leaves_no_old_values(self):
        problem = optsel.build(model("shortest"))
        problem.solve()
        problem.model.light = pyo.Constraint(expr=problem.model.total_mass_kg <= 1)
        result = problem.solve()
        assert result.status == "infeasible"
        assert "added to the model" in result.conflicts[0]
        assert all(variable.value is None for variable in problem.model.choose.values())

    @pytest.mark.parametrize("weight", [1e15, float("nan")])
    def test_an_unsafe_coefficient_is_refused(self, weight):
        problem = optsel.build(model("shortest"))
        problem.model.odd = pyo.Constraint(expr=weight * problem.model.choose[0] <= 1)
        with pytest.raises(optsel.InputError, match="coefficient"):
            problem.solve()

    def test_a_position_with_no_candidate_is_explained(self):
        assert optsel.build(model("infeasible_housing")).solve().remedies

    def test_the_exported_file_has_the_same_optimum(self, tmp_path):
        ran = command(
            "solve", MODELS / "six_bearing_gearbox.yaml", "--json", "--export", tmp_path / "m.lp"
        )
        highs = highspy.Highs()
        for name, value in (("output_flag", False), ("mip_rel_gap", 0.0), ("threads", 1)):
            highs.setOptionValue(name, value)
        highs.readModel(str(tmp_path / "m.lp"))
        highs.run()
        assert highs.getObjectiveValue() == approx(ran.json()["objective"])
