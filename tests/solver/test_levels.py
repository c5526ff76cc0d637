"""What comes before cost, and what breaks its ties, against brute force."""

import random
from dataclasses import replace

import pytest

from gate_xl.domain.checker import Board, check_plan
from gate_xl.domain.holds import holds
from gate_xl.domain.plan import fixed_plan, placement_of_turn, stays_of, tows
from gate_xl.study.run import Restart, export_model, run

from ..support.brute import (
    every_plan,
    fullest,
    left_out_by_priority,
    passengers_let_down,
    placements,
    random_day,
    with_night_stop,
    with_priorities,
)
from .test_model_file import optimum

EXACTLY = {"weights": (1, 0, 0), "target_gap_percent": 0}


def crowded(seed, **settings):
    """The arrivals are so close together that some turns must be left out."""
    day = random_day(seed, "terminals" if seed >= 1000 else ["apron", True, False][seed % 3], turns=6, **settings)
    turns = (replace(t, arrival=t.arrival // 3, departure=t.departure - t.arrival + t.arrival // 3) for t in day.turns)
    return replace(day, turns=tuple(replace(turn, fixed_gate=None) for turn in turns))


@pytest.mark.parametrize("seed", [*range(20), *range(1000, 1008)])
def test_the_highest_priority_is_left_out_least(seed, path, tmp_path):
    problem = with_priorities(crowded(seed, **EXACTLY), seed)
    ranks = {plan: (left_out_by_priority(problem, plan), totals[0]) for plan, totals in every_plan(problem)}
    outcome = run(problem)
    assert ranks[outcome.chosen.plan] == min(ranks.values())
    assert outcome.optimal
    export_model(problem, None, outcome, tmp_path / "day.lp")
    assert optimum(tmp_path / "day.lp") == pytest.approx(min(ranks.values())[1])


@pytest.mark.parametrize("seed", range(100, 130))
def test_a_replan_takes_its_levels_in_order(seed, path, tmp_path):
    pick = random.Random(seed)
    day = random_day(seed, ["apron", True][seed % 2], turns=5, notice=120, shortest_parking=30, **EXACTLY)
    first = min(range(5), key=lambda position: day.turns[position].arrival)
    now = day.turns[first].arrival + pick.choice([-10, 0, 0])
    day = with_priorities(replace(day, settings=replace(day.settings, now=now)), seed // 2 * (seed % 3))
    lax = replace(day, closures=(), settings=replace(day.settings, shortest_parking=0))
    before = [pick.choice(placements(lax, turn)) if turn.arrival > now else () for turn in day.turns]
    before[first] = pick.choice([place for place in placements(day, day.turns[first]) if len(place) == 1] or [()])
    edited = frozenset(position for position in pick.sample(range(5), 2) if before[position])
    problem, pins, arrived = holds(day, before := tuple(before))

    def rank(plan, totals):
        moved = {position for position, old in enumerate(before) if old and old != plan[position]}
        imminent = {position for position in moved if now < day.turns[position].arrival <= now + 120}
        counts = moved & edited, moved & arrived, imminent, moved
        return left_out_by_priority(day, plan), *map(len, counts), totals[0]

    ranks = {
        plan: rank(plan, totals)
        for plan, totals in every_plan(problem)
        if all(plan[position][:1] == before[position] for position in arrived)
    }
    outcome = run(problem, restart := Restart(before, pins, edited=edited))
    if not ranks:  # the aircraft that has arrived is in the way of a Fixed gate
        assert all(breach.turns == {first, 4} for breach in check_plan(problem, outcome.chosen.plan))
        return
    assert ranks[outcome.chosen.plan] == min(ranks.values())
    assert outcome.optimal
    export_model(problem, restart, outcome, tmp_path / "day.lp")
    assert optimum(tmp_path / "day.lp") == pytest.approx(min(ranks.values())[-1])


def parking_day(seed):
    day = random_day(seed, ["apron", True][seed % 2], turns=4, shortest_parking=(41, 140, 141)[seed % 3], **EXACTLY)
    return with_night_stop(day, seed) if seed % 4 < 2 else day


@pytest.mark.parametrize("seed", range(200, 220))
def test_no_aircraft_parks_too_briefly_even_if_it_did_before(seed, path):
    problem = parking_day(seed)
    if plans := dict(every_plan(problem)):
        least = min(totals[0] for _, totals in fullest(list(plans.items())))
        assert plans[run(problem).chosen.plan][0] == least
        lax = replace(problem, settings=replace(problem.settings, shortest_parking=0))
        before = max(dict(fullest(every_plan(lax))), key=lambda plan: sum(map(tows, plan)))
        assert run(problem, Restart(before, fixed_plan(problem))).chosen.plan in plans


@pytest.mark.parametrize("seed", range(200, 220))
def test_the_board_takes_a_placement_only_if_it_parks_long_enough(seed):
    problem = random_day(seed, True, turns=4, shortest_parking=(40, 41, 141)[seed % 3])
    board, pick = Board(problem), random.Random(seed)
    for position in (0, 1):
        turn = problem.turns[position]
        for _ in range(20):
            place = placement_of_turn(turn, [pick.randrange(3) for _ in range(3)])
            assert all(map(board.takes, stays_of(problem, position, place))) == (place in placements(problem, turn))


@pytest.mark.parametrize("seed", range(300, 324))
def test_ties_go_to_the_passengers(seed, path):
    day = crowded(seed, target_gap_percent=0)
    walks = {"arrival_walk": 0, "departure_walk": 0, "taxi_in": 0, "taxi_out": 0}
    gates = (replace(gate, remote=gate.remote or number == 1, **walks) for number, gate in enumerate(day.gates))
    problem = replace(day, gates=tuple(gates))
    plans = fullest(every_plan(problem))
    ranks = {plan: (round(totals[2], 6), *passengers_let_down(problem, plan)) for plan, totals in plans}
    assert ranks[run(problem).chosen.plan] == min(ranks.values())
