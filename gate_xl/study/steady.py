"""Among plans of equal cost, prefers the one whose idle times vary least."""

from functools import partial

import numpy as np

from ..domain.metrics import idle_times, idle_variance
from ..solver.arrays import NOWHERE, Flags, Floats, Ints, Schedule
from ..solver.exchange import exchange, windows_per_pass
from ..solver.goal import Goal
from ..solver.measures import N_OBJECTIVES, PAX_BUSED, PAX_LEFT_OUT
from ..solver.rounding import ROUNDING

_COST_FIRST = 1e5  # a unit of cost counts as this many idle periods of a whole day, so any real difference wins
_UNWEIGHTED = 1e-3  # in units per turn: the weight that keeps an objective from changing though the goal ignores it
_SAME_TOTAL = 1e-12  # relative
_LEAST_GAIN = 1e-5  # min²


def steadier(goal: Goal, schedule: Schedule, passes: int, halt: Flags) -> Schedule:
    """Swaps pieces of gates' days wherever no objective changes."""
    network, problem = goal.network, goal.network.problem
    idle = sorted(idle_times(problem, network.plan(schedule)).values())
    if len(idle) < 2 or (schedule == NOWHERE).all():
        return schedule
    mean, variance, totals = float(np.mean(idle)), float(np.var(idle)), network.totals(schedule)
    free_since = np.append(network.stays.leaves, problem.day[0])  # NOWHERE reads the last

    def handover(earlier: Ints, later: Ints) -> Floats:
        counted = (later != NOWHERE) & network.stays.real_parts[later, 0]
        return np.where(counted, np.square(np.maximum(network.start[later] - free_since[earlier], 0) - mean), 0.0)

    def costs_the_same(trial: Schedule) -> bool:
        return np.allclose(network.totals(trial), totals, _SAME_TOTAL, ROUNDING)

    weights = goal.steering / goal.unit
    weights[PAX_BUSED] += _UNWEIGHTED * network.n_turns / max(network.out_costs[PAX_LEFT_OUT].sum(), 1)
    weights[:N_OBJECTIVES] += _UNWEIGHTED * network.n_turns / np.maximum(totals[:N_OBJECTIVES], 1)
    costs = partial(network.costs, weights * _COST_FIRST * (problem.day[1] - problem.day[0]) ** 2)
    random = np.random.default_rng(0)
    for _ in range(passes * windows_per_pass(network)):
        if halt[0]:
            break
        trial = exchange(network, schedule, costs, random, handover)
        if (trial != schedule).any() and costs_the_same(trial):
            plan = network.plan(trial)
            tows_remain = not problem.towing or costs_the_same(network.schedule(plan))
            if tows_remain and (lower := idle_variance(problem, plan)) < variance - _LEAST_GAIN:
                schedule, variance = trial, lower
    return schedule
