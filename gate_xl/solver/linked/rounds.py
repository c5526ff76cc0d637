"""One round for goals with links: annealing from the flow model's plan or the best so far, and a bound beside it.

As in `search/rounds.py`, tasks see only what was known when the round began, so the threads change no plan.
"""

import time
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import partial

import numpy as np

from .. import tuning
from ..arrays import Flags, Schedule
from ..deadline import Deadline
from ..exact import solve_core
from ..goal import Goal, Limit
from ..measures import GATE_COST, WALKING, only
from ..search.attempt import attempt
from ..search_state import Search
from ..threads import side_by_side
from .annealer import Annealer, Pace, movable_turns
from .bound import LinkBound

_GOALS_AT_ONCE = 4  # the later ones of a sweep then start from the plans of their neighbours
_FLOW_ROUNDS = 2
_NEVER_IDLE = 1  # coolings: the first is too quick to tell


def linked_round(waiting: list[Search], threads: int, deadline: Deadline) -> None:
    batch = sorted(waiting, key=lambda one: (one.coolings, -one.goal.weights[WALKING] / one.goal.unit))[:_GOALS_AT_ONCE]
    costs, began = {search: search.cost for search in batch}, time.monotonic()
    tasks: list[Callable[[Flags], list[Schedule]]] = []
    for search in batch:
        cooling = search.cooling
        tasks.append(partial(_anneal, search.goal, search.best.schedule, cooling, 2 * search.rounds))
        if cooling.bound_steps:
            tasks.append(partial(_bound, search, cooling.bound_steps))
        elif len(waiting) == 1 and search.effort.idle_coolings:  # the other thread would have nothing to do
            afresh = cooling._replace(heat=tuning.MELTED)
            tasks.append(partial(_anneal, search.goal, search.best.schedule, afresh, 2 * search.rounds + 1))
    for schedules in side_by_side(tasks, threads, deadline):
        for schedule in schedules or ():
            batch[0].pool.add(schedule)

    for search in batch:
        search.seconds += (time.monotonic() - began) / len(batch)
        search.raise_bound(search.relaxed.bound if search.relaxed else 0.0)
        if deadline.over:  # it may have got nowhere, and the next deadline may leave time for it
            continue
        early = search.coolings < min(len(search.effort.coolings) - 1, _NEVER_IDLE)
        gained = search.cost < (1 - tuning.LEAST_GAIN) * costs[search]
        search.idle_rounds = 0 if early or gained else search.idle_rounds + 1
        search.rounds, search.coolings = search.rounds + 1, search.coolings + 1
        if search.wants_core and search.relaxed:
            with search.timed():
                solve_core(search, search.relaxed, deadline)


def _anneal(goal: Goal, best: Schedule, cooling: tuning.Cooling, seed: int, halt: Flags) -> list[Schedule]:
    found = _flow_plans(goal, best, halt) if cooling.from_flow else []
    start = min([best, *found], key=lambda schedule: goal.rank(goal.network.totals(schedule)))
    if cooling.steps and not halt[0]:
        steps = cooling.steps * max(len(movable_turns(goal)), min(goal.network.n_turns * 10, tuning.FEWEST_ANNEALED))
        found.append(Annealer(goal, start).run(Pace(steps, cooling.heat, tuning.FROZEN), seed, halt))
        found += _flow_plans(goal, found[-1], halt)
    return found


def _flow_plans(goal: Goal, near: Schedule, halt: Flags) -> list[Schedule]:
    """Of the flow model in which each end of a link costs what it would if the other stayed where it is now."""
    network, straight = goal.network, copy(goal.network)
    straight.links = network.links.only(np.zeros(len(network.links), bool))
    straight.arc_costs, straight.out_costs = network.arc_costs.copy(), network.out_costs.copy()
    for objective in (WALKING, GATE_COST):
        off, on = network.links.pulls(only(objective), network.ends(near), np.ones(network.n_turns, bool))
        straight.arc_costs[objective] += network.by_stay(off, on)
        straight.out_costs[objective] += off[:, -1] + on[:, -1]
    simple, prices, found = Goal(straight, goal.weights, replace(goal.scope, limits=_on_arcs(goal))), None, []
    for number in range(_FLOW_ROUNDS):
        prices, _, schedules, _ = attempt(simple, prices, near, number, 0, 0, halt)
        found += schedules
    return found


def _on_arcs(goal: Goal) -> tuple[Limit, ...]:
    return tuple(limit for limit in goal.scope.limits if not goal.network.links.weighed_by(limit.weights))


def _bound(search: Search, steps: int, halt: Flags) -> list[Schedule]:
    """It alone touches these two fields of the search."""
    network = search.goal.network
    if len(network.links) * network.n_gates <= tuning.BOUND_PRICES:
        search.link_bound = search.link_bound or LinkBound(search.goal)
        search.relaxed = search.link_bound.climb(steps, halt)
    return []
