import threading
from dataclasses import replace

import numpy as np
import pytest

from gate_xl.domain.checker import check_plan
from gate_xl.domain.metrics import idle_variance, utilisation
from gate_xl.domain.plan import fixed_plan, unplaced
from gate_xl.study.clusters import cluster
from gate_xl.study.outcome import divisor
from gate_xl.study.run import Restart, run
from gate_xl.study.weights import weight_sets

from ..benchmarks.days import hub_day
from ..support.books import gates_of, optimize, read


def hub(turns, gates, **settings):
    day = hub_day(turns, gates, seed=3)
    return read(day["Gates"], day["Flights"], {"Buffer": 15} | settings).problem


def test_the_sweep_has_36_sets_or_9_with_two_objectives():
    assert [len(weight_sets(objectives, 0.1)) for objectives in ((0, 1, 2), (0, 2))] == [36, 9]
    assert (0.2, 0.6, 0.2) in weight_sets((0, 1, 2), 0.1)
    assert weight_sets((0, 2), 0.25) == [(0.25, 0, 0.75), (0.5, 0, 0.5), (0.75, 0, 0.25)]


def test_the_example_gives_the_known_optima_and_recommends_the_steadiest(planned_example):
    facts = planned_example[2].json
    assert [bounds[0] for bounds in facts["ranges"].values()] == [17_834_433, 499_452.0, 5.0]
    assert (facts["status"], len(facts["study"]), max(one["gap"] for one in facts["study"])) == ("optimal", 36, 0)
    assert facts["idle_variance"] == min(one["idle_variance"] for one in facts["study"])


def test_an_objective_without_a_range_is_divided_by_its_value():
    assert (divisor(2, 5), divisor(40, 40), divisor(0, 0)) == (3, 40, 1)


def test_clusters_are_found_and_numbered_by_falling_size():
    points = np.array([[0, 0], [0, 0.02], [1, 1], [1, 0.98], [0.98, 1], [0, 1], [0.02, 1], [0, 0.98], [0.02, 0.98]])
    labels, scores = cluster(points)
    assert labels == [3, 3, 2, 2, 2, 1, 1, 1, 1]
    assert list(scores) == list(range(2, 9))
    assert cluster(np.array([[0.0, 1], [1, 0], [1, 0]])) == ([2, 1, 1], {})


def test_idle_variance_and_utilisation():
    problem = read(
        "Gate\nG\nH", "Flight | Arrival | Departure\n A | 8:10 | 9:00\n B | 9:50 | 10:50\n C | 8:30 | 9:00"
    ).problem
    plan = ((0,), (0,), (1,))
    # The day runs from 08:00 to 11:00. Idle times are 10, 50 and 30; B's buffer is clipped to 10 minutes.
    assert idle_variance(problem, plan) == pytest.approx(800 / 3)
    assert utilisation(problem, plan)[0] == (2, 110, 110 / 180, 150 / 180)


def test_among_equal_costs_the_steadier_plan_wins():
    # C after A and D after B idle 60 and 60; the other way round, 30 and 90.
    flights = "Flight | Arrival | Departure\n A | 8:00 | 9:00\n B | 8:00 | 9:30\n C | 10:00 | 12:00\n D | 10:30 | 12:00"
    plan = gates_of(optimize("Gate | Walk | Allowed Flight\n G | 5 | A, C, D\n H | 5 |", flights))
    assert plan == {"A": "G", "B": "H", "C": "G", "D": "H"}


def test_without_any_objective_the_most_turns_are_placed():
    outcome = optimize(
        "Gate\nG", "Flight | Arrival | Departure\n L | 8:00 | 12:00\n A | 8:10 | 9:00\n B | 10:00 | 11:00"
    ).outcome
    assert (outcome.basis, outcome.optimal, outcome.chosen.plan, outcome.sweep) == ("none", True, ((), (0,), (0,)), [])


def test_stopped_at_once_there_is_still_a_valid_plan_and_no_claim():
    stop = threading.Event()
    stop.set()
    outcome = run(problem := hub(250, 60), stop=stop)
    assert (outcome.interrupted, outcome.optimal, check_plan(problem, outcome.chosen.plan)) == (True, False, [])
    assert unplaced(outcome.chosen.plan) < 10


def test_a_replan_stopped_at_once_still_has_a_bound():
    stop = threading.Event()
    stop.set()
    problem = hub(250, 60)
    before = run(problem, stop=stop)
    again = run(problem, Restart(before.chosen.plan, fixed_plan(problem), (0.4, 0.3, 0.3), before.ranges), stop=stop)
    assert (again.basis, again.alone) == ("last run", {})
    assert 0 < again.chosen.bound <= again.chosen.cost


def test_the_large_day_path_reaches_a_target_gap():
    problem = hub(300, 70, **{"Walking weight": 1, "Target gap": 0.3, "Time limit": 300})
    assert 0 < run(problem).chosen.gap <= 0.003
    assert run(replace(problem, settings=replace(problem.settings, target_gap_percent=90))).chosen.gap > 0.003


def test_clusters_are_the_plain_groups_and_scored_by_their_silhouette():
    points = np.array([[0.0], [1.0], [10.0], [12.0], [13.0]])
    labels, scores = cluster(points)
    each = [1 - 1 / (35 / 3), 1 - 1 / (32 / 3), 1 - 2.5 / 9.5, 1 - 1.5 / 11.5, 1 - 2 / 12.5]
    assert labels == [2, 2, 1, 1, 1]
    assert scores[2] == pytest.approx(np.mean(each))
    assert scores[4] < scores[3] < scores[2]
