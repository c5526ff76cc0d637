import random
from dataclasses import replace

import numpy as np
import pytest

from gate_xl.domain.checker import check_plan
from gate_xl.domain.holds import holds
from gate_xl.domain.plan import fixed_plan, placement_of_turn, stays_of, unplaced
from gate_xl.domain.problem import Closure
from gate_xl.solver import tuning
from gate_xl.solver.deadline import Deadline
from gate_xl.solver.goal import Goal
from gate_xl.solver.measures import GATE_COST, LEFT_OUT, WALKING, only
from gate_xl.solver.network import Network
from gate_xl.solver.planner import Planner
from gate_xl.solver.search.kinds import solve_by_kinds
from gate_xl.solver.search.lagrangian import Relaxation
from gate_xl.study.outcome import divisor
from gate_xl.study.run import Restart, run

from ..benchmarks.baselines import connection_network, time_line_network
from ..support.brute import every_plan, fullest, placements, random_day, with_night_stop


def _rules(seed):
    return "apron" if seed % 2 else True


def _weighted(outcome, weights, totals):
    return sum(
        w * f / (divisor(*outcome.ranges[k]) if outcome.ranges else 1)
        for k, (w, f) in enumerate(zip(weights, totals, strict=True))
    )


@pytest.mark.parametrize("rules", [False, True, "apron", "terminals"])
@pytest.mark.parametrize("seed", range(20))
def test_the_optimum_is_that_of_brute_force(seed, rules, path):
    weights = random.Random(seed).choice([(1, 0, 0), (0, 1, 0), (0, 0, 1), (0.2, 0.5, 0.3), (0.5, 0, 0.5)])
    problem = random_day(seed, rules, weights=weights, target_gap_percent=0)
    plans, outcome = dict(fullest(every_plan(problem))), run(problem)
    chosen = outcome.chosen
    assert outcome.optimal
    assert chosen.objectives == pytest.approx(plans[chosen.plan])
    least = min(_weighted(outcome, weights, totals) for totals in plans.values())
    assert chosen.bound <= least + 1e-6
    assert chosen.cost == pytest.approx(least) == _weighted(outcome, weights, chosen.objectives)


@pytest.mark.parametrize("seed", range(800, 830))
def test_an_aircraft_that_stood_the_night_stays_or_is_towed_as_brute_force_has_it(seed, path):
    problem = with_night_stop(random_day(seed, _rules(seed), turns=5, weights=(1, 0, 0), target_gap_percent=0), seed)
    plans, chosen = every_plan(problem), run(problem).chosen
    assert chosen.plan[0][:1] == problem.turns[0].begun or problem.turns[0].standing_at is None
    if plans:
        assert chosen.objectives[0] == pytest.approx(min(totals[0] for _, totals in fullest(plans)))
        assert chosen.plan in dict(fullest(plans))
    else:
        assert [breach.turns for breach in check_plan(problem, chosen.plan)] in ([{0}] * n for n in (1, 2, 3, 4))


@pytest.mark.parametrize("seed", range(100, 112))
def test_every_plan_of_a_study_is_optimal_and_the_extremes_are_efficient(seed):
    problem = random_day(seed, rules=seed % 2 == 0, weight_step=0.2)
    plans, outcome = dict(fullest(every_plan(problem))), run(problem)
    everything = np.array(list(plans.values()))
    for objective, solved in outcome.alone.items():
        assert solved.objectives[objective] == pytest.approx(everything[:, objective].min())
        own = np.array(solved.objectives)
        assert not ((everything <= own + 1e-6).all(axis=1) & (everything < own - 1e-6).any(axis=1)).any()
        worst = max(other.objectives[objective] for other in outcome.alone.values())
        assert outcome.ranges[objective] == pytest.approx((solved.objectives[objective], worst))
    for solved in [*outcome.sweep, outcome.equal]:
        least = min(_weighted(outcome, solved.weights, totals) for totals in plans.values())
        assert _weighted(outcome, solved.weights, plans[solved.plan]) == pytest.approx(least)


@pytest.mark.parametrize("seed", range(200, 225))
def test_a_replan_leaves_out_then_moves_then_costs_the_least(seed, path):
    problem, pick = random_day(seed, _rules(seed), weights=(1, 0, 0), target_gap_percent=0), random.Random(seed)
    elsewhere = replace(problem, closures=())
    before = tuple(pick.choice(placements(elsewhere, turn)) for turn in problem.turns)

    def rank(plan, totals):
        return unplaced(plan), sum(bool(old) and old != new for old, new in zip(before, plan, strict=True)), totals[0]

    outcome, plans = run(problem, Restart(before, fixed_plan(problem))), dict(every_plan(problem))
    assert rank(outcome.chosen.plan, plans[outcome.chosen.plan]) == min(rank(*entry) for entry in plans.items())
    assert outcome.optimal


@pytest.mark.parametrize("seed", range(700, 730))
def test_a_replan_holds_what_has_happened_and_tows_only_to_place_a_turn(seed, path):
    pick = random.Random(seed)
    day = random_day(seed, _rules(seed), turns=5, weights=(1, 0, 0), target_gap_percent=0)
    before = pick.choice(fullest(every_plan(day)))[0]
    now = day.turns[pick.randrange(2)].arrival + pick.choice([0, 30, 40, 100])
    start = now + pick.choice([5, 40, 120])
    closures = (*day.closures, Closure(pick.randrange(3), start, start + 60))
    extra = replace(day.turns[3], flight="New", arrival=start, departure=start + 30, row=9)
    day = replace(day, turns=(*day.turns, extra), closures=closures, settings=replace(day.settings, now=now))
    problem, pins, arrived = holds(day, before := (*before, ()))

    def gates_until_now(one_day, position, place):
        stays = stays_of(one_day, position, place)
        return [(stay.gate, stay.start, min(stay.end, now + 1)) for stay in stays if stay.start <= now]

    def is_held(plan):
        return all(gates_until_now(problem, p, plan[p]) == gates_until_now(day, p, before[p]) for p in arrived)

    def rank(plan, totals):
        moved = [p for p, old in enumerate(before) if old and old != plan[p]]
        return unplaced(plan), sum(p in arrived and len(before[p]) == 1 for p in moved), len(moved), totals[0]

    plans = {plan: totals for plan, totals in every_plan(problem) if is_held(plan)}
    chosen = run(problem, Restart(before, pins)).chosen.plan
    assert is_held(chosen)
    if plans:
        assert rank(chosen, plans[chosen]) == min(rank(*entry) for entry in plans.items())
    else:
        assert all(breach.turns <= arrived or breach.turns <= {4} for breach in check_plan(problem, chosen))


@pytest.mark.parametrize("seed", range(300, 325))
def test_any_prices_give_a_valid_bound_and_valid_reduced_costs(seed):
    problem, weights = random_day(seed, _rules(seed)), np.array([1e-4, 1e-3, 1, 0, 0, 0])
    planner = Planner(network := Network(problem), 0)
    planner.hold(LEFT_OUT, Deadline(600))
    relaxation = Relaxation(goal := Goal(network, weights, planner.scope))
    tuned = relaxation.improve(relaxation.first_prices(), tuning.Climb(0, 5, 50, 0.1), np.zeros(1, bool))
    for prices in (tuned, tuned + goal.unit * np.random.default_rng(seed).random(len(tuned))):
        reduced = relaxation.at(prices).reduced
        for plan, totals in fullest(every_plan(problem))[:300]:
            schedule = network.schedule(plan)
            used = np.flatnonzero(schedule >= 0)
            extra = max(
                reduced.arcs[used, schedule[used]].max(initial=0),
                reduced.leaving[network.left_out(schedule)].max(initial=0),
            )
            assert reduced.bound + extra <= weights[:3] @ totals + 1e-7


@pytest.mark.parametrize("seed", range(400, 406))
def test_a_search_cut_short_keeps_a_valid_plan_and_bound(seed, monkeypatch):
    problem = random_day(seed, _rules(seed), turns=36, gates=9, weights=(1, 0, 0), target_gap_percent=0)
    exact = run(problem).chosen
    monkeypatch.setattr(tuning, "WHOLE_MODEL_ARCS", -1)
    planner = Planner(Network(problem), 0)
    planner.kernels.wait(Deadline(600))
    planner.hold(LEFT_OUT, Deadline(600))
    found = planner.search(only(WALKING), tuning.ONLY)
    for _ in range(5):
        assert found.bound <= exact.cost + 1e-6 <= found.cost + 2e-6
        plan = planner.network.plan(found.best.schedule)
        assert check_plan(problem, plan) == []
        assert unplaced(plan) == unplaced(exact.plan)
        planner.minimise([found], Deadline(600), rounds=1)


@pytest.mark.parametrize("model", [connection_network, time_line_network])
@pytest.mark.parametrize("seed", range(500, 510))
def test_the_papers_network_has_the_same_optimum(seed, model):
    weights = [(1, 0, 0), (0, 1, 0), (0, 0, 1)][seed % 3]
    problem = random_day(seed, turns=12, gates=4, weights=weights)
    chosen = run(problem).chosen
    left_out = unplaced(chosen.plan)
    assert model(problem, weights, left_out).cost == pytest.approx(chosen.cost, abs=1e-6)
    if left_out:
        assert model(problem, weights, left_out - 1).cost == float("inf")


@pytest.mark.parametrize("seed", range(600, 630))
def test_the_checker_accepts_exactly_the_valid_plans(seed):
    problem, pick = random_day(seed, _rules(seed), turns=4), random.Random(seed)
    valid = dict(every_plan(problem))
    for _ in range(150):
        plan = list(pick.choice(list(valid)))
        gates = tuple(pick.randrange(3) for _ in range(3))
        edited = pick.randrange(4)
        plan[edited] = pick.choice([(), gates[:1], gates[:1], placement_of_turn(problem.turns[edited], gates)])
        assert (check_plan(problem, tuple(plan)) == []) == (tuple(plan) in valid)


@pytest.mark.parametrize("seed", range(520, 530))
def test_the_plain_mip_of_the_benchmark_knows_closures_and_neighbours(seed):
    day = random_day(seed, True, turns=12, gates=4, weights=(1, 0, 0))
    turns = tuple(replace(turn, fixed_gate=None, arrives=True, departs=True) for turn in day.turns)
    problem = replace(day, turns=turns, settings=replace(day.settings, tow_over=None))
    chosen = run(problem).chosen
    assert time_line_network(problem, (1, 0, 0), unplaced(chosen.plan)).cost == pytest.approx(chosen.cost, abs=1e-6)


@pytest.mark.parametrize("seed", range(1000, 1015))
def test_the_model_by_kinds_of_gate_bounds_truly_and_gives_valid_plans(seed):
    problem = random_day(seed, "terminals")
    problem = replace(problem, gates=(*problem.gates[:2], replace(problem.gates[0], name="Alike", taxi_in=1)))
    problem = replace(problem, turns=tuple(replace(turn, fixed_gate=None) for turn in problem.turns))
    plans, planner = dict(fullest(every_plan(problem))), Planner(Network(problem), 0.0)
    planner.hold(LEFT_OUT, Deadline(60))
    search = planner.search(only(GATE_COST), tuning.ONLY)
    solve_by_kinds(search, 1, Deadline(60))
    assert search.bound <= min(totals[2] for totals in plans.values()) + 1e-6
    assert planner.network.plan(search.best.schedule) in plans
