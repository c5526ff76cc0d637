"""The options for one turn, and the free gates of all, against every plan of a small day."""

import random
from dataclasses import replace

import pytest

from gate_xl.domain.checker import check_plan
from gate_xl.domain.costs import objectives
from gate_xl.domain.holds import holds
from gate_xl.domain.plan import placement_of_turn
from gate_xl.study.delays import Delays
from gate_xl.study.free_gates import free_gates
from gate_xl.study.move_options import Mover, Ties

from ..support.brute import every_plan, fullest, random_day, with_night_stop

PRICES = (0.001, 0.01, 1.0)


def weighted(problem, plan):
    return sum(price * figure for price, figure in zip(PRICES, objectives(problem, plan), strict=True))


def a_day(seed):
    pick = random.Random(seed)
    problem = random_day(
        seed,
        "transfers" if seed >= 2000 else "terminals" if seed >= 1000 else "apron" if seed % 3 else seed % 2,
        6,
        4,
        shortest_parking=20 * (seed % 2),
    )
    problem = with_night_stop(problem, seed) if seed % 5 == 0 else problem
    plans = every_plan(problem)
    return problem, {plan for plan, _ in plans}, pick.choice(fullest(plans))[0] if plans else None, pick


@pytest.mark.parametrize("seed", [*range(40), *range(1000, 1012), *range(2000, 2015)])
def test_the_counts_and_costs_are_those_of_brute_force(seed):
    problem, plans, plan, pick = a_day(seed)
    for position in (p for p, turn in enumerate(problem.turns) if plan and not turn.begun):
        by_hand = {pick.randrange(len(plan))} - {position}
        fixed = {p for p, turn in enumerate(problem.turns) if turn.fixed_gate is not None}
        mover = Mover(problem, plan, position, Ties(fixed, by_hand), PRICES)

        def moved(other, position=position):
            return {p for p in range(len(plan)) if p != position and other[p] != plan[p]}

        allowed = [one for one in plans if not moved(one) & by_hand and all(one[p] and plan[p] for p in moved(one))]
        options = mover.options()
        assert {option.gate for option in options} == set(range(4)) - set(plan[position][:1])
        for option in options:
            ways = [
                (len(moved(one)), weighted(problem, one))
                for one in allowed
                if one[position] in mover.places(option.gate)
            ]
            assert bool(option.place) == bool(ways) != bool(option.reason)
            if ways:
                new = mover.plan_with(option)
                assert (new in allowed, new[position][0]) == (True, option.gate)
                assert (len(option.others), weighted(problem, new)) == pytest.approx(min(ways))
                assert option.cost == pytest.approx(weighted(problem, new) - weighted(problem, plan), abs=1e-5)
                more = Delays(problem).conflicts(new) - Delays(problem).conflicts(plan)
                assert option.conflicts == pytest.approx(more, abs=1e-5)


@pytest.mark.parametrize("seed", range(40, 70))
def test_nothing_that_has_happened_to_another_turn_changes(seed):
    problem, _, plan, pick = a_day(seed)
    if not plan:
        return
    now = pick.choice(problem.turns).arrival + pick.choice((0, 30, 90))
    problem, pins, arrived = holds(replace(problem, settings=replace(problem.settings, now=now)), plan)
    plans, pinned = [plan for plan, _ in every_plan(problem)], {p for p, pin in enumerate(pins) if pin}
    for position in {p for p, turn in enumerate(problem.turns) if not turn.begun} - arrived:
        mover = Mover(problem, plan, position, Ties(pinned, set()), PRICES)
        for option in mover.options():
            ways = [
                sum(one[p] != plan[p] for p in range(len(plan)) if p != position)
                for one in plans
                if one[position] in mover.places(option.gate) and not check_plan(problem, one)
                if all(bool(one[p]) == bool(plan[p]) for p in range(len(plan)) if p != position)
                if all(one[p] == plan[p] for p in pinned - {position})
            ]
            assert (len(option.others) if option.place else None) == min(ways, default=None)
            assert not option.place or not check_plan(problem, mover.plan_with(option))


@pytest.mark.parametrize("seed", range(25))
def test_the_free_gates_are_all_that_can_be_typed(seed):
    problem, plans, plan, _ = a_day(seed)
    for position, gates in enumerate(free_gates(problem, plan, PRICES, set(), 4) if plan else ()):
        turn, old = problem.turns[position], plan[position]
        if turn.begun:
            assert gates == []
            continue
        typed = {g: (*plan[:position], placement_of_turn(turn, (g, *old[1:])), *plan[position + 1 :]) for g in range(4)}
        assert set(gates) == {gate for gate, new in typed.items() if new != plan and new in plans}
        costs = [round(weighted(problem, typed[gate]), 6) for gate in gates]
        assert old[1:] or costs == sorted(costs)
