"""What each side of a turn would cost at every gate, for ranking gates quickly."""

import numpy as np

from ..domain.plan import Plan
from ..domain.problem import BOARDING, DEBOARDING, Problem, Triple
from ..solver.arrays import NOWHERE, Floats
from ..solver.links import links_of
from ..solver.tariff import side_table, tariff


def side_costs(problem: Problem, plan: Plan, prices: Triple) -> tuple[Floats, Floats]:
    """Turns × gates: deboarding there, and boarding, if the others keep their gates. `prices` weigh the objectives."""
    sides = side_table(problem, DEBOARDING), side_table(problem, BOARDING)
    costs = np.array([np.einsum("k,ktg->tg", prices, side) for side in tariff(problem, *sides)])
    if problem.transfers:
        ends = np.array([(place[0], place[-1]) if place else (NOWHERE, NOWHERE) for place in plan]).T
        links = links_of(problem, *sides)
        between_two = links.only(links.arriving != links.departing)
        costs += between_two.pulls(np.array(prices), ends, np.ones(len(plan), bool))
    return costs[0, :, :-1], costs[1, :, :-1]
