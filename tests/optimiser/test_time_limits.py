"""Work stops at its time limit, or on Ctrl-C, and says how far it got. The clock is a mock."""

import itertools
import time
from functools import partial
from unittest.mock import Mock

import pytest
from support import MODELS, command, model, write_table

import optsel
from optsel.analyses import pareto
from optsel.cli import output
from optsel.inputs import pace
from optsel.milp import narrowing
from optsel.selection.rated import slot_rating
from optsel.selection.rated.slot_rating import MEMORY


@pytest.fixture
def a_second_per_look(monkeypatch):
    monkeypatch.setattr(time, "monotonic", itertools.count().__next__)
    monkeypatch.setattr(slot_rating, "_LONG_CELLS", 0)
    monkeypatch.setattr(slot_rating, "_FEW_CELLS", 0)
    MEMORY.clear()


@pytest.mark.parametrize(
    "analysis", [["solve"], ["solve", "--top", 2], ["solve", "--joint"], ["pareto"]]
)
def test_reading_is_cut_short(tmp_path, monkeypatch, analysis):
    monkeypatch.setattr(pace, "_PIECE", 10)
    steps = [{"share": 1, "speed": 1000 + i, "torque": 50} for i in range(30)]
    duty = write_table(tmp_path / "duty.csv", steps)
    line = [*analysis, MODELS / "conveyor_reducer.yaml", "--set", f"duty={duty}", "--time-limit", 0]
    ran = command(*line, "--out", tmp_path / "r.html", "--out", tmp_path / "r.xlsx")
    assert (ran.code, "Time ran out while the tables were read" in ran.err) == (3, True)


def test_rating_is_cut_short(a_second_per_look):
    for analysis in (optsel.solve, optsel.pareto, partial(optsel.top, count=2)):
        assert analysis(model("conveyor_reducer"), time_limit=3).status == "no_solution_in_time"


def test_a_set_found_before_all_is_rated_has_an_honest_gap(monkeypatch):
    study = model("conveyor_reducer")
    best = optsel.solve(study)
    monkeypatch.setattr(narrowing, "CHEAP_CELLS", 0)
    monkeypatch.setattr(narrowing, "_FIRST_CELLS", 0)
    monkeypatch.setattr(narrowing.Rounds, "cover", Mock(side_effect=pace.OutOfTime))
    for result in (optsel.solve(study), optsel.top(study, 2)[0]):
        assert result.status == "feasible"
        assert result.objective * (1 - result.gap) <= best.objective <= result.objective


def test_long_work_says_what_it_does(a_second_per_look):
    heard = []
    with pace.heard_by(heard.append):
        optsel.solve(model("shortest"))
    assert heard[0].startswith("rating ") and heard[0].endswith("options for main")


def test_a_terminal_shows_it(monkeypatch, capsys):
    monkeypatch.setattr(output, "_PATIENCE_S", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    shown = ""
    with output.working():
        pace.current().tell("rating [many] options")
        for _ in range(200):
            shown += capsys.readouterr().err
            if "s: rating [many] options" in shown:
                break
            time.sleep(0.05)
    assert "s: rating [many] options" in shown


def test_ctrl_c_keeps_the_points_of_a_front(tmp_path, monkeypatch):
    whole = optsel.pareto(model("trade_off"))

    def tick(search, point):
        if len(search.points) == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(pareto._Search, "tick", tick)
    ran = command("pareto", MODELS / "trade_off.yaml", "--json", "--out", tmp_path / "f.csv")
    front = ran.json()
    assert (ran.code, front["complete"], front["status"]) == (130, False, "feasible")
    assert [one["totals"] for one in front["points"]] == [one.totals for one in whole[:2]]
    assert "Interrupted: these points are a part" in ran.err
    assert len((tmp_path / "f.csv").read_text(encoding="utf-8").splitlines()) == 3
