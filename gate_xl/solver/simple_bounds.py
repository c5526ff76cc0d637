"""Bounds that take no search."""

from bisect import bisect_right, insort
from collections import Counter

import numpy as np
from scipy.optimize import linprog

from . import tuning
from .arrays import Floats, Ints
from .goal import Goal
from .network import Network


def cheapest_gates(goal: Goal) -> float:
    """What the goal would cost if no turn were in another's way."""
    network = goal.network
    stay = network.costs(goal.weights).min(axis=1, where=goal.scope.arcs, initial=np.inf).tolist()
    served = [min(sum(stay[s] for s in pattern) for pattern in ways) for ways in network.patterns]
    leaving = np.where(goal.scope.may_leave, goal.weights @ network.out_costs, np.inf)
    return float(np.minimum(served, leaving).sum() + goal.constant)


def mix_of_bounds(weights: Floats, others: Floats, bounds: Floats) -> float:
    """A goal that weighs every measure at least as much as some mix of others costs at least that mix of their bounds.

    `others` is goals × measures. This holds because no measure is ever negative.
    """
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


def least_left_out(network: Network) -> int:
    """Turns that can use only some set of gates must lose at least as many as if those gates were all alike."""
    stays = np.flatnonzero(np.bincount(network.turn)[network.turn] == 1)  # of turns that cannot be towed
    alike = Counter(map(bytes, network.open[stays]))
    sets = [np.frombuffer(gates, bool) for gates, _ in alike.most_common(tuning.GATE_SETS)]
    sets.append(network.open[stays].sum(axis=0) > 0)
    confined = (stays[~(network.open[stays] & ~gates).any(axis=1)] for gates in sets)
    return max(_overflow(network, own, int(gates.sum())) for own, gates in zip(confined, sets, strict=True))


def _overflow(network: Network, stays: Ints, gates: int) -> int:
    """Whenever there is one too many, the one that would stay longest goes."""
    ends: list[int] = []
    dropped = 0
    for start, end in zip(network.start[stays].tolist(), network.end[stays].tolist(), strict=True):
        del ends[: bisect_right(ends, start)]
        insort(ends, end)
        if len(ends) > gates:
            ends.pop()
            dropped += 1
    return dropped
