"""Towing beside neighbours and lanes: few rows, and a search that copes."""

from dataclasses import replace

import numpy as np
import pytest

from gate_xl.domain.checker import check_plan
from gate_xl.domain.plan import unplaced
from gate_xl.solver import compile_kernels, tuning
from gate_xl.solver.deadline import Deadline
from gate_xl.solver.goal import Goal
from gate_xl.solver.levels import with_all_levels
from gate_xl.solver.measures import LEFT_OUT, WALKING, only
from gate_xl.solver.network import Network
from gate_xl.solver.planner import Planner
from gate_xl.solver.search.annealing import anneal
from gate_xl.solver.search.lagrangian import Relaxation

from ..benchmarks.days import hub_day, with_every_rule
from ..benchmarks.measure import problem_of
from ..benchmarks.tables import made_up
from ..support.brute import every_plan, left_out_by_priority, random_day, with_priorities

GO_ON = np.zeros(1, bool)


def annealed(goal, start, heat, steps):
    relaxation = Relaxation(goal)
    guide = relaxation.at(relaxation.blurred(relaxation.first_prices(), tuning.GUIDE, GO_ON))
    return anneal(goal, guide, start, heat, steps, np.random.default_rng(0), GO_ON)


@pytest.mark.parametrize("seed", range(12))
def test_annealing_alone_reaches_the_optimum_of_brute_force(seed):
    problem = with_priorities(random_day(seed, "apron", turns=5, shortest_parking=seed % 2 * 60), seed)
    ranks = {plan: (left_out_by_priority(problem, plan), totals[0]) for plan, totals in every_plan(problem)}
    planner = Planner(network := with_all_levels(Network(problem)), 0)
    for level in network.levels:
        start = planner.hold(level, Deadline(600)).best.schedule
    plan = network.plan(annealed(Goal(network, only(WALKING), planner.scope), start, 10.0, 20_000))
    assert ranks[plan] == min(ranks.values())


@pytest.fixture(scope="module")
def tangled(tmp_path_factory):
    compile_kernels()
    day = with_every_rule(hub_day(100, 20, 5), 5)
    problem = problem_of(made_up(tmp_path_factory.mktemp("tangled"), "day", day)[1])
    return replace(problem, turns=tuple(replace(turn, priority=0) for turn in problem.turns))


def without_tows(problem):
    return replace(problem, settings=replace(problem.settings, tow_over=None))


def test_rows_do_not_multiply_with_the_aircraft_that_may_be_towed(tangled):
    conflicts = Network(tangled).conflicts
    assert conflicts.n_spaces < conflicts.n_rows <= 2 * conflicts.n_spaces
    assert conflicts.n_spaces <= 3 * Network(without_tows(tangled)).conflicts.n_rows


def test_annealing_places_more_turns_and_breaks_no_rule(tangled):
    planner = Planner(network := Network(tangled), 0)
    start = planner.pool.any_one
    plan = network.plan(annealed(Goal(network, only(LEFT_OUT), planner.scope), start, tuning.COUNT_HEAT, 50_000))
    assert check_plan(tangled, plan) == []
    assert unplaced(plan) < unplaced(network.plan(start))


def test_towing_leaves_out_no_more_even_if_its_own_search_gets_nowhere(tangled, monkeypatch):
    monkeypatch.setattr(tuning, "WHOLE_MODEL_ARCS", -1)
    never = Planner(Network(without_tows(tangled)), 0).hold(LEFT_OUT, Deadline(600))
    planner = Planner(Network(tangled), 0)
    greedy, minimise = unplaced(planner.network.plan(planner.pool.any_one)), planner.minimise

    def only_without_tows(searches, deadline):
        if searches[0].goal.scope is not planner.scope:
            minimise(searches, deadline)

    monkeypatch.setattr(planner, "minimise", only_without_tows)
    assert planner.hold(LEFT_OUT, Deadline(600)).cost <= never.cost < greedy


def test_neither_the_order_of_the_rows_nor_the_cores_change_an_annealed_plan(tangled, monkeypatch):
    monkeypatch.setattr(tuning, "STEPS_PER_TURN", 100)

    def planned(problem, cores):
        planner = Planner(with_all_levels(Network(problem)), 0, cores)
        planner.hold(LEFT_OUT, Deadline(0))
        search = planner.search(only(WALKING), tuning.ONLY._replace(anneal_above=0))
        planner.minimise([search], Deadline(600), rounds=tuning.FIRST_ANNEALING + 1)
        assert search.annealing_steps
        return planner.network.plan(search.best.schedule)

    assert planned(tangled, 1) == planned(replace(tangled, turns=tangled.turns[::-1]), 2)[::-1]
