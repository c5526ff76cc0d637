"""When a run ends, and what it says about that."""

import threading
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from gate_xl.commands.command import Options
from gate_xl.commands.optimize import OPTIMIZE
from gate_xl.domain.checker import check_plan
from gate_xl.report import summary_lines
from gate_xl.report.as_json import as_json
from gate_xl.report.sheets import weights
from gate_xl.solver import compile_kernels, tuning
from gate_xl.solver.deadline import Deadline
from gate_xl.solver.measures import WALKING
from gate_xl.solver.network import Network
from gate_xl.solver.planner import Planner
from gate_xl.study.outcome import Basis, Ending, divisor, normalised
from gate_xl.study.run import run
from gate_xl.study.timetable import Timetable

from ..benchmarks.days import hub_day
from ..support.books import read, source

DAY = hub_day(250, 60, seed=3)
SETTINGS = {"Buffer": 15, "Time limit": 3000}


@pytest.fixture(autouse=True)
def kernels():
    compile_kernels()


def hub(**settings):
    problem = read(DAY["Gates"], DAY["Flights"], SETTINGS).problem
    return replace(problem, settings=replace(problem.settings, **settings))


def optimize(**options):
    return OPTIMIZE.run(source(DAY["Gates"], DAY["Flights"], SETTINGS), Options(**options))


def assert_consistent(problem, outcome):
    """No plan is worse at its own weights than another, off the scale, or at odds with its cost."""
    scale = np.array([divisor(*outcome.ranges[k]) for k in range(3)])
    mixes = [outcome.chosen, *outcome.sweep, outcome.equal]
    everything = [*mixes, *outcome.alone.values()]
    for solved in everything:
        costs = [np.dot(solved.weights, other.objectives / scale) for other in everything]
        assert np.dot(solved.weights, solved.objectives / scale) <= min(costs) * (1 + 1e-9)
        assert 0 <= solved.bound <= solved.cost
        assert min(normalised(solved.objectives, outcome.ranges).values()) >= 0
    assert [one.cost for one in mixes] == pytest.approx([np.dot(one.weights, one.objectives / scale) for one in mixes])
    assert check_plan(problem, outcome.chosen.plan) == []


def test_a_large_study_ends_by_itself_and_only_the_chosen_plan_goes_further():
    account = optimize()
    outcome, gaps = account.outcome, [one.gap for one in account.outcome.sweep]
    assert outcome.ending in (Ending.TARGET, Ending.NO_PROGRESS)
    assert (len(gaps), outcome.study_cut) == (36, False)
    assert 1e-4 < max(gaps) <= 1e-3
    assert outcome.chosen.idle_variance == min(one.idle_variance for one in outcome.sweep)
    assert_consistent(account.problem, outcome)


def test_a_search_that_no_longer_improves_ends_and_says_so(monkeypatch):
    monkeypatch.setattr(tuning, "ONLY", tuning.Effort(leeway=1, progress=0.99, patience=1))
    account = optimize(settings={"Taxi weight": 1, "Target gap": 1e-6})
    assert as_json(account, [], None)["ended"] == "no progress"
    assert "stopped improving" in dict(summary_lines.lines(account))["Search ended"]
    assert "longer Time limit" not in dict(summary_lines.lines(account))["Status"]


def test_with_a_target_gap_of_0_idle_rounds_end_nothing():
    planner = Planner(Network(hub()), 0.0)
    search = planner.search(np.eye(5)[WALKING], tuning.OTHER)
    search.idle_rounds = 1000
    assert (search.target, search.over) == (0, False)


def test_a_study_without_time_gives_one_good_plan_and_no_recommendation(monkeypatch):
    monkeypatch.setattr(Timetable, "sweep", lambda *_: Deadline(0))
    account = optimize()
    outcome, facts = account.outcome, as_json(account, [], None)
    assert (facts["study_cut"], facts["ended"], facts["study"], outcome.recommended) == (True, "time limit", [], None)
    assert outcome.chosen.weights == pytest.approx((1 / 3,) * 3)
    assert outcome.chosen.gap < 1e-3
    assert "The study was cut" in dict(summary_lines.lines(account))["Weights"]
    assert "The study was cut" in str(weights.without_study("Weights", outcome, False).cells)
    picked = optimize(pick=(0.2, 0.6, 0.2)).outcome
    assert (picked.study_cut, picked.basis, picked.chosen.weights) == (True, Basis.PICKED, (0.2, 0.6, 0.2))


def test_a_scale_found_in_haste_is_lowered_to_the_best_plan(monkeypatch):
    monkeypatch.setattr(Timetable, "scale", lambda _: (Deadline(0), Deadline(0)))
    outcome = run(problem := hub(weight_step=0.25))
    assert (outcome.ending, len(outcome.sweep)) == (Ending.TIME_LIMIT, 3)
    assert any(least < worst for least, worst in outcome.ranges.values())  # at first, one greedy plan set both ends
    assert_consistent(problem, outcome)


@pytest.mark.parametrize("looks", [5, 20, 40, 60, 90, 130])
def test_stopped_at_any_point_the_outcome_holds_together(looks):
    class AfterSomeLooks(threading.Event):
        seen = count()

        def is_set(self):
            return next(self.seen) >= looks

    outcome = run(problem := hub(), stop=AfterSomeLooks())
    assert outcome.interrupted
    assert outcome.study_cut == (not outcome.sweep)
    assert all(one.gap <= tuning.WORST_IN_A_STUDY for one in outcome.sweep)
    assert_consistent(problem, outcome)


def test_only_the_calling_thread_reports_progress_and_looks_at_stop():
    threads = set()

    class Watched(threading.Event):
        def is_set(self):
            threads.add(threading.current_thread())
            return False

    run(hub(weight_step=0.25), None, lambda *_: threads.add(threading.current_thread()), Watched(), cores=3)
    assert threads == {threading.current_thread()}
