"""Sets of weights, and the goals that they make on a scale."""

from itertools import product

import numpy as np

from ..domain import costs
from ..domain.problem import Problem, Triple
from ..solver.arrays import Floats
from ..solver.measures import MEASURES
from .outcome import Basis, Ranges, divisor


def weight_sets(objectives: tuple[int, ...], step: float) -> list[Triple]:
    """Every mix of the objectives, in whole steps, in which each has some weight."""
    steps = round(1 / step)
    mixes = product(*(range(1, steps) if objective in objectives else (0,) for objective in range(3)))
    return [(a / steps, b / steps, c / steps) for a, b, c in mixes if a + b + c == steps]


def scaled(weights: Triple, objectives: tuple[int, ...]) -> Triple:
    """Adding up to 1 over the objectives that there is data for."""
    total = sum(weights[objective] for objective in objectives)
    walking, taxi, gate_cost = (weights[k] / total if total and k in objectives else 0.0 for k in range(3))
    return walking, taxi, gate_cost


def equal_weights(objectives: tuple[int, ...]) -> Triple:
    return scaled((1, 1, 1), objectives)


def standing_weights(problem: Problem, last_run: Triple | None) -> tuple[Triple, Basis]:
    """For a run without a study: those given, else the last run's, else equal ones."""
    objectives = problem.objectives
    if len(objectives) < 2:
        return equal_weights(objectives), Basis.ONE_OBJECTIVE if objectives else Basis.NONE
    if problem.settings.weights:
        return scaled(problem.settings.weights, objectives), Basis.GIVEN
    last = scaled(last_run or (0, 0, 0), objectives)
    return (last, Basis.LAST_RUN) if any(last) else (equal_weights(objectives), Basis.EQUAL)


def on_scale(weights: Triple, ranges: Ranges) -> Floats:
    """The weights of the solver's measures. Without ranges, each objective counts in its own unit."""
    goal = np.zeros(len(MEASURES))
    for objective, weight in enumerate(weights):
        goal[objective] = weight / divisor(*ranges[objective]) if objective in ranges else weight
    return goal


def prices(problem: Problem, weights: Triple, ranges: Ranges) -> Triple:
    """What one unit of each objective counts for. With no run to give a scale, the widest that there could be does."""
    if np.count_nonzero(weights) > 1 and set(ranges) != set(problem.objectives):
        ranges = {k: (0.0, figure) for k, figure in enumerate(costs.objectives(problem, ((),) * len(problem.turns)))}
    walking, taxi, gate_cost = on_scale(weights, ranges)[: len(weights)].tolist()
    return walking, taxi, gate_cost


def tie_breakers(weights: Triple, objectives: tuple[int, ...], figures: Floats) -> Floats:
    """Weights for the objectives that have none, each relative to its figure."""
    goal = np.zeros(len(MEASURES))
    for objective in objectives:
        if not weights[objective]:
            goal[objective] = 1 / max(figures[objective], 1)
    return goal
