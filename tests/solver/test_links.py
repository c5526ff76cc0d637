"""Transfers in the flow model, the annealing and the bound."""

import random
from dataclasses import replace

import numpy as np
import pytest

from gate_xl.domain.checker import check_plan
from gate_xl.domain.costs import objectives
from gate_xl.domain.plan import fixed_plan
from gate_xl.solver import tuning
from gate_xl.solver.deadline import Deadline
from gate_xl.solver.goal import Goal
from gate_xl.solver.linked.annealer import Annealer
from gate_xl.solver.linked.bound import LinkBound
from gate_xl.solver.measures import LEFT_OUT
from gate_xl.solver.network import Network
from gate_xl.solver.planner import Planner
from gate_xl.study.outcome import Ending
from gate_xl.study.run import Restart, run
from gate_xl.study.weights import on_scale

from ..support.brute import every_plan, fullest, random_day

WEIGHTS = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0.2, 0.5, 0.3), (0.5, 0, 0.5)]


@pytest.fixture
def brief(monkeypatch):
    """A day this small needs few steps."""
    monkeypatch.setattr(tuning, "FEWEST_ANNEALED", 1)


def cost_of(outcome, totals):
    return on_scale(outcome.chosen.weights, outcome.ranges)[:3] @ totals


@pytest.mark.parametrize("seed", range(20))
def test_the_optimum_is_that_of_brute_force(seed, path, brief):
    problem = random_day(seed, "transfers", turns=5, weights=random.Random(seed).choice(WEIGHTS))
    plans, outcome = dict(fullest(every_plan(problem))), run(problem)
    least = min(cost_of(outcome, totals) for totals in plans.values())
    assert outcome.optimal
    assert outcome.chosen.objectives == pytest.approx(plans[outcome.chosen.plan])
    assert outcome.chosen.bound <= least + 1e-6
    assert outcome.chosen.cost == pytest.approx(least, rel=1e-4)


@pytest.mark.parametrize("seed", range(100, 112))
def test_a_replan_moves_the_fewest_and_then_counts_the_transfers(seed, path, brief):
    problem = random_day(seed, "transfers", turns=5, weights=(1, 0, 0))
    plans = fullest(every_plan(problem))
    pick = random.Random(seed)
    before = tuple(pin or (pick.randrange(3),) for pin in fixed_plan(problem))

    def rank(plan, walking):
        return sum(old != new for old, new in zip(before, plan, strict=True)), round(walking, 3)

    chosen = run(problem, Restart(before, fixed_plan(problem))).chosen
    assert rank(chosen.plan, chosen.objectives[0]) == min(rank(plan, totals[0]) for plan, totals in plans)


def _goal(problem):
    planner = Planner(Network(problem), 0.0)
    planner.hold(LEFT_OUT, Deadline(60))
    goal = Goal(planner.network, on_scale((1, 2, 30_000), {}), planner.scope)
    return goal, planner.pool.best(goal).schedule


@pytest.mark.parametrize("seed", range(200, 220))
def test_the_bound_by_prices_is_true_and_rises(seed):
    problem = random_day(seed, "transfers", turns=5)
    goal, _ = _goal(problem)
    if goal.linked:
        bound = LinkBound(goal)
        first, later = bound.best.bound, bound.climb(60, np.zeros(1, bool)).bound
        assert first <= later <= min(goal.weights[:3] @ totals for _, totals in fullest(every_plan(problem)))


@pytest.mark.parametrize("seed", range(300, 310))
def test_the_annealing_keeps_every_rule_and_true_books(seed):
    problem = random_day(seed, "transfers", turns=18, gates=6)
    goal, start = _goal(problem)
    network, annealer = goal.network, Annealer(goal, start)
    assert network.totals(start)[:3] == pytest.approx(objectives(problem, network.plan(start)))
    change = 0.0
    for heat in (10.0, 1.0, 0.1):
        change += sum(annealer.steps(3_000, heat))
        now = annealer.schedule
        assert not check_plan(problem, network.plan(now))
        assert goal.scope.holds(network.totals(now))
        assert change == pytest.approx(
            goal.weights @ (network.totals(now) - network.totals(start)) / goal.unit, abs=1e-2
        )


def test_a_search_without_a_proof_ends_by_itself_and_does_not_say_optimal(monkeypatch, brief):
    monkeypatch.setattr(tuning, "WHOLE_MODEL_PAIRS", 0)
    monkeypatch.setattr(tuning, "CORE_PAIRS", 0)
    problem = random_day(1, "transfers", turns=30, gates=12, weights=(1, 0, 0), time_limit=3000)
    outcome = run(problem)
    assert (outcome.ending, outcome.optimal) == (Ending.NO_PROGRESS, False)
    ignoring = replace(problem, transfers=())
    assert outcome.chosen.bound < outcome.chosen.objectives[0] < objectives(problem, run(ignoring).chosen.plan)[0]


@pytest.mark.parametrize("seed", range(400, 408))
def test_the_recommended_plan_walks_no_more_than_that_of_a_study_that_ignores_transfers(seed):
    problem = random_day(seed, "transfers", turns=6, weight_step=0.2)
    turns = tuple(replace(turn, arriving_transfers=0, departing_transfers=0) for turn in problem.turns)
    ignored = objectives(problem, run(replace(problem, turns=turns, transfers=())).chosen.plan)[0]
    outcome = run(problem)
    most = max(ignored, min(one.objectives[0] for one in outcome.sweep))
    assert outcome.chosen.objectives[0] <= most
    assert outcome.chosen.idle_variance == min(one.idle_variance for one in outcome.sweep if one.objectives[0] <= most)
