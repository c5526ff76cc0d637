"""Bounds that take no search."""

import numpy as np

from .arrays import Floats
from .goal import Goal
from .search_state import Reduced


def cheapest_gates(goal: Goal) -> Reduced:
    """What the goal would cost if no turn were in another's way, and what each choice adds to that at least."""
    network = goal.network
    costs = network.costs(goal.weights)
    stay = costs.min(axis=1, where=goal.scope.arcs, initial=np.inf).tolist()
    served = [min(sum(stay[s] for s in pattern) for pattern in ways) for ways in network.patterns]
    leaving = goal.weights @ network.out_costs
    least = np.minimum(served, np.where(goal.scope.may_leave, leaving, np.inf))
    return Reduced(float(least.sum() + goal.constant), costs - least[network.turn, None], leaving - least)


def mix_of_bounds(weights: Floats, others: Floats, bounds: Floats) -> float:
    """A goal that weighs every measure at least as much as some mix of others costs at least that mix of their bounds.

    `others` is goals × measures. This holds because no measure is ever negative.
    """
    from scipy.optimize import linprog  # see `exchange`

    weighed = weights > 0
    usable = ~others[:, ~weighed].any(axis=1) & (bounds > 0)
    if not usable.any() or not weighed.any():
        return 0.0
    # How much of each weight it takes to gain a unit of bound from each of the others.
    needs = (others[usable][:, weighed] / weights[weighed] / bounds[usable, None]).T
    needs_at_most_one = needs / needs.max()
    mix = linprog(-np.ones(needs.shape[1]), needs_at_most_one, np.ones(len(needs))).x
    if mix is None or not (mix > 0).any():
        return 0.0
    mix = np.maximum(mix, 0)
    return float(mix.sum() / (needs @ mix).max())  # scaled to fit exactly, whatever the LP's tolerances
