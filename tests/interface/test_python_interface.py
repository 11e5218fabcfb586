"""Nothing that a process did before changes an answer, and `build` solves all or refuses."""

import json
import os
import pickle
import subprocess
import sys

import pyomo.environ as pyo
import pytest
from pyomo.gdp import Disjunction
from support import bearing, command, model, picks, write_table

import optsel
from optsel import InputError, Study

FREE = {"positions": {"p": {"bore": 40}}, "require": {"life": 2000}}


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_duty(radial_n, name="duty.csv"):
    write_table(name, [{"share": 1, "speed": 1000, "radial [N]": radial_n}])


def rated_n(study):
    return optsel.solve(study).positions["p"]["steps"][0]["radial_n"]


@pytest.mark.parametrize(
    "values", [{"duty": "duty.csv"}, {"duty": {"path": "duty.csv"}}, {"duty.path": "duty.csv"}]
)
@pytest.mark.parametrize("parent", [FREE, FREE | {"duty": {"path": "duty.csv"}}])
def test_a_copy_that_names_a_file_reads_it_afresh(parent, values):
    write_duty(500)
    base = Study(**parent)
    if "duty" in parent:
        assert rated_n(base) == 500
    for radial_n in (2000, 6000):
        write_duty(radial_n)
        assert rated_n(base.with_values(values)) == radial_n


def test_a_sweep_that_names_a_file_reads_it_afresh():
    write_duty(500)
    base = Study(**FREE, duty="duty.csv")
    light = optsel.solve(base).objective
    write_duty(9000)
    heavy = optsel.solve(Study(**FREE, duty="duty.csv")).objective
    assert optsel.sweep(base, {"duty": ["duty.csv"]})["objective"].tolist() == [heavy]
    assert heavy > light


def test_a_study_keeps_the_tables_that_it_has_read():
    write_duty(500)
    base = Study(**FREE, duty="duty.csv")
    optsel.solve(base)
    os.remove("duty.csv")
    assert rated_n(pickle.loads(pickle.dumps(base.with_values({"require.life": 10})))) == 500


def saved_study(name="a.json"):
    write_duty(500)
    with open(name, "w") as stream:
        json.dump(FREE | {"duty": "duty.csv"}, stream)
    return optsel.load(name)


ANSWERS = {
    "solve": optsel.solve,
    "top": lambda study: optsel.top(study, 2),
    "pareto": lambda study: optsel.pareto(study, max_points=2),
    "why": lambda study: optsel.why(study, "p", "SKF 6208"),
    "batch": lambda study: optsel.batch([study]),
    "failed batch": lambda study: optsel.batch([study.with_values({"positions.p.bearing": "X"})]),
    "joint": lambda study: optsel.joint([study]),
    "sweep": lambda study: optsel.sweep(study, {"require.life": [1, 2]}).head(1),
}


@pytest.mark.parametrize("ask", ANSWERS.values(), ids=ANSWERS)
def test_an_answer_spares_its_own_inputs_under_any_name(ask):
    answer = ask(saved_study())
    os.link("duty.csv", "linked.csv")
    os.symlink("a.json", "pointer.json")
    for name in ("a.json", "duty.csv", "linked.csv", "pointer.json"):
        with pytest.raises(InputError, match="one of the inputs"):
            optsel.save(answer, name)
    os.rename("a.json", "moved.json")
    with pytest.raises(InputError, match="one of the inputs"):
        optsel.save(answer, "moved.json")
    optsel.save(answer, "a.json")
    with open("a.json") as stream:
        assert json.load(stream)["format"] == 1


def test_an_answer_may_replace_another_ones_input():
    saved_study()
    optsel.save(optsel.solve(model("shortest")), "duty.csv")
    with open("duty.csv") as stream:
        assert "6315" in stream.read()


def test_a_batch_spares_a_study_that_it_could_not_read(tmp_path):
    saved_study()
    (tmp_path / "bad.json").write_text("{")
    assert "one of the inputs" in command("solve", "a.json", "bad.json", "--out", "bad.json").err
    assert (tmp_path / "bad.json").read_text() == "{"


def test_pydantics_ways_to_make_a_study():
    study = model("shortest")
    for made in (
        Study.model_validate(study.to_dict()),
        Study.model_validate_json(json.dumps(study.to_dict())),
        study.model_copy(deep=True),
    ):
        assert picks(optsel.solve(made)) == {"main": "SKF 6315"}
    longer = study.model_copy(update={"require": study.require.model_copy(update={"life": 3e4})})
    assert optsel.solve(longer).positions["main"]["designation"] == "6415"
    assert optsel.sweep(longer, {"name": ["x"]})["main"].tolist() == ["6415"]
    with pytest.raises(InputError, match="unknown key"):
        study.model_copy(update={"requires": {}})
    with pytest.raises(InputError, match="without its checks"):
        optsel.solve(Study.model_construct(positions=study.positions))


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"require.life": "50 Mrev", "conditions.contamination": "-/17/14", "wall": False},
        {"duty.0": {"share": 70, "speed": 1450, "power": "18 kW"}, "minimise": ["cost", "mass"]},
        {"require.reliability": 99, "minimise": {"mass": 1, "cost": 2}},
    ],
)
def test_a_studys_own_sections_can_be_put_into_a_copy(values):
    study = model("conveyor_reducer").with_values(values)
    copy = model("shortest").model_copy(update=dict(study))
    assert dict(copy) == dict(study)
    assert json.loads(json.dumps(copy.to_dict())) == copy.to_dict()


@pytest.mark.parametrize("extension", ["json", "xlsx", "csv", "html", "parquet"])
def test_a_sweep_over_a_value_that_is_no_number(extension):
    values = {"limits.mass": [5, float("inf")]}
    table = optsel.sweep(model("shortest"), values, out=f"o.{extension}")
    assert table["status"].tolist() == ["optimal", "error"]


@pytest.mark.parametrize("extension", ["json", "xlsx", "csv", "html"])
def test_an_empty_selection_of_a_sweep_saves(extension):
    table = optsel.sweep(model("shortest"), {"require.life": [1e3, 1e4]})
    optsel.save(table[table.status == "infeasible"], f"e.{extension}")
    assert os.path.getsize(f"e.{extension}") > 0


def test_the_callers_own_highs_still_works():
    script = """
import highspy, optsel
def own():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 2)
    highs.addVariable(0, 1)
    return highs.run() == highspy.HighsStatus.kOk
study = optsel.Study(positions={"p": {"bore": 75, "radial": 9000, "speed": 100}})
print(optsel.build(study).solve().status, own(), optsel.build(study).solve().status, own())
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ran.stdout.split() == ["optimal", "True"] * 2, ran.stderr


@pytest.fixture
def problem():
    """Each position takes a 6315 of 3 kg if it can."""
    position = {"bore": 75, "radial": "21 kN", "speed": 125, "families": ["deep_groove_ball"]}
    return optsel.build(Study(positions=dict.fromkeys("ab", position), require={"life": 10_000}))


def either(m):
    m.either = Disjunction(expr=[[m.pick[name, "SKF 6315"] == 0] for name in "ab"])


def special_set(m):
    m.x = pyo.Var(["a", "b"], bounds=(0, 1))
    m.inner = pyo.Block()
    m.inner.one = pyo.SOSConstraint(var=m.x, sos=1)


def surcharge(m, form="SOS2"):
    m.kg, m.fee = pyo.Var(bounds=(0, 20)), pyo.Var(bounds=(0, 30))
    m.is_kg = pyo.Constraint(expr=m.kg == m.total_mass_kg)
    curve = {"pw_pts": [0, 6, 20], "f_rule": [0, 50, 60], "pw_constr_type": "EQ", "pw_repn": form}
    m.curve = pyo.Piecewise(m.fee, m.kg, **curve)


def logic(m):
    m.flag = pyo.BooleanVar()
    m.rule = pyo.LogicalConstraint(expr=m.flag.implies(~m.flag))


def stepped(m):
    m.packs = pyo.Var(domain=pyo.RangeSet(0, 10, 5))


def foreign(m):
    other = pyo.ConcreteModel()
    other.y = pyo.Var()
    m.tie = pyo.Constraint(expr=other.y <= m.total_mass_kg)


def switched_off(m):
    m.one_option.deactivate()


@pytest.mark.parametrize(
    "add", [either, special_set, surcharge, logic, stepped, foreign, switched_off]
)
def test_build_refuses_what_it_cannot_solve(problem, add):
    add(problem.model)
    with pytest.raises(InputError):
        problem.solve()


def test_the_advised_linear_forms_are_solved(problem):
    either(problem.model)
    pyo.TransformationFactory("gdp.bigm").apply_to(problem.model)
    assert list(picks(problem.solve()).values()).count("SKF 6315") == 1
    surcharge(problem.model, "INC")  # a fee of 30 buys 3.6 kg, and no set is that light
    assert problem.solve().status == "infeasible"


OFFERS = [("6208", 0.38, 6), ("6208", 0.35, 7), ("6208", 0.38, 8), ("6208 E", 0.37, 5)]


def offers(more=(), **limits):
    rows = [
        bearing(name, 40, 80, 18, 32.5, 19, mass_kg=kg, price=price)
        for name, kg, price in [*OFFERS, *more]
    ]
    return Study(
        catalogue=write_table("offers.csv", rows),
        positions={name: {"radial": 2000, "speed": 1000} for name in "ab"},
        limits={"mass": 0.735, **limits},
        minimise="cost",
    )


@pytest.mark.parametrize("more", [[], [("6208 X", 0.36, 30)]])
def test_several_offers_of_one_bearing_in_a_family(more):
    """Within 0.735 kg: 7 + 6 and one part, or 7 + 5 and two."""
    family = optsel.joint([offers(more)], part_cost=1)
    assert (family.status, family.objective) == ("optimal", 14)


def test_offers_of_one_bearing_are_one_part_number():
    study = offers(part_numbers=1)
    assert optsel.solve(study).objective == optsel.joint([study], part_numbers=5).objective == 13


@pytest.mark.parametrize("names", [("mass", "system_life"), ("system_life", "cost", "mass")])
def test_a_front_ends_where_life_is_unbounded(names):
    pivot = {"bore": 40, "radial": "10 kN", "speed": 0}
    front = optsel.pareto(Study(positions={"pivot": pivot}), names)
    assert (front.status, front.complete) == ("optimal", True)
    assert {point.totals["system_life_h"] for point in front} == {None}
