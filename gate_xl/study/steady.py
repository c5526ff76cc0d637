"""Among plans of equal cost, prefers the one whose idle times vary least."""

import numpy as np

from ..domain.metrics import idle_times, idle_variance
from ..solver.deadline import Budget
from ..solver.exchange import exchange, windows_per_pass
from ..solver.goal import Goal
from ..solver.network import MOVES, Array, only


def steadier(goal: Goal, schedule: Array, passes: int, budget: Budget) -> Array:
    """Swaps pieces of gates' days wherever no objective changes."""
    network, problem = goal.network, goal.network.problem
    idle = list(idle_times(problem, network.plan(schedule)).values())
    if len(idle) < 2 or budget.over:
        return schedule
    mean, variance, totals = float(np.mean(idle)), float(np.var(idle)), network.totals(schedule)
    free_since = np.append(network.end - problem.settings.buffer, problem.day[0])

    def handover(earlier: Array, later: Array) -> Array:
        counted = (later >= 0) & network.real_parts[later, 0]
        return counted * np.square(np.maximum(network.start[later] - free_since[earlier], 0) - mean)

    # Any real difference in cost must outweigh any gain in variance.
    weights = goal.weights / goal.unit + 1e3 * only(MOVES)
    weights[:3] += 1e-3 * network.n_turns / np.maximum(totals[:3], 1)
    weights *= 1e5 * (problem.day[1] - problem.day[0]) ** 2
    random = np.random.default_rng(0)
    for _ in range(passes * windows_per_pass(network)):
        if budget.over:
            break
        trial = exchange(network, schedule, lambda stays: network.costs(weights, stays), random, handover)
        if (trial != schedule).any() and np.allclose(network.totals(trial), totals, 1e-12, 1e-9):
            plan = network.plan(trial)
            same = not problem.towing or np.allclose(network.totals(network.schedule(plan)), totals, 1e-12, 1e-9)
            if same and (lower := idle_variance(problem, plan)) < variance - 1e-5:
                schedule, variance = trial, lower
    return schedule
