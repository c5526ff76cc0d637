"""Conflict rows say what the claims say, and every step obeys rows that it knows nothing else about."""

from itertools import combinations

import numpy as np
import pytest

from gate_xl.domain.checker import check_plan
from gate_xl.domain.plan import stays_by_gate, unplaced
from gate_xl.solver import network as network_module
from gate_xl.solver.arrays import NOWHERE
from gate_xl.solver.conflicts import Claims, shared_spaces
from gate_xl.solver.exchange import exchange
from gate_xl.solver.goal import Goal, Scope
from gate_xl.solver.greedy import first_schedules, place
from gate_xl.solver.measures import WALKING, only
from gate_xl.solver.network import Network
from gate_xl.solver.search.crossover import crossover
from gate_xl.study.run import run

from ..support.brute import every_plan, fullest, random_day

APART = 25


@pytest.fixture
def one_at_a_time(monkeypatch):
    """A rule that the solver has never seen: at the first two gates, aircraft move at least APART minutes apart."""

    def spaces(problem, stays, column):
        yield from shared_spaces(problem, stays, column)
        stay, side, gate = np.indices((len(stays.start), 2, 2)).reshape(3, -1)
        moment = np.array([stays.start, stays.leaves])[side, stay]
        yield Claims(stay, column[gate], moment, moment + APART)

    monkeypatch.setattr(network_module, "shared_spaces", spaces)


def keeps_apart(problem, plan):
    lines = stays_by_gate(problem, plan)[:2]
    moves = [(stay.turn, moment) for line in lines for stay in line for moment in (stay.start, stay.end)]
    return all(one == other or abs(when - then) >= APART for (one, when), (other, then) in combinations(moves, 2))


@pytest.mark.parametrize("seed", range(700, 715))
def test_a_new_kind_of_claim_is_solved_as_brute_force_would(seed, path, one_at_a_time):
    problem = random_day(seed, True, turns=5, weights=(1, 0, 0), target_gap_percent=0)
    plans = dict(fullest([entry for entry in every_plan(problem) if keeps_apart(problem, entry[0])]))
    outcome = run(problem)
    assert outcome.optimal
    assert plans[outcome.chosen.plan][0] == min(totals[0] for totals in plans.values())


@pytest.mark.parametrize("seed", range(720, 730))
def test_exchanges_keep_to_the_rows(seed, one_at_a_time):
    problem, random = random_day(seed, True, turns=24, gates=6), np.random.default_rng(seed)
    network = Network(problem)
    schedule, seen = first_schedules(network)[0], set()
    left_out = unplaced(network.plan(schedule))
    for _ in range(60):
        costs = random.random(network.open.shape)
        schedule = exchange(network, schedule, lambda stays, costs=costs: costs[stays], random)
        plan = network.plan(schedule)
        assert keeps_apart(problem, plan)
        assert check_plan(problem, plan) == []
        assert unplaced(plan) == left_out
        seen.add(plan)
    assert len(seen) > 3


@pytest.mark.parametrize("seed", range(740, 745))
def test_runs_find_the_same_conflicts_as_the_rows(seed, one_at_a_time):
    network = Network(random_day(seed, True, turns=15, gates=4))
    schedule, rows = first_schedules(network)[0], network.conflicts.spaces
    used = (schedule[:, None] == np.arange(network.n_gates)).ravel()
    turn, meet = np.repeat(network.turn, network.n_gates), (rows.T @ rows).toarray() > 0
    expected = (meet & used & (turn[:, None] != turn)).any(axis=1).reshape(network.open.shape)
    assert expected.any()
    assert (network.conflicts.barred(np.arange(network.n_stays), network.open, schedule) == expected).all()


def test_crossover_keeps_to_the_rows_and_beats_both_schedules(one_at_a_time):
    gains = []
    for seed in range(760, 790):
        problem, random = random_day(seed, True, turns=40, gates=4), np.random.default_rng(seed)
        network = Network(problem)
        goal = Goal(network, only(WALKING), Scope(network.open, np.ones(network.n_turns, bool), network.n_turns))
        empty = np.full(network.n_stays, NOWHERE)
        parents = [
            place(network, empty, random.permutation(network.n_turns), random.random(network.open.shape))
            for _ in range(2)
        ]
        child = crossover(goal, *parents)
        assert keeps_apart(problem, network.plan(child))
        assert check_plan(problem, network.plan(child)) == []
        best, own = min(goal.rank(network.totals(parent)) for parent in parents), goal.rank(network.totals(child))
        assert own <= best
        gains.append(own < best)
    assert np.mean(gains) > 0.5
